//! What was sent for a node: its text, and whether it is blank.

use super::{Content, Key, Node, Repeats, Tree, Write};
use crate::convert::trim;
use crate::input::{Cleaned, Dialect, Role, Sent, ValueKind, Values};
use crate::model::{Flags, ScalarKind, Tagging};

impl Node {
    /// Whether `sent`, as a value for this node, is null or has no visible text. Strict input has
    /// no blank text.
    #[inline]
    pub(crate) fn is_blank(&self, sent: &Sent, values: &Values) -> bool {
        match (sent.cleaned, sent.kind) {
            (Cleaned::No, ValueKind::Text) => {
                sent.dialect != Dialect::Strict && self.is_blank_text(sent, values.text(sent.span))
            }
            (Cleaned::No, kind) => kind == ValueKind::Null,
            (cleaned, _) => cleaned == Cleaned::Blank,
        }
    }

    #[inline]
    pub(super) fn is_blank_text(&self, sent: &Sent, text: &str) -> bool {
        trim(text).is_empty() && !self.reads_white_space(sent, text)
    }

    /// A flag's presence is its value, and a space is a character.
    fn reads_white_space(&self, sent: &Sent, text: &str) -> bool {
        let has = |flag| matches!(self.key, Key::Field(_, field) if field.flags.has(flag));
        let is_char = self.shape.scalar_kind() == Some(ScalarKind::Char) && !has(Flags::TRIM);
        (has(Flags::FLAG) && sent.role != Role::Marker) || (is_char && text.chars().count() == 1)
    }
}

impl Tree {
    /// All values sent under a node's own name, in order.
    pub(crate) fn own_values(&self, node: &Node) -> Vec<Sent> {
        let follow = |link: Repeats| Some(self.repeats[link.0?.get() as usize - 1]);
        let repeats =
            std::iter::successors(follow(node.content.repeats()), |(_, link)| follow(*link));
        let mut values: Vec<Sent> =
            repeats.map(|(sent, _)| sent).chain(node.sent().copied()).collect();
        values.reverse();
        values
    }

    /// The text sent under a node's own name, with repeats joined by commas.
    pub(crate) fn submitted_text(&self, node: &Node, values: &Values) -> Option<String> {
        let first = node.sent().filter(|sent| sent.role != Role::Marker)?;
        if first.has_text() && node.shape.has_secret_part() {
            return None;
        }
        if !node.has_repeats() {
            return values.text_of(first).map(str::to_owned);
        }
        let own = self.own_values(node);
        let texts: Vec<&str> = own.iter().filter_map(|sent| values.text_of(sent)).collect();
        (!texts.is_empty()).then(|| texts.join(","))
    }

    /// Whether a value that is not blank was sent for this node or below it.
    pub(crate) fn is_filled(&self, node: &Node, values: &Values) -> bool {
        let is_filled = |sent: &Sent| match sent.kind {
            ValueKind::List | ValueKind::Map => {
                matches!(node.key, Key::Deferred { .. })
                    || (node.shape.is_leaf() && sent.inside() > 0)
            }
            ValueKind::Text if sent.cleaned == Cleaned::No => {
                !node.is_blank_text(sent, values.text(sent.span))
            }
            _ => !node.is_blank(sent, values),
        };
        // The text of an externally tagged enum names its variant.
        let is_named = node.variant().is_some() && node.shape.tagging() == Some(Tagging::External);
        // Where that is asked, an array is left unread only if a row of it is filled.
        is_named
            || matches!(node.content, Content::Array(..))
            || node.value().is_some_and(is_filled)
            || self.accepted_children(node).any(|child| self.is_filled(child, values))
    }

    /// Whether writing it would leave the stored value exactly as it is.
    pub(crate) fn is_untouched(&self, node: &Node) -> bool {
        let only_merges = node.writes(Write::UpdateMatched)
            || (node.writes(Write::AsSent)
                && match node.content {
                    Content::Parts => true,
                    // It names the stored variant of an externally tagged enum.
                    Content::Present(sent) => sent.has_text(),
                    _ => false,
                });
        node.writes(Write::Keep)
            || node.writes(Write::Reject)
            || (only_merges && self.accepted_children(node).all(|child| self.is_untouched(child)))
    }

    /// Whether nothing at or below it came from other input than a form.
    pub(crate) fn is_from_form(&self, node: &Node) -> bool {
        node.sent().is_none_or(|sent| sent.is_from_form())
            && self.accepted_children(node).all(|child| self.is_from_form(child))
    }

    /// Whether a layer above `layer` sent something below this node.
    pub(crate) fn has_stronger_part(&self, node: &Node, layer: u16) -> bool {
        self.accepted_children(node).any(|part| {
            part.sent().is_some_and(|sent| sent.layer > layer)
                || self.has_stronger_part(part, layer)
        })
    }

    /// Whether all that was sent for this node or below it is a form's blank inputs.
    pub(crate) fn is_left_blank(&self, node: &Node, values: &Values) -> bool {
        node.sent().is_none_or(|sent| sent.is_from_form() && node.is_blank(sent, values))
            && !(matches!(node.content, Content::Elements(..)) && self.is_filled(node, values))
            && self.accepted_children(node).all(|child| self.is_left_blank(child, values))
    }
}
