//! A recursive target with one of nearly everything, and random values of it.

use std::collections::{BTreeMap, BTreeSet};

use binder_core::Bindable;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::dice::Dice;

/// serde gives the same data as JSON, without Binder's help.
#[derive(Bindable, Serialize, Clone, Debug, Default, PartialEq)]
#[bind(rename_all = "camelCase")]
#[serde(rename_all = "camelCase")]
pub(crate) struct Node {
    #[bind(alias = "heading")]
    #[check(length(max = 12))]
    pub(crate) title: String,
    #[bind(default)]
    #[check(range(max = 200))]
    pub(crate) unit_count: u8,
    pub(crate) admin: bool,
    pub(crate) note: Option<String>,
    #[check(each(length(max = 12)))]
    pub(crate) tags: Vec<String>,
    #[bind(split = ',')]
    pub(crate) scores: Vec<i32>,
    pub(crate) grid: Vec<Vec<u8>>,
    pub(crate) flags: BTreeSet<u8>,
    pub(crate) point: Option<(i8, i8)>,
    pub(crate) attrs: BTreeMap<String, String>,
    #[bind(gaps = "close")]
    pub(crate) rows: Vec<Row>,
    pub(crate) by_id: BTreeMap<u8, Row>,
    pub(crate) payment: Option<Payment>,
    pub(crate) more: Option<Box<More>>,
    #[bind(flatten)]
    #[serde(flatten)]
    pub(crate) login: Login,
    #[bind(read_only)]
    #[serde(skip)]
    pub(crate) version: u8,
    #[bind(skip)]
    #[serde(skip)]
    pub(crate) cache: u8,
    pub(crate) next: Option<Box<Self>>,
    pub(crate) children: Vec<Self>,
}

#[derive(Bindable, Serialize, Clone, Debug, Default, PartialEq)]
#[bind(default)]
pub(crate) struct Row {
    pub(crate) sku: String,
    #[check(range(max = 200))]
    pub(crate) qty: u8,
    pub(crate) price: u8,
}

#[derive(Bindable, Serialize, Clone, Debug, PartialEq)]
#[bind(tag = "type")]
#[serde(tag = "type")]
pub(crate) enum Payment {
    Cash,
    Card {
        holder: String,
        #[bind(secret)]
        cvc: Option<u32>,
    },
    Invoice {
        holder: String,
        days: Vec<u8>,
        #[bind(default)]
        price: u8,
    },
}

#[derive(Bindable, Serialize, Clone, Debug, Default, PartialEq)]
pub(crate) struct Login {
    pub(crate) level: Option<Level>,
    #[bind(secret, default)]
    #[check(length(max = 8))]
    pub(crate) password: String,
    #[bind(secret)]
    pub(crate) pins: Vec<u32>,
}

#[derive(Bindable, Serialize, Clone, Copy, Debug, PartialEq)]
pub(crate) enum Level {
    Low,
    High,
}

/// The enum forms, and the values that are read whole.
#[derive(Bindable, Serialize, Clone, Debug, Default, PartialEq)]
pub(crate) struct More {
    pub(crate) outer: Option<External>,
    pub(crate) events: Vec<Adjacent>,
    pub(crate) either: BTreeMap<u8, Untagged>,
    pub(crate) shade: Option<Shade>,
    pub(crate) any: Option<Value>,
    pub(crate) object: Map<String, Value>,
    #[bind(from_str)]
    pub(crate) host: Option<std::net::Ipv4Addr>,
    #[bind(deserialize)]
    pub(crate) word: Option<Word>,
    #[bind(json)]
    pub(crate) meta: Option<Row>,
    pub(crate) small: Option<Small>,
    pub(crate) unit: (),
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) twice: Option<Option<u8>>,
    #[bind(rename = "odd[1]")]
    #[serde(rename = "odd[1]")]
    pub(crate) odd: Option<u8>,
}

