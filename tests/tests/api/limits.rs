//! Each limit holds at its default, can be changed, and names its setting.

use binder_core::{Bindable, Binder, BindingResult, ErrorKind, Limit, Values};

use crate::model::order;
use crate::support::{Editor, form, json, notes};

#[track_caller]
fn assert_exceeds(result: &BindingResult, expected: (Limit, usize), setting: &str) {
    let [error] = result.field_errors().collect::<Vec<_>>()[..] else { panic!("{result:?}") };
    let ErrorKind::LimitExceeded { limit, max, .. } = error.kind() else { panic!("{error:?}") };
    assert_eq!((error.code(), (*limit, *max)), ("limitExceeded", expected));
    assert!(error.to_string().contains(setting), "{error}");
}

#[test]
fn too_many_values_refuse_the_whole_call() {
    let values = |count: usize| form(&format!("count=1{}", "&other=1".repeat(count - 1)));
    order().binds(values(10_000), |o| o.count = 1);
    let result = order().refuses(values(10_001), &[": limitExceeded"]);
    assert_exceeds(&result, (Limit::Values, 10_000), "max_values");
    order().with(|binder| binder.max_values(10_001)).binds(values(10_001), |o| o.count = 1);
}

#[test]
fn elements_split_parts_and_gap_fillers_count_as_values() {
    let editor = order().with(|binder| binder.max_values(3).split_lists(','));
    editor.binds(json(r#"{"scores": [1, 2, 3]}"#), |o| o.scores.push(3));
    editor.binds(form("scores=1,2,3"), |o| o.scores.push(3));
    editor.binds(form("scores[4]=5"), |o| o.scores.extend([0, 0, 5]));
    for input in [json(r#"{"scores": [1, 2, 3, 4]}"#), form("scores=1,2,3,4"), form("scores[5]=6")]
    {
        editor.refuses(input, &[": limitExceeded"]);
    }
}

#[test]
fn gaps_cannot_multiply_through_nested_lists() {
    let input: Values = (0..50).map(|row| (format!("[{row}][255]"), 1)).collect();
    Editor::new(Vec::<Vec<u8>>::new()).refuses(input, &[": limitExceeded"]);
}

#[test]
fn an_index_leaves_fewer_gaps_than_the_grow_limit() {
    // Two scores are stored.
    order().binds(form("scores[257]=0"), |o| o.scores.resize(258, 0));
    order().partly_binds(
        form("scores[202]=0&scores[259]=0"),
        |o| o.scores.resize(203, 0),
        &["scores[259]: limitExceeded"],
    );
    for index in ["258", "4000000000", "99999999999999999999999"] {
        let path = format!("scores[{index}]");
        let result = order().refuses([(&path, 1)].into(), &[&format!("{path}: limitExceeded")]);
        assert_exceeds(&result, (Limit::Growth, 256), "grow_limit");
    }
    let editor = order().with(|binder| binder.grow_limit(1));
    editor.binds(form("scores[1]=9"), |o| o.scores[1] = 9);
    editor.binds(form("scores=7&scores=8&scores=9"), |o| o.scores = vec![7, 8, 9]);
    editor.binds(json(r#"{"scores": [7, 8, 9]}"#), |o| o.scores = vec![7, 8, 9]);
    editor.binds(form("scores[2]=9&scores[3]=8"), |o| o.scores.extend([9, 8]));
    editor.refuses(form("scores[3]=9"), &["scores[3]: limitExceeded"]);
}

#[test]
fn rows_without_gaps_are_not_bounded_by_the_grow_limit() {
    let binder = Binder::<Vec<u16>>::new();
    let (mut list, expected) = (Vec::new(), (0..300).collect::<Vec<_>>());
    let rows: Values = expected.iter().map(|row| (format!("[{row}]"), *row)).collect();
    assert_eq!(notes(&binder.bind(&mut list, rows)), [""; 0]);
    assert_eq!(list, expected);

    let new_row = binder.form(&list).field("").unwrap().new_row().unwrap();
    assert_eq!(notes(&binder.bind(&mut list, [(new_row.name(), 7)])), [""; 0]);
    assert_eq!(list[299..], [299, 7]);
}

#[derive(Bindable)]
struct Chain {
    n: Option<Box<Self>>,
    v: Option<u8>,
}

#[test]
fn paths_are_at_most_32_deep_in_every_format() {
    let named = |depth: usize| form(&format!("{}v=1", "n.".repeat(depth - 1)));
    let nested = |depth: usize| {
        json(&format!(r#"{}{{"v": 1{}"#, r#"{"n": "#.repeat(depth - 1), "}".repeat(depth)))
    };
    let binder = Binder::<Chain>::new();
    let deeper = Binder::<Chain>::builder().max_depth(100).build().unwrap();
    for input in [&named as &dyn Fn(usize) -> Values, &nested] {
        let chain = binder.construct(input(32)).into_result().unwrap();
        let links = std::iter::successors(Some(&chain), |link| link.n.as_deref());
        assert_eq!(links.map(|link| link.v).enumerate().last(), Some((31, Some(1))));
        assert_exceeds(binder.construct(input(33)).result(), (Limit::Depth, 32), "max_depth");
        assert!(!deeper.construct(input(100)).result().has_errors());
    }
}

#[test]
fn names_are_at_most_a_kibibyte() {
    let name = |length: usize| Values::from([(format!("attrs[{}]", "k".repeat(length - 7)), "x")]);
    order().binds(name(1024), |o| o.attr(&"k".repeat(1017), "x"));
    let result = Binder::new().bind(&mut crate::model::stored(), name(1025));
    assert_exceeds(&result, (Limit::NameLength, 1024), "max_name_length");
    let editor = order().with(|binder| binder.max_name_length(1025));
    editor.binds(name(1025), |o| o.attr(&"k".repeat(1018), "x"));
}
