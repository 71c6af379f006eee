//! Parameter objects.

use serde_json::{Value, json};

use crate::generate::{FlatField, Repetition};
use crate::schema::Schema;
use crate::wording::code;

/// The name of a map that takes all other names. Its entries are sent under their own.
const OTHER_NAMES: &str = "*";

pub(super) fn in_query(mut field: FlatField) -> Value {
    if field.name.is_empty() {
        field.schema = field.schema.with("type", "object");
    }
    let style = style(&mut field);
    let name = if field.name.is_empty() { OTHER_NAMES } else { &field.name };
    let mut parameter = parameter(name, "query", field.is_required, field.schema);
    if let Some((style, explode)) = style {
        (parameter["style"], parameter["explode"]) = (style.into(), explode.into());
    }
    if field.takes_blank {
        parameter["allowEmptyValue"] = true.into();
    }
    parameter
}

pub(super) fn in_path(field: FlatField) -> Value {
    let schema = match field.repetition {
        Repetition::Once | Repetition::List { separator: Some(','), .. } => field.schema,
        Repetition::List { separator, .. } => joined(separator.unwrap_or('/')),
        Repetition::Map => Schema::of_type("string"),
    };
    parameter(&field.name, "path", true, schema)
}

/// `None` for a map, which takes every header.
pub(super) fn in_header(field: FlatField) -> Option<Value> {
    let schema = match field.repetition {
        Repetition::Once | Repetition::List { separator: Some(','), .. } => field.schema,
        Repetition::List { separator: Some(separator), .. } => joined(separator),
        // OpenAPI would join an array with commas, which this field does not split at.
        Repetition::List { element, .. } => element.noted("The header may be repeated."),
        Repetition::Map => return None,
    };
    Some(parameter(&field.name, "header", field.is_required, schema))
}

/// The `style` and `explode` of a name in a query string or a form, unless they are the defaults.
pub(super) fn style(field: &mut FlatField) -> Option<(&'static str, bool)> {
    match field.repetition {
        _ if field.name.is_empty() => Some(("form", true)),
        Repetition::Map => Some(("deepObject", true)),
        Repetition::List { separator: Some(','), .. } => Some(("form", false)),
        Repetition::List { separator: Some(' '), .. } => Some(("spaceDelimited", false)),
        Repetition::List { separator: Some('|'), .. } => Some(("pipeDelimited", false)),
        Repetition::List { separator: Some(separator), .. } => {
            let note = format!("A lone value is split at {}.", code(separator));
            field.schema = std::mem::take(&mut field.schema).noted(note);
            None
        }
        _ => None,
    }
}

fn joined(separator: char) -> Schema {
    let note = format!("It is split at {}, and each part must be valid.", code(separator));
    Schema::of_type("string").noted(note)
}

fn parameter(name: &str, place: &str, is_required: bool, schema: Schema) -> Value {
    let mut schema = Value::from(schema);
    let description = schema.as_object_mut().and_then(|it| it.remove("description"));
    let mut parameter =
        json!({"name": name, "in": place, "required": is_required, "schema": schema});
    if let Some(description) = description {
        parameter["description"] = description;
    }
    parameter
}
