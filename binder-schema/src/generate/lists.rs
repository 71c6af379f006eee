//! Lists, sets, arrays and tuples, and what they have in common with maps.

use binder_core::{Descriptor, Field, Kind, Permission};
use serde_json::{Value, json};

use super::objects::Object;
use super::rules::{self, Constraints};
use super::{Generator, Mode, Reading, Syntax, is_refused, names, remembering};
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
        let mut whole = constraints.on_the_whole();
        // A keyword would count the parts that policy leaves out.
        let uncounted =
            if leaves_out_parts(at) { std::mem::take(&mut whole.rules) } else { vec![] };
        let schema = rules::mention(rules::apply(schema, at, reading, &whole), &uncounted);
        let may_be_empty = !schema.has_any(&["minItems", "minProperties", "required"]);
        let is_bytes = at.shape().type_name().starts_with("bytes::");
        let schema = if is_bytes && reading.syntax == Syntax::Json {
            let text = Schema::of_type("string").noted("A string stands for its bytes in UTF-8.");
            schema.or(rules::mention(text, &constraints.rules))
        } else {
            schema
        };
        if reading.null_clears() && may_be_empty && !constraints.needs_value {
            schema.or_null()
        } else {
            schema
        }
    }

    fn list(&mut self, at: &Descriptor, reading: Reading, constraints: &Constraints) -> Schema {
        let [each, _] = constraints.inside(at);
        let mut row = remembering(|row| self.row(row, reading, &each));
        let usual = row(at.element());

        let named = at.named_parts().iter().filter_map(|part| part.parse::<usize>().ok()).max();
        let listed = named.map_or(0, |last| last.min(MOST_LISTED_ROWS - 1) + 1);
        let mut first: Vec<_> =
            (0..listed).map(|index| row(at.entry(&index.to_string()))).collect();
        while first.pop_if(|schema| *schema == usual).is_some() {}
        let fewest = at.required_parts().iter().filter_map(|it| it.parse::<u64>().ok()).max();

        let schema = Schema::of_type("array")
            .noted_if(
                !first.is_empty() || named >= Some(MOST_LISTED_ROWS),
                "What a row may hold depends on its position.",
            )
            .noted_if(
                leaves_out_parts(at),
                "A row that may not be set is left out, and with a plain one the whole array is.",
            )
            .noted_if(
                reading.mode == Mode::Merge && at.permission() == Permission::Parts,
                "It is ignored if that would replace or remove stored rows.",
            )
            .with_some("prefixItems", (!first.is_empty()).then_some(first))
            .with_some("minItems", fewest.map(|last| last.saturating_add(1)))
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
        let has_key = names::is_present(at, &names::of_field(key));
        let is_not_null = json!({"properties": {key.name(): {"not": {"type": "null"}}}});
        let stored = self
            .part(at, reading, constraints.clone())
            .with("allOf", json!([has_key, is_not_null]));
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
}

/// Whether policy refuses some row or entry as a whole.
fn leaves_out_parts(at: &Descriptor) -> bool {
    let named = at.named_parts().into_iter().filter_map(|part| at.entry(&part));
    named.chain(at.element()).any(|part| is_refused(&part))
}

fn key_of(fields: &'static [Field]) -> Option<&'static Field> {
    fields.iter().find_map(|field| match field.is_flattened() {
        true => key_of(field.shape().fields()),
        false => field.is_key().then_some(field),
    })
}
