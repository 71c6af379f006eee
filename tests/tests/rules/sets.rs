//! Errors in the rows of a set, which has an order of its own, name the index that was sent.

use std::collections::{BTreeSet, HashSet};

use binder_core::{Bindable, Binder, Values};
use binder_tests::faults;

use crate::errors;

#[derive(Bindable, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Row {
    #[check(range(max = 5))]
    qty: u8,
    #[bind(secret, default)]
    #[check(length(max = 2))]
    pin: String,
}

#[derive(Bindable, Clone)]
struct Of<T> {
    v: T,
}

#[test]
fn in_a_form() {
    for (form, expected) in [
        ("v[0].qty=9&v[1].qty=1", &["v[0].qty: range"][..]),
        ("v[7].qty=9", &["v[7].qty: range"]),
        ("v[2].qty=1&v[3].qty=1&v[4].qty=9&v[5].qty=9&v[6].qty=2", &["v[4].qty: range"]),
        ("v[0].qty=x&v[1].qty=9", &["v[0].qty: typeMismatch", "v[1].qty: range"]),
        ("v[0].qty=1&v[0].pin=zzz&v[1].qty=1&v[1].pin=a", &["v[0].pin: length"]),
    ] {
        assert_eq!(errors::<Of<BTreeSet<Row>>>(form), expected, "{form}");
        assert_eq!(errors::<Of<HashSet<Row>>>(form), expected, "{form}");
    }
    let nested = "v[0][3].qty=9&v[0][5].qty=4&v[1][0].qty=1";
    assert_eq!(errors::<Of<BTreeSet<BTreeSet<Row>>>>(nested), ["v[0][3].qty: range"]);
    assert_eq!(errors::<Of<BTreeSet<Vec<Row>>>>(nested), ["v[0][3].qty: range"]);
}

#[test]
fn in_json() {
    let binder = Binder::<Of<BTreeSet<Row>>>::new();
    let json = || Values::from_json(br#"{"v": [{"qty": 2}, {"qty": 9}, {"qty": 1}]}"#).unwrap();
    assert_eq!(faults(binder.construct(json()).result()), ["v[1].qty: range"]);
    assert_eq!(faults(&binder.bind(&mut Of { v: BTreeSet::new() }, json())), ["v[1].qty: range"]);
}

#[test]
fn in_stored_rows_that_differ_only_by_a_secret() {
    let mut stored =
        Of { v: BTreeSet::from(["a", "b"].map(|pin| Row { qty: 1, pin: pin.into() })) };
    let sent = Values::from_urlencoded("v[0].qty=1&v[0].pin=aaa&v[1].qty=1&v[1].pin=");
    assert_eq!(faults(&Binder::new().bind(&mut stored, sent)), ["v[0].pin: length"]);
}
