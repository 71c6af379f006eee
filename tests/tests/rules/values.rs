//! The rules that compare values.

use std::num::NonZeroU8;
use std::time::Duration;

use binder_core::{Argument, Bindable, Binder};
use binder_tests::faults;
use jiff::civil::{Date, date};
use rust_decimal::Decimal;

use crate::{NONE, errors, messages, submit, table};

#[test]
fn a_number_literal_fits_every_type_of_number() {
    table!(u8, #[check(range(min = 18, max = 120))], "range", good: ["18", "120"], bad: ["17", "121"]);
    table!(i64, #[check(range(min = -5, max = 1e3))], "range", good: ["-5", "1000"], bad: ["-6", "1001"]);
    table!(i8, #[check(range(min = -0.5, max = 2.5))], "range", good: ["0", "2"], bad: ["-1", "3"]);
    table!(u128, #[check(range(max = 0xff))], "range", good: ["255"], bad: ["256", &u128::MAX.to_string()]);
    table!(i128, #[check(range(min = 0.5))], "range", good: [&i128::MAX.to_string()], bad: [&i128::MIN.to_string()]);
    table!(NonZeroU8, #[check(range(min = 0, max = 9))], "range", good: ["1"], bad: ["10"]);
    table!(f64, #[check(range(min = 1, max = 2.1))], "range", good: ["1", "2.1"], bad: ["0.99", "2.1000001"]);
    table!(f32, #[check(range(min = 0.7, max = 1.1))], "range", good: ["0.7", "1.1"], bad: ["1.11"]);
    table!(f64, #[check(range(max = 1e300))], "range", good: ["1e300"], bad: ["1e301"]);
    table!(Decimal, #[check(range(min = 0.01, max = 100))], "range",
        good: ["0.010", "100.00"], bad: ["0.0099999999999999999999", "100.000000000000000000001"]);
}

#[test]
fn range_takes_any_ordered_type() {
    #[derive(Bindable, PartialEq, PartialOrd)]
    enum Size {
        Small,
        Medium,
        Large,
    }
    table!(Size, #[check(range(max = Size::Medium))], "range", good: ["Small", "Medium"], bad: ["Large"]);
    table!(char, #[check(range(min = 'a', max = 'f'))], "range", good: ["a", "f"], bad: ["g", "A"]);
    table!(String, #[check(range(min = "b", exclusive_max = "d"))], "range", good: ["b", "cz"], bad: ["az", "d"]);
    table!(Option<u32>, #[check(range(max = 60 * 60))], "range", good: ["3600", ""], bad: ["3601"]);
    table!(Duration, #[check(range(min = Duration::from_secs(90)))], "range", good: ["2m"], bad: ["1m"]);
    table!(Option<Date>, #[check(range(min = date(2020, 1, 1)))], "range", good: ["2020-01-01"], bad: ["2019-12-31"]);
    table!(Decimal, #[check(range(exclusive_min = Decimal::ZERO))], "range", good: ["0.1"], bad: ["0.0"]);
}

#[test]
fn a_bound_may_be_a_newtype_or_what_it_holds() {
    #[derive(Bindable, PartialEq, PartialOrd)]
    struct Cents(u32);
    const MOST: u32 = 9;
    table!(Cents, #[check(range(max = 9))], "range", good: ["9"], bad: ["10"]);
    table!(Option<Cents>, #[check(range(min = 1, max = MOST))], "range", good: ["9"], bad: ["0", "10"]);
    table!(Cents, #[check(range(max = Cents(9)))], "range", good: ["9"], bad: ["10"]);
}

#[test]
fn nan_is_in_no_range_and_no_multiple() {
    #[derive(Bindable)]
    struct Reading {
        #[check(range(min = 0), range(max = 1), multiple_of(1))]
        value: f64,
    }
    let result = Binder::new().validate(&Reading { value: f64::NAN });
    assert_eq!(faults(&result), ["value: range", "value: range", "value: multiple_of"]);
}

#[test]
fn range_says_which_bound_was_passed() {
    #[derive(Bindable)]
    struct Form {
        #[check(range(min = 18, max = 120))]
        age: Option<u8>,
        #[check(range(exclusive_min = 0, max = 0.5))]
        share: Option<f32>,
        #[check(range(min = date(2020, 1, 31)))]
        start: Option<Date>,
        #[check(range(min = (1, 2)))]
        version: Option<(u8, u8)>,
    }
    assert_eq!(messages::<Form>("age=7"), ["Age must be between 18 and 120"]);
    assert_eq!(messages::<Form>("share=0"), ["Share must be greater than 0"]);
    assert_eq!(messages::<Form>("share=1"), ["Share must be at most 0.5"]);
    assert_eq!(messages::<Form>("start=2020-01-30"), ["Start must be 2020-01-31 or later"]);
    assert_eq!(messages::<Form>("version[0]=1&version[1]=1"), ["Version is not valid"]);

    let result = submit::<Form>("age=+007");
    let error = result.field_error("age").unwrap();
    assert_eq!(error.rejected(), Some(" 007"));
    assert_eq!(error.argument("min"), Some(&Argument::Integer(18)));
    assert_eq!(error.codes(), ["range.target.age", "range.age", "range.u8", "range"]);
}

#[test]
fn a_bound_may_be_another_field() {
    #[derive(Bindable)]
    struct Stay {
        guests: u8,
        from: Option<Date>,
        #[check(range(exclusive_min = self.from))]
        to: Date,
    }
    assert_eq!(
        messages::<Stay>("guests=1&from=2024-05-02&to=2024-05-02"),
        ["To must be after 2024-05-02"]
    );
    assert_eq!(errors::<Stay>("guests=1&to=2024-05-02"), NONE);
    assert_eq!(errors::<Stay>("guests=1&from=x&to=2024-05-02"), ["from: typeMismatch"]);
    assert_eq!(errors::<Stay>("from=2024-05-03&to=2024-05-02"), ["guests: required", "to: range"]);
}

#[test]
fn multiple_of_is_exact() {
    const DOZEN: u32 = 12;
    table!(i32, #[check(multiple_of(5))], "multiple_of", good: ["0", "-15", "20"], bad: ["1", "-7"]);
    table!(i8, #[check(multiple_of(2))], "multiple_of", good: ["-128"], bad: ["127"]);
    table!(u64, #[check(multiple_of = DOZEN)], "multiple_of", good: ["24"], bad: ["25"]);
    table!(u8, #[check(multiple_of(1.5))], "multiple_of", good: ["3", "30"], bad: ["1", "10"]);
    table!(f64, #[check(multiple_of(0.1))], "multiple_of",
        good: ["0.3", "-19.9", "1e300"], bad: ["0.35", "0.30000000000000004", "1e-300"]);
    table!(f64, #[check(multiple_of(3))], "multiple_of", good: ["3e300"], bad: ["1e300"]);
    table!(f32, #[check(multiple_of(0.01))], "multiple_of", good: ["19.99"], bad: ["19.995"]);
    table!(Decimal, #[check(multiple_of(0.05))], "multiple_of", good: ["1.150", "2"], bad: ["1.151", "0.01"]);
}

#[test]
fn one_of() {
    #[derive(Bindable, PartialEq)]
    enum Plan {
        Free,
        Pro,
        Team,
    }
    const COLOURS: &[&str] = &["red", "green"];
    table!(String, #[check(one_of("a", "b"))], "one_of", good: ["a", "b"], bad: ["", "A", "ab"]);
    table!(f64, #[check(one_of(1, 2.5))], "one_of", good: ["1.0", "2.5"], bad: ["2"]);
    table!(Option<u8>, #[check(one_of = [1, 2])], "one_of", good: ["1", ""], bad: ["3"]);

    #[derive(Bindable)]
    struct Form {
        #[check(one_of(Plan::Pro, Plan::Team))]
        plan: Plan,
        #[check(one_of = COLOURS)]
        colour: String,
    }
    assert_eq!(errors::<Form>("plan=Team&colour=red"), NONE);
    assert_eq!(
        messages::<Form>("plan=Free&colour=blue"),
        ["Plan must be one of: Pro, Team", "Colour must be one of: red, green"]
    );
}

#[test]
fn accepted_and_unique() {
    #[derive(Bindable)]
    struct Form {
        #[check(accepted)]
        terms: bool,
        #[check(unique)]
        seats: Vec<u8>,
    }
    assert_eq!(errors::<Form>("terms=on&seats=1&seats=2"), NONE);
    assert_eq!(errors::<Form>("seats=1&seats=2&seats=01"), ["terms: accepted", "seats: unique"]);
}

#[test]
fn equals_compares_with_a_sibling_that_did_bind() {
    #[derive(Bindable)]
    #[bind(rename_all = "camelCase")]
    struct Form {
        #[bind(skip)]
        _hidden: (),
        age: u8,
        new_pin: Option<u16>,
        #[check(equals(new_pin))]
        again: u16,
    }
    assert_eq!(errors::<Form>("age=1&newPin=7&again=7"), NONE);
    assert_eq!(messages::<Form>("age=1&newPin=7&again=8"), ["Again must match New pin"]);
    assert_eq!(errors::<Form>("age=1&again=8"), ["again: equals"]);
    assert_eq!(errors::<Form>("age=x&newPin=7&again=8"), ["age: typeMismatch", "again: equals"]);
    assert_eq!(errors::<Form>("age=1&newPin=x&again=8"), ["newPin: typeMismatch"]);
}
