//! Where a walk is. Cursors link up the call stack, so a path costs nothing until it is written.

use super::Component;
use crate::model::{Bindable, Field, Flags, Placement, Shape, Tagging};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor<'a> {
    pub(crate) parent: Option<&'a Self>,
    pub(crate) step: Step<'a>,
    /// The type as declared, before any `Option` or wrapper is opened.
    pub(crate) shape: &'static Shape,
    /// The field whose `with`, `format`, `split` and `gaps` apply. Elements share their list's.
    pub(crate) owner: Option<&'static Field>,
    pub(crate) flags: Flags,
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

impl<'a> Cursor<'a> {
    #[inline]
    pub(crate) fn root(shape: &'static Shape) -> Self {
        Self { parent: None, step: Step::Root, shape, owner: None, flags: Flags::NONE }
    }

    #[inline]
    pub(crate) fn field(&'a self, field: &'static Field) -> Self {
        if field.placement == Placement::Wrapped {
            return self.wrapping(field);
        }
        // The data of an untagged variant is its enum's text.
        let inherited = match field.flags.has(Flags::UNTAGGED) {
            true => Flags::SECRET.with(Flags::TRIM),
            false => Flags::SECRET,
        };
        Self {
            parent: Some(self),
            step: Step::Field(field),
            shape: field.shape(),
            owner: Some(field),
            flags: field.flags.with(self.flags.only(inherited)),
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
            field.flags.has(Flags::CONVERTS) || field.split.is_some() || field.gaps.is_some();
        let owner = if takes_over { Some(field) } else { self.owner };
        Self { owner, flags: self.flags.with(field.flags), ..*self }
    }

    /// The same path, with the attributes of every newtype that its type is wrapped in.
    #[inline]
    pub(crate) fn opened(&self) -> Self {
        self.shape.wrapped_fields().fold(*self, |cursor, field| cursor.wrapping(field))
    }

    /// This cursor and those above it, innermost first.
    pub(crate) fn upwards(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |cursor| cursor.parent)
    }

    /// Whether no text submitted here may be shown.
    #[inline]
    pub(crate) fn is_secret(&self) -> bool {
        self.flags.has(Flags::SECRET) || (!self.shape.is_leaf() && self.holds_secret())
    }

    fn holds_secret(&self) -> bool {
        // A list's text is its elements' text, so a list of secret newtypes is secret as well.
        let element = self.shape.innermost().element().filter(|shape| shape.holds_only_leaves());
        self.opened().has_secret_keys()
            || element.is_some_and(|shape| Cursor::root(shape).is_secret())
    }

    /// Whether the keys of a map here may not be shown.
    pub(crate) fn has_secret_keys(&self) -> bool {
        self.flags.has(Flags::SECRET)
            || self.shape.innermost().key().is_some_and(Shape::has_secret_part)
    }

    /// The outermost map above this cursor whose keys are secret. Output names it in place of a
    /// path that would spell out a key.
    #[inline]
    pub(crate) fn secret_map(&self) -> Option<&Self> {
        let entries = self.upwards().filter(|cursor| matches!(cursor.step, Step::Key(_)));
        entries.filter_map(|entry| entry.parent).filter(|map| map.has_secret_keys()).last()
    }

    /// The canonical path, as far as it may be shown.
    pub(crate) fn shown_path(&self) -> String {
        self.secret_map().unwrap_or(self).path()
    }

    /// The nearest field that has a name of its own.
    pub(crate) fn named_field(&self) -> Option<&'static Field> {
        self.upwards().find_map(|cursor| match cursor.step {
            Step::Field(field) if field.placement == Placement::Named => Some(Some(field)),
            Step::Tag(_) => Some(None),
            _ => None,
        })?
    }

    /// Whether a map here is the root or flattened, so that its keys are written as names.
    #[inline]
    pub(crate) fn has_bare_keys(&self) -> bool {
        match self.step {
            Step::Root => true,
            Step::Field(field) if field.flags.has(Flags::UNTAGGED) => {
                self.parent.is_some_and(Self::has_bare_keys)
            }
            Step::Field(field) => field.is_flattened(),
            _ => false,
        }
    }

    /// Whether it is a field whose text is read as JSON.
    #[inline]
    pub(crate) fn is_json(&self) -> bool {
        matches!(self.step, Step::Field(field) if field.is_json())
    }

    /// What this step adds to its parent's path.
    #[inline]
    pub(crate) fn component(&self) -> Option<Component<'a>> {
        match self.step {
            Step::Root => None,
            Step::Field(field) => Component::of_field(field),
            Step::Tag(tag) => Some(Component::declared(tag)),
            Step::Index(index) => Some(Component::Index(index)),
            Step::Key(key) if self.parent.is_some_and(Self::has_bare_keys) => {
                Some(Component::name_or_key(key))
            }
            Step::Key(key) => Some(Component::Key(key)),
            Step::Any => Some(Component::Any),
        }
    }

    /// The canonical path.
    pub(crate) fn path(&self) -> String {
        /// Most paths then need no reallocation.
        const TYPICAL_LENGTH: usize = 24;
        let mut path = String::with_capacity(TYPICAL_LENGTH);
        self.write_path(&mut path);
        // Thousands may be kept, and the step after a long key has doubled the buffer.
        if path.len() > 10 * TYPICAL_LENGTH {
            path.shrink_to_fit();
        }
        path
    }

    /// Whether this is a flattened map, and `key` is the name of a field beside it.
    pub(crate) fn is_beside_field(&self, key: &str, ignore_case: bool) -> bool {
        let flattened = self.upwards().take_while(|above| above.component().is_none());
        let owners =
            flattened.filter_map(|above| above.parent).map(|owner| owner.shape.innermost());
        // The fields of other untagged variants are not drawn beside a map.
        owners
            .filter(|owner| owner.tagging() != Some(Tagging::Untagged))
            .any(|owner| owner.declares(key, ignore_case))
    }

    fn write_path(&self, path: &mut String) {
        if let Some(parent) = self.parent {
            parent.write_path(path);
        }
        if let Some(component) = self.component() {
            component.write(path);
        }
    }
}

impl Component<'static> {
    #[inline]
    pub(crate) fn of_field(field: &Field) -> Option<Self> {
        match field.placement {
            Placement::Named if field.is_quoted() => Some(Self::Quoted(field.name())),
            Placement::Named => Some(Self::Name(field.name())),
            Placement::Positional => Some(Self::Key(field.name())),
            Placement::Flattened | Placement::Wrapped => None,
        }
    }
}
