//! The fields that a rule can read through `self`.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Expr;
use syn::ext::IdentExt;

use super::model::{Field, Placement};
use crate::parse::{string, ungrouped};

/// The fields of one struct or variant, by their index in the runtime's table.
#[derive(Clone, Copy)]
pub(crate) struct Siblings<'a>(pub(crate) &'a [Field<'a>]);

impl<'a> Siblings<'a> {
    fn iter(self) -> impl Iterator<Item = &'a Field<'a>> {
        self.0.iter().filter(|field| field.placement != Placement::Skipped)
    }

    pub(crate) fn get(self, index: usize) -> &'a Field<'a> {
        self.iter().nth(index).expect("the index is one that `find` gave")
    }

    fn find(self, rust_name: &str) -> Option<usize> {
        self.iter().position(|field| field.rust_name == rust_name)
    }

    /// The field that `name` or `"name"` stands for.
    pub(super) fn named_by(self, expr: &Expr) -> Option<usize> {
        match ungrouped(expr) {
            Expr::Path(path) => self.find(&path.path.get_ident()?.unraw().to_string()),
            other => self.find(&string(other)?.value()),
        }
    }

    /// The field that `self.name` stands for.
    pub(super) fn accessed_by(self, expr: &Expr) -> Option<usize> {
        let tokens: Vec<_> = ungrouped(expr).to_token_stream().into_iter().collect();
        (tokens.len() == 3 && starts_with_self(&tokens)).then(|| self.after_self(&tokens[1..]))?
    }

    /// The field in the tokens that follow `self`, unless they call a method.
    pub(crate) fn after_self(self, tokens: &[TokenTree]) -> Option<usize> {
        match tokens {
            [_, _, TokenTree::Group(call), ..] if call.delimiter() == Delimiter::Parenthesis => {
                None
            }
            [dot, name, ..] if is_punct(dot, '.') => {
                self.find(name.to_string().trim_start_matches("r#"))
            }
            _ => None,
        }
    }
}

/// Whether the first token is the value `self`, and not the start of a path such as `self::LIMIT`.
pub(crate) fn starts_with_self(tokens: &[TokenTree]) -> bool {
    match tokens {
        [_, a, b, ..] if is_punct(a, ':') && is_punct(b, ':') => false,
        [TokenTree::Ident(first), ..] => first == "self",
        _ => false,
    }
}

/// Whether an expression reads `self`, and so works only while a value is checked.
pub(super) fn needs_context(tokens: TokenStream) -> bool {
    let tokens: Vec<_> = tokens.into_iter().collect();
    tokens.iter().enumerate().any(|(at, token)| match token {
        TokenTree::Group(group) => needs_context(group.stream()),
        _ => starts_with_self(&tokens[at..]),
    })
}

fn is_punct(token: &TokenTree, c: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == c)
}
