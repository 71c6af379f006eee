//! Each fault is a field error, and the other fields still bind.

use binder_core::{Binder, ErrorKind, PathFault, Values};

use crate::model::{Order, order, stored};
use crate::support::{Editor, form, json, pairs};

fn strict() -> Editor<Order> {
    order().with(|binder| binder.ignore_unknown(false))
}

#[test]
fn every_kind_of_fault_leaves_the_other_fields_binding() {
    strict().partly_binds(
        form("colour=red&tags[x]=a&scores[258]=1&title=%FF&count=x&stock[7]=&copies=4"),
        |o| o.copies = 4,
        &[
            "colour: unknownField",
            "tags[x]: invalidPath",
            "scores[258]: limitExceeded",
            "title: invalidEncoding",
            "count: typeMismatch",
            "stock[7]: required",
        ],
    );
}

#[test]
fn an_unknown_name_suggests_the_nearest_that_input_may_set() {
    let editor = order().with(|binder| binder.ignore_unknown(false).deny(["paid"]));
    for (name, expected) in [
        ("titel", Some("title")),
        ("gift_note", Some("giftNote")),
        ("items[1].qyt", Some("items[1].qty")),
        ("colour", None),
        ("versoin", None),
        ("piad", None),
    ] {
        let result = editor.refuses([(name, "1")].into(), &[&format!("{name}: unknownField")]);
        match result.field_errors().next().unwrap().kind() {
            ErrorKind::UnknownField { suggestion, .. } => {
                assert_eq!(suggestion.as_deref(), expected, "{name}");
            }
            other => panic!("{name}: {other:?}"),
        }
    }
}

#[test]
fn an_invalid_path_says_why_and_can_be_ignored() {
    let lenient = order().with(|binder| binder.ignore_invalid(true));
    for (name, expected) in [
        ("tags[x]", PathFault::BadIndex),
        ("tags[-1]", PathFault::BadIndex),
        ("attrs[]", PathFault::MissingKey),
        ("title[0]", PathFault::NotIndexable),
    ] {
        let result = order().refuses([(name, "1")].into(), &[&format!("{name}: invalidPath")]);
        let kind = result.field_errors().next().unwrap().kind();
        assert!(
            matches!(kind, ErrorKind::InvalidPath { fault, .. } if *fault == expected),
            "{name}"
        );
        lenient.ignores([(name, "1")].into());
    }
}

#[test]
fn bytes_that_are_not_utf8_are_never_replaced_silently() {
    for (body, path) in [
        ("title=caf%E9", "title"),
        ("giftNote=%C3", "giftNote"),
        ("count=%FF", "count"),
        ("tags=a&tags=%FF", "tags"),
        ("labels=%FF", "labels"),
        ("attrs[k]=%ED%A0%80", "attrs[k]"),
        ("attrs[%FF]=x", "attrs[\u{fffd}]"),
    ] {
        order().refuses(form(body), &[&format!("{path}: invalidEncoding")]);
    }
    order().binds(form("title=%EF%BF%BD"), |o| o.title = "\u{fffd}".into());
}

#[test]
fn a_tag_that_is_not_utf8_says_so() {
    order().refuses(form("payment.type=%FF"), &["payment.type: invalidEncoding"]);
}

#[test]
fn a_value_of_the_wrong_form_is_a_mismatch() {
    for (input, path) in [
        (pairs("shipping=Oslo"), "shipping"),
        (pairs("attrs=x"), "attrs"),
        (pairs("payment=cash"), "payment"),
        (pairs("stock[x]=1"), "stock[x]"),
        (json(r#"{"title": {"a": 1}}"#), "title"),
        (json(r#"{"count": [1]}"#), "count"),
        (json(r#"{"shipping": []}"#), "shipping"),
        (json(r#"{"tags": {"0": "x"}}"#), "tags"),
    ] {
        order().refuses(input, &[&format!("{path}: typeMismatch")]);
    }
}

/// Every short name over an alphabet of the grammar, with every form of value.
#[test]
fn no_name_panics_and_apply_stays_all_or_nothing() {
    let starts = ["", "_", "items", "labels", "stock", "payment", "!shipping", "title"];
    let pieces = ["", ".", "[", "]", "[]", "[0]", "['", "']", ".type", ".qty", "é", "*"];
    let values = ["null", "\"\"", "\"card\"", "1", "[]", "[[1], {}]", r#"{"0": {"": 1}}"#];
    let binder = Binder::<Order>::builder().ignore_unknown(false).build().unwrap();
    let names = starts.map(|start| pieces.map(|a| pieces.map(|b| format!("{start}{a}{b}"))));
    for name in names.as_flattened().as_flattened() {
        for value in values {
            let input: Values = json(&format!(r#"{{"{name}": {value}, "count": 0}}"#)).into_form();
            let mut order = stored();
            let failed = binder.apply(&mut order, &input).is_err();
            assert_eq!(order == stored(), failed, "{name}={value}");
            assert!(binder.construct(input).into_result().is_err() || name.starts_with("title"));
        }
    }
}
