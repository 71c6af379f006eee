//! The rules of `#[check(...)]`, as data that a program can list.

use std::any::Any;
use std::fmt;
use std::ops::Bound;
use std::panic::RefUnwindSafe;

use super::{Argument, Layout, Shape};

/// One rule of a `#[check(...)]` attribute, from [`Field::rules`](super::Field::rules) or
/// [`Shape::rules`].
#[derive(Clone, Copy)]
pub struct Rule {
    pub(crate) body: RuleBody,
    /// The function that runs it.
    pub(crate) run: ErasedFn,
    pub(crate) options: Option<&'static RuleOptions>,
}

#[derive(Clone, Copy)]
pub(crate) enum RuleBody {
    /// A rule on the value itself. Its description is a function, since operands are expressions,
    /// which may have a `?`.
    Single(fn() -> Option<RuleKind>),
    Awaited,
    Each(&'static [Rule]),
    Keys(&'static [Rule]),
}

/// One of the functions in `check/rule.rs`, whose signatures name types of later modules.
pub(crate) type ErasedFn = &'static (dyn Any + Send + Sync + RefUnwindSafe);

/// The options that every rule takes.
#[expect(missing_debug_implementations, reason = "`Rule` shows them")]
pub struct RuleOptions {
    /// Replaces the error's code.
    pub code: Option<&'static str>,
    /// Replaces the error's default message.
    pub message: Option<&'static str>,
    /// If there are any, the rule runs only when one of them is on.
    pub groups: &'static [&'static str],
    /// The condition.
    pub when: Option<ErasedFn>,
}

impl Rule {
    /// Which rule it is, with its arguments. Each call evaluates the operands again.
    pub fn kind(&self) -> RuleKind {
        match self.body {
            RuleBody::Single(describe) => describe().unwrap_or(RuleKind::Skipped),
            RuleBody::Awaited => RuleKind::CustomAsync,
            RuleBody::Each(rules) => RuleKind::Each { rules },
            RuleBody::Keys(rules) => RuleKind::Keys { rules },
        }
    }

    /// The text of `code = "..."`, on this rule or on an `each` or `keys` around it.
    pub fn code(&self) -> Option<&'static str> {
        self.options?.code
    }

    /// The text of `message = "..."`, on this rule or on an `each` or `keys` around it.
    pub fn message(&self) -> Option<&'static str> {
        self.options?.message
    }

    /// The groups, of which one must be on for the rule to run. With none, it always runs.
    pub fn groups(&self) -> &'static [&'static str] {
        self.options.map_or(&[], |options| options.groups)
    }

    /// Whether it has a `when`.
    pub fn has_condition(&self) -> bool {
        self.options.is_some_and(|options| options.when.is_some())
    }

    pub(crate) fn groups_allow(&self, is_on: impl Fn(&str) -> bool) -> bool {
        self.groups().is_empty() || self.groups().iter().any(|group| is_on(group))
    }
}

/// Constructors for the derive.
#[doc(hidden)]
impl Rule {
    pub const fn new(test: ErasedFn, describe: fn() -> Option<RuleKind>) -> Self {
        Self { body: RuleBody::Single(describe), run: test, options: None }
    }

    pub const fn awaited(prepare: ErasedFn) -> Self {
        Self { body: RuleBody::Awaited, run: prepare, options: None }
    }

    pub const fn each(rules: &'static [Self], view: ErasedFn) -> Self {
        Self { body: RuleBody::Each(rules), run: view, options: None }
    }

    pub const fn keys(rules: &'static [Self], view: ErasedFn) -> Self {
        Self { body: RuleBody::Keys(rules), run: view, options: None }
    }

    pub const fn with_options(self, options: &'static RuleOptions) -> Self {
        Self { options: Some(options), ..self }
    }
}

impl fmt::Debug for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rule")
            .field("kind", &self.kind())
            .field("code", &self.code())
            .field("message", &self.message())
            .field("groups", &self.groups())
            .field("has_condition", &self.has_condition())
            .finish()
    }
}

