//! Looking errors up, adding them, their codes, and the error type.

use std::error::Error;

use binder_core::{
    Argument, BindError, Binder, BinderBuilder, BindingResult, Bound, CodeFormat, CodeResolver,
    ConfigError, Converters, DefaultCodeResolver, ErrorKind, FieldError, Hints, Kind, Rejection,
    ScalarKind, Value, Values,
};
use serde_json::json;

use crate::model::{Order, order, stored};
use crate::support::{form, notes};

fn bound_by(builder: BinderBuilder<Order>, body: &str) -> BindingResult {
    builder.object_name("order").build().unwrap().bind(&mut stored(), form(body))
}

fn bound(body: &str) -> BindingResult {
    bound_by(Binder::builder(), body)
}

#[test]
fn errors_are_looked_up_by_path_or_pattern() {
    let result = bound("count=x&copies=x&items[0].qty=x&items[1].qty=x&items[1].price=x");
    let cases: [(&str, &[&str]); 7] = [
        ("count", &["count"]),
        ("items.1.cost", &["items[1].price"]),
        ("items", &[]),
        ("co*", &["count", "copies"]),
        ("items*", &["items[0].qty", "items[1].qty", "items[1].price"]),
        ("items.1.*", &["items[1].qty", "items[1].price"]),
        ("items[*].qty", &["items[0].qty", "items[1].qty"]),
    ];
    for (path, expected) in cases {
        let found: Vec<_> = result.field_errors_at(path).map(FieldError::field).collect();
        assert_eq!(found, expected, "{path}");
    }
}

#[test]
fn an_error_has_typed_detail() {
    let result = bound("count=+x+");
    let error = result.field_error("count").unwrap();
    assert_eq!((error.object_name(), error.rejected()), ("order", Some(" x ")));
    let integer = Kind::Scalar(ScalarKind::Integer);
    assert!(
        matches!(error.kind(), ErrorKind::TypeMismatch { expected, .. } if *expected == integer)
    );
}

#[test]
fn a_fields_value_raw_value_and_type() {
    let mut order = stored();
    let result = Binder::new().bind(&mut order, form("count=x&copies=0x10"));
    for (path, text) in
        [("count", Some("x")), ("copies", Some("16")), ("title", Some("Books")), ("nope", None)]
    {
        assert_eq!(result.field_value(&order, path).as_deref(), text, "{path}");
    }
    assert_eq!(result.raw_value(&order, "count"), Some(&7_u32));
    assert_eq!((result.submitted("copies"), result.submitted("title")), (Some("0x10"), None));
    assert!(result.field_type("items[3].qty").unwrap().is::<u32>());
}

#[test]
fn errors_can_be_added_after_binding_has_returned() {
    let mut result = bound("items.1.cost=5");
    assert!(!result.has_errors());
    let too_low = Rejection::new("low").argument("least", 6).message("At least {least}");
    result.reject_value("items[1][cost]", too_low);
    result.reject("closed");

    let error = result.field_error("items[1].price").unwrap();
    assert_eq!(
        (error.code(), error.rejected(), error.kind()),
        ("low", Some("5"), &ErrorKind::Rejected)
    );
    assert_eq!(error.argument("least"), Some(&Argument::Integer(6)));
    assert_eq!(
        (error.default_message(), &*error.message()),
        (Some("At least {least}"), "At least 6")
    );
    assert_eq!(result.global_errors().next().unwrap().codes(), ["closed.order", "closed"]);
    assert_eq!(result.error_count(), 2);
    assert!(result.into_result().is_err());
}

#[test]
fn nested_paths_stack_and_unwind() {
    let mut result = bound("");
    result.nested("items", |result| {
        result.nested("[1]", |result| {
            result.reject_value("qty", "a");
            result.reject_value("", "b");
            assert!(result.field_error("qty").is_some());
        });
        result.reject_value("0.sku", "c");
    });
    result.reject_value("captcha", "d");
    result.reject_value("", "e");
    assert_eq!(notes(&result), ["items[1].qty: a", "items[1]: b", "items[0].sku: c", "captcha: d"]);
    assert_eq!(result.global_errors().map(|error| error.code()).collect::<Vec<_>>(), ["e"]);
}

fn codes(result: &BindingResult) -> Vec<String> {
    result.field_errors().next().unwrap().codes()
}

#[test]
fn codes_are_in_springs_order() {
    let expected = [
        "typeMismatch.order.items[0].price",
        "typeMismatch.order.items.price",
        "typeMismatch.items[0].price",
        "typeMismatch.items.price",
        "typeMismatch.price",
        "typeMismatch.u32",
        "typeMismatch",
    ];
    assert_eq!(codes(&bound("items.0.cost=x")), expected);
}

