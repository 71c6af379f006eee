//! `#[bind(serde)]` reads serde's attributes. `properties/serde` compares the two on random input.

use binder_core::{Bindable, Binder, Values};
use serde::{Deserialize, Serialize};

use crate::support::{form, made, making, strict};

#[derive(Bindable, Debug, Deserialize, PartialEq, Serialize)]
#[bind(serde)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct User {
    #[serde(alias = "login", alias = "userName")]
    user_name: String,
    #[serde(skip)]
    admin: bool,
    #[serde(default = "ten", rename(serialize = "out", deserialize = "in"))]
    page_size: u8,
    #[serde(rename = "serde")]
    #[bind(rename = "bind")]
    either: Option<u8>,
    #[serde(default, with = "chrono::serde::ts_seconds_option")]
    seen: Option<chrono::DateTime<chrono::Utc>>,
}

fn ten() -> u8 {
    10
}

#[test]
fn names_defaults_and_skips_are_serdes() {
    let user = made::<User>(strict(r#"{"login": "ada", "bind": 1, "seen": 60}"#));
    assert_eq!((&*user.user_name, user.page_size, user.either), ("ada", 10, Some(1)));
    assert_eq!(Binder::new().to_query(&user), "userName=ada&in=10&bind=1&seen=60");
    assert_eq!(made::<User>(form("userName=ada&bind=1&seen=60")), user);
    assert_eq!(
        making::<User>(strict(r#"{"userName": "", "admin": true, "serde": 1}"#)),
        ["admin: unknownField", "serde: unknownField"]
    );
}

#[test]
fn serde_false_ignores_them() {
    #[derive(Bindable, Deserialize)]
    #[bind(serde = false)]
    struct Row {
        #[serde(rename = "other")]
        own: u8,
    }

    assert_eq!(made::<Row>(form("own=1&other=2")).own, 1);
}

#[test]
fn serdes_rename_all_changes_only_ascii_letters() {
    #[derive(Bindable, Debug, Deserialize, PartialEq)]
    #[bind(serde)]
    #[serde(rename_all = "UPPERCASE")]
    struct Parcel {
        größe: Option<Size>,
    }

    #[derive(Bindable, Debug, Deserialize, PartialEq)]
    #[bind(serde)]
    #[serde(rename_all = "snake_case")]
    enum Size {
        ÜberGroß,
    }

    let json = r#"{"GRößE": "Über_groß"}"#;
    let bound = Binder::<Parcel>::new().construct(Values::from_json(json).unwrap());
    assert_eq!(bound.value(), Some(&Parcel { größe: Some(Size::ÜberGroß) }));
    assert_eq!(bound.value(), Some(&serde_json::from_str(json).unwrap()));
}