#[derive(Bindable, Serialize, Clone, Debug, PartialEq)]
pub(crate) struct Parcel {
    #[check(range(max = 200))]
    pub(crate) kilos: u8,
    #[bind(default)]
    pub(crate) price: u8,
    #[bind(secret)]
    pub(crate) code: Option<u32>,
}

/// The same variants for each way of tagging them.
macro_rules! enums {
    ($($name:ident($($tagging:tt)*);)*) => {$(
        #[derive(Bindable, Serialize, Clone, Debug, PartialEq)]
        #[bind($($tagging)*)]
        #[serde($($tagging)*)]
        pub(crate) enum $name {
            Idle,
            Count(u8),
            Pair(u8, u8),
            Post { parcel: Parcel },
            Again { inner: Box<Self> },
        }

        impl $name {
            fn random(dice: &mut Dice<'_>) -> Self {
                match dice.below(6) {
                    0 => Self::Idle,
                    1 => Self::Count(number(dice)),
                    2 => Self::Pair(number(dice), number(dice)),
                    3 => Self::Again { inner: Box::new(Self::Count(number(dice))) },
                    _ => {
                        let (kilos, price) = (number(dice), number(dice));
                        Self::Post { parcel: Parcel { kilos, price, code: Some(SECRET) } }
                    }
                }
            }

            fn parcel(&mut self) -> Option<&mut Parcel> {
                match self {
                    Self::Post { parcel } => Some(parcel),
                    Self::Again { inner } => inner.parcel(),
                    _ => None,
                }
            }
        }
    )*};
}

enums! {
    External();
    Adjacent(tag = "t", content = "c");
    Untagged(untagged);
}

#[derive(Bindable, Serialize, Clone, Debug, PartialEq)]
pub(crate) enum Shade {
    Red,
    #[bind(untagged)]
    #[serde(untagged)]
    Other(String),
}

#[derive(Serialize, Deserialize, Clone, Debug, PartialEq)]
pub(crate) struct Word(String);

#[derive(Bindable, Serialize, Clone, Debug, PartialEq)]
#[bind(try_from = u8)]
pub(crate) struct Small(u8);

impl TryFrom<u8> for Small {
    type Error = &'static str;

    fn try_from(number: u8) -> Result<Self, Self::Error> {
        if number <= 200 { Ok(Self(number)) } else { Err("too large") }
    }
}

impl More {
    fn random(dice: &mut Dice<'_>) -> Self {
        let mut either: BTreeMap<_, _> =
            dice.up_to(2, |dice| (number(dice), Untagged::random(dice)));
        // It is written as `null`, which pairs cannot spell.
        either.retain(|_, value| *value != Untagged::Idle);
        Self {
            outer: dice.maybe(External::random),
            events: dice.up_to(2, Adjacent::random),
            either,
            shade: dice.maybe(|dice| dice.maybe(text).map_or(Shade::Red, Shade::Other)),
            any: dice.maybe(|dice| text(dice).into()),
            object: dice.up_to(2, |dice| (dice.pick(KEYS).to_owned(), text(dice).into())),
            host: dice.maybe(|dice| [10, 0, 0, number(dice)].into()),
            word: dice.maybe(|dice| Word(text(dice))),
            meta: dice.maybe(row),
            small: dice.maybe(|dice| Small(number(dice))),
            unit: (),
            twice: dice.maybe(|dice| Some(number(dice))),
            odd: Some(number(dice)),
        }
    }

    /// Each parcel, with where it is.
    pub(crate) fn deliveries(&mut self) -> Vec<(String, &mut Parcel)> {
        let outer = self.outer.iter_mut().map(|it| ("outer".to_owned(), it.parcel()));
        let events =
            (0..).zip(&mut self.events).map(|(i, it)| (format!("events.{i}"), it.parcel()));
        let either = self.either.iter_mut().map(|(key, it)| (format!("either.{key}"), it.parcel()));
        outer.chain(events).chain(either).filter_map(|(at, it)| Some((at, it?))).collect()
    }
}

