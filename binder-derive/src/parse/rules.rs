//! The grammar that all rules share: `name`, `name = value` or `name(value, key = value, ...)`.

use proc_macro2::{Ident, TokenTree};
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{
    Attribute, Error, Expr, ExprLit, Lit, LitStr, Meta, Path, Token, Type, parenthesized, token,
};

use crate::errors::Errors;

/// The options that every rule takes.
const COMMON: [&str; 4] = ["code", "message", "when", "groups"];

/// A rule as it was written. Its parts are taken out as they are understood.
pub(crate) struct RuleSyntax {
    pub(crate) name: Ident,
    /// Whether it was written as `name = value`.
    pub(crate) is_assigned: bool,
    pub(crate) context: Option<Type>,
    values: Vec<Expr>,
    options: Vec<(Ident, Expr)>,
    nested: Vec<Self>,
}

pub(crate) fn is_check(attr: &Attribute) -> bool {
    attr.path().is_ident("check")
}

/// Every rule in these attributes. After a mistake, reading goes on at the next comma.
pub(crate) fn read_rules(attrs: &[Attribute], errors: &mut Errors) -> Vec<RuleSyntax> {
    let mut rules = Vec::new();
    for attr in attrs.iter().filter(|attr| is_check(attr)) {
        let list = match &attr.meta {
            Meta::List(list) if !list.tokens.is_empty() => list,
            _ => {
                errors.on(&attr.meta, "expected a list of rules, as in `#[check(email)]`");
                continue;
            }
        };
        let outcome = list.parse_args_with(|input: ParseStream<'_>| {
            while !input.is_empty() {
                // A fork keeps what a faulty rule leaves unread from being a second mistake.
                let ahead = input.fork();
                match RuleSyntax::parse_item(&ahead) {
                    Ok(rule) => {
                        rules.push(rule);
                        input.advance_to(&ahead);
                    }
                    Err(error) => errors.add(error),
                }
                while !input.is_empty() && input.parse::<Option<Token![,]>>()?.is_none() {
                    input.parse::<TokenTree>()?;
                }
            }
            Ok(())
        });
        outcome.unwrap_or_else(|error| errors.add(error));
    }
    rules
}

impl RuleSyntax {
    /// Reads a rule, up to its comma.
    fn parse_item(input: ParseStream<'_>) -> syn::Result<Self> {
        let name = Ident::parse_any(input).map_err(|e| Error::new(e.span(), "expected a rule"))?;
        let is_assigned = input.peek(Token![=]);
        let (values, options, nested) = Default::default();
        let mut rule = Self { name, is_assigned, context: None, values, options, nested };
        if is_assigned {
            input.parse::<Token![=]>()?;
            rule.values.push(input.parse()?);
        } else if input.peek(token::Paren) {
            let arguments;
            parenthesized!(arguments in input);
            while !arguments.is_empty() {
                rule.parse_argument(&arguments)?;
                if !arguments.is_empty() {
                    arguments.parse::<Token![,]>()?;
                }
            }
        }
        match input.is_empty() || input.peek(Token![,]) {
            true => Ok(rule),
            false => Err(input.error("expected `,`")),
        }
    }

