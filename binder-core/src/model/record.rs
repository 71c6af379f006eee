//! Structs, tuples, newtypes and enums: types made of a fixed set of fields.

use std::any::{Any, TypeId};
use std::marker::PhantomData;

use super::{Field, Intermediate, Layout, MapShape, Placement, Rule, Shape, Slot, cast, cast_mut};

/// Fills one slot per field, and says whether to go on and assemble them.
pub type Fill<'a> = dyn FnMut(&mut [&mut dyn Slot]) -> bool + 'a;

/// The one-step accessors that the derive writes. Indexes follow the field table.
///
/// An enum has a further `PART` for each step in a path that has no type of its own, such as the
/// fields under `Card` in `{"Card": {"number": 1}}`. The value at such a step is the enum itself.
pub trait Composite<const PART: usize = 0>: Sized + 'static {
    /// Makes the given variant out of the parts that `fill` supplies.
    fn assemble(variant: usize, fill: &mut Fill<'_>) -> Option<Self>;
    /// A field of the current variant.
    fn field(&self, index: usize) -> Option<&dyn Any>;
    /// A field of the current variant.
    fn field_mut(&mut self, index: usize) -> Option<&mut dyn Any>;
    /// The current variant. A struct has just one.
    fn variant(&self) -> usize {
        0
    }
}

pub(crate) struct Record {
    pub(crate) variants: &'static [Variant],
    pub(crate) checks: &'static [Rule],
    pub(crate) assemble: fn(usize, &mut Fill<'_>, &mut dyn Slot) -> bool,
    pub(crate) field: fn(&dyn Any, usize) -> Option<&dyn Any>,
    pub(crate) field_mut: fn(&mut dyn Any, usize) -> Option<&mut dyn Any>,
    pub(crate) variant: fn(&dyn Any) -> usize,
    pub(crate) style: Style,
}

/// What tells apart records of one layout.
#[derive(Clone, Copy, Debug)]
pub enum Style {
    /// None of the others.
    Plain,
    /// `()` or `struct Unit;`, which a document writes as `null`.
    Unit,
    /// A `Box`, `Arc` or `Rc`.
    Pointer,
    /// A wrapper that serde takes for a value of its own, so that strict input cannot leave it out.
    Newtype,
    /// A wrapper that is converted from its field, rather than holding it.
    Converted(&'static Intermediate),
}

/// How input chooses the variant of an enum with data. The four ways are serde's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tagging {
    /// `{"type": "Card", "number": 1}`
    Internal {
        /// The name of the field that chooses.
        tag: &'static str,
    },
    /// `{"type": "Card", "data": {"number": 1}}`. A variant with data has one field, `content`.
    Adjacent {
        /// The name of the field that chooses.
        tag: &'static str,
        /// The name of the field with the data.
        content: &'static str,
    },
    /// `{"Card": {"number": 1}}`, or `"Cash"`. A variant with data has one field, of its own name.
    External,
    /// `{"number": 1}`: the first that fits. A variant with data has one field, which is flattened.
    Untagged,
}

impl Tagging {
    #[inline]
    pub(crate) const fn tag(self) -> Option<&'static str> {
        match self {
            Self::Internal { tag } | Self::Adjacent { tag, .. } => Some(tag),
            Self::External | Self::Untagged => None,
        }
    }
}

impl Record {
    const fn of<T: Composite<PART>, const PART: usize>(variants: &'static [Variant]) -> Self {
        Self {
            variants,
            checks: &[],
            assemble: |variant, fill, out| {
                let out = cast_mut::<Option<T>>(out);
                *out = T::assemble(variant, fill);
                out.is_some()
            },
            field: |value, index| cast::<T>(value).field(index),
            field_mut: |value, index| cast_mut::<T>(value).field_mut(index),
            variant: |value| cast::<T>(value).variant(),
            style: Style::Plain,
        }
    }

