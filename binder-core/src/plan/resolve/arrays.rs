//! Putting a document's array on a list or tuple.

use super::unresolved::NameFault;
use super::{Item, Resolver, admit};
use crate::error::Limit;
use crate::input::{Sent, Span, ValueKind};
use crate::model::{Field, Layout, ListShape, Record, Tagging};
use crate::path::Segments;
use crate::plan::{Content, Key, NodeId, Origin, Repeats, Status};

impl Resolver<'_> {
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

    pub(super) fn attach_list(&mut self, id: NodeId, list: &ListShape, item: &Item) {
        let values = self.call.values;
        let is_miscounted = |len| values.parts_of(&item.sent).count() as u64 != len;
        if self.call.is_strict(&item.sent) && list.array_len().is_some_and(is_miscounted) {
            return self.attach_value(id, item.sent);
        }
        let begins = self.start_list(id, item);
        self.tree.raise(id, Status::ACCEPTED);
        if begins && self.tree[id].children.count == 0 && item.sent.inside() > 0 {
            self.tree[id].content = Content::Array(item.sent, item.name_length as u32);
        } else {
            self.attach_rows(id, list, item, begins);
        }
    }

    /// Gives nodes to the rows of an array that was left unread.
    #[inline]
    pub(crate) fn read_rows(&mut self, id: NodeId) {
        let node = &mut self.tree[id];
        if let (Content::Array(sent, name_length), Layout::List(list)) =
            (node.content, &node.shape.layout)
        {
            node.content =
                Content::Elements(Some(Sent { span: Span::default(), ..sent }), Repeats::default());
            let item = Item {
                entry: sent.span.start as usize - 1,
                sent,
                name_length: name_length as usize,
            };
            self.attach_rows(id, list, &item, true);
        }
    }

    fn attach_rows(&mut self, id: NodeId, list: &ListShape, item: &Item, begins: bool) {
        for (index, entry) in (0..).zip(self.call.values.parts_of(&item.sent)) {
            if self.tree.len() > self.call.max_nodes {
                return;
            }
            if begins {
                self.resolve_row(id, list, index, (entry, item.name_length));
            } else {
                let row = self.append_row(id, list, item);
                self.attach_element(row, entry, item.name_length);
            }
        }
    }

    /// Adds the row that is one entry of an array, whose name has so many bytes.
    #[inline]
    pub(crate) fn resolve_row(
        &mut self,
        id: NodeId,
        list: &ListShape,
        index: u64,
        (entry, name_length): (usize, usize),
    ) -> NodeId {
        let row = self.element_node(id, list, index);
        self.tree[row].key = Key::Index(index, Origin::Listed, None);
        self.attach_element(row, entry, name_length);
        row
    }

    pub(super) fn attach_tuple(&mut self, id: NodeId, record: &Record, item: &Item) {
        let (fields, values) = (record.fields(0), self.call.values);
        if values.parts_of(&item.sent).count() > fields.len() {
            return self.attach_value(id, item.sent);
        }
        self.start_list(id, item);
        self.tree.raise(id, Status::ACCEPTED);
        for (index, (field, entry)) in fields.iter().zip(values.parts_of(&item.sent)).enumerate() {
            if self.admits_element(id, field, &item.sent) {
                let element = self.tree.field_child(id, index, field);
                self.attach_element(element, entry, item.name_length);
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
            self.call.suppress(self.report, || path);
        }
        admitted.is_ok()
    }

    fn attach_element(&mut self, id: NodeId, entry: usize, name_length: usize) {
        let item = Item { entry, sent: self.call.values.sent_at(entry), name_length };
        if usize::from(self.tree[id].depth) > self.call.settings.limits.depth {
            return self.unresolved(id, Segments::none(), &item, NameFault::Exceeds(Limit::Depth));
        }
        self.attach(id, &item);
        // A row holds its position even if none of its keys is known.
        if item.sent.kind == ValueKind::Map
            && self.tree[id].shape.tagging() != Some(Tagging::Untagged)
            && !self.tree[id].shape.is_leaf()
        {
            self.mark_present(id, item.sent);
        }
    }
}
