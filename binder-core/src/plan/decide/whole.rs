//! Deciding on values that input does not fill part by part: those that serde reads, those that are
//! converted from another type, and JSON in a text.

use std::any::Any;

use super::{Change, Decider, Destination, Stored};
use crate::input::{Sent, ValueKind, Values};
use crate::model::{Document, Serialized};
use crate::path::MAX_DEPTH;
use crate::plan::{NodeId, Status, Write};

impl Decider<'_> {
    /// Decides against what `value` converts back to. If it has no way back, it is made anew.
    #[inline(never)]
    pub(super) fn decide_converted(&mut self, id: NodeId, value: &dyn Any, to: &Destination<'_>) {
        let has_way_back = to.at.shape.with_opened(value, |opened| {
            self.decide(id, &Destination { stored: Stored::Converted(value, opened), ..*to });
            opened.is_some()
        });
        let node = &self.tree[id];
        if has_way_back
            || !node.is_accepted()
            || node.writes(Write::Keep)
            || node.writes(Write::Reject)
            || node.value().is_some()
        {
            return;
        }
        if self.tree.is_left_blank(node, self.call.values) {
            return self.decide_own(id, Change::Nothing, to);
        }
        match self.decide_write(id, Change::Replace, to) {
            Some(Write::AsSent) => self.tree[id].status = Status::Accepted(Write::Remake),
            Some(write) => self.tree[id].status = Status::Accepted(write),
            None => self.suppress(id, to.at),
        }
    }

    /// Puts the document that a `json` field's text holds in its place. `false` means that it holds none.
    #[inline(never)]
    pub(super) fn read_json(&mut self, id: NodeId) -> bool {
        let (node, values) = (&self.tree[id], self.call.values);
        let is_filled = |sent: &&Sent| sent.kind == ValueKind::Text && !node.is_blank(sent, values);
        let Some(&text) = node.value().filter(is_filled) else { return true };
        let Some(document) = values.embedded_in(&text) else {
            self.tree.set_value(id, Sent { kind: ValueKind::NotJson, ..text });
            return false;
        };
        self.tree.keep_json_text(id, text);
        self.resolver().attach_embedded(id, document);
        true
    }

    /// Whether serde reads the node's value whole, and that or the stored one has a denied path.
    pub(super) fn denies_inside(&self, id: NodeId, to: &Destination<'_>) -> bool {
        let node = &self.tree[id];
        let Some(opaque) = node.shape.as_opaque().filter(|_| to.access.may_deny()) else {
            return false;
        };
        let denies = |document: &Document<'_>| to.access.denies_inside(document);
        let denies_json = |json: &str| {
            Values::from_whole_json(json)
                .is_ok_and(|values| denies(&values.document(&values.sent_at(0))))
        };
        let is_sent_denied = node.value().is_some_and(|sent| match sent.kind {
            ValueKind::Text => denies_json(self.call.values.text(sent.span)),
            // One that is too deep to search gets an error for that.
            _ => {
                !self.call.values.is_deeper(sent, MAX_DEPTH)
                    && denies(&self.call.values.document(sent))
            }
        });
        is_sent_denied
            || matches!(to.value().and_then(opaque.write), Some(Serialized::Json(json)) if denies_json(&json))
    }
}
