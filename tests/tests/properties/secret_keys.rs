//! No output has a key of a secret map, or a key whose type is secret.

use std::collections::{BTreeMap, HashMap};
use std::error::Error;

use binder_core::{Bindable, Binder, BindingResult, Form, Values};
use indexmap::IndexMap;
use serde_json::{Value as Json, json};

use crate::dice::Dice;
use crate::model::SECRET;
use crate::{Tally, for_seeds, noise};

#[derive(Bindable, Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Token(#[bind(secret)] String);

#[derive(Bindable, Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Pin(#[bind(secret)] u32);

#[derive(Bindable, Clone, Debug)]
struct Grant {
    #[check(range(max = 1))]
    uses: u8,
    note: Option<String>,
}

#[derive(Bindable, Clone, Debug)]
struct Extras {
    #[bind(flatten)]
    rest: BTreeMap<String, u8>,
}

#[derive(Bindable, Clone, Debug)]
#[bind(tag = "type")]
enum Store {
    Plain,
    Sealed {
        #[bind(secret)]
        codes: BTreeMap<String, u8>,
    },
}

#[derive(Bindable, Clone, Debug)]
struct Vault {
    #[bind(secret)]
    #[check(each(length(min = 3)), keys(length(max = 7)))]
    texts: BTreeMap<String, String>,
    #[bind(secret)]
    numbers: IndexMap<u32, Grant>,
    #[bind(secret)]
    nested: BTreeMap<String, HashMap<String, u8>>,
    #[bind(secret)]
    extras: Extras,
    #[check(each(range(max = 1)))]
    tokens: BTreeMap<Token, u8>,
    pins: HashMap<Pin, Grant>,
    #[bind(gaps = "close")]
    rows: Vec<BTreeMap<Token, Vec<u8>>>,
    store: Option<Store>,
}

/// The paths that input may take, where `?` is a secret key.
const PATHS: &[&[&str]] = &[
    &["texts", "?"],
    &["numbers", "?", "uses"],
    &["numbers", "?", "note"],
    &["nested", "?", "?"],
    &["extras", "?"],
    &["tokens", "?"],
    &["pins", "?", "uses"],
    &["pins", "?", "note"],
    &["pins", "?", "usse"],
    &["rows", "0", "?", "1"],
    &["rows", "5", "?", "999"],
    &["store", "codes", "?"],
];

fn key(dice: &mut Dice<'_>) -> String {
    format!("{SECRET}{}", dice.pick(&["", "", "", "0", "00000", "x", ".x", "]", "\r\n"]))
}

