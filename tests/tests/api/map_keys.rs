//! Keys that look like paths, that are equal but print differently, or that are secret.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::path::PathBuf;

use binder_core::{Bindable, Binder, Values};
use indexmap::IndexMap;
use rust_decimal::Decimal;

use crate::support::{Editor, form, json, made, making, notes};

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Holder<T> {
    v: T,
}

const ODD_NAMES: [&str; 7] = ["example.com", "No.", "Weight [kg]", "1.5", "a]", ".env", ""];

fn odd_map() -> BTreeMap<String, u8> {
    ODD_NAMES.iter().map(|&name| (name.into(), 1)).collect()
}

#[test]
fn a_name_that_is_no_path_goes_whole_to_the_map() {
    #[derive(Bindable, Debug, PartialEq)]
    struct Record {
        tags: Vec<u8>,
        #[bind(read_only)]
        id: u8,
        #[bind(secret)]
        pw: Option<u8>,
        #[bind(flatten)]
        rest: BTreeMap<String, u8>,
    }
    let document = || serde_json::from_value::<Values>(serde_json::json!(odd_map())).unwrap();
    for input in [document(), odd_map().into(), Values::from(odd_map()).into_form()] {
        assert_eq!(made::<BTreeMap<String, u8>>(input.clone()), odd_map());
        assert_eq!(made::<Record>(input).rest, odd_map());
    }
    assert_eq!(
        made::<Holder<Record>>(form("v.example.com=1")).v.rest,
        [("example.com".into(), 1)].into()
    );
    assert_eq!(made::<Record>(form("id=1&pw.x=2&_tags=")).rest, [].into());
    assert_eq!(making::<Record>(form("tags[x]=1")), ["tags[x]: invalidPath"]);
}

