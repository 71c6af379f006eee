//! A document is bounded by its bytes, and its arrays bind alike however long they are.

use binder_core::{Bindable, Binder, Values};

use crate::support::{Editor, json, made, notes, strict};

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Order {
    items: Vec<Item>,
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Item {
    #[check(range(min = 1))]
    qty: u8,
    price: Option<u8>,
    sizes: Vec<u8>,
}

fn order(rows: usize, last: &str) -> Values {
    json(&format!(r#"{{"items": [{}{last}]}}"#, r#"{"qty": 1, "sizes": [1, 2]},"#.repeat(rows)))
}

#[test]
fn only_a_limit_that_the_program_sets_counts_a_documents_values() {
    assert_eq!(made::<Order>(order(20_000, r#"{"qty": 2}"#)).items.len(), 20_001);
    let binder = Binder::<Order>::builder().max_values(10_000).build().unwrap();
    assert_eq!(notes(binder.construct(order(4_000, "{}")).result()), [": limitExceeded"]);
}

#[test]
fn errors_rules_and_policy_reach_the_last_row() {
    let binder =
        Binder::<Order>::builder().deny(["items[*].price"]).ignore_unknown(false).build().unwrap();
    let bound = binder.construct(order(
        5_000,
        r#"{"qty": "x"}, {"qty": "00", "price": 1, "sizes": [300], "colour": 1}"#,
    ));
    assert_eq!(
        notes(bound.result()),
        [
            "items[5000].qty: typeMismatch",
            "items[5001].colour: unknownField",
            "items[5001].sizes[0]: typeMismatch",
            "items[5001].qty: range",
            "items[5001].price: suppressed",
        ]
    );
    assert_eq!(bound.result().field_error("items[5001].qty").unwrap().rejected(), Some("00"));
}

#[test]
fn a_name_beside_an_array_changes_one_of_its_rows() {
    let values = order(1, r#"{"qty": 2}"#).overlay([("items[1].qty", "3")]);
    let quantities: Vec<_> = made::<Order>(values).items.iter().map(|item| item.qty).collect();
    assert_eq!(quantities, [1, 3]);
}

#[test]
fn policy_may_refuse_a_row_that_is_no_object() {
    let editor = Editor::new(Order { items: Vec::new() }).with(|it| it.deny(["items[*].price"]));
    editor.refuses(
        json(r#"{"items": [{"qty": 1}, 5, {"qty": 2}]}"#),
        &["items[1]: required", "items[1]: suppressed"],
    );

    let binder = Binder::<Order>::builder().allow(["items[*].qty"]).build().unwrap();
    let bound = binder.construct(strict(r#"{"items": [{"qty": 1}, 5]}"#));
    assert_eq!(notes(bound.result()), ["items[1]: typeMismatch"]);
}

#[test]
fn a_row_that_policy_leaves_missing_is_reported_once() {
    let editor = Editor::new(Vec::<Vec<u8>>::new()).with(|it| it.allow(["[1]"]));
    editor.refuses(strict("[[], [1]]"), &["[0]: required", "[0]: suppressed"]);
}
