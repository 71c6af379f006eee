//! Where a walk is. Places link up the call stack, so a path costs nothing until it is written.

use std::borrow::Cow;

use super::Piece;
use crate::model::{Bindable, Field, Habits, Layout, Placement, Shape};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Place<'a> {
    pub(crate) parent: Option<&'a Self>,
    pub(crate) step: Step<'a>,
    /// The type as declared, before any `Option` or wrapper is opened.
    pub(crate) shape: &'static Shape,
    /// The field whose `with`, `format`, `split` and `gaps` apply. Elements share their list's.
    pub(crate) owner: Option<&'static Field>,
    pub(crate) habits: Habits,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Step<'a> {
    Root,
    Field(&'static Field),
    Tag(&'static str),
    Index(u64),
    Key(&'a str),
    /// Any index or key.
    Any,
}

impl<'a> Place<'a> {
    #[inline]
    pub(crate) fn root(shape: &'static Shape) -> Self {
        Self { parent: None, step: Step::Root, shape, owner: None, habits: Habits::NONE }
    }

    #[inline]
    pub(crate) fn field(&'a self, field: &'static Field) -> Self {
        if field.placement == Placement::Wrapped {
            return self.wrapping(field);
        }
        Self {
            parent: Some(self),
            step: Step::Field(field),
            shape: field.shape(),
            owner: Some(field),
            habits: field.habits.with(self.habits.only(Habits::SECRET)),
        }
    }

    pub(crate) fn tag(&'a self, tag: &'static str) -> Self {
        Self { owner: None, ..self.element(Step::Tag(tag), String::SHAPE) }
    }

    #[inline]
    pub(crate) fn element(&'a self, step: Step<'a>, shape: &'static Shape) -> Self {
        Self { parent: Some(self), step, shape, ..*self }
    }

    /// The same path, with the attributes of a newtype's field added.
    fn wrapping(&self, field: &'static Field) -> Self {
        let takes_over =
            field.habits.has(Habits::CONVERTS) || field.split.is_some() || field.gaps.is_some();
        let owner = if takes_over { Some(field) } else { self.owner };
        Self { owner, habits: self.habits.with(field.habits), ..*self }
    }

    /// The same path, with the attributes of every newtype that its type is wrapped in.
    #[inline]
    pub(crate) fn opened(&self) -> Self {
        self.shape.layers().fold(*self, |place, shape| match &shape.layout {
            Layout::Wrapper(record) => place.wrapping(record.wrapped()),
            _ => place,
        })
    }

    /// This place and those above it, innermost first.
    pub(crate) fn upwards(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |place| place.parent)
    }

    /// Whether no text submitted here may be shown.
    #[inline]
    pub(crate) fn is_secret(&self) -> bool {
        self.habits.has(Habits::SECRET) || (!self.shape.is_leaf() && self.holds_secret())
    }

    fn holds_secret(&self) -> bool {
        // A list's text is its elements' text, so a list of secret newtypes is secret as well.
        let element = self.shape.core().element().filter(|shape| shape.holds_only_leaves());
        self.opened().habits.has(Habits::SECRET)
            || element.is_some_and(|shape| Place::root(shape).is_secret())
    }

    /// The nearest field that has a name of its own.
    pub(crate) fn named_field(&self) -> Option<&'static Field> {
        self.upwards().find_map(|place| match place.step {
            Step::Field(field) if field.placement == Placement::Named => Some(Some(field)),
            Step::Tag(_) => Some(None),
            _ => None,
        })?
    }

    /// Whether a map here lends its keys to the enclosing level, where they read as names.
    #[inline]
    pub(crate) fn has_bare_keys(&self) -> bool {
        match self.step {
            Step::Root => true,
            Step::Field(field) => field.is_flattened(),
            _ => false,
        }
    }

    /// What this place adds to its parent's path.
    #[inline]
    pub(crate) fn piece(&self) -> Option<Piece<'a>> {
        match self.step {
            Step::Root => None,
            Step::Field(field) => Piece::of_field(field),
            Step::Tag(tag) => Some(Piece::Name(tag)),
            Step::Index(index) => Some(Piece::Index(index)),
            Step::Key(key) if self.parent.is_some_and(Self::has_bare_keys) => {
                Some(Piece::name_or_key(key))
            }
            Step::Key(key) => Some(Piece::Key(key)),
            Step::Any => Some(Piece::Any),
        }
    }

    /// The canonical path.
    pub(crate) fn path(&self) -> String {
        /// Spares most paths any regrowth.
        const TYPICAL_LENGTH: usize = 24;
        let mut path = String::with_capacity(TYPICAL_LENGTH);
        self.write_path(&mut path);
        path
    }

    fn write_path(&self, path: &mut String) {
        if let Some(parent) = self.parent {
            parent.write_path(path);
        }
        if let Some(piece) = self.piece() {
            piece.write(path);
        }
    }

    /// The canonical path, which for a field at the top level is just its name.
    #[inline]
    pub(crate) fn lasting_path(&self) -> Cow<'static, str> {
        match (self.parent.map(|parent| parent.step), self.step) {
            (Some(Step::Root), Step::Field(field)) if field.placement == Placement::Named => {
                field.name().into()
            }
            _ => self.path().into(),
        }
    }
}

impl Piece<'static> {
    #[inline]
    pub(crate) fn of_field(field: &Field) -> Option<Self> {
        match field.placement {
            Placement::Named => Some(Self::Name(field.name())),
            Placement::Positional => Some(Self::Key(field.name())),
            Placement::Flattened | Placement::Wrapped => None,
        }
    }
}
