//! Buttons that add, move and remove rows.

use std::collections::BTreeMap;

use binder_core::{Bindable, Binder, Hints};
use binder_html::Theme;

use crate::browser::Page;
use crate::round_trip::Size;

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Line {
    #[bind(key)]
    id: Option<u32>,
    qty: u8,
}

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
struct Order {
    lines: Vec<Line>,
    extras: BTreeMap<String, Vec<String>>,
    sizes: Vec<Size>,
    #[bind(widget = "hidden")]
    seen: Vec<u8>,
}

fn order() -> Order {
    let lines = vec![Line { id: Some(7), qty: 1 }, Line { id: Some(8), qty: 2 }];
    Order { lines, seen: vec![1, 2], ..Order::default() }
}

/// The page after the button with this accessible name was pressed.
pub(crate) fn press<T: Bindable + Clone>(
    page: &Page,
    stored: &T,
    name: &str,
    typed: &[(&str, &str)],
) -> Page {
    let button = page.one(&format!("button[aria-label='{name}']"));
    let pressed = [(button.attr("name").unwrap(), button.attr("value").unwrap())];
    let sent = page.submit(&[typed, &pressed].concat());
    let error = Binder::new().apply(&mut stored.clone(), sent).unwrap_err();
    let page = Page::of(&error.result().form(stored));
    assert!(page.all(".binder-summary").is_empty());
    page
}

#[test]
fn each_button_says_which_row_it_is_for() {
    let page = Page::of(&Binder::new().form(&order()));
    let names = [
        "Move down Row 1 in Lines",
        "Remove Row 1 from Lines",
        "Move up Row 2 in Lines",
        "Remove Row 2 from Lines",
        "Add to Lines",
        "Add to Extras",
    ];
    assert_eq!(page.attrs("button[type=submit][formnovalidate]", "aria-label"), names);

    let page = Page::of(&Binder::new().form(&vec![1]));
    assert_eq!(page.attrs("button", "aria-label"), ["Remove: Row 1"]);
    assert_eq!(page.texts("button[name]"), ["Remove", "Add"]);
}

/// Speech input finds a button by its text.
#[test]
fn in_every_language_a_name_contains_the_text() {
    for locale in ["en", "de", "es", "fr", "zh"] {
        let form = Binder::new().form_with(Some(&order()), &Hints::new().with_locale(locale));
        for button in Page::of(&form).all("button[name]") {
            let (name, text) = (button.attr("aria-label").unwrap(), button.inner_html());
            assert!(!text.is_empty() && name.contains(&text) && !name.contains('{'), "{name}");
        }
    }
}

#[test]
fn enter_presses_no_row_button() {
    let form = Binder::new().form(&order());
    let alone = ["", "lines", "lines[1]", "extras"]
        .map(|path| binder_html::field(&form.field(path).unwrap()));
    for page in alone.map(Page::parse) {
        let first = page.all("button")[0].value();
        assert_eq!([first.attr("name"), first.attr("formnovalidate")], [None, None]);
        assert_eq!(page.all("button[type=submit][hidden][tabindex='-1']").len(), 1);
    }
}

#[test]
fn what_the_buttons_leave_is_saved() {
    let (binder, mut stored) = (Binder::new(), order());
    let page = Page::of(&binder.form(&stored));
    let page = press(&page, &stored, "Add to Lines", &[("lines[1].qty", "5")]);
    let page = press(&page, &stored, "Move up Row 3 in Lines", &[]);
    let page = press(&page, &stored, "Remove Row 1 from Lines", &[]);
    assert_eq!(page.texts("#lines .binder-row > legend"), ["Row 1", "Row 2"]);
    assert!(page.all(".binder-error").is_empty());
    let new_key = page.attrs("#extras > .binder-buttons input", "name")[0].to_owned();
    let page = press(&page, &stored, "Add to Extras", &[(&new_key, "tea")]);
    let page = press(&page, &stored, "Add to tea", &[]);

    let typed = [("lines[2].qty", "9"), ("extras[tea][0]", "green")];
    binder.apply(&mut stored, page.submit(&typed)).unwrap();
    let lines = vec![Line { id: None, qty: 9 }, Line { id: Some(8), qty: 5 }];
    let extras = BTreeMap::from([("tea".into(), vec!["green".into()])]);
    assert_eq!(stored, Order { lines, extras, ..order() });
}

