//! Deciding on an enum with data: choosing its variant, then resolving what waited for that.
//! `external.rs` and `untagged.rs` choose where there is no tag.

use super::untagged::drop_overridden;
use super::{Change, Decider, Destination, Stored};
use crate::convert::trim;
use crate::input::{Role, Sent, ValueKind, Values};
use crate::model::{Record, Tagging};
use crate::path::{Cursor, Lookup};
use crate::plan::resolve::Waiting;
use crate::plan::{Access, Call, Content, Key, Node, NodeId, Status, Tree, Write};

impl Decider<'_> {
    /// Decides whether what was sent stands for the enum as a whole, or chooses a variant.
    pub(super) fn arrange_enum(&mut self, id: NodeId, tagging: Tagging, to: &Destination<'_>) {
        match tagging {
            Tagging::External => self.arrange_external(id, to.at),
            Tagging::Untagged => self.arrange_untagged(id, to),
            _ => {
                let tag = self.tree.tag_node(id);
                if let (None, Some(&blank)) = (self.tree[id].sent(), self.tree[tag].sent()) {
                    self.clear_if_unchosen(id, blank, to.at);
                }
            }
        }
    }

    /// A form whose tag and fields are all blank clears an optional enum.
    pub(super) fn clear_if_unchosen(&mut self, id: NodeId, blank: Sent, at: &Cursor<'_>) -> bool {
        let is_unchosen = at.shape.is_optional()
            && (self.tree.accepted_children(&self.tree[id])).all(|child| {
                self.tree.is_left_blank(child, self.call.values) || self.cleans_to_blank(child, at)
            });
        if is_unchosen {
            self.tree.relink(id, []);
            self.tree.set_value(id, blank);
        }
        is_unchosen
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
        tagging: Tagging,
        to: &Destination<'_>,
    ) {
        let current = to.value().map(record.variant);
        let mut waiting = waiting_at(self.tree, id, self.call.values);
        let chosen = match tagging {
            Tagging::Internal { tag } | Tagging::Adjacent { tag, .. } => {
                self.choose_by_tag(id, record, tag, to)
            }
            // It is cleared or converted as a whole.
            _ if self.tree[id].value().is_some() => return,
            Tagging::External => self.choose_by_name(id, record, &mut waiting, to),
            Tagging::Untagged => {
                drop_overridden(&mut waiting, self.call.values);
                self.choose_by_trial(id, record, &waiting, to)
            }
        };
        if !self.tree[id].is_accepted() || self.tree[id].writes(Write::Skip) {
            return;
        }
        let Some(chosen) = chosen else { return self.suppress_deferred(id, to.at) };
        let mut to = *to;
        if let Some(current) = current.filter(|current| *current != chosen) {
            let change = Change::SwitchVariant(record.fields(current));
            let Some(write) = self.decide_write(id, change, &to) else {
                return self.suppress(id, &tagging.tag().map_or(*to.at, |tag| to.at.tag(tag)));
            };
            (self.tree[id].status, to.stored) = (Status::Accepted(write), Stored::New);
        }
        // An untagged enum has no input that could say which names are left behind.
        let stored = current.filter(|_| tagging != Tagging::Untagged);
        let meant = self.meant_for(id, record, to.at, (chosen, current), &waiting);
        self.resolver().resume(id, chosen, stored, &meant);
        self.decide_fields(id, record, &to);
        if tagging.tag().is_none() {
            if let (None, Some(first), []) =
                (self.tree[id].sent(), waiting.first(), record.fields(chosen))
                && current != Some(chosen)
            {
                // A variant without data has no child to show that it was sent.
                self.tree[id].content = Content::Present(first.item.sent);
            }
            self.settle_choice(id, record, current != Some(chosen), &to);
        }
    }

    fn choose_by_tag(
        &mut self,
        id: NodeId,
        record: &Record,
        name: &'static str,
        to: &Destination<'_>,
    ) -> Option<usize> {
        let (tag, at_tag) = (self.tree.tag_node(id), to.at.tag(name));
        if self.tree[tag].is_accepted() && !to.access.enter(&at_tag).permits() {
            self.suppress(tag, &at_tag);
        }
        let current = to.value().map(record.variant);
        let Some(&sent) = self.tree[tag].sent().filter(|_| self.tree[tag].is_accepted()) else {
            return current;
        };
        let chosen = self.variant_named(tag, record, &at_tag, current);
        if chosen.is_some() && chosen == current && sent.is_from_form() {
            self.tree[tag].status = Status::Accepted(Write::Keep);
        }
        chosen
    }

    /// The variant that the text sent for the node `id` names.
    pub(super) fn variant_named(
        &self,
        id: NodeId,
        record: &Record,
        at: &Cursor<'_>,
        current: Option<usize>,
    ) -> Option<usize> {
        let (Call { settings, values, .. }, node) = (self.call, &self.tree[id]);
        let name = node.sent().and_then(|sent| match self.call.is_strict(sent) {
            true => values.text_of(sent).filter(|_| sent.kind == ValueKind::Text),
            false => values
                .text_of(sent)
                .map(trim)
                .filter(|name| !name.is_empty() && sent.kind != ValueKind::Undecodable),
        });
        // A form shows the stored variant even if input cannot choose it, and a secret one as blank.
        let is_as_drawn = |&current: &usize| {
            name == Some(record.variants[current].name())
                || (at.is_secret()
                    && node.sent().is_none_or(|it| it.is_from_form() && node.is_blank(it, values)))
        };
        current.filter(is_as_drawn).or_else(|| record.choose(name?, settings.ignore_case))
    }

    /// With no tag, the enum's own node stands for the choice. It does so only if policy has left
    /// something of what chose the variant.
    fn settle_choice(&mut self, id: NodeId, record: &Record, is_new: bool, to: &Destination<'_>) {
        let node = &self.tree[id];
        let has_data = node.variant().is_some_and(|variant| !record.fields(variant).is_empty());
        if node.shape.tagging() == Some(Tagging::Untagged)
            && !has_data
            && is_new
            && !to.access.permits()
        {
            self.suppress(id, to.at);
        } else if !has_data && !is_new && node.sent().is_none() {
            self.tree[id].status = Status::Accepted(Write::Keep);
        } else if has_data
            && !self.tree.has_accepted_child(node)
            && self.tree.sent_children(node).next().is_some()
        {
            self.tree[id].status = Status::Refused;
        }
    }

    /// With no variant, the waiting names resolve to nothing, so policy goes by their text.
    fn suppress_deferred(&mut self, id: NodeId, at: &Cursor<'_>) {
        let (settings, values) = (self.call.settings, self.call.values);
        if Access::root(&settings.policy).is_unrestricted() {
            return;
        }
        let mut children = self.tree.siblings(id);
        while let Some(child) = children.next_accepted(self.tree) {
            let node = &self.tree[child];
            if !matches!(node.key, Key::Deferred { .. }) {
                continue;
            }
            if self.report.may_match_path(settings.limits.errors()) {
                let Some(path) = node.deferred_path(at, values) else { continue };
                self.report.note_matched_path(&path);
                if settings.policy.permits_text(&path) {
                    continue;
                }
                // A page has a list's marker even if only its rows are allowed.
                if node.sent().is_none_or(|sent| sent.role != Role::Marker)
                    && let Some(shown) = node.shown_deferred_path(at, values)
                {
                    self.call.suppress(self.report, || shown);
                }
            }
            self.tree[child].status = Status::Refused;
        }
    }
}

/// All that waits for the variant of the enum at `id`, in the order sent.
pub(super) fn waiting_at<'v>(tree: &Tree, id: NodeId, values: &'v Values) -> Vec<Waiting<'v>> {
    tree.children(&tree[id]).filter_map(|child| child.waiting(values)).collect()
}
