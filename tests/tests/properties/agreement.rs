//! The same data gives the same result, however it is spelled, ordered and encoded.

use binder_core::{Binder, BindingResult, Values};
use serde_json::Value as Json;

use crate::dice::Dice;
use crate::model::Node;
use crate::names::{FIELDS, Path, Step};
use crate::promises::{ALLOWING, DENYING, OPEN, STRICT, bind, binders};
use crate::{Tally, for_seeds, noise};

#[derive(Debug, PartialEq)]
struct Outcome {
    value: Option<Node>,
    errors: Vec<String>,
    suppressed: Vec<String>,
    changed: Vec<String>,
}

impl Outcome {
    fn new(value: Option<Node>, result: &BindingResult) -> Self {
        let errors = result.field_errors().map(|e| format!("{}: {}", e.field(), e.code()));
        let mut errors: Vec<_> = errors.collect();
        let mut changed: Vec<_> = result.changed().map(str::to_owned).collect();
        errors.sort();
        changed.sort();
        // With its tag refused, a name inside an enum leads to no field and keeps its spelling.
        let known_part = |path: &str| {
            let cut = |path: &str, end| path.split_inclusive(end).take(1).collect::<String>();
            let end = if path.contains("events[") { "].c" } else { "payment.days" };
            let (above, own) = path.split_at(path.find("events[").unwrap_or(0));
            above.to_owned() + &cut(own, end)
        };
        Self { value, errors, changed, suppressed: result.suppressed().map(known_part).collect() }
    }

    fn constructed(binder: &Binder<Node>, input: &Values) -> Self {
        let (value, result) = binder.construct(input.clone()).into_parts();
        Self::new(value, &result)
    }

    fn bound(binder: &Binder<Node>, stored: &Node, input: &Values) -> Self {
        let (value, result) = bind(binder, stored, input);
        Self::new(Some(value), &result)
    }
}

/// The plain values in `json`, in the order that the model declares them.
fn leaves(json: &Json, at: &Path) -> Vec<(Path, String)> {
    let is_map = matches!(at.0.last(), Some(Step::Field(name)) if ["attrs", "byId", "either", "object"].contains(&name.as_str()));
    let parts: Vec<(Step, &Json)> = match json {
        Json::Null => Vec::new(),
        Json::Array(list) => (0..).map(Step::Index).zip(list).collect(),
        Json::Object(map) if is_map => map.iter().map(|(k, v)| (Step::Key(k.clone()), v)).collect(),
        Json::Object(map) => {
            let mut fields: Vec<_> = map.iter().collect();
            let declared = || FIELDS.iter().flat_map(|path| path.split('.'));
            fields.sort_by_cached_key(|(name, _)| declared().position(|known| known == *name));
            fields.into_iter().map(|(name, value)| (Step::Field(name.clone()), value)).collect()
        }
        Json::String(text) => return vec![(at.clone(), text.clone())],
        other => return vec![(at.clone(), other.to_string())],
    };
    let below = |(step, part)| leaves(part, &Path([&at.0[..], &[step]].concat()));
    parts.into_iter().flat_map(below).collect()
}

/// Plain names in order, then other spellings and orders as pairs, as a form and as JSON's keys.
fn encodings(dice: &mut Dice<'_>, data: &[(Path, String)]) -> [Values; 5] {
    let plain: Vec<_> = data.iter().map(|(path, text)| (path.plain(), text.clone())).collect();
    let mut shuffled = plain.clone();
    shuffled.sort_by_cached_key(|_| dice.below(256));
    let mut respelled: Vec<_> =
        data.iter().map(|(path, text)| (path.spelled(dice), text.clone())).collect();
    let in_order = noise::form(respelled.clone());
    respelled.sort_by_cached_key(|_| dice.below(256));
    let json = serde_json::from_value(respelled.iter().cloned().collect()).unwrap();
    [plain.into(), noise::form(shuffled), in_order, respelled.into(), json]
}

#[test]
fn every_encoding_of_a_value_constructs_it() {
    let binder = Binder::<Node>::builder().ignore_unknown(false).build().unwrap();
    for_seeds(150, |dice| {
        // Pairs have no name for an empty row.
        let node = Node::random(dice, 1).with_each(|node| node.grid.retain(|row| !row.is_empty()));
        let json = serde_json::to_value(&node).unwrap();
        let nested = serde_json::from_value(json.clone()).unwrap();
        for input in encodings(dice, &leaves(&json, &Path::default())).into_iter().chain([nested]) {
            assert_eq!(binder.construct(input).into_result().unwrap(), node.writable());
        }
    });
}

#[test]
fn every_encoding_of_faulty_data_gives_the_same_result() {
    let mut tally = Tally::default();
    for_seeds(150, |dice| {
        let json = serde_json::to_value(Node::random(dice, 1)).unwrap();
        let mut data = leaves(&json, &Path::default());
        data.retain(|_| !dice.one_in(8));
        for (_, text) in data.iter_mut().filter(|_| dice.one_in(32)) {
            *text = "far too long a text".into();
        }
        let stored = Node::random(dice, 1);
        let binder = dice.pick(&[&*OPEN, &*STRICT, &*DENYING, &*ALLOWING]);
        let outcomes = encodings(dice, &data).map(|input| {
            (Outcome::constructed(binder, &input), Outcome::bound(binder, &stored, &input))
        });
        outcomes.iter().for_each(|outcome| assert_eq!(*outcome, outcomes[0]));
        tally.note("errors", !outcomes[0].1.errors.is_empty());
        tally.note("no errors", outcomes[0].1.errors.is_empty());
        tally.note("suppressed", !outcomes[0].1.suppressed.is_empty());
    });
    tally.assert_each_at_least(20);
}

/// With repeats, markers and `[]` the order has a meaning, so only the spelling varies.
#[test]
fn spelling_makes_no_difference_to_repeats_markers_and_rows() {
    let mut tally = Tally::default();
    for_seeds(1500, |dice| {
        let (pairs, stored) = (noise::pairs(dice), Node::random(dice, 1));
        let binder = dice.pick(&binders());
        let [plain, respelled] = [&mut Dice::new(std::iter::empty()), dice].map(|dice| {
            let input = noise::form(pairs.iter().map(|pair| {
                (format!("{}{}", pair.prefix, pair.path.spelled(dice)), pair.text.clone())
            }));
            // A name that leads to no field is reported as it was written.
            [Outcome::constructed(binder, &input), Outcome::bound(binder, &stored, &input)]
                .map(|outcome| (outcome.value, outcome.changed))
        });
        assert_eq!(plain, respelled);
        let changes = !plain[1].1.is_empty();
        tally.note("marker", changes && pairs.iter().any(|pair| pair.prefix == "_"));
        tally.note("[]", changes && pairs.iter().any(|pair| pair.path.0.contains(&Step::Append)));
    });
    tally.assert_each_at_least(50);
}
