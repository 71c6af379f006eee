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
    /// The only field of a `try_from` type, if it has just one.
    pub(crate) only_field: Option<(Member, &'a Type)>,
    /// A struct is its own only variant. A `from_str` or `try_from` type has none.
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
    TryFrom,
    Struct,
    /// `struct Unit;`
    Unit,
    Tuple,
    Wrapper,
    Choice,
    Tagged(Tagging),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Tagging {
    Internal,
    Adjacent,
    External,
    Untagged,
}

/// Where a variant's fields are, in a path.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Nesting {
    /// Directly below its struct or enum.
    Direct,
    /// One step further down, by name.
    InStruct,
    /// One step further down, by position.
    InTuple,
}

pub(crate) struct Variant<'a> {
    /// `None` for a struct.
    pub(crate) ident: Option<&'a Ident>,
    pub(crate) name: String,
    pub(crate) attrs: VariantAttrs,
    pub(crate) doc: Option<TokenStream>,
    pub(crate) fields: Vec<Field<'a>>,
    /// `None` for a struct.
    pub(crate) tagging: Option<Tagging>,
    pub(crate) nesting: Nesting,
    pub(crate) denies_unknown: bool,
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
    /// It is the data of a variant that is not tagged internally.
    Content,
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
            && matches!(
                self.layout,
                Layout::Struct | Layout::Unit | Layout::Tuple | Layout::Wrapper
            )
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

    pub(super) fn skip(&mut self) {
        self.placement = Placement::Skipped;
    }

    /// Whether something other than its type's `Bindable` reads it.
    pub(crate) fn is_foreign(&self) -> bool {
        self.attrs.keys.has_any(&["with", "from_str", "deserialize", "deserialize_with", "choices"])
    }

    /// Whether input never gives it a value.
    pub(crate) fn is_unbound(&self) -> bool {
        self.placement == Placement::Skipped || self.has("read_only") || self.has("key")
    }
}
