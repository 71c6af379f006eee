//! Other crates' types as fields: `from_str`, `deserialize`, and `serde_json`'s own.

use std::collections::{BTreeMap, HashMap};
use std::num::Wrapping;
use std::ops::Range;

use binder_core::{Bindable, Binder};
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value, json as value};

use crate::support::{Editor, form, json, made, making, notes, strict};

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
struct Foreign {
    #[bind(from_str)]
    days: BTreeMap<String, Vec<Option<chrono::Weekday>>>,
    #[bind(from_str)]
    by_day: HashMap<chrono::Weekday, u8>,
    #[bind(deserialize)]
    ranges: Vec<Range<u8>>,
    #[bind(deserialize)]
    count: Option<Wrapping<u8>>,
}

#[test]
fn from_str_and_deserialize_reach_inside_containers() {
    let foreign = made::<Foreign>(json(
        r#"{"days": {"a": ["mon", null]}, "by_day": {"tue": 1}, "ranges": [{"start": 1, "end": 2}]}"#,
    ));
    assert_eq!(foreign.days["a"], [Some(chrono::Weekday::Mon), None]);
    assert_eq!((foreign.by_day[&chrono::Weekday::Tue], foreign.ranges[0].clone()), (1, 1..2));
    assert_eq!(
        making::<Foreign>(json(
            r#"{"days": {"a": ["x"]}, "ranges": [{"start": 1, "end": 2}, {"start": 1}], "count": "1"}"#
        )),
        ["days[a][0]: typeMismatch", "ranges[1]: typeMismatch", "count: typeMismatch"]
    );
    assert_eq!(making::<Foreign>(form("ranges[0].start=1")), ["ranges[0].start: invalidPath"]);
}

