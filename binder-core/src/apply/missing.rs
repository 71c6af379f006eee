//! Making a value for which nothing was sent.

use super::Applier;
use crate::model::{Layout, Shape, Slot};
use crate::path::Cursor;

impl Applier<'_> {
    pub(super) fn make_missing(
        &mut self,
        shape: &'static Shape,
        at: &Cursor<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        match (&shape.layout, shape.default) {
            // These go field by field, since a field's own default beats its struct's.
            (Layout::Struct(record) | Layout::Wrapper(record), _) => {
                return self.make_record(shape, record, None, at, out);
            }
            (Layout::Tuple(record), _) if !shape.needs_input() => {
                return self.make_record(shape, record, None, at, out);
            }
            (_, Some(default)) => default(out),
            (Layout::Option(option), _) => _ = (option.put_none)(out),
            (Layout::Map(map), _) => _ = (map.put_empty)(out),
            (Layout::List(list), _) if !shape.needs_input() => {
                return self.make_list(list, None, at, out);
            }
            (Layout::Tagged(_, tag), _) if at.component().is_none() => {
                return self.report_missing(&at.tag(tag));
            }
            _ => return shape.put_bool(false, out) || self.report_missing(at),
        }
        true
    }

    /// Makes the element that fills a gap, if its type has a default.
    pub(super) fn make_filler(
        &mut self,
        shape: &'static Shape,
        at: &Cursor<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        match &shape.layout {
            _ if !shape.needs_input() => self.make_missing(shape, at, out),
            Layout::Scalar(scalar) => (scalar.filler)(out),
            Layout::Wrapper(record) if record.wrapped().setter.is_none() => {
                let inner = record.wrapped().shape();
                (record.assemble)(0, &mut |parts| self.make_filler(inner, at, parts[0]), out)
            }
            Layout::Struct(_) | Layout::Tuple(_) => shape.default.map(|put| put(out)).is_some(),
            _ => false,
        }
    }
}
