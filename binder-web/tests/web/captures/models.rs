//! The structs that a server would have for the captured forms.

use std::collections::BTreeMap;

use base64::prelude::{BASE64_STANDARD, Engine};
use binder_core::{Bindable, Binder, Values};
use binder_web::UploadedFile;
use chrono::{NaiveDate, NaiveDateTime, NaiveTime};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

/// The bound value as JSON, or `{"errors": ["field: code"]}`.
pub(crate) fn bind(id: &str, values: Values) -> Value {
    let is = |start: &str| id.strip_prefix("chromium-").is_some_and(|case| case.starts_with(start));
    match () {
        () if is("numbers-whole") => outcome::<Whole>(values),
        () if is("numbers-decimal") => outcome::<Decimal>(values),
        () if is("untouched") || is("date") || is("times") => outcome::<Dates>(values),
        () if id.ends_with("json-part") => outcome::<Envelope>(values),
        () if id.starts_with("chromium-") && !is("names") && !is("rows") => outcome::<Page>(values),
        () => outcome::<Order>(values),
    }
}

fn outcome<T: Bindable + Serialize>(values: Values) -> Value {
    match Binder::<T>::new().construct(values).into_result() {
        Ok(value) => json!(value),
        Err(error) => {
            let errors = error.result().field_errors();
            let errors = errors.map(|error| format!("{}: {}", error.field(), error.code()));
            json!({ "errors": errors.collect::<std::collections::BTreeSet<_>>() })
        }
    }
}

#[derive(Bindable)]
struct File(UploadedFile);

impl Serialize for File {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let filename = self.0.file_name();
        match String::from_utf8(self.0.bytes().unwrap()) {
            Ok(text) => json!({ "filename": filename, "text": text }),
            Err(raw) => {
                json!({ "filename": filename, "base64": BASE64_STANDARD.encode(raw.as_bytes()) })
            }
        }
        .serialize(serializer)
    }
}

#[derive(Bindable, Serialize)]
struct Whole {
    exponent: i32,
    upper_exponent: i32,
    zeros: i32,
    point_zero: i32,
    negative: i32,
    plus: i32,
}

#[derive(Bindable, Serialize)]
struct Decimal {
    plain: f64,
    no_leading_zero: f64,
    exponent: f64,
    negative_zero: f64,
}

#[derive(Bindable, Default, Serialize)]
#[bind(default)]
struct Dates {
    text: String,
    email: String,
    notes: String,
    age: Option<u8>,
    size: Option<String>,
    country: Option<String>,
    born: Option<NaiveDate>,
    date: Option<NaiveDate>,
    at: Option<NaiveTime>,
    time: Option<NaiveTime>,
    time_ms: Option<NaiveTime>,
    starts: Option<NaiveDateTime>,
    datetime: Option<NaiveDateTime>,
    datetime_ms: Option<NaiveDateTime>,
    on_the_minute: Option<NaiveDateTime>,
    month: Option<String>,
    week: Option<String>,
    color: String,
    range: Option<u8>,
}

#[derive(Bindable, Default, Serialize)]
#[bind(default)]
struct Page {
    newsletter: bool,
    terms: bool,
    many: Vec<String>,
    one: Vec<String>,
    none: Vec<String>,
    days: Vec<u8>,
    skipped: Vec<u8>,
    notes: String,
    limited: String,
    name: String,
    greeting: String,
    signs: String,
    padded: String,
    größe: String,
    price: String,
    note: String,
    literal: String,
    labels: BTreeMap<String, String>,
    title: String,
    spot: Option<Spot>,
    x: Option<u32>,
    y: Option<u32>,
    action: String,
    #[bind(flag)]
    preview: bool,
    #[bind(flag)]
    remove: bool,
    comment: String,
    #[bind(split = ',')]
    cc: Vec<String>,
    file: Option<File>,
    files: Vec<File>,
    docs: Vec<Document>,
}

#[derive(Bindable, Serialize)]
struct Spot {
    x: u32,
    y: u32,
}

#[derive(Bindable, Serialize)]
struct Document {
    label: String,
    file: Option<File>,
}

#[derive(Bindable, Serialize)]
struct Envelope {
    order: Order,
    file: Option<File>,
}

#[derive(Bindable, Default, Serialize)]
#[bind(default)]
struct Order {
    customer: Option<Customer>,
    items: Vec<Item>,
    tags: Vec<String>,
    extras: Vec<String>,
    many: Vec<String>,
    gift: bool,
    paid: bool,
    newsletter: bool,
    terms: bool,
    coupon: Option<String>,
    note: String,
    notes: String,
    title: String,
    phone: String,
    discount: String,
    token: String,
    file: Option<File>,
    files: Vec<File>,
}

#[derive(Bindable, Serialize)]
struct Customer {
    name: String,
    address: Address,
}

#[derive(Bindable, Serialize)]
struct Address {
    city: String,
}

#[derive(Bindable, Serialize)]
struct Item {
    sku: String,
    qty: u32,
}
