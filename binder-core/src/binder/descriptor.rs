//! What a binder takes at each path, for schemas and other descriptions of its input.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use super::{Binder, Engine};
use crate::convert::{Conversion, is_cleaned};
use crate::hints::Hints;
use crate::model::{Argument, Bindable, Field, Flags, Layout, Shape, Tagging, Variant};
use crate::path::{Component, Cursor, KeyReader, OwnedStep, ResolvedPath, Step};
use crate::plan::{Access, Settings, SubtreeCache};

/// A row and a key that no setting is likely to name, and that so stand for all others.
const ANY_ROW: u64 = 987_654_321_987;
const ANY_KEY: &str = "\u{fffd}";

/// What a binder takes at one path: the [`Shape`] there, with the binder's policy, required paths
/// and converters.
///
/// Two descriptors are equal if the binder treats them and all below them alike. A walk that
/// remembers those it has seen therefore ends, even in a recursive type.
///
/// ```
/// use binder_core::{Bindable, Binder, Permission};
///
/// #[derive(Bindable)]
/// struct User {
///     name: String,
///     admin: bool,
/// }
///
/// let user = Binder::<User>::builder().deny(["admin"]).build()?.descriptor();
/// let [name, admin] = [0, 1].map(|index| user.field(&User::SHAPE.fields()[index]));
/// assert_eq!((name.permission(), name.may_be_missing()), (Permission::Whole, false));
/// assert_eq!((admin.permission(), admin.may_be_missing()), (Permission::None, true));
/// # Ok::<(), binder_core::ConfigError>(())
/// ```
#[derive(Clone)]
pub struct Descriptor {
    pub(super) engine: Engine,
    pub(super) path: ResolvedPath,
    /// The type declared at `path`, or one of its options' and newtypes' contents.
    shape: &'static Shape,
    /// The struct or enum whose field this is.
    pub(super) owner: Option<&'static Shape>,
    pub(super) is_strict: bool,
    is_map_key: bool,
}

/// How much of a value a binder's policy lets input set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Permission {
    /// Nothing.
    None,
    /// Some of its parts. Input cannot clear or replace a stored value.
    Parts,
    /// The value as a whole.
    Whole,
}

/// What `#[bind(required)]` or a binder's `require` asks of every call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Requirement {
    /// Nothing.
    None,
    /// A value for one of its parts.
    Part,
    /// A value that is not blank.
    Value,
}

impl<T: Bindable> Binder<T> {
    /// Describes the input that this binder takes for a `T`.
    pub fn descriptor(&self) -> Descriptor {
        Descriptor {
            engine: self.engine.clone(),
            path: ResolvedPath::root(T::SHAPE),
            shape: without_pointers(T::SHAPE),
            owner: None,
            is_strict: false,
            is_map_key: false,
        }
    }
}

/// The way down.
impl Descriptor {
    /// Describes [strict](crate::Values::into_strict) input instead, here and below.
    #[must_use]
    pub fn into_strict(self) -> Self {
        Self { is_strict: true, ..self }
    }

    /// The type, without any `Box`, `Arc` or `Rc` around it.
    pub fn shape(&self) -> &'static Shape {
        self.shape
    }

    /// What a newtype holds, or what a type with `try_from` is converted from.
    pub fn inner(&self) -> Option<Self> {
        let Layout::Wrapper(record) = &self.shape.layout else { return None };
        Some(self.with_shape(record.wrapped().shape()))
    }

    /// One of the [fields](Shape::fields) of this struct or tuple, or of a variant of this enum.
    #[must_use]
    pub fn field(&self, field: &'static Field) -> Self {
        let owner = Some(self.shape.innermost());
        Self { owner, ..self.below(OwnedStep::Field(field), field.shape()) }
    }

    /// What an `Option` holds, or a row or entry that no setting [names](Self::named_parts).
    pub fn element(&self) -> Option<Self> {
        match &self.shape.layout {
            Layout::Option(option) => Some(self.with_shape(option.inner)),
            Layout::List(list) => Some(self.below(OwnedStep::Index(ANY_ROW), list.element)),
            _ => self.entry(ANY_KEY),
        }
    }

    /// The entry of a map with this key, or the row of a list with this index.
    pub fn entry(&self, key: &str) -> Option<Self> {
        match &self.shape.layout {
            Layout::List(list) => {
                Some(self.below(OwnedStep::Index(key.parse().ok()?), list.element))
            }
            Layout::Map(map) => {
                let key = self.conversion().spell_key(map, key).unwrap_or_else(|| key.to_owned());
                Some(self.below(OwnedStep::Key(key), map.value))
            }
            _ => None,
        }
    }

    /// The keys of a map. Only converters for their type bear on them.
    pub fn key(&self) -> Option<Self> {
        let Layout::Map(map) = &self.shape.layout else { return None };
        let path = ResolvedPath::root(map.key);
        Some(Self { path, owner: None, is_map_key: true, ..self.with_shape(map.key) })
    }

    /// Every name, key and index in the binder's patterns and paths, in which `*` stands for any
    /// text. All other rows, entries and unknown names are treated alike.
    pub fn named_parts(&self) -> Vec<String> {
        let Settings { policy, required, converters, .. } = self.settings();
        let required = required.iter().flat_map(ResolvedPath::components).filter_map(text_of);
        let texts = policy.denied_texts.iter().chain(&policy.allowed_texts).cloned();
        let mut texts: Vec<_> =
            texts.chain(required.map(Cow::into_owned)).chain(converters.segments()).collect();
        if let Layout::Map(map) = &self.shape.layout {
            let printed = texts.iter().filter_map(|text| self.conversion().spell_key(map, text));
            texts.extend(Vec::from_iter(printed));
        }
        texts.sort_unstable();
        texts.dedup();
        texts
    }

    fn with_shape(&self, shape: &'static Shape) -> Self {
        Self { shape: without_pointers(shape), ..self.clone() }
    }

    fn below(&self, step: OwnedStep, shape: &'static Shape) -> Self {
        Self { path: self.path.clone().then(step, shape), owner: None, ..self.with_shape(shape) }
    }
}

