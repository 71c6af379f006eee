//! Lists whose rows are matched to stored rows by something other than their position.

use std::any::Any;
use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap, HashSet};

use super::drawn::without_line_ends;
use super::{Change, Decider, Destination, Stored};
use crate::convert::as_parsed;
use crate::error::Rejection;
use crate::model::{Gaps, List, ListShape};
use crate::path::{Cursor, Step};
use crate::plan::{Content, Mode, NodeId, Origin, Status, Write};

/// What tells which stored row a row means.
#[derive(Clone, Copy, PartialEq)]
enum Identity {
    /// Its `#[bind(key)]`.
    Key,
    /// The index under which a form drew it. This is for sets, which have no positions, and for
    /// lists whose rows buttons may have moved.
    DrawnIndex,
    /// Its text, in a list of plain values that a form sent in full, or in a list of choices.
    Text,
}

/// The positions of the stored rows that no row has been matched to yet, by their key or text.
struct Unmatched {
    positions: HashMap<String, BTreeSet<usize>>,
    /// What a text becomes on its way through the client.
    as_sent: fn(&str) -> Cow<'_, str>,
}

impl Unmatched {
    fn new(as_sent: fn(&str) -> Cow<'_, str>) -> Self {
        Self { positions: HashMap::new(), as_sent }
    }

    fn add(&mut self, text: &str, position: usize) {
        self.positions.entry((self.as_sent)(text).into_owned()).or_default().insert(position);
    }

    /// The rows that are left with this text, or `None` if no stored row has it.
    fn with(&mut self, text: &str) -> Option<&mut BTreeSet<usize>> {
        self.positions.get_mut(&*(self.as_sent)(text))
    }
}

/// Of stored rows that look alike, a row means the one that was drawn at its index.
fn take_nearest(positions: &mut BTreeSet<usize>, drawn: Option<usize>) -> Option<usize> {
    drawn.and_then(|drawn| positions.take(&drawn)).or_else(|| positions.pop_first())
}

/// The rows that were sent for a stored list.
struct Rows<'a> {
    ids: Vec<NodeId>,
    stored: Vec<&'a dyn Any>,
    /// The position of the stored row that a form draws at each index.
    drawn: Vec<usize>,
    /// The rows whose key is wrong.
    rejected: HashSet<NodeId>,
}

