//! Resolves the input against the target's shape, before anything is written.
//!
//! Three passes fill in one [`Tree`]. `resolve` follows each name to a node, so that all spellings
//! of a path meet. `decide` then goes top down, and applies policy and limits. `required` checks
//! the binder's required paths.

mod call;
mod changes;
mod decide;
mod digest;
mod pieces;
mod policy;
mod required;
mod resolve;

mod settings;
mod tree;

use std::any::Any;

pub(crate) use call::{Call, LaterStages, Mode, Trial, Unconverted};
pub(crate) use decide::VerdictCache;
pub(crate) use digest::digest_of_rows;
pub(crate) use pieces::{KeyMatches, PartPlanner, detached, has_plain_keys};
pub(crate) use policy::{Access, AccessState, Matcher, Policy, SubtreeCache};
pub(crate) use settings::Settings;
pub(crate) use tree::{Content, Key, Node, NodeId, Origin, Repeats, Status, Tree, Write};

use crate::error::{Limit, Location, Rejection, Report};
use crate::input::Dialect;
use decide::Decider;
use resolve::Resolver;

/// Most of a larger document is in arrays, whose rows take no room in its tree.
const TYPICAL_NODES: usize = 64;

/// Plans a call onto `target`, or with `None` onto a new value. No plan means that the call is
/// refused as a whole, with the reason in `report`.
#[inline]
pub(crate) fn plan(call: &Call<'_>, target: Option<&dyn Any>, report: &mut Report) -> Option<Tree> {
    let Call { settings, values, .. } = call;
    let limits = &settings.limits;
    if values.has_overflowed() {
        return refuse(call, limits.exceeded(Limit::Text), report);
    }
    let Some(values_left) = limits.values_left(values) else {
        return refuse(call, limits.exceeded(Limit::Values), report);
    };

    if values.strictest() >= Dialect::Document
        && let Some(tree) = pieces::whole_object(call)
    {
        return Some(tree);
    }
    // Rows and nested structs take a node each, besides their values.
    let named = if values.strictest() < Dialect::Document {
        values.size()
    } else {
        values.size().min(TYPICAL_NODES)
    };
    let mut tree = Tree::new(settings.root, named + named / 2 + 2);
    Resolver::new(call, &mut tree, report).resolve_all();
    if Decider::decide_all(call, target, values_left, &mut tree, report).is_exceeded() {
        return refuse(call, limits.exceeded(Limit::Values), report);
    }
    if tree.len() > call.max_nodes || report.has_too_many_parts {
        return refuse(call, limits.too_many_parts(), report);
    }
    if call.mode != Mode::Construct && changes::are_too_long(call, &tree) {
        let why = limits.exceeded(Limit::Values).sentence("limitExceeded.changes");
        return refuse(call, why, report);
    }
    if call.mode != Mode::Set && !settings.required.is_empty() && !report.is_press {
        required::check(call, target, &mut tree, report);
    }
    Some(tree)
}

#[cold]
fn refuse(call: &Call<'_>, why: Rejection, report: &mut Report) -> Option<Tree> {
    *report = Report::default();
    report.add(call.error(Location::default(), why, None));
    None
}
