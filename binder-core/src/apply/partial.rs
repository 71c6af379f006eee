//! What a failed call could not keep, set aside so that rules can still check it.

use std::any::Any;
use std::rc::Rc;

use crate::model::{Field, Layout, Shape};
use crate::path::{Cursor, CursorArena, PathId, PathIndex, SavedCursor, push_entry};
use crate::plan::Call;

/// What the rules need to know about the parts of a call that failed.
#[derive(Debug, Default)]
pub(crate) struct PartialValues {
    /// Boxed, so that a clean call pays nothing for it.
    pub(crate) kept: Option<Box<KeptValues>>,
    /// Set once there was too much to keep. All is then dropped, and no rule may run.
    pub(crate) has_overflowed: bool,
}

#[derive(Debug, Default)]
pub(crate) struct KeptValues {
    /// Values that were made but could not be put into the target, innermost first.
    pub(crate) values: Vec<(SavedCursor, PartialValue)>,
    pub(crate) cursors: CursorArena,
    pub(crate) paths: PathIndex<Faults>,
    /// The path and declared type of each of `values`. A flattened field shares its parent's
    /// path, so the type tells them apart.
    pub(crate) not_stored: Vec<(PathId, &'static Shape)>,
    /// The parts of records for which nothing that was sent did bind.
    defaults: Vec<(&'static [Field], Parts)>,
    /// Roughly what all this holds.
    bytes: usize,
}

#[derive(Debug)]
pub(crate) enum PartialValue {
    /// A whole value of this shape.
    Value(&'static Shape, Box<dyn Any>),
    /// The fields that did bind, of a variant of this shape.
    Parts(&'static Shape, u32, Parts),
}

/// One for each field, unless it failed.
type Parts = Rc<[Option<Box<dyn Any>>]>;

/// What went wrong at one path.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Faults {
    /// It is a collection that lacks an element that was sent.
    pub(crate) is_incomplete: bool,
    /// It has a partial value.
    pub(crate) is_not_stored: bool,
    /// It has an error. This and the next are filled in once binding is over.
    pub(crate) has_failed: bool,
    pub(crate) has_failure_at_or_below: bool,
}

/// One faulty value leaves every struct above it unmade, so errors alone do not bound these.
const BYTES_PER_ERROR: usize = 3_800;

/// A partial value's entries in the tables of [`KeptValues`].
const BYTES_PER_ENTRY: usize = 108;

/// How many sets of defaults are looked through for one to share.
const RECENT_DEFAULTS: usize = 16;

impl PartialValues {
    pub(super) fn keep(&mut self, at: &Cursor<'_>, value: PartialValue, call: &Call<'_>) {
        let Some(kept) = self.kept_mut() else { return };
        let path = kept.paths.add(at);
        // A box or newtype has the path and declared type of its content, which came just before.
        if kept
            .not_stored
            .last()
            .is_none_or(|&(last, shape)| last != path || !std::ptr::eq(shape, at.shape))
        {
            kept.paths[path].is_not_stored = true;
            push_entry(&mut kept.not_stored, (path, at.shape));
        }
        // One whose content failed holds at most a default.
        if matches!(value, PartialValue::Parts(shape, ..) if matches!(shape.layout, Layout::Wrapper(_)))
        {
            return;
        }
        kept.bytes += BYTES_PER_ENTRY + value.own_bytes();
        if kept.bytes > most_bytes(call) {
            *self = Self { kept: None, has_overflowed: true };
            return;
        }
        push_entry(&mut kept.values, (kept.cursors.save(at), value));
    }

    /// One copy of `defaults` for all records that have the same, as those above an error do.
    pub(super) fn share(&mut self, fields: &'static [Field], defaults: Parts) -> Parts {
        let Some(kept) = self.kept_mut() else { return defaults };
        let is_same = |(known_fields, known): &&(&[Field], Parts)| {
            std::ptr::eq(*known_fields, fields)
                && known.iter().map(Option::is_some).eq(defaults.iter().map(Option::is_some))
        };
        if let Some((_, known)) = kept.defaults.iter().rev().take(RECENT_DEFAULTS).find(is_same) {
            return Rc::clone(known);
        }
        kept.bytes += boxed_bytes(&defaults);
        kept.defaults.push((fields, Rc::clone(&defaults)));
        defaults
    }

    pub(super) fn note_incomplete(&mut self, at: &Cursor<'_>) {
        if let Some(kept) = self.kept_mut() {
            let path = kept.paths.add(at);
            kept.paths[path].is_incomplete = true;
        }
    }

    fn kept_mut(&mut self) -> Option<&mut KeptValues> {
        (!self.has_overflowed).then(|| &mut **self.kept.get_or_insert_default())
    }
}

impl PartialValue {
    /// What its boxes take. What they point to would have been part of the finished value.
    fn own_bytes(&self) -> usize {
        match self {
            Self::Value(_, value) => size_of_val(&**value),
            Self::Parts(.., parts) if Rc::strong_count(parts) > 1 => 0,
            Self::Parts(.., parts) => boxed_bytes(parts),
        }
    }
}

/// Input with more entries than the deepest form has taken half of the room already.
fn most_bytes(call: &Call<'_>) -> usize {
    const ENTRIES_PER_VALUE: usize = 36;
    let errors = call.settings.limits.errors();
    let is_dense = call.values.entries().len() > errors.saturating_mul(ENTRIES_PER_VALUE);
    errors.saturating_mul(if is_dense { BYTES_PER_ERROR / 2 } else { BYTES_PER_ERROR })
}

fn boxed_bytes(parts: &Parts) -> usize {
    let boxes = parts.iter().flatten().map(|part| size_of_val(&**part));
    size_of_val(&**parts) + boxes.sum::<usize>()
}
