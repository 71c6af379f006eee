//! An index is a position in `bind`, and only orders rows in `construct`.

use binder_core::{Bindable, Binder};

use crate::model::{Cart, Order, cart, item, order};
use crate::support::{Editor, form, made, making, notes, texts};

#[test]
fn in_bind_gaps_take_the_elements_default() {
    order().binds(form("scores[4]=9"), |o| o.scores = vec![1, 2, 0, 0, 9]);
    order().binds(form("tags[3]=z&tags[0]=y"), |o| o.tags = texts(&["y", "b", "", "z"]));
}

#[test]
fn a_gap_whose_element_has_no_default_is_required() {
    order().refuses(form("items[3].sku=Z&items[3].qty=1"), &["items[2]: required"]);
    order().binds(form("items[2].sku=Z&items[2].qty=1"), |o| o.items.push(item("Z", 1)));
}

#[test]
fn in_construct_gaps_close_in_numeric_order() {
    let order: Order =
        made(form("title=t&count=1&scores[1700000000000]=3&scores[10]=2&scores[9]=1"));
    assert_eq!(order.scores, [1, 2, 3]);
}

#[test]
fn errors_and_values_keep_the_index_that_was_sent() {
    let binder = Binder::<Cart>::new();
    let bound =
        binder.construct(form("items[7].sku=B&items[7].qty=x&items[3].sku=A&items[3].qty=1"));
    assert_eq!(notes(bound.result()), ["items[7].qty: typeMismatch"]);
    assert_eq!(bound.field_value("items[3].sku").as_deref(), Some("A"));

    let mut bound = binder.construct(form("items[7].sku=B&items[7].qty=02"));
    assert_eq!(bound.field_value("items[7].qty").as_deref(), Some("2"));
    assert_eq!(bound.field_value("items[0].qty"), None);
    bound.result_mut().reject_value("items[0].qty", "stock");
    assert_eq!(notes(bound.result()), ["items[7].qty: stock"]);
    assert_eq!(bound.field_value("items[7].qty").as_deref(), Some("02"));
}

#[test]
fn keep_makes_an_index_a_position_in_construct() {
    #[derive(Bindable)]
    struct Answers {
        #[bind(gaps = "keep")]
        answers: Vec<Option<u8>>,
    }

    assert_eq!(made::<Answers>(form("answers[2]=5")).answers, [None, None, Some(5)]);
    assert_eq!(making::<Answers>(form("answers[256]=5")), ["answers[256]: limitExceeded"]);
}

#[test]
fn with_close_the_rows_sent_are_the_list() {
    cart().binds(form("items[1].qty=9"), |c| {
        c.items.remove(0);
        c.items[0].qty = 9;
    });
    cart().binds(form("items[900].sku=Z&items[900].qty=3&items[0].qty=1"), |c| {
        c.items[1] = item("Z", 3);
    });
    cart().binds(form("_items=on"), |c| c.items.clear());
    cart().ignores(form("other=1"));
}

#[test]
fn with_close_a_faulty_row_is_not_removed() {
    cart().refuses(form("items[0].qty=x&items[1].qty=2"), &["items[0].qty: typeMismatch"]);
    cart().refuses(form("items[0].qty[0]=1&items[1].qty=2"), &["items[0].qty[0]: invalidPath"]);
}

#[test]
fn with_close_a_row_that_sends_only_its_read_only_id_is_not_removed() {
    cart().ignores(form("items[0].id=10&items[1].qty=2"));
}

#[test]
fn gaps_in_nested_lists() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Grid {
        cells: Vec<Vec<u8>>,
    }

    let body = "cells[2][1]=5&cells[1][0]=4";
    assert_eq!(made::<Grid>(form(body)).cells, [[4], [5]]);
    let grid = Editor::new(Grid { cells: Vec::new() });
    grid.binds(form(body), |g| g.cells = vec![vec![], vec![4], vec![0, 5]]);
}

#[test]
fn after_a_row_is_removed_results_still_use_the_index_that_was_sent() {
    let mut cart = Cart { items: vec![item("A", 1), item("B", 2)] };
    let mut result = Binder::new().bind(&mut cart, form("items[1].qty=9"));
    assert_eq!(result.field_value(&cart, "items[1].sku").as_deref(), Some("B"));
    assert_eq!(result.field_value(&cart, "items[0].sku"), None);
    result.nested("items[0]", |row| row.reject_value("qty", "stock"));
    assert_eq!(notes(&result), ["items[1].qty: stock"]);
}
