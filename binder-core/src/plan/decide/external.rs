//! Choosing the variant of an externally tagged enum: by its text, as in `pay=Cash`, or by the name
//! below it, as in `pay.Card.number=1`.

use super::{Decider, Destination};
use crate::input::{Role, Sent, ValueKind};
use crate::model::Record;
use crate::path::Cursor;
use crate::plan::resolve::Waiting;
use crate::plan::{Content, NodeId};

impl Decider<'_> {
    /// Text for the enum names a variant, whose fields the other names then fill.
    pub(super) fn arrange_external(&mut self, id: NodeId, at: &Cursor<'_>) {
        let node = &self.tree[id];
        let Some(&sent) = node.value().filter(|sent| sent.has_text()) else { return };
        let is_blank = node.is_blank(&sent, self.call.values);
        if is_blank && !self.tree.has_accepted_child(node) {
            return;
        }
        if self.tree.has_stronger_part(node, sent.layer) {
            self.tree[id].content = Content::Parts;
        } else if !(self.converts_whole(id, at)
            || (is_blank && self.clear_if_unchosen(id, sent, at)))
        {
            self.tree[id].content = Content::Present(sent);
        }
    }

    /// Chooses, and leaves in `waiting` only what is still to be followed.
    pub(super) fn choose_by_name(
        &mut self,
        id: NodeId,
        record: &Record,
        waiting: &mut Vec<Waiting<'_>>,
        to: &Destination<'_>,
    ) -> Option<usize> {
        let current = to.value().map(record.variant);
        let chosen = match self.tree[id].sent().filter(|sent| sent.has_text()) {
            Some(_) => self.variant_named(id, record, to.at, current)?,
            None if waiting.is_empty() => current?,
            None => {
                let (chosen, sent) = self.variant_below(record, waiting, current)?;
                let named =
                    |it: &Waiting<'_>| record.named(it.name()?, self.call.settings.ignore_case);
                let has_data = !record.fields(chosen).is_empty();
                waiting.retain(|it| {
                    named(it)
                        .map_or(!record.variants[chosen].is_other(), |it| it == chosen && has_data)
                });
                if !has_data && self.tree[id].sent().is_none() {
                    self.tree[id].content = Content::Present(Sent {
                        kind: ValueKind::Map,
                        span: Default::default(),
                        ..sent
                    });
                }
                chosen
            }
        };
        let variant = &record.variants[chosen];
        if current != Some(chosen) && !to.access.permits_variant(to.at, variant, &mut self.subtrees)
        {
            self.suppress(id, &to.at.tag(variant.name()));
        }
        Some(chosen)
    }

    /// The one variant that the names lead into, and a value that was sent for it.
    fn variant_below(
        &self,
        record: &Record,
        waiting: &[Waiting<'_>],
        current: Option<usize>,
    ) -> Option<(usize, Sent)> {
        let (values, ignore_case) = (self.call.values, self.call.settings.ignore_case);
        let named = |it: &Waiting<'_>| record.named(it.name()?, ignore_case);
        // Blanks are a form's other inputs, or a merge patch that removes the stored variant.
        let weight = |it: &Waiting<'_>| match &it.item.sent {
            sent if self.call.takes_null_literally(sent) => (true, true, sent.rank()),
            sent => (
                named(it).is_some() || self.call.is_strict(sent),
                !it.is_blank(values),
                sent.rank(),
            ),
        };
        let greatest = waiting.iter().map(weight).max()?;
        let mut counted = waiting.iter().filter(|it| weight(it) == greatest);
        let first = counted.clone().next()?;
        let sent = first.item.sent;
        if sent.is_from_form()
            && first.is_blank(values)
            && (current.is_some() || sent.role == Role::Marker)
        {
            return Some((current?, sent));
        }
        let chosen = record.choose(first.name()?, ignore_case)?;
        let fits = |it: &Waiting<'_>| {
            named(it) == named(first) && (!record.fields(chosen).is_empty() || it.is_blank(values))
        };
        let is_repeated = self.call.is_strict(&sent)
            && record.fields(chosen).is_empty()
            && counted.clone().count() > 1;
        (counted.all(fits) && !is_repeated).then_some((chosen, sent))
    }
}
