//! Planning the rows of a document's array one at a time, as they are made.
//!
//! An array that makes a new list needs nothing decided across its rows. Giving each a small tree
//! of its own keeps memory in proportion to the depth of a document, not to its length.

use super::decide::Decider;
use super::resolve::Resolver;
use super::{Access, Call, Content, Node, NodeId, Tree};
use crate::error::Report;
use crate::input::Sent;
use crate::model::ListShape;
use crate::path::Cursor;

pub(crate) struct RowPlanner<'a> {
    /// The call, with the list as its root.
    pub(crate) call: Call<'a>,
    pub(crate) tree: Tree,
    list: &'a ListShape,
    access: Access<'a>,
    name_length: usize,
}

impl<'a> RowPlanner<'a> {
    /// For the `node` of `outer` at `at`, whose content is an array that has not been read.
    pub(crate) fn new(
        call: &Call<'a>,
        outer: &Tree,
        node: &Node,
        list: &'a ListShape,
        at: &'a Cursor<'a>,
    ) -> Option<(Self, Sent)> {
        let Content::Array(array, name_length) = node.content else { return None };
        let planner = Self {
            call: Call { root: at, max_nodes: call.max_nodes.saturating_sub(outer.len()), ..*call },
            tree: Tree::below(node),
            list,
            access: outer.access_to_rows(&array).resume(&call.settings.policy),
            name_length: name_length as usize,
        };
        Some((planner, array))
    }

    /// Plans the row that is this entry of the input, in place of the one before it.
    pub(crate) fn plan(&mut self, index: u64, entry: usize, report: &mut Report) -> NodeId {
        let Self { call, tree, list, .. } = self;
        tree.clear();
        let row = Resolver::new(call, tree, report).resolve_row(
            NodeId::ROOT,
            list,
            index,
            (entry, self.name_length),
        );
        Decider::decide_new_row(call, row, list, self.access, tree, report);
        report.has_too_many_parts |= tree.len() > call.max_nodes;
        row
    }
}
