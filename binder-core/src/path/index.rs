//! A set of paths that stores each step once, so that its size does not grow with their length.

use std::collections::HashMap;
use std::hash::BuildHasher;
use std::num::NonZeroU32;
use std::sync::atomic::{AtomicU32, Ordering};

use super::{Component, Cursor, Notation, Segment, Segments, push_entry, table_position};

/// A trie with a `T` for each path that was added, and for each path on the way to one.
///
/// Paths that are spelled alike are the same, so a flattened field shares its parent's entry.
#[derive(Clone, Debug)]
pub(crate) struct PathIndex<T> {
    /// The first is the root, which is added along with the first path.
    entries: Vec<IndexEntry<T>>,
    /// The text of all labels.
    text: String,
    /// The children that a scan does not reach, by their parent and the hash of their label.
    /// Where hashes collide, the next free one is taken.
    hashed: Option<HashMap<(PathId, u32), PathId>>,
}

/// A path in a [`PathIndex`]. Ids ascend in the order in which paths were added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PathId(NonZeroU32);

#[derive(Clone, Debug)]
struct IndexEntry<T> {
    label: StoredLabel,
    newest_child: Option<PathId>,
    older_sibling: Option<PathId>,
    recent_child: RecentChild,
    value: T,
}

/// The child that was found last. A walk asks for it again for everything below it.
#[derive(Debug, Default)]
struct RecentChild(AtomicU32);

impl RecentChild {
    #[inline]
    fn get(&self) -> Option<PathId> {
        NonZeroU32::new(self.0.load(Ordering::Relaxed)).map(PathId)
    }

    fn set(&self, child: PathId) {
        self.0.store(child.0.get(), Ordering::Relaxed);
    }
}

impl Clone for RecentChild {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// One step of a path, without its punctuation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Label<'a> {
    /// An index, or a key that is spelled like one.
    Number(u64),
    Text(&'a str),
    Any,
}

#[derive(Clone, Copy, Debug)]
enum StoredLabel {
    /// As bytes, which need no alignment.
    Number([u8; 8]),
    Text(u32, u32),
    Any,
}

/// Up to this many children, a scan is faster than hashing.
const MAX_TO_SCAN: usize = 8;

impl PathId {
    pub(crate) const ROOT: Self = Self(NonZeroU32::MIN);
}

impl<'a> Label<'a> {
    #[inline]
    fn of_text(text: &'a str) -> Self {
        match text.as_bytes() {
            [b'0'] | [b'1'..=b'9', ..] => text.parse().map_or(Self::Text(text), Self::Number),
            _ => Self::Text(text),
        }
    }

    /// The labels of a canonical path. `None` stands for a step that no value has: stop there.
    pub(crate) fn all_of(path: &'a str) -> impl Iterator<Item = Option<Self>> {
        Segments::relative(path).map(|segment| match segment.ok()? {
            segment if segment.is_append() => None,
            Segment { text: "*", notation: Notation::Bracket } => Some(Self::Any),
            Segment { text, .. } => Some(Self::of_text(text)),
        })
    }

    /// What the last step of `at` adds to its path.
    #[inline(always)]
    pub(crate) fn of(at: &Cursor<'a>) -> Option<Self> {
        at.component().map(Self::from)
    }
}

impl<'a> From<Component<'a>> for Label<'a> {
    #[inline]
    fn from(component: Component<'a>) -> Self {
        match component {
            Component::Name(text) | Component::Quoted(text) | Component::Key(text) => {
                Self::of_text(text)
            }
            Component::Index(index) => Self::Number(index),
            Component::Any => Self::Any,
        }
    }
}

impl<T> PathIndex<T> {
    pub(crate) fn find(&self, at: &Cursor<'_>) -> Option<PathId> {
        self.follow(at, &mut |_| {})
    }

    /// As [`find`](Self::find), and shows `visit` each entry on the way.
    pub(crate) fn follow(&self, at: &Cursor<'_>, visit: &mut impl FnMut(&T)) -> Option<PathId> {
        let id = match at.parent {
            Some(parent) => self.step(self.follow(parent, visit), Label::of(at))?,
            None => self.root()?,
        };
        visit(&self[id]);
        Some(id)
    }

    pub(crate) fn find_text(&self, canonical: &str) -> Option<PathId> {
        let root = self.root()?;
        Label::all_of(canonical).try_fold(root, |above, label| self.child(above, label?))
    }

    #[inline]
    pub(crate) fn get(&self, at: &Cursor<'_>) -> Option<&T> {
        self.root().and_then(|_| self.find(at)).map(|id| &self[id])
    }

    #[inline]
    pub(crate) fn root(&self) -> Option<PathId> {
        (!self.entries.is_empty()).then_some(PathId::ROOT)
    }

    /// The path one step below `from`. A step with no label, as into a flattened field, stays.
    #[inline(always)]
    pub(crate) fn step(&self, from: Option<PathId>, label: Option<Label<'_>>) -> Option<PathId> {
        let Some(label) = label else { return from };
        self.child(from?, label)
    }

    #[inline(always)]
    fn child(&self, parent: PathId, label: Label<'_>) -> Option<PathId> {
        let recent = &self.entry(parent).recent_child;
        match recent.get() {
            Some(child) if self.has_label(child, label) => Some(child),
            _ => self.search(parent, label).inspect(|id| recent.set(*id)),
        }
    }

