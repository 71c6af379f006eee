//! The second pass: deciding top down what each node does, and whether it may.

mod elements;
mod lists;
mod replace;
mod variants;

use std::any::Any;

pub(super) use replace::is_blank_secret;

use super::resolve::Resolver;
use super::{Access, Call, Content, Key, Mode, NodeId, Status, SubtreeCache, Tree, Write};
use crate::error::{Location, PathFault, Rejection, Report};
use crate::input::{Role, ValueKind};
use crate::model::{Layout, MapShape, Record, Shape};
use crate::path::{Cursor, KeyReader, Step};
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
    /// A value, with its options, boxes and newtypes opened.
    Value(&'v dyn Any),
    /// An `Option` that is `None`.
    Empty,
    /// No such element or entry.
    Absent,
    /// Nothing: this is inside a value that is being made.
    New,
    /// Unknown: this is inside a value that the input brings as a whole.
    Sent,
}

impl Budget {
    fn spend(&mut self, values: u64) {
        self.0 = self.0.and_then(|left| left.checked_sub(values));
    }

    pub(super) fn is_exceeded(self) -> bool {
        self.0.is_none()
    }
}

impl<'v> Stored<'v> {
    #[inline]
    fn open(shape: &Shape, value: &'v dyn Any) -> Self {
        shape.open(value).map_or(Self::Empty, Self::Value)
    }

    #[inline]
    fn value(self) -> Option<&'v dyn Any> {
        if let Self::Value(value) = self { Some(value) } else { None }
    }

    #[inline]
    fn is_new(self) -> bool {
        matches!(self, Self::New)
    }

    /// What is stored one step below, where `get` takes that step.
    #[inline]
    fn part(self, shape: &Shape, get: impl FnOnce(&'v dyn Any) -> Option<&'v dyn Any>) -> Self {
        match self {
            Self::Value(value) => get(value).map_or(Self::Absent, |part| Self::open(shape, part)),
            Self::Sent => Self::Sent,
            Self::Empty | Self::Absent | Self::New => Self::New,
        }
    }
}

impl<'a> Decider<'a> {
    #[inline]
    pub(super) fn decide_all(
        call: &'a Call<'a>,
        target: Option<&dyn Any>,
        tree: &'a mut Tree,
        report: &'a mut Report,
    ) -> Budget {
        let Call { settings, values, .. } = call;
        let budget = Budget(Some((settings.limits.values - values.size()) as u64));
        let mut decider = Self { call, tree, report, subtrees: SubtreeCache::default(), budget };
        let stored = target.map_or(Stored::New, |target| Stored::open(settings.root, target));
        let (at, access) = (&Cursor::root(settings.root), Access::root(&settings.policy));
        let to = Destination { at, stored, access };
        if !decider.may_skip(NodeId::ROOT, &to) {
            decider.decide(NodeId::ROOT, &to);
        }
        decider.budget
    }

    /// Whether nothing at or below a node could be refused, rearranged or kept.
    #[inline]
    fn may_skip(&self, id: NodeId, within: &Destination<'_>) -> bool {
        self.tree[id].is_simple
            && within.stored.is_new()
            && within.access.is_open()
            && self.call.settings.auto_grow
    }

