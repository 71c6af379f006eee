//! A path that has been resolved: the owned counterpart of a [`Cursor`].

use super::{Component, Cursor, Step};
use crate::model::{Field, Shape};

#[derive(Clone, Debug)]
pub(crate) struct ResolvedPath {
    root: &'static Shape,
    /// Each step with the declared type that it reaches.
    steps: Vec<(OwnedStep, &'static Shape)>,
}

#[derive(Clone, Debug)]
pub(crate) enum OwnedStep {
    Field(&'static Field),
    /// The tag of this enum.
    Tag(&'static str, &'static Shape),
    Index(u64),
    Key(String),
    /// Any index or key.
    Any,
}

impl OwnedStep {
    /// What it adds to a path.
    pub(crate) fn component(&self) -> Option<Component<'_>> {
        Some(match self {
            Self::Field(field) => Component::of_field(field)?,
            Self::Tag(tag, _) => Component::Name(tag),
            Self::Index(index) => Component::Index(*index),
            Self::Key(key) => Component::Key(key),
            Self::Any => Component::Any,
        })
    }
}

impl ResolvedPath {
    pub(crate) fn root(shape: &'static Shape) -> Self {
        Self { root: shape, steps: Vec::new() }
    }

    /// A copy of a cursor that outlives the walk.
    pub(crate) fn to(at: &Cursor<'_>) -> Self {
        let Some(parent) = at.parent else { return Self::root(at.shape) };
        let step = match at.step {
            Step::Field(field) => OwnedStep::Field(field),
            Step::Tag(tag) => OwnedStep::Tag(tag, parent.shape.innermost()),
            Step::Index(index) => OwnedStep::Index(index),
            Step::Key(key) => OwnedStep::Key(key.to_owned()),
            Step::Root | Step::Any => OwnedStep::Any,
        };
        Self::to(parent).then(step, at.shape)
    }

    pub(crate) fn then(mut self, step: OwnedStep, shape: &'static Shape) -> Self {
        self.steps.push((step, shape));
        self
    }

    /// The declared type at its end.
    pub(crate) fn shape(&self) -> &'static Shape {
        self.steps.last().map_or(self.root, |(_, shape)| shape)
    }

    pub(crate) fn steps(&self) -> impl Iterator<Item = &OwnedStep> {
        self.steps.iter().map(|(step, _)| step)
    }

    pub(crate) fn last(&self) -> Option<&OwnedStep> {
        self.steps.last().map(|(step, _)| step)
    }

    pub(crate) fn has_wildcard(&self) -> bool {
        self.steps().any(|step| matches!(step, OwnedStep::Any))
    }

    /// Whether input may write here, as far as the fields on the way are concerned.
    pub(crate) fn is_writable(&self) -> bool {
        self.steps().all(|step| !matches!(step, OwnedStep::Field(field) if !field.is_writable()))
    }

    pub(crate) fn is_secret(&self) -> bool {
        self.with_cursor(|at| at.is_secret())
    }

    pub(crate) fn path(&self) -> String {
        self.with_cursor(|at| at.path())
    }

    pub(crate) fn with_cursor<R>(&self, body: impl FnOnce(&Cursor<'_>) -> R) -> R {
        descend(&Cursor::root(self.root), &self.steps, body)
    }
}

fn descend<R>(
    at: &Cursor<'_>,
    steps: &[(OwnedStep, &'static Shape)],
    body: impl FnOnce(&Cursor<'_>) -> R,
) -> R {
    let Some(((step, shape), later)) = steps.split_first() else { return body(at) };
    let at = at.opened();
    let next = match step {
        OwnedStep::Field(field) => at.field(field),
        OwnedStep::Tag(tag, _) => at.tag(tag),
        OwnedStep::Index(index) => at.element(Step::Index(*index), shape),
        OwnedStep::Key(key) => at.element(Step::Key(key), shape),
        OwnedStep::Any => at.element(Step::Any, shape),
    };
    descend(&next, later, body)
}
