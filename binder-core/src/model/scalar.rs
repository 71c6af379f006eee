//! Types that are written as one piece of text.

use std::any::Any;
use std::error::Error;

use super::{Layout, Opaque, ReadFn, Same, Shape, Slot, cast};
use crate::model::calendar::{DateKind, fault_in};

/// Why a conversion failed. Any error, `String` or `&str` converts into it with `?` or `into()`.
pub type BoxError = Box<dyn Error + Send + Sync>;

/// A type that is written as one piece of text.
///
/// `#[bind(from_str)]` implements this through `FromStr` and `Display`. By hand it takes a few
/// lines:
///
/// ```
/// use binder_core::{Bindable, BoxError, Converters, Scalar, Shape};
///
/// struct Percent(u8);
///
/// impl Scalar for Percent {
///     fn parse(text: &str) -> Result<Self, BoxError> {
///         Ok(Self(text.strip_suffix('%').ok_or("no percent sign")?.parse()?))
///     }
///     fn print(&self) -> String {
///         format!("{}%", self.0)
///     }
/// }
///
/// impl Bindable for Percent {
///     const SHAPE: &'static Shape = &Shape::scalar::<Self>("Percent");
/// }
///
/// assert_eq!(Converters::new().convert::<Percent>(" 15% ")?.0, 15);
/// # Ok::<(), binder_core::BindError>(())
/// ```
pub trait Scalar: Sized + 'static {
    /// What sort of value this is. It decides trimming, blanks, messages and the HTML input type.
    const KIND: ScalarKind = ScalarKind::Other;

    /// The least and greatest value of an integer type.
    #[doc(hidden)]
    const BOUNDS: Option<(i128, u128)> = None;

    /// What strict input must send for it.
    #[doc(hidden)]
    const STRICT: StrictForm = match Self::KIND {
        ScalarKind::Bool => StrictForm::Bool,
        ScalarKind::Integer | ScalarKind::Number => StrictForm::NumberOrText,
        _ => StrictForm::Text,
    };

    /// Reads a value. Unless the kind is `Text` or `Char`, `text` is trimmed and not empty.
    fn parse(text: &str) -> Result<Self, BoxError>;

    /// Writes the value so that [`parse`](Self::parse) reads it back.
    fn print(&self) -> String;

    /// Whether writing `other` over `self` would change nothing.
    fn same(&self, other: &Self) -> bool {
        self.print() == other.print()
    }

    /// The value that fills a gap when a list grows past it.
    fn filler() -> Option<Self> {
        None
    }
}

/// The sorts of [`Scalar`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ScalarKind {
    /// Free text, which is not trimmed and may be blank.
    Text,
    /// One character.
    Char,
    /// Yes or no.
    Bool,
    /// A whole number.
    Integer,
    /// A number that may have a fraction.
    Number,
    /// A calendar date.
    Date,
    /// A time of day.
    Time,
    /// A date and time with no offset.
    DateTime,
    /// A date and time with an offset or time zone.
    Timestamp,
    /// A length of time.
    Duration,
    /// An IP address.
    IpAddress,
    /// An IP address and port.
    SocketAddress,
    /// A URL.
    Url,
    /// A UUID.
    Uuid,
    /// An uploaded file.
    File,
    /// Anything else.
    Other,
}

/// What strict input must send for a scalar.
#[derive(Clone, Copy, Debug)]
pub enum StrictForm {
    /// A string.
    Text,
    /// `true` or `false`.
    Bool,
    /// A number.
    Number,
    /// Either, as for a decimal.
    NumberOrText,
    /// What the type's `Deserialize` reads.
    Deserialized(ReadFn),
    /// That, or else the text that the type parses.
    DeserializedOrText(ReadFn),
    /// Anything: serde reads it from all input, strict or not.
    Opaque(&'static Opaque),
}

pub(crate) struct ScalarShape {
    pub(crate) kind: ScalarKind,
    pub(crate) bounds: Option<&'static (i128, u128)>,
    pub(crate) parse: fn(&str, &mut dyn Slot) -> Result<(), BoxError>,
    pub(crate) print: fn(&dyn Any) -> String,
    /// `None` for a type that only a field's `with` module knows; its printed text is compared.
    pub(crate) same: Option<Same>,
    pub(crate) filler: fn(&mut dyn Slot) -> bool,
    pub(crate) strict: StrictForm,
    /// The name in `#[bind(choices)]`. That list then reads, prints and compares it.
    pub(super) choices: Option<&'static &'static str>,
}

impl ScalarShape {
    pub(super) const FOREIGN: Self = Self {
        kind: ScalarKind::Other,
        bounds: None,
        parse: |_, _| Err("only the field's `with` module reads this type".into()),
        print: |_| String::new(),
        same: None,
        filler: |_| false,
        strict: StrictForm::NumberOrText,
        choices: None,
    };

    /// Whether `#[bind(format = "...")]` can apply.
    pub(super) const fn takes_format(&self) -> bool {
        self.date_kind().is_some()
    }

    /// What a date or time is made of.
    pub(crate) const fn date_kind(&self) -> Option<DateKind> {
        match self.kind {
            ScalarKind::Date => Some(DateKind::Date),
            ScalarKind::Time => Some(DateKind::Time),
            ScalarKind::DateTime => Some(DateKind::DateTime),
            ScalarKind::Timestamp => Some(DateKind::Timestamp),
            _ => None,
        }
    }
}

impl Shape {
    /// The shape of a [`Scalar`] whose bare Rust name is `name`.
    pub const fn scalar<T: Scalar>(name: &'static str) -> Self {
        let scalar = ScalarShape {
            kind: T::KIND,
            bounds: const { &T::BOUNDS }.as_ref(),
            parse: |text, out| {
                out.put(T::parse(text)?);
                Ok(())
            },
            print: |value| cast::<T>(value).print(),
            same: Some(|a, b| cast::<T>(a).same(cast(b))),
            filler: |out| T::filler().map(|value| out.put(value)).is_some(),
            strict: T::STRICT,
            choices: None,
        };
        Self::new::<T>(name, Layout::Scalar(scalar))
    }

    /// What is wrong with `#[bind(format = pattern)]` on this date or time, if anything.
    #[doc(hidden)]
    pub const fn format_fault(&self, pattern: &str) -> Option<&'static str> {
        match &self.layout {
            _ if matches!(self.name.as_bytes(), b"ZonedDateTime") => {
                Some("a `format` cannot name a time zone; use `Timestamp`, or `with = module`")
            }
            Layout::Scalar(scalar) if let Some(date_kind) = scalar.date_kind() => {
                fault_in(pattern, date_kind)
            }
            _ => None,
        }
    }

    /// Fills `out` if this is a `bool`. It parses, since a user's own type may be of that kind too.
    pub(crate) fn put_bool(&self, value: bool, out: &mut dyn Slot) -> bool {
        let text = if value { "true" } else { "false" };
        matches!(&self.layout, Layout::Scalar(scalar)
            if scalar.kind == ScalarKind::Bool && (scalar.parse)(text, out).is_ok())
    }

    /// The shape of a type that is read and written by its field's `with` module alone.
    pub(crate) const fn foreign<T: 'static>() -> Self {
        Self::new::<T>("", Layout::Scalar(ScalarShape::FOREIGN))
    }
}