#[test]
fn a_name_that_is_a_path_is_still_followed() {
    let servers: BTreeMap<String, Holder<u8>> =
        made(json(r#"{"a.v": 1, "a.typo": 2, "b.com": {"v": 3}}"#));
    assert_eq!(servers, [("a".into(), Holder { v: 1 }), ("b.com".into(), Holder { v: 3 })].into());
    let hosts: BTreeMap<std::net::IpAddr, u8> = made(form("127.0.0.1=1"));
    assert_eq!(hosts, [([127, 0, 0, 1].into(), 1)].into());
}

#[test]
fn a_wildcard_covers_the_odd_keys_of_a_flattened_map() {
    #[derive(Bindable, Debug)]
    struct Open {
        #[bind(flatten)]
        rest: BTreeMap<String, u8>,
    }
    let keys = |builder: binder_core::BinderBuilder<Holder<Open>>| {
        let input = [("v.example.com", 1), ("v.example", 1)];
        builder.build().unwrap().construct(input).into_result().unwrap().v.rest.len()
    };
    for pattern in ["v.*", "v[*]", "v.ex*"] {
        assert_eq!(keys(Binder::builder().allow([pattern])), 2, "{pattern}");
        assert_eq!(keys(Binder::builder().deny([pattern])), 0, "{pattern}");
    }
    let binder = Binder::<BTreeMap<String, u8>>::builder().deny(["ex*"]).build().unwrap();
    assert_eq!(binder.construct([("example.com", 1)]).into_result().unwrap(), [].into());
}

#[test]
fn an_empty_array_is_an_empty_object() {
    assert_eq!(made::<Holder<Option<BTreeMap<u8, u8>>>>(json(r#"{"v": []}"#)).v, Some([].into()));
    Editor::new(Holder { v: odd_map() }).ignores(json(r#"{"v": []}"#));
}

#[test]
fn removing_entries_keeps_the_order_of_the_rest() {
    let mut map: IndexMap<u8, u8> = [4, 1, 3, 2].map(|key| (key, 0)).into();
    let result = Binder::new().bind(&mut map, json(r#"{"3": null, "4": null, "9": null}"#));
    assert_eq!(result.changed().collect::<Vec<_>>(), ["3", "4"]);
    assert!(map.keys().eq(&[1, 2]));
}

#[test]
fn null_removes_an_empty_entry_only_if_that_is_allowed() {
    Editor::new(Holder { v: BTreeMap::from([(1_u8, Vec::<Holder<u8>>::new())]) })
        .with(|binder| binder.allow(["v[*][*].v"]))
        .refuses(json(r#"{"v": {"1": null}}"#), &["v[1]: suppressed"]);
}

#[track_caller]
fn is_denied<K: Bindable + Clone + Debug + Ord>(pattern: &str, stored: &K, spellings: &[&str]) {
    let binder =
        Binder::<Holder<BTreeMap<K, Holder<u8>>>>::builder().deny([pattern]).build().unwrap();
    for spelling in spellings {
        let input = || [(format!("v[{spelling}].v"), 2)];
        let mut map = Holder { v: BTreeMap::from([(stored.clone(), Holder { v: 1 })]) };
        assert_eq!(binder.bind(&mut map, input()).suppressed().len(), 1, "{spelling}");
        assert!(map.v.values().eq([&Holder { v: 1 }]), "{spelling}");
        assert_eq!(binder.construct(input()).into_result().unwrap().v.len(), 0, "{spelling}");
    }
}

#[test]
fn deny_holds_for_every_spelling_of_an_equal_key() {
    let spellings = ["app/key", "app//key", "app/./key", "app/key/"];
    for pattern in ["v['app/key']", "v[app//key].v", "v[*/key]", "*[app/key]"] {
        is_denied(pattern, &PathBuf::from("app/key"), &spellings);
    }
    is_denied("v[1.5]", &Decimal::new(1500, 3), &["1.5", "1.50", "15e-1"]);
}

#[test]
fn deny_holds_when_its_patterns_spell_one_key_differently() {
    let patterns = ["v[1.5][0]", "v[1.50][1]", "v[1.500][2]"];
    let binder = Binder::<Holder<BTreeMap<Decimal, [u8; 3]>>>::builder().deny(patterns);
    let binder = binder.build().unwrap();
    for index in 0..3 {
        let mut map = Holder { v: BTreeMap::from([(Decimal::new(15, 1), [0; 3])]) };
        let result = binder.bind(&mut map, [(format!("v[1.5000][{index}]"), 1)]);
        assert_eq!((result.suppressed().len(), map.v.into_values().next()), (1, Some([0; 3])));
    }
}

#[test]
fn no_output_has_a_key_of_a_secret_map() {
    #[derive(Bindable, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
    struct Token(#[bind(secret)] String);

    #[derive(Bindable, Clone, Debug)]
    struct Vault {
        #[bind(secret)]
        #[check(each(length(min = 3)), keys(length(max = 2)))]
        texts: BTreeMap<String, String>,
        #[bind(secret)]
        numbers: BTreeMap<String, Holder<u8>>,
        #[check(each(range(max = 1)))]
        uses: BTreeMap<Token, u8>,
    }
    let key = || "hunter2".to_owned();
    let stored = Vault {
        texts: [(key(), "a".into())].into(),
        numbers: [].into(),
        uses: [(Token(key()), 5)].into(),
    };
    let builder = || Binder::<Vault>::builder().ignore_unknown(false);
    let long = format!("texts[hunter2{}]=1", "x".repeat(2000));
    for builder in [
        builder(),
        builder().deny(["*[*]"]),
        builder().require(["numbers[*].v"]),
        builder().auto_grow(false),
    ] {
        let binder = builder.build().unwrap();
        for body in [
            "",
            "texts[hunter2]=abc",
            "texts.hunter2[0]=1",
            "texts[hunter2=1",
            "txets[hunter2]=1",
            "texts[hunter2%FF]=1",
            "numbers[hunter2].v=x",
            "numbers[hunter2].v=",
            "numbers[hunter2].w=1",
            "uses[hunter2]=x",
            "uses[hunter23]=1",
            &long,
        ] {
            let mut vault = stored.clone();
            let result = binder.bind(&mut vault, form(body));
            let page = serde_json::json!(result.form(&vault));
            let output = format!(
                "{:?} {result:?} {} {page} {}",
                form(body),
                serde_json::json!(result),
                binder.to_query(&vault)
            );
            assert!(!output.contains("hunter2"), "{body}: {output}");
        }
    }
    let errors = notes(&Binder::new().validate(&stored));
    assert_eq!(errors, ["texts: length", "uses: range"]);
}

#[test]
fn a_name_that_goes_whole_to_the_map_is_denied_by_its_text() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Config {
        db: Holder<u8>,
        #[bind(flatten)]
        rest: BTreeMap<String, u8>,
    }
    for (pattern, name) in [
        ("db", "db.host"),
        ("secret*", "secret.key"),
        ("secret*", "secret[0]"),
        ("*password", "mail.password"),
        ("app/*", "app/key.pem"),
    ] {
        let mut config = Config { db: Holder { v: 1 }, rest: [].into() };
        let result =
            Binder::builder().deny([pattern]).build().unwrap().bind(&mut config, [(name, 1)]);
        assert_eq!((config.rest.len(), result.suppressed().len()), (0, 1), "{pattern}");
    }
}

#[test]
fn a_key_with_a_dot_may_hold_a_map_or_a_list() {
    let hosts: BTreeMap<String, BTreeMap<String, u8>> = made(json(r#"{"a.com": {"port": 1}}"#));
    assert_eq!(hosts, [("a.com".into(), [("port".into(), 1)].into())].into());
    let lists: BTreeMap<String, Vec<u8>> = made(form("a.com[]=1&a.com[]=2"));
    assert_eq!(lists, [("a.com".into(), vec![1, 2])].into());
}

#[test]
fn a_marker_does_not_empty_a_collection_for_which_a_bad_name_came() {
    let map = Editor::new(Holder { v: BTreeMap::from([(1_u8, 1_u8)]) });
    map.refuses(form("_v=&v[x]=1"), &["v[x]: typeMismatch"]);
    Editor::new(Holder { v: vec![1_u8] }).refuses(form("_v=&v[x]=1"), &["v[x]: invalidPath"]);
}
