//! Rows with a key, drawn and sent back.

use binder_core::{Bindable, Binder, Form};
use binder_tests::faults;

use crate::{at, sent};
use binder_tests::browser::{Page, save};

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Line {
    #[bind(key)]
    id: Option<u8>,
    #[bind(read_only)]
    price: u8,
    qty: u8,
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Order {
    #[bind(gaps = "close")]
    lines: Vec<Line>,
}

fn order(ids: &[u8]) -> Order {
    Order { lines: ids.iter().map(|&id| Line { id: Some(id), price: id * 10, qty: 1 }).collect() }
}

/// Each row as `index: id price qty`.
fn table(form: &Form) -> Vec<String> {
    let texts =
        |row: &binder_core::FormField| row.fields().iter().map(|it| it.text()).collect::<Vec<_>>();
    at(form, "lines")
        .rows()
        .iter()
        .map(|row| format!("{}: {}", row.key(), texts(row).join(" ")))
        .collect()
}

#[test]
fn a_key_is_a_hidden_input_that_policy_does_not_disable() {
    let binder = Binder::builder().allow(["lines[*].qty"]).build().unwrap();
    let form = binder.form(&order(&[7]));
    let key = at(&form, "lines[0].id");
    assert_eq!([key.input_type(), key.text()], ["hidden", "7"]);
    assert_eq!((key.attributes(), key.marker()), (Vec::new(), None));
    assert_eq!(at(&form, "lines").new_row().unwrap().field("id").unwrap().text(), "");
}

#[test]
fn stored_rows_without_a_key_or_with_the_same_one_stay() {
    let mut stored = order(&[1, 1, 2, 3]);
    (stored.lines[1].price, stored.lines[2].id) = (99, None);
    assert_eq!(save(&stored, |page| page), stored);
    let edited = save(&stored, |page| page.set("lines[1].qty", "5").set("lines[2].qty", "6"));
    (stored.lines[1].qty, stored.lines[2].qty) = (5, 6);
    assert_eq!(edited, stored);
}

#[test]
fn a_row_that_was_deleted_elsewhere_is_an_error_and_the_others_are_found() {
    let binder = Binder::new();
    let page = Page::of(&binder.form(&order(&[1, 2, 3]))).set("lines[2].qty", "9");
    let mut stored = order(&[2, 3]);
    let error = binder.apply(&mut stored, page.submit()).unwrap_err();
    assert_eq!(faults(error.result()), ["lines[0].id: unknownKey"]);
    let form = error.result().form(&stored);
    assert_eq!(table(&form), ["0: 1 0 1", "1: 2 20 1", "2: 3 30 9"]);

    binder.apply(&mut stored, Page::of(&form).remove("lines[0]").submit()).unwrap();
    assert_eq!(stored.lines.iter().map(|line| line.qty).collect::<Vec<_>>(), [1, 9]);
}

#[test]
fn moved_and_new_rows_are_redrawn_as_they_were_sent() {
    let body = "lines[0].id=3&lines[0].qty=x&lines[1].id=&lines[1].qty=4&lines[2].id=1";
    let expected = ["0: 3 30 x", "1:  0 4", "2: 1 10 1"];
    let mut stored = order(&[1, 2, 3]);
    let error = Binder::new().apply(&mut stored, sent(body)).unwrap_err();
    assert_eq!(table(&error.result().form(&stored)), expected);
    assert_eq!(table(&Binder::new().bind(&mut stored, sent(body)).form(&stored)), expected);
}

#[test]
fn a_new_row_is_redrawn_without_the_default_of_its_key() {
    #[derive(Bindable, Clone, Debug)]
    struct Task {
        #[bind(key)]
        id: u8,
        done: bool,
    }
    let (binder, mut tasks) = (Binder::<Vec<Task>>::new(), Vec::new());
    let bound = binder.bind(&mut tasks, sent("[0].id=&[0].done=on")).form(&tasks);
    for form in [bound, binder.construct(sent("[0].id=&[0].done=on")).form()] {
        assert_eq!(at(&form, "[0].id").text(), "");
    }
}

#[test]
fn a_key_of_white_space_is_redrawn() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Task {
        #[bind(key)]
        name: String,
        hours: u8,
    }
    let (binder, mut tasks) = (Binder::new(), vec![Task { name: " ".into(), hours: 1 }]);
    let page = Page::of(&binder.form(&tasks)).set("[0].hours", "x");
    let form = binder.apply(&mut tasks, page.submit()).unwrap_err().result().form(&tasks);
    binder.apply(&mut tasks, Page::of(&form).set("[0].hours", "2").submit()).unwrap();
    assert_eq!(tasks, [Task { name: " ".into(), hours: 2 }]);
}
