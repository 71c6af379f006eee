//! Turning parsed input into a [`Model`], and finding what cannot work.

mod arguments;
mod model;
mod number;
#[cfg(feature = "pattern")]
mod pattern;
mod rule_model;
mod rules;
mod siblings;

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Attribute, Data, DataEnum, DeriveInput, Fields, LitStr, Member};

pub(crate) use arguments::MIN_ABOVE_MAX;
pub(crate) use model::{Field, Layout, Model, Placement, Variant};
pub(crate) use number::Number;
pub(crate) use rule_model::{
    Body, Bound, Condition, Custom, Names, Operand, OperandKind, Options, Pattern, Rule, Sizes,
    Test, TypeCheck,
};
pub(crate) use siblings::{Siblings, starts_with_self};

use crate::case::Case;
use crate::errors::Errors;
use crate::parse::{FieldAttrs, Keys, Naming, TypeAttrs, VariantAttrs, doc, is_check};

/// A key, the keys that cannot stand beside it, and why.
type Conflict = (&'static str, &'static [&'static str], &'static str);

const TYPE_CONFLICTS: &[Conflict] = &[
    ("from_str", &["transparent", "tag", "rename_all"], "`FromStr` reads the whole value"),
    ("transparent", &["rename_all"], "its field has no name in a path"),
];

const VARIANT_CONFLICTS: &[Conflict] =
    &[("skip", &["read_only", "alias", "rename_all"], "input never chooses a skipped variant")];

const FIELD_CONFLICTS: &[Conflict] = &[
    (
        "skip",
        &[
            "rename",
            "alias",
            "read_only",
            "key",
            "required",
            "flatten",
            "with",
            "format",
            "set",
            "split",
            "trim",
            "clean",
            "gaps",
            "flag",
            "secret",
            "label",
            "from",
        ],
        "a skipped field is neither read nor written",
    ),
    (
        "read_only",
        &["required", "set", "trim", "clean", "gaps", "flag", "from"],
        "input never sets a read-only field",
    ),
    (
        "key",
        &["required", "set", "flatten", "split", "gaps", "flag", "from", "secret"],
        "a key is one text that a form shows and input never sets",
    ),
    ("required", &["default"], "the default would never be used"),
    (
        "flatten",
        &["rename", "alias", "label", "with", "format", "split", "trim", "clean", "gaps", "flag"],
        "a flattened field has no name or text of its own",
    ),
    ("with", &["format", "flag"], "the module alone converts the field"),
    ("flag", &["format", "split", "gaps", "trim"], "a flag is a plain `bool`"),
];

pub(crate) fn model<'a>(
    input: &'a DeriveInput,
    attrs: TypeAttrs,
    errors: &mut Errors,
) -> Model<'a> {
    conflicts(&attrs.keys, TYPE_CONFLICTS, errors);
    for lifetime in input.generics.lifetimes() {
        errors.on(lifetime, "a bindable type must own its data; use `String` rather than `&str`");
    }
    let (layout, variants) = match &input.data {
        Data::Union(data) => {
            errors.at(
                data.union_token.span,
                "a union cannot be bound; use an enum with `#[bind(tag = \"...\")]`",
            );
            (Layout::FromStr, Vec::new())
        }
        data if attrs.keys.has("from_str") => {
            no_inner_attributes(data, errors);
            (Layout::FromStr, Vec::new())
        }
        Data::Struct(data) => read_struct(&data.fields, &attrs, errors),
        Data::Enum(data) => read_enum(input, data, &attrs, errors),
    };
    let mut model = Model {
        ident: &input.ident,
        generics: &input.generics,
        attrs,
        doc: doc(&input.attrs),
        layout,
        rules: None,
        variants,
    };
    rules::add_rules(&mut model, &input.attrs, errors);
    model
}

