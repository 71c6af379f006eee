//! Cleaning text as it reaches its node, so that all later steps agree on whether it is blank.
//!
//! A value's span still holds what was typed. The cleaned text waits in the tree for conversion.

use std::borrow::Cow;

use super::{NodeId, Tree};
use crate::convert::{Conversion, clean, takes_cleaning, trim};
use crate::input::{Cleaned, Role, Sent, ValueKind};
use crate::model::Layout;
use crate::path::{Cursor, Step};
use crate::plan::Call;

/// A newtype may hold a list of itself.
const MAX_LISTS: usize = 8;

impl Tree {
    /// Cleans a value as it was sent. Text that may yet be split waits, to be cleaned part by part.
    #[inline]
    pub(crate) fn clean_unless_split(&mut self, id: NodeId, sent: Sent, call: &Call<'_>) -> Sent {
        if call.settings.has_cleaners && !self.may_split(id, &sent, call) {
            return self.clean(id, sent, call);
        }
        sent
    }

    fn may_split(&self, id: NodeId, sent: &Sent, call: &Call<'_>) -> bool {
        let text = call.values.text_of(sent).unwrap_or_default();
        matches!(self[id].shape.layout, Layout::List(_) | Layout::Tuple(_))
            && self.with_cursor(id, call, &mut |at| {
                call.conversion
                    .written_by(sent.writer())
                    .separator_in(at, text)
                    .is_some_and(|separator| text.contains(separator))
                    && !call.conversion.is_one_text(at)
            })
    }

    /// Cleans a value for the node `id`, unless that has been done.
    #[inline(never)]
    pub(crate) fn clean(&mut self, id: NodeId, sent: Sent, call: &Call<'_>) -> Sent {
        let is_due =
            call.settings.has_cleaners && sent.cleaned == Cleaned::No && sent.role != Role::Marker;
        if !is_due {
            return sent;
        }
        let cleaned = self.with_cursor(id, call, &mut |at| clean_sent(at, &sent, call));
        let Some(text) = cleaned else { return sent };
        let is_blank = self[id].is_blank_text(&sent, &text);
        // Two empty texts may have one span, so these are cleaned again when they are converted.
        if !sent.span.range().is_empty() {
            self.cleaned.insert(sent.span, text);
        }
        Sent { cleaned: if is_blank { Cleaned::Blank } else { Cleaned::Filled }, ..sent }
    }

    /// Whether a value that has no node of its own would be blank at `at`.
    pub(crate) fn cleans_to_blank(at: &Cursor<'_>, sent: &Sent, call: &Call<'_>) -> bool {
        clean_sent(at, sent, call).is_some_and(|text| trim(&text).is_empty())
    }

    /// The text to convert for `sent`, whose own text, or whose file's, is `typed`.
    pub(crate) fn cleaned_text<'t>(
        &'t self,
        sent: &Sent,
        at: &Cursor<'_>,
        typed: &'t str,
    ) -> Cow<'t, str> {
        match (sent.kind, sent.cleaned) {
            (ValueKind::Object, _) => {}
            (_, Cleaned::No) => return typed.into(),
            _ if let Some(text) = self.cleaned.get(&sent.span) => return text.into(),
            _ => {}
        }
        clean(at, typed).map_or(typed.into(), Cow::Owned)
    }
}

fn clean_sent(at: &Cursor<'_>, sent: &Sent, call: &Call<'_>) -> Option<String> {
    let typed = call.values.text_of(sent).filter(|_| sent.kind != ValueKind::Undecodable)?;
    at_element(at, &call.conversion, MAX_LISTS, &|at| {
        // An edit form shows a secret as empty, and that must leave the stored one.
        let is_blank_secret = sent.is_from_form() && at.is_secret() && trim(typed).is_empty();
        let applies = !is_blank_secret && takes_cleaning(at, sent.kind != ValueKind::Text);
        applies.then(|| clean(at, typed)).flatten()
    })
}

/// Runs `body` where a text for `at` is converted, which for a list is at an element.
fn at_element<R>(
    at: &Cursor<'_>,
    conversion: &Conversion<'_>,
    lists_left: usize,
    body: &dyn Fn(&Cursor<'_>) -> R,
) -> R {
    match &at.shape.innermost().layout {
        Layout::List(list) if lists_left > 0 && !conversion.is_one_text(at) => {
            let list_at = at.opened();
            let element = list_at.element(Step::Index(0), list.element);
            at_element(&element, conversion, lists_left - 1, body)
        }
        _ => body(at),
    }
}
