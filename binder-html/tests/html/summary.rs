//! The error summary. `Page::of` checks that each link has a target that takes focus.

use binder_core::{Bindable, Binder, Hints, Values};

use crate::browser::Page;
use crate::round_trip::Size;

#[derive(Bindable, Clone)]
struct Row {
    #[bind(key)]
    id: u32,
    qty: u8,
}

#[derive(Bindable, Clone)]
struct Order {
    #[check(length(max = 0))]
    notes: Vec<String>,
    rows: Vec<Row>,
    #[bind(widget = "radios")]
    size: Size,
    #[bind(widget = "hidden")]
    version: u32,
    #[bind(split = ',')]
    counts: Vec<u8>,
    #[bind(read_only)]
    #[check(range(min = 1))]
    total: u32,
}

#[test]
fn every_error_is_listed_and_linked_where_it_has_a_field() {
    let rows = vec![Row { id: 1, qty: 1 }];
    let mut order =
        Order { notes: vec![], rows, size: Size::Small, version: 1, counts: vec![], total: 0 };
    let binder = Binder::builder().ignore_unknown(false).build().unwrap();
    let body = "notes[0]=a&rows[0].id=9&size=Huge&version=x&counts=1,y&colour=red";
    let form = binder.bind(&mut order, Values::from_urlencoded(body)).form(&order);
    let page = Page::of(&form);

    let expected =
        ["#notes", "#rows-0-id:field", "#size", "#version:field", "#counts", "#total:field"];
    assert_eq!(page.attrs("a", "href"), expected);
    assert_eq!(page.texts("li:not(:has(a))"), ["colour is not a known field"]);
    assert_eq!(page.texts("[data-form-errors]"), ["colour is not a known field"]);
    assert_eq!(page.all(".binder-error[id]").len(), expected.len());
}

#[test]
fn a_form_without_errors_has_none() {
    assert_eq!(binder_html::error_summary(&Binder::<Row>::new().blank_form()).as_str(), "");
}

#[test]
fn its_title_is_in_the_language_of_the_form() {
    let titles = [
        ("en", "There is a problem"),
        ("de", "Es gibt ein Problem"),
        ("es", "Hay un problema"),
        ("fr", "Il y a un problème"),
        ("zh", "填写有误"),
    ];
    for (locale, title) in titles {
        let hints = Hints::new().with_locale(locale);
        let form = Binder::<Row>::new().construct_with([("qty", "x")], &hints).form();
        assert_eq!(Page::of(&form).texts("h2"), [title]);
    }
}
