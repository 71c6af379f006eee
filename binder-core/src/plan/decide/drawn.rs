//! Whether a form sent back what the form view shows for the stored value.
//!
//! Printing may lose something, such as the time of day or a list's order, so parsing that text
//! again would change the value. The comparison is therefore made on the text.

use std::any::Any;
use std::borrow::Cow;
use std::collections::HashSet;

use super::{Decider, Destination, Stored};
use crate::convert::as_parsed;
use crate::input::{Role, Sent, ValueKind};
use crate::model::{Flags, Layout, ListShape, Map, MapShape, ScalarKind};
use crate::path::{Cursor, Step};
use crate::plan::{Content, Key, Node, NodeId};

impl Decider<'_> {
    /// Answers for a value that has one input. Structs and rows are compared input by input.
    #[inline]
    pub(super) fn is_as_drawn(&self, id: NodeId, to: &Destination<'_>) -> bool {
        let node = &self.tree[id];
        let (Some(stored), Some(sent)) = (to.stored.declared(), node.value()) else { return false };
        if !sent.has_text()
            || sent.kind == ValueKind::Undecodable
            || to.at.is_secret()
            || self.call.hints.lacks_choices(node.shape)
            || self.tree.sent_children(node).next().is_some()
        {
            return false;
        }
        if self.call.conversion.is_one_text(to.at) {
            return self.is_drawn_text(node, sent, to.at, stored);
        }
        sent.is_from_form()
            && match &node.shape.layout {
                Layout::List(list) => self.is_drawn_list(node, list, to),
                Layout::Map(map) => {
                    self.tree.is_left_blank(node, self.call.values)
                        && to.value().is_none_or(|it| self.is_drawn_map(sent, map, (map.view)(it)))
                }
                _ => false,
            }
    }

    /// Whether a list or tuple was sent in full, with each element as it is stored.
    #[inline]
    pub(super) fn is_sent_again_in_full(&self, id: NodeId, to: &Destination<'_>) -> bool {
        let node = &self.tree[id];
        let (Content::Elements(..), Some(value)) = (node.content, to.value()) else { return false };
        let mut rows = self.tree.child_ids(id).peekable();
        if rows.peek().is_none() {
            return false;
        }
        let mut is_next = |at: &Cursor<'_>, position: usize, stored| {
            rows.next().is_some_and(|row| {
                let sent = match self.tree[row].key {
                    Key::Field(index, _) => index.into(),
                    _ => self.tree[row].index(),
                };
                let to = Destination { at, stored: Stored::Value(stored), ..*to };
                sent == position as u64 && self.is_as_drawn(row, &to)
            })
        };
        let is_same = match &node.shape.layout {
            Layout::List(list) => {
                (list.view)(value).elements().enumerate().all(|(index, stored)| {
                    is_next(&to.at.element(Step::Index(index as u64), list.element), index, stored)
                })
            }
            Layout::Tuple(record) => record.fields(0).iter().enumerate().all(|(index, field)| {
                (record.field)(value, index)
                    .is_some_and(|it| is_next(&to.at.field(field), index, it))
            }),
            _ => false,
        };
        is_same && rows.next().is_none()
    }

    fn is_drawn_text(&self, node: &Node, sent: &Sent, at: &Cursor<'_>, stored: &dyn Any) -> bool {
        let text = self.call.values.text(sent.span);
        let print = || self.call.conversion.print(at.shape, at, stored);
        let is_unlisted =
            || at.shape.open(stored).is_some_and(|it| self.call.hints.is_unlisted(node.shape, it));
        if !sent.is_from_form() {
            return !at.is_json()
                && (cannot_be_made_again(at, stored) || is_unlisted())
                && self.spells_its_type(sent, at)
                && print().as_deref() == Some(text);
        }
        match node.shape.scalar_kind() {
            _ if at.is_json() && !at.shape.has_secret_part() => {
                is_sent_back(&print().unwrap_or_default(), text)
            }
            // The view has no text for these. A marker does ask to remove a file.
            Some(ScalarKind::File) => text.is_empty() && sent.role != Role::Marker,
            _ if node.shape.has_secret_part() => text.is_empty(),
            Some(ScalarKind::Bool) => match print() {
                Some(drawn) => self.is_drawn_checkbox(node, at, &drawn),
                // `None` is the blank one of three choices. A marker alone is an unticked box.
                None => {
                    text.is_empty()
                        && sent.role != Role::Marker
                        && !node.has_repeats()
                        && !at.opened().flags.has(Flags::FLAG)
                }
            },
            Some(ScalarKind::Time | ScalarKind::DateTime) => {
                let drawn = print().unwrap_or_default();
                is_sent_back(&drawn, text) || shortest_time(&drawn) == shortest_time(text)
            }
            _ if node.has_repeats() => false,
            _ if sent.role == Role::Marker
                && self.call.conversion.input_kind(at) == Some(ScalarKind::Bool) =>
            {
                print().is_none_or(|drawn| drawn != "true")
            }
            _ => match stored.downcast_ref::<String>() {
                Some(drawn) if !self.call.conversion.is_custom(at) => is_sent_back(drawn, text),
                _ => is_sent_back(&print().unwrap_or_default(), text),
            },
        }
    }

    /// Whether `sent` may be taken by its text. Strict input must have the type of its field, too.
    fn spells_its_type(&self, sent: &Sent, at: &Cursor<'_>) -> bool {
        match &at.shape.innermost().layout {
            _ if !self.call.is_strict(sent) => at.shape.innermost().as_opaque().is_none(),
            Layout::Scalar(scalar) => sent.fits(scalar.strict),
            _ => sent.kind == ValueKind::Text,
        }
    }

    /// A ticked box sends its value, perhaps beside a hidden twin. An unticked one sends its marker.
    fn is_drawn_checkbox(&self, node: &Node, at: &Cursor<'_>, drawn: &str) -> bool {
        let is_drawn = |sent: &Sent| self.call.values.text_of(sent) == Some(drawn);
        let own = self.tree.own_values(node);
        let blank_is_false = !at.shape.is_optional() && !at.opened().flags.has(Flags::FLAG);
        let is_marker = |sent: &Sent| {
            sent.role == Role::Marker
                || (blank_is_false && self.call.values.text_of(sent) == Some(""))
        };
        match self.call.conversion.print_bool(at, false).as_deref() == Some(drawn) {
            true => own.iter().all(|sent| is_marker(sent) || is_drawn(sent)),
            false => own.iter().any(is_drawn),
        }
    }

    /// A map sends only its marker if it is empty, or all its entries are disabled for their keys.
    fn is_drawn_map(&self, sent: &Sent, shape: &MapShape, stored: &dyn Map) -> bool {
        let conversion = self.call.conversion;
        stored.count() == 0
            || (sent.role == Role::Marker && {
                let disabled = conversion.unnameable_keys(shape, stored);
                let mut texts =
                    stored.entries().map(|(key, _)| conversion.print_key(shape.key, key));
                texts.all(|text| text.is_none_or(|text| disabled.contains(&text)))
            })
    }

    /// A list has one input if it is drawn as a select, a file input, or one text to split.
    fn is_drawn_list(&self, node: &Node, list: &ListShape, to: &Destination<'_>) -> bool {
        let Self { call, tree, .. } = self;
        let stored = to.value().map(list.view);
        let own = tree.own_values(node).into_iter().filter(|sent| sent.role != Role::Marker);
        let Some(sent) = own.map(|sent| call.values.text_of(&sent)).collect::<Option<Vec<_>>>()
        else {
            return false;
        };
        let drawn = || {
            let elements =
                stored.map(|stored| call.conversion.drawn_elements(&to.at.opened(), list, stored));
            elements.unwrap_or_default().into_iter()
        };
        let element = list.element.innermost();
        match (&element.layout, call.conversion.declared_separator(to.at), &sent[..]) {
            // A select sends each chosen variant once, in the order of their declaration.
            (Layout::Choice(record), ..) => {
                let elements = stored.into_iter().flat_map(|stored| stored.elements());
                let variants: Vec<_> = elements
                    .map(|it| list.element.with_opened(it, |it| it.map(record.variant)))
                    .collect();
                let mut chosen: Vec<_> =
                    drawn().filter_map(|(at, text)| variants[at].zip(text)).collect();
                chosen.sort();
                chosen.dedup();
                chosen.iter().map(|(_, text)| text).eq(sent.iter().filter(|text| !text.is_empty()))
            }
            // Values that are no longer in the list are drawn after it.
            _ if let Some(choices) = call.hints.choices(element) => {
                let mut seen = HashSet::new();
                let mut chosen: Vec<_> = drawn().filter_map(|(_, text)| text).collect();
                chosen.retain(|text| !text.trim().is_empty() && seen.insert(text.clone()));
                chosen
                    .sort_by_cached_key(|it| choices.options().position(it).unwrap_or(usize::MAX));
                let sent: Vec<_> = sent.iter().filter(|text| !text.is_empty()).collect();
                chosen.len() == sent.len()
                    && chosen.iter().zip(sent).all(|(drawn, sent)| is_sent_back(drawn, sent))
            }
            _ if call.hints.lacks_choices(element) && !sent.is_empty() => false,
            (Layout::Scalar(scalar), _, [""]) if scalar.kind == ScalarKind::File => true,
            (Layout::Scalar(_), Some(_), [text]) => {
                let texts: Vec<_> = drawn().map(|(_, text)| text.unwrap_or_default()).collect();
                is_sent_back(&call.conversion.join(to.at, &texts), text)
            }
            _ => sent.is_empty() && stored.is_none_or(|stored| stored.count() == 0),
        }
    }
}

