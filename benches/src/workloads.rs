//! The bodies, and the values that they stand for.

use crate::models::{Address, Customer, Item, Order, Plan, SignUp};

pub const FLAT: &[u8] = include_bytes!("../workloads/flat.form");
pub const ERRORS: &[u8] = include_bytes!("../workloads/errors.form");
pub const NESTED: &[u8] = include_bytes!("../workloads/nested.form");
pub const NESTED_BRACKETS: &[u8] = include_bytes!("../workloads/nested-brackets.form");
pub const WIDE: &[u8] = include_bytes!("../workloads/wide.form");

/// An allow list that lets all of an order through.
pub const ORDER_PATTERNS: [&str; 10] = [
    "customer.name",
    "customer.email",
    "customer.phone",
    "customer.vip",
    "customer.address.*",
    "items[*].sku",
    "items[*].qty",
    "items[*].price",
    "attrs[c*]",
    "attrs[*]",
];

/// The value of [`FLAT`].
pub fn sign_up() -> SignUp {
    SignUp {
        username: "zoe_mueller84".into(),
        email: "zoe.mueller@example.com".into(),
        password: "c0rrect horse!battery".into(),
        first_name: "Zoe".into(),
        last_name: "Mueller".into(),
        bio: "Grüße aus München, I like hiking & 日本語.".into(),
        age: 34,
        referrer_id: 9_007_199_254,
        height: 1.72,
        newsletter: true,
        plan: Plan::Pro,
        promo_code: Some("SPRING25".into()),
    }
}

/// An order with this many items. With 20, it is the value of [`NESTED`].
pub fn order(items: u32) -> Order {
    let item = |i: u32| Item {
        sku: format!("SKU-{}", 10_000 + 7 * i),
        qty: 1 + i % 9,
        price: f64::from(199 + 137 * i % 9000) / 100.0,
    };
    let attrs = [
        ("channel", "web"),
        ("coupon", "SPRING25"),
        ("gift", "yes"),
        ("note", "Leave at the door"),
        ("source", "newsletter"),
    ];
    Order {
        customer: Customer {
            name: "Ada Lovelace".into(),
            email: "ada@example.com".into(),
            phone: "+44 20 7946 0958".into(),
            vip: true,
            address: Address {
                street: "12 St James Square".into(),
                city: "London".into(),
                zip: "SW1Y 4JH".into(),
                country: "GB".into(),
            },
        },
        items: (0..items).map(item).collect(),
        attrs: attrs.into_iter().map(|(key, value)| (key.into(), value.into())).collect(),
    }
}

#[derive(Clone, Copy)]
pub enum Spelling {
    /// `items[0].sku`
    Dots,
    /// `items[0][sku]`
    Brackets,
}

pub type Pairs = Vec<(String, String)>;

pub fn decode(body: &[u8]) -> Pairs {
    form_urlencoded::parse(body).into_owned().collect()
}

pub fn encode(pairs: &Pairs) -> Vec<u8> {
    form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish().into_bytes()
}

/// The pairs of the stored order, with its items replaced by this many.
pub fn order_pairs(items: u32, spelling: Spelling) -> Pairs {
    let (stored, open, close) = match spelling {
        Spelling::Dots => (NESTED, ".", ""),
        Spelling::Brackets => (NESTED_BRACKETS, "[", "]"),
    };
    let rows = order(items).items.into_iter().enumerate().flat_map(|(i, item)| {
        [("sku", item.sku), ("qty", item.qty.to_string()), ("price", format!("{:.2}", item.price))]
            .map(|(field, value)| (format!("items[{i}]{open}{field}{close}"), value))
    });
    let part =
        |prefix| decode(stored).into_iter().filter(move |(name, _)| name.starts_with(prefix));
    part("customer").chain(rows).chain(part("attrs")).collect()
}
