//! The metadata of one type.

use std::any::{Any, TypeId, type_name};
use std::fmt;

use super::{
    Field, Flags, ListShape, ListStyle, MapShape, OptionShape, Record, ScalarKind, ScalarShape,
    Slot, Tagging, Variant, slot,
};

/// A type that a [`Binder`](crate::Binder) can read and write.
///
/// Derive it for structs and enums. To implement it by hand for a type that is written as one
/// piece of text, see [`Scalar`](crate::Scalar).
///
/// ```
/// use binder_core::{Bindable, Kind};
///
/// #[derive(Bindable)]
/// struct Item {
///     /// The stock-keeping unit.
///     sku: String,
///     sizes: Vec<u8>,
/// }
///
/// let [sku, sizes] = Item::SHAPE.fields() else { panic!("two fields") };
/// assert_eq!(sku.doc(), "The stock-keeping unit.");
/// assert_eq!(sizes.shape().kind(), Kind::List);
/// assert_eq!(sizes.shape().element().map(|shape| shape.name()), Some("u8"));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be bound",
    label = "this type does not implement `Bindable`",
    note = "for a type of your own, add `#[derive(Bindable)]`, with `#[bind(from_str)]` if it parses from text",
    note = "for another crate's type, turn on its feature of `binder-core`, or mark the field `#[bind(from_str)]`, `#[bind(deserialize)]` or `#[bind(with = module)]`",
    note = "to leave a field out, mark it `#[bind(skip)]`"
)]
pub trait Bindable: Sized + 'static {
    /// This type's metadata.
    const SHAPE: &'static Shape;

    /// The shape again, for a type that cannot contain the struct that it is a field of. A field
    /// table can then point at it directly, which saves a call at each use.
    #[doc(hidden)]
    const SELF_CONTAINED: Option<&'static Shape> = None;

    /// Whether it is a type of `secrecy`, or an option, pointer or collection of one.
    #[doc(hidden)]
    const IS_SECRET: bool = false;

    /// Names the same constant of each type that input reaches with no step in its path. An
    /// untagged enum that is among those itself, and so could never be read, fails the build.
    #[doc(hidden)]
    const MUST_NOT_CONTAIN_ITSELF: () = ();
}

/// The metadata of one [`Bindable`] type.
///
/// Shapes form a graph, with cycles for recursive types. To walk one, remember the
/// [`type_id`](Self::type_id)s already seen. `Box` and newtypes have their own name and the kind,
/// fields and elements of what they hold.
// Its constructors are in `scalar.rs`, `record.rs` and `containers.rs`.
pub struct Shape {
    pub(super) name: &'static str,
    pub(super) doc: &'static str,
    pub(super) schema: Option<fn() -> String>,
    pub(super) type_name: fn() -> &'static str,
    pub(super) type_id: TypeId,
    pub(super) lend_slot: fn(&mut slot::Borrower<'_>),
    /// Set by `#[bind(default)]` on the type.
    pub(crate) default: Option<fn(&mut dyn Slot)>,
    /// For `Arc` and `Rc`: puts another handle in the slot if a change would move the content.
    pub(crate) share: Option<fn(&dyn Any, &mut dyn Slot)>,
    pub(crate) layout: Layout,
}

/// The sort of a type, which decides what input it takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// One piece of text, such as a number or a date.
    Scalar(ScalarKind),
    /// An enum without data, chosen by a variant's name.
    Enum,
    /// An enum with data, chosen as its [`tagging`](Shape::tagging) says.
    TaggedEnum,
    /// An `Option`.
    Option,
    /// A struct with named fields.
    Struct,
    /// A tuple or tuple struct.
    Tuple,
    /// A `Vec` or `VecDeque`.
    List,
    /// An array of this length.
    Array(usize),
    /// A set.
    Set,
    /// A map.
    Map,
}

/// A [`Kind`], with the operations on values of that kind.
// A tag of its own is quicker to test than one that is packed into a field.
#[repr(u8)]
pub(crate) enum Layout {
    Scalar(ScalarShape),
    Choice(Record),
    Option(OptionShape),
    /// `Box` or a newtype: one field that adds no step to the path.
    Wrapper(Record),
    Struct(Record),
    Tuple(Record),
    Tagged(Record, Tagging),
    List(ListShape),
    Map(MapShape),
}

/// Whether two values of one type are the same.
pub(crate) type Same = fn(&dyn Any, &dyn Any) -> bool;

/// Bounds every walk over shapes alone, since a type may hold nothing but itself.
const MAX_WRAPPERS: usize = 32;

