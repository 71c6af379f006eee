//! The plan: one node for each place that the input names, in one arena.

use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};

use super::node::Order;
use super::{Intake, Key, Node, NodeId, Status};
use crate::input::{Sent, Span, Values};
use crate::model::{Bindable, Field, Layout, Shape};
use crate::path::{Cursor, Step};

#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    nodes: Vec<Node>,
    canonical_keys: Vec<String>,
}

impl Tree {
    #[inline]
    pub(super) fn new(root: &'static Shape, capacity: usize) -> Self {
        let mut nodes = Vec::with_capacity(capacity);
        let shape = root.innermost();
        let is_settled = matches!(shape.layout, Layout::Struct(_));
        nodes.push(Node { status: Status::Live, is_settled, ..Node::new(shape, Key::None) });
        Self { nodes, canonical_keys: Vec::new() }
    }

    #[inline]
    fn next_id(&self) -> NodeId {
        // The limit on values, which is capped, keeps the arena far below 32 bits.
        NodeId(NonZeroU32::MIN.saturating_add(self.nodes.len() as u32))
    }

    fn push(&mut self, node: Node) -> NodeId {
        let id = self.next_id();
        self.nodes.push(node);
        id
    }

    /// A child of `parent` that is not yet among its children.
    pub(super) fn adopt(&mut self, parent: NodeId, child: Node) -> NodeId {
        let depth = self[parent].depth.saturating_add(1);
        self.push(Node { parent: Some(parent), depth, ..child })
    }

    #[inline(always)]
    pub(super) fn add_child(&mut self, parent: NodeId, shape: &'static Shape, key: Key) -> NodeId {
        let id = self.next_id();
        let adds_step = !matches!(key, Key::Field(_, field) if field.is_inline());
        let depth = self[parent].depth.saturating_add(adds_step.into());
        self.link(parent, id);
        self.nodes.push(Node { parent: Some(parent), depth, ..Node::new(shape, key) });
        if !shape.is_leaf() && !matches!(shape.layout, Layout::Struct(_)) {
            self.unsettle(id);
        }
        id
    }

    /// Adds leaves with their values, as the next fields of a struct, and returns how many.
    #[inline(always)]
    pub(super) fn add_values<'v>(
        &mut self,
        parent: NodeId,
        values: impl Iterator<Item = (&'static Field, &'static Shape, &'v Sent)>,
    ) -> u32 {
        let first = self.next_id();
        let Node { depth, next_number, .. } = self[parent];
        let blank = Node {
            parent: Some(parent),
            depth: depth + 1,
            intake: Intake::Whole,
            status: Status::Live,
            ..Node::new(bool::SHAPE, Key::None)
        };
        let mut count = 0;
        for (field, shape, sent) in values {
            let key = Key::Field(next_number + count, field);
            count += 1;
            // They are neighbours in the arena. The last one's link is cut below.
            let next = NonZeroU32::new(first.0.get() + count).map(NodeId);
            self.nodes.push(Node { shape, key, sent: Some(*sent), next, ..blank });
        }
        if count > 0 {
            let last = NodeId(first.0.saturating_add(count - 1));
            self[last].next = None;
            self.link(parent, first);
            let node = &mut self[parent];
            (node.last, node.next_number) = (Some(last), next_number + count);
            node.children += count - 1;
            self.raise(parent, Status::Live);
        }
        count
    }

    #[inline(always)]
    fn link(&mut self, parent: NodeId, child: NodeId) {
        let node = &mut self[parent];
        node.children += 1;
        match node.last.replace(child) {
            Some(previous) => self[previous].next = Some(child),
            None => node.first = Some(child),
        }
    }

    /// Notes that there is something to decide at this node, and so on the way to it.
    pub(super) fn unsettle(&mut self, id: NodeId) {
        let mut next = Some(id);
        while let Some(node) = next.map(|id| &mut self[id])
            && node.is_settled
        {
            node.is_settled = false;
            next = node.parent;
        }
    }

