//! Follows the plan, updating what exists and making what does not.
//!
//! `make` fills a slot from a node, and says whether it could. `update` changes a value in place,
//! and turns to `make` where the plan replaces it or there is nothing to change yet. Both take a
//! `shape`: the type declared at the node, or what its options, boxes and newtypes hold.
//!
//! Large functions are inlined only in release builds. In a debug build each copy would add its
//! locals to every level of the recursion.

mod choices;
mod compare;
mod converted;
mod guards;
mod leaves;
mod lists;
mod maps;
mod matched;
mod missing;
mod opaque;
mod partial;
mod pieces;
mod record_updates;
mod records;
mod sets;
mod shared;
mod strict;
mod whole;

use std::any::Any;
use std::ops::Deref;

pub(crate) use partial::{Faults, KeptValues, PartialValue, PartialValues};

use crate::error::{Rejection, Report};
use crate::model::{Layout, OptionShape, Shape, Slot};
use crate::path::{Cursor, Step};
use crate::plan::{Call, Node, NodeId, Tree, Write};

const MANY_ERRORS: usize = 64;

/// The other files of this module add its methods for each kind of type.
pub(crate) struct Applier<'a> {
    call: &'a Call<'a>,
    tree: &'a Tree,
    report: &'a mut Report,
    /// Whether what is being made adds to the target, so that its paths count as changed.
    is_growing: bool,
    /// Whether what is being made replaces a value whose parts are unknown, so that none may be missing.
    needs_all_parts: bool,
    /// How many errors there have been, whether or not the report had room for them.
    errors: usize,
    /// How many elements that were sent could not be added to their collections.
    dropped_elements: usize,
    sharing: shared::Sharing,
    /// Set if rules will want to see what could not be kept.
    partial: Option<&'a mut PartialValues>,
}

/// A node, with the cursor at its path.
#[derive(Clone, Copy)]
struct NodeAt<'a> {
    node: &'a Node,
    at: &'a Cursor<'a>,
}

impl Deref for NodeAt<'_> {
    type Target = Node;

    fn deref(&self) -> &Node {
        self.node
    }
}

impl<'a> Applier<'a> {
    #[inline]
    pub(crate) fn new(
        call: &'a Call<'a>,
        tree: &'a Tree,
        report: &'a mut Report,
        partial: Option<&'a mut PartialValues>,
    ) -> Self {
        let sharing = shared::Sharing::default();
        Self {
            call,
            tree,
            report,
            sharing,
            is_growing: false,
            needs_all_parts: false,
            errors: 0,
            dropped_elements: 0,
            partial,
        }
    }

    /// Makes the enum of a trial, and drops it.
    pub(crate) fn make_on_trial(&mut self) {
        let node = NodeAt { node: &self.tree[NodeId::ROOT], at: self.call.root };
        node.shape.with_slot(|slot| self.make_parts(node.shape, node, slot));
    }

