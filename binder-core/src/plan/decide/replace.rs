//! The one place that decides whether input may replace, clear or rebuild a stored value.
//!
//! | Inside the value | When it is replaced |
//! | --- | --- |
//! | Something denied | It may not be. |
//! | Something not allowed | It may not be, unless the value's own path is allowed. |
//! | Pinned, read-only and skipped fields | They go with it, and the new value has their defaults. |
//! | Nothing but a secret that a form left blank | The stored value is kept. |
//!
//! What comes back as a form drew it (`drawn.rs`) replaces nothing. Nor does a row that is matched
//! to a stored one (`matching.rs`): it keeps all that was not sent, wherever it moves.

use super::{Decider, Destination};
use crate::input::{Sent, ValueKind, Values};
use crate::model::{Field, Layout};
use crate::path::{Cursor, Step};
use crate::plan::{Access, Content, Node, NodeId, Tree, Write};

/// What input would do to a stored value.
#[derive(Clone, Copy)]
pub(super) enum Change {
    /// It is what a form shows for the stored value.
    Nothing,
    /// It loses nothing, and policy is asked about each part.
    Fill,
    /// It drops what is stored, or is one value that may set any part.
    Replace,
    RemoveRows,
    /// It moves matched rows, and perhaps removes the others.
    Rearrange {
        removes: bool,
    },
    /// It drops these fields of the stored variant.
    SwitchVariant(&'static [Field]),
}

impl Change {
    /// What a node's own content would do, if it has any.
    pub(super) fn of(node: &Node, to: &Destination<'_>, values: &Values) -> Option<Self> {
        let is_occupied = || {
            to.value().is_some_and(|value| match &node.shape.layout {
                Layout::List(list) => (list.view)(value).count() > 0,
                Layout::Map(map) => (map.view)(value).count() > 0,
                _ => true,
            })
        };
        let is_stored_entry = matches!(to.at.step, Step::Key(_)) && to.stored.declared().is_some();
        Some(match &node.content {
            Content::Parts => return None,
            // It can only fail, and that must not be hidden as a refusal.
            _ if node.is_misplaced_document() => return None,
            // Null removes a map's entry, however empty that is.
            Content::Value(Sent { kind: ValueKind::Null, .. }, _) if is_stored_entry => {
                Self::Replace
            }
            Content::Value(sent, _) if !node.is_blank(sent, values) => Self::Replace,
            Content::Value(..) | Content::Elements(..) | Content::Array(..) if is_occupied() => {
                Self::Replace
            }
            _ => Self::Fill,
        })
    }
}

impl Decider<'_> {
    /// What happens to the value at `to`, or `None` if input may not make this change.
    pub(super) fn decide_write(
        &mut self,
        id: NodeId,
        change: Change,
        to: &Destination<'_>,
    ) -> Option<Write> {
        let Destination { at, access, stored } = *to;
        let node = &self.tree[id];
        let change = match change {
            Change::Fill | Change::Replace
                if !stored.is_new()
                    && !node.merges()
                    && is_blank_secret(self.tree, node, at, self.call.values) =>
            {
                Change::Nothing
            }
            _ => change,
        };
        let is_permitted = access.is_unrestricted()
            || match change {
                // Moving rows loses nothing, unless a pattern tells them apart by position.
                Change::Rearrange { removes: false }
                    if !self.call.settings.policy.names_positions =>
                {
                    access.permits()
                }
                Change::Nothing | Change::Fill => access.permits_part(at, &mut self.subtrees),
                _ if access.denies_part(at, &mut self.subtrees) || self.denies_inside(id, to) => {
                    false
                }
                _ if access.permits() => true,
                Change::SwitchVariant(fields) => permits_all(fields, at, access),
                Change::Replace | Change::RemoveRows | Change::Rearrange { .. } => false,
            };
        is_permitted.then_some(match change {
            Change::Nothing => Write::Keep,
            Change::RemoveRows => Write::RemoveUnsent,
            Change::Rearrange { .. } => Write::Rearrange,
            Change::SwitchVariant(_) => Write::SwitchVariant,
            Change::Fill | Change::Replace => Write::AsSent,
        })
    }
}

/// An edit form shows a secret as empty, so a blank from a form does not ask to clear it.
pub(crate) fn is_blank_secret(tree: &Tree, node: &Node, at: &Cursor<'_>, values: &Values) -> bool {
    at.is_secret() && tree.is_left_blank(node, values)
}

fn permits_all(fields: &'static [Field], at: &Cursor<'_>, access: Access<'_>) -> bool {
    fields.iter().filter(|field| field.is_writable()).all(|field| {
        let at = at.field(field);
        let (inner, access) = (at.shape.innermost(), access.enter(&at));
        // A variant's fields count as its enum's own, though their path may have one more step.
        let is_opened = field.is_flattened() || (field.part().is_some() && !access.permits());
        match inner.as_record().filter(|_| is_opened && !inner.is_leaf()) {
            Some(inner) => inner.variants.iter().all(|it| permits_all(it.fields(), &at, access)),
            None => access.permits(),
        }
    })
}
