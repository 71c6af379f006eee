//! Request body objects, and the media types of forms.

use binder_core::Descriptor;
use serde_json::{Map, Value, json};

use super::parameters::style;
use crate::generate::{FlatField, Repetition, content_of};
use crate::patterns;
use crate::schema::Schema;
use crate::wording::FURTHER_CHECKS;

pub(super) const JSON: &str = "application/json";
pub(super) const MERGE_PATCH: &str = "application/merge-patch+json";

/// The name of a media type, and its object.
type Media = (&'static str, Value);

pub(super) fn body(is_required: bool, content: impl IntoIterator<Item = Media>) -> Value {
    json!({"required": is_required, "content": Value::from_iter(content)})
}

pub(super) fn urlencoded(target: &Descriptor, fields: &[FlatField]) -> Media {
    let texts = fields.iter().filter(|field| field.file_types.is_none());
    ("application/x-www-form-urlencoded", form(target, texts))
}

pub(super) fn multipart(target: &Descriptor, fields: &[FlatField]) -> Media {
    ("multipart/form-data", form(target, fields.iter()))
}

fn form<'a>(target: &Descriptor, fields: impl Iterator<Item = &'a FlatField>) -> Value {
    let (mut properties, mut required, mut encodings) = (Map::new(), Vec::new(), Map::new());
    let (mut other_names, mut further_rows) = (None, Map::new());
    for mut field in fields.cloned() {
        if field.name.is_empty() {
            other_names =
                Some(field.schema.get("additionalProperties").cloned().unwrap_or(true.into()));
            continue;
        }
        let encoding = match (style(&mut field), &field.file_types) {
            (_, Some(types)) if !types.is_empty() => Some(json!({"contentType": types.join(", ")})),
            (style, _) => style.map(|(style, explode)| json!({"style": style, "explode": explode})),
        };
        if field.is_sample || matches!(field.repetition, Repetition::Map) {
            let start = patterns::literal(field.name.split('[').next().unwrap_or_default(), false);
            further_rows.insert(format!(r"^{start}\["), true.into());
        }
        encodings.extend(encoding.map(|encoding| (field.name.clone(), encoding)));
        required.extend(field.is_required.then(|| field.name.clone()));
        properties.insert(field.name, field.schema.into());
    }

    let shape = content_of(target).shape();
    let is_closed = shape.denies_unknown_fields() || !target.ignores_unknown();
    let other_names = other_names.or(is_closed.then_some(false.into()));
    let has_patterns = other_names.is_some() && !further_rows.is_empty();
    let schema = Schema::of_type("object")
        .with("properties", properties)
        .with_some("required", (!required.is_empty()).then_some(required))
        .with_some("patternProperties", has_patterns.then_some(further_rows))
        .with_some("additionalProperties", other_names)
        .noted_if(target.has_validators() || shape.rules().next().is_some(), FURTHER_CHECKS)
        .documented(shape.doc());
    let mut media = json!({"schema": Value::from(schema)});
    if !encodings.is_empty() {
        media["encoding"] = encodings.into();
    }
    media
}
