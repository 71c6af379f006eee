//! Deciding on the rows of a list: where each lands, and what becomes of gaps.

use super::{Change, Decider, Destination};
use crate::error::Limit;
use crate::model::{Field, Gaps, ListShape};
use crate::path::{Cursor, Step};
use crate::plan::{Access, Content, Node, NodeId, Origin, Status};

/// The latest answer of [`Decider::permits_plain_row`], since rows mostly ask the same.
type RowCache<'a> = Option<(Access<'a>, bool)>;

impl Decider<'_> {
    pub(super) fn decide_rows(&mut self, id: NodeId, list: &ListShape, to: &Destination<'_>) {
        let settings = self.call.settings;
        let gaps = self.call.gaps(list, to.at);
        let stored_len = to.value().map_or(0, |value| (list.view)(value).count()) as u64;
        let mut len = match gaps {
            Gaps::Close if stored_len > 0 => self.decide_removal(id, stored_len, to),
            _ => stored_len,
        };

        let inside = Destination { access: to.access.inside(to.at), ..*to };
        let had_rows = self.tree.has_accepted_child(&self.tree[id]);
        let (mut rows, mut cache) = (self.tree.siblings(id), None);
        let (mut filled, mut lacks_value) = (0_u64, false);
        while let Some(row) = rows.next_accepted(self.tree) {
            let may_skip = self.may_skip(row, &inside);
            if may_skip && gaps == Gaps::Close {
                continue;
            }
            let index = self.tree[row].index();
            let position = if index < stored_len || gaps == Gaps::Keep { index } else { len };
            if !may_skip {
                let at = &to.at.element(Step::Index(index), list.element);
                let stored = to.part(|value| list.element_of(value, index));
                let access = inside.access.enter_row(index, position);
                if !(stored.is_new() && self.permits_plain_row(row, at, access, &mut cache)) {
                    self.decide(row, &Destination { at, stored, access });
                }
            }
            let node = &self.tree[row];
            if !node.is_accepted() {
                lacks_value |= node.is_unnamed_value();
            } else if index >= stored_len {
                let gap = position.saturating_sub(len);
                let is_limited = gap > 0
                    && list.array_len().is_none()
                    && matches!(node.origin(), Origin::Named | Origin::Appended);
                if is_limited && filled.saturating_add(gap) >= settings.limits.growth as u64 {
                    self.reject_all(row, Some(&settings.limits.exceeded(Limit::Growth)));
                    continue;
                }
                self.budget.spend(gap);
                filled = filled.saturating_add(gap);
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
        // A form draws no rows of a secret, so it cannot have removed any.
        if to.at.is_secret() && self.tree.is_from_form(&self.tree[id]) {
            return stored_len;
        }
        if sent < stored_len {
            let Some(write) = self.decide_write(id, Change::RemoveRows, to) else {
                self.report.suppressed.push(to.at.shown_path());
                return stored_len;
            };
            self.tree[id].status = Status::Accepted(write);
        }
        sent
    }

    /// Whether a row holds only leaves, and policy permits every field that it could have.
    #[inline]
    fn permits_plain_row<'p>(
        &self,
        row: NodeId,
        at: &Cursor<'_>,
        access: Access<'p>,
        cache: &mut RowCache<'p>,
    ) -> bool {
        let node = &self.tree[row];
        if !node.is_simple || node.shape.is_leaf() || !self.call.settings.auto_grow {
            return false;
        }
        let is_permitted = |field: &'static Field| {
            field.shape().innermost().is_leaf() && access.enter(&at.field(field)).permits()
        };
        cache.take_if(|(known, _)| !known.is_like(&access));
        cache.get_or_insert_with(|| (access, node.shape.fields().iter().all(is_permitted))).1
    }
}