/// Which rule a [`Rule`] is, with its arguments. Each variant is named after its rule.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum RuleKind {
    /// The `bool` is true.
    Accepted,
    /// The text has only letters and digits, of any script, and the letters' combining marks.
    Alphanumeric,
    /// The text has only ASCII characters.
    Ascii,
    /// The text has another in it.
    #[non_exhaustive]
    Contains {
        /// The other text.
        text: Operand,
    },
    /// The file was declared as one of some media types.
    #[non_exhaustive]
    ContentType {
        /// Such as `application/pdf` or `image/*`.
        types: Vec<String>,
    },
    /// The text is a card number.
    CreditCard,
    /// A function of the program's own decides.
    Custom,
    /// An async function of the program's own decides.
    CustomAsync,
    /// A `?` in an operand gives `None` at present, so the rule does not run.
    Skipped,
    /// Every element, or every value of a map, passes some rules.
    #[non_exhaustive]
    Each {
        /// They run only if the groups and the condition of the `each` allow it.
        rules: &'static [Rule],
    },
    /// The text is an email address.
    Email,
    /// The value equals another field.
    #[non_exhaustive]
    Equals {
        /// The [`name`](super::Field::name) of a field of the same struct or variant.
        other: &'static str,
    },
    /// The file's name has one of some extensions, in any letter case.
    #[non_exhaustive]
    Extension {
        /// With no leading dot, such as `png` or `tar.gz`.
        extensions: Vec<String>,
    },
    /// The file's size is within inclusive bounds.
    #[non_exhaustive]
    FileSize {
        /// The fewest bytes.
        min: Option<Operand>,
        /// The most bytes.
        max: Option<Operand>,
    },
    /// The date or instant is after now.
    #[non_exhaustive]
    Future {
        /// Whether now passes too.
        or_present: bool,
    },
    /// The text is an IP address.
    #[non_exhaustive]
    Ip {
        /// `None` allows both.
        version: Option<IpVersion>,
    },
    /// Every key of the map passes some rules.
    #[non_exhaustive]
    Keys {
        /// They run only if the groups and the condition of the `keys` allow it.
        rules: &'static [Rule],
    },
    /// The length is within inclusive bounds. `equal` gives both.
    #[non_exhaustive]
    Length {
        /// The least length.
        min: Option<Operand>,
        /// The greatest length.
        max: Option<Operand>,
        /// What is counted.
        unit: LengthUnit,
    },
    /// The number is a whole multiple of another.
    #[non_exhaustive]
    MultipleOf {
        /// The other number.
        step: Operand,
    },
    /// Something in the text is visible.
    NotBlank,
    /// The value equals one of a list.
    #[non_exhaustive]
    OneOf {
        /// The whole list. As a value, it is an [`Argument::List`].
        choices: Operand,
    },
    /// The date or instant is before now.
    #[non_exhaustive]
    Past {
        /// Whether now passes too.
        or_present: bool,
    },
    /// A regular expression matches the text from start to end.
    #[non_exhaustive]
    Pattern {
        /// As it was written, in the syntax of the `regex` crate, with no anchors added.
        regex: &'static str,
        /// The same for ECMAScript with the `v` flag. `None` if it has a word or line boundary.
        ecmascript: Option<&'static str>,
        /// Whether the empty text passes.
        matches_empty: bool,
    },
    /// The text starts with another.
    #[non_exhaustive]
    Prefix {
        /// The other text.
        text: Operand,
    },
    /// The value is within bounds.
    #[non_exhaustive]
    Range {
        /// `min` or `exclusive_min`.
        min: Bound<Operand>,
        /// `max` or `exclusive_max`.
        max: Bound<Operand>,
    },
    /// The `Option` is `Some`.
    Required,
    /// The text ends with another.
    #[non_exhaustive]
    Suffix {
        /// The other text.
        text: Operand,
    },
    /// The list has no element twice.
    Unique,
    /// The text is an absolute URL.
    #[non_exhaustive]
    Url {
        /// The schemes that pass, in any letter case. With none, all do.
        schemes: Vec<String>,
    },
}

