//! Deciding on the rows of a list: where each lands, and what becomes of gaps.

use super::dry_run::Doubts;
use super::{Budget, Change, Decider, Destination, Stored};
use crate::error::{Limit, Report};
use crate::input::{Sent, ValueKind};
use crate::model::{Field, Flags, Gaps, Layout, ListShape, Shape};
use crate::path::{Cursor, Step};
use crate::plan::{Access, Call, Content, Node, NodeId, Origin, Status, Tree};

/// The latest answer of [`Decider::permits_plain_row`], since rows mostly ask the same.
type RowCache<'a> = Option<(Access<'a>, bool)>;

impl Decider<'_> {
    pub(super) fn decide_rows(&mut self, id: NodeId, list: &ListShape, to: &Destination<'_>) {
        let settings = self.call.settings;
        let gaps = if self.tree[id].children.are_edited {
            Gaps::Close
        } else {
            self.call.gaps(list, to.at)
        };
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
            // Unless a pattern names positions, what was found for one row holds for all.
            let may_skip = may_skip
                || (matches!(cache, Some((_, true)))
                    && stored_len == 0
                    && !settings.policy.names_positions
                    && self.tree[row].is_simple);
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

    /// Whether the rows of an array can be planned one at a time, as they are made: nothing about
    /// the list depends on them, and none depends on another or on what is stored.
    pub(super) fn may_leave_unread(
        &mut self,
        id: NodeId,
        (list, array): (&ListShape, &Sent),
        to: &Destination<'_>,
    ) -> bool {
        let (settings, element) = (self.call.settings, list.element);
        if list.array_len().is_some() || usize::from(self.tree[id].depth) >= settings.limits.depth {
            return false;
        }
        // A row may mean a stored one by its key, or repeat one that its text could not make again.
        let has_stored_rows = to.value().is_some_and(|value| (list.view)(value).count() > 0);
        let may_match = || {
            element.innermost().is_enumerated()
                || (element.wrapped_fields().next().is_some()
                    && self.call.conversion.is_one_text(&to.at.element(Step::Any, element)))
        };
        if (to.value().is_some() && element.has_key()) || (has_stored_rows && may_match()) {
            return false;
        }
        let doubts = Doubts {
            is_required: !settings.required.is_empty()
                || to.at.upwards().any(|at| at.flags.has(Flags::REQUIRED)),
            about_rows: settings.split.is_some()
                || settings.has_split_fields
                || !self.permits_every_row(list, array, to),
        };
        !(doubts.is_required || doubts.about_rows) || self.passes_dry_run(id, list, to, doubts)
    }

    /// Whether policy refuses no row as a whole, whatever it refuses inside one.
    fn permits_every_row(&mut self, list: &ListShape, array: &Sent, to: &Destination<'_>) -> bool {
        if to.access.is_unrestricted() {
            return true;
        }
        let (at, element) =
            (&to.at.element(Step::Index(0), list.element), list.element.innermost());
        let (access, values) = (to.access.inside(to.at).enter_row(0, 0), self.call.values);
        !self.call.settings.policy.names_positions
            && match element.layout {
                _ if access.permits() && !access.may_deny() && list.element.is_plain() => true,
                // Only an object is taken part by part.
                Layout::Struct(_) => {
                    access.permits_part(at, &mut self.subtrees)
                        && values
                            .parts_of(array)
                            .all(|row| values.sent_at(row).kind == ValueKind::Map)
                }
                _ => element.is_leaf() && element.as_opaque().is_none() && access.permits(),
            }
    }

    /// Whether a row is a leaf or a struct of leaves, and policy permits all that it could have.
    fn permits_all_of_a_row(&self, id: NodeId, to: &Destination<'_>) -> bool {
        let Some(element) = self.tree[id].shape.element() else { return false };
        let (at, access) =
            (to.at.element(Step::Index(0), element), to.access.inside(to.at).enter_row(0, 0));
        let is_permitted = |field: &'static Field| {
            is_plain_leaf(field.shape()) && access.enter(&at.field(field)).permits()
        };
        match &element.innermost().layout {
            Layout::Struct(record) => record.fields(0).iter().all(is_permitted),
            _ => is_plain_leaf(element) && access.permits(),
        }
    }

    pub(super) fn decide_unread(&mut self, id: NodeId, array: &Sent, to: &Destination<'_>) {
        if !to.access.is_unrestricted() && !self.permits_all_of_a_row(id, to) {
            self.tree.restrict_rows(array, to.access.inside(to.at).state());
        }
        if let Some(change) = Change::of(&self.tree[id], to, self.call.values) {
            self.decide_own(id, change, to);
        }
    }

    /// Decides on one row of an array that was left unread. `inside` is the access inside the list.
    #[inline]
    pub(in crate::plan) fn decide_new_row(
        call: &Call<'_>,
        row: NodeId,
        list: &ListShape,
        inside: Access<'_>,
        tree: &mut Tree,
        report: &mut Report,
    ) -> Budget {
        let index = tree[row].index();
        let mut decider = Decider::new(call, tree, report, Budget::FOR_PIECES);
        let at = &call.root.element(Step::Index(index), list.element);
        let to = &Destination { at, stored: Stored::New, access: inside.enter_row(index, index) };
        if decider.tree[row].is_accepted() && !decider.may_skip(row, to) {
            decider.decide(row, to);
        }
        decider.budget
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
                self.call.suppress(self.report, || to.at.shown_path());
                return stored_len;
            };
            self.tree[id].status = Status::Accepted(write);
            self.tree.note_removal((stored_len - sent) as usize, to.at);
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
            is_plain_leaf(field.shape()) && access.enter(&at.field(field)).permits()
        };
        cache.take_if(|(known, _)| !known.is_like(&access));
        cache.get_or_insert_with(|| (access, node.shape.fields().iter().all(is_permitted))).1
    }
}

/// Whether its own path is all that policy need be asked about. A value that serde reads has parts.
fn is_plain_leaf(shape: &Shape) -> bool {
    shape.innermost().is_leaf() && shape.innermost().as_opaque().is_none()
}
