//! All spellings of a path mean the same, and results use one of them.

use std::collections::BTreeMap;

use binder_core::{Bindable, Binder, Values};

use crate::model::{Cart, Item, item, order, stored};
use crate::support::{Editor, form, made, pairs, texts};

#[test]
fn spellings_mix_freely_and_results_use_one() {
    for name in
        ["items[1].qty", "items.1.qty", "items[1][qty]", "items.1['qty']", "items[\"1\"].qty"]
    {
        order().binds([(name, "9")].into(), |o| o.items[1].qty = 9);
        let result = order().refuses([(name, "x")].into(), &["items[1].qty: typeMismatch"]);
        assert!(result.field_error(name).is_some(), "{name}");
        assert_eq!(result.submitted(name), Some("x"));
    }
    for name in ["attrs[n]", "attrs.n", "attrs['n']", "attrs[\"n\"]"] {
        let result = order().binds([(name, "x")].into(), |o| o.attr("n", "x"));
        assert_eq!(result.changed().collect::<Vec<_>>(), ["attrs[n]"]);
    }
}

#[test]
fn results_use_the_renamed_name_and_input_cannot_use_the_rust_one() {
    let result = order().binds(form("memo=x"), |o| o.gift_note = Some("x".into()));
    assert_eq!(result.changed().collect::<Vec<_>>(), ["giftNote"]);
    order().ignores(form("gift_note=x"));
}

/// Binds `name` to a map's entry, and reads it back by the path that the result gives.
#[track_caller]
fn assert_names_key(name: &str, key: &str) {
    let (binder, mut order) = (Binder::new(), stored());
    let result = binder.bind(&mut order, [(name, "x")]);
    assert_eq!(order.attrs.get(key).map(String::as_str), Some("x"), "{name}");
    let canonical = result.changed().next().unwrap();
    assert_eq!(binder.get_text(&order, canonical).unwrap().as_deref(), Some("x"), "{canonical}");
}

#[test]
fn quotes_protect_any_character_in_a_key() {
    for key in ["", "a.b", "a]b", "a[b", "[]", "it's", "'", "\"a\"", " a ", "é\n", "#'"] {
        assert_names_key(&format!("attrs['{key}']"), key);
    }
    assert_names_key("attrs[\"a'].b\"]", "a'].b");
    assert_names_key("attrs[#'a'].\"].'#]", "a'].\"].");
    assert_names_key("attrs[a.b[c]]", "a.b[c]");
}

#[test]
fn a_key_that_is_a_star_is_not_a_wildcard() {
    assert_names_key("attrs['*']", "*");
}

#[test]
fn empty_brackets_fill_a_list() {
    order().binds(form("tags[]=x&tags[]=y"), |o| o.tags = texts(&["x", "y"]));
}

#[test]
fn an_unnumbered_row_ends_when_a_field_repeats() {
    let body = "items[][sku]=A&items[][qty]=1&items[].qty=2&items[][sku]=B&items[][price]=3";
    let expected = [item("A", 1), Item { price: Some(3), ..item("B", 2) }];
    assert_eq!(made::<Cart>(form(body)).items, expected);
}

#[test]
fn unnumbered_rows_take_markers_and_inner_lists() {
    #[derive(Bindable, Debug, PartialEq)]
    struct Row {
        name: String,
        on: bool,
        tags: Vec<u8>,
    }

    #[derive(Bindable)]
    struct Table {
        rows: Vec<Row>,
    }

    let body = "rows[][name]=a&_rows[][on]=1&rows[][tags][]=1&rows[][tags][]=2\
                &rows[][name]=b&_rows[][on]=1&rows[][on]=on";
    let expected = [
        Row { name: "a".into(), on: false, tags: vec![1, 2] },
        Row { name: "b".into(), on: true, tags: vec![] },
    ];
    assert_eq!(made::<Table>(form(body)).rows, expected);
}

#[test]
fn a_set_takes_indexed_values_as_it_takes_repeats() {
    for body in ["labels=x&labels=y&labels=x", "labels[900]=x&labels[3]=y&labels[4]="] {
        order().binds(form(body), |o| o.labels = texts(&["x", "y"]));
    }
}

#[test]
fn names_are_case_sensitive() {
    order().ignores(form("Title=x&TITLE=x&shipping.City=x"));
}

#[test]
fn a_malformed_name_is_unknown() {
    let strict = order().with(|binder| binder.ignore_unknown(false));
    let names =
        ["", ".", "title.", ".title", "tags[0", "tags]", "tags[0]x", "items[0]qty", "attrs['k]"];
    for name in names {
        order().ignores([(name, "1")].into());
        strict.refuses([(name, "1")].into(), &[&format!("{name}: unknownField")]);
    }
}

#[test]
fn the_target_may_be_a_map_or_a_list() {
    let map: BTreeMap<String, Vec<u8>> = made(pairs("a=1&a=2&b[0]=3&['c.d']=4"));
    let expected = [("a", vec![1, 2]), ("b", vec![3]), ("c.d", vec![4])];
    assert_eq!(map, expected.map(|(key, list)| (key.to_owned(), list)).into());
    Editor::new(vec![item("A", 1)]).binds(Values::from([("[0].qty", 2)]), |list| list[0].qty = 2);
}

#[test]
fn another_name_for_the_same_field_starts_a_new_row() {
    #[derive(Bindable)]
    struct Chapter {
        #[bind(alias = "heading")]
        title: String,
    }

    let binder = Binder::<Vec<Chapter>>::builder().ignore_case(true).build().unwrap();
    let rows =
        binder.construct(form("[][title]=a&[][heading]=b&[].TITLE=c")).into_result().unwrap();
    assert_eq!(rows.iter().map(|row| row.title.as_str()).collect::<Vec<_>>(), ["a", "b", "c"]);
}
