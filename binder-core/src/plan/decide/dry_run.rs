//! Finding out whether a long array can be left unread, where its type and the settings do not tell.
//!
//! Its rows are planned one at a time and thrown away. That takes longer than giving them all nodes,
//! so it is done only where they might be too many.

use super::{Decider, Destination};
use crate::error::Report;
use crate::model::ListShape;
use crate::path::{Cursor, Label, ResolvedPath};
use crate::plan::resolve::Resolver;
use crate::plan::{Call, Content, NodeId, Tree};

/// Why the rows of an array may all be needed at once.
#[derive(Clone, Copy)]
pub(super) struct Doubts {
    /// It may be required, and have nothing but blanks.
    pub(super) is_required: bool,
    /// Policy may refuse a row as a whole, or a text in one may be split.
    pub(super) about_rows: bool,
}

/// A plan of this size is cheap. A row in a dry run may have no more, so dry runs never nest.
const FEW_NODES: usize = 50_000;

impl Decider<'_> {
    #[inline(never)]
    pub(super) fn passes_dry_run(
        &self,
        id: NodeId,
        list: &ListShape,
        to: &Destination<'_>,
        doubts: Doubts,
    ) -> bool {
        let (Call { settings, values, max_nodes, .. }, node) = (*self.call, &self.tree[id]);
        let Content::Array(array, name_length) = node.content else { return false };
        if self.tree.len() + array.inside() <= FEW_NODES
            || max_nodes <= FEW_NODES
            || settings.required.iter().any(|path| may_lead_inside(path, to.at))
        {
            return false;
        }
        let call = &Call { root: to.at, max_nodes: FEW_NODES, ..*self.call };
        let (mut tree, mut report) = (Tree::below(node), Report::without_room());
        let (access, mut may_be_blank) = (to.access.inside(to.at), doubts.is_required);
        for (index, entry) in (0..).zip(values.parts_of(&array)) {
            tree.clear();
            let source = (entry, name_length as usize);
            let row = Resolver::new(call, &mut tree, &mut report).resolve_row(
                NodeId::ROOT,
                list,
                index,
                source,
            );
            let budget = Decider::decide_new_row(call, row, list, access, &mut tree, &mut report);
            let is_too_large = tree.len() > FEW_NODES || report.has_too_many_parts;
            if is_too_large || budget.is_exceeded() || !tree[row].is_accepted() {
                return false;
            }
            may_be_blank = may_be_blank && !tree.is_filled(&tree[row], values);
            if !may_be_blank && !doubts.about_rows {
                break;
            }
        }
        !may_be_blank
    }
}

/// Whether a required path could go on into the rows of the list at `at`.
fn may_lead_inside(path: &ResolvedPath, at: &Cursor<'_>) -> bool {
    let mut labels: Vec<_> = at.upwards().filter_map(Label::of).collect();
    for step in path.components().map(Label::from) {
        match labels.pop() {
            Some(label) if label == step => {}
            label => return label.is_none() || step == Label::Any,
        }
    }
    false
}