    #[inline]
    pub(crate) fn fields(&self, variant: usize) -> &'static [Field] {
        self.variants[variant].fields
    }

    pub(crate) fn variant_of(&self, value: &dyn Any) -> &'static Variant {
        &self.variants[(self.variant)(value)]
    }

    /// Makes a variant that has no data, if input may choose it.
    #[inline]
    pub(crate) fn put_unit(&self, variant: usize, out: &mut dyn Slot) -> bool {
        (self.assemble)(variant, &mut |_| true, out)
    }

    pub(crate) fn all_fields(&self) -> impl Iterator<Item = &'static Field> + use<> {
        self.variants.iter().flat_map(|variant| variant.fields)
    }

    /// Whether it is a `Box`, `Arc` or `Rc`.
    pub(crate) fn is_pointer(&self) -> bool {
        matches!(self.style, Style::Pointer)
    }

    /// The only field of a wrapper.
    #[inline]
    pub(crate) fn wrapped(&self) -> &'static Field {
        &self.variants[0].fields[0]
    }

    /// The variant that input may choose by this name. An exact spelling wins.
    #[inline]
    pub(crate) fn named(&self, name: &str, ignore_case: bool) -> Option<usize> {
        let find = |ignore_case| {
            self.variants.iter().position(|variant| {
                variant.writable && answers_to(variant.name, variant.aliases, name, ignore_case)
            })
        };
        find(false).or_else(|| ignore_case.then(|| find(true))?)
    }

    /// The same, or else the variant that takes all other names.
    #[inline]
    pub(crate) fn choose(&self, name: &str, ignore_case: bool) -> Option<usize> {
        self.named(name, ignore_case).or_else(|| self.variants.iter().position(Variant::is_other))
    }

    /// The names that input may choose from.
    pub(crate) fn choices(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.variants.iter().filter(|variant| variant.writable).map(Variant::name)
    }
}

/// One variant of an enum.
#[derive(Clone, Copy, Debug)]
pub struct Variant {
    name: &'static str,
    rust_name: &'static str,
    aliases: &'static [&'static str],
    label: Option<&'static str>,
    doc: &'static str,
    writable: bool,
    is_other: bool,
    denies_unknown: bool,
    /// A field that is `skip` to Binder and not to serde.
    pub(crate) read_by_serde: Option<&'static str>,
    pub(super) fields: &'static [Field],
}

impl Variant {
    /// The name that input uses.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The name in the source code.
    pub const fn rust_name(&self) -> &'static str {
        self.rust_name
    }

    /// Other names that input may use.
    pub const fn aliases(&self) -> &'static [&'static str] {
        self.aliases
    }

    /// The text of `#[bind(label = "...")]`.
    pub const fn label(&self) -> Option<&'static str> {
        self.label
    }

    /// The doc comment, or `""`.
    pub const fn doc(&self) -> &'static str {
        self.doc
    }

    /// Whether input may choose it. A `skip` or `read_only` variant can only be read.
    pub const fn is_writable(&self) -> bool {
        self.writable
    }

    /// Whether it is chosen by any name that no variant has.
    pub const fn is_other(&self) -> bool {
        self.is_other
    }

    /// The fields that the source code gives it, though they may be one step further down.
    pub(crate) const fn declared_fields(&self) -> &'static [Field] {
        match self.fields {
            [only]
                if let Some(Shape {
                    layout: Layout::Struct(part) | Layout::Tuple(part), ..
                }) = only.part() =>
            {
                part.variants[0].fields
            }
            fields => fields,
        }
    }

    /// Whether an unknown name beside its fields is an error, whatever the binder ignores.
    pub fn denies_unknown_fields(&self) -> bool {
        match self.fields {
            // `Card(Details)` is read as `Details` is.
            [only] if only.is_flattened() && only.rust_name() == "0" => {
                only.shape().denies_unknown_fields()
            }
            _ => self.denies_unknown,
        }
    }

    /// Its fields, without skipped ones.
    pub const fn fields(&self) -> &'static [Field] {
        self.fields
    }

    /// The field that leads to `name`: the one so named, or else a flattened one that has it.
    pub(crate) fn find(&self, name: &str, ignore_case: bool) -> Option<usize> {
        self.find_declared(name, false)
            .or_else(|| ignore_case.then(|| self.find_declared(name, true))?)
            .or_else(|| self.find_flattened(Shape::takes_any_name))
    }

    pub(crate) fn find_declared(&self, name: &str, ignore_case: bool) -> Option<usize> {
        let named = |field: &Field| {
            !field.is_inline() && answers_to(field.name(), field.aliases(), name, ignore_case)
        };
        (self.fields.iter().position(named))
            .or_else(|| self.find_flattened(|shape| shape.declares(name, ignore_case)))
    }

    /// The field that leads to one with this name in the source code.
    pub(crate) fn find_rust_name(&self, name: &str) -> Option<usize> {
        let declares =
            |shape: &Shape| shape.innermost().any_variant(|it| it.find_rust_name(name).is_some());
        (self.fields.iter().position(|field| !field.is_inline() && field.rust_name() == name))
            .or_else(|| self.find_flattened(declares))
    }

    fn find_flattened(&self, test: impl Fn(&Shape) -> bool) -> Option<usize> {
        let leads_on =
            |field: &Field| field.placement == Placement::Flattened && test(field.shape());
        self.fields.iter().position(leads_on)
    }
}