    #[inline(always)]
    fn has_label(&self, id: PathId, label: Label<'_>) -> bool {
        match (self.entry(id).label, label) {
            (StoredLabel::Text(start, end), Label::Text(text)) => {
                let stored = &self.text.as_bytes()[start as usize..end as usize];
                // Most are short names, for which a call of `memcmp` costs more than a loop.
                match stored.len() {
                    len if len != text.len() => false,
                    0..=8 => stored.iter().copied().eq(text.bytes()),
                    _ => stored == text.as_bytes(),
                }
            }
            (StoredLabel::Number(stored), Label::Number(number)) => stored == number.to_ne_bytes(),
            (stored, _) => matches!((stored, label), (StoredLabel::Any, Label::Any)),
        }
    }

    #[inline(never)]
    fn search(&self, parent: PathId, label: Label<'_>) -> Option<PathId> {
        let is_wanted = |id: &PathId| self.has_label(*id, label);
        let mut children = self.children(parent);
        children.by_ref().take(MAX_TO_SCAN).find(is_wanted).or_else(|| {
            children.next()?;
            let hashed = self.hashed.as_ref()?;
            let keys = hash_keys(parent, hashed.hasher().hash_one(label));
            keys.map_while(|key| hashed.get(&key).copied()).find(is_wanted)
        })
    }

    pub(crate) fn reserve(&mut self, paths: usize) {
        self.entries.reserve_exact(paths);
    }

    /// In the order in which they were added.
    pub(crate) fn children_in_order(&self, parent: PathId) -> impl Iterator<Item = PathId> {
        self.children(parent).collect::<Vec<_>>().into_iter().rev()
    }

    /// Newest first.
    pub(crate) fn children(&self, parent: PathId) -> impl Iterator<Item = PathId> {
        std::iter::successors(self.entry(parent).newest_child, |id| self.entry(*id).older_sibling)
    }

    #[inline]
    pub(crate) fn label(&self, id: PathId) -> Label<'_> {
        match self.entry(id).label {
            StoredLabel::Number(bytes) => Label::Number(u64::from_ne_bytes(bytes)),
            StoredLabel::Text(start, end) => Label::Text(&self.text[start as usize..end as usize]),
            StoredLabel::Any => Label::Any,
        }
    }

    #[inline]
    fn entry(&self, id: PathId) -> &IndexEntry<T> {
        &self.entries[id.0.get() as usize - 1]
    }

    fn entry_mut(&mut self, id: PathId) -> &mut IndexEntry<T> {
        &mut self.entries[id.0.get() as usize - 1]
    }
}

impl<T: Default> PathIndex<T> {
    /// Finds a path, or else adds it.
    pub(crate) fn add(&mut self, at: &Cursor<'_>) -> PathId {
        let Some(parent) = at.parent else { return self.add_root() };
        let above = self.add(parent);
        Label::of(at).map_or(above, |label| self.add_child(above, label))
    }

    /// As [`add`](Self::add), for a canonical path.
    pub(crate) fn add_text(&mut self, canonical: &str) -> Option<PathId> {
        let root = self.add_root();
        Label::all_of(canonical).try_fold(root, |above, label| Some(self.add_child(above, label?)))
    }

    pub(crate) fn add_root(&mut self) -> PathId {
        self.root().unwrap_or_else(|| self.push(StoredLabel::Any, None))
    }

    #[inline]
    pub(crate) fn add_child(&mut self, parent: PathId, label: Label<'_>) -> PathId {
        self.child(parent, label).unwrap_or_else(|| self.add_new_child(parent, label))
    }

    fn add_new_child(&mut self, parent: PathId, label: Label<'_>) -> PathId {
        let stored = match label {
            Label::Number(number) => StoredLabel::Number(number.to_ne_bytes()),
            Label::Text(text) => {
                let start = self.text.len();
                self.text.push_str(text);
                StoredLabel::Text(table_position(start), table_position(self.text.len()))
            }
            Label::Any => StoredLabel::Any,
        };
        let id = self.push(stored, self.entry(parent).newest_child);
        let above = self.entry_mut(parent);
        above.newest_child = Some(id);
        above.recent_child.set(id);

        let out_of_reach = self.children(parent).nth(MAX_TO_SCAN);
        if let Some(child) = out_of_reach {
            let mut hashed = self.hashed.take().unwrap_or_default();
            let mut keys = hash_keys(parent, hashed.hasher().hash_one(self.label(child)));
            hashed.extend(keys.find(|key| !hashed.contains_key(key)).map(|key| (key, child)));
            self.hashed = Some(hashed);
        }
        id
    }

    fn push(&mut self, label: StoredLabel, older_sibling: Option<PathId>) -> PathId {
        let id = PathId(NonZeroU32::MIN.saturating_add(table_position(self.entries.len())));
        let (recent_child, value) = Default::default();
        push_entry(
            &mut self.entries,
            IndexEntry { label, newest_child: None, older_sibling, recent_child, value },
        );
        id
    }
}

/// The keys under which a child may be hashed, in the order in which they are taken.
fn hash_keys(parent: PathId, hash: u64) -> impl Iterator<Item = (PathId, u32)> {
    (0..=u32::MAX).map(move |step| (parent, (hash as u32).wrapping_add(step)))
}

impl<T> Default for PathIndex<T> {
    #[inline]
    fn default() -> Self {
        Self { entries: Vec::new(), text: String::new(), hashed: None }
    }
}

impl<T> std::ops::Index<PathId> for PathIndex<T> {
    type Output = T;

    #[inline]
    fn index(&self, id: PathId) -> &T {
        &self.entry(id).value
    }
}

impl<T> std::ops::IndexMut<PathId> for PathIndex<T> {
    fn index_mut(&mut self, id: PathId) -> &mut T {
        &mut self.entry_mut(id).value
    }
}
