//! Rows with a `key` are matched by identity.

use std::collections::BTreeSet;

use binder_core::{Bindable, Binder, Values};

use crate::support::{Editor, form, json, made, notes};

#[derive(Bindable, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Line {
    #[check(range(max = 9))]
    qty: u8,
    #[bind(key)]
    id: u8,
    #[bind(read_only)]
    price: u8,
    note: Option<String>,
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Order {
    #[bind(key)]
    id: u8,
    kept: Vec<Line>,
    #[bind(gaps = "close")]
    closed: Vec<Line>,
    set: BTreeSet<Line>,
}

fn line(id: u8, qty: u8) -> Line {
    Line { qty, id, price: id * 10, note: (id > 0).then(|| format!("note {id}")) }
}

fn order() -> Editor<Order> {
    let lines = vec![line(1, 1), line(2, 2), line(3, 3)];
    Editor::new(Order {
        id: 7,
        kept: lines.clone(),
        set: lines.iter().cloned().collect(),
        closed: lines,
    })
}

fn changed(result: &binder_core::BindingResult) -> Vec<&str> {
    result.changed().collect()
}

#[test]
fn a_row_updates_the_stored_row_with_its_key() {
    let result = order().binds(form("kept[0].id=03&kept[0].qty=9"), |o| o.kept[2].qty = 9);
    assert_eq!(changed(&result), ["kept[0].qty"]);
    order().binds(form("kept[900].id=1&kept[900].qty=9"), |o| o.kept[0].qty = 9);
    order().ignores(form("kept[0].id=3&kept[1].id=1"));
}

#[test]
fn a_row_without_a_key_is_new() {
    for body in ["kept[0].qty=9", "kept[0].id=&kept[0].qty=9", "kept[50].qty=9"] {
        order().binds(form(body), |o| o.kept.push(line(0, 9)));
    }
}

