//! The settings of a binder.

use std::collections::BTreeMap;

use binder_core::{Bindable, BindingResult, BoxError, FormatContext, Formatter, NumberFormat};
use serde_json::{Value, json};

#[derive(Bindable, Clone)]
struct User {
    #[bind(alias = "alias")]
    name: String,
    age: Option<u8>,
    admin: bool,
    home: Address,
    others: Vec<Address>,
    scores: BTreeMap<String, u8>,
}

#[derive(Bindable, Clone)]
struct Address {
    city: String,
    zip: Option<u16>,
}

fn users() -> Value {
    json!([
        {
            "name": "a", "age": 1, "admin": true, "home": {"city": "b", "zip": 1},
            "others": [{"city": "c", "zip": 2}, {"city": "d", "zip": 3}],
            "scores": {"a": 1, "b": 2, "ab": 3},
        },
        {"name": "a", "admin": false, "home": {"city": "b"}, "others": [], "scores": {}},
    ])
}

#[derive(Bindable, Clone)]
struct Node {
    id: Option<u8>,
    children: Vec<Self>,
}

#[derive(Bindable, Clone)]
#[bind(tag = "type")]
enum Internal {
    Cash,
    Card { number: u8, pin: Option<u8> },
}

#[derive(Bindable, Clone)]
enum External {
    Cash,
    Card { number: u8, pin: Option<u8> },
    Credit(u8),
}

#[derive(Bindable, Clone)]
struct Payments {
    internal: Internal,
    external: External,
}

fn payments() -> Value {
    json!([
        {"internal": {"type": "Cash"}, "external": "Cash"},
        {"internal": {"type": "Card", "number": 1, "pin": 2}, "external": {"Credit": 1}},
        {"internal": {"type": "Card", "number": 1}, "external": {"Card": {"number": 1, "pin": 2}}},
    ])
}

#[derive(Bindable, Clone)]
struct Texts {
    text: String,
    letter: Option<char>,
    map: BTreeMap<String, Vec<String>>,
}

#[derive(Bindable, Clone)]
struct Optional {
    internal: Option<Internal>,
    external: Option<External>,
}

#[derive(Bindable, Clone)]
struct Shipment {
    #[bind(flatten)]
    to: Option<Address>,
    #[bind(flatten)]
    pay: Option<Internal>,
    pair: (u8, Option<u8>),
    stops: BTreeMap<u8, Address>,
    back: Option<Address>,
}

fn shipments() -> Value {
    json!([
        {
            "city": "a", "zip": 1, "type": "Card", "number": 1, "pin": 2, "pair": [1, 2],
            "stops": {"1": {"city": "b", "zip": 2}}, "back": {"city": "c", "zip": 3},
        },
        {"pair": [1, null], "stops": {}},
    ])
}

#[derive(Bindable, Clone)]
#[bind(untagged)]
enum Form {
    Short { a: u8 },
    Long { a: u8, b: u8 },
}

/// Reads an address from its city.
struct City;

impl Formatter<Address> for City {
    fn parse(&self, text: &str, _: &FormatContext<'_>) -> Result<Address, BoxError> {
        Ok(Address { city: text.strip_prefix('a').ok_or("no such city")?.into(), zip: None })
    }

    fn print(&self, address: &Address, _: &FormatContext<'_>) -> String {
        format!("a{}", address.city)
    }
}

fn is_adult(user: &User, result: &mut BindingResult) {
    if user.age == Some(0) {
        result.reject_value("age", "custom");
    }
}

cases! {
    Exact plain: User = users();
    Exact closed: User { .ignore_unknown(false) } = users();
    ExactWhenNew deny: User { .deny(["admin", "home.zip"]) } = users();
    ExactWhenNew deny_and_closed: User { .deny(["admin", "age", "*.zip"]).ignore_unknown(false) } = users();
    ExactWhenNew deny_in_rows: User { .deny(["others[*].zip"]) } = users();
    ExactWhenNew deny_in_one_row: User { .deny(["others[1].zip"]) } = users();
    ExactWhenNew deny_keys: User { .deny(["scores[a*]"]) } = users();
    ExactWhenNew deny_one_key: User { .deny(["scores[b]"]) } = users();
    ExactWhenNew allow: User { .allow(["name", "home.city", "scores"]) } = users();
    Loose allow_and_closed: User { .allow(["name", "home.*"]).ignore_unknown(false) } = users();
    ExactWhenNew allow_parts: User { .allow(["name", "home.*", "others[*].city", "scores[a]"]) } = users();
    Exact require: User { .require(["age", "home.zip"]) } = users();
    Exact require_in_rows: User { .require(["others[*].zip"]) } = users();
    Exact require_a_row: User { .require(["others[1].zip", "scores[a]"]) } = users();
    ExactWhenNew declarative: User { .declarative(true).allow(["name", "home.city"]) } = users();
    Loose ignore_case: User { .ignore_case(true) } = users();
    Loose ignore_case_and_closed: User { .ignore_case(true).ignore_unknown(false).deny(["age"]) } =
        users();
    Loose convert_a_type: User { .convert::<u8>(NumberFormat::localized()) } = users();
    Loose convert_a_path: User { .convert_at::<u16>("others.zip", NumberFormat::localized()) } = users();
    Loose convert_a_struct: User { .convert::<Address>(City) } = users();
    Loose convert_keys: Shipment { .convert::<u8>(NumberFormat::localized()) } = shipments();
    ExactWhenNew flattened: Shipment = shipments();
    ExactWhenNew flattened_and_closed: Shipment { .ignore_unknown(false).deny(["pin"]) } = shipments();
    ExactWhenNew deny_in_flattened: Shipment { .deny(["zip", "stops[*].zip"]) } = shipments();
    Loose deny_in_a_tuple: Shipment { .deny(["pair[1]", "stops[2]"]) } = shipments();
    ExactWhenNew deny_what_is_needed: Shipment { .deny(["back.city"]) } = shipments();
    ExactWhenNew require_in_options: Shipment { .require(["zip", "back.zip"]) } = shipments();
    ExactWhenNew require_in_entries: Shipment { .require(["stops[*].zip", "pin"]) } = shipments();
    Loose validator: User { .validator(is_adult) } = users();
    Exact reject_nul: Texts { .reject_nul(true) } = json!([
        {"text": "a", "letter": "b", "map": {"c": ["d"]}},
    ]);
    ExactWhenNew deny_in_a_tree: Node { .deny(["children[*].id"]) } = json!([
        {"id": 1, "children": [{"id": 2, "children": [{"id": 3, "children": []}]}]},
    ]);
    ExactWhenNew closed_enums: Payments { .ignore_unknown(false) } = payments();
    Loose enums_in_any_case: Payments { .ignore_case(true) } = payments();
    ExactWhenNew deny_in_variants: Payments { .deny(["*.pin"]) } = payments();
    Loose deny_an_optional_variant: Optional { .deny(["external.Credit"]) } = payments();
    Loose split_lists: User { .split_lists(',') } = users();
    ExactWhenNew closed_forms: Form { .ignore_unknown(false) } = json!([{"a": 1}, {"a": 1, "b": 2}]);
    ExactWhenNew deny_a_variant: Payments { .deny(["external.Credit"]) } = payments();
}
