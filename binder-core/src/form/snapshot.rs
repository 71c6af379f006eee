//! A value as text, by path, so that a form borrows nothing.

use std::any::Any;
use std::collections::HashMap;

use super::walk::{Part, Walker};
use crate::convert::Conversion;
use crate::model::{Field, Layout, Record, Shape, Slot};
use crate::path::{Cursor, Renumbering};
use crate::result::RowKey;

#[derive(Default)]
pub(super) struct Snapshot(HashMap<String, Printed>);

/// What a value has at one path.
#[derive(Default)]
pub(super) struct Printed {
    /// A secret has none.
    pub(super) text: Option<String>,
    /// Whether it is neither `None` nor blank. This much is known of a secret too.
    pub(super) is_filled: bool,
    pub(super) rows: Vec<RowKey>,
}

impl Snapshot {
    pub(super) fn get(&self, path: &str) -> Option<&Printed> {
        self.0.get(path)
    }

    pub(super) fn add(
        &mut self,
        conversion: Conversion<'_>,
        renumbering: &Renumbering,
        at: &Cursor<'_>,
        value: &dyn Any,
    ) {
        let mut visitor = |at: &Cursor<'_>, part: Part<'_>| {
            if let Some((key, list)) = RowKey::of(at).zip(at.parent)
                && !list.is_secret()
            {
                self.0.entry(list.path()).or_default().rows.push(key);
            }
            // A flattened field has the path of its struct, so the entry may exist.
            let printed = self.0.entry(at.path()).or_default();
            printed.is_filled |= match &part {
                Part::Absent | Part::TooDeep => false,
                Part::Text(text) => !text.trim().is_empty(),
                Part::List(_, list) => list.count() > 0,
                Part::Map(entries) => *entries > 0,
                Part::Record => true,
            };
            if let Part::Text(text) = part {
                printed.text =
                    (!at.is_secret() && !at.shape.innermost().has_secret_part()).then_some(text);
            }
            true
        };
        Walker { conversion, renumbering, visitor: &mut visitor }.walk(at, value);
    }

    /// The defaults of a value that does not exist yet, as far as they are declared at this level.
    pub(super) fn of_defaults(conversion: Conversion<'_>, at: &Cursor<'_>) -> Self {
        let mut snapshot = Self::default();
        snapshot.add_defaults(conversion, at);
        snapshot
    }

    fn add_defaults(&mut self, conversion: Conversion<'_>, at: &Cursor<'_>) {
        let innermost = at.shape.innermost();
        match &innermost.layout {
            _ if at.shape.is_optional() => {}
            Layout::Struct(record) | Layout::Tuple(record) | Layout::Tagged(record, _)
                if !conversion.is_one_text(at) =>
            {
                self.add_field_defaults(conversion, innermost, record, &at.opened());
            }
            _ => {
                let Some(shape) = at.shape.self_and_inner().find(|layer| layer.default.is_some())
                else {
                    return;
                };
                with_default(shape, shape.default, |value| {
                    self.add(conversion, &Renumbering::default(), &Cursor { shape, ..*at }, value);
                });
            }
        }
    }

    /// A field's own default beats its struct's.
    fn add_field_defaults(
        &mut self,
        conversion: Conversion<'_>,
        shape: &Shape,
        record: &Record,
        at: &Cursor<'_>,
    ) {
        let as_stored = Renumbering::default();
        let mut inherited: &[Field] = &[];
        with_default(shape, shape.default, |value| {
            let variant = record.variant_of(value);
            if let Some(tag) = shape.tag() {
                self.add(conversion, &as_stored, &at.tag(tag), &variant.name().to_owned());
            }
            inherited = variant.fields();
            for (index, field) in inherited.iter().enumerate() {
                if let (None, Some(part)) = (field.default, (record.field)(value, index)) {
                    self.add(conversion, &as_stored, &at.field(field), part);
                }
            }
        });
        for field in record.all_fields() {
            let at = at.field(field);
            with_default(at.shape, field.default, |value| {
                self.add(conversion, &as_stored, &at, value);
            });
            if field.is_flattened() && field.default.is_none() && inherited.is_empty() {
                self.add_defaults(conversion, &at);
            }
        }
    }
}

fn with_default(shape: &Shape, default: Option<fn(&mut dyn Slot)>, mut body: impl FnMut(&dyn Any)) {
    let Some(default) = default else { return };
    shape.with_slot(|slot| {
        default(slot);
        slot.value().map(&mut body)
    });
}
