//! The plan: one node for each path that the input names, in one arena.

mod bytes;
mod children;
mod cleaning;
mod content;
mod node;

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};

pub(super) use children::ChildIndex;
pub(crate) use node::{Content, Key, Node, NodeId, Origin, Repeats, Status, Write};

use super::{AccessState, Call};
use crate::input::{Sent, Span, Values};
use crate::model::{Bindable, Field, Layout, Shape};
use crate::path::{Cursor, Step, push_entry};
use children::Children;

/// `children.rs` has the methods that find a child, and `content.rs` those that read its values.
#[derive(Clone, Debug)]
pub(crate) struct Tree {
    nodes: Vec<Node>,
    /// Each later value of a repeated name, with a link to the one before it.
    repeats: Vec<(Sent, Repeats)>,
    canonical_keys: Vec<String>,
    /// What `clean` functions made of the texts at these spans.
    cleaned: BTreeMap<Span, String>,
    rare: Option<Box<Rare>>,
    /// Whether the root is an unread object whose keys name its fields in turn.
    pub(crate) has_root_keys_in_order: bool,
}

/// What few calls need.
#[derive(Clone, Debug, Default)]
struct Rare {
    /// The access inside each restricted array that is left unread, by its first entry.
    row_access: BTreeMap<u32, AccessState>,
    /// The text of each `json` field, whose node now has the document.
    json_texts: BTreeMap<NodeId, Sent>,
    /// What long keys add to the paths of the stored rows that are removed.
    bytes_of_removed_paths: usize,
    /// The entry of the input that has the state of each collection that buttons have changed.
    row_states: BTreeMap<NodeId, usize>,
    /// The stored keys that buttons have removed from each map.
    removed_keys: BTreeMap<NodeId, BTreeSet<String>>,
}

/// Goes through a node's children while the tree changes.
pub(super) struct Siblings(Option<NodeId>);

impl Siblings {
    #[inline]
    pub(super) fn next_accepted(&mut self, tree: &Tree) -> Option<NodeId> {
        loop {
            let id = self.0?;
            self.0 = tree[id].next;
            if tree[id].is_accepted() {
                return Some(id);
            }
        }
    }
}

impl Tree {
    #[inline]
    pub(crate) fn new(root: &'static Shape, capacity: usize) -> Self {
        let mut nodes = Vec::with_capacity(capacity);
        let root = Node::new(root.innermost(), Key::Root, None, 0);
        let is_simple = matches!(root.shape.layout, Layout::Struct(_));
        nodes.push(Node { status: Status::ACCEPTED, is_simple, ..root });
        Self {
            nodes,
            repeats: Vec::new(),
            canonical_keys: Vec::new(),
            cleaned: BTreeMap::new(),
            rare: None,
            has_root_keys_in_order: false,
        }
    }

    /// A tree whose root stands for `node` of another, with nothing sent yet.
    pub(super) fn below(node: &Node) -> Self {
        const TYPICAL_NODES: usize = 8;
        let mut tree = Self::new(node.shape, TYPICAL_NODES);
        tree[NodeId::ROOT].depth = node.depth;
        tree
    }

    /// Takes out all but the root.
    #[inline]
    pub(super) fn clear(&mut self) {
        self.nodes.truncate(1);
        self[NodeId::ROOT].children = Children::default();
        self.repeats.clear();
        self.canonical_keys.clear();
        if !self.cleaned.is_empty() {
            self.cleaned.clear();
        }
        self.rare = None;
    }

    pub(super) fn restrict_rows(&mut self, array: &Sent, access: AccessState) {
        self.rare.get_or_insert_default().row_access.insert(array.span.start, access);
    }

    /// The access inside an array that was left unread, unless all in it is permitted.
    #[inline]
    pub(crate) fn access_to_rows(&self, array: &Sent) -> Option<AccessState> {
        self.rare.as_ref()?.row_access.get(&array.span.start).copied()
    }

    pub(super) fn keep_json_text(&mut self, id: NodeId, text: Sent) {
        self.rare.get_or_insert_default().json_texts.insert(id, text);
    }

    /// The text that the document at a node was read from.
    pub(crate) fn json_text(&self, node: &Node) -> Option<&Sent> {
        self.rare.as_ref()?.json_texts.get(&self.id_of(node)?)
    }

    fn id_of(&self, node: &Node) -> Option<NodeId> {
        Some(NodeId(NonZeroU32::MIN.saturating_add(self.nodes.element_offset(node)? as u32)))
    }

