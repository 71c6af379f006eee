//! A pair of functions that read and write one type.

use std::any::Any;
use std::marker::PhantomData;

use super::{NumberFormat, Parsed, Writer};
use crate::hints::Locales;
use crate::model::{BoxError, Slot, cast};

/// Reads a `T` from text and writes it back, as Spring's `Formatter` does.
///
/// [`formatter`] makes one from two closures. Implement the trait to follow the call's locale.
pub trait Formatter<T>: Send + Sync + 'static {
    /// Reads a value. Unless `T` is text, `text` is trimmed and blanks never arrive here.
    fn parse(&self, text: &str, context: &FormatContext<'_>) -> Result<T, BoxError>;

    /// Writes a value so that [`parse`](Self::parse) reads it back.
    fn print(&self, value: &T, context: &FormatContext<'_>) -> String;
}

/// What a [`Formatter`] may want to know about the call.
#[derive(Clone, Copy, Debug, Default)]
pub struct FormatContext<'a> {
    pub(crate) locales: Option<&'a Locales>,
    pub(crate) writer: Writer,
    pub(crate) printing: Printing,
}

/// How a [`NumberFormat`] prints.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Printing {
    #[default]
    Grouped,
    /// For a part of a text that is split, perhaps at the grouping separator.
    Ungrouped,
    /// For input that may be read in any locale.
    Portable,
}

impl<'a> FormatContext<'a> {
    /// The language tag given in the call's [`Hints`](crate::Hints). A map's key has only the
    /// binder's own. A row's key, a path variable and a header have none.
    pub fn locale(&self) -> Option<&'a str> {
        self.locales?.language()
    }

    /// The tag that numbers follow: [`Hints::number_locale`](crate::Hints::number_locale).
    pub fn number_locale(&self) -> Option<&'a str> {
        self.locales?.numbers()
    }

    /// Whether the value arrived as a number, as in JSON. Its text is then spelled as Rust spells
    /// it, whatever the locale.
    pub fn is_number(&self) -> bool {
        self.writer == Writer::Number
    }
}

/// Makes a [`Formatter`] from a function that parses and one that prints.
///
/// ```
/// use binder_core::{Converters, formatter};
///
/// let octal = formatter(|text| u32::from_str_radix(text, 8), |mode| format!("{mode:o}"));
/// assert_eq!(Converters::new().for_type(octal).convert::<u32>("755")?, 0o755);
/// # Ok::<(), binder_core::BindError>(())
/// ```
pub fn formatter<T, E: Into<BoxError>>(
    parse: impl Fn(&str) -> Result<T, E> + Send + Sync + 'static,
    print: impl Fn(&T) -> String + Send + Sync + 'static,
) -> impl Formatter<T> {
    Closures { parse, print }
}

struct Closures<Parse, Print> {
    parse: Parse,
    print: Print,
}

impl<T, E, Parse, Print> Formatter<T> for Closures<Parse, Print>
where
    E: Into<BoxError>,
    Parse: Fn(&str) -> Result<T, E> + Send + Sync + 'static,
    Print: Fn(&T) -> String + Send + Sync + 'static,
{
    fn parse(&self, text: &str, _: &FormatContext<'_>) -> Result<T, BoxError> {
        (self.parse)(text).map_err(Into::into)
    }

    fn print(&self, value: &T, _: &FormatContext<'_>) -> String {
        (self.print)(value)
    }
}

/// A [`Formatter`] with its type erased.
pub(crate) trait AnyFormatter: Send + Sync {
    fn parse(&self, text: &str, cx: &FormatContext<'_>, out: &mut dyn Slot) -> Parsed;
    fn print(&self, value: &dyn Any, cx: &FormatContext<'_>) -> String;
    fn as_number_format(&self) -> Option<&NumberFormat>;
}

pub(super) struct Erased<T, F>(pub(super) F, pub(super) PhantomData<fn() -> T>);

impl<T: 'static, F: Formatter<T>> AnyFormatter for Erased<T, F> {
    fn parse(&self, text: &str, cx: &FormatContext<'_>, out: &mut dyn Slot) -> Parsed {
        out.put(self.0.parse(text, cx)?);
        Ok(())
    }

    fn print(&self, value: &dyn Any, cx: &FormatContext<'_>) -> String {
        self.0.print(cast(value), cx)
    }

    fn as_number_format(&self) -> Option<&NumberFormat> {
        (&self.0 as &dyn Any).downcast_ref()
    }
}
