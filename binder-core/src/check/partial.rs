//! Checking what did bind but could not be stored, so that one call reports every error.

use std::any::Any;

use super::Checker;
use super::context::{Item, Parent, ParentValue};
use crate::apply::PartialValue;
use crate::model::{Field, Rule, RuleBody};
use crate::path::{Cursor, CursorArena, SavedCursor, Step};

impl Checker<'_> {
    #[cold]
    pub(super) fn visit_partial_values(
        &mut self,
        values: &[(SavedCursor, PartialValue)],
        cursors: &CursorArena,
    ) {
        // Binding records the innermost first; a reader expects the outermost first.
        let mut order: Vec<(u32, u32)> = values.iter().map(|(at, _)| at.depth).zip(0..).collect();
        order.sort_unstable();
        for (_, position) in order {
            let (saved, partial) = &values[position as usize];
            cursors.with_cursor(self.result.settings.root, *saved, &mut |at| {
                if !self.failures.is_some_and(|failures| failures.any_at_or_above(at)) {
                    self.visit_partial_value(at, partial);
                }
            });
        }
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
            self.apply(rules, &Item { at, shape: at.shape, value: Some(value), parent: None });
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
        let item = Item { at, shape: at.shape, value: None, parent: None };
        let of_newtypes = at.shape.wrapped_fields().map(Field::rules);
        (self.field_rules(at).into_iter().chain(of_newtypes).flatten())
            .filter(|rule| self.is_enabled(rule, &item))
            .filter_map(|rule| pick(rule.body))
            .collect()
    }
}
