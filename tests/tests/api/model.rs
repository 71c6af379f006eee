//! The order that most tests bind onto.

use std::collections::{BTreeMap, BTreeSet};

use binder_core::Bindable;

use crate::support::{Editor, texts};

#[derive(Bindable, Clone, Debug, PartialEq)]
#[bind(rename_all = "camelCase")]
pub(crate) struct Order {
    pub(crate) title: String,
    pub(crate) count: u32,
    #[bind(default = 1)]
    pub(crate) copies: u32,
    pub(crate) paid: bool,
    #[bind(alias = "memo")]
    pub(crate) gift_note: Option<String>,
    pub(crate) shipping: Option<Address>,
    pub(crate) billing: Option<Address>,
    pub(crate) items: Vec<Item>,
    pub(crate) tags: Vec<String>,
    pub(crate) scores: Vec<i32>,
    pub(crate) labels: BTreeSet<String>,
    pub(crate) attrs: BTreeMap<String, String>,
    pub(crate) stock: BTreeMap<u32, u32>,
    pub(crate) payment: Option<Payment>,
    #[bind(read_only)]
    pub(crate) version: u32,
}

#[derive(Bindable, Clone, Debug, PartialEq)]
pub(crate) struct Address {
    pub(crate) city: String,
    pub(crate) zip: Option<u32>,
    pub(crate) verified: bool,
}

#[derive(Bindable, Clone, Debug, PartialEq)]
pub(crate) struct Item {
    #[bind(read_only)]
    pub(crate) id: u32,
    pub(crate) sku: String,
    pub(crate) qty: u32,
    #[bind(alias = "cost")]
    pub(crate) price: Option<u32>,
}

#[derive(Bindable, Clone, Debug, PartialEq)]
#[bind(tag = "type", rename_all = "lowercase")]
pub(crate) enum Payment {
    Cash,
    Card { number: u64, save: bool },
    Bank { iban: String },
}

/// A target whose rows are those that an edit form sends.
#[derive(Bindable, Clone, Debug, PartialEq)]
pub(crate) struct Cart {
    #[bind(gaps = "close")]
    pub(crate) items: Vec<Item>,
}

pub(crate) fn address(city: &str) -> Address {
    Address { city: city.into(), zip: None, verified: false }
}

/// An item as input makes it.
pub(crate) fn item(sku: &str, qty: u32) -> Item {
    Item { id: 0, sku: sku.into(), qty, price: None }
}

fn stored_items() -> Vec<Item> {
    vec![
        Item { id: 10, price: Some(5), ..item("A", 1) },
        Item { id: 11, price: Some(6), ..item("B", 2) },
    ]
}

pub(crate) fn stored() -> Order {
    Order {
        title: "Books".into(),
        count: 7,
        copies: 3,
        paid: true,
        gift_note: Some("Enjoy".into()),
        shipping: Some(Address { city: "Oslo".into(), zip: Some(150), verified: true }),
        billing: None,
        items: stored_items(),
        tags: texts(&["a", "b"]),
        scores: vec![1, 2],
        labels: texts(&["old"]),
        attrs: [("k".into(), "v".into())].into(),
        stock: [(7, 70)].into(),
        payment: Some(Payment::Card { number: 4111, save: true }),
        version: 9,
    }
}

pub(crate) fn order() -> Editor<Order> {
    Editor::new(stored())
}

pub(crate) fn cart() -> Editor<Cart> {
    Editor::new(Cart { items: stored_items() })
}

impl Order {
    pub(crate) fn ship(&mut self) -> &mut Address {
        self.shipping.as_mut().expect("the stored order has an address")
    }

    pub(crate) fn attr(&mut self, key: &str, value: &str) {
        self.attrs.insert(key.into(), value.into());
    }
}
