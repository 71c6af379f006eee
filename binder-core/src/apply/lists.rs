//! Making and updating lists, sets and arrays.

use super::Walk;
use crate::error::{FieldError, Rejection, Site};
use crate::model::{List, ListShape, ListStyle, Slot};
use crate::path::{Place, Step};
use crate::plan::{GapPlan, Node, Origin, Status};

/// The progress of adding elements to one list.
struct Growth<'p> {
    shape: &'p ListShape,
    at: &'p Place<'p>,
    gaps: GapPlan,
    len: u64,
    /// The indexes whose elements could not be made, ascending.
    failed: Vec<u64>,
    /// Set once a gap cannot be filled: nothing after it can reach its position.
    is_blocked: bool,
}

impl Walk<'_> {
    pub(super) fn make_list(
        &mut self,
        shape: &ListShape,
        node: Option<&Node>,
        at: &Place<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        let mut is_whole = true;
        let mut fill = |list: &mut dyn List| {
            let mut growth = Growth::new(shape, node, at, 0);
            if let Some(node) = node {
                list.make_room(node.children as usize);
                is_whole = self.add_elements(&mut growth, node, list);
                self.record_numbering(&growth, node, 0);
            }
            if let ListStyle::Array { len } = shape.style {
                self.make_way(&mut growth, len as u64, list);
            }
        };
        let made = (shape.collect)(&mut fill, out);
        if !is_whole {
            out.take_boxed();
        }
        made && is_whole
    }

    pub(super) fn update_list(
        &mut self,
        shape: &ListShape,
        node: &Node,
        at: &Place<'_>,
        list: &mut dyn List,
    ) {
        let held = list.count() as u64;
        let mut growth = Growth::new(shape, Some(node), at, held);
        let was_growing = std::mem::replace(&mut self.is_growing, false);
        for row in self.tree.live_children(node).take_while(|row| row.index() < held) {
            let at = at.element(Step::Index(row.index()), shape.element);
            if let Some(element) = list.element_mut(row.index() as usize) {
                self.update(shape.element, row, &at, element);
            }
        }

        self.is_growing = true;
        self.add_elements(&mut growth, node, list);
        self.is_growing = was_growing;

        if node.gaps == GapPlan::CloseAndRemove {
            self.remove_unsent(node, at, shape, held, list);
        }
        self.record_numbering(&growth, node, held);
    }

    /// Adds the elements past the list's end. `false` means that a repeated name had a bad value.
    #[inline]
    fn add_elements(&mut self, growth: &mut Growth<'_>, node: &Node, list: &mut dyn List) -> bool {
        let (held, element) = (growth.len, growth.shape.element);
        let is_set = matches!(growth.shape.style, ListStyle::Set { .. });
        let (mut has_bad_repeat, mut bad_repeat) = (false, None);
        element.with_slot(|slot| {
            for row in self.tree.live_children(node).filter(|row| is_set || row.index() >= held) {
                let at = growth.at.element(Step::Index(row.index()), element);
                let (errors, changes) = (self.report.field_errors.len(), self.report.changed.len());
                if !self.make(element, row, &at, slot) {
                    if row.origin == Origin::Repeated {
                        let first = self.report.field_errors.drain(errors..).next();
                        (has_bad_repeat, bad_repeat) = (true, bad_repeat.take().or(first));
                    }
                    growth.failed.push(row.index());
                    // Later rows would move up to positions that policy has not judged them for.
                    growth.is_blocked |=
                        growth.gaps != GapPlan::Fill && self.call.settings.policy.names_positions();
                } else if self.make_way(growth, row.index(), list) {
                    list.add(slot);
                    growth.len += 1;
                } else {
                    self.report.changed.truncate(changes);
                    self.leave_over(element, &at, slot);
                }
            }
        });
        if !growth.failed.is_empty() || growth.is_blocked {
            self.note_incomplete(growth.at);
        }
        if let Some(error) = bad_repeat {
            self.blame_list(error, node, growth.at);
        }
        !has_bad_repeat
    }

    /// A repeated name has no indexes to point at, so the fault is the list's, as in Spring.
    #[cold]
    fn blame_list(&mut self, error: FieldError, node: &Node, at: &Place<'_>) {
        let typed = self.tree.typed(node, self.call.values);
        let site = Site { type_name: error.site.type_name, ..Site::of(at) };
        self.report.field_errors.push(self.call.error(site, error.rejection, typed));
    }

    /// Fills any gap before `index`, and says whether an element may be added there.
    #[inline]
    fn make_way(&mut self, growth: &mut Growth<'_>, index: u64, list: &mut dyn List) -> bool {
        if growth.gaps == GapPlan::Fill && growth.len < index && !growth.is_blocked {
            self.add_fillers(growth, index, list);
        }
        !growth.is_blocked
    }

    fn add_fillers(&mut self, growth: &mut Growth<'_>, end: u64, list: &mut dyn List) {
        let element = growth.shape.element;
        // An array has no gaps, only missing elements.
        let is_array = matches!(growth.shape.style, ListStyle::Array { .. });
        element.with_slot(|slot| {
            while growth.len < end && !growth.is_blocked {
                let at = growth.at.element(Step::Index(growth.len), element);
                let may_fill = !is_array || !element.needs_input();
                if may_fill && self.make_filler(element, &at, slot) {
                    list.add(slot);
                    growth.len += 1;
                    if self.is_growing {
                        self.note_change(&at);
                    }
                } else {
                    growth.is_blocked = true;
                    if growth.failed.binary_search(&growth.len).is_err() {
                        self.fail(&at, Rejection::required(), None);
                    }
                }
            }
        });
    }

    fn remove_unsent(
        &mut self,
        node: &Node,
        at: &Place<'_>,
        shape: &ListShape,
        held: u64,
        list: &mut dyn List,
    ) {
        let sent = self.tree.children(node).filter(|row| row.status != Status::Unsent);
        let mut sent = sent.map(Node::index).peekable();
        let mut positions = 0..;
        list.keep(&mut || {
            let position = positions.next().unwrap_or(u64::MAX);
            let is_kept = position >= held || sent.next_if_eq(&position).is_some();
            if !is_kept {
                self.note_change(&at.element(Step::Index(position), shape.element));
            }
            is_kept
        });
    }

    /// Remembers which index was sent for each position, if closing gaps made them differ.
    #[inline]
    fn record_numbering(&mut self, growth: &Growth<'_>, node: &Node, held: u64) {
        let is_sequence = matches!(growth.shape.style, ListStyle::Sequence);
        if growth.gaps == GapPlan::Fill || !is_sequence {
            return;
        }
        let removes = growth.gaps == GapPlan::CloseAndRemove;
        let tree = self.tree;
        if !removes && node.last_child().is_none_or(|last| tree[last].index() < growth.len) {
            return;
        }
        let sent = || {
            let present = tree.children(node).filter(|row| match row.index() < held {
                true => removes && row.status != Status::Unsent,
                false => row.is_live() && growth.failed.binary_search(&row.index()).is_err(),
            });
            (0..if removes { 0 } else { held }).chain(present.map(Node::index))
        };
        if sent().zip(0..).any(|(index, position)| index != position) {
            self.report.renumbering.insert(growth.at.path(), sent().collect());
        }
    }
}

impl<'p> Growth<'p> {
    #[inline]
    fn new(shape: &'p ListShape, node: Option<&Node>, at: &'p Place<'p>, len: u64) -> Self {
        let gaps = node.map_or(GapPlan::Fill, |node| node.gaps);
        Self { shape, at, gaps, len, failed: Vec::new(), is_blocked: false }
    }
}
