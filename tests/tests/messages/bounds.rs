//! A rule's message shows a value as its field prints it.

use std::collections::BTreeMap;

use binder_core::{Bindable, Binder, BindingResult, Hints, Messages, NumberFormat, formatter};
use rust_decimal::Decimal;
use serde_json::{json, to_value};

#[derive(Bindable)]
struct Cents(i64);

#[derive(Bindable)]
struct Metres(f64);

#[derive(Bindable)]
struct Parcel {
    #[check(range(min = 1.125))]
    weight: Option<f64>,
    #[check(range(min = 1.125))]
    unformatted: Option<f32>,
    #[check(range(min = 1.125, max = 5000))]
    count: Option<i32>,
    #[check(range(min = 1000, message = "{min, plural, one {# Stück} other {# Stücke}}"))]
    pieces: Option<i32>,
    #[check(range(exclusive_max = Decimal::new(1125, 0)), multiple_of(Decimal::new(125, 3)))]
    price: Option<Decimal>,
    #[check(multiple_of(0.125))]
    tip: Option<Decimal>,
    #[check(each(one_of(0.5, 1500)), length(min = 1000, when = !self.sizes.is_empty()))]
    sizes: Vec<f64>,
    #[check(range(min = 150))]
    fee: Option<Cents>,
    #[check(range(min = 1.125))]
    height: Option<Box<Metres>>,
    #[check(keys(range(min = 1000, message = "ab {min}")))]
    stock: BTreeMap<i32, bool>,
}

fn bind(messages: Messages, name: &str, value: &str) -> BindingResult {
    let cents = formatter(|text| text.parse().map(Cents), |cents| format!("{} ct", cents.0));
    let binder = Binder::<Parcel>::builder()
        .convert::<f64>(NumberFormat::localized())
        .convert::<i32>(NumberFormat::localized())
        .convert::<Decimal>(NumberFormat::localized())
        .convert::<Cents>(cents);
    let hints = Hints::new().with_messages(messages).with_locale("de");
    binder.build().unwrap().construct_with([(name, value)], &hints).into_parts().1
}

#[test]
fn bounds_steps_and_choices_are_printed_by_the_field() {
    for (name, value, expected) in [
        ("weight", "1", "mindestens 1,125 sein"),
        ("unformatted", "1", "mindestens 1.125 sein"),
        ("count", "1", "zwischen 1,125 und 5.000"),
        ("pieces", "1", "1.000 Stücke"),
        ("price", "2000", "kleiner als 1.125 sein"),
        ("price", "0,1", "von 0,125 sein"),
        ("tip", "0,1", "von 0,125 sein"),
        ("sizes", "1", "0,5; 1.500"),
        ("sizes", "0,5", "mindestens 1000 "),
        ("fee", "1", "mindestens 150 ct sein"),
        ("height", "1", "mindestens 1,125 sein"),
        ("stock[1]", "on", "ab 1000"),
    ] {
        let message = bind(Messages::new(), name, value).field_errors().next().unwrap().message();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn the_arguments_stay_numbers() {
    let errors = to_value(bind(Messages::new(), "count", "1")).unwrap();
    assert_eq!(errors["errors"][0]["arguments"], json!({"min": 1.125, "max": 5000}));
}

#[test]
fn springs_placeholders_show_the_same() {
    let messages = Messages::new().with_spring_catalogue("de", "Min={1}").unwrap();
    for (name, expected) in [("weight", "1,125"), ("unformatted", "1.125"), ("fee", "150 ct")] {
        let result = bind(messages.clone(), name, "1");
        assert_eq!(result.field_error(name).unwrap().message(), expected);
    }
}

#[test]
fn choices_with_a_decimal_comma_are_set_apart_by_semicolons() {
    #[derive(Bindable)]
    struct Screw {
        #[check(one_of(1.5, 2.25))]
        size: f64,
    }
    let binder = crate::localizing::<Screw>().build().unwrap();
    for (tag, choices) in [("de", "1,5; 2,25"), ("en", "1.5, 2.25")] {
        let bound = binder.construct_with([("size", "1")], &crate::locale(tag));
        let message = bound.result().field_error("size").unwrap().message();
        assert!(message.contains(choices), "{message}");
    }
}