    fn parse_argument(&mut self, input: ParseStream<'_>) -> syn::Result<()> {
        let key = input.cursor().ident().map(|(key, _)| key.to_string()).unwrap_or_default();
        let is_list = matches!(&*key, "groups" | "schemes") && input.peek2(token::Paren);
        let is_pair = !key.is_empty() && input.peek2(Token![=]) && !input.peek2(Token![==]);
        if self.is_nesting() && !COMMON.contains(&&*key) {
            self.nested.push(Self::parse_item(input)?);
            return Ok(());
        }
        if !is_list && !is_pair {
            self.values.push(input.parse()?);
            return Ok(());
        }

        let key = Ident::parse_any(input)?;
        let is_context = key == "context" && (self.name == "custom" || self.name == "custom_async");
        if self.options.iter().any(|(known, _)| *known == key)
            || (is_context && self.context.is_some())
        {
            return Err(Error::new(key.span(), format!("`{key}` is given twice")));
        }
        if is_list {
            let items;
            parenthesized!(items in input);
            let items = Punctuated::<Expr, Token![,]>::parse_terminated(&items)?;
            self.options.push((key, syn::parse_quote!([#items])));
            return Ok(());
        }
        input.parse::<Token![=]>()?;
        match is_context {
            true => self.context = Some(input.parse()?),
            false => self.options.push((key, Expr::parse(input)?)),
        }
        Ok(())
    }

    pub(crate) fn is_nesting(&self) -> bool {
        self.name == "each" || self.name == "keys"
    }

    pub(crate) fn error(&self, message: impl std::fmt::Display) -> Error {
        Error::new(self.name.span(), message)
    }

    pub(crate) fn take_nested(&mut self) -> syn::Result<Vec<Self>> {
        match self.nested.is_empty() {
            true => {
                Err(self.error(format!("`{0}` takes rules, as in `{0}(not_blank)`", self.name)))
            }
            false => Ok(std::mem::take(&mut self.nested)),
        }
    }

    /// Takes the value of `key = value`.
    pub(crate) fn named(&mut self, key: &str) -> Option<Expr> {
        let found = self.options.iter().position(|(known, _)| known == key)?;
        Some(self.options.remove(found).1)
    }

    pub(crate) fn text(&mut self, key: &str) -> syn::Result<Option<LitStr>> {
        let expected = format!("`{key}` takes a string that is not empty");
        let text = |value: Expr| {
            (string(&value).filter(|text| !text.value().is_empty()).cloned())
                .ok_or_else(|| Error::new_spanned(&value, expected))
        };
        self.named(key).map(text).transpose()
    }

    /// Takes the items of `key(a, b)`, `key = [a, b]` or `key = a`.
    pub(crate) fn list(&mut self, key: &str) -> syn::Result<Vec<Expr>> {
        match self.named(key) {
            Some(Expr::Array(list)) if list.elems.is_empty() => {
                Err(self.error(format!("`{key}` needs at least one name")))
            }
            Some(Expr::Array(list)) => Ok(list.elems.into_iter().collect()),
            single => Ok(single.into_iter().collect()),
        }
    }

    /// Takes a bare word, if it is one of `words`, and gives what it stands for.
    pub(crate) fn word<T: Copy>(&mut self, words: &[(&str, T)]) -> Option<T> {
        let meaning = |value: &Expr| match ungrouped(value) {
            Expr::Path(path) => words.iter().find(|(word, _)| path.path.is_ident(word)),
            _ => None,
        };
        let (found, (_, meaning)) = (self.values.iter().enumerate())
            .find_map(|(index, value)| Some((index, meaning(value)?)))?;
        self.values.remove(found);
        Some(*meaning)
    }

    /// Takes all the values, of which there must be some.
    pub(crate) fn all(&mut self, what: &str) -> syn::Result<Vec<Expr>> {
        match self.values.is_empty() {
            true => Err(self.error(format!("`{}` takes {what}", self.name))),
            false => Ok(std::mem::take(&mut self.values)),
        }
    }

    /// Takes the one value.
    pub(crate) fn only(&mut self, what: &str) -> syn::Result<Expr> {
        match <[Expr; 1]>::try_from(self.all(what)?) {
            Ok([value]) => Ok(value),
            Err(values) => {
                Err(Error::new_spanned(&values[1], format!("`{}` takes only {what}", self.name)))
            }
        }
    }

    /// The path in `crate = path`.
    pub(crate) fn into_path(mut self) -> syn::Result<Path> {
        match ungrouped(&self.only("a path")?) {
            Expr::Path(path) => Ok(path.path.clone()),
            other => string(other).ok_or_else(|| self.error("`crate` takes a path"))?.parse(),
        }
    }

    /// Fails if anything has not been taken. `own` is what the rule takes besides [`COMMON`].
    pub(crate) fn finish(&self, own: &[&str]) -> syn::Result<()> {
        let takes = format!("`{}` takes `{}`", self.name, [own, &COMMON].concat().join("`, `"));
        match (self.options.first(), self.values.first()) {
            (Some((key, _)), _) => {
                Err(Error::new(key.span(), format!("unknown option `{key}`; {takes}")))
            }
            (_, Some(value)) => {
                Err(Error::new_spanned(value, format!("unexpected value; {takes}")))
            }
            _ => Ok(()),
        }
    }
}

/// The expression without parentheses, or the invisible ones of `macro_rules!`.
pub(crate) fn ungrouped(expr: &Expr) -> &Expr {
    match expr {
        Expr::Group(group) => ungrouped(&group.expr),
        Expr::Paren(paren) => ungrouped(&paren.expr),
        _ => expr,
    }
}

pub(crate) fn string(expr: &Expr) -> Option<&LitStr> {
    match ungrouped(expr) {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text),
        _ => None,
    }
}

/// Whether it is made of nothing but literals and names in capitals, as constants have.
pub(crate) fn is_constant(expr: &Expr) -> bool {
    match ungrouped(expr) {
        Expr::Lit(_) => true,
        Expr::Binary(binary) => is_constant(&binary.left) && is_constant(&binary.right),
        Expr::Path(path) => (path.path.segments.last())
            .is_some_and(|last| !last.ident.to_string().contains(char::is_lowercase)),
        _ => false,
    }
}
