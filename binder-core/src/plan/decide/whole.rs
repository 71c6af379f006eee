//! Deciding on values that input does not fill part by part: those that serde reads, those that are
//! converted from another type, and JSON in a text.

use std::any::Any;

use super::{Change, Decider, Destination, Stored};
use crate::convert::{Part, Walker};
use crate::input::{Sent, ValueKind, Values};
use crate::model::Serialized;
use crate::path::{Cursor, MAX_DEPTH, Renumbering};
use crate::plan::{Access, NodeId, Status, Write};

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
        if !to.access.may_deny() {
            return false;
        }
        let Some(opaque) = node.shape.as_opaque() else { return self.holds_denied_json(to) };
        let is_sent_denied = node.value().is_some_and(|sent| match sent.kind {
            ValueKind::Text => denies_json(to.access, self.call.values.text(sent.span)),
            // One that is too deep to search gets an error for that.
            _ => {
                !self.call.values.is_deeper(sent, MAX_DEPTH)
                    && to.access.denies_inside(&self.call.values.document(sent))
            }
        });
        is_sent_denied
            || matches!(to.value().and_then(opaque.write), Some(Serialized::Json(json)) if denies_json(to.access, &json))
    }

    /// The same for such values anywhere below the stored one, whose type cannot tell their paths.
    fn holds_denied_json(&self, to: &Destination<'_>) -> bool {
        let has_opaque = |_: &_| to.at.shape.contains(|shape| shape.as_opaque().is_some());
        let Some(stored) = to.stored.declared().filter(has_opaque) else { return false };
        let (conversion, policy) = (self.call.conversion, &self.call.settings.policy);
        let mut is_denied = false;
        let mut visitor = |at: &Cursor<'_>, part: Part<'_>| {
            is_denied |= match part {
                Part::Json(json) => denies_json(Access::at(policy, at), &json),
                Part::Text(json) if at.is_json() => denies_json(Access::at(policy, at), &json),
                _ => false,
            };
            !is_denied
        };
        Walker { conversion, renumbering: &Renumbering::default(), visitor: &mut visitor }
            .walk(to.at, stored);
        is_denied
    }
}

fn denies_json(access: Access<'_>, json: &str) -> bool {
    Values::from_whole_json(json)
        .is_ok_and(|values| access.denies_inside(&values.document(&values.sent_at(0))))
}
