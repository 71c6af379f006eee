//! Making an option, struct or collection from the one value that was sent for it.

use super::{Applier, NodeAt};
use crate::error::Rejection;
use crate::input::{Dialect, Role, Sent, ValueKind};
use crate::model::{Layout, ScalarKind, Shape, Slot};

#[derive(Debug, thiserror::Error)]
enum ObjectFault {
    #[error("expected a `{expected}` but was given a `{given}`")]
    WrongType { expected: &'static str, given: &'static str },
    #[error("this value has been moved into another target")]
    Taken,
}

impl Applier<'_> {
    /// `None` leaves the value to what the option, box or newtype holds.
    pub(super) fn make_whole(
        &mut self,
        shape: &Shape,
        node: NodeAt<'_>,
        out: &mut dyn Slot,
    ) -> Option<bool> {
        let (sent, values) = (node.value()?, self.call.values);
        if node.is_text_for_bytes(node.at, self.call) {
            let put = shape.put_text_bytes()?;
            if node.has_repeats() {
                return Some(self.mismatch(shape, node, None, None));
            }
            put(values.text(sent.span).into(), out);
            return Some(true);
        }
        let is_blank = |sent: &Sent| node.is_blank(sent, values);
        // A blank may be only the first of more values than an array or tuple can hold.
        if is_blank(sent)
            && (!node.has_repeats() || self.tree.own_values(&node).iter().all(is_blank))
        {
            return self.make_blank(shape, node, out);
        }
        let has_inner = shape.inner().is_some();
        Some(match sent.kind {
            ValueKind::Text | ValueKind::Bool | ValueKind::Number | ValueKind::Rounded
                if self.call.conversion.reads_whole(shape, node.at) && !node.has_repeats() =>
            {
                self.convert(shape, node, values.text(sent.span), out)
            }
            ValueKind::Object
                if !has_inner || values.object(sent)?.value_type() == shape.type_id() =>
            {
                self.make_from_object(shape, node, out)
            }
            _ if has_inner => return None,
            ValueKind::NotJson => self.reject_json(node),
            ValueKind::Undecodable => self.fail(node, Rejection::invalid_encoding()),
            _ => self.mismatch(shape, node, None, None),
        })
    }

    fn make_blank(&mut self, shape: &Shape, node: NodeAt<'_>, out: &mut dyn Slot) -> Option<bool> {
        let sent = node.value()?;
        match (&shape.layout, shape.scalar_kind()) {
            (Layout::Wrapper(_), _) => return None,
            // The outer `None` is for a value that was not sent at all.
            (Layout::Option(option), _) if matches!(option.inner.layout, Layout::Option(_)) => {
                return None;
            }
            (Layout::Struct(record), _) if shape.is_unit() => _ = record.put_unit(0, out),
            (Layout::List(_) | Layout::Map(_), _) if self.call.takes_null_literally(sent) => {
                return Some(self.fail(node, Rejection::required()));
            }
            (_, Some(ScalarKind::Text)) if sent.kind == ValueKind::Text && !sent.is_from_form() => {
                return None;
            }
            // A type that serde reads says for itself what a document's blank string is.
            _ if sent.kind == ValueKind::Text
                && ((sent.dialect >= Dialect::Document
                    && shape.innermost().as_opaque().is_some())
                    || (shape.is_json_value() && !sent.is_from_form())) =>
            {
                return None;
            }
            // A checkbox that was on the page and is not ticked means false.
            (_, Some(ScalarKind::Bool)) if sent.role == Role::Marker => return None,
            (Layout::Option(option), _) => _ = (option.put_none)(out),
            (Layout::List(list), _) if list.array_len().is_none() => {
                _ = (list.collect)(&mut |_| {}, out);
            }
            (Layout::Map(map), _) => _ = (map.put_empty)(out),
            _ => return Some(self.fail(node, Rejection::required())),
        }
        Some(true)
    }

    pub(super) fn make_from_object(
        &mut self,
        shape: &Shape,
        node: NodeAt<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        let Some(object) = node.value().and_then(|sent| self.call.values.object(sent)) else {
            return false;
        };
        let made = match object.content() {
            Some(content) if let Some(put) = shape.put_bytes() => {
                content.bytes().map(|bytes| put(bytes, out)).map_err(Into::into)
            }
            content if object.value_type() == shape.type_id() => {
                let name = content.and_then(|content| content.name()).unwrap_or_default();
                if self.call.settings.refuses_nul_in(name) {
                    return self.fail(node, Rejection::nul_character());
                }
                if self.call.trial.is_some() {
                    // It fits, and only the call proper may take it.
                    self.errors += 1;
                    return false;
                }
                object.take().map(|value| out.put_boxed(value)).ok_or(ObjectFault::Taken.into())
            }
            Some(content) if shape.is_leaf() => match content.text() {
                Ok(Some(text)) => return self.convert(shape, node, &text, out),
                Ok(None) => return self.fail(node, Rejection::invalid_encoding()),
                Err(error) => Err(error.into()),
            },
            _ => Err(ObjectFault::WrongType {
                expected: shape.type_name(),
                given: object.type_name(),
            }
            .into()),
        };
        match made {
            Ok(()) => self.check_choices(shape, node, out),
            Err(source) => self.mismatch(shape, node, None, Some(source)),
        }
    }
}
