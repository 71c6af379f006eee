//! The third pass: the paths that the binder requires. Fields marked `required` are checked later,
//! along with the struct that has them.

use super::{Key, Node, NodeId, Planner, Status};
use crate::error::{Location, Rejection};
use crate::model::Layout;
use crate::path::{CanonicalSegment, Lookup, OwnedStep, ResolvedPath};

impl Planner<'_> {
    #[inline]
    pub(super) fn check_required(&mut self) {
        for lookup in &self.call.settings.required {
            let is_step =
                |step: &&OwnedStep| !matches!(step, OwnedStep::Field(field) if field.is_inline());
            let steps: Vec<&OwnedStep> = lookup.steps().filter(is_step).collect();
            self.require(NodeId::ROOT, &steps, lookup);
        }
    }

    fn require(&mut self, id: NodeId, steps: &[&OwnedStep], lookup: &ResolvedPath) {
        let node = &self.tree[id];
        let Some((&step, later)) = steps.split_first() else {
            if !self.tree.has_content(node, self.call.values) && !self.keeps_stored_secret(id) {
                self.tree[id].status = Status::Refused;
                self.report_missing(id, steps, lookup);
            }
            return;
        };
        let is_finished = node.intake == super::Intake::Whole;
        if is_finished && self.tree.has_content(node, self.call.values) {
            return;
        }
        if let OwnedStep::Any = step {
            self.each_live_child(id, |planner, child| planner.require(child, later, lookup));
        } else if let Some(child) = self.find_child(id, step) {
            self.require(child, if self.is_inline(child) { steps } else { later }, lookup);
        } else if self.could_have(node, step)
            && !later.iter().any(|step| matches!(step, OwnedStep::Any))
        {
            self.report_missing(id, steps, lookup);
        }
        self.refuse_if_emptied(id);
    }

    fn is_inline(&self, id: NodeId) -> bool {
        matches!(self.tree[id].key, Key::Field(_, field) if field.is_inline())
    }

    /// The live child that is `hop`, or the flattened one that leads to it.
    fn find_child(&self, id: NodeId, step: &OwnedStep) -> Option<NodeId> {
        self.tree.child_ids(id).find(|&child| {
            let node = &self.tree[child];
            node.is_live()
                && match (node.key, step) {
                    (Key::Field(_, field), OwnedStep::Key(_)) if field.is_inline() => {
                        field.shape().takes_any_name()
                    }
                    (Key::Field(_, field), _) if field.is_inline() => {
                        name_of(step).is_some_and(|name| field.shape().declares(name, false))
                    }
                    (Key::Field(_, field), _) => name_of(step) == Some(field.name()),
                    (Key::Tag, OwnedStep::Tag(..)) => true,
                    (Key::Index(index), OwnedStep::Index(wanted)) => index == *wanted,
                    (_, OwnedStep::Key(key)) => {
                        self.tree.key_text(node, self.call.values) == Some(key)
                    }
                    _ => false,
                }
        })
    }

    /// A field of one variant is not required of another.
    fn could_have(&self, node: &Node, step: &OwnedStep) -> bool {
        match (&node.shape.layout, node.variant, step) {
            (Layout::Tagged(record, _), Some(variant), OwnedStep::Field(field)) => {
                let variant = &record.variants[usize::from(variant)];
                variant.find(field.name(), self.call.settings.ignore_case).is_some()
            }
            // With no variant, the tag has an error of its own.
            (Layout::Tagged(..), None, OwnedStep::Field(_)) => false,
            _ => true,
        }
    }

    /// An edit form shows a secret as empty, so its blank stands for the stored value.
    fn keeps_stored_secret(&self, id: NodeId) -> bool {
        let Some(target) = self.target else { return false };
        let Some(path) = self.with_cursor(id, |at| at.is_secret().then(|| at.path())) else {
            return false;
        };
        let root = Lookup::root(self.call.settings.root, Some(target));
        self.tree.is_left_blank(&self.tree[id], self.call.values)
            && self.call.conversion.finder().find(root, &path).is_some_and(|lookup| {
                lookup.value.is_some_and(|value| {
                    lookup.with_cursor(|at| self.call.conversion.is_filled(at, value))
                })
            })
    }

    fn report_missing(&mut self, id: NodeId, steps: &[&OwnedStep], lookup: &ResolvedPath) {
        let mut location = lookup.with_cursor(Location::of);
        if lookup.has_wildcard() {
            location.path = self.with_cursor(id, |at| at.path()).into();
            for step in steps {
                let segment = match step {
                    OwnedStep::Field(field) => CanonicalSegment::of_field(field),
                    OwnedStep::Tag(tag, _) => Some(CanonicalSegment::Name(tag)),
                    OwnedStep::Index(index) => Some(CanonicalSegment::Index(*index)),
                    OwnedStep::Key(key) => Some(CanonicalSegment::Key(key)),
                    OwnedStep::Any => None,
                };
                segment.into_iter().for_each(|segment| segment.write(location.path.to_mut()));
            }
        }
        // Spring reports an empty rejected value here, whatever was sent.
        self.reject(location, Rejection::required(), Some(String::new()));
    }
}

fn name_of(step: &OwnedStep) -> Option<&'static str> {
    match step {
        OwnedStep::Field(field) => Some(field.name()),
        OwnedStep::Tag(tag, _) => Some(tag),
        _ => None,
    }
}