    /// Runs `body` as this applier would, on another plan.
    #[inline]
    fn with_plan<R>(
        &mut self,
        call: &Call<'_>,
        tree: &Tree,
        body: impl FnOnce(&mut Applier<'_>) -> R,
    ) -> R {
        let Self { is_growing, needs_all_parts, errors, dropped_elements, .. } = *self;
        let (report, partial) = (&mut *self.report, self.partial.as_deref_mut());
        // Such a plan only makes values, so nothing in it is shared.
        let mut applier = Applier {
            call,
            tree,
            report,
            sharing: shared::Sharing::default(),
            is_growing,
            needs_all_parts,
            errors,
            dropped_elements,
            partial,
        };
        let outcome = body(&mut applier);
        (self.errors, self.dropped_elements) = (applier.errors, applier.dropped_elements);
        outcome
    }

    #[inline]
    pub(crate) fn make_root(&mut self, out: &mut dyn Slot) {
        let (node, at) = (&self.tree[NodeId::ROOT], self.call.root);
        if node.is_accepted() && (node.sent().is_some() || !node.shape.is_leaf()) {
            self.make(at.shape, NodeAt { node, at }, out);
        } else {
            self.make_missing(at.shape, at, out);
        }
    }

    #[inline]
    pub(crate) fn update_root(&mut self, target: &mut dyn Any) {
        let (node, at) = (&self.tree[NodeId::ROOT], self.call.root);
        if node.is_accepted() {
            self.update(at.shape, NodeAt { node, at }, target);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn make(&mut self, shape: &'static Shape, node: NodeAt<'_>, out: &mut dyn Slot) -> bool {
        if self.is_growing {
            self.make_listed(shape, node, out)
        } else {
            self.make_unlisted(shape, node, out)
        }
    }

    /// Makes a value without listing it as changed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn make_unlisted(
        &mut self,
        shape: &'static Shape,
        node: NodeAt<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        if shape.is_leaf() {
            self.make_leaf(shape, node, out)
        } else {
            self.make_parts(shape, node, out)
        }
    }

    /// Makes a value that adds to the target. The paths sent below it are listed as changed, or
    /// else its own.
    #[inline(never)]
    fn make_listed(&mut self, shape: &'static Shape, node: NodeAt<'_>, out: &mut dyn Slot) -> bool {
        self.sharing.note_write();
        let before = self.report.changed.len();
        let tag = node.shape.tag().filter(|_| node.variant().is_some());
        let was_growing =
            std::mem::replace(&mut self.is_growing, node.merges() || node.variant().is_some());
        let made = self.make_unlisted(shape, node, out);
        self.is_growing = was_growing;

        // A field that was absent and is now `None` reads the same as before.
        let is_element = matches!(node.at.step, Step::Index(_) | Step::Key(_));
        if !made {
            self.report.changed.truncate(before);
        } else if is_element || out.value().is_some_and(|value| !shape.is_none(value)) {
            match tag {
                Some(tag) => self.report.changed.insert(before, node.at.tag(tag).shown_path()),
                None if self.report.changed.len() == before => self.note_change(node.at),
                None => {}
            }
        }
        made
    }

    fn make_parts(&mut self, shape: &'static Shape, node: NodeAt<'_>, out: &mut dyn Slot) -> bool {
        if node.writes(Write::Reject) || node.writes(Write::Skip) {
            // The plan has reported its key, or a trial needs no value.
            self.errors += 1;
            return false;
        }
        if node.value().is_some()
            && let Some(made) = self.make_whole(shape, node, out)
        {
            if let Some(value) = out.value_mut().filter(|_| self.tree.has_accepted_child(&node)) {
                // What the parts change here is not yet a change to the target.
                let changes = self.report.changed.len();
                self.update_parts(shape, node, value);
                self.report.changed.truncate(changes);
            }
            return made;
        }
        match &shape.layout {
            Layout::Option(option) => self.make_option(option, node, out),
            Layout::Tagged(_, tagging) if node.variant().is_none() => {
                self.reject_variant(*tagging, node)
            }
            Layout::Wrapper(record) if record.intermediate().is_some() => {
                self.make_converted(shape, record, Some(node.node), node.at, out)
            }
            Layout::Wrapper(record)
            | Layout::Struct(record)
            | Layout::Tuple(record)
            | Layout::Tagged(record, _) => {
                self.make_record(shape, record, Some(node.node), node.at, out)
            }
            Layout::List(list) => self.make_list(list, Some(node.node), node.at, out),
            Layout::Map(map) => {
                self.write_entries(map, node, (map.put_empty)(out), false);
                true
            }
            Layout::Scalar(_) | Layout::Choice(_) => self.make_leaf(shape, node, out),
        }
    }

    fn make_option(&mut self, option: &OptionShape, node: NodeAt<'_>, out: &mut dyn Slot) -> bool {
        let inner = (option.put_none)(out);
        let is_nested = matches!(option.inner.layout, Layout::Option(_));
        if node.value().is_none() && self.tree.is_left_blank(&node, self.call.values) && !is_nested
        {
            return true;
        }
        let made = self.make_unlisted(option.inner, node, inner);
        if !made {
            out.take_boxed();
        }
        made
    }

    fn update(&mut self, shape: &'static Shape, node: NodeAt<'_>, target: &mut dyn Any) {
        if node.merges() {
            self.update_parts(shape, node, target);
        } else if !node.writes(Write::Keep) {
            shape.with_slot(|new| {
                // Switching the variant adds its fields, much as growing an option does.
                if node.writes(Write::SwitchVariant) {
                    let (changes, dropped) = (self.report.changed.len(), self.dropped_elements);
                    if self.make_listed(shape, node, new)
                        && (node.shape.tag().is_some() || self.dropped_elements == dropped)
                    {
                        new.move_into(target);
                        self.note_switch(node, changes);
                    } else {
                        self.report.changed.truncate(changes);
                        self.keep_for_rules(shape, node.at, new);
                    }
                } else if self.make_replacement(shape, node, new) {
                    if new.value().is_some_and(|new| {
                        !compare::same(self.call.hints, shape, node.at, target, new)
                    }) {
                        self.note_change(node.at);
                    } else if self.sharing.can_keep(shape, target, new) {
                        return;
                    }
                    self.sharing.note_write();
                    new.move_into(target);
                }
            });
        }
    }

    /// Makes a value to overwrite an existing one. It fails if a list in it lacks an element.
    fn make_replacement(
        &mut self,
        shape: &'static Shape,
        node: NodeAt<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        let (dropped, renumbered) = (self.dropped_elements, self.report.renumbering.count());
        let needed_all_parts =
            std::mem::replace(&mut self.needs_all_parts, node.writes(Write::Remake));
        let made = match node.at.step {
            Step::Field(field) if field.shape().type_id() == shape.type_id() => {
                self.takes_default(field, &node, out) || self.make(shape, node, out)
            }
            _ => self.make(shape, node, out),
        };
        self.needs_all_parts = needed_all_parts;
        if made && self.dropped_elements == dropped {
            return true;
        }
        self.keep_for_rules(shape, node.at, out);
        self.report.renumbering.discard_since(renumbered);
        false
    }

    #[inline]
    fn update_parts(&mut self, shape: &'static Shape, node: NodeAt<'_>, target: &mut dyn Any) {
        match shape.share {
            Some(share) => self.update_shared(shape, share, node, target),
            None => self.update_content(shape, node, target),
        }
    }

    fn update_content(&mut self, shape: &'static Shape, node: NodeAt<'_>, target: &mut dyn Any) {
        match &shape.layout {
            _ if node.writes(Write::Reject) => {}
            Layout::Option(option) => {
                let slot = (option.as_slot)(target);
                if let Some(inner) = slot.value_mut() {
                    self.update_parts(option.inner, node, inner);
                } else if !self.tree.is_left_blank(&node, self.call.values) {
                    self.make_listed(option.inner, node, slot);
                }
            }
            Layout::Wrapper(record) if record.intermediate().is_some() => {
                self.update_converted(shape, record, node, target);
            }
            Layout::Wrapper(record) => self.update_wrapper(record, node, target),
            Layout::Tagged(_, tagging) if node.variant().is_none() => {
                self.reject_variant(*tagging, node);
            }
            Layout::Struct(record) | Layout::Tuple(record) | Layout::Tagged(record, _) => {
                self.update_record(record, node, target);
            }
            Layout::List(list)
                if node.writes(Write::UpdateMatched) || node.writes(Write::Rearrange) =>
            {
                (list.edit)(target, &mut |rows| self.update_matched(list, node, rows));
            }
            Layout::List(list) => {
                (list.edit)(target, &mut |rows| self.update_list(list, node, rows));
            }
            Layout::Map(map) => self.write_entries(map, node, (map.view_mut)(target), true),
            Layout::Scalar(_) | Layout::Choice(_) => {}
        }
    }

    /// With no tag to list as changed, a new variant changes the enum's own path.
    fn note_switch(&mut self, node: NodeAt<'_>, changes: usize) {
        let path = node.at.shown_path();
        if node.shape.tag().is_none() && self.report.changed.get(changes) != Some(&path) {
            self.report.changed.insert(changes, path);
        }
    }

    fn note_change(&mut self, at: &Cursor<'_>) {
        self.sharing.note_write();
        let path = at.shown_path();
        // All entries of a secret map go by its path.
        if at.secret_map().is_none() || self.report.changed.last() != Some(&path) {
            self.report.changed.push(path);
        }
    }

    /// Records an error with the node's text, and returns `false` for "nothing was made".
    fn fail(&mut self, node: NodeAt<'_>, why: Rejection) -> bool {
        self.fail_at(node.at, why, Some(node.node))
    }

    fn report_missing(&mut self, at: &Cursor<'_>) -> bool {
        if self.call.trial.is_some_and(|trial| trial.is_update) {
            // The stored variant has it.
            self.errors += 1;
            return false;
        }
        self.fail_at(at, self.call.missing(at), None)
    }

    #[inline(never)]
    fn fail_at(&mut self, at: &Cursor<'_>, why: Rejection, node: Option<&Node>) -> bool {
        self.errors += 1;
        if self.call.trial.is_some() && node.is_some_and(|node| node.writes(Write::Keep)) {
            // The stored variant keeps it.
            return false;
        }
        if !self.report.has_room(self.call.settings.limits.errors()) {
            self.partial = None;
            return false;
        }
        // Past a few errors expect many: one allocation is far cheaper than repeated doubling.
        if self.errors == MANY_ERRORS {
            self.report
                .field_errors
                .reserve(self.call.values.size().min(self.call.settings.limits.errors()));
        }
        let text = node.and_then(|node| self.tree.submitted_text(node, self.call.values));
        self.report.add(self.call.error(self.call.locate(at, text.is_some()), why, text));
        false
    }

    /// Empties `slot`, keeping its value for the rules.
    #[cold]
    fn keep_for_rules(&mut self, shape: &'static Shape, at: &Cursor<'_>, slot: &mut dyn Slot) {
        if let Some(value) = slot.take_boxed() {
            self.keep_partial(at, PartialValue::Value(shape, value));
        }
    }

    fn keep_partial(&mut self, at: &Cursor<'_>, value: PartialValue) {
        if let Some(partial) = &mut self.partial {
            partial.keep(at, value, self.call);
        }
    }

    #[cold]
    fn note_incomplete(&mut self, at: &Cursor<'_>) {
        self.dropped_elements += 1;
        if let Some(partial) = &mut self.partial {
            partial.note_incomplete(at);
        }
    }
}
