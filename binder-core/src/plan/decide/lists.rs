//! Deciding on the rows of a list: where each lands, and what becomes of gaps.

use super::{Change, Decider, Destination};
use crate::error::Limit;
use crate::model::{Field, Gaps, ListShape};
use crate::path::{Component, Step};
use crate::plan::policy::Access;
use crate::plan::{Content, Node, NodeId, Origin, Status};

/// The latest answer of [`Decider::permits_plain_row`], since rows mostly ask the same.
type RowCache = Option<(Access, bool)>;

impl Decider<'_> {
    pub(super) fn decide_rows(&mut self, id: NodeId, list: &ListShape, to: &Destination<'_>) {
        let settings = self.call.settings;
        let gaps = self.call.gaps(list, to.at);
        let stored_len = to.stored.value().map_or(0, |value| (list.view)(value).count()) as u64;
        let mut len = match gaps {
            Gaps::Close if stored_len > 0 => self.decide_removal(id, stored_len, to),
            _ => stored_len,
        };

        let inside = Destination { access: settings.policy.inside(to.access, to.at), ..*to };
        let had_rows = self.tree.has_accepted_child(&self.tree[id]);
        let (mut rows, mut cache, mut lacks_value) = (self.tree.siblings(id), None, false);
        while let Some(row) = rows.next_accepted(self.tree) {
            let may_skip = self.may_skip(row, &inside);
            if may_skip && gaps == Gaps::Close {
                continue;
            }
            let index = self.tree[row].index();
            let position = if index < stored_len || gaps == Gaps::Keep { index } else { len };
            if !may_skip {
                self.decide_row(row, list, position, &inside, &mut cache);
            }
            let node = &self.tree[row];
            if !node.is_accepted() {
                lacks_value |= node.is_unnamed_value();
            } else if index >= stored_len {
                let can_grow_far = gaps == Gaps::Keep
                    && list.array_len().is_none()
                    && node.origin() == Origin::Named;
                if can_grow_far && index >= settings.limits.growth as u64 {
                    self.reject_all(row, Some(&settings.limits.exceeded(Limit::Growth)));
                    continue;
                }
                self.budget.spend(position.saturating_sub(len));
                len = position.saturating_add(1);
            }
        }

        // What is left of a list that was sent in full is not what the client meant.
        let is_emptied = had_rows && !self.tree.has_accepted_child(&self.tree[id]);
        if matches!(self.tree[id].content, Content::Elements(..)) && (lacks_value || is_emptied) {
            self.tree[id].status = Status::Refused;
        }
    }

    /// Closing gaps removes the stored rows that were not sent. Returns how many remain.
    fn decide_removal(&mut self, id: NodeId, stored_len: u64, to: &Destination<'_>) -> u64 {
        let is_stored = |row: &&Node| row.index() < stored_len;
        let sent = self.tree.sent_children(&self.tree[id]).filter(is_stored).count() as u64;
        if sent != stored_len {
            let Some(write) = self.decide_write(id, Change::RemoveRows, to) else {
                self.report.suppressed.push(to.at.path());
                return stored_len;
            };
            self.tree[id].status = Status::Accepted(write);
        }
        sent
    }

    #[inline]
    fn decide_row(
        &mut self,
        row: NodeId,
        list: &ListShape,
        position: u64,
        inside: &Destination<'_>,
        cache: &mut RowCache,
    ) {
        let index = self.tree[row].index();
        let at = &inside.at.element(Step::Index(index), list.element);
        let [sent, landed] = [index, position].map(Component::Index);
        let access = self.call.settings.policy.enter_as(inside.access, sent, landed);
        let stored = (inside.stored)
            .part(list.element, |value| (list.view)(value).element(usize::try_from(index).ok()?));
        let to = Destination { at, stored, access };
        if !self.permits_plain_row(row, &to, cache) {
            self.decide(row, &to);
        }
    }

    /// Whether a new row holds only leaves, and policy permits every field that it could have.
    #[inline]
    fn permits_plain_row(&self, row: NodeId, to: &Destination<'_>, cache: &mut RowCache) -> bool {
        let (settings, node) = (self.call.settings, &self.tree[row]);
        if !node.is_simple || node.shape.is_leaf() || !to.stored.is_new() || !settings.auto_grow {
            return false;
        }
        let is_permitted = |field: &'static Field| {
            let (policy, at) = (&settings.policy, to.at.field(field));
            at.shape.innermost().is_leaf() && policy.permits(policy.enter(to.access, &at))
        };
        cache.take_if(|(known, _)| *known != to.access);
        cache.get_or_insert_with(|| (to.access, node.shape.fields().iter().all(is_permitted))).1
    }
}
