//! Collections whose rows were added, moved or removed by buttons, as their [`RowState`] says.
//!
//! An index still names the row that it was drawn for, so it says nothing of the order. The state
//! does, and tells new rows from stored ones.

use std::collections::{HashMap, HashSet};

use super::{Change, Decider, Destination, Stored};
use crate::error::Rejection;
use crate::input::{Dialect, Role, RowMark, RowState, Sent, Span, ValueKind};
use crate::model::{Layout, ListShape, MapShape, Shape};
use crate::path::{Cursor, KeyReader, Step};
use crate::plan::{Content, Key, NodeId, Origin, Status, Write, digest_of_rows};

/// The state is malformed, or does not fit what is stored or what else was sent.
struct Stale;

impl Decider<'_> {
    /// Decides on a collection that has a state, or returns `false` if that is only a marker.
    #[inline(never)]
    pub(super) fn decide_edited(&mut self, id: NodeId, to: &Destination<'_>) -> bool {
        // A form draws no rows of these.
        if to.at.is_secret() || self.call.conversion.is_one_text(to.at) {
            self.tree[id].children.are_edited = false;
            return false;
        }
        let to = &Destination { at: &to.at.opened(), ..*to };
        if self.decide_write(id, Change::Fill, to).is_none() {
            self.suppress(id, to.at);
            return true;
        }
        let decided = self.row_state(id, to).and_then(|state| match &self.tree[id].shape.layout {
            Layout::List(list) => self.decide_edited_list(id, list, &state, to),
            Layout::Map(map) => self.decide_edited_map(id, map, &state, to),
            _ => Err(Stale),
        });
        if let Err(Stale) = decided {
            self.report_at(id, Rejection::stale_rows());
            // The form shows the rows again, as far as policy lets it.
            self.tree[id].content = Content::Present(self.presence(id));
            self.decide_children(id, &Destination { stored: Stored::New, ..*to });
            self.tree[id].status = Status::Accepted(Write::Reject);
        }
        self.tree[id].children.are_edited
    }

    fn row_state(&self, id: NodeId, to: &Destination<'_>) -> Result<RowState, Stale> {
        let (node, values) = (&self.tree[id], self.call.values);
        let is_whole = |sent: &Sent| sent.role == Role::Value && !node.is_blank(sent, values);
        let has_rival = self.tree.own_values(node).iter().any(is_whole)
            || self.tree.sent_children(node).any(|row| row.origin() != Origin::Named)
            || matches!(to.stored, Stored::Unknown);
        let is_too_deep = usize::from(node.depth) >= self.call.settings.limits.depth;
        let entry = self.tree.row_state(id).filter(|_| !has_rival && !is_too_deep).ok_or(Stale)?;
        RowState::parse(values.reserved_text(entry)).ok_or(Stale)
    }

    fn decide_edited_list(
        &mut self,
        id: NodeId,
        list: &ListShape,
        state: &RowState,
        to: &Destination<'_>,
    ) -> Result<(), Stale> {
        let stored_len = to.value().map(|value| (list.view)(value).count());
        let digest = || digest_of_rows(self.call.settings, to.at, to.value()?);
        if state.stored_len.zip(stored_len).is_some_and(|(drawn, stored)| drawn != stored)
            || (state.displaces_rows()
                && state.digest.is_some_and(|drawn| digest().is_some_and(|it| it != drawn)))
        {
            return Err(Stale);
        }
        let rows = self.rows_in_order(id, list, state)?;
        if rows.is_empty() {
            self.leave_marker(id);
            return Ok(());
        }
        let presence = Content::Present(self.presence(id));
        self.tree[id].content = if list.is_set() { presence.as_elements() } else { presence };
        self.tree.relink(id, rows.iter().copied());
        if !self.decide_matched_rows(id, list, to) {
            self.stand_in_for_new_rows(&rows, list.element, to.at);
            self.decide_rows(id, list, &Destination { stored: Stored::New, ..*to });
        }
        Ok(())
    }

    /// A node for each row that is listed, and then those of the rows that a script has added.
    fn rows_in_order(
        &mut self,
        id: NodeId,
        list: &ListShape,
        state: &RowState,
    ) -> Result<Vec<NodeId>, Stale> {
        let mut sent: HashMap<_, _> = (self.tree.child_ids(id))
            .filter(|&row| self.tree[row].status != Status::Unsent)
            .map(|row| (self.tree[row].index(), row))
            .collect();
        let (mut rows, mut seen) = (Vec::new(), HashSet::new());
        for (mark, index) in &state.rows {
            let index = index.parse().ok().filter(|index| seen.insert(*index)).ok_or(Stale)?;
            let key = match mark {
                RowMark::Kept => Key::Index(index, Origin::Named, None),
                RowMark::Added => Key::Index(index, Origin::Added, None),
                RowMark::Removed => return Err(Stale),
            };
            let row = sent.remove(&index).unwrap_or_else(|| self.add_silent(id, list.element, key));
            self.tree[row].key = key;
            rows.push(row);
        }
        let mut unlisted: Vec<_> = sent.into_iter().collect();
        unlisted.sort_unstable();
        rows.extend(unlisted.into_iter().map(|(_, row)| row));
        Ok(rows)
    }

    /// Adds a row that is on the page, though none of its inputs was sent.
    fn add_silent(&mut self, id: NodeId, shape: &'static Shape, key: Key) -> NodeId {
        self.budget.spend(1);
        let row = self.tree.add_child(id, shape.innermost(), key);
        self.tree[row].status = Status::Refused;
        row
    }

    /// Makes sure that each row which is not stored is made or reported, even if it is left blank.
    pub(super) fn stand_in_for_new_rows(
        &mut self,
        rows: &[NodeId],
        shape: &'static Shape,
        at: &Cursor<'_>,
    ) {
        let is_struct = matches!(shape.innermost().layout, Layout::Struct(_))
            && !shape.is_optional()
            && !self.call.conversion.is_one_text(&at.element(Step::Any, shape));
        for &row in rows {
            let node = &self.tree[row];
            if node.sent().is_some() || node.stored_row().is_some() {
                continue;
            }
            let list = node.parent.unwrap_or(NodeId::ROOT);
            if is_struct {
                self.tree[row].content = Content::Present(self.presence(list));
                self.tree[row].status = Status::ACCEPTED;
            } else if !self.tree.has_accepted_child(node) {
                self.tree.set_value(row, self.blank(list));
            }
        }
    }

    fn decide_edited_map(
        &mut self,
        id: NodeId,
        map: &MapShape,
        state: &RowState,
        to: &Destination<'_>,
    ) -> Result<(), Stale> {
        let keys = |mark| {
            let mut seen = HashSet::new();
            let spelled = state.marked(mark).map(|key| self.spell_listed_key(map, key, to.at));
            let unique = spelled.map(|key| key.filter(|key| seen.insert(key.clone())));
            unique.collect::<Option<Vec<_>>>().ok_or(Stale)
        };
        let (removed, added) = (keys(RowMark::Removed)?, keys(RowMark::Added)?);
        if added.len() + removed.len() < state.rows.len() {
            return Err(Stale);
        }
        let removed = self.decide_removed_entries(id, map, removed, to);
        let stored_len = to.value().map_or(0, |value| (map.view)(value).count());
        let is_emptied = added.is_empty()
            && removed.len() == stored_len
            && self.tree.sent_children(&self.tree[id]).next().is_none();
        // As its marker alone would, this makes an optional map `None`.
        if is_emptied
            && to.at.shape.is_optional()
            && self.decide_write(id, Change::Replace, to).is_some()
        {
            self.leave_marker(id);
            return Ok(());
        }

        let sent = if added.is_empty() { self.blank(id) } else { self.presence(id) };
        self.tree[id].content = Content::Present(sent);
        self.add_entries(id, map, added, to.at);
        if !removed.is_empty() {
            self.tree[id].status = Status::Accepted(Write::RemoveEntries);
            self.tree.note_removal(removed.len(), to.at);
            self.tree.keep_removed_keys(id, removed);
        }
        self.decide_entries(id, map, to);
        Ok(())
    }

    /// The canonical spelling of a key, if an input's name could have it.
    fn spell_listed_key(&self, map: &MapShape, key: &str, at: &Cursor<'_>) -> Option<String> {
        let settings = self.call.settings;
        let is_field = at.is_beside_field(key, settings.ignore_case);
        (key.len() <= settings.limits.name_length && !is_field)
            .then(|| self.call.conversion.spell_key(map, key))?
    }

    /// Puts the new entries last, in the order in which they were added.
    fn add_entries(&mut self, id: NodeId, map: &MapShape, added: Vec<String>, at: &Cursor<'_>) {
        let mut entries: Vec<_> = self.tree.child_ids(id).collect();
        let key_of = |entry: NodeId| self.tree.key_text(&self.tree[entry], self.call.values);
        let sent: HashMap<String, NodeId> =
            entries.iter().filter_map(|&entry| Some((key_of(entry)?.to_owned(), entry))).collect();
        let node_of = |key: String| {
            sent.get(&key).copied().unwrap_or_else(|| {
                let key = Key::Stored(self.tree.add_key(key));
                self.add_silent(id, map.value, key)
            })
        };
        let added: Vec<_> = added.into_iter().map(node_of).collect();
        self.stand_in_for_new_rows(&added, map.value, at);
        let is_added: HashSet<_> = added.iter().copied().collect();
        entries.retain(|entry| !is_added.contains(entry));
        self.tree.relink(id, entries.into_iter().chain(added));
    }

    /// Has a collection with no rows left decided as if only its marker had come.
    fn leave_marker(&mut self, id: NodeId) {
        self.tree[id].children.are_edited = false;
        self.tree[id].content = Content::value(self.blank(id));
    }

    /// What a marker for the node `id` would send.
    fn blank(&self, id: NodeId) -> Sent {
        let blank = Sent::new(ValueKind::Text, Span::default(), Dialect::Form);
        let (layer, source) = self.tree[id].sent().map_or((0, None), |it| (it.layer, it.source));
        Sent { role: Role::Marker, layer, source, ..blank }
    }

    /// Stands for a value that is there, however blank its parts are.
    fn presence(&self, id: NodeId) -> Sent {
        Sent { kind: ValueKind::Map, role: Role::Value, ..self.blank(id) }
    }
}
