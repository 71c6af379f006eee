//! Every rule that JSON can meet.

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroI8;

use binder_core::{Bindable, BindingResult, Hints};
use jiff::civil::Date;
use rust_decimal::Decimal;
use serde_json::json;

const MOST: u8 = 9;

#[derive(Bindable, Clone)]
struct Texts {
    #[check(length(min = 2, max = 4))]
    length: String,
    #[check(length(equal = 2), ascii)]
    ascii: Option<String>,
    #[check(not_blank)]
    visible: String,
    #[check(prefix("a."), suffix("$"), contains("("))]
    parts: String,
    #[check(one_of("a", "é"))]
    choice: Option<String>,
}

#[derive(Bindable, Clone)]
struct Patterns {
    #[check(pattern("[a-z&-]{1,3}|7+"))]
    either: String,
    #[check(pattern(r"(?i)é\d.[😀 ]?"))]
    unicode: Option<String>,
}

#[derive(Bindable, Clone)]
struct Numbers {
    #[check(range(min = 1, max = MOST * 2))]
    closed: u8,
    #[check(range(exclusive_min = -1, exclusive_max = 2.5))]
    open: f64,
    #[check(multiple_of(5), range(min = -5))]
    step: Option<NonZeroI8>,
    #[check(multiple_of(0.25))]
    quarter: f64,
    #[check(one_of(1, 2))]
    choice: i64,
    #[check(accepted)]
    agreed: bool,
}

#[derive(Bindable, Clone, PartialEq)]
enum Plan {
    Free,
    #[bind(alias = "alias")]
    Pro,
    Team,
}

#[derive(Bindable, Clone)]
struct Choices {
    #[check(one_of(Plan::Pro, Plan::Team))]
    plan: Plan,
    #[check(one_of('a', 'b'))]
    letter: Option<char>,
    #[check(required)]
    given: Option<Option<u8>>,
    #[check(each(required))]
    all_given: Vec<Option<u8>>,
}

#[derive(Bindable, Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Short(#[check(length(max = 2))] String);

#[derive(Bindable, Clone)]
struct Lists {
    #[check(length(min = 1, max = 3), unique, each(range(max = MOST)))]
    list: Vec<u8>,
    #[check(each(length(min = 1), each(length(min = 1))))]
    nested: Option<Vec<Vec<Short>>>,
    #[check(length(min = 1))]
    set: BTreeSet<Short>,
}

#[derive(Bindable, Clone)]
struct Maps {
    #[check(length(min = 1, max = 2), each(range(min = 1)))]
    sized: BTreeMap<String, u8>,
    #[check(keys(prefix("a")))]
    keys: BTreeMap<Short, bool>,
}

/// Each default but the last breaks its rule.
#[derive(Bindable, Clone)]
struct Defaults {
    #[bind(default)]
    #[check(length(min = 1))]
    name: String,
    #[bind(default = 20)]
    #[check(range(max = MOST))]
    size: u8,
    #[bind(default = 3)]
    #[check(range(max = MOST))]
    page: u8,
}

#[derive(Bindable, Clone)]
struct Grouped {
    #[check(range(max = 5, groups("a")), range(min = 2, groups("b")))]
    size: u8,
    #[check(required(groups("a")))]
    name: Option<String>,
    #[check(each(range(max = 1), groups("b")))]
    list: Vec<u8>,
}

#[derive(Bindable, Clone)]
struct Required {
    #[bind(required)]
    text: Option<String>,
    #[bind(required)]
    number: u8,
    #[bind(required)]
    list: Vec<u8>,
    #[bind(required)]
    flag: bool,
}

#[derive(Bindable, Clone)]
struct RequiredParts {
    #[bind(required)]
    letter: char,
    #[bind(required)]
    texts: Vec<String>,
    #[bind(required)]
    map: BTreeMap<String, String>,
    #[bind(required)]
    part: Option<Grouped>,
}

#[derive(Bindable, Clone)]
struct Addresses {
    #[check(email)]
    email: String,
    #[check(url(schemes("https")))]
    link: String,
    #[check(url)]
    any_link: Option<String>,
    #[check(ip)]
    ip: String,
    #[check(ip(v4))]
    v4: String,
    #[check(ip(v6))]
    v6: String,
}

#[derive(Bindable, Clone)]
struct Described {
    #[check(alphanumeric, length(bytes, min = 2, max = 4))]
    bytes: String,
    #[check(length(utf16, min = 2, max = 3), length(graphemes, max = 2))]
    units: String,
    #[check(credit_card)]
    card: String,
    #[check(pattern(r"a\b.*"))]
    word: String,
    #[check(past)]
    born: Date,
    #[check(future(or_present))]
    due: Date,
    #[check(range(min = 0, max = 10), multiple_of(0.5))]
    price: Decimal,
    #[check(length(min = 2, max = 3))]
    set: BTreeSet<u8>,
}

#[derive(Bindable, Clone)]
#[check(custom(differ))]
struct Related {
    low: u8,
    #[check(range(min = self.low, max = 100))]
    high: u8,
    #[check(equals(low))]
    again: u8,
    ship: bool,
    #[check(required(when = self.ship), not_blank(when = self.ship))]
    address: Option<String>,
    #[check(custom(|it: &u8| *it != 0))]
    count: u8,
}

fn differ(related: &Related, result: &mut BindingResult) {
    if related.high == related.count {
        result.reject_value("high", "custom");
    }
}

