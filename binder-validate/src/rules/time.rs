//! Dates and instants against the clock.

use std::cmp::Ordering;

use binder_core::__private::{RuleContext, Violation};

use super::{Edge, ensure};
use crate::clock::Clock;
use crate::moment::{Moment, compare};

/// Is before now. For a date, the present is all of today.
pub fn past(cx: &RuleContext<'_>, value: Option<&impl Moment>, present: Edge) -> Option<Violation> {
    let order = compare_with_now(cx, value?);
    match present {
        Edge::Exclusive => ensure(order.is_lt(), "past"),
        Edge::Inclusive => ensure(order.is_le(), "past.or_present"),
    }
}

/// Is after now. For a date, the present is all of today.
pub fn future(
    cx: &RuleContext<'_>,
    value: Option<&impl Moment>,
    present: Edge,
) -> Option<Violation> {
    let order = compare_with_now(cx, value?);
    match present {
        Edge::Exclusive => ensure(order.is_gt(), "future"),
        Edge::Inclusive => ensure(order.is_ge(), "future.or_present"),
    }
}

fn compare_with_now(cx: &RuleContext<'_>, value: &impl Moment) -> Ordering {
    compare(value, cx.hints().context().unwrap_or(&Clock::default()))
}
