//! The second pass: deciding top down what each node does, and whether it may.

use std::any::Any;

use super::policy::PolicyState;
use super::{Intake, Key, Mode, NodeId, Origin, Planner, Status};
use crate::error::{Location, PathFault, Rejection};
use crate::input::{Role, Sent, ValueKind};
use crate::model::{Layout, MapShape, Record, Shape};
use crate::path::{Cursor, Step};

/// What the target has at a place.
#[derive(Clone, Copy, Debug)]
pub(super) enum Stored<'v> {
    /// A value, with its options and wrappers opened.
    Value(&'v dyn Any),
    /// An `Option` that is `None`.
    Empty,
    /// No such element or entry.
    Absent,
    /// The place is inside a value that is being made.
    New,
}

impl<'v> Stored<'v> {
    #[inline]
    fn open(shape: &Shape, value: &'v dyn Any) -> Self {
        shape.open(value).map_or(Self::Empty, Self::Value)
    }

    #[inline]
    pub(super) fn value(self) -> Option<&'v dyn Any> {
        match self {
            Self::Value(value) => Some(value),
            _ => None,
        }
    }

    /// What is held one step below, where `get` takes that step.
    #[inline]
    pub(super) fn part(
        self,
        shape: &Shape,
        get: impl FnOnce(&'v dyn Any) -> Option<&'v dyn Any>,
    ) -> Self {
        match self.value().map(get) {
            Some(Some(part)) => Self::open(shape, part),
            Some(None) => Self::Absent,
            None => Self::New,
        }
    }
}

impl<'a> Planner<'a> {
    #[inline]
    pub(super) fn settle_all(&mut self) {
        let settings = self.call.settings;
        if self.needs_no_decision(NodeId::ROOT, settings.policy.root()) {
            return;
        }
        let stored = self.target.map_or(Stored::New, |target| Stored::open(settings.root, target));
        self.settle(NodeId::ROOT, &Cursor::root(settings.root), stored, settings.policy.root());
    }

    /// Whether nothing at or below a node could be refused or rearranged.
    #[inline]
    pub(super) fn needs_no_decision(&self, id: NodeId, policy_state: PolicyState) -> bool {
        self.tree[id].is_settled && policy_state.is_open() && self.call.settings.auto_grow
    }

    pub(super) fn settle(
        &mut self,
        id: NodeId,
        at: &Cursor<'_>,
        stored: Stored<'a>,
        policy_state: PolicyState,
    ) {
        let shape = self.tree[id].shape;
        if shape.is_leaf() {
            if !self.call.settings.policy.permits(policy_state) {
                return self.suppress(id, at);
            }
        } else {
            let at = &at.opened();
            self.choose_intake(id, at);
            let is_sent_itself =
                self.tree[id].sent.is_some() || self.tree[id].intake != Intake::Merge;
            if is_sent_itself
                && !policy_state.is_open()
                && !self.may_take(id, at, stored, policy_state)
            {
                return self.suppress(id, at);
            }
            let kept = if self.tree[id].intake == Intake::Merge { stored } else { Stored::New };
            match &shape.layout {
                Layout::Struct(record) | Layout::Tuple(record) => {
                    self.settle_fields(id, record, at, kept, policy_state);
                }
                Layout::Tagged(record, tag) => {
                    self.settle_variant(id, (record, tag), at, kept, policy_state);
                }
                Layout::List(list) => self.settle_list(id, list, at, kept, policy_state),
                Layout::Map(map) => self.settle_entries(id, map, at, kept, policy_state),
                _ => {}
            }
            self.refuse_if_emptied(id);
        }
        if !self.call.settings.auto_grow && self.would_grow(id, at, stored) {
            let fault = Rejection::invalid_path(PathFault::WouldGrow);
            let is_ignored = self.call.settings.ignore_invalid && self.call.mode == Mode::Bind;
            self.reject_all(id, (!is_ignored).then_some(&fault));
        }
    }

    /// Weighs the value that was sent for a struct or collection against those for its parts.
    fn choose_intake(&mut self, id: NodeId, at: &Cursor<'_>) {
        let has_parts =
            self.tree.children(&self.tree[id]).any(|part| part.status != Status::Unsent);
        let node = &mut self.tree[id];
        if has_parts && node.sent.is_some_and(|sent| sent.role != Role::Value) {
            node.forget_values();
        }
        match &node.shape.layout {
            Layout::List(list) => self.arrange_list(id, list, at),
            Layout::Tuple(record) => self.arrange_tuple(id, record, at),
            Layout::Tagged(..) if node.sent.is_none() => self.clear_if_unchosen(id, at),
            _ => {}
        }

        let node = &self.tree[id];
        if let (Intake::Whole, Some(sent)) = (node.intake, node.sent)
            && self.has_live_child(id)
            && !self.is_finished(id, &sent, at)
        {
            if !node.is_blank(&sent, self.call.values)
                && !self.tree.has_stronger_part(node, sent.layer)
            {
                let submitted = self.tree.submitted_text(node, self.call.values);
                self.reject(Location::of(at), Rejection::mismatch(node.shape, None), submitted);
            }
            self.tree[id].forget_values();
        }
    }

