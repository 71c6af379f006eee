//! Named schemas, and the references to them.
//!
//! One type may have several schemas, since policy depends on the path. Until [`Definitions::link`]
//! has found which are the same and has named them, a `$ref` holds a number.

use std::collections::{HashMap, HashSet};

use serde_json::{Map, Value, json};

use crate::patterns;
use crate::schema::Schema;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct DefinitionId(usize);

impl DefinitionId {
    /// Text that passes `not_blank`, whose pattern is too long to repeat at each field.
    pub(crate) const NOT_BLANK: Self = Self(0);

    pub(crate) fn reference(self) -> Schema {
        Schema::default().with("$ref", self)
    }

    /// The definition that `schema` refers to.
    pub(crate) fn in_schema(schema: &Value) -> Option<Self> {
        Some(Self(schema.get("$ref")?.as_u64()?.try_into().ok()?))
    }
}

/// What stands for it in a `$ref`.
impl From<DefinitionId> for Value {
    fn from(id: DefinitionId) -> Self {
        id.0.into()
    }
}

#[derive(Debug)]
pub(crate) struct Definitions(Vec<Definition>);

impl Default for Definitions {
    fn default() -> Self {
        // Viewers copy a definition's own `pattern` to each field, but fold a `not` away.
        let schema = json!({
            "type": "string",
            "description": "Text with at least one visible character.",
            "not": {"pattern": patterns::invisible()},
        });
        Self(vec![Definition { type_name: String::new(), name: "NotBlank".to_owned(), schema }])
    }
}

#[derive(Debug)]
struct Definition {
    /// Definitions of different types are never merged.
    type_name: String,
    name: String,
    schema: Value,
}

/// Where definitions go in a document.
pub(crate) struct Destination<'a> {
    /// What comes before a name in a reference.
    pub(crate) prefix: &'a str,
    /// The names that the document has already.
    pub(crate) taken: HashSet<String>,
    /// The definition that is the document itself.
    pub(crate) root: Option<DefinitionId>,
}

impl Definitions {
    /// Makes room for a schema, which may then refer to itself.
    pub(crate) fn reserve(&mut self, type_name: &str, suffix: &str) -> DefinitionId {
        let name = short_name(type_name) + suffix;
        self.0.push(Definition { type_name: type_name.to_owned(), name, schema: Value::Null });
        DefinitionId(self.0.len() - 1)
    }

    pub(crate) fn set(&mut self, id: DefinitionId, schema: impl Into<Value>) {
        self.0[id.0].schema = schema.into();
    }

    pub(crate) fn get(&self, id: DefinitionId) -> &Value {
        &self.0[id.0].schema
    }

    /// Completes the references in `document`, and gives the definitions that it needs, by name.
    pub(crate) fn link(
        &self,
        document: &mut Value,
        destination: Destination<'_>,
    ) -> Map<String, Value> {
        let Destination { prefix, mut taken, root } = destination;
        let in_document = taken.clone();
        let firsts = self.first_of_each_kind();
        let mut needed = HashSet::new();
        let mut waiting = references_in(document.clone());
        while let Some(first) = waiting.pop().map(|id| firsts[id]) {
            if root.is_none_or(|root| firsts[root.0] != first) && needed.insert(first) {
                waiting.extend(references_in(self.0[first].schema.clone()));
            }
        }
        let mut names = HashMap::new();
        for first in (0..self.0.len()).filter(|id| needed.contains(id)) {
            // A response type often has the name already.
            let name = &self.0[first].name;
            let suffix = if in_document.contains(name) { "Input" } else { "" };
            names.insert(first, free_name(&format!("{name}{suffix}"), &mut taken));
        }
        let link = &mut |id: usize| match names.get(&firsts[id]) {
            Some(name) => format!("{prefix}{name}").into(),
            None => "#".into(),
        };
        replace_references(document, link);
        let linked = (0..self.0.len()).filter_map(|id| {
            let (name, mut schema) = (names.get(&id)?.clone(), self.0[id].schema.clone());
            replace_references(&mut schema, link);
            Some((name, schema))
        });
        linked.collect()
    }

    /// For each definition, the first that is the same. All of one type start out alike, and are
    /// told apart until no more differ, which also works for those that refer to themselves.
    fn first_of_each_kind(&self) -> Vec<usize> {
        let mut firsts = vec![0; self.0.len()];
        loop {
            let mut seen = HashMap::new();
            let refined = self.0.iter().enumerate().map(|(id, definition)| {
                let mut schema = definition.schema.clone();
                replace_references(&mut schema, &mut |id| firsts[id].into());
                *seen.entry((&definition.type_name, schema.to_string())).or_insert(id)
            });
            let refined: Vec<_> = refined.collect();
            if refined == firsts {
                return firsts;
            }
            firsts = refined;
        }
    }
}

fn references_in(mut schema: Value) -> Vec<usize> {
    let mut found = Vec::new();
    replace_references(&mut schema, &mut |id| {
        found.push(id);
        Value::Null
    });
    found
}

fn replace_references(value: &mut Value, replacement: &mut dyn FnMut(usize) -> Value) {
    if let Some(DefinitionId(id)) = DefinitionId::in_schema(value) {
        value["$ref"] = replacement(id);
    }
    match value {
        Value::Array(parts) => parts.iter_mut().for_each(|it| replace_references(it, replacement)),
        Value::Object(parts) => {
            parts.values_mut().for_each(|it| replace_references(it, replacement));
        }
        _ => {}
    }
}

pub(crate) fn free_name(wanted: &str, taken: &mut HashSet<String>) -> String {
    let (mut name, mut number) = (wanted.to_owned(), 1);
    while !taken.insert(name.clone()) {
        number += 1;
        name = format!("{wanted}_{number}");
    }
    name
}

/// `app::Page<app::User>` is `Page_User`. A component's name must be ASCII.
pub(crate) fn short_name(type_name: &str) -> String {
    let paths = type_name.split(|c: char| !(c.is_alphanumeric() || "_:{}".contains(c)));
    let names = paths.filter_map(|path| path.rsplit("::").next()).filter(|name| !name.is_empty());
    let name = names.collect::<Vec<_>>().join("_");
    name.replace(|c: char| !c.is_ascii_alphanumeric(), "_")
}
