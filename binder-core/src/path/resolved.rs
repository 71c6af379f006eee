//! A path that has been resolved: the owned counterpart of a [`Place`].

use super::{Place, Step};
use crate::model::{Field, Shape};

#[derive(Clone, Debug)]
pub(crate) struct Trail {
    root: &'static Shape,
    /// Each hop with the declared type that it reaches.
    hops: Vec<(Hop, &'static Shape)>,
}

#[derive(Clone, Debug)]
pub(crate) enum Hop {
    Field(&'static Field),
    /// The tag of this enum.
    Tag(&'static str, &'static Shape),
    Index(u64),
    Key(String),
    /// Any index or key.
    Any,
}

impl Trail {
    pub(crate) fn root(shape: &'static Shape) -> Self {
        Self { root: shape, hops: Vec::new() }
    }

    /// Keeps a place beyond the walk that reached it.
    pub(crate) fn to(at: &Place<'_>) -> Self {
        let Some(parent) = at.parent else { return Self::root(at.shape) };
        let hop = match at.step {
            Step::Field(field) => Hop::Field(field),
            Step::Tag(tag) => Hop::Tag(tag, parent.shape.core()),
            Step::Index(index) => Hop::Index(index),
            Step::Key(key) => Hop::Key(key.to_owned()),
            Step::Root | Step::Any => Hop::Any,
        };
        Self::to(parent).then(hop, at.shape)
    }

    pub(crate) fn then(mut self, hop: Hop, shape: &'static Shape) -> Self {
        self.hops.push((hop, shape));
        self
    }

    /// The declared type at its end.
    pub(crate) fn shape(&self) -> &'static Shape {
        self.hops.last().map_or(self.root, |(_, shape)| shape)
    }

    pub(crate) fn hops(&self) -> impl Iterator<Item = &Hop> {
        self.hops.iter().map(|(hop, _)| hop)
    }

    pub(crate) fn last(&self) -> Option<&Hop> {
        self.hops.last().map(|(hop, _)| hop)
    }

    pub(crate) fn has_wildcard(&self) -> bool {
        self.hops().any(|hop| matches!(hop, Hop::Any))
    }

    /// Whether input may write here, as far as the fields on the way are concerned.
    pub(crate) fn is_writable(&self) -> bool {
        self.hops().all(|hop| !matches!(hop, Hop::Field(field) if !field.is_writable()))
    }

    pub(crate) fn is_secret(&self) -> bool {
        self.with_place(|at| at.is_secret())
    }

    pub(crate) fn path(&self) -> String {
        self.with_place(|at| at.path())
    }

    pub(crate) fn with_place<R>(&self, body: impl FnOnce(&Place<'_>) -> R) -> R {
        descend(&Place::root(self.root), &self.hops, body)
    }
}

fn descend<R>(
    at: &Place<'_>,
    hops: &[(Hop, &'static Shape)],
    body: impl FnOnce(&Place<'_>) -> R,
) -> R {
    let Some(((hop, shape), later)) = hops.split_first() else { return body(at) };
    let at = at.opened();
    let next = match hop {
        Hop::Field(field) => at.field(field),
        Hop::Tag(tag, _) => at.tag(tag),
        Hop::Index(index) => at.element(Step::Index(*index), shape),
        Hop::Key(key) => at.element(Step::Key(key), shape),
        Hop::Any => at.element(Step::Any, shape),
    };
    descend(&next, later, body)
}
