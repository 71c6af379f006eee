//! Deciding on a tagged enum: choosing its variant, then resolving the names that waited for it.

use super::{Change, Decider, Destination, Stored};
use crate::convert::trim;
use crate::model::Record;
use crate::path::Cursor;
use crate::plan::{Key, NodeId, Status};

impl Decider<'_> {
    /// A form whose tag and fields are all blank clears an optional enum.
    pub(super) fn clear_if_unchosen(&mut self, id: NodeId, at: &Cursor<'_>) {
        let tag = self.tree.tag_node(id);
        if let (None, Some(&blank)) = (self.tree[id].sent(), self.tree[tag].sent())
            && at.shape.is_optional()
            && self.tree.is_left_blank(&self.tree[id], self.call.values)
        {
            self.tree.relink(id, []);
            self.tree.set_value(id, blank);
        }
    }

    pub(super) fn decide_variant(
        &mut self,
        id: NodeId,
        record: &Record,
        tag_name: &'static str,
        to: &Destination<'_>,
    ) {
        let settings = self.call.settings;
        let (tag, at_tag) = (self.tree.tag_node(id), to.at.tag(tag_name));
        if self.tree[tag].is_accepted() && !to.access.enter(&at_tag).permits() {
            self.suppress(tag, &at_tag);
        }

        let current = to.stored.value().map(record.variant);
        let chosen = match self.tree[tag].sent().filter(|_| self.tree[tag].is_accepted()) {
            Some(sent) => (self.call.values.text_of(sent))
                .and_then(|name| record.choose(trim(name), settings.ignore_case)),
            None => current,
        };
        let Some(chosen) = chosen else { return self.suppress_deferred(id, to.at) };

        let mut to = *to;
        if let Some(current) = current.filter(|current| *current != chosen) {
            let change = Change::SwitchVariant(record.fields(current));
            let Some(write) = self.decide_write(id, change, &to) else {
                return self.suppress(id, &at_tag);
            };
            (self.tree[id].status, to.stored) = (Status::Accepted(write), Stored::New);
        }
        self.tree[tag].key = Key::Tag(u16::try_from(chosen).ok());
        self.resolver().resolve_deferred(id);
        self.decide_fields(id, record, &to);
    }

    /// With no variant, the waiting names resolve to nothing, so policy goes by their text.
    fn suppress_deferred(&mut self, id: NodeId, at: &Cursor<'_>) {
        let mut children = self.tree.siblings(id);
        while let Some(child) = children.next_accepted(self.tree) {
            if let Some(path) = self.tree[child].deferred_path(at, self.call.values)
                && !self.call.settings.policy.permits_text(&path)
            {
                self.tree[child].status = Status::Refused;
                self.report.suppressed.push(path);
            }
        }
    }
}
