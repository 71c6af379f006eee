//! Finding the index that was sent for each row of a set, which has an order of its own.

use std::any::Any;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem;

use crate::convert::{Conversion, Part, Walker};
use crate::model::{List, Slot};
use crate::path::{Cursor, Renumbering, Step};

/// How many levels of sets inside a row count towards its fingerprint. With no bound, a recursive
/// type would be read again for each of its levels.
const NESTED_SETS: usize = 2;

/// The fingerprint and index of each row that a set has taken.
#[derive(Default)]
pub(super) struct SetRows(Vec<(u64, u64)>);

impl SetRows {
    /// Adds the value in `slot` to `set`. `row` leads to any of its rows.
    #[inline(never)]
    pub(super) fn add(
        &mut self,
        conversion: Conversion<'_>,
        (row, index): (&Cursor<'_>, u64),
        slot: &mut dyn Slot,
        set: &mut dyn List,
    ) {
        let hash = slot.value().map(|value| fingerprint(conversion, row, value, NESTED_SETS));
        let count = set.count();
        set.add(slot);
        // Of rows that are equal, a set keeps the first.
        self.0.extend(hash.filter(|_| set.count() > count).map(|it| (it, index)));
    }

    /// The index for each position of `set`.
    pub(super) fn indexes(
        mut self,
        conversion: Conversion<'_>,
        row: &Cursor<'_>,
        set: &dyn List,
    ) -> Vec<u64> {
        let fingerprints =
            set.elements().map(|value| fingerprint(conversion, row, value, NESTED_SETS));
        let mut placed: Vec<_> = fingerprints.zip(0_usize..).collect();
        placed.sort_unstable();
        self.0.sort_unstable();
        let mut indexes = vec![0; placed.len()];
        for ((_, position), (_, index)) in placed.into_iter().zip(self.0) {
            indexes[position] = index;
        }
        indexes
    }
}

/// A hash of the parts of a value. It covers secrets, so it must never be shown.
fn fingerprint(conversion: Conversion<'_>, at: &Cursor<'_>, value: &dyn Any, sets: usize) -> u64 {
    let mut hasher = DefaultHasher::new();
    let mut visitor = |at: &Cursor<'_>, part: Part<'_>| {
        mem::discriminant(&part).hash(&mut hasher);
        if let Step::Key(key) = at.step {
            key.hash(&mut hasher);
        }
        match part {
            Part::Text(text) | Part::Json(text) => text.hash(&mut hasher),
            Part::Variant(number) => number.hash(&mut hasher),
            // A sum needs no order, which a `HashSet` would have to be sorted for.
            Part::List(shape, set) if shape.is_set() => {
                let (at, rows) = (at.opened(), set.elements().take_while(|_| sets > 0));
                let at = at.element(Step::Any, shape.element);
                let hashes = rows.map(|row| fingerprint(conversion, &at, row, sets - 1));
                (set.count(), hashes.fold(0, u64::wrapping_add)).hash(&mut hasher);
                return false;
            }
            Part::List(_, list) => list.count().hash(&mut hasher),
            Part::Map(_, map) => map.count().hash(&mut hasher),
            _ => {}
        }
        true
    };
    Walker { conversion, renumbering: &Renumbering::default(), visitor: &mut visitor }
        .walk(at, value);
    hasher.finish()
}
