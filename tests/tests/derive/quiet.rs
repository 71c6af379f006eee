//! Where serde's attributes draw no warning. The warning is a deprecation, so one would fail the build.

#![deny(deprecated)]

use std::fmt::Debug;

use binder_core::{Bindable, Binder, Values};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

fn both<T: Bindable + DeserializeOwned>(json: &str) -> (T, T) {
    let values = Values::from_json(json.as_bytes()).unwrap().into_strict();
    (Binder::new().construct(values).into_result().unwrap(), serde_json::from_str(json).unwrap())
}

fn assert_alike<T: Bindable + Debug + DeserializeOwned + PartialEq>(json: &str) {
    let (bound, deserialized) = both::<T>(json);
    assert_eq!(bound, deserialized);
}

#[test]
fn the_bind_keys_say_the_same() {
    #[derive(Bindable, Debug, Deserialize, PartialEq)]
    #[bind(rename_all = "camelCase")]
    #[serde(rename_all = "camelCase")]
    struct User {
        #[bind(rename = "login", alias = "user")]
        #[serde(rename = "login", alias = "user")]
        user_name: String,
        #[bind(skip)]
        #[serde(skip)]
        admin: bool,
        #[bind(read_only)]
        #[serde(skip_deserializing)]
        id: u8,
        #[bind(default)]
        #[serde(default)]
        page_size: u8,
        #[bind(flatten)]
        #[serde(flatten)]
        role: Role,
    }

    #[derive(Bindable, Debug, Deserialize, PartialEq)]
    #[bind(tag = "type")]
    #[serde(tag = "type")]
    enum Role {
        #[bind(rename = "staff")]
        #[serde(rename = "staff")]
        Staff,
        #[bind(other)]
        #[serde(other)]
        Unknown,
    }

    assert_alike::<User>(r#"{"user": "ada", "admin": true, "id": 1, "type": "staff"}"#);
    assert_alike::<User>(r#"{"login": "ada", "pageSize": 2, "type": "guest"}"#);
}

#[test]
fn they_bear_only_on_writing() {
    #[derive(Bindable, Debug, Deserialize, PartialEq, Serialize)]
    #[serde(rename = "Remark", rename_all(serialize = "UPPERCASE"))]
    struct Note {
        #[serde(skip_serializing_if = "Option::is_none", rename(serialize = "body"))]
        text: Option<String>,
    }

    assert_alike::<Note>(r#"{"text": "a"}"#);
}

#[test]
fn they_change_nothing() {
    #[derive(Bindable, Debug, Deserialize, PartialEq)]
    #[serde(rename_all = "snake_case")]
    struct Filter {
        #[serde(default)]
        page_size: Option<u8>,
        #[serde(rename = "type", alias = "type")]
        r#type: Kind,
        #[bind(skip)]
        #[serde(skip, default)]
        admin: bool,
    }

    #[derive(Bindable, Debug, Deserialize, PartialEq)]
    #[serde(rename_all = "PascalCase", rename_all_fields = "camelCase")]
    enum Kind {
        #[serde(rename = "ByTag", rename_all = "kebab-case")]
        ByTag { tag: String },
    }

    assert_alike::<Filter>(r#"{"type": {"ByTag": {"tag": "a"}}, "admin": true}"#);
    assert_alike::<Filter>(r#"{"type": {"ByTag": {"tag": "a"}}, "page_size": 2}"#);
}

#[test]
fn a_newtype_is_transparent_anyway() {
    #[derive(Bindable, Debug, Deserialize, PartialEq)]
    #[serde(transparent)]
    struct Id(u8);

    assert_alike::<Id>("7");
}

#[test]
fn the_difference_is_meant() {
    #[derive(Bindable, Deserialize)]
    #[bind(serde = false)]
    #[serde(rename_all = "UPPERCASE")]
    struct Row {
        #[serde(default)]
        count: u8,
    }

    let (bound, deserialized) = both::<Row>(r#"{"count": 1, "COUNT": 2}"#);
    assert_eq!((bound.count, deserialized.count), (1, 2));
}