    pub(super) fn keep_row_state(&mut self, id: NodeId, entry: usize) {
        self[id].children.are_edited = true;
        self.rare.get_or_insert_default().row_states.insert(id, entry);
    }

    pub(super) fn row_state(&self, id: NodeId) -> Option<usize> {
        self.rare.as_ref()?.row_states.get(&id).copied()
    }

    pub(super) fn keep_removed_keys(&mut self, id: NodeId, keys: Vec<String>) {
        self.rare.get_or_insert_default().removed_keys.insert(id, keys.into_iter().collect());
    }

    /// The canonical keys that are to be removed from the stored map at a node.
    #[inline]
    pub(crate) fn removed_keys(&self, node: &Node) -> Option<&BTreeSet<String>> {
        self.rare.as_ref()?.removed_keys.get(&self.id_of(node)?)
    }

    /// Notes that so many stored rows of the list at `at` may be listed as changed.
    pub(super) fn note_removal(&mut self, rows: usize, at: &Cursor<'_>) {
        /// Paths up to this length are in proportion to the value that had the rows.
        const ORDINARY_PATH: usize = 128;
        let bytes = at.shown_path().len().saturating_sub(ORDINARY_PATH).saturating_mul(rows);
        if bytes > 0 {
            let total = &mut self.rare.get_or_insert_default().bytes_of_removed_paths;
            *total = total.saturating_add(bytes);
        }
    }

    #[inline]
    pub(super) fn bytes_of_removed_paths(&self) -> usize {
        self.rare.as_ref().map_or(0, |rare| rare.bytes_of_removed_paths)
    }

    /// The number of nodes.
    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    fn next_id(&self) -> NodeId {
        // The limit on values, which is capped, keeps the arena far below 32 bits.
        NodeId(NonZeroU32::MIN.saturating_add(self.nodes.len() as u32))
    }

    #[inline(always)]
    pub(super) fn add_child(&mut self, parent: NodeId, shape: &'static Shape, key: Key) -> NodeId {
        let id = self.next_id();
        let adds_step = !matches!(key, Key::Field(_, field) if field.is_inline());
        let depth = self[parent].depth.saturating_add(adds_step.into());
        self.link(parent, id);
        push_entry(&mut self.nodes, Node::new(shape, key, Some(parent), depth));
        if !shape.is_leaf() && !matches!(shape.layout, Layout::Struct(_)) {
            self.mark_not_simple(id);
        }
        id
    }

    /// Adds leaves with their values, as the next fields of a struct, and returns how many.
    #[inline(always)]
    pub(super) fn add_leaves<'v>(
        &mut self,
        parent: NodeId,
        leaves: impl Iterator<Item = (&'static Field, &'static Shape, &'v Sent)>,
    ) -> u32 {
        let first = self.next_id();
        let Node { depth, children: Children { next_number, .. }, .. } = self[parent];
        let mut count = 0;
        for (field, shape, sent) in leaves {
            let leaf =
                Node::new(shape, Key::Field(next_number + count, field), Some(parent), depth + 1);
            count += 1;
            // They are neighbours in the arena. The last one's link is cut below.
            let next = NonZeroU32::new(first.0.get() + count).map(NodeId);
            push_entry(
                &mut self.nodes,
                Node { content: Content::value(*sent), status: Status::ACCEPTED, next, ..leaf },
            );
        }
        if count > 0 {
            let last = NodeId(first.0.saturating_add(count - 1));
            self[last].next = None;
            self.link(parent, first);
            let children = &mut self[parent].children;
            (children.last, children.next_number) = (Some(last), next_number + count);
            children.count += count - 1;
            self.raise(parent, Status::ACCEPTED);
        }
        count
    }

    #[inline(always)]
    fn link(&mut self, parent: NodeId, child: NodeId) {
        let children = &mut self[parent].children;
        children.count += 1;
        match children.last.replace(child) {
            Some(previous) => self[previous].next = Some(child),
            None => children.first = Some(child),
        }
    }

    /// Makes `children` the only children of `parent`, in that order.
    pub(super) fn relink(&mut self, parent: NodeId, children: impl IntoIterator<Item = NodeId>) {
        self[parent].children.clear();
        for child in children {
            self[child].next = None;
            self.link(parent, child);
        }
    }

    /// Notes that there is something to arrange at this node, and so on the way to it.
    pub(super) fn mark_not_simple(&mut self, id: NodeId) {
        let mut next = Some(id);
        while let Some(node) = next.map(|id| &mut self[id])
            && node.is_simple
        {
            node.is_simple = false;
            next = node.parent;
        }
    }