#[test]
fn a_list_in_full_is_its_rows_in_their_order() {
    let array = json(r#"{"kept": [{"id": 3, "qty": 9}, {"id": null, "qty": 4}, {"id": "1"}]}"#);
    let result = order().binds(array, |o| o.kept = vec![line(3, 9), line(0, 4), line(1, 1)]);
    assert_eq!(changed(&result), ["kept[0].qty", "kept[1].qty", "kept"]);

    let body = form("closed[2].id=3&closed[2].qty=9&closed[5].qty=4&closed[7].id=1");
    order().binds(body, |o| o.closed = vec![line(3, 9), line(0, 4), line(1, 1)]);

    order().binds(form("kept[][id]=2&kept[][qty]=5&kept[][id]=1"), |o| {
        o.kept = vec![line(2, 5), line(1, 1)];
    });
    order().binds(json(r#"{"set": [{"id": 1, "qty": 9}, {"id": 2}]}"#), |o| {
        o.set = [line(2, 2), line(1, 9)].into();
    });
    order().ignores(json(r#"{"kept": [{"id": 1}, {"id": 2}, {"id": 3, "qty": 3}]}"#));
    order().binds(json(r#"{"kept": []}"#), |o| o.kept.clear());
}

#[test]
fn a_wrong_key_is_an_error_and_no_row_is_removed() {
    order().refuses(
        json(r#"{"kept": [{"id": 1}, {"id": 8, "qty": 1}]}"#),
        &["kept[1].id: unknownKey"],
    );
    order().refuses(form("closed[4].id=x&closed[4].qty=1"), &["closed[4].id: unknownKey"]);
    order().refuses(
        form("closed[0].id=1&closed[1].id=01&closed[1].qty=5"),
        &["closed[1].id: duplicateKey"],
    );
    let empty = Editor::new(Vec::<Line>::new());
    empty.refuses(json(r#"[{"id": 1, "qty": 1}]"#), &["[0].id: unknownKey"]);
    Editor::new(None::<Vec<Line>>).partly_binds(
        json(r#"[{"id": 1, "qty": 1}]"#),
        |_| {},
        &["[0].id: unknownKey"],
    );
}

#[test]
fn a_new_row_that_fails_leaves_a_list_in_full_as_it_was() {
    order().refuses(
        json(r#"{"kept": [{"id": 2}, {"qty": 1}, {"qty": "x"}]}"#),
        &["kept[2].qty: typeMismatch"],
    );
}

#[test]
fn errors_keep_the_index_that_was_sent() {
    order().partly_binds(
        form("kept[0].id=3&kept[0].qty=10"),
        |o| o.kept[2].qty = 10,
        &["kept[0].qty: range"],
    );
    let body = json(r#"{"set": [{"id": 1, "qty": 10}, {"id": 2}]}"#);
    order().partly_binds(
        body,
        |o| o.set = [line(2, 2), line(1, 10)].into(),
        &["set[0].qty: range"],
    );

    let mut lines = vec![line(1, 1), line(2, 2)];
    let mut result = Binder::new().bind(&mut lines, form("[5].id=1&[5].qty=4"));
    result.reject_value("[0].qty", "stock");
    assert_eq!(notes(&result), ["[5].qty: stock"]);
    assert_eq!(result.field_value(&lines, "[5].price").as_deref(), Some("10"));
}

#[test]
fn input_never_sets_a_key() {
    order().ignores(form("id=7"));
    order().refuses(form("id=8&kept[0].id=1&kept[0].qty=9"), &["id: unknownKey"]);
    assert_eq!(made::<Line>(form("id=5&qty=1")), line(0, 1));
    let strict = Binder::<Line>::builder().ignore_unknown(false).build().unwrap();
    assert_eq!(notes(strict.construct(form("id=5&qty=1")).result()), ["id: unknownField"]);
    assert_eq!(notes(strict.construct(form("id=&qty=1")).result()), [""; 0]);

    let mut lines = vec![line(1, 1)];
    assert!(Binder::new().set(&mut lines, "[0].id", 2).is_err());
    Binder::new().set(&mut lines, "[0].qty", 2).unwrap();
    assert_eq!(lines, [line(1, 2)]);
}

#[test]
fn policy_follows_the_stored_row() {
    let narrow = || order().with(|binder| binder.allow(["kept[*].qty"]));
    narrow().binds(form("kept[0].id=2&kept[0].qty=9"), |o| o.kept[1].qty = 9);
    narrow().partly_binds(
        json(r#"{"kept": [{"id": 2, "qty": 9}]}"#),
        |o| o.kept[1].qty = 9,
        &["kept: suppressed"],
    );

    let first_is_locked = || order().with(|binder| binder.deny(["kept[0].qty"]));
    first_is_locked().refuses(form("kept[2].id=1&kept[2].qty=9"), &["kept[2].qty: suppressed"]);
    let swapped = || json(r#"{"kept": [{"id": 2}, {"id": 1}, {"id": 3}]}"#);
    first_is_locked().refuses(swapped(), &["kept: suppressed"]);
    order().with(|binder| binder.deny(["kept[*].note"])).binds(swapped(), |o| o.kept.swap(0, 1));
}

#[test]
fn a_key_may_be_in_a_flattened_struct_and_lists_nest() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Entity {
        #[bind(key)]
        uid: String,
    }
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Group {
        #[bind(flatten)]
        entity: Entity,
        lines: Vec<Line>,
    }
    let group =
        |uid: &str, id| Group { entity: Entity { uid: uid.into() }, lines: vec![line(id, 1)] };
    let groups = Editor::new(vec![group("a", 1), group("b", 2)]);
    groups
        .binds(form("[0].uid=b&[0].lines[3].id=2&[0].lines[3].qty=5"), |it| it[1].lines[0].qty = 5);
    groups.refuses(
        form("[0].uid=b&[0].lines[0].id=1&[0].lines[0].qty=5"),
        &["[0].lines[0].id: unknownKey"],
    );
}

#[test]
fn an_array_or_object_is_a_wrong_key() {
    for key in [r#"{"$oid": "2"}"#, "[2]", "{}", "[]", "true"] {
        let body = json(&format!(r#"{{"kept": [{{"id": {key}, "qty": 1}}]}}"#));
        order().refuses(body, &["kept[0].id: unknownKey"]);
        order().refuses(json(&format!(r#"{{"id": {key}}}"#)), &["id: unknownKey"]);
    }
}

#[test]
fn keys_that_differ_in_white_space_are_told_apart() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Named {
        #[bind(key)]
        id: String,
        n: u8,
    }
    let keys = ["a\nb", "ab", " c", "c", " "];
    let rows = Editor::new(keys.map(|id| Named { id: id.into(), n: 0 }).to_vec());
    for (position, key) in keys.into_iter().enumerate() {
        let pairs = Values::from([("[9].id", key), ("[9].n", "1")]);
        rows.binds(pairs.clone(), |rows| rows[position].n = 1);
        rows.binds(pairs.into_form(), |rows| rows[position].n = 1);
    }
    rows.refuses(json(r#"[{"id": "c\n", "n": 1}]"#), &["[0].id: unknownKey"]);
}

#[test]
fn a_layer_that_names_another_row_takes_nothing_over() {
    let weaker = || form("kept[0].id=1&kept[0].qty=9");
    order().binds(weaker().overlay(form("kept[0].id=2&kept[0].note=")), |o| o.kept[1].note = None);
    order().binds(weaker().overlay(form("kept[0].id=1")), |o| o.kept[0].qty = 9);
}

#[test]
fn a_wrong_key_in_a_flattened_struct_stops_its_owner() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Offer {
        #[bind(flatten)]
        line: Line,
        days: u8,
    }
    Editor::new(Offer { line: line(1, 1), days: 1 })
        .refuses(form("id=2&days=5"), &["id: unknownKey"]);
}

#[test]
fn a_value_bound_onto_itself_stays_as_it_is() {
    let binder = Binder::<Vec<Line>>::new();
    let lines = vec![line(1, 1), line(2, 2)];
    assert!(binder.to_query(&lines).contains("%5B1%5D.id=2"));
    Editor::new(lines.clone()).ignores(binder.to_values(&lines));
    Editor::new(lines.clone()).ignores(form(&binder.to_query(&lines)));
    assert_eq!(Binder::new().to_query(&line(0, 1)), "qty=1&note=");
}

#[test]
fn only_its_own_stored_secret_satisfies_require() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct User {
        #[bind(key)]
        id: u8,
        #[bind(secret)]
        pw: String,
        n: u8,
    }
    let user = |id, pw: &str| User { id, pw: pw.into(), n: 0 };
    let binder = Binder::builder().require(["[*].pw"]).build().unwrap();
    let errors = |body| notes(&binder.bind(&mut vec![user(7, ""), user(8, "p")], form(body)));
    assert_eq!(errors("[0].id=8&[0].n=1&[0].pw="), [""; 0]);
    assert_eq!(errors("[1].id=7&[1].n=1&[1].pw="), ["[1].pw: required"]);
    assert_eq!(errors("[1].n=1&[1].pw="), ["[1].pw: required"]);
    assert_eq!(errors("[][id]=8&[][pw]=&[][n]=1&[][id]=&[][pw]=&[][n]=1"), ["[1].pw: required"]);
}

#[test]
fn a_row_for_an_empty_list_is_changed_as_one_for_any_other() {
    let row = || json(r#"[{"qty": 9}]"#);
    for stored in [vec![], vec![line(1, 1)]] {
        let result = Editor::new(stored).binds(row(), |lines| *lines = vec![line(0, 9)]);
        assert!(changed(&result).contains(&"[0].qty"), "{:?}", changed(&result));
    }
}
