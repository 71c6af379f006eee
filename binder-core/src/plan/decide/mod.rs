//! The second pass: deciding top down what each node does, and whether it may.

mod drawn;
mod dry_run;
mod edited;
mod elements;
mod external;
mod keys;
mod lists;
mod maps;
mod matching;
mod replace;
mod shared_names;
mod untagged;
mod variants;
mod whole;

use std::any::Any;

pub(super) use replace::is_blank_secret;
pub(crate) use untagged::VerdictCache;

use super::resolve::Resolver;
use super::{
    Access, AccessState, Call, Content, Key, Mode, NodeId, Status, SubtreeCache, Tree, Write,
};
use crate::error::{Location, PathFault, Rejection, Report};
use crate::input::{Role, ValueKind};
use crate::model::{Layout, Record, Tagging};
use crate::path::{Cursor, Step};
use replace::Change;

pub(super) struct Decider<'a> {
    call: &'a Call<'a>,
    tree: &'a mut Tree,
    report: &'a mut Report,
    subtrees: SubtreeCache,
    budget: Budget,
}

/// How many more values a call may have. Parts of split text and gap fillers count too.
#[derive(Clone, Copy)]
pub(super) struct Budget(Option<u64>);

/// Where a node's value goes: the path, what is stored there, and what policy says of it.
#[derive(Clone, Copy)]
struct Destination<'a> {
    at: &'a Cursor<'a>,
    stored: Stored<'a>,
    access: Access<'a>,
}

#[derive(Clone, Copy)]
enum Stored<'v> {
    /// A value of the declared type, which may be `None`.
    Value(&'v dyn Any),
    /// A value that was converted from another type, and what it converts back to, if anything.
    Converted(&'v dyn Any, Option<&'v dyn Any>),
    /// No such element or entry.
    Absent,
    /// Nothing: this is inside a value that is being made.
    New,
    /// This is inside a value that the input brings as a whole.
    Unknown,
}

impl Budget {
    /// A part of a document is left unread only if it can have no gaps and no text to split.
    const FOR_PIECES: Self = Self(Some(0));

    fn spend(&mut self, values: u64) {
        self.0 = self.0.and_then(|left| left.checked_sub(values));
    }

    pub(super) fn is_exceeded(self) -> bool {
        self.0.is_none()
    }
}

impl<'v> Stored<'v> {
    /// The value of the declared type.
    #[inline]
    fn declared(self) -> Option<&'v dyn Any> {
        match self {
            Self::Value(value) | Self::Converted(value, _) => Some(value),
            _ => None,
        }
    }

    #[inline]
    fn is_new(self) -> bool {
        matches!(self, Self::New)
    }
}

impl<'a> Destination<'a> {
    /// The stored value inside its options, boxes and newtypes.
    #[inline]
    fn value(&self) -> Option<&'a dyn Any> {
        match self.stored {
            Stored::Value(value) => self.at.shape.open(value),
            Stored::Converted(_, opened) => opened,
            _ => None,
        }
    }

    /// Whether an `Option` is stored that is `None`.
    fn is_none(&self) -> bool {
        matches!(self.stored, Stored::Value(_)) && self.value().is_none()
    }

    /// What is stored one step below, where `get` takes that step.
    #[inline]
    fn part(&self, get: impl FnOnce(&'a dyn Any) -> Option<&'a dyn Any>) -> Stored<'a> {
        match (self.stored, self.value()) {
            (_, Some(value)) => get(value).map_or(Stored::Absent, Stored::Value),
            (Stored::Unknown, _) => Stored::Unknown,
            _ => Stored::New,
        }
    }
}

impl<'a> Decider<'a> {
    #[inline]
    fn new(call: &'a Call<'a>, tree: &'a mut Tree, report: &'a mut Report, budget: Budget) -> Self {
        Self { call, tree, report, subtrees: SubtreeCache::default(), budget }
    }

    #[inline]
    pub(super) fn decide_all(
        call: &'a Call<'a>,
        target: Option<&dyn Any>,
        values_left: usize,
        tree: &'a mut Tree,
        report: &'a mut Report,
    ) -> Budget {
        let (settings, budget) = (call.settings, Budget(Some(values_left as u64)));
        let mut decider = Self::new(call, tree, report, budget);
        let stored = target.map_or(Stored::New, Stored::Value);
        let (at, access) = (call.root, Access::root(&settings.policy));
        let to = Destination { at, stored, access };
        if !decider.may_skip(NodeId::ROOT, &to) {
            decider.decide(NodeId::ROOT, &to);
        }
        decider.budget
    }

