//! Class names, replaced fields and live validation.

use binder_core::{Bindable, Binder, path};
use binder_html::{Element, Theme};

use crate::browser::Page;
use crate::controls::sent;
use crate::round_trip::{File, Size};

#[derive(Bindable)]
struct Item {
    qty: u8,
    parts: Vec<Self>,
}

#[derive(Bindable)]
struct Order {
    size: Size,
    gift: bool,
    items: Vec<Item>,
    #[bind(secret)]
    pin: String,
    scan: Option<File>,
    #[bind(read_only)]
    total: u32,
}

#[test]
fn classes_differ_by_control_and_state() {
    let theme = Theme::new()
        .with_class(Element::Input, "form-control")
        .with_class(Element::Select, "form-select")
        .with_class(Element::CheckInput, "")
        .with_class(Element::Invalid, "is-invalid");
    let page = Page::themed(&theme, &sent::<Order>("items[0].qty=1"));
    let class = |id| page.by_id(id).attr("class");
    assert_eq!(class("size"), Some("form-select is-invalid"));
    assert_eq!((class("items-0-qty"), class("gift")), (Some("form-control"), None));
}

#[test]
fn a_pattern_replaces_just_the_fields_at_its_depth() {
    let theme = Theme::new().with_field(path!(Order, items[*].qty), |field| {
        format!("<aside>{}</aside>", binder_html::field(field))
    });
    let form = sent::<Order>("size=Small&items[0].qty=x&items[0].parts[0].qty=2&items[1].qty=3");
    let page = Page::themed(&theme, &form.clone().with_prefix("o."));
    assert_eq!(page.attrs("aside input", "name"), ["o.items[0].qty", "o.items[1].qty"]);
    assert!(page.attrs("a", "href").contains(&"#o-items-0-qty"));

    let qty = form.field("items[1].qty").unwrap();
    assert!(theme.field(&qty).as_str().starts_with("<aside>"));
    assert!(theme.input(&qty).as_str().starts_with("<input"));
}

#[test]
fn a_field_that_is_left_out_keeps_its_error_but_gets_no_link() {
    let (theme, form) =
        (Theme::new().without_field("items"), sent::<Order>("size=Small&pin=&items[0].qty=x"));
    let page = Page::themed(&theme, &form);
    assert!(page.all("[name*=items], a").is_empty());
    assert_eq!(page.texts("li"), ["Qty must be a whole number"]);
    assert!(theme.field(&form.field("items").unwrap()).as_str().contains("items[0].qty"));
}

#[test]
fn only_inputs_that_can_be_drawn_again_are_checked_live() {
    let theme = Theme::new().with_live_validation_at("/orders?a=1&b=2");
    let form = sent::<Order>("items[0].qty=1");
    let page = Page::themed(&theme, &form);
    assert_eq!(page.attrs("[hx-post]", "id"), ["size:field", "gift:field", "items-0-qty:field"]);
    // A request without the header would save.
    for element in page.all("[hx-post]") {
        assert_eq!(element.attr("hx-post"), Some("/orders?a=1&b=2"));
        assert!(element.attr("hx-headers").unwrap().starts_with(r#"{"Binder-Validate":"#));
    }
    let qty = page.by_id("items-0-qty:field");
    assert_eq!(qty.attr("hx-headers"), Some(r#"{"Binder-Validate":"items-0-qty"}"#));
    // The answer has the element that it is to replace.
    let answer = Page::parse(theme.field(&form.field("items[0].qty").unwrap()));
    assert_eq!(answer.one(qty.attr("hx-select-oob").unwrap()).html(), qty.html());

    assert!(Page::of(&Binder::<Order>::new().blank_form()).all("[hx-post]").is_empty());
}

#[test]
fn a_live_header_is_ascii() {
    let map = std::collections::BTreeMap::from([("é中".to_owned(), 1_u8)]);
    let page = Page::themed(&Theme::new().with_live_validation(), &Binder::new().form(&map));
    let headers = page.by_id("é中:field").attr("hx-headers");
    assert_eq!(headers, Some(r#"{"Binder-Validate":"%C3%A9%E4%B8%AD"}"#));
}

#[test]
fn a_theme_can_be_shared() {
    let theme = Theme::new().with_field("size", |_| "<hr>");
    let form = Binder::<Order>::new().blank_form();
    let html = std::thread::spawn(move || theme.fields(&form)).join().unwrap();
    assert!(html.as_str().starts_with("<hr>"));
}
