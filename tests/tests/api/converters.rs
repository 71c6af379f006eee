//! Converters for a type, for a path, or for both.

use std::error::Error;
use std::num::ParseIntError;

use binder_core::{
    Bindable, Binder, BoxError, Converters, FormatContext, Formatter, Hints, formatter,
};

use crate::model::{Address, Cart, Order, address, order, stored};
use crate::support::{form, json, texts};

/// Reads a number as that many times `factor`, which shows which converter ran.
fn times(factor: u32) -> impl Formatter<u32> {
    formatter(
        move |text| text.parse::<u32>().map(|n| n * factor),
        move |n| (n / factor).to_string(),
    )
}

#[test]
fn the_most_specific_wins_whatever_the_order() {
    let editor = order().with(|binder| {
        binder
            .convert_at("items[1].qty", times(1000))
            .convert_at("items.qty", times(100))
            .convert(times(10))
    });
    let input =
        form("count=1&items[0].qty=1&items[1].qty=1&items[1].cost=1&stock[2]=3&scores[0]=5");
    editor.binds(input, |o| {
        (o.count, o.items[0].qty, o.items[1].qty, o.items[1].price) = (10, 100, 1000, Some(10));
        o.stock.insert(20, 30);
        o.scores[0] = 5;
    });
}

#[test]
fn a_converter_prints_too() {
    let binder = Binder::builder().convert_at("shipping.zip", times(10)).build().unwrap();
    let mut order = stored();
    assert_eq!(binder.get_text(&order, "shipping[zip]").unwrap().as_deref(), Some("15"));
    let result = binder.bind(&mut order, form("shipping.zip=020"));
    assert_eq!(result.field_value(&order, "shipping.zip").as_deref(), Some("20"));
    assert_eq!(result.raw_value::<u32>(&order, "shipping.zip"), Some(&200));
}

#[test]
fn blanks_never_reach_the_converter_of_a_number() {
    let editor = order().with(|binder| binder.convert(times(10)));
    editor.binds(form("shipping.zip=+&count=+2+"), |o| (o.ship().zip, o.count) = (None, 20));
    editor.refuses(form("count="), &["count: required"]);
}

#[test]
fn a_converter_may_read_a_struct_or_a_list_from_one_text() {
    let by_city = formatter(|city| Ok::<_, BoxError>(address(city)), |a: &Address| a.city.clone());
    let words = formatter(
        |text| Ok::<Vec<_>, BoxError>(text.split(' ').map(str::to_owned).collect()),
        |words| words.join(" "),
    );
    let editor = order().with(|binder| binder.convert(by_city).convert_at("tags", words));
    editor.binds(form("shipping=Lima&tags=x+y"), |o| {
        (o.shipping, o.tags) = (Some(address("Lima")), texts(&["x", "y"]));
    });
    editor.binds(form("shipping.city=Lima"), |o| o.ship().city = "Lima".into());
    editor.binds(json(r#"{"tags": ["x y"]}"#), |o| o.tags = texts(&["x y"]));
}

#[test]
fn a_converter_for_a_path_alone_rewrites_the_text_of_any_type() {
    let tagged =
        || formatter(|text| Ok::<_, BoxError>(text.replace('#', "")), |text| format!("#{text}"));
    let shared = Converters::new().for_text("count", tagged()).for_text("tags", tagged());
    let binder = Binder::builder().converters(&shared).build().unwrap();
    let mut order = stored();
    assert!(!binder.bind(&mut order, [("count", "#12"), ("tags[0]", "#x")]).has_errors());
    assert_eq!((order.count, &*order.tags[0]), (12, "x"));
    assert_eq!(binder.get_text(&order, "tags").unwrap().as_deref(), Some("#x,#b"));
}

#[test]
fn a_set_is_shared_between_binders_and_converts_with_no_target() {
    let shared = Converters::new().for_type(times(10)).for_path("count", times(100));
    order().with(|binder| binder.converters(&shared)).binds(form("count=1"), |o| o.count = 100);
    let carts = Binder::<Cart>::builder().converters(&shared).build().unwrap();
    let cart = carts.construct(form("items[0].sku=A&items[0].qty=1")).into_result().unwrap();
    assert_eq!(cart.items[0].qty, 10);
    assert_eq!(shared.convert::<Vec<u32>>(vec![1, 2]).unwrap(), [10, 20]);
    assert_eq!(shared.print(&30_u32).as_deref(), Some("3"));
}

#[test]
fn a_converter_that_fits_no_value_fails_the_build() {
    for path in ["title", "items.nope", "scores"] {
        assert!(Binder::<Order>::builder().convert_at(path, times(1)).build().is_err(), "{path}");
    }
}

#[test]
fn a_failure_keeps_its_source() {
    for editor in [order(), order().with(|binder| binder.convert(times(10)))] {
        let result = editor.refuses(
            form("count=x&stock[y]=1"),
            &["stock[y]: typeMismatch", "count: typeMismatch"],
        );
        assert!(result.field_errors().all(|error| error.source().unwrap().is::<ParseIntError>()));
    }
}

#[test]
fn a_formatter_can_follow_the_locale_of_the_call() {
    struct Yes;

    impl Formatter<bool> for Yes {
        fn parse(&self, text: &str, context: &FormatContext<'_>) -> Result<bool, BoxError> {
            Ok(text == self.print(&true, context))
        }

        fn print(&self, value: &bool, context: &FormatContext<'_>) -> String {
            let words = if context.locale() == Some("de") { ["nein", "ja"] } else { ["no", "yes"] };
            words[usize::from(*value)].to_owned()
        }
    }

    #[derive(Bindable)]
    struct Answer {
        agreed: bool,
    }

    let binder = Binder::<Answer>::builder().convert(Yes).build().unwrap();
    let bound = binder.construct_with(form("agreed=ja"), &Hints::new().with_locale("de"));
    assert_eq!(bound.field_value("agreed").as_deref(), Some("ja"));
    assert!(bound.into_result().unwrap().agreed);
    assert!(!binder.construct(form("agreed=ja")).into_result().unwrap().agreed);
}

#[test]
fn text_that_the_converter_of_a_struct_refuses_is_not_valid() {
    #[derive(Bindable)]
    struct Kind {
        id: u8,
    }
    #[derive(Bindable)]
    struct Pet {
        kind: Kind,
    }

    let by_id = formatter(|text| text.parse().map(|id| Kind { id }), |kind| kind.id.to_string());
    let bound =
        Binder::<Pet>::builder().convert(by_id).build().unwrap().construct([("kind", "dragon")]);
    assert_eq!(bound.result().field_error("kind").unwrap().message(), "Kind is not valid");
}
