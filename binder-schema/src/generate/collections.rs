//! Lists, sets, arrays, tuples and maps.

use binder_core::{Descriptor, Field, Kind, Permission, Requirement, ScalarKind};
use serde_json::{Value, json};

use super::objects::Object;
use super::rules::{self, Constraints};
use super::{
    Generator, IF_NOT_STORED, Mode, Reading, Syntax, is_refused, may_be_incomplete, names,
};
use crate::definitions::short_name;
use crate::schema::Schema;
use crate::wording::code;

/// A pattern that names a later row is only mentioned.
const MOST_LISTED_ROWS: usize = 64;

impl Generator {
    pub(super) fn collection(
        &mut self,
        at: &Descriptor,
        reading: Reading,
        constraints: &Constraints,
    ) -> Schema {
        let schema = match at.shape().kind() {
            Kind::Map => self.with_entries(Object::default(), at, reading, constraints),
            _ => self.list(at, reading, constraints),
        };
        let schema = rules::apply(schema, at, reading, &constraints.on_the_whole());
        let may_be_empty =
            ["minItems", "minProperties", "required"].iter().all(|it| schema.get(it).is_none());
        if reading.null_clears() && may_be_empty && !constraints.needs_value {
            schema.or_null()
        } else {
            schema
        }
    }

    fn list(&mut self, at: &Descriptor, reading: Reading, constraints: &Constraints) -> Schema {
        let [each, _] = constraints.inside(at);
        let mut row =
            |row: Option<Descriptor>| row.map_or(true.into(), |row| self.row(&row, reading, &each));
        let usual = row(at.element());

        let named = at.named_parts().iter().filter_map(|part| part.parse::<usize>().ok()).max();
        let listed = named.map_or(0, |last| last.min(MOST_LISTED_ROWS - 1) + 1);
        let mut first: Vec<_> =
            (0..listed).map(|index| row(at.entry(&index.to_string()))).collect();
        while first.pop_if(|schema| *schema == usual).is_some() {}
        let is_required = |index: &usize| {
            at.entry(&index.to_string()).is_some_and(|row| row.requirement() != Requirement::None)
        };
        let fewest =
            (0..listed).rfind(is_required).filter(|_| at.requirement() != Requirement::None);

        let schema = Schema::of_type("array")
            .noted_if(
                !first.is_empty() || named >= Some(MOST_LISTED_ROWS),
                "What a row may hold depends on its position.",
            )
            .noted_if(
                reading.mode == Mode::Merge && at.permission() == Permission::Parts,
                "It is ignored if that would replace or remove stored rows.",
            )
            .with_some("prefixItems", (!first.is_empty()).then_some(first))
            .with_some("minItems", fewest.map(|last| last + 1))
            .with("items", usual);
        match at.shape().kind() {
            Kind::Array(length) => schema.with("minItems", length).with("maxItems", length),
            _ => schema,
        }
    }

    fn row(&mut self, at: &Descriptor, reading: Reading, constraints: &Constraints) -> Value {
        if is_refused(at) {
            return true.into();
        }
        let new = self.part(at, reading.anew(), constraints.clone());
        let Some(key) = key_of(at.shape().fields()).filter(|_| reading.mode == Mode::Merge) else {
            return new.into();
        };
        let stored = self
            .part(at, reading, constraints.clone())
            .with("allOf", json!([names::is_present(at, &names::of_field(key))]));
        let note = format!(
            "A row with {} updates the stored row that has it. Any other is new.",
            code(key.name())
        );
        Schema::any_of(vec![stored, new]).noted(note).into()
    }

    pub(super) fn tuple(&mut self, at: &Descriptor, reading: Reading) -> Schema {
        let parts: Vec<_> =
            at.shape().fields().iter().map(|field| (field, at.field(field))).collect();
        let fewest =
            parts.iter().rposition(|(_, part)| !part.may_be_missing()).map_or(0, |last| last + 1);
        let schemas = parts.iter().map(|(field, part)| match is_refused(part) {
            true => part.may_be_missing().into(),
            false => Value::from(self.field(part, field, reading.anew())),
        });
        let schemas: Vec<_> = schemas.collect();
        Schema::of_type("array")
            .with_some("prefixItems", (!schemas.is_empty()).then_some(schemas))
            .with("minItems", fewest)
            .with("maxItems", parts.len())
    }

    /// Closes `object` with the entries of the map at `at`.
    pub(super) fn with_entries(
        &mut self,
        mut object: Object,
        at: &Descriptor,
        reading: Reading,
        constraints: &Constraints,
    ) -> Schema {
        let [each, keys] = constraints.inside(at);
        let (usual, classes) = names::classify(at, |key| {
            at.entry(key).map_or(true.into(), |entry| self.entry(&entry, reading, &each))
        });
        let is_required = |entry: Option<Descriptor>| {
            entry.is_some_and(|it| it.requirement() != Requirement::None)
        };
        if !is_required(at.element()) {
            let required = at.named_parts().into_iter().filter(|key| is_required(at.entry(key)));
            required.for_each(|key| object.demands.conditions.push(json!({"required": [key]})));
        }
        let is_restricted =
            classes.iter().map(|class| &class.schema).chain([&usual]).any(|it| *it == true)
                && at.permission() != Permission::Whole;
        let declared = [&object.names[..], &object.ignored].concat();
        let keys = self.keys(at, reading, keys);
        let schema = object.close(at, usual, classes);
        match keys {
            keys if keys == Schema::of_type("string") => schema,
            // The rules on keys never see one that policy refuses, or that removes an entry.
            _ if is_restricted || (reading.null_clears() && has_rules(at, constraints)) => {
                schema.noted("Each key that is stored must be valid.")
            }
            keys if declared.is_empty() => schema.with("propertyNames", keys),
            keys => schema.with("propertyNames", keys.or(names::one_of(at, declared))),
        }
    }

    fn entry(&mut self, at: &Descriptor, reading: Reading, constraints: &Constraints) -> Value {
        if is_refused(at) {
            return true.into();
        }
        let schema = self
            .part(at, reading, constraints.clone())
            .noted_if(may_be_incomplete(at, reading), IF_NOT_STORED);
        (if reading.null_clears() && at.requirement() == Requirement::None {
            schema.or_null()
        } else {
            schema
        })
        .into()
    }

    /// A key is text whatever its type, and is read as a form's is.
    fn keys(&mut self, map: &Descriptor, reading: Reading, constraints: Constraints) -> Schema {
        let Some(key) = map.key() else { return Schema::of_type("string") };
        let constraints = constraints.with_those_of(&key);
        match key.shape().kind() {
            Kind::Scalar(ScalarKind::Text) | Kind::Enum => {
                self.value(&key, Reading { syntax: Syntax::Form, ..reading }, constraints)
            }
            _ => {
                let note = format!(
                    "Must be a valid {}, and no other key the same one.",
                    code(short_name(key.shape().type_name()))
                );
                rules::mention(Schema::of_type("string").noted(note), &constraints.rules)
            }
        }
    }
}

fn has_rules(map: &Descriptor, constraints: &Constraints) -> bool {
    let [_, keys] = constraints.inside(map);
    !keys.rules.is_empty() || map.key().is_some_and(|key| rules::count_of(&key) > 0)
}

fn key_of(fields: &'static [Field]) -> Option<&'static Field> {
    fields.iter().find_map(|field| match field.is_flattened() {
        true => key_of(field.shape().fields()),
        false => field.is_key().then_some(field),
    })
}