#[test]
fn a_replaced_row_keeps_its_buttons() {
    let theme = Theme::new().with_field("lines[*]", |_| "<hr>");
    let page = Page::themed(&theme, &Binder::new().form(&order()));
    assert_eq!(page.all(".binder-row > hr + div > button[name]").len(), 4);
}

#[test]
fn a_hidden_list_shows_nothing() {
    let form = Binder::new().form(&order());
    let page = Page::parse(binder_html::field(&form.field("seen").unwrap()));
    assert!(page.all("form *:not([hidden], [type=hidden])").is_empty());
    assert_eq!(page.attrs("input", "value"), ["1", "2"]);
}

#[test]
fn a_press_leaves_the_user_at_its_row() {
    let stored = order();
    let mut page = Page::of(&Binder::new().form(&stored));
    assert!(page.all("[autofocus]").is_empty());
    for (button, id) in [
        ("Add to Lines", "lines-2"),
        ("Move down Row 1 in Lines", "lines-0"),
        ("Remove Row 2 from Lines", "lines-2"),
        ("Remove Row 2 from Lines", "lines-1"),
        ("Remove Row 1 from Lines", "lines"),
    ] {
        page = press(&page, &stored, button, &[]);
        assert_eq!(page.one("[autofocus][tabindex='-1']").attr("id"), Some(id), "{button}");
    }

    let stored = vec![1];
    let page = Page::of(&Binder::new().form(&stored));
    assert_eq!(press(&page, &stored, "Remove: Row 1", &[]).texts("[autofocus]"), ["Add"]);
    let stored = vec![1, 2];
    let page = press(&Page::of(&Binder::new().form(&stored)), &stored, "Move up: Row 2", &[]);
    assert_eq!(page.attrs("[autofocus][tabindex='-1'] input", "value"), ["2"]);
}

#[test]
fn a_key_that_cannot_be_added_is_explained_at_its_input() {
    let stored = Order { extras: BTreeMap::from([("tea".into(), vec![])]), ..order() };
    let page = Page::of(&Binder::new().form(&stored));
    let page = press(&page, &stored, "Add to Extras", &[(".binder.key.extras", "tea")]);
    let input = page.one("[autofocus]");
    assert_eq!([input.attr("value"), input.attr("aria-invalid")], [Some("tea"), Some("true")]);
    let message = page.by_id(input.attr("aria-describedby").unwrap());
    assert_eq!(message.inner_html(), "This name is already in use");

    let error = Binder::new().apply(&mut stored.clone(), page.submit(&[])).unwrap_err();
    let page = Page::of(&error.result().form(&stored));
    assert_eq!(page.attrs(".binder-summary a", "href"), ["#extras"]);
}

#[test]
fn a_key_that_was_typed_in_a_variant_that_is_not_chosen_does_not_stop_a_save() {
    #[derive(Bindable, Debug, PartialEq)]
    #[bind(tag = "kind")]
    enum Price {
        Free,
        BySize { sizes: BTreeMap<String, u8> },
    }

    #[derive(Bindable)]
    struct Offer {
        price: Price,
    }

    let binder = Binder::<Offer>::new();
    for prefix in ["", "offer."] {
        let page = Page::of(&binder.blank_form().with_prefix(prefix));
        let (kind, key) =
            (format!("{prefix}price.kind"), format!(".binder.key.{prefix}price.sizes"));
        let save = |variant| {
            let sent = page.submit(&[(&kind, variant), (&key, "XL")]);
            binder.construct(if prefix.is_empty() { sent } else { sent.narrow("offer", ".") })
        };
        assert_eq!(save("Free").into_result().unwrap().price, Price::Free);
        assert_eq!(save("BySize").result().field_error("price.sizes").unwrap().code(), "notAdded");
    }
}
