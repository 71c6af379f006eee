//! Which buttons a form offers, and what happens to a state that it would not have drawn.

use std::collections::{BTreeMap, BTreeSet};

use binder_core::RowAction::{Add, MoveDown, MoveUp, Remove};
use binder_core::{Bindable, Binder, BinderBuilder};
use binder_tests::faults;
use serde_json::{json, to_value};

use super::{Handler, Visit, actions, editing};
use crate::{at, sent};

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Item {
    qty: u8,
    #[bind(default)]
    price: u8,
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Order {
    items: Vec<Item>,
    attrs: BTreeMap<String, u8>,
}

fn order() -> Order {
    let items = vec![Item { qty: 1, price: 10 }, Item { qty: 2, price: 20 }];
    Order { items, attrs: [("a".into(), 1), ("b".into(), 2)].into() }
}

fn visit(set_up: impl FnOnce(BinderBuilder<Order>) -> BinderBuilder<Order>) -> Visit<Order> {
    Visit::new(set_up(Binder::builder()).build().unwrap(), Handler::Apply, Some(order()))
}

#[test]
fn by_type_and_position() {
    #[derive(Bindable)]
    struct All {
        list: Vec<u8>,
        set: BTreeSet<u8>,
        map: BTreeMap<u8, u8>,
        array: [u8; 2],
        pair: (u8, u8),
        #[bind(read_only)]
        fixed: Vec<u8>,
        #[bind(secret)]
        pins: Vec<u8>,
        #[bind(split = ',')]
        split: Vec<u8>,
        #[bind(json)]
        json: Vec<u8>,
    }
    let two = || vec![1, 2];
    let form = Binder::new().form(&All {
        list: vec![1, 2, 3],
        set: [1, 2].into(),
        map: [(0, 1), (1, 1)].into(),
        array: [1, 2],
        pair: (1, 2),
        fixed: two(),
        pins: two(),
        split: two(),
        json: two(),
    });
    assert_eq!(actions(&form, "list[0]"), [MoveDown, Remove]);
    assert_eq!(actions(&form, "list[1]"), [MoveUp, MoveDown, Remove]);
    assert_eq!(actions(&form, "list[2]"), [MoveUp, Remove]);
    for path in ["list", "set", "map"] {
        assert_eq!(actions(&form, path), [Add]);
        assert_eq!(at(&form, path).new_key().is_some(), path == "map");
        assert_eq!(at(&form, path).row_state(), None);
    }
    for path in ["set[0]", "map[1]"] {
        assert_eq!(actions(&form, path), [Remove]);
    }
    for path in ["array", "pair", "fixed", "pins", "split"] {
        assert_eq!([actions(&form, path), actions(&form, &format!("{path}[0]"))], [[], []]);
    }
    for path in ["", "json", "list[3]", "map[9]"] {
        assert_eq!(actions(&form, path), [], "{path}");
    }
}

#[test]
fn allowing_only_fields_lets_new_rows_come_and_go() {
    let mut visit = visit(|it| it.allow(["items[*].qty"]));
    visit.press("items", Add).press("items", Add).press("items", Add);
    assert_eq!([actions(&visit.form, "items[1]"), actions(&visit.form, "attrs")], [[], []]);
    assert_eq!(actions(&visit.form, "items[2]"), [MoveDown, Remove]);
    visit.set("items[2].qty", "3").set("items[4].qty", "5").press("items[3]", Remove);
    let saved = visit.press("items[4]", MoveUp).save().items;
    let saved: Vec<_> = saved.iter().map(|it| (it.qty, it.price)).collect();
    assert_eq!(saved, [(1, 10), (2, 20), (5, 0), (3, 0)]);
}

#[test]
fn a_row_with_something_denied_moves_but_is_not_removed() {
    let mut visit = visit(|it| it.deny(["items[*].price", "attrs[a]", "attrs[z]"]));
    assert_eq!(actions(&visit.form, "items[0]"), [MoveDown]);
    assert_eq!(actions(&visit.form, "attrs[a]"), []);
    visit.press("items[0]", MoveDown).press("attrs[b]", Remove).add_key("attrs", "z");
    let refused = at(&visit.form, "attrs").new_key().unwrap();
    assert_eq!(refused.message(), Some("This name cannot be used here"));
    let saved = visit.set(refused.name(), "").save();
    assert_eq!([saved.items[0].price, saved.items[1].price], [20, 10]);
    assert_eq!(saved.attrs, [("a".into(), 1)].into());
}

#[test]
fn rows_stay_where_a_pattern_names_a_position() {
    let visit = visit(|it| it.deny(["items[0].price", "items[2]"]));
    for path in ["items", "items[0]", "items[1]"] {
        assert_eq!(actions(&visit.form, path), [], "{path}");
    }
}

#[test]
fn a_state_gets_no_further_than_policy() {
    let binder = Binder::builder().deny(["items[*].price", "attrs[a]"]).build().unwrap();
    let mut stored = order();
    let result = binder.bind(&mut stored, sent(".binder.rows.items=2:1&.binder.rows.attrs=:-a"));
    assert_eq!(result.suppressed().collect::<Vec<_>>(), ["attrs[a]", "items"]);
    for state in ["items=2:", "items=2:%2B0,1&items[0].qty=1", "attrs=:-a,%2Ba&attrs[a]=5"] {
        let result = binder.bind(&mut stored, sent(&format!(".binder.rows.{state}")));
        assert_ne!(result.suppressed().len(), 0, "{state}");
        assert_eq!((&stored.items[..2], &stored.attrs), (&order().items[..], &order().attrs));
    }

    let binder = Binder::builder().allow(["attrs"]).auto_grow(false).build().unwrap();
    let mut stored = order();
    let result =
        binder.bind(&mut stored, sent(".binder.rows.items=2:1,0&.binder.rows.attrs=:%2Bc"));
    assert_eq!((faults(&result), stored), (vec!["attrs[c]: invalidPath".into()], order()));
}

#[test]
fn nothing_is_added_without_auto_grow_or_past_a_limit() {
    let mut fixed = visit(|it| it.auto_grow(false));
    assert_eq!([actions(&fixed.form, "items"), actions(&fixed.form, "attrs")], [[], []]);
    assert_eq!(fixed.press("items[0]", Remove).save().items, order().items[1..]);

    let shallow = Binder::<Order>::builder().max_depth(2).build().unwrap().blank_form();
    assert_eq!([actions(&shallow, "items"), actions(&shallow, "attrs")], [vec![], vec![Add]]);
    assert_eq!(actions(&visit(|it| it.declarative(true)).form, "items[0]"), []);

    let mut small = visit(|it| it.max_values(20));
    while actions(&small.form, "items") == [Add] {
        let name = at(&small.press("items", Add).form, "items").rows().pop().unwrap().name();
        small.set(&format!("{name}.qty"), "1").set(&format!("{name}.price"), "1");
    }
    // Four values are for `attrs`, and three for the list's marker, its state and a button.
    assert_eq!(small.press("items[0]", MoveDown).save().items.len(), (20 - 4 - 3) / 2);
}

#[test]
fn a_state_cannot_list_more_rows_than_max_values() {
    let binder = Binder::<Vec<Vec<bool>>>::builder().max_values(50).build().unwrap();
    let rows = |count| (0..count).map(|it| format!("%2B{it}")).collect::<Vec<_>>().join(",");
    let within = binder.construct(sent(&format!(".binder.rows.=:{}", rows(40))));
    assert_eq!(within.value().map(Vec::len), Some(40));

    let nested = format!(".binder.rows.[0]=:{0}&.binder.rows.[1]=:{0}", rows(30));
    for body in [format!(".binder.rows.=:{}", rows(51)), nested] {
        for press in ["", "&.binder.press=add::"] {
            let bound = binder.construct(sent(&format!("{body}{press}")));
            assert_eq!(faults(bound.result()), [": limitExceeded"]);
            assert_eq!(at(&bound.form(), "").rows().len(), 0);
        }
    }
}

#[test]
fn serialized() {
    let mut visit = editing(order());
    let form = to_value(&visit.press("items[0]", Remove).form).unwrap();
    let button = |action, value| json!({"action": action, "name": ".binder.press", "value": value});
    let items = &form["fields"]["items"];
    assert_eq!(items["row_buttons"], json!([button("add", "add::items")]));
    assert_eq!(items["rows"][0]["row_buttons"], json!([button("remove", "remove:1:items")]));
    assert_eq!(items["row_state"]["name"], ".binder.rows.items");
    assert_eq!(items["row_state"]["value"], at(&visit.form, "items").row_state().unwrap().value());
    assert_eq!(form["fields"]["attrs"]["new_key"]["name"], ".binder.key.attrs");

    let target = to_value(Binder::<Vec<u8>>::new().blank_form()).unwrap();
    assert_eq!(target["row_buttons"], json!([button("add", "add::")]));
}
