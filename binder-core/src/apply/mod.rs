//! The typed walk: follows the plan, updating what exists and making what does not.
//!
//! `make` fills a slot from a node. `update` changes a value in place, and turns to `make` where
//! the plan replaces it or there is nothing to change yet.

mod compare;
mod leaves;
mod lists;
mod maps;
mod missing;
mod partial;
mod record_updates;
mod records;
mod whole;

use std::any::Any;

pub(crate) use partial::{PartialValue, PartialValues};

use crate::error::{Location, Rejection, Report};
use crate::model::{Layout, OptionShape, Shape, Slot};
use crate::path::{Cursor, ResolvedPath, Step};
use crate::plan::{Call, Node, NodeId, Tree, Write};

const MANY_FAULTS: usize = 64;

pub(crate) struct Applier<'a> {
    call: &'a Call<'a>,
    tree: &'a Tree,
    report: &'a mut Report,
    /// Whether what is being made adds to the target, so that its paths count as changed.
    is_growing: bool,
    /// How many faults there have been, whether or not the report had room for them.
    faults: usize,
    /// How many elements that were sent could not be added to their collections.
    dropped_elements: usize,
    /// Set if rules will want to see what could not be kept.
    partial: Option<&'a mut PartialValues>,
}

impl<'a> Applier<'a> {
    #[inline]
    pub(crate) fn new(
        call: &'a Call<'a>,
        tree: &'a Tree,
        report: &'a mut Report,
        partial: Option<&'a mut PartialValues>,
    ) -> Self {
        Self { call, tree, report, is_growing: false, faults: 0, dropped_elements: 0, partial }
    }

    #[inline]
    pub(crate) fn make_root(&mut self, out: &mut dyn Slot) {
        let (node, at) = (&self.tree[NodeId::ROOT], Cursor::root(self.call.settings.root));
        if node.is_accepted() && (node.sent().is_some() || !at.shape.innermost().is_leaf()) {
            self.make(at.shape, node, &at, out);
        } else {
            self.make_missing(at.shape, &at, out);
        }
    }

    #[inline]
    pub(crate) fn update_root(&mut self, target: &mut dyn Any) {
        let (node, at) = (&self.tree[NodeId::ROOT], Cursor::root(self.call.settings.root));
        if node.is_accepted() {
            self.update(at.shape, node, &at, target);
        }
    }

    /// Makes the layer `shape` of the value at `at`, and says whether `out` now holds it.
    #[inline(always)]
    fn make(
        &mut self,
        shape: &'static Shape,
        node: &Node,
        at: &Cursor<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        if self.is_growing {
            self.make_noting_changes(shape, node, at, out)
        } else {
            self.make_layer(shape, node, at, out)
        }
    }

    #[inline(always)]
    fn make_layer(
        &mut self,
        shape: &'static Shape,
        node: &Node,
        at: &Cursor<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        if shape.is_leaf() {
            self.make_leaf(shape, node, at, out)
        } else {
            self.make_composite(shape, node, at, out)
        }
    }

    fn make_composite(
        &mut self,
        shape: &'static Shape,
        node: &Node,
        at: &Cursor<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        if node.value().is_some()
            && let Some(made) = self.make_whole(shape, node, at, out)
        {
            if self.tree.has_accepted_child(node)
                && let Some(value) = out.value_mut()
            {
                // What the parts change here is not yet a change to the target.
                let changes = self.report.changed.len();
                self.update_parts(shape, node, at, value);
                self.report.changed.truncate(changes);
            }
            return made;
        }
        match &shape.layout {
            Layout::Option(option) => self.make_option(option, node, at, out),
            Layout::Wrapper(record) | Layout::Struct(record) | Layout::Tuple(record) => {
                self.make_record(shape, record, Some(node), at, out)
            }
            Layout::Tagged(record, tag) => match self.tree.variant(node) {
                Some(_) => self.make_record(shape, record, Some(node), at, out),
                None => self.reject_tag(shape, tag, node, at),
            },
            Layout::List(list) => self.make_list(list, Some(node), at, out),
            Layout::Map(map) => self.make_map(map, node, at, out),
            Layout::Scalar(_) | Layout::Choice(_) => self.make_leaf(shape, node, at, out),
        }
    }

    fn make_option(
        &mut self,
        option: &OptionShape,
        node: &Node,
        at: &Cursor<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        let inner = (option.put_none)(out);
        if node.value().is_none() && self.tree.is_left_blank(node, self.call.values) {
            return true;
        }
        let made = self.make_layer(option.inner, node, at, inner);
        if !made {
            out.take_boxed();
        }
        made
    }

