//! The size of a number, a date or anything else that is ordered.

use std::cmp::Ordering;

use binder_core::__private::{RuleContext, Violation};
use binder_core::ScalarKind;

use super::violation_with;
use crate::number::Number;
use crate::operand::Comparable;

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
    cx: &RuleContext<'_>,
    value: Option<&V>,
    (min, min_edge): (impl Comparable<V>, Edge),
    (max, max_edge): (impl Comparable<V>, Edge),
) -> Option<Violation> {
    let value = value?;
    let is_inside = |order: Option<Ordering>, inwards, edge| {
        order == Some(inwards) || (order == Some(Ordering::Equal) && edge == Edge::Inclusive)
    };
    let is_low = min.is_given() && !is_inside(min.order_of(value), Ordering::Greater, min_edge);
    if !is_low && (!max.is_given() || is_inside(max.order_of(value), Ordering::Less, max_edge)) {
        return None;
    }
    let edges = (min.is_given().then_some(min_edge), max.is_given().then_some(max_edge));
    let sentence = sentence(cx, edges, is_low);
    violation_with(cx, sentence, [("min", min.to_argument(cx)), ("max", max.to_argument(cx))])
}

#[cold]
fn sentence(
    cx: &RuleContext<'_>,
    edges: (Option<Edge>, Option<Edge>),
    is_low: bool,
) -> &'static str {
    use ScalarKind::{Date, DateTime, Time, Timestamp};
    let [number, moment] = match (edges, is_low) {
        ((Some(Edge::Inclusive), Some(Edge::Inclusive)), _) => return "range.between",
        ((Some(Edge::Exclusive), _), true) => ["range.above", "range.after"],
        (_, true) => ["range.min", "range.earliest"],
        ((_, Some(Edge::Exclusive)), false) => ["range.below", "range.before"],
        (_, false) => ["range.max", "range.latest"],
    };
    if matches!(cx.kind(), Some(Date | Time | DateTime | Timestamp)) { moment } else { number }
}

/// Is a whole multiple of `step`. A float counts as the decimal that it prints as.
pub fn multiple_of(
    cx: &RuleContext<'_>,
    value: Option<&impl Number>,
    step: &impl Number,
) -> Option<Violation> {
    match value?.magnitude().zip(step.magnitude()) {
        Some((value, step)) if value.is_multiple_of(step) => None,
        _ => violation_with(cx, "multiple_of", [("step", Some(step.argument()))]),
    }
}
