//! `#[bind(format = "...")]`: the text is respelled as RFC 3339, which the type then reads.

use std::any::Any;

use crate::error::FormatError;
use crate::model::calendar::{DateKind, Format};
use crate::model::{BoxError, Layout, ScalarShape, Shape, Slot};
use crate::path::Cursor;

pub(super) struct DateFormat<'a> {
    scalar: &'a ScalarShape,
    date_kind: DateKind,
    /// A faulty pattern fails the build, except where only a generic parameter shows the fault.
    format: Result<Format<'static>, &'static str>,
}

impl<'a> DateFormat<'a> {
    pub(super) fn of(shape: &'a Shape, at: &Cursor<'_>) -> Option<Self> {
        let Layout::Scalar(scalar) = &shape.layout else { return None };
        let (pattern, date_kind) = (at.owner?.format()?, scalar.date_kind()?);
        let format =
            shape.format_fault(pattern).map_or_else(|| Ok(Format::new(pattern, date_kind)), Err);
        Some(Self { scalar, date_kind, format })
    }

    pub(super) fn parse(self, text: &str, out: &mut dyn Slot) -> Result<(), BoxError> {
        let format = self.format?;
        let sentence = match self.date_kind {
            DateKind::Date => "typeMismatch.date.form",
            DateKind::Time => "typeMismatch.time.form",
            DateKind::DateTime | DateKind::Timestamp => "typeMismatch.dateTime.form",
        };
        let parsed =
            format.read(text).map_err(Into::into).and_then(|iso| (self.scalar.parse)(&iso, out));
        parsed.map_err(|reason| {
            FormatError::Form { sentence, example: format.example(), reason }.into()
        })
    }

    pub(super) fn print(self, value: &dyn Any) -> String {
        let iso = (self.scalar.print)(value);
        self.format.ok().and_then(|format| format.write(&iso)).unwrap_or(iso)
    }
}
