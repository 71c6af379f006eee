//! serde's attributes on structs and their fields.

use std::collections::BTreeMap;
use std::num::Wrapping;
use std::ops::Range;

use binder_core::Bindable;
use chrono::{DateTime, Utc, Weekday};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Map, Value};

use crate::sample::any;

#[derive(Bindable, Clone, Debug, Deserialize, PartialEq, Serialize)]
pub(crate) struct Unit;

// serde's code for this attribute does not compile inside a macro.
#[derive(Bindable, Clone, Debug, Deserialize, PartialEq, Serialize)]
#[bind(serde)]
#[serde(default = "preset")]
struct Preset {
    number: u8,
    option: Option<u8>,
    list: Vec<u8>,
    point: Point,
    #[serde(default)]
    own: u8,
    #[serde(skip)]
    skipped: u8,
}

samples! {
    type Preset = |dice| Self { option: any(dice), list: any(dice), point: any(dice), ..preset() };
    type Unit = |_| Self;
    type Weekday = |dice| dice.pick(&[Self::Mon, Self::Sun]);
    type Wrapping<u8> = |dice| Self(any(dice));
    type Range<u8> = |dice| any(dice)..any(dice);
}

macro_rules! cases {
    ($($name:ident $variants:ident $case:tt,)*) => {
        types! {$(
            #[serde(rename_all = $case)]
            struct $name { http_2_url: $variants }

            #[serde(rename_all = $case)]
            enum $variants { Http2Url, XMLName }
        )*}
    };
}

cases! {
    Lower LowerVariants "lowercase",
    Upper UpperVariants "UPPERCASE",
    Pascal PascalVariants "PascalCase",
    Camel CamelVariants "camelCase",
    Snake SnakeVariants "snake_case",
    Screaming ScreamingVariants "SCREAMING_SNAKE_CASE",
    Kebab KebabVariants "kebab-case",
    ScreamingKebab ScreamingKebabVariants "SCREAMING-KEBAB-CASE",
}

