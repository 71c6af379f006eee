//! The plan: one node for each place that the input names, in one arena.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};

use crate::convert::trim;
use crate::input::{Form, Role, Sent, Span, Values};
use crate::path::{Place, Step};
use crate::shape::{Bindable, Field, Habits, Layout, ScalarKind, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NodeId(NonZeroU32);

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
    first: Option<NodeId>,
    last: Option<NodeId>,
    next: Option<NodeId>,
    /// Further values for this path, the latest first.
    repeats: Option<NodeId>,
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
    /// Mixed and many: the children are in [`Tree::lookup`].
    Hashed,
}

/// A key in comparable form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Wanted<'a> {
    Number(u64),
    Text(&'a str),
}

/// Up to this many children, a scan is faster than hashing.
const MOST_TO_SCAN: u32 = 16;

#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    nodes: Vec<Node>,
    canonical_keys: Vec<String>,
}

/// The children of nodes whose order is [`Order::Hashed`]. It is needed only while resolving.
pub(super) type Lookup = Option<HashMap<(NodeId, u64, Box<str>), NodeId>>;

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

    /// Whether `sent`, as a value for this node, is null or has no visible text.
    #[inline]
    pub(crate) fn is_blank(&self, sent: &Sent, values: &Values) -> bool {
        match sent.form {
            Form::Text => {
                let text = values.text(sent.span);
                trim(text).is_empty() && !self.means_something_blank(sent, text)
            }
            form => form == Form::Null,
        }
    }

    /// A flag's presence is its value, and a space is a character.
    fn means_something_blank(&self, sent: &Sent, text: &str) -> bool {
        let has = |habit| matches!(self.key, Key::Field(_, field) if field.habits.has(habit));
        let is_char = self.shape.scalar_kind() == Some(ScalarKind::Char) && !has(Habits::TRIM);
        (has(Habits::FLAG) && sent.role != Role::Marker) || (is_char && text.chars().count() == 1)
    }
}

impl Tree {
    #[inline]
    pub(super) fn new(root: &'static Shape, capacity: usize) -> Self {
        let mut nodes = Vec::with_capacity(capacity);
        let shape = root.core();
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

    /// The field or element of `parent` with this number, which is added if it is new.
    pub(super) fn numbered_child(
        &mut self,
        parent: NodeId,
        number: u64,
        lookup: &mut Lookup,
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
                self.search_or_add(parent, Wanted::Number(number), (None, lookup), |_| (shape, key))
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
        (values, lookup): (&Values, &mut Lookup),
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
            _ => self.search_or_add(parent, Wanted::Text(key), (Some(values), lookup), new),
        }
    }

    #[inline(never)]
    fn search_or_add(
        &mut self,
        parent: NodeId,
        wanted: Wanted<'_>,
        (values, lookup): (Option<&Values>, &mut Lookup),
        new: impl FnOnce(&mut Self) -> (&'static Shape, Key),
    ) -> NodeId {
        self.search(parent, wanted, values, lookup).unwrap_or_else(|| {
            let (shape, key) = new(self);
            let id = self.add_child(parent, shape, key);
            if self[parent].order == Order::Hashed {
                lookup.get_or_insert_default().insert(hash_key(parent, wanted), id);
            }
            id
        })
    }

    fn search(
        &mut self,
        parent: NodeId,
        wanted: Wanted<'_>,
        values: Option<&Values>,
        lookup: &mut Lookup,
    ) -> Option<NodeId> {
        let Node { children, order, shape, .. } = self[parent];
        // A struct's children are bounded by its fields, not by the input.
        if children <= MOST_TO_SCAN || shape.as_record().is_some() {
            self[parent].order = Order::Mixed;
            return self.child_ids(parent).find(|&id| self.wanted(id, values) == Some(wanted));
        }
        let lookup = lookup.get_or_insert_default();
        if order != Order::Hashed {
            let keyed = |id| Some((hash_key(parent, self.wanted(id, values)?), id));
            lookup.extend(self.child_ids(parent).filter_map(keyed));
            self[parent].order = Order::Hashed;
        }
        lookup.get(&hash_key(parent, wanted)).copied()
    }

    fn wanted<'a>(&'a self, id: NodeId, values: Option<&'a Values>) -> Option<Wanted<'a>> {
        let node = &self[id];
        match node.key {
            Key::Field(index, _) => Some(Wanted::Number(index.into())),
            Key::Index(index) if node.origin != Origin::Appended => Some(Wanted::Number(index)),
            _ => self.key_text(node, values?).map(Wanted::Text),
        }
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

    /// All values sent for a node's own path, in order.
    pub(crate) fn own_values(&self, node: &Node) -> Vec<Sent> {
        let repeats = std::iter::successors(node.repeats, |&id| self[id].next);
        let mut values: Vec<Sent> =
            repeats.filter_map(|id| self[id].sent).chain(node.sent).collect();
        values.reverse();
        values
    }

    /// What was typed for a node's own path, with repeats joined by commas.
    pub(crate) fn typed(&self, node: &Node, values: &Values) -> Option<String> {
        let first = node.sent.filter(|sent| sent.role != Role::Marker)?;
        if first.has_text() && node.shape.has_secret_part() {
            return None;
        }
        if !node.has_repeats() {
            return values.text_of(&first).map(str::to_owned);
        }
        let own = self.own_values(node);
        let texts: Vec<&str> = own.iter().filter_map(|sent| values.text_of(sent)).collect();
        (!texts.is_empty()).then(|| texts.join(","))
    }

    /// Whether a value that is not blank was sent for this node or below it.
    pub(crate) fn has_content(&self, node: &Node, values: &Values) -> bool {
        let is_content = |sent: &Sent| match sent.form {
            Form::List | Form::Map => matches!(node.key, Key::Deferred { .. }),
            _ => !node.is_blank(sent, values),
        };
        (node.intake != Intake::Rebuild && node.sent.as_ref().is_some_and(is_content))
            || self.live_children(node).any(|child| self.has_content(child, values))
    }

    /// Whether all that was sent for this node or below it is a form's blank inputs.
    pub(crate) fn is_left_blank(&self, node: &Node, values: &Values) -> bool {
        node.sent.is_none_or(|sent| sent.from_html_form && node.is_blank(&sent, values))
            && !(node.intake == Intake::Rebuild && self.has_content(node, values))
            && self.live_children(node).all(|child| self.is_left_blank(child, values))
    }

    /// Runs `body` with the place of a node, for the rare step that has no walk to give it one.
    pub(crate) fn with_place<R>(
        &self,
        node: &Node,
        (root, values): (&'static Shape, &Values),
        body: &mut dyn FnMut(&Place<'_>) -> R,
    ) -> R {
        let Some(parent) = node.parent.map(|id| &self[id]) else { return body(&Place::root(root)) };
        self.with_place(parent, (root, values), &mut |above| {
            body(&self.place_of(node, &above.opened(), values))
        })
    }

    /// The place of `child`, given its parent's.
    #[inline]
    pub(crate) fn place_of<'a>(
        &'a self,
        child: &Node,
        above: &'a Place<'a>,
        values: &'a Values,
    ) -> Place<'a> {
        let parent = above.shape.core();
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

fn hash_key(parent: NodeId, wanted: Wanted<'_>) -> (NodeId, u64, Box<str>) {
    match wanted {
        Wanted::Number(number) => (parent, number, Box::default()),
        Wanted::Text(text) => (parent, 0, text.into()),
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
