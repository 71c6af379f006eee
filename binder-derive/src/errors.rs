//! Collecting errors and warnings, so that one build reports them all.

use std::fmt::Display;

use proc_macro2::Span;
use quote::ToTokens;

#[derive(Default)]
pub(crate) struct Errors {
    all: Option<syn::Error>,
    warnings: Vec<Warning>,
}

pub(crate) struct Warning {
    pub(crate) span: Span,
    pub(crate) message: String,
}

impl Errors {
    pub(crate) fn add(&mut self, error: syn::Error) {
        match &mut self.all {
            Some(earlier) => earlier.combine(error),
            None => self.all = Some(error),
        }
    }

    pub(crate) fn at(&mut self, span: Span, message: impl Display) {
        self.add(syn::Error::new(span, message));
    }

    pub(crate) fn on(&mut self, tokens: impl ToTokens, message: impl Display) {
        self.add(syn::Error::new_spanned(tokens, message));
    }

    pub(crate) fn warn(&mut self, span: Span, message: String) {
        self.warnings.push(Warning { span, message });
    }

    pub(crate) fn finish(self) -> syn::Result<Vec<Warning>> {
        self.all.map_or(Ok(self.warnings), Err)
    }
}