    /// Decides on the parts of a new struct or map that is the root of `tree`, and is not restricted.
    pub(super) fn decide_new_members(
        call: &'a Call<'a>,
        tree: &'a mut Tree,
        report: &'a mut Report,
    ) {
        let access = AccessState::UNRESTRICTED.resume(&call.settings.policy);
        let to = &Destination { at: call.root, stored: Stored::New, access };
        Self::new(call, tree, report, Budget::FOR_PIECES).decide_children(NodeId::ROOT, to);
    }

    /// Whether nothing at or below a node could be refused, rearranged or kept.
    #[inline]
    fn may_skip(&self, id: NodeId, within: &Destination<'_>) -> bool {
        self.tree[id].is_simple
            && within.stored.is_new()
            && within.access.is_unrestricted()
            && self.call.settings.auto_grow
    }

    /// Whether a node is a new leaf that policy has nothing against.
    #[inline(always)]
    fn is_permitted_leaf(&self, id: NodeId, to: &Destination<'_>) -> bool {
        let node = &self.tree[id];
        to.stored.is_new()
            && node.is_simple
            && node.shape.is_leaf()
            && !to.access.may_deny()
            && to.access.permits()
    }

    fn resolver(&mut self) -> Resolver<'_> {
        Resolver::new(self.call, self.tree, self.report)
    }

    fn decide(&mut self, id: NodeId, to: &Destination<'_>) {
        if let Stored::Value(value) = to.stored
            && to.at.shape.is_converted(value)
        {
            return self.decide_converted(id, value, to);
        }
        if self.tree[id].children.are_edited && self.decide_edited(id, to) {
            // Its state has decided.
        } else if self.is_as_drawn(id, to) {
            self.decide_own(id, Change::Nothing, to);
        } else if to.at.is_json() && !self.read_json(id) {
            // It can only fail, and that must not be hidden as a refusal.
            self.decide_own(id, Change::Fill, to);
        } else if self.tree[id].shape.is_leaf() {
            self.decide_own(id, Change::Replace, to);
        } else {
            self.decide_composite(id, &Destination { at: &to.at.opened(), ..*to });
        }
        if !self.call.settings.auto_grow && self.would_grow(id, to) {
            let fault = Rejection::invalid_path(PathFault::WouldGrow);
            let is_ignored = self.call.settings.ignore_invalid && self.call.mode != Mode::Set;
            self.reject_all(id, (!is_ignored).then_some(&fault));
        }
    }

    /// Decides on what was sent under the node's own name.
    fn decide_own(&mut self, id: NodeId, change: Change, to: &Destination<'_>) {
        match self.decide_write(id, change, to) {
            Some(write) => self.tree[id].status = Status::Accepted(write),
            // An object is refused key by key, so that each is listed.
            None if self.tree[id].merges() && self.tree.has_accepted_child(&self.tree[id]) => {
                self.tree[id].content = Content::Parts;
            }
            None => self.suppress(id, to.at),
        }
    }

    fn decide_composite(&mut self, id: NodeId, to: &Destination<'_>) {
        if let (Content::Array(array, _), Layout::List(list)) =
            (self.tree[id].content, &self.tree[id].shape.layout)
        {
            if self.may_leave_unread(id, (list, &array), to) {
                return self.decide_unread(id, &array, to);
            }
            self.resolver().read_rows(id);
        }
        let has_marker = self.tree[id].sent().is_some_and(|sent| sent.role == Role::Marker);
        let errors = self.report.field_errors.len();
        self.reconcile(id, to);
        match &self.tree[id].shape.layout {
            Layout::List(list) if self.decide_matched_rows(id, list, to) => {}
            _ => self.decide_parts(id, to),
        }
        let node = &self.tree[id];
        // With the list's marker, removing rows is a change even if no other row is written.
        let removes = has_marker
            && !node.has_bad_name
            && self.report.field_errors.len() == errors
            && (node.writes(Write::Rearrange) || node.writes(Write::RemoveUnsent));
        if !removes && !node.writes(Write::Reject) {
            self.tree.refuse_if_emptied(id);
        }
        // Only now is it known which parts were refused, and so whether the rest is blank.
        let node = &self.tree[id];
        if !to.stored.is_new()
            && node.writes(Write::AsSent)
            && (to.is_none() || (!node.merges() && to.at.is_secret()))
            && self.tree.is_left_blank(node, self.call.values)
        {
            self.decide_own(id, Change::Nothing, to);
        }
    }

    fn decide_parts(&mut self, id: NodeId, to: &Destination<'_>) {
        if self.is_sent_again_in_full(id, to) {
            return self.decide_own(id, Change::Nothing, to);
        }
        if let Some(change) = Change::of(&self.tree[id], to, self.call.values) {
            // A value that can only fail replaces nothing, and its error must not be hidden.
            let is_mistyped = !to.access.is_unrestricted() && self.is_mistyped(id, to.at);
            self.decide_own(id, if is_mistyped { Change::Fill } else { change }, to);
        }
        let stored = match self.tree[id].content {
            _ if !self.tree[id].is_accepted() => return,
            Content::Parts | Content::Present(_) => to.stored,
            Content::Value(..) => Stored::Unknown,
            Content::Elements(..) | Content::Array(..) | Content::Object(..) => Stored::New,
        };
        self.decide_children(id, &Destination { stored, ..*to });
    }

    #[inline]
    fn decide_children(&mut self, id: NodeId, to: &Destination<'_>) {
        match &self.tree[id].shape.layout {
            Layout::Struct(record) | Layout::Tuple(record) => self.decide_fields(id, record, to),
            Layout::Tagged(record, tagging) => self.decide_variant(id, record, *tagging, to),
            Layout::List(list) => self.decide_rows(id, list, to),
            Layout::Map(map) => self.decide_entries(id, map, to),
            _ => {}
        }
    }

    /// Decides which counts where input names both a struct or collection and its parts.
    fn reconcile(&mut self, id: NodeId, to: &Destination<'_>) {
        let (node, at) = (&self.tree[id], to.at);
        let is_fallback = node.sent().is_some_and(|sent| sent.role != Role::Value);
        // The marker of a select of variants stands for its blank choice.
        let is_unchosen = || {
            node.shape.tagging() == Some(Tagging::External)
                && self.tree.is_left_blank(node, self.call.values)
        };
        if is_fallback
            && !is_unchosen()
            && (node.has_bad_name || self.tree.sent_children(node).next().is_some())
        {
            self.tree[id].content = Content::Parts;
        }
        match &self.tree[id].shape.layout {
            Layout::List(list) => self.arrange_list(id, list, to),
            Layout::Tuple(record) => self.arrange_tuple(id, record, at),
            Layout::Tagged(_, tagging) => self.arrange_enum(id, *tagging, to),
            _ => {}
        }

        let (node, values) = (&self.tree[id], self.call.values);
        if let Some(sent) = node.value()
            && self.tree.has_accepted_child(node)
            && !self.converts_whole(id, at)
        {
            let is_overridden =
                self.tree.has_stronger_part(node, sent.layer) && !node.is_misplaced_document();
            if !node.is_blank(sent, values) && !is_overridden {
                let (why, text) =
                    (Rejection::mismatch(node.shape, None), self.tree.submitted_text(node, values));
                self.call.report(self.report, self.call.locate(at, text.is_some()), why, text);
            }
            self.tree[id].content = Content::Parts;
        }
    }

    /// Whether strict input sent a value of another kind where an object or array belongs.
    fn is_mistyped(&self, id: NodeId, at: &Cursor<'_>) -> bool {
        let (node, call) = (&self.tree[id], self.call);
        let takes_only_parts = match node.shape.layout {
            Layout::Struct(_) | Layout::Tuple(_) | Layout::List(_) | Layout::Map(_) => true,
            // Its text names a variant.
            Layout::Tagged(_, Tagging::External) => node.value().is_some_and(|it| !it.has_text()),
            _ => node.shape.tag().is_some(),
        };
        let is_struct = |id: NodeId| matches!(self.tree[id].shape.layout, Layout::Struct(_));
        // `null` for a struct can only clear the option, entry or variant that holds it.
        let is_wrong = |sent| match node.shape.layout {
            _ if !node.is_blank(sent, call.values) => true,
            Layout::Struct(_) => {
                sent.kind == ValueKind::Null
                    && !node.shape.is_unit()
                    && node.parent.is_none_or(is_struct)
                    && !at.shape.self_and_inner().any(|it| matches!(it.layout, Layout::Option(_)))
            }
            _ => false,
        };
        takes_only_parts
            && node.value().is_some_and(|it| call.is_strict(it) && is_wrong(it))
            && !self.converts_whole(id, at)
    }

    /// Whether the value sent for a struct or collection is one, or has a converter to one.
    fn converts_whole(&self, id: NodeId, at: &Cursor<'_>) -> bool {
        let (node, mut shapes) = (&self.tree[id], at.shape.self_and_inner());
        node.sent().is_some_and(|sent| match self.call.values.object(sent) {
            Some(object) => {
                shapes.any(|shape| shape.type_id() == object.value_type())
                    || (object.content().is_some() && node.shape.put_bytes().is_some())
            }
            None if node.is_text_for_bytes(at, self.call) => true,
            None => {
                sent.has_text()
                    && !node.has_repeats()
                    && !node.is_blank(sent, self.call.values)
                    && shapes.any(|shape| self.call.conversion.reads_whole(shape, at))
            }
        })
    }

    #[inline]
    fn decide_fields(&mut self, id: NodeId, record: &Record, to: &Destination<'_>) {
        let inside = Destination { access: to.access.inside(to.at), ..*to };
        let mut children = self.tree.siblings(id);
        while let Some(child) = children.next_accepted(self.tree) {
            if let Key::Field(index, field) = self.tree[child].key
                && !self.may_skip(child, &inside)
            {
                let at = &to.at.field(field);
                let stored = to.part(|value| (record.field)(value, index as usize));
                let to = &Destination { at, stored, access: inside.access.enter(at) };
                if self.is_permitted_leaf(child, to) {
                    continue;
                }
                let has_wrong_key = if field.is_key() {
                    !self.check_key(child, to)
                } else {
                    self.decide(child, to);
                    field.is_flattened() && self.tree[child].writes(Write::Reject)
                };
                if has_wrong_key {
                    self.tree[id].status = Status::Accepted(Write::Reject);
                }
            }
        }
    }

    fn would_grow(&self, id: NodeId, to: &Destination<'_>) -> bool {
        let node = &self.tree[id];
        let is_null = node.sent().is_some_and(|sent| sent.kind == ValueKind::Null);
        node.is_accepted()
            && match to.stored {
                Stored::New | Stored::Unknown | Stored::Converted(..) => false,
                Stored::Value(_) => {
                    to.is_none()
                        && node.merges()
                        && !self.tree.is_left_blank(node, self.call.values)
                }
                Stored::Absent => !(is_null && matches!(to.at.step, Step::Key(_))),
            }
    }

    /// Refuses a node by policy, which is no error.
    fn suppress(&mut self, id: NodeId, at: &Cursor<'_>) {
        self.tree[id].status = Status::Refused;
        let list = at.parent.filter(|_| self.tree[id].is_unnamed_value());
        self.call.suppress(self.report, || list.unwrap_or(at).shown_path());
    }

    /// Reports `why` at a node, with the text that was sent for it.
    fn report_at(&mut self, id: NodeId, why: Rejection) {
        if !self.report.has_room(self.call.settings.limits.errors()) {
            return;
        }
        let node = &self.tree[id];
        let is_deferred = matches!(node.key, Key::Deferred { .. });
        let text = self.tree.submitted_text(node, self.call.values).filter(|_| !is_deferred);
        let location = self.tree.with_cursor(id, self.call, &mut |at| Location::of(at));
        self.call.report(self.report, location, why, text);
    }

    /// Refuses a node, and reports `why` for each path that was sent at or below it.
    fn reject_all(&mut self, id: NodeId, why: Option<&Rejection>) {
        let node = &self.tree[id];
        let is_named = node.value().is_some() || !self.tree.has_accepted_child(node);
        if let Some(why) = why.filter(|_| is_named && node.is_accepted()) {
            self.report_at(id, why.clone());
        }
        let mut children = self.tree.siblings(id);
        while let Some(child) = children.next_accepted(self.tree) {
            self.reject_all(child, why);
        }
        self.tree[id].status = Status::Refused;
    }
}