    /// Raises a node and those above it to at least `status`.
    #[inline]
    pub(super) fn raise(&mut self, id: NodeId, status: Status) {
        let mut next = Some(id);
        while let Some(node) = next.map(|id| &mut self[id])
            && node.status < status
        {
            node.status = status;
            next = node.parent;
        }
    }

    /// Gives a value to a node whose parent is accepted already.
    pub(super) fn set_value(&mut self, id: NodeId, sent: Sent) {
        let node = &mut self[id];
        (node.content, node.status) = (Content::value(sent), Status::ACCEPTED);
        node.is_simple &= node.shape.is_leaf();
    }

    pub(super) fn add_repeat(&mut self, id: NodeId, sent: Sent) {
        self.repeats.push((sent, self[id].content.repeats()));
        let last = Repeats(NonZeroU32::new(self.repeats.len() as u32));
        if let Content::Value(_, repeats) | Content::Elements(_, repeats) = &mut self[id].content {
            *repeats = last;
        }
    }

    /// Keeps a node whose every part was refused from growing the target.
    #[inline]
    pub(super) fn refuse_if_emptied(&mut self, id: NodeId) {
        if self[id].sent().is_none() && id != NodeId::ROOT && !self.has_accepted_child(&self[id]) {
            self[id].status = Status::Refused;
        }
    }

    /// Keeps a spelling of a key that the input does not have, and returns its index.
    pub(super) fn add_key(&mut self, spelling: String) -> u32 {
        self.canonical_keys.push(spelling);
        self.canonical_keys.len() as u32 - 1
    }

    /// The text that an entry's key is parsed from.
    pub(crate) fn key_source<'a>(&'a self, node: &Node, values: &'a Values) -> Option<&'a str> {
        match node.key {
            Key::Respelled(as_sent, _) => Some(values.text(as_sent)),
            _ => self.key_text(node, values),
        }
    }

    /// The canonical key of a map's entry.
    #[inline]
    pub(crate) fn key_text<'a>(&'a self, node: &Node, values: &'a Values) -> Option<&'a str> {
        match node.key {
            Key::Text(span) => Some(values.text(span)),
            Key::Respelled(_, index) | Key::Stored(index) => {
                Some(&self.canonical_keys[index as usize])
            }
            _ => None,
        }
    }

    /// The node of an enum's tag, which is added if there is none.
    pub(super) fn tag_node(&mut self, id: NodeId) -> NodeId {
        let first = self[id].children.first;
        first.unwrap_or_else(|| self.add_child(id, String::SHAPE, Key::Tag))
    }

    #[inline]
    pub(super) fn siblings(&self, parent: NodeId) -> Siblings {
        Siblings(self[parent].children.first)
    }

    pub(super) fn child_ids(&self, parent: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(self[parent].children.first, |&id| self[id].next)
    }

    #[inline]
    pub(crate) fn children(&self, parent: &Node) -> impl Iterator<Item = &Node> + use<'_> {
        let first = parent.children.first.map(|id| &self[id]);
        std::iter::successors(first, |node| Some(&self[node.next?]))
    }

    /// The children that something was sent for, be it accepted or refused.
    pub(crate) fn sent_children(&self, parent: &Node) -> impl Iterator<Item = &Node> + use<'_> {
        self.children(parent).filter(|child| child.status != Status::Unsent)
    }

    #[inline]
    pub(crate) fn accepted_children(&self, parent: &Node) -> impl Iterator<Item = &Node> + use<'_> {
        self.children(parent).filter(|child| child.is_accepted())
    }

    #[inline]
    pub(crate) fn has_accepted_child(&self, parent: &Node) -> bool {
        self.accepted_children(parent).next().is_some()
    }

    /// Runs `body` with a node's cursor, for the rare step that has no walk to give it one.
    pub(super) fn with_cursor<R>(
        &self,
        id: NodeId,
        call: &Call<'_>,
        body: &mut dyn FnMut(&Cursor<'_>) -> R,
    ) -> R {
        let Some(parent) = self[id].parent else { return body(call.root) };
        self.with_cursor(parent, call, &mut |above| {
            body(&self.cursor_of(&self[id], &above.opened(), call.values))
        })
    }

    /// The cursor of `child`, given its parent's.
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
            (Key::Index(index, ..), _) => element(Step::Index(index)),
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
