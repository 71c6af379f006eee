//! Damage that aims at a schema's own bounds and names.

use serde_json::{Value, json};

use crate::dice::Dice;
use crate::place::{Place, parts_mut};

/// Of each length in UTF-8 and UTF-16, and some that are blank to one rule and not to another.
const LETTERS: &[&str] = &["a", "a", "7", "é", "😀", " ", "\u{85}", "\u{feff}", "\0"];

const KEYS: &[&str] = &["0", "-0", "-1", "01", "1.0", "127", "128", "-128", "-129", "255", "256"];

/// Moves one value to the edge of one keyword, on either side of it.
pub(crate) fn aim(value: &mut Value, place: &Place<'_>, dice: &mut Dice<'_>) {
    let mut parts = parts_mut(value);
    if !parts.is_empty() && !dice.one_in(3) {
        let (name, part) = parts.swap_remove(dice.below(parts.len()));
        return aim(part, &place.part(&name), dice);
    }
    let keywords: Vec<_> = place.keywords().collect();
    let start = dice.below(keywords.len().max(1));
    let mut turn = keywords[start..].iter().chain(&keywords[..start]);
    if let Some(new) = turn.find_map(|(keyword, bound)| near(value, keyword, bound, place, dice)) {
        *value = new;
    }
}

/// Leaves out some members, as a patch does.
pub(crate) fn thin(value: &mut Value, dice: &mut Dice<'_>) {
    if let Value::Object(members) = value {
        members.retain(|_, _| !dice.one_in(3));
    }
    parts_mut(value).into_iter().for_each(|(_, part)| thin(part, dice));
}

fn near(
    old: &Value,
    keyword: &str,
    bound: &Value,
    place: &Place<'_>,
    dice: &mut Dice<'_>,
) -> Option<Value> {
    let step = dice.pick(&[0, 1, -1]);
    let count = || usize::try_from(bound.as_i64()? + i64::from(step)).ok().filter(|it| *it < 300);
    Some(match keyword {
        "minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum" | "multipleOf" => {
            match bound.as_number()?.as_i128() {
                Some(whole) => (whole + i128::from(step)).to_string().parse().ok()?,
                None => json!(bound.as_f64()? + f64::from(step) / 4.0),
            }
        }
        "minLength" | "maxLength" => dice.pick(LETTERS).repeat(count()?).into(),
        "pattern" => {
            let mut letters: Vec<_> = old.as_str()?.chars().map(String::from).collect();
            let at = dice.pick(&[0, letters.len(), letters.len() / 2]);
            let end = (at + dice.below(2)).min(letters.len());
            letters.splice(at..end, dice.up_to::<_, Vec<_>>(2, |it| it.pick(LETTERS).into()));
            letters.concat().into()
        }
        "minItems" | "maxItems" => old.as_array()?.iter().cycle().take(count()?).cloned().collect(),
        "minProperties" | "maxProperties" => {
            let entries = old.as_object()?.values().cycle().take(count()?);
            entries.enumerate().map(|(key, it)| (key.to_string(), it.clone())).collect()
        }
        "const" | "default" => bound.clone(),
        "enum" | "examples" => choose(bound.as_array()?, dice)?.clone(),
        "required" => {
            let mut members = old.as_object()?.clone();
            members.remove(choose(bound.as_array()?, dice)?.as_str()?);
            members.into()
        }
        "propertyNames" => with_member(old, dice.pick(KEYS), place, dice)?,
        "properties" => {
            let name = choose(bound.as_object()?.keys(), dice)?;
            let name = if dice.one_in(4) { name.to_uppercase() } else { name.clone() };
            with_member(old, &name, place, dice)?
        }
        _ => return None,
    })
}

fn with_member(old: &Value, name: &str, place: &Place<'_>, dice: &mut Dice<'_>) -> Option<Value> {
    let mut members = old.as_object()?.clone();
    let mut value = choose(members.values(), dice).cloned().unwrap_or_default();
    match dice.below(3) {
        0 => value = Value::Null,
        1 => aim(&mut value, &place.part(name), dice),
        _ => {}
    }
    members.insert(name.to_owned(), value);
    Some(members.into())
}

fn choose<T>(choices: impl IntoIterator<Item = T>, dice: &mut Dice<'_>) -> Option<T> {
    let mut choices = Vec::from_iter(choices);
    (!choices.is_empty()).then(|| choices.swap_remove(dice.below(choices.len())))
}
