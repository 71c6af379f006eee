//! Updating structs, tuples, newtypes and enum variants, field by field.

use std::any::Any;

use super::{Applier, compare};
use crate::model::{Field, Flags, Record};
use crate::path::Cursor;
use crate::plan::{Key, Mode, Node, Write};

impl Applier<'_> {
    pub(super) fn update_record(
        &mut self,
        record: &Record,
        node: &Node,
        at: &Cursor<'_>,
        target: &mut dyn Any,
    ) {
        let current = (record.variant)(target);
        // Only a finished value with parts sent on top of it can be of another variant.
        if self.tree.variant(node).is_some_and(|planned| planned != current) {
            self.mismatch(node.shape, node, at, None, None);
            return;
        }
        let tree = self.tree;
        for child in tree.accepted_children(node) {
            if let Key::Field(index, field) = child.key {
                self.update_field(record, (index as usize, field), child, &at.field(field), target);
            }
        }

        if node.merges() && self.call.mode != Mode::Set {
            self.report_unsent(record, Some(node), at, target);
        }
    }

    /// Reports the `required` fields that nothing was sent for, those of flattened fields too.
    fn report_unsent(
        &mut self,
        record: &Record,
        node: Option<&Node>,
        at: &Cursor<'_>,
        value: &dyn Any,
    ) {
        let tree = self.tree;
        for (index, field) in record.fields((record.variant)(value)).iter().enumerate() {
            let is_this =
                |child: &Node| matches!(child.key, Key::Field(i, _) if i as usize == index);
            let is_required = field.flags.has(Flags::REQUIRED);
            if !(is_required || field.is_flattened())
                || node.is_some_and(|node| tree.accepted_children(node).any(is_this))
            {
                continue;
            }
            let at = at.field(field);
            if is_required {
                self.report_missing(&at);
            } else if let Some(inner) =
                at.shape.innermost().as_record().filter(|_| field.is_writable())
                && let Some(part) =
                    (record.field)(value, index).and_then(|part| at.shape.open(part))
            {
                self.report_unsent(inner, None, &at.opened(), part);
            }
        }
    }

    pub(super) fn update_wrapper(
        &mut self,
        record: &Record,
        node: &Node,
        at: &Cursor<'_>,
        target: &mut dyn Any,
    ) {
        let field = record.wrapped();
        let at = at.field(field);
        if field.setter.is_some() && node.merges() {
            self.update_field(record, (0, field), node, &at, target);
        } else if let Some(inner) = (record.field_mut)(target, 0) {
            self.update_parts(field.shape(), node, &at, inner);
        }
    }

    fn update_field(
        &mut self,
        record: &Record,
        (index, field): (usize, &'static Field),
        node: &Node,
        at: &Cursor<'_>,
        owner: &mut dyn Any,
    ) {
        let shape = field.shape();
        let Some(target) = (record.field_mut)(owner, index) else { return };
        if field.flags.has(Flags::REQUIRED) {
            let has_stored_secret =
                node.writes(Write::Keep) && self.call.conversion.is_filled(at, target);
            if has_stored_secret || self.lacks_required(field, node, at) {
                return;
            }
        }
        let Some(setter) = field.setter else { return self.update(shape, node, at, target) };
        if node.writes(Write::Keep) {
            return;
        }

        // The change is made on a copy, so that the setter sees all of it and may refuse.
        shape.with_slot(|before| {
            shape.with_slot(|new| {
                let current = (record.field)(owner, index)?;
                (setter.copy)(current, before);
                let changes = self.report.changed.len();
                if node.merges() {
                    (setter.copy)(current, new);
                    self.update_parts(shape, node, at, new.value_mut()?);
                } else if !self.make_replacement(shape, node, at, new) {
                    return None;
                }
                self.report.changed.truncate(changes);
                self.call_setter(setter, owner, new, node, at);
                if !compare::same(shape, at, before.value()?, (record.field)(owner, index)?) {
                    self.note_change(at);
                }
                Some(())
            })
        });
    }
}
