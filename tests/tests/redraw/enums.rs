//! Enums that are tagged externally, adjacently or not at all.

use std::collections::BTreeMap;
use std::fmt::Debug;

use binder_core::{Bindable, Binder, FormField};
use binder_tests::browser::{Page, save};
use binder_tests::faults;

use crate::{at, names, redrawn, sent};

#[derive(Bindable, Clone, Debug, PartialEq)]
struct One<T> {
    v: T,
}

#[derive(Bindable, Clone, Debug, PartialEq)]
enum Payment {
    Cash,
    Card {
        number: String,
        #[bind(default = 12)]
        month: u8,
        #[bind(secret)]
        code: Option<u16>,
    },
    Voucher(u32),
}

#[derive(Bindable, Clone, Debug, PartialEq)]
#[bind(tag = "t", content = "c")]
enum Event {
    Ping,
    Count(u8),
    Text(String),
    Move { x: i8, y: i8 },
    Pair(u8, u8),
    Tags(Vec<String>),
}

#[derive(Bindable, Clone, Debug, PartialEq)]
#[bind(untagged)]
enum Id {
    Number(u32),
    Text(String),
    Many(Vec<u32>),
    Point { x: u8, y: u8 },
    Nothing,
}

#[derive(Bindable, Clone, Debug, PartialEq)]
enum Colour {
    Red,
    Grey(u8),
    #[bind(untagged)]
    Other(String),
}

fn card() -> Payment {
    Payment::Card { number: "1".into(), month: 3, code: None }
}

fn drawn<T: Bindable>(v: T) -> FormField {
    at(&Binder::new().form(&One { v }), "v")
}

#[track_caller]
fn edited<T: Bindable + Clone + Debug>(v: T, edits: &[(&str, &str)]) -> T {
    save(&One { v }, |page| edits.iter().fold(page, |page, (name, text)| page.set(name, text))).v
}

#[test]
fn an_external_enum_is_a_select_with_the_data_of_each_variant() {
    let pay = drawn(Payment::Voucher(5));
    assert_eq!([pay.input_type(), pay.text()], ["select", "Voucher"]);
    let choices = pay.choices();
    let choices = choices.iter().map(|it| (it.value(), it.is_selected()));
    assert!(choices.eq([("Cash", false), ("Card", false), ("Voucher", true)]));
    assert!(pay.is_required() && pay.marker().is_none());
    assert_eq!(names(&pay.fields()), ["v.Card", "v.Voucher"]);
    let month = pay.field("Card.month").unwrap();
    assert_eq!((month.variants(), month.text().as_str()), (&["Card"][..], ""));
    assert_eq!(drawn(Some(card())).marker().as_deref(), Some("_v"));
    assert_eq!(at(&Binder::<One<Payment>>::new().blank_form(), "v.Card.month").text(), "");
}

#[test]
fn the_select_switches_or_clears_an_external_enum() {
    assert_eq!(edited(card(), &[("v", "Voucher"), ("v.Voucher", "5")]), Payment::Voucher(5));
    assert_eq!(edited(Some(Payment::Cash), &[("v", "")]), None);
    assert_eq!(save(&One { v: Some(Payment::Cash) }, |page| page.set_all("v", &[])).v, None);

    let form = redrawn::<One<Payment>>("v=Card&v.Card.month=x&v.Card.code=77&v.Voucher=");
    let texts = ["v", "v.Card.month", "v.Card.code"].map(|path| at(&form, path).text());
    assert_eq!(texts, ["Card", "x", ""]);
    assert!(at(&form, "v.Card.month").has_errors());
}

#[test]
fn filled_inputs_choose_where_an_external_enum_has_no_name() {
    let binder = Binder::<Payment>::new();
    assert_eq!(at(&binder.blank_form(), "").input_type(), "group");
    assert_eq!(
        faults(binder.construct(Page::of(&binder.blank_form()).submit()).result()),
        [": required"]
    );
    let switch = |page: Page| page.set("Card.number", "").set("Card.month", "");
    assert_eq!(save(&card(), |page| switch(page).set("Voucher", "5")), Payment::Voucher(5));

    // The inputs that were emptied stay empty when the page is drawn again.
    let mistyped = switch(Page::of(&binder.form(&card()))).set("Voucher", "x");
    let error = binder.apply(&mut card(), mistyped.submit()).unwrap_err();
    let (mut value, page) = (card(), Page::of(&error.result().form(&card())));
    binder.apply(&mut value, page.set("Voucher", "5").submit()).unwrap();
    assert_eq!(value, Payment::Voucher(5));
}

