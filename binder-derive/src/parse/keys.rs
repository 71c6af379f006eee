//! The grammar of `#[bind(key, key = value)]`. After a mistake, reading goes on at the next comma.

use proc_macro2::{Ident, Span, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, LitStr, Meta, Path, Token, Type};

use crate::errors::Errors;

/// What an attribute is written on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Position {
    Type,
    Variant,
    Field,
}

impl Position {
    fn keys(self) -> &'static [&'static str] {
        match self {
            Self::Type => &[
                "rename_all",
                "default",
                "transparent",
                "from_str",
                "try_from",
                "tag",
                "content",
                "untagged",
                "schema",
                "serde",
                "crate",
                "bound",
            ],
            Self::Variant => &[
                "rename",
                "alias",
                "skip",
                "read_only",
                "default",
                "label",
                "rename_all",
                "other",
                "untagged",
            ],
            Self::Field => &[
                "rename",
                "alias",
                "skip",
                "read_only",
                "key",
                "default",
                "required",
                "flatten",
                "with",
                "from_str",
                "deserialize",
                "choices",
                "json",
                "format",
                "set",
                "split",
                "trim",
                "clean",
                "gaps",
                "flag",
                "secret",
                "label",
                "schema",
                "from",
                "widget",
                "help",
                "placeholder",
                "autocomplete",
            ],
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Type => "a type",
            Self::Variant => "a variant",
            Self::Field => "a field",
        }
    }

    fn unknown(self, key: &str) -> String {
        let home =
            [Self::Field, Self::Type].into_iter().find(|position| position.keys().contains(&key));
        match home {
            Some(home) => format!("`{key}` belongs on {}, not on {}", home.name(), self.name()),
            None => {
                format!(
                    "unknown attribute `{key}`; {} takes `{}`",
                    self.name(),
                    self.keys().join("`, `")
                )
            }
        }
    }
}

/// The keys that were given, and where.
#[derive(Default)]
pub(crate) struct Keys(Vec<(&'static str, Span)>);

impl Keys {
    pub(crate) fn span(&self, key: &str) -> Option<Span> {
        self.iter().find_map(|(known, span)| (known == key).then_some(span))
    }

    pub(super) fn add(&mut self, key: &'static str, span: Span) {
        self.0.push((key, span));
    }

    pub(crate) fn has_any(&self, keys: &[&str]) -> bool {
        keys.iter().any(|key| self.has(key))
    }

    pub(crate) fn has(&self, key: &str) -> bool {
        self.span(key).is_some()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&'static str, Span)> {
        self.0.iter().copied()
    }
}

/// A known key, whose value is still to be read.
pub(super) struct Key<'a> {
    name: &'static str,
    span: Span,
    input: ParseStream<'a>,
}

pub(super) fn read_keys(
    attrs: &[Attribute],
    position: Position,
    errors: &mut Errors,
    mut read: impl FnMut(&Key<'_>) -> syn::Result<()>,
) -> Keys {
    let mut keys = Keys::default();
    for attr in attrs.iter().filter(|attr| attr.path().is_ident("bind")) {
        let Meta::List(list) = &attr.meta else {
            errors.on(&attr.meta, "expected a list, as in `#[bind(default)]`");
            continue;
        };
        let outcome = list.parse_args_with(|input: ParseStream<'_>| {
            while !input.is_empty() {
                if let Err(error) = read_key(input, position, &mut keys, &mut read) {
                    errors.add(error);
                }
                while !input.is_empty() && input.parse::<Option<Token![,]>>()?.is_none() {
                    input.parse::<TokenTree>()?;
                }
            }
            Ok(())
        });
        outcome.unwrap_or_else(|error| errors.add(error));
    }
    keys
}

fn read_key(
    input: ParseStream<'_>,
    position: Position,
    keys: &mut Keys,
    read: &mut impl FnMut(&Key<'_>) -> syn::Result<()>,
) -> syn::Result<()> {
    let ident = Ident::parse_any(input)
        .map_err(|e| Error::new(e.span(), "expected an attribute's name"))?;
    let (span, written) = (ident.span(), ident.to_string());
    let name = *(position.keys().iter().find(|key| **key == written))
        .ok_or_else(|| Error::new(span, position.unknown(&written)))?;
    if keys.has(name) && !matches!(name, "alias" | "format") {
        return Err(Error::new(span, format!("`{name}` is given twice")));
    }
    keys.0.push((name, span));
    read(&Key { name, span, input })?;
    if input.is_empty() || input.peek(Token![,]) {
        Ok(())
    } else {
        Err(input.error("expected `,`"))
    }
}

impl Key<'_> {
    pub(super) fn name(&self) -> &'static str {
        self.name
    }

    pub(super) fn has_value(&self) -> bool {
        self.input.peek(Token![=])
    }

    pub(super) fn no_value(&self) -> syn::Result<()> {
        match self.has_value() || self.input.peek(syn::token::Paren) {
            true => Err(Error::new(self.span, format!("`{}` takes no value", self.name))),
            false => Ok(()),
        }
    }

    pub(super) fn value<T: Parse>(&self, what: &str) -> syn::Result<T> {
        let expected = |span| Error::new(span, format!("`{}` takes {what}", self.name));
        self.input.parse::<Token![=]>().map_err(|_| expected(self.span))?;
        self.input.parse().map_err(|error| expected(error.span()))
    }

    pub(super) fn text(&self) -> syn::Result<LitStr> {
        self.value(&format!("a string, as in `{} = \"...\"`", self.name))
    }

    /// Text that can be one segment of a path.
    pub(super) fn name_text(&self) -> syn::Result<LitStr> {
        let text = self.text()?;
        if text.value().contains('\0') {
            let message = "a name cannot contain NUL, which no page can send back";
            return Err(Error::new(text.span(), message));
        }
        Ok(text)
    }

    /// Text that input can match after it has been trimmed.
    pub(super) fn value_text(&self) -> syn::Result<LitStr> {
        let text = self.text()?;
        if text.value().is_empty() || text.value().trim() != text.value() {
            let message = "a variant's name cannot be blank, or start or end with a space";
            return Err(Error::new(text.span(), message));
        }
        Ok(text)
    }

    /// A path, bare or quoted as serde's users are used to.
    pub(super) fn path(&self) -> syn::Result<Path> {
        match self.has_value() && self.input.peek2(LitStr) {
            true => self.text()?.parse(),
            false => self.value(&format!("a path, as in `{} = my::item`", self.name)),
        }
    }

    /// A type, bare or quoted.
    pub(super) fn ty(&self) -> syn::Result<Type> {
        match self.has_value() && self.input.peek2(LitStr) {
            true => self.text()?.parse(),
            false => self.value(&format!("a type, as in `{} = String`", self.name)),
        }
    }

    pub(super) fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> syn::Result<T> {
        let names: Vec<String> = choices.iter().map(|(name, _)| format!("\"{name}\"")).collect();
        let what = format!("one of {}", names.join(", "));
        let text: LitStr = self.value(&what)?;
        let found = choices.iter().find(|(name, _)| *name == text.value());
        found
            .map(|(_, choice)| *choice)
            .ok_or_else(|| Error::new(text.span(), format!("`{}` takes {what}", self.name)))
    }
}
