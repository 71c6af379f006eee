//! Making and updating structs, tuples, newtypes and enum variants, field by field.

use std::any::Any;

use super::{Leftover, Walk, compare};
use crate::error::Rejection;
use crate::input::Form;
use crate::lookup::Trail;
use crate::path::{Place, Step};
use crate::plan::{Intake, Key, Node, Purpose};
use crate::shape::{Field, Habits, Layout, Record, Setter, Shape, Slot};

/// A value that waits for its struct to exist, so that the setter can be called.
struct Pending<'n> {
    field: &'static Field,
    node: &'n Node,
    value: Box<dyn Any>,
}

/// The progress of making one record.
#[derive(Default)]
struct Draft<'n> {
    pending: Vec<Pending<'n>>,
    /// Whether a field has no value and no default to fall back on.
    has_hole: bool,
}

impl<'a> Walk<'a> {
    pub(super) fn make_record(
        &mut self,
        shape: &'static Shape,
        record: &Record,
        node: Option<&Node>,
        at: &Place<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        let variant = node.and_then(|node| node.variant).map_or(0, usize::from);
        let tree = self.tree;
        let sent = node.into_iter().flat_map(|node| tree.live_children(node));
        let sent = sent.filter_map(|child| match child.key {
            Key::Field(index, _) => Some((index as usize, child)),
            _ => None,
        });
        self.assemble(shape, (record, variant), sent, at, out)
    }

    /// A wrapper's field has the wrapper's own node.
    pub(super) fn make_wrapper(
        &mut self,
        shape: &'static Shape,
        record: &Record,
        node: Option<&Node>,
        at: &Place<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        self.assemble(shape, (record, 0), node.map(|node| (0, node)).into_iter(), at, out)
    }

    #[inline]
    fn assemble<'n>(
        &mut self,
        shape: &'static Shape,
        (record, variant): (&Record, usize),
        mut sent: impl Iterator<Item = (usize, &'n Node)>,
        at: &Place<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        let fields = record.fields(variant);
        let errors = self.report.field_errors.len();
        // Only a struct with a default of its own can stand with a fault inside.
        let tolerates_faults =
            shape.default.is_some() && matches!(shape.layout, Layout::Struct(_) | Layout::Tuple(_));
        let mut draft = Draft::default();

        let mut fill = |parts: &mut [&mut dyn Slot]| {
            let (mut seen, mut failed) = (0, Vec::new());
            for (index, node) in &mut sent {
                let field = &fields[index];
                seen += 1;
                if !self.make_part(field, node, at, parts[index], &mut draft) {
                    failed.push(index);
                }
            }
            if seen < fields.len() || !failed.is_empty() {
                self.fill_the_rest(fields, parts, &failed, at, &mut draft);
            }
            let is_sound = match shape.layout {
                // A wrapper is as good as its content, which has judged its own faults.
                Layout::Wrapper(_) => failed.is_empty(),
                _ => tolerates_faults || self.report.field_errors.len() == errors,
            };
            if is_sound && !draft.has_hole {
                return true;
            }
            self.leave_parts_over((shape, variant), parts, at, &mut draft);
            false
        };
        if !(record.assemble)(variant, &mut fill, out) {
            return false;
        }
        draft.pending.is_empty() || self.call_setters(shape, draft, tolerates_faults, at, out)
    }

