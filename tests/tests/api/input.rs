//! The kinds of input, and merging and narrowing them.

use std::collections::{BTreeMap, HashMap};
use std::error::Error;

use binder_core::{Binder, Value, Values};

use crate::model::{Address, Payment, address, item, order, stored};
use crate::support::{form, json, made, pairs, texts};

#[test]
fn pairs_maps_and_references_to_them() {
    let array = [("city", "Oslo")];
    let owned = vec![("city".to_owned(), "Oslo".to_owned())];
    let (hashed, sorted) = (HashMap::from(array), BTreeMap::from(array));
    let inputs: [Values; 10] = [
        (&array).into(),
        array[..].into(),
        (&owned).into(),
        (&hashed).into(),
        (&sorted).into(),
        array.into(),
        owned.into(),
        hashed.into(),
        sorted.into(),
        array.into_iter().collect(),
    ];
    for input in inputs {
        assert_eq!(made::<Address>(input), address("Oslo"));
    }
}

#[test]
fn typed_values() {
    let mut values = Values::new();
    values.push("count", 20_i64);
    values.push("paid", false);
    values.push("title", 1.5);
    values.push("giftNote", None::<&str>);
    values.push("shipping.zip", Some(1_u8));
    values.push("scores", vec![3, 4]);
    assert_eq!(values.len(), 7);
    order().binds(values, |o| {
        (o.count, o.paid, o.title, o.gift_note) = (20, false, "1.5".into(), None);
        (o.ship().zip, o.scores) = (Some(1), vec![3, 4]);
    });
}

