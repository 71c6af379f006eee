//! Telling apart the inputs that a form has for the variants of an untagged or adjacently tagged
//! enum, whose data all has one path.

use std::borrow::Cow;

use super::{Decider, Destination};
use crate::convert::{Claim, Part, Walker, trim};
use crate::input::Role;
use crate::model::{Flags, Record, Tagging, same_name};
use crate::path::{Cursor, Renumbering};
use crate::plan::resolve::Waiting;
use crate::plan::{Access, Key, NodeId};

impl Decider<'_> {
    /// Leaves out what a form sent for other variants than `chosen`: their blank inputs, and those
    /// of the `stored` one if the user has switched from it. Once a tag has chosen, what the others
    /// were filled with counts as an unknown name does.
    pub(super) fn meant_for<'w, 'v>(
        &self,
        id: NodeId,
        record: &Record,
        at: &Cursor<'_>,
        (chosen, stored): (usize, Option<usize>),
        waiting: &'w [Waiting<'v>],
    ) -> Cow<'w, [Waiting<'v>]> {
        let tagging = at.shape.innermost().tagging();
        let has_switched = match tagging {
            _ if !waiting.iter().any(|it| it.item.sent.is_from_form()) => return waiting.into(),
            Some(Tagging::Adjacent { .. }) => true,
            Some(Tagging::Untagged) => self.has_left_tagged_variant(record, stored, waiting),
            _ => return waiting.into(),
        };
        let has_tag =
            self.tree.accepted_children(&self.tree[id]).any(|it| matches!(it.key, Key::Tag));
        let is_for_other = |it: &Waiting<'_>| {
            let Some(step) = self.step_in_content(tagging, it) else { return false };
            let claim = |variant| self.claim(record, at, variant, step);
            let own = claim(chosen);
            let is_drawn_for_chosen = match step {
                // A form does not know the variant of a secret, and draws none of its rows.
                Some(_) => stored == Some(chosen) && !at.is_secret(),
                None => it.item.sent.role == Role::Marker,
            };
            if own == Claim::Input || (own == Claim::Row && is_drawn_for_chosen) {
                return false;
            }
            let is_ignored = own == Claim::None && has_tag && self.call.settings.ignore_unknown;
            match is_ignored || it.is_blank(self.call.values) {
                true => (0..record.variants.len()).any(|other| claim(other) > own),
                false => has_switched && stored.is_some_and(|stored| claim(stored) > own),
            }
        };
        let is_kept = |it: &&Waiting<'_>| !(it.item.sent.is_from_form() && is_for_other(it));
        waiting.iter().filter(is_kept).copied().collect()
    }

    /// Whether a form has filled in another variant of an untagged enum beside `chosen`.
    pub(super) fn fills_other_variant(
        &self,
        id: NodeId,
        record: &Record,
        at: &Cursor<'_>,
        (chosen, stored): (usize, Option<usize>),
        waiting: &[Waiting<'_>],
    ) -> bool {
        self.meant_for(id, record, at, (chosen, stored), waiting).iter().any(|it| {
            let claims = |variant| self.claim(record, at, variant, it.name()) != Claim::None;
            it.item.sent.is_from_form()
                && !it.is_blank(self.call.values)
                && !claims(chosen)
                && (0..record.variants.len()).any(claims)
        })
    }

    /// Whether the stored variant is tagged externally, and the text sent for the enum names none.
    fn has_left_tagged_variant(
        &self,
        record: &Record,
        stored: Option<usize>,
        waiting: &[Waiting<'_>],
    ) -> bool {
        let content = stored.and_then(|stored| record.fields(stored).first());
        let Some(tagged) = content.map(|it| it.shape().innermost()) else { return false };
        let own = waiting.iter().filter(|it| it.unread.is_done());
        let mut names = own.filter_map(|it| self.call.values.text_of(&it.item.sent)).map(trim);
        tagged.tagging() == Some(Tagging::External)
            && names
                .any(|it| !it.is_empty() && !tagged.declares(it, self.call.settings.ignore_case))
    }

    /// The step that a name takes below the variants' data, if it leads there.
    fn step_in_content<'v>(
        &self,
        tagging: Option<Tagging>,
        waiting: &Waiting<'v>,
    ) -> Option<Option<&'v str>> {
        let mut rest = *waiting;
        if let Some(Tagging::Adjacent { content, .. }) = tagging {
            let name = rest.unread.next()?.ok()?.text;
            same_name(content, name, self.call.settings.ignore_case).then_some(())?;
        }
        if rest.unread.is_done() { Some(None) } else { rest.name().map(Some) }
    }

    fn claim(&self, record: &Record, at: &Cursor<'_>, variant: usize, step: Option<&str>) -> Claim {
        let content = record.fields(variant).first();
        content.map_or(Claim::None, |it| self.call.conversion.claim(&at.field(it), step))
    }

    /// Whether a value is stored, and a form sends nothing but blanks for it.
    pub(super) fn is_drawn_blank(&self, to: &Destination<'_>) -> bool {
        let (conversion, policy) = (self.call.conversion, &self.call.settings.policy);
        let Some(stored) = to.stored.declared().filter(|_| !to.is_none()) else { return false };
        let mut is_blank = true;
        let mut visitor = |at: &Cursor<'_>, part: Part<'_>| {
            let is_sent = is_blank && !at.is_secret() && !at.flags.has(Flags::READ_ONLY);
            let is_filled = match part {
                Part::Text(text) => {
                    let is_unticked = !at.shape.is_optional()
                        && conversion.print_bool(at, false).is_some_and(|it| it == text);
                    !trim(&text).is_empty() && !is_unticked
                }
                Part::Json(_) => !at.shape.is_json_value(),
                Part::Variant(_) => {
                    at.shape.innermost().tagging() == Some(Tagging::External) && !at.has_bare_keys()
                }
                _ => false,
            };
            is_blank &= !(is_sent && is_filled && Access::at(policy, at).permits());
            is_sent
        };
        Walker { conversion, renumbering: &Renumbering::default(), visitor: &mut visitor }
            .walk(to.at, stored);
        is_blank
    }
}
