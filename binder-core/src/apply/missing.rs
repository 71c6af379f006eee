//! Making a value for which nothing was sent.

use super::{Applier, strict};
use crate::model::{Layout, Shape, Slot, Tagging, Variant};
use crate::path::Cursor;

impl Applier<'_> {
    pub(crate) fn make_missing(
        &mut self,
        shape: &'static Shape,
        at: &Cursor<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        if self.call.has_strict_input() && self.must_be_explicit(shape, at) {
            return strict::make_absent(shape, at, out) || self.report_missing(at);
        }
        match (&shape.layout, shape.default) {
            (Layout::Wrapper(record), None) if record.intermediate().is_some() => {
                return self.make_converted(shape, record, None, at, out);
            }
            (Layout::Wrapper(record), Some(default)) if record.intermediate().is_some() => {
                default(out);
            }
            // These go field by field, since a field's own default beats its struct's.
            (Layout::Struct(record) | Layout::Wrapper(record), _) => {
                return self.make_record(shape, record, None, at, out);
            }
            (Layout::Tuple(record), _) if !shape.needs_input() => {
                return self.make_record(shape, record, None, at, out);
            }
            (_, Some(default)) => default(out),
            // serde makes a flattened option whenever it can.
            (Layout::Option(option), _)
                if self.call.has_strict_input()
                    && at.component().is_none()
                    && option.inner.has_only_optional_fields() =>
            {
                self.make_missing(option.inner, at, (option.put_none)(out));
            }
            (Layout::Option(option), _) => _ = (option.put_none)(out),
            (Layout::Scalar(_), _)
                if let Some(content) = shape.opaque_content().filter(|_| !shape.needs_input()) =>
            {
                return self.make_missing(content, at, out);
            }
            (Layout::Tagged(record, Tagging::Untagged), _)
                if at.has_bare_keys()
                    && let Some(variant) =
                        record.variants.iter().position(is_made_from_no_names) =>
            {
                let content = &record.fields(variant)[0];
                let mut fill = |parts: &mut [&mut dyn Slot]| {
                    self.make_missing(content.shape(), &at.field(content), parts[0])
                };
                return (record.assemble)(variant, &mut fill, out);
            }
            (Layout::Map(map), _) => _ = (map.put_empty)(out),
            (Layout::List(list), _) if !shape.needs_input() => {
                return self.make_list(list, None, at, out);
            }
            (Layout::Tagged(_, tagging), _)
                if let Some(tag) = tagging.tag()
                    && at.component().is_none() =>
            {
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
                let mut fill = |slot: &mut dyn Slot| {
                    self.make_filler(inner, at, slot)
                        && (record.intermediate().is_none()
                            || slot
                                .value()
                                .is_some_and(|it| self.filler_passes_rules(inner, at, it)))
                };
                record.wrap(out, &mut fill).is_ok() && out.value().is_some()
            }
            Layout::Struct(_) | Layout::Tuple(_) => shape.default.map(|put| put(out)).is_some(),
            _ => false,
        }
    }
}

fn is_made_from_no_names(variant: &Variant) -> bool {
    variant.is_writable()
        && variant.fields().first().is_some_and(|it| it.shape().has_only_optional_fields())
}