fn read_struct<'a>(
    declared: &'a Fields,
    attrs: &TypeAttrs,
    errors: &mut Errors,
) -> (Layout, Vec<Variant<'a>>) {
    if let Some(span) = attrs.keys.span("tag") {
        errors.at(span, "`tag` chooses a variant, so it belongs on an enum");
    }
    let mut fields = read_fields(declared, attrs.rename_all, errors);
    let mut bound: Vec<&mut Field<'_>> =
        fields.iter_mut().filter(|field| field.placement != Placement::Skipped).collect();
    let is_tuple = matches!(declared, Fields::Unnamed(_));

    let layout = match (attrs.keys.span("transparent"), bound.len()) {
        (Some(_), 1) => Layout::Wrapper,
        (Some(span), _) => {
            errors.at(span, "`transparent` needs exactly one field that is not skipped");
            Layout::Struct
        }
        (None, 1) if is_tuple => Layout::Wrapper,
        (None, _) if is_tuple => Layout::Tuple,
        (None, _) => Layout::Struct,
    };
    for (position, field) in bound.iter_mut().enumerate() {
        if layout == Layout::Wrapper {
            let nameless = ["rename", "alias", "label", "flatten", "read_only", "key", "from"];
            forbid(
                &field.attrs.keys,
                &nameless,
                "the field of a newtype; put it where the newtype is used",
                errors,
            );
            field.placement = Placement::Wrapped;
        } else if layout == Layout::Tuple {
            forbid(
                &field.attrs.keys,
                &["rename", "alias", "flatten"],
                "a field that goes by its position",
                errors,
            );
            (field.placement, field.name) = (Placement::Positional, position.to_string());
        }
    }
    for span in fields.iter().filter_map(|field| field.attrs.keys.span("key")).skip(1) {
        errors.at(span, "a struct has one `key`; to combine two values, give them a type of their own with `from_str`");
    }
    if layout == Layout::Struct {
        distinct_fields(&fields, None, errors);
    }
    let body = Variant {
        ident: None,
        name: String::new(),
        attrs: VariantAttrs::default(),
        doc: None,
        fields,
    };
    (layout, vec![body])
}

fn read_enum<'a>(
    input: &DeriveInput,
    data: &'a DataEnum,
    attrs: &TypeAttrs,
    errors: &mut Errors,
) -> (Layout, Vec<Variant<'a>>) {
    if let Some(span) = attrs.keys.span("transparent") {
        errors.at(span, "`transparent` belongs on a struct with one field");
    }
    if data.variants.is_empty() {
        errors.at(input.ident.span(), "an enum with no variants has no value to bind");
    }
    let variants: Vec<_> =
        data.variants.iter().map(|variant| read_variant(variant, attrs, errors)).collect();

    let mut names = UsedNames::default();
    for variant in variants.iter().filter(|variant| !variant.attrs.keys.has("skip")) {
        names.claim_all(&variant.name, variant.ident.span(), &variant.attrs.naming, errors);
    }
    one_default(data, &variants, attrs, errors);
    if attrs.keys.has("tag") {
        return (Layout::Tagged, variants);
    }
    if let Some(variant) = variants.iter().find(|variant| !variant.fields.is_empty()) {
        let message = "a variant with data needs a field that chooses it; \
                       put `#[bind(tag = \"type\")]` on the enum";
        errors.at(variant.ident.span(), message);
    }
    (Layout::Choice, variants)
}

fn one_default(data: &DataEnum, variants: &[Variant<'_>], attrs: &TypeAttrs, errors: &mut Errors) {
    let mut has_default = attrs.keys.has("default");
    for (declared, variant) in data.variants.iter().zip(variants) {
        let Some(span) = variant.attrs.keys.span("default") else { continue };
        if std::mem::replace(&mut has_default, true) {
            errors.at(span, "the enum has a default already");
        } else if !declared.fields.is_empty() {
            let message = "a variant with data cannot be the default; implement `Default` and put `#[bind(default)]` on the enum";
            errors.at(span, message);
        }
    }
}

fn read_variant<'a>(
    declared: &'a syn::Variant,
    of: &TypeAttrs,
    errors: &mut Errors,
) -> Variant<'a> {
    let attrs = VariantAttrs::read(&declared.attrs, errors);
    conflicts(&attrs.keys, VARIANT_CONFLICTS, errors);
    let rust_name = declared.ident.unraw().to_string();
    let name = match (&attrs.naming.rename, of.rename_all) {
        (Some(name), _) => name.value(),
        (None, Some(case)) => case.variant(&rust_name),
        (None, None) => rust_name,
    };

    let mut fields = read_fields(&declared.fields, attrs.rename_all, errors);
    for attr in declared.attrs.iter().filter(|attr| is_check(attr)) {
        errors.on(
            attr.path(),
            "a variant takes no rules; put them on its fields, or `custom(...)` on the enum",
        );
    }
    if attrs.keys.has("skip") {
        for attr in fields.drain(..).flat_map(|field| field.declared).filter(|attr| is_check(attr))
        {
            errors.on(attr.path(), "rules never see a skipped variant; make it `read_only`");
        }
    }
    // `Card(Details)` has the fields of `Details`, unless its own field is given a name.
    if let ([only], Fields::Unnamed(_)) = (&mut fields[..], &declared.fields)
        && only.placement == Placement::Named
        && !only.has("rename")
    {
        let unnamed =
            ["alias", "label", "with", "format", "split", "trim", "clean", "gaps", "flag"];
        forbid(&only.attrs.keys, &unnamed, "a field with no name; add `rename = \"...\"`", errors);
        only.placement = Placement::Flattened;
    }
    for field in &fields {
        let place = "the field of a variant; put it in a struct that flattens the enum";
        forbid(&field.attrs.keys, &["key"], place, errors);
    }
    distinct_fields(&fields, of.tag.as_ref(), errors);
    Variant { ident: Some(&declared.ident), name, attrs, doc: doc(&declared.attrs), fields }
}

