//! Reading `#[bind(...)]`, `#[check(...)]` and doc comments. `check` decides if they make sense.

mod keys;
mod rules;
mod serde;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::punctuated::Punctuated;
use syn::{
    Attribute, Expr, ExprPath, LitBool, LitChar, LitStr, Meta, Path, Token, Type, WherePredicate,
    parse_quote,
};

pub(crate) use keys::Keys;
use keys::{Key, Position, read_keys};
pub(crate) use rules::{RuleSyntax, is_check, is_constant, read_rules, string, ungrouped};

pub(crate) use serde::{FieldPosition, READ_THROUGH_SERDE, SerdeMode, is_skipped_by_serde};

use crate::case::{Case, Letters, Renaming};
use crate::errors::Errors;

#[derive(Default)]
pub(crate) struct TypeAttrs {
    pub(crate) keys: Keys,
    pub(crate) rename_all: Option<Renaming>,
    pub(crate) rename_all_fields: Option<Renaming>,
    pub(crate) tag: Option<LitStr>,
    pub(crate) content: Option<LitStr>,
    pub(crate) try_from: Option<Type>,
    pub(crate) schema: Option<Expr>,
    /// The function of serde's `default = "..."`. A bare `default` is only among the keys.
    pub(crate) default: Option<ExprPath>,
    pub(crate) serde: SerdeMode,
    core: Option<Path>,
    pub(crate) bound: Option<Punctuated<WherePredicate, Token![,]>>,
}

/// What fields and variants have in common.
#[derive(Default)]
pub(crate) struct Naming {
    pub(crate) rename: Option<LitStr>,
    pub(crate) aliases: Vec<LitStr>,
    serde_aliases: Vec<LitStr>,
    pub(crate) label: Option<LitStr>,
}

#[derive(Default)]
pub(crate) struct VariantAttrs {
    pub(crate) keys: Keys,
    pub(crate) naming: Naming,
    pub(crate) rename_all: Option<Renaming>,
    /// serde's `deserialize_with` or `with`, for the variant's only field.
    pub(crate) serde_with: Option<SerdeWith>,
}

/// The functions that serde's `deserialize_with`, `serialize_with` and `with` name.
#[derive(Clone)]
pub(crate) struct SerdeWith {
    pub(crate) deserialize: ExprPath,
    pub(crate) serialize: Option<Serialize>,
}

#[derive(Clone)]
pub(crate) enum Serialize {
    Function(ExprPath),
    /// A module, which need not have a `serialize`.
    Module(Path),
}

#[derive(Default)]
pub(crate) struct FieldAttrs {
    pub(crate) keys: Keys,
    pub(crate) naming: Naming,
    /// The expression of `default = ...`. A bare `default` is only among the keys.
    pub(crate) default: Option<Expr>,
    pub(crate) with: Option<Path>,
    pub(crate) serde_with: Option<SerdeWith>,
    /// The name in `choices = "..."`. A bare `choices` is only among the keys.
    pub(crate) choices: Option<LitStr>,
    pub(crate) formats: Vec<LitStr>,
    pub(crate) set: Option<Path>,
    pub(crate) clean: Option<Path>,
    pub(crate) schema: Option<Expr>,
    pub(crate) split: Option<LitChar>,
    /// A variant of the runtime's `Gaps`.
    pub(crate) gaps: Option<Ident>,
    /// A variant of the runtime's `Source`.
    pub(crate) from: Option<Ident>,
    /// A variant of the runtime's `Widget`.
    pub(crate) widget: Option<Ident>,
    pub(crate) help: Option<LitStr>,
    pub(crate) placeholder: Option<LitStr>,
    pub(crate) autocomplete: Option<LitStr>,
}

impl TypeAttrs {
    pub(crate) fn read(attrs: &[Attribute], errors: &mut Errors) -> Self {
        let mut this = Self::default();
        this.keys = read_keys(attrs, Position::Type, errors, |key| {
            match key.name() {
                "rename_all" => this.rename_all = Some(renaming(key)?),
                "tag" => this.tag = Some(key.name_text()?),
                "content" => this.content = Some(key.name_text()?),
                "try_from" => this.try_from = Some(key.ty()?),
                "schema" => this.schema = Some(key.value("an expression")?),
                "serde" => {
                    let is_on =
                        !key.has_value() || key.value::<LitBool>("`true` or `false`")?.value;
                    this.serde = if is_on { SerdeMode::Read } else { SerdeMode::Ignore };
                }
                "crate" => this.core = Some(key.path()?),
                "bound" => this.bound = Some(key.text()?.parse_with(Punctuated::parse_terminated)?),
                _ => key.no_value()?,
            }
            Ok(())
        });
        this
    }

