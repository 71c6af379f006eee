//! A result with errors, as an error.

use std::error::Error;

use super::BindingResult;

/// Every fault of a call. It displays as a list, and serializes as `{"errors": [...]}`.
///
/// ```
/// use binder_core::{Bindable, Binder};
///
/// #[derive(Bindable, Debug)]
/// struct Person {
///     name: String,
///     age: u8,
/// }
///
/// let error = Binder::<Person>::new().construct([("age", "old")]).into_result().unwrap_err();
/// assert_eq!(
///     error.to_string(),
///     "2 errors in target:\n\
///      - Age must be a whole number (age = \"old\")\n\
///      - Name is required (name)",
/// );
/// assert_eq!(serde_json::to_value(&error)?["errors"][0]["rejected"], "old");
/// # Ok::<(), serde_json::Error>(())
/// ```
// `message` adds `Display` and `Serialize`, and `form/mod.rs` adds `form`.
#[derive(Clone, Debug)]
pub struct BindError(Box<BindingResult>);

impl BindError {
    #[cold]
    pub(crate) fn new(result: BindingResult) -> Self {
        Self(Box::new(result))
    }

    /// The errors, and what was submitted.
    pub fn result(&self) -> &BindingResult {
        &self.0
    }
}

impl From<BindError> for BindingResult {
    fn from(error: BindError) -> Self {
        *error.0
    }
}

/// It has no single source: each [`FieldError`](crate::FieldError) keeps its own.
impl Error for BindError {}
