//! `#[bind(format = "...")]`: the text is respelled as RFC 3339, which the type then reads.

use std::any::Any;

use crate::error::Misread;
use crate::model::calendar::{Format, Holds};
use crate::model::{BoxError, Layout, ScalarShape, Shape, Slot};
use crate::path::Place;

pub(super) struct DateFormat<'a> {
    scalar: &'a ScalarShape,
    holds: Holds,
    /// A faulty pattern fails the build, except where only a generic parameter shows the fault.
    format: Result<Format<'static>, &'static str>,
}

impl<'a> DateFormat<'a> {
    pub(super) fn of(shape: &'a Shape, at: &Place<'_>) -> Option<Self> {
        let Layout::Scalar(scalar) = &shape.layout else { return None };
        let (pattern, holds) = (at.owner?.format()?, scalar.holds()?);
        let format =
            shape.format_fault(pattern).map_or_else(|| Ok(Format::new(pattern, holds)), Err);
        Some(Self { scalar, holds, format })
    }

    pub(super) fn parse(self, text: &str, out: &mut dyn Slot) -> Result<(), BoxError> {
        let format = self.format?;
        let sentence = match self.holds {
            Holds::Date => "typeMismatch.date.form",
            Holds::Time => "typeMismatch.time.form",
            Holds::DateTime | Holds::Timestamp => "typeMismatch.dateTime.form",
        };
        let parsed =
            format.read(text).map_err(Into::into).and_then(|iso| (self.scalar.parse)(&iso, out));
        parsed
            .map_err(|reason| Misread::Form { sentence, example: format.example(), reason }.into())
    }

    pub(super) fn print(self, value: &dyn Any) -> String {
        let iso = (self.scalar.print)(value);
        self.format.ok().and_then(|format| format.write(&iso)).unwrap_or(iso)
    }
}
