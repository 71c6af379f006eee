//! Making and updating lists, sets and arrays.

use super::sets::SetRows;
use super::{Applier, NodeAt};
use crate::error::{FieldError, Location};

use crate::model::{Gaps, List, ListShape, Slot};
use crate::path::{Cursor, Step};
use crate::plan::{Content, Node, Origin, Write};

/// The progress of adding elements to one list.
pub(super) struct ListBuilder<'p> {
    pub(super) shape: &'p ListShape,
    pub(super) at: &'p Cursor<'p>,
    pub(super) gaps: Gaps,
    pub(super) len: u64,
    /// How many elements to make room for.
    pub(super) expected: usize,
    /// The indexes whose elements could not be made, ascending.
    pub(super) failed: Vec<u64>,
    /// Set once a gap cannot be filled: nothing after it can reach its position.
    pub(super) is_blocked: bool,
    /// The first error in the values of a repeated name, unless the report had no room for it.
    bad_repeat: Option<Option<FieldError>>,
    /// For a new set whose rows have parts, and so have paths.
    set_rows: Option<SetRows>,
}

impl<'p> ListBuilder<'p> {
    #[inline]
    pub(super) fn row(&self, index: u64) -> Cursor<'p> {
        self.at.element(Step::Index(index), self.shape.element)
    }
}