    fn resolver(&mut self) -> Resolver<'_> {
        Resolver::new(self.call, self.tree, self.report)
    }

    fn decide(&mut self, id: NodeId, to: &Destination<'_>) {
        if self.tree[id].shape.is_leaf() {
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
        self.reconcile(id, to.at);
        let change = Change::of(&self.tree[id], to.stored, self.call.values);
        if let Some(change) = change {
            self.decide_own(id, change, to);
        }
        let stored = match self.tree[id].content {
            _ if !self.tree[id].is_accepted() => return,
            Content::Parts | Content::Present(_) => to.stored,
            Content::Value(..) => Stored::Sent,
            Content::Elements(..) => Stored::New,
        };
        let inside = &Destination { stored, ..*to };
        match &self.tree[id].shape.layout {
            Layout::Struct(record) | Layout::Tuple(record) => {
                self.decide_fields(id, record, inside);
            }
            Layout::Tagged(record, tag) => self.decide_variant(id, record, tag, inside),
            Layout::List(list) => self.decide_rows(id, list, inside),
            Layout::Map(map) => self.decide_entries(id, map, inside),
            _ => {}
        }
        self.tree.refuse_if_emptied(id);
        // Without the parts that were refused, a secret may have been left blank.
        if let Some(change) = change.filter(|_| !to.stored.is_new() && to.at.is_secret())
            && self.tree[id].writes(Write::AsSent)
        {
            self.decide_own(id, change, to);
        }
    }

    /// Weighs the value that was sent for a struct or collection against those for its parts.
    fn reconcile(&mut self, id: NodeId, at: &Cursor<'_>) {
        let node = &self.tree[id];
        let is_fallback = node.sent().is_some_and(|sent| sent.role != Role::Value);
        if is_fallback && self.tree.sent_children(node).next().is_some() {
            self.tree[id].content = Content::Parts;
        }
        match &self.tree[id].shape.layout {
            Layout::List(list) => self.arrange_list(id, list, at),
            Layout::Tuple(record) => self.arrange_tuple(id, record, at),
            Layout::Tagged(..) => self.clear_if_unchosen(id, at),
            _ => {}
        }

        let (node, values) = (&self.tree[id], self.call.values);
        if let Some(sent) = node.value()
            && self.tree.has_accepted_child(node)
            && !self.converts_whole(id, at)
        {
            if !node.is_blank(sent, values) && !self.tree.has_stronger_part(node, sent.layer) {
                let (why, text) =
                    (Rejection::mismatch(node.shape, None), self.tree.submitted_text(node, values));
                self.report.add(self.call.error(Location::of(at), why, text));
            }
            self.tree[id].content = Content::Parts;
        }
    }

    /// Whether the value sent for a struct or collection is one, or has a converter to one.
    fn converts_whole(&self, id: NodeId, at: &Cursor<'_>) -> bool {
        let (node, mut shapes) = (&self.tree[id], at.shape.self_and_inner());
        node.sent().is_some_and(|sent| match self.call.values.object(sent) {
            Some(object) => {
                shapes.any(|shape| shape.type_id() == object.value_type())
                    || (object.content().is_some() && node.shape.is::<Vec<u8>>())
            }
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
                let stored =
                    to.stored.part(at.shape, |value| (record.field)(value, index as usize));
                self.decide(child, &Destination { at, stored, access: inside.access.enter(at) });
            }
        }
    }

    fn decide_entries(&mut self, id: NodeId, map: &MapShape, to: &Destination<'_>) {
        let Call { conversion, values, .. } = self.call;
        let inside = Destination { access: to.access.inside(to.at), ..*to };
        let mut entries = self.tree.siblings(id);
        while let Some(entry) = entries.next_accepted(self.tree) {
            let (as_sent, key) = match self.tree[entry].key {
                _ if self.may_skip(entry, &inside) => continue,
                Key::Text(span) => (values.text(span), values.text(span)),
                Key::Respelled(span, _) => {
                    let key = self.tree.key_text(&self.tree[entry], values);
                    (values.text(span), &*key.unwrap_or_default().to_owned())
                }
                _ => continue,
            };
            let stored = to.stored.part(map.value, |value| conversion.entry(map, value, as_sent));
            let at = &to.at.element(Step::Key(key), map.value);
            self.decide(entry, &Destination { at, stored, access: inside.access.enter(at) });
        }
    }

    fn would_grow(&self, id: NodeId, to: &Destination<'_>) -> bool {
        let node = &self.tree[id];
        let is_null = node.sent().is_some_and(|sent| sent.kind == ValueKind::Null);
        node.is_accepted()
            && match to.stored {
                Stored::Value(_) | Stored::New | Stored::Sent => false,
                Stored::Empty => node.merges() && !self.tree.is_left_blank(node, self.call.values),
                Stored::Absent => !(is_null && matches!(to.at.step, Step::Key(_))),
            }
    }

    /// Refuses a node by policy, which is no error.
    fn suppress(&mut self, id: NodeId, at: &Cursor<'_>) {
        self.tree[id].status = Status::Refused;
        let list = at.parent.filter(|_| self.tree[id].is_unnamed_value());
        self.report.suppressed.push(list.unwrap_or(at).path());
    }

    /// Refuses a node, and reports `why` for each path that was sent at or below it.
    fn reject_all(&mut self, id: NodeId, why: Option<&Rejection>) {
        let node = &self.tree[id];
        let is_named = node.value().is_some() || !self.tree.has_accepted_child(node);
        if let Some(why) = why.filter(|_| is_named && node.is_accepted()) {
            let is_deferred = matches!(node.key, Key::Deferred { .. });
            let text = self.tree.submitted_text(node, self.call.values).filter(|_| !is_deferred);
            let location = self.tree.with_cursor(id, self.call, &mut |at| Location::of(at));
            self.report.add(self.call.error(location, why.clone(), text));
        }
        let mut children = self.tree.siblings(id);
        while let Some(child) = children.next_accepted(self.tree) {
            self.reject_all(child, why);
        }
        self.tree[id].status = Status::Refused;
    }
}
