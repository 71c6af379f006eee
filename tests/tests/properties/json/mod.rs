//! `Values::from_json` reads what `serde_json` reads, and refuses what it refuses.

mod oracle;

use std::collections::BTreeMap;

use binder_core::{Bindable, Binder, Values};
use oracle::agrees_with_serde_json;
use serde::Deserialize;

use super::{Dice, Tally, for_seeds};

#[derive(Bindable, Debug, Deserialize, PartialEq)]
struct Document {
    text: String,
    flag: Option<bool>,
    numbers: Vec<f64>,
    list: Vec<Self>,
    map: BTreeMap<String, String>,
}

fn space(dice: &mut Dice<'_>) -> &'static str {
    dice.pick(&["", "", "", " ", "\n", "\r\n\t  "])
}

/// Pieces of every length, so that each kind falls on every byte of a word.
fn string(dice: &mut Dice<'_>) -> String {
    let plain =
        ["a", "bc", "!# ", "[{,:}]", "/", "\u{7f}", "ë", "中", "😀", "a longer run of text"];
    let short = [r#"\""#, r"\\", r"\/", r"\b", r"\f", r"\n", r"\r", r"\t"];
    let coded = [r"\u0000", r"\u0022", r"\u00eB", r"\uFFFF", r"\ud83d\uDE00", r"\udbff\udfff"];
    let pieces: String = dice.up_to(6, |dice| {
        let kind = dice.pick(&[&plain[..], &plain, &short, &coded]);
        dice.pick(kind)
    });
    format!("\"{pieces}\"")
}

/// Only numbers that `serde_json` reads exactly.
fn number(dice: &mut Dice<'_>) -> String {
    let sign = dice.pick(&["", "-"]);
    let whole = dice.pick(&["0", "7", "90", "1234567", "12345678", "123456789"]);
    let fraction = dice.pick(&["", "", ".0", ".25", ".000100"]);
    [sign, whole, fraction, dice.pick(&["", "", "e3", "E+02", "e-1"])].concat()
}

fn joined(dice: &mut Dice<'_>, [open, close]: [char; 2], parts: &[String]) -> String {
    let parts = Vec::from_iter(parts.iter().map(|part| [space(dice), part, space(dice)].concat()));
    format!("{open}{}{}{close}", parts.join(","), space(dice))
}

fn object(dice: &mut Dice<'_>, members: &[(&str, String)]) -> String {
    let member =
        |(key, value): &(&str, String)| [key, space(dice), ":", space(dice), value].concat();
    let members: Vec<_> = members.iter().map(member).collect();
    joined(dice, ['{', '}'], &members)
}

fn document(dice: &mut Dice<'_>, levels: usize) -> String {
    let numbers: Vec<_> = dice.up_to(3, number);
    let list: Vec<_> = dice.up_to(levels, |dice| document(dice, levels - 1));
    let keys = [0, 1].map(|distinct| string(dice).replacen('"', &format!("\"{distinct}"), 1));
    let map = keys.each_ref().map(|key| (key.as_str(), string(dice)));
    let (kept, first) = (dice.below(3), dice.below(5));
    let mut members = [
        (r#""t\u0065xt""#, string(dice)),
        (r#""flag""#, dice.pick(&["true", "false", "null"]).to_owned()),
        (r#""numbers""#, joined(dice, ['[', ']'], &numbers)),
        (r#""list""#, joined(dice, ['[', ']'], &list)),
        (r#""map""#, object(dice, &map[..kept])),
    ];
    members.rotate_left(first);
    object(dice, &members)
}

#[test]
fn a_document_gives_the_value_that_serde_json_gives() {
    let binder = Binder::<Document>::new();
    for_seeds(1000, |dice| {
        let json = document(dice, 2);
        let ours = binder.construct(Values::from_json(&json).unwrap()).into_result().unwrap();
        assert_eq!(ours, serde_json::from_str(&json).unwrap(), "{json}");
    });
}

#[test]
fn a_damaged_document_is_refused_if_serde_json_refuses_it() {
    let mut tally = Tally::default();
    for_seeds(20_000, |dice| {
        let mut json = match dice.below(3) {
            0 => string(dice),
            1 => number(dice),
            _ => document(dice, 1),
        }
        .into_bytes();
        let at = (dice.below(256) * 256 + dice.below(256)) % json.len();
        let byte = dice.pick(b"\"\\,:[]{}-+.eEu0189dDtn /\n\x00\x0c\x1f\x80\xc3\xff");
        match dice.below(4) {
            0 => json.truncate(at),
            1 => _ = json.remove(at),
            2 => json.insert(at, byte),
            _ => json[at] = byte,
        }
        let is_json = agrees_with_serde_json(&json);
        tally.note("read", is_json);
        tally.note("refused", !is_json);
    });
    tally.assert_each_at_least(2000);
}
