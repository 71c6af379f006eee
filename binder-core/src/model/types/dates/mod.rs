//! Dates and times, in the forms that HTML inputs and RFC 3339 use.
//!
//! The three libraries' own parsers each let something different through: jiff reads a date out
//! of a date and time, chrono takes a 60th second, and time needs the seconds. So the text is split
//! into numbers once, by `calendar`, and each library then judges those against the calendar.

#[cfg(feature = "chrono")]
mod chrono;
#[cfg(feature = "jiff")]
mod jiff;
#[cfg(feature = "time")]
mod time;

use crate::model::BoxError;
use crate::model::calendar::{Clock, Day, Offset, Written, read_all};

/// A library's type, as the parts that it is written in.
trait Temporal: Sized {
    type Parts: Written;
    fn from_parts(parts: Self::Parts) -> Result<Self, BoxError>;
    fn parts(&self) -> Self::Parts;
}

fn parse<T: Temporal>(text: &str) -> Result<T, BoxError> {
    T::from_parts(read_all(text)?)
}

/// RFC 3339 has no offset of a day or more, though jiff and time hold some.
#[cfg(any(feature = "jiff", feature = "time"))]
fn within_a_day(Offset(seconds): Offset) -> Result<i32, BoxError> {
    (seconds.abs() < 24 * 3600).then_some(seconds).ok_or_else(|| "the offset is past 23:59".into())
}

macro_rules! temporal {
    (strict: $form:ident; $($type:ty, $name:literal, $kind:ident;)*) => {$(
        $crate::model::types::scalar!(
            $type, $name, $kind,
            parse: super::parse,
            print: |value| super::Written::write(&super::Temporal::parts(value)),
            // An instant shown at another offset is equal, and still a change.
            same: |a, b| super::Temporal::parts(a) == super::Temporal::parts(b),
            strict: $crate::model::StrictForm::$form($crate::model::deserialize::<Self>),
        );
    )*};
}
use temporal;
