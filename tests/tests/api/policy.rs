//! Allow and deny are matched against the resolved field, so nothing gets round them.

use std::collections::{BTreeMap, BTreeSet};

use binder_core::{Bindable, Binder, BoxError, Source, Value, Values, formatter};

use crate::model::{Cart, Item, Order, Payment, address, cart, item, order, stored};
use crate::support::{Editor, Random, form, json, notes, pairs, texts};

fn denying(patterns: &[&str]) -> Editor<Order> {
    order().with(|binder| binder.deny(patterns))
}

fn allowing(patterns: &[&str]) -> Editor<Order> {
    order().with(|binder| binder.allow(patterns))
}

#[test]
fn no_spelling_alias_marker_or_format_gets_round_deny() {
    let inputs = [
        form("items[0].price=1"),
        form("items.0.price=1"),
        form("items[00][price]=1"),
        form("items['0'][\"price\"]=1"),
        form("items[0].cost=1"),
        form("items[0].price[]=1"),
        form("_items[0].cost=on"),
        form("!items[0].price=1"),
        json(r#"{"items.0": {"cost": null}}"#),
        json(r#"{"items[0]": {"price": 1}}"#),
        Values::from([("items[0].price", Value::object(Some(1_u32)))]),
    ];
    for pattern in
        ["items[*].price", "items.*.cost", "items[0][price]", "*.price", "ITEMS[*].PRICE"]
    {
        let editor = denying(&[pattern]);
        for input in &inputs {
            editor.refuses(input.clone(), &["items[0].price: suppressed"]);
        }
    }
}

#[test]
fn deny_holds_when_names_ignore_case() {
    let editor = order().with(|binder| binder.ignore_case(true).deny(["giftNote"]));
    editor.refuses(form("MEMO=x&GIFTNOTE=y"), &["giftNote: suppressed"]);
}

#[test]
fn deny_covers_keys_in_any_case_and_spelling() {
    denying(&["attrs[role]"]).refuses(form("attrs.ROLE=x"), &["attrs[ROLE]: suppressed"]);
    denying(&["stock[7]"]).refuses(form("stock[0x7]=1"), &["stock[7]: suppressed"]);
    denying(&["attrs[k]"]).refuses(json(r#"{"attrs": {"k": null}}"#), &["attrs[k]: suppressed"]);
}

#[test]
fn deny_covers_what_is_below_but_not_longer_names() {
    denying(&["shipping"]).refuses(form("shipping.city=x"), &["shipping.city: suppressed"]);
    denying(&["attrs[a]"]).binds(form("attrs[ab]=x"), |o| o.attr("ab", "x"));
}

#[test]
fn deny_wins_over_allow() {
    order().with(|binder| binder.allow(["shipping.*"]).deny(["shipping.verified"])).partly_binds(
        form("shipping.city=Lima&shipping.verified=no&count=1"),
        |o| o.ship().city = "Lima".into(),
        &["count: suppressed", "shipping.verified: suppressed"],
    );
}

#[test]
fn allowing_a_field_allows_its_aliases() {
    allowing(&["giftNote"]).binds(form("memo=x"), |o| o.gift_note = Some("x".into()));
    allowing(&["memo"]).binds(form("giftNote=x"), |o| o.gift_note = Some("x".into()));
}

#[test]
fn allowing_a_collection_of_plain_values_allows_its_elements() {
    let editor = allowing(&["tags", "attrs", "items"]);
    editor.binds(form("tags[1]=z"), |o| o.tags[1] = "z".into());
    editor.binds(json(r#"{"tags": ["z"]}"#), |o| o.tags = texts(&["z"]));
    editor.binds(form("attrs[n]=z"), |o| o.attr("n", "z"));
    editor.refuses(form("items[0].qty=9"), &["items[0].qty: suppressed"]);
}

#[test]
fn allowing_a_tuple_of_plain_values_allows_its_elements() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Pin {
        point: (i32, i32),
        name: String,
    }

    let pin = Editor::new(Pin { point: (0, 0), name: String::new() });
    pin.with(|binder| binder.allow(["point"])).binds(form("point=1&point=2"), |p| p.point = (1, 2));
}

#[test]
fn a_key_cannot_pose_as_an_allowed_path() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Sites {
        sites: BTreeMap<String, BTreeMap<String, String>>,
    }

    Editor::new(Sites { sites: BTreeMap::new() })
        .with(|binder| binder.allow(["sites[*][city]"]))
        .refuses(form("sites[a]['b][city']=x"), &["sites[a]['b][city']: suppressed"]);
}

#[test]
fn clearing_needs_nothing_below_denied() {
    let editor = denying(&["shipping.verified", "items[*].price", "attrs[k]"]);
    for (input, note) in [
        (form("shipping="), "shipping: suppressed"),
        (form("_shipping=on"), "shipping: suppressed"),
        (json(r#"{"shipping": null}"#), "shipping: suppressed"),
        (form("_items=on"), "items: suppressed"),
        (json(r#"{"items": []}"#), "items: suppressed"),
        (json(r#"{"attrs": null}"#), "attrs: suppressed"),
    ] {
        editor.refuses(input, &[note]);
    }
}

#[test]
fn clearing_needs_its_own_path_allowed() {
    let clear = || json(r#"{"shipping": null}"#);
    allowing(&["shipping.*"]).refuses(clear(), &["shipping: suppressed"]);
    allowing(&["shipping"]).binds(clear(), |o| o.shipping = None);
}

#[test]
fn replacing_needs_nothing_below_denied() {
    let editor = denying(&["shipping.verified", "items[*].price"]);
    for (input, note) in [
        (json(r#"{"items": [{"sku": "Z", "qty": 1}]}"#), "items: suppressed"),
        (form("items[][sku]=Z&items[][qty]=1"), "items: suppressed"),
        (Values::from([("items[0]", Value::object(item("Z", 1)))]), "items[0]: suppressed"),
        (Values::from([("items", Value::object(Vec::<Item>::new()))]), "items: suppressed"),
        (Values::from([("shipping", Value::object(address("Z")))]), "shipping: suppressed"),
    ] {
        editor.refuses(input, &[note]);
    }
}

#[test]
fn indexed_values_replace_a_set_so_they_need_leave_to() {
    #[derive(Bindable, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
    struct Member {
        name: String,
        admin: bool,
    }

    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Team {
        members: BTreeSet<Member>,
    }

    Editor::new(Team { members: [Member { name: "Ada".into(), admin: true }].into() })
        .with(|binder| binder.deny(["members[*].admin"]))
        .refuses(form("members[0].name=Ada"), &["members: suppressed"]);
}

#[test]
fn a_finished_value_cannot_carry_a_denied_part_into_an_empty_place() {
    let input = Values::from([("billing", Value::object(address("Z")))]);
    denying(&["billing.verified"]).refuses(input, &["billing: suppressed"]);
}

#[test]
fn read_only_fields_go_with_the_value_that_holds_them() {
    let input = json(r#"{"items": [{"id": 99, "sku": "Z", "qty": 1}]}"#);
    order().binds(input, |o| o.items = vec![item("Z", 1)]);
    let input = Values::from([("items[0]", Value::object(Item { id: 99, ..item("Z", 1) }))]);
    order().binds(input, |o| o.items[0] = Item { id: 99, ..item("Z", 1) });
}

#[test]
fn policy_holds_in_construct() {
    let binder = Binder::<Cart>::builder().deny(["items[*].price"]).build().unwrap();
    for input in [
        form("items[0].sku=A&items[0].qty=1&items[0].cost=3"),
        form("items[][sku]=A&items[][qty]=1&items[][price]=3"),
        json(r#"{"items": [{"sku": "A", "qty": 1, "price": 3}]}"#),
    ] {
        let bound = binder.construct(input);
        assert_eq!(notes(bound.result()), ["items[0].price: suppressed"]);
        assert_eq!(bound.into_result().unwrap().items, [item("A", 1)]);
    }
}

#[test]
fn closing_a_gap_does_not_move_a_value_into_a_denied_place() {
    let binder = Binder::<Cart>::builder().deny(["items[0].price"]).build().unwrap();
    let bound = binder.construct(form("items[5].sku=A&items[5].qty=1&items[5].price=3"));
    assert_eq!(notes(bound.result()), ["items[5].price: suppressed"]);
    assert_eq!(bound.into_result().unwrap().items, [item("A", 1)]);
}

#[test]
fn a_failed_row_does_not_move_the_next_into_a_denied_place() {
    let binder = Binder::<Cart>::builder().deny(["items[0].price"]).build().unwrap();
    let mut cart = Cart { items: Vec::new() };
    let input = form("items[0].qty=x&items[1].sku=A&items[1].qty=1&items[1].price=3");
    assert!(binder.bind(&mut cart, input).has_errors());
    assert_eq!(cart.items.first().and_then(|item| item.price), None);
}

#[test]
fn removing_a_row_needs_leave_to_replace_the_list() {
    let input = || form("items[1].qty=9");
    let keeps_both = |c: &mut Cart| c.items[1].qty = 9;
    let denying = cart().with(|binder| binder.deny(["items[*].price"]));
    denying.partly_binds(input(), keeps_both, &["items: suppressed"]);
    let allowing_parts = cart().with(|binder| binder.allow(["items[*].qty"]));
    allowing_parts.partly_binds(input(), keeps_both, &["items: suppressed"]);
    cart().with(|binder| binder.allow(["items", "items[*].qty"])).binds(input(), |c| {
        c.items[1].qty = 9;
        c.items.remove(0);
    });
}

#[test]
fn a_denied_tag_keeps_the_variant() {
    let editor = denying(&["payment.type"]);
    editor.partly_binds(
        form("payment.type=cash&payment.number=5"),
        |o| o.payment = Some(Payment::Card { number: 5, save: true }),
        &["payment.type: suppressed"],
    );
    editor.refuses(form("payment.type="), &["payment: suppressed"]);
}

#[test]
fn switching_the_variant_cannot_wipe_a_denied_field() {
    let editor = denying(&["payment.save"]);
    editor.refuses(form("payment.type=cash"), &["payment.type: suppressed"]);
    editor.refuses(form("payment.save=no&payment.type=card"), &["payment.save: suppressed"]);
}

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
struct Account {
    #[bind(flatten)]
    rights: Rights,
    profile: Profile,
}

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
struct Rights {
    #[bind(alias = "root")]
    admin: bool,
    editor: bool,
}

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
struct Profile {
    name: String,
    #[bind(flatten)]
    extra: BTreeMap<String, String>,
}

#[test]
fn flattened_fields_go_by_the_names_that_input_uses() {
    let editor = Editor::new(Account::default()).with(|b| b.deny(["admin", "profile.role"]));
    editor.partly_binds(
        form("root=on&editor=on&rights.admin=on&profile[Role]=x"),
        |a| a.rights.editor = true,
        &["admin: suppressed", "profile.Role: suppressed"],
    );
    assert!(Binder::<Account>::builder().deny(["rights.admin"]).build().is_err());
}

#[test]
fn allowing_a_struct_does_not_open_the_map_flattened_into_it() {
    Editor::new(Account::default()).with(|binder| binder.allow(["profile"])).refuses(
        form("profile.name=x&profile.role=x"),
        &["profile.name: suppressed", "profile.role: suppressed"],
    );
}

#[test]
fn a_name_that_does_not_resolve_is_matched_by_its_text() {
    let editor = order().with(|binder| binder.ignore_unknown(false).allow(["shipping.*"]));
    editor.refuses(
        pairs("colour=red&shipping.colour=red"),
        &["shipping.colour: unknownField", "colour: suppressed"],
    );
}

#[test]
fn a_refused_value_is_neither_converted_nor_kept() {
    let result = denying(&["count"]).refuses(form("count=x"), &["count: suppressed"]);
    assert_eq!(result.submitted("count"), None);
}

#[test]
fn no_mix_of_names_values_and_layers_changes_what_is_denied() {
    let names = "shipping shipping.verified shipping[city] _shipping !shipping items items[] _items \
                 items[0] items.0.cost items[][sku] items[][qty] items[1].qty attrs attrs.K attrs[k] \
                 _attrs payment payment.type payment.save _payment.type payment.iban version";
    let names: Vec<&str> = names.split_whitespace().collect();
    let values = r#"null "" "cash" "bank" 0 [] {} [{"sku":"Z","qty":1}] {"type":"cash"} {"k":null}
                    {"city":"x","verified":false} {"price":0}"#;
    let values: Vec<Value> = values.split_whitespace().flat_map(serde_json::from_str).collect();
    assert_eq!(values.len(), 12);

    let denied = ["shipping.verified", "items[0].price", "attrs[k]", "payment.save"];
    let binder = Binder::<Order>::builder().deny(denied).build().unwrap();
    let guarded =
        |order: &Order| (order.version, denied.map(|path| binder.get_text(order, path).unwrap()));
    let mut random = Random::new();
    for _ in 0..3_000 {
        let mut input = Values::new();
        for _ in 0..=random.below(3) {
            let layer =
                (0..=random.below(3)).map(|_| (random.pick(&names), random.pick(&values).clone()));
            let layer: Values = layer.collect();
            input = input.overlay(if random.below(2) == 0 { layer } else { layer.into_form() });
        }
        let mut order = stored();
        let result = binder.bind(&mut order, &input);
        assert_eq!(guarded(&order), guarded(&stored()), "{input:?}");
        assert_eq!(result.changed().len() == 0, order == stored(), "{input:?} {result:?}");
    }
}

#[test]
fn a_pattern_that_can_match_no_field_fails_the_build() {
    for pattern in ["", "titel", "gift_note", "items.qty", "items[*].nope", "title.*", "z*", "a["] {
        let builder = Binder::<Order>::builder;
        for builder in [builder().allow([pattern]), builder().deny([pattern])] {
            let error = builder.build().expect_err(pattern).to_string();
            assert!(error.contains(&format!("`{pattern}`")), "{error}");
        }
    }
    for path in ["", "titel", "version", "t*"] {
        assert!(Binder::<Order>::builder().require([path]).build().is_err(), "{path}");
    }
}

#[test]
fn a_converter_for_a_whole_struct_cannot_carry_a_denied_part() {
    let by_city = formatter(|city| Ok::<_, BoxError>(address(city)), |a| a.city.clone());
    let editor = order().with(|binder| binder.convert(by_city).deny(["*.verified"]));
    let notes = ["billing: suppressed", "shipping: suppressed"];
    editor.refuses(form("shipping=Lima&billing=Lima"), &notes);
}

#[test]
fn a_refused_part_of_a_new_list_is_left_out() {
    let editor = Editor::new(Cart { items: Vec::new() });
    editor.with(|binder| binder.allow(["items[*].sku", "items[*].qty"])).partly_binds(
        json(r#"{"items": [{"sku": "A", "qty": 1, "price": 3}]}"#),
        |c| c.items = vec![item("A", 1)],
        &["items[0].price: suppressed"],
    );
}

#[test]
fn switching_the_variant_cannot_wipe_a_field_that_is_not_allowed() {
    let editor = allowing(&["payment.type", "payment.iban"]);
    editor.refuses(form("payment.type=bank&payment.iban=x"), &["payment.type: suppressed"]);
}

#[test]
fn a_tag_that_is_not_allowed_cannot_switch_or_clear_the_enum() {
    let editor = allowing(&["payment.number", "payment.iban"]);
    editor.refuses(form("payment.type=bank&payment.iban=x"), &["payment.type: suppressed"]);
    editor.refuses(form("payment.type=&payment.number="), &["payment: suppressed"]);
}

#[test]
fn a_body_cannot_override_a_pinned_field_by_replacing_what_holds_it() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Key(#[bind(from = "path", default)] u8, u8);

    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Request {
        key: Key,
    }

    let binder = Binder::<Request>::new();
    for body in [json(r#"{"key": [9, 2]}"#), form("key=9&key=2"), form("key[0]=9&key[1]=2")] {
        let path = pairs("key[0]=1").with_source(Source::Path);
        let bound = binder.construct(path.overlay(body.with_source(Source::Body)));
        assert_eq!(notes(bound.result()), ["key[0]: suppressed"]);
        assert_eq!(bound.value().unwrap().key, Key(1, 2));
    }
}

#[test]
fn in_allow_a_star_in_brackets_does_not_run_on_into_a_field() {
    #[derive(Bindable, Clone, Debug, Default, PartialEq)]
    #[bind(default)]
    struct Part {
        name: String,
        parts: Vec<Self>,
        grid: Vec<Vec<Self>>,
    }

    let leaf = Part::default;
    let stored = Part {
        parts: vec![Part { parts: vec![leaf()], ..leaf() }],
        grid: vec![vec![leaf()]],
        ..leaf()
    };
    let allowing =
        Editor::new(stored.clone()).with(|binder| binder.allow(["parts[*].name", "grid[*].name"]));
    allowing.refuses(form("parts[0].parts[0].name=x"), &["parts[0].parts[0].name: suppressed"]);
    allowing.binds(form("grid[0][0].name=x"), |part| part.grid[0][0].name = "x".into());
    // This star starts outside the brackets.
    Editor::new(stored.clone())
        .with(|binder| binder.allow(["par*0].name"]))
        .binds(form("parts[0].parts[0].name=x"), |part| part.parts[0].parts[0].name = "x".into());
    let denying = Editor::new(stored).with(|binder| binder.deny(["parts[*].name"]));
    denying.refuses(form("parts[0].parts[0].name=x"), &["parts[0].parts[0].name: suppressed"]);
}

#[test]
fn a_needed_field_that_policy_refuses_says_so() {
    #[derive(Bindable, Debug)]
    struct Person {
        first_name: String,
        age: u8,
    }

    let binder = Binder::<Person>::builder().allow(["age"]).build().unwrap();
    let bound = binder.construct([("first_name", "Ada")]);
    let messages: Vec<_> = bound.result().field_errors().map(|error| error.message()).collect();
    assert_eq!(
        messages,
        [
            "First name is required, but the binder refuses input for it (settings: allow, deny)",
            "Age is required",
        ]
    );
}
