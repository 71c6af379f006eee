//! Rules beside values that failed to bind.

use std::collections::{BTreeMap, BTreeSet};

use binder_core::{Bindable, Binder, Values};
use binder_tests::faults;

use crate::errors;

#[derive(Bindable, Default)]
struct Person {
    #[check(range(min = 18))]
    age: u8,
    #[check(email)]
    email: String,
}

fn bind<T: Bindable>(mut target: T, form: &str) -> Vec<String> {
    faults(&Binder::new().bind(&mut target, Values::from_urlencoded(form.as_bytes())))
}

#[test]
fn the_other_fields_are_checked_when_no_value_can_be_made() {
    assert_eq!(errors::<Person>("age=x&email=no"), ["age: typeMismatch", "email: email"]);
    assert_eq!(errors::<Person>("age=3"), ["email: required", "age: range"]);
}

#[test]
fn rows_keep_the_index_that_was_sent() {
    #[derive(Bindable)]
    struct Team {
        #[check(not_blank)]
        name: String,
        #[check(length(min = 3))]
        rows: Vec<Option<Box<Person>>>,
    }
    let form = "name=&rows[3].age=x&rows[3].email=no&rows[7].age=3&rows[7].email=a@b\
                &rows[9].age=20&rows[9].email=a@b";
    // Three rows were sent, so `length` has nothing to say about the two that could be made.
    assert_eq!(
        errors::<Team>(form),
        [
            "rows[3].age: typeMismatch",
            "name: not_blank",
            "rows[7].age: range",
            "rows[3].email: email"
        ]
    );
}

#[test]
fn a_default_or_an_old_value_is_not_judged_in_place_of_what_was_sent() {
    #[derive(Bindable, Default)]
    #[bind(default)]
    struct Form {
        #[check(range(min = 1), custom(|_| false))]
        count: u8,
        #[bind(required)]
        #[check(not_blank)]
        name: String,
        person: Person,
    }
    assert_eq!(
        errors::<Form>("count=x&person.age=x&person.email=a@b"),
        ["count: typeMismatch", "person.age: typeMismatch", "name: required"]
    );
    assert_eq!(bind(Person::default(), "age=x&email=a@b"), ["age: typeMismatch"]);
}

#[test]
fn an_option_that_could_not_grow_is_checked() {
    #[derive(Bindable, Default)]
    struct Form {
        partner: Option<Person>,
        #[bind(flatten)]
        own: Option<Person>,
        #[check(not_blank)]
        name: String,
    }
    assert_eq!(
        bind(Form::default(), "name=a&partner.age=x&partner.email=no"),
        ["partner.age: typeMismatch", "partner.email: email"]
    );
    assert_eq!(
        bind(Form::default(), "age=x&email=no"),
        ["age: typeMismatch", "name: not_blank", "email: email"]
    );
}

#[test]
fn each_applies_to_the_elements_that_did_bind() {
    #[derive(Bindable, Default)]
    struct Scores {
        #[check(length(min = 3), each(range(min = 1, max = 9)))]
        scores: Vec<u8>,
    }
    let expected = ["scores[0]: typeMismatch", "scores[2]: range"];
    let form = "scores[0]=x&scores[1]=5&scores[2]=10";
    assert_eq!(errors::<Scores>(form), expected);
    assert_eq!(bind(Scores::default(), form), expected);
    assert_eq!(errors::<Scores>("scores=x&scores=10"), ["scores: typeMismatch"]);

    // The old list stays, but the one that was sent is the one to judge.
    let json: Values = serde_json::from_str(r#"{"scores": ["x", 5, 10]}"#).unwrap();
    assert_eq!(faults(&Binder::new().bind(&mut Scores { scores: vec![0; 4] }, json)), expected);
}

#[test]
fn each_applies_to_a_set_that_lost_an_element() {
    #[derive(Bindable)]
    struct Form {
        #[check(length(min = 2), each(range(max = 9)))]
        seats: BTreeSet<u8>,
    }
    assert_eq!(
        errors::<Form>("seats[0]=x&seats[1]=10"),
        ["seats[0]: typeMismatch", "seats: range"]
    );
}

#[test]
fn elements_behind_a_gap_that_cannot_be_filled_are_checked() {
    #[derive(Bindable, Default)]
    struct Grades(#[check(each(one_of('a', 'b')))] Vec<char>);
    #[derive(Bindable, Default)]
    struct Form {
        #[check(each(range(max = 'f')))]
        grades: Grades,
    }
    assert_eq!(
        bind(Form::default(), "grades[2]=z"),
        ["grades[0]: required", "grades[2]: range", "grades[2]: one_of"]
    );
}

#[test]
fn the_key_of_an_entry_that_could_not_be_made_is_checked() {
    #[derive(Bindable)]
    struct Form {
        #[check(keys(length(max = 2)))]
        people: BTreeMap<String, Box<Person>>,
    }
    assert_eq!(
        errors::<Form>("people[abc].age=x&people[abc].email=no"),
        ["people[abc].age: typeMismatch", "people[abc]: length", "people[abc].email: email"]
    );
}

#[test]
fn a_variant_that_could_not_be_switched_to_is_the_one_checked() {
    #[derive(Bindable)]
    #[bind(tag = "by")]
    enum Contact {
        Phone {
            #[check(not_blank)]
            number: String,
        },
        Mail(Person),
    }
    let phone = Contact::Phone { number: String::new() };
    assert_eq!(bind(phone, "by=Mail&age=x&email=no"), ["age: typeMismatch", "email: email"]);
}

#[test]
fn a_refusing_setter_hides_only_its_own_field() {
    #[derive(Bindable)]
    struct Form {
        #[bind(set = refuse)]
        #[check(range(min = 5))]
        count: u8,
        #[check(email)]
        email: String,
    }
    fn refuse(_: &mut Form, _: u8) -> Result<(), &'static str> {
        Err("no")
    }
    assert_eq!(errors::<Form>("count=1&email=no"), ["count: methodInvocation", "email: email"]);
}

#[test]
fn every_one_of_many_rows_is_reported() {
    let rows = (0..4000).map(|row| format!("[{0}].age=x&[{0}].email=no", row * 2));
    let errors = errors::<Vec<Person>>(&rows.collect::<Vec<_>>().join("&"));
    assert_eq!(errors.len(), 8000);
    assert_eq!(errors[7999], "[7998].email: email");
}
