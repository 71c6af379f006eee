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

/// Some keys that a pattern or path of the binder treats otherwise than the rest.
pub(super) struct KeyClass {
    /// One of them.
    pub(super) sample: String,
    /// A part of a pattern, or `None` if the sample is the only one.
    pub(super) spelling: Option<String>,
    pub(super) schema: Value,
}

/// The schema for most keys, and the classes of those that have another. Narrower classes come first.
pub(super) fn classify(
    at: &Descriptor,
    mut schema_for: impl FnMut(&str) -> Value,
) -> (Value, Vec<KeyClass>) {
    /// Stands for a `*`, and for a key that the binder does not name.
    const ANY_TEXT: &str = "\u{fffd}";
    let usual = schema_for(ANY_TEXT);
    let mut classes = Vec::new();
    for part in at.named_parts() {
        let sample = part.replace('*', ANY_TEXT);
        let schema = schema_for(&sample);
        if schema != usual {
            let other_case = if sample == sample.to_uppercase() {
                sample.to_lowercase()
            } else {
                sample.to_uppercase()
            };
            let ignores_case = other_case != sample && schema_for(&other_case) == schema;
            let spelling = (ignores_case || part != sample)
                .then(|| patterns::joined(part.split('*'), ignores_case));
            classes.push(KeyClass { sample, spelling, schema });
        }
    }
    // A refusal wins over any other pattern.
    classes.sort_by_key(|class| (class.sample.contains(ANY_TEXT), class.schema != true));
    (usual, classes)
}
