//! Helpers that the test binaries share.

pub mod browser;

use binder_core::BindingResult;

/// Each field error as `path: code`, in the order that they were reported.
pub fn faults(result: &BindingResult) -> Vec<String> {
    result.field_errors().map(|error| format!("{}: {}", error.field(), error.code())).collect()
}

/// Compiles and runs the Rust examples in the manual.
macro_rules! pages {
    ($($page:ident: $file:literal),* $(,)?) => {$(
        #[cfg(doctest)]
        #[doc = include_str!(concat!("../../", $file))]
        mod $page {}
    )*};
}

pages! {
    architecture: "docs/architecture.md",
    guide: "docs/guide.md",
    reference: "docs/reference.md",
    stored_values: "docs/stored-values.md",
    spring: "docs/spring.md",
    rules: "docs/rules.md",
    schemas: "docs/schemas.md",
    mass_assignment: "docs/mass-assignment.md",
    hostile_input: "docs/hostile-input.md",
    messages: "docs/messages.md",
    formats: "docs/formats.md",
    redrawing: "docs/redrawing.md",
}
