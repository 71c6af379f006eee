//! Why a built-in format refused a text, in enough detail to word a message.

use std::error::Error;

use crate::model::{BoxError, Shape};

#[derive(Debug, thiserror::Error)]
pub(crate) enum FormatError {
    /// The text is not written as `example` is. `sentence` is the key of the message that says so.
    #[error("{reason}")]
    Form { sentence: &'static str, example: String, reason: BoxError },
    /// The text is the number `plain`, which `shape` cannot hold.
    #[error("{reason}")]
    Value { shape: &'static Shape, plain: String, reason: BoxError },
}

impl FormatError {
    pub(crate) fn reason(&self) -> &(dyn Error + 'static) {
        let (Self::Form { reason, .. } | Self::Value { reason, .. }) = self;
        &**reason
    }
}
