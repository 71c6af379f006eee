//! Making structs, tuples, newtypes and enum variants, field by field.

use std::any::Any;

use super::{Applier, NodeAt, PartialValue};
use crate::error::Rejection;
use crate::input::{Cleaned, Sent, ValueKind};
use crate::model::{Field, Flags, Layout, Record, Setter, Shape, Slot, Tagging};
use crate::path::Cursor;
use crate::plan::{Content, Key, Node, Repeats};

/// A value that waits for its struct to exist, so that the setter can be called.
struct Pending<'n> {
    field: &'static Field,
    node: &'n Node,
    value: Box<dyn Any>,
}

/// The progress of making one record.
pub(super) struct RecordBuilder<'n> {
    shape: &'static Shape,
    variant: usize,
    pub(super) fields: &'static [Field],
    node: Option<&'n Node>,

    at: &'n Cursor<'n>,
    pub(super) failed: Vec<usize>,
    pending: Vec<Pending<'n>>,
}

/// One slot for each field.
pub(super) type Slots<'s> = [&'s mut dyn Slot];

impl<'n> RecordBuilder<'n> {
    #[inline(always)]
    pub(super) fn new(
        shape: &'static Shape,
        record: &Record,
        variant: usize,
        node: Option<&'n Node>,
        at: &'n Cursor<'n>,
    ) -> Self {
        Self {
            shape,
            variant,
            fields: record.fields(variant),
            node,
            at,
            failed: Vec::new(),
            pending: Vec::new(),
        }
    }

    /// Only a struct with a default of its own is made though one of its fields failed.
    fn tolerates_errors(&self) -> bool {
        self.shape.default.is_some()
            && matches!(self.shape.layout, Layout::Struct(_) | Layout::Tuple(_))
    }

    fn pending_for(&self, field: &Field) -> Option<usize> {
        self.pending.iter().position(|pending| std::ptr::eq(pending.field, field))
    }
}

impl<'a> Applier<'a> {
    pub(super) fn make_record(
        &mut self,
        shape: &'static Shape,
        record: &Record,
        node: Option<&Node>,
        at: &Cursor<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        if let (Some(node @ Node { content: Content::Object(..), .. }), Layout::Struct(_)) =
            (node, &shape.layout)
        {
            return self.make_from_unread(shape, record, NodeAt { node, at }, out);
        }
        let tagged = node.filter(|_| matches!(shape.layout, Layout::Tagged(..)));
        let variant = tagged.and_then(|node| node.variant()).unwrap_or(0);
        let mut builder = RecordBuilder::new(shape, record, variant, node, at);
        (record.assemble)(variant, &mut |slots| self.fill(&mut builder, slots), out)
            && (builder.pending.is_empty() || self.call_setters(builder, out))
    }

    /// Fills the slots, and says whether the record may be put together.
    #[inline]
    fn fill<'n>(&mut self, builder: &mut RecordBuilder<'n>, slots: &mut Slots<'_>) -> bool
    where
        'a: 'n,
    {
        let is_wrapper = matches!(builder.shape.layout, Layout::Wrapper(_));
        let (errors_before, mut sent) = (self.errors, 0);
        match builder.node {
            // A wrapper's field has the wrapper's own node.
            Some(node) if is_wrapper => sent += self.fill_slot(builder, 0, node, slots),
            Some(node) => {
                for child in self.tree.children(node) {
                    if let (Key::Field(index, _), true) = (child.key, child.is_accepted()) {
                        sent += self.fill_slot(builder, index as usize, child, slots);
                    }
                }
            }
            None => {}
        }
        self.finish(builder, slots, (errors_before, sent))
    }

