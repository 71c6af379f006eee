//! Replays the cases recorded from Spring. `data/spring/README.md` describes them.

mod model;
mod outcome;

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use binder_core::{
    Bindable, Binder, BindingResult, CodeFormat, ConfigError, DefaultCodeResolver, Values,
};
use serde_json::Value;

use crate::model::{Order, Signup, State, state};
use crate::outcome::{Outcome, texts};

fn data() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("data/spring")
}

fn cases() -> Vec<Value> {
    let files = fs::read_dir(data()).unwrap().map(|entry| entry.unwrap().path());
    let text: String = files
        .filter(|file| file.extension().is_some_and(|extension| extension == "jsonl"))
        .map(|file| fs::read_to_string(file).unwrap())
        .collect();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn departures() -> BTreeMap<String, Outcome> {
    let text = fs::read_to_string(data().join("departures.txt")).unwrap();
    let departure = |line: &str| {
        let [case, _rule, facts] = line.splitn(3, '|').map(str::trim).collect::<Vec<_>>()[..]
        else {
            panic!("not a departure: {line}")
        };
        (case.to_owned(), Outcome::of_facts(facts))
    };
    text.lines().filter(|line| !line.starts_with('#')).map(departure).collect()
}

fn binder<T: Bindable>(name: &str, config: &Value) -> Result<Binder<T>, ConfigError> {
    let switch = |key: &str, default| config[key].as_bool().unwrap_or(default);
    let is_postfix = config["code_format"] == "postfix";
    let resolver = DefaultCodeResolver::new()
        .prefix(config["code_prefix"].as_str().unwrap_or_default())
        .format(if is_postfix { CodeFormat::Postfix } else { CodeFormat::Prefix });
    Binder::builder()
        .object_name(name)
        .split_lists(',')
        .allow(texts(&config["allow"]))
        .deny(texts(&config["deny"]))
        .require(texts(&config["require"]))
        .ignore_unknown(switch("ignore_unknown", true))
        .ignore_invalid(switch("ignore_invalid", false))
        .auto_grow(switch("auto_grow", true))
        .declarative(switch("declarative", false))
        .grow_limit(config["grow_limit"].as_u64().unwrap_or(256) as usize)
        .code_resolver(resolver)
        .build()
}

fn pairs(list: &Value) -> Values {
    let pair = |pair: &Value| {
        let value: binder_core::Value = serde_json::from_value(pair[1].clone()).unwrap();
        (pair[0].as_str().unwrap().to_owned(), value)
    };
    list.as_array().into_iter().flatten().map(pair).collect()
}

fn replay(case: &Value) -> Result<(Outcome, BindingResult), ConfigError> {
    let config = &case["config"];
    let input = pairs(&case["input"]);
    let input = if config["web"] == true { input.into_form() } else { input };
    let paths = texts(&case["read"]).into_iter();

    let (read, state, result) = if case["mode"] == "construct" {
        let bound = binder::<Signup>("signup", config)?.construct(input);
        let read = paths.map(|path| (path.clone(), bound.field_value(path))).collect();
        let result = bound.result().clone();
        (read, bound.into_result().map_or(State::new(), |signup| state(&signup)), result)
    } else {
        let mut order = Order::default();
        let setup = binder("order", &Value::Null)?.bind(&mut order, pairs(&case["before"]));
        assert!(!setup.has_errors(), "{setup:?}");
        let result = binder("order", config)?.bind(&mut order, input);
        let read = paths.map(|path| (path.clone(), result.field_value(&order, path))).collect();
        (read, state(&order), result)
    };
    Ok((Outcome { read, ..Outcome::of_binder(&result, state) }, result))
}

fn ours(case: &Value) -> Outcome {
    replay(case)
        .map_or(Outcome { is_unbuildable: true, ..Outcome::default() }, |(outcome, _)| outcome)
}

fn springs(case: &Value) -> Outcome {
    let constructs = case["mode"] == "construct";
    let mut outcome = Outcome::of_spring(&case["spring"], constructs);
    if constructs && !outcome.errors.is_empty() {
        outcome.state.clear();
    }
    outcome
}

fn id(case: &Value) -> &str {
    case["id"].as_str().unwrap()
}

#[test]
fn every_case_gives_springs_result_or_its_departures() {
    let (cases, mut departures) = (cases(), departures());
    assert_eq!(cases.len(), 330);
    let mut failures = Vec::new();
    for case in &cases {
        let expected = departures.remove(id(case)).unwrap_or_else(|| springs(case));
        let actual = ours(case);
        if actual != expected {
            failures.push(format!("{}\n  expected {expected:?}\n  but got  {actual:?}", id(case)));
        }
    }
    assert!(failures.is_empty(), "{} cases differ:\n{}", failures.len(), failures.join("\n"));
    assert!(departures.is_empty(), "departures with no case: {departures:?}");
}

#[test]
fn every_departure_differs_from_spring() {
    let departures = departures();
    for case in cases() {
        assert_ne!(departures.get(id(&case)), Some(&springs(&case)), "{}", id(&case));
    }
}

#[test]
fn message_codes_come_in_springs_order() {
    let departures = departures();
    let mut compared = 0;
    for case in cases().iter().filter(|case| !departures.contains_key(id(case))) {
        let (_, result) = replay(case).unwrap();
        for recorded in case["spring"]["errors"].as_array().unwrap() {
            let error = result.field_error(recorded["field"].as_str().unwrap()).unwrap();
            let (mut ours, mut springs) = (error.codes(), texts(&recorded["codes"]));
            // The last but one names the type. Spring omits it for an element that does not exist.
            if springs.len() == ours.len() {
                springs.remove(springs.len() - 2);
            }
            ours.remove(ours.len() - 2);
            assert_eq!(ours, springs, "{}", id(case));
            compared += 1;
        }
    }
    assert!(compared > 50, "only {compared} errors were compared");
}