#[test]
fn a_type_that_serde_reads_says_what_missing_blank_and_its_keys_mean() {
    #[derive(Bindable, Debug, PartialEq)]
    #[bind(serde)]
    struct Loose {
        #[bind(deserialize)]
        maybe: Box<Option<Wrapping<u8>>>,
        #[serde(default, deserialize_with = "Deserialize::deserialize")]
        counts: BTreeMap<u8, u8>,
        any: Option<Value>,
    }

    assert_eq!(*made::<Loose>(strict("{}")).maybe, None);
    assert_eq!(made::<Loose>(json(r#"{"maybe": 1, "any": ""}"#)).any, Some(value!("")));
    assert_eq!(making::<Loose>(strict(r#"{"counts": {"07": 1}}"#)), ["counts: typeMismatch"]);
}

#[test]
fn they_print_as_text_that_reads_back() {
    let foreign = made::<Foreign>(form(r#"days[a]=mon&count=7&ranges[0]={"start":1,"end":2}"#));
    assert_eq!((foreign.count, foreign.ranges[0].clone()), (Some(Wrapping(7)), 1..2));
    let query = Binder::new().to_query(&foreign);
    assert_eq!(made::<Foreign>(form(&query)), foreign);
    let editor = Editor::new(foreign);
    editor.ignores(form(&query));
    assert!(
        editor
            .binds(json(r#"{"count": 8}"#), |it| it.count = Some(Wrapping(8)))
            .changed()
            .eq(["count"])
    );
}

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
struct Record {
    data: Value,
    #[bind(flatten)]
    rest: Map<String, Value>,
}

#[test]
fn a_json_value_is_kept_exactly() {
    let sent = r#"{"data": {"a.b": [null, 0.30000000000000004, 18446744073709551615, " x ", {}], "n": null}, "more": null}"#;
    for input in [json(sent), strict(sent)] {
        let record = made::<Record>(input);
        assert_eq!(record.data, value!({"a.b": [null, 0.1 + 0.2, u64::MAX, " x ", {}], "n": null}));
        assert_eq!(record.rest["more"], Value::Null);
    }
    assert_eq!(made::<Value>(strict(r#"{"a": [1]}"#)), value!({"a": [1]}));
    assert_eq!(made::<Value>(strict("[1]")), value!([1]));
    assert_eq!(made::<Record>(form("data=12&x=")).data, value!("12"));
    assert_eq!(making::<Record>(strict(r#"{"data": [{"a": 1, "a": 2}]}"#)), ["data: duplicateKey"]);
}

#[test]
fn limits_nul_and_deny_hold_inside_a_json_value() {
    let editor = || Editor::new(Record { data: value!({"x": 1}), ..Record::default() });
    editor()
        .with(|it| it.max_depth(2))
        .refuses(json(r#"{"data": [[1]]}"#), &["data: limitExceeded"]);
    editor()
        .with(|it| it.reject_nul(true))
        .refuses(json(r#"{"data": [{"\u0000": 1}]}"#), &["data: nulCharacter"]);
    let guarded = editor().with(|it| it.deny(["*admin"]));
    guarded.refuses(json(r#"{"data": [{"Admin": true}]}"#), &["data: suppressed"]);
    guarded.binds(json(r#"{"data": {"y": null}}"#), |it| it.data = value!({"y": null}));
    Editor::new(Record { data: value!({"admin": true}), ..Record::default() })
        .with(|it| it.deny(["*admin"]))
        .refuses(json(r#"{"data": {}}"#), &["data: suppressed"]);
}

#[derive(Bindable, Clone, Debug, Deserialize, PartialEq)]
#[bind(serde)]
struct Line {
    #[check(range(min = 1))]
    qty: u8,
    #[serde(default)]
    #[bind(read_only)]
    price: u8,
    #[serde(default)]
    gift: bool,
}

#[derive(Bindable, Clone, Debug, PartialEq)]
#[bind(serde)]
struct Cart {
    #[serde(deserialize_with = "null_as_empty")]
    lines: Vec<Line>,
}

fn null_as_empty<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Line>, D::Error> {
    Ok(Option::deserialize(input)?.unwrap_or_default())
}

#[test]
fn nothing_is_skipped_inside_a_bindable_value_that_serde_reads() {
    assert_eq!(made::<Cart>(strict(r#"{"lines": null}"#)).lines, []);
    assert_eq!(
        making::<Cart>(strict(r#"{"lines": [{"qty": 1}, {"qty": 0}]}"#)),
        ["lines[1].qty: range"]
    );
    assert_eq!(
        making::<Cart>(strict(r#"{"lines": [{"qty": 1, "price": 9}]}"#)),
        ["lines: typeMismatch"]
    );
    let binder = Binder::<Cart>::builder().deny(["lines[*].gift"]).build().unwrap();
    let bound = binder.construct(json(r#"{"lines": [[1, 0, true]]}"#));
    assert_eq!(notes(bound.result()), ["lines: suppressed"]);
    assert!(Binder::<Cart>::builder().require(["lines[*].gift"]).build().is_err());
}

#[test]
fn a_raw_value_keeps_its_digits_and_the_order_of_its_keys() {
    #[derive(Bindable)]
    struct Hook {
        #[bind(deserialize)]
        payload: Box<serde_json::value::RawValue>,
    }

    let sent = r#"{"payload": {"z": 1.50, "a": [null, true, "\u00e9\"", {}, []]}}"#;
    let (hook, compact) = (made::<Hook>(strict(sent)), r#"{"z":1.50,"a":[null,true,"é\"",{},[]]}"#);
    assert_eq!(hook.payload.get(), compact);
    assert_eq!(made::<Hook>(form(&Binder::new().to_query(&hook))).payload.get(), compact);
    assert_eq!(made::<Hook>(strict(r#"{"payload": "a"}"#)).payload.get(), r#""a""#);
    assert_eq!(making::<Hook>(form("payload=12")), ["payload: typeMismatch"]);
    let infinite: binder_core::Values = toml::from_str("payload = [inf]").unwrap();
    assert_eq!(making::<Hook>(infinite), ["payload: typeMismatch"]);
}

#[test]
fn only_a_forms_blank_is_none_to_a_function_that_reads_an_option() {
    #[derive(Bindable)]
    #[bind(serde)]
    struct Search {
        #[serde(deserialize_with = "Deserialize::deserialize")]
        words: Option<String>,
    }

    let words = |input| made::<Search>(input).words;
    assert_eq!(words([("words", "")].into()), Some(String::new()));
    assert_eq!(words(form("words=")), None);
}

#[test]
fn a_denied_key_in_a_stored_json_value_guards_all_that_holds_it() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    enum Note {
        Empty,
        Data(Value),
    }

    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Account {
        admin: bool,
        list: Vec<Value>,
        note: Note,
    }

    let editor = |data: Value| {
        Editor::new(Account { admin: false, list: vec![data.clone()], note: Note::Data(data) })
            .with(|it| it.deny(["*admin"]))
    };
    let patch = || json(r#"{"list": [], "note": "Empty"}"#);
    editor(value!({"admin": true})).refuses(patch(), &["list: suppressed", "note: suppressed"]);
    editor(value!({"guest": true})).binds(patch(), |it| (it.list, it.note) = (vec![], Note::Empty));
}

#[test]
fn the_keys_of_a_secret_json_value_are_in_no_error() {
    #[derive(Bindable, Debug)]
    struct Vault {
        #[bind(secret)]
        tokens: Option<Value>,
    }

    assert_eq!(making::<Vault>(form("tokens[hunter2]=1")), ["tokens: invalidPath"]);
    let binder = Binder::<Vault>::builder().ignore_unknown(false).build().unwrap();
    for name in ["tokens.hunter2", "tokens[hunter2", "token[hunter2]"] {
        let error = binder.construct([(name, "1")]).into_result().unwrap_err();
        assert!(!format!("{error} {error:?}").contains("hunter2"), "{error}");
    }
}

#[test]
fn what_serde_could_set_unseen_refuses_the_value() {
    #[derive(Bindable, Deserialize)]
    struct Open {
        #[bind(skip)]
        #[expect(dead_code, reason = "only serde reads it")]
        admin: bool,
    }

    #[derive(Bindable, Deserialize)]
    struct Closed {
        #[bind(skip)]
        #[serde(skip)]
        admin: bool,
    }

    #[derive(Bindable, Deserialize)]
    struct Percent {
        #[check(range(max = 100))]
        value: u8,
    }

    #[derive(Bindable, Deserialize)]
    #[bind(serde)]
    #[serde(from = "Percent")]
    struct IsHalf(bool);

    impl From<Percent> for IsHalf {
        fn from(percent: Percent) -> Self {
            Self(percent.value == 50)
        }
    }

    #[derive(Bindable)]
    struct Holder {
        #[bind(deserialize)]
        open: Option<Open>,
        #[bind(deserialize)]
        closed: Option<Closed>,
        #[bind(deserialize)]
        half: Option<IsHalf>,
    }

    let sent = r#"{"open": {"admin": true}, "half": {"value": 200}}"#;
    assert_eq!(making::<Holder>(json(sent)), ["open: typeMismatch", "half: typeMismatch"]);
    assert!(!made::<Holder>(json(r#"{"closed": {"admin": true}}"#)).closed.unwrap().admin);
}

#[test]
fn deny_reaches_into_a_value_in_a_row_that_is_named_by_its_index() {
    #[derive(Bindable)]
    struct Row {
        meta: Option<Value>,
    }

    #[derive(Bindable)]
    struct Account {
        admin: bool,
        rows: Vec<Row>,
    }

    let binder = Binder::<Account>::builder().deny(["*admin"]).build().unwrap();
    for sent in [
        r#"{"rows[0].meta": {"admin": true}}"#,
        r#"{"rows[0]": {"meta": {"admin": true}}}"#,
        r#"{"rows": [{"meta": {"admin": true}}]}"#,
    ] {
        let bound = binder.construct(json(sent));
        assert_eq!(bound.result().suppressed().collect::<Vec<_>>(), ["rows[0].meta"], "{sent}");
        assert!(bound.into_result().unwrap().rows.iter().all(|row| row.meta.is_none()), "{sent}");
    }
}

#[test]
fn nesting_does_not_hide_a_read_only_field_that_serde_has_set() {
    #[derive(Bindable, Deserialize)]
    #[bind(serde)]
    #[serde(untagged)]
    enum Tree {
        Branch(Vec<Self>),
        Leaf {
            #[bind(read_only)]
            id: u8,
        },
    }

    #[derive(Bindable)]
    struct Holder {
        #[bind(deserialize)]
        tree: Tree,
    }

    let binder = Binder::<Holder>::builder().max_depth(128).build().unwrap();
    let codes = |levels: usize, id: u8| {
        let (open, close) = ("[".repeat(levels), "]".repeat(levels));
        let bound = binder.construct(json(&format!(r#"{{"tree": {open}{{"id": {id}}}{close}}}"#)));
        bound.result().field_errors().map(|it| it.code().to_owned()).collect::<Vec<_>>()
    };
    assert!(codes(30, 0).is_empty());
    for levels in [30, 70] {
        assert_eq!(codes(levels, 1), ["typeMismatch"]);
    }
}
