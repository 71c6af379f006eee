//! Bounding the list of changed paths before anything is written, since it must be complete.

use super::{Call, Node, NodeId, Tree};
use crate::path::Cursor;

/// What changed paths may take for each value of a form. Its name has 1 KiB, which quotes may treble.
const BYTES_PER_VALUE: usize = 3_300;

/// The same for a document of more than 2 MB.
const BYTES_PER_INPUT_BYTE: usize = 16;

/// What a listed path takes besides its text.
const BYTES_PER_PATH: usize = 2 * size_of::<String>();

/// Whether the paths that a plan could change are too long to list. Each repeats the keys above it.
#[inline]
pub(super) fn are_too_long(call: &Call<'_>, tree: &Tree) -> bool {
    let values = call.settings.limits.errors();
    let most = values
        .saturating_mul(BYTES_PER_VALUE)
        .max(call.values.text_len().saturating_mul(BYTES_PER_INPUT_BYTE));
    let removed = tree.bytes_of_removed_paths();
    let sent = || {
        let mut counter = Counter { call, tree, step: String::new() };
        counter.bytes_at(&tree[NodeId::ROOT], call.root, 0)
    };
    removed > most || (tree.len() > values && sent() > most - removed)
}

struct Counter<'a> {
    call: &'a Call<'a>,
    tree: &'a Tree,
    step: String,
}

impl Counter<'_> {
    /// The most that can be listed at and below a node whose path has `length` bytes.
    fn bytes_at(&mut self, node: &Node, at: &Cursor<'_>, length: usize) -> usize {
        let (own, at, tree) = (BYTES_PER_PATH + length, at.opened(), self.tree);
        // A value that is replaced as a whole is one path.
        if !node.merges() && node.variant().is_none() {
            return own;
        }
        let below = tree.accepted_children(node).map(|child| {
            let below = tree.cursor_of(child, &at, self.call.values);
            self.step.clear();
            below.component().inspect(|step| step.write(&mut self.step));
            self.bytes_at(child, &below, length + self.step.len() + 1)
        });
        below.fold(0, usize::saturating_add).max(own)
    }
}
