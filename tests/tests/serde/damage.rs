//! Small changes to a document, which may leave it valid.

use crate::dice::Dice;
use crate::json::Json;

/// The names that the types know but never write, and some that only a form would understand.
const NAMES: &[&str] =
    &["alias", "alias", "skipped", "Skipped", "unknown", "", "0", "1", "a.b", "v[0]", "_v", "!v"];

const VALUES: &[&str] = &[
    "null",
    "true",
    "0",
    "1",
    "-1",
    "1.5",
    r#""""#,
    r#"" ""#,
    r#""1""#,
    r#""a,b""#,
    r#""on""#,
    "[]",
    "[null]",
    "[1]",
    "[[]]",
    "{}",
    r#"{"0":1}"#,
];

/// Each is just outside some type's range.
const NUMBERS: &[&str] = &[
    "0",
    "-1",
    "128",
    "-129",
    "256",
    "65536",
    "4294967296",
    "9223372036854775808",
    "-9223372036854775809",
    "18446744073709551616",
    "0.5",
];

/// Changes one value. `donor`, of the same type, lends the names and parts of other variants.
pub(crate) fn damage(document: &mut Json, donor: &Json, dice: &mut Dice<'_>) {
    let node = document.node_mut(dice.below(document.nodes().len()));
    let mut damager = Damager { donor: donor.nodes(), dice };
    if damager.dice.one_in(3) {
        *node = damager.replacement(node);
        return;
    }
    match node {
        Json::Null | Json::Bool(_) => *node = damager.value(),
        Json::Number(digits) => *digits = damager.dice.pick(NUMBERS).into(),
        Json::Text(text) => *text = damager.respell(text),
        Json::Array(items) => damager.array(items),
        Json::Object(members) => damager.object(members),
    }
}

struct Damager<'a, 'd> {
    donor: Vec<&'a Json>,
    dice: &'a mut Dice<'d>,
}

impl Damager<'_, '_> {
    fn value(&mut self) -> Json {
        match self.dice.one_in(2) {
            true => self.dice.pick(&self.donor).clone(),
            false => Json::parse(self.dice.pick(VALUES)),
        }
    }

    fn name(&mut self) -> String {
        match self.dice.pick(&self.donor) {
            Json::Text(text) => text.clone(),
            Json::Object(members) if !members.is_empty() && self.dice.one_in(2) => {
                members[self.dice.below(members.len())].0.clone()
            }
            _ => self.dice.pick(NAMES).into(),
        }
    }

    /// Something else, or the same thing as another kind of value.
    fn replacement(&mut self, old: &Json) -> Json {
        match (self.dice.below(8), old) {
            (0, _) => Json::Null,
            (1, _) => Json::Array(vec![old.clone()]),
            (2, Json::Text(text)) => Json::Object(vec![(text.clone(), self.value())]),
            (2, Json::Object(members)) => {
                Json::Array(members.iter().map(|(_, it)| it.clone()).collect())
            }
            (2, Json::Array(items)) => Json::Object(
                items.iter().enumerate().map(|(at, it)| (at.to_string(), it.clone())).collect(),
            ),
            (3, Json::Text(text)) if text.parse::<u8>().is_ok_and(|it| it.to_string() == *text) => {
                Json::Number(text.clone())
            }
            (3, Json::Object(members)) if !members.is_empty() => Json::Text(members[0].0.clone()),
            (3, _) => Json::Text(old.to_string()),
            _ => self.value(),
        }
    }

    fn respell(&mut self, text: &str) -> String {
        match self.dice.below(12) {
            0 => format!(" {text}"),
            1 => format!("{text}\n"),
            2 => format!("{}{text}", self.dice.pick(&["0", "+", "-", "_"])),
            3 => format!("{text}{}", self.dice.pick(&["0", "[]", "Z"])),
            4 => text.to_uppercase(),
            5 => text.to_lowercase(),
            6 => text.chars().skip(1).collect(),
            7 => self.dice.pick(&["", " ", "alias"]).into(),
            _ => self.name(),
        }
    }

    fn array(&mut self, items: &mut Vec<Json>) {
        let at = self.dice.below(items.len().max(1));
        match self.dice.below(4) {
            _ if items.is_empty() => items.push(self.value()),
            0 => items.push(self.value()),
            1 => items.push(items[at].clone()),
            2 => items.truncate(at),
            _ => items.reverse(),
        }
    }

    fn object(&mut self, members: &mut Vec<(String, Json)>) {
        let at = self.dice.below(members.len().max(1));
        match self.dice.below(9) {
            choice if choice < 2 || members.is_empty() => {
                members.insert(at, (self.name(), self.value()));
            }
            2 | 3 => drop(members.remove(at)),
            4 => members.push(members[at].clone()),
            5 => members.push((self.respell(&members[at].0), members[at].1.clone())),
            6 => members[at].0 = self.respell(&members[at].0),
            7 => members[at].0 = self.dice.pick(NAMES).into(),
            _ => members.reverse(),
        }
    }
}