#[test]
fn codes_take_a_prefix_and_the_postfix_form() {
    let resolver = DefaultCodeResolver::new().prefix("e.").format(CodeFormat::Postfix);
    let result = bound_by(Binder::builder().code_resolver(resolver), "count=");
    assert_eq!(
        codes(&result),
        ["e.order.count.required", "e.count.required", "e.u32.required", "e.required"]
    );
    assert_eq!(notes(&result), ["count: e.required"]);
}

#[test]
fn the_resolver_can_be_replaced() {
    struct Slashes;

    impl CodeResolver for Slashes {
        fn global_codes(&self, code: &str, object: &str) -> Vec<String> {
            vec![format!("{object}/{code}")]
        }

        fn field_codes(
            &self,
            code: &str,
            object: &str,
            field: &str,
            of: Option<&str>,
        ) -> Vec<String> {
            vec![format!("{object}/{field}/{}/{code}", of.unwrap_or("?"))]
        }
    }

    let mut result = bound_by(Binder::builder().code_resolver(Slashes), "count=");
    result.reject("closed");
    assert_eq!(codes(&result), ["order/count/u32/required"]);
    assert_eq!(result.global_errors().next().unwrap().code(), "order/closed");
}

#[test]
fn a_processor_rewrites_binding_errors_but_not_a_validators() {
    let editor = order().with(|binder| {
        binder
            .require(["title"])
            .error_processor(|error| {
                let code = format!("bind.{}", error.code());
                error.with_rejection(code)
            })
            .validator(|_: &Order, result: &mut BindingResult| result.reject_value("paid", "own"))
    });
    let expected = ["title: bind.required", "count: bind.typeMismatch", "paid: own"];
    let result = editor.refuses(form("count=x"), &expected);
    let error = result.field_error("count").unwrap();
    assert_eq!((error.rejected(), error.source().is_some()), (Some("x"), true));
}

#[test]
fn a_bind_error_lists_every_fault_and_serializes() {
    let mut result = bound("count=x");
    result.reject(Rejection::new("closed").argument("until", 9).message("Closed until {until}"));
    let error = result.into_result().unwrap_err();
    let text = error.to_string();
    assert!(text.contains("count = \"x\"") && text.contains("Closed until 9"), "{text}");
    let expected = json!({"errors": [
        {"field": "count", "code": "typeMismatch", "message": "Count must be a whole number",
         "rejected": "x", "arguments": {}},
        {"field": null, "code": "closed", "message": "Closed until 9",
         "rejected": null, "arguments": {"until": 9}},
    ]});
    assert_eq!(serde_json::to_value(&error).unwrap(), expected);
}

/// Holds by compiling.
const _: () = {
    const fn shared<T: Clone + Send + Sync + 'static>() {}
    const fn error<E: Error + Send + Sync + 'static>() {}

    shared::<Binder<std::rc::Rc<str>>>();
    shared::<(Values, Value, Converters, Hints, BindingResult, Bound<Order>)>();
    error::<BindError>();
    error::<FieldError>();
    error::<ConfigError>();
};

#[test]
fn threads_share_a_binder() {
    let binder = &Binder::<Order>::builder().deny(["paid"]).build().unwrap();
    let counts = std::thread::scope(|scope| {
        let make = |count: u32| move || binder.construct([("title", count), ("count", count)]);
        [1, 2, 3].map(|count| scope.spawn(make(count))).map(|thread| thread.join().unwrap())
    });
    assert_eq!(counts.map(|bound| bound.into_result().unwrap().count), [1, 2, 3]);
}

#[test]
fn an_error_added_after_a_look_up_is_found_by_the_next() {
    #[derive(binder_core::Bindable)]
    struct Pair {
        left: u8,
    }

    let mut result = Binder::<Pair>::new().construct([("left", "x")]).into_parts().1;
    let codes = |result: &BindingResult| -> Vec<String> {
        result.field_errors_at("left").map(|error| error.code().to_owned()).collect()
    };
    assert_eq!(codes(&result), ["typeMismatch"]);
    result.reject_value("left", "late");
    assert_eq!(codes(&result), ["typeMismatch", "late"]);
}

#[test]
fn reject_value_finds_a_field_by_its_rust_name() {
    #[derive(binder_core::Bindable)]
    #[bind(rename_all = "camelCase")]
    struct Person {
        first_name: String,
        #[bind(rename = "kin")]
        next_of_kin: Vec<Self>,
    }

    let mut bound =
        Binder::<Person>::new().construct([("firstName", "A"), ("kin[4].firstName", "B")]);
    bound.result_mut().reject_value("first_name", "taken");
    bound
        .result_mut()
        .nested("next_of_kin[0]", |result| result.reject_value("first_name", "taken"));
    assert_eq!(notes(bound.result()), ["firstName: taken", "kin[4].firstName: taken"]);
    assert!(bound.form().field("firstName").unwrap().has_errors());
}
