//! Where binding went wrong, so that no rule checks a value that the client did not mean.

use std::any::TypeId;
use std::collections::{BTreeSet, HashSet};
use std::ops::Bound;

use crate::apply::PartialValues;
use crate::error::ErrorKind;
use crate::path::Cursor;
use crate::result::BindingResult;

pub(super) struct Failures {
    /// The paths that failed to bind.
    failed: BTreeSet<String>,
    /// The paths of collections that do not hold what was sent for them.
    incomplete: HashSet<String>,
    /// The paths where the target holds a default or an old value, and what was sent is a partial
    /// value. A flattened field shares its parent's path, so the type tells them apart.
    not_stored: HashSet<(String, TypeId)>,
}

impl Failures {
    #[cold]
    pub(super) fn new(result: &BindingResult, partial: &PartialValues) -> Self {
        // A read-only field that was sent is reported as unknown, but its value is valid.
        let failed = (result.field_errors())
            .filter(|error| !matches!(error.kind(), ErrorKind::UnknownField { .. }));
        let values = partial.values.iter();
        Self {
            failed: failed.map(|error| error.field().to_owned()).collect(),
            incomplete: partial.incomplete.iter().cloned().collect(),
            not_stored: values.map(|(at, _)| (at.path(), at.shape().type_id())).collect(),
        }
    }

    pub(super) fn has_failed(&self, path: &str) -> bool {
        self.failed.contains(path)
    }

    /// Whether the value at `at` is a default or an old value in place of what was sent.
    pub(super) fn differs_from_input(&self, at: &Cursor<'_>) -> bool {
        let path = at.path();
        self.has_failed(&path) || self.not_stored.contains(&(path, at.shape.type_id()))
    }

    pub(super) fn is_incomplete(&self, at: &Cursor<'_>) -> bool {
        // A set's element and a map's key may share a collection's path.
        !at.shape.innermost().is_leaf() && self.incomplete.contains(&at.path())
    }

    /// Whether anything failed at `at` or below it.
    pub(super) fn any_at_or_below(&self, at: &Cursor<'_>) -> bool {
        let path = at.path();
        let any_starts_with = |prefix: String| {
            let mut later =
                self.failed.range::<str, _>((Bound::Included(&*prefix), Bound::Unbounded));
            later.next().is_some_and(|failed| failed.starts_with(&prefix))
        };
        match path.is_empty() {
            true => !self.failed.is_empty(),
            false => {
                self.has_failed(&path)
                    || any_starts_with(format!("{path}."))
                    || any_starts_with(format!("{path}["))
            }
        }
    }
}
