//! Structs, tuples, newtypes and enums: types made of a fixed set of fields.

use std::any::Any;

use super::{Field, Layout, MapShape, Placement, Rule, Shape, Slot, cast, cast_mut};

/// Fills one slot per field, and says whether to go on and assemble them.
pub type Fill<'a> = dyn FnMut(&mut [&mut dyn Slot]) -> bool + 'a;

/// The one-step accessors that the derive writes. Indexes follow the field table.
pub trait Composite: Sized + 'static {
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
}

impl Record {
    const fn of<T: Composite>(variants: &'static [Variant]) -> Self {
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

    /// The only field of a wrapper.
    #[inline]
    pub(crate) fn wrapped(&self) -> &'static Field {
        &self.variants[0].fields[0]
    }

    /// The variant that input may choose by this name. An exact spelling wins.
    #[inline]
    pub(crate) fn choose(&self, name: &str, ignore_case: bool) -> Option<usize> {
        let find = |ignore_case| {
            self.variants.iter().position(|variant| {
                variant.writable && answers_to(variant.name, variant.aliases, name, ignore_case)
            })
        };
        find(false).or_else(|| ignore_case.then(|| find(true))?)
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
    /// Whether `name` is a field or the tag, in any variant.
    pub(crate) fn declares(&self, name: &str, ignore_case: bool) -> bool {
        let innermost = self.innermost();
        innermost.tag().is_some_and(|tag| same_name(tag, name, ignore_case))
            || innermost.any_variant(|variant| variant.find_declared(name, ignore_case).is_some())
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
    if ignore_case { folded(a).eq(folded(b)) } else { a == b }
}

/// Constructors for the derive.
#[doc(hidden)]
impl Variant {
    pub const fn new(
        name: &'static str,
        rust_name: &'static str,
        fields: &'static [Field],
    ) -> Self {
        Self { name, rust_name, aliases: &[], label: None, doc: "", writable: true, fields }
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

    pub const fn with_read_only(self) -> Self {
        Self { writable: false, ..self }
    }
}

/// Constructors for the derive. A struct is described as its only variant.
#[doc(hidden)]
impl Shape {
    pub const fn of_struct<T: Composite>(name: &'static str, body: &'static [Variant]) -> Self {
        Self::new::<T>(name, Layout::Struct(Record::of::<T>(body)))
    }

    pub const fn of_tuple<T: Composite>(name: &'static str, body: &'static [Variant]) -> Self {
        Self::new::<T>(name, Layout::Tuple(Record::of::<T>(body)))
    }

    pub const fn of_wrapper<T: Composite>(name: &'static str, body: &'static [Variant]) -> Self {
        Self::new::<T>(name, Layout::Wrapper(Record::of::<T>(body)))
    }

    pub const fn of_choice<T: Composite>(name: &'static str, variants: &'static [Variant]) -> Self {
        Self::new::<T>(name, Layout::Choice(Record::of::<T>(variants)))
    }

    pub const fn of_tagged<T: Composite>(
        name: &'static str,
        variants: &'static [Variant],
        tag: &'static str,
    ) -> Self {
        Self::new::<T>(name, Layout::Tagged(Record::of::<T>(variants), tag))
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
