//! The metadata of one field. `form/constraints.rs` adds the hidden method `constraints`.

use std::any::Any;
use std::fmt;

use super::{BoxError, Presentation, Rule, Shape, Slot, Widget, is_plain_name};

/// One field of a struct, tuple or enum variant.
#[derive(Clone, Copy)]
pub struct Field {
    name: &'static str,
    rust_name: &'static str,
    /// A function, so that a type may contain itself.
    shape: fn() -> &'static Shape,
    known_shape: Option<&'static Shape>,
    aliases: &'static [&'static str],
    label: Option<&'static str>,
    presentation: &'static Presentation,
    doc: &'static str,
    schema: Option<fn() -> String>,
    formats: &'static [&'static str],
    source: Option<Source>,
    pub(crate) placement: Placement,
    pub(crate) flags: Flags,
    has_secret_type: bool,

    /// The shape again, where constant evaluation must look inside it.
    pub(super) inlined: Option<&'static Shape>,
    pub(crate) default: Option<fn(&mut dyn Slot)>,
    pub(crate) split: Option<char>,
    pub(crate) gaps: Option<Gaps>,
    pub(crate) converter: Option<FieldConverter>,
    pub(crate) cleaner: Option<Cleaner>,
    pub(crate) setter: Option<Setter>,
    pub(crate) rules: &'static [Rule],
}

/// The part of a request that a value came from, or that a field is pinned to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Source {
    /// A variable in the route's path.
    Path,
    /// The query string.
    Query,
    /// A header.
    Header,
    /// The body.
    Body,
}

/// What a list does about indexes that were not sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gaps {
    /// An index is a position.
    Keep,
    /// An index only orders rows.
    Close,
}

/// How a field appears in a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    /// `.name`
    Named,
    /// `[0]`
    Positional,
    /// Not at all: its own fields are named as if they were its siblings.
    Flattened,
    /// Not at all: it is the content of a `Box` or newtype.
    Wrapped,
}

/// A field's attributes as bits, so that one test tells whether it has any of several.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flags(u32);

#[doc(hidden)]
impl Flags {
    pub(crate) const NONE: Self = Self(0);
    pub const SECRET: Self = Self(1);
    pub const TRIM: Self = Self(1 << 1);
    pub const FLAG: Self = Self(1 << 2);
    /// Has `with`, `format` or `choices`.
    pub(crate) const CONVERTS: Self = Self(1 << 3);
    pub const REQUIRED: Self = Self(1 << 4);
    pub const READ_ONLY: Self = Self(1 << 5);
    pub(crate) const SETTER: Self = Self(1 << 6);
    pub(crate) const OWN_DEFAULT: Self = Self(1 << 7);
    pub const STRUCT_DEFAULT: Self = Self(1 << 8);
    pub(crate) const PINNED: Self = Self(1 << 9);
    pub const KEY: Self = Self(1 << 10);
    pub(crate) const CLEANER: Self = Self(1 << 11);
    /// Strict input cannot leave it out, though it may be an `Option`.
    pub const EXPLICIT: Self = Self(1 << 12);
    /// It is all the data of an untagged variant, and has the path of its enum.
    pub const UNTAGGED: Self = Self(1 << 13);
    /// Its type is a part of its enum: see `Composite`.
    const PART: Self = Self(1 << 14);
    pub const JSON: Self = Self(1 << 15);
    /// It is flattened or wrapped.
    pub(crate) const INLINE: Self = Self(1 << 16);
    /// A path must quote its name.
    pub(crate) const QUOTED: Self = Self(1 << 17);