fn map<K, V, M: FromIterator<(K, V)>>(
    dice: &mut Dice<'_>,
    mut entry: impl FnMut(&mut Dice<'_>) -> (K, V),
) -> M {
    dice.up_to(2, |dice| entry(dice))
}

/// It may break its rules.
fn vault(dice: &mut Dice<'_>) -> Vault {
    let number = |dice: &mut Dice<'_>| dice.pick(&[1, 1, 1, 2]);
    let grant = |dice: &mut Dice<'_>| Grant { uses: number(dice), note: None };
    let entry = |dice: &mut Dice<'_>| (key(dice), number(dice));
    Vault {
        texts: map(dice, |dice| (key(dice), dice.pick(&["a", "abc"]).to_owned())),
        numbers: map(dice, |dice| (SECRET, grant(dice))),
        nested: map(dice, |dice| (key(dice), map(dice, entry))),
        extras: Extras { rest: map(dice, entry) },
        tokens: map(dice, |dice| (Token(key(dice)), number(dice))),
        pins: map(dice, |dice| (Pin(SECRET), grant(dice))),
        rows: dice.up_to(2, |dice| map(dice, |dice| (Token(key(dice)), vec![1]))),
        store: dice.maybe(|dice| Store::Sealed { codes: map(dice, entry) }),
    }
}

fn name(steps: &[String], dice: &mut Dice<'_>) -> String {
    steps[1..].iter().fold(steps[0].clone(), |name, step| match dice.below(3) {
        0 => format!("{name}.{step}"),
        1 => format!("{name}[{step}]"),
        _ => format!("{name}['{step}']"),
    })
}

/// Only its keys are secret, so whatever shows one has shown a key.
fn input(dice: &mut Dice<'_>) -> Values {
    let (is_json, mut pairs) = (dice.one_in(3), Vec::new());
    for _ in 0..=dice.below(3) {
        let path = dice.pick(PATHS).iter();
        let mut steps: Vec<_> =
            path.map(|&step| if step == "?" { key(dice) } else { step.to_owned() }).collect();
        steps.truncate(steps.len() - usize::from(dice.one_in(6)));
        let text = dice.pick(&["1", "2", "abc", "", "300"]);
        pairs.push(if is_json {
            let nested = steps.split_off(1 + dice.below(steps.len()));
            let end = [json!(text), json!(text), Json::Null, json!([1]), json!({})];
            let end = end[dice.below(end.len())].clone();
            let value = nested.into_iter().rev().fold(end, |value, key| json!({key: value}));
            (name(&steps, dice), value.to_string())
        } else {
            let prefix = dice.pick(&["", "", "", "", "_", "!"]);
            let ending = if dice.one_in(5) { dice.pick(noise::ODD_ENDINGS) } else { "" };
            (format!("{prefix}{}{ending}", name(&steps, dice)), text.to_owned())
        });
    }
    if dice.one_in(4) {
        let variant = dice.pick(&["Plain", "Sealed", "x"]);
        pairs.push((
            "store.type".into(),
            if is_json { json!(variant).to_string() } else { variant.into() },
        ));
    }
    if !is_json {
        return noise::form(pairs);
    }
    let members = pairs.iter().map(|(name, value)| format!("{}:{value}", json!(name)));
    serde_json::from_str(&format!("{{{}}}", Vec::from_iter(members).join(","))).unwrap()
}

fn binders() -> [Binder<Vault>; 7] {
    let strict = || Binder::builder().ignore_unknown(false);
    [
        Binder::builder(),
        strict(),
        strict().deny(["*[*]", "extras"]),
        strict().allow(["pins[*].note", "texts"]),
        strict().require(["numbers[*].note", "pins[*].note"]),
        strict().auto_grow(false),
        strict().max_depth(2).max_name_length(20),
    ]
    .map(|builder| builder.build().unwrap())
}

#[track_caller]
fn assert_no_secret(output: &str, input: &Values) {
    if let Some(at) = output.find(&SECRET.to_string()) {
        let before = &output[output.floor_char_boundary(at.saturating_sub(80))..at];
        panic!("a key follows {before} for {:?}", Vec::from_iter(input.iter()));
    }
}

fn all_output(result: &BindingResult) -> String {
    let mut output = format!("{result:?} {}", json!(result));
    output.extend(result.changed().chain(result.suppressed()));
    for error in result.field_errors() {
        let source = error.source().map(|source| format!("{source} {source:?}"));
        output += &format!("{error} {source:?} {:?} {}", error.codes(), error.message_in("de"));
    }
    output
}

fn page(form: &Form) -> String {
    format!("{form:?} {}", json!(form))
}

#[test]
fn a_secret_key_appears_in_no_output() {
    let (binders, mut tally) = (binders(), Tally::default());
    for_seeds(500, |dice| {
        let (binder, mut value) = (&binders[dice.below(binders.len())], vault(dice));
        let input = input(dice);
        assert_no_secret(&format!("{input:?} {}", all_output(&binder.validate(&value))), &input);
        let (result, bound) =
            (binder.bind(&mut value, input.clone()), binder.construct(input.clone()));
        assert_no_secret(&all_output(&result), &input);
        assert_no_secret(&all_output(bound.result()), &input);
        assert_no_secret(&binder.to_query(&value), &input);
        // Drawing costs more than all the rest.
        if dice.one_in(4) {
            assert_no_secret(&(page(&result.form(&value)) + &page(&bound.form())), &input);
            tally.note("drawn", true);
        }

        let errors = || result.field_errors().chain(bound.result().field_errors());
        for code in ["required", "typeMismatch", "unknownField", "invalidPath", "limitExceeded"] {
            tally.note(code, errors().any(|error| error.code() == code));
        }
        for field in PATHS.iter().map(|path| path[0]) {
            tally.note(field, errors().any(|error| error.field().starts_with(field)));
        }
        tally.note("rule", errors().any(|error| error.code() == "range"));
        tally.note("changed", result.changed().len() > 0);
        tally.note("suppressed", result.suppressed().len() > 0);
    });
    tally.assert_each_at_least(10);
}
