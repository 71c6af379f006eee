//! The runtime is reached through another crate's re-export.

mod framework {
    pub(super) use binder_core as binding;
}

use framework::binding::{self, Binder, path};

#[derive(binding::Bindable)]
#[bind(crate = framework::binding)]
struct Bare {
    quoted: Quoted,
}

#[derive(binding::Bindable)]
#[bind(crate = "self::framework::binding")]
struct Quoted {
    count: u8,
}

#[test]
fn binds() {
    let bound = Binder::<Bare>::new().construct([(path!(Bare, quoted.count), 3)]);
    assert_eq!(bound.into_result().unwrap().quoted.count, 3);
}

#[derive(binding::Bindable, Debug, PartialEq)]
#[bind(crate = framework::binding, untagged)]
enum Days {
    One(#[bind(from_str)] chrono::Weekday),
    Some {
        #[bind(deserialize)]
        range: std::ops::Range<u8>,
    },
}

#[derive(binding::Bindable)]
#[bind(crate = framework::binding, try_from = Days)]
struct Plan(Days);

impl From<Days> for Plan {
    fn from(days: Days) -> Self {
        Self(days)
    }
}

#[test]
fn binds_serde_forms() {
    let bound = Binder::<Plan>::new().construct([("range", r#"{"start": 1, "end": 3}"#)]);
    assert_eq!(bound.into_result().unwrap().0, Days::Some { range: 1..3 });
}