#[derive(Bindable, Clone)]
#[bind(untagged)]
enum Size {
    Small(#[check(range(max = MOST))] u8),
    Large(u16),
    Named {
        #[check(not_blank)]
        name: String,
    },
}

#[derive(Bindable, Clone)]
#[bind(try_from = Short)]
struct Word(String);

impl TryFrom<Short> for Word {
    type Error = &'static str;

    fn try_from(Short(text): Short) -> Result<Self, Self::Error> {
        if text.contains(' ') { Err("it has a space") } else { Ok(Self(text.repeat(2))) }
    }
}

#[derive(Bindable, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Tag(
    #[bind(trim)]
    #[check(length(min = 1, max = 2))]
    String,
);

#[derive(Bindable, Clone)]
struct Pair(#[check(range(max = MOST))] u8, #[check(required)] Option<bool>);

#[derive(Bindable, Clone)]
struct Newtypes {
    #[check(length(min = 1))]
    short: Option<Box<Short>>,
    #[check(custom(|word: &Word| word.0.len() > 2))]
    word: Word,
    #[check(unique)]
    tags: Vec<Tag>,
    by_tag: BTreeMap<Tag, Pair>,
    #[check(length(max = 2), each(range(min = 50)))]
    bytes: Vec<u8>,
    #[check(keys(range(max = MOST)))]
    by_number: BTreeMap<u8, bool>,
    #[check(each(range(max = MOST)), unique)]
    array: [u8; 2],
}

/// A missing part is checked too.
#[derive(Bindable, Clone, Default)]
#[bind(default)]
struct Preset {
    #[check(length(min = 1))]
    name: String,
    #[check(range(max = MOST))]
    size: u8,
}

#[derive(Bindable, Clone)]
struct Presets {
    #[bind(default)]
    own: Preset,
    option: Option<Preset>,
    #[bind(flatten, default)]
    flat: Preset,
    #[bind(default)]
    #[check(length(min = 1))]
    list: Vec<u8>,
    #[check(required)]
    #[bind(default = Some(1))]
    given: Option<u8>,
}

cases! {
    Loose newtypes: Newtypes = json!([{
        "short": "a", "word": "ab", "tags": [" a", "b"], "by_tag": {"ab ": [1, true]},
        "bytes": [50], "by_number": {"9": true}, "array": [1, 2],
    }]);
    ExactWhenNew presets: Presets = json!([
        {"own": {"name": "a"}, "option": {"name": "b", "size": 1}, "name": "c", "list": [1], "given": 2},
        {"own": {"name": "a", "size": 9}, "name": "c", "size": 1, "list": [1]},
    ]);
    Exact texts: Texts = json!([
        {"length": "ab", "ascii": "ab", "visible": "a", "parts": "a.($", "choice": "é"},
        {"length": "😀😀😀😀", "visible": " 7", "parts": "a.\n(($"},
    ]);
    Exact patterns: Patterns = json!([{"either": "a&-", "unicode": "É٣a😀"}, {"either": "77"}]);
    Exact numbers: Numbers = json!([
        {"closed": 1, "open": 0, "step": -5, "quarter": 0.75, "choice": 1, "agreed": true},
        {"closed": 18, "open": 2.25, "quarter": -2, "choice": 2, "agreed": true},
    ]);
    Loose choices: Choices = json!([{"plan": "Pro", "letter": "a", "given": 1, "all_given": [1]}]);
    Exact lists: Lists = json!([
        {"list": [1, 9], "nested": [["a", "bc"]], "set": ["a", "b"]},
        {"list": [0, 1, 2], "set": [""]},
    ]);
    ExactWhenNew maps: Maps = json!([
        {"sized": {"a": 1}, "keys": {"a": true, "ab": false}},
        {"sized": {"a": 1, "b": 2}, "keys": {}},
    ]);
    Exact defaults: Defaults = json!([{"name": "a", "size": 1, "page": 2}]);
    Exact no_group: Grouped = json!([{"size": 7, "name": "a", "list": [1, 2]}]);
    Exact one_group: Grouped { .hints(&Hints::new().with_group("a")) } =
        json!([{"size": 1, "name": "a", "list": [2]}]);
    Exact other_group: Grouped { .hints(&Hints::new().with_group("b")) } =
        json!([{"size": 7, "list": [1]}]);
    Exact required: Required = json!([{"text": "a", "number": 0, "list": [1], "flag": false}]);
    Loose required_parts: RequiredParts = json!([
        {"letter": "a", "texts": ["a"], "map": {"a": "b"}, "part": {"size": 1, "list": []}},
    ]);
    Loose addresses: Addresses = json!([{
        "email": "a@example.com", "link": "https://example.com", "any_link": "a:b",
        "ip": "::1", "v4": "10.0.0.1", "v6": "::a",
    }]);
    Loose described: Described = json!([{
        "bytes": "é", "units": "😀", "card": "4111111111111111", "word": "a b",
        "born": "1969-07-20", "due": "2999-01-01", "price": "1.5", "set": [1, 2],
    }]);
    Loose related: Related = json!([
        {"low": 1, "high": 2, "again": 1, "ship": true, "address": "a", "count": 1},
        {"low": 0, "high": 0, "again": 0, "ship": false, "count": 2},
    ]);
    Loose untagged: Vec<Size> = json!([[1, 300], [{"name": "a"}]]);
}