#[test]
fn adjacent_content_has_the_inputs_of_all_variants() {
    let content = drawn(Event::Count(7)).field("c").unwrap();
    assert_eq!([content.input_type(), content.text()], ["text", "7"]);
    assert_eq!(content.attributes(), []);
    assert_eq!(names(&content.fields()), ["v.c.x", "v.c.y", "v.c[0]", "v.c[1]"]);
    assert_eq!(content.field("x").unwrap().variants(), ["Move"]);

    let content = drawn(Event::Tags(vec!["a".into()])).field("c").unwrap();
    assert_eq!(content.input_type(), "group");
    assert_eq!(names(&content.fields()), ["v.c", "v.c.x", "v.c.y"]);
    assert_eq!(names(&content.rows()), ["v.c[0]"]);
}

#[test]
fn a_form_switches_from_any_adjacent_variant_to_any_other() {
    let variants: [(Event, &[(&str, &str)]); 6] = [
        (Event::Ping, &[("v.t", "Ping")]),
        (Event::Count(7), &[("v.t", "Count"), ("v.c", "7")]),
        (Event::Text("a".into()), &[("v.t", "Text"), ("v.c", "a")]),
        (Event::Move { x: 1, y: 2 }, &[("v.t", "Move"), ("v.c.x", "1"), ("v.c.y", "2")]),
        (Event::Pair(3, 4), &[("v.t", "Pair"), ("v.c[0]", "3"), ("v.c[1]", "4")]),
        (Event::Tags(Vec::new()), &[("v.t", "Tags")]),
    ];
    let long = Event::Tags(["p", "q", "r"].map(String::from).into());
    for (new, edits) in &variants {
        for (old, _) in &variants {
            assert_eq!(edited(old.clone(), edits), *new, "from {old:?}");
        }
        if !matches!(new, Event::Tags(_)) {
            assert_eq!(edited(long.clone(), edits), *new);
        }
    }
}

#[test]
fn an_untagged_enum_is_one_text_beside_its_variants_fields() {
    let id = drawn(Id::Number(7));
    assert_eq!([id.input_type(), id.text(), id.key(), id.label()], ["text", "7", "v", "V"]);
    assert_eq!(names(&id.fields()), ["v.x", "v.y"]);
    assert_eq!(id.new_row().unwrap().name(), "v[0]");
    assert_eq!(edited(Id::Number(7), &[("v", "seven")]), Id::Text("seven".into()));
    assert_eq!(edited(Id::Text("a".into()), &[("v", "7")]), Id::Number(7));
    let point = [("v", ""), ("v.x", "1"), ("v.y", "2")];
    assert_eq!(edited(Id::Number(7), &point), Id::Point { x: 1, y: 2 });
    for blank in [Id::Nothing, Id::Text(String::new()), Id::Many(Vec::new())] {
        assert_eq!(edited(Some(blank.clone()), &[]), Some(blank));
    }
    assert_eq!(edited(Some(Id::Number(7)), &[("v", "")]), None);
}

#[test]
fn filling_in_two_untagged_variants_is_an_error() {
    let (binder, mut value) = (Binder::new(), One { v: Id::Point { x: 1, y: 2 } });
    let error = binder.apply(&mut value, sent("v=7&v.x=1&v.y=2")).unwrap_err();
    assert_eq!(faults(error.result()), ["v: typeMismatch"]);
    let id = at(&error.result().form(&value), "v");
    assert!(id.text() == "7" && id.has_errors());
}

#[test]
fn plain_untagged_variants_are_required_if_none_takes_a_blank() {
    #[derive(Bindable)]
    #[bind(untagged)]
    enum Port {
        Number(u16),
        Letter(char),
    }

    assert!(drawn(Port::Number(1)).is_required());
    assert!(!drawn(Some(Port::Letter('a'))).is_required() && !drawn(Id::Nothing).is_required());
}

