//! Settling a tagged enum: choosing its variant, then resolving the names that waited for it.

use super::policy::{Policy, PolicyState};
use super::resolve::Item;
use super::settle::Stored;
use super::strays::spell_out;
use super::{Intake, Key, Node, NodeId, Planner, Status};
use crate::convert::trim;
use crate::input::Values;
use crate::model::{Field, Record};
use crate::path::{Cursor, Segments};

impl<'a> Planner<'a> {
    /// A form whose tag and fields are all blank clears an optional enum.
    pub(super) fn clear_if_unchosen(&mut self, id: NodeId, at: &Cursor<'_>) {
        let tag = self.tag_node(id);
        if let Some(blank) = self.tree[tag].sent
            && at.shape.is_optional()
            && self.tree.is_left_blank(&self.tree[id], self.call.values)
        {
            self.tree.relink(id, []);
            self.tree.attach_whole(id, blank);
        }
    }

    pub(super) fn settle_variant(
        &mut self,
        id: NodeId,
        (record, tag_name): (&Record, &'static str),
        at: &Cursor<'_>,
        stored: Stored<'a>,
        policy_state: PolicyState,
    ) {
        let settings = self.call.settings;
        let tag = self.tag_node(id);
        let at_tag = at.tag(tag_name);
        if self.tree[tag].is_live()
            && !settings.policy.permits(settings.policy.enter(policy_state, &at_tag))
        {
            self.suppress(tag, &at_tag);
        }

        let current = stored.value().map(record.variant);
        let chosen = match self.tree[tag].sent.filter(|_| self.tree[tag].is_live()) {
            Some(sent) => (self.call.values.text_of(&sent))
                .and_then(|name| record.choose(trim(name), settings.ignore_case)),
            None => current,
        };
        let Some(chosen) = chosen else { return self.police_deferred(id, at) };

        let switches = current.is_some_and(|current| current != chosen);
        if current.is_some_and(|current| {
            switches && !self.may_discard(record.fields(current), at, policy_state)
        }) {
            return self.suppress(id, &at_tag);
        }
        let node = &mut self.tree[id];
        node.variant = u16::try_from(chosen).ok();
        if current != Some(chosen) && matches!(stored, Stored::Value(_)) {
            node.intake = Intake::Rebuild;
        }

        let deferred: Vec<NodeId> = self.tree.child_ids(id).skip(1).collect();
        self.tree.relink(id, [tag]);
        for waiting in deferred {
            if let Some((unread, item)) = self.tree[waiting].resume(self.call.values) {
                self.resolve(id, unread, &item);
            }
        }
        self.settle_fields(
            id,
            record,
            at,
            if switches { Stored::New } else { stored },
            policy_state,
        );
    }

    /// Switching the variant replaces the enum, so it needs leave for that or for every old field.
    fn may_discard(
        &mut self,
        fields: &'static [Field],
        at: &Cursor<'_>,
        policy_state: PolicyState,
    ) -> bool {
        let policy = &self.call.settings.policy;
        !policy.denies_part(policy_state, at, &mut self.reach)
            && (policy.permits(policy_state) || permits_all(policy, fields, at, policy_state))
    }

    /// With no variant, the waiting names resolve to nothing and are judged by their text.
    fn police_deferred(&mut self, id: NodeId, at: &Cursor<'_>) {
        self.each_live_child(id, |planner, child| {
            let Some((unread, _)) = planner.tree[child].resume(planner.call.values) else { return };
            let path = spell_out(at, unread);
            if !planner.call.settings.policy.permits_text(&path) {
                planner.tree[child].status = Status::Refused;
                planner.report.suppressed.push(path);
            }
        });
    }
}

fn permits_all(
    policy: &Policy,
    fields: &'static [Field],
    at: &Cursor<'_>,
    policy_state: PolicyState,
) -> bool {
    fields.iter().filter(|field| field.is_writable()).all(|field| {
        let at = at.field(field);
        let policy_state = policy.enter(policy_state, &at);
        match at.shape.innermost().as_record().filter(|_| field.is_flattened()) {
            Some(inner) => inner
                .variants
                .iter()
                .all(|variant| permits_all(policy, variant.fields(), &at, policy_state)),
            None => policy.permits(policy_state),
        }
    })
}

impl Node {
    /// The unread part of a deferred name, and its item.
    pub(super) fn resume<'v>(&self, values: &'v Values) -> Option<(Segments<'v>, Item)> {
        let Key::Deferred { entry, unread, name_length } = self.key else { return None };
        let name = values.text(values.entries()[entry as usize].name);
        let sent = self.sent.filter(|_| self.is_live())?;
        let item = Item { entry: entry as usize, sent, name_length: name_length as usize };
        Some((Segments::unpack(unread, name), item))
    }

    /// The path of a name that still waits at the enum `at`, whose variant was never chosen.
    pub(crate) fn deferred_path(&self, at: &Cursor<'_>, values: &Values) -> Option<String> {
        Some(spell_out(at, self.resume(values)?.0))
    }
}
