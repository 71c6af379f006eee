//! Small input that asks for much, and input that is simply too large.

use std::collections::BTreeMap;

use binder_core::{Bindable, Binder, Limit, Values};

use crate::{KIB, MIB, Target, assert_exceeds, assert_refused, in_every_format, json, within};

#[test]
fn an_index_of_four_billion_grows_nothing() {
    for index in ["4000000000", "4294967295", "18446744073709551615", "18446744073709551616"] {
        for name in [format!("numbers[{index}]"), format!("cube[0][{index}][0]")] {
            for input in in_every_format(&[(&name, "1")]) {
                assert_refused(&Binder::new(), input, Limit::Growth, 16 * KIB);
            }
        }
    }
}

#[test]
fn an_index_of_four_billion_only_orders_rows_where_gaps_close() {
    for input in in_every_format(&[("numbers[4000000000]", "2"), ("numbers[7]", "1")]) {
        let bound = within(16 * KIB, || Binder::<Target>::new().construct(input));
        assert_eq!(bound.value().unwrap().numbers, [1, 2]);
        let rows = within(64 * KIB, || bound.form().field("numbers").unwrap().rows());
        assert_eq!(rows.len(), 2);
    }
}

#[test]
fn without_a_grow_limit_the_fillers_still_count_as_values() {
    let binder = Binder::builder().grow_limit(usize::MAX).build().unwrap();
    for input in in_every_format(&[("numbers[4000000000]", "1")]) {
        assert_refused(&binder, input, Limit::Values, 16 * KIB);
    }
}

#[test]
fn gaps_multiplied_through_nested_lists_are_refused() {
    let names: Vec<_> = (0..256).map(|plane| format!("cube[{plane}][255][255]")).collect();
    let pairs: Vec<_> = names.iter().map(|name| (name.as_str(), "1")).collect();
    for input in in_every_format(&pairs) {
        let bound = within(256 * KIB, || Binder::<Target>::new().construct(input.clone()));
        assert_exceeds(bound.result(), Limit::Values);
        assert_refused(&Binder::new(), input, Limit::Values, 256 * KIB);
    }
}

#[test]
fn a_million_values_are_refused_before_any_is_resolved() {
    const MILLION: usize = 1_000_000;
    let list = |element: &str| format!(r#"{{"numbers": [{}0]}}"#, element.repeat(MILLION));
    let (body, numbers, empty_lists) = ("a&".repeat(MILLION), list("1,"), list("[],"));
    let readers: [&dyn Fn() -> Values; 4] = [
        &|| std::iter::repeat_n(("set", "1"), MILLION).collect(),
        &|| Values::from_urlencoded(&body),
        &|| json(&numbers),
        &|| json(&empty_lists),
    ];
    // A document's values count only against a limit that the program has set.
    let (by_default, limited) =
        (Binder::new(), Binder::builder().max_values(10_000).build().unwrap());
    for (read, binder) in readers.into_iter().zip([&by_default, &by_default, &limited, &limited]) {
        // `Values` knows no limit, so it holds them all, in a buffer that doubles.
        assert_refused(binder, within(96 * MIB, read), Limit::Values, 16 * KIB);
    }
}

#[test]
fn a_text_that_splits_into_a_million_parts_is_refused() {
    let binder = Binder::builder().split_lists(',').build().unwrap();
    let text = "1,".repeat(1_000_000);
    for name in ["numbers", "set", "cube[0][0]"] {
        for input in in_every_format(&[(name, &text)]) {
            assert_refused(&binder, input, Limit::Values, 16 * KIB);
        }
    }
}

#[test]
fn a_name_of_a_megabyte_is_refused() {
    let key = "k".repeat(1 << 20);
    let nested = json(&format!(r#"{{"map": {{"{key}": 1}}}}"#));
    for input in in_every_format(&[(&format!("map[{key}]"), "1")]).into_iter().chain([nested]) {
        assert_refused(&Binder::new(), input, Limit::NameLength, 4 * MIB);
    }
}

#[test]
fn an_exponent_of_a_billion_is_never_written_out() {
    let binder = Binder::<Target>::new();
    for text in ["1e1000000000", "1e-1000000000", "1e99999999999999999999", "1e1000000000s"] {
        for name in ["number", "ratio", "price", "wait"] {
            for input in in_every_format(&[(name, text)]) {
                let bound = within(16 * KIB, || binder.construct(input));
                assert_eq!(bound.result().field_error(name).unwrap().code(), "typeMismatch");
            }
        }
    }
    let zero = [("number", "0e1000000000"), ("price", "0e-1000000000")];
    let bound = within(16 * KIB, || binder.construct(zero));
    assert_eq!(bound.into_result().unwrap(), Target::default());
}

/// A matcher that backtracks would try some 10^60 ways to place these.
#[test]
fn a_pattern_full_of_stars_matches_without_backtracking() {
    let pattern = format!("map[{}*b]", "*a".repeat(40));
    let binder = within(4 * MIB, || Binder::<Target>::builder().deny([&pattern]).build().unwrap());
    let [near, hit] = ["c", "b"].map(|last| format!("map[{}{last}]", "a".repeat(1000)));
    for input in in_every_format(&[(&near, "x"), (&hit, "x")]) {
        let result = within(64 * KIB, || binder.bind(&mut Target::default(), input));
        assert_eq!(result.suppressed().collect::<Vec<_>>(), [&hit]);
        assert_eq!((result.error_count(), result.field_errors_at(&pattern).count()), (1, 0));
    }

    let stars = "*".repeat(100_000);
    let binder = within(4 * MIB, || Binder::<Target>::builder().deny([stars]).build().unwrap());
    assert!(!binder.is_writable("admin"));
}

#[test]
fn patterns_whose_states_multiply_fail_the_build() {
    let patterns = ('a'..='z').map(|letter| format!("map[*{letter}*{letter}*]"));
    let built = within(64 * MIB, || Binder::<Target>::builder().deny(patterns).build());
    let message = built.unwrap_err().to_string();
    assert!(message.contains("deny") && message.contains('*'), "{message}");
}

#[derive(Bindable)]
struct Tree {
    #[check(range(max = 9))]
    x: u8,
    y: u8,
    z: u8,
    trees: Vec<Self>,
}

/// Each value is at the bottom of 15 rows, and each row lacks three fields.
#[test]
fn errors_cannot_multiply_through_nested_rows() {
    let tree = format!("{}{{}}{}", r#"{"trees":["#.repeat(14), "]}".repeat(14));
    let input = json(&format!(r#"{{"{}": [{}]}}"#, "k".repeat(900), vec![tree; 1000].join(",")));
    let binder = Binder::<BTreeMap<String, Vec<Tree>>>::new();
    let bound = within(64 * MIB, || binder.construct(input));
    assert!((1..=10_001).contains(&bound.result().error_count()));
}