types! {
    struct Cases(Lower, Upper, Pascal, Camel, Snake, Screaming, Kebab, ScreamingKebab);

    #[derive(Default)]
    struct Point { x: u8, y: Option<bool> }

    struct Empty {}
    struct EmptyTuple();
    struct Newtype(Option<u8>);
    struct Newtypes { option: Newtype, point: Wrapper<Point>, list: Wrapper<Vec<u8>> }
    struct Wrapper<T>(T);
    struct Tuple(u8, #[serde(skip)] u8, Option<bool>, #[serde(default = "seven")] u8);
    struct Tree { name: String, next: Option<Box<Tree>>, children: Vec<Tree> }

    #[serde(transparent)]
    struct Transparent<T> { inner: T, #[serde(skip)] skipped: u8 }

    #[serde(rename = "Other", rename_all(deserialize = "camelCase", serialize = "camelCase"))]
    #[serde(expecting = "names", bound = "", crate = "serde")]
    struct Names {
        #[serde(alias = "alias")]
        first_name: Option<u8>,
        #[serde(rename = "a.b")]
        dotted: Option<u8>,
        #[serde(rename = "v[0]")]
        indexed: Option<u8>,
        #[serde(rename = "_v")]
        marked: bool,
        #[serde(rename(serialize = "out", deserialize = "unknown"))]
        one_way: Option<u8>,
        r#type: u8,
    }

    struct Defaults {
        #[serde(default)]
        flag: bool,
        #[serde(default = "seven")]
        number: u8,
        #[serde(default = "some_seven")]
        option: Option<u8>,
        #[serde(default = "sevens")]
        list: Vec<u8>,
        #[serde(default = "corner")]
        point: Point,
    }

    #[derive(Default)]
    #[serde(default)]
    struct DefaultTuple(u8, bool);

    #[serde(deny_unknown_fields)]
    struct Closed {
        #[serde(alias = "alias")]
        open: Point,
        #[serde(skip, default = "seven")]
        skipped: u8,
        #[serde(skip_serializing_if = "Option::is_none")]
        sparse: Option<u8>,
    }

    #[serde(tag = "type")]
    struct Skips {
        kept: u8,
        #[serde(skip_deserializing)]
        skipped: u8,
        #[serde(skip_serializing, default)]
        unknown: u8,
    }

    struct Flat { id: u8, #[serde(flatten)] point: Point, #[serde(flatten)] inner: Box<Inner> }
    struct Inner { #[serde(alias = "alias")] name: String, #[serde(flatten)] empty: Empty }
    struct Rest<T> { id: u8, #[serde(flatten)] point: Point, #[serde(flatten)] rest: T }
    struct FlatOption { id: u8, #[serde(flatten)] point: Option<Point> }

    #[serde(deny_unknown_fields)]
    struct FlatClosed { id: u8, #[serde(flatten)] point: Point }

    struct FlatOfClosed { id: u8, #[serde(flatten)] closed: Closed }

    struct Sparse { y: Option<bool> }
    struct FlatSparse { id: u8, #[serde(flatten)] sparse: Option<Sparse> }
    struct Beside<T> { beside: u8, #[serde(flatten)] rest: T }

    #[serde(transparent)]
    struct Nullable(#[serde(deserialize_with = "null_as_default")] u8);

    struct Missing {
        nullable: Nullable,
        unit: Option<Unit>,
        closed: Option<Closed>,
        #[bind(deserialize)]
        boxed: Box<Option<Wrapping<u8>>>,
    }

    struct ReadWhole {
        #[serde(deserialize_with = "Deserialize::deserialize")]
        keys: BTreeMap<i8, BTreeMap<bool, char>>,
        #[serde(deserialize_with = "Deserialize::deserialize")]
        tuple: (u128, f64),
        #[serde(deserialize_with = "Deserialize::deserialize")]
        external: crate::enums::External,
    }

    #[derive(Eq, Ord, PartialOrd)]
    struct Id(i8);

    #[serde(from = "Vec<u8>", into = "Vec<u8>")]
    struct Reversed(Vec<u8>);

    struct Functions {
        #[serde(deserialize_with = "null_as_default")]
        list: Vec<u8>,
        #[serde(deserialize_with = "Option::deserialize")]
        explicit: Option<u8>,
        #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
        patch: Option<Option<u8>>,
        #[serde(default, with = "chrono::serde::ts_seconds_option")]
        seen: Option<DateTime<Utc>>,
        #[serde(with = "RangeDef")]
        remote: Range<u8>,
    }

    struct Foreign {
        #[bind(from_str)]
        day: Weekday,
        #[bind(from_str)]
        days: Vec<Option<Weekday>>,
        #[bind(deserialize)]
        count: Option<Wrapping<u8>>,
        #[bind(deserialize)]
        ranges: BTreeMap<String, Range<u8>>,
    }

    #[derive(Eq, Ord, PartialOrd)]
    #[serde(try_from = "u8", into = "u8")]
    struct Percent(u8);

    #[serde(from = "Point", into = "Point")]
    struct Mirrored { y: u8, x: Option<bool> }

    #[serde(from = "Option<u8>")]
    struct OrSeven(u8);
}

#[derive(Deserialize, Serialize)]
#[serde(remote = "Range<u8>")]
struct RangeDef {
    start: u8,
    end: u8,
}

fn seven() -> u8 {
    7
}

fn some_seven() -> Option<u8> {
    Some(7)
}

fn sevens() -> Vec<u8> {
    vec![7; 3]
}

fn corner() -> Point {
    Point { x: 7, y: Some(true) }
}

fn preset() -> Preset {
    Preset { number: 7, option: Some(7), list: sevens(), point: corner(), own: 7, skipped: 7 }
}

pub(crate) fn null_as_default<'de, D: Deserializer<'de>, T: Default + Deserialize<'de>>(
    input: D,
) -> Result<T, D::Error> {
    Ok(Option::deserialize(input)?.unwrap_or_default())
}

fn present<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Option<u8>>, D::Error> {
    Option::deserialize(input).map(Some)
}

impl TryFrom<u8> for Percent {
    type Error = &'static str;

    fn try_from(number: u8) -> Result<Self, Self::Error> {
        if number <= 100 { Ok(Self(number)) } else { Err("over 100") }
    }
}

impl From<Percent> for u8 {
    fn from(percent: Percent) -> Self {
        percent.0
    }
}

impl From<Point> for Mirrored {
    fn from(Point { x, y }: Point) -> Self {
        Self { y: x, x: y }
    }
}

impl From<Mirrored> for Point {
    fn from(Mirrored { x, y }: Mirrored) -> Self {
        Self { y: x, x: y }
    }
}

impl From<Vec<u8>> for Reversed {
    fn from(list: Vec<u8>) -> Self {
        Self(list.into_iter().rev().collect())
    }
}

impl From<Reversed> for Vec<u8> {
    fn from(list: Reversed) -> Self {
        Reversed::from(list.0).0
    }
}

impl From<Option<u8>> for OrSeven {
    fn from(number: Option<u8>) -> Self {
        Self(number.unwrap_or(7))
    }
}

agree! {
    in Field;
    cases: Cases,
    unit_struct: Unit,
    empty_struct: Empty,
    empty_tuple_struct: EmptyTuple,
    newtypes: Newtypes,
    optional_newtype: Option<Newtype>,
    tuple_struct: Tuple,
    recursive: Tree,
    transparent_option: Transparent<Option<u8>>,
    transparent_struct: Transparent<Point>,
    names: Names,
    defaults: Defaults,
    container_default: Preset,
    tuple_default: DefaultTuple,
    deny_unknown_fields: Closed,
    skips: Skips,
    flattened_structs: Flat,
    flattened_map: Rest<BTreeMap<String, u8>>,
    flattened_json_map: Rest<Map<String, Value>>,
    flattened_option: FlatOption => FlatOption,
    flattened_in_closed: FlatClosed,
    flattened_closed: FlatOfClosed,
    flattened_sparse_option: FlatSparse => FlatOption,
    flattened_conversion: Beside<Mirrored>,
    flattened_newtype: Beside<Wrapper<Point>>,
    flattened_defaults: Beside<Preset>,
    flattened_twice: Beside<Transparent<Names>>,
    flattened_options: Beside<BTreeMap<String, Option<u8>>> => Nulls,
    missing: Missing,
    read_whole: ReadWhole => ReadWhole,
    newtype_keys: BTreeMap<Id, u8>,
    from_list: Reversed,
    functions: Functions,
    foreign: Foreign,
    from_option: OrSeven,
    converted_keys: BTreeMap<Percent, u8>,
}

agree! {
    in Places;
    plain: Point,
    try_from: Percent,
    from: Mirrored,
}
