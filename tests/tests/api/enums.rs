//! Enums without data, and enums whose variant a tag chooses.

use std::collections::BTreeMap;

use binder_core::{Bindable, Binder, Converters};

use crate::model::{Address, Payment, address, order};
use crate::support::{Editor, form, json, made, making, mismatches, notes, reads};

#[derive(Bindable, Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[bind(rename_all = "kebab-case", default)]
enum Status {
    #[default]
    InReview,
    #[bind(rename = "done!", alias = "closed", alias = "1")]
    Done,
    #[bind(read_only)]
    Archived,
    #[bind(skip)]
    Internal,
}

#[test]
fn a_variant_is_chosen_by_its_name_or_an_alias() {
    reads(&[(" in-review ", Status::InReview), ("closed", Status::Done), ("1", Status::Done)]);
    mismatches::<Status>(&["InReview", "IN-REVIEW", "done", "0", "archived", "internal"]);
}

#[test]
fn a_variant_that_input_cannot_choose_still_prints() {
    let printed =
        [Status::Archived, Status::Internal].map(|s| Converters::new().print(&s).unwrap());
    assert_eq!(printed, ["archived", "internal"]);
}

#[test]
fn an_enum_serves_as_a_key_and_takes_its_default() {
    #[derive(Bindable)]
    struct Board {
        status: Status,
        limits: BTreeMap<Status, u8>,
    }

    let board: Board = made(form("limits[closed]=3"));
    assert_eq!((board.status, board.limits), (Status::InReview, [(Status::Done, 3)].into()));
    assert_eq!(making::<Board>(form("limits[closed]=x")), ["limits[done!]: typeMismatch"]);
}

#[test]
fn a_mismatch_offers_only_the_variants_that_input_may_choose() {
    let error = Converters::new().convert::<Status>("x").unwrap_err();
    let choices = error.result().field_errors().next().unwrap().argument("choices").unwrap();
    assert_eq!(choices.to_string(), "in-review, done!");
}

