//! Dates and instants against the clock.

use std::cmp::Ordering;

use binder_core::__private::{Trial, Verdict};

use super::{Edge, unless};
use crate::clock::Clock;
use crate::moment::{Moment, compare};

/// Is before now. For a date, the present is all of today.
pub fn past(trial: &Trial<'_>, value: Option<&impl Moment>, present: Edge) -> Verdict {
    let rank = rank(trial, value?);
    match present {
        Edge::Exclusive => unless(rank.is_lt(), "past"),
        Edge::Inclusive => unless(rank.is_le(), "past.or_present"),
    }
}

/// Is after now. For a date, the present is all of today.
pub fn future(trial: &Trial<'_>, value: Option<&impl Moment>, present: Edge) -> Verdict {
    let rank = rank(trial, value?);
    match present {
        Edge::Exclusive => unless(rank.is_gt(), "future"),
        Edge::Inclusive => unless(rank.is_ge(), "future.or_present"),
    }
}

fn rank(trial: &Trial<'_>, value: &impl Moment) -> Ordering {
    compare(value, trial.hints().and_then(|hints| hints.context()).unwrap_or(&Clock::default()))
}
