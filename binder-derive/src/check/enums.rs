//! An enum's variants, and how input chooses among them.

use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{DataEnum, DeriveInput, Fields, LitStr};

use super::conflicts::{PRESENTATION, VARIANT_CONFLICTS, conflicts, forbid};
use super::model::{Layout, Nesting, Placement, Tagging, Variant};
use super::{UsedNames, distinct_fields, number_fields, read_fields};
use crate::errors::Errors;
use crate::parse::{READ_THROUGH_SERDE, SerdeMode, TypeAttrs, VariantAttrs, doc, is_check};

pub(super) fn read_enum<'a>(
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
    let tagging = tagging(attrs, errors);
    let variants: Vec<_> =
        data.variants.iter().map(|variant| read_variant(variant, attrs, tagging, errors)).collect();
    let is_untagged = |variant: &&Variant<'_>| variant.tagging == Some(Tagging::Untagged);
    let mut names = UsedNames::default();
    for variant in
        variants.iter().filter(|variant| !variant.attrs.keys.has("skip") && !is_untagged(variant))
    {
        names.claim_all(&variant.name, variant.ident.span(), &variant.attrs.naming, errors);
    }
    if let Some(late) =
        variants.iter().skip_while(|it| !is_untagged(it)).find(|it| !is_untagged(it))
    {
        errors.at(
            late.ident.span(),
            "the tagged variants are tried first, so they must come before the `untagged` ones",
        );
    }
    one_default(data, &variants, attrs, errors);
    one_other(&variants, errors);
    let has_data = |variant: &Variant<'_>| {
        variant.nesting != Nesting::Direct || variant.bound_fields().next().is_some()
    };
    let is_choice = tagging == Tagging::External
        && !variants.iter().filter(|it| !is_untagged(it)).any(has_data);
    (if is_choice { Layout::Choice } else { Layout::Tagged(tagging) }, variants)
}

fn tagging(attrs: &TypeAttrs, errors: &mut Errors) -> Tagging {
    match (&attrs.tag, &attrs.content) {
        (Some(tag), Some(content)) if tag.value() == content.value() => {
            errors.at(content.span(), "`content` needs another name than `tag`");
        }
        (None, Some(content)) if !attrs.keys.has("untagged") => {
            errors.at(content.span(), "`content` needs a `tag` beside it, as in `#[bind(tag = \"type\", content = \"data\")]`");
        }
        _ => {}
    }
    match (attrs.keys.has("tag"), attrs.keys.has("content")) {
        (true, true) => Tagging::Adjacent,
        (true, false) => Tagging::Internal,
        _ if attrs.keys.has("untagged") => Tagging::Untagged,
        _ => Tagging::External,
    }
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

fn one_other(variants: &[Variant<'_>], errors: &mut Errors) {
    let mut has_other = false;
    for variant in variants {
        let Some(span) = variant.attrs.keys.span("other") else { continue };
        if std::mem::replace(&mut has_other, true) {
            errors.at(span, "the enum has an `other` variant already");
        } else if !variant.fields.is_empty() {
            errors.at(span, "a variant with data cannot be `other`; to keep the unknown value, mark it `untagged`");
        } else if variant.tagging == Some(Tagging::Untagged) && !variant.attrs.keys.has("untagged")
        {
            errors.at(span, "an untagged enum has no names, so none is unknown");
        }
    }
}

fn read_variant<'a>(
    declared: &'a syn::Variant,
    of: &TypeAttrs,
    tagging: Tagging,
    errors: &mut Errors,
) -> Variant<'a> {
    let mut attrs = VariantAttrs::read(&declared.attrs, errors);
    let rust_name = declared.ident.unraw().to_string();
    let own_name = of.rename_all.map_or(rust_name.clone(), |case| case.variant(&rust_name));
    attrs.add_serde(declared, &own_name, of.serde, errors);
    conflicts(&attrs.keys, VARIANT_CONFLICTS, errors);
    let name = attrs.naming.rename.as_ref().map_or(own_name, LitStr::value);
    attrs.naming.settle(&name);
    let serde = if attrs.keys.has("skip") { SerdeMode::Ignore } else { of.serde };
    let fields = read_fields(
        &declared.fields,
        attrs.rename_all.or(of.rename_all_fields),
        serde,
        false,
        errors,
    );
    for attr in declared.attrs.iter().filter(|attr| is_check(attr)) {
        errors.on(
            attr.path(),
            "a variant takes no rules; put them on its fields, or `custom(...)` on the enum",
        );
    }
    let tagging = if attrs.keys.has("untagged") { Tagging::Untagged } else { tagging };
    let mut variant = Variant {
        ident: Some(&declared.ident),
        name,
        attrs,
        doc: doc(&declared.attrs),
        fields,
        tagging: Some(tagging),
        nesting: Nesting::Direct,
        denies_unknown: of.keys.has("deny_unknown_fields")
            && matches!(declared.fields, Fields::Named(_)),
    };
    if variant.attrs.keys.has("skip") {
        for attr in
            variant.fields.drain(..).flat_map(|field| field.declared).filter(|attr| is_check(attr))
        {
            errors.on(attr.path(), "rules never see a skipped variant; make it `read_only`");
        }
        return variant;
    }
    if let ([only], Some(with)) = (&mut variant.fields[..], variant.attrs.serde_with.clone()) {
        only.attrs.inherit(with);
    }
    match tagging {
        Tagging::Internal => place_beside_tag(&mut variant, &declared.fields, errors),
        _ => place_as_content(&mut variant, &declared.fields, of, errors),
    }
    for field in &variant.fields {
        let place = "the field of a variant; put it in a struct that flattens the enum";
        forbid(&field.attrs.keys, &["key"], place, errors);
    }
    distinct_fields(
        &variant.fields,
        of.tag.as_ref().filter(|_| tagging == Tagging::Internal),
        errors,
    );
    variant
}

