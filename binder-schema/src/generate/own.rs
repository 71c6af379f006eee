//! The schemas that `#[bind(schema = ...)]` gives.

use binder_core::Shape;
use serde_json::Value;

use super::Generator;
use crate::definitions::DefinitionId;
use crate::schema::Schema;

impl Generator {
    /// Its `$defs` become ours, since its references would lead nowhere inside another schema.
    pub(super) fn own(&mut self, text: &str, shape: &Shape) -> Schema {
        let mut keywords = match serde_json::from_str(text) {
            Ok(Value::Object(keywords)) => keywords,
            Ok(Value::Bool(true)) => return Schema::default(),
            Ok(Value::Bool(false)) => return Schema::never(),
            _ => panic!("the `schema` of a `{}` is no JSON Schema: {text}", shape.type_name()),
        };
        keywords.remove("$schema");
        let Value::Object(parts) =
            keywords.remove("$defs").unwrap_or(Value::Object(Default::default()))
        else {
            panic!("the `$defs` in the `schema` of a `{}` are no object", shape.type_name());
        };
        let root = ("#".to_owned(), self.definitions.reserve(shape.type_name(), ""));
        let named = parts
            .keys()
            .map(|name| (format!("#/$defs/{name}"), self.definitions.reserve(name, "")));
        let targets: Vec<_> = [root].into_iter().chain(named).collect();
        let schemas = [Value::Object(keywords)].into_iter().chain(parts.into_values());
        for ((_, id), mut schema) in targets.iter().zip(schemas) {
            redirect(&mut schema, &targets);
            self.definitions.set(*id, schema);
        }
        Schema::from_keywords(
            self.definitions.get(targets[0].1).as_object().cloned().unwrap_or_default(),
        )
    }
}

fn redirect(value: &mut Value, targets: &[(String, DefinitionId)]) {
    if let Some((_, id)) = targets.iter().find(|(pointer, _)| value["$ref"] == *pointer) {
        value["$ref"] = Value::from(id.reference())["$ref"].take();
    }
    match value {
        Value::Array(parts) => parts.iter_mut().for_each(|part| redirect(part, targets)),
        Value::Object(parts) => parts.values_mut().for_each(|part| redirect(part, targets)),
        _ => {}
    }
}
