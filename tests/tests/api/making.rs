//! A value that must be made is built from the submitted parts.

use std::collections::BTreeMap;

use binder_core::{Bindable, Binder};

use crate::model::{Address, Order, order};
use crate::support::{form, made, making, notes};

#[derive(Bindable, Debug, PartialEq)]
struct Preferences {
    nick: Option<String>,
    news: bool,
    topics: Vec<String>,
    extra: BTreeMap<String, u8>,
    #[bind(default = 20)]
    page_size: u8,
}

#[test]
fn missing_fields_take_their_empty_value_or_default() {
    #[derive(Bindable)]
    struct User {
        preferences: Preferences,
    }

    let expected =
        Preferences { nick: None, news: false, topics: vec![], extra: [].into(), page_size: 20 };
    assert_eq!(made::<User>(form("")).preferences, expected);
}

#[test]
fn anything_else_missing_is_required_where_it_is() {
    #[derive(Bindable)]
    struct Parcel {
        to: Address,
        weight: f32,
    }

    assert_eq!(making::<Parcel>(form("")), ["to.city: required", "weight: required"]);
}

#[derive(Bindable, Debug, PartialEq)]
#[bind(default)]
struct Server {
    host: String,
    port: u16,
    #[bind(default = 4)]
    workers: u8,
    #[bind(skip)]
    started: bool,
    #[bind(read_only)]
    revision: u8,
}

impl Default for Server {
    fn default() -> Self {
        Self { host: "localhost".into(), port: 80, workers: 1, started: true, revision: 7 }
    }
}

#[test]
fn a_structs_default_fills_in_but_a_fields_own_wins() {
    let server: Server = made(form("port=81&started=no&revision=1"));
    assert_eq!(server, Server { port: 81, workers: 4, ..Server::default() });
}

#[test]
fn only_a_struct_with_a_default_is_made_despite_a_fault() {
    let bound = Binder::<Server>::new().construct(form("host=h&port=x"));
    assert_eq!(notes(bound.result()), ["port: typeMismatch"]);
    assert_eq!(bound.value(), Some(&Server { host: "h".into(), workers: 4, ..Server::default() }));
    assert!(bound.into_result().is_err());

    assert_eq!(Binder::<Preferences>::new().construct(form("page_size=x")).value(), None);
}

#[test]
fn one_call_reports_everything() {
    let body = "count=x&items[0].qty=y&items[0].price=z&items[1].sku=B&shipping.zip=w\
                &payment.type=card&payment.save=v&stock[1]=u";
    let mut found = making::<Order>(form(body));
    found.sort();
    let expected = [
        "count: typeMismatch",
        "items[0].price: typeMismatch",
        "items[0].qty: typeMismatch",
        "items[0].sku: required",
        "items[1].qty: required",
        "payment.number: required",
        "payment.save: typeMismatch",
        "shipping.city: required",
        "shipping.zip: typeMismatch",
        "stock[1]: typeMismatch",
        "title: required",
    ];
    assert_eq!(found, expected);
}

#[test]
fn growing_in_bind_makes_values_by_the_same_rules() {
    order().refuses(form("billing.zip=1"), &["billing.city: required"]);
    order().refuses(form("items[2].sku=Z"), &["items[2].qty: required"]);
}
