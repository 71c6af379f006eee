//! The user's own functions, on a field and on a whole type.

use binder_core::{Bindable, Binder, BindingResult, Hints, Rejection};
use binder_tests::faults;

use crate::{NONE, errors, messages, submit, table};

fn no_spaces(text: &str) -> Result<(), Rejection> {
    match text.find(' ') {
        Some(at) => Err(Rejection::new("space").argument("at", at).message("Space at {at}")),
        None => Ok(()),
    }
}

#[test]
fn a_custom_rule_gives_a_bool_a_code_or_a_rejection() {
    fn sorted(numbers: &[u8]) -> Result<(), &'static str> {
        if numbers.is_sorted() { Ok(()) } else { Err("unsorted") }
    }
    table!(u8, #[check(custom(|n| n.is_power_of_two()))], "custom", good: ["4"], bad: ["5"]);
    table!(Option<String>, #[check(custom = no_spaces)], "space", good: ["a"], bad: ["a b"]);
    table!(String, #[check(custom(no_spaces, code = "own"))], "own", good: ["a"], bad: ["a b"]);

    #[derive(Bindable)]
    struct Form {
        #[check(custom(sorted), custom(|all| all.len() <= usize::from(self.most)))]
        numbers: Vec<u8>,
        most: u8,
        #[check(each(custom(no_spaces)))]
        words: Vec<String>,
    }
    assert_eq!(
        errors::<Form>("most=1&numbers=2&numbers=1"),
        ["numbers: unsorted", "numbers: custom"]
    );
    assert_eq!(messages::<Form>("most=0&words=ab+c"), ["Space at 2"]);
}

struct Taken(&'static str);

#[test]
fn a_context_is_found_by_its_type_and_its_absence_is_an_error() {
    fn is_free(name: &str, taken: &Taken) -> bool {
        name != taken.0
    }
    fn not_both(form: &Form, result: &mut BindingResult, taken: &Taken) {
        if form.name.eq_ignore_ascii_case(taken.0) {
            result.reject("similar");
        }
    }
    #[derive(Bindable)]
    #[check(custom(not_both, context = Taken))]
    struct Form {
        #[check(custom(is_free, context = Taken))]
        name: String,
    }
    let codes = |name: &str, hints: &Hints| -> Vec<String> {
        let result = Binder::new().validate_with(&Form { name: name.into() }, hints);
        let global = result.global_errors().map(|error| error.code().to_owned());
        faults(&result).into_iter().chain(global).collect()
    };
    let hints = Hints::new().with_context(Taken("ada"));
    assert_eq!(codes("bob", &hints), NONE);
    assert_eq!(codes("ada", &hints), ["name: custom", "similar"]);
    assert_eq!(codes("bob", &Hints::new()), ["name: missingContext", "missingContext"]);
}

#[derive(Bindable)]
#[check(custom(in_order))]
struct Stay {
    from: u8,
    to: u8,
}

fn in_order(stay: &Stay, result: &mut BindingResult) {
    if stay.to < stay.from {
        result.reject_value("to", "order");
    }
}

#[test]
fn a_struct_check_rejects_fields_under_the_index_that_was_sent() {
    #[derive(Bindable)]
    struct Trip {
        stays: Vec<Stay>,
        #[bind(flatten)]
        whole: Stay,
    }
    assert_eq!(errors::<Stay>("from=2&to=1"), ["to: order"]);
    let result =
        submit::<Trip>("stays[1].from=x&stays[1].to=1&stays[5].from=2&stays[5].to=01&from=2&to=1");
    assert_eq!(faults(&result), ["stays[1].from: typeMismatch", "stays[5].to: order", "to: order"]);
    assert_eq!(result.field_error("stays[5].to").unwrap().rejected(), Some("01"));
}

#[test]
fn a_struct_check_adds_nothing_to_a_field_that_failed() {
    let result = Binder::new().bind(&mut Stay { from: 1, to: 2 }, [("from", "5"), ("to", "x")]);
    assert_eq!(faults(&result), ["to: typeMismatch"]);
}

#[test]
fn a_struct_check_takes_the_common_options() {
    #[derive(Bindable)]
    #[check(custom(|_, result| result.reject_value("size", "own"), code = "big", message = "No", when = self.size > 1))]
    #[check(custom(|_, result| result.reject_value("size", "never"), groups("off")))]
    struct Form {
        size: u8,
    }
    assert_eq!(errors::<Form>("size=1"), NONE);
    assert_eq!(errors::<Form>("size=2"), ["size: big"]);
    assert_eq!(messages::<Form>("size=2"), ["No"]);
}

#[test]
fn an_enum_takes_a_check() {
    #[derive(Bindable, PartialEq)]
    #[check(custom(on_sale))]
    enum Plan {
        Old,
        New,
    }
    fn on_sale(plan: &Plan, result: &mut BindingResult) {
        if *plan == Plan::Old {
            result.reject_value("", "withdrawn");
        }
    }
    #[derive(Bindable)]
    struct Form {
        plans: Vec<Plan>,
    }
    assert_eq!(errors::<Form>("plans=New&plans=Old"), ["plans[1]: withdrawn"]);
}
