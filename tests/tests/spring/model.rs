//! The Rust side of the recorded cases' model, and its state as the recording flattens it.

use std::collections::{BTreeMap, BTreeSet};

use binder_core::Bindable;
use jiff::civil::Date;
use serde::Serialize;
use serde_json::Value;

#[derive(Bindable, Default, Serialize)]
#[bind(default)]
pub(crate) struct Order {
    id: i64,
    title: String,
    note: Option<String>,
    paid: bool,
    gift: Option<bool>,
    count: i32,
    small: i8,
    priority: Option<i32>,
    total: f64,
    grade: Option<char>,
    status: Option<Status>,
    placed: Option<Date>,
    customer: Customer,
    shipping: Option<Address>,
    parent: Option<Box<Self>>,
    tags: Vec<String>,
    scores: Vec<i32>,
    labels: BTreeSet<String>,
    items: Vec<Item>,
    grid: Vec<Vec<i32>>,
    attrs: BTreeMap<String, String>,
    stock: BTreeMap<i32, i32>,
    sites: BTreeMap<String, Address>,
    groups: BTreeMap<String, Vec<String>>,
    #[bind(set = Self::set_even)]
    even: i32,
    #[bind(read_only)]
    version: i32,
}

impl Order {
    fn set_even(&mut self, value: i32) -> Result<(), &'static str> {
        if value % 2 != 0 {
            return Err("odd");
        }
        self.even = value;
        Ok(())
    }
}

#[derive(Bindable, Default, Serialize)]
#[bind(default)]
struct Customer {
    name: String,
    age: i32,
    admin: bool,
    address: Option<Address>,
}

#[derive(Bindable, Default, Serialize)]
#[bind(default)]
struct Address {
    street: String,
    city: String,
    zip: Option<i32>,
}

#[derive(Bindable, Default, Serialize)]
#[bind(default)]
struct Item {
    sku: String,
    qty: i32,
    price: f64,
}

#[derive(Bindable, Serialize)]
#[bind(rename_all = "UPPERCASE")]
#[serde(rename_all = "UPPERCASE")]
enum Status {
    Open,
    Shipped,
    Cancelled,
}

/// Its `Default` gives the fresh value to compare with. Binding does not use it.
#[derive(Bindable, Default, Serialize)]
pub(crate) struct Signup {
    name: String,
    age: i32,
    nick: Option<String>,
    agree: bool,
    home: Option<Place>,
    tags: Vec<String>,
    lines: Vec<Line>,
    extra: BTreeMap<String, String>,
}

#[derive(Bindable, Serialize)]
struct Place {
    city: String,
    zip: i32,
}

#[derive(Bindable, Serialize)]
struct Line {
    sku: String,
    qty: i32,
}

pub(crate) type State = BTreeMap<String, String>;

/// The entries of `target` that a fresh one lacks. It goes through serde, so that Binder has no
/// part in reading its own result.
pub(crate) fn state<T: Serialize + Default>(target: &T) -> State {
    let flat = |value: &T| {
        let mut state = State::new();
        flatten("", &serde_json::to_value(value).unwrap(), &mut state);
        state
    };
    let (mut state, fresh) = (flat(target), flat(&T::default()));
    state.retain(|path, text| fresh.get(path) != Some(text));
    state
}

fn flatten(path: &str, value: &Value, state: &mut State) {
    let name = path.rsplit('.').next().unwrap_or_default();
    match value {
        Value::Null => {}
        Value::Array(elements) => {
            state.insert(format!("{path}.#"), elements.len().to_string());
            for (index, element) in elements.iter().enumerate() {
                flatten(&format!("{path}[{index}]"), element, state);
            }
        }
        Value::Object(entries)
            if ["attrs", "stock", "sites", "groups", "extra"].contains(&name) =>
        {
            state.insert(format!("{path}.#"), entries.len().to_string());
            for (key, entry) in entries {
                flatten(&format!("{path}[{key}]"), entry, state);
            }
        }
        Value::Object(fields) => {
            if ["shipping", "parent", "address", "home"].contains(&name) {
                state.insert(format!("{path}.?"), "some".to_owned());
            }
            for (name, field) in fields {
                flatten(format!("{path}.{name}").trim_start_matches('.'), field, state);
            }
        }
        Value::String(text) => _ = state.insert(path.to_owned(), text.clone()),
        other => _ = state.insert(path.to_owned(), by_value(path, &other.to_string())),
    }
}

/// Respells floats, which Java and Rust print differently.
pub(crate) fn by_value(path: &str, text: &str) -> String {
    let is_float = path.ends_with("total") || path.ends_with("price");
    text.parse::<f64>().ok().filter(|_| is_float).map_or(text.to_owned(), |float| float.to_string())
}
