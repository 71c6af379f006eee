//! A value as text, by path, so that a form borrows nothing.

use std::any::Any;
use std::collections::{HashMap, HashSet};

use crate::convert::{Conversion, Part, Walker};
use crate::model::{Field, Record, Serialized, Shape, Slot, Tagging};
use crate::path::{Cursor, PathId, PathIndex, Renumbering, Step, table_position};
use crate::result::{ChosenVariants, RowKey, RowKind, SubmittedByPath};

#[derive(Default)]
pub(super) struct Snapshot {
    pub(super) paths: PathIndex<PrintedPath>,
    /// The texts of all paths.
    text: String,
    /// For each map that has any, the keys of the entries that no input could name.
    unnameable_keys: HashMap<PathId, HashSet<String>>,
    variants: ChosenVariants,
    /// The labels of the values that are not among their choices.
    unlisted: HashMap<PathId, String>,
}

/// It is small, since there is one for each field of the value.
#[derive(Clone, Copy, Default)]
pub(super) struct PrintedPath {
    /// A range of the snapshot's text.
    text: (u32, u32),
    /// Otherwise the path only leads to others.
    has_value: bool,
    is_filled: bool,
    fidelity: Fidelity,
    row: Option<RowKind>,
}

/// How well an input can stand for a value.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Fidelity {
    #[default]
    Editable,
    /// It shows nothing of it, and a blank leaves it as it is.
    Unprintable,
    /// Any edit would make a string of it.
    Uneditable,
}

/// What a value has at one path.
#[derive(Clone, Copy)]
pub(super) struct Printed<'a> {
    /// A secret's is empty.
    pub(super) text: &'a str,
    /// Whether it is neither `None` nor blank. This much is known of a secret too.
    pub(super) is_filled: bool,
    pub(super) fidelity: Fidelity,
    paths: &'a PathIndex<PrintedPath>,
    variants: &'a ChosenVariants,
    path: PathId,
}

impl Printed<'_> {
    /// The variant of the enum `shape`, if that has no tag and is no secret.
    pub(super) fn variant(&self, shape: &Shape) -> Option<usize> {
        self.variants.get(&(self.path, shape.type_id())).copied()
    }

    pub(super) fn rows(&self) -> Vec<RowKey> {
        let row = |path| self.paths[path].row?.key(self.paths.label(path));
        self.paths.children_in_order(self.path).filter_map(row).collect()
    }
}

impl Snapshot {
    pub(super) fn get(&self, path: PathId) -> Option<Printed<'_>> {
        let PrintedPath { text: (start, end), has_value, is_filled, fidelity, .. } =
            self.paths[path];
        let text = &self.text[start as usize..end as usize];
        has_value.then_some(Printed {
            text,
            is_filled,
            fidelity,
            paths: &self.paths,
            variants: &self.variants,
            path,
        })
    }

    pub(super) fn find(&self, path: &str) -> Option<Printed<'_>> {
        self.get(self.paths.find_text(path)?)
    }

    /// The text and label of the value at `path`, if it is not among its choices.
    pub(super) fn unlisted(&self, path: PathId) -> Option<(&str, &str)> {
        let label = self.unlisted.get(&path)?;
        Some((self.get(path)?.text, label))
    }

    pub(super) fn is_unnameable(&self, map: PathId, key: &str) -> bool {
        self.unnameable_keys.get(&map).is_some_and(|keys| keys.contains(key))
    }

    /// `renumbering` gives rows the indexes that a client sent.
    pub(super) fn of(
        conversion: Conversion<'_>,
        renumbering: &Renumbering,
        submitted: &SubmittedByPath,
        at: &Cursor<'_>,
        value: &dyn Any,
    ) -> Self {
        let submitted = Some(submitted);
        let mut printer = Printer { conversion, renumbering, submitted, snapshot: Self::default() };
        printer.add(at, value);
        printer.snapshot
    }

    /// The defaults of a value that does not exist yet, as far as they are declared at this level.
    pub(super) fn of_defaults(conversion: Conversion<'_>, at: &Cursor<'_>) -> Self {
        let renumbering = &Renumbering::default();
        let mut printer =
            Printer { conversion, renumbering, submitted: None, snapshot: Self::default() };
        printer.add_defaults(at);
        printer.snapshot
    }

    fn add(&mut self, at: &Cursor<'_>, part: &Part<'_>) {
        let fidelity = match part {
            Part::Unlisted(label) => {
                let path = self.paths.find(at).filter(|_| !at.is_secret());
                return self.unlisted.extend(path.map(|path| (path, label.clone())));
            }
            Part::Unprintable => Fidelity::Unprintable,
            Part::Json(_) if at.shape.is_json_value() && !at.is_secret() => Fidelity::Uneditable,
            _ => Fidelity::Editable,
        };
        let part = match part {
            Part::Json(json) => &Part::Text(Serialized::Json(json.clone()).into_text()),
            _ => part,
        };
        let is_filled = match part {
            Part::Absent | Part::LeftOut | Part::TooDeep | Part::Unlisted(_) => false,
            Part::Text(text) => !text.trim().is_empty(),
            Part::List(_, list) => list.count() > 0,
            Part::Map(_, map) => map.count() > 0,
            Part::Record | Part::Variant(_) | Part::Json(_) | Part::Unprintable => true,
        };
        let text = match part {
            Part::Text(text) if !at.is_secret() && !at.shape.innermost().has_secret_part() => text,
            _ => "",
        };
        let row = RowKind::of(at);
        // Most fields of a large value are blank, and read the same with no entry.
        let is_blank = !is_filled && text.is_empty() && fidelity == Fidelity::Editable;
        if is_blank && row.is_none() && !may_have_defaults(at.shape) {
            return;
        }
        // A flattened field has the path of its struct, so the entry may exist.
        let path = self.paths.add(at);
        let printed = &mut self.paths[path];
        printed.has_value = true;
        if !at.has_bare_keys() {
            printed.fidelity = fidelity;
        }
        printed.is_filled |= is_filled;
        printed.row =
            printed.row.or(row.filter(|_| at.parent.is_some_and(|list| !list.is_secret())));
        if let Part::Text(_) = part {
            printed.text =
                (table_position(self.text.len()), table_position(self.text.len() + text.len()));
            self.text.push_str(text);
        }
        if let (Part::Variant(variant), false) = (part, at.is_secret()) {
            self.variants.insert((path, at.shape.innermost().type_id()), *variant);
        }
    }
}

