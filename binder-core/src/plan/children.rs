//! Finding a node's child by its key, in constant time however the names are ordered.

use std::cmp::Ordering;
use std::collections::HashMap;

use super::node::Order;
use super::{Key, Node, NodeId, Origin, Tree};
use crate::input::Values;
use crate::model::Shape;

/// The children of nodes whose order is [`Order::Hashed`]. It is needed only while resolving.
pub(super) type ChildIndex = Option<HashMap<(NodeId, u64, Box<str>), NodeId>>;

/// A key in comparable form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Wanted<'a> {
    Number(u64),
    Text(&'a str),
}

/// Up to this many children, a scan is faster than hashing.
const MAX_TO_SCAN: u32 = 16;

impl Tree {
    /// The field or element of `parent` with this number, which is added if it is new.
    pub(super) fn numbered_child(
        &mut self,
        parent: NodeId,
        number: u64,
        index_of: &mut ChildIndex,
        (shape, key): (&'static Shape, Key),
    ) -> NodeId {
        let node = &self[parent];
        let last =
            node.last.filter(|&last| self.wanted(last, None) == Some(Wanted::Number(number)));
        match (last, u32::try_from(number)) {
            (Some(last), _) => last,
            (_, Ok(number))
                if (node.next_number..u32::MAX).contains(&number)
                    && node.order != Order::Hashed =>
            {
                self.add_highest(parent, number, shape, key)
            }
            _ => {
                let highest =
                    u32::try_from(number).map_or(u32::MAX, |number| number.saturating_add(1));
                self[parent].next_number = node.next_number.max(highest);
                self.search_or_add(parent, Wanted::Number(number), (None, index_of), |_| {
                    (shape, key)
                })
            }
        }
    }

    /// Adds a child whose number is above all others', and below `u32::MAX`.
    #[inline(always)]
    pub(super) fn add_highest(
        &mut self,
        parent: NodeId,
        number: u32,
        shape: &'static Shape,
        key: Key,
    ) -> NodeId {
        self[parent].next_number = number + 1;
        self.add_child(parent, shape, key)
    }

    /// The entry of the map `parent` with this canonical key, added as `new` says if there is none.
    pub(super) fn keyed_child(
        &mut self,
        parent: NodeId,
        key: &str,
        (values, index_of): (&Values, &mut ChildIndex),
        new: impl FnOnce(&mut Self) -> (&'static Shape, Key),
    ) -> NodeId {
        let node = &self[parent];
        let last = node.last.map(|last| (last, self.key_text(&self[last], values).cmp(&Some(key))));
        match last {
            Some((last, Ordering::Equal)) => last,
            Some((_, Ordering::Less)) | None if node.order == Order::Ascending => {
                let (shape, key) = new(self);
                self.add_child(parent, shape, key)
            }
            _ => self.search_or_add(parent, Wanted::Text(key), (Some(values), index_of), new),
        }
    }

    #[inline(never)]
    fn search_or_add(
        &mut self,
        parent: NodeId,
        wanted: Wanted<'_>,
        (values, index_of): (Option<&Values>, &mut ChildIndex),
        new: impl FnOnce(&mut Self) -> (&'static Shape, Key),
    ) -> NodeId {
        self.search(parent, wanted, values, index_of).unwrap_or_else(|| {
            let (shape, key) = new(self);
            let id = self.add_child(parent, shape, key);
            if self[parent].order == Order::Hashed {
                index_of.get_or_insert_default().insert(hash_key(parent, wanted), id);
            }
            id
        })
    }

    fn search(
        &mut self,
        parent: NodeId,
        wanted: Wanted<'_>,
        values: Option<&Values>,
        index_of: &mut ChildIndex,
    ) -> Option<NodeId> {
        let Node { children, order, shape, .. } = self[parent];
        // A struct's children are bounded by its fields, not by the input.
        if children <= MAX_TO_SCAN || shape.as_record().is_some() {
            self[parent].order = Order::Mixed;
            return self.child_ids(parent).find(|&id| self.wanted(id, values) == Some(wanted));
        }
        let index_of = index_of.get_or_insert_default();
        if order != Order::Hashed {
            let keyed = |id| Some((hash_key(parent, self.wanted(id, values)?), id));
            index_of.extend(self.child_ids(parent).filter_map(keyed));
            self[parent].order = Order::Hashed;
        }
        index_of.get(&hash_key(parent, wanted)).copied()
    }

    fn wanted<'a>(&'a self, id: NodeId, values: Option<&'a Values>) -> Option<Wanted<'a>> {
        let node = &self[id];
        match node.key {
            Key::Field(index, _) => Some(Wanted::Number(index.into())),
            Key::Index(index) if node.origin != Origin::Appended => Some(Wanted::Number(index)),
            _ => self.key_text(node, values?).map(Wanted::Text),
        }
    }
}

fn hash_key(parent: NodeId, wanted: Wanted<'_>) -> (NodeId, u64, Box<str>) {
    match wanted {
        Wanted::Number(number) => (parent, number, Box::default()),
        Wanted::Text(text) => (parent, 0, text.into()),
    }
}
