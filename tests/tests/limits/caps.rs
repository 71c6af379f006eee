//! The worst inputs that are inside the default limits. No step holds more than 100 MB besides
//! the finished value: binding, wording the errors, making the form or serializing it.

use std::collections::{BTreeMap, BTreeSet};

use allocation_counter::measure;
use binder_core::{
    Bindable, Binder, BindingResult, ErrorKind, FieldError, Form, FormField, Hints, Limit,
    Messages, Value, Values,
};

use crate::{json, within};

const MB: u64 = 1_000_000;
const CAP: u64 = 100 * MB;

#[derive(Bindable, Clone, Default)]
struct Node {
    #[check(range(max = 3))]
    v: Option<u8>,
    n: Option<Box<Self>>,
    c: Vec<Self>,
}

#[derive(Bindable, Clone, Default)]
struct Point {
    #[check(range(max = 3))]
    x: u8,
    y: u8,
    z: u8,
}

#[derive(Bindable, Clone, Default)]
#[bind(transparent)]
struct Lists(#[check(length(max = 10_000))] Vec<Self>);

#[derive(Bindable, Clone)]
struct Keyed<T> {
    m: BTreeMap<String, Vec<T>>,
}

impl<T> Default for Keyed<T> {
    fn default() -> Self {
        Self { m: BTreeMap::new() }
    }
}

fn long_key() -> String {
    "k".repeat(950)
}

/// A path must fence this key with as many `#` again on each side.
fn fenced_key() -> String {
    format!("']\"]{}", "#".repeat(940))
}

fn rows(key: &str, row: &str, count: usize) -> Values {
    let key = serde_json::to_string(key).unwrap();
    json(&format!(r#"{{"m":{{{key}:[{}]}}}}"#, vec![row; count].join(",")))
}

/// `leaf` as the deepest row that [`Keyed`] takes.
fn deep(leaf: &str) -> String {
    format!("{}{leaf}{}", r#"{"n":"#.repeat(28), "}".repeat(28))
}

fn pairs(count: usize, pair: impl Fn(usize) -> String) -> Values {
    Values::from_urlencoded((0..count).map(pair).collect::<Vec<_>>().join("&"))
}

/// Binds onto an empty value, which does not count against the cap.
#[track_caller]
fn bind<T: Bindable + Clone + Default>(binder: &Binder<T>, input: Values) -> (T, BindingResult) {
    let (mut target, mut result) = (T::default(), None);
    let peak = measure(|| result = Some(binder.bind(&mut target, input))).bytes_max;
    let held = peak.saturating_sub(measure(|| drop(target.clone())).bytes_max);
    assert!(held <= CAP, "{held} bytes were in use besides the value");
    (target, result.unwrap())
}

#[track_caller]
fn word(result: &BindingResult) {
    within(CAP, || serde_json::to_string(result).unwrap());
    within(CAP, || result.field_errors().map(FieldError::message).collect::<Vec<_>>());
}

/// The length of the form as JSON, or why it has none.
#[track_caller]
fn serialize(form: impl FnOnce() -> Form) -> Result<usize, String> {
    within(CAP, || serde_json::to_string(&form()).map(|text| text.len()).map_err(|e| e.to_string()))
}

#[track_caller]
fn assert_long_key_refused(form: impl FnOnce() -> Form) {
    let why = serialize(form).unwrap_err();
    assert!(why.contains("too large to serialize") && why.contains("long key"), "{why}");
}

fn count(result: &BindingResult, code: &str) -> usize {
    result.field_errors().filter(|error| error.code() == code).count()
}

/// The message of the last error, which must say that something was left out.
#[track_caller]
fn closing_message(result: &BindingResult) -> String {
    let last = result.field_errors().last().unwrap();
    assert!(matches!(last.kind(), ErrorKind::LimitExceeded { limit: Limit::Errors, .. }), "{last}");
    assert_eq!(last.field(), "");
    last.message()
}

#[test]
fn deep_rows_that_each_end_in_a_type_error() {
    let faulty = deep(r#"{"v":"x"}"#);
    // The last row's error is a rule's, in a struct that could not be made.
    let row = |index| if index == 9997 { r#"{"v":9,"n":{"v":"x"}}"# } else { &faulty };
    let all: Vec<_> = (0..9998).map(row).collect();
    let input = rows(&long_key(), &all.join(","), 1);
    let bound = within(CAP, || Binder::<Keyed<Node>>::new().construct(input));
    let result = bound.result();
    assert_eq!((count(result, "typeMismatch"), count(result, "range")), (9998, 1));
    assert_eq!(result.error_count(), 9999);
    word(result);
    assert_long_key_refused(|| bound.form());
}

#[test]
fn deep_rows_that_each_break_a_rule() {
    let input = rows(&fenced_key(), &deep(r#"{"v":9}"#), 10_000);
    let (target, result) = bind(&Binder::<Keyed<Node>>::new(), input);
    let listed = count(&result, "range");
    assert!(listed > 1000);
    let message = closing_message(&result).replace(',', "");
    assert!(message.starts_with(&format!("There are more than {listed} errors")), "{message}");
    assert_long_key_refused(|| result.form(&target));
}

#[test]
fn lists_whose_gaps_close_at_every_level() {
    let input = pairs(2000, |row| format!("m.{}.{row}{}=", long_key(), ".1".repeat(29)));
    let bound = within(20 * MB, || Binder::<Keyed<Lists>>::new().construct(input));
    assert!(!bound.result().has_errors());
    let last = format!("m.{}.1999{}", long_key(), ".1".repeat(28));
    let list = within(20 * MB, || bound.form()).field(last).unwrap();
    assert_eq!(list.rows().iter().map(FormField::key).collect::<Vec<_>>(), ["1"]);
}

#[derive(Bindable, Clone, Default)]
#[check(custom(refuse))]
struct Refusing {
    n: Option<Box<Self>>,
}

fn refuse(value: &Refusing, result: &mut BindingResult) {
    if value.n.is_some() { result.reject_value("n", "refused") } else { result.reject("refused") }
}

#[test]
fn a_check_of_the_type_that_fails_at_every_level() {
    let (_, result) = bind(&Binder::<Keyed<Refusing>>::new(), rows(&long_key(), &deep("{}"), 1000));
    assert_eq!(result.error_count(), 10_001);
    assert!(closing_message(&result).contains("are not listed"));
}

#[derive(Bindable, Clone, PartialEq, Eq, PartialOrd, Ord)]
#[bind(transparent)]
#[check(custom(refuse_code))]
struct Code(String);

fn refuse_code(_: &Code, result: &mut BindingResult) {
    result.reject_value("", "refused");
}

#[test]
fn errors_that_each_repeat_all_of_the_text() {
    let input = pairs(10_000, |number| format!("codes={number:0190}"));
    let (_, result) = bind(&Binder::<BTreeMap<String, BTreeSet<Code>>>::new(), input);
    assert!(closing_message(&result).contains("are not listed"));
    word(&result);
}

#[test]
fn errors_below_a_key_that_json_must_escape() {
    let input = rows(&"\u{1}".repeat(950), "{}", 10_000);
    let (target, result) = bind(&Binder::<Keyed<Point>>::new(), input);
    assert!(closing_message(&result).contains("are not listed"));
    word(&result);
    assert_long_key_refused(|| result.form(&target));
}

#[test]
fn unknown_names_with_suggestions_and_a_catalogue() {
    let messages = Messages::new().with_catalogue("en", "label.v = Value").unwrap();
    let binder = Binder::<Keyed<Node>>::builder().ignore_unknown(false).build().unwrap();
    let input = rows(&fenced_key(), r#"{"V":1}"#, 10_000);
    let hints = Hints::new().with_messages(messages);
    let bound = within(CAP, || binder.construct_with(input, &hints));
    assert!(closing_message(bound.result()).contains("are not listed"));
    word(bound.result());
}

#[test]
fn required_paths_that_every_row_lacks() {
    let required = ["m[*][*].v", "m[*][*].n.v", "m[*][*].n.n.v", "m[*][*].c"];
    let binder = Binder::<Keyed<Node>>::builder().require(required).build().unwrap();
    let (_, result) = bind(&binder, rows(&long_key(), "{}", 5000));
    assert_eq!(count(&result, "required"), 10_000);
    assert!(closing_message(&result).contains("are not listed"));
}

#[derive(Bindable, Clone)]
struct Bulky {
    #[check(range(max = 3))]
    v: u8,
    w: u8,
    flags: [bool; 32],
    more: [[Option<u128>; 16]; 16],
}

#[test]
fn unmade_structs_that_are_too_many_to_keep_for_the_rules() {
    let input = |count| rows("k", r#"{"v":9}"#, count);
    let binder = Binder::<Keyed<Bulky>>::new();
    let few = binder.construct(input(10));
    assert_eq!((count(few.result(), "required"), count(few.result(), "range")), (10, 10));

    // Each row keeps 8 KiB.
    let many = within(CAP, || binder.construct(input(6000)));
    assert_eq!((count(many.result(), "required"), count(many.result(), "range")), (6000, 0));
    assert!(closing_message(many.result()).contains("to check the rules"));
}

#[test]
fn set_says_that_errors_were_left_out() {
    let rows: Value = serde_json::from_str(&format!("[{}{{}}]", "{},".repeat(4999))).unwrap();
    let error = Binder::<Keyed<Point>>::new().set(&mut Keyed::default(), "m[k]", rows).unwrap_err();
    assert_eq!(count(error.result(), "required"), 10_000);
    assert!(closing_message(error.result()).contains("are not listed"));
}

#[derive(Bindable, Clone)]
#[bind(tag = "t")]
enum Either {
    Left { v: u8, n: Option<Box<Self>> },
    Right { n: Option<Box<Self>> },
}

#[test]
fn names_that_wait_for_a_tag_and_go_on_past_the_greatest_depth() {
    let input = pairs(2000, |row| format!("m.k.{row}{}.v=x", ".n".repeat(120)));
    let bound = within(10 * MB, || Binder::<Keyed<Either>>::new().construct(input));
    assert_eq!(count(bound.result(), "required"), 2000);
    within(10 * MB, || bound.form());
}

#[test]
fn faulty_rows_under_a_long_key_are_listed_and_their_form_is_refused() {
    let bound = Binder::<Keyed<Point>>::new().construct(rows(&"k".repeat(1000), "{}", 3000));
    assert_eq!(count(bound.result(), "required"), 9000);
    assert_long_key_refused(|| bound.form());
}

#[test]
fn a_few_rows_under_a_long_key_serialize() {
    let bound = Binder::<Keyed<Point>>::new().construct(rows(&"k".repeat(1000), "{}", 50));
    assert!(serialize(|| bound.form()).is_ok());
}

#[test]
fn an_ordinary_large_form_serializes() {
    let input = rows("k", r#"{"x":9,"y":"a","z":""}"#, 3000);
    let bound = Binder::<Keyed<Point>>::new().construct(input);
    assert_eq!(bound.result().error_count(), 9000);
    let form = serde_json::to_value(bound.form()).unwrap();
    assert_eq!(form["fields"]["m"]["rows"][0]["rows"][2999]["fields"]["y"]["text"], "a");
    assert_eq!(form["errors"].as_array().unwrap().len(), 9000);
}

#[test]
fn a_form_past_its_size_names_the_setting_that_lets_it_through() {
    // The text is written as `text` and among `values`, at six bytes a character.
    let input = || Values::from([("a", "\u{1}".repeat(1_500_000))]);
    let form = |binder: Binder<BTreeMap<String, String>>| binder.construct(input()).form();
    let why = serialize(|| form(Binder::new())).unwrap_err();
    assert!(why.contains("more than 16000000 bytes (limit: max_values)"), "{why}");
    let roomy = Binder::builder().max_values(20_000).build().unwrap();
    assert!(serde_json::to_writer(std::io::sink(), &form(roomy)).is_ok());
}

#[test]
fn stored_rows_that_were_not_sent_do_not_count_against_a_form() {
    let mut stored = Keyed { m: [(long_key(), vec![0_u8; 3000])].into() };
    let binder = Binder::new();
    assert!(serialize(|| binder.form(&stored)).is_ok());
    let result = binder.bind(&mut stored, [(format!("m[{}][7]", long_key()), "x")]);
    assert!(serialize(|| result.form(&stored)).is_ok());

    // Gap fillers were not sent either, but the submission made them.
    let mut empty = Keyed::<Vec<u8>>::default();
    let input = pairs(30, |row| format!("m[{}][{row}][255]=1", long_key()));
    let result = Binder::new().bind(&mut empty, input);
    assert_long_key_refused(|| result.form(&empty));
}

#[test]
fn a_type_that_contains_itself_through_flattened_fields() {
    #[derive(Bindable)]
    struct Outer {
        #[check(range(max = 3))]
        v: Option<u8>,
        #[bind(flatten)]
        middle: Middle,
    }
    #[derive(Bindable)]
    struct Middle {
        #[bind(flatten)]
        inner: Inner,
    }
    #[derive(Bindable)]
    struct Inner {
        n: Option<Box<Outer>>,
    }
    let row = deep(r#"{"v":"x"}"#);
    // Each entry of a map takes 88 steps, and a call may take 360,000.
    for (entries, is_refused) in [(4000, false), (4500, true)] {
        let entries: Vec<_> = (0..entries).map(|key| format!(r#""{key}":{row}"#)).collect();
        let input = json(&format!("{{{}}}", entries.join(",")));
        let bound = within(CAP, || Binder::<BTreeMap<String, Outer>>::new().construct(input));
        let message = bound.result().field_errors().next().unwrap().message();
        assert_eq!(message.contains("too many nested parts"), is_refused, "{message}");
    }
    // The rows of an array take theirs one at a time.
    let input = rows("k", &row, 4500);
    let bound = within(CAP, || Binder::<Keyed<Outer>>::new().construct(input));
    assert_eq!(count(bound.result(), "typeMismatch"), 4500);
}

#[test]
fn what_was_stored_does_not_count_against_a_redraw() {
    #[derive(Bindable, Default)]
    struct Book {
        year: u8,
        notes: String,
        pages: Vec<Page>,
    }
    #[derive(Bindable)]
    struct Page {
        number: u8,
        text: String,
    }
    let text = || "x".repeat(17_000_000);
    let mut book = Book { year: 1, notes: text(), pages: vec![Page { number: 1, text: text() }] };
    let result = Binder::new().bind(&mut book, [("year", "x"), ("pages[0].number", "1")]);
    serde_json::to_writer(std::io::sink(), &result.form(&book)).unwrap();
}

#[test]
fn uploaded_bytes_are_no_rows_of_a_form() {
    #[derive(Bindable)]
    struct Avatar {
        data: Vec<u8>,
    }
    let upload = Value::with_content(vec![7_u8; 1_900_000]);
    let bound = Binder::<Avatar>::new().construct([("data", upload)]);
    assert_eq!(bound.value().unwrap().data.len(), 1_900_000);
    assert!(serialize(|| bound.form()).unwrap() < 10_000);
}

#[test]
fn default_rows_inside_added_rows_count_against_a_redraw() {
    #[derive(Bindable, Clone)]
    struct Chapter {
        title: u8,
        #[bind(default = vec!["x".repeat(50_000)])]
        pages: Vec<String>,
    }
    let binder = Binder::<Keyed<Chapter>>::new();
    let input = pairs(800, |row| format!("m[k][{row}].title=1"));
    let (target, result) = bind(&binder, input);
    assert_eq!(target.m["k"].len(), 800);
    assert!(serialize(|| result.form(&target)).unwrap_err().contains("too large to serialize"));
}