#[test]
fn a_map_of_deserialized_values() {
    let map: HashMap<String, Value> =
        serde_json::from_str(r#"{"count": 1, "shipping": {"zip": null}, "tags": ["z"]}"#).unwrap();
    order().binds(map.into(), |o| (o.count, o.ship().zip, o.tags) = (1, None, texts(&["z"])));
}

#[test]
fn finished_values_fit_fields_options_and_elements() {
    let values = Values::from([
        ("shipping", Value::object(address("Lima"))),
        ("shipping.zip", 1.into()),
        ("billing", Value::object(Some(address("Rome")))),
        ("items", Value::object(item("Y", 1))),
        ("items", Value::object(item("Z", 2))),
        ("payment", Value::object(Payment::Cash)),
        ("count", Value::object(1_u32)),
    ]);
    order().binds(values, |o| {
        o.shipping = Some(Address { zip: Some(1), ..address("Lima") });
        (o.billing, o.payment, o.count) = (Some(address("Rome")), Some(Payment::Cash), 1);
        o.items = vec![item("Y", 1), item("Z", 2)];
    });
}

#[test]
fn a_finished_value_of_another_type_or_used_twice_is_a_mismatch() {
    let wrong = Values::from([("shipping", Value::object(item("A", 1)))]);
    let result = order().refuses(wrong, &["shipping: typeMismatch"]);
    assert!(result.field_error("shipping").unwrap().source().unwrap().to_string().contains("Item"));

    let once = Values::from([("billing", Value::object(address("Lima")))]);
    assert!(!Binder::new().bind(&mut stored(), &once).has_errors());
    order().refuses(once, &["billing: typeMismatch"]);
}

#[test]
fn the_stronger_layer_wins_in_any_spelling() {
    let weak = || json(r#"{"count": "bad", "memo": "x", "shipping": {"city": "Lima", "zip": 1}}"#);
    order().binds(weak().overlay(pairs("count=2&giftNote=y&shipping[zip]=3")), |o| {
        (o.count, o.gift_note) = (2, Some("y".into()));
        (o.ship().city, o.ship().zip) = ("Lima".into(), Some(3));
    });
    order().binds(pairs("paid=true").overlay(pairs("paid=false")), |o| o.paid = false);
    order().binds(pairs("paid=true").overlay(form("_paid=on")), |o| o.paid = false);
    order().binds(pairs("title=x").overlay(pairs("title=")), |o| o.title.clear());
    order().binds(pairs("shipping.zip=x").overlay(json(r#"{"shipping": null}"#)), |o| {
        o.shipping = None;
    });
    let three =
        pairs("count=1&copies=1").overlay(pairs("count=2&copies=2").overlay(pairs("count=3")));
    assert_eq!(three.get("count"), Some("3"));
    order().binds(three, |o| (o.count, o.copies) = (3, 2));
}

#[test]
fn a_list_sent_whole_replaces_the_weaker_one_and_an_index_changes_it() {
    let weak_lists = [
        json(r#"{"scores": [7, 8, 9]}"#),
        form("scores=7&scores=8&scores=9"),
        form("scores[0]=7&scores[1]=8&scores[2]=9"),
    ];
    for weak in weak_lists {
        for strong in [json(r#"{"scores": [5]}"#), form("scores=5"), form("scores[]=5")] {
            order().binds(weak.clone().overlay(strong), |o| o.scores = vec![5]);
        }
        order().binds(weak.clone().overlay(form("_scores=on")), |o| o.scores.clear());
        order().binds(weak.overlay(form("scores[1]=5")), |o| o.scores = vec![7, 5, 9]);
    }
}

#[test]
fn a_stronger_index_changes_a_row_of_a_weaker_list() {
    let weak = json(r#"{"items": [{"sku": "Y", "qty": 1}]}"#);
    order().binds(weak.overlay(pairs("items[0].qty=5")), |o| o.items = vec![item("Y", 5)]);
}

#[test]
fn rows_of_a_replaced_list_leave_nothing_behind() {
    let weak_lists = [
        json(r#"{"items": [{"sku": "X", "qty": 1, "price": 4}, {"sku": "Y", "qty": "bad"}]}"#),
        form("items[][sku]=X&items[][price]=4&items[][sku]=Y"),
    ];
    for weak in weak_lists {
        for strong in
            [json(r#"{"items": [{"sku": "Z", "qty": 2}]}"#), form("items[][sku]=Z&items[][qty]=2")]
        {
            order().binds(weak.clone().overlay(strong), |o| o.items = vec![item("Z", 2)]);
        }
    }
}

#[test]
fn a_stronger_layer_may_choose_the_variant() {
    let weak = json(r#"{"payment": {"type": "card", "number": 1, "iban": "x"}}"#);
    order().binds(weak.overlay(pairs("payment.type=bank")), |o| {
        o.payment = Some(Payment::Bank { iban: "x".into() });
    });
}

#[test]
fn each_layer_keeps_its_own_conventions() {
    order().binds(form("_paid=on").overlay(pairs("giftNote=&!count=1")), |o| {
        (o.paid, o.gift_note) = (false, Some(String::new()));
    });
}

#[test]
fn two_structs_bind_from_one_request() {
    for request in [
        form("ship.city=Oslo&bill[city]=Lima&shipment.zip=1&zip=2&xship.zip=3"),
        json(r#"{"ship": {"city": "Oslo"}, "bill.city": "Lima", "zip": 2}"#),
    ] {
        assert_eq!(made::<Address>(request.narrow("ship", ".")), address("Oslo"));
        assert_eq!(made::<Address>(request.narrow("bill", ".")), address("Lima"));
    }
    let narrowed = form("a!city=Oslo&a.zip=1&b!city=Lima").narrow("a", "!");
    assert_eq!(narrowed.prefix(), "a!");
    assert_eq!(made::<Address>(narrowed), address("Oslo"));
}

#[test]
fn narrowing_keeps_markers_defaults_layers_and_depth() {
    let request = form("_o.paid=on&!o.count=5&o.title=x&_paid=on").overlay(pairs("o.title=y"));
    order()
        .binds(request.narrow("o", "."), |o| (o.paid, o.count, o.title) = (false, 5, "y".into()));
    let deep = json(r#"{"a": {"b": {"city": "Oslo"}}}"#);
    assert_eq!(made::<Address>(deep.narrow("a.b", ".")), address("Oslo"));
    assert_eq!(made::<Address>(deep.narrow("a", ".").narrow("b", ".")), address("Oslo"));
}

#[test]
fn narrowing_to_a_prefix_that_only_ends_another_name_gives_nothing() {
    assert!(form("membership.level=1").narrow("ship", ".").is_empty());
}

#[test]
fn a_stronger_value_for_a_part_adds_to_an_entry_that_a_weaker_layer_removed() {
    let input = json(r#"{"a": null}"#).overlay(pairs("a.city=Lima"));
    assert_eq!(made::<BTreeMap<String, Address>>(input), [("a".into(), address("Lima"))].into());
}

#[test]
fn a_stronger_part_overrides_a_weaker_value_of_the_wrong_form() {
    let input = pairs("shipping=none").overlay(pairs("shipping.city=Lima"));
    order().binds(input, |o| o.ship().city = "Lima".into());
}

#[test]
fn a_layer_without_its_blanks_lets_the_weaker_one_through() {
    let weak = || pairs("title=x&count=2&tags=a&shipping.city=Lima");
    for blanks in [
        pairs("title=&count= &tags=&tags=\t&shipping[city]="),
        form("title=&tags[]=&items[][sku]=&items[][qty]="),
        json(r#"{"title": "", "shipping": {"city": " "}, "count": ""}"#),
    ] {
        let blanks = blanks.without_blanks();
        assert_eq!((blanks.len(), blanks.is_empty()), (0, true));
        order().binds(weak().overlay(blanks), |o| {
            (o.title, o.count, o.tags) = ("x".into(), 2, texts(&["a"]));
            o.ship().city = "Lima".into();
        });
    }

    let partly = json(r#"{"shipping": {"city": "", "zip": 3}, "giftNote": null, "count": 5}"#);
    assert_eq!(partly.clone().without_blanks().len(), 3);
    order().binds(partly.without_blanks(), |o| {
        (o.ship().zip, o.gift_note, o.count) = (Some(3), None, 5);
    });
}

#[test]
fn a_blank_that_holds_a_position_is_not_left_out() {
    type Rows = BTreeMap<String, Vec<BTreeMap<String, String>>>;
    for input in [
        pairs("v[][a]=1&v[][b]=&v[][a]=&v[][b]=2"),
        json(r#"{"v": [{"a": "1", "b": ""}, {"a": "", "b": "2"}]}"#),
    ] {
        let rows: Rows = made(input.without_blanks());
        let cells: Vec<Vec<_>> = rows["v"].iter().map(|row| row.values().collect()).collect();
        assert_eq!(cells, [["1", ""], ["", "2"]]);
    }
    let repeated: BTreeMap<String, Vec<Option<u8>>> = made(pairs("v=&v=2").without_blanks());
    assert_eq!(repeated["v"], [None, Some(2)]);
}

#[test]
fn a_blank_before_a_later_index_is_not_left_out() {
    type Lists<T> = BTreeMap<String, Vec<T>>;
    for input in ["v[0]=a&v[1]=&v[2]=c", "v.2=c&v[01]=&v.0=a&v[3]=", "v[0]=a&v[1]=&v[]=c"] {
        let lists: Lists<String> = made(pairs(input).without_blanks());
        assert_eq!(lists["v"], ["a", "", "c"], "{input}");
    }
    let rows: Lists<BTreeMap<String, String>> =
        made(pairs("v[0].a=1&v[0].b=&v[1].a=&v[2].a=3&w[0].a=").without_blanks());
    assert_eq!(rows["v"].iter().map(BTreeMap::len).collect::<Vec<_>>(), [1, 1, 1]);
    assert!(!rows.contains_key("w"));
}
