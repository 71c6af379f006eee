//! `changed()` lists the paths whose value really differs, and `apply` is all or nothing.

use binder_core::{Binder, BindingResult, Value, Values};

use crate::model::{Cart, Order, stored};
use crate::support::{form, json};

/// The changed paths, sorted, since no order is promised.
fn changed(input: Values) -> Vec<String> {
    let result = Binder::new().bind(&mut stored(), input);
    let mut paths: Vec<String> = result.changed().map(str::to_owned).collect();
    paths.sort();
    paths
}

#[test]
fn the_same_value_in_another_spelling_is_no_change() {
    for input in [
        form("title=Books&count=0x7&paid=on&shipping.zip=150.0&payment.type=card&stock.07=70"),
        form("tags=a&tags=b&labels=old&labels=old&scores[1]=2&billing.city=&_billing=on"),
        json(r#"{"scores": [1, 2], "billing": null, "attrs": {"k": "v", "absent": null}}"#),
        Values::from([("items", Value::object(stored().items))]),
    ] {
        assert_eq!(changed(input), [""; 0]);
    }
}

#[test]
fn each_change_is_listed_under_its_canonical_path() {
    let cases: [(Values, &[&str]); 9] = [
        (form("count=8&title=Books&copies=x&items.1.cost="), &["count", "items[1].price"]),
        (form("tags=b&tags=a"), &["tags"]),
        (form("scores[3]=1"), &["scores[2]", "scores[3]"]),
        (form("billing.city=Lima&billing.zip="), &["billing.city"]),
        (form("items[2].sku=Z&items[2].qty=1"), &["items[2].qty", "items[2].sku"]),
        (form("payment.type=bank&payment.iban=x"), &["payment.iban", "payment.type"]),
        (form("_shipping=on"), &["shipping"]),
        (json(r#"{"attrs": {"k": null, "n": ""}}"#), &["attrs[k]", "attrs[n]"]),
        (json(r#"{"items": [{"sku": "A", "qty": 1}]}"#), &["items"]),
    ];
    for (input, expected) in cases {
        assert_eq!(changed(input), expected);
    }
}

#[test]
fn a_removed_row_is_a_change() {
    let result = Binder::new().bind(&mut Cart { items: stored().items }, form("items[1].qty=2"));
    assert_eq!(result.changed().collect::<Vec<_>>(), ["items[0]"]);
}

#[test]
fn apply_writes_only_if_nothing_at_all_is_wrong() {
    let at_most_ten = |order: &Order, result: &mut BindingResult| {
        if order.count > 10 {
            result.reject("tooMany");
        }
    };
    let (binder, mut order) = (Binder::builder().validator(at_most_ten).build().unwrap(), stored());
    for body in ["title=x&scores[5]=1&count=x", "title=x&count=11"] {
        let error = binder.apply(&mut order, form(body)).unwrap_err();
        assert_eq!((error.result().error_count(), error.result().changed().len()), (1, 0));
        assert_eq!(order, stored());
    }
    let result = binder.apply(&mut order, form("count=10")).unwrap();
    assert_eq!(result.changed().collect::<Vec<_>>(), ["count"]);
    assert_eq!(order, Order { count: 10, ..stored() });
}