impl Decider<'_> {
    /// Decides on a list and its rows, or returns `false` if they go by position.
    #[inline]
    pub(super) fn decide_matched_rows(
        &mut self,
        id: NodeId,
        list: &ListShape,
        to: &Destination<'_>,
    ) -> bool {
        let Some(stored) = to.value().map(list.view) else { return false };
        let Some(identity) = self.identity(id, list, to.at) else { return false };
        let mut rows = self.rows(id, stored, to.at);
        match identity {
            Identity::Key => self.match_by_key(id, &mut rows, list, to.at),
            Identity::DrawnIndex => self.match_by_index(&rows),
            Identity::Text => self.match_by_text(&rows, list, to.at, stored),
        }
        rows.ids.retain(|&row| self.tree[row].status != Status::Unsent);
        let is_matched = |&row: &NodeId| self.tree[row].stored_row().is_some();
        if identity == Identity::Text && !list.is_set() && !rows.ids.iter().any(is_matched) {
            return false;
        }

        if self.tree[id].children.are_edited {
            self.stand_in_for_new_rows(&rows.ids, list.element, to.at);
        }

        let Some(write) = self.decide_arrangement(id, list, (identity, &rows), to) else {
            self.suppress(id, to.at);
            return true;
        };
        self.tree[id].status = Status::Accepted(write);
        self.decide_each(id, list, &rows, to);
        if identity != Identity::Text {
            self.number_stored_rows(&rows, to.at);
        }
        true
    }

    fn identity(&self, id: NodeId, list: &ListShape, at: &Cursor<'_>) -> Option<Identity> {
        let node = &self.tree[id];
        let mut origins = self.tree.sent_children(node).map(|row| row.origin()).peekable();
        if self.call.mode != Mode::Bind || list.array_len().is_some() || node.value().is_some() {
            return None;
        }
        origins.peek()?;
        // With no list, all choices print alike.
        if self.call.hints.lacks_choices(list.element.innermost()) {
            return None;
        }
        let is_plain = self.call.conversion.is_one_text(&at.element(Step::Any, list.element));
        let is_set = list.is_set();
        match (is_plain && !at.is_secret(), self.tree.is_from_form(node)) {
            _ if list.element.has_key() && !is_plain => Some(Identity::Key),
            (true, _) if node.children.are_edited && is_set => Some(Identity::Text),
            _ if node.children.are_edited => Some(Identity::DrawnIndex),
            // Any input may send back a stored choice that it could not choose anew.
            (true, false) if list.element.innermost().own_choices().is_some() => {
                matches!(node.content, Content::Elements(..)).then_some(Identity::Text)
            }
            (_, false) => None,
            (true, _) => {
                (is_set || origins.all(|it| it == Origin::Repeated)).then_some(Identity::Text)
            }
            (false, _) => {
                (is_set && origins.any(|it| it == Origin::Named)).then_some(Identity::DrawnIndex)
            }
        }
    }

    fn rows<'v>(&self, id: NodeId, stored: &'v dyn List, at: &Cursor<'_>) -> Rows<'v> {
        let is_sent = |&row: &NodeId| self.tree[row].status != Status::Unsent;
        let stored: Vec<_> = stored.elements().collect();
        let drawn = self.call.conversion.drawn_order(at, &stored);
        Rows {
            ids: self.tree.child_ids(id).filter(is_sent).collect(),
            stored,
            drawn,
            rejected: HashSet::new(),
        }
    }

    /// The position of the stored row that a form draws under this row's index.
    fn drawn_at(&self, rows: &Rows<'_>, row: NodeId) -> Option<usize> {
        let node = Some(&self.tree[row]).filter(|node| node.origin() == Origin::Named)?;
        rows.drawn.get(usize::try_from(node.index()).ok()?).copied()
    }

    fn match_by_index(&mut self, rows: &Rows<'_>) {
        for &row in &rows.ids {
            if let Some(position) = self.drawn_at(rows, row) {
                self.tree[row].match_to(position);
            }
        }
    }

    fn match_by_text(
        &mut self,
        rows: &Rows<'_>,
        list: &ListShape,
        at: &Cursor<'_>,
        stored: &dyn List,
    ) {
        let (mut unmatched, mut texts) =
            (Unmatched::new(without_line_ends), vec![String::new(); rows.stored.len()]);
        for (position, text) in self.call.conversion.drawn_elements(at, list, stored) {
            let text = text.unwrap_or_default();
            unmatched.add(&text, position);
            texts[position] = text;
        }
        for &row in &rows.ids {
            let (node, drawn) = (&self.tree[row], self.drawn_at(rows, row));
            let is_added = node.origin() == Origin::Added;
            let found = match node.value().filter(|_| node.is_accepted()) {
                Some(_) if node.is_unticked_box() => {
                    let at = at.element(Step::Index(node.index()), list.element);
                    (self.call.conversion.print_bool(&at, false))
                        .and_then(|text| take_nearest(unmatched.with(&text)?, drawn))
                }
                Some(sent) => (self.call.values.text_of(sent))
                    .and_then(|text| take_nearest(unmatched.with(text)?, drawn)),
                // Its input was disabled, so only the row's marker came.
                None => drawn.and_then(|drawn| unmatched.with(&texts[drawn])?.take(&drawn)),
            };
            match found {
                Some(position) => self.tree[row].match_to(position),
                None if list.is_set() && !is_added && self.is_dropped_blank(row, list) => {
                    self.tree[row].status = Status::Unsent;
                }
                None => {}
            }
        }
    }

    fn match_by_key(&mut self, id: NodeId, rows: &mut Rows<'_>, list: &ListShape, at: &Cursor<'_>) {
        let mut unmatched = match self.tree.is_from_form(&self.tree[id]) {
            true => Unmatched::new(|text| as_parsed(text).into()),
            false => Unmatched::new(|text| text.into()),
        };
        for (position, stored) in rows.stored.iter().enumerate() {
            let at = at.element(Step::Index(position as u64), list.element);
            unmatched.add(&self.stored_key(&at, *stored).unwrap_or_default(), position);
        }
        for &row in &rows.ids {
            let (drawn, key) = (self.drawn_at(rows, row), self.key_node(row));
            let text = key.and_then(|key| self.spellings_of_key(key).next());
            let is_stored = text
                .as_ref()
                .is_some_and(|text| !text.is_empty() && unmatched.with(text).is_some());
            let Some(key) = key.filter(|&key| is_stored || !self.is_blank_key(key)) else {
                // A stored row that has no key yet is drawn with a blank one, and goes by its index.
                let left = text.and_then(|text| unmatched.with(&text));
                if let Some(position) = left.zip(drawn).and_then(|(left, drawn)| left.take(&drawn))
                {
                    self.tree[row].match_to(position);
                    key.inspect(|&key| self.tree[key].status = Status::Accepted(Write::Keep));
                }
                continue;
            };
            let known = self.spellings_of_key(key).find(|text| unmatched.with(text).is_some());
            self.tree[key].status = Status::Accepted(Write::Keep);
            // With no list, all keys that are choices print alike.
            if self.call.hints.lacks_choices(self.tree[key].shape) {
                self.report_at(key, Rejection::missing_choices(self.tree[key].shape));
                rows.rejected.insert(row);
                continue;
            }
            match known.and_then(|text| unmatched.with(&text)).map(|left| take_nearest(left, drawn))
            {
                Some(Some(position)) => self.tree[row].match_to(position),
                found => {
                    self.report_at(
                        key,
                        found.map_or_else(Rejection::unknown_key, |_| Rejection::duplicate_key()),
                    );
                    rows.rejected.insert(row);
                }
            }
        }
    }

    /// Whether the rows that were sent become the list, or only update it. `None` refuses them all.
    fn decide_arrangement(
        &mut self,
        id: NodeId,
        list: &ListShape,
        (identity, rows): (Identity, &Rows<'_>),
        to: &Destination<'_>,
    ) -> Option<Write> {
        // To policy, a set without keys is replaced: an edited row may become equal to another.
        if identity == Identity::DrawnIndex && list.is_set() {
            self.decide_write(id, Change::of(&self.tree[id], to, self.call.values)?, to)?;
        }
        let node = &self.tree[id];
        let is_whole_list = matches!(node.content, Content::Elements(..))
            || node.children.are_edited
            || self.call.gaps(list, to.at) == Gaps::Close;
        // A form draws no rows of a secret, and a wrong key shows that the client is out of date.
        let is_undrawn = to.at.is_secret() && self.tree.is_from_form(node);
        if !is_whole_list || is_undrawn || !rows.rejected.is_empty() {
            return Some(Write::UpdateMatched);
        }
        let positions: Vec<_> = rows.ids.iter().map(|&row| self.tree[row].stored_row()).collect();
        let is_unmoved = positions.iter().take(rows.drawn.len()).copied().eq(rows
            .drawn
            .iter()
            .copied()
            .map(Some));
        if identity == Identity::Text {
            let adds = positions.len() > rows.drawn.len();
            let change =
                if adds { Change::of(node, to, self.call.values)? } else { Change::Nothing };
            self.decide_write(id, change, to)?;
        }
        if is_unmoved {
            return Some(Write::UpdateMatched);
        }
        let removes =
            identity == Identity::Text || positions.iter().flatten().count() < rows.stored.len();
        let write = self.decide_write(id, Change::Rearrange { removes }, to);
        if write.is_none() && identity != Identity::Text {
            self.call.suppress(self.report, || to.at.shown_path());
            return Some(Write::UpdateMatched);
        }
        write
    }

    fn decide_each(&mut self, id: NodeId, list: &ListShape, rows: &Rows<'_>, to: &Destination<'_>) {
        let (inside, is_rearranged) =
            (to.access.inside(to.at), self.tree[id].writes(Write::Rearrange));
        let is_whole_list =
            matches!(self.tree[id].content, Content::Elements(..)) && !to.at.is_secret();
        let mut len = if is_rearranged { 0 } else { rows.stored.len() };
        let mut lacks_value = false;
        for &row in &rows.ids {
            let (index, position) = (self.tree[row].index(), self.tree[row].stored_row());
            if self.tree[row].is_accepted() {
                let at = &to.at.element(Step::Index(index), list.element);
                let unmatched = if is_whole_list { Stored::New } else { Stored::Absent };
                let stored = position.map_or(unmatched, |at| Stored::Value(rows.stored[at]));
                let access = inside.enter_row(index, position.unwrap_or(len) as u64);
                self.decide(row, &Destination { at, stored, access });
                lacks_value |= !self.tree[row].is_accepted() && self.tree[row].is_unnamed_value();
            }
            if rows.rejected.contains(&row) {
                self.tree[row].status = Status::Accepted(Write::Reject);
            }
            let stays =
                if position.is_some() { is_rearranged } else { self.tree[row].is_accepted() };
            len += usize::from(stays);
        }
        // What is left of a list that was sent in full is not what the client meant.
        let is_sent =
            |&row: &NodeId| self.tree[row].is_accepted() || self.tree[row].stored_row().is_some();
        if lacks_value || (!rows.ids.is_empty() && !rows.ids.iter().any(is_sent)) {
            self.tree[id].status = Status::Refused;
        }
    }

    /// Gives each stored row the index that was sent for it, for when the list stays as it is.
    fn number_stored_rows(&mut self, rows: &Rows<'_>, at: &Cursor<'_>) {
        let mut indexes = vec![None; rows.stored.len()];
        for node in rows.ids.iter().map(|&row| &self.tree[row]) {
            node.stored_row().inspect(|&position| indexes[position] = Some(node.index()));
        }
        // A row that was not sent keeps the index that it was drawn under, if that is free.
        let taken: HashSet<u64> = rows.ids.iter().map(|&row| self.tree[row].index()).collect();
        let mut free = (rows.stored.len() as u64..).filter(|index| !taken.contains(index));
        for (index, &position) in (0..).zip(&rows.drawn) {
            indexes[position] = (indexes[position])
                .or_else(|| Some(index).filter(|index| !taken.contains(index)))
                .or_else(|| free.next());
        }
        self.report.renumbering.insert_stored(at, indexes.into_iter().flatten().collect());
    }
}
