//! What generated code and the sibling crates use. None of it is covered by semver.

use std::any::Any;
use std::fmt::Display;

pub use crate::check::{
    Collection, Html, Keyed, Options, Rule, StructCheck, Trial, Verdict, View, Wraps,
};
pub use crate::input::{Content, Upload};
pub use crate::path::{Indexed, Probe, Unwrapped, fill_keys};
use crate::shape::BoxError;
pub use crate::shape::{
    Composite, ConstText, Constraint, FieldConverter, Fill, Gaps, List, Map, Needs, Setter, Slot,
    cast, cast_mut, flatten_fault, misfit,
};
pub use crate::types::{Holds, foreign_shape};

pub use std::any::Any as AnyValue;
pub use std::option::Option::{self, None, Some};
pub use std::string::{String, ToString};

/// Runs a `with` module's `parse`.
pub fn parse_with<V: 'static, E: Into<BoxError>>(
    parse: fn(&str) -> Result<V, E>,
    text: &str,
    out: &mut dyn Slot,
) -> Result<(), BoxError> {
    out.put(parse(text).map_err(Into::into)?);
    Ok(())
}

/// Runs a `with` module's `print`. `parse` names the type, so that `print` may take a slice.
pub fn print_with<V: 'static, E>(
    _parse: fn(&str) -> Result<V, E>,
    print: impl FnOnce(&V) -> String,
    value: &dyn Any,
) -> String {
    print(cast(value))
}

/// Runs a `set` function.
pub fn call_setter<T: 'static, F: 'static, E: Display>(
    set: fn(&mut T, F) -> Result<(), E>,
    owner: &mut dyn Any,
    value: &mut dyn Slot,
) -> Result<(), String> {
    let outcome = value.take().map(|value| set(cast_mut(owner), value));
    outcome.transpose().map(drop).map_err(|refusal| refusal.to_string())
}

/// Copies a field that has a setter.
pub fn copy_for_setter<F: Clone + 'static>(field: &dyn Any, out: &mut dyn Slot) {
    out.put(cast::<F>(field).clone());
}

/// The value of a `skip` or `read_only` field that has no default of its own.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no `Default`, which a field that input cannot set needs",
    note = "give the field a value with `#[bind(default = ...)]`"
)]
pub trait Unbound {
    /// The default.
    fn unbound() -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Default> Unbound for T {
    fn unbound() -> Self {
        Self::default()
    }
}

/// Keeps as much of a `FromStr` error as its type allows: itself, its text, or nothing. Method
/// resolution picks the first trait that applies to `(&&&Failure(..)).boxed()`.
pub mod failure {
    use std::cell::Cell;
    use std::fmt::{self, Display};

    use crate::shape::BoxError;

    /// Holds the error until one of the traits takes it.
    pub struct Failure<E>(Cell<Option<E>>);

    impl<E> Failure<E> {
        /// Wraps an error.
        pub fn new(error: E) -> Self {
            Self(Cell::new(Some(error)))
        }
    }

    impl<E> fmt::Debug for Failure<E> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("Failure")
        }
    }

    const UNKNOWN: &str = "the text was not accepted";

    /// For real errors.
    pub trait AsError {
        /// The error itself.
        fn boxed(&self) -> BoxError;
    }

    impl<E: Into<BoxError>> AsError for &&Failure<E> {
        fn boxed(&self) -> BoxError {
            self.0.take().map_or_else(|| UNKNOWN.into(), Into::into)
        }
    }

    /// For values that only display.
    pub trait AsText {
        /// The error's text.
        fn boxed(&self) -> BoxError;
    }

    impl<E: Display> AsText for &Failure<E> {
        fn boxed(&self) -> BoxError {
            self.0.take().map_or_else(|| UNKNOWN.into(), |error| error.to_string().into())
        }
    }

    /// For the rest, such as `()`.
    pub trait AsNothing {
        /// A stock text.
        fn boxed(&self) -> BoxError {
            UNKNOWN.into()
        }
    }

    impl<E> AsNothing for Failure<E> {}
}
