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
    /// The step that led to `at`.
    fn of(at: &Cursor<'_>) -> Self {
        match (at.step, at.parent) {
            (Step::Field(field), _) => Self::Field(field),
            (Step::Tag(tag), parent) => Self::Tag(tag, parent.unwrap_or(at).shape.innermost()),
            (Step::Index(index), _) => Self::Index(index),
            (Step::Key(key), _) => Self::Key(key.to_owned()),
            (Step::Root | Step::Any, _) => Self::Any,
        }
    }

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
        Self::with_room(parent, later_steps + 1).then(OwnedStep::of(at), at.shape)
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
}

/// An exact copy of a cursor. A [`ResolvedPath`] has what the fields declare, but a set's element
/// shares its field's step, and keeps the attributes of the newtypes around the set.
pub(crate) struct OwnedCursor(Box<[Reached]>);

impl OwnedCursor {
    pub(crate) fn of(at: &Cursor<'_>) -> Self {
        let copy = |at @ &Cursor { shape, owner, flags, .. }: &Cursor<'_>| Reached {
            step: OwnedStep::of(at),
            shape,
            owner,
            flags,
        };
        Self(at.upwards().map(copy).collect())
    }

    /// About the bytes that it takes.
    pub(crate) fn size(&self) -> usize {
        let key = |it: &Reached| if let OwnedStep::Key(key) = &it.step { key.len() } else { 0 };
        size_of_val(&*self.0) + self.0.iter().map(key).sum::<usize>()
    }

    pub(crate) fn with<R>(&self, body: impl FnOnce(&Cursor<'_>) -> R) -> R {
        fn walk<R>(at: &Cursor<'_>, below: &[Reached], body: impl FnOnce(&Cursor<'_>) -> R) -> R {
            let Some((next, below)) = below.split_last() else { return body(at) };
            walk(&Cursor { shape: next.shape, ..next.cursor(at) }, below, body)
        }
        let root = self.0.len() - 1;
        let Reached { shape, owner, flags, .. } = self.0[root];
        walk(&Cursor { owner, flags, ..Cursor::root(shape) }, &self.0[..root], body)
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