    /// Fills what was not sent, and says whether the record may be put together. `sent` fields have
    /// been made since there were `errors_before`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn finish(
        &mut self,
        builder: &mut RecordBuilder<'_>,
        slots: &mut Slots<'_>,
        (errors_before, sent): (usize, usize),
    ) -> bool {
        let is_complete = sent == slots.len() || self.fill_the_rest(builder, slots);
        let is_valid = match matches!(builder.shape.layout, Layout::Wrapper(_)) {
            // A wrapper is made whenever its content is.
            true => builder.failed.is_empty(),
            false => self.errors == errors_before || builder.tolerates_errors(),
        };
        if !(is_complete && is_valid) {
            self.keep_fields_for_rules(builder, slots, sent);
        }
        is_complete && is_valid
    }

    /// Returns how many fields were made: one or none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill_slot<'n>(
        &mut self,
        builder: &mut RecordBuilder<'n>,
        index: usize,
        node: &'n Node,
        slots: &mut Slots<'_>,
    ) -> usize {
        let (field, out) = (&builder.fields[index], &mut *slots[index]);
        let parsed = match &node.content {
            Content::Value(sent, Repeats(None))
                if sent.cleaned == Cleaned::No && self.is_plain(field.flags) =>
            {
                self.make_plain(field.shape(), sent, out)
            }
            _ => None,
        };
        let made = match parsed {
            Some(Ok(())) => true,
            Some(Err(source)) => {
                self.reject_plain(NodeAt { node, at: &builder.at.field(field) }, source)
            }
            None => self.make_field(builder, field, node, out),
        };
        if !made {
            builder.failed.push(index);
        }
        made.into()
    }

    #[inline(never)]
    fn make_field<'n>(
        &mut self,
        builder: &mut RecordBuilder<'n>,
        field: &'static Field,
        node: &'n Node,
        out: &mut dyn Slot,
    ) -> bool {
        if !self.make_field_value(field, node, builder.at, out) {
            return false;
        }
        if let Some(setter) = field.setter.filter(|_| !self.stands_for_default(field, node))
            && let Some(value) = out.take_boxed()
        {
            // Until the setter runs, the field holds its default, or else a copy of the value.
            match field.default {
                Some(default) => default(out),
                None if field.has_default() => {}
                None => (setter.copy)(&*value, out),
            }
            builder.pending.push(Pending { field, node, value });
        }
        true
    }

    #[inline]
    pub(super) fn make_field_value(
        &mut self,
        field: &'static Field,
        node: &Node,
        above: &Cursor<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        let sent = NodeAt { node, at: &above.field(field) };
        !self.lacks_required(field, sent)
            && (self.takes_default(field, node, out) || self.make(field.shape(), sent, out))
    }

    /// Makes the fields that were not sent, and says whether each now has a value or a default.
    #[inline(never)]
    fn fill_the_rest(&mut self, builder: &RecordBuilder<'_>, slots: &mut Slots<'_>) -> bool {
        let mut is_complete = true;
        for (index, (field, out)) in builder.fields.iter().zip(slots).enumerate() {
            if out.value().is_some() || builder.pending_for(field).is_some() {
                continue;
            }
            let at = builder.at.field(field);
            let has_failed = builder.failed.contains(&index)
                || (self.must_be_sent(field, &at) && !self.report_missing(&at));
            match field.default {
                Some(default) => default(*out),
                None if field.has_default() => {}
                None => is_complete &= !has_failed && self.make_missing(field.shape(), &at, *out),
            }
        }
        is_complete
    }

    #[inline]
    fn must_be_sent(&self, field: &Field, at: &Cursor<'_>) -> bool {
        field.flags.has(Flags::REQUIRED)
            || (self.needs_all_parts
                && field.is_writable()
                && !field.is_inline()
                && self.call.permits_part(at))
    }

    #[cold]
    fn keep_fields_for_rules(
        &mut self,
        builder: &mut RecordBuilder<'_>,
        slots: &mut Slots<'_>,
        sent: usize,
    ) {
        let Some(partial) = &mut self.partial else { return };
        let RecordBuilder { shape, variant, fields, at, .. } = *builder;
        let take = |(field, slot): (_, &mut &mut dyn Slot)| match builder.pending_for(field) {
            Some(index) => Some(builder.pending.swap_remove(index).value),
            None => slot.take_boxed(),
        };
        let values = fields.iter().zip(slots).map(take).collect();
        let values = if sent == 0 { partial.share(fields, values) } else { values };
        self.keep_partial(at, PartialValue::Parts(shape, variant as u32, values));
    }

    #[inline(never)]
    fn call_setters(&mut self, builder: RecordBuilder<'_>, out: &mut dyn Slot) -> bool {
        let (tolerates_errors, mut all_accepted) = (builder.tolerates_errors(), true);
        for Pending { field, node, value } in builder.pending {
            let (Some(owner), Some(setter)) = (out.value_mut(), field.setter) else { continue };
            let mut value = Some(value);
            all_accepted &= field.shape().with_slot(|slot| {
                value.take().into_iter().for_each(|value| slot.put_boxed(value));
                self.call_setter(setter, owner, slot, NodeAt { node, at: &builder.at.field(field) })
            });
        }
        if !all_accepted && !tolerates_errors {
            self.keep_for_rules(builder.shape, builder.at, out);
        }
        all_accepted || tolerates_errors
    }

    pub(super) fn call_setter(
        &mut self,
        setter: Setter,
        owner: &mut dyn Any,
        value: &mut dyn Slot,
        node: NodeAt<'_>,
    ) -> bool {
        let Err(reason) = (setter.call)(owner, value) else { return true };
        self.fail(node, Rejection::refused_by_setter(reason))
    }

    /// Reports a `required` field that was sent with nothing but blanks.
    #[inline]
    pub(super) fn lacks_required(&mut self, field: &Field, node: NodeAt<'_>) -> bool {
        field.flags.has(Flags::REQUIRED)
            && !self.tree.is_filled(&node, self.call.values)
            && !self.fail(node, Rejection::required())
    }

    #[inline]
    pub(super) fn takes_default(&self, field: &Field, node: &Node, out: &mut dyn Slot) -> bool {
        field
            .default
            .filter(|_| self.stands_for_default(field, node))
            .map(|default| default(out))
            .is_some()
    }

    /// A blank stands for the field's own default, unless the type has an empty value.
    #[inline]
    fn stands_for_default(&self, field: &Field, node: &Node) -> bool {
        let is_blank =
            |sent: &Sent| sent.kind == ValueKind::Text && node.is_blank(sent, self.call.values);
        field.default.is_some()
            && node.value().is_some_and(is_blank)
            && !field.shape().takes_blank()
    }

    /// Reports why no variant could be chosen.
    pub(super) fn reject_variant(&mut self, tagging: Tagging, node: NodeAt<'_>) -> bool {
        if let Some(tag) = tagging.tag() {
            return self.reject_tag(tag, node);
        }
        let values = self.call.values;
        let own = self
            .tree
            .accepted_children(&node)
            .find(|it| it.waiting(values).is_some_and(|it| it.unread.is_done()));
        let is_filled = |it: &Node| it.sent().is_some_and(|sent| !it.is_blank(sent, values));
        let why = match node.sent() {
            Some(sent) if sent.kind == ValueKind::Undecodable => Rejection::invalid_encoding(),
            Some(sent) if sent.has_text() && !is_filled(&node) => Rejection::required(),
            _ if (tagging == Tagging::Untagged || self.tree.is_left_blank(&node, values))
                && !self.tree.accepted_children(&node).any(is_filled) =>
            {
                self.call.missing(node.at)
            }
            _ => Rejection::mismatch(node.shape, None),
        };
        self.fail_at(
            node.at,
            why,
            own.or(Some(node.node)).filter(|_| !node.shape.has_secret_part()),
        )
    }

    fn reject_tag(&mut self, name: &'static str, node: NodeAt<'_>) -> bool {
        let tag = self.tree.accepted_children(&node).find(|child| matches!(child.key, Key::Tag));
        let why = match tag.and_then(|tag| Some((tag, tag.sent()?))) {
            Some((_, sent)) if sent.kind == ValueKind::Undecodable => Rejection::invalid_encoding(),
            Some((tag, sent)) if !tag.is_blank(sent, self.call.values) => {
                Rejection::mismatch(node.shape, None)
            }
            _ => Rejection::required(),
        };
        self.fail_at(&Cursor { shape: node.at.shape, ..node.at.tag(name) }, why, tag)
    }
}
