//! `self` inside a rule.
//!
//! Rules also run when their struct could not be made. So `self.field` is turned into a read of
//! that field alone, and the rule is skipped only if that field did not bind.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Expr;

use crate::check::{Siblings, starts_with_self};
use crate::span::pointing_at;

/// What the expressions in one closure have read of `self`.
pub(super) struct Scope<'a> {
    siblings: Siblings<'a>,
    read: Vec<usize>,
    reads_parent: bool,
}

impl<'a> Scope<'a> {
    pub(super) fn new(siblings: Siblings<'a>) -> Self {
        Self { siblings, read: Vec::new(), reads_parent: false }
    }

    /// The variable that holds a reference to the field with this index.
    pub(super) fn variable(&mut self, index: usize) -> Ident {
        if !self.read.contains(&index) {
            self.read.push(index);
        }
        format_ident!("__field{index}")
    }

    /// The expression, with each `self` replaced by what [`reads`](Self::reads) declares.
    pub(super) fn resolve(&mut self, expr: &Expr) -> TokenStream {
        self.replace(expr.to_token_stream())
    }

    fn replace(&mut self, tokens: TokenStream) -> TokenStream {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let (mut rest, mut replaced) = (&tokens[..], TokenStream::new());
        while let [token, later @ ..] = rest {
            let is_self = starts_with_self(rest);
            rest = later;
            match token {
                TokenTree::Group(group) => {
                    let mut inner = Group::new(group.delimiter(), self.replace(group.stream()));
                    inner.set_span(group.span());
                    inner.to_tokens(&mut replaced);
                }
                _ if !is_self => token.to_tokens(&mut replaced),
                _ if let Some(index) = self.siblings.after_self(later) => {
                    let variable = self.variable(index);
                    replaced.extend(quote_spanned!(pointing_at(token)=> (*#variable)));
                    rest = &later[2..];
                }
                _ => {
                    self.reads_parent = true;
                    Ident::new("__parent", pointing_at(token)).to_tokens(&mut replaced);
                }
            }
        }
        replaced
    }

    /// The variables that [`reads`](Self::reads) declares.
    pub(super) fn variables(&self) -> Vec<Ident> {
        let fields = self.read.iter().map(|index| format_ident!("__field{index}"));
        fields.chain(self.reads_parent.then(|| format_ident!("__parent"))).collect()
    }

    /// Statements that read what was asked for, and leave the rule if it is not there.
    pub(super) fn reads(&self) -> TokenStream {
        let fields = self.read.iter().map(|&index| {
            let (variable, ty) = (format_ident!("__field{index}"), self.siblings.get(index).ty);
            quote!(let #variable = __cx.sibling::<#ty>(#index)?;)
        });
        let parent = self.reads_parent.then(|| quote!(let __parent = __cx.parent::<Self>()?;));
        quote!(#(#fields)* #parent)
    }
}
