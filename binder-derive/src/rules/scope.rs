//! `self` inside a rule.
//!
//! Rules also run when their struct could not be made. So `self.field` is turned into a read of
//! that field alone, and the rule is skipped only if that field did not bind.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::Expr;
use syn::ext::IdentExt;

use super::syntax::{string, ungrouped};
use crate::model::{Field, Placement};

/// The fields that a rule can read, and those that it has read so far.
pub(super) struct Scope<'a> {
    /// In the order of the runtime's table.
    fields: Vec<&'a Field<'a>>,
    read: Vec<usize>,
    reads_owner: bool,
}

impl<'a> Scope<'a> {
    pub(super) fn new(fields: &'a [Field<'a>]) -> Self {
        let fields = fields.iter().filter(|field| field.placement != Placement::Skipped).collect();
        Self { fields, read: Vec::new(), reads_owner: false }
    }

    fn field(&self, rust_name: &str) -> Option<(usize, &'a Field<'a>)> {
        self.fields.iter().copied().enumerate().find(|(_, field)| field.rust_name == rust_name)
    }

    /// The field that `name` or `"name"` stands for.
    pub(super) fn field_named_by(&self, expr: &Expr) -> Option<(usize, &'a Field<'a>)> {
        match ungrouped(expr) {
            Expr::Path(path) => self.field(&path.path.get_ident()?.unraw().to_string()),
            other => self.field(&string(other)?.value()),
        }
    }

    /// The field that `self.name` stands for.
    pub(super) fn field_of_self(&self, expr: &Expr) -> Option<(usize, &'a Field<'a>)> {
        match &ungrouped(expr).to_token_stream().into_iter().collect::<Vec<_>>()[..] {
            [TokenTree::Ident(this), later @ ..] if this == "self" && later.len() == 2 => {
                self.field_in(later)
            }
            _ => None,
        }
    }

    /// The field in the tokens that follow `self`, unless they call a method.
    fn field_in(&self, tokens: &[TokenTree]) -> Option<(usize, &'a Field<'a>)> {
        match tokens {
            [_, _, TokenTree::Group(call), ..]
                if call.delimiter() == proc_macro2::Delimiter::Parenthesis =>
            {
                None
            }
            [dot, name, ..] if is_punct(dot, '.') => {
                self.field(name.to_string().trim_start_matches("r#"))
            }
            _ => None,
        }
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
            rest = later;
            match token {
                TokenTree::Group(group) => {
                    let mut inner = Group::new(group.delimiter(), self.replace(group.stream()));
                    inner.set_span(group.span());
                    inner.to_tokens(&mut replaced);
                }
                TokenTree::Ident(this) if this == "self" && !starts_path(later) => {
                    let at = Span::call_site().located_at(this.span());
                    if let Some((index, _)) = self.field_in(later) {
                        let variable = self.variable(index);
                        replaced.extend(quote::quote_spanned!(at=> (*#variable)));
                        rest = &later[2..];
                    } else {
                        self.reads_owner = true;
                        Ident::new("__owner", at).to_tokens(&mut replaced);
                    }
                }
                _ => token.to_tokens(&mut replaced),
            }
        }
        replaced
    }

    /// Statements that read what was asked for, and leave the rule if it is not there.
    pub(super) fn reads(&self) -> TokenStream {
        let fields = self.read.iter().map(|&index| {
            let (variable, ty) = (format_ident!("__field{index}"), self.fields[index].ty);
            quote!(let #variable = __trial.sibling::<#ty>(#index)?;)
        });
        let owner = self.reads_owner.then(|| quote!(let __owner = __trial.owner::<Self>()?;));
        quote!(#(#fields)* #owner)
    }
}

fn is_punct(token: &TokenTree, c: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == c)
}

fn starts_path(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [a, b, ..] if is_punct(a, ':') && is_punct(b, ':'))
}
