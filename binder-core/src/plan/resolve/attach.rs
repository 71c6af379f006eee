//! Putting a value on its node, where repeats, markers, defaults and layers meet.

use std::cmp::Ordering;

use super::unresolved::NameFault;
use super::{Item, Resolver, admit};
use crate::error::Limit;
use crate::input::{Sent, Span, ValueKind};
use crate::model::{Field, Layout, ListShape, Record, ScalarKind, Source};
use crate::path::Segments;
use crate::plan::{Content, Key, Node, NodeId, Origin, Status};

/// What becomes of a value whose node has one already.
enum Collision {
    Ignore,
    Repeat,
    Override,
}

impl Resolver<'_> {
    pub(super) fn attach(&mut self, id: NodeId, item: &Item) {
        if item.sent.source == Some(Source::Header) && !self.asks_for_header(id) {
            return;
        }
        if self.tree[id].shape.is_leaf() {
            if item.sent.kind != ValueKind::Map || !self.try_object_as_key(id, item) {
                self.attach_value(id, item.sent);
            }
            return;
        }
        self.tree.mark_not_simple(id);
        match (item.sent.kind, &self.tree[id].shape.layout) {
            (ValueKind::Map, Layout::Struct(_) | Layout::Tagged(..) | Layout::Map(_)) => {
                self.attach_map(id, item);
            }
            // PHP writes an empty map as an empty array.
            (ValueKind::List, Layout::Map(_)) if item.sent.inside() == 0 => {
                self.mark_present(id, Sent { kind: ValueKind::Map, ..item.sent });
            }
            (ValueKind::List, Layout::List(list)) => self.attach_list(id, list, item),
            (ValueKind::List, Layout::Tuple(record)) => self.attach_tuple(id, record, item),
            _ => self.attach_value(id, item.sent),
        }
    }

    fn asks_for_header(&self, id: NodeId) -> bool {
        std::iter::successors(Some(id), |&id| self.tree[id].parent).any(|id| {
            matches!(self.tree[id].key, Key::Field(_, field) if field.source() == Some(Source::Header))
        })
    }

    fn attach_value(&mut self, id: NodeId, sent: Sent) {
        let sent = self.tree.clean_unless_split(id, sent, self.call);
        let node = &self.tree[id];
        match node.sent().map_or(Collision::Override, |first| self.collision(node, first, &sent)) {
            Collision::Ignore => {}
            Collision::Repeat => self.tree.add_repeat(id, sent),
            Collision::Override => self.override_with(id, sent),
        }
        self.tree.raise(id, Status::ACCEPTED);
    }

    /// The higher rank wins. Among equals a list takes all, a `bool` all that are not blank, and
    /// anything else the first that is not blank.
    #[inline(never)]
    fn collision(&self, node: &Node, first: &Sent, next: &Sent) -> Collision {
        let is_blank = |sent| node.is_blank(sent, self.call.values);
        match (next.rank().cmp(&first.rank()), &node.shape.layout) {
            (Ordering::Less, _) => Collision::Ignore,
            (Ordering::Greater, _) => Collision::Override,
            (_, Layout::List(_) | Layout::Tuple(_)) => Collision::Repeat,
            _ if is_blank(next) => Collision::Ignore,
            _ if is_blank(first) || node.value().is_none() => Collision::Override,
            _ if node.shape.scalar_kind() == Some(ScalarKind::Bool) => Collision::Repeat,
            _ => Collision::Ignore,
        }
    }

    #[inline]
    fn override_with(&mut self, id: NodeId, sent: Sent) {
        if sent.layer > self.tree[id].sent().map_or(0, |first| first.layer) {
            self.drop_weaker_parts(self.row_named_anew(id, &sent).unwrap_or(id), &sent);
        }
        self.tree[id].content = Content::value(sent);
    }

    /// The row whose key `sent` overrides with another. What was sent for the old key is not for it.
    fn row_named_anew(&self, id: NodeId, sent: &Sent) -> Option<NodeId> {
        let (node, values) = (&self.tree[id], self.call.values);
        let is_key = matches!(node.key, Key::Field(_, field) if field.is_key());
        if !is_key || values.text_of(node.sent()?) == values.text_of(sent) {
            return None;
        }
        let is_flattened = |&id: &NodeId| matches!(self.tree[id].key, Key::Field(_, field) if field.is_flattened());
        let mut above = std::iter::successors(node.parent, |&id| self.tree[id].parent);
        above
            .find(|id| !is_flattened(id))
            .filter(|&row| matches!(self.tree[row].key, Key::Index(..)))
    }

    /// A value for the whole overrides what weaker layers sent for its parts, except for
    /// those that are pinned to another source.
    fn drop_weaker_parts(&mut self, id: NodeId, whole: &Sent) {
        let mut children = self.tree.siblings(id);
        while let Some(child) = children.next_accepted(self.tree) {
            if matches!(self.tree[child].key, Key::Field(_, field) if admit(field, whole.source).is_err())
            {
                continue;
            }
            self.drop_weaker_parts(child, whole);
            let has_parts = self.tree.has_accepted_child(&self.tree[child]);
            let node = &mut self.tree[child];
            if node.sent().is_none_or(|sent| sent.layer < whole.layer) {
                node.content = Content::Parts;
                if !has_parts {
                    node.status = Status::Unsent;
                }
            }
        }
    }

    /// A map merges. It counts as a value only when empty, so that unknown keys grow nothing.
    fn attach_map(&mut self, id: NodeId, item: &Item) {
        if item.sent.inside() == 0 {
            self.mark_present(id, item.sent);
        }
        self.resolve_entries(id, self.call.values.inside(item.entry), item.name_length);
    }

    fn mark_present(&mut self, id: NodeId, map: Sent) {
        let node = &mut self.tree[id];
        if node
            .sent()
            .is_none_or(|first| first.rank() < map.rank() && first.kind == ValueKind::Null)
        {
            node.content = Content::Present(map);
        }
        self.tree.raise(id, Status::ACCEPTED);
    }

    /// Notes that `item` belongs to a list that is sent in full, and says whether it begins one.
    pub(super) fn start_list(&mut self, id: NodeId, item: &Item) -> bool {
        let list = Sent { kind: ValueKind::List, span: Span::default(), ..item.sent };
        let begins = self.tree[id].sent().is_none_or(|first| first.rank() < list.rank());
        if begins {
            self.override_with(id, list);
        }
        self.tree[id].content = self.tree[id].content.as_elements();
        begins
    }

    fn attach_list(&mut self, id: NodeId, list: &ListShape, item: &Item) {
        let begins = self.start_list(id, item);
        self.tree.raise(id, Status::ACCEPTED);
        for (index, entry) in (0..).zip(self.call.values.children(item.entry)) {
            let row = if begins {
                let row = self.element_node(id, list, index);
                self.tree[row].key = Key::Index(index, Origin::Listed, None);
                row
            } else {
                self.append_row(id, list, item)
            };
            self.attach_element(row, entry, item);
        }
    }

    fn attach_tuple(&mut self, id: NodeId, record: &Record, item: &Item) {
        let (fields, values) = (record.fields(0), self.call.values);
        if values.children(item.entry).count() > fields.len() {
            return self.attach_value(id, item.sent);
        }
        self.start_list(id, item);
        self.tree.raise(id, Status::ACCEPTED);
        for (index, (field, entry)) in fields.iter().zip(values.children(item.entry)).enumerate() {
            if self.admits_element(id, field, &item.sent) {
                let element = self.tree.field_child(id, index, field);
                self.attach_element(element, entry, item);
            }
        }
    }

    /// Whether a tuple's field takes the value at its position. A refusal by source is listed.
    pub(crate) fn admits_element(
        &mut self,
        id: NodeId,
        field: &'static Field,
        sent: &Sent,
    ) -> bool {
        let admitted = admit(field, sent.source);
        if let Err(NameFault::WrongSource) = admitted {
            let path = self.tree.with_cursor(id, self.call, &mut |at| at.field(field).shown_path());
            self.report.suppressed.push(path);
        }
        admitted.is_ok()
    }

    fn attach_element(&mut self, id: NodeId, entry: usize, list: &Item) {
        let item = Item { entry, sent: self.call.values.entries()[entry].sent, ..*list };
        if usize::from(self.tree[id].depth) > self.call.settings.limits.depth {
            return self.unresolved(id, Segments::none(), &item, NameFault::Exceeds(Limit::Depth));
        }
        self.attach(id, &item);
        // A row holds its position even if none of its keys is known.
        if item.sent.kind == ValueKind::Map {
            self.mark_present(id, item.sent);
        }
    }
}
