//! Making a value that serde reads as a whole.

use super::guards::find_breach;
use super::{Applier, NodeAt};
use crate::convert::trim_for_type;
use crate::error::{Limit, Rejection};
use crate::input::{Dialect, MAX_JSON_IN_JSON, Object, Role, Sent, ValueKind, Values};
use crate::model::{Document, Opaque, ReadFn, Shape, Slot, Tokens};
use crate::path::MAX_DEPTH;

impl Applier<'_> {
    pub(super) fn make_opaque(
        &mut self,
        shape: &'static Shape,
        opaque: &Opaque,
        node: NodeAt<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        let values = self.call.values;
        let Some(sent) = node.value() else { return self.make_missing(shape, node.at, out) };
        let is_upload = |it: &Object| it.content().is_none_or(|it| it.name().is_some());
        let made = match sent.kind {
            // The page had an input for it, which sent nothing.
            ValueKind::Text
                if sent.role == Role::Marker
                    || (node.at.is_json() && sent.dialect < Dialect::Document) =>
            {
                return self.make_missing(shape, node.at, out);
            }
            ValueKind::Undecodable => return self.fail(node, Rejection::invalid_encoding()),
            ValueKind::NotJson => return self.reject_json(node),
            ValueKind::Object if values.object(sent).is_some_and(is_upload) => {
                return self.make_from_object(shape, node, out);
            }
            _ if sent.has_text() && self.call.conversion.reads_whole(shape, node.at) => {
                return self.convert(shape, node, values.text(sent.span), out);
            }
            _ if node.has_repeats() => {
                let own = self.tree.own_values(&node);
                let list = Values::untyped_list(own.iter().filter_map(|sent| values.text_of(sent)));
                self.read_document(shape, opaque.read, node, (&list, &list.sent_at(0)), out)
            }
            ValueKind::Text => self.read_text(shape, opaque.read, node, sent, out),
            _ => self.read_document(shape, opaque.read, node, (values, sent), out),
        };
        let read = out.value().zip(opaque.content).filter(|_| made);
        let breach = read.and_then(|(value, content)| find_breach(content(), value, MAX_DEPTH));
        let Some(breach) = breach else { return made };
        out.take_boxed();
        self.refused_by_type(shape, Some(node.node), node.at, breach.into())
    }

    pub(super) fn read_document(
        &mut self,
        shape: &'static Shape,
        read: ReadFn,
        node: NodeAt<'_>,
        (values, sent): (&Values, &Sent),
        out: &mut dyn Slot,
    ) -> bool {
        match self.fault_inside(node, values, sent) {
            Some(why) => self.fail(node, why),
            None => self.read(shape, read, node, values.document(sent), out),
        }
    }

    fn read_text(
        &mut self,
        shape: &'static Shape,
        read: ReadFn,
        node: NodeAt<'_>,
        sent: &Sent,
        out: &mut dyn Slot,
    ) -> bool {
        let cleaned = self.tree.cleaned_text(sent, node.at, self.call.values.text(sent.span));
        let text = trim_for_type(shape, node.at, &cleaned);
        let is_untyped = sent.dialect < Dialect::Document;
        // A form shows a list or struct that serde reads as JSON.
        let as_json = (is_untyped && text.starts_with(['[', '{']))
            .then(|| Values::from_whole_json(text).ok())
            .flatten();
        // Only the type knows whether it takes the text as JSON, so a fault there may be none.
        let as_json =
            as_json.filter(|json| self.fault_inside(node, json, &json.sent_at(0)).is_none());
        if self.call.settings.refuses_nul_in(text) {
            return self.fail(node, Rejection::nul_character());
        }
        // Only a form's blank is `None` whatever the type says.
        let is_untyped = is_untyped && (sent.is_from_form() || !text.trim().is_empty());
        let document = if is_untyped { Document::untyped(text) } else { Document::text(text) };
        self.read(
            shape,
            read,
            node,
            document.or_as_json(as_json.as_ref().map(|json| json as &dyn Tokens)),
            out,
        )
    }

    fn read(
        &mut self,
        shape: &'static Shape,
        read: ReadFn,
        node: NodeAt<'_>,
        document: Document<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        let Err(reason) = read(document, out) else { return true };
        match node.value().is_some_and(|sent| node.is_blank(sent, self.call.values)) {
            true => self.fail(node, Rejection::required()),
            false => self.refused_by_type(shape, Some(node.node), node.at, reason),
        }
    }

    /// What the plan would have found wrong with a document, had it looked inside.
    fn fault_inside(&self, node: NodeAt<'_>, values: &Values, sent: &Sent) -> Option<Rejection> {
        let settings = self.call.settings;
        if values.is_deeper(sent, settings.limits.depth.saturating_sub(node.depth.into())) {
            Some(settings.limits.exceeded(Limit::Depth))
        } else if sent.dialect == Dialect::Strict
            && self.call.trial.is_none()
            && values.has_repeated_key(sent)
        {
            // A repeat has no say in which untagged variant is chosen, as it has none in serde.
            Some(Rejection::repeated_name().sentence("duplicateKey.inside"))
        } else {
            let has_nul = settings.reject_nul
                && values.texts_in(sent).any(|text| settings.refuses_nul_in(text));
            has_nul.then(Rejection::nul_character)
        }
    }

    /// Reports the text of a `json` field that holds no document.
    #[cold]
    pub(super) fn reject_json(&mut self, node: NodeAt<'_>) -> bool {
        let text = node.sent().and_then(|sent| self.call.values.text_of(sent)).unwrap_or_default();
        let why = match Values::from_whole_json(text) {
            Err(error) => {
                let mut why = Rejection::mismatch(node.shape, None).sentence("typeMismatch.json");
                why.arguments.clear();
                why.argument("reason", error.to_string()).caused_by(error)
            }
            Ok(_) => Rejection::limit_exceeded(Limit::Depth, MAX_JSON_IN_JSON),
        };
        self.fail(node, why)
    }
}
