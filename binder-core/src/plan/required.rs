//! The third pass: the paths that the binder requires. Fields marked `required` are checked later,
//! along with the struct that has them.

use std::any::Any;
use std::cell::RefCell;
use std::collections::HashMap;

use super::decide::is_blank_secret;
use super::{Call, Key, Node, NodeId, Status, Tree, Write};
use crate::error::{Location, Report};
use crate::model::{Layout, Shape};
use crate::path::{Cursor, KeyReader, Lookup, OwnedStep, ResolvedPath};

#[inline(never)]
pub(super) fn check(
    call: &Call<'_>,
    target: Option<&dyn Any>,
    tree: &mut Tree,
    report: &mut Report,
) {
    for path in &call.settings.required {
        let steps: Vec<_> = path.steps().filter(|step| step.component().is_some()).collect();
        Requirement { call, target, tree, report, path, rows: RefCell::default() }
            .require(NodeId::ROOT, &steps);
    }
}

/// One required path, on its way down the tree.
struct Requirement<'a> {
    call: &'a Call<'a>,
    target: Option<&'a dyn Any>,
    tree: &'a mut Tree,
    report: &'a mut Report,
    path: &'a ResolvedPath,
    /// The rows of the stored lists that were looked into, since a set finds none by its position.
    rows: RefCell<HashMap<NodeId, Vec<&'a dyn Any>>>,
}

impl<'a> Requirement<'a> {
    fn require(&mut self, id: NodeId, steps: &[&OwnedStep]) {
        let node = &self.tree[id];
        if self.keeps_stored_file(id, steps) {
            return;
        }
        let Some((&step, later)) = steps.split_first() else {
            if !self.tree.is_filled(node, self.call.values)
                && !self.keeps_stored_secret(id)
                && !self.keeps_unsendable(id)
            {
                self.tree[id].status = Status::Refused;
                self.report_missing(id, steps);
            }
            return;
        };
        if node.value().is_some() && self.tree.is_filled(node, self.call.values) {
            return;
        }
        if let OwnedStep::Any = step {
            let mut children = self.tree.siblings(id);
            while let Some(child) = children.next_accepted(self.tree) {
                self.require(child, later);
            }
        } else if let Some(child) = self.find_child(id, step) {
            self.require(child, if self.is_inline(child) { steps } else { later });
        } else if self.could_have(node, step)
            && !later.iter().any(|step| matches!(step, OwnedStep::Any))
            && !self.keeps_disabled(id, steps)
        {
            self.report_missing(id, steps);
        }
        self.tree.refuse_if_emptied(id);
    }

    fn is_inline(&self, id: NodeId) -> bool {
        matches!(self.tree[id].key, Key::Field(_, field) if field.is_inline())
    }

    /// The accepted child that is `step`, or the flattened one that leads to it.
    fn find_child(&self, id: NodeId, step: &OwnedStep) -> Option<NodeId> {
        self.tree.child_ids(id).find(|&child| {
            let node = &self.tree[child];
            node.is_accepted()
                && match (node.key, step) {
                    (Key::Field(_, field), OwnedStep::Index(_)) if field.is_inline() => true,
                    (Key::Field(_, field), OwnedStep::Key(_)) if field.is_inline() => {
                        field.shape().takes_any_name()
                    }
                    (Key::Field(_, field), _) if field.is_inline() => {
                        name_of(step).is_some_and(|name| field.shape().declares(name, false))
                    }
                    (Key::Field(_, field), _) => name_of(step) == Some(field.name()),
                    (Key::Tag, OwnedStep::Tag(..)) => true,
                    (Key::Index(index, ..), OwnedStep::Index(wanted)) => index == *wanted,
                    (_, OwnedStep::Key(key)) => {
                        self.tree.key_text(node, self.call.values) == Some(key)
                    }
                    _ => false,
                }
        })
    }

    /// A field of one variant is not required of another.
    fn could_have(&self, node: &Node, step: &OwnedStep) -> bool {
        match (&node.shape.layout, node.variant(), step) {
            (Layout::Tagged(record, _), Some(variant), OwnedStep::Field(field)) => record.variants
                [variant]
                .find(field.name(), self.call.settings.ignore_case)
                .is_some(),
            // With no variant, the tag has an error of its own.
            (Layout::Tagged(..), None, OwnedStep::Field(_)) => false,
            _ => true,
        }
    }

    /// Whether the rest of the path leads to a stored file for which none was chosen.
    fn keeps_stored_file(&self, id: NodeId, steps: &[&OwnedStep]) -> bool {
        let node = &self.tree[id];
        let is_unchosen = || match steps.first() {
            Some(OwnedStep::Any) => false,
            Some(step) => node.merges() && self.find_child(id, step).is_none(),
            None => node.writes(Write::Keep),
        };
        self.path.with_cursor(|at| self.call.conversion.is_file_input(at))
            && is_unchosen()
            && self.is_stored(id, steps)
    }