    /// The path of the runtime crate.
    pub(crate) fn core(&self) -> Path {
        self.core.clone().unwrap_or_else(|| parse_quote!(::binder_core))
    }
}

impl Naming {
    fn read(&mut self, key: &Key<'_>) -> syn::Result<()> {
        match key.name() {
            "rename" => self.rename = Some(key.name_text()?),
            "alias" => self.aliases.push(key.name_text()?),
            "label" => self.label = Some(key.text()?),
            _ => key.no_value()?,
        }
        Ok(())
    }
}

impl VariantAttrs {
    pub(crate) fn read(attrs: &[Attribute], errors: &mut Errors) -> Self {
        let mut this = Self::default();
        this.keys = read_keys(attrs, Position::Variant, errors, |key| {
            match key.name() {
                "rename_all" => this.rename_all = Some(renaming(key)?),
                // A variant's name is a value, not part of a path, so any text will do.
                "rename" => this.naming.rename = Some(key.value_text()?),
                "alias" => this.naming.aliases.push(key.value_text()?),
                _ => this.naming.read(key)?,
            }
            Ok(())
        });
        this
    }
}

impl FieldAttrs {
    pub(crate) fn read(attrs: &[Attribute], errors: &mut Errors) -> Self {
        const GAPS: [(&str, &str); 2] = [("keep", "Keep"), ("close", "Close")];
        const SOURCES: [(&str, &str); 4] =
            [("path", "Path"), ("query", "Query"), ("header", "Header"), ("body", "Body")];
        const WIDGETS: [(&str, &str); 4] = [
            ("textarea", "Textarea"),
            ("radios", "Radios"),
            ("checkboxes", "Checkboxes"),
            ("hidden", "Hidden"),
        ];
        let variant = |name| Some(Ident::new(name, Span::call_site()));

        let mut this = Self::default();
        this.keys = read_keys(attrs, Position::Field, errors, |key| {
            match key.name() {
                "default" if key.has_value() => this.default = Some(key.value("an expression")?),
                "with" => this.with = Some(key.path()?),
                "choices" if key.has_value() => this.choices = Some(key.text()?),
                "format" => this.formats.push(key.text()?),
                "clean" => this.clean = Some(key.path()?),
                "schema" => this.schema = Some(key.value("an expression")?),
                "set" => this.set = Some(key.path()?),
                "split" => this.split = Some(key.value("a character, as in `split = ','`")?),
                "gaps" => this.gaps = variant(key.choice(&GAPS)?),
                "from" => this.from = variant(key.choice(&SOURCES)?),
                "widget" => this.widget = variant(key.choice(&WIDGETS)?),
                "help" => this.help = Some(key.text()?),
                "placeholder" => this.placeholder = Some(key.text()?),
                "autocomplete" => this.autocomplete = Some(key.text()?),
                _ => this.naming.read(key)?,
            }
            Ok(())
        });
        this
    }
}

fn renaming(key: &Key<'_>) -> syn::Result<Renaming> {
    Ok(Renaming(key.choice(&Case::ALL)?, Letters::All))
}

/// The doc comment as a string expression, without the space that follows each `///`.
pub(crate) fn doc(attrs: &[Attribute]) -> Option<TokenStream> {
    let lines = attrs.iter().filter_map(|attr| match &attr.meta {
        Meta::NameValue(doc) if doc.path.is_ident("doc") => Some(match &doc.value {
            Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(line), .. }) => {
                let line = line.value();
                let line = line.strip_prefix(' ').unwrap_or(&line).trim_end();
                quote!(#line)
            }
            computed => quote!(#computed),
        }),
        _ => None,
    });
    match &lines.collect::<Vec<_>>()[..] {
        [] => None,
        [only] => Some(only.clone()),
        [first, rest @ ..] => Some(quote!(::core::concat!(#first #(, "\n", #rest)*))),
    }
}
