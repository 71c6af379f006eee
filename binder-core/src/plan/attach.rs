//! Putting a value on its node, where repeats, markers, defaults and layers meet.

use super::resolve::{Item, admit};
use super::strays::Stray;
use super::{Intake, Key, NodeId, Origin, Planner, Status};
use crate::input::{Sent, Span, ValueKind};
use crate::model::{Field, Layout, ListShape, Record, ScalarKind, Source};

impl Planner<'_> {
    pub(super) fn attach(&mut self, id: NodeId, item: &Item) {
        if item.sent.source == Some(Source::Header) && !self.asks_for_header(id) {
            return;
        }
        if self.tree[id].shape.is_leaf() {
            self.attach_value(id, item.sent);
        } else {
            self.attach_to_composite(id, item);
        }
    }

    fn attach_to_composite(&mut self, id: NodeId, item: &Item) {
        self.tree.unsettle(id);
        match (item.sent.kind, &self.tree[id].shape.layout) {
            (ValueKind::Map, Layout::Struct(_) | Layout::Tagged(..) | Layout::Map(_)) => {
                self.attach_map(id, item);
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

    pub(super) fn attach_value(&mut self, id: NodeId, sent: Sent) {
        let node = &mut self.tree[id];
        if node.sent.is_none() && node.children == 0 {
            (node.sent, node.intake) = (Some(sent), Intake::Whole);
        } else {
            self.attach_another(id, sent);
        }
        self.tree.raise(id, Status::Live);
    }

    fn attach_another(&mut self, id: NodeId, sent: Sent) {
        let node = &self.tree[id];
        let values = self.call.values;
        let takes_over = match node.sent {
            Some(first) if first.rank() > sent.rank() => return,
            Some(first) if first.rank() == sent.rank() => match node.shape.layout {
                Layout::List(_) | Layout::Tuple(_) => return self.tree.add_repeat(id, sent),
                _ if node.is_blank(&sent, values) => false,
                _ if node.is_blank(&first, values) || node.intake == Intake::Merge => true,
                _ if node.shape.scalar_kind() == Some(ScalarKind::Bool) => {
                    return self.tree.add_repeat(id, sent);
                }
                _ => false,
            },
            _ => true,
        };
        if takes_over {
            if node.sent.is_none_or(|first| first.layer < sent.layer) {
                self.drop_weaker_parts(id, &sent);
            }
            let node = &mut self.tree[id];
            node.forget_values();
            (node.sent, node.intake) = (Some(sent), Intake::Whole);
        }
    }

    /// A value for the whole overrides what weaker layers sent for its parts, except for
    /// those that are pinned to another source.
    fn drop_weaker_parts(&mut self, id: NodeId, whole: &Sent) {
        let layer = whole.layer;
        if layer == 0 {
            return;
        }
        self.each_live_child(id, |planner, child| {
            if matches!(planner.tree[child].key, Key::Field(_, field) if admit(field, whole.source).is_err()) {
                return;
            }
            planner.drop_weaker_parts(child, whole);
            let has_parts = planner.has_live_child(child);
            let node = &mut planner.tree[child];
            if node.sent.is_some_and(|sent| sent.layer < layer) {
                node.forget_values();
            }
            if node.sent.is_none() && !has_parts {
                (node.status, node.intake) = (Status::Unsent, Intake::Merge);
            }
        });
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
        if node.sent.is_none_or(|first| first.rank() < map.rank() && first.kind == ValueKind::Null)
        {
            (node.sent, node.intake) = (Some(map), Intake::Merge);
        }
        self.tree.raise(id, Status::Live);
    }

    /// Notes that `item` belongs to a list that is sent in full, and says whether it begins one.
    pub(super) fn start_list(&mut self, id: NodeId, item: &Item) -> bool {
        let list = Sent { kind: ValueKind::List, span: Span::default(), ..item.sent };
        let begins = self.tree[id].sent.is_none_or(|first| first.rank() < list.rank());
        if begins {
            self.attach_another(id, list);
        }
        self.tree[id].intake = Intake::Rebuild;
        begins
    }

    fn attach_list(&mut self, id: NodeId, list: &ListShape, item: &Item) {
        let begins = self.start_list(id, item);
        self.tree.raise(id, Status::Live);
        for (index, entry) in (0..).zip(self.call.values.children(item.entry)) {
            let row = if begins {
                let row = self.element_node(id, list, index);
                self.tree[row].origin = Origin::Listed;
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
        self.tree.raise(id, Status::Live);
        for (index, (field, entry)) in fields.iter().zip(values.children(item.entry)).enumerate() {
            if self.admits_element(id, field, &item.sent) {
                let element = self.field_node(id, index, field);
                self.attach_element(element, entry, item);
            }
        }
    }

    /// Whether a tuple's field takes the value at its position. A refusal by source is listed.
    pub(super) fn admits_element(
        &mut self,
        tuple: NodeId,
        field: &'static Field,
        sent: &Sent,
    ) -> bool {
        let admitted = admit(field, sent.source);
        if let Err(Stray::WrongSource) = admitted {
            let path = self.with_cursor(tuple, |at| at.field(field).path());
            self.report.suppressed.push(path);
        }
        admitted.is_ok()
    }

    fn attach_element(&mut self, id: NodeId, entry: usize, list: &Item) {
        let item = Item { entry, sent: self.call.values.entries()[entry].sent, ..*list };
        if usize::from(self.tree[id].depth) > self.call.settings.limits.depth {
            return self.too_deep(id, &item);
        }
        self.attach(id, &item);
        // A row holds its position even if none of its keys is known.
        if item.sent.kind == ValueKind::Map {
            self.mark_present(id, item.sent);
        }
    }
}
