//! Keeps as much of a `FromStr` error as its type allows: itself, its text, or nothing. Method
//! resolution picks the first trait that applies to `(&&&Failure(..)).boxed()`.

use std::cell::Cell;
use std::fmt::{self, Display};

use crate::model::BoxError;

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
