//! Giving a list or tuple one child for each element, in order, however they were sent.

use super::{Decider, Destination};
use crate::input::{Cleaned, Dialect, Role, Sent, ValueKind};
use crate::model::{Flags, Layout, ListShape, Placement, Record, Source, Tagging};
use crate::path::{Cursor, Step};
use crate::plan::{Content, Key, Mode, NodeId, Origin, Status};

/// Whether a form's blank inputs count as elements.
#[derive(Clone, Copy, PartialEq)]
enum Blanks {
    Keep,
    Drop,
}

impl Blanks {
    fn of(list: &ListShape) -> Self {
        if list.array_len().is_some() || list.element.is_optional() {
            Self::Keep
        } else {
            Self::Drop
        }
    }
}

impl Decider<'_> {
    /// Merges `a[0]=x`, `a=x` and `a[][f]=x` into one run of ascending indexes.
    pub(super) fn arrange_list(&mut self, id: NodeId, list: &ListShape, to: &Destination<'_>) {
        let (node, is_set) = (&self.tree[id], list.is_set());
        let is_unsent = || self.tree.sent_children(node).next().is_none();
        if node.sent().is_none() && ((node.children.are_in_order() && !is_set) || is_unsent()) {
            return;
        }
        // Two texts for a `Bytes` are a mistake, and not two numbers.
        if node.is_text_for_bytes(to.at, self.call) {
            return;
        }
        let (mut rows, mut appended): (Vec<NodeId>, Vec<NodeId>) = (self.tree.child_ids(id))
            .filter(|&row| self.tree[row].status != Status::Unsent)
            .partition(|&row| self.tree[row].origin() != Origin::Appended);
        let has_index = rows.iter().any(|&row| self.tree[row].origin() == Origin::Named);
        let follows_array = node.sent().is_some_and(|sent| sent.kind == ValueKind::List);
        // Beside indexes, `[]` adds to the list. Alone, it sends all of it.
        let only_adds =
            has_index && !is_set && self.tree.own_values(node).iter().all(|sent| sent.is_appended);

        let origin = if only_adds { Origin::Appended } else { Origin::Repeated };
        let mut repeated = Vec::new();
        let elements = self.own_elements(id, to.at, Blanks::of(list));
        let count = elements.len();
        for sent in elements {
            let key = Key::Index(repeated.len() as u64, origin, None);
            let element = self.tree.add_child(id, list.element.innermost(), key);
            self.set_element(element, sent, count, to.at);
            let is_last = follows_array || (has_index && sent.is_appended);
            if is_last { appended.push(element) } else { repeated.push(element) }
        }

        if is_set {
            self.order_set(id, list, (&mut rows, repeated), to);
        } else {
            // An index that is named overrides the repeat at that position.
            rows.append(&mut repeated);
            rows.sort_by_key(|&row| (self.tree[row].index(), !self.tree[row].is_accepted()));
            rows.dedup_by_key(|row| self.tree[*row].index());
        }

        let mut len =
            rows.iter().map(|&row| self.tree[row].index().saturating_add(1)).max().unwrap_or(0);
        if let Some(stored) = to.value().filter(|_| only_adds && list.array_len().is_none()) {
            len = len.max((list.view)(stored).count() as u64);
        }
        for row in appended {
            self.tree[row].key = Key::Index(len, self.tree[row].origin(), None);
            rows.push(row);
            len = len.saturating_add(1);
        }
        if list.array_len().is_some_and(|most| len > most) {
            // As one value for the whole, too many elements are reported as a mismatch.
            self.tree[id].content = self.tree[id].content.as_value();
            rows.clear();
        } else if only_adds {
            self.tree[id].content = Content::Parts;
        }
        self.tree.relink(id, rows);
    }

    /// A set has no positions: an index only orders its values, which follow the repeats.
    fn order_set(
        &mut self,
        id: NodeId,
        list: &ListShape,
        (rows, repeated): (&mut Vec<NodeId>, Vec<NodeId>),
        to: &Destination<'_>,
    ) {
        // A stored set may hold a blank, which matching its rows will show.
        let is_matched = to.value().is_some()
            && self.call.mode == Mode::Bind
            && self.tree.is_from_form(&self.tree[id]);
        rows.retain(|&row| is_matched || !self.is_dropped_blank(row, list));
        rows.sort_by_key(|&row| self.tree[row].index());
        rows.splice(0..0, repeated);
        if self.tree[id].value().is_none() || !(rows.is_empty() || self.converts_whole(id, to.at)) {
            self.tree[id].content = self.tree[id].content.as_elements();
        }
    }

    /// Gives each value of a repeated name to the tuple's field at that position.
    pub(super) fn arrange_tuple(&mut self, id: NodeId, record: &Record, at: &Cursor<'_>) {
        let (fields, elements) = (record.fields(0), self.own_elements(id, at, Blanks::Keep));
        if elements.len() > fields.len() {
            self.tree[id].content = self.tree[id].content.as_value();
            return;
        }
        let count = elements.len();
        for (index, (field, sent)) in fields.iter().zip(elements).enumerate() {
            let element = self.tree.field_child(id, index, field);
            if self.resolver().admits_element(id, field, &sent) && !self.tree[element].is_accepted()
            {
                // Only now is it known which field's `clean` applies.
                let sent = Sent { cleaned: Cleaned::No, ..sent };
                let sent = self.tree.clean_unless_split(element, sent, self.call);
                self.set_element(element, sent, count, at);
            }
        }
    }

    /// Gives an element its value, one of `count` that were sent for the list or tuple at `at`.
    #[inline]
    fn set_element(&mut self, element: NodeId, sent: Sent, count: usize, at: &Cursor<'_>) {
        // An enum that holds a list of itself would wrap a lone value again and again.
        if self.tree[element].shape.tagging() == Some(Tagging::Untagged)
            && sent.has_text()
            && (count > 1 || !is_untagged_content(at))
        {
            self.resolver().defer_element(element, sent);
        } else {
            self.tree.set_value(element, sent);
        }
    }

    /// Whether a row is a form's blank input, which adds nothing to a set.
    pub(super) fn is_dropped_blank(&self, row: NodeId, list: &ListShape) -> bool {
        let node = &self.tree[row];
        Blanks::of(list) == Blanks::Drop
            && node.shape.is_leaf()
            && node.is_accepted()
            && !node.is_unticked_box()
            && self.tree.is_left_blank(node, self.call.values)
    }

    /// Reads the values sent under the list's own name as its elements, unless they are the whole.
    fn own_elements(&mut self, id: NodeId, at: &Cursor<'_>, blanks: Blanks) -> Vec<Sent> {
        let (node, values) = (self.tree[id], self.call.values);
        let is_dropped = |sent: &Sent| {
            blanks == Blanks::Drop && sent.is_from_form() && node.is_blank(sent, values)
        };
        let mut own = self.tree.own_values(&node);
        let is_empty = match &own[..] {
            [] => return own,
            [only] => node.is_blank(only, values),
            all => all.iter().all(|sent| is_dropped(sent) || sent.role == Role::Marker),
        };
        if self.stands_for_whole(id, at, is_empty) {
            return Vec::new();
        }
        self.tree[id].content = node.content.as_elements();

        let conversion = self.call.conversion.written_by(own[0].writer());
        match (&own[..], values.text_of(&own[0]).and_then(|text| conversion.separator_in(at, text)))
        {
            ([_], _) if is_empty => own.clear(),
            (&[only], Some(separator)) if only.kind == ValueKind::Text => {
                let text = values.text(only.span);
                self.budget.spend(text.matches(separator).count() as u64);
                let parts = text.split(separator).take_while(|_| !self.budget.is_exceeded());
                // The parts of a text have no types that strict input could get wrong.
                let dialect =
                    if self.call.is_strict(&only) { Dialect::Pairs } else { only.dialect };
                let only = Sent { dialect, ..only };
                own = parts.map(|part| only.part(values.span_of(part.trim()))).collect();
                // RFC 9110, section 5.6.1: a header's empty elements do not count.
                if only.source == Some(Source::Header) && blanks == Blanks::Drop {
                    own.retain(|part| !part.span.range().is_empty());
                }
            }
            _ => {}
        }
        if matches!(node.shape.layout, Layout::List(_)) {
            own.iter_mut().for_each(|sent| *sent = self.tree.clean(id, *sent, self.call));
        }
        own.retain(|sent| sent.kind != ValueKind::List && !is_dropped(sent));
        own
    }

    /// Whether the list's own value clears it, converts to it, or can be no element of it.
    fn stands_for_whole(&self, id: NodeId, at: &Cursor<'_>, is_empty: bool) -> bool {
        let node = &self.tree[id];
        let Content::Value(first, _) = node.content else { return false };
        if usize::from(node.depth) >= self.call.settings.limits.depth {
            return true;
        }
        if is_empty {
            return !self.tree.has_accepted_child(node);
        }
        if self.call.is_strict(&first)
            && (first.kind != ValueKind::Text
                || self.call.conversion.declared_separator(at).is_none())
        {
            return true;
        }
        !node.has_repeats()
            && (matches!(first.kind, ValueKind::List | ValueKind::Map)
                || self.converts_whole(id, at))
    }
}

/// Whether only lists and tuples lie between `at` and an untagged enum above it.
fn is_untagged_content(at: &Cursor<'_>) -> bool {
    let is_unnamed = |at: &&Cursor<'_>| match at.step {
        Step::Field(field) => field.placement != Placement::Named,
        step => matches!(step, Step::Index(_)),
    };
    at.upwards().take_while(is_unnamed).any(|at| at.flags.has(Flags::UNTAGGED))
}
