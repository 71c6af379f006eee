//! Checking what did bind but has no place in the target, so that one call reports everything.

use std::any::Any;

use super::context::{Owner, OwnerValue, Subject};
use super::rule::Action;
use super::{Checker, Rule};
use crate::apply::PartialValue;
use crate::model::{Layout, Shape};
use crate::path::{Cursor, ResolvedPath, Step};

impl Checker<'_> {
    #[cold]
    pub(super) fn visit_partial_values(&mut self, leftovers: &[(ResolvedPath, PartialValue)]) {
        // Binding sets the innermost aside first; a reader expects the outermost first.
        let mut leftovers: Vec<_> = leftovers.iter().collect();
        leftovers.sort_by_key(|(resolved, _)| resolved.steps().count());
        for (resolved, leftover) in leftovers {
            resolved.with_cursor(|at| {
                let has_failed = |at: &Cursor<'_>| {
                    self.failures.is_some_and(|failures| failures.has_failed(&at.path()))
                };
                if !at.upwards().any(has_failed) {
                    self.visit_partial_value(at, leftover);
                }
            });
        }
    }

    fn visit_partial_value(&mut self, at: &Cursor<'_>, leftover: &PartialValue) {
        match *leftover {
            // A newtype whose content failed holds at most a default.
            PartialValue::Parts(shape, ..) if matches!(shape.layout, Layout::Wrapper(_)) => {}
            PartialValue::Parts(shape, variant, ref parts) => {
                self.visit_key_of(at);
                let Some(record) = shape.as_record() else { return };
                let (at, content) = (&at.opened(), OwnerValue::Parts(parts));
                self.visit_fields(&Owner { at, fields: record.fields(variant), content });
            }
            PartialValue::Value(shape, ref value) => {
                self.visit_key_of(at);
                if shape.type_id() == at.shape.type_id() {
                    self.apply_all(&self.rules_from_above(at), at, &**value);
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
        let rules = self.rules_inside(map, |action| match action {
            Action::Keys(_, rules) => Some(rules),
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
            self.apply(rules, &Subject { at, shape: at.shape, value: Some(value), owner: None });
        }
    }

    /// The rules for the value at `at` that its field declares, directly or through `each`.
    fn rules_from_above(&self, at: &Cursor<'_>) -> Vec<&'static [Rule]> {
        match (at.step, at.parent) {
            (Step::Field(field), _) => vec![field.rules],
            (Step::Index(_) | Step::Key(_), Some(collection)) => {
                self.rules_inside(collection, |action| match action {
                    Action::Each(_, rules) => Some(rules),
                    _ => None,
                })
            }
            _ => Vec::new(),
        }
    }

    /// What `pick` finds among the rules on the collection at `at`, its newtypes' included.
    fn rules_inside(
        &self,
        at: &Cursor<'_>,
        pick: fn(Action) -> Option<&'static [Rule]>,
    ) -> Vec<&'static [Rule]> {
        let subject = Subject { at, shape: at.shape, value: None, owner: None };
        (self.rules_from_above(at).into_iter().chain(at.shape.newtype_rules()).flatten())
            .filter(|rule| self.admits(rule.options, &subject))
            .filter_map(|rule| pick(rule.action))
            .collect()
    }
}

impl Shape {
    /// The rules of each newtype that this type is wrapped in.
    pub(super) fn newtype_rules(&self) -> impl Iterator<Item = &'static [Rule]> {
        self.wrapped_fields().map(|field| field.rules)
    }
}
