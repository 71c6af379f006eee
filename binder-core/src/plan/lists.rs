//! Settling lists, sets, arrays and tuples: repeats become elements, and gaps are counted.

use super::node::Order;
use super::policy::PolicyState;
use super::settle::Stored;
use super::{GapPlan, Intake, Key, Mode, Node, NodeId, Origin, Planner, Status};
use crate::error::Limit;
use crate::input::{Role, Sent, ValueKind};
use crate::model::{Field, Gaps, ListShape, ListStyle, Record};
use crate::path::{CanonicalSegment, Cursor, Step};

impl<'a> Planner<'a> {
    /// Leaves a list with one child for each element, in ascending order of index.
    pub(super) fn arrange_list(&mut self, id: NodeId, list: &ListShape, at: &Cursor<'_>) {
        let node = &self.tree[id];
        let is_set = matches!(list.style, ListStyle::Set { .. });
        if node.sent.is_none() && node.order == Order::Ascending && !is_set {
            return;
        }

        let (mut rows, mut appended): (Vec<NodeId>, Vec<NodeId>) = (self.tree.child_ids(id))
            .filter(|&row| self.tree[row].status != Status::Unsent)
            .partition(|&row| self.tree[row].origin != Origin::Appended);
        let is_array = matches!(list.style, ListStyle::Array { .. });
        let drops_blanks = !is_array && !list.element.is_optional();
        if is_set && drops_blanks {
            rows.retain(|&row| !self.is_blank_input(&self.tree[row]));
        }

        let leads = self.tree[id].sent.is_some_and(|sent| sent.kind != ValueKind::List);
        let elements = self.take_elements(id, at, drops_blanks);
        let mut repeated = Vec::with_capacity(elements.len());
        for (index, sent) in (0..).zip(elements) {
            let element =
                self.tree.adopt(id, Node::new(list.element.innermost(), Key::Index(index)));
            self.tree[element].origin = Origin::Repeated;
            self.tree.attach_whole(element, sent);
            repeated.push(element);
        }

        if !leads {
            appended.append(&mut repeated);
        }
        if is_set {
            // A set has no positions: an index only orders its values, which follow the repeats.
            rows.sort_by_key(|&row| self.tree[row].index());
            rows.splice(0..0, repeated);
            self.tree[id].intake = match self.tree[id].intake {
                Intake::Whole if self.is_finished_list(id, at) || rows.is_empty() => Intake::Whole,
                _ => Intake::Rebuild,
            };
        } else {
            // An index that is named overrides the repeat at that position.
            rows.append(&mut repeated);
            rows.sort_by_key(|&row| (self.tree[row].index(), !self.tree[row].is_live()));
            rows.dedup_by_key(|row| self.tree[*row].index());
        }
        let mut next = rows.last().map_or(0, |&row| self.tree[row].index().saturating_add(1));
        for &row in &appended {
            self.tree[row].key = Key::Index(next);
            next = next.saturating_add(1);
        }

        if matches!(list.style, ListStyle::Array { len } if next > len as u64) {
            // Left as a whole, the surplus is reported as a mismatch.
            self.tree[id].intake = Intake::Whole;
            self.tree.relink(id, []);
        } else {
            self.tree.relink(id, rows.into_iter().chain(appended));
        }
    }

    /// Gives each value of a repeated name to the tuple's field at that position.
    pub(super) fn arrange_tuple(&mut self, id: NodeId, record: &Record, at: &Cursor<'_>) {
        let fields = record.fields(0);
        let elements = self.take_elements(id, at, false);
        if elements.len() > fields.len() {
            self.tree[id].intake = Intake::Whole;
            return;
        }
        for (index, (field, sent)) in fields.iter().zip(elements).enumerate() {
            let element = self.field_node(id, index, field);
            if self.admits_element(id, field, &sent) && !self.tree[element].is_live() {
                self.tree.attach_whole(element, sent);
            }
        }
    }

    fn is_finished_list(&self, id: NodeId, at: &Cursor<'_>) -> bool {
        self.tree[id].sent.is_some_and(|sent| self.is_finished(id, &sent, at))
    }

    fn is_blank_input(&self, node: &Node) -> bool {
        node.shape.is_leaf() && node.is_live() && self.tree.is_left_blank(node, self.call.values)
    }

    /// The values sent under the list's own name, if they are elements rather than the whole.
    fn take_elements(&mut self, id: NodeId, at: &Cursor<'_>, drops_blanks: bool) -> Vec<Sent> {
        let values = self.call.values;
        let node = &self.tree[id];
        let mut own = self.tree.own_values(node);
        let is_dropped =
            |sent: &Sent| drops_blanks && sent.from_html_form && node.is_blank(sent, values);
        let is_whole = match own[..] {
            [] => return own,
            _ if node.intake == Intake::Rebuild => false,
            _ if usize::from(node.depth) >= self.call.settings.limits.depth => true,
            [only] if node.is_blank(&only, values) => !self.has_live_child(id),
            [only] => {
                matches!(only.kind, ValueKind::List | ValueKind::Map)
                    || self.is_finished_list(id, at)
            }
            _ => {
                own.iter().all(|sent| is_dropped(sent) || sent.role == Role::Marker)
                    && !self.has_live_child(id)
            }
        };
        if is_whole {
            return Vec::new();
        }

        let separator = at.owner.and_then(|field| field.split).or(self.call.settings.split);
        match (&own[..], separator) {
            ([only], _) if node.is_blank(only, values) => own.clear(),
            (&[only], Some(separator)) if only.kind == ValueKind::Text => {
                let text = values.text(only.span);
                self.spent += text.matches(separator).count() as u64;
                let parts = text.split(separator).take_while(|_| !self.is_over_budget());
                own =
                    parts.map(|part| Sent { span: values.span_of(part.trim()), ..only }).collect();
            }
            _ => {}
        }
        own.retain(|sent| sent.kind != ValueKind::List && !is_dropped(sent));
        self.tree[id].intake = Intake::Rebuild;
        own
    }

