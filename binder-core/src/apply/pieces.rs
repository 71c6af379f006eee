//! Making a struct or list from a document's object or array whose parts have no nodes yet.
//! `plan/pieces.rs` says which parts need some.

use std::ops::Range;

use super::leaves::NOT_PLAIN;
use super::lists::ListBuilder;
use super::records::{RecordBuilder, Slots};
use super::{Applier, NodeAt};
use crate::convert::is_cleaned;
use crate::input::{Entry, Sent, ValueKind};
use crate::model::{BoxError, Field, Flags, Layout, List, Map, MapShape, Record, Shape, Slot};
use crate::path::{Cursor, Step};
use crate::plan::{
    AccessState, Content, Key, KeyMatches, Node, NodeId, Origin, PartPlanner, detached,
    has_plain_keys,
};

/// The attributes of a list or map that bear on how its elements are read.
const INHERITED: Flags = Flags::FLAG.with(Flags::CONVERTS);

/// Rows may be large, and most of those that follow the first may fail.
const MAX_RESERVED_ROWS: usize = 10_000;

impl Applier<'_> {
    /// Makes a struct from an object.
    #[inline]
    pub(super) fn make_from_unread(
        &mut self,
        shape: &'static Shape,
        record: &Record,
        object: NodeAt<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        let keys = match object.parent {
            None if self.tree.has_root_keys_in_order => KeyMatches::InOrder,
            _ if let Some(keys) = KeyMatches::of(self.call, &record.variants[0], &object) => keys,
            _ => return self.plan_and_make(shape, object, out),
        };
        let mut builder = RecordBuilder::new(shape, record, 0, None, object.at);
        (record.assemble)(
            0,
            &mut |slots| self.fill_from_object(&mut builder, object, &keys, slots),
            out,
        )
    }

    /// Makes the field that each key names, and says whether the struct may be put together.
    #[inline(always)]
    fn fill_from_object(
        &mut self,
        builder: &mut RecordBuilder<'_>,
        object: NodeAt<'_>,
        keys: &KeyMatches,
        slots: &mut Slots<'_>,
    ) -> bool {
        let Content::Object(sent, _) = &object.content else { return false };
        let (entries, errors_before, mut made) = (self.call.values.entries(), self.errors, 0);
        let (has_cleaners, is_plain_call) =
            (self.call.settings.has_cleaners, self.is_plain(Flags::NONE));
        let (mut unread, fields) = (sent.inside_range(), builder.fields);
        for position in 0.. {
            let Some(entry) = unread.next() else { break };
            let sent = &entries[entry].sent;
            let Some((index, field)) =
                keys.field(position).and_then(|index| Some((index, fields.get(index)?)))
            else {
                self.note_unknown(entry);
                unread.start += sent.inside();
                continue;
            };
            let is_plain = is_plain_call
                && !field.flags.has(NOT_PLAIN)
                && !(has_cleaners && field.has_cleaner());
            let out = &mut *slots[index];
            let failure =
                match is_plain.then(|| self.make_plain(field.shape(), sent, out)).flatten() {
                    Some(Ok(())) => {
                        made += 1;
                        continue;
                    }
                    parsed => parsed.and_then(Result::err),
                };
            unread.start += sent.inside();
            match self.make_member(object, (index, field), entry, failure, out) {
                Some(true) => made += 1,
                Some(false) => builder.failed.push(index),
                None => {}
            }
        }
        self.finish(builder, slots, (errors_before, made))
    }

    #[cold]
    fn note_unknown(&mut self, entry: usize) {
        let sent = self.call.values.sent_at(entry);
        if sent.kind != ValueKind::Null {
            self.call.note_dropped(self.report, &sent);
        }
    }

    /// Makes a field that is not plain, or reports why a plain one failed. `None` means that what
    /// was sent for it counts as nothing.
    #[inline(never)]
    fn make_member(
        &mut self,
        object: NodeAt<'_>,
        (index, field): (usize, &'static Field),
        entry: usize,
        failure: Option<BoxError>,
        out: &mut dyn Slot,
    ) -> Option<bool> {
        let (call, Content::Object(_, outer_length)) = (self.call, object.content) else {
            return None;
        };
        let (sent, name_length) =
            (call.values.sent_at(entry), outer_length + call.values.name_at(entry).0.len() as u32);
        let needs_plan = field.is_json()
            || (call.settings.has_cleaners && field.has_cleaner())
            || (field.flags.has(Flags::REQUIRED) && sent.is_structure());
        let place = (Key::Field(index as u32, field), object.depth + 1);
        if !needs_plan && let Some(node) = &detached(call, field.shape(), place, sent, name_length)
        {
            return Some(match failure {
                Some(source) => {
                    self.reject_plain(NodeAt { node, at: &object.at.field(field) }, source)
                }
                None => self.make_field_value(field, node, object.at, out),
            });
        }
        let mut planner = PartPlanner::new(call, self.tree, &object, outer_length, object.at);
        planner.plan_members(entry..entry + 1 + sent.inside(), self.report);
        if self.report.has_too_many_parts {
            return Some(self.reject_as_too_large(&object.at.field(field)));
        }
        let PartPlanner { call, tree, .. } = &planner;
        let node = tree.accepted_children(&tree[NodeId::ROOT]).next()?;
        Some(
            self.with_plan(call, tree, |applier| {
                applier.make_field_value(field, node, object.at, out)
            }),
        )
    }

    /// Makes a struct from an object whose keys need a plan.
    #[inline(never)]
    fn plan_and_make(
        &mut self,
        shape: &'static Shape,
        object: NodeAt<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        let Content::Object(sent, name_length) = object.content else { return false };
        let mut planner = PartPlanner::new(self.call, self.tree, &object, name_length, object.at);
        planner.plan_members(sent.inside_range(), self.report);
        if self.report.has_too_many_parts {
            return self.reject_as_too_large(object.at);
        }
        let PartPlanner { call, tree, .. } = &planner;
        self.with_plan(call, tree, |applier| {
            applier.make_parts(shape, NodeAt { node: &tree[NodeId::ROOT], ..object }, out)
        })
    }

    /// Adds the entries of an object to a new map, and says whether all of them could be made.
    #[inline(never)]
    pub(super) fn add_from_object(
        &mut self,
        shape: &MapShape,
        object: NodeAt<'_>,
        map: &mut dyn Map,
    ) -> bool {
        let (call, Content::Object(sent, outer_length)) = (self.call, object.content) else {
            return true;
        };
        let mut planner = None;
        let mut plan_and_add = |applier: &mut Self, entries: Range<usize>, map: &mut dyn Map| {
            let planner = planner.get_or_insert_with(|| {
                PartPlanner::new(call, applier.tree, &object, outer_length, object.at)
            });
            planner.plan_members(entries, applier.report);
            let PartPlanner { call, tree, .. } = &*planner;
            let root = NodeAt { node: &tree[NodeId::ROOT], ..object };
            match applier.report.has_too_many_parts {
                true => applier.reject_as_too_large(object.at),
                false => applier.with_plan(call, tree, |applier| {
                    applier.write_each_entry(shape, root, map, false)
                }),
            }
        };
        let is_cleaned =
            call.settings.has_cleaners && is_cleaned(&object.at.element(Step::Any, shape.value));
        if is_cleaned || !has_plain_keys(call, shape, &object) {
            return plan_and_add(self, sent.inside_range(), map);
        }
        let (is_plain, mut is_complete) = (self.is_plain(object.at.flags.only(INHERITED)), true);
        shape.value.with_slot(|slot| {
            for entry in call.values.parts_of(&sent) {
                let (sent, name) = (call.values.sent_at(entry), call.values.entries()[entry].name);
                let key = call.values.text(name);
                let parsed = (is_plain && !call.settings.refuses_nul_in(key))
                    .then(|| self.make_plain(shape.value, &sent, slot));
                let failure = match parsed.flatten() {
                    Some(Ok(())) => {
                        map.add(&mut Some(key.to_owned()), slot);
                        continue;
                    }
                    parsed => parsed.and_then(Result::err),
                };
                let place = (Key::Text(name), object.depth + 1);
                let at = &object.at.element(Step::Key(key), shape.value);
                is_complete &= match (
                    &detached(call, shape.value, place, sent, outer_length + key.len() as u32),
                    failure,
                ) {
                    (Some(node), Some(source)) => self.reject_plain(NodeAt { node, at }, source),
                    (Some(node), None) => self.write_entry(shape, NodeAt { node, at }, map, None),
                    (None, _) => plan_and_add(self, entry..entry + 1 + sent.inside(), map),
                };
                if self.report.has_left_out || self.report.has_too_many_parts {
                    is_complete = false;
                    break;
                }
            }
        });
        is_complete
    }

    /// Makes and adds the rows of an array, whose name has so many bytes.
    #[inline(never)]
    pub(super) fn add_from_array(
        &mut self,
        builder: &mut ListBuilder<'_>,
        node: &Node,
        (array, name_length): (&Sent, u32),
        slot: &mut dyn Slot,
        list: &mut dyn List,
    ) {
        let (call, element, at) = (self.call, builder.shape.element, builder.at);
        let restriction = self.tree.access_to_rows(array);
        let is_open =
            restriction.is_none() && !(call.settings.has_cleaners && is_cleaned(&builder.row(0)));
        let is_plain =
            is_open && element.innermost().is_leaf() && self.is_plain(at.flags.only(INHERITED));
        let record = element.as_record().filter(|_| {
            is_open
                && !self.is_growing
                && matches!(element.layout, Layout::Struct(_))
                && !element.is_unit()
        });
        let mut planner = None;
        builder.expected = call.values.parts_of(array).take(MAX_RESERVED_ROWS).count();
        let mut unread = array.inside_range();
        let mut index = 0;
        while !unread.is_empty() {
            // No more errors would be listed, and with one the list is of no use.
            if self.report.has_left_out || self.report.has_too_many_parts {
                builder.is_blocked = true;
                return;
            }
            // After the first row, which makes room, and until one fails, which may leave a gap.
            let (is_next, mut failure) = (index > 0 && index == builder.len, None);
            if is_next && is_plain {
                failure = self.add_plain_run(builder, &mut unread, slot, list);
                index = builder.len;
            }
            let Some(entry) = unread.next() else { return };
            let (sent, key) = (call.values.sent_at(entry), Key::Index(index, Origin::Listed, None));
            unread.start += sent.inside();
            if let Some(record) = record.filter(|_| is_next && sent.kind == ValueKind::Map) {
                let row = Node::detached(
                    element,
                    key,
                    node.depth + 1,
                    Content::Object(sent, name_length),
                );
                match self.make_from_unread(
                    element,
                    record,
                    NodeAt { node: &row, at: &builder.row(index) },
                    slot,
                ) {
                    true => self.push(builder, index, slot, list),
                    false => self.note_failed_row(builder, index),
                }
            } else if is_open
                && let Some(row) =
                    &detached(call, element, (key, node.depth + 1), sent, name_length)
            {
                match failure {
                    None => self.add_element(builder, row, slot, list),
                    Some(source) => {
                        self.reject_plain(NodeAt { node: row, at: &builder.row(index) }, source);
                        self.note_failed_row(builder, index);
                    }
                }
            } else {
                let planner = planner.get_or_insert_with(|| {
                    PartPlanner::new(call, self.tree, node, name_length, at)
                });
                self.plan_and_add(builder, (planner, restriction), (index, entry), slot, list);
            }
            index += 1;
        }
    }

    /// Adds plain values, and leaves unread the first that is not. If it failed, this says why.
    #[inline(never)]
    fn add_plain_run(
        &self,
        builder: &mut ListBuilder<'_>,
        unread: &mut Range<usize>,
        slot: &mut dyn Slot,
        list: &mut dyn List,
    ) -> Option<BoxError> {
        let (element, mut failure) = (builder.shape.element, None);
        let is_added = |entry: &&Entry| match self.make_plain(element, &entry.sent, slot) {
            Some(Ok(())) => {
                list.add(slot);
                true
            }
            parsed => {
                failure = parsed.and_then(Result::err);
                false
            }
        };
        let count = self.call.values.entries()[unread.clone()].iter().take_while(is_added).count();
        (unread.start, builder.len) = (unread.start + count, builder.len + count as u64);
        failure
    }

    #[inline(never)]
    fn plan_and_add(
        &mut self,
        builder: &mut ListBuilder<'_>,
        (planner, restriction): (&mut PartPlanner<'_>, Option<AccessState>),
        (index, entry): (u64, usize),
        slot: &mut dyn Slot,
        list: &mut dyn List,
    ) {
        let inside =
            restriction.unwrap_or(AccessState::UNRESTRICTED).resume(&self.call.settings.policy);
        let row = planner.plan_row(builder.shape, inside, (index, entry), self.report);
        let PartPlanner { call, tree, .. } = &*planner;
        if self.report.has_too_many_parts {
            self.reject_as_too_large(builder.at);
            self.note_failed_row(builder, index);
        } else if tree[row].is_accepted() {
            self.with_plan(call, tree, |applier| {
                applier.add_element(builder, &tree[row], slot, list);
            });
        } else {
            self.note_failed_row(builder, index);
        }
    }

    #[cold]
    fn reject_as_too_large(&mut self, at: &Cursor<'_>) -> bool {
        self.fail_at(at, self.call.settings.limits.too_many_parts(), None)
    }
}
