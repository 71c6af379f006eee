//! The attributes that change how a value is read, or whether it is.

use std::collections::BTreeMap;
use std::num::{NonZeroI8, ParseIntError};

use binder_core::Bindable;
use jiff::civil::Date;
use rust_decimal::Decimal;
use serde_json::json;

use crate::agreement::{Fit, on_samples};

#[derive(Bindable, Clone)]
struct Trimmed {
    #[bind(trim)]
    #[check(length(min = 2, max = 4))]
    both: String,
    #[bind(trim)]
    #[check(length(max = 1))]
    most: Option<String>,
    #[bind(trim)]
    #[check(length(min = 1, max = 2), not_blank)]
    one: String,
    #[bind(trim)]
    #[check(each(length(min = 3)))]
    least: Vec<String>,
    #[bind(trim)]
    #[check(length(equal = 0))]
    none: String,
}

#[derive(Bindable, Clone)]
enum Size {
    Small,
    Large,
}

#[derive(Bindable, Clone)]
struct Tidied {
    #[bind(trim)]
    #[check(email)]
    email: String,
    #[bind(clean = str::to_lowercase)]
    #[check(prefix("a"), length(max = 3))]
    lower: String,
    #[bind(trim)]
    size: Size,
    #[bind(trim)]
    letter: Option<char>,
    #[bind(clean = digits)]
    #[check(range(max = 9))]
    number: u8,
    #[bind(trim)]
    day: Option<Date>,
    #[bind(trim)]
    price: Decimal,
}

fn digits(text: &str) -> String {
    text.replace(|c: char| !c.is_ascii_digit(), "")
}

#[derive(Bindable, Clone)]
struct Split {
    #[bind(split = ',')]
    #[check(length(max = 2))]
    list: Vec<u8>,
    #[bind(split = ',')]
    texts: Option<Vec<String>>,
    #[bind(split = 'x')]
    pair: (u8, u8),
}

#[derive(Bindable, Clone)]
struct Flags {
    #[bind(flag)]
    debug: bool,
    #[bind(flag)]
    maybe: Option<bool>,
}

#[derive(Bindable, Clone)]
struct Point {
    x: u8,
    y: Option<u8>,
}

#[derive(Bindable, Clone)]
struct Embedded {
    #[bind(json)]
    point: Point,
    #[bind(json)]
    list: Option<Vec<u8>>,
}

mod hex {
    use super::ParseIntError;

    pub(super) fn parse(text: &str) -> Result<u8, ParseIntError> {
        u8::from_str_radix(text, 16)
    }

    pub(super) fn print(number: &u8) -> String {
        format!("{number:x}")
    }
}

#[derive(Bindable, Clone)]
struct Converted {
    #[bind(format = "%d.%m.%Y", format = "%Y%m%d")]
    day: Date,
    #[bind(with = hex)]
    #[check(range(min = 1))]
    byte: u8,
    #[bind(with = hex)]
    bytes: Option<Vec<u8>>,
    #[bind(from_str)]
    weekday: Option<chrono::Weekday>,
    #[bind(set = Self::set_even)]
    even: u8,
}

impl Converted {
    fn set_even(&mut self, even: u8) -> Result<(), &'static str> {
        self.even = even;
        if even.is_multiple_of(2) { Ok(()) } else { Err("it is odd") }
    }
}

#[derive(Bindable, Clone)]
struct Unwritten {
    name: String,
    #[bind(read_only)]
    id: u8,
    #[bind(skip)]
    #[expect(dead_code, reason = "only its absence matters")]
    skipped: u8,
    #[bind(secret, default = "a")]
    #[check(length(min = 1))]
    password: String,
    #[bind(secret)]
    tokens: BTreeMap<String, u8>,
    #[bind(from = "query")]
    page: Option<u8>,
}

#[derive(Bindable, Clone)]
struct Times {
    date: time::Date,
    time: time::Time,
    local: time::PrimitiveDateTime,
    instant: time::OffsetDateTime,
}

#[derive(Bindable, Clone)]
struct Keys {
    small: BTreeMap<u8, bool>,
    signed: BTreeMap<NonZeroI8, bool>,
    flags: BTreeMap<bool, bool>,
    letters: BTreeMap<char, bool>,
}

#[derive(Bindable, Clone)]
struct Tree(#[check(length(max = 2))] Vec<Self>);

#[derive(Bindable, Clone)]
struct Flattened {
    id: u8,
    #[bind(flatten)]
    point: Option<Point>,
    #[bind(flatten)]
    #[check(each(range(max = 9)), keys(length(max = 5)))]
    rest: BTreeMap<String, u8>,
}

cases! {
    Exact trimmed: Trimmed = json!([
        {"both": " ab ", "most": "\ta", "one": "a", "least": ["a b\n"], "none": " "},
        {"both": "a  😀", "one": " ab", "least": [], "none": ""},
    ]);
    Loose tidied: Tidied = json!([{
        "email": " a@b.c", "lower": "Ab", "size": " Small", "letter": "a ", "number": 1,
        "day": "2031-03-09", "price": "1.5",
    }]);
    Loose split: Split = json!([
        {"list": "1,2", "texts": "a,b", "pair": "1x2"},
        {"list": [1], "texts": ["a,b"], "pair": [1, 2]},
    ]);
    Exact flags: Flags = json!([{"debug": true, "maybe": false}, {}]);
    Loose embedded: Embedded = json!([
        {"point": {"x": 1}, "list": [1]},
        {"point": "{\"x\": 1, \"y\": 2}", "list": "[1]"},
    ]);
    Loose converted: Converted = json!([
        {"day": "09.03.2031", "byte": "1f", "bytes": ["a"], "weekday": "mon", "even": 2},
        {"day": 20310309, "byte": 10, "even": 0},
    ]);
    Exact unwritten: Unwritten = json!([
        {"name": "a", "id": 1, "skipped": 1, "password": "b", "tokens": {"a": 1}, "page": 1},
    ]);
    Exact unwritten_and_closed: Unwritten { .ignore_unknown(false) } =
        json!([{"name": "a", "tokens": {}}]);
    Loose times: Times = json!([{
        "date": "2031-03-09", "time": "14:30:00", "local": "2031-03-09T14:30:00",
        "instant": "2031-03-09T14:30:00+01:00",
    }]);
    Loose keys: Keys = json!([{
        "small": {"0": true, "25": true}, "signed": {"-12": true},
        "flags": {"true": true}, "letters": {"a": true},
    }]);
    Exact recursive_newtype: Tree = json!([[[], [[], []]], []]);
    ExactWhenNew flattened: Flattened = json!([{"id": 1, "x": 1, "y": 2, "a": 9}, {"id": 1, "b": 0}]);
}

types! {
    struct Line { #[bind(key)] id: Option<u8>, qty: u8, note: Option<String> }

    struct Order { lines: Vec<Line>, first: Line }
}

#[test]
fn rows_with_keys() {
    on_samples::<Order>(&binder_core::Binder::new(), Fit::ExactWhenNew);
}