/// Every secret, stored or sent, contains these digits, and nothing else does.
pub(crate) const SECRET: u32 = 731_942;

/// What stored values have in their read-only and skipped fields. No generated input spells it.
pub(crate) const STORED: u8 = 77;

/// None is blank or has a CRLF, which forms treat in their own way.
pub(crate) const TEXTS: &[&str] =
    &["a", "7", "Zoë 中", "a&b=c+d%41", " x ", "1,2", "<{label}>", "two\nlines", "_a", "null"];

pub(crate) const KEYS: &[&str] =
    &["k", "locked", "K", "0", "", "*", "a.b", "a[0]", "]", "'q'", "']\"]", "#'", "_k", " é"];

impl Node {
    /// A value that passes its rules.
    pub(crate) fn random(dice: &mut Dice<'_>, depth: usize) -> Self {
        let below = |dice: &mut Dice<'_>| Self::random(dice, depth - 1);
        Self {
            title: text(dice),
            unit_count: number(dice),
            admin: dice.one_in(2),
            note: dice.maybe(text),
            tags: dice.up_to(2, text),
            scores: dice.up_to(3, |dice| dice.pick(&[0, -1, 5, i32::MIN])),
            grid: dice.up_to(2, |dice| dice.up_to(2, number)),
            flags: dice.up_to(3, number),
            point: dice.maybe(|dice| (dice.pick(&[1, -128]), 2)),
            attrs: dice.up_to(3, |dice| (dice.pick(KEYS).to_owned(), text(dice))),
            rows: dice.up_to(3, row),
            by_id: dice.up_to(2, |dice| (number(dice), row(dice))),
            payment: dice.maybe(payment),
            more: dice.maybe(|dice| Box::new(More::random(dice))),
            login: Login {
                level: dice.maybe(|dice| dice.pick(&[Level::Low, Level::High])),
                password: format!("p{SECRET}"),
                pins: dice.up_to(2, |_| SECRET),
            },
            version: STORED,
            cache: STORED,
            next: (depth > 0 && dice.one_in(2)).then(|| Box::new(below(dice))),
            children: dice.up_to(depth.min(2), below),
        }
    }

    /// A copy in which `change` has been made to this node and all below it.
    pub(crate) fn with_each(&self, change: impl Fn(&mut Self)) -> Self {
        let mut copy = self.clone();
        let mut waiting = vec![&mut copy];
        while let Some(node) = waiting.pop() {
            change(node);
            waiting.extend(node.next.as_deref_mut().into_iter().chain(&mut node.children));
        }
        copy
    }

    /// Without what input cannot set.
    pub(crate) fn writable(&self) -> Self {
        self.with_each(|node| (node.version, node.cache) = (0, 0))
    }

    /// Without what input cannot set or output must not show.
    pub(crate) fn public(&self) -> Self {
        self.writable().with_each(|node| {
            node.login = Login { level: node.login.level, ..Login::default() };
            if let Some(Payment::Card { cvc, .. }) = &mut node.payment {
                *cvc = None;
            }
            if let Some(more) = &mut node.more {
                more.deliveries().into_iter().for_each(|(_, parcel)| parcel.code = None);
            }
        })
    }
}

fn text(dice: &mut Dice<'_>) -> String {
    dice.pick(TEXTS).to_owned()
}

fn number(dice: &mut Dice<'_>) -> u8 {
    dice.pick(&[0, 1, 2, 200])
}

fn row(dice: &mut Dice<'_>) -> Row {
    Row { sku: text(dice), qty: number(dice), price: number(dice) }
}

fn payment(dice: &mut Dice<'_>) -> Payment {
    let holder = text(dice);
    match dice.below(3) {
        0 => Payment::Cash,
        1 => Payment::Card { holder, cvc: Some(SECRET) },
        _ => Payment::Invoice { holder, days: dice.up_to(2, number), price: number(dice) },
    }
}
