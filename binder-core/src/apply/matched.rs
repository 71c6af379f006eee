//! Updating a list whose rows were matched to stored rows, which may then move.

use std::any::Any;

use super::sets::SetRows;
use super::{Applier, NodeAt, PartialValue, compare};
use crate::hints::Hints;
use crate::model::{Gaps, List, ListShape};
use crate::path::{Cursor, Step};
use crate::plan::{Content, Write};

/// A row of the list as it will be.
enum Row {
    /// The stored row at this position.
    Stored(usize),
    New(Box<dyn Any>),
}

/// A row with the index that was sent for it.
type IndexedRow = (u64, Row);

impl Applier<'_> {
    pub(super) fn update_matched(
        &mut self,
        shape: &ListShape,
        node: NodeAt<'_>,
        list: &mut dyn List,
    ) {
        let (changes, errors) = (self.report.changed.len(), self.errors);
        let mut stored = list.take_all();
        let (sent, mut is_complete) = self.write_rows(shape, node, &mut stored);
        // Like any list that is sent in full, a set loses no row while one has an error.
        is_complete &= !shape.is_set() || self.errors == errors;

        let numbers = self.report.renumbering.of(node.at).unwrap_or_default();
        let in_place = (0..stored.len())
            .map(|at| (numbers.get(at).copied().unwrap_or(at as u64), Row::Stored(at)));
        let rows: Vec<_> = match is_complete && node.writes(Write::Rearrange) {
            true => sent,
            false => in_place
                .chain(sent.into_iter().filter(|(_, row)| matches!(row, Row::New(_))))
                .collect(),
        };

        // Rows that buttons have moved go by their indexes, as rows with parts do.
        let is_plain = self.call.conversion.is_one_text(&node.at.element(Step::Any, shape.element))
            && (shape.is_set() || !node.children.are_edited);
        let is_moved =
            !shape.is_set() && is_moved(self.call.hints, shape, node.at, &stored, &rows, is_plain);
        let has_changes = self.report.changed.len() > changes;
        let is_updated = has_changes && !is_plain;
        let stored_len = stored.len();
        let removed = self.put_back(shape, node.at, (stored, rows), list, is_plain);

        // A set, like a list of plain values that was sent in full, changes as a whole.
        if is_plain || shape.is_set() {
            self.report.changed.truncate(changes);
        }
        let is_set_changed = || {
            is_updated || list.count() != stored_len || !removed.iter().all(|row| list.has(&**row))
        };
        let is_secret_changed = has_changes && node.at.is_secret();
        if is_moved || (shape.is_set() && (is_secret_changed || is_set_changed())) {
            self.note_change(node.at);
        }
    }

    /// Updates the matched rows and makes the new ones. It gives them with their indexes, and says
    /// whether they can be the list: a list that was sent in full must lack none.
    fn write_rows(
        &mut self,
        shape: &ListShape,
        node: NodeAt<'_>,
        stored: &mut [Box<dyn Any>],
    ) -> (Vec<IndexedRow>, bool) {
        let mut builder = self.list_builder(shape, node.at, 0);
        builder.gaps = Gaps::Close;
        let (was_growing, mut rows, mut added) = (self.is_growing, Vec::new(), Vec::new());
        for row in self.tree.sent_children(&node) {
            let (index, changes) = (row.index(), self.report.changed.len());
            self.is_growing = row.stored_row().is_none();
            match row.stored_row() {
                Some(position) => {
                    if row.is_accepted() {
                        let row = NodeAt { node: row, at: &builder.row(index) };
                        self.update(shape.element, row, &mut *stored[position]);
                    }
                    rows.push((index, Row::Stored(position)));
                }
                None if row.is_accepted() => shape.element.with_slot(|slot| {
                    self.make_element(&mut builder, row, slot);
                    rows.extend(slot.take_boxed().map(|value| (index, Row::New(value))));
                    added.push(changes..self.report.changed.len());
                }),
                None => {}
            }
        }
        self.is_growing = was_growing;
        self.finish_list(&mut builder, &node);

        let is_whole_list = matches!(node.content, Content::Elements(..));
        if builder.failed.is_empty() || !(is_whole_list || builder.is_blocked) {
            return (rows, true);
        }
        for changes in added.into_iter().rev() {
            self.report.changed.drain(changes);
        }
        for (index, row) in rows {
            if let Row::New(value) = row {
                self.keep_partial(&builder.row(index), PartialValue::Value(shape.element, value));
            }
        }
        (Vec::new(), false)
    }

    /// Fills the emptied list, records the index of each position, and returns the removed rows.
    fn put_back(
        &mut self,
        shape: &ListShape,
        at: &Cursor<'_>,
        (stored, rows): (Vec<Box<dyn Any>>, Vec<IndexedRow>),
        list: &mut dyn List,
        is_plain: bool,
    ) -> Vec<Box<dyn Any>> {
        let (conversion, element) = (self.call.conversion, at.element(Step::Any, shape.element));
        let mut stored: Vec<_> = stored.into_iter().map(Some).collect();
        let (mut indexes, mut set_rows) = (Vec::new(), SetRows::default());
        let mut rows = rows.into_iter();
        shape.element.with_slot(|slot| {
            for (index, row) in &mut rows {
                let value = match row {
                    Row::Stored(position) => stored[position].take(),
                    Row::New(value) => Some(value),
                };
                let Some(value) = value else { continue };
                slot.put_boxed(value);
                if shape.is_set() && !is_plain {
                    set_rows.add(conversion, (&element, index), slot, list);
                } else {
                    indexes.push(index);
                    list.add(slot);
                }
            }
        });
        if !is_plain {
            if shape.is_set() {
                indexes = set_rows.indexes(conversion, &element, list);
            }
            self.report.renumbering.insert(at, indexes);
        }
        stored.into_iter().flatten().collect()
    }
}

/// Whether a sequence differs by more than its rows' own changes tell.
fn is_moved(
    hints: &Hints,
    shape: &ListShape,
    at: &Cursor<'_>,
    stored: &[Box<dyn Any>],
    rows: &[IndexedRow],
    is_plain: bool,
) -> bool {
    let is_in_place = |(position, (_, row)): (usize, &IndexedRow)| {
        let value = match row {
            Row::Stored(from) if *from == position => return true,
            Row::Stored(from) => &stored[*from],
            Row::New(value) => value,
        };
        match stored.get(position) {
            Some(old) => is_plain && compare::same(hints, shape.element, at, &**old, &**value),
            None => !is_plain && matches!(row, Row::New(_)),
        }
    };
    rows.len() < stored.len() || !rows.iter().enumerate().all(is_in_place)
}
