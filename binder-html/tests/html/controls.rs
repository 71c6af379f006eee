//! Which control each field gets, and what it says.

use std::collections::{BTreeMap, BTreeSet};

use binder_core::{Bindable, Binder, Form, Hints, Messages, Values};
use serde_json::json;

use crate::browser::Page;
use crate::round_trip::{File, Size};

pub(crate) fn sent<T: Bindable>(body: &str) -> Form {
    Binder::<T>::new().construct(Values::from_urlencoded(body)).form()
}

#[derive(Bindable)]
struct Shirt {
    size: Size,
    also: BTreeSet<Size>,
    gift: Option<bool>,
}

#[test]
fn a_select_picks_nothing_that_the_user_did_not() {
    let page = Page::of(&Binder::<Shirt>::new().blank_form());
    assert_eq!(page.attrs("#size option", "value"), ["", "Small", "Large"]);
    assert_eq!(page.texts("#gift option"), ["Not selected", "Yes", "No"]);
    let bound = Binder::<Shirt>::new().construct(page.submit(&[]));
    assert_eq!(bound.result().field_error("size").unwrap().code(), "required");

    let chosen = Page::of(&sent::<Shirt>("size=Large"));
    assert_eq!(chosen.attrs("#size option", "value"), ["Small", "Large"]);
}

#[test]
fn a_blank_is_offered_only_where_it_means_something() {
    #[derive(Bindable)]
    struct Choices {
        #[bind(default = Size::Large)]
        usual: Size,
        #[bind(widget = "radios")]
        yes: bool,
        #[bind(widget = "radios")]
        maybe: Option<Size>,
        shirt: Option<Shirt>,
    }
    let page = Page::of(&sent::<Choices>("yes=true&maybe=Small&shirt.size=Small"));
    assert_eq!(page.attrs("#usual option", "value"), ["Small", "Large"]);
    assert_eq!(page.attrs("[name=yes]", "value"), ["true", "false"]);
    assert_eq!(page.attrs("[name=maybe]", "value"), ["", "Small", "Large"]);
    assert_eq!(page.attrs("#shirt-size option", "value"), ["", "Small", "Large"]);
}

/// The stylesheet hides the old variant's inputs for another variant, and shows them for the blank.
#[test]
fn a_select_alone_switches_a_variant_and_blanks_clear_it() {
    macro_rules! check {
        ($select:literal, $number:literal, $saved:literal, $($tagging:tt)*) => {{
            #[derive(Bindable, Clone, Debug, PartialEq)]
            #[bind($($tagging)*)]
            enum Pay {
                Cash,
                Card { number: u32, saved: bool },
            }
            #[derive(Bindable, Clone)]
            struct Bill {
                pay: Option<Pay>,
            }
            let (binder, bill) = (Binder::new(), Bill { pay: Some(Pay::Card { number: 1, saved: true }) });
            let page = Page::of(&binder.form(&bill));
            let emptied = [($select, ""), ($number, ""), ($saved, "")];
            for (edits, expected) in [(&[($select, "Cash")][..], Some(Pay::Cash)), (&emptied, None)] {
                let mut bill = bill.clone();
                binder.apply(&mut bill, page.submit(edits)).unwrap();
                assert_eq!(bill.pay, expected, $select);
            }
        }};
    }
    check!("pay.type", "pay.number", "pay.saved", tag = "type");
    check!("pay.t", "pay.c.number", "pay.c.saved", tag = "t", content = "c");
    check!("pay", "pay.Card.number", "pay.Card.saved",);
}

#[test]
fn a_rejected_choice_is_still_there() {
    let page = Page::of(&sent::<Shirt>("size=Huge&also=Small&also=Tiny&gift=perhaps"));
    assert_eq!(page.texts("[selected]"), ["Huge", "Small", "Tiny", "perhaps"]);
    assert_eq!(page.attrs("a", "href"), ["#size", "#also", "#gift"]);
}

#[derive(Bindable)]
struct Survey {
    #[bind(widget = "radios", help = "Pick one")]
    size: Size,
    #[bind(widget = "radios", required)]
    agrees: Option<bool>,
    #[bind(widget = "checkboxes", required)]
    sizes: Vec<Size>,
    #[bind(widget = "textarea", placeholder = "Say more", autocomplete = "off")]
    #[check(length(max = 9))]
    notes: String,
    #[bind(widget = "hidden")]
    version: u32,
}

