//! Values that are read whole or converted, and those with nothing to draw.

use std::collections::BTreeMap;
use std::net::Ipv4Addr;

use binder_core::Bindable;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Map, Value, json};

use super::sample::{Edit, Place, Sample, facts_of, never, one_of, samples, typing};
use crate::dice::Dice;

samples! {
    struct Whole {
        value: Value,
        #[bind(required)] needed: Value = |dice| one_of(dice, [json!("a"), json!([1])]),
        optional: Option<Value>,
        #[bind(gaps = "close")] values: Vec<Value>,
        entries: BTreeMap<String, Value>,
        object: Map<String, Value>,
        #[bind(json)] document: Value => typing("[7]", json!([7])),
        #[bind(json)] numbers: Vec<u8> => typing("[7, 8, 9, 10]", vec![7, 8, 9, 10]),
        #[bind(json)] yes: Option<bool> = |dice| one_of(dice, [None, Some(false)]) => typing("true", Some(true)),
        #[bind(from_str)] host: Ipv4Addr,
        #[bind(from_str)] hosts: Vec<Ipv4Addr>,
        #[bind(deserialize)] point: Point,
        #[bind(deserialize)] points: Vec<Option<Point>>,
        #[bind(deserialize)] sealed: Sealed,
        #[bind(deserialize)] all_sealed: BTreeMap<String, Option<Sealed>>,
        custom: Custom,
        even: Even,
        evens: Vec<Option<Even>>,
        hashed: Hashed,
        #[bind(gaps = "close")] all_hashed: Vec<Hashed>,
        area: Area => never,
        optional_area: Option<Area> => never,
        unit: () => never,
        #[bind(gaps = "close")] units: Vec<()> => never,
        optional_unit: Option<()> => never,
        twice: Option<Option<String>> => typing("new", Some(Some("new".into()))),
        #[bind(rename = "a.b[c]")] quoted: u8 as "['a.b[c]']",
    }
    required: ["needed"];

    #[derive(Deserialize)]
    #[bind(serde)]
    struct Custom {
        #[serde(deserialize_with = "plainly")] on: bool,
        #[serde(deserialize_with = "plainly")] count: u8,
        #[serde(deserialize_with = "plainly")] limit: Option<u8>,
        #[serde(deserialize_with = "plainly")] answer: Option<bool>,
    }
}

fn plainly<'de, D: Deserializer<'de>, T: Deserialize<'de>>(from: D) -> Result<T, D::Error> {
    T::deserialize(from)
}

impl Sample for () {
    fn stored(_: &mut Dice<'_>) -> Self {}

    fn edit(&mut self, _: &Place, _: &mut Dice<'_>) -> Option<Edit> {
        None
    }
}

impl Sample for Value {
    fn stored(dice: &mut Dice<'_>) -> Self {
        let others = [json!(null), json!(1.5), json!(false), json!([]), json!({"a": [null, "1"]})];
        if dice.one_in(2) { String::stored(dice).into() } else { one_of(dice, others) }
    }

    fn edit(&mut self, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
        self.is_string().then(|| typing("12", json!("12"))(self, at, dice))?
    }
}

impl Sample for Map<String, Value> {
    fn stored(dice: &mut Dice<'_>) -> Self {
        BTreeMap::stored(dice).into_iter().collect()
    }

    fn edit(&mut self, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
        let mut entries = BTreeMap::from_iter(self.clone());
        let edit = entries.edit(at, dice);
        *self = entries.into_iter().collect();
        edit
    }
}

#[derive(Serialize, Deserialize, Clone, Debug)]
pub(super) struct Point {
    x: u8,
}

/// It cannot be printed.
#[derive(Deserialize, Clone, Debug)]
pub(super) struct Sealed(#[expect(dead_code, reason = "`Debug` compares it")] u8);

#[derive(Bindable, Clone, Debug)]
#[bind(try_from = u8)]
pub(super) struct Even(u8);

impl TryFrom<u8> for Even {
    type Error = &'static str;

    fn try_from(number: u8) -> Result<Self, Self::Error> {
        if number.is_multiple_of(2) { Ok(Self(number)) } else { Err("odd") }
    }
}

/// It has no way back.
#[derive(Bindable, Clone, Debug, PartialEq)]
#[bind(try_from = u8)]
pub(super) struct Hashed(u64);

impl From<u8> for Hashed {
    fn from(number: u8) -> Self {
        Self(u64::from(number) * 31)
    }
}

/// Nor has this, and what it is made from has defaults.
#[derive(Bindable, Clone, Debug)]
#[bind(try_from = Sides)]
pub(super) struct Area(u16);

#[derive(Bindable, Default)]
#[bind(default)]
pub(super) struct Sides {
    #[bind(default = 1)]
    width: u8,
    square: bool,
    margin: Margin,
}

#[derive(Bindable, Default)]
struct Margin {
    #[bind(default = 2)]
    top: u8,
}

impl From<Sides> for Area {
    fn from(Sides { width, square, margin }: Sides) -> Self {
        Self(u16::from(width) * u16::from(if square { width } else { margin.top }))
    }
}

macro_rules! typed {
    ($($type:ty: $stored:expr, $text:literal => $new:expr, not $mistake:literal;)*) => {$(
        impl Sample for $type {
            fn stored(dice: &mut Dice<'_>) -> Self {
                $stored(dice.pick(&[0, 2, 4]))
            }

            fn edit(&mut self, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
                Some(typing($text, $new)(self, at, dice)?.refusing($mistake))
            }
        }
    )*};
}

typed! {
    Point: |x| Self { x }, r#"{"x": 9}"# => Self { x: 9 }, not r#"{"x": -1}"#;
    Sealed: Self, "9" => Self(9), not "x";
    Even: Self, "8" => Self(8), not "9";
    Hashed: Self, "9" => Self(279), not "x";
}

impl Sample for Area {
    fn stored(dice: &mut Dice<'_>) -> Self {
        Self(dice.pick(&[0, 2, 700]))
    }

    fn edit(&mut self, _: &Place, _: &mut Dice<'_>) -> Option<Edit> {
        None
    }
}
