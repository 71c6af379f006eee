//! A rule that could not tell whether its value is good.

use crate::model::BoxError;

/// A `custom_async` rule could not run, as when its database is down or its context is missing.
///
/// It is no fault of the input, so a server answers with status 500.
/// [`source`](std::error::Error::source) gives the rule's own error.
#[derive(Debug, thiserror::Error)]
#[error("the rule on `{field}` could not run")]
pub struct RuleFailure {
    field: String,
    source: BoxError,
}

impl RuleFailure {
    pub(crate) fn new(field: String, source: BoxError) -> Self {
        Self { field, source }
    }

    /// The path of the value that was being checked.
    pub fn field(&self) -> &str {
        &self.field
    }
}
