//! Fields whose values come from a list that the program gives at run time.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use binder_core::{
    Bindable, Binder, Choices, Converters, ErrorKind, Hints, Value, Values, formatter,
};
use binder_tests::faults;
use serde::Deserialize;

use crate::support::{Editor, form, json, making, notes, pairs, strict};

/// It is bindable, so that only `choices` keeps input from its parts.
#[derive(Bindable, Clone, Debug, Deserialize, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Kind {
    id: u32,
    name: String,
}

fn kind(id: u32) -> Kind {
    Kind { id, name: format!("kind {id}") }
}

#[derive(Bindable, Clone, Debug, Deserialize, PartialEq)]
struct Pet {
    #[bind(choices)]
    kind: Kind,
}

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
struct Shelter {
    #[bind(choices = "kind")]
    main: Option<Kind>,
    #[bind(choices = "kind")]
    list: Vec<Kind>,
    #[bind(choices = "kind")]
    set: BTreeSet<Kind>,
    #[bind(choices = "kind")]
    by_room: BTreeMap<u8, Kind>,
}

fn kinds(ids: impl IntoIterator<Item = u32>) -> Choices<Kind> {
    Choices::new(ids.into_iter().map(kind), |it| it.id, |it| it.name.clone()).unwrap()
}

fn hints() -> Hints {
    let vets = Choices::<u8>::from_pairs([(4, "Ortega"), (5, "Leary")]).unwrap();
    let sizes = Choices::from_pairs([("s".to_owned(), "Small"), ("XL".to_owned(), "Huge")]);
    let hints = Hints::new().with_choices("kind", kinds(1..=3)).with_choices("vet", vets);
    hints.with_choices("size", sizes.unwrap())
}

fn outcome<T: Bindable>(input: Values) -> Result<T, Vec<String>> {
    let made = Binder::<T>::new().construct_with(input, &hints()).into_result();
    made.map_err(|error| notes(error.result()))
}

#[track_caller]
fn gives<T: Bindable + Debug + PartialEq>(input: Values, expected: T) {
    assert_eq!(outcome(input), Ok(expected));
}

#[track_caller]
fn fails<T: Bindable + Debug>(input: Values, expected: &[&str]) {
    assert_eq!(outcome::<T>(input).unwrap_err(), expected);
}

fn editor<T: Bindable + Clone + Debug + PartialEq>(stored: T) -> Editor<T> {
    Editor::new(stored).with(|binder| binder.hints(&hints()))
}

