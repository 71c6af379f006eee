//! What `Binder::descriptor` tells about each path.
#![expect(dead_code, reason = "the types are only described")]

use std::collections::BTreeMap;

use binder_core::{
    Argument, Bindable, Binder, BinderBuilder, BindingResult, Descriptor, Hints, NumberFormat,
    Permission, Requirement,
};

#[derive(Bindable)]
struct Order {
    #[bind(trim, required)]
    name: String,
    #[bind(clean = str::to_lowercase)]
    code: Option<Code>,
    #[bind(default = 20)]
    size: u8,
    #[bind(default)]
    #[check(range(min = 1))]
    count: u8,
    #[bind(secret, default = "a")]
    password: String,
    #[bind(format = "%d.%m.%Y")]
    day: Option<jiff::civil::Date>,
    #[bind(split = ';')]
    tags: Vec<String>,
    lines: Vec<Line>,
    prices: BTreeMap<u16, u32>,
    pay: Option<Pay>,
    next: Option<Box<Self>>,
}

#[derive(Bindable)]
struct Code(String);

#[derive(Bindable)]
struct Line {
    qty: Option<u8>,
    price: Option<u8>,
}

#[derive(Bindable)]
enum Pay {
    Cash,
    Credit(u8),
    #[bind(read_only)]
    Gift,
}

fn order(configure: impl FnOnce(BinderBuilder<Order>) -> BinderBuilder<Order>) -> Descriptor {
    configure(Binder::builder()).build().unwrap().descriptor()
}

/// Follows names and indexes. `*` is an option's content, or any row or entry.
fn at(root: &Descriptor, path: &str) -> Descriptor {
    path.split('.').fold(root.clone(), |at, step| {
        match at.shape().fields().iter().find(|field| field.name() == step) {
            Some(field) => at.field(field),
            None if step == "*" => at.element().unwrap(),
            None => at.entry(step).unwrap(),
        }
    })
}

#[test]
fn the_way_down() {
    let order = order(|it| it);
    assert!(at(&order, "next.*").shape().is::<Order>());
    assert!(at(&order, "code.*").inner().unwrap().shape().is::<String>());
    assert!(at(&order, "lines.3").shape().is::<Line>());
    assert!(at(&order, "prices.*").shape().is::<u32>());
    assert!(at(&order, "prices").key().unwrap().shape().is::<u16>());
    assert_eq!(
        [order.inner(), order.element(), order.key(), order.entry("name")],
        [const { None }; 4]
    );
    assert_eq!(at(&order, "lines").entry("first"), None);
}

#[test]
fn permissions() {
    let order = order(|it| it.deny(["lines[1].price", "prices[7]", "pay.Credit", "*size"]));
    let permission = |path| at(&order, path).permission();
    assert_eq!(["lines.1.price", "prices.7"].map(permission), [Permission::None; 2]);
    assert_eq!(["lines", "lines.1", "prices"].map(permission), [Permission::Parts; 3]);
    assert_eq!(["name", "lines.0", "lines.*.price"].map(permission), [Permission::Whole; 3]);

    let permitted = Pay::SHAPE.variants().iter().map(|it| at(&order, "pay.*").permits_variant(it));
    assert_eq!(permitted.collect::<Vec<_>>(), [true, false, false]);
    assert!(order.permits_unknown("other") && !order.permits_unknown("oversize"));
}

#[test]
fn named_parts_come_from_every_setting() {
    let order = order(|it| {
        it.deny(["prices[7]"])
            .require(["lines[2].qty"])
            .convert_at::<u8>("size", NumberFormat::localized())
    });
    assert_eq!(order.named_parts(), ["2", "7", "lines", "prices", "qty", "size"]);
}

#[test]
fn requirements() {
    let order = order(|it| it.require(["lines[*].qty", "prices[7]"]));
    let requirement = |path| at(&order, path).requirement();
    assert_eq!(["name", "lines.*.qty", "prices.7"].map(requirement), [Requirement::Value; 3]);
    assert_eq!(["prices", "lines.*"].map(requirement), [Requirement::Part; 2]);
    assert_eq!(["lines", "prices.8", "size"].map(requirement), [Requirement::None; 3]);
}

#[test]
fn missing_fields_and_defaults() {
    let order = order(|it| it);
    let may_be_missing = |path| at(&order, path).may_be_missing();
    assert_eq!(["size", "code", "tags", "password"].map(may_be_missing), [true; 4]);
    assert_eq!(["name", "count"].map(may_be_missing), [false; 2]);
    assert!(!at(&order.clone().into_strict(), "tags").may_be_missing());

    assert_eq!(at(&order, "size").default_value(), Some(Argument::from(20)));
    assert_eq!(["name", "password"].map(|path| at(&order, path).default_value()), [None, None]);
}

#[test]
fn how_text_is_read() {
    let order = order(|it| it.convert_at::<u8>("lines.qty", NumberFormat::localized()));
    let paths = ["name", "code.*", "password", "day.*", "lines.*.qty.*", "lines.*.price.*"];
    let those = |test: fn(&Descriptor) -> bool| {
        paths.into_iter().filter(|path| test(&at(&order, path))).collect::<Vec<_>>()
    };
    assert_eq!(those(Descriptor::is_trimmed), ["name"]);
    assert_eq!(those(Descriptor::is_cleaned), ["code.*"]);
    assert_eq!(those(Descriptor::is_secret), ["password"]);
    assert_eq!(those(Descriptor::is_converted), ["day.*", "lines.*.qty.*"]);
    assert_eq!(at(&order, "day.*").formats(), ["%d.%m.%Y"]);
    let separators = ["tags", "tags.*", "lines"].map(|path| at(&order, path).separator());
    assert_eq!(separators, [Some(';'), None, None]);
}

#[test]
fn settings() {
    let read = |it: Descriptor| {
        let has_group = it.hints().has_group("a");
        [it.ignores_unknown(), it.ignores_case(), it.rejects_nul(), it.has_validators(), has_group]
    };
    assert_eq!(read(order(|it| it)), [true, false, false, false, false]);
    let changed = order(|it| {
        let it = it.ignore_unknown(false).ignore_case(true).reject_nul(true);
        it.validator(|_: &Order, _: &mut BindingResult| {}).hints(&Hints::new().with_group("a"))
    });
    assert_eq!(read(changed), [false, true, true, true, true]);
}

#[test]
fn paths_that_are_treated_alike_are_equal() {
    let root = order(|it| it.deny(["next.size", "lines[1].price"]));
    assert_ne!(at(&root, "next.*"), at(&root, "next.*.next.*"));
    assert_eq!(at(&root, "next.*.next.*"), at(&root, "next.*.next.*.next.*"));
    assert_ne!(at(&root, "lines.0"), at(&root, "lines.1"));
    assert_eq!(at(&root, "lines.0"), at(&root, "lines.2"));
    assert_ne!(root.clone().into_strict(), root);
}
