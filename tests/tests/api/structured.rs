//! JSON and the like bind as a merge patch.

use std::collections::BTreeMap;

use binder_core::{Bindable, Values};

use crate::model::{Item, address, item, order};
use crate::support::{Editor, json, made, making, texts};

#[test]
fn objects_merge() {
    order().binds(json(r#"{"shipping": {"city": "Lima"}}"#), |o| o.ship().city = "Lima".into());
    order().binds(json(r#"{"attrs": {"n": "x"}}"#), |o| o.attr("n", "x"));
    order().binds(json(r#"{"billing": {"city": "Lima"}}"#), |o| o.billing = Some(address("Lima")));
    order().binds(json(r#"{"stock": {"7": null, "8": 1}}"#), |o| o.stock = [(8, 1)].into());
    order().ignores(json(r#"{"shipping": {}, "attrs": {}, "payment": {}}"#));
    order().ignores(json("{}"));
}

#[test]
fn arrays_replace() {
    order().binds(json(r#"{"tags": ["z", ""]}"#), |o| o.tags = texts(&["z", ""]));
    order().binds(json(r#"{"labels": []}"#), |o| o.labels.clear());
    order().binds(json(r#"{"items": [{"sku": "Z", "qty": 1}]}"#), |o| o.items = vec![item("Z", 1)]);
    order().refuses(json(r#"{"items": [{"qty": 1}]}"#), &["items[0].sku: required"]);
}

#[test]
fn top_level_keys_are_paths_and_deeper_keys_are_literal() {
    order().binds(json(r#"{"items[1].qty": 9}"#), |o| o.items[1].qty = 9);
    order().binds(json(r#"{"attrs": {"a.b": "x", "c[0]": "y", "'": "z", "": "w"}}"#), |o| {
        for (key, value) in [("a.b", "x"), ("c[0]", "y"), ("'", "z"), ("", "w")] {
            o.attr(key, value);
        }
    });
    order().ignores(json(r#"{"items[0]": {"qty[]": 9, "[qty]": 9}}"#));
}

#[test]
fn errors_name_the_element_and_the_list_stays_as_it_was() {
    let input = json(r#"{"scores": [5, "x", null, [6]]}"#);
    let notes = ["scores[1]: typeMismatch", "scores[2]: required", "scores[3]: typeMismatch"];
    let result = order().refuses(input, &notes);
    assert_eq!(result.field_error("scores[1]").unwrap().rejected(), Some("x"));
}

#[test]
fn an_array_can_be_the_whole_input() {
    let items: Vec<Item> = made(json(r#"[{"sku": "A", "qty": 1}, {"qty": "2", "sku": "B"}]"#));
    assert_eq!(items, [item("A", 1), item("B", 2)]);
    assert!(serde_json::from_str::<Values>("5").is_err());
}

#[test]
fn toml_binds_with_its_dates_and_tables() {
    #[derive(Bindable)]
    struct Plan {
        due: jiff::civil::Date,
        items: Vec<Item>,
    }

    let text = "due = 2031-03-09\n[[items]]\nsku = 'A'\nqty = 1\n";
    let plan: Plan = made(toml::from_str(text).unwrap());
    assert_eq!((plan.due, plan.items), (jiff::civil::date(2031, 3, 9), vec![item("A", 1)]));
}

#[test]
fn null_removes_an_entry_at_any_depth_even_if_it_could_hold_none() {
    type Tree = BTreeMap<String, BTreeMap<String, Option<u8>>>;

    let stored: Tree = made(json(r#"{"a": {"x": 1, "y": 2}, "b": {"z": 3}, "c": {"w": null}}"#));
    assert!(stored["c"].is_empty());
    Editor::new(stored).binds(json(r#"{"a": {"x": null}, "b": null, "d": {}}"#), |tree| {
        tree.get_mut("a").unwrap().remove("x");
        tree.remove("b");
        tree.insert("d".into(), BTreeMap::new());
    });
}

#[test]
fn a_fault_deep_in_an_array_leaves_the_whole_list() {
    let grid = Editor::new(vec![vec![1_u8]]);
    grid.refuses(json(r#"[[2], [3, "x"]]"#), &["[1][1]: typeMismatch"]);
}

#[test]
fn an_array_is_no_struct_or_map() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Note {
        text: Option<String>,
    }
    for document in [r#"[{"op": "replace", "path": "/text", "value": "x"}]"#, "[1]", "[]"] {
        assert_eq!(making::<Note>(json(document)), [": typeMismatch"], "{document}");
        let note = || Editor::new(Note { text: None });
        note().refuses(json(document), &[": typeMismatch"]);
        note().with(|binder| binder.allow(["text"])).refuses(json(document), &[": typeMismatch"]);
        let layers = json(document).overlay([("text", "y")]);
        note().partly_binds(layers, |note| note.text = Some("y".into()), &[": typeMismatch"]);
    }
    Editor::new(BTreeMap::from([(0_u8, 0_u8)])).refuses(json("[1]"), &[": typeMismatch"]);
}
