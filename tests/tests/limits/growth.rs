//! Four times the input allocates about four times the bytes, to bind it and to read it all back.

use std::hint::black_box;

use binder_core::{Binder, BindingResult, Form, Values};

use crate::{Target, json};

const SMALL: usize = 100;

/// Binds, and counts the errors and suppressed names.
fn bind_and_read_back(binder: &Binder<Target>, input: Values) -> usize {
    let bound = binder.construct(input.clone());
    read_back(bound.result(), &Target::default(), &bound.form());

    let mut target = Target::default();
    black_box(binder.bind(&mut target, input.clone()).changed().len());
    // This time there are rows and entries to update.
    let result = binder.bind(&mut target, input);
    read_back(&result, &target, &result.form(&target));
    black_box(binder.to_query(&target));
    bound.result().error_count() + bound.result().suppressed().len()
}

fn read_back(result: &BindingResult, target: &Target, form: &Form) {
    for error in result.field_errors() {
        black_box((result.field_error(error.field()), result.field_value(target, error.field())));
    }
    black_box((serde_json::to_string(result).unwrap(), form.errors()));
    for field in form.fields().iter().filter(|field| field.key() != "next") {
        serde_json::to_writer(std::io::sink(), field).unwrap();
    }
}

/// `faults` is how many errors and suppressed names `n` values give, at least.
#[track_caller]
fn assert_linear(
    binder: &Binder<Target>,
    faults: fn(usize) -> usize,
    input: impl Fn(usize) -> Values,
) {
    let bytes = |n| {
        let mut found = 0;
        let count = allocation_counter::measure(|| found = bind_and_read_back(binder, input(n)));
        assert!(found >= faults(n) && (found == 0) == (faults(n) == 0), "{found} faults of {n}");
        count.bytes_total
    };
    // The costs of the first use, and those that no input adds to, must not hide the growth.
    let (_, base) = (bytes(1), bytes(1));
    let (small, large) = (bytes(SMALL) - base, bytes(4 * SMALL) - base);
    assert!(large < 5 * small, "{small} bytes grew to {large}");
}

const NONE: fn(usize) -> usize = |_| 0;
const ONE: fn(usize) -> usize = |_| 1;
const EACH: fn(usize) -> usize = |n| n;

/// `piece` once for each number below `n`, which stands in for its `#`, in a scattered order.
fn repeated(piece: &str, separator: &str, n: usize) -> String {
    let numbered = |i: usize| piece.replace('#', &(i * 7919 % n).to_string());
    (0..n).map(numbered).collect::<Vec<_>>().join(separator)
}

fn form(pairs: &str) -> impl Fn(usize) -> Values {
    move |n| Values::from_urlencoded(repeated(pairs, "&", n))
}

fn roomy() -> Binder<Target> {
    Binder::builder().grow_limit(10_000).ignore_unknown(false).build().unwrap()
}

#[test]
fn keys() {
    assert_linear(&roomy(), NONE, form("map[k#]=1"));
}

#[test]
fn indexes() {
    assert_linear(&roomy(), NONE, form("numbers[#]=#&set[#]=#"));
}

#[test]
fn markers_and_defaults() {
    assert_linear(&roomy(), NONE, form("_groups[k#]=&!map[k#]=1&_admin="));
}

#[test]
fn repeats() {
    assert_linear(&roomy(), NONE, form("numbers=#&set=#&admin=off&number=#"));
}

#[test]
fn unnumbered_rows() {
    assert_linear(&roomy(), NONE, form("rows[][sku]=a&rows[][qty]=#"));
}

#[test]
fn json_rows() {
    let rows = |n| json(&format!(r#"{{"rows": [{}]}}"#, repeated(r#"{"qty": #}"#, ",", n)));
    assert_linear(&roomy(), EACH, rows);
}

#[test]
fn layers() {
    let layer = |i| [(format!("map[k{i}]"), "1"), ("numbers".to_owned(), "1")];
    assert_linear(&roomy(), NONE, |n| (0..n).map(layer).fold(Values::new(), Values::overlay));
}

#[test]
fn fields_that_wait_for_their_tag() {
    assert_linear(&roomy(), NONE, form("shape.points[#]=1&shape.type=Line"));
    assert_linear(&roomy(), ONE, form("shape.points[#]=1&shape.type=Blob"));
}

#[test]
fn unknown_names() {
    assert_linear(&roomy(), EACH, form("numbr#=1"));
}

#[test]
fn suppressed_names() {
    let binder = Binder::builder().deny(["*.qty", "map[k*]"]).build().unwrap();
    assert_linear(&binder, EACH, form("rows[#].qty=1&map[k#]=1"));
}

#[test]
fn conversion_errors() {
    assert_linear(&roomy(), EACH, form("map[k#]=x"));
}

#[test]
fn bad_values_among_repeats() {
    assert_linear(&roomy(), ONE, form("numbers=x#&set=x#"));
}

#[test]
fn broken_rules_in_rows() {
    assert_linear(&roomy(), EACH, form("rows[#].sku=long&rows[#].qty=1"));
}

#[test]
fn broken_rules_among_repeats_and_split_parts() {
    assert_linear(&roomy(), EACH, form("numbers=100000#"));
    assert_linear(&roomy(), EACH, |n| [("numbers", repeated("100000#", ",", n))].into());
}

#[test]
fn required_paths() {
    let binder = Binder::builder().require(["groups[*][*].sku"]).build().unwrap();
    assert_linear(&binder, EACH, form("groups[k#][0].qty=1"));
}

/// Each error has the whole path, so the limit on names must count the keys around a value too.
#[test]
fn errors_below_a_key_that_grows_with_them() {
    let input = |n| {
        let (key, rows) = ("k".repeat(20 * n + 1024), repeated("{}", ",", n));
        json(&format!(r#"{{"groups": {{"{key}": [{rows}]}}}}"#))
    };
    assert_linear(&roomy(), ONE, input);
}

#[test]
fn rows_that_buttons_have_changed() {
    let state = |n| format!(".binder.rows.rows=:{}", repeated("#", ",", n));
    assert_linear(&roomy(), NONE, |n| {
        let rows = repeated("rows[#].sku=a&rows[#].qty=1", "&", n);
        Values::from_urlencoded(format!("{}&{rows}", state(n)))
    });
    assert_linear(&roomy(), ONE, |n| {
        Values::from_urlencoded(format!("{}&.binder.press=remove:0:rows", state(n)))
    });
    assert_linear(&roomy(), NONE, |n| {
        let entries =
            repeated("groups[k#][0].sku=a&groups[k#][0].qty=1&.binder.rows.groups[k#]=:0", "&", n);
        Values::from_urlencoded(format!(
            ".binder.rows.groups=:{}&{entries}",
            repeated("-k#,%2Bk#", ",", n)
        ))
    });
}