#[test]
fn widgets_are_drawn_as_asked() {
    let page = Page::of(&Binder::<Survey>::new().blank_form());
    assert_eq!(page.texts("[role=radiogroup] > legend"), ["Size", "Agrees"]);
    assert_eq!(page.attrs("[type=radio][required]", "value"), ["Small", "Large", "true", "false"]);
    assert_eq!(page.attrs("[type=checkbox]:not([required])", "value"), ["Small", "Large"]);
    page.one("textarea[maxlength='9'][placeholder='Say more'][autocomplete=off]");
    page.one("[hidden] > [type=hidden][name=version]");

    // Radios that nobody touched must not turn into a no.
    let bound = Binder::<Survey>::new().construct(page.submit(&[]));
    assert_eq!(bound.result().field_error("agrees").unwrap().code(), "required");
    let faulty = Page::of(&bound.form());
    assert_eq!(faulty.by_id("size").attr("aria-describedby"), Some("size:help size:error"));
    assert_eq!(faulty.by_id("size").attr("aria-invalid"), Some("true"));
}

#[test]
fn help_and_placeholders_come_through_the_catalogues() {
    let catalogue = "help.size = Nur eine\nhelp.notes = Kurz\nplaceholder.notes = Mehr";
    let messages = Messages::new().with_catalogue("de", catalogue).unwrap();
    let hints = Hints::new().with_messages(messages).with_locale("de");
    let form = Binder::<Survey>::new().form_with(None, &hints);
    let page = Page::of(&form);
    assert_eq!(page.texts(".binder-help"), ["Nur eine", "Kurz"]);
    assert_eq!(page.attrs("textarea", "placeholder"), ["Mehr"]);

    let notes = serde_json::to_value(form.field("notes").unwrap()).unwrap();
    let keys = ["widget", "help", "placeholder", "autocomplete"];
    assert_eq!(json!(keys.map(|key| &notes[key])), json!(["textarea", "Kurz", "Mehr", "off"]));
}

#[test]
fn line_breaks_survive_an_edit_elsewhere_in_the_text() {
    #[derive(Bindable)]
    struct Note {
        title: String,
        lines: Vec<String>,
        #[bind(split = '\n')]
        tags: Vec<String>,
        #[check(email)]
        email: String,
    }
    let lines = vec!["a".into(), "b\nc".into()];
    let note = Note { title: "\nx".into(), lines, tags: vec![], email: "a@bücher.de".into() };
    let page = Page::of(&Binder::new().form(&note));
    assert_eq!(page.attrs("textarea", "name"), ["title", "lines[1]", "tags"]);
    assert_eq!(page.texts("textarea"), ["\nx", "b\nc", ""]);
    // A browser would send the domain of a `type="email"` as Punycode.
    assert_eq!(page.by_id("email").attr("type"), Some("text"));
}

#[test]
fn stored_files_are_named() {
    #[derive(Bindable)]
    struct Post {
        cover: File,
        pages: Vec<File>,
        #[bind(secret)]
        passport: File,
    }
    let file = |name: &str| File(name.into());
    let post =
        Post { cover: file("a.png"), pages: vec![file("b"), file("c")], passport: file("d") };
    let (binder, mut post) = (Binder::new(), post);
    let page = Page::of(&binder.form(&post));
    let pages = serde_json::to_value(binder.form(&post).field("pages").unwrap()).unwrap();
    assert_eq!(pages["file_names"], json!(["b", "c"]));
    let redrawn = Page::of(&binder.bind(&mut post, page.submit(&[])).form(&post));
    for page in [page, redrawn] {
        assert_eq!(page.texts(".binder-help"), ["Current file: a.png", "Current files: b, c"]);
        assert!(page.all("[required]").is_empty());
    }
}

