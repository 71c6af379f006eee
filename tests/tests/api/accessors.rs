//! Reading and writing one path.

use binder_core::{Binder, PathError, Shape, Value};

use crate::model::{Address, Order, Payment, address, stored};
use crate::support::notes;

#[test]
fn get_gives_the_declared_type_or_what_it_holds() {
    let (binder, order) = (Binder::new(), stored());
    assert_eq!(binder.get(&order, "items.1[cost]"), Ok(Some(&Some(6_u32))));
    assert_eq!(binder.get(&order, "items[1].price"), Ok(Some(&6_u32)));
    assert_eq!(binder.get(&order, "stock[07]"), Ok(Some(&70_u32)));
    assert_eq!(binder.get(&order, "payment.number"), Ok(Some(&4111_u64)));
    assert_eq!(binder.get::<Address>(&order, "shipping"), Ok(order.shipping.as_ref()));
    for absent in ["billing.city", "tags[2]", "attrs[n]", "payment.iban"] {
        assert_eq!(binder.get::<String>(&order, absent), Ok(None), "{absent}");
    }
}

#[test]
fn get_tells_an_unknown_path_from_a_wrong_type() {
    let (binder, order) = (Binder::new(), stored());
    for path in ["", "nope", "title.x", "tags[x]", "stock[x]", "tags[0"] {
        assert!(matches!(binder.get::<u8>(&order, path), Err(PathError::Unknown { .. })), "{path}");
    }
    let error = binder.get::<u8>(&order, "count").unwrap_err();
    assert_eq!(error.to_string(), "`count` is a `u32`, not a `u8`");
}

#[test]
fn get_text_prints_plain_values_and_lists_of_them() {
    let (binder, order) = (Binder::new(), stored());
    for (path, expected) in [
        ("version", Some("9")),
        ("paid", Some("true")),
        ("scores", Some("1,2")),
        ("payment.type", Some("card")),
        ("billing.city", None),
        ("shipping", None),
        ("attrs", None),
    ] {
        assert_eq!(binder.get_text(&order, path).unwrap().as_deref(), expected, "{path}");
    }
}

#[test]
fn set_converts_and_grows() {
    let (binder, mut order) = (Binder::new(), stored());
    binder.set(&mut order, "scores.3", "1e2").unwrap();
    binder.set(&mut order, "billing", Value::object(address("Lima"))).unwrap();
    binder.set(&mut order, "payment.type", "cash").unwrap();
    binder.set(&mut order, "memo", Value::Null).unwrap();
    let (scores, billing) = (vec![1, 2, 0, 100], Some(address("Lima")));
    let payment = Some(Payment::Cash);
    assert_eq!(order, Order { scores, billing, payment, gift_note: None, ..stored() });
}

#[test]
fn set_never_fails_silently() {
    let builder = Binder::builder().deny(["paid"]).ignore_invalid(true).require(["title"]);
    let (binder, mut order) = (builder.build().unwrap(), stored());
    for (path, code) in [
        ("nope", "unknownField"),
        ("version", "unknownField"),
        ("paid", "unknownField"),
        ("tags[x]", "invalidPath"),
        ("count", "typeMismatch"),
    ] {
        let error = binder.set(&mut order, path, "no").unwrap_err();
        assert_eq!(notes(error.result())[0], format!("{path}: {code}"));
        assert_eq!(error.result().error_count(), 1);
    }
    assert_eq!(order, stored());
}

#[test]
fn set_removes_no_other_row() {
    let mut cart = crate::model::Cart { items: stored().items };
    Binder::new().set(&mut cart, "items[1].qty", 9).unwrap();
    assert_eq!(cart.items.iter().map(|item| item.qty).collect::<Vec<_>>(), [1, 9]);
}

#[test]
fn a_paths_type_and_whether_it_is_readable_or_writable() {
    let binder = Binder::<Order>::builder().deny(["items[*].price", "billing"]).build().unwrap();
    for (path, type_name, is_writable) in [
        ("title", Some("String"), true),
        ("items[5]", Some("Item"), true),
        ("items[*].qty", Some("u32"), true),
        ("payment.iban", Some("String"), true),
        ("items[0].cost", Some("Option"), false),
        ("billing.city", Some("String"), false),
        ("items[0].id", Some("u32"), false),
        ("nope", None, false),
    ] {
        assert_eq!(binder.field_type(path).map(Shape::name), type_name, "{path}");
        assert_eq!(binder.is_readable(path), type_name.is_some(), "{path}");
        assert_eq!(binder.is_writable(path), is_writable, "{path}");
    }
}
