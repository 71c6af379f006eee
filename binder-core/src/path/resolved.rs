//! A path that has been resolved: the owned counterpart of a [`Cursor`].

use super::{Component, Cursor, Step};
use crate::model::{Bindable, Field, Flags, Shape};

#[derive(Clone, Debug)]
pub(crate) struct ResolvedPath {
    root: &'static Shape,
    steps: Vec<Reached>,
    /// Whether it leads into a value that serde reads whole, where input cannot name a part.
    is_in_opaque: bool,
}

/// A step, with what a cursor has there. A form makes cursors for each field many times over.
#[derive(Clone, Debug)]
struct Reached {
    step: OwnedStep,
    shape: &'static Shape,
    owner: Option<&'static Field>,
    flags: Flags,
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
            Self::Tag(tag, _) => Component::declared(tag),
            Self::Index(index) => Component::Index(*index),
            Self::Key(key) => Component::Key(key),
            Self::Any => Component::Any,
        })
    }
}

impl ResolvedPath {
    pub(crate) fn root(shape: &'static Shape) -> Self {
        Self { root: shape, steps: Vec::new(), is_in_opaque: false }
    }

    /// A copy of a cursor that outlives the walk.
    pub(crate) fn to(at: &Cursor<'_>) -> Self {
        Self::with_room(at, 0)
    }

    fn with_room(at: &Cursor<'_>, later_steps: usize) -> Self {
        let Some(parent) = at.parent else {
            return Self { steps: Vec::with_capacity(later_steps), ..Self::root(at.shape) };
        };
        let step = match at.step {
            Step::Field(field) => OwnedStep::Field(field),
            Step::Tag(tag) => OwnedStep::Tag(tag, parent.shape.innermost()),
            Step::Index(index) => OwnedStep::Index(index),
            Step::Key(key) => OwnedStep::Key(key.to_owned()),
            Step::Root | Step::Any => OwnedStep::Any,
        };
        Self::with_room(parent, later_steps + 1).then(step, at.shape)
    }

    pub(crate) fn then(mut self, step: OwnedStep, shape: &'static Shape) -> Self {
        let root = Cursor::root(self.root);
        let Cursor { owner, flags, .. } =
            self.steps.last().map_or(root, |last| last.cursor(&root)).opened();
        // A walk opens each step before it takes the next.
        if let Some(last) = self.steps.last_mut() {
            (last.owner, last.flags) = (owner, flags);
        }
        let above = Cursor { owner, flags, ..root };
        let Cursor { owner, flags, .. } = match step {
            OwnedStep::Field(field) => above.field(field),
            OwnedStep::Tag(tag, _) => above.tag(tag),
            OwnedStep::Index(_) | OwnedStep::Key(_) | OwnedStep::Any => above,
        };
        // Paths are mostly cloned and then made one step longer.
        self.steps.reserve_exact(1);
        self.steps.push(Reached { step, shape, owner, flags });
        self
    }

    /// The same path, into a value that serde reads whole: its end has that value's own shape.
    pub(super) fn with_shape(mut self, shape: &'static Shape) -> Self {
        *self.steps.last_mut().map_or(&mut self.root, |last| &mut last.shape) = shape;
        self.is_in_opaque = true;
        self
    }

    /// The declared type at its end.
    pub(crate) fn shape(&self) -> &'static Shape {
        self.steps.last().map_or(self.root, |last| last.shape)
    }

    pub(crate) fn steps(&self) -> impl Iterator<Item = &OwnedStep> {
        self.steps.iter().map(|reached| &reached.step)
    }

    pub(crate) fn components(&self) -> impl Iterator<Item = Component<'_>> {
        self.steps().filter_map(OwnedStep::component)
    }

    pub(crate) fn last(&self) -> Option<&OwnedStep> {
        self.steps.last().map(|last| &last.step)
    }

    pub(crate) fn has_wildcard(&self) -> bool {
        self.steps().any(|step| matches!(step, OwnedStep::Any))
    }

    /// Whether input may write here, as far as the fields on the way are concerned.
    pub(crate) fn is_writable(&self) -> bool {
        !self.is_in_opaque
            && self
                .steps()
                .all(|step| !matches!(step, OwnedStep::Field(field) if !field.is_writable()))
    }

    pub(crate) fn is_secret(&self) -> bool {
        let root = Cursor::root(self.root);
        self.steps.last().map_or(root, |last| last.cursor(&root)).is_secret()
    }

    pub(crate) fn path(&self) -> String {
        self.with_cursor(|at| at.path())
    }

    pub(crate) fn with_cursor<R>(&self, body: impl FnOnce(&Cursor<'_>) -> R) -> R {
        let root = Cursor::root(self.root);
        if self.steps.is_empty() { body(&root) } else { descend(&root.opened(), &self.steps, body) }
    }

    /// The same with the shapes that the walk had, where those differ from what a field declares: a
    /// set's element shares its field's step, and so does the content of what serde reads.
    pub(crate) fn with_walked_cursor<R>(&self, body: impl FnOnce(&Cursor<'_>) -> R) -> R {
        fn walk<R>(at: &Cursor<'_>, steps: &[Reached], body: impl FnOnce(&Cursor<'_>) -> R) -> R {
            let Some((next, later)) = steps.split_first() else { return body(at) };
            walk(&Cursor { shape: next.shape, ..next.cursor(at) }, later, body)
        }
        walk(&Cursor::root(self.root).opened(), &self.steps, body)
    }
}

impl Reached {
    #[inline(always)]
    fn cursor<'a>(&'a self, parent: &'a Cursor<'a>) -> Cursor<'a> {
        let (step, shape) = match &self.step {
            OwnedStep::Field(field) => (Step::Field(field), field.shape()),
            OwnedStep::Tag(tag, _) => (Step::Tag(tag), String::SHAPE),
            OwnedStep::Index(index) => (Step::Index(*index), self.shape),
            OwnedStep::Key(key) => (Step::Key(key), self.shape),
            OwnedStep::Any => (Step::Any, self.shape),
        };
        Cursor { parent: Some(parent), step, shape, owner: self.owner, flags: self.flags }
    }
}

fn descend<R>(at: &Cursor<'_>, steps: &[Reached], body: impl FnOnce(&Cursor<'_>) -> R) -> R {
    match steps.split_first() {
        Some((next, later)) => descend(&next.cursor(at), later, body),
        None => body(at),
    }
}
