//! Properties that hold for all input, tried on generated cases. Every run tries the same ones.

mod agreement;
mod dice;
mod equal_keys;
mod json;
mod model;
mod names;
mod noise;
mod promises;
mod row_states;
mod secret_keys;
mod stored;

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use binder_core::{Binder, Values};
use dice::Dice;
use model::{Node, SECRET};
use promises::{ALLOWING, DENYING, OPEN, bind, binders};

fn for_seeds(count: u64, mut case: impl FnMut(&mut Dice<'static>)) {
    // For a longer run, set `SEEDS_TIMES=100`.
    let times = std::env::var("SEEDS_TIMES").map_or(1, |times| times.parse().unwrap());
    for seed in 0..count * times {
        // The top byte of Knuth's 64-bit linear congruential generator.
        let next =
            |state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
        let states = std::iter::successors(Some(seed), next).skip(2);
        let mut dice = Dice::new(states.map(|state| state.to_be_bytes()[0]));
        assert!(catch_unwind(AssertUnwindSafe(|| case(&mut dice))).is_ok(), "with seed {seed}");
    }
}

/// Runs `case` with any binder, a stored value and noise, and shows the noise if it fails.
fn for_noise(count: u64, mut case: impl FnMut(&Binder<Node>, &Node, &Values)) {
    for_seeds(count, |dice| {
        let (binder, stored, input) =
            (dice.pick(&binders()), Node::random(dice, 1), noise::values(dice));
        let outcome = catch_unwind(AssertUnwindSafe(|| case(binder, &stored, &input)));
        assert!(outcome.is_ok(), "for {:?}", input.iter().collect::<Vec<_>>());
    });
}

/// Counts the cases of each kind, so that a property cannot hold for want of them.
#[derive(Debug, Default)]
struct Tally(BTreeMap<&'static str, usize>);

impl Tally {
    fn note(&mut self, kind: &'static str, applies: bool) {
        *self.0.entry(kind).or_default() += usize::from(applies);
    }

    #[track_caller]
    fn assert_each_at_least(&self, least: usize) {
        assert!(self.0.values().all(|count| *count >= least), "too few cases: {self:?}");
    }
}

#[test]
fn any_input_gives_a_coherent_result() {
    let mut tally = Tally::default();
    for_noise(1000, |binder, stored, input| {
        let bound = binder.construct(input.clone());
        promises::result_is_coherent(binder, bound.value(), bound.result());
        let (value, result) = bind(binder, stored, input);
        promises::result_is_coherent(binder, Some(&value), &result);

        let codes = ["required", "typeMismatch", "unknownField", "invalidPath", "limitExceeded"];
        for code in codes.into_iter().chain(["length"]) {
            tally.note(code, result.field_errors().any(|error| error.code() == code));
        }
        tally.note("constructed", !bound.result().has_errors());
    });
    tally.assert_each_at_least(10);
}

#[test]
fn a_value_survives_the_trip_to_values_and_to_a_query() {
    for_seeds(200, |dice| {
        let node = Node::random(dice, 2);
        for input in [OPEN.to_values(&node), Values::from_urlencoded(OPEN.to_query(&node))] {
            assert_eq!(OPEN.construct(input).into_result().unwrap(), node.public());
        }
    });
}

#[test]
fn no_input_changes_a_denied_field() {
    let mut tally = Tally::default();
    for_noise(2000, |_, stored, input| {
        let before = promises::denied(stored);
        assert_eq!(promises::denied(&bind(&DENYING, stored, input).0), before);
        let made = DENYING.construct(input.clone()).value().map(promises::denied);
        assert_eq!(made.unwrap_or_default(), [].into());
        tally.note("attempt", promises::denied(&bind(&OPEN, stored, input).0) != before);
    });
    tally.assert_each_at_least(300);
}

#[test]
fn no_input_changes_a_field_that_is_not_allowed() {
    let mut tally = Tally::default();
    for_noise(3000, |_, stored, input| {
        let (value, result) = bind(&ALLOWING, stored, input);
        promises::only_allowed_fields_differ(stored, &value);
        if let Some(made) = ALLOWING.construct(input.clone()).value() {
            promises::only_allowed_fields_differ(&Node::default(), made);
            tally.note("constructed", true);
        }
        tally.note("partly refused", value != *stored && result.suppressed().len() > 0);
    });
    tally.assert_each_at_least(100);
}

#[test]
fn no_input_changes_a_read_only_or_skipped_field() {
    let mut tally = Tally::default();
    for_noise(2000, |binder, stored, input| {
        promises::unwritable_fields_are_kept(stored, &bind(binder, stored, input).0);
        if let Some(made) = binder.construct(input.clone()).value() {
            assert_eq!(*made, made.writable());
        }
        for name in ["version", "cache"] {
            tally.note(name, input.get(name).is_some_and(|text| text.parse::<u8>().is_ok()));
        }
    });
    tally.assert_each_at_least(30);
}

#[test]
fn a_failed_apply_changes_nothing() {
    let mut tally = Tally::default();
    for_noise(1000, |binder, stored, input| {
        tally.note("held back", promises::apply_is_all_or_nothing(binder, stored, input));
    });
    tally.assert_each_at_least(200);
}

#[test]
fn changed_is_empty_exactly_when_the_value_is_equal() {
    let mut tally = Tally::default();
    for_noise(1500, |binder, stored, input| {
        let (once, result) = bind(binder, stored, input);
        promises::changes_are_reported(stored, &once, &result);
        // The second time, most input writes what is there already.
        let (twice, result) = bind(binder, &once, input);
        promises::changes_are_reported(&once, &twice, &result);
        tally.note("rewritten", once != *stored && twice == once);
        tally.note("changed again", twice != once);
    });
    tally.assert_each_at_least(20);
}

#[test]
fn a_secret_appears_in_no_output() {
    let mut tally = Tally::default();
    let mut has_serialized_a_form = false;
    for_noise(600, |binder, stored, input| {
        let secret = SECRET.to_string();
        if !input.iter().any(|(_, text)| text.is_none_or(|text| text.contains(&secret))) {
            return;
        }
        assert!(!format!("{input:?}").contains(&secret));
        let (value, result) = bind(binder, stored, input);
        promises::result_shows_no_secret(binder, &value, &result);
        let bound = binder.construct(input.clone());
        promises::result_shows_no_secret(binder, stored, bound.result());

        for name in ["password", "pins", "cvc", "code"] {
            let is_at_fault = result.field_errors().any(|error| error.field().contains(name));
            tally.note(name, is_at_fault);
            if is_at_fault {
                promises::form_shows_errors_and_no_secret(&result.form(&value), &result);
                promises::form_shows_errors_and_no_secret(&bound.form(), bound.result());
            }
            if is_at_fault && !std::mem::replace(&mut has_serialized_a_form, true) {
                assert!(!serde_json::to_string(&result.form(&value)).unwrap().contains(&secret));
            }
        }
    });
    tally.assert_each_at_least(3);
}