impl Shape {
    /// Whether it is a struct with `deny_unknown_fields`. For an enum, ask its variants.
    pub fn denies_unknown_fields(&self) -> bool {
        matches!(&self.unwrapped().layout, Layout::Struct(record) if record.variants[0].denies_unknown)
    }

    /// Whether it has `#[bind(try_from = ...)]`. Its kind and parts are then those of that type.
    pub fn has_try_from(&self) -> bool {
        matches!(&self.layout, Layout::Wrapper(record) if record.intermediate().is_some())
    }

    /// Whether it is `()` or a unit struct, which a document writes as `null`.
    #[inline]
    pub fn is_unit(&self) -> bool {
        matches!(self.unwrapped().layout, Layout::Struct(Record { style: Style::Unit, .. }))
    }

    /// Whether `name` is a field or the tag in any variant, or a variant that is tagged externally.
    pub(crate) fn declares(&self, name: &str, ignore_case: bool) -> bool {
        let innermost = self.innermost();
        innermost.tag().is_some_and(|tag| same_name(tag, name, ignore_case))
            || innermost.any_variant(|variant| variant.find_declared(name, ignore_case).is_some())
            || matches!(&innermost.layout, Layout::Tagged(record, Tagging::External)
                if record.named(name, ignore_case).is_some())
    }

    /// Whether this is a map, or has one flattened into it.
    pub(crate) fn takes_any_name(&self) -> bool {
        self.catch_all().is_some()
    }

    /// The map that takes the names that are no field.
    pub(crate) fn catch_all(&self) -> Option<&MapShape> {
        let innermost = self.innermost();
        if let Layout::Map(map) = &innermost.layout {
            return Some(map);
        }
        let mut flattened =
            innermost.as_record()?.all_fields().filter(|field| field.is_flattened());
        flattened.find_map(|field| field.shape().catch_all())
    }

    /// The field of a struct that is a flattened map, or leads to one through flattened structs.
    pub(crate) fn field_with_entries(&self) -> Option<(usize, &'static Field)> {
        let Layout::Struct(record) = &self.layout else { return None };
        record.fields(0).iter().enumerate().find(|(_, field)| {
            let inner = field.shape().innermost();
            field.is_flattened() && (inner.key().is_some() || inner.field_with_entries().is_some())
        })
    }

    /// Whether this is a struct with a `key`, of its own or in a flattened field.
    pub(crate) fn has_key(&self) -> bool {
        let is_key =
            |field: &Field| field.is_key() || (field.is_flattened() && field.shape().has_key());
        self.innermost().fields().iter().any(is_key)
    }

    fn any_variant(&self, test: impl Fn(&Variant) -> bool) -> bool {
        self.as_record().is_some_and(|record| record.variants.iter().any(test))
    }
}

#[inline]
fn answers_to(name: &str, aliases: &[&str], asked: &str, ignore_case: bool) -> bool {
    same_name(name, asked, ignore_case)
        || aliases.iter().any(|alias| same_name(alias, asked, ignore_case))
}

