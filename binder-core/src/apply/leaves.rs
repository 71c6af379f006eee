//! Making a value that is written as one piece of text.

use super::Applier;
use crate::convert::{has_visible_ends, tidy};
use crate::error::Rejection;
use crate::input::{Role, Sent, ValueKind};
use crate::model::{BoxError, Field, Flags, Layout, ScalarKind, Shape, Slot};
use crate::path::Cursor;
use crate::plan::Node;

impl Applier<'_> {
    /// Parses a leaf field, optional or not, when no attribute, converter or blank has a say. Most
    /// fields are such, and need no place unless they fail. `None` leaves it to [`Self::make`].
    #[inline(always)]
    pub(super) fn make_plain_field(
        &mut self,
        field: &'static Field,
        node: &Node,
        above: &Cursor<'_>,
        out: &mut dyn Slot,
    ) -> Option<bool> {
        const CUSTOM_CONVERSION: Flags = Flags::FLAG.with(Flags::CONVERTS).with(Flags::SETTER);
        let sent = node.value().filter(|_| !node.has_repeats())?;
        let is_number =
            || matches!(node.shape.scalar_kind(), Some(ScalarKind::Integer | ScalarKind::Number));
        if !(sent.kind == ValueKind::Text || (sent.kind == ValueKind::Number && is_number())) {
            return None;
        }
        if self.is_growing
            || !self.call.conversion.converters.is_empty()
            || field.is_inline()
            || field.flags.has(CUSTOM_CONVERSION)
        {
            return None;
        }
        let text = Some(self.call.values.text(sent.span)).filter(|text| has_visible_ends(text))?;
        let parsed = match (&field.shape().layout, &node.shape.layout) {
            (Layout::Scalar(scalar), _) => (scalar.parse)(text, out),
            (Layout::Option(option), Layout::Scalar(scalar)) if option.inner.is_leaf() => {
                (scalar.parse)(text, (option.put_none)(out)).inspect_err(|_| drop(out.take_boxed()))
            }
            (Layout::Choice(record), _) => {
                return Some((record.assemble)(record.choose(text, false)?, &mut |_| true, out));
            }
            _ => return None,
        };
        Some(match parsed {
            Ok(()) => true,
            Err(source) => {
                self.mismatch(node.shape, node, &above.field(field), Some(text), Some(source))
            }
        })
    }

    #[inline(always)]
    pub(super) fn make_leaf(
        &mut self,
        shape: &'static Shape,
        node: &Node,
        at: &Cursor<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        let Some(sent) = node.sent() else { return self.make_missing(shape, at, out) };
        if sent.kind != ValueKind::Text || node.has_repeats() || at.flags.has(Flags::FLAG) {
            return self.make_unusual_leaf(shape, node, sent, at, out);
        }
        self.convert(shape, node, self.call.values.text(sent.span), at, out)
    }

    /// Converts text to a leaf, or to any layer that has a converter.
    #[inline(always)]
    pub(super) fn convert(
        &mut self,
        shape: &'static Shape,
        node: &Node,
        text: &str,
        at: &Cursor<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        let text = if has_visible_ends(text) { text } else { tidy(shape, at, text) };
        if text.is_empty() && shape.scalar_kind() != Some(ScalarKind::Text) {
            return self.make_blank_leaf(shape, node, at, out);
        }
        let parsed = match node.sent() {
            Some(Sent { kind: ValueKind::Number | ValueKind::Rounded, .. }) => {
                self.call.conversion.of_number(true).parse(shape, at, text, out)
            }
            _ => self.call.conversion.parse(shape, at, text, out),
        };
        match parsed {
            Ok(()) => true,
            Err(source) => self.mismatch(shape, node, at, Some(text), Some(source)),
        }
    }

    #[inline(never)]
    fn make_blank_leaf(
        &mut self,
        shape: &Shape,
        node: &Node,
        at: &Cursor<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        (shape.scalar_kind() == Some(ScalarKind::Bool) && put_bool(shape, false, out))
            || self.fail(at, Rejection::required(), Some(node))
    }

    #[inline(never)]
    fn make_unusual_leaf(
        &mut self,
        shape: &'static Shape,
        node: &Node,
        sent: &Sent,
        at: &Cursor<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        let kind = shape.scalar_kind();
        if kind == Some(ScalarKind::Bool)
            && let Some(value) = self.read_checkbox(shape, node, at)
        {
            return put_bool(shape, value, out);
        }
        let text = self.call.values.text_of(sent);
        match (sent.kind, kind) {
            (ValueKind::Null, _) => self.fail(at, Rejection::required(), Some(node)),
            (ValueKind::Undecodable, _) => self.fail(at, Rejection::invalid_encoding(), Some(node)),
            (ValueKind::Object, _) => self.make_from_object(shape, node, sent, at, out),
            (ValueKind::Rounded, Some(ScalarKind::Integer)) => {
                self.mismatch(shape, node, at, text, Some(Box::new(Rounded)))
            }
            (ValueKind::Number | ValueKind::Rounded, Some(ScalarKind::Bool | ScalarKind::Char))
            | (ValueKind::List | ValueKind::Map, _) => self.mismatch(shape, node, at, None, None),
            _ => self.convert(shape, node, text.unwrap_or_default(), at, out),
        }
    }

    /// A `bool` is true if any of its values is. A flag is true unless it says that it is false.
    fn read_checkbox(&self, shape: &'static Shape, node: &Node, at: &Cursor<'_>) -> Option<bool> {
        let is_flag = at.flags.has(Flags::FLAG);
        if !is_flag && !node.has_repeats() {
            return None;
        }
        let read = |sent: &Sent| {
            let text = self.call.values.text_of(sent).filter(|_| sent.role != Role::Marker)?;
            let parsed = shape.with_slot(|slot| {
                self.call.conversion.parse(shape, at, text.trim(), slot).ok()?;
                Some(slot.value()?.downcast_ref() == Some(&true))
            });
            parsed.or(is_flag.then_some(true))
        };
        let readings: Vec<Option<bool>> = self.tree.own_values(node).iter().map(read).collect();
        if readings.contains(&Some(true)) { Some(true) } else { *readings.first()? }
    }

    #[inline(never)]
    pub(super) fn mismatch(
        &mut self,
        shape: &Shape,
        node: &Node,
        at: &Cursor<'_>,
        text: Option<&str>,
        source: Option<BoxError>,
    ) -> bool {
        let mut why = Rejection::mismatch(shape, text);
        why.source = source.filter(|_| !node.shape.has_secret_part()).map(Into::into);
        self.fail(at, why, Some(node))
    }
}

#[derive(Debug, thiserror::Error)]
#[error("the number arrived as a float too large to be exact; send it as text")]
struct Rounded;

/// Goes through the built-in conversion, since a user's own type may be of this kind too.
pub(super) fn put_bool(shape: &Shape, value: bool, out: &mut dyn Slot) -> bool {
    let text = if value { "true" } else { "false" };
    matches!(&shape.layout, Layout::Scalar(scalar) if (scalar.parse)(text, out).is_ok())
}