/// Whether [`Snapshot::of_defaults`] could find any.
pub(super) fn may_have_defaults(shape: &'static Shape) -> bool {
    shape.innermost().as_record().is_some()
        || shape.self_and_inner().any(|inner| inner.default.is_some())
}

struct Printer<'a> {
    conversion: Conversion<'a>,
    renumbering: &'a Renumbering,
    submitted: Option<&'a SubmittedByPath>,
    snapshot: Snapshot,
}

impl Printer<'_> {
    fn add(&mut self, at: &Cursor<'_>, value: &dyn Any) {
        let Self { conversion, renumbering, submitted, .. } = *self;
        let mut visitor = |at: &Cursor<'_>, part: Part<'_>| {
            if is_shadowed(at, conversion.ignore_case) {
                return false;
            }
            self.snapshot.add(at, &part);
            if let Part::Map(shape, map) = part
                && !at.is_secret()
            {
                let keys = conversion.unnameable_keys(shape, map);
                if !keys.is_empty() {
                    let path = self.snapshot.paths.add(at);
                    self.snapshot.unnameable_keys.insert(path, keys);
                }
            }
            !(matches!(part, Part::List(..)) && submitted.is_some_and(|sent| sent.is_upload(at)))
        };
        Walker { conversion, renumbering, visitor: &mut visitor }.walk(at, value);
    }

    fn add_defaults(&mut self, at: &Cursor<'_>) {
        let innermost = at.shape.innermost();
        match innermost.as_record().filter(|_| !self.conversion.is_one_text(at)) {
            _ if at.shape.is_optional() => {}
            // Only the default variant has any, since those of the others would come back as input.
            Some(_)
                if innermost
                    .tagging()
                    .is_some_and(|it| !matches!(it, Tagging::Internal { .. })) =>
            {
                with_default(innermost, innermost.default, |value| {
                    self.add(&Cursor { shape: innermost, ..at.opened() }, value);
                });
            }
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

/// Whether it is an entry of a flattened map that has the name, and so the path, of a field.
fn is_shadowed(at: &Cursor<'_>, ignore_case: bool) -> bool {
    let Step::Key(key) = at.step else { return false };
    at.parent.is_some_and(|map| map.is_beside_field(key, ignore_case))
}

fn with_default(shape: &Shape, default: Option<fn(&mut dyn Slot)>, mut body: impl FnMut(&dyn Any)) {
    let Some(default) = default else { return };
    shape.with_slot(|slot| {
        default(slot);
        slot.value().map(&mut body)
    });
}
