//! 2 MiB of JSON, which may be a million values. Reading and binding it hold at most 100 MB besides
//! the finished value, and what is valid binds.

use std::collections::BTreeMap;

use allocation_counter::measure;
use binder_core::{Bindable, Binder, BinderBuilder, BindingResult, Limit, Values};

use crate::{MIB, assert_exceeds, within};

const CAP: u64 = 100_000_000;

type Map<T> = BTreeMap<String, T>;

#[derive(Bindable)]
struct Body<T> {
    v: Option<T>,
}

#[derive(Bindable, Debug, PartialEq)]
struct Row {
    #[check(range(max = 3))]
    a: Option<u8>,
    b: Option<u8>,
}

/// As many parts as fit into 2 MiB, and their number.
fn filled(opening: &str, part: impl Fn(usize) -> String, closing: &str) -> (String, usize) {
    let count = (2 * MIB as usize - opening.len() - closing.len()) / (part(0).len() + 1);
    let parts: Vec<_> = (0..count).map(part).collect();
    ([opening, &parts.join(","), closing].concat(), count)
}

fn array(row: &str) -> (String, usize) {
    let count = (2 * MIB as usize - 8) / (row.len() + 1);
    (format!(r#"{{"v":[{}{row}]}}"#, format!("{row},").repeat(count - 1)), count)
}

/// An entry whose key has three characters. No two are alike, and they are in no order.
fn entry(number: usize, value: &str) -> String {
    const CHARACTERS: &[u8] = b"0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_-";
    let digit = |shift: usize| char::from(CHARACTERS[(number >> shift) % 64]);
    format!(r#""{}{}{}":{value}"#, digit(0), digit(6), digit(12))
}

fn below_a_long_key(value: &str) -> (String, usize) {
    filled(&format!(r#"{{"v":{{"{}":{{"#, "k".repeat(950)), |number| entry(number, value), "}}}")
}

/// Reads and binds within the cap.
#[track_caller]
fn bind<T: Bindable>(binder: BinderBuilder<Body<T>>, json: &str) -> (Option<T>, BindingResult) {
    let (binder, mut body, mut result) = (binder.build().unwrap(), Body { v: None }, None);
    let all = measure(|| result = Some(binder.bind(&mut body, Values::from_json(json).unwrap())));
    // What a copy of the result takes is no part of the value.
    let of_result = measure(|| drop(result.clone())).bytes_max;
    let held = all.bytes_max - (all.bytes_current as u64).saturating_sub(of_result);
    assert!(held <= CAP, "{held} bytes were in use besides the value");
    (body.v, result.unwrap())
}

#[track_caller]
fn valid<T: Bindable>(binder: BinderBuilder<Body<T>>, json: &str) -> T {
    let (value, result) = bind(binder, json);
    assert_eq!(result.field_errors().next().map(|error| error.message()), None);
    value.unwrap()
}

#[test]
fn dense_rows_bind() {
    let (json, count) = array("{}");
    assert_eq!(valid::<Vec<Row>>(Binder::builder(), &json).len(), count);
    let (json, count) = array("[7]");
    assert!(valid::<Vec<Vec<u8>>>(Binder::builder(), &json) == vec![[7]; count]);
}

#[test]
fn a_million_numbers_bind_where_they_are_required_and_lists_may_be_split() {
    let (json, count) = array("7");
    let binder = Binder::builder().require(["v"]).split_lists(',');
    assert!(valid::<Vec<u8>>(binder, &json) == vec![7; count]);
}

/// More rows than a plan gives nodes without first trying to do without.
fn long_array(first: &str, row: &str, last: &str) -> String {
    format!(r#"{{"v":[{first},{}{last}]}}"#, format!("{row},").repeat(50_000))
}

#[test]
fn a_long_array_of_blanks_is_missing_as_a_short_one_is() {
    let binder = || Binder::<Body<Vec<Option<u8>>>>::builder().require(["v"]);
    let (value, result) = bind(binder(), &long_array("null", "null", "null"));
    assert_eq!((value, result.field_error("v").unwrap().code()), (None, "required"));
    assert_eq!(valid(binder(), &long_array("null", "null", "7")).last(), Some(&Some(7)));
}

#[test]
fn a_long_array_is_split_refused_and_required_row_by_row_as_a_short_one_is() {
    let json = long_array("[1]", "[]", r#""2,3""#);
    assert_eq!(valid::<Vec<Vec<u8>>>(Binder::builder().split_lists(','), &json)[50_001], [2, 3]);

    let binder = Binder::<Body<Vec<u8>>>::builder().deny(["v[50001]"]);
    let (value, result) = bind(binder, &long_array("1", "1", "1"));
    assert_eq!((value, result.suppressed().collect()), (None, vec!["v"]));

    let binder = Binder::<Body<Vec<Row>>>::builder().require(["v[*].a"]);
    let (_, result) = bind(binder, &long_array(r#"{"a":1}"#, r#"{"a":1}"#, "{}"));
    assert_eq!(
        result.field_errors().map(|error| error.field()).collect::<Vec<_>>(),
        ["v[50001].a"]
    );
}

#[test]
fn tagged_rows_bind_under_a_policy() {
    #[derive(Bindable, PartialEq)]
    #[bind(tag = "t")]
    enum Event {
        Move { x: u8, y: Option<u8> },
    }
    let (json, count) = array(r#"{"t":"Move","x":1,"y":2}"#);
    let (events, result) = bind::<Vec<Event>>(Binder::builder().deny(["v[*].y"]), &json);
    let moves = events.unwrap().into_iter().filter(|it| *it == Event::Move { x: 1, y: None });
    assert_eq!((moves.count(), result.error_count()), (count, 0));
    assert_eq!(result.suppressed().next(), Some("v[0].y"));
}

#[test]
fn a_map_in_no_order_binds_and_lists_every_change() {
    let (json, count) = filled(r#"{"v":{"#, |number| entry(number, "7"), "}}");
    let (map, result) = bind::<Map<u8>>(Binder::builder(), &json);
    assert_eq!((map.unwrap().len(), result.changed().len()), (count, count));
    assert_eq!(within(CAP / 2, || result.submitted("v[a0z]")), Some("7"));
}

#[test]
fn changes_that_each_repeat_a_long_key_refuse_the_call() {
    let (map, result) = bind::<Map<Map<u8>>>(Binder::builder(), &below_a_long_key("7").0);
    assert_exceeds(&result, Limit::Values);
    assert!(result.field_error("").unwrap().message().contains("more than can be listed"));
    assert_eq!((map, result.changed().len()), (None, 0));
}

#[test]
fn removing_many_rows_below_a_long_key_refuses_the_call() {
    #[derive(Bindable)]
    struct Series {
        #[bind(gaps = "close")]
        points: Vec<u8>,
    }
    for (key, rows_left) in [("k".repeat(950), 100_000), ("k".into(), 1)] {
        let mut stored = Map::from([(key.clone(), Series { points: vec![0; 100_000] })]);
        let input = [(format!("{key}.points[0]"), "0")];
        let result = within(CAP / 2, || Binder::new().bind(&mut stored, input));
        assert_eq!(stored[&key].points.len(), rows_left);
        assert_eq!(
            (result.changed().len(), result.has_errors()),
            (100_000 - rows_left, rows_left > 1)
        );
    }
}

#[test]
fn refused_paths_that_each_repeat_a_long_key_are_cut_and_still_refused() {
    let (json, _) = below_a_long_key("7");
    let (map, result) = bind::<Map<Map<u8>>>(Binder::builder().deny(["v[k*"]), &json);
    assert_eq!((map, result.error_count()), (None, 0));
    // 4 MB, at a little under 1,000 bytes each.
    assert!((4000..4200).contains(&result.suppressed().len()));
}

#[test]
fn unknown_names_below_a_long_key_are_not_all_matched_against_a_policy() {
    let input = Values::from_json(below_a_long_key("7").0).unwrap();
    let binder = Binder::<Body<Map<Row>>>::builder().allow(["v[*].a"]).build().unwrap();
    // To spell out each path once would take 250 MB.
    let counted = measure(|| assert!(!binder.construct(input).result().has_errors()));
    assert!(counted.bytes_total < 2 * CAP, "{counted:?}");
}

#[test]
fn a_rule_that_every_row_breaks() {
    let (_, result) = bind::<Vec<Row>>(Binder::builder(), &array(r#"{"a":9}"#).0);
    assert_eq!(result.error_count(), 10_001);
    within(CAP, || serde_json::to_string(&result).unwrap());
}

#[test]
fn a_small_json_text_beside_a_million_values() {
    #[derive(Bindable)]
    struct Embedding {
        #[bind(json)]
        numbers: Vec<u8>,
    }
    let json = array("0").0.replacen(r#""v""#, r#""v":{"numbers":"[7]"},"other""#, 1);
    // A table that doubled for it would take 88 MB.
    let binder = Binder::<Body<Embedding>>::new();
    let bound = within(75_000_000, || binder.construct(Values::from_json(json).unwrap()));
    assert_eq!(bound.into_result().unwrap().v.unwrap().numbers, [7]);
}

#[test]
fn the_choices_among_untagged_variants_take_a_few_bytes_a_value() {
    #[derive(Bindable)]
    #[bind(untagged)]
    enum Nested {
        List(Vec<Self>),
        Nothing,
    }
    #[derive(Bindable)]
    #[bind(untagged)]
    enum Either {
        Rows(Vec<Nested>),
        Others(Vec<u8>),
    }
    // No variant takes the last row, so all 20,000 lists are tried and none is kept.
    let row = format!("{}{}", "[".repeat(20), "]".repeat(20));
    let json = format!(r#"{{"v":[{}7]}}"#, format!("{row},").repeat(1000));
    let input = Values::from_json(json).unwrap().into_strict();
    let bound = within(20_000 * 20, || Binder::<Body<Either>>::new().construct(input));
    assert_eq!(bound.result().field_error("v").unwrap().code(), "typeMismatch");
}

#[test]
fn many_untagged_enums_beside_a_million_values() {
    macro_rules! holder {
        ($($name:ident)*) => {
            $(#[derive(Bindable)]
            #[bind(untagged)]
            enum $name {
                $name(Vec<u8>),
            })*
            #[derive(Bindable)]
            #[expect(non_snake_case, reason = "each field is named as its type")]
            struct Lists { $($name: $name),* }
        };
    }
    holder!(A B C D E F G H I J K L);
    #[derive(Bindable)]
    #[bind(untagged)]
    enum Outer {
        Lists(Lists),
    }
    // Text is tried as it is and then converted, so each enum is asked twice.
    let lists: Vec<_> = ('A'..='L').map(|name| format!(r#""{name}":["1"]"#)).collect();
    let opening = format!(r#"{{"v":{{{}}},"other":["#, lists.join(","));
    valid::<Outer>(Binder::builder(), &filled(&opening, |_| "0".into(), "]}").0);
}

#[test]
fn errors_refusals_and_a_full_plan_beside_a_million_values() {
    #[derive(Bindable)]
    struct All {
        denied: Map<Map<u8>>,
        faulty: Map<Map<u8>>,
        #[check(length(max = 3))]
        rows: Vec<u8>,
    }
    let map = |count, value| {
        let entries: Vec<_> = (0..count).map(|number| entry(number, value)).collect();
        format!(r#"{{"{}":{{{}}}}}"#, "k".repeat(950), entries.join(","))
    };
    let (denied, faulty, rows) = (map(5000, "0"), map(9000, "[]"), "0,".repeat(340_000));
    let opening =
        format!(r#"{{"v":{{"denied":{denied},"faulty":{faulty},"rows":[{rows}0],"other":["#);
    let (json, _) = filled(&opening, |_| "0".into(), "]}}");
    let binder =
        Binder::<Body<All>>::builder().deny(["v.denied"]).require(["v.rows[*]"]).build().unwrap();
    let bound = within(CAP, || binder.construct(Values::from_json(json).unwrap()));
    assert_eq!(bound.result().error_count(), 9001);
}