impl Shape {
    pub(super) const fn new<T: 'static>(name: &'static str, layout: Layout) -> Self {
        Self {
            name,
            doc: "",
            schema: None,
            type_name: type_name::<T>,
            type_id: TypeId::of::<T>(),
            lend_slot: slot::lend::<T>,
            default: None,
            share: None,
            layout,
        }
    }

    #[doc(hidden)]
    pub const fn with_doc(self, doc: &'static str) -> Self {
        Self { doc, ..self }
    }

    #[doc(hidden)]
    pub const fn with_default(self, default: fn(&mut dyn Slot)) -> Self {
        Self { default: Some(default), ..self }
    }

    /// Gives a type that implements [`Bindable`] by hand what `#[bind(schema = ...)]` would.
    #[must_use]
    pub const fn with_schema(self, schema: fn() -> String) -> Self {
        Self { schema: Some(schema), ..self }
    }

    /// The text of `#[bind(schema = ...)]` on the type or on a newtype's field, which Binder itself
    /// does not read.
    pub fn schema(&self) -> Option<String> {
        match (self.schema, &self.layout) {
            (None, Layout::Wrapper(record)) => record.wrapped().schema(),
            (schema, _) => schema.map(|schema| schema()),
        }
    }

    /// The least and greatest value of one of Rust's integer types.
    pub fn integer_bounds(&self) -> Option<(i128, u128)> {
        match &self.unwrapped().layout {
            Layout::Scalar(scalar) => scalar.bounds.copied(),
            _ => None,
        }
    }

    /// The bare Rust name, such as `Vec` or `Order`. A `Box` has the name of its content.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The full name, as [`std::any::type_name`] gives it.
    pub fn type_name(&self) -> &'static str {
        (self.type_name)()
    }

    /// The identity of the described type.
    pub const fn type_id(&self) -> TypeId {
        self.type_id
    }

    /// Whether this describes `T`.
    pub fn is<T: 'static>(&self) -> bool {
        self.type_id == TypeId::of::<T>()
    }

    /// The type's doc comment, or `""`.
    pub const fn doc(&self) -> &'static str {
        self.doc
    }

    /// What sort of type it is.
    pub fn kind(&self) -> Kind {
        match &self.unwrapped().layout {
            Layout::Scalar(scalar) => Kind::Scalar(scalar.kind),
            Layout::Choice(_) => Kind::Enum,
            Layout::Option(_) => Kind::Option,
            Layout::Wrapper(_) | Layout::Struct(_) => Kind::Struct,
            Layout::Tuple(_) => Kind::Tuple,
            Layout::Tagged(..) => Kind::TaggedEnum,
            Layout::List(list) => match list.style {
                ListStyle::Sequence => Kind::List,
                ListStyle::Set { .. } => Kind::Set,
                ListStyle::Array { len, .. } => Kind::Array(len),
            },
            Layout::Map(_) => Kind::Map,
        }
    }

    /// The fields of a struct or tuple, without skipped ones. Empty for other kinds.
    pub fn fields(&self) -> &'static [Field] {
        match &self.unwrapped().layout {
            Layout::Struct(record) | Layout::Tuple(record) => record.fields(0),
            _ => &[],
        }
    }

    /// The variants of an enum. Empty for other kinds.
    pub fn variants(&self) -> &'static [Variant] {
        match &self.unwrapped().layout {
            Layout::Choice(record) | Layout::Tagged(record, _) => record.variants,
            _ => &[],
        }
    }

    /// The name of the field that chooses a tagged enum's variant.
    pub fn tag(&self) -> Option<&'static str> {
        self.tagging()?.tag()
    }

    /// How input chooses the variant of an enum with data.
    pub fn tagging(&self) -> Option<Tagging> {
        match self.unwrapped().layout {
            Layout::Tagged(_, tagging) => Some(tagging),
            _ => None,
        }
    }

    /// What an `Option`, list, array or set holds, or the values of a map.
    pub fn element(&self) -> Option<&'static Self> {
        match &self.unwrapped().layout {
            Layout::Option(option) => Some(option.inner),
            Layout::List(list) => Some(list.element),
            Layout::Map(map) => Some(map.value),
            _ => None,
        }
    }

    /// The keys of a map.
    pub fn key(&self) -> Option<&'static Self> {
        match &self.unwrapped().layout {
            Layout::Map(map) => Some(map.key),
            _ => None,
        }
    }

    /// Runs `body` with an empty slot for this type, on the stack.
    pub(crate) fn with_slot<R: Default>(&self, mut body: impl FnMut(&mut dyn Slot) -> R) -> R {
        let mut outcome = R::default();
        (self.lend_slot)(&mut |slot| outcome = body(slot));
        outcome
    }

    pub(crate) fn as_record(&self) -> Option<&Record> {
        match &self.layout {
            Layout::Choice(record)
            | Layout::Wrapper(record)
            | Layout::Struct(record)
            | Layout::Tuple(record)
            | Layout::Tagged(record, _) => Some(record),
            _ => None,
        }
    }

    /// The shape one `Option`, `Box` or newtype further in.
    #[inline]
    pub(crate) fn inner(&self) -> Option<&'static Self> {
        match &self.layout {
            Layout::Option(option) => Some(option.inner),
            Layout::Wrapper(record) => Some(record.wrapped().shape()),
            _ => None,
        }
    }

    /// This shape and each one inside it that has the same path, outermost first.
    #[inline]
    pub(crate) fn self_and_inner(&self) -> impl Iterator<Item = &Self> + Clone {
        std::iter::successors(Some(self), |shape| shape.inner()).take(MAX_WRAPPERS)
    }

    /// The field of each newtype that this type is wrapped in, outermost first.
    #[inline]
    pub(crate) fn wrapped_fields(&self) -> impl Iterator<Item = &'static Field> + Clone {
        self.self_and_inner().filter_map(|inner| match &inner.layout {
            Layout::Wrapper(record) => Some(record.wrapped()),
            _ => None,
        })
    }

    /// The type inside all options, boxes and newtypes, which decides what names may follow.
    #[inline]
    pub(crate) fn innermost(&self) -> &Self {
        match self.layout {
            Layout::Option(OptionShape { inner, .. })
                if !matches!(inner.layout, Layout::Option(_) | Layout::Wrapper(_)) =>
            {
                inner
            }
            Layout::Option(_) | Layout::Wrapper(_) => self.self_and_inner().last().unwrap_or(self),
            _ => self,
        }
    }

    #[inline]
    pub(super) fn unwrapped(&self) -> &Self {
        if matches!(self.layout, Layout::Wrapper(_)) { self.inside_wrappers() } else { self }
    }

    fn inside_wrappers(&self) -> &Self {
        let is_wrapper = |shape: &&Self| matches!(shape.layout, Layout::Wrapper(_));
        self.self_and_inner().find(|shape| !is_wrapper(shape)).unwrap_or(self)
    }

    /// The value inside all options, boxes and newtypes, unless an `Option` on the way is `None`.
    pub(crate) fn open<'v>(&self, value: &'v dyn Any) -> Option<&'v dyn Any> {
        self.self_and_inner().try_fold(value, |value, shape| match &shape.layout {
            Layout::Option(option) => (option.get)(value),
            Layout::Wrapper(record) => (record.field)(value, 0),
            _ => Some(value),
        })
    }

    /// The name that message codes use: `Option<u32>` goes by `u32`.
    pub(crate) fn code_name(&self) -> &'static str {
        let is_option = |shape: &&Self| matches!(shape.layout, Layout::Option(_));
        self.self_and_inner().find(|shape| !is_option(shape)).unwrap_or(self).name
    }

    /// Whether this is written as one piece of text. An `Option` or newtype of such a type is not.
    #[inline]
    pub(crate) fn is_leaf(&self) -> bool {
        matches!(self.layout, Layout::Scalar(_) | Layout::Choice(_))
    }

    #[inline]
    pub(crate) fn is_optional(&self) -> bool {
        matches!(self.unwrapped().layout, Layout::Option(_))
    }

    /// Whether it is the outer `None` of an `Option<Option<T>>`, which input gives by leaving it out.
    pub(crate) fn is_left_out(&self, value: &dyn Any) -> bool {
        matches!(&self.layout, Layout::Option(option)
            if matches!(option.inner.layout, Layout::Option(_)) && (option.get)(value).is_none())
    }

    pub(crate) fn scalar_kind(&self) -> Option<ScalarKind> {
        match &self.innermost().layout {
            Layout::Scalar(scalar) => Some(scalar.kind),
            _ => None,
        }
    }

    /// Whether this is a leaf, or collections with only leaves at the bottom.
    pub(crate) fn holds_only_leaves(&self) -> bool {
        self.down_to_elements().any(Self::is_leaf)
    }

    /// The innermost type, then that of its elements, and so on.
    pub(super) fn down_to_elements(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self.innermost()), |shape| shape.element().map(Self::innermost))
            .take(MAX_WRAPPERS)
    }

    /// Whether this is a leaf, or collections and tuples with only leaves at the bottom.
    pub(crate) fn is_plain(&'static self) -> bool {
        self.holds_only_leaves()
            || (!matches!(self.innermost().layout, Layout::Struct(_))
                && !self.contains(|shape| match shape.layout {
                    Layout::Tagged(_, tagging) => tagging != Tagging::Untagged,
                    _ => matches!(shape.layout, Layout::Struct(_)),
                }))
    }

    /// Whether some part is secret, so that text for the whole may give it away.
    #[inline]
    pub(crate) fn has_secret_part(&'static self) -> bool {
        (!self.is_leaf() || self.as_opaque().is_some()) && self.contains_secret_field()
    }

    #[inline(never)]
    fn contains_secret_field(&'static self) -> bool {
        let has_secret_field = |record: &Record| record.all_fields().any(Field::is_secret);
        self.contains(|shape| shape.as_record().is_some_and(has_secret_field))
    }

    /// Whether a map whose keys are secret may be inside.
    pub(crate) fn has_secret_keys(&'static self) -> bool {
        let is_secret_map = |field: &Field| field.is_secret() && field.shape().has_map();
        self.contains(|shape| {
            shape.key().is_some_and(Self::has_secret_part)
                || shape.as_record().is_some_and(|record| record.all_fields().any(is_secret_map))
        })
    }

    /// Whether a map may be inside. Any value that serde reads may be one.
    pub(crate) fn has_map(&'static self) -> bool {
        self.contains(|shape| shape.key().is_some() || shape.as_opaque().is_some())
    }

    /// Whether a blank is a value of this type: `None`, false, empty or text.
    pub(crate) fn takes_blank(&self) -> bool {
        let is_blankable =
            |it: &Self| (it.is_optional() || it.innermost().is_leaf()) && it.takes_blank();
        self.is_optional()
            || self.innermost().opaque_content().is_some_and(is_blankable)
            || matches!(
                self.kind(),
                Kind::Scalar(ScalarKind::Text | ScalarKind::Bool)
                    | Kind::List
                    | Kind::Set
                    | Kind::Map
            )
    }

    /// Whether making this type from no input fails.
    pub(crate) fn needs_input(&self) -> bool {
        self.needs_input_within(MAX_WRAPPERS)
    }

    fn needs_input_within(&self, depth: usize) -> bool {
        let Some(depth) = depth.checked_sub(1) else { return true };
        match &self.layout {
            Layout::Wrapper(record) | Layout::Struct(record) | Layout::Tuple(record) => {
                record.fields(0).iter().any(|field| {
                    field.flags.has(Flags::REQUIRED)
                        || (!field.has_default() && field.shape().needs_input_within(depth))
                })
            }
            _ if self.default.is_some() => false,
            Layout::Scalar(_) if let Some(content) = self.opaque_content() => {
                content.as_record().is_some() || content.needs_input_within(depth)
            }
            Layout::Scalar(scalar) => scalar.kind != ScalarKind::Bool,
            Layout::Choice(_) | Layout::Tagged(..) => true,
            Layout::List(list) => match list.style {
                ListStyle::Array { len, .. } => len > 0 && list.element.needs_input_within(depth),
                _ => false,
            },
            Layout::Option(_) | Layout::Map(_) => false,
        }
    }

    /// Whether it is a map, or a struct that even strict input can make from `{}`.
    pub(crate) fn has_only_optional_fields(&self) -> bool {
        let is_optional = |field: &Field| match field.is_flattened() {
            true => field.shape().is_optional() || field.shape().has_only_optional_fields(),
            false => !field.is_required() && (field.has_default() || field.shape().is_optional()),
        };
        match &self.unwrapped().layout {
            Layout::Struct(record) => record.fields(0).iter().all(is_optional),
            layout => matches!(layout, Layout::Map(_)),
        }
    }

    /// Whether `test` holds for this shape or any that it can contain.
    pub(crate) fn contains(&'static self, test: impl Fn(&Self) -> bool) -> bool {
        self.self_and_below().any(test)
    }

    /// This shape and each that it can contain. Only records are sure to come once.
    pub(crate) fn self_and_below(&'static self) -> impl Iterator<Item = &'static Self> {
        let mut seen = std::collections::HashSet::new();
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let mut latest = std::iter::from_fn(|| waiting.pop());
            let shape = latest.find(|shape| {
                // Only a record can lead back to itself, and another field may read its type otherwise.
                shape.is_leaf() || shape.as_record().is_none() || seen.insert(shape.type_id)
            })?;
            waiting.extend(shape.opaque_content());
            match shape.as_record() {
                Some(record) => waiting.extend(record.all_fields().map(Field::shape)),
                None => waiting.extend(shape.element().into_iter().chain(shape.key())),
            }
            Some(shape)
        })
    }
}

/// Shows the name and kind only, since the graph may have cycles.
impl fmt::Debug for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Shape")
            .field("name", &self.name)
            .field("kind", &self.kind())
            .finish_non_exhaustive()
    }
}