    pub(super) fn settle_list(
        &mut self,
        id: NodeId,
        list: &ListShape,
        at: &Cursor<'_>,
        stored: Stored<'a>,
        policy_state: PolicyState,
    ) {
        let settings = self.call.settings;
        let len = stored.value().map_or(0, |value| (list.view)(value).count()) as u64;
        let (gaps, kept) = self.plan_gaps(id, list, at, len, policy_state);
        self.tree[id].gaps = gaps;

        let policy_state = settings.policy.inside(policy_state, at);
        // The length that the list has reached.
        let mut end = kept;
        let mut loses_value = false;
        let had_rows = self.has_live_child(id);
        // Closed gaps need no fillers, so only policy and what is inside a row could matter.
        let minds_rows = gaps == GapPlan::Fill || !policy_state.is_open() || !settings.auto_grow;
        let mut verdict = None;
        self.each_live_child(id, |planner, child| {
            if !minds_rows && planner.tree[child].is_settled {
                return;
            }
            let (index, origin) = (planner.tree[child].index(), planner.tree[child].origin);
            let position = if index < len || gaps == GapPlan::Fill { index } else { end };
            if !planner.needs_no_decision(child, policy_state) {
                let at = at.element(Step::Index(index), list.element);
                let policy_state = settings.policy.enter_as(
                    policy_state,
                    CanonicalSegment::Index(index),
                    CanonicalSegment::Index(position),
                );
                if !planner.is_cleared_row(child, &at, policy_state, &mut verdict) {
                    let stored = stored.part(list.element, |stored| {
                        (list.view)(stored).element(usize::try_from(index).ok()?)
                    });
                    planner.settle(child, &at, stored, policy_state);
                }
            }
            let node = &planner.tree[child];
            if !node.is_live() {
                loses_value |=
                    origin == Origin::Repeated || (origin != Origin::Named && node.shape.is_leaf());
            } else if index >= len {
                let is_bounded =
                    gaps == GapPlan::Fill && !matches!(list.style, ListStyle::Array { .. });
                if is_bounded && origin == Origin::Named && index >= settings.limits.growth as u64 {
                    return planner.reject_all(child, Some(&planner.beyond(Limit::Growth)));
                }
                planner.spent = planner.spent.saturating_add(position.saturating_sub(end));
                end = position.saturating_add(1);
            }
        });

        // What is left of a list that was sent in full is not what the client meant.
        let is_emptied = had_rows && !self.has_live_child(id);
        if self.tree[id].intake == Intake::Rebuild && (loses_value || is_emptied) {
            self.tree[id].status = Status::Refused;
        }
    }

    /// Whether a row holds only plain values, and policy permits every field that it could have.
    /// Rows mostly share their gate, so the latest `verdict` spares asking again.
    #[inline]
    fn is_cleared_row(
        &self,
        row: NodeId,
        at: &Cursor<'_>,
        policy_state: PolicyState,
        verdict: &mut Option<(PolicyState, bool)>,
    ) -> bool {
        let (settings, node) = (self.call.settings, &self.tree[row]);
        if !node.is_settled || !settings.auto_grow || node.shape.is_leaf() {
            return false;
        }
        let is_permitted = |field: &'static Field| {
            let at = at.field(field);
            at.shape.innermost().is_leaf()
                && settings.policy.permits(settings.policy.enter(policy_state, &at))
        };
        verdict.take_if(|(known, _)| *known != policy_state);
        verdict
            .get_or_insert_with(|| (policy_state, node.shape.fields().iter().all(is_permitted)))
            .1
    }

    /// What to do about gaps, and how many of the `len` existing elements will remain.
    fn plan_gaps(
        &mut self,
        id: NodeId,
        list: &ListShape,
        at: &Cursor<'_>,
        len: u64,
        policy_state: PolicyState,
    ) -> (GapPlan, u64) {
        let by_call = if self.target.is_some() { Gaps::Keep } else { Gaps::Close };
        match (list.style, at.owner.and_then(|field| field.gaps).unwrap_or(by_call)) {
            (ListStyle::Array { .. }, _) | (ListStyle::Sequence, Gaps::Keep) => {
                return (GapPlan::Fill, len);
            }
            (ListStyle::Sequence, _) if self.call.mode == Mode::Set => {
                return (GapPlan::Fill, len);
            }
            _ if len == 0 => return (GapPlan::Close, 0),
            _ => {}
        }
        let is_kept = |row: &&Node| row.status != Status::Unsent && row.index() < len;
        let kept = self.tree.children(&self.tree[id]).filter(is_kept).count() as u64;
        if kept == len {
            return (GapPlan::Close, len);
        }
        // Removing a row clears it and moves the others, so it needs leave to replace the list.
        let policy = &self.call.settings.policy;
        if policy.permits(policy_state) && !policy.denies_part(policy_state, at, &mut self.reach) {
            (GapPlan::CloseAndRemove, kept)
        } else {
            self.report.suppressed.push(at.path());
            (GapPlan::Close, len)
        }
    }
}
