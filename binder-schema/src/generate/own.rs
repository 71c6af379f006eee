//! The schemas that `#[bind(schema = ...)]` gives.

use std::collections::HashMap;

use binder_core::Shape;
use percent_encoding::percent_decode_str;
use serde_json::Value;

use super::Generator;
use crate::definitions::{DefinitionId, Definitions};
use crate::schema::Schema;

/// The keywords whose values are no schemas, whatever they look like.
const DATA: [&str; 5] = ["const", "default", "enum", "example", "examples"];
/// The keywords that hold a schema for each name.
const BY_NAME: [&str; 5] =
    ["$defs", "definitions", "dependentSchemas", "patternProperties", "properties"];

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

    fn redirect(&mut self, schema: &mut Value) {
        if let Some(pointer) = schema["$ref"].as_str().and_then(|it| self.pointer_for(it)) {
            schema["$ref"] = self.define(&pointer).into();
        }
        match schema {
            Value::Array(parts) => parts.iter_mut().for_each(|part| self.redirect(part)),
            Value::Object(keywords) => {
                // Nothing refers to it any more, and a document may not have one twice.
                keywords.remove("$anchor");
                for (keyword, value) in keywords {
                    match value {
                        _ if DATA.contains(&&**keyword) => {}
                        Value::Object(parts) if BY_NAME.contains(&&**keyword) => {
                            parts.values_mut().for_each(|part| self.redirect(part));
                        }
                        _ => self.redirect(value),
                    }
                }
            }
            _ => {}
        }
    }

    /// `None` for a reference to another document.
    fn pointer_for(&self, reference: &str) -> Option<String> {
        let (base, fragment) = reference.split_once('#').unwrap_or((reference, ""));
        let id = self.document["$id"].as_str().map(|id| id.trim_end_matches('#'));
        let fragment = percent_decode_str(fragment).decode_utf8_lossy();
        (base.is_empty() || Some(base) == id)
            .then(|| anchor_in(self.document, &fragment).unwrap_or_else(|| fragment.into_owned()))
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

/// The pointer to the part of `schema` that has this `$anchor`.
fn anchor_in(schema: &Value, anchor: &str) -> Option<String> {
    let below = |step: String, part| Some(format!("/{step}{}", anchor_in(part, anchor)?));
    match schema {
        _ if schema["$anchor"] == anchor => Some(String::new()),
        Value::Array(parts) => (0..).zip(parts).find_map(|(at, it)| below(format!("{at}"), it)),
        Value::Object(parts) => {
            parts.iter().find_map(|(at, it)| below(at.replace('~', "~0").replace('/', "~1"), it))
        }
        _ => None,
    }
}
