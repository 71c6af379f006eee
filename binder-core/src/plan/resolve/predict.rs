//! Guessing where a name leads.
//!
//! A form lists its fields in the order of their struct and its rows in the order of their
//! indexes, and a name tends to start as the one before it did. Confirming such a guess is much
//! cheaper than parsing and searching. A guess takes only steps on which there is nothing to
//! decide, and `resolve` carries on from wherever guessing ends. Policy and limits are applied to
//! the finished tree, however its nodes were found.

use super::Resolver;
use crate::input::{Entry, NameKind, Sent, ValueKind};
use crate::model::{Field, Flags, Layout, ListShape, ListStyle, Source};
use crate::plan::{Content, Key, NodeId, Origin};

/// The start of the latest name, and the node that this start leads to.
#[derive(Clone, Copy)]
pub(super) struct Recent<'a> {
    start: &'a [u8],
    id: NodeId,
}

impl Recent<'_> {
    pub(super) fn new(from: NodeId) -> Self {
        Self { start: &[], id: from }
    }
}

pub(super) enum Prediction {
    /// This number of entries has been put on their nodes.
    Attached(usize),
    /// The first entry's name leads to this node, after so many bytes.
    Reached(NodeId, usize),
}

impl<'a> Resolver<'a> {
    /// Follows the first entry's name as far as it is predictable. If that is to its end, it
    /// attaches the entry, and those after it that go on through the same struct.
    #[inline(always)]
    pub(super) fn predict(
        &mut self,
        from: NodeId,
        entries: &[Entry],
        outer_length: usize,
        recent: &mut Recent<'a>,
    ) -> Prediction {
        let limits = &self.call.settings.limits;
        let (first, longest) = (&entries[0], limits.name_length.saturating_sub(outer_length));
        let name = &self.call.values.bytes()[first.name.range()];
        let is_path = first.name_kind == NameKind::Path;
        if !(is_path || first.name_kind == NameKind::Literal)
            || name.len() > longest
            || self.call.settings.has_quoted_names
            || first.sent.source == Some(Source::Header)
        {
            return Prediction::Reached(from, 0);
        }

        let resumes = !recent.start.is_empty() && is_path && has_segments(name, recent.start);
        let (mut id, mut read) = if resumes { (recent.id, recent.start.len()) } else { (from, 0) };
        while read < name.len() {
            let node = &self.tree[id];
            if usize::from(node.depth) >= limits.depth || !node.children.are_in_order() {
                break;
            }
            let step = match &node.shape.layout {
                Layout::Struct(record) => {
                    let fields = record.fields(0);
                    let unsent =
                        fields.get(node.children.next_number as usize..).unwrap_or_default();
                    // The start of the name, with the dot or bracket that follows it.
                    let before = &name[..read + usize::from(read > 0)];
                    let may_end_here = unsent
                        .first()
                        .is_some_and(|field| name.len() <= before.len() + field.name().len() + 1);
                    let attached = match (may_end_here, read) {
                        (false, _) => 0,
                        (true, 0) => self.attach_run::<true>(id, unsent, entries, before, longest),
                        (true, _) => self.attach_run::<false>(id, unsent, entries, before, longest),
                    };
                    if attached > 0 {
                        // Once every field of a row is sent, the next name may start a new row.
                        if attached < unsent.len() {
                            *recent = Recent { start: &name[..read], id };
                        }
                        return Prediction::Attached(attached);
                    }
                    self.guess_field(id, fields, (name, read), is_path)
                }
                Layout::List(list) if is_path && !matches!(node.content, Content::Array(..)) => {
                    *recent = Recent { start: &name[..read], id };
                    self.guess_row(id, list, name, read)
                }
                _ => None,
            };
            let Some(step) = step else { break };
            (id, read) = step;
        }
        Prediction::Reached(id, read)
    }

    /// Attaches the entries that name the struct's next fields in turn, all spelled as the first.
    /// Names at the top have nothing `before` them, and get a copy of this that knows so.
    #[inline(never)]
    fn attach_run<const IS_TOP: bool>(
        &mut self,
        id: NodeId,
        fields: &'static [Field],
        entries: &[Entry],
        before: &[u8],
        longest: usize,
    ) -> usize {
        let (bytes, before) = (self.call.values.bytes(), if IS_TOP { &[] } else { before });
        let is_bracketed = before.last() == Some(&b'[');
        let around = before.len() + usize::from(is_bracketed);
        let values = fields.iter().zip(entries).map_while(|(field, entry)| {
            let (name, wanted) = (bytes.get(entry.name.range())?, field.name().as_bytes());
            let is_path = matches!(entry.name_kind, NameKind::Path);
            if name.len() != around + wanted.len()
                || name.len() > longest
                || !(is_path || (IS_TOP && matches!(entry.name_kind, NameKind::Literal)))
                || matches!(
                    entry.sent,
                    Sent { kind: ValueKind::List | ValueKind::Map, .. }
                        | Sent { source: Some(Source::Header), .. }
                )
                || !is_plain_field(field)
            {
                return None;
            }
            let (start, rest) = name.split_at_checked(before.len())?;
            let (middle, end) = rest.split_at_checked(wanted.len())?;
            if !(same(middle, wanted) && same(start, before) && matches!(end, [] | [b']'])) {
                return None;
            }
            let leaf = match field.shape() {
                leaf if leaf.is_leaf() => leaf,
                _ if self.call.settings.has_cleaners && field.has_cleaner() => return None,
                outer => Some(outer.innermost()).filter(|inner| inner.is_leaf())?,
            };
            Some((field, leaf, &entry.sent))
        });
        self.tree.add_leaves(id, values) as usize
    }

