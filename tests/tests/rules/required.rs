//! `required`: an `Option` must be `Some`.

use std::collections::BTreeMap;

use binder_core::{Bindable, Binder, Hints, Values};
use binder_tests::faults;

use crate::{NONE, errors, messages};

fn form(text: &str) -> Values {
    Values::from_urlencoded(text.as_bytes())
}

#[derive(Bindable, Default)]
struct Order {
    qty: Option<u8>,
    ship: bool,
    #[check(required(when = self.ship))]
    address: Option<String>,
}

#[derive(Bindable)]
struct Address {
    zip: u16,
    lines: Vec<String>,
}

#[test]
fn under_a_condition() {
    assert_eq!(errors::<Order>("address="), NONE);
    assert_eq!(errors::<Order>("ship=on&address=Elm+St"), NONE);
    assert_eq!(errors::<Order>("ship=on"), ["address: required"]);
    assert_eq!(messages::<Order>("ship=on&address=+"), ["Address is required"]);
}

#[test]
fn with_a_group_a_code_and_a_message() {
    #[derive(Bindable)]
    struct Post {
        #[check(required(groups("publish"), code = "untitled", message = "Give it a {label}"))]
        title: Option<String>,
    }
    assert_eq!(errors::<Post>(""), NONE);
    let bound = Binder::<Post>::new().construct_with(form(""), &Hints::new().with_group("publish"));
    let error = bound.result().field_error("title").unwrap();
    assert_eq!((error.code(), &*error.message()), ("untitled", "Give it a Title"));
}

#[test]
fn when_the_struct_could_not_be_made() {
    assert_eq!(errors::<Order>("qty=x&ship=on"), ["qty: typeMismatch", "address: required"]);
    assert_eq!(
        errors::<Vec<Order>>("[4].qty=x&[4].ship=on&[4].address="),
        ["[4].qty: typeMismatch", "[4].address: required"]
    );
    assert_eq!(errors::<Order>("ship=perhaps"), ["ship: typeMismatch"]);
}

#[test]
fn it_looks_at_the_value_and_not_at_the_input() {
    let binder = Binder::<Order>::new();
    let mut order = Order { ship: true, ..Order::default() };
    assert_eq!(faults(&binder.validate(&order)), ["address: required"]);

    order.address = Some("Elm St".into());
    assert_eq!(faults(&binder.validate(&order)), NONE);
    assert_eq!(faults(&binder.bind(&mut order, form("qty=2"))), NONE);
    assert_eq!(faults(&binder.bind(&mut order, form("address="))), ["address: required"]);
}

#[test]
fn through_boxes_newtypes_and_options() {
    #[derive(Bindable)]
    struct Nick(Option<String>);
    #[derive(Bindable)]
    struct Code(#[check(required)] Option<u8>);
    #[derive(Bindable)]
    struct Form<T> {
        #[check(required)]
        a: Box<Option<T>>,
        #[check(required)]
        b: Box<Nick>,
        #[check(required)]
        c: Option<Nick>,
        d: Code,
        e: Option<Code>,
    }
    assert_eq!(errors::<Form<u8>>("a=1&b=x&c=x&d=1"), NONE);
    assert_eq!(
        errors::<Form<u8>>(""),
        ["a: required", "b: required", "c: required", "d: required"]
    );

    let (a, b) = (Box::new(Some(1)), Box::new(Nick(Some("x".into()))));
    let value = Form { a, b, c: Some(Nick(None)), d: Code(Some(1)), e: Some(Code(None)) };
    assert_eq!(faults(&Binder::<Form<u8>>::new().validate(&value)), ["c: required", "e: required"]);
}

#[test]
fn inside_each() {
    #[derive(Bindable)]
    struct Form {
        #[check(each(required))]
        scores: Vec<Option<u8>>,
        #[check(each(required))]
        limits: Option<BTreeMap<String, Option<u8>>>,
    }
    assert_eq!(errors::<Form>(""), NONE);
    assert_eq!(
        errors::<Form>("scores[0]=1&scores[3]=&limits[a]=&limits[b]=2"),
        ["scores[3]: required", "limits[a]: required"]
    );
    assert_eq!(
        errors::<Form>("scores[0]=x&scores[3]="),
        ["scores[0]: typeMismatch", "scores[3]: required"]
    );
}

#[test]
fn it_never_doubles_an_error_of_binding() {
    #[derive(Bindable, Default)]
    #[bind(default)]
    struct Form {
        #[bind(required)]
        #[check(required)]
        age: Option<u8>,
        #[check(required)]
        home: Option<Address>,
        #[check(required)]
        scores: Option<Vec<u8>>,
    }
    let binder = Binder::<Form>::new();
    for (input, expected) in [
        ("home.zip=1&scores=1", "age: required"),
        ("age=x&home.zip=1&scores=1", "age: typeMismatch"),
        ("age=1&home.zip=x&scores=1", "home.zip: typeMismatch"),
        ("age=1&home.lines=a&scores=1", "home.zip: required"),
        ("age=1&home.lines[x]=a&scores=1", "home.lines[x]: invalidPath"),
        ("age=1&home.zip=1&scores[0]=x", "scores[0]: typeMismatch"),
        ("age=1&home.zip=&scores=1", "home: required"),
    ] {
        assert_eq!(faults(binder.construct(form(input)).result()), [expected], "{input}");
        assert_eq!(faults(&binder.bind(&mut Form::default(), form(input))), [expected], "{input}");
    }

    let binder = Binder::<Order>::builder().require(["address"]).build().unwrap();
    assert_eq!(faults(binder.construct(form("ship=on&address=")).result()), ["address: required"]);
}

#[test]
fn an_input_is_required_unless_a_blank_can_pass() {
    #[derive(Bindable)]
    struct Contact {
        #[check(required)]
        phone: Option<String>,
    }
    #[derive(Bindable)]
    struct Account {
        #[check(required)]
        name: Option<String>,
        #[bind(secret)]
        #[check(required)]
        password: Option<String>,
        #[check(required)]
        news: Option<bool>,
        #[check(required)]
        main: Option<Contact>,
        spare: Option<Contact>,
    }
    let required = |page: binder_core::Form| {
        let paths = ["name", "password", "news", "main", "spare.phone"].into_iter();
        paths.filter(|path| page.field(path).unwrap().is_required()).collect::<Vec<_>>()
    };
    let binder = Binder::<Account>::new();
    assert_eq!(required(binder.blank_form()), ["name", "password"]);

    let password = Some("hunter2".into());
    let stored = Account { name: None, password, news: None, main: None, spare: None };
    assert_eq!(required(binder.form(&stored)), ["name"]);
}