    #[inline]
    fn make_part<'n>(
        &mut self,
        field: &'static Field,
        node: &'n Node,
        above: &Place<'_>,
        out: &mut dyn Slot,
        draft: &mut Draft<'n>,
    ) -> bool {
        let at = above.field(field);
        let shape = if field.is_inline() { field.shape() } else { at.shape };
        if !field.habits.has(Habits::REQUIRED.with(Habits::OWN_DEFAULT).with(Habits::SETTER)) {
            return self.make(shape, node, &at, out);
        }
        if self.lacks_required(field, node, &at) {
            return false;
        }
        if self.takes_default(field, node, out) {
            return true;
        }
        if !self.make(shape, node, &at, out) {
            return false;
        }
        if let Some(setter) = field.setter
            && let Some(value) = out.take_boxed()
        {
            // The setter finds the default in place, or else a copy of what it is given.
            match field.default {
                Some(default) => default(out),
                None if field.has_default() => {}
                None => (setter.copy)(&*value, out),
            }
            draft.pending.push(Pending { field, node, value });
        }
        true
    }

    /// Gives defaults to the fields that were not sent, or that failed.
    fn fill_the_rest(
        &mut self,
        fields: &'static [Field],
        parts: &mut [&mut dyn Slot],
        failed: &[usize],
        above: &Place<'_>,
        draft: &mut Draft<'_>,
    ) {
        for (index, (field, out)) in fields.iter().zip(parts).enumerate() {
            let is_pending = draft.pending.iter().any(|pending| std::ptr::eq(pending.field, field));
            if out.value().is_some() || is_pending {
                continue;
            }
            let at = above.field(field);
            let has_failed = failed.contains(&index)
                || (field.habits.has(Habits::REQUIRED) && !self.report_missing(&at));
            match field.default {
                Some(default) => default(*out),
                None if field.has_default() => {}
                None => {
                    draft.has_hole |= has_failed || !self.make_missing(field.shape(), &at, *out);
                }
            }
        }
    }

    #[cold]
    fn leave_parts_over(
        &mut self,
        (shape, variant): (&'static Shape, usize),
        parts: &mut [&mut dyn Slot],
        at: &Place<'_>,
        draft: &mut Draft<'_>,
    ) {
        let (Some(salvage), Some(record)) = (&mut self.salvage, shape.as_record()) else { return };
        let values = record.fields(variant).iter().zip(parts).map(|(field, part)| {
            match draft.pending.iter().position(|pending| std::ptr::eq(pending.field, field)) {
                Some(index) => Some(draft.pending.swap_remove(index).value),
                None => part.take_boxed(),
            }
        });
        salvage.leftovers.push((Trail::to(at), Leftover::Parts(shape, variant, values.collect())));
    }

    fn call_setters(
        &mut self,
        shape: &'static Shape,
        draft: Draft<'_>,
        tolerates_faults: bool,
        above: &Place<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        let mut all_accepted = true;
        for Pending { field, node, value } in draft.pending {
            let (Some(owner), Some(setter)) = (out.value_mut(), field.setter) else { continue };
            let mut value = Some(value);
            all_accepted &= field.shape().with_slot(|slot| {
                value.take().into_iter().for_each(|value| slot.put_boxed(value));
                self.call_setter(setter, owner, slot, node, &above.field(field))
            });
        }
        if !all_accepted && !tolerates_faults {
            self.leave_over(shape, above, out);
        }
        all_accepted || tolerates_faults
    }

    fn call_setter(
        &mut self,
        setter: Setter,
        owner: &mut dyn Any,
        value: &mut dyn Slot,
        node: &Node,
        at: &Place<'_>,
    ) -> bool {
        match (setter.call)(owner, value) {
            Ok(()) => true,
            Err(reason) => self.fail(at, Rejection::refused_by_setter(reason), Some(node)),
        }
    }

    /// Reports a `required` field that was sent with nothing but blanks.
    fn lacks_required(&mut self, field: &Field, node: &Node, at: &Place<'_>) -> bool {
        field.habits.has(Habits::REQUIRED)
            && !self.tree.has_content(node, self.call.values)
            && !self.fail(at, Rejection::required(), Some(node))
    }

    fn report_missing(&mut self, at: &Place<'_>) -> bool {
        self.fail(at, Rejection::required(), None)
    }

    /// A blank stands for the field's own default, unless the type has an empty value.
    fn takes_default(&self, field: &Field, node: &Node, out: &mut dyn Slot) -> bool {
        let is_blank = node.intake == Intake::Whole
            && node.sent.is_some_and(|sent| {
                sent.form == Form::Text && node.is_blank(&sent, self.call.values)
            });
        let default = field.default.filter(|_| is_blank && !field.shape().takes_blank());
        default.map(|default| default(out)).is_some()
    }

    pub(super) fn make_or_default(
        &mut self,
        shape: &'static Shape,
        node: &Node,
        at: &Place<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        let is_declared = |field: &Field| field.shape().type_id() == shape.type_id();
        matches!(at.step, Step::Field(field) if is_declared(field) && self.takes_default(field, node, out))
            || self.make(shape, node, at, out)
    }

    pub(super) fn update_record(
        &mut self,
        record: &Record,
        node: &Node,
        at: &Place<'_>,
        target: &mut dyn Any,
    ) {
        let current = (record.variant)(target);
        // Only a finished value with parts sent on top of it can be of another variant.
        if node.variant.is_some_and(|planned| usize::from(planned) != current) {
            self.mismatch(node.shape, node, at, None, None);
            return;
        }
        let tree = self.tree;
        for child in tree.live_children(node) {
            if let Key::Field(index, field) = child.key {
                self.update_field(record, (index as usize, field), child, &at.field(field), target);
            }
        }

        let variant = &record.variants[current];
        let is_complete = node.intake == Intake::Merge && self.call.purpose == Purpose::Bind;
        if variant.habits.has(Habits::REQUIRED) && is_complete {
            for (index, field) in (0..).zip(variant.fields()) {
                let is_this = |child: &Node| matches!(child.key, Key::Field(i, _) if i == index);
                if field.habits.has(Habits::REQUIRED) && !tree.live_children(node).any(is_this) {
                    self.report_missing(&at.field(field));
                }
            }
        }
    }

    pub(super) fn update_wrapper(
        &mut self,
        record: &Record,
        node: &Node,
        at: &Place<'_>,
        target: &mut dyn Any,
    ) {
        let field = record.wrapped();
        let at = at.field(field);
        if field.setter.is_some() && node.intake == Intake::Merge {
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
        at: &Place<'_>,
        owner: &mut dyn Any,
    ) {
        let shape = field.shape();
        let Some(target) = (record.field_mut)(owner, index) else { return };
        if field.habits.has(Habits::REQUIRED) {
            let has_stored_secret =
                self.keeps_secret(node, at) && self.call.conversion.is_filled(at, target);
            if has_stored_secret || self.lacks_required(field, node, at) {
                return;
            }
        }
        let Some(setter) = field.setter else { return self.update(shape, node, at, target) };
        if self.keeps_secret(node, at) {
            return;
        }

        // The change is made on a copy, so that the setter sees all of it and may refuse.
        shape.with_slot(|before| {
            shape.with_slot(|new| {
                let current = (record.field)(owner, index)?;
                (setter.copy)(current, before);
                let changes = self.report.changed.len();
                if node.intake == Intake::Merge {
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

    /// Reports why no variant could be chosen.
    pub(super) fn reject_tag(
        &mut self,
        shape: &Shape,
        tag: &'static str,
        node: &Node,
        at: &Place<'_>,
    ) -> bool {
        let tag_node = self.tree.live_children(node).find(|child| matches!(child.key, Key::Tag));
        let why = match tag_node {
            Some(tag) if self.tree.has_content(tag, self.call.values) => {
                Rejection::mismatch(shape, None)
            }
            Some(tag)
                if tag.sent.is_some_and(|sent| !sent.has_text() && sent.form != Form::Null) =>
            {
                Rejection::mismatch(shape, None)
            }
            _ => Rejection::required(),
        };
        self.fail(&Place { shape: at.shape, ..at.tag(tag) }, why, tag_node)
    }
}
