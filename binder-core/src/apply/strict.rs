//! What strict input may not do: send a value of another type, or leave one out.

use std::time::{Duration, SystemTime};

use super::{Applier, NodeAt};
use crate::error::Rejection;
use crate::input::{Cleaned, Sent, ValueKind};
use crate::model::{
    Document, Field, Flags, Layout, Placement, ReadFn, Record, ScalarKind, Shape, Slot, Source,
    StrictForm, Style,
};
use crate::path::{Cursor, Step};

impl Applier<'_> {
    /// Makes or refuses a leaf. `None` leaves it to the usual conversion.
    pub(super) fn make_strictly(
        &mut self,
        shape: &'static Shape,
        node: NodeAt<'_>,
        sent: &Sent,
        out: &mut dyn Slot,
    ) -> Option<bool> {
        let is_text = sent.kind == ValueKind::Text;
        if !sent.has_text() && !sent.is_structure() || sent.kind == ValueKind::Undecodable {
            return None;
        }
        let form = match &shape.layout {
            // A converter says for itself which values it takes.
            Layout::Scalar(scalar)
                if scalar.kind != ScalarKind::Text
                    && self.call.conversion.is_custom(node.at)
                    && !node.at.is_json() =>
            {
                return None;
            }
            Layout::Scalar(scalar) => scalar.strict,
            _ if sent.kind == ValueKind::Map => return None,
            _ => StrictForm::Text,
        };
        let is_rewritten =
            is_text && (sent.cleaned != Cleaned::No || node.at.flags.has(Flags::TRIM));
        match form {
            _ if sent.fits(form) => None,
            StrictForm::Deserialized(_) | StrictForm::DeserializedOrText(_) if is_rewritten => None,
            StrictForm::DeserializedOrText(read) if is_text => {
                read(self.call.values.document(sent), out).ok().map(|()| true)
            }
            StrictForm::Deserialized(read) | StrictForm::DeserializedOrText(read) => {
                Some(self.deserialize(shape, read, node, sent, out))
            }
            _ => Some(self.fail(node, wrong_type(shape, form, is_text))),
        }
    }

    /// Lenient input too may have the object or array that serde writes for a duration or a date.
    pub(super) fn make_as_serialized(
        &self,
        shape: &Shape,
        node: NodeAt<'_>,
        sent: &Sent,
        out: &mut dyn Slot,
    ) -> bool {
        shape.serde_reader().is_some_and(|read| {
            !self.call.conversion.is_custom(node.at)
                && read(self.call.values.document(sent), out).is_ok()
        })
    }

    fn deserialize(
        &mut self,
        shape: &'static Shape,
        read: ReadFn,
        node: NodeAt<'_>,
        sent: &Sent,
        out: &mut dyn Slot,
    ) -> bool {
        let values = self.call.values;
        // serde writes these as objects, so our own sentences would ask for the wrong thing.
        if shape.is::<Duration>() || shape.is::<SystemTime>() {
            return self.read_document(shape, read, node, (values, sent), out);
        }
        read(values.document(sent), out)
            .map_or_else(|error| self.mismatch(shape, node, None, Some(error)), |()| true)
    }

    /// Whether strict input had to send a value for the `shape` at `at`.
    pub(super) fn must_be_explicit(&self, shape: &Shape, at: &Cursor<'_>) -> bool {
        let Step::Field(field) = at.step else {
            return at.parent.is_some() && !matches!(shape.layout, Layout::Wrapper(_));
        };
        let may_be_absent = match &shape.layout {
            // Its parts are asked about one by one.
            _ if at.has_bare_keys() => true,
            Layout::Wrapper(Record { style, .. }) => !matches!(style, Style::Newtype),
            Layout::Option(_) => may_be_left_out(field),
            Layout::Choice(_) | Layout::Tagged(..) => shape.default.is_some(),
            _ => field.flags.has(Flags::FLAG),
        };
        // What the client may not send, or sends beside the document, cannot be asked of it.
        !may_be_absent
            && field.source().is_none_or(|it| it == Source::Body)
            && self.call.permits_part(at)
    }
}

/// Makes a missing field of a type that serde reads, if that type reads as an option does.
pub(super) fn make_absent(shape: &Shape, at: &Cursor<'_>, out: &mut dyn Slot) -> bool {
    matches!(at.step, Step::Field(field) if may_be_left_out(field))
        && shape.as_opaque().is_some_and(|opaque| (opaque.read)(Document::absent(), out).is_ok())
}

fn may_be_left_out(field: &Field) -> bool {
    field.placement == Placement::Named && !field.flags.has(Flags::EXPLICIT)
}

fn wrong_type(shape: &Shape, form: StrictForm, is_text: bool) -> Rejection {
    let why = Rejection::mismatch(shape, None);
    match form {
        StrictForm::Bool if is_text => why.sentence("typeMismatch.bool.quoted"),
        StrictForm::Bool => why.sentence("typeMismatch.bool.strict"),
        StrictForm::Number if is_text => why.sentence("typeMismatch.number.quoted"),
        _ => why,
    }
}
