//! The names of fields and variants, which may have aliases and may match in any letter case.

use binder_core::{Descriptor, Field, Variant};
use serde_json::{Value, json};

use crate::patterns;
use crate::schema::Schema;

pub(super) fn of_field(field: &'static Field) -> Vec<&'static str> {
    [&[field.name()], field.aliases()].concat()
}

pub(super) fn of_variant(variant: &'static Variant) -> Vec<&'static str> {
    [&[variant.name()], variant.aliases()].concat()
}

/// Those of each variant, if the keys of `map` are an enum.
pub(super) fn of_keys(map: &Descriptor) -> impl Iterator<Item = Vec<&'static str>> {
    map.key().map_or(&[][..], |key| key.shape().variants()).iter().map(of_variant)
}

/// A string that is one of `names`.
pub(super) fn one_of(at: &Descriptor, names: impl IntoIterator<Item = &'static str>) -> Schema {
    restrict(Schema::of_type("string"), at, names)
}

pub(super) fn restrict(
    schema: Schema,
    at: &Descriptor,
    names: impl IntoIterator<Item = &'static str>,
) -> Schema {
    match Vec::from_iter(names) {
        names if names.is_empty() => Schema::never(),
        names if at.ignores_case() => {
            schema.with("pattern", pattern(at, &names)).annotated("examples", names)
        }
        names if let [only] = names[..] => schema.with("const", only),
        names => schema.with("enum", names),
    }
}

pub(super) fn pattern(at: &Descriptor, names: &[&str]) -> String {
    patterns::whole(&spellings(at, names), &[])
}

/// Each name as a part of a pattern.
pub(super) fn spellings(at: &Descriptor, names: &[&str]) -> Vec<String> {
    names.iter().map(|name| patterns::literal(name, at.ignores_case())).collect()
}

/// Holds for an object that has one of `names`.
pub(super) fn is_present(at: &Descriptor, names: &[&str]) -> Value {
    match names {
        [] => false.into(),
        _ if at.ignores_case() => {
            json!({"not": {"propertyNames": {"not": {"pattern": pattern(at, names)}}}})
        }
        [name] => json!({"required": [name]}),
        _ => json!({"anyOf": Vec::from_iter(names.iter().map(|name| json!({"required": [name]})))}),
    }
}