    #[inline]
    pub(crate) const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline]
    pub(crate) const fn only(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    const fn set(self, other: Self, is_on: bool) -> Self {
        if is_on { self.with(other) } else { Self(self.0 & !other.0) }
    }

    /// Whether any of `other` is set.
    #[inline]
    pub(crate) const fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

/// A `with` module, with its type erased.
#[derive(Clone, Copy, Debug)]
pub struct FieldConverter {
    /// Fills a slot from text.
    pub parse: fn(&str, &mut dyn Slot) -> Result<(), BoxError>,
    /// Writes a value as text.
    pub print: fn(&dyn Any) -> String,
}

/// A `clean` function.
pub(crate) type Cleaner = fn(&str) -> String;

/// A `set` function, with its types erased.
#[derive(Clone, Copy, Debug)]
pub struct Setter {
    /// Hands the slot's value to the function, and returns the text of a refusal.
    pub call: fn(&mut dyn Any, &mut dyn Slot) -> Result<(), String>,
    /// Copies the field, so that a change below it can go through the function too.
    pub copy: fn(&dyn Any, &mut dyn Slot),
}

impl Field {
    /// The name that input and results use.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The name in the source code, without any `r#`.
    pub const fn rust_name(&self) -> &'static str {
        self.rust_name
    }

    /// Other names that input may use.
    pub const fn aliases(&self) -> &'static [&'static str] {
        self.aliases
    }

    /// The field's type.
    #[inline]
    pub fn shape(&self) -> &'static Shape {
        match self.known_shape {
            Some(shape) => shape,
            None => (self.shape)(),
        }
    }

    /// The doc comment, or `""`.
    pub const fn doc(&self) -> &'static str {
        self.doc
    }

    /// The text of `#[bind(schema = ...)]`, which Binder itself does not read.
    pub fn schema(&self) -> Option<String> {
        self.schema.map(|schema| schema())
    }

    /// The text of `#[bind(label = "...")]`.
    pub const fn label(&self) -> Option<&'static str> {
        self.label
    }

    /// What `#[bind(widget = "...")]` asks for.
    pub const fn widget(&self) -> Option<Widget> {
        self.presentation.widget
    }

    /// The text of `#[bind(help = "...")]`.
    pub const fn help(&self) -> Option<&'static str> {
        self.presentation.help
    }

    /// The text of `#[bind(placeholder = "...")]`.
    pub const fn placeholder(&self) -> Option<&'static str> {
        self.presentation.placeholder
    }

    /// The text of `#[bind(autocomplete = "...")]`.
    pub const fn autocomplete(&self) -> Option<&'static str> {
        self.presentation.autocomplete
    }

    /// The text of `#[bind(format = "...")]`. Of several it is the first, which prints.
    pub const fn format(&self) -> Option<&'static str> {
        self.formats.first().copied()
    }

    /// The text of each `#[bind(format = "...")]`, in the order that they are tried.
    pub const fn formats(&self) -> &'static [&'static str] {
        self.formats
    }

    /// The part of a request that `#[bind(from = "...")]` pins it to.
    pub const fn source(&self) -> Option<Source> {
        self.source
    }

    /// The rules of its `#[check(...)]`, in the order written. Its type may have
    /// [more](Shape::rules).
    pub const fn rules(&self) -> &'static [Rule] {
        self.rules
    }

    /// Whether its struct cannot be made without input for it: it is marked `required`, or has
    /// neither a default nor a type that can be missing.
    pub fn is_required(&self) -> bool {
        self.flags.has(Flags::REQUIRED) || (!self.has_default() && self.shape().needs_input())
    }

    /// Whether it has a default, its own or its struct's.
    pub const fn has_default(&self) -> bool {
        self.flags.has(Flags::OWN_DEFAULT.with(Flags::STRUCT_DEFAULT))
    }

    /// Whether input may set it.
    pub const fn is_writable(&self) -> bool {
        !self.flags.has(Flags::READ_ONLY)
    }

    /// Whether it identifies its row. Input sends it, but never sets it.
    pub const fn is_key(&self) -> bool {
        self.flags.has(Flags::KEY)
    }

    /// Whether its value is kept out of errors and redrawn forms.
    pub const fn is_secret(&self) -> bool {
        self.flags.has(Flags::SECRET) || self.has_secret_type
    }

    /// Whether its own fields are named as if they were its siblings.
    pub const fn is_flattened(&self) -> bool {
        matches!(self.placement, Placement::Flattened)
    }

    /// Whether its text is read as a JSON document.
    pub const fn is_json(&self) -> bool {
        self.flags.has(Flags::JSON)
    }

    /// Whether it is written through a `set` function, which may refuse a value.
    pub const fn has_setter(&self) -> bool {
        self.setter.is_some()
    }

    /// Whether its shape is no type of the program's, but stands for some of its enum, as the fields
    /// under `Card` do in `{"Card": {"number": 1}}`.
    pub const fn is_anonymous(&self) -> bool {
        self.flags.has(Flags::PART)
    }

    /// Its shape, if that is a part of its enum.
    pub(crate) const fn part(&self) -> Option<&'static Shape> {
        if self.flags.has(Flags::PART) { self.known_shape } else { None }
    }

    /// Whether a constant can tell that it has no rule, secret or other name, at any depth.
    pub(super) const fn is_plainly_unguarded(&self) -> bool {
        let is_leaf = self.known_shape.is_some() && self.part().is_none();
        let guards = Flags::SECRET.with(Flags::READ_ONLY).with(Flags::PINNED);
        is_leaf && self.rules.is_empty() && self.aliases.is_empty() && !self.flags.has(guards)
    }

    /// Whether it adds no step to a path.
    #[inline]
    pub(crate) const fn is_inline(&self) -> bool {
        self.flags.has(Flags::INLINE)
    }

    /// Whether a path must quote its name.
    #[inline]
    pub(crate) const fn is_quoted(&self) -> bool {
        self.flags.has(Flags::QUOTED)
    }

    /// Whether it has a `clean` function, or a newtype around its content has.
    pub(crate) fn has_cleaner(&self) -> bool {
        self.cleaner.is_some() || self.shape().wrapped_fields().any(|inner| inner.cleaner.is_some())
    }

    /// The content of a `Box`.
    pub(crate) const fn boxed<T: super::Bindable>() -> Self {
        Self { inlined: Some(T::SHAPE), ..Self::of::<T>("0").with_placement(Placement::Wrapped) }
    }
}