impl Applier<'_> {
    #[inline]
    pub(super) fn list_builder<'p>(
        &self,
        shape: &'p ListShape,
        at: &'p Cursor<'p>,
        len: u64,
    ) -> ListBuilder<'p> {
        let gaps = self.call.gaps(shape, at);
        ListBuilder {
            shape,
            at,
            gaps,
            len,
            expected: 0,
            failed: Vec::new(),
            is_blocked: false,
            bad_repeat: None,
            set_rows: None,
        }
    }

    #[inline(always)]
    pub(super) fn push(
        &self,
        builder: &mut ListBuilder<'_>,
        index: u64,
        element: &mut dyn Slot,
        list: &mut dyn List,
    ) {
        match &mut builder.set_rows {
            None => list.add(element),
            Some(rows) => {
                let row = builder.at.element(Step::Any, builder.shape.element);
                rows.add(self.call.conversion, (&row, index), element, list);
            }
        }
        builder.len += 1;
    }

    pub(super) fn make_list(
        &mut self,
        shape: &ListShape,
        node: Option<&Node>,
        at: &Cursor<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        let mut is_whole = true;
        let mut fill = |list: &mut dyn List| {
            let mut builder = self.list_builder(shape, at, 0);
            if let Some(node) = node {
                if node.children.are_edited {
                    builder.gaps = Gaps::Close;
                }
                if shape.is_set() && !shape.element.innermost().is_leaf() {
                    builder.set_rows = Some(SetRows::default());
                }
                is_whole = self.add_elements(&mut builder, node, list);
                match builder.set_rows.take() {
                    Some(rows) => self.record_set_numbering(&builder, rows, list),
                    None => self.record_numbering(&builder, node, 0),
                }
            }
            if let Some(len) = shape.array_len() {
                self.fill_gap(&mut builder, len, list);
            }
        };
        let made = (shape.collect)(&mut fill, out);
        if !is_whole {
            out.take_boxed();
        }
        made && is_whole
    }

    pub(super) fn update_list(&mut self, shape: &ListShape, node: NodeAt<'_>, list: &mut dyn List) {
        let NodeAt { node, at } = node;
        let stored_len = list.count() as u64;
        let mut builder = self.list_builder(shape, at, stored_len);
        let was_growing = std::mem::replace(&mut self.is_growing, false);
        for row in self.tree.accepted_children(node).take_while(|row| row.index() < stored_len) {
            let at = builder.row(row.index());
            if let Some(element) = list.element_mut(row.index() as usize) {
                self.update(shape.element, NodeAt { node: row, at: &at }, element);
            }
        }

        self.is_growing = true;
        self.add_elements(&mut builder, node, list);
        self.is_growing = was_growing;

        if node.writes(Write::RemoveUnsent) {
            self.remove_unsent(&builder, node, stored_len, list);
        }
        self.record_numbering(&builder, node, stored_len);
    }

    /// Adds the elements past the list's end. `false` means that a repeated name had a bad value.
    #[inline]
    fn add_elements(
        &mut self,
        builder: &mut ListBuilder<'_>,
        node: &Node,
        list: &mut dyn List,
    ) -> bool {
        let stored_len = builder.len;
        let is_new = |row: &&Node| row.index() >= stored_len;
        builder.shape.element.with_slot(|slot| {
            if let Content::Array(array, name_length) = &node.content {
                return self.add_from_array(builder, node, (array, *name_length), slot, list);
            }
            builder.expected = node.children.count as usize;
            for row in self.tree.accepted_children(node).filter(is_new) {
                self.add_element(builder, row, slot, list);
            }
        });
        self.finish_list(builder, node)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn add_element(
        &mut self,
        builder: &mut ListBuilder<'_>,
        row: &Node,
        slot: &mut dyn Slot,
        list: &mut dyn List,
    ) {
        let changes = self.report.changed.len();
        if !self.make_element(builder, row, slot) {
            return;
        }
        // Not sooner: the rules may keep a list whose rows all failed.
        if builder.len == 0 {
            list.make_room(builder.expected);
        }
        if self.fill_gap(builder, row.index(), list) {
            self.push(builder, row.index(), slot, list);
        } else {
            self.report.changed.truncate(changes);
            self.keep_for_rules(builder.shape.element, &builder.row(row.index()), slot);
        }
    }

    /// Makes one new element. A secret that a form left blank adds none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn make_element(
        &mut self,
        builder: &mut ListBuilder<'_>,
        row: &Node,
        slot: &mut dyn Slot,
    ) -> bool {
        let (at, errors) = (&builder.row(row.index()), self.report.field_errors.len());
        if row.writes(Write::Keep) && self.is_growing {
            return false;
        }
        if self.make(builder.shape.element, NodeAt { node: row, at }, slot) {
            return true;
        }
        if row.origin() == Origin::Repeated {
            let first = self.report.take_since(errors).into_iter().next();
            builder.bad_repeat = Some(builder.bad_repeat.take().flatten().or(first));
        }
        self.note_failed_row(builder, row.index());
        false
    }

    pub(super) fn note_failed_row(&self, builder: &mut ListBuilder<'_>, index: u64) {
        builder.failed.push(index);
        // Later rows would move up, to positions that policy was not asked about.
        builder.is_blocked |=
            builder.gaps != Gaps::Keep && self.call.settings.policy.names_positions;
    }

    /// Reports what the list lacks. `false` means that a repeated name had a bad value.
    #[inline]
    pub(super) fn finish_list(&mut self, builder: &mut ListBuilder<'_>, node: &Node) -> bool {
        if !builder.failed.is_empty() || builder.is_blocked {
            // Buttons may have moved the rows.
            builder.failed.sort_unstable();
            self.note_incomplete(builder.at);
        }
        let Some(error) = builder.bad_repeat.take() else { return true };
        error.into_iter().for_each(|error| self.report_on_list(error, node, builder.at));
        false
    }

    /// A repeated name has no indexes to point at, so the fault is the list's, as in Spring.
    #[cold]
    fn report_on_list(&mut self, error: FieldError, node: &Node, at: &Cursor<'_>) {
        let submitted = self.tree.submitted_text(node, self.call.values);
        let of_list = self.call.locate(at, submitted.is_some());
        let location = Location { type_name: error.location.type_name, ..of_list };
        self.report.add(self.call.error(location, error.rejection, submitted));
    }

    /// Fills any gap before `index`, and says whether an element may be added there.
    #[inline]
    fn fill_gap(&mut self, builder: &mut ListBuilder<'_>, index: u64, list: &mut dyn List) -> bool {
        if builder.gaps == Gaps::Keep && builder.len < index && !builder.is_blocked {
            self.add_fillers(builder, index, list);
        }
        !builder.is_blocked
    }

    fn add_fillers(&mut self, builder: &mut ListBuilder<'_>, end: u64, list: &mut dyn List) {
        let element = builder.shape.element;
        // An array has no gaps, only missing elements.
        let is_array = builder.shape.array_len().is_some();
        element.with_slot(|slot| {
            while builder.len < end && !builder.is_blocked {
                let at = builder.row(builder.len);
                let has_failed = builder.failed.binary_search(&builder.len).is_ok();
                // Strict input would be told that a row which failed is missing as well.
                let may_fill = !(is_array && element.needs_input()
                    || has_failed && self.call.has_strict_input());
                let errors_before = self.errors;
                if may_fill && self.make_filler(element, &at, slot) {
                    self.push(builder, builder.len, slot, list);
                    if self.is_growing {
                        self.note_change(&at);
                    }
                } else {
                    builder.is_blocked = true;
                    if !has_failed && self.errors == errors_before {
                        self.report_missing(&at);
                    }
                }
            }
        });
    }

    fn remove_unsent(
        &mut self,
        builder: &ListBuilder<'_>,
        node: &Node,
        stored_len: u64,
        list: &mut dyn List,
    ) {
        let mut sent = self.tree.sent_children(node).map(Node::index).peekable();
        let mut positions = 0..;
        list.keep(&mut || {
            let position = positions.next().unwrap_or(u64::MAX);
            let is_kept = position >= stored_len || sent.next_if_eq(&position).is_some();
            if !is_kept {
                self.note_change(&builder.row(position));
            }
            is_kept
        });
    }

    #[inline(never)]
    fn record_set_numbering(&mut self, builder: &ListBuilder<'_>, rows: SetRows, set: &dyn List) {
        let row = builder.at.element(Step::Any, builder.shape.element);
        let indexes = rows.indexes(self.call.conversion, &row, set);
        if !matches!(indexes[..], [] | [0]) {
            self.report.renumbering.insert(builder.at, indexes);
        }
    }

    /// Remembers which index was sent for each position, if closing gaps made them differ.
    #[inline]
    fn record_numbering(&mut self, builder: &ListBuilder<'_>, node: &Node, stored_len: u64) {
        if builder.gaps == Gaps::Keep || builder.shape.is_set() {
            return;
        }
        if let Content::Array(..) = node.content {
            if !builder.failed.is_empty() {
                let made = (0..).filter(|index| builder.failed.binary_search(index).is_err());
                self.report
                    .renumbering
                    .insert(builder.at, made.take(builder.len as usize).collect());
            }
            return;
        }
        let removes = node.writes(Write::RemoveUnsent);
        let tree = self.tree;
        let is_dense = node.children.last.is_none_or(|last| tree[last].index() < builder.len);
        if !removes && is_dense && !node.children.are_edited {
            return;
        }
        let sent = || {
            let present = tree.sent_children(node).filter(|row| match row.index() < stored_len {
                true => removes,
                false => {
                    row.is_accepted()
                        && !row.writes(Write::Keep)
                        && builder.failed.binary_search(&row.index()).is_err()
                }
            });
            (0..if removes { 0 } else { stored_len }).chain(present.map(Node::index))
        };
        if sent().zip(0..).any(|(index, position)| index != position) {
            self.report.renumbering.insert(builder.at, sent().collect());
        }
    }
}
