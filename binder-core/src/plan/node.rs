//! One place that the input names, and what the plan has decided about it.

use std::num::NonZeroU32;

use crate::input::{Sent, Span};
use crate::model::{Field, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NodeId(pub(super) NonZeroU32);

impl NodeId {
    pub(crate) const ROOT: Self = Self(NonZeroU32::MIN);
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    /// The innermost layer of the declared type.
    pub(crate) shape: &'static Shape,
    pub(crate) key: Key,
    /// The value sent for this very path.
    pub(crate) sent: Option<Sent>,
    pub(crate) parent: Option<NodeId>,
    pub(super) first: Option<NodeId>,
    pub(super) last: Option<NodeId>,
    pub(super) next: Option<NodeId>,
    /// Further values for this path, the latest first.
    pub(super) repeats: Option<NodeId>,
    pub(crate) children: u32,
    /// One more than the highest field or index among the children, which is the likeliest next.
    pub(super) next_number: u32,
    /// The variant that a tagged enum's fields were resolved against.
    pub(crate) variant: Option<u16>,
    pub(crate) depth: u8,
    pub(crate) status: Status,
    pub(crate) intake: Intake,
    pub(crate) origin: Origin,
    pub(crate) gaps: GapPlan,
    pub(super) order: Order,
    /// Whether this is a plain value, or a struct of such, so that only policy could refuse it.
    pub(super) is_settled: bool,
}

/// Which child of its parent a node is.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Key {
    /// The root, or one of a node's repeats.
    None,
    Field(u32, &'static Field),
    Tag,
    Index(u64),
    /// A map's key that is canonical as sent.
    Text(Span),
    /// A map's key as sent, and the index of its canonical spelling.
    Respelled(Span, u32),
    /// An entry whose name can be followed only once the parent's variant is known.
    Deferred {
        entry: u32,
        unread: u32,
        name_length: u32,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    /// Only passed on the way to a name that turned out to be unknown.
    Unsent,
    /// Something was sent here or below, but none of it may be written.
    Refused,
    Live,
}

/// How a node's value relates to what the target holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Intake {
    /// The children change parts of it.
    Merge,
    /// The node's own value replaces it. Any children then change parts of that.
    Whole,
    /// A value made of the children alone replaces it.
    Rebuild,
}

/// How a list's element came by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// The name gave it.
    Named,
    /// Its position in an array.
    Listed,
    /// It follows all others, as a row of `rows[][f]` does.
    Appended,
    /// Its position among the values of a repeated name. Its faults are the whole list's.
    Repeated,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GapPlan {
    Fill,
    Close,
    /// Close, and remove the existing elements that were not sent.
    CloseAndRemove,
}

/// How a child is looked up. Forms mostly arrive in order, which needs no search at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    Ascending,
    Mixed,
    /// Mixed and many: the children are in a hash table as well.
    Hashed,
}

impl Node {
    #[inline]
    pub(super) fn new(shape: &'static Shape, key: Key) -> Self {
        Self {
            shape,
            key,
            sent: None,
            parent: None,
            first: None,
            last: None,
            next: None,
            repeats: None,
            children: 0,
            next_number: 0,
            variant: None,
            depth: 0,
            status: Status::Unsent,
            intake: Intake::Merge,
            origin: Origin::Named,
            gaps: GapPlan::Fill,
            order: Order::Ascending,
            is_settled: true,
        }
    }

    #[inline]
    pub(crate) fn is_live(&self) -> bool {
        self.status == Status::Live
    }

    #[inline]
    pub(crate) fn has_repeats(&self) -> bool {
        self.repeats.is_some()
    }

    #[inline]
    pub(super) fn first_child(&self) -> Option<NodeId> {
        self.first
    }

    #[inline]
    pub(crate) fn last_child(&self) -> Option<NodeId> {
        self.last
    }

    #[inline]
    pub(super) fn next_sibling(&self) -> Option<NodeId> {
        self.next
    }

    /// The index of an element, or the position of a field.
    #[inline]
    pub(crate) fn index(&self) -> u64 {
        match self.key {
            Key::Index(index) => index,
            Key::Field(index, _) => index.into(),
            _ => 0,
        }
    }

    #[inline]
    pub(super) fn forget_values(&mut self) {
        (self.sent, self.repeats, self.intake) = (None, None, Intake::Merge);
    }
}
