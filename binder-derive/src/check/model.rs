//! A type as the derive understands it.

use proc_macro2::{Ident, TokenStream};
use syn::{Attribute, Generics, Member, Path, Type};

use super::rule_model::{Rule, TypeCheck};
use crate::parse::{FieldAttrs, TypeAttrs, VariantAttrs};

pub(crate) struct Model<'a> {
    pub(crate) ident: &'a Ident,
    pub(crate) generics: &'a Generics,
    pub(crate) attrs: TypeAttrs,
    pub(crate) doc: Option<TokenStream>,
    pub(crate) layout: Layout,
    /// `None` if neither the type nor a field has a `#[check]`.
    pub(crate) rules: Option<TypeRules>,
    /// A struct is its own only variant. A `from_str` type has none.
    pub(crate) variants: Vec<Variant<'a>>,
}

pub(crate) struct TypeRules {
    /// The path of `binder-validate`.
    pub(crate) validate: Path,
    pub(crate) checks: Vec<TypeCheck>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Layout {
    FromStr,
    Struct,
    Tuple,
    Wrapper,
    Choice,
    Tagged,
}

pub(crate) struct Variant<'a> {
    /// `None` for a struct.
    pub(crate) ident: Option<&'a Ident>,
    pub(crate) name: String,
    pub(crate) attrs: VariantAttrs,
    pub(crate) doc: Option<TokenStream>,
    pub(crate) fields: Vec<Field<'a>>,
}

pub(crate) struct Field<'a> {
    pub(crate) member: Member,
    pub(crate) ty: &'a Type,
    pub(crate) rust_name: String,
    pub(crate) name: String,
    pub(crate) placement: Placement,
    pub(crate) attrs: FieldAttrs,
    /// Its attributes as they were written.
    pub(crate) declared: &'a [Attribute],
    pub(crate) rules: Vec<Rule>,
    pub(crate) doc: Option<TokenStream>,
}

/// How a field appears in a path.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Placement {
    Named,
    Positional,
    Flattened,
    Wrapped,
    Skipped,
}

impl<'a> Model<'a> {
    /// The fields of a struct. An enum has none.
    pub(crate) fn struct_fields(&self) -> &[Field<'a>] {
        match &self.variants[..] {
            [body] if body.ident.is_none() => &body.fields,
            _ => &[],
        }
    }

    /// Whether missing fields are taken from the type's `Default`.
    pub(crate) fn has_struct_default(&self) -> bool {
        self.attrs.keys.has("default")
            && matches!(self.layout, Layout::Struct | Layout::Tuple | Layout::Wrapper)
    }
}

impl<'a> Variant<'a> {
    /// The fields in the runtime's table, in its order.
    pub(crate) fn bound_fields(&self) -> impl Iterator<Item = &Field<'a>> {
        self.fields.iter().filter(|field| field.placement != Placement::Skipped)
    }

    pub(crate) fn is_writable(&self) -> bool {
        !self.attrs.keys.has("skip") && !self.attrs.keys.has("read_only")
    }
}

impl Field<'_> {
    pub(crate) fn has(&self, key: &str) -> bool {
        self.attrs.keys.has(key)
    }

    /// Whether input never gives it a value.
    pub(crate) fn is_unbound(&self) -> bool {
        self.has("skip") || self.has("read_only") || self.has("key")
    }
}