/// Whether parsing a value's text could not give it back: it is a variant that input cannot choose,
/// or a newtype, which may have skipped fields.
fn cannot_be_made_again(at: &Cursor<'_>, stored: &dyn Any) -> bool {
    let is_read_only = match (&at.shape.innermost().layout, at.shape.open(stored)) {
        (Layout::Choice(record), Some(value)) => !record.variant_of(value).is_writable(),
        _ => false,
    };
    is_read_only
        || (at.shape.wrapped_fields().next().is_some()
            && !at.opened().flags.has(Flags::SETTER)
            && !at.shape.innermost().has_secret_part())
}

/// Whether a browser sends `sent` for an input that was drawn with `drawn`. A `textarea` rewrites
/// line ends, and an `input` drops them.
pub(super) fn is_sent_back(drawn: &str, sent: &str) -> bool {
    drawn == sent
        || (drawn.contains(['\r', '\n', '\0'])
            && (as_parsed(drawn) == sent || without_line_ends(drawn) == sent))
}

pub(super) fn without_line_ends(text: &str) -> Cow<'_, str> {
    match text.contains(['\r', '\n', '\0']) {
        true => as_parsed(text).replace('\n', "").into(),
        false => text.into(),
    }
}

/// A browser may leave out zero seconds, and pad their fraction.
fn shortest_time(text: &str) -> &str {
    match text.matches(':').count() {
        2 if text.rsplit(':').next().is_some_and(|seconds| seconds.contains('.')) => {
            text.trim_end_matches('0')
        }
        2 => text.strip_suffix(":00").unwrap_or(text),
        _ => text,
    }
}