#[inline]
pub(crate) fn same_name(a: &str, b: &str, ignore_case: bool) -> bool {
    fn folded(name: &str) -> impl Iterator<Item = char> {
        name.chars().flat_map(char::to_lowercase)
    }
    // Fields are searched one by one, and the first byte tells most names of one length apart.
    if ignore_case {
        folded(a).eq(folded(b))
    } else {
        a.len() == b.len() && a.bytes().next() == b.bytes().next() && a == b
    }
}

/// Constructors for the derive.
#[doc(hidden)]
impl Variant {
    pub const fn new(
        name: &'static str,
        rust_name: &'static str,
        fields: &'static [Field],
    ) -> Self {
        Self {
            name,
            rust_name,
            aliases: &[],
            label: None,
            doc: "",
            writable: true,
            is_other: false,
            denies_unknown: false,
            read_by_serde: None,
            fields,
        }
    }

    pub const fn with_aliases(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    pub const fn with_label(self, label: &'static str) -> Self {
        Self { label: Some(label), ..self }
    }

    pub const fn with_doc(self, doc: &'static str) -> Self {
        Self { doc, ..self }
    }

    pub const fn with_other(self) -> Self {
        Self { is_other: true, ..self }
    }

    pub const fn with_unknown_denied(self) -> Self {
        Self { denies_unknown: true, ..self }
    }

    pub const fn with_field_that_serde_reads(self, name: &'static str) -> Self {
        Self { read_by_serde: Some(name), ..self }
    }

    pub const fn with_read_only(self) -> Self {
        Self { writable: false, ..self }
    }
}

/// Constructors for the derive. A struct is described as its only variant.
#[doc(hidden)]
impl Shape {
    pub const fn of_struct<T: Composite<PART>, const PART: usize>(
        name: &'static str,
        body: &'static [Variant],
    ) -> Self {
        Self::of_part::<T, PART>(name, Layout::Struct(Record::of::<T, PART>(body)))
    }

    pub const fn of_tuple<T: Composite<PART>, const PART: usize>(
        name: &'static str,
        body: &'static [Variant],
    ) -> Self {
        Self::of_part::<T, PART>(name, Layout::Tuple(Record::of::<T, PART>(body)))
    }

    pub const fn of_wrapper<T: Composite>(name: &'static str, body: &'static [Variant]) -> Self {
        Self::new::<T>(name, Layout::Wrapper(Record::of::<T, 0>(body)))
    }

    pub const fn of_choice<T: Composite<PART>, const PART: usize>(
        name: &'static str,
        variants: &'static [Variant],
    ) -> Self {
        Self::of_part::<T, PART>(name, Layout::Choice(Record::of::<T, PART>(variants)))
    }

    pub const fn of_tagged<T: Composite<PART>, const PART: usize>(
        name: &'static str,
        variants: &'static [Variant],
        tagging: Tagging,
    ) -> Self {
        Self::of_part::<T, PART>(name, Layout::Tagged(Record::of::<T, PART>(variants), tagging))
    }

    /// A part has the values of its enum, but an identity of its own for walks and converters.
    const fn of_part<T: 'static, const PART: usize>(name: &'static str, layout: Layout) -> Self {
        struct Part<T, const PART: usize>(PhantomData<T>);
        let type_id = if PART == 0 { TypeId::of::<T>() } else { TypeId::of::<Part<T, PART>>() };
        Self { type_id, ..Self::new::<T>(name, layout) }
    }

    pub const fn with_style(mut self, style: Style) -> Self {
        if let Layout::Wrapper(record) | Layout::Struct(record) = &mut self.layout {
            record.style = style;
        }
        self
    }

    pub const fn with_checks(mut self, checks: &'static [Rule]) -> Self {
        match &mut self.layout {
            Layout::Choice(record)
            | Layout::Wrapper(record)
            | Layout::Struct(record)
            | Layout::Tuple(record)
            | Layout::Tagged(record, _) => record.checks = checks,
            _ => panic!("only a struct or an enum takes a check of its own"),
        }
        self
    }
}