#[test]
fn a_mixed_enum_takes_a_variants_name_or_any_text() {
    assert_eq!([drawn(Colour::Red).input_type(), drawn(Colour::Red).text()], ["text", "Red"]);
    assert_eq!(edited(Colour::Other("teal".into()), &[("v", "Red")]), Colour::Red);
    assert_eq!(edited(Colour::Grey(1), &[("v", "teal")]), Colour::Other("teal".into()));
    assert_eq!(edited(Colour::Red, &[("v", "Grey"), ("v.Grey", "2")]), Colour::Grey(2));
    assert!(at(&redrawn::<One<Colour>>("v=Grey&v.Grey=x"), "v.Grey").has_errors());
}

#[test]
fn recursive_enums_serialize() {
    #[derive(Bindable)]
    #[bind(untagged)]
    enum Tree {
        Leaf(u8),
        Fork { left: Box<Self>, right: Box<Self> },
        Rows(Vec<Self>),
    }

    #[derive(Bindable)]
    #[bind(tag = "t", content = "c")]
    enum Term {
        Number(u8),
        Not(Box<Self>),
        Sum(Box<Self>, Box<Self>),
    }

    let leaf = || Box::new(Tree::Leaf(7));
    let tree = serde_json::to_value(drawn(Tree::Fork { left: leaf(), right: leaf() })).unwrap();
    assert_eq!(tree["fields"]["left"]["text"], "7");
    let term = serde_json::to_value(drawn(Term::Not(Box::new(Term::Number(7))))).unwrap();
    assert_eq!(term["fields"]["c"]["fields"]["c"]["text"], "7");
    assert!(tree.to_string().len() + term.to_string().len() < 1_000_000);
}

#[expect(clippy::needless_pass_by_value, reason = "the callers read better")]
#[track_caller]
fn survives<T: Bindable + Debug + PartialEq>(value: T, query: Option<&str>) {
    let binder = Binder::<T>::builder().ignore_unknown(false).build().unwrap();
    assert_eq!(binder.construct(binder.to_values(&value)).into_result().unwrap(), value);
    if let Some(query) = query {
        assert_eq!(binder.to_query(&value).replace("%5B", "[").replace("%5D", "]"), query);
        assert_eq!(binder.construct(sent(query)).into_result().unwrap(), value);
    }
}

#[test]
fn every_form_of_enum_is_written_as_input() {
    survives(One { v: Payment::Cash }, Some("v=Cash"));
    survives(One { v: card() }, Some("v=Card&v.Card.number=1&v.Card.month=3"));
    survives(Payment::Cash, Some("Cash="));
    survives(Payment::Voucher(5), Some("Voucher=5"));
    survives(Event::Pair(1, 2), Some("t=Pair&c[0]=1&c[1]=2"));
    survives(Event::Tags(Vec::new()), Some("t=Tags&c="));
    survives(One { v: Id::Number(1) }, Some("v=1"));
    survives(One { v: Id::Many(vec![1]) }, Some("v[0]=1"));
    survives(Id::Point { x: 1, y: 2 }, Some("x=1&y=2"));
    survives(One { v: vec![Colour::Red, Colour::Grey(1)] }, Some("v[0]=Red&v[1]=Grey&v[1].Grey=1"));
    survives(One { v: BTreeMap::from([(1, Colour::Other("x".into()))]) }, Some("v[1]=x"));
    // A query has no types to tell these from earlier variants.
    survives(One { v: vec![Id::Text("1".into()), Id::Many(Vec::new()), Id::Nothing] }, None);
}

#[test]
fn a_row_with_only_disabled_inputs_stays_inside_a_variant() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Stamp {
        #[bind(read_only)]
        day: u8,
    }

    #[derive(Bindable, Clone, Debug, PartialEq)]
    #[bind(tag = "type")]
    enum Ticket {
        Used { stamps: Vec<Stamp> },
    }

    let ticket = Ticket::Used { stamps: vec![Stamp { day: 3 }] };
    assert_eq!(edited(ticket.clone(), &[]), ticket);
}

#[test]
fn what_a_tag_leaves_behind_on_a_new_form_does_no_harm() {
    let made = |body| Binder::<Event>::new().construct(sent(body)).into_result().unwrap();
    assert_eq!(made("t=Move&c=hello&c.x=1&c.y=2&c[0]=3"), Event::Move { x: 1, y: 2 });
    assert_eq!(made("t=Text&c=hello&c.x=1&c.y=2&c[0]=3"), Event::Text("hello".into()));
}
