//! `path!` gives the path that results use, from Rust's names.

use std::collections::BTreeMap;

use binder_core::{Bindable, Binder, path};

use crate::model::{Address, Order, order, stored};
use crate::support::form;

#[derive(Bindable)]
struct Odd {
    r#type: ((u8, u8), u8),
    #[bind(flatten)]
    home: Address,
    #[bind(rename = "up")]
    parent: Option<Box<Self>>,
    #[bind(flatten)]
    rest: BTreeMap<String, u8>,
}

#[test]
fn literal_paths_are_constants() {
    const NOTE: &str = path!(Order, gift_note);
    assert_eq!(NOTE, "giftNote");
    assert_eq!(path!(Order, shipping.city), "shipping.city");
    assert_eq!(path!(Order, items[0x10].qty), "items[16].qty");
    assert_eq!(path!(Order, items[*].qty), "items[*].qty");
    assert_eq!(path!(Order, attrs["a.b"]), "attrs[a.b]");
    assert_eq!(path!(Vec<Order>, [1].version), "[1].version");
    assert_eq!(path!(Odd, r#type.0.1), "type[0][1]");
    assert_eq!(path!(Odd, parent.parent.home.city), "up.up.city");
}

#[test]
fn computed_keys_are_quoted_as_needed() {
    let (row, key) = (1, "a]b");
    assert_eq!(path!(Order, items[row + 1].sku), "items[2].sku");
    assert_eq!(path!(Order, attrs[key]), "attrs['a]b']");
    assert_eq!(path!(Order, attrs[""]), "attrs['']");
    assert_eq!(path!(Order, attrs["*"]), "attrs['*']");
}

#[test]
fn it_serves_wherever_a_string_does() {
    let editor = order().with(|binder| {
        binder.deny([path!(Order, items[*].price)]).require([path!(Order, gift_note)])
    });
    let notes = ["giftNote: required", "items[1].price: suppressed"];
    let result = editor.refuses(form("items[1].price=1"), &notes);
    assert!(result.field_error(path!(Order, gift_note)).is_some());

    let (binder, mut order, key) = (Binder::new(), stored(), "a]b");
    binder.set(&mut order, path!(Order, attrs[key]), "x").unwrap();
    assert_eq!(order.attrs[key], "x");
}

#[test]
fn it_reaches_into_a_flattened_map() {
    let binder = Binder::<Odd>::new();
    let mut odd =
        binder.construct(form("type[0]=1&type[0]=2&type[1]=3&city=x")).into_result().unwrap();
    binder.set(&mut odd, path!(Odd, rest["k"]), 7).unwrap();
    assert_eq!(odd.rest["k"], 7);
}
