//! Where binding went wrong, so that no rule checks a value that the client did not mean.

use crate::apply::Faults;
use crate::error::{ErrorKind, FieldError};
use crate::model::Shape;
use crate::path::{Cursor, Label, PathId, PathIndex, Step};
use crate::result::BindingResult;

pub(super) struct Failures {
    paths: PathIndex<Faults>,
    /// Where the target holds a default or an old value, and what was sent is a partial value.
    /// It is sorted by path.
    not_stored: Vec<(PathId, &'static Shape)>,
}

impl Failures {
    /// Adds the errors of `result` to what binding noted of its partial values.
    #[cold]
    pub(super) fn new(
        result: &BindingResult,
        paths: PathIndex<Faults>,
        mut not_stored: Vec<(PathId, &'static Shape)>,
    ) -> Self {
        not_stored.sort_unstable_by_key(|(path, _)| *path);
        let mut failures = Self { paths, not_stored };
        for error in result.field_errors() {
            // A read-only field that was sent is reported as unknown, but its value is valid.
            if !matches!(error.kind(), ErrorKind::UnknownField { .. }) {
                failures.add(error, result.settings.limits.depth);
            }
        }
        failures
    }

    fn add(&mut self, error: &FieldError, max_depth: usize) {
        // A name that was not resolved may go on for hundreds of steps.
        let is_resolved = error.location.field.is_some() || error.location.type_name.is_some();
        let mut path = self.paths.add_root();
        self.paths[path].has_failure_at_or_below = true;
        for (depth, label) in Label::all_of(error.field()).enumerate() {
            let Some(label) = label.filter(|_| is_resolved || depth <= max_depth) else { return };
            path = self.paths.add_child(path, label);
            self.paths[path].has_failure_at_or_below = true;
        }
        self.paths[path].has_failed = true;
    }

    pub(super) fn has_failed(&self, path: &str) -> bool {
        self.paths.find_text(path).is_some_and(|path| self.paths[path].has_failed)
    }

    pub(super) fn any_at_or_above(&self, at: &Cursor<'_>) -> bool {
        let mut has_failed = false;
        self.paths.follow(at, &mut |faults| has_failed |= faults.has_failed);
        has_failed
    }

    pub(super) fn any_at_or_below(&self, at: &Cursor<'_>) -> bool {
        self.paths.get(at).is_some_and(|faults| faults.has_failure_at_or_below)
    }

    /// Whether the value at `at` has an error, or a collection that holds it in the same field has.
    pub(super) fn any_on_field_of(&self, at: &Cursor<'_>) -> bool {
        let at = at.secret_map().unwrap_or(at);
        let elements =
            at.upwards().take_while(|it| matches!(it.step, Step::Index(_) | Step::Key(_)));
        let mut collections = elements.filter_map(|element| element.parent);
        // The errors of the target itself are global, so any error may be its own.
        at.upwards().all(|it| it.component().is_none())
            || self.any_at_or_below(at)
            || collections.any(|it| self.paths.get(it).is_some_and(|faults| faults.has_failed))
    }

    /// Whether the value at `at` is a default or an old value in place of what was sent.
    pub(super) fn differs_from_input(&self, at: &Cursor<'_>) -> bool {
        let Some(path) = self.paths.find(at) else { return false };
        let has_partial_value = || {
            let first = self.not_stored.partition_point(|(known, _)| *known < path);
            let mut here = self.not_stored[first..].iter().take_while(|(known, _)| *known == path);
            here.any(|(_, shape)| shape.type_id() == at.shape.type_id())
        };
        self.paths[path].has_failed || (self.paths[path].is_not_stored && has_partial_value())
    }

    pub(super) fn is_incomplete(&self, at: &Cursor<'_>) -> bool {
        // A set's element and a map's key may share a collection's path.
        !at.shape.innermost().is_leaf()
            && self.paths.get(at).is_some_and(|faults| faults.is_incomplete)
    }
}