#[test]
fn each_sort_of_input_chooses_a_row_by_its_text() {
    let documents = [r#"{"kind": 2}"#, r#"{"kind": "2"}"#];
    let texts = [form("kind=2"), form("kind=+2+"), form("!kind=2"), pairs("kind=2")];
    for input in texts.into_iter().chain(documents.map(json)).chain(documents.map(strict)) {
        gives(input, Pet { kind: kind(2) });
    }
}

#[test]
fn any_other_text_is_refused() {
    let documents = ["4", "\"02\"", "2.5", "true", "[2]", "{}", r#"{"2": null}"#];
    let documents = documents.map(|value| format!(r#"{{"kind": {value}}}"#));
    let texts = ["kind=4", "kind=02", "kind=kind 2", "!kind=4", "kind=%EF%BF%BD"].map(form);
    let documents = documents.iter().flat_map(|it| [json(it), strict(it)]);
    for input in texts.into_iter().chain(documents).chain([strict(r#"{"kind": " 2"}"#)]) {
        fails::<Pet>(input, &["kind: typeMismatch"]);
    }
    for input in ["", "kind=", "_kind="] {
        fails::<Pet>(form(input), &["kind: required"]);
    }
}

#[test]
fn the_message_does_not_list_the_choices() {
    let hints = Hints::new().with_choices("kind", kinds(0..5000));
    let bound = Binder::<Pet>::new().construct_with(form("kind=x"), &hints);
    let error = bound.result().field_error("kind").unwrap();
    assert_eq!(error.message(), "Kind must be one of the available choices");
    assert_eq!(error.rejected(), Some("x"));
}

#[test]
fn no_name_below_the_field_sets_a_part() {
    let pet = editor(Pet { kind: kind(1) });
    for names in ["kind.name=x", "kind.id=2", "_kind.name=", "!kind.name=x", "kind[id]=2"] {
        let mut stored = Pet { kind: kind(1) };
        let _ = Binder::new().bind_with(&mut stored, form(names), &hints());
        assert_eq!(stored.kind, kind(1), "{names}");
    }
    pet.binds(form("kind=2&kind.name=x"), |it| it.kind = kind(2));
    pet.refuses(json(r#"{"kind": {"id": 2, "name": "x"}}"#), &["kind: typeMismatch"]);
    fails::<Pet>(form("kind.id=2&kind.name=x"), &["kind: required"]);
    fails::<Shelter>(json(r#"{"list": [{"id": 2, "name": "x"}]}"#), &["list[0]: typeMismatch"]);
    assert!(!Binder::<Pet>::new().is_readable("kind.name"));
}

#[test]
fn options_and_collections_hold_choices() {
    let expected = Shelter {
        main: Some(kind(1)),
        list: vec![kind(3), kind(2)],
        set: [kind(1), kind(2)].into(),
        by_room: [(7, kind(3))].into(),
    };
    gives(form("main=1&list=3&list=2&set=2&set=1&by_room[7]=3"), expected.clone());
    gives(strict(r#"{"main": 1, "list": [3, "2"], "set": [2, 1], "by_room": {"7": 3}}"#), expected);
    gives(form("main=&_list=&set="), Shelter::default());
    fails::<Shelter>(
        form("main=9&list=1&list=9&set=9&by_room[7]=9"),
        &[
            "main: typeMismatch",
            "list: typeMismatch",
            "set: typeMismatch",
            "by_room[7]: typeMismatch",
        ],
    );
}

#[test]
fn a_call_with_no_list_names_the_cause() {
    let of_another_type =
        Hints::new().with_choices("kind", Choices::from_pairs([(1, "")]).unwrap());
    for hints in [Hints::new(), Hints::new().with_choices("sort", kinds([1])), of_another_type] {
        let bound = Binder::<Pet>::new().construct_with(form("kind=1"), &hints);
        let error = bound.result().field_error("kind").unwrap();
        assert_eq!((error.code(), error.kind()), ("missingChoices", &ErrorKind::MissingChoices));
        assert_eq!(
            error.message(),
            "Kind could not be checked: the program gave no choices named kind of type Kind"
        );
    }
    assert_eq!(making::<Shelter>(json(r#"{"list": [1]}"#)), ["list[0]: missingChoices"]);
    Editor::new(Pet { kind: kind(1) }).refuses(form("kind=1"), &["kind: missingChoices"]);
}

#[test]
fn two_fields_of_one_type_have_their_own_lists() {
    #[derive(Bindable, Debug, PartialEq)]
    struct Visit {
        #[bind(choices, rename = "doctor")]
        vet: u8,
        #[bind(choices)]
        room: u8,
    }
    let hints = hints().with_choices("room", Choices::<u8>::from_pairs([(1, "Front")]).unwrap());
    let visit = |body| Binder::<Visit>::new().construct_with(form(body), &hints);
    assert_eq!(visit("doctor=4&room=1").value(), Some(&Visit { vet: 4, room: 1 }));
    let swapped = visit("doctor=1&room=4");
    assert_eq!(faults(swapped.result()), ["doctor: typeMismatch", "room: typeMismatch"]);
}

#[test]
fn the_list_of_a_call_replaces_that_of_the_binder() {
    let binder = Binder::<Pet>::builder().hints(&hints()).build().unwrap();
    let own = Hints::new().with_choices("kind", kinds([7]));
    assert_eq!(binder.construct(form("kind=1")).value(), Some(&Pet { kind: kind(1) }));
    assert_eq!(binder.construct_with(form("kind=7"), &own).value(), Some(&Pet { kind: kind(7) }));
    assert!(binder.construct_with(form("kind=1"), &own).result().has_errors());
}

#[test]
fn a_list_with_a_blank_or_repeated_text_is_not_made() {
    let fault = |texts: [&'static str; 3]| {
        Choices::new(texts, |it| *it, |_| "").map(drop).map_err(|error| error.to_string())
    };
    let twice =
        |text: &str| Err(format!("the choices at positions 0 and 2 both have the text {text:?}"));
    assert_eq!(fault(["a", "A", "b"]), Ok(()));
    assert_eq!(fault(["a", "b", "a"]), twice("a"));
    assert_eq!(fault(["a", "b", "a "]), twice("a "));
    assert_eq!(fault(["a\nb", "b", "a\r\nb"]), twice("a\r\nb"));
    assert!(fault(["a", " ", "b"]).unwrap_err().contains("position 1 has a blank text"));
}

#[test]
fn changes_go_by_the_text() {
    let shelter =
        editor(Shelter { main: Some(kind(1)), list: vec![kind(2)], ..Shelter::default() });
    shelter.ignores(json(r#"{"main": 1, "list": [2]}"#));
    let result = shelter.binds(json(r#"{"main": 2, "list": [2, 3]}"#), |it| {
        (it.main, it.list) = (Some(kind(2)), vec![kind(2), kind(3)]);
    });
    assert_eq!(result.changed().collect::<Vec<_>>(), ["main", "list"]);
}

#[test]
fn a_stored_value_that_left_the_list_stays_but_is_not_chosen_anew() {
    let shelter = editor(Shelter {
        main: Some(kind(8)),
        list: vec![kind(1), kind(9)],
        set: [kind(9)].into(),
        by_room: [(1, kind(9))].into(),
    });
    let again = r#"{"main": 8, "list": [1, "9"], "set": [9], "by_room": {"1": 9}}"#;
    for input in [json(again), strict(again), pairs("main=8&list=1&list=9&set=9&by_room[1]=9")] {
        shelter.ignores(input);
    }
    for input in [json(r#"{"list": [9, 2]}"#), pairs("list=9&list=2"), form("list=9&list=2")] {
        shelter.binds(input, |it| it.list = vec![kind(9), kind(2)]);
    }
    shelter.binds(json(r#"{"set": [2, 9]}"#), |it| _ = it.set.insert(kind(2)));
    shelter.refuses(form("main=9"), &["main: typeMismatch"]);
    shelter.refuses(form("list=9&list=9"), &["list: typeMismatch"]);
    shelter.refuses(json(r#"{"list": [9, 8]}"#), &["list[1]: typeMismatch"]);
    shelter.refuses(form("by_room[2]=9"), &["by_room[2]: typeMismatch"]);
}

#[test]
fn set_takes_only_what_is_listed() {
    let (binder, mut pet) = (Binder::<Pet>::new(), Pet { kind: kind(1) });
    binder.set_with(&mut pet, "kind", 2, &hints()).unwrap();
    let mut refusal = |path, hints: &Hints| {
        faults(binder.set_with(&mut pet, path, 4, hints).unwrap_err().result())
    };
    assert_eq!(refusal("kind", &hints()), ["kind: typeMismatch"]);
    assert_eq!(refusal("kind.id", &hints()), ["kind.id: unknownField"]);
    assert_eq!(refusal("kind", &Hints::new()), ["kind: missingChoices"]);
    assert_eq!(pet.kind, kind(2));
}

#[test]
fn a_ready_made_value_is_checked_at_any_depth() {
    #[derive(Bindable, Debug, PartialEq)]
    struct Owner {
        pets: Vec<Pet>,
    }
    fn object<T: Send + 'static>(name: &str, value: T) -> Values {
        Values::from([(name, Value::object(value))])
    }
    gives(object("kind", kind(2)), Pet { kind: kind(2) });
    gives(object("pets", vec![Pet { kind: kind(2) }]), Owner { pets: vec![Pet { kind: kind(2) }] });
    fails::<Pet>(object("kind", kind(9)), &["kind: typeMismatch"]);
    fails::<Shelter>(object("main", Some(kind(9))), &["main: typeMismatch"]);
    fails::<Shelter>(object("list", vec![kind(1), kind(9)]), &["list: typeMismatch"]);
    fails::<Owner>(object("pets", vec![Pet { kind: kind(9) }]), &["pets: typeMismatch"]);
    assert_eq!(making::<Pet>(object("kind", kind(1))), ["kind: missingChoices"]);
}

#[test]
fn an_untagged_variant_fits_only_a_listed_text() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    #[bind(untagged)]
    enum Sort {
        Known(#[bind(choices = "kind")] Kind),
        Other(String),
    }
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Animal {
        sort: Sort,
    }
    gives(form("sort=2"), Animal { sort: Sort::Known(kind(2)) });
    gives(json(r#"{"sort": 2}"#), Animal { sort: Sort::Known(kind(2)) });
    gives(form("sort=9"), Animal { sort: Sort::Other("9".into()) });
    for input in [form("sort=9"), pairs("sort=9"), strict(r#"{"sort": "9"}"#)] {
        editor(Animal { sort: Sort::Known(kind(9)) }).ignores(input);
    }
    // With no list, the next variant would take what was meant for this one.
    assert_eq!(making::<Animal>(form("sort=2")), ["sort: missingChoices"]);
    assert_eq!(making::<Animal>(strict(r#"{"sort": "2"}"#)), ["sort: missingChoices"]);
}

#[test]
fn other_attributes_prepare_the_text_and_the_list_decides() {
    #[derive(Bindable, Debug, Default, PartialEq)]
    struct Order {
        #[bind(choices, clean = str::to_uppercase, trim)]
        size: Option<String>,
        #[bind(choices = "vet", split = ',')]
        vets: Vec<u8>,
        #[bind(choices = "vet", json)]
        team: Vec<u8>,
        #[bind(json)]
        pet: Option<Pet>,
    }
    let (size, pet) = (Some("XL".to_owned()), Some(Pet { kind: kind(3) }));
    let expected = Order { size, vets: vec![5, 4], team: vec![4], pet };
    gives(form(r#"size=+xl&vets=5,+4&team=[4]&pet={"kind":3}"#), expected);
    fails::<Order>(
        form(r#"size=m&vets=4,6&team=[6]&pet={"kind":{"id":3,"name":"x"}}"#),
        &[
            "size: typeMismatch",
            "vets: typeMismatch",
            "team[0]: typeMismatch",
            "pet.kind: typeMismatch",
        ],
    );
}

#[test]
fn a_secret_choice_is_in_no_error() {
    #[derive(Bindable)]
    struct Ballot {
        #[bind(choices, secret)]
        vet: u8,
    }
    let bound = Binder::<Ballot>::new().construct_with(form("vet=77"), &hints());
    assert_eq!(faults(bound.result()), ["vet: typeMismatch"]);
    assert!(!serde_json::to_string(bound.result()).unwrap().contains("77"));
}

#[test]
fn no_converter_or_setting_widens_the_list() {
    #[derive(Bindable, Debug, PartialEq)]
    struct Vet(#[bind(choices = "vet")] u8);
    #[derive(Bindable, Debug, PartialEq)]
    struct Visit {
        #[bind(choices)]
        vet: Option<u8>,
        #[bind(choices = "vet")]
        team: Vec<u8>,
        chief: Vet,
        #[bind(choices)]
        size: String,
    }
    fn always<T: 'static>(make: fn() -> T) -> impl binder_core::Formatter<T> {
        formatter(move |_| Ok::<_, String>(make()), |_| "converted".to_owned())
    }
    let converters = (Converters::new().for_type(always(|| 9_u8)).for_type(always(|| Some(9_u8))))
        .for_type(always(|| vec![9_u8]))
        .for_type(always(|| Vet(9)));
    let builder = Binder::<Visit>::builder().hints(&hints());
    let binder = builder.clone().converters(&converters).ignore_case(true).build().unwrap();

    let body = "vet=4&team=5&chief=4&size=XL";
    let visit = binder.construct(form(body)).into_result().unwrap();
    assert_eq!(visit, Visit { vet: Some(4), team: vec![5], chief: Vet(4), size: "XL".into() });
    assert_eq!(binder.to_query(&visit), body);
    assert_eq!(
        faults(binder.construct(form("vet=9&team=9&chief=9&size=xl")).result()),
        ["vet: typeMismatch", "team: typeMismatch", "chief: typeMismatch", "size: typeMismatch"]
    );
    assert_eq!(
        builder.convert_at("team", always(|| 9_u8)).build().unwrap_err().to_string(),
        "the converter for `team` would never run, since that field has `choices`"
    );
}

#[test]
fn serde_never_makes_a_choice() {
    #[derive(Bindable, Debug, Deserialize, PartialEq)]
    #[bind(serde)]
    #[serde(rename_all = "UPPERCASE")]
    struct Record {
        #[bind(choices)]
        #[serde(deserialize_with = "Option::deserialize", default)]
        kind: Option<Kind>,
        #[bind(deserialize)]
        pet: Option<Pet>,
    }
    gives(strict(r#"{"KIND": 1}"#), Record { kind: Some(kind(1)), pet: None });
    let row = r#"{"id": 1, "name": "x"}"#;
    let input = strict(&format!(r#"{{"KIND": {row}, "PET": {{"kind": {row}}}}}"#));
    fails::<Record>(input, &["KIND: typeMismatch", "PET: typeMismatch"]);
}

#[test]
fn rules_see_the_chosen_values() {
    fn is_odd(kind: &Kind) -> Result<(), &'static str> {
        if kind.id % 2 == 1 { Ok(()) } else { Err("even") }
    }
    #[derive(Bindable, Debug)]
    struct Clinic {
        #[bind(choices)]
        #[check(required, custom(is_odd))]
        kind: Option<Kind>,
        #[bind(choices = "kind")]
        #[check(unique, length(max = 2))]
        others: Vec<Kind>,
    }
    assert!(outcome::<Clinic>(form("kind=1&others=1&others=2")).is_ok());
    fails::<Clinic>(form("others=1&others=1"), &["kind: required", "others: unique"]);
    fails::<Clinic>(form("kind=2&others=1&others=2&others=3"), &["kind: even", "others: length"]);
    fails::<Clinic>(form("kind=8"), &["kind: typeMismatch"]);
}

#[test]
fn the_type_may_be_generic_and_need_not_be_bindable() {
    #[derive(Clone, Debug, PartialEq)]
    struct Opaque(u8);
    #[derive(Bindable, Debug, PartialEq)]
    struct Pick<V> {
        #[bind(choices)]
        picks: Vec<V>,
    }
    let picks = Choices::new([Opaque(1)], |it| format!("no. {}", it.0), |_| "One").unwrap();
    let hints = Hints::new().with_choices("picks", picks);
    let bound = Binder::<Pick<Opaque>>::new().construct_with(form("picks=no.+1"), &hints);
    assert_eq!(bound.value(), Some(&Pick { picks: vec![Opaque(1)] }));
}

#[test]
fn a_float_that_may_have_been_rounded_chooses_nothing() {
    #[derive(Bindable)]
    struct Big {
        #[bind(choices)]
        id: u64,
    }
    let ids = Choices::<u64>::from_pairs([(1 << 60, "a"), (1_152_921_504_606_847_000, "b")]);
    let hints = Hints::new().with_choices("id", ids.unwrap());
    let input = json(r#"{"id": 1152921504606846977.0}"#);
    assert_eq!(
        faults(Binder::<Big>::new().construct_with(input, &hints).result()),
        ["id: typeMismatch"]
    );
}

#[test]
fn a_number_chooses_by_its_value_unless_its_spelling_is_listed() {
    #[derive(Bindable)]
    struct Offer {
        #[bind(choices)]
        price: String,
    }
    let texts = ["0", "4", "2.50", "7.0", "1.10", "1.1", "08"];
    let prices = Choices::from_pairs(texts.map(|it| (it.to_owned(), it))).unwrap();
    let hints = Hints::new().with_choices("price", prices);
    let chosen = |sent: &str| {
        let input = strict(&format!(r#"{{"price": {sent}}}"#));
        Some(Binder::<Offer>::new().construct_with(input, &hints).into_result().ok()?.price)
    };
    let spellings = [("4.0", "4"), ("40e-1", "4"), ("-0.0", "0"), ("2.5", "2.50"), ("7", "7.0")];
    for (sent, text) in spellings.into_iter().chain([("1.10", "1.10"), ("1.1", "1.1")]) {
        assert_eq!(chosen(sent).as_deref(), Some(text), "{sent}");
    }
    for sent in ["8", "4.000000000000000000001", "4e999999999999", r#""4.0""#] {
        assert_eq!(chosen(sent), None, "{sent}");
    }
}

#[test]
fn a_listed_text_is_not_split() {
    #[derive(Bindable)]
    struct Trip {
        #[bind(choices)]
        places: Vec<String>,
    }
    let places =
        Choices::from_pairs(["Paris", "Texas", "Paris, Texas"].map(|it| (it.to_owned(), it)));
    let hints = Hints::new().with_choices("places", places.unwrap());
    let binder = Binder::<Trip>::builder().split_lists(',').hints(&hints).build().unwrap();
    let chosen = |body| binder.construct(form(body)).into_result().unwrap().places;
    assert_eq!(chosen("_places=&places=Paris,+Texas"), ["Paris, Texas"]);
    assert_eq!(chosen("places=Texas,+Paris"), ["Texas", "Paris"]);
}

#[test]
fn an_untagged_variant_stays_when_a_part_has_left_its_list() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    #[bind(untagged)]
    enum Care {
        Nobody,
        Own {
            #[bind(choices)]
            vet: u8,
            visits: u8,
        },
        Outside {
            vet: String,
            visits: u8,
        },
        Team(#[bind(choices = "vet")] Vec<u8>),
        Names(Vec<String>),
    }
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Animal {
        care: Care,
    }
    let own = editor(Animal { care: Care::Own { vet: 9, visits: 1 } });
    let document = r#"{"care": {"vet": "9", "visits": 2}}"#;
    let names = "care.vet=9&care.visits=2";
    for input in [json(document), strict(document), pairs(names), form(names)] {
        own.binds(input, |it| it.care = Care::Own { vet: 9, visits: 2 });
    }
    own.binds(json(r#"{"care": {"vet": "8", "visits": 2}}"#), |it| {
        it.care = Care::Outside { vet: "8".into(), visits: 2 };
    });
    own.binds(json(r#"{"care": null}"#), |it| it.care = Care::Nobody);

    let team = editor(Animal { care: Care::Team(vec![9, 4]) });
    team.ignores(strict(r#"{"care": ["9", "4"]}"#));
    team.binds(json(r#"{"care": ["5", "9"]}"#), |it| it.care = Care::Team(vec![5, 9]));
    team.binds(json(r#"{"care": ["8"]}"#), |it| it.care = Care::Names(vec!["8".into()]));
}

#[derive(Bindable, Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct VetId(#[bind(choices = "vet")] u8);

#[test]
fn a_key_that_is_a_choice_needs_its_list() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Shift {
        #[bind(key)]
        vet: VetId,
        hours: u8,
    }
    assert_eq!(making::<BTreeMap<VetId, u8>>(form("[4]=1")), ["4: missingChoices"]);

    // Both rows were drawn with the same key, and the page has removed the first.
    let shifts = vec![Shift { vet: VetId(4), hours: 1 }, Shift { vet: VetId(5), hours: 2 }];
    let input = form("[0].vet=%EF%BF%BD&[0].hours=2");
    Editor::new(shifts).refuses(input, &["[0].vet: missingChoices"]);
}

#[test]
fn a_ready_made_value_is_checked_in_keys_and_intermediate_types() {
    #[derive(Bindable, Debug, PartialEq)]
    #[bind(try_from = VetId)]
    struct Chief(VetId);

    impl From<VetId> for Chief {
        fn from(vet: VetId) -> Self {
            Self(vet)
        }
    }

    #[derive(Bindable, Debug, PartialEq)]
    struct Clinic {
        hours: BTreeMap<VetId, u8>,
        chief: Chief,
    }
    let hours = |vet| BTreeMap::from([(VetId(vet), 1_u8)]);
    let input = |vet| {
        Values::from([
            ("hours", Value::object(hours(vet))),
            ("chief", Value::object(Chief(VetId(vet)))),
        ])
    };
    gives(input(4), Clinic { hours: hours(4), chief: Chief(VetId(4)) });
    fails::<Clinic>(input(9), &["hours: typeMismatch", "chief: typeMismatch"]);
}
