//! Enums that are tagged externally, adjacently, not at all, and in part.

use std::collections::BTreeMap;

use binder_core::Bindable;
use serde_json::Value;

use super::sample::{Edit, Place, Sample, facts_of, never, one_of, samples, secretly};
use super::variants::Card;
use crate::dice::Dice;

/// An enum in each sort of container.
#[derive(Bindable, Clone, Debug)]
pub(super) struct Enums<T> {
    one: T,
    optional: Option<T>,
    list: Vec<T>,
    #[bind(gaps = "close")]
    closed: Vec<T>,
    map: BTreeMap<String, T>,
    #[bind(read_only)]
    fixed: Option<T>,
    #[bind(secret)]
    hidden: Option<T>,
}

impl<T: Sample> Sample for Enums<T> {
    fn stored(dice: &mut Dice<'_>) -> Self {
        let ((one, optional), (list, closed)) = Sample::stored(dice);
        let (map, (fixed, hidden)) = Sample::stored(dice);
        Self { one, optional, list, closed, map, fixed, hidden }
    }

    fn edit(&mut self, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
        let field = dice.pick(&Self::editable_fields());
        let at = &at.field(field);
        let edit = match field {
            "one" => self.one.edit(at, dice),
            "optional" => self.optional.edit(at, dice),
            "list" => self.list.edit(at, dice),
            "closed" => self.closed.edit(at, dice),
            _ => self.map.edit(at, dice),
        };
        edit.map(|edit| Edit { field, ..edit })
    }

    fn facts(&self) -> Vec<String> {
        let Self { one, optional, list, closed, map, fixed, hidden } = self;
        let lists = [list.facts(), closed.facts(), map.facts()];
        let others = [one.facts(), optional.facts(), fixed.facts(), hidden.facts()];
        facts_of(lists.into_iter().chain(others).enumerate())
    }

    fn editable_fields() -> Vec<&'static str> {
        vec!["one", "optional", "list", "closed", "map"]
    }
}

/// The edit of a whole enum at `at`, which needs all of it allowed.
fn switching(at: &Place, edit: Edit) -> Edit {
    Edit { needs: vec![format!("{}*", at.pattern)], ..edit }
}

/// The same variants for each way of tagging them. `data` gives the place of a variant's data, and
/// `tag` that of the input which chooses, if there is one.
macro_rules! enums {
    ($($name:ident($($tagging:tt)*), data: $data:expr, tag: $tag:expr;)*) => {$(
        #[derive(Bindable, Clone, Debug)]
        #[bind($($tagging)*)]
        pub(super) enum $name {
            Idle,
            Count(i8),
            On(bool),
            Text(String),
            Pair(u8, String),
            Move {
                #[bind(default = 3)]
                x: u8,
                #[bind(default = true)]
                fast: bool,
                #[bind(secret)]
                pin: u16,
            },
            Card(Card),
            Many(Vec<Self>),
            Named(BTreeMap<String, u8>),
 Values(Vec<Value>),
            #[bind(read_only)]
            Old { number: u8 },
        }

        impl Sample for $name {
            fn stored(dice: &mut Dice<'_>) -> Self {
                match dice.below(11) {
                    0 => Self::Idle,
                    1 => Self::Count(Sample::stored(dice)),
                    2 => Self::On(Sample::stored(dice)),
                    3 => Self::Text(Sample::stored(dice)),
                    4 => Self::Pair(Sample::stored(dice), Sample::stored(dice)),
                    5 => {
                        let (x, (fast, pin)) = Sample::stored(dice);
                        Self::Move { x, fast, pin }
                    }
                    6 => Self::Card(Sample::stored(dice)),
                    7 => Self::Many(dice.up_to(2, Self::stored)),
                    8 => Self::Named(Sample::stored(dice)),
                    9 => Self::Values(Sample::stored(dice)),
                    _ => Self::Old { number: Sample::stored(dice) },
                }
            }

            fn edit(&mut self, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
                let data: fn(&Place, &str) -> Place = $data;
                let tag: fn(&Place) -> Option<Place> = $tag;
                let (tag, is_switch) = (tag(at), dice.one_in(4));
                if let Some(tag) = tag.as_ref().filter(|_| is_switch && !matches!(self, Self::Idle)) {
                    *self = Self::Idle;
                    return Some(switching(at, tag.sends(["Idle"]).refusing("Barter")));
                }
                let edit = match self {
                    // With no tag, new text chooses anew.
                    Self::Count(_) | Self::On(_) | Self::Text(_) if tag.is_none() => {
                        let (text, new) =
                            one_of(dice, [("77", Self::Count(77)), ("x y", Self::Text("x y".into()))]);
                        *self = new;
                        return Some(switching(at, at.sends([text])));
                    }
                    Self::Count(count) => count.edit(&data(at, "Count"), dice),
                    Self::Text(text) => text.edit(&data(at, "Text"), dice),
                    Self::Pair(_, text) => text.edit(&data(at, "Pair").position(1), dice),
                    Self::Move { x, fast, pin } => match dice.below(3) {
                        0 => x.edit(&data(at, "Move").field("x"), dice),
                        1 => fast.edit(&data(at, "Move").field("fast"), dice),
                        _ => secretly(pin, &data(at, "Move").field("pin"), dice),
                    },
                    Self::Card(card) => card.edit(&data(at, "Card"), dice),
                    Self::Many(rows) => rows.edit(&data(at, "Many"), dice),
                    Self::Named(entries) => entries.edit(&data(at, "Named"), dice),
                    Self::Idle | Self::On(_) | Self::Values(_) | Self::Old { .. } => None,
                }?;
                // With no tag, another variant may take a mistake outside `x`, and blanks alone mean nothing.
                let is_blank = edit.texts.iter().all(|text| text.trim().is_empty());
                match tag {
                    Some(_) => Some(edit),
                    None => { let mistake = edit.mistake.filter(|_| edit.at.path.ends_with(".x")); (!is_blank).then_some(Edit { mistake, ..edit }) }
                }
            }
        }
    )*};
}