    /// Steps into the struct's next field or its latest, and returns where the segment ends.
    #[inline(always)]
    fn guess_field(
        &mut self,
        id: NodeId,
        fields: &'static [Field],
        (name, read): (&[u8], usize),
        is_path: bool,
    ) -> Option<(NodeId, usize)> {
        let (number, latest) = (self.tree[id].children.next_number, self.tree[id].children.last);
        if let Some(field) = fields.get(number as usize)
            && let Some(end) = end_of_field(name, read, field, is_path)
        {
            let (shape, key) = (field.shape().innermost(), Key::Field(number, field));
            return Some((self.tree.add_highest(id, number, shape, key), end));
        }
        Some((latest?, end_of_field(name, read, fields.get(number as usize - 1)?, is_path)?))
    }

    /// Steps into a new row of a list, and returns where the segment ends.
    #[inline(always)]
    fn guess_row(
        &mut self,
        id: NodeId,
        list: &ListShape,
        name: &[u8],
        read: usize,
    ) -> Option<(NodeId, usize)> {
        let (index, end) = end_of_index(name, read)?;
        let is_new = index >= self.tree[id].children.next_number
            && matches!(list.style, ListStyle::Sequence);
        is_new.then(|| {
            (
                self.tree.add_highest(
                    id,
                    index,
                    list.element.innermost(),
                    Key::Index(index.into(), Origin::Named, None),
                ),
                end,
            )
        })
    }
}

/// Whether any input may name the field directly, and with no quotes.
#[inline(always)]
fn is_plain_field(field: &Field) -> bool {
    const SPECIAL: Flags = Flags::INLINE
        .with(Flags::QUOTED)
        .with(Flags::READ_ONLY)
        .with(Flags::PINNED)
        .with(Flags::CLEANER)
        .with(Flags::JSON);
    !field.flags.has(SPECIAL)
}

/// Where the segment at `at` ends, if it names `field`.
#[inline]
fn end_of_field(name: &[u8], at: usize, field: &Field, is_path: bool) -> Option<usize> {
    let wanted = field.name().as_bytes();
    let start = at + usize::from(at > 0);
    let end = start + wanted.len();
    if !is_plain_field(field) || !same(name.get(start..end)?, wanted) {
        return None;
    }
    match name[at] {
        b'[' if at > 0 => {
            (name.get(end) == Some(&b']') && is_boundary(name, end + 1)).then_some(end + 1)
        }
        _ => (end == name.len() || (is_path && is_boundary(name, end))).then_some(end),
    }
}

/// The index at `at` and where it ends, if it is a few digits in brackets.
#[inline(always)]
fn end_of_index(name: &[u8], at: usize) -> Option<(u32, usize)> {
    const MAX_DIGITS: usize = 9;
    let mut index = 0;
    for (count, &byte) in name.get(at..)?.strip_prefix(b"[")?.iter().enumerate() {
        let end = at + count + 2;
        match byte {
            b'0'..=b'9' if count < MAX_DIGITS => index = index * 10 + u32::from(byte - b'0'),
            b']' if count > 0 && is_boundary(name, end) => return Some((index, end)),
            _ => break,
        }
    }
    None
}

/// Whether `name` starts with exactly these segments.
#[inline(always)]
fn has_segments(name: &[u8], segments: &[u8]) -> bool {
    name.get(..segments.len()).is_some_and(|start| same(start, segments))
        && is_boundary(name, segments.len())
}

#[inline(always)]
fn is_boundary(name: &[u8], at: usize) -> bool {
    matches!(name.get(at), None | Some(b'.' | b'['))
}

/// Compares slices of one length by two overlapping words, which beats a call for short names.
#[inline(always)]
pub(in crate::plan) fn same(a: &[u8], b: &[u8]) -> bool {
    #[inline(always)]
    fn ends_match<const N: usize>(a: &[u8], b: &[u8]) -> bool {
        a.first_chunk::<N>() == b.first_chunk() && a.last_chunk::<N>() == b.last_chunk()
    }
    let len = b.len();
    if len >= 8 {
        ends_match::<8>(a, b) && (len <= 16 || a == b)
    } else if len >= 4 {
        ends_match::<4>(a, b)
    } else {
        len == 0 || (a[0] == b[0] && a[len / 2] == b[len / 2] && a[len - 1] == b[len - 1])
    }
}
