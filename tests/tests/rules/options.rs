//! `code`, `message`, `when` and `groups`.

use binder_core::{Bindable, Binder, Hints};
use binder_tests::faults;

use crate::{NONE, errors, messages};

#[test]
fn code_and_message() {
    #[derive(Bindable)]
    struct Form {
        #[check(length(min = 3, code = "short"))]
        #[check(email(message = "{rejected} is no address"))]
        email: String,
        #[check(each(ascii, length(max = 1, code = "long"), code = "tag", message = "Bad tag"))]
        tags: Vec<String>,
    }
    let form = "email={}&tags=éé";
    assert_eq!(
        errors::<Form>(form),
        ["email: short", "email: email", "tags[0]: tag", "tags[0]: long"]
    );
    assert_eq!(
        messages::<Form>(form),
        ["Email must be at least 3 characters long", "{} is no address", "Bad tag", "Bad tag"]
    );
}

#[test]
fn messages_follow_the_locale_of_the_call() {
    #[derive(Bindable)]
    struct Form {
        #[check(length(min = 1))]
        items: Vec<u8>,
    }
    let hints = Hints::new().with_locale("de-CH");
    let result = Binder::new().validate_with(&Form { items: Vec::new() }, &hints);
    let message = result.field_error("items").unwrap().message();
    assert_eq!(message, "„Items“ muss mindestens 1 Eintrag haben");
}

#[test]
fn a_condition_on_fields_needs_only_those_fields() {
    #[derive(Bindable)]
    struct Order {
        qty: u8,
        #[bind(default)]
        gift: bool,
        r#type: Option<String>,
        #[check(not_blank(when = self.gift && self.r#type.as_deref() != Some("plain")))]
        note: String,
    }
    assert_eq!(errors::<Order>("qty=1&note="), NONE);
    assert_eq!(errors::<Order>("qty=1&gift=on&type=plain&note="), NONE);
    assert_eq!(errors::<Order>("qty=1&gift=on&note="), ["note: not_blank"]);
    assert_eq!(errors::<Order>("qty=x&gift=on&note="), ["qty: typeMismatch", "note: not_blank"]);
    assert_eq!(errors::<Order>("qty=1&gift=x&note="), ["gift: typeMismatch"]);
}

#[test]
fn a_condition_on_the_struct_needs_all_of_it() {
    #[derive(Bindable)]
    struct Order {
        qty: u8,
        #[check(not_blank(when = Self::is_large), email(when = self.is_large()))]
        #[check(ip(when = |order| order.qty > 99))]
        note: String,
    }
    impl Order {
        fn is_large(&self) -> bool {
            self.qty > 9
        }
    }
    assert_eq!(errors::<Order>("qty=9&note="), NONE);
    assert_eq!(errors::<Order>("qty=10&note="), ["note: not_blank", "note: email"]);
    assert_eq!(errors::<Order>("qty=100&note=a@b"), ["note: ip"]);
    assert_eq!(errors::<Order>("qty=x&note="), ["qty: typeMismatch"]);
    let mut stored = Order { qty: 10, note: String::new() };
    assert_eq!(faults(&Binder::new().bind(&mut stored, [("qty", "x")])), ["qty: typeMismatch"]);
}

#[test]
fn a_group_adds_its_rules_to_those_that_always_run() {
    const REVIEW: &str = "review";
    #[derive(Bindable)]
    struct Post {
        #[check(ascii, length(min = 5, groups("publish", REVIEW)))]
        title: String,
        #[check(each(not_blank, groups = "publish"))]
        tags: Vec<String>,
    }
    let post = Post { title: "é".into(), tags: vec![String::new()] };
    let with = |group| faults(&Binder::new().validate_with(&post, &Hints::new().with_group(group)));
    assert_eq!(with("draft"), ["title: ascii"]);
    assert_eq!(with("review"), ["title: ascii", "title: length"]);
    assert_eq!(with("publish"), ["title: ascii", "title: length", "tags[0]: not_blank"]);
}