fn read_fields<'a>(
    declared: &'a Fields,
    case: Option<Case>,
    errors: &mut Errors,
) -> Vec<Field<'a>> {
    let read = |(field, member): (&'a syn::Field, Member)| {
        let attrs = FieldAttrs::read(&field.attrs, errors);
        conflicts(&attrs.keys, FIELD_CONFLICTS, errors);
        let rust_name = match &member {
            Member::Named(ident) => ident.unraw().to_string(),
            Member::Unnamed(index) => index.index.to_string(),
        };
        let name = match (&attrs.naming.rename, case) {
            (Some(name), _) => name.value(),
            (None, Some(case)) => case.field(&rust_name),
            (None, None) => rust_name.clone(),
        };
        let placement = match (attrs.keys.has("skip"), attrs.keys.has("flatten")) {
            (true, _) => Placement::Skipped,
            (false, true) => Placement::Flattened,
            (false, false) => Placement::Named,
        };
        Field {
            member,
            ty: &field.ty,
            rust_name,
            name,
            placement,
            attrs,
            declared: &field.attrs,
            rules: Vec::new(),
            doc: doc(&field.attrs),
        }
    };
    declared.iter().zip(declared.members()).map(read).collect()
}

/// Reports each key at most once, on whichever of a pair was written later.
fn conflicts(keys: &Keys, table: &[Conflict], errors: &mut Errors) {
    for (position, (later, span)) in keys.iter().enumerate() {
        let clash = keys.iter().take(position).find_map(|(earlier, _)| {
            let (_, _, reason) = table.iter().find(|(key, others, _)| {
                (*key == earlier && others.contains(&later))
                    || (*key == later && others.contains(&earlier))
            })?;
            Some((earlier, reason))
        });
        if let Some((earlier, reason)) = clash {
            errors.at(span, format!("`{later}` cannot be used with `{earlier}`: {reason}"));
        }
    }
}

fn forbid(keys: &Keys, forbidden: &[&str], place: &str, errors: &mut Errors) {
    for (key, span) in keys.iter().filter(|(key, _)| forbidden.contains(key)) {
        errors.at(span, format!("`{key}` cannot be used on {place}"));
    }
}

fn no_inner_attributes(data: &Data, errors: &mut Errors) {
    let of_fields =
        |fields: &'_ Fields| fields.iter().flat_map(|field| field.attrs.clone()).collect();
    let attrs: Vec<Attribute> = match data {
        Data::Struct(data) => of_fields(&data.fields),
        Data::Enum(data) => data
            .variants
            .iter()
            .flat_map(|v| [v.attrs.clone(), of_fields(&v.fields)].concat())
            .collect(),
        Data::Union(_) => Vec::new(),
    };
    for attr in attrs.iter().filter(|attr| attr.path().is_ident("bind") || is_check(attr)) {
        errors
            .on(&attr.meta, "this has no effect: with `from_str`, `FromStr` reads the whole value");
    }
}

fn distinct_fields(fields: &[Field<'_>], tag: Option<&LitStr>, errors: &mut Errors) {
    let mut names = UsedNames { tag: tag.map(LitStr::value), ..UsedNames::default() };
    for field in fields.iter().filter(|field| field.placement == Placement::Named) {
        names.claim_all(&field.name, field.member.span(), &field.attrs.naming, errors);
    }
}

#[derive(Default)]
struct UsedNames {
    taken: Vec<String>,
    tag: Option<String>,
}

impl UsedNames {
    fn claim_all(&mut self, name: &str, declared: Span, naming: &Naming, errors: &mut Errors) {
        let own = (name.to_owned(), naming.rename.as_ref().map_or(declared, LitStr::span));
        let aliases = naming.aliases.iter().map(|alias| (alias.value(), alias.span()));
        for (name, span) in [own].into_iter().chain(aliases) {
            if self.tag.as_ref() == Some(&name) {
                errors.at(span, format!("the name `{name}` is the enum's tag; rename one of them"));
            } else if self.taken.contains(&name) {
                errors.at(span, format!("the name `{name}` is used twice; rename one of them"));
            }
            self.taken.push(name);
        }
    }
}