    fn keeps_stored_secret(&self, id: NodeId) -> bool {
        let (node, values) = (&self.tree[id], self.call.values);
        self.tree.with_cursor(id, self.call, &mut |at| is_blank_secret(self.tree, node, at, values))
            && self.is_stored(id, &[])
    }

    /// Whether a form's blanks leave a stored value that it could not have sent.
    fn keeps_unsendable(&self, id: NodeId) -> bool {
        self.tree.is_untouched(&self.tree[id])
            && self.test_stored(id, &[], |at, value| {
                self.call.conversion.has_unsendable_part(at, value)
            })
    }

    /// Whether the rest of the path leads to a stored value whose input a form has disabled.
    fn keeps_disabled(&self, id: NodeId, steps: &[&OwnedStep]) -> bool {
        self.call.values.is_form()
            && self.tree[id].merges()
            && self.test_stored(id, steps, |at, value| {
                self.call.conversion.has_disabled_input(at, value)
            })
    }

    /// Whether a value that is not blank is stored `steps` below a node.
    fn is_stored(&self, id: NodeId, steps: &[&OwnedStep]) -> bool {
        self.test_stored(id, steps, |at, value| self.call.conversion.is_filled(at, value))
    }

    /// Whether a value is stored `steps` below a node, and passes `test`. A tag always does.
    fn test_stored(
        &self,
        id: NodeId,
        steps: &[&OwnedStep],
        test: impl Fn(&Cursor<'_>, &dyn Any) -> bool,
    ) -> bool {
        let conversion = self.call.conversion;
        let Some((shape, value)) = self.stored(id) else { return false };
        if steps.is_empty() {
            return matches!(self.tree[id].key, Key::Tag)
                || self.tree.with_cursor(id, self.call, &mut |at| test(at, value));
        }
        let mut path = String::new();
        steps.iter().filter_map(|step| step.component()).for_each(|it| it.write(&mut path));
        conversion
            .finder()
            .find(Lookup::root(shape, Some(value)), &path)
            .is_some_and(|found| found.value.is_some_and(|it| found.with_cursor(|at| test(at, it))))
    }

    /// The stored value that a node updates, with its type. A tag's is its enum. Inside a value that
    /// is replaced there is none.
    fn stored(&self, id: NodeId) -> Option<(&'static Shape, &'a dyn Any)> {
        let (Call { settings, conversion, values, .. }, node) = (self.call, &self.tree[id]);
        let Some(parent) = node.parent else { return Some((settings.root, self.target?)) };
        let above = Some(&self.tree[parent]).filter(|it| it.merges() || it.writes(Write::Keep))?;
        let (shape, value) = self.stored(parent)?;
        let value = shape.open(value)?;
        match (&above.shape.layout, node.key) {
            (Layout::List(list), _) => {
                let is_matched =
                    above.writes(Write::UpdateMatched) || above.writes(Write::Rearrange);
                let position = if is_matched { node.stored_row()? as u64 } else { node.index() };
                let mut lists = self.rows.borrow_mut();
                let rows =
                    lists.entry(parent).or_insert_with(|| (list.view)(value).elements().collect());
                Some((list.element, *rows.get(usize::try_from(position).ok()?)?))
            }
            (Layout::Map(map), _) => Some((
                map.value,
                conversion.entry(map, value, self.tree.key_source(node, values)?)?,
            )),
            (_, Key::Field(index, field)) => {
                Some((field.shape(), (above.shape.as_record()?.field)(value, index as usize)?))
            }
            _ => Some((above.shape, value)),
        }
    }

    fn report_missing(&mut self, id: NodeId, steps: &[&OwnedStep]) {
        if !self.report.has_room(self.call.settings.limits.errors()) {
            return;
        }
        let mut location = self.path.with_cursor(Location::of);
        if self.path.has_wildcard() {
            let shown = |at: &Cursor<'_>| (at.shown_path(), at.secret_map().is_some());
            let (path, is_cut) = self.tree.with_cursor(id, self.call, &mut { shown });
            location.path = path.into();
            let rest = steps.iter().filter_map(|step| step.component()).filter(|_| !is_cut);
            rest.for_each(|component| component.write(location.path.to_mut()));
        }
        // Spring reports an empty rejected value here, whatever was sent.
        let why = self.path.with_cursor(|at| self.call.missing(at));
        self.call.report(self.report, location, why, Some(String::new()));
    }
}

fn name_of(step: &OwnedStep) -> Option<&'static str> {
    match step {
        OwnedStep::Field(field) => Some(field.name()),
        OwnedStep::Tag(tag, _) => Some(tag),
        _ => None,
    }
}
