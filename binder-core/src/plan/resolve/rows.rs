//! The reserved names of row buttons. A collection's state travels to its node as a marker does.

use super::{Item, Resolver};
use crate::input::{Dialect, Reserved, Role, RowState, Sent, Span, ValueKind};
use crate::model::{Layout, Tagging};
use crate::path::Segments;
use crate::plan::NodeId;

impl<'a> Resolver<'a> {
    #[cold]
    pub(super) fn resolve_reserved(&mut self, name: Reserved<'a>, item: &Item) {
        let (values, limits) = (self.call.values, &self.call.settings.limits);
        let path = match name {
            Reserved::Press => return self.report.is_press = true,
            Reserved::State(name) => values.path_of(name),
            Reserved::NewKey(_) => return self.report.has_new_keys = true,
            Reserved::Reminder(_) => None,
        };
        let Some(path) = path else { return };
        let text = values.reserved_text(item.entry);
        self.listed_rows += RowState::count_in(text);
        if self.listed_rows > limits.values || path.len() > limits.name_length {
            self.report.has_too_many_parts = true;
            return;
        }
        // Rows count as something filled in, which may choose the variant that they are in.
        let span = if RowState::has_rows_in(text) { item.sent.span } else { Span::default() };
        let sent = Sent {
            kind: ValueKind::Text,
            span,
            role: Role::Marker,
            dialect: Dialect::Form,
            ..item.sent
        };
        let item = Item { sent, name_length: path.len(), ..*item };
        self.resolve(NodeId::ROOT, Segments::relative(path), &item);
    }

    /// Attaches a marker that carries a state, or returns `false` if it must wait for a variant.
    #[cold]
    pub(super) fn attach_row_state(&mut self, mut id: NodeId, item: &Item) -> bool {
        while let Some((index, field)) = self.tree[id].shape.field_with_entries() {
            let Ok(inner) = self.enter_field(id, index, field, item) else { return true };
            id = inner;
        }
        match self.tree[id].shape.layout {
            Layout::Tagged(_, Tagging::Untagged) => return false,
            Layout::List(ref list) if list.array_len().is_none() => {}
            Layout::Map(_) => {}
            // It is for another variant, which has a collection under this name.
            _ if item.sent.span.range().is_empty() => return true,
            _ => {
                self.call.note_dropped(self.report, &item.sent);
                return true;
            }
        }
        self.tree.mark_not_simple(id);
        self.read_rows(id);
        self.tree.keep_row_state(id, item.entry);
        self.attach_value(id, Sent { span: Span::default(), ..item.sent });
        true
    }
}
