//! A case's result in comparable form: Spring's, a departure's, or ours.

use std::collections::BTreeMap;

use binder_core::BindingResult;
use serde_json::Value;

use crate::model::{State, by_value};

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Outcome {
    pub(crate) is_unbuildable: bool,
    pub(crate) has_thrown: bool,
    pub(crate) state: State,
    /// Field, code and rejected text, sorted.
    pub(crate) errors: Vec<(String, String, Option<String>)>,
    pub(crate) suppressed: Vec<String>,
    pub(crate) read: BTreeMap<String, Option<String>>,
}

pub(crate) fn texts(list: &Value) -> Vec<String> {
    list.as_array().into_iter().flatten().map(|text| text.as_str().unwrap().to_owned()).collect()
}

impl Outcome {
    pub(crate) fn of_binder(result: &BindingResult, state: State) -> Self {
        let errors = result.field_errors().map(|error| {
            (error.field().to_owned(), error.code().to_owned(), error.rejected().map(str::to_owned))
        });
        let suppressed = result.suppressed().map(str::to_owned).collect();
        Self { state, errors: errors.collect(), suppressed, ..Self::default() }.sorted()
    }

    pub(crate) fn of_spring(spring: &Value, constructs: bool) -> Self {
        let text = |value: &Value| value.as_str().map(str::to_owned);
        let state = spring["state"].as_object().unwrap().iter().filter_map(|(path, value)| {
            // A record's null list or map means an empty one.
            let is_empty = constructs && ["tags", "lines", "extra"].contains(&path.as_str());
            (!is_empty)
                .then(|| (path.clone(), by_value(path, value.as_str().unwrap_or("Java's null"))))
        });
        let errors = spring["errors"].as_array().unwrap().iter().map(|error| {
            let field = text(&error["field"]).unwrap_or_default();
            (field, text(&error["code"]).unwrap(), text(&error["rejected"]))
        });
        let read = spring["read"].as_object().into_iter().flatten();
        Self {
            is_unbuildable: false,
            has_thrown: spring.get("throws").is_some()
                || read.clone().any(|(_, value)| value.is_object()),
            state: state.collect(),
            errors: errors.collect(),
            suppressed: texts(&spring["suppressed"]),
            read: read.map(|(path, value)| (path.clone(), text(value))).collect(),
        }
        .sorted()
    }

    /// Reads the format that `departures.txt` describes.
    pub(crate) fn of_facts(facts: &str) -> Self {
        let mut outcome = Self::default();
        for fact in facts.split("; ").filter(|fact| !fact.is_empty()) {
            let (subject, text) = match fact.split_once('=') {
                Some((subject, text)) => (subject, Some(text.to_owned())),
                None => (fact, None),
            };
            match subject.split_at(1) {
                _ if fact == "unbuildable" => outcome.is_unbuildable = true,
                ("-", path) => outcome.suppressed.push(path.to_owned()),
                ("?", path) => _ = outcome.read.insert(path.to_owned(), text),
                ("!", error) => {
                    let (field, code) = error.rsplit_once(' ').unwrap();
                    outcome.errors.push((field.to_owned(), code.to_owned(), text));
                }
                _ => outcome.state.extend(paths(subject).map(|path| (path, text.clone().unwrap()))),
            }
        }
        outcome.sorted()
    }

    fn sorted(mut self) -> Self {
        self.errors.sort();
        self.suppressed.sort();
        self
    }
}

fn paths(subject: &str) -> impl Iterator<Item = String> {
    let range = subject.strip_suffix(']').and_then(|subject| subject.split_once("[0.."));
    let expanded = range
        .map(|(list, end)| (0..end.parse().unwrap()).map(move |i: u32| format!("{list}[{i}]")));
    expanded.into_iter().flatten().chain(range.is_none().then(|| subject.to_owned()))
}