    /// Makes `children` the only children of `parent`, in that order.
    pub(super) fn relink(&mut self, parent: NodeId, children: impl IntoIterator<Item = NodeId>) {
        let node = &mut self[parent];
        (node.first, node.last, node.children, node.order) = (None, None, 0, Order::Ascending);
        for child in children {
            self[child].next = None;
            self.link(parent, child);
        }
    }

    /// Gives a value to a node whose parent is live already.
    pub(super) fn attach_whole(&mut self, id: NodeId, sent: Sent) {
        let node = &mut self[id];
        (node.sent, node.intake, node.status) = (Some(sent), Intake::Whole, Status::Live);
        node.is_settled &= node.shape.is_leaf();
    }

    pub(super) fn add_repeat(&mut self, id: NodeId, sent: Sent) {
        let Node { shape, repeats, .. } = self[id];
        let repeat =
            self.push(Node { sent: Some(sent), next: repeats, ..Node::new(shape, Key::None) });
        self[id].repeats = Some(repeat);
    }

    pub(super) fn respell(&mut self, as_sent: Span, canonical: String) -> Key {
        self.canonical_keys.push(canonical);
        Key::Respelled(as_sent, self.canonical_keys.len() as u32 - 1)
    }

    /// The canonical key of a map's entry.
    #[inline]
    pub(crate) fn key_text<'a>(&'a self, node: &Node, values: &'a Values) -> Option<&'a str> {
        match node.key {
            Key::Text(span) => Some(values.text(span)),
            Key::Respelled(_, index) => Some(&self.canonical_keys[index as usize]),
            _ => None,
        }
    }

    /// Raises a node and those above it to at least `status`.
    #[inline]
    pub(super) fn raise(&mut self, id: NodeId, status: Status) {
        let mut next = Some(id);
        while let Some(node) = next.map(|id| &mut self[id])
            && (node.status as u8) < (status as u8)
        {
            node.status = status;
            next = node.parent;
        }
    }

    pub(super) fn child_ids(&self, parent: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(self[parent].first, |&id| self[id].next)
    }

    #[inline]
    pub(crate) fn children<'a>(
        &'a self,
        parent: &Node,
    ) -> impl Iterator<Item = &'a Node> + use<'a> {
        std::iter::successors(parent.first.map(|id| &self[id]), |node| Some(&self[node.next?]))
    }

    #[inline]
    pub(crate) fn live_children<'a>(
        &'a self,
        parent: &Node,
    ) -> impl Iterator<Item = &'a Node> + use<'a> {
        self.children(parent).filter(|child| child.is_live())
    }

    /// Runs `body` with the place of a node, for the rare step that has no walk to give it one.
    pub(crate) fn with_cursor<R>(
        &self,
        node: &Node,
        (root, values): (&'static Shape, &Values),
        body: &mut dyn FnMut(&Cursor<'_>) -> R,
    ) -> R {
        let Some(parent) = node.parent.map(|id| &self[id]) else {
            return body(&Cursor::root(root));
        };
        self.with_cursor(parent, (root, values), &mut |above| {
            body(&self.cursor_of(node, &above.opened(), values))
        })
    }

    /// The place of `child`, given its parent's.
    #[inline]
    pub(crate) fn cursor_of<'a>(
        &'a self,
        child: &Node,
        above: &'a Cursor<'a>,
        values: &'a Values,
    ) -> Cursor<'a> {
        let parent = above.shape.innermost();
        let element = |step| above.element(step, parent.element().unwrap_or(child.shape));
        match (child.key, self.key_text(child, values)) {
            (Key::Field(_, field), _) => above.field(field),
            (Key::Tag, _) => above.tag(parent.tag().unwrap_or_default()),
            (Key::Index(index), _) => element(Step::Index(index)),
            (_, Some(key)) => element(Step::Key(key)),
            (_, None) => *above,
        }
    }
}

impl Index<NodeId> for Tree {
    type Output = Node;

    #[inline]
    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.0.get() as usize - 1]
    }
}

impl IndexMut<NodeId> for Tree {
    #[inline]
    fn index_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id.0.get() as usize - 1]
    }
}