#[test]
fn rows_are_numbered_by_position_and_entries_named_by_key() {
    #[derive(Bindable)]
    struct Item {
        #[bind(help = "Each", placeholder = "0")]
        counts: Vec<u8>,
    }
    #[derive(Bindable)]
    struct Order {
        items: Vec<Item>,
        prices: BTreeMap<String, u8>,
        pair: (u8, u8),
    }
    let form = sent::<Order>("items[4].counts[7]=x&items[9].counts[0]=1&prices[tea]=2");
    let page = Page::of(&form);
    assert_eq!(page.texts("#items > .binder-row > legend"), ["Row 1", "Row 2"]);
    assert_eq!(page.texts("#prices .binder-row label"), ["tea"]);
    assert_eq!(page.texts("#pair label"), ["Part 1", "Part 2"]);
    assert_eq!(page.texts("#items-4 .binder-help"), ["Each"]);
    assert_eq!(page.by_id("items-4-counts-7").attr("placeholder"), Some("0"));
    assert_eq!(page.all("#items-4 .binder-error").len(), 1);

    let alone = Page::parse(binder_html::field(&form.field("items[9]").unwrap()));
    assert_eq!(alone.texts(".binder-row > legend"), ["Row 2"]);
}

#[test]
fn the_inputs_of_each_variant_are_marked_with_its_option() {
    #[derive(Bindable)]
    #[bind(tag = "type")]
    enum Pay {
        Card { number: u32, holder: String },
        Bank { iban: String, holder: String },
    }
    #[derive(Bindable)]
    struct Bill {
        #[bind(flatten)]
        pay: Pay,
        total: u32,
    }
    let page = Page::of(&Binder::<Bill>::new().blank_form());
    assert_eq!(page.attrs("[data-enum] > :first-child option", "value"), ["", "Card", "Bank"]);
    assert_eq!(page.attrs("[data-variants~='1'] input", "name"), ["number", "holder"]);
    assert_eq!(page.attrs("[data-variants~='2'] input", "name"), ["holder", "iban"]);
    assert!(page.all("[data-enum] #total").is_empty());

    // A live answer would have no blank option, and so shift the others.
    let theme = binder_html::Theme::new().with_live_validation();
    let live = Page::themed(&theme, &Binder::<Bill>::new().blank_form());
    assert!(live.all("[hx-post] select").is_empty());
}

#[test]
fn a_bare_input_has_its_marker_and_description_but_no_label() {
    let form = sent::<Survey>("sizes=Tiny&size=Small");
    let page = Page::parse(binder_html::input(&form.field("size").unwrap()));
    assert_eq!(page.attrs("input", "aria-description"), ["Pick one"; 2]);
    assert!(page.all("legend, p").is_empty());
    let page = Page::parse(binder_html::input(&form.field("sizes").unwrap()));
    assert_eq!(page.attrs("[type=hidden]", "name"), ["_sizes"]);
}

#[test]
fn a_submission_cannot_multiply_a_long_key() {
    let rows = vec!["[]"; 8_000].join(",");
    let json = format!(r#"{{"{}": [{rows}]}}"#, "k".repeat(900));
    let binder = Binder::<BTreeMap<String, Vec<Vec<u8>>>>::new();
    let form = binder.construct(Values::from_json(json.as_bytes()).unwrap()).form();
    let page = Page::of(&form);
    assert_eq!(page.texts("p"), ["This form is too large to show"]);
    assert!(page.entries().is_empty());
}

#[test]
fn what_only_a_header_or_the_path_can_set_has_no_input() {
    #[derive(Bindable)]
    struct Comment {
        #[bind(from = "path")]
        post: u64,
        #[bind(from = "header")]
        user_agent: Option<String>,
        #[bind(from = "query")]
        page: Option<u8>,
        text: String,
    }
    let form = sent::<Comment>("text=a");
    assert_eq!(Page::of(&form).attrs("input", "name"), ["page", "text"]);
    let summary = Page::parse(binder_html::error_summary(&form));
    assert_eq!((summary.texts("li"), summary.all("a").len()), (vec!["Post is required".into()], 0));
}

#[test]
fn filling_in_two_variants_of_a_new_value_drops_neither() {
    #[derive(Bindable)]
    #[bind(untagged)]
    enum Contact {
        Post { lines: Vec<String> },
        Mail { address: String },
    }

    #[derive(Bindable)]
    struct Customer {
        contact: Contact,
    }
    let body = "contact.lines[0]=x&contact.address=y";
    let bound = Binder::<Customer>::new().construct(Values::from_urlencoded(body));
    assert_eq!(bound.result().field_error("contact").unwrap().code(), "typeMismatch");
    assert_eq!(
        Page::of(&bound.form()).attrs("input[value]:not([type=hidden])", "value"),
        ["x", "y"]
    );
}