/// What may be sent, and what must.
impl Descriptor {
    /// What `allow` and `deny` say of this path. [`Field::is_writable`] has a say too.
    pub fn permission(&self) -> Permission {
        self.with_access(|at, access| {
            let cache = &mut SubtreeCache::default();
            if self.is_map_key || (access.permits() && !access.denies_part(at, cache)) {
                Permission::Whole
            } else if !at.shape.innermost().is_leaf() && access.permits_part(at, cache) {
                Permission::Parts
            } else {
                Permission::None
            }
        })
    }

    /// Whether input may choose this variant of the enum.
    pub fn permits_variant(&self, variant: &'static Variant) -> bool {
        let is_permitted = |at: &Cursor<'_>, access: Access<'_>| match self.shape.tagging() {
            Some(Tagging::Internal { tag } | Tagging::Adjacent { tag, .. }) => {
                access.enter(&at.tag(tag)).permits()
            }
            Some(Tagging::External) => {
                access.permits_variant(at, variant, &mut SubtreeCache::default())
            }
            _ => !variant.fields().is_empty() || self.is_map_key || access.permits(),
        };
        variant.is_writable() && self.with_access(is_permitted)
    }

    /// Whether policy permits a name here that is no field. One that it refuses is never an error.
    pub fn permits_unknown(&self, name: &str) -> bool {
        let mut path = self.path.path();
        Component::name_or_key(name).write(&mut path);
        self.settings().policy.permits_text(&path)
    }

    /// What must be sent here whether the value is made or updated.
    pub fn requirement(&self) -> Requirement {
        let is_marked = matches!(self.path.last(), Some(OwnedStep::Field(field)) if field.flags.has(Flags::REQUIRED))
            || self.path.shape().wrapped_fields().any(|field| field.flags.has(Flags::REQUIRED));
        let rests = self.required_inside();
        if is_marked || rests.iter().any(Vec::is_empty) {
            Requirement::Value
        } else if rests.iter().any(|rest| !rest.contains(&Component::Any)) {
            Requirement::Part
        } else {
            Requirement::None
        }
    }

    /// The fields, keys and indexes one step below that `require` asks for by name.
    pub fn required_parts(&self) -> Vec<String> {
        let rests = self.required_inside();
        let definite = rests.iter().filter(|rest| !rest.contains(&Component::Any));
        definite.filter_map(|rest| Some(text_of(*rest.first()?)?.into_owned())).collect()
    }

    /// Whether a new value can do without this field: nothing requires it, and what it then
    /// becomes passes its rules. This runs its default and those rules.
    pub fn may_be_missing(&self) -> bool {
        self.requirement() == Requirement::None && self.has_valid_default()
    }

    /// The field's default, if it is a plain value or a list of them, is the same each time, and
    /// is no secret. A converted value is its text.
    pub fn default_value(&self) -> Option<Argument> {
        let is_secret = self.is_secret() || self.path.shape().has_secret_part();
        let value = (!is_secret).then(|| self.shown_default()).flatten()?;
        (self.shown_default()? == value).then_some(value)
    }

    /// What is left of the required paths that end here or below.
    fn required_inside(&self) -> Vec<Vec<Component<'_>>> {
        let mut rests: Vec<_> = self.required_below().flatten().collect();
        // A flattened field has its owner's path, but not all of its owner's names.
        if let Some(OwnedStep::Field(field)) = self.path.last()
            && field.is_flattened()
        {
            let shape = field.shape();
            let has = |name: Cow<'_, str>| shape.takes_any_name() || shape.declares(&name, false);
            rests.retain(|rest| rest.first().is_some_and(|it| text_of(*it).is_none_or(has)));
        }
        rests
    }

    /// What is left of each required path, if it leads through here.
    fn required_below(&self) -> impl Iterator<Item = Option<Vec<Component<'_>>>> {
        self.settings().required.iter().map(|required| {
            let mut rest = required.components();
            let is_next = |own| {
                rest.next().is_some_and(|it| it == Component::Any || text_of(it) == text_of(own))
            };
            (!self.is_map_key && self.path.components().all(is_next)).then(|| rest.collect())
        })
    }

    fn with_access<R>(&self, body: impl FnOnce(&Cursor<'_>, Access<'_>) -> R) -> R {
        self.path.with_cursor(|at| body(&at.opened(), Access::at(&self.settings().policy, at)))
    }
}