    /// Whether `sent` stands for the whole struct or collection: it is one, or converts to one.
    pub(super) fn is_finished(&self, id: NodeId, sent: &Sent, at: &Cursor<'_>) -> bool {
        let node = &self.tree[id];
        let mut layers = at.shape.self_and_inner();
        match self.call.values.object(sent) {
            Some(object) => {
                layers.any(|layer| layer.type_id() == object.value_type())
                    || (object.content().is_some() && node.shape.is::<Vec<u8>>())
            }
            None => {
                sent.has_text()
                    && !node.has_repeats()
                    && !node.is_blank(sent, self.call.values)
                    && layers.any(|layer| self.call.conversion.reads_whole(layer, at))
            }
        }
    }

    /// Whether policy admits the value that was sent for a struct or collection itself.
    fn may_take(
        &mut self,
        id: NodeId,
        at: &Cursor<'_>,
        stored: Stored<'_>,
        policy_state: PolicyState,
    ) -> bool {
        let policy = &self.call.settings.policy;
        let node = &self.tree[id];
        let is_opaque = node.sent.is_some_and(|sent| !node.is_blank(&sent, self.call.values));
        let is_opaque = is_opaque && node.intake == Intake::Whole;
        let holds_something = stored.value().is_some_and(|value| match &node.shape.layout {
            Layout::List(list) => (list.view)(value).count() > 0,
            Layout::Map(map) => (map.view)(value).count() > 0,
            _ => true,
        });
        if is_opaque || (holds_something && node.intake != Intake::Merge) {
            return policy.permits(policy_state)
                && !policy.denies_part(policy_state, at, &mut self.reach);
        }
        // Nothing is lost, and each part will be judged by itself.
        if policy.permits_part(policy_state, at, &mut self.reach) {
            return true;
        }
        let names_its_parts = node.intake == Intake::Merge && self.has_live_child(id);
        if names_its_parts {
            self.tree[id].forget_values();
        }
        names_its_parts
    }

    #[inline]
    pub(super) fn settle_fields(
        &mut self,
        id: NodeId,
        record: &Record,
        at: &Cursor<'_>,
        stored: Stored<'a>,
        policy_state: PolicyState,
    ) {
        let policy_state = self.call.settings.policy.inside(policy_state, at);
        self.each_live_child(id, |planner, child| {
            if let Key::Field(index, field) = planner.tree[child].key
                && !planner.needs_no_decision(child, policy_state)
            {
                let at = at.field(field);
                let stored = stored.part(at.shape, |value| (record.field)(value, index as usize));
                planner.settle(
                    child,
                    &at,
                    stored,
                    planner.call.settings.policy.enter(policy_state, &at),
                );
            }
        });
    }

    fn settle_entries(
        &mut self,
        id: NodeId,
        map: &MapShape,
        at: &Cursor<'_>,
        stored: Stored<'a>,
        policy_state: PolicyState,
    ) {
        let super::Call { settings, conversion, values, .. } = self.call;
        let policy_state = settings.policy.inside(policy_state, at);
        self.each_live_child(id, |planner, child| {
            if planner.needs_no_decision(child, policy_state) {
                return;
            }
            let node = &planner.tree[child];
            let respelled;
            let (as_sent, key) = match node.key {
                Key::Text(span) => (values.text(span), values.text(span)),
                Key::Respelled(span, _) => {
                    respelled = planner.tree.key_text(node, values).unwrap_or_default().to_owned();
                    (values.text(span), respelled.as_str())
                }
                _ => return,
            };
            let stored = stored.part(map.value, |stored| {
                map.key.with_slot(|key| {
                    conversion.parse_key(map.key, as_sent, key).ok()?;
                    (map.view)(stored).value(key.value()?)
                })
            });
            let at = at.element(Step::Key(key), map.value);
            planner.settle(child, &at, stored, settings.policy.enter(policy_state, &at));
        });
    }

    fn would_grow(&self, id: NodeId, at: &Cursor<'_>, stored: Stored<'_>) -> bool {
        let node = &self.tree[id];
        node.is_live()
            && match stored {
                Stored::Value(_) | Stored::New => false,
                Stored::Empty => {
                    node.intake == Intake::Merge && !self.tree.is_left_blank(node, self.call.values)
                }
                Stored::Absent => {
                    let is_null = node.sent.is_some_and(|sent| sent.kind == ValueKind::Null);
                    !(is_null && matches!(at.step, Step::Key(_)))
                }
            }
    }

    pub(super) fn suppress(&mut self, id: NodeId, at: &Cursor<'_>) {
        let node = &mut self.tree[id];
        node.status = Status::Refused;
        // The plain values of a list that was sent in full go by the list's name.
        let by_list = node.origin == Origin::Repeated
            || (node.origin != Origin::Named && node.shape.is_leaf());
        self.report.suppressed.push(at.parent.filter(|_| by_list).unwrap_or(at).path());
    }

    /// Refuses a node, and reports `why` for each path that was sent at or below it.
    pub(super) fn reject_all(&mut self, id: NodeId, why: Option<&Rejection>) {
        let node = &self.tree[id];
        let names_itself = node.intake == Intake::Whole || !self.has_live_child(id);
        if let Some(why) = why.filter(|_| names_itself && node.is_live()) {
            let submitted = self.tree.submitted_text(node, self.call.values);
            let is_deferred = matches!(node.key, Key::Deferred { .. });
            let location = self.with_cursor(id, Location::of);
            self.reject(location, why.clone(), submitted.filter(|_| !is_deferred));
        }
        self.each_live_child(id, |planner, child| planner.reject_all(child, why));
        self.tree[id].status = Status::Refused;
    }
}
