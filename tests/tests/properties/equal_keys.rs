//! Policy holds for a map's key in every spelling, where keys are equal but print differently.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::fmt::{self, Debug, Display};
use std::path::PathBuf;
use std::str::FromStr;

use binder_core::{Bindable, Binder, Values};
use rust_decimal::Decimal;
use serde_json::{Value as Json, json};

use crate::dice::Dice;
use crate::{Tally, for_seeds, noise};

trait Key: Bindable + Clone + Debug + Ord + FromStr<Err: Debug> {
    /// Two keys, each in four spellings.
    const SPELLINGS: [[&str; 4]; 2];

    fn spelled(which: usize, dice: &mut Dice<'_>) -> &'static str {
        dice.pick(&Self::SPELLINGS[which])
    }

    fn of(which: usize) -> Self {
        Self::SPELLINGS[which][0].parse().unwrap()
    }
}

impl Key for PathBuf {
    const SPELLINGS: [[&str; 4]; 2] =
        [["app/key", "app//key", "app/./key", "app/key/"], ["/", "//", "/.", "/./"]];
}

impl Key for Decimal {
    const SPELLINGS: [[&str; 4]; 2] =
        [["1.5", "1.50", "1.500", "01.5"], ["0", "0.0", "0.00", "-0"]];
}

impl Key for Caseless {
    const SPELLINGS: [[&str; 4]; 2] =
        [["maße", "MASSE", "Masse", "maſſe"], ["é.x", "É.X", "É.x", "é.X"]];
}

/// It keeps its spelling, and compares in capitals.
#[derive(Bindable, Clone, Debug)]
#[bind(from_str)]
struct Caseless(String);

impl FromStr for Caseless {
    type Err = std::convert::Infallible;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Ok(Self(text.to_owned()))
    }
}

impl Display for Caseless {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Ord for Caseless {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.to_uppercase().cmp(&other.0.to_uppercase())
    }
}

impl PartialOrd for Caseless {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Caseless {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Caseless {}

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
#[bind(default)]
struct Pair {
    x: u8,
    y: u8,
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Table<K: Ord + Bindable> {
    v: BTreeMap<K, BTreeMap<K, Pair>>,
}

/// One number of a table: its two keys, and its field.
type Cell = (usize, usize, &'static str);

fn cells() -> impl Iterator<Item = Cell> {
    (0..8).map(|n| (n / 4, n / 2 % 2, ["x", "y"][n % 2]))
}

impl<K: Key> Table<K> {
    fn random(dice: &mut Dice<'_>) -> Self {
        let key = |dice: &mut Dice<'_>| K::spelled(dice.below(2), dice).parse::<K>().unwrap();
        let row = |dice: &mut Dice<'_>| dice.up_to(3, |dice| (key(dice), Pair { x: 1, y: 1 }));
        Self { v: dice.up_to(3, |dice| (key(dice), row(dice))) }
    }

    /// A number that is absent counts as its default.
    fn get(&self, (outer, inner, field): Cell) -> u8 {
        let pair = self.v.get(&K::of(outer)).and_then(|row| row.get(&K::of(inner)));
        pair.map_or(0, |pair| if field == "x" { pair.x } else { pair.y })
    }
}

/// A path below `v`, of one to three steps, and the cells at or below it.
fn path<K: Key>(dice: &mut Dice<'_>) -> (Vec<&'static str>, Vec<Cell>) {
    let (outer, inner, field) = dice.pick(&Vec::from_iter(cells()));
    let mut steps = vec![K::spelled(outer, dice), K::spelled(inner, dice), field];
    steps.truncate(dice.pick(&[1, 2, 3, 3, 3]));
    let is_below = |cell: &Cell| {
        [cell.0 == outer, cell.1 == inner, cell.2 == field][..steps.len()].iter().all(|is| *is)
    };
    let below = cells().filter(is_below).collect();
    (steps, below)
}

fn name(steps: &[&str], dice: &mut Dice<'_>) -> String {
    steps.iter().fold("v".to_owned(), |name, step| match dice.one_in(2) {
        true => format!("{name}['{step}']"),
        false => format!("{name}[{step}]"),
    })
}

/// It sets, clears and removes, as a form or as JSON.
fn input<K: Key>(dice: &mut Dice<'_>) -> Values {
    let paths: Vec<_> = (0..=dice.below(4)).map(|_| path::<K>(dice).0).collect();
    if dice.one_in(2) {
        return noise::form(paths.iter().map(|steps| {
            let prefix = dice.pick(&["", "", "", "_", "!"]);
            let text = if steps.len() == 3 { "2" } else { "" };
            (format!("{prefix}{}", name(steps, dice)), text.to_owned())
        }));
    }
    let members = paths.iter().map(|steps| {
        let (named, nested) = steps.split_at(dice.below(steps.len() + 1));
        let end = if steps.len() == 3 { json!(2) } else { Json::Null };
        let value = nested.iter().rev().fold(end, |value, key| json!({*key: value}));
        format!("{}:{value}", json!(name(named, dice)))
    });
    serde_json::from_str(&format!("{{{}}}", Vec::from_iter(members).join(","))).unwrap()
}

#[derive(Clone, Copy, PartialEq)]
enum List {
    Allow,
    Deny,
}

/// No input changes a number that is denied, or that is not allowed.
fn policy_holds<K: Key>(list: List) {
    let (open, mut tally) = (Binder::<Table<K>>::new(), Tally::default());
    for_seeds(60, |dice| {
        let (mut patterns, mut named) = (Vec::new(), Vec::new());
        for _ in 0..=dice.below(4) {
            let (steps, below) = path::<K>(dice);
            patterns.push(name(&steps, dice));
            named.extend(below);
        }
        let builder = Binder::<Table<K>>::builder();
        let binder = match list {
            List::Allow => builder.allow(&patterns).build().unwrap(),
            List::Deny => builder.deny(&patterns).build().unwrap(),
        };
        let (guarded, free): (Vec<_>, Vec<_>) =
            cells().partition(|cell| named.contains(cell) == (list == List::Deny));

        for _ in 0..10 {
            let (stored, input) = (Table::<K>::random(dice), input::<K>(dice));
            let case = format!("{patterns:?}, {:?} onto {stored:?}", Vec::from_iter(input.iter()));
            let changes = |binder: &Binder<_>, cells: &[Cell]| {
                let mut value = stored.clone();
                _ = binder.bind(&mut value, input.clone());
                cells.iter().any(|&cell| value.get(cell) != stored.get(cell))
            };
            assert!(!changes(&binder, &guarded), "bound: {case}");
            if let Some(made) = binder.construct(input.clone()).value() {
                assert!(guarded.iter().all(|&cell| made.get(cell) == 0), "made: {case}");
            }
            tally.note("attempt", changes(&open, &guarded));
            tally.note("permitted change", changes(&binder, &free));
        }
    });
    tally.assert_each_at_least(10);
}

#[test]
fn no_spelling_of_a_key_gets_round_a_deny_list() {
    policy_holds::<PathBuf>(List::Deny);
    policy_holds::<Decimal>(List::Deny);
    policy_holds::<Caseless>(List::Deny);
}

#[test]
fn no_spelling_of_a_key_gets_round_an_allow_list() {
    policy_holds::<PathBuf>(List::Allow);
    policy_holds::<Decimal>(List::Allow);
    policy_holds::<Caseless>(List::Allow);
}
