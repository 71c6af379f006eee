//! The third pass: the paths that the binder requires. Fields marked `required` are checked later,
//! along with the struct that has them.

use super::{Key, Node, NodeId, Planner, Status};
use crate::error::{Rejection, Site};
use crate::model::Layout;
use crate::path::{Hop, Piece, Route, Trail};

impl Planner<'_> {
    #[inline]
    pub(super) fn check_required(&mut self) {
        for route in &self.call.settings.required {
            let is_step = |hop: &&Hop| !matches!(hop, Hop::Field(field) if field.is_inline());
            let hops: Vec<&Hop> = route.hops().filter(is_step).collect();
            self.require(NodeId::ROOT, &hops, route);
        }
    }

    fn require(&mut self, id: NodeId, hops: &[&Hop], route: &Trail) {
        let node = &self.tree[id];
        let Some((&hop, later)) = hops.split_first() else {
            if !self.tree.has_content(node, self.call.values) && !self.keeps_stored_secret(id) {
                self.tree[id].status = Status::Refused;
                self.report_missing(id, hops, route);
            }
            return;
        };
        let is_finished = node.intake == super::Intake::Whole;
        if is_finished && self.tree.has_content(node, self.call.values) {
            return;
        }
        if let Hop::Any = hop {
            self.each_live_child(id, |planner, child| planner.require(child, later, route));
        } else if let Some(child) = self.find_child(id, hop) {
            self.require(child, if self.is_inline(child) { hops } else { later }, route);
        } else if self.could_have(node, hop) && !later.iter().any(|hop| matches!(hop, Hop::Any)) {
            self.report_missing(id, hops, route);
        }
        self.refuse_if_emptied(id);
    }

    fn is_inline(&self, id: NodeId) -> bool {
        matches!(self.tree[id].key, Key::Field(_, field) if field.is_inline())
    }

    /// The live child that is `hop`, or the flattened one that leads to it.
    fn find_child(&self, id: NodeId, hop: &Hop) -> Option<NodeId> {
        self.tree.child_ids(id).find(|&child| {
            let node = &self.tree[child];
            node.is_live()
                && match (node.key, hop) {
                    (Key::Field(_, field), Hop::Key(_)) if field.is_inline() => {
                        field.shape().takes_any_name()
                    }
                    (Key::Field(_, field), _) if field.is_inline() => {
                        name_of(hop).is_some_and(|name| field.shape().declares(name, false))
                    }
                    (Key::Field(_, field), _) => name_of(hop) == Some(field.name()),
                    (Key::Tag, Hop::Tag(..)) => true,
                    (Key::Index(index), Hop::Index(wanted)) => index == *wanted,
                    (_, Hop::Key(key)) => self.tree.key_text(node, self.call.values) == Some(key),
                    _ => false,
                }
        })
    }

    /// A field of one variant is not required of another.
    fn could_have(&self, node: &Node, hop: &Hop) -> bool {
        match (&node.shape.layout, node.variant, hop) {
            (Layout::Tagged(record, _), Some(variant), Hop::Field(field)) => {
                let variant = &record.variants[usize::from(variant)];
                variant.find(field.name(), self.call.settings.ignore_case).is_some()
            }
            // With no variant, the tag has an error of its own.
            (Layout::Tagged(..), None, Hop::Field(_)) => false,
            _ => true,
        }
    }

    /// An edit form shows a secret as empty, so its blank stands for the stored value.
    fn keeps_stored_secret(&self, id: NodeId) -> bool {
        let Some(target) = self.target else { return false };
        let Some(path) = self.with_place(id, |at| at.is_secret().then(|| at.path())) else {
            return false;
        };
        let root = Route::root(self.call.settings.root, Some(target));
        self.tree.is_left_blank(&self.tree[id], self.call.values)
            && self.call.conversion.finder().find(root, &path).is_some_and(|route| {
                route.value.is_some_and(|value| {
                    route.with_place(|at| self.call.conversion.is_filled(at, value))
                })
            })
    }

    fn report_missing(&mut self, id: NodeId, hops: &[&Hop], route: &Trail) {
        let mut site = route.with_place(Site::of);
        if route.has_wildcard() {
            site.path = self.with_place(id, |at| at.path()).into();
            for hop in hops {
                let piece = match hop {
                    Hop::Field(field) => Piece::of_field(field),
                    Hop::Tag(tag, _) => Some(Piece::Name(tag)),
                    Hop::Index(index) => Some(Piece::Index(*index)),
                    Hop::Key(key) => Some(Piece::Key(key)),
                    Hop::Any => None,
                };
                piece.into_iter().for_each(|piece| piece.write(site.path.to_mut()));
            }
        }
        // Spring reports an empty rejected value here, whatever was sent.
        self.reject(site, Rejection::required(), Some(String::new()));
    }
}

fn name_of(hop: &Hop) -> Option<&'static str> {
    match hop {
        Hop::Field(field) => Some(field.name()),
        Hop::Tag(tag, _) => Some(tag),
        _ => None,
    }
}
