//! Checking what did bind but could not be stored, so that one call reports every error.

use std::any::Any;

use super::Checker;
use super::context::{Parent, ParentValue, Subject};
use crate::apply::PartialValue;
use crate::model::{Field, Rule, RuleBody};
use crate::path::{Cursor, CursorArena, SavedCursor, Step};

impl Checker<'_> {
    #[cold]
    pub(super) fn visit_partial_values(
        &mut self,
        mut values: Vec<(SavedCursor, PartialValue)>,
        cursors: &CursorArena,
    ) {
        values.sort_by_key(|(saved, _)| *saved);
        let mut values = values.into_iter().peekable();
        let (mut on_fields, mut on_object) = (Vec::new(), Vec::new());
        let report = &self.result.report;
        let (first, first_global) = (report.field_errors.len(), report.global_errors.len());
        cursors.for_each(self.result.settings.root, &mut |here, at| {
            while let Some((_, partial)) = values.next_if(|(saved, _)| *saved == here) {
                if !self.failures.is_some_and(|failures| failures.any_at_or_above(at)) {
                    self.visit_partial_value(at, &partial);
                }
                let (report, depth) = (&self.result.report, || at.upwards().count());
                on_fields.resize_with(report.field_errors.len() - first, depth);
                on_object.resize_with(report.global_errors.len() - first_global, depth);
            }
        });
        let report = &mut self.result.report;
        let errors = report.take_since(first);
        outermost_first(on_fields, errors).for_each(|error| report.add(error));
        let errors = report.global_errors.split_off(first_global);
        report.global_errors.extend(outermost_first(on_object, errors));
    }

    fn visit_partial_value(&mut self, at: &Cursor<'_>, partial: &PartialValue) {
        match *partial {
            PartialValue::Parts(shape, variant, ref parts) => {
                self.visit_key_of(at);
                let Some(record) = shape.as_record() else { return };
                let (at, value) = (&at.opened(), ParentValue::Partial(parts));
                self.visit_fields(&Parent { at, fields: record.fields(variant as usize), value });
            }
            PartialValue::Value(shape, ref value) => {
                self.visit_key_of(at);
                if shape.type_id() == at.shape.type_id() {
                    self.apply_all(&self.field_rules(at), at, &**value);
                    self.visit(shape, at, &**value);
                } else {
                    self.visit(shape, &at.opened(), &**value);
                }
            }
        }
    }

    /// Checks the key of an entry that is not in its map.
    fn visit_key_of(&mut self, entry: &Cursor<'_>) {
        let (Step::Key(text), Some(map)) = (entry.step, entry.parent) else { return };
        let Some(shape) = map.shape.innermost().key() else { return };
        let rules = self.nested_rules(map, |body| match body {
            RuleBody::Keys(rules) => Some(rules),
            _ => None,
        });
        shape.with_slot(|slot| {
            let conversion = self.result.settings.conversion(self.result.hints());
            conversion.parse_key(shape, text, slot).ok()?;
            let key = slot.value()?;
            self.with_key(shape, entry, |checker, at| {
                checker.apply_all(&rules, at, key);
                checker.visit(shape, at, key);
            });
            Some(())
        });
    }

    fn apply_all(&mut self, rules: &[&'static [Rule]], at: &Cursor<'_>, value: &dyn Any) {
        for rules in rules {
            self.apply(rules, &Subject { at, shape: at.shape, value: Some(value), parent: None });
        }
    }

    /// The rules for the value at `at` that its field declares, directly or through `each`.
    fn field_rules(&self, at: &Cursor<'_>) -> Vec<&'static [Rule]> {
        match (at.step, at.parent) {
            (Step::Field(field), _) => vec![field.rules],
            (Step::Index(_) | Step::Key(_), Some(collection)) => {
                self.nested_rules(collection, |body| match body {
                    RuleBody::Each(rules) => Some(rules),
                    _ => None,
                })
            }
            _ => Vec::new(),
        }
    }

    /// What `pick` finds among the rules on the collection at `at`, its newtypes' included.
    fn nested_rules(
        &self,
        at: &Cursor<'_>,
        pick: fn(RuleBody) -> Option<&'static [Rule]>,
    ) -> Vec<&'static [Rule]> {
        let subject = Subject { at, shape: at.shape, value: None, parent: None };
        let of_newtypes = at.shape.wrapped_fields().map(Field::rules);
        (self.field_rules(at).into_iter().chain(of_newtypes).flatten())
            .filter(|rule| self.is_enabled(rule, &subject))
            .filter_map(|rule| pick(rule.body))
            .collect()
    }
}

/// Puts errors in the order that a reader expects, given the depth of the value that each is from.
fn outermost_first<E>(depths: Vec<usize>, errors: Vec<E>) -> impl Iterator<Item = E> {
    let mut errors: Vec<_> = depths.into_iter().zip(errors).collect();
    errors.sort_by_key(|(depth, _)| *depth);
    errors.into_iter().map(|(_, error)| error)
}