/// Constructors for the derive, one per attribute.
#[doc(hidden)]
impl Field {
    pub const fn new(name: &'static str, shape: fn() -> &'static Shape) -> Self {
        Self {
            name,
            rust_name: name,
            shape,
            known_shape: None,
            aliases: &[],
            label: None,
            presentation: &Presentation::NONE,
            doc: "",
            schema: None,
            formats: &[],
            source: None,
            placement: Placement::Named,
            flags: Flags::NONE.set(Flags::QUOTED, !is_plain_name(name)),
            has_secret_type: false,
            inlined: None,
            default: None,
            split: None,
            gaps: None,
            converter: None,
            cleaner: None,
            setter: None,
            rules: &[],
        }
    }

    pub const fn of<T: super::Bindable>(name: &'static str) -> Self {
        let has_secret_type = T::IS_SECRET;
        Self { known_shape: T::SELF_CONTAINED, has_secret_type, ..Self::new(name, || T::SHAPE) }
    }

    pub const fn flattened<T: super::Bindable>(name: &'static str) -> Self {
        Self { inlined: Some(T::SHAPE), ..Self::of::<T>(name).with_placement(Placement::Flattened) }
    }

    pub const fn of_part(name: &'static str, part: &'static Shape) -> Self {
        Self { known_shape: Some(part), ..Self::of::<()>(name).with_flags(Flags::PART) }
    }

    pub const fn with_rename(self, name: &'static str) -> Self {
        Self { name, flags: self.flags.set(Flags::QUOTED, !is_plain_name(name)), ..self }
    }

    pub const fn with_aliases(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    pub const fn with_label(self, label: &'static str) -> Self {
        Self { label: Some(label), ..self }
    }

    pub const fn with_presentation(self, presentation: &'static Presentation) -> Self {
        Self { presentation, ..self }
    }

    pub const fn with_doc(self, doc: &'static str) -> Self {
        Self { doc, ..self }
    }

    pub const fn with_schema(self, schema: fn() -> String) -> Self {
        Self { schema: Some(schema), ..self }
    }

    pub const fn with_formats(self, formats: &'static [&'static str]) -> Self {
        Self { formats, ..self.with_flags(Flags::CONVERTS) }
    }

    pub const fn with_converter(self, converter: FieldConverter) -> Self {
        Self { converter: Some(converter), ..self.with_flags(Flags::CONVERTS) }
    }

    pub const fn with_cleaner(self, cleaner: fn(&str) -> String) -> Self {
        Self { cleaner: Some(cleaner), flags: self.flags.with(Flags::CLEANER), ..self }
    }

    pub const fn with_source(self, source: Source) -> Self {
        Self { source: Some(source), ..self.with_flags(Flags::PINNED) }
    }

    pub const fn with_placement(self, placement: Placement) -> Self {
        let is_inline = matches!(placement, Placement::Flattened | Placement::Wrapped);
        Self { placement, flags: self.flags.set(Flags::INLINE, is_inline), ..self }
    }

    pub const fn with_default(self, default: fn(&mut dyn Slot)) -> Self {
        Self { default: Some(default), ..self.with_flags(Flags::OWN_DEFAULT) }
    }

    pub const fn with_setter(self, setter: Setter) -> Self {
        Self { setter: Some(setter), ..self.with_flags(Flags::SETTER) }
    }

    pub const fn with_rules(self, rules: &'static [Rule]) -> Self {
        Self { rules, ..self }
    }

    pub const fn with_split(self, separator: char) -> Self {
        Self { split: Some(separator), ..self }
    }

    pub const fn with_gaps(self, gaps: Gaps) -> Self {
        Self { gaps: Some(gaps), ..self }
    }

    pub const fn with_flags(self, flags: Flags) -> Self {
        Self { flags: self.flags.with(flags), ..self }
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Field")
            .field("name", &self.name)
            .field("shape", self.shape())
            .finish_non_exhaustive()
    }
}
