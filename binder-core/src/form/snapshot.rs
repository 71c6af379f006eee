//! A value as text, by path, so that a form borrows nothing.

use std::any::Any;
use std::collections::HashMap;

use crate::convert::{Conversion, Part, Walker};
use crate::model::{Field, Record, Shape, Slot};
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

    /// `renumbering` gives rows the indexes that a client sent.
    pub(super) fn of(
        conversion: Conversion<'_>,
        renumbering: &Renumbering,
        at: &Cursor<'_>,
        value: &dyn Any,
    ) -> Self {
        let mut printer = Printer { conversion, renumbering, printed: HashMap::new() };
        printer.add(at, value);
        Self(printer.printed)
    }

    /// The defaults of a value that does not exist yet, as far as they are declared at this level.
    pub(super) fn of_defaults(conversion: Conversion<'_>, at: &Cursor<'_>) -> Self {
        let renumbering = &Renumbering::default();
        let mut printer = Printer { conversion, renumbering, printed: HashMap::new() };
        printer.add_defaults(at);
        Self(printer.printed)
    }
}

struct Printer<'a> {
    conversion: Conversion<'a>,
    renumbering: &'a Renumbering,
    printed: HashMap<String, Printed>,
}

impl Printer<'_> {
    fn add(&mut self, at: &Cursor<'_>, value: &dyn Any) {
        let Self { conversion, renumbering, .. } = *self;
        let mut visitor = |at: &Cursor<'_>, part: Part<'_>| {
            if let Some((key, list)) = RowKey::of(at).zip(at.parent)
                && !list.is_secret()
            {
                self.printed.entry(list.path()).or_default().rows.push(key);
            }
            // A flattened field has the path of its struct, so the entry may exist.
            let printed = self.printed.entry(at.path()).or_default();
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

    fn add_defaults(&mut self, at: &Cursor<'_>) {
        let innermost = at.shape.innermost();
        match innermost.as_record().filter(|_| !self.conversion.is_one_text(at)) {
            _ if at.shape.is_optional() => {}
            Some(record) => self.add_field_defaults(innermost, record, &at.opened()),
            None if let Some(shape) = at.shape.self_and_inner().find(|it| it.default.is_some()) => {
                with_default(shape, shape.default, |value| {
                    self.add(&Cursor { shape, ..*at }, value);
                });
            }
            None => {}
        }
    }

    /// A field's own default beats its struct's.
    fn add_field_defaults(&mut self, shape: &Shape, record: &Record, at: &Cursor<'_>) {
        let mut inherited: &[Field] = &[];
        with_default(shape, shape.default, |value| {
            let variant = record.variant_of(value);
            if let Some(tag) = shape.tag() {
                self.add(&at.tag(tag), &variant.name().to_owned());
            }
            inherited = variant.fields();
            for (index, field) in inherited.iter().enumerate() {
                if let (None, Some(part)) = (field.default, (record.field)(value, index)) {
                    self.add(&at.field(field), part);
                }
            }
        });
        for field in record.all_fields() {
            let at = at.field(field);
            with_default(at.shape, field.default, |value| self.add(&at, value));
            if field.is_flattened() && field.default.is_none() && inherited.is_empty() {
                self.add_defaults(&at);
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
