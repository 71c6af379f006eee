//! One path that the input names: what was sent for it, and what the plan has decided.

use std::num::{NonZeroU16, NonZeroU32};

use super::children::Children;
use crate::input::{Role, Sent, Span, ValueKind};
use crate::model::{Field, Layout, ScalarKind, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(pub(super) NonZeroU32);

impl NodeId {
    pub(crate) const ROOT: Self = Self(NonZeroU32::MIN);
}

/// `content.rs` adds `is_blank`, and `resolve/deferred.rs` the methods of a deferred name.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    /// The declared type, without its options, boxes and newtypes.
    pub(crate) shape: &'static Shape,
    pub(crate) key: Key,
    pub(crate) content: Content,
    pub(crate) status: Status,
    pub(crate) parent: Option<NodeId>,
    pub(super) next: Option<NodeId>,
    pub(crate) children: Children,
    pub(crate) depth: u8,
    /// Whether this is a leaf, or structs of leaves, which leaves nothing to arrange.
    pub(crate) is_simple: bool,
    /// Whether a name for one of its rows led nowhere, so that its marker does not mean "empty".
    pub(crate) has_bad_name: bool,
}

/// Which child of its parent a node is.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Key {
    Root,
    Field(u32, &'static Field),
    /// An enum's tag. It is always the first child.
    Tag,
    /// An element, with the stored row that it was matched to if its index does not tell.
    Index(u64, Origin, Option<StoredRow>),
    /// A map's key that is canonical as sent.
    Text(Span),
    /// A map's key as sent, and the index of its canonical spelling.
    Respelled(Span, u32),
    /// The index of a key that no name has: a stored one whose line ends a browser has changed, or
    /// one that a button added.
    Stored(u32),
    /// An entry whose name can be followed only once the parent's variant is known.
    Deferred {
        entry: u32,
        unread: u32,
        name_length: u32,
    },
}

/// A position in the stored list.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StoredRow(NonZeroU32);

/// How a list's element came by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// The name gave it: `a[2]=x`.
    Named,
    /// The same, for a row that a button added: it means no stored row.
    Added,
    /// Its position in a document's array.
    Listed,
    /// It follows all others: `rows[][f]=x`.
    Appended,
    /// Its position in `a=x&a=y`. Its errors are the whole list's.
    Repeated,
}

/// What was sent under a node's own name. It says nothing of what is stored.
#[derive(Clone, Copy, Debug)]
#[repr(u32)] // A plain tag is cheaper to test than a niche, and a full one leaves no padding to copy.
pub(crate) enum Content {
    /// Nothing: only the children have values.
    Parts,
    /// A document's object. It stands for a value even if none of its keys is known.
    Present(Sent),
    /// One value for the whole. Any children then change parts of that.
    Value(Sent, Repeats),
    /// A list in full, whose elements are the children. A set is one even if sent by index.
    Elements(Option<Sent>, Repeats),
    /// A document's array whose rows have no nodes yet, and the bytes in its name. Unless the plan
    /// needs them all at once, they get theirs one at a time: see `pieces.rs`.
    Array(Sent, u32),
    /// The same for a document's object that makes a new struct or map.
    Object(Sent, u32),
}

/// The later values of a repeated name, as a link to the last of them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Repeats(pub(crate) Option<NonZeroU32>);

/// Whether a node is written. A parent's is never less than its children's while names resolve.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    /// Only passed on the way to a name that turned out to be unknown.
    Unsent,
    /// Something was sent here or below, but none of it may be written.
    Refused,
    Accepted(Write),
}

/// What happens to a stored value. `decide/replace.rs` says which of these input may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Write {
    /// Parts merge into it. A value, or a list in full, replaces it.
    AsSent,
    /// The rows that were sent merge into it, and the others are removed.
    RemoveUnsent,
    /// The entries that buttons removed go, and then those that were sent merge into it.
    RemoveEntries,
    /// Rows merge into the stored ones that they were matched to, and the rest are added.
    UpdateMatched,
    /// The same, and the list is then the rows that were sent, in their order.
    Rearrange,
    /// Another variant, made from the parts, replaces it.
    SwitchVariant,
    /// It cannot be converted back to the type that input fills, so all of that must be sent.
    Remake,
    /// A trial needs no value here: it is an untagged enum, and one of its variants fits.
    Skip,
    /// It stays as it is.
    Keep,
    /// Nothing is written or made, since its key is wrong. A form still shows what was sent.
    Reject,
}

impl Status {
    pub(crate) const ACCEPTED: Self = Self::Accepted(Write::AsSent);
}

impl Content {
    #[inline]
    pub(crate) fn value(sent: Sent) -> Self {
        Self::Value(sent, Repeats::default())
    }

    /// The same values, read as a list's elements.
    pub(crate) fn as_elements(self) -> Self {
        Self::Elements(self.sent().copied(), self.repeats())
    }

