//! Updating structs, tuples, newtypes and enum variants, field by field.

use std::any::Any;

use super::{Applier, NodeAt, compare};

use crate::model::{Flags, Record};
use crate::path::Cursor;
use crate::plan::{Key, Mode, Node};

impl Applier<'_> {
    pub(super) fn update_record(
        &mut self,
        record: &Record,
        node: NodeAt<'_>,
        target: &mut dyn Any,
    ) {
        // Only a Rust value from the input, with parts sent on top, can be of another variant.
        if node.variant().is_some_and(|planned| planned != (record.variant)(target)) {
            self.mismatch(node.shape, node, None, None);
            return;
        }
        for child in self.tree.accepted_children(&node) {
            if let Key::Field(index, field) = child.key {
                let child = NodeAt { node: child, at: &node.at.field(field) };
                self.update_field(record, index as usize, child, target);
            }
        }
        if node.merges() && self.call.mode != Mode::Set {
            self.report_unsent(record, Some(&node), node.at, target);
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
        for (index, field) in record.variant_of(value).fields().iter().enumerate() {
            let is_this =
                |child: &Node| matches!(child.key, Key::Field(i, _) if i as usize == index);
            let is_required = field.flags.has(Flags::REQUIRED);
            if !(is_required || field.is_flattened())
                || node.is_some_and(|node| self.tree.accepted_children(node).any(is_this))
            {
                continue;
            }
            let at = at.field(field);
            if is_required {
                // An empty file input sends nothing, so the stored file will do.
                let conversion = self.call.conversion;
                let has_file = conversion.is_file_input(&at)
                    && (record.field)(value, index).is_some_and(|it| conversion.is_filled(&at, it));
                // Nor does a disabled input.
                let is_disabled = || {
                    self.call.values.is_form()
                        && (record.field)(value, index)
                            .is_some_and(|it| conversion.has_disabled_input(&at, it))
                };
                if !has_file && !is_disabled() {
                    self.report_missing(&at);
                }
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
        node: NodeAt<'_>,
        target: &mut dyn Any,
    ) {
        let field = record.wrapped();
        let node = NodeAt { at: &node.at.field(field), ..node };
        if field.setter.is_some() && node.merges() {
            self.update_field(record, 0, node, target);
        } else if let Some(inner) = (record.field_mut)(target, 0) {
            self.update_parts(field.shape(), node, inner);
        }
    }

    fn update_field(
        &mut self,
        record: &Record,
        index: usize,
        node: NodeAt<'_>,
        owner: &mut dyn Any,
    ) {
        let Some(field) = record.variant_of(owner).fields().get(index) else { return };
        let Some(target) = (record.field_mut)(owner, index) else { return };
        let shape = field.shape();
        // A form cannot show a secret, a file or a value with no text, so the stored one satisfies `required`.
        let conversion = self.call.conversion;
        let is_hidden = || {
            ((node.at.is_secret() || conversion.is_file_input(node.at))
                && conversion.is_filled(node.at, target))
                || conversion.has_unsendable_part(node.at, target)
        };
        if field.flags.has(Flags::REQUIRED)
            && !self.tree.is_filled(&node, self.call.values)
            && !(self.tree.is_untouched(&node) && is_hidden())
            && self.lacks_required(field, node)
        {
            return;
        }
        let Some(setter) = field.setter.filter(|_| !self.tree.is_untouched(&node)) else {
            return self.update(shape, node, target);
        };

        self.sharing.note_write();
        // The change is made on a copy, so that the setter sees all of it and may refuse.
        shape.with_slot(|before| {
            shape.with_slot(|new| {
                let current = (record.field)(owner, index)?;
                let (changes, renumbered) =
                    (self.report.changed.len(), self.report.renumbering.count());
                if node.merges() {
                    (setter.copy)(current, new);
                    self.update_parts(shape, node, new.value_mut()?);
                } else if !self.make_replacement(shape, node, new) {
                    return None;
                }
                self.report.changed.truncate(changes);
                // Only now, or setters inside each other would each hold a second copy.
                (setter.copy)(current, before);
                if !self.call_setter(setter, owner, new, node) {
                    self.report.renumbering.discard_since(renumbered);
                }
                let after = (record.field)(owner, index)?;
                (!compare::same(self.call.hints, shape, node.at, before.value()?, after))
                    .then(|| self.note_change(node.at))
            })
        });
    }
}
