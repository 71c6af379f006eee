//! The outcome of `construct`.

use std::any::Any;
use std::fmt;

use super::{BindError, BindingResult};
use crate::model::Bindable;

/// A newly made value, if it could be made, and the [`BindingResult`] of making it.
///
/// ```
/// use binder_core::{Bindable, Binder};
///
/// #[derive(Bindable)]
/// struct Person {
///     name: String,
///     age: u8,
/// }
///
/// let bound = Binder::<Person>::new().construct([("name", "Ada"), ("age", "old")]);
/// assert!(bound.value().is_none());
/// assert_eq!(bound.field_value("name").as_deref(), Some("Ada"));
/// assert_eq!(bound.field_value("age").as_deref(), Some("old"));
/// assert!(bound.into_result().is_err());
/// ```
// `form/mod.rs` adds `form`.
#[derive(Clone)]
#[must_use = "the input may have had errors"]
pub struct Bound<T> {
    value: Option<T>,
    result: BindingResult,
    pub(crate) is_stored: bool,
}

impl<T> Bound<T> {
    #[inline]
    pub(crate) fn new(value: Option<T>, result: BindingResult) -> Self {
        Self { value, result, is_stored: false }
    }

    /// For `binder-web`: a stored value, and what `apply` has given for it.
    #[doc(hidden)]
    pub fn stored(value: T, outcome: Result<BindingResult, BindError>) -> Self {
        Self { value: Some(value), result: outcome.unwrap_or_else(Into::into), is_stored: true }
    }

    /// The value, even if it breaks rules. There is none if one of its fields failed to bind,
    /// unless its struct has `#[bind(default)]`.
    pub fn value(&self) -> Option<&T> {
        self.value.as_ref()
    }

    /// The errors, and what was submitted.
    pub fn result(&self) -> &BindingResult {
        &self.result
    }

    /// The result, to add errors that only the application can find.
    pub fn result_mut(&mut self) -> &mut BindingResult {
        &mut self.result
    }

    /// The value and the result, apart.
    pub fn into_parts(self) -> (Option<T>, BindingResult) {
        (self.value, self.result)
    }

    /// The value, or `Err` if there is any error at all.
    #[inline]
    pub fn into_result(self) -> Result<T, BindError> {
        match self.value {
            Some(value) if !self.result.has_errors() => Ok(value),
            _ => Err(BindError::new(self.result)),
        }
    }
}

impl<T: Bindable> Bound<T> {
    /// As [`BindingResult::field_value`]. If no value could be made, it is the submitted text.
    pub fn field_value(&self, path: impl AsRef<str>) -> Option<String> {
        self.result.text_to_show(self.value.as_ref().map(|value| value as &dyn Any), path.as_ref())
    }
}

/// Leaves out the value, whose own `Debug` would show its secrets.
impl<T> fmt::Debug for Bound<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bound")
            .field("has_value", &self.value.is_some())
            .field("result", &self.result)
            .finish()
    }
}