    /// The same values, read as one for the whole.
    pub(crate) fn as_value(self) -> Self {
        self.sent().map_or(Self::Parts, |sent| Self::Value(*sent, self.repeats()))
    }

    #[inline]
    fn sent(&self) -> Option<&Sent> {
        match self {
            Self::Parts => None,
            Self::Present(sent)
            | Self::Value(sent, _)
            | Self::Array(sent, _)
            | Self::Object(sent, _) => Some(sent),
            Self::Elements(sent, _) => sent.as_ref(),
        }
    }

    #[inline]
    pub(super) fn repeats(&self) -> Repeats {
        match self {
            Self::Value(_, repeats) | Self::Elements(_, repeats) => *repeats,
            Self::Parts | Self::Present(_) | Self::Array(..) | Self::Object(..) => {
                Repeats::default()
            }
        }
    }
}

impl Node {
    #[inline]
    pub(super) fn new(shape: &'static Shape, key: Key, parent: Option<NodeId>, depth: u8) -> Self {
        let (content, status, children) = (Content::Parts, Status::Unsent, Children::default());
        let (next, is_simple, has_bad_name) = (None, true, false);
        Self { shape, key, content, status, parent, next, children, depth, is_simple, has_bad_name }
    }

    /// A node that is in no tree, for a part of a document that needs none below it.
    #[inline(always)]
    pub(crate) fn detached(shape: &'static Shape, key: Key, depth: u8, content: Content) -> Self {
        Self {
            content,
            status: Status::ACCEPTED,
            ..Self::new(shape, key, Some(NodeId::ROOT), depth)
        }
    }

    /// The first value that was sent under its own name.
    #[inline]
    pub(crate) fn sent(&self) -> Option<&Sent> {
        self.content.sent()
    }

    /// The value that was sent for the whole.
    #[inline]
    pub(crate) fn value(&self) -> Option<&Sent> {
        if let Content::Value(sent, _) = &self.content { Some(sent) } else { None }
    }

    /// Whether it is a `bool` for which only a marker came.
    pub(crate) fn is_unticked_box(&self) -> bool {
        self.shape.scalar_kind() == Some(ScalarKind::Bool)
            && self.sent().is_some_and(|sent| sent.role == Role::Marker)
    }

    #[inline]
    pub(crate) fn has_repeats(&self) -> bool {
        self.content.repeats().0.is_some()
    }

    #[inline]
    pub(crate) fn is_accepted(&self) -> bool {
        matches!(self.status, Status::Accepted(_))
    }

    /// Whether it changes parts of a stored value, rather than replacing it.
    #[inline]
    pub(crate) fn merges(&self) -> bool {
        match self.status {
            Status::Accepted(Write::UpdateMatched | Write::Rearrange) => true,
            Status::Accepted(Write::SwitchVariant | Write::Remake) => false,
            _ => matches!(self.content, Content::Parts | Content::Present(_) | Content::Object(..)),
        }
    }

    #[inline]
    pub(crate) fn writes(&self, write: Write) -> bool {
        self.status == Status::Accepted(write)
    }

    /// The variant that an enum's names were resolved against.
    #[inline]
    pub(crate) fn variant(&self) -> Option<usize> {
        Some(usize::from(self.children.variant?.get()) - 1)
    }

    pub(crate) fn choose(&mut self, variant: usize) {
        self.children.variant = u16::try_from(variant + 1).ok().and_then(NonZeroU16::new);
    }

    /// The index of an element.
    #[inline]
    pub(crate) fn index(&self) -> u64 {
        if let Key::Index(index, ..) = self.key { index } else { 0 }
    }

    #[inline]
    pub(crate) fn origin(&self) -> Origin {
        if let Key::Index(_, origin, _) = self.key { origin } else { Origin::Named }
    }

    /// The position of the stored row that an element was matched to.
    pub(crate) fn stored_row(&self) -> Option<usize> {
        let Key::Index(_, _, Some(StoredRow(number))) = self.key else { return None };
        Some(number.get() as usize - 1)
    }

    pub(crate) fn match_to(&mut self, position: usize) {
        let number = u32::try_from(position + 1).ok().and_then(NonZeroU32::new);
        self.key = Key::Index(self.index(), self.origin(), number.map(StoredRow));
    }

    /// Whether a whole document is an array, such as a JSON Patch, and the target takes none.
    pub(crate) fn is_misplaced_document(&self) -> bool {
        self.parent.is_none()
            && self.shape.as_opaque().is_none()
            && self.value().is_some_and(|sent| sent.kind == ValueKind::List)
            && !matches!(self.shape.layout, Layout::List(_) | Layout::Tuple(_))
    }

    /// Whether it is a plain value in a list that was sent in full, and so has no name of its own.
    pub(crate) fn is_unnamed_value(&self) -> bool {
        self.origin() == Origin::Repeated
            || (!matches!(self.origin(), Origin::Named | Origin::Added) && self.shape.is_leaf())
    }
}
