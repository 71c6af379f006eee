//! Recognising the kept differences that random input meets, by what was sent and what serde read.
//!
//! The samples and the damage avoid the others, such as `1.0` and a float that serde rounds badly.

use crate::compare::Outcome;
use crate::json::Json;

/// The names that the enums here give their tags.
const TAGS: [&str; 3] = ["type", "kind", "t"];

/// A difference that is allowed only for the types that declare it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Quirk {
    /// It flattens an `Option` of a struct with the fields `x` and `y`.
    FlatOption,
    /// serde reads its fields whole, so Binder refuses even an unknown key that is repeated.
    ReadWhole,
    /// It flattens `Flattenable`, of whose variants serde takes the first that was sent.
    FlatExternal,
    /// It keeps the digits of a number that serde reads through a float.
    Digits,
    /// In a patch, `null` removes its entry or is `Some(None)`.
    Nulls,
    /// As the root of lenient input, it takes each key as a path.
    PathKeys,
}

/// Whether a rule of merge patches gives `sent` another meaning than serde does.
pub(crate) fn is_no_plain_patch(sent: &Json, quirk: Option<Quirk>) -> bool {
    match quirk {
        Some(Quirk::Nulls) => sent.nodes().contains(&&Json::Null),
        Some(Quirk::PathKeys) => sent.members().iter().any(|(key, _)| key.contains('[')),
        // serde makes the option from no names at all, if it can.
        Some(Quirk::FlatOption) => sent.nodes().iter().all(|it| it.get("y").is_none()),
        _ => false,
    }
}

/// Whether a kept difference explains why the two disagree on strict input.
pub(crate) fn explains(sent: &Json, outcome: &Outcome, quirk: Option<Quirk>) -> bool {
    let Ok(read) = outcome.serde.as_deref().map(Json::parse) else { return false };
    let all_errors = |test: &dyn Fn(&str) -> bool| {
        outcome.binder.as_ref().is_err_and(|errors| errors.iter().all(|it| test(it)))
    };
    let only_repeats = all_errors(&|it| it.ends_with("duplicateKey"));
    any_pair(sent, &read, &|sent, read| {
        matches!((sent, read), (Json::Array(_), Json::Object(_)))
            || (outcome.binder.is_err() && takes_an_object_for_no_data(sent, read))
            || (quirk == Some(Quirk::FlatExternal)
                && outcome.binder.is_err()
                && names_two_variants(sent))
            || (quirk == Some(Quirk::Digits) && has_every_digit(sent, outcome))
            || has_tag_that_is_no_text(sent, read)
            || (outcome.binder.is_err() && repeats_a_key(sent, read))
            || (only_repeats && merges_keys(sent, read))
            || (only_repeats && quirk == Some(Quirk::ReadWhole) && repeats_a_key(sent, sent))
            || (quirk == Some(Quirk::FlatOption)
                && all_errors(&|it| it.contains("x: ") || it.contains("y: "))
                && drops_the_option(sent, read))
    })
}

/// Whether `test` holds for some value that was sent, and what serde read in its place.
fn any_pair(sent: &Json, read: &Json, test: &dyn Fn(&Json, &Json) -> bool) -> bool {
    test(sent, read)
        || match (sent, read) {
            (Json::Array(sent), Json::Array(read)) => {
                sent.iter().zip(read).any(|(sent, read)| any_pair(sent, read, test))
            }
            _ => sent.members().iter().any(|(key, sent)| {
                let mut places = read.members().iter().filter(|it| it.0 == *key || key == "alias");
                places.any(|(_, read)| any_pair(sent, read, test))
            }),
        }
}

/// serde takes a variant's number for an internal tag, and `{"Name": null}` for an adjacent one.
fn has_tag_that_is_no_text(sent: &Json, read: &Json) -> bool {
    TAGS.iter().any(|tag| {
        let pair = (sent.get(tag), read.get(tag));
        matches!(pair, (Some(Json::Number(_) | Json::Object(_)), Some(Json::Text(_))))
    })
}

/// Where it buffers, serde takes `{"Unit": {}}` for `{"Unit": null}`.
fn takes_an_object_for_no_data(sent: &Json, read: &Json) -> bool {
    *sent == Json::Object(Vec::new()) && *read == Json::Null
}

/// serde refuses a repeated field and drops an unknown one, so a key that it keeps is a map's.
fn repeats_a_key(sent: &Json, read: &Json) -> bool {
    read.members().iter().any(|(key, _)| count(sent, key) > 1)
}

/// Two spellings became one key.
fn merges_keys(sent: &Json, read: &Json) -> bool {
    read.members().len() < sent.members().len()
        && sent.members().iter().all(|(key, _)| count(sent, key) == 1)
}

fn drops_the_option(sent: &Json, read: &Json) -> bool {
    ["x", "y"].iter().any(|name| sent.get(name).is_some() && read.get(name).is_none())
}

fn names_two_variants(sent: &Json) -> bool {
    ["Number", "Struct", "Pair"].iter().filter(|name| sent.get(name).is_some()).count() > 1
}

fn has_every_digit(sent: &Json, outcome: &Outcome) -> bool {
    let is_kept = |digits| outcome.binder.as_ref().is_ok_and(|it| it.contains(digits));
    matches!(sent, Json::Number(digits) if digits.len() > 15 && is_kept(digits))
}

fn count(object: &Json, key: &str) -> usize {
    object.members().iter().filter(|it| it.0 == key).count()
}
