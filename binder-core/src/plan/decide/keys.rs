//! `#[bind(key)]`: the field that input sends to say which row it means, and never sets.

use std::any::Any;

use super::drawn::is_sent_back;
use super::{Decider, Destination, Stored};
use crate::error::Rejection;
use crate::input::Sent;
use crate::model::Source;
use crate::path::Cursor;
use crate::plan::{Key, Mode, NodeId, Status, Write};

impl Decider<'_> {
    /// Compares a key that was sent with the stored one, and says whether its struct may be written.
    pub(super) fn check_key(&mut self, id: NodeId, to: &Destination<'_>) -> bool {
        let node = &self.tree[id];
        if node.writes(Write::Keep) {
            // Matching its row has checked it.
            return true;
        }
        let is_from_route = node
            .sent()
            .is_some_and(|sent| matches!(sent.source, Some(Source::Path | Source::Header)));
        let is_blank = self.is_blank_key(id);
        if self.call.mode != Mode::Bind || is_blank || is_from_route {
            let is_ignored = is_blank || is_from_route || self.call.settings.ignore_unknown;
            if self.call.mode == Mode::Set || !is_ignored {
                self.report_at(id, Rejection::unknown_field(None));
            }
            self.tree[id].status = Status::Refused;
            return true;
        }

        let stored = match to.stored {
            Stored::Value(value) => self.call.conversion.print(to.at.shape, to.at, value),
            _ => None,
        };
        let is_same = stored.is_some_and(|stored| {
            self.spellings_of_key(id).any(|sent| is_sent_back(&stored, &sent))
        });
        self.tree[id].status = Status::Accepted(Write::Keep);
        if !is_same {
            self.report_at(id, Rejection::unknown_key());
        }
        is_same
    }

    /// An array or object is no stored row's key, but is not blank either.
    pub(super) fn is_blank_key(&self, id: NodeId) -> bool {
        let node = &self.tree[id];
        node.sent().is_none_or(|sent| node.is_blank(sent, self.call.values))
    }

    /// The key that was sent: as it came, and then as its value prints.
    pub(super) fn spellings_of_key(&self, id: NodeId) -> impl Iterator<Item = String> {
        let sent = self.tree[id].sent();
        let text = sent.and_then(|sent| self.call.values.text_of(sent));
        let (conversion, writer) =
            (self.call.conversion, sent.map(Sent::writer).unwrap_or_default());
        let respell = move |text| {
            self.tree.with_cursor(id, self.call, &mut |at| conversion.respell(at, text, writer))
        };
        text.map(str::to_owned).into_iter().chain(text.into_iter().filter_map(respell))
    }

    /// The node of a row's key, if the row sent one.
    pub(super) fn key_node(&self, row: NodeId) -> Option<NodeId> {
        self.tree.child_ids(row).find_map(|child| match self.tree[child].key {
            _ if !self.tree[child].is_accepted() => None,
            Key::Field(_, field) if field.is_key() => Some(child),
            Key::Field(_, field) if field.is_flattened() => self.key_node(child),
            _ => None,
        })
    }

    /// The text of a stored row's key.
    pub(super) fn stored_key(&self, at: &Cursor<'_>, row: &dyn Any) -> Option<String> {
        at.shape.with_opened(row, |row| self.key_in(&at.opened(), row?))
    }

    fn key_in(&self, at: &Cursor<'_>, row: &dyn Any) -> Option<String> {
        let shape = at.shape.innermost();
        shape.fields().iter().enumerate().find_map(|(index, field)| {
            let value = || (shape.as_record()?.field)(row, index);
            match field.is_flattened() {
                true => self.stored_key(&at.field(field), value()?),
                false if field.is_key() => {
                    self.call.conversion.print(field.shape(), &at.field(field), value()?)
                }
                false => None,
            }
        })
    }
}
