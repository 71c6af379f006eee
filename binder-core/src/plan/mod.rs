//! Resolves the input against the target's shape, before anything is written.
//!
//! Three passes fill in one [`Tree`]. `resolve` follows each name to a node, so that all spellings
//! of a path meet. `settle` then decides top down what each node does, and applies policy and
//! limits. `required` checks the binder's required paths.

mod attach;
mod children;
mod content;
mod lists;
mod node;
mod policy;
mod predict;
mod required;
mod resolve;
mod settings;
mod settle;
mod strays;
mod suggest;
mod tree;
mod unnumbered;
mod variants;

use std::any::Any;
use std::collections::HashMap;

pub(crate) use node::{GapPlan, Intake, Key, Node, NodeId, Origin, Status};
pub(crate) use policy::{Matcher, Policy, SubtreeCache};
pub(crate) use settings::{Processor, Settings};
pub(crate) use tree::Tree;

use crate::convert::Conversion;
use crate::error::{FieldError, Limit, Location, Rejection, Report};
use crate::hints::Hints;
use crate::input::Values;
use crate::path::Cursor;

/// What one call works with. Every stage borrows it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Call<'a> {
    pub(crate) settings: &'a Settings,
    pub(crate) conversion: Conversion<'a>,
    pub(crate) hints: &'a Hints,
    pub(crate) values: &'a Values,
    pub(crate) mode: Mode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// The input is all that a client has to say.
    Bind,
    /// The program sets one path: it must exist, and nothing follows from what is not sent.
    Set,
}

impl Call<'_> {
    #[inline(always)]
    pub(crate) fn error(
        &self,
        location: Location,
        why: Rejection,
        rejected: Option<String>,
    ) -> FieldError {
        FieldError::new(location, why, rejected, &self.settings.codes).with_hints(self.hints)
    }
}

struct Planner<'a> {
    call: Call<'a>,
    /// The value to bind onto, or `None` when one is to be made.
    target: Option<&'a dyn Any>,
    report: &'a mut Report,
    tree: Tree,
    lookup: children::ChildIndex,
    /// The latest row of each `rows[][f]` list.
    open_rows: Option<HashMap<NodeId, unnumbered::OpenRow>>,
    reach: SubtreeCache,
    /// The values so far, including parts of split text and gap fillers.
    spent: u64,
}

/// Plans a call. `None` means that it is refused as a whole, with the reason in `report`.
#[inline]
pub(crate) fn plan(call: Call<'_>, target: Option<&dyn Any>, report: &mut Report) -> Option<Tree> {
    let Call { settings, values, .. } = call;
    let max = settings.limits.values;
    if values.has_overflowed() {
        return refuse(call, Limit::Text, Values::MAX_TEXT, report);
    }
    if values.size() > max {
        return refuse(call, Limit::Values, max, report);
    }

    // Rows and nested structs take a node each, besides their values.
    let capacity = values.size() + values.size() / 2 + 2;
    let mut planner = Planner {
        call,
        target,
        report,
        tree: Tree::new(settings.root, capacity),
        lookup: None,
        open_rows: None,
        reach: SubtreeCache::default(),
        spent: values.size() as u64,
    };
    planner.resolve_all();
    planner.settle_all();
    if planner.is_over_budget() {
        return refuse(call, Limit::Values, max, report);
    }
    if call.mode == Mode::Bind {
        planner.check_required();
    }
    Some(planner.tree)
}

#[cold]
fn refuse(call: Call<'_>, limit: Limit, max: usize, report: &mut Report) -> Option<Tree> {
    let error = call.error(Location::default(), Rejection::limit_exceeded(limit, max), None);
    *report = Report::default();
    report.add(error);
    None
}

impl Planner<'_> {
    fn is_over_budget(&self) -> bool {
        self.spent > self.call.settings.limits.values as u64
    }

    fn with_cursor<R>(&self, id: NodeId, mut body: impl FnMut(&Cursor<'_>) -> R) -> R {
        self.tree.with_cursor(
            &self.tree[id],
            (self.call.settings.root, self.call.values),
            &mut body,
        )
    }

    fn reject(&mut self, location: Location, why: Rejection, rejected: Option<String>) {
        self.report.field_errors.push(self.call.error(location, why, rejected));
    }

    /// Runs `body` on each child that is live when its turn comes.
    #[inline]
    fn each_live_child(&mut self, parent: NodeId, mut body: impl FnMut(&mut Self, NodeId)) {
        let mut next = self.tree[parent].first_child();
        while let Some(child) = next {
            let node = &self.tree[child];
            next = node.next_sibling();
            if node.is_live() {
                body(self, child);
            }
        }
    }

    #[inline]
    fn has_live_child(&self, id: NodeId) -> bool {
        self.tree.live_children(&self.tree[id]).next().is_some()
    }

    /// Keeps a node whose every part was refused from growing the target.
    #[inline]
    fn refuse_if_emptied(&mut self, id: NodeId) {
        if self.tree[id].sent.is_none() && id != NodeId::ROOT && !self.has_live_child(id) {
            self.tree[id].status = Status::Refused;
        }
    }
}
