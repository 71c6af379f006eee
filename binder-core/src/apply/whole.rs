//! Making an option, struct or collection from the one value that was sent for it.

use super::Applier;
use crate::error::Rejection;
use crate::input::{Role, Sent, ValueKind};
use crate::model::{Layout, ScalarKind, Shape, Slot};
use crate::path::Cursor;
use crate::plan::Node;

#[derive(Debug, thiserror::Error)]
enum ObjectFault {
    #[error("expected a `{expected}` but was given a `{given}`")]
    WrongType { expected: &'static str, given: &'static str },
    #[error("this value has been moved into another target")]
    Taken,
}

impl Applier<'_> {
    /// `None` leaves the value to the next layer in.
    pub(super) fn make_whole(
        &mut self,
        shape: &'static Shape,
        node: &Node,
        at: &Cursor<'_>,
        out: &mut dyn Slot,
    ) -> Option<bool> {
        let values = self.call.values;
        let sent = node.sent()?;
        let is_outer = matches!(shape.layout, Layout::Option(_) | Layout::Wrapper(_));
        if node.is_blank(sent, values) && !self.has_surplus(node) {
            return self.make_blank(shape, node, sent, at, out);
        }
        Some(match sent.kind {
            ValueKind::Text | ValueKind::Bool | ValueKind::Number | ValueKind::Rounded
                if self.call.conversion.reads_whole(shape, at) && !node.has_repeats() =>
            {
                self.convert(shape, node, values.text(sent.span), at, out)
            }
            ValueKind::Object
                if !is_outer || values.object(sent)?.value_type() == shape.type_id() =>
            {
                self.make_from_object(shape, node, sent, at, out)
            }
            _ if is_outer => return None,
            ValueKind::Undecodable => self.fail(at, Rejection::invalid_encoding(), Some(node)),
            _ => self.mismatch(shape, node, at, None, None),
        })
    }

    /// Whether a blank is only the first of more values than an array or tuple can hold.
    fn has_surplus(&self, node: &Node) -> bool {
        let is_filled = |sent: &Sent| !node.is_blank(sent, self.call.values);
        node.has_repeats() && self.tree.own_values(node).iter().any(is_filled)
    }

    fn make_blank(
        &mut self,
        shape: &'static Shape,
        node: &Node,
        sent: &Sent,
        at: &Cursor<'_>,
        out: &mut dyn Slot,
    ) -> Option<bool> {
        match &shape.layout {
            Layout::Wrapper(_) => return None,
            Layout::Option(option) => {
                let is_value = match shape.scalar_kind() {
                    Some(ScalarKind::Text) => sent.kind == ValueKind::Text && !sent.from_html_form,
                    // A checkbox that was on the page and is not ticked says no.
                    Some(ScalarKind::Bool) => sent.role == Role::Marker,
                    _ => false,
                };
                if is_value {
                    return None;
                }
                (option.put_none)(out);
            }
            Layout::List(list) if list.array_len().is_none() => {
                (list.collect)(&mut |_| {}, out);
            }
            Layout::Map(map) => _ = (map.put_empty)(out),
            _ => return Some(self.fail(at, Rejection::required(), Some(node))),
        }
        Some(true)
    }

    pub(super) fn make_from_object(
        &mut self,
        shape: &'static Shape,
        node: &Node,
        sent: &Sent,
        at: &Cursor<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        let Some(object) = self.call.values.object(sent) else { return false };
        let fault = match object.content() {
            Some(content) if shape.is::<Vec<u8>>() => match content.bytes() {
                Ok(bytes) => {
                    out.put(bytes);
                    return true;
                }
                Err(error) => error.into(),
            },
            _ if object.value_type() == shape.type_id() => match object.take() {
                Some(value) => {
                    out.put_boxed(value);
                    return true;
                }
                None => ObjectFault::Taken.into(),
            },
            Some(content) if shape.is_leaf() => match content.text() {
                Ok(Some(text)) => return self.convert(shape, node, &text, at, out),
                Ok(None) => return self.fail(at, Rejection::invalid_encoding(), None),
                Err(error) => error.into(),
            },
            _ => ObjectFault::WrongType { expected: shape.type_name(), given: object.type_name() }
                .into(),
        };
        self.mismatch(shape, node, at, None, Some(fault))
    }
}
