//! Enums that are tagged externally or adjacently, and `other`.

use binder_core::{Bindable, Binder, Tagging};

use crate::support::{Editor, form, json, made, making, notes, pairs, strict};

#[derive(Bindable, Clone, Debug, PartialEq)]
enum Payment {
    Cash,
    #[bind(alias = "card")]
    Card {
        #[check(length(equal = 4))]
        number: String,
        #[bind(secret)]
        code: Option<u16>,
    },
    Voucher(u32),
    Split(u8, u8),
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Order {
    pay: Payment,
}

fn card(number: &str, code: Option<u16>) -> Payment {
    Payment::Card { number: number.into(), code }
}

#[test]
fn a_name_or_a_text_chooses_an_external_variant() {
    assert_eq!(Payment::SHAPE.tagging(), Some(Tagging::External));
    for (input, expected) in [
        (strict(r#"{"pay": "Cash"}"#), Payment::Cash),
        (strict(r#"{"pay": {"Cash": null}}"#), Payment::Cash),
        (strict(r#"{"pay": {"card": {"number": "1234"}}}"#), card("1234", None)),
        (strict(r#"{"pay": {"Voucher": 5}}"#), Payment::Voucher(5)),
        (strict(r#"{"pay": {"Split": [1, 2]}}"#), Payment::Split(1, 2)),
        (form("pay=Cash&pay.Card.number=&pay.Voucher="), Payment::Cash),
        (form("pay=Card&pay.Card.number=1234&pay.Voucher="), card("1234", None)),
        (form("pay.Card.number=&pay.Voucher=5"), Payment::Voucher(5)),
        (pairs("pay[Split][0]=1&pay[Split][1]=2"), Payment::Split(1, 2)),
    ] {
        assert_eq!(made::<Order>(input).pay, expected);
    }
    assert_eq!(made::<Payment>(strict(r#"{"Voucher": 5}"#)), Payment::Voucher(5));
    assert_eq!(made::<Payment>(strict(r#""Cash""#)), Payment::Cash);
}

#[test]
fn exactly_one_known_variant_must_be_named() {
    for value in [
        r#""Cheque""#,
        r#"{"Cheque": 1}"#,
        "{}",
        r#"{"Cash": 1}"#,
        r#"{"Voucher": 1, "Split": [1, 2]}"#,
        "7",
    ] {
        let text = format!(r#"{{"pay": {value}}}"#);
        assert_eq!(making::<Order>(json(&text)), ["pay: typeMismatch"], "{value}");
        assert_eq!(making::<Order>(strict(&text)), ["pay: typeMismatch"], "{value}");
    }
    assert_eq!(
        making::<Order>(strict(r#"{"pay": {"Voucher": 1, "x": 1}}"#)),
        ["pay: typeMismatch"]
    );
    assert_eq!(making::<Order>(strict(r#"{"pay": "Voucher"}"#)), ["pay.Voucher: required"]);
    assert_eq!(making::<Order>(form("")), ["pay: required"]);
}

#[test]
fn errors_rules_and_secrets_reach_into_a_variant() {
    let bound = Binder::<Order>::new()
        .construct(json(r#"{"pay": {"Card": {"number": "1", "code": "x"}}}"#));
    assert_eq!(notes(bound.result()), ["pay.Card.code: typeMismatch", "pay.Card.number: length"]);
    assert_eq!(bound.result().field_error("pay.Card.code").unwrap().rejected(), None);
}

#[test]
fn the_stored_variant_merges_and_another_replaces() {
    let editor = Editor::new(Order { pay: card("1234", Some(7)) });
    let merged = editor.binds(json(r#"{"pay": {"Card": {"number": "9999"}}}"#), |it| {
        it.pay = card("9999", Some(7));
    });
    assert!(merged.changed().eq(["pay.Card.number"]));
    for input in [
        json(r#"{"pay": {"Card": null, "Voucher": 5}}"#),
        form("pay=Voucher&pay.Card.number=1234&pay.Voucher=5"),
    ] {
        let switched = editor.binds(input, |it| it.pay = Payment::Voucher(5));
        assert!(switched.changed().eq(["pay", "pay.Voucher"]));
    }
    assert!(editor.binds(form("pay=Cash"), |it| it.pay = Payment::Cash).changed().eq(["pay"]));
    editor.ignores(form("pay=Card&pay.Card.number=1234&pay.Card.code="));
    editor.refuses(json(r#"{"pay": {"Voucher": "x"}}"#), &["pay.Voucher: typeMismatch"]);
}

#[test]
fn policy_decides_which_variant_may_be_chosen() {
    let editor = |allow: &'static [&'static str], deny: &'static [&'static str]| {
        Editor::new(Order { pay: Payment::Voucher(1) }).with(|it| it.allow(allow).deny(deny))
    };
    editor(&["pay.Voucher"], &[]).binds(pairs("pay.Voucher=2"), |it| it.pay = Payment::Voucher(2));
    editor(&["pay.Voucher"], &[]).refuses(pairs("pay=Cash"), &["pay.Cash: suppressed"]);
    editor(&["pay.*"], &[]).binds(pairs("pay=Cash"), |it| it.pay = Payment::Cash);
    editor(&[], &["pay.Voucher"]).refuses(pairs("pay=Cash"), &["pay: suppressed"]);

    let binder = Binder::<Order>::builder().deny(["pay.Cash"]).build().unwrap();
    let bound = binder.construct(json(r#"{"pay": {"Cash": null}}"#));
    assert_eq!(notes(bound.result()), ["pay: required", "pay.Cash: suppressed"]);
}

#[derive(Bindable, Clone, Debug, PartialEq)]
#[bind(tag = "t", content = "c")]
enum Event {
    Ping,
    Text(String),
    Move {
        x: i8,
        y: i8,
    },
    #[bind(other)]
    Unknown,
}

#[test]
fn content_holds_an_adjacent_variants_data() {
    assert_eq!(made::<Event>(strict(r#"{"c": "hi", "t": "Text"}"#)), Event::Text("hi".into()));
    assert_eq!(made::<Event>(form("t=Move&c.x=1&c.y=2")), Event::Move { x: 1, y: 2 });
    assert_eq!(made::<Event>(strict(r#"{"t": "Ping", "c": null}"#)), Event::Ping);
    assert_eq!(making::<Event>(strict(r#"{"t": "Ping", "c": 1}"#)), ["c: unknownField"]);
    assert_eq!(making::<Event>(strict(r#"{"t": "Move", "c": {"x": 1}}"#)), ["c.y: required"]);

    let editor = Editor::new(Event::Move { x: 1, y: 2 });
    let result = editor.binds(json(r#"{"c": {"y": 3}}"#), |it| *it = Event::Move { x: 1, y: 3 });
    assert!(result.changed().eq(["c.y"]));
}

#[test]
fn other_takes_an_unknown_name_but_not_a_blank() {
    assert_eq!(made::<Event>(strict(r#"{"t": "Jump"}"#)), Event::Unknown);
    assert_eq!(making::<Event>(form("t=")), ["t: required"]);
}

#[test]
fn an_external_enum_can_be_flattened() {
    #[derive(Bindable, Debug, PartialEq)]
    struct Sale {
        id: u8,
        #[bind(flatten)]
        pay: Payment,
    }

    let sale = made::<Sale>(strict(r#"{"id": 1, "Voucher": 5, "x": 1}"#));
    assert_eq!(sale, Sale { id: 1, pay: Payment::Voucher(5) });
    assert_eq!(made::<Sale>(strict(r#"{"id": 1, "Cash": null}"#)).pay, Payment::Cash);
}
