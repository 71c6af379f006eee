//! Why a document could not be finished.

use std::fmt::Display;

/// A document that cannot be finished, or a route in it that no request could satisfy. The message
/// names the operation, the extractor and the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("cannot describe {subject}: {cause}")]
pub struct OpenApiError {
    subject: String,
    cause: String,
}

impl OpenApiError {
    pub(super) fn new(subject: impl Display, cause: impl Display) -> Self {
        Self { subject: subject.to_string(), cause: cause.to_string() }
    }
}
