//! Deciding on a tagged enum: choosing its variant, then resolving the names that waited for it.

use super::{Change, Decider, Destination, Stored, is_blank_secret};
use crate::convert::trim;
use crate::input::Role;
use crate::model::Record;
use crate::path::{Cursor, Lookup};
use crate::plan::{Call, Key, Node, NodeId, Status, Tree, Write};

impl Decider<'_> {
    /// A form whose tag and fields are all blank clears an optional enum.
    pub(super) fn clear_if_unchosen(&mut self, id: NodeId, at: &Cursor<'_>) {
        let tag = self.tree.tag_node(id);
        if let (None, Some(&blank)) = (self.tree[id].sent(), self.tree[tag].sent())
            && at.shape.is_optional()
            && (self.tree.accepted_children(&self.tree[id])).all(|child| {
                self.tree.is_left_blank(child, self.call.values) || self.cleans_to_blank(child, at)
            })
        {
            self.tree.relink(id, []);
            self.tree.set_value(id, blank);
        }
    }

    /// Whether a name that waits at the enum `at` has a form's text that some variant takes as blank.
    fn cleans_to_blank(&self, waiting: &Node, at: &Cursor<'_>) -> bool {
        let Call { settings, conversion, values, .. } = self.call;
        let sent = waiting.sent().filter(|sent| settings.has_cleaners && sent.is_from_form());
        let Some(sent) = sent else { return false };
        waiting.deferred_path(at, values).is_some_and(|path| {
            let lookups = conversion.finder().find_all(Lookup::root(settings.root, None), &path);
            let is_blank = |at: &Cursor<'_>| Tree::cleans_to_blank(at, sent, self.call);
            lookups.iter().any(|lookup| lookup.with_cursor(is_blank))
        })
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

        let current = to.value().map(record.variant);
        let sent = self.tree[tag].sent().copied().filter(|_| self.tree[tag].is_accepted());
        let name = sent.and_then(|sent| self.call.values.text_of(&sent)).map(trim);
        // A form shows the stored variant even if input cannot choose it, and a secret one as blank.
        let is_as_drawn = current.is_some_and(|current| {
            name == Some(record.variants[current].name())
                || is_blank_secret(self.tree, &self.tree[tag], &at_tag, self.call.values)
        });
        let chosen = match sent {
            Some(_) if !is_as_drawn => {
                name.and_then(|name| record.choose(name, settings.ignore_case))
            }
            _ => current,
        };
        if is_as_drawn && sent.is_some_and(|sent| sent.is_from_form()) {
            self.tree[tag].status = Status::Accepted(Write::Keep);
        }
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
        let stored = current.map(|current| &record.variants[current]);
        self.resolver().resolve_deferred(id, &record.variants[chosen], stored);
        self.decide_fields(id, record, &to);
    }

    /// With no variant, the waiting names resolve to nothing, so policy goes by their text.
    fn suppress_deferred(&mut self, id: NodeId, at: &Cursor<'_>) {
        let mut children = self.tree.siblings(id);
        while let Some(child) = children.next_accepted(self.tree) {
            let node = &self.tree[child];
            if let Some(path) = node.deferred_path(at, self.call.values)
                && !self.call.settings.policy.permits_text(&path)
            {
                // A page has a list's marker even if only its rows are allowed.
                if node.sent().is_none_or(|sent| sent.role != Role::Marker) {
                    self.report.suppressed.extend(node.shown_deferred_path(at, self.call.values));
                }
                self.tree[child].status = Status::Refused;
            }
        }
    }
}
