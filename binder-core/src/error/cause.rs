//! The error behind a rejection, in a form that can be cloned.

use std::error::Error;
use std::num::{ParseFloatError, ParseIntError};
use std::sync::Arc;

use super::FormatError;
use crate::model::BoxError;
use crate::model::calendar::WrongForm;

/// The commonest errors are `Clone` themselves, so they need no second allocation.
#[derive(Clone, Debug)]
pub(crate) enum Cause {
    Integer(ParseIntError),
    Float(ParseFloatError),
    FormatError(Arc<FormatError>),
    WrongForm(Arc<WrongForm>),
    Other(Arc<BoxError>),
}

impl Cause {
    pub(super) fn as_error(&self) -> &(dyn Error + 'static) {
        match self {
            Self::Integer(error) => error,
            Self::Float(error) => error,
            Self::FormatError(error) => error.reason(),
            Self::WrongForm(error) => &*error.reason,
            Self::Other(error) => &***error,
        }
    }
}

impl From<BoxError> for Cause {
    fn from(error: BoxError) -> Self {
        (error.downcast().map(|error| Self::Integer(*error)))
            .or_else(|error| error.downcast().map(|error| Self::Float(*error)))
            .or_else(|error| {
                error.downcast().map(|error: Box<FormatError>| Self::FormatError(error.into()))
            })
            .or_else(|error| {
                error.downcast().map(|error: Box<WrongForm>| Self::WrongForm(error.into()))
            })
            .unwrap_or_else(|error| Self::Other(error.into()))
    }
}