macro_rules! constructors {
    ($($name:ident => $variant:ident { $($field:ident: $type:ty),* })*) => {
        /// Constructors for the derive, since other crates cannot write a non-exhaustive variant.
        #[doc(hidden)]
        impl RuleKind {$(
            pub fn $name($($field: $type),*) -> Self {
                Self::$variant { $($field),* }
            }
        )*}
    };
}

constructors! {
    contains => Contains { text: Operand }
    content_type => ContentType { types: Vec<String> }
    equals => Equals { other: &'static str }
    extension => Extension { extensions: Vec<String> }
    file_size => FileSize { min: Option<Operand>, max: Option<Operand> }
    future => Future { or_present: bool }
    ip => Ip { version: Option<IpVersion> }
    length => Length { min: Option<Operand>, max: Option<Operand>, unit: LengthUnit }
    multiple_of => MultipleOf { step: Operand }
    one_of => OneOf { choices: Operand }
    past => Past { or_present: bool }
    pattern => Pattern {
        regex: &'static str, ecmascript: Option<&'static str>, matches_empty: bool
    }
    prefix => Prefix { text: Operand }
    range => Range { min: Bound<Operand>, max: Bound<Operand> }
    suffix => Suffix { text: Operand }
    url => Url { schemes: Vec<String> }
}

/// What `length` counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LengthUnit {
    /// Unicode scalar values, which is the default for text.
    Chars,
    /// Bytes of UTF-8.
    Bytes,
    /// Code units of UTF-16.
    Utf16,
    /// What a reader sees as one character.
    Graphemes,
    /// The elements of a list or set, or the entries of a map.
    Elements,
}

/// The version that `ip` asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum IpVersion {
    /// `ip(v4)`
    V4,
    /// `ip(v6)`
    V6,
}

/// What a rule compares a value with.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Operand {
    /// A literal, a constant, or any expression that does not read `self`.
    ///
    /// A `Decimal`, and a number that neither `i128` nor `f64` gives back digit for digit, is
    /// [`Argument::Text`]. So are dates, enums and the like, as their types print them with no
    /// `format` or converter.
    Value(Argument),
    /// `self.field`: the [`name`](super::Field::name) of a field of the same struct or variant.
    Field(&'static str),
    /// Any other expression that reads `self`, or a value that its type cannot print as one text,
    /// such as a tuple or what only a `with` module knows.
    Unknown,
}

/// Constructors for the derive and `binder-validate`.
#[doc(hidden)]
impl Operand {
    pub fn of(value: impl Into<Argument>) -> Self {
        Self::Value(value.into())
    }

    /// A value of the type `field`, or of its elements or keys at some depth.
    pub fn of_any(field: &'static Shape, value: &dyn Any) -> Self {
        /// A newtype may hold a list of itself.
        const MAX_NESTING: usize = 64;
        let inwards = |shape: &&'static Shape| shape.inner().or_else(|| shape.element());
        let shapes = std::iter::successors(Some(field), inwards).take(MAX_NESTING);
        let keys = shapes.clone().filter_map(Shape::key).flat_map(Shape::self_and_inner);
        let shape = shapes.chain(keys).find(|shape| Shape::type_id(shape) == value.type_id());
        shape.and_then(|shape| Argument::of(shape, value)).map_or(Self::Unknown, Self::Value)
    }
}

impl Shape {
    /// The rules that the type declares itself: those on a newtype's field, and `custom` on a
    /// struct or enum. A `Box` or newtype also has those of what it holds.
    ///
    /// With [`Field::rules`](super::Field::rules), a walk through [`fields`](Self::fields),
    /// [`variants`](Self::variants), [`element`](Self::element) and [`key`](Self::key) meets each
    /// rule that applies to a value once.
    pub fn rules(&self) -> impl Iterator<Item = &'static Rule> {
        let records = self.self_and_inner().map_while(|shape| Some((shape, shape.as_record()?)));
        records.flat_map(|(shape, record)| {
            let is_wrapper = matches!(shape.layout, Layout::Wrapper(_));
            let on_field = if is_wrapper { record.wrapped().rules } else { &[] };
            on_field.iter().chain(record.checks)
        })
    }
}
