//! Input that knows the model's names and abuses them.

use binder_core::Values;
use serde_json::{Value as Json, json};

use crate::dice::Dice;
use crate::model::{SECRET, TEXTS};
use crate::names::{Path, Step};

const ODD_TEXTS: &[&str] =
    &["", " ", "-1", "201", "256", "1e1000000000", "0x1F", "1,,x", "far too long a text", "a\r\nb"];

pub(crate) const ODD_ENDINGS: &[&str] =
    &["[", "]", ".", "[]", "[][]", "[0]", ".x", "['", "[-1]", "x", "\0"];

/// One value for one path, perhaps as a form's marker or default.
pub(crate) struct Pair {
    pub(crate) prefix: &'static str,
    pub(crate) path: Path,
    pub(crate) text: String,
}

pub(crate) fn pairs(dice: &mut Dice<'_>) -> Vec<Pair> {
    let mut pairs = Vec::<Pair>::new();
    for _ in 0..=dice.below(6) {
        let path = match pairs.last() {
            Some(last) if dice.one_in(6) => last.path.clone(),
            _ => Path::random(dice),
        };
        let prefix = if dice.one_in(6) { dice.pick(&["_", "!"]) } else { "" };
        pairs.push(Pair { prefix, text: text(dice, &path), path });
    }
    pairs
}

fn text(dice: &mut Dice<'_>, path: &Path) -> String {
    if ["password", "pins", "cvc", "code"].iter().any(|name| path.has(name)) && !dice.one_in(5) {
        return format!("{SECRET}{}", dice.pick(&["", "x", "00000"]));
    }
    let texts = match dice.below(6) {
        0..4 if path.has("type") => &["Cash", "Card", "Invoice"][..],
        0..2 if path.has("t") || path.has("outer") => {
            &["Idle", "Count", "Pair", "Post", "Again"][..]
        }
        0..4 if path.has("meta") => {
            &[r#"{"qty": 1}"#, r#"{"price": 2}"#, r#"{"qty": 201}"#, "{"][..]
        }
        0..2 if path.has("shade") => &["Red"][..],
        0..2 if path.has("host") => &["10.0.0.9"][..],
        0..4 if path.has("level") => &["Low", "High"][..],
        0..3 => &["1", "0", "2"],
        3 => TEXTS,
        4 => &[""],
        _ => ODD_TEXTS,
    };
    dice.pick(texts).to_owned()
}

/// Pairs, a form or JSON, now and then in layers.
pub(crate) fn values(dice: &mut Dice<'_>) -> Values {
    let weaker = layer(dice);
    if dice.one_in(5) { weaker.overlay(layer(dice)) } else { weaker }
}

fn layer(dice: &mut Dice<'_>) -> Values {
    let pairs = pairs(dice);
    if dice.one_in(3) {
        // Written as text, so that a key can come twice.
        let members: Vec<_> = pairs.into_iter().map(|pair| member(dice, pair)).collect();
        return serde_json::from_str(&format!("{{{}}}", members.join(","))).unwrap();
    }
    let is_form = !dice.one_in(3);
    let named = pairs.into_iter().map(|Pair { prefix, path, text }| {
        let ending = if dice.one_in(12) { dice.pick(ODD_ENDINGS) } else { "" };
        (format!("{prefix}{}{ending}", path.spelled(dice)), text)
    });
    if is_form { form(named) } else { named.collect() }
}

pub(crate) fn form(pairs: impl IntoIterator<Item = (String, String)>) -> Values {
    let mut body = form_urlencoded::Serializer::new(String::new());
    Values::from_urlencoded(body.extend_pairs(pairs).finish())
}

/// The start of the path is the member's key, and the rest is nesting.
fn member(dice: &mut Dice<'_>, Pair { mut path, text, .. }: Pair) -> String {
    let mut value = match dice.below(8) {
        0 => Json::Null,
        1 => json!([]),
        2 => json!({}),
        3 => json!([text, text]),
        4 => text.parse().unwrap_or(Json::Bool(true)),
        _ => json!(text),
    };
    for step in path.0.split_off(1 + dice.below(path.0.len())).into_iter().rev() {
        value = match step {
            Step::Field(key) | Step::Key(key) => json!({key: value}),
            Step::Index(index) if dice.one_in(3) => json!({index.to_string(): value}),
            Step::Index(_) | Step::Append => json!([value]),
        };
    }
    format!("{}:{value}", json!(path.spelled(dice)))
}