#[test]
fn the_tag_may_arrive_in_any_order() {
    for input in [
        form("type=card&number=1&save=on"),
        form("number=1&type=card&save=on"),
        form("_save=on&save=on&number=1&type=+card"),
        json(r#"{"save": true, "number": 1, "type": "card"}"#),
    ] {
        assert_eq!(made::<Payment>(input), Payment::Card { number: 1, save: true });
    }
}

#[test]
fn a_missing_or_bad_tag_is_the_only_fault_and_what_was_typed_is_kept() {
    for (body, note) in [
        ("number=x", "type: required"),
        ("number=x&type=", "type: required"),
        ("number=x&type=gold", "type: typeMismatch"),
    ] {
        let bound = Binder::<Payment>::new().construct(form(body));
        assert_eq!(notes(bound.result()), [note]);
        assert_eq!(bound.field_value("number").as_deref(), Some("x"));
    }
}

#[test]
fn fields_of_other_variants_are_unknown() {
    assert_eq!(made::<Payment>(form("type=cash&number=x&iban=")), Payment::Cash);
    let strict = order().with(|binder| binder.ignore_unknown(false));
    strict.refuses(form("payment.iban=x"), &["payment.iban: unknownField"]);
}

#[test]
fn the_same_variant_is_updated_in_place() {
    for body in ["payment.number=5", "payment.number=5&payment.type=card"] {
        order().binds(form(body), |o| o.payment = Some(Payment::Card { number: 5, save: true }));
    }
}

#[test]
fn switching_makes_the_new_variant_from_its_parts_or_changes_nothing() {
    order().binds(form("payment.iban=NO1&payment.type=bank"), |o| {
        o.payment = Some(Payment::Bank { iban: "NO1".into() });
    });
    order().refuses(form("payment.type=bank"), &["payment.iban: required"]);
    order().refuses(form("payment.type=gold&payment.number=5"), &["payment.type: typeMismatch"]);
}

#[test]
fn a_form_that_chooses_nothing_clears_an_optional_enum() {
    order().binds(form("payment.type=&payment.number=&_payment.save=on"), |o| o.payment = None);
    order().refuses(form("payment.type=&payment.number=5"), &["payment.type: required"]);
}

#[test]
fn each_row_has_its_own_variant() {
    let expected = [Payment::Bank { iban: "x".into() }, Payment::Cash];
    for input in [
        form("[8].type=cash&[2].iban=x&[2].type=bank"),
        form("[][iban]=x&[][type]=bank&[][type]=cash"),
        json(r#"[{"iban": "x", "type": "bank"}, {"type": "cash"}]"#),
    ] {
        assert_eq!(made::<Vec<Payment>>(input), expected);
    }
    Editor::new(expected.to_vec()).binds(form("[0].iban=y&[1].type=card&[1].number=1"), |rows| {
        *rows = vec![Payment::Bank { iban: "y".into() }, Payment::Card { number: 1, save: false }];
    });
}

#[test]
fn a_flattened_enum_shares_its_parents_level() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Checkout {
        total: u32,
        #[bind(flatten)]
        payment: Payment,
    }

    let checkout: Checkout = made(form("number=1&total=5&type=card"));
    assert_eq!(checkout, Checkout { total: 5, payment: Payment::Card { number: 1, save: false } });
    assert_eq!(making::<Checkout>(form("total=5")), ["type: required"]);
    assert_eq!(making::<Checkout>(form("total=5&type=card&number=x")), ["number: typeMismatch"]);
    let editor = Editor::new(checkout).with(|binder| binder.deny(["total"]));
    editor.binds(form("type=cash"), |c| c.payment = Payment::Cash);
}

#[test]
fn variants_may_be_newtypes_or_tuples_and_may_share_names() {
    #[derive(Bindable, Debug, PartialEq)]
    #[bind(tag = "kind")]
    enum Delivery {
        Post(Address),
        Locker(#[bind(rename = "city")] u8),
        Point(i8, i8),
        #[bind(rename_all = "camelCase")]
        Pickup {
            shop_id: u8,
        },
    }

    for (body, expected) in [
        ("city=7&kind=Post", Delivery::Post(address("7"))),
        ("city=7&kind=Locker", Delivery::Locker(7)),
        ("kind=Point&0=1&1=-1", Delivery::Point(1, -1)),
        ("kind=Pickup&shopId=3", Delivery::Pickup { shop_id: 3 }),
    ] {
        assert_eq!(made::<Delivery>(form(body)), expected);
    }
}

#[test]
fn a_recursive_enum() {
    #[derive(Bindable, Debug, PartialEq)]
    #[bind(tag = "op", rename_all = "lowercase")]
    enum Filter {
        Has { tags: Vec<u8> },
        Not { inner: Box<Self> },
        All { of: Vec<Self> },
    }

    let has = Filter::Has { tags: vec![1, 2] };
    let expected = Filter::All { of: vec![Filter::Not { inner: Box::new(has) }] };
    let as_form = "of[3].inner.tags=1&of[3].inner.tags=2&of[3].inner.op=has&of[3].op=not&op=all";
    let as_json = r#"{"of": [{"inner": {"tags": [1, 2], "op": "has"}, "op": "not"}], "op": "all"}"#;
    assert_eq!(made::<Filter>(form(as_form)), expected);
    assert_eq!(made::<Filter>(json(as_json)), expected);
    let faults = making::<Filter>(form("op=all&of[3].op=not&of[3].inner.tags=1"));
    assert_eq!(faults, ["of[3].inner.op: required"]);
}

#[test]
fn a_missing_enum_is_its_default_variant() {
    #[derive(Bindable, Debug, PartialEq)]
    enum Speed {
        Slow,
        #[bind(default)]
        Fast,
    }

    #[derive(Bindable)]
    struct Parcel {
        speed: Speed,
    }

    assert_eq!(made::<Parcel>(form("")).speed, Speed::Fast);
    assert_eq!(made::<Parcel>(form("speed=Slow")).speed, Speed::Slow);
    assert_eq!(making::<Parcel>(form("speed=Warp")), ["speed: typeMismatch"]);
}
