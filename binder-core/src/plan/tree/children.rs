//! Finding a node's child by its key, in constant time however the names are ordered.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::hash::BuildHasher;
use std::num::NonZeroU16;

use super::{Key, NodeId, Origin, Tree};
use crate::input::Values;
use crate::model::{Field, Shape};

/// A node's children, as a linked list.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Children {
    pub(super) first: Option<NodeId>,
    pub(crate) last: Option<NodeId>,
    pub(crate) count: u32,
    /// One more than the highest field or index among them, which is the likeliest next.
    pub(crate) next_number: u32,
    order: Order,
    /// Whether row buttons have changed them. A list's are then in the order of the page.
    pub(crate) are_edited: bool,
    /// One more than the variant whose fields they are, once an enum has one.
    pub(super) variant: Option<NonZeroU16>,
}

/// Forms mostly arrive in order, which needs no search at all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Order {
    #[default]
    Ascending,
    Mixed,
    /// Mixed and many: they are in the [`ChildIndex`] as well.
    Hashed,
}

/// Children by their parent and the hash of their key. It is needed only while names resolve.
pub(crate) type ChildIndex = Option<HashMap<(NodeId, u32), NodeId>>;

/// A key in comparable form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum SearchKey<'a> {
    Number(u64),
    Text(&'a str),
}

/// Up to this many children, a scan is faster than hashing.
const MAX_TO_SCAN: u32 = 16;

impl Children {
    #[inline]
    pub(crate) fn are_in_order(&self) -> bool {
        self.order == Order::Ascending
    }

    /// Notes that the order in which they came is not that of their indexes.
    pub(crate) fn mark_unordered(&mut self) {
        if self.are_in_order() {
            self.order = Order::Mixed;
        }
    }

    pub(super) fn clear(&mut self) {
        *self = Self { first: None, last: None, count: 0, order: Order::Ascending, ..*self };
    }
}

impl Tree {
    /// The node of a field, which is added if it is new.
    pub(crate) fn field_child(
        &mut self,
        id: NodeId,
        index: usize,
        field: &'static Field,
    ) -> NodeId {
        let new = (field.shape().innermost(), Key::Field(index as u32, field));
        // A struct's children are bounded by its fields, so they are never hashed.
        self.numbered_child(id, index as u64, &mut None, new)
    }

    /// The field or element of `parent` with this number, which is added if it is new.
    pub(crate) fn numbered_child(
        &mut self,
        parent: NodeId,
        number: u64,
        index: &mut ChildIndex,
        (shape, key): (&'static Shape, Key),
    ) -> NodeId {
        let Children { last, next_number, order, .. } = self[parent].children;
        let wanted = SearchKey::Number(number);
        if let Some(last) = last.filter(|&last| self.search_key(last, None) == Some(wanted)) {
            return last;
        }
        let number = u32::try_from(number).unwrap_or(u32::MAX);
        if (next_number..u32::MAX).contains(&number) && order != Order::Hashed {
            return self.add_highest(parent, number, shape, key);
        }
        self[parent].children.next_number = next_number.max(number.saturating_add(1));
        self.search_or_add(parent, wanted, (None, index), |_| (shape, key))
    }

    /// Adds a child whose number is above all others', and below `u32::MAX`.
    #[inline(always)]
    pub(crate) fn add_highest(
        &mut self,
        parent: NodeId,
        number: u32,
        shape: &'static Shape,
        key: Key,
    ) -> NodeId {
        self[parent].children.next_number = number + 1;
        self.add_child(parent, shape, key)
    }

    /// The entry of the map `parent` with this canonical key, added as `new` says if there is none.
    pub(crate) fn keyed_child(
        &mut self,
        parent: NodeId,
        key: &str,
        (values, index): (&Values, &mut ChildIndex),
        new: impl FnOnce(&mut Self) -> (&'static Shape, Key),
    ) -> NodeId {
        let Children { last, order, .. } = self[parent].children;
        match last.map(|last| (last, self.key_text(&self[last], values).cmp(&Some(key)))) {
            Some((last, Ordering::Equal)) => last,
            Some((_, Ordering::Less)) | None if order == Order::Ascending => {
                let (shape, key) = new(self);
                self.add_child(parent, shape, key)
            }
            _ => self.search_or_add(parent, SearchKey::Text(key), (Some(values), index), new),
        }
    }

    #[inline(never)]
    fn search_or_add(
        &mut self,
        parent: NodeId,
        wanted: SearchKey<'_>,
        (values, index): (Option<&Values>, &mut ChildIndex),
        new: impl FnOnce(&mut Self) -> (&'static Shape, Key),
    ) -> NodeId {
        let Children { count, order, .. } = self[parent].children;
        let add = |tree: &mut Self| {
            let (shape, key) = new(tree);
            tree.add_child(parent, shape, key)
        };
        if count <= MAX_TO_SCAN || self[parent].shape.as_record().is_some() {
            self[parent].children.order = Order::Mixed;
            let found =
                self.child_ids(parent).find(|&id| self.search_key(id, values) == Some(wanted));
            return found.unwrap_or_else(|| add(self));
        }
        let index = index.get_or_insert_default();
        if order != Order::Hashed {
            for id in self.child_ids(parent) {
                if let Some(key) = self.search_key(id, values) {
                    index.insert(self.hash_key(index, parent, key, values), id);
                }
            }
            self[parent].children.order = Order::Hashed;
        }
        *index.entry(self.hash_key(index, parent, wanted, values)).or_insert_with(|| add(self))
    }

    /// Where a child is in `index`, or would be. Where hashes collide, the next free one is taken.
    fn hash_key(
        &self,
        index: &HashMap<(NodeId, u32), NodeId>,
        parent: NodeId,
        key: SearchKey<'_>,
        values: Option<&Values>,
    ) -> (NodeId, u32) {
        let mut hash = index.hasher().hash_one(key) as u32;
        while index.get(&(parent, hash)).is_some_and(|&id| self.search_key(id, values) != Some(key))
        {
            hash = hash.wrapping_add(1);
        }
        (parent, hash)
    }

    fn search_key<'a>(&'a self, id: NodeId, values: Option<&'a Values>) -> Option<SearchKey<'a>> {
        match self[id].key {
            Key::Field(index, _) => Some(SearchKey::Number(index.into())),
            Key::Index(_, Origin::Appended, _) => None,
            Key::Index(index, ..) => Some(SearchKey::Number(index)),
            _ => self.key_text(&self[id], values?).map(SearchKey::Text),
        }
    }
}
