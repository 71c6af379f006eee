//! The entries and keys of a map.

use binder_core::{Descriptor, Kind, Permission, Requirement, ScalarKind};
use serde_json::{Value, json};

use super::key_classes::classify;
use super::objects::Object;
use super::rules::{self, Constraints};
use super::{
    Generator, Mode, Reading, if_not_stored, is_refused, may_be_incomplete, names, remembering,
    scalars,
};
use crate::patterns;
use crate::schema::Schema;

const DISTINCT: &str = "It may have several spellings, and no other key may be one of them.";

impl Generator {
    /// Closes `object` with the entries of the map at `at`.
    pub(super) fn with_entries(
        &mut self,
        mut object: Object,
        at: &Descriptor,
        reading: Reading,
        constraints: &Constraints,
    ) -> Schema {
        let [each, on_keys] = constraints.inside(at);
        let mut schema_for = remembering(|entry| self.entry(entry, reading, &each));
        let (usual, classes) = classify(at, move |key| schema_for(at.entry(key)));
        for key in at.required_parts() {
            if !object.names.contains(&&*key) {
                object.demand(has_key(at, &key));
            }
        }
        let ignores_some = at.permission() != Permission::Whole
            && classes.iter().map(|class| &class.schema).chain([&usual]).any(|it| *it == true);
        let declared = [&object.names[..], &object.ignored].concat();
        let schema = object.close(at, usual, classes);

        let Some(key) = at.key() else { return schema };
        let keys = self.key(&key, reading, on_keys.clone());
        let on_keys = on_keys.with_those_of(&key).rules;
        if keys == Schema::of_type("string") {
            return schema;
        }
        // The rules on keys never see one that policy refuses, or that removes an entry.
        let keys = if ignores_some || (reading.null_clears() && !on_keys.is_empty()) {
            let stored = Schema::default().noted("This holds for each key that gets stored.");
            rules::mention(stored.noted(scalars::valid(key.shape())), &on_keys)
                .noted_if(!has_one_spelling(&key), DISTINCT)
        } else if declared.is_empty() {
            keys
        } else {
            keys.or(names::one_of(at, declared))
        };
        schema.with("propertyNames", keys)
    }

    fn entry(&mut self, at: &Descriptor, reading: Reading, constraints: &Constraints) -> Value {
        if is_refused(at) {
            return true.into();
        }
        let schema = self.part(at, reading, constraints.clone());
        let cannot_be_added = reading.mode == Mode::Merge && !at.auto_grows();
        let schema =
            schema.noted_if(cannot_be_added || may_be_incomplete(at, reading), if_not_stored(at));
        let is_removable = reading.null_clears() && at.requirement() == Requirement::None;
        Value::from(if is_removable { schema.or_null() } else { schema })
    }

    /// A key is a string, whatever its type.
    fn key(&mut self, at: &Descriptor, reading: Reading, constraints: Constraints) -> Schema {
        let shape = at.shape();
        let is_plain = scalars::is_read_as_sent(at);
        let string = Schema::of_type("string");
        let schema = match (shape.kind(), shape.integer_bounds()) {
            (Kind::Scalar(ScalarKind::Text | ScalarKind::Char) | Kind::Enum, _) => {
                return self
                    .value(at, reading, constraints)
                    .noted_if(!has_one_spelling(at), DISTINCT);
            }
            (Kind::Scalar(ScalarKind::Bool), _) if is_plain => {
                string.with("enum", json!(["true", "false"]))
            }
            (_, Some((min, max))) if is_plain => {
                let has_zero = !scalars::is_non_zero(at);
                string
                    .with("pattern", patterns::integer(min, max, has_zero))
                    .noted(format!("An integer from {min} to {max}."))
                    .noted_if(min < 0 && !has_zero, "It is not 0.")
            }
            _ => string.noted(scalars::valid(shape)).noted(DISTINCT),
        };
        rules::mention(schema, &constraints.with_those_of(at).rules)
    }
}

/// Holds for a map that has `key`, which for a variant may be spelled as any of its names.
fn has_key(map: &Descriptor, key: &str) -> Value {
    match names::of_keys(map).find(|names| names[0] == key) {
        Some(names) => names::is_present(map, &names),
        None => json!({"required": [key]}),
    }
}

/// Whether two strings never stand for one key.
fn has_one_spelling(key: &Descriptor) -> bool {
    let shape = scalars::innermost(key).shape();
    scalars::is_read_as_sent(key)
        && match shape.kind() {
            Kind::Scalar(ScalarKind::Text) => !shape.is::<std::path::PathBuf>(),
            Kind::Scalar(ScalarKind::Char) => true,
            Kind::Enum => {
                !key.ignores_case()
                    && shape.variants().iter().all(|it| it.aliases().is_empty() && !it.is_other())
            }
            _ => false,
        }
}
