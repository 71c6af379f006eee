//! The schemas that `#[bind(schema = ...)]` gives.

use std::collections::HashMap;

use binder_core::Shape;
use serde_json::Value;

use super::Generator;
use crate::definitions::{DefinitionId, Definitions};
use crate::schema::Schema;

impl Generator {
    /// What it refers to becomes a definition, since its references would lead nowhere inside
    /// another schema.
    pub(super) fn own(&mut self, text: &str, shape: &Shape) -> Schema {
        let owner = shape.type_name();
        let document = match serde_json::from_str(text) {
            Ok(Value::Bool(true)) => return Schema::default(),
            Ok(Value::Bool(false)) => return Schema::never(),
            Ok(document @ Value::Object(_)) => document,
            _ => panic!("the `schema` of a `{owner}` is no JSON Schema: {text}"),
        };
        let definitions = &mut self.definitions;
        let mut import = Import { owner, document: &document, definitions, known: HashMap::new() };
        let Value::Object(keywords) = import.part("") else { unreachable!("it is an object") };
        Schema::from_keywords(keywords)
    }
}

struct Import<'a> {
    owner: &'static str,
    document: &'a Value,
    definitions: &'a mut Definitions,
    /// By JSON pointer.
    known: HashMap<String, DefinitionId>,
}

impl Import<'_> {
    fn part(&mut self, pointer: &str) -> Value {
        let Some(mut schema) = self.document.pointer(pointer).cloned() else {
            panic!("the `schema` of a `{}` has nothing at `#{pointer}`", self.owner);
        };
        if let Value::Object(keywords) = &mut schema {
            keywords.retain(|it, _| !matches!(&**it, "$schema" | "$id" | "$defs" | "definitions"));
        }
        self.redirect(&mut schema);
        schema
    }

    fn redirect(&mut self, value: &mut Value) {
        let target = value["$ref"].as_str().and_then(|it| it.strip_prefix('#'));
        if let Some(pointer) = target.filter(|it| it.is_empty() || it.starts_with('/')) {
            value["$ref"] = self.define(pointer).into();
        }
        match value {
            Value::Array(parts) => parts.iter_mut().for_each(|part| self.redirect(part)),
            Value::Object(parts) => parts.values_mut().for_each(|part| self.redirect(part)),
            _ => {}
        }
    }

    fn define(&mut self, pointer: &str) -> DefinitionId {
        if let Some(id) = self.known.get(pointer) {
            return *id;
        }
        let name = pointer.rsplit('/').find(|name| !name.is_empty()).unwrap_or(self.owner);
        let id = self.definitions.reserve(name, "");
        self.known.insert(pointer.to_owned(), id);
        let schema = self.part(pointer);
        self.definitions.set(id, schema);
        id
    }
}
