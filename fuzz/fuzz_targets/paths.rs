//! Any name leads where the documented grammar says, and any key has a spelling that reads back.

#![no_main]

use std::collections::BTreeMap;

use binder_core::{Bindable, Binder, Values};
use serde_json::json;

/// Takes every key at every depth, so the value shows how a name was split.
#[derive(Bindable, Clone, Debug, Default, PartialEq)]
struct Keys(BTreeMap<String, Keys>);

impl Keys {
    fn nested(keys: &[&str]) -> Self {
        let wrap = |inner, key: &&str| Self([((*key).to_owned(), inner)].into());
        keys.iter().rev().fold(Self::default(), wrap)
    }
}

/// The segments of a name, or `None` if it is malformed or has a `[]`, which no map takes.
fn split(name: &str) -> Option<Vec<&str>> {
    let (mut segments, mut rest) = (Vec::new(), name);
    while segments.is_empty() || !rest.is_empty() {
        let segment;
        (segment, rest) = match rest.strip_prefix('[') {
            Some(inside) => key(inside)?,
            None if segments.is_empty() => word(rest)?,
            None => word(rest.strip_prefix('.')?)?,
        };
        segments.push(segment);
    }
    Some(segments)
}

fn word(text: &str) -> Option<(&str, &str)> {
    let end = text.find(['.', '[', ']']).unwrap_or(text.len());
    (end > 0).then(|| text.split_at(end))
}

fn key(text: &str) -> Option<(&str, &str)> {
    let unfenced = text.trim_start_matches('#');
    if let Some(inside) = unfenced.strip_prefix(['\'', '"']) {
        let closing = format!("{}{}]", &unfenced[..1], &text[..text.len() - unfenced.len()]);
        return inside.char_indices().find_map(|(end, _)| {
            let rest = inside[end..].strip_prefix(&closing)?;
            (rest.is_empty() || rest.starts_with(['.', '['])).then_some((&inside[..end], rest))
        });
    }
    let is_balanced = |key: &str| key.matches('[').count() == key.matches(']').count();
    let (end, _) = text.match_indices(']').find(|(end, _)| is_balanced(&text[..*end]))?;
    (end > 0).then(|| (&text[..end], &text[end + 1..]))
}

libfuzzer_sys::fuzz_target!(|name: &str| {
    let binder = Binder::<Keys>::builder().ignore_unknown(false).build().unwrap();

    let bound = binder.construct([(name, "")]);
    match split(name).filter(|keys| keys.len() <= 32 && name.len() <= 1024) {
        Some(keys) => {
            let value = bound.into_result().unwrap();
            assert_eq!(value, Keys::nested(&keys));
            // To a look-up, a bare `*` is any key.
            assert!(binder.get::<Keys>(&value, name).unwrap().is_some() || keys.contains(&"*"));
        }
        // The target is a map, which takes a name that is no path as one key.
        None if split(name).is_none() && !bound.result().has_errors() => {
            assert_eq!(bound.value(), Some(&Keys::nested(&[name])));
        }
        None => {
            let [error] = bound.result().field_errors().collect::<Vec<_>>()[..] else { panic!() };
            assert_eq!(error.codes().last().unwrap(), error.code());
            assert!(!error.message().is_empty());
        }
    }

    // Quotes and a fence may make the spelling three times as long as the key.
    if name.len() <= 300 {
        let expected = Keys::nested(&["top", name]);
        let literal: Values = serde_json::from_value(json!({"top": {name: {}}})).unwrap();
        let mut value = Keys::nested(&["top"]);
        let result = binder.bind(&mut value, literal);
        assert_eq!(value, expected);

        let [path] = result.changed().collect::<Vec<_>>()[..] else { panic!("{result:?}") };
        assert_eq!(split(path), Some(vec!["top", name]));
        assert_eq!(binder.construct([(path, "")]).value(), Some(&expected));
        let query = Values::from_urlencoded(binder.to_query(&value));
        // A form turns CRLF into LF.
        let expected = Keys::nested(&["top", &name.replace("\r\n", "\n")]);
        assert_eq!(binder.construct(query).value(), Some(&expected));
    }
});
