use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use binder_core::{Bindable, Binder, formatter};

use crate::sent;

#[track_caller]
fn survives_as_values<T: Bindable + Debug + PartialEq>(binder: &Binder<T>, value: &T) {
    assert_eq!(&binder.construct(binder.to_values(value)).into_result().unwrap(), value);
}

#[track_caller]
fn survives<T: Bindable + Debug + PartialEq>(binder: &Binder<T>, value: &T) {
    survives_as_values(binder, value);
    let query = binder.to_query(value);
    assert_eq!(&binder.construct(sent(&query)).into_result().unwrap(), value, "{query}");
}

#[derive(Bindable, Debug, PartialEq)]
struct Holder<T> {
    held: T,
}

fn strict<T: Bindable>() -> Binder<T> {
    Binder::builder().ignore_unknown(false).split_lists(',').build().unwrap()
}

#[track_caller]
fn field_survives<T: Bindable + Debug + PartialEq>(held: T) {
    let value = Holder { held };
    survives(&Binder::new(), &value);
    survives(&strict(), &value);
}

fn texts<const N: usize>(texts: [&str; N]) -> Vec<String> {
    texts.map(String::from).into()
}

#[derive(Bindable, Debug, Default, PartialEq)]
struct Point {
    x: Option<i32>,
}

#[test]
fn empty_values_beat_defaults() {
    #[derive(Bindable, Debug, Default, PartialEq)]
    struct Defaults {
        #[bind(default = true)]
        on: bool,
        #[bind(flag, default = true)]
        flag: bool,
        #[bind(flag)]
        unsaid: Option<bool>,
        #[bind(default = "text".to_owned())]
        text: String,
        #[bind(default = Some(1))]
        number: Option<u8>,
        #[bind(default = vec![1])]
        list: Vec<u8>,
        #[bind(default = BTreeMap::from([(1, 1)]))]
        map: BTreeMap<u8, u8>,
        #[bind(default = Some(Point::default()))]
        point: Option<Point>,
    }
    survives(&strict(), &Defaults::default());
}

#[test]
fn lists() {
    field_survives(vec![None, Some(1), None]);
    field_survives(vec![None::<String>]);
    field_survives(texts(["a,b"]));
    field_survives(texts([" a,b ", "c"]));
    field_survives(texts(["", " ", "a"]));
    field_survives(vec![vec![], texts(["a,b"]), texts(["c", "d"])]);
    field_survives(vec![true, false, true]);
    field_survives(vec![Point { x: None }, Point { x: Some(1) }]);
    field_survives((1, [' ', ','], BTreeSet::from(["a,b".to_owned()])));
    field_survives((0..1000).collect::<Vec<u32>>());
    survives(&strict(), &vec![1, 2]);
}

#[test]
fn odd_map_keys() {
    let keys = ["", " ", "a.b", "a]", "[a", "'a'", "']\"]", "_a", "!a", "*", "a&b=c", "é\n"];
    let map: BTreeMap<_, _> = keys.iter().map(|key| (key.to_string(), key.to_string())).collect();
    survives(&strict(), &map);
    field_survives(map);
    field_survives(BTreeMap::from([(-1, None), (2, Some("a".to_owned()))]));
    field_survives(BTreeMap::from([(1, Vec::<u8>::new())]));
}

#[test]
fn tagged_enums_and_flattening() {
    #[derive(Bindable, Debug, PartialEq)]
    #[bind(tag = "type")]
    enum Shape {
        Dot,
        Line {
            #[bind(flatten)]
            start: Point,
            end: Box<Point>,
        },
    }
    #[derive(Bindable, Debug, PartialEq)]
    struct Drawing {
        #[bind(flatten)]
        shape: Shape,
        #[bind(flatten)]
        rest: BTreeMap<String, u8>,
    }
    let line = || Shape::Line { start: Point { x: Some(1) }, end: Box::default() };
    field_survives(vec![Some(Shape::Dot), None, Some(line())]);
    let drawing =
        Drawing { shape: line(), rest: BTreeMap::from([("a.b".into(), 1), ("c".into(), 2)]) };
    survives(&strict(), &drawing);
    field_survives(drawing);
}

#[test]
fn values_carry_what_a_query_cannot() {
    fn only_as_values<T: Bindable + Debug + PartialEq>(held: T) {
        survives_as_values(&strict(), &Holder { held });
    }
    #[derive(Bindable, Debug, PartialEq)]
    struct Nothing {}
    only_as_values(Some(String::new()));
    only_as_values(Some(Vec::<u8>::new()));
    only_as_values(Some(BTreeMap::<u8, u8>::new()));
    only_as_values(Some(Point { x: None }));
    only_as_values(vec![Nothing {}, Nothing {}]);
    only_as_values("a\r\nb".to_owned());
    only_as_values(BTreeSet::from([String::new()]));
    only_as_values(Some(BTreeMap::from([(1, None), (2, Some(String::new()))])));
}

#[test]
fn converters_write_what_they_read() {
    let point = formatter(
        |text| text.trim_start_matches('@').parse().map(|x| Point { x: Some(x) }),
        |point| format!("@{}", point.x.unwrap_or(0)),
    );
    let binder = Binder::builder().convert(point).build().unwrap();
    let value = Holder { held: vec![Some(Point { x: Some(4) }), None] };
    assert_eq!(binder.to_query(&value), "held%5B0%5D=%404&held%5B1%5D=");
    survives(&binder, &value);
}

#[test]
fn what_would_not_be_accepted_is_left_out() {
    #[derive(Bindable)]
    struct User {
        name: String,
        #[bind(secret)]
        tokens: Vec<String>,
        #[bind(read_only)]
        id: u8,
        admin: bool,
    }
    let binder = Binder::builder().deny(["admin"]).build().unwrap();
    let user = User { name: "Ada".into(), tokens: texts(["hush"]), id: 1, admin: true };
    assert_eq!(binder.to_query(&user), "name=Ada");
    assert_eq!(binder.to_values(&user).iter().collect::<Vec<_>>(), [("name", Some("Ada"))]);
}

#[test]
fn a_value_too_deep_to_bind_is_reported_and_not_cut_short() {
    #[derive(Bindable)]
    struct Chain {
        n: Option<Box<Self>>,
    }
    let chain = (0..1000).fold(Chain { n: None }, |rest, _| Chain { n: Some(Box::new(rest)) });
    let binder = Binder::<Chain>::builder().max_depth(128).build().unwrap();
    let bound = binder.construct(binder.to_values(&chain));
    assert_eq!(
        bound.result().field_errors().map(|e| e.code()).collect::<Vec<_>>(),
        ["limitExceeded"]
    );
}
