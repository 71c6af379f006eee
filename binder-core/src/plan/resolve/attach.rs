//! Putting a value on its node, where repeats, markers, defaults and layers meet.

use std::cmp::Ordering;

use super::{Item, Resolver, admit};
use crate::error::{Location, Rejection};
use crate::input::{Dialect, Role, Sent, ValueKind};
use crate::model::{Field, Layout, ScalarKind, Source, Tagging};
use crate::path::Step;
use crate::plan::{Content, Key, Node, NodeId, Status};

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
        if item.sent.role == Role::Marker
            && self.call.values.reserved_at(item.entry).is_some()
            && self.attach_row_state(id, item)
        {
            return;
        }
        let (node, sent) = (&self.tree[id], &item.sent);
        if sent.dialect == Dialect::Strict
            && node.sent().is_some_and(|first| first.rank() == sent.rank())
        {
            return self.report_repeat(id);
        }
        if sent.kind == ValueKind::Text
            && matches!(node.key, Key::Field(_, field) if field.is_json())
            // An untagged enum gets the document's own string once its variant is chosen.
            && node.variant().is_none()
        {
            self.tree.mark_not_simple(id);
            return self.attach_value(id, item.sent);
        }
        self.attach_by_shape(id, item);
    }

    /// Attaches the document that a `json` field's text was read as, in place of that text.
    pub(crate) fn attach_embedded(&mut self, id: NodeId, entry: usize) {
        let item = Item { entry, sent: self.call.values.sent_at(entry), name_length: 0 };
        self.tree[id].content = Content::Parts;
        self.attach_by_shape(id, &item);
    }

    #[inline]
    fn attach_by_shape(&mut self, id: NodeId, item: &Item) {
        let (shape, is_strict) = (self.tree[id].shape, self.call.is_strict(&item.sent));
        if shape.is_leaf() {
            let may_be_key = item.sent.kind == ValueKind::Map && shape.as_opaque().is_none();
            if !may_be_key || !self.try_object_as_key(id, item) {
                self.attach_value(id, item.sent);
            }
            return;
        }
        self.tree.mark_not_simple(id);
        self.read_rows(id);
        match (item.sent.kind, &shape.layout) {
            (_, Layout::Tagged(record, Tagging::Untagged)) => {
                self.attach_to_untagged(id, record, item);
            }
            (ValueKind::Map, Layout::Struct(_)) if is_strict && shape.is_unit() => {
                self.attach_value(id, item.sent);
            }
            (ValueKind::Map, Layout::Struct(_) | Layout::Tagged(..) | Layout::Map(_)) => {
                self.attach_map(id, item);
            }
            // PHP writes an empty map as an empty array.
            (ValueKind::List, Layout::Map(_)) if item.sent.inside() == 0 && !is_strict => {
                self.mark_present(id, Sent { kind: ValueKind::Map, ..item.sent });
            }
            (ValueKind::List, Layout::List(list)) => self.attach_list(id, list, item),
            (ValueKind::List, Layout::Tuple(record)) => self.attach_tuple(id, record, item),
            _ => self.attach_value(id, item.sent),
        }
    }

    #[cold]
    pub(super) fn report_repeat(&mut self, id: NodeId) {
        // serde takes a map that repeats a key, so the next variant must not get to drop that map.
        let is_key = matches!(self.tree[id].key, Key::Text(_) | Key::Respelled(..));
        if (self.call.trial.is_some() && is_key)
            || !self.report.has_room(self.call.settings.limits.errors())
        {
            return;
        }
        let location = self.tree.with_cursor(id, self.call, &mut |at| Location::of(at));
        self.call.report(self.report, location, Rejection::repeated_name(), None);
    }

    fn asks_for_header(&self, id: NodeId) -> bool {
        let asks = |field: &Field| field.source() == Some(Source::Header);
        let mut nodes = std::iter::successors(Some(id), |&id| self.tree[id].parent);
        // The field may be above the root of a trial's plan.
        nodes.any(|id| matches!(self.tree[id].key, Key::Field(_, field) if asks(field)))
            || self.call.root.upwards().any(|at| matches!(at.step, Step::Field(it) if asks(it)))
    }

    pub(super) fn attach_value(&mut self, id: NodeId, sent: Sent) {
        let sent = self.tree.clean_unless_split(id, sent, self.call);
        let node = &self.tree[id];
        match node.sent().map_or(Collision::Override, |first| self.collision(node, first, &sent)) {
            Collision::Ignore => {
                let is_rival = node.sent().is_some_and(|first| first.rank() == sent.rank());
                if is_rival && !node.is_blank(&sent, self.call.values) {
                    self.call.note_dropped(self.report, &sent);
                }
            }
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
            _ if node
                .shape
                .opaque_content()
                .is_some_and(|it| matches!(it.innermost().layout, Layout::List(_))) =>
            {
                Collision::Repeat
            }
            _ if is_blank(next) => Collision::Ignore,
            _ if is_blank(first) || node.value().is_none() => Collision::Override,
            _ if node.shape.scalar_kind() == Some(ScalarKind::Bool) => Collision::Repeat,
            _ => Collision::Ignore,
        }
    }

    #[inline]
    pub(super) fn override_with(&mut self, id: NodeId, sent: Sent) {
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

    /// A map merges. Unless it is strict, it counts as a value only when empty, so that unknown
    /// keys grow nothing.
    fn attach_map(&mut self, id: NodeId, item: &Item) {
        if item.sent.inside() == 0 || self.call.is_strict(&item.sent) {
            self.mark_present(id, item.sent);
        }
        self.resolve_entries(id, item.sent.inside_range(), item.name_length);
    }

    pub(super) fn mark_present(&mut self, id: NodeId, map: Sent) {
        let node = &mut self.tree[id];
        if node
            .sent()
            .is_none_or(|first| first.rank() < map.rank() && first.kind == ValueKind::Null)
        {
            node.content = Content::Present(map);
        }
        self.tree.raise(id, Status::ACCEPTED);
    }
}