    /// Lists the paths sent below `at` as changed, or else `at` itself.
    #[inline(never)]
    fn make_noting_changes(
        &mut self,
        shape: &'static Shape,
        node: &Node,
        at: &Cursor<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        let before = self.report.changed.len();
        let is_one_change = !node.merges() && self.tree.variant(node).is_none();
        let was_growing = std::mem::replace(&mut self.is_growing, !is_one_change);
        let made = self.make_layer(shape, node, at, out);
        self.is_growing = was_growing;

        // A field that was absent and is now `None` reads the same as before.
        let is_element = matches!(at.step, Step::Index(_) | Step::Key(_));
        if !made {
            self.report.changed.truncate(before);
        } else if is_element || out.value().is_some_and(|value| shape.open(value).is_some()) {
            match node.shape.tag().filter(|_| self.tree.variant(node).is_some()) {
                Some(tag) => self.report.changed.insert(before, at.tag(tag).path()),
                None if self.report.changed.len() == before => self.note_change(at),
                None => {}
            }
        }
        made
    }

    fn update(
        &mut self,
        shape: &'static Shape,
        node: &Node,
        at: &Cursor<'_>,
        target: &mut dyn Any,
    ) {
        if node.merges() {
            self.update_parts(shape, node, at, target);
        } else if !node.writes(Write::Keep) {
            shape.with_slot(|slot| {
                // Switching the variant adds its fields, much as growing an option does.
                if self.tree.variant(node).is_some() && shape.open(target).is_some() {
                    if self.make_noting_changes(shape, node, at, slot) {
                        slot.move_into(target);
                    }
                } else if self.make_replacement(shape, node, at, slot) {
                    self.overwrite(shape, at, target, slot);
                }
            });
        }
    }

    /// Makes a value to put in place of an existing one. A list that lacks an element will not do.
    fn make_replacement(
        &mut self,
        shape: &'static Shape,
        node: &Node,
        at: &Cursor<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        let dropped = self.dropped_elements;
        if !self.make_or_default(shape, node, at, out) {
            return false;
        }
        if self.dropped_elements > dropped {
            self.keep_for_rules(shape, at, out);
            return false;
        }
        true
    }

    fn overwrite(
        &mut self,
        shape: &Shape,
        at: &Cursor<'_>,
        target: &mut dyn Any,
        new: &mut dyn Slot,
    ) {
        if new.value().is_some_and(|new| !compare::same(shape, at, target, new)) {
            self.note_change(at);
        }
        new.move_into(target);
    }

    fn update_parts(
        &mut self,
        shape: &'static Shape,
        node: &Node,
        at: &Cursor<'_>,
        target: &mut dyn Any,
    ) {
        match &shape.layout {
            Layout::Option(option) => {
                let slot = (option.as_slot)(target);
                if let Some(inner) = slot.value_mut() {
                    self.update_parts(option.inner, node, at, inner);
                } else if !self.tree.is_left_blank(node, self.call.values) {
                    self.make_noting_changes(option.inner, node, at, slot);
                }
            }
            Layout::Wrapper(record) => self.update_wrapper(record, node, at, target),
            Layout::Tagged(_, tag) if self.tree.variant(node).is_none() => {
                _ = self.reject_tag(shape, tag, node, at);
            }
            Layout::Struct(record) | Layout::Tuple(record) | Layout::Tagged(record, _) => {
                self.update_record(record, node, at, target);
            }
            Layout::List(list) => self.update_list(list, node, at, (list.view_mut)(target)),
            Layout::Map(map) => self.update_map(map, node, at, (map.view_mut)(target)),
            Layout::Scalar(_) | Layout::Choice(_) => {}
        }
    }

    fn note_change(&mut self, at: &Cursor<'_>) {
        self.report.changed.push(at.path());
    }

    /// Records a fault, and returns `false` as "nothing was made".
    #[inline(never)]
    fn fail(&mut self, at: &Cursor<'_>, why: Rejection, node: Option<&Node>) -> bool {
        self.faults += 1;
        if !self.report.has_room(self.call.settings.limits.errors()) {
            self.partial = None;
            return false;
        }
        // Past a few errors expect many: one allocation is far cheaper than growing by halves.
        if self.faults == MANY_FAULTS {
            self.report.field_errors.reserve(self.call.values.size());
        }
        let submitted = node.and_then(|node| self.tree.submitted_text(node, self.call.values));
        self.report.field_errors.push(self.call.error(Location::of(at), why, submitted));
        false
    }

    /// Empties `slot`, keeping its value for the rules.
    #[cold]
    fn keep_for_rules(&mut self, shape: &'static Shape, at: &Cursor<'_>, slot: &mut dyn Slot) {
        if let (Some(value), Some(partial)) = (slot.take_boxed(), &mut self.partial) {
            partial.leftovers.push((ResolvedPath::to(at), PartialValue::Value(shape, value)));
        }
    }

    #[cold]
    fn note_incomplete(&mut self, at: &Cursor<'_>) {
        self.dropped_elements += 1;
        if let Some(partial) = &mut self.partial {
            partial.incomplete.push(at.path());
        }
    }
}
