//! The size of a number, a date or anything else that is ordered.

use std::cmp::Ordering;

use binder_core::__private::{Trial, Verdict};
use binder_core::ScalarKind;

use super::quoting;
use crate::number::Number;
use crate::operand::Operand;

/// Whether a bound is itself within the range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    /// It is.
    Inclusive,
    /// It is not.
    Exclusive,
}

/// Lies between the bounds. What cannot be compared, such as NaN, does not.
#[inline]
pub fn range<V>(
    trial: &Trial<'_>,
    value: Option<&V>,
    (min, min_edge): (impl Operand<V>, Edge),
    (max, max_edge): (impl Operand<V>, Edge),
) -> Verdict {
    if let Some(html) = trial.html() {
        // HTML has no exclusive bounds; letting the bound through is the laxer choice.
        min.spell(trial).inspect(|min| html.set("min", min));
        max.spell(trial).inspect(|max| html.set("max", max));
    }
    let value = value?;
    let is_inside = |rank: Option<Ordering>, inwards, edge| {
        rank == Some(inwards) || (rank == Some(Ordering::Equal) && edge == Edge::Inclusive)
    };
    let is_low = min.is_given() && !is_inside(min.rank(value), Ordering::Greater, min_edge);
    if !is_low && (!max.is_given() || is_inside(max.rank(value), Ordering::Less, max_edge)) {
        return None;
    }
    let edges = (min.is_given().then_some(min_edge), max.is_given().then_some(max_edge));
    let sentence = sentence(trial, edges, is_low);
    quoting(trial, sentence, [("min", min.show(trial)), ("max", max.show(trial))])
}

#[cold]
fn sentence(trial: &Trial<'_>, edges: (Option<Edge>, Option<Edge>), is_low: bool) -> &'static str {
    use ScalarKind::{Date, DateTime, Time, Timestamp};
    let [number, moment] = match (edges, is_low) {
        ((Some(Edge::Inclusive), Some(Edge::Inclusive)), _) => return "range.between",
        ((Some(Edge::Exclusive), _), true) => ["range.above", "range.after"],
        (_, true) => ["range.min", "range.earliest"],
        ((_, Some(Edge::Exclusive)), false) => ["range.below", "range.before"],
        (_, false) => ["range.max", "range.latest"],
    };
    if matches!(trial.kind(), Some(Date | Time | DateTime | Timestamp)) { moment } else { number }
}

/// Is a whole multiple of `step`. A float counts as the decimal that it prints as.
pub fn multiple_of(trial: &Trial<'_>, value: Option<&impl Number>, step: &impl Number) -> Verdict {
    if let Some(html) = trial.html() {
        html.set("step", step.argument());
    }
    match value?.magnitude().zip(step.magnitude()) {
        Some((value, step)) if value.is_multiple_of(step) => None,
        _ => quoting(trial, "multiple_of", [("step", Some(step.argument()))]),
    }
}