/// How text is read.
impl Descriptor {
    /// Whether a converter, `with`, `format` or a list of choices reads this type from one text.
    pub fn is_converted(&self) -> bool {
        let conversion = self.conversion();
        self.with_cursor(|at| {
            conversion.reads_whole(self.shape, at)
                || (self.shape.is_leaf()
                    && (at.flags.has(Flags::CONVERTS) || conversion.rewrites_text(at)))
        })
    }

    /// The text and label of each of its [`Choices`](crate::Choices), if the binder's own hints
    /// have them.
    pub fn choices(&self) -> Option<impl Iterator<Item = (&str, &str)>> {
        Some(self.hints().choices(self.shape)?.options().iter())
    }

    /// The `format` patterns of a date or time.
    pub fn formats(&self) -> &'static [&'static str] {
        self.with_cursor(|at| at.owner).map_or(&[], Field::formats)
    }

    /// Whether text is trimmed before it is converted or checked, even in strict input.
    pub fn is_trimmed(&self) -> bool {
        self.with_cursor(|at| at.flags.has(Flags::TRIM))
    }

    /// Whether a `clean` function rewrites text before it is converted or checked.
    pub fn is_cleaned(&self) -> bool {
        self.path.with_cursor(is_cleaned)
    }

    /// What one text for this list or tuple is split at.
    pub fn separator(&self) -> Option<char> {
        let has_parts = matches!(self.shape.layout, Layout::List(_) | Layout::Tuple(_));
        self.with_cursor(|at| self.conversion().declared_separator(at)).filter(|_| has_parts)
    }

    /// Whether the value is secret, or is inside one that is.
    pub fn is_secret(&self) -> bool {
        self.path.is_secret()
    }

    fn with_cursor<R>(&self, body: impl FnOnce(&Cursor<'_>) -> R) -> R {
        self.path.with_cursor(|at| body(&at.opened()))
    }

    pub(super) fn conversion(&self) -> Conversion<'_> {
        self.settings().conversion(&self.settings().hints)
    }
}

/// The binder's settings.
impl Descriptor {
    /// Its [`hints`](crate::BinderBuilder::hints), which say which groups of rules are on.
    pub fn hints(&self) -> &Hints {
        &self.settings().hints
    }

    /// Its [`ignore_unknown`](crate::BinderBuilder::ignore_unknown).
    pub fn ignores_unknown(&self) -> bool {
        self.settings().ignore_unknown
    }

    /// Its [`ignore_case`](crate::BinderBuilder::ignore_case).
    pub fn ignores_case(&self) -> bool {
        self.settings().ignore_case
    }

    /// Its [`auto_grow`](crate::BinderBuilder::auto_grow).
    pub fn auto_grows(&self) -> bool {
        self.settings().auto_grow
    }

    /// Its [`reject_nul`](crate::BinderBuilder::reject_nul).
    pub fn rejects_nul(&self) -> bool {
        self.settings().reject_nul
    }

    /// Whether it has a [`validator`](crate::BinderBuilder::validator).
    pub fn has_validators(&self) -> bool {
        self.engine.has_validators()
    }

    fn settings(&self) -> &Settings {
        &self.engine.settings
    }
}

impl PartialEq for Descriptor {
    fn eq(&self, other: &Self) -> bool {
        let is_alike = |at: &Cursor<'_>, access: Access<'_>| {
            other.with_access(|other_at, other_access| {
                let converters = &self.settings().converters;
                access.is_like(&other_access)
                    && attributes(at) == attributes(other_at)
                    && converters.progress(at).eq(converters.progress(other_at))
            })
        };
        std::ptr::eq(self.shape, other.shape)
            && Arc::ptr_eq(&self.engine.settings, &other.engine.settings)
            && (self.is_strict, self.is_map_key) == (other.is_strict, other.is_map_key)
            && self.with_access(is_alike)
            && self.required_below().eq(other.required_below())
    }
}

impl Eq for Descriptor {}

impl fmt::Debug for Descriptor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Descriptor")
            .field("path", &self.path.path())
            .field("shape", self.shape)
            .finish_non_exhaustive()
    }
}

/// All that the fields on the way say of a path.
fn attributes(at: &Cursor<'_>) -> impl PartialEq + use<> {
    let is_field = matches!(at.step, Step::Field(_));
    (at.owner.map(std::ptr::from_ref), at.flags, is_field, at.has_bare_keys(), is_cleaned(at))
}

fn text_of(component: Component<'_>) -> Option<Cow<'_, str>> {
    match component {
        Component::Name(text) | Component::Quoted(text) | Component::Key(text) => Some(text.into()),
        Component::Index(index) => Some(index.to_string().into()),
        Component::Any => None,
    }
}

fn without_pointers(mut shape: &'static Shape) -> &'static Shape {
    while let Layout::Wrapper(record) = &shape.layout
        && record.is_pointer()
    {
        shape = record.wrapped().shape();
    }
    shape
}
