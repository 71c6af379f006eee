//! Rules as data: `Field::rules`, `Shape::rules` and `RuleKind`.

use std::collections::BTreeMap;
use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::panic::RefUnwindSafe;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU8, Ordering};

use binder_core::{
    Argument, Bindable, Field, IpVersion, LengthUnit, Operand, Rule, RuleKind, Shape,
};
use jiff::civil::{Date, date};
use rust_decimal::Decimal;

use crate::uploads::File;

/// The one rule of a field of this type, beside fields that it may read.
macro_rules! rule {
    ($(#[$attr:meta])* $type:ty) => {{
        #[derive(Bindable)]
        #[bind(rename_all = "camelCase")]
        struct Form {
            #[bind(skip)]
            _skipped: (),
            other_size: usize,
            other_text: String,
            other_list: Vec<String>,
            $(#[$attr])*
            value: $type,
        }
        let [rule] = Form::SHAPE.fields()[3].rules() else { panic!("expected one rule") };
        rule
    }};
}

/// Asserts a rule's variant, and the value of each of the variant's fields.
macro_rules! kind {
    ($(#[$attr:meta])* $type:ty => $variant:ident $({ $($field:ident: $expected:expr),* })?) => {
        match rule!($(#[$attr])* $type).kind() {
            RuleKind::$variant { $($($field,)*)? .. } => { $($(assert_eq!($field, $expected);)*)? }
            other => panic!("{other:?}"),
        }
    };
}

fn value(value: impl Into<Argument>) -> Operand {
    Operand::Value(value.into())
}

fn at(bound: impl Into<Argument>) -> Bound<Operand> {
    Included(value(bound))
}

#[derive(Bindable, PartialEq, Eq, PartialOrd, Ord)]
#[bind(rename_all = "lowercase")]
enum Plan {
    Free,
    Pro,
}

#[derive(Bindable, PartialEq, PartialOrd, Default)]
struct Cents(u64);

#[test]
fn rules_without_arguments() {
    kind!(#[check(accepted)] bool => Accepted);
    kind!(#[check(required)] Option<u8> => Required);
    kind!(#[check(alphanumeric)] String => Alphanumeric);
    kind!(#[check(ascii)] String => Ascii);
    kind!(#[check(credit_card)] String => CreditCard);
    kind!(#[check(custom(|_| true))] u8 => Custom);
    kind!(#[check(email)] String => Email);
    kind!(#[check(not_blank)] String => NotBlank);
    kind!(#[check(unique)] Vec<u8> => Unique);
}

#[test]
fn length_has_its_unit() {
    use LengthUnit::{Bytes, Chars, Elements, Graphemes, Utf16};
    #[derive(Bindable)]
    struct Tags(Vec<String>);
    const MOST: usize = 4;
    kind!(#[check(length(min = 1, max = MOST * 2))] String
        => Length { min: Some(value(1)), max: Some(value(8)), unit: Chars });
    kind!(#[check(length(bytes, equal = 5))] String
        => Length { min: Some(value(5)), max: Some(value(5)), unit: Bytes });
    kind!(#[check(length(utf16, max = 5))] String => Length { min: None, unit: Utf16 });
    kind!(#[check(length(graphemes, min = 5))] String => Length { max: None, unit: Graphemes });
    kind!(#[check(length(min = 1))] Option<Tags> => Length { unit: Elements });
    kind!(#[check(length(min = 1))] BTreeMap<u8, u8> => Length { unit: Elements });
    kind!(#[check(length(min = self.other_size, max = self.other_size + 1))] String
        => Length { min: Some(Operand::Field("otherSize")), max: Some(Operand::Unknown) });
}

#[test]
fn range_shows_exclusive_bounds() {
    kind!(#[check(range(min = -1, exclusive_max = 2.5))] f64
        => Range { min: at(-1), max: Excluded(value(2.5)) });
    kind!(#[check(range(exclusive_min = u8::MAX - 1))] u8
        => Range { min: Excluded(value(254)), max: Unbounded });
    kind!(#[check(range(min = 1 + 1, exclusive_max = self.other_size))] usize
        => Range { min: at(2), max: Excluded(Operand::Field("otherSize")) });
    kind!(#[check(range(max = self.other_text.len()))] usize
        => Range { min: Unbounded, max: Included(Operand::Unknown) });
}

#[test]
fn an_expression_takes_the_fields_type() {
    kind!(#[check(range(max = 1 << 40))] Option<u64> => Range { max: at(1_u64 << 40) });
    kind!(#[check(range(min = Default::default()))] i8 => Range { min: at(0) });
    kind!(#[check(range(min = 1 << 40))] Cents => Range { min: at(1_u64 << 40) });
    kind!(#[check(range(max = Cents(9)))] Cents => Range { max: at(9) });
    kind!(#[check(range(min = Default::default(), max = Cents(self.other_size as u64)))] Cents
        => Range { min: at(0) });
    kind!(#[check(one_of(1 << 40, 2))] u64 => OneOf { choices: value(vec![1_u64 << 40, 2]) });
}

#[test]
fn other_types_are_given_as_they_print() {
    kind!(#[check(range(min = "b"))] String => Range { min: at("b") });
    kind!(#[check(range(min = 'b'))] char => Range { min: at("b") });
    kind!(#[check(range(max = Plan::Pro))] Plan => Range { max: at("pro") });
    kind!(#[bind(format = "%d.%m.%Y")] #[check(range(max = date(2030, 12, 31)))] Date
        => Range { max: at("2030-12-31") });
    kind!(#[check(range(min = (1, 2)))] (u8, u8) => Range { min: Included(Operand::Unknown) });
}

#[test]
fn no_digit_is_lost() {
    kind!(#[check(range(min = -0.05, max = 0.1234567890123456789012))] Decimal
        => Range { min: at(-0.05), max: at("0.1234567890123456789012") });
    kind!(#[check(range(max = 9007199254740993))] u64 => Range { max: at(9_007_199_254_740_993_u64) });
    kind!(#[check(range(max = u128::MAX))] u128
        => Range { max: at("340282366920938463463374607431768211455") });
    kind!(#[check(range(max = Decimal::MAX))] Decimal
        => Range { max: at("79228162514264337593543950335") });
    kind!(#[check(range(max = 0.1_f32))] f32 => Range { max: at(0.1_f64) });
}

#[test]
fn an_expression_is_evaluated_when_asked_for() {
    static MOST: AtomicU8 = AtomicU8::new(1);
    let rule = rule!(
        #[check(range(max = MOST.load(Ordering::Relaxed)))]
        u8
    );
    for most in [2, 3] {
        MOST.store(most, Ordering::Relaxed);
        assert!(matches!(rule.kind(), RuleKind::Range { max, .. } if max == at(most)));
    }
    kind!(#[check(range(max = u8::try_from(300).ok()?))] u8 => Skipped);
}

#[test]
fn steps_and_choices() {
    const DOZEN: u32 = 12;
    static SIZES: LazyLock<Vec<String>> = LazyLock::new(|| vec!["S".into(), "M".into()]);
    kind!(#[check(multiple_of(0.05))] Decimal => MultipleOf { step: value(0.05) });
    kind!(#[check(multiple_of = DOZEN)] u64 => MultipleOf { step: value(12) });
    kind!(#[check(multiple_of(self.other_size))] u8 => MultipleOf { step: Operand::Field("otherSize") });

    let mixed = vec![Argument::Integer(1), Argument::Float(2.5)];
    kind!(#[check(one_of(1, 2.5))] f64 => OneOf { choices: value(mixed) });
    kind!(#[check(one_of("a", "b"))] String => OneOf { choices: value(vec!["a", "b"]) });
    kind!(#[check(one_of("a", stringify!(b)))] String => OneOf { choices: value(vec!["a", "b"]) });
    kind!(#[check(one_of(true))] bool => OneOf { choices: value(vec![true]) });
    kind!(#[check(one_of(Plan::Free, Plan::Pro))] Plan => OneOf { choices: value(vec!["free", "pro"]) });
    kind!(#[check(one_of = SIZES)] String => OneOf { choices: value(vec!["S", "M"]) });
    kind!(#[check(one_of = self.other_list)] String => OneOf { choices: Operand::Field("otherList") });
    kind!(#[check(one_of(1, self.other_size))] usize => OneOf { choices: Operand::Unknown });
    kind!(#[check(equals(other_text))] String => Equals { other: "otherText" });
}

#[test]
fn rules_on_text() {
    const END: &str = ".rs";
    kind!(#[check(contains("@"))] String => Contains { text: value("@") });
    kind!(#[check(prefix(self.other_text))] String => Prefix { text: Operand::Field("otherText") });
    kind!(#[check(suffix(END))] String => Suffix { text: value(".rs") });
    kind!(#[check(url)] String => Url { schemes: crate::NONE });
    kind!(#[check(url(schemes("http", "https")))] String => Url { schemes: ["http", "https"] });
    kind!(#[check(ip)] String => Ip { version: None });
    kind!(#[check(ip(v4))] String => Ip { version: Some(IpVersion::V4) });
    kind!(#[check(ip(v6))] String => Ip { version: Some(IpVersion::V6) });
    kind!(#[check(pattern(r"\d+"))] String
        => Pattern { regex: r"\d+", ecmascript: Some(r"\p{Nd}+"), matches_empty: false });
    kind!(#[check(pattern(r"a\b|"))] String => Pattern { ecmascript: None, matches_empty: true });
}

#[test]
fn matches_empty_agrees_with_the_rule() {
    macro_rules! agree {
        ($($pattern:literal)*) => {$({
            #[derive(Bindable)]
            struct Form(#[check(pattern($pattern))] String);
            let passes = !binder_core::Binder::new().validate(&Form(String::new())).has_errors();
            kind!(#[check(pattern($pattern))] String => Pattern { matches_empty: passes });
        })*};
    }
    agree!("" "a" "a*" "(a*)+b?" "a{0}" "a?b" "a|b*" "^$" "(?m)^$" r"\b" r"\b?" r"\B" r"(?-u:\B)"
        r"\<" r"\>" r"\b{start-half}" r"\b{end-half}" r"[^\s\S]");
}

#[test]
fn rules_on_dates_and_files() {
    const TYPES: [&str; 2] = ["image/*", "application/pdf"];
    kind!(#[check(past)] Date => Past { or_present: false });
    kind!(#[check(future(or_present))] Date => Future { or_present: true });
    kind!(#[check(file_size(max = 1 << 40))] File
        => FileSize { min: None, max: Some(value(1_u64 << 40)) });
    kind!(#[check(file_size(min = 1))] File => FileSize { min: Some(value(1)), max: None });
    kind!(#[check(extension(".png", "tar.gz"))] File => Extension { extensions: ["png", "tar.gz"] });
    kind!(#[check(content_type = TYPES)] File => ContentType { types: TYPES });
}

#[test]
fn options_and_nested_rules() {
    let options = |rule: &Rule| (rule.code(), rule.message(), rule.groups(), rule.has_condition());
    assert_eq!(
        options(rule!(
            #[check(email)]
            String
        )),
        (None, None, &[][..], false)
    );

    let each = rule!(
        #[check(each(keys(range(max = Plan::Pro, message = "No")), code = "c", groups("g"), when = true))]
        Vec<BTreeMap<Plan, u8>>
    );
    assert_eq!(options(each), (Some("c"), None, &["g"][..], true));
    let RuleKind::Each { rules: [keys], .. } = each.kind() else { panic!("{each:?}") };
    let RuleKind::Keys { rules: [range], .. } = keys.kind() else { panic!("{keys:?}") };
    assert_eq!(options(range), (Some("c"), Some("No"), &[][..], false));
    assert!(matches!(range.kind(), RuleKind::Range { max, .. } if max == at("pro")));
}

#[test]
fn a_walk_over_shapes_meets_each_rule_once() {
    #[derive(Bindable, PartialEq, Eq, PartialOrd, Ord)]
    #[check(custom(|_, _| {}, code = "key type"))]
    struct Key(#[check(ascii(code = "key"))] String);
    #[derive(Bindable)]
    struct Inner(#[check(ascii(code = "inner"))] String);
    #[derive(Bindable)]
    struct Outer(#[check(ascii(code = "outer"))] Option<Box<Inner>>);
    #[derive(Bindable)]
    #[bind(tag = "type")]
    #[check(custom(|_, _| {}, code = "enum"))]
    enum Entry {
        Text {
            #[check(ascii(code = "field"))]
            text: Outer,
        },
    }
    #[derive(Bindable)]
    struct Wrapped(Entry);

    fn walk(shape: &'static Shape, codes: &mut Vec<&'static str>) {
        codes.extend(shape.rules().filter_map(Rule::code));
        for field in shape.fields().iter().chain(shape.variants().iter().flat_map(|v| v.fields())) {
            codes.extend(field.rules().iter().filter_map(Rule::code));
            walk(field.shape(), codes);
        }
        shape.key().into_iter().chain(shape.element()).for_each(|inner| walk(inner, codes));
    }
    let mut codes = Vec::new();
    walk(<(BTreeMap<Key, Option<Wrapped>>,)>::SHAPE, &mut codes);
    assert_eq!(codes, ["key", "key type", "enum", "field", "outer", "inner"]);
}

#[test]
fn a_generic_type_describes_each_instance() {
    #[derive(Bindable)]
    struct Least<T: PartialOrd + Default>(#[check(range(min = T::default()))] T);
    let min = |shape: &Shape| match shape.rules().next().map(Rule::kind) {
        Some(RuleKind::Range { min, .. }) => min,
        other => panic!("{other:?}"),
    };
    assert_eq!([min(Least::<u8>::SHAPE), min(Least::<String>::SHAPE)], [at(0), at("")]);
}

#[test]
fn metadata_keeps_its_auto_traits() {
    fn is_shareable<T: Send + Sync + Unpin + RefUnwindSafe + std::panic::UnwindSafe>() {}
    is_shareable::<(Shape, Field, Rule, RuleKind)>();
}

#[test]
fn a_rule_that_reads_self_gives_no_html_attribute() {
    #[derive(Bindable)]
    struct Form {
        most: usize,
        #[check(range(min = 1, max = self.most))]
        count: usize,
        #[check(length(min = 1, max = self.most * 2))]
        text: String,
        #[check(range(min = 1, max = 9))]
        plain: usize,
    }
    let counts = Form::SHAPE.fields().iter().map(|field| field.constraints(&|_| true).len());
    assert_eq!(counts.collect::<Vec<_>>(), [0, 0, 0, 2]);
}