enums! {
    External(), data: Place::field, tag: |at| Some(at.clone());
    Adjacent(tag = "t", content = "c"), data: |at, _| at.field("c"), tag: |at| Some(at.field("t"));
    Untagged(untagged), data: |at, _| at.clone(), tag: |_| None;
}

#[derive(Bindable, Clone, Debug, PartialEq)]
pub(super) enum Mixed {
    Red,
    Grey(u8),
    #[bind(untagged)]
    Other(String),
}

impl Sample for Mixed {
    fn stored(dice: &mut Dice<'_>) -> Self {
        let others = [String::stored(dice), "Red".into(), "Grey".into()].map(Self::Other);
        let other = one_of(dice, others);
        let grey = Self::Grey(u8::stored(dice));
        one_of(dice, [Self::Red, grey, other])
    }

    fn edit(&mut self, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
        let shows_red = *self == Self::Red || *self == Self::Other("Red".into());
        let (text, new) = match (&mut *self, dice.below(3)) {
            (Self::Grey(level), 0) => return level.edit(&at.field("Grey"), dice),
            (_, 1) if !shows_red => ("Red", Self::Red),
            _ => ("teal", Self::Other("teal".into())),
        };
        *self = new;
        Some(switching(at, at.sends([text])))
    }
}

#[derive(Bindable, Clone, Debug)]
pub(super) enum Delivery {
    Collect,
    Locker(u8),
    Post {
        #[bind(default = "home")]
        street: String,
        signed: bool,
    },
}

impl Sample for Delivery {
    fn stored(dice: &mut Dice<'_>) -> Self {
        let (number, (street, signed)) = Sample::stored(dice);
        one_of(dice, [Self::Collect, Self::Locker(number), Self::Post { street, signed }])
    }

    fn edit(&mut self, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
        match self {
            Self::Collect => None,
            Self::Locker(number) => number.edit(&at.field("Locker"), dice),
            Self::Post { street, .. } => street.edit(&at.field("Post.street"), dice),
        }
    }
}

#[derive(Bindable, Clone, Debug)]
#[bind(untagged)]
pub(super) enum Figure {
    Circle {
        radius: u8,
    },
    Square {
        #[bind(default = 1)]
        side: u8,
        label: String,
    },
}

impl Sample for Figure {
    fn stored(dice: &mut Dice<'_>) -> Self {
        let (side, label) = Sample::stored(dice);
        one_of(dice, [Self::Circle { radius: side }, Self::Square { side, label }])
    }

    fn edit(&mut self, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
        match self {
            Self::Circle { radius } => radius.edit(&at.field("radius"), dice),
            Self::Square { label, .. } => label.edit(&at.field("label"), dice),
        }
    }
}

samples! {
    struct Stop {
        #[bind(flatten)] delivery: Delivery as "",
    }

    struct FlattenedEnums {
        #[bind(flatten)] delivery: Delivery as "",
        #[bind(flatten)] figure: Figure as "",
        #[bind(flatten)] event: Adjacent as "",
        #[bind(gaps = "close")] stops: Vec<Stop>,
        #[bind(flatten)] nothing: () => never,
    }
}
