//! Fields whose choices are given at run time.

use binder_core::{Bindable, Binder, Choices, Hints};

use crate::browser::Page;

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Visit {
    #[bind(choices = "vets")]
    vet: u32,
    #[bind(choices = "vets", widget = "radios")]
    backup: Option<u32>,
    #[bind(choices = "vets", widget = "checkboxes")]
    seen: Vec<u32>,
}

fn binder(vets: &[(u32, &str)]) -> Binder<Visit> {
    let vets = Choices::<u32>::from_pairs(vets.iter().copied()).unwrap();
    Binder::builder().hints(&Hints::new().with_choices("vets", vets)).build().unwrap()
}

#[test]
fn each_widget_lists_them() {
    let page = Page::of(&binder(&[(4, "Ortega"), (9, "Leary")]).blank_form());
    assert_eq!(page.texts("#vet option"), ["Not selected", "Ortega", "Leary"]);
    assert_eq!(page.attrs("[type=radio]", "value"), ["", "4", "9"]);
    assert_eq!(page.attrs("[type=checkbox]", "value"), ["4", "9"]);
}

#[test]
fn stored_values_stay_though_they_are_unlisted_or_in_another_order() {
    let binder = binder(&[(4, "Ortega"), (9, "Leary")]);
    let stored = Visit { vet: 1, backup: Some(2), seen: vec![9, 3, 4] };
    let mut visit = stored.clone();
    let result = binder.bind(&mut visit, Page::of(&binder.form(&stored)).submit(&[]));
    assert_eq!((visit, result.has_errors(), result.changed().count()), (stored, false, 0));
}

#[test]
fn an_error_has_a_target_though_there_is_nothing_to_choose() {
    let binder = binder(&[]);
    let mut result = binder.construct([("vet", "7")]).result().clone();
    result.reject_value("seen", "none");
    let page = Page::of(&result.form(&Visit { vet: 7, backup: None, seen: vec![] }));
    assert_eq!(page.attrs("a", "href"), ["#vet", "#seen:field"]);
}
