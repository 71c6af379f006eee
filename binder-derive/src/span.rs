//! Spans for generated code.

use proc_macro2::Span;
use syn::spanned::Spanned;

/// A span that shows `tokens` in errors, while names and lints treat it as the macro's own.
pub(crate) fn pointing_at(tokens: &impl Spanned) -> Span {
    Span::call_site().located_at(tokens.span())
}
