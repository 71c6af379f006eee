//! Helpers that the test binaries share.

use binder_core::BindingResult;

/// Each field error as `path: code`, in the order that they were reported.
pub fn faults(result: &BindingResult) -> Vec<String> {
    result.field_errors().map(|error| format!("{}: {}", error.field(), error.code())).collect()
}
