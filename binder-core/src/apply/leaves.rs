//! Making a value that is written as one piece of text.

use super::{Applier, NodeAt};
use crate::convert::{has_visible_ends, trim_for_type};
use crate::error::Rejection;
use crate::input::{Cleaned, Role, Sent, ValueKind};
use crate::model::{BoxError, Flags, Layout, ScalarKind, ScalarShape, Shape, Slot, StrictForm};

#[derive(Debug, thiserror::Error)]
#[error("the number arrived as a float too large to be exact; send it as text")]
struct Rounded;

/// A field with any of these is not simply parsed.
pub(super) const NOT_PLAIN: Flags =
    Flags::FLAG.with(Flags::CONVERTS).with(Flags::SETTER).with(Flags::JSON).with(Flags::INLINE);

impl Applier<'_> {
    /// Whether [`Self::make_plain`] may be tried on a value with these attributes.
    #[inline(always)]
    pub(super) fn is_plain(&self, flags: Flags) -> bool {
        !flags.has(NOT_PLAIN) && !self.is_growing && self.call.conversion.converters.is_empty()
    }

    /// The fast path: a leaf, optional or not, whose text needs no trimming. It needs no node or
    /// cursor unless it fails. `None` leaves it to [`Self::make`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn make_plain(
        &self,
        declared: &Shape,
        sent: &Sent,
        out: &mut dyn Slot,
    ) -> Option<Result<(), BoxError>> {
        let takes = |scalar: &ScalarShape| match (sent.kind, scalar.strict) {
            (ValueKind::Text, StrictForm::Text | StrictForm::NumberOrText)
            | (ValueKind::Number, StrictForm::Number | StrictForm::NumberOrText)
            | (ValueKind::Bool, StrictForm::Bool) => true,
            (ValueKind::Text, form) => {
                !self.call.is_strict(sent) && !matches!(form, StrictForm::Opaque(_))
            }
            _ => false,
        };
        let text = || {
            Some(self.call.values.text(sent.span))
                .filter(|text| has_visible_ends(text) && !self.call.settings.refuses_nul_in(text))
        };
        match &declared.layout {
            Layout::Scalar(scalar) if takes(scalar) => Some((scalar.parse)(text()?, out)),
            Layout::Option(option)
                if let Layout::Scalar(scalar) = &option.inner.layout
                    && takes(scalar) =>
            {
                Some(
                    (scalar.parse)(text()?, (option.put_none)(out))
                        .inspect_err(|_| drop(out.take_boxed())),
                )
            }
            Layout::Choice(record) if sent.kind == ValueKind::Text => {
                record.put_unit(record.named(text()?, false)?, out).then_some(Ok(()))
            }
            _ => None,
        }
    }

    /// Reports the text that [`Self::make_plain`] could not parse.
    #[cold]
    pub(super) fn reject_plain(&mut self, node: NodeAt<'_>, source: BoxError) -> bool {
        let text = node.value().and_then(|sent| self.call.values.text_of(sent));
        self.mismatch(node.shape, node, text, Some(source))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn make_leaf(
        &mut self,
        shape: &'static Shape,
        node: NodeAt<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        let Some(sent) = node.value() else { return self.make_missing(shape, node.at, out) };
        if let Some(opaque) = shape.as_opaque() {
            return self.make_opaque(shape, opaque, node, out);
        }
        if sent.kind != ValueKind::Text
            || node.has_repeats()
            || node.at.flags.has(Flags::FLAG)
            || self.call.is_strict(sent)
        {
            return self.make_unusual(shape, node, sent, out);
        }
        self.convert(shape, node, self.call.values.text(sent.span), out)
    }

    /// Converts text to a leaf, or to any type that has a converter.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn convert(
        &mut self,
        shape: &Shape,
        node: NodeAt<'_>,
        text: &str,
        out: &mut dyn Slot,
    ) -> bool {
        let sent = node.sent().filter(|_| self.call.settings.has_cleaners);
        let cleaned = sent.map(|sent| self.tree.cleaned_text(sent, node.at, text));
        let text = cleaned.as_deref().unwrap_or(text);
        if self.call.settings.refuses_nul_in(text) {
            return self.fail(node, Rejection::nul_character());
        }
        // Strict input has no blanks, and is trimmed only where a field asks for it.
        let is_verbatim = || {
            node.sent().is_some_and(|sent| self.call.is_strict(sent) && sent.cleaned == Cleaned::No)
                && !node.at.flags.has(Flags::TRIM)
        };
        let text = if has_visible_ends(text) || is_verbatim() {
            text
        } else {
            trim_for_type(shape, node.at, text)
        };
        if text.is_empty() && shape.scalar_kind() != Some(ScalarKind::Text) && !is_verbatim() {
            return shape.put_bool(false, out) || self.fail(node, Rejection::required());
        }
        let conversion =
            self.call.conversion.written_by(node.sent().map(Sent::writer).unwrap_or_default());
        let Err(source) = conversion.parse(shape, node.at, text, out) else { return true };
        self.mismatch(shape, node, Some(text), Some(source))
    }

    /// Makes a flag, a leaf whose name came twice, or one that is strict or was not sent as text.
    #[inline(never)]
    fn make_unusual(
        &mut self,
        shape: &'static Shape,
        node: NodeAt<'_>,
        sent: &Sent,
        out: &mut dyn Slot,
    ) -> bool {
        if sent.kind == ValueKind::NotJson {
            return self.reject_json(node);
        }
        if self.call.is_strict(sent)
            && let Some(made) = self.make_strictly(shape, node, sent, out)
        {
            return made;
        }
        let kind = shape.scalar_kind();
        if kind == Some(ScalarKind::Bool)
            && let Some(value) = self.read_checkbox(shape, node)
        {
            return shape.put_bool(value, out);
        }
        let text = self.call.values.text_of(sent);
        match (sent.kind, kind) {
            (ValueKind::Null, _) => self.fail(node, Rejection::required()),
            (ValueKind::Undecodable, _) => self.fail(node, Rejection::invalid_encoding()),
            (ValueKind::Object, _) => self.make_from_object(shape, node, out),
            // serde also writes a variant without data as `{"Cash": null}`.
            (ValueKind::Map, None) if let Some(name) = self.call.values.sole_null_key(sent) => {
                self.convert(shape, node, name, out)
            }
            (ValueKind::List | ValueKind::Map, _)
                if self.make_as_serialized(shape, node, sent, out) =>
            {
                true
            }
            (ValueKind::Rounded, _)
                if kind == Some(ScalarKind::Integer) || shape.own_choices().is_some() =>
            {
                self.mismatch(shape, node, text, Some(Box::new(Rounded)))
            }
            (ValueKind::Number, _)
                if let Some((list, number)) = self.call.hints.choices(shape).zip(text) =>
            {
                self.convert(
                    shape,
                    node,
                    list.options().text_of_number(number).unwrap_or(number),
                    out,
                )
            }
            (ValueKind::Number, Some(ScalarKind::Bool)) if let Some(bit @ ("0" | "1")) = text => {
                shape.put_bool(bit == "1", out)
            }
            (ValueKind::Number | ValueKind::Rounded, Some(ScalarKind::Bool | ScalarKind::Char))
            | (ValueKind::List | ValueKind::Map, _) => self.mismatch(shape, node, None, None),
            _ => self.convert(shape, node, text.unwrap_or_default(), out),
        }
    }

    /// A `bool` is true if any of its values is. A flag is true unless it says that it is false.
    fn read_checkbox(&self, shape: &Shape, node: NodeAt<'_>) -> Option<bool> {
        let is_flag = node.at.flags.has(Flags::FLAG);
        if !is_flag && !node.has_repeats() {
            return None;
        }
        let read = |sent: &Sent| {
            let text = self.call.values.text_of(sent).filter(|_| sent.role != Role::Marker)?;
            let text = self.tree.cleaned_text(sent, node.at, text);
            let parsed = shape.with_slot(|slot| {
                let conversion = self.call.conversion.written_by(sent.writer());
                conversion.parse(shape, node.at, text.trim(), slot).ok()?;
                Some(slot.value()?.downcast_ref() == Some(&true))
            });
            parsed.or(is_flag.then_some(true))
        };
        let readings: Vec<Option<bool>> = self.tree.own_values(&node).iter().map(read).collect();
        if readings.contains(&Some(true)) { Some(true) } else { *readings.first()? }
    }

    #[inline(never)]
    pub(super) fn mismatch(
        &mut self,
        shape: &Shape,
        node: NodeAt<'_>,
        text: Option<&str>,
        source: Option<BoxError>,
    ) -> bool {
        if self.call.hints.lacks_choices(shape) {
            return self.report_missing_choices(shape, node);
        }
        let source = source.filter(|_| !node.shape.has_secret_part()).map(Into::into);
        let mut why = Rejection::mismatch(shape, text);
        if text.is_some() && !shape.innermost().is_leaf() {
            // Its converter takes one text, so the type's own sentence would ask for the wrong thing.
            (why.sentence, why.arguments) = (Some("typeMismatch"), Vec::new());
        }
        why.source = source;
        self.fail(node, why)
    }
}