/// `Card(Details)` has the fields of `Details`, unless its own field is given a name.
fn place_beside_tag(variant: &mut Variant<'_>, declared: &Fields, errors: &mut Errors) {
    if let ([only], Fields::Unnamed(_)) = (&mut variant.fields[..], declared)
        && only.placement == Placement::Named
        && !only.has("rename")
    {
        let unnamed = [
            "alias",
            "label",
            "with",
            "from_str",
            "deserialize",
            "choices",
            "json",
            "format",
            "split",
            "trim",
            "clean",
            "gaps",
            "flag",
        ];
        let unnamed = [&unnamed, PRESENTATION].concat();
        forbid(&only.attrs.keys, &unnamed, "a field with no name; add `rename = \"...\"`", errors);
        // A name would change the JSON, which serde's attributes are there to keep.
        let place = format!("fields that stand beside the tag; {READ_THROUGH_SERDE}");
        forbid(&only.attrs.keys, &["deserialize_with"], &place, errors);
        only.placement = Placement::Flattened;
    }
}

/// The variant's data is one value: that of its only field, or else a struct or tuple of them all.
fn place_as_content(
    variant: &mut Variant<'_>,
    declared: &Fields,
    of: &TypeAttrs,
    errors: &mut Errors,
) {
    // `A {}` has always been a variant without data, though serde writes it with an empty struct.
    let is_plain = of.serde != SerdeMode::Read && variant.tagging == Some(Tagging::External);
    match (&mut variant.fields[..], declared) {
        ([], _) if is_plain => {}
        (_, Fields::Unit) => {}
        ([only], Fields::Unnamed(_)) if only.placement == Placement::Skipped => {}
        ([only], Fields::Unnamed(_)) => {
            let own = ["rename", "alias", "flatten", "read_only", "from"];
            forbid(
                &only.attrs.keys,
                &own,
                "the only field of a variant, which has no name of its own",
                errors,
            );
            if variant.tagging == Some(Tagging::Untagged) {
                forbid(&only.attrs.keys, &["json"], "a field with no name", errors);
            }
            only.placement = Placement::Content;
        }
        (fields, Fields::Unnamed(_)) => {
            number_fields(fields, errors);
            variant.nesting = Nesting::InTuple;
        }
        (_, Fields::Named(_)) => variant.nesting = Nesting::InStruct,
    }
}
