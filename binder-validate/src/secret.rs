//! Letting the rules for text see a `SecretString`, which is no `AsRef<str>`.

use binder_core::LengthUnit;
use secrecy::{ExposeSecret, SecretString};

use crate::value::ValueRef;

/// Stands in for a `ValueRef` of `str`, which has no size.
#[expect(missing_debug_implementations, reason = "it is secret")]
pub struct SecretText<'v>(Option<&'v str>);

impl<'v> ValueRef<'v, SecretString> {
    /// Takes off the box.
    pub fn peel_newtype(self) -> SecretText<'v> {
        SecretText(self.get().map(ExposeSecret::expose_secret))
    }
}

impl<'v> SecretText<'v> {
    /// Changes nothing.
    #[must_use]
    pub fn peel_newtype(self) -> Self {
        self
    }

    /// The text.
    pub fn get(&self) -> Option<&&'v str> {
        self.0.as_ref()
    }

    /// What `length` counts.
    #[expect(clippy::unused_self, reason = "generated code calls it as a method")]
    pub fn length_unit(self) -> LengthUnit {
        LengthUnit::Chars
    }
}
