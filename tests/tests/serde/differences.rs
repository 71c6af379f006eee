//! One example of each way in which strict input is meant to differ from `serde_json`.

use std::collections::BTreeMap;
use std::fmt::Debug;

use binder_core::{Bindable, Binder, Values};
use binder_tests::faults;
use chrono::NaiveDateTime;
use rust_decimal::Decimal;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::compare::Field;

type Counts = BTreeMap<String, u8>;

types! {
    struct Point { x: u8 }
    struct Flat<T> { #[serde(flatten)] rest: T }

    #[serde(tag = "type")]
    enum Internal { First, Nothing(()), Nested(External) }

    enum External { Unit, Number(u8) }

    #[derive(Eq, Ord, PartialOrd)]
    enum Open { Known, #[serde(other)] Other }

    #[serde(tag = "t", content = "c")]
    enum Adjacent { First }
}

fn serde<T: DeserializeOwned>(text: &str) -> Option<T> {
    serde_json::from_str(text).ok()
}

fn binder<T: Bindable>(text: &str) -> Result<T, Vec<String>> {
    let values = Values::from_json(text).map_err(|_| vec!["not JSON".into()])?;
    let bound = Binder::<T>::new().construct(values.into_strict());
    bound.into_result().map_err(|error| faults(error.result()))
}

#[track_caller]
fn only_serde_takes<T: Bindable + Debug + DeserializeOwned>(text: &str, error: &str) {
    assert!(serde::<T>(text).is_some());
    assert_eq!(binder::<T>(text).unwrap_err(), [error]);
}

#[track_caller]
fn only_binder_takes<T: Bindable + Debug + DeserializeOwned + PartialEq>(text: &str, value: T) {
    assert_eq!((serde::<T>(text), binder::<T>(text)), (None, Ok(value)));
}

#[test]
fn a_whole_number_is_an_integer_however_it_is_written() {
    only_binder_takes("[1.0, 1e3, -0]", vec![1_i16, 1000, 0]);
    only_binder_takes(r#"{"1.0": 2}"#, BTreeMap::from([(1_u8, 2_u8)]));
}

#[test]
fn a_float_is_the_nearest_one_and_never_overflows_or_underflows() {
    // serde_json is off by one bit here, unless its `float_roundtrip` feature is on.
    assert_eq!(binder("1e-30"), Ok(1e-30_f64));
    // Without that feature it also gives infinity here. `jsonschema` turns it on for all tests.
    assert_eq!(serde::<f32>("1e39"), None);
    assert_eq!(binder::<f32>("1e39").unwrap_err(), [": typeMismatch"]);
    only_serde_takes::<f64>("1e-999", ": typeMismatch");
}

#[test]
fn a_decimal_keeps_every_digit_or_is_refused() {
    let text = "0.12345678901234567890";
    assert_eq!(binder::<Decimal>(text).unwrap().to_string(), text);
    assert_ne!(serde::<Decimal>(text).unwrap().to_string(), text);
    only_serde_takes::<Decimal>(r#""0.123456789012345678901234567891""#, ": typeMismatch");
    only_serde_takes::<Decimal>(r#""1_000""#, ": typeMismatch");
}

#[test]
fn a_key_comes_once() {
    types! {
        #[serde(untagged)]
        enum Fallback { Counts(Counts), Any { v: Value }, Nothing {} }
    }

    only_serde_takes::<Fallback>(r#"{"a": 1, "a": 2}"#, "a: duplicateKey");
    only_serde_takes::<Fallback>(r#"{"v": {"a": 1, "a": 2}}"#, "v: duplicateKey");
    only_serde_takes::<Counts>(r#"{"a": 1, "a": 2}"#, "a: duplicateKey");
    only_serde_takes::<Field<Value>>(r#"{"v": {"a": 1, "a": 2}}"#, "v: duplicateKey");
    only_serde_takes::<BTreeMap<std::net::IpAddr, u8>>(
        r#"{"::a": 1, "::A": 2}"#,
        "::a: duplicateKey",
    );
}

#[test]
fn a_struct_or_tagged_enum_is_not_read_from_an_array() {
    only_serde_takes::<Point>("[1]", ": typeMismatch");
    only_serde_takes::<Internal>(r#"["First"]"#, ": typeMismatch");
}

#[test]
fn a_tag_is_text() {
    only_serde_takes::<Flat<Internal>>(r#"{"type": 0}"#, "type: typeMismatch");
    only_serde_takes::<Adjacent>(r#"{"t": {"First": null}}"#, "t: typeMismatch");
}

#[test]
fn null_is_not_absent_in_a_nested_option() {
    let text = r#"{"v": null}"#;
    assert_eq!(serde(text), Some(Field::<Option<Option<u8>>> { v: None }));
    assert_eq!(binder(text), Ok(Field::<Option<Option<u8>>> { v: Some(None) }));
}

#[test]
fn an_error_in_a_flattened_option_is_reported() {
    only_serde_takes::<Flat<Option<Point>>>(r#"{"x": 300}"#, "x: typeMismatch");
}

#[test]
fn a_name_goes_to_one_flattened_field() {
    types! {
        struct Both {
            #[serde(flatten)]
            tagged: Internal,
            #[serde(flatten)]
            rest: BTreeMap<String, String>,
        }
    }

    let text = r#"{"type": "First"}"#;
    assert_eq!(serde::<Both>(text).unwrap().rest["type"], "First");
    assert!(binder::<Both>(text).unwrap().rest.is_empty());
}

#[test]
fn a_field_of_another_variant_is_not_lost_beside_a_flattened_map() {
    types! {
        #[serde(tag = "type")]
        enum Shape { Dot, Circle { radius: u8 } }

        struct Figure {
            #[serde(flatten)]
            shape: Shape,
            #[serde(flatten)]
            rest: BTreeMap<String, Value>,
        }
    }

    only_serde_takes::<Figure>(r#"{"type": "Dot", "radius": 5}"#, "radius: unknownField");
    assert_eq!(binder::<Figure>(r#"{"type": "Dot", "size": 5}"#).unwrap().rest["size"], 5);
}

/// serde holds back the content of a flattened field, or of an untagged or internally tagged enum.
#[test]
fn a_value_reads_the_same_where_serde_buffers_it() {
    only_binder_takes(r#"{"v": 1}"#, Flat { rest: Field { v: 1_u128 } });
    only_binder_takes(r#"{"1": 2}"#, Flat { rest: BTreeMap::from([(1_u8, 2_u8)]) });
    only_binder_takes(r#"{"x": 1, "unknown": 1e999}"#, Flat { rest: Point { x: 1 } });
    only_binder_takes(r#"{"type": "Nothing", "unknown": 1}"#, Internal::Nothing(()));
    let nested = Internal::Nested(External::Number(1));
    only_binder_takes(r#"{"type": "Nested", "Number": 1, "unknown": 1}"#, nested);
    only_serde_takes::<Flat<External>>(r#"{"Unit": {}}"#, ": typeMismatch");
}

#[test]
fn a_flattened_external_enum_takes_one_variant() {
    let text = r#"{"Unit": null, "Number": 1}"#;
    only_serde_takes::<Flat<External>>(text, ": typeMismatch");
}

#[test]
fn a_date_that_is_a_key_is_read_as_in_a_form() {
    let key: NaiveDateTime = "2031-03-09T14:30:00".parse().unwrap();
    only_binder_takes(r#"{"2031-03-09 14:30": 1}"#, BTreeMap::from([(key, 1_u8)]));
    only_serde_takes::<BTreeMap<chrono::NaiveDate, u8>>(
        r#"{"2031-3-9": 1}"#,
        "2031-3-9: typeMismatch",
    );
}

#[test]
fn a_key_is_no_option_and_no_padded_variant() {
    only_serde_takes::<BTreeMap<Option<u8>, u8>>(r#"{"1": 1}"#, "1: typeMismatch");
    only_serde_takes::<BTreeMap<Open, u8>>(r#"{"Known ": 1}"#, "Known : typeMismatch");
}

#[test]
fn a_byte_order_mark_is_skipped() {
    only_binder_takes("\u{feff}1", 1_u8);
}

#[test]
fn an_ignored_value_must_be_readable_too() {
    only_serde_takes::<Point>(r#"{"x": 1, "unknown": "\ud800"}"#, "not JSON");
    let deep = format!(r#"{{"x": 1, "unknown": {}{}}}"#, "[".repeat(127), "]".repeat(127));
    only_serde_takes::<Point>(&deep, "not JSON");
}

#[test]
fn the_time_crates_types_also_take_rfc_3339() {
    only_binder_takes(r#""1970-01-01T00:00:00Z""#, time::OffsetDateTime::UNIX_EPOCH);
}

#[test]
fn depth_and_the_length_of_names_are_limited() {
    let deep = format!(r#"{{"v": {}{}}}"#, "[".repeat(40), "]".repeat(40));
    only_serde_takes::<Field<Value>>(&deep, "v: limitExceeded");
    let long = format!(r#"{{"{}": 1}}"#, "a".repeat(5000));
    assert!(serde::<Counts>(&long).is_some());
    assert!(binder::<Counts>(&long).unwrap_err()[0].ends_with("limitExceeded"));
}
