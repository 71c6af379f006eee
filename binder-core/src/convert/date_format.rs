//! `#[bind(format = "...")]`: the text is respelled as RFC 3339, which the type then reads.

use std::any::Any;

use crate::error::FormatError;
use crate::model::calendar::{DateKind, Format, Unreadable};
use crate::model::{BoxError, Layout, ScalarShape, Shape, Slot};
use crate::path::Cursor;

pub(super) struct DateFormat<'a> {
    shape: &'a Shape,
    scalar: &'a ScalarShape,
    date_kind: DateKind,
    /// The pattern that is tried first, and that prints.
    first: &'static str,
    others: &'static [&'static str],
}

impl<'a> DateFormat<'a> {
    pub(super) fn of(shape: &'a Shape, at: &Cursor<'_>) -> Option<Self> {
        let Layout::Scalar(scalar) = &shape.layout else { return None };
        let (first, others) = at.owner?.formats().split_first()?;
        Some(Self { shape, scalar, date_kind: scalar.date_kind()?, first, others })
    }

    /// A faulty pattern fails the build, except where only a generic parameter shows the fault.
    fn format(&self, pattern: &'static str) -> Result<Format<'static>, &'static str> {
        self.shape.format_fault(pattern).map_or(Ok(Format::new(pattern, self.date_kind)), Err)
    }

    pub(super) fn parse(self, text: &str, out: &mut dyn Slot) -> Result<(), BoxError> {
        let mut read = |format: Format<'_>| (self.scalar.parse)(&format.read(text)?, out);
        let first = self.format(self.first)?;
        let Err(mut reason) = read(first) else { return Ok(()) };
        for pattern in self.others {
            match read(self.format(pattern)?) {
                Ok(()) => return Ok(()),
                // The pattern that the text does follow has the better reason.
                Err(other) if matches!(other.downcast_ref(), Some(Unreadable::Impossible)) => {
                    reason = other;
                }
                Err(_) => {}
            }
        }
        let sentence = match self.date_kind {
            DateKind::Date => "typeMismatch.date.form",
            DateKind::Time => "typeMismatch.time.form",
            DateKind::DateTime | DateKind::Timestamp => "typeMismatch.dateTime.form",
        };
        Err(FormatError::Form { sentence, example: first.example(), reason }.into())
    }

    pub(super) fn prints(&self, c: char) -> bool {
        self.format(self.first).is_ok_and(|format| format.prints(c))
    }

    pub(super) fn print(self, value: &dyn Any) -> String {
        let iso = (self.scalar.print)(value);
        self.format(self.first).ok().and_then(|format| format.write(&iso)).unwrap_or(iso)
    }
}
