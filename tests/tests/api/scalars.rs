//! Nothing is truncated, wrapped or guessed.

use binder_core::Converters;

use crate::model::order;
use crate::support::{json, mismatches, reads};

#[test]
fn an_integer_takes_any_spelling_of_an_exact_whole_number() {
    reads::<i64>(&[
        (" 7\t", 7),
        ("+7", 7),
        ("007", 7),
        ("5.0", 5),
        ("1e3", 1000),
        ("-1.5E3", -1500),
        ("1200e-2", 12),
        ("0x1F", 31),
        ("-0x1f", -31),
        ("#1F", 31),
        ("0e999999999999", 0),
        // One more than a float can hold exactly.
        ("9007199254740993.0", 9_007_199_254_740_993),
        ("9.007199254740993e15", 9_007_199_254_740_993),
    ]);
    reads::<u8>(&[("-0", 0), ("2.55e2", 255)]);
}

#[test]
fn anything_else_is_not_an_integer() {
    mismatches::<i32>(&[
        "3.9",
        "1e-1",
        "1,5",
        "1,000",
        "1 200",
        "1_000",
        "NaN",
        "1e999",
        "1e1000000000",
        "5L",
        "0b1",
        "0x",
        "--1",
        "+-1",
        ".",
        "e3",
        "\u{664}\u{662}",
        "2147483648",
        "0xFFFFFFFF",
        "true",
    ]);
    mismatches::<u8>(&["256", "-1", "2.56e2"]);
}

#[test]
fn a_float_must_be_finite() {
    reads::<f64>(&[(" 1.5 ", 1.5), (".5", 0.5), ("-2e-3", -0.002), ("0.0e5", 0.0)]);
    mismatches::<f64>(&["NaN", "inf", "-Infinity", "1e999", "1e-999", "1,5", "2.5f", "0x1.8p1"]);
    mismatches::<f32>(&["1e39"]);
}

#[test]
fn a_short_decimal_is_the_float_that_the_standard_parser_gives() {
    let converters = Converters::new();
    // A stride with no pattern in decimal visits every length of up to 17 digits.
    for number in (0..2_000_u64).map(|step| step.pow(5) * 3 + step) {
        let digits = number.to_string();
        for (whole, fraction) in (1..=digits.len()).map(|point| digits.split_at(point)) {
            let text = format!("{whole}.{fraction}");
            assert_eq!(converters.convert::<f64>(&*text).ok(), text.parse().ok(), "{text}");
            assert_eq!(converters.convert::<f32>(&*text).ok(), text.parse().ok(), "{text}");
        }
    }
    mismatches::<f64>(&["1.2.3", "1..", "."]);
}

#[test]
fn booleans_are_trimmed_words() {
    reads(&[("true", true), (" ON ", true), ("Yes", true), ("1", true)]);
    reads(&[("false", false), ("off", false), ("NO", false), ("0", false)]);
    mismatches::<bool>(&["2", "y", "maybe"]);
}

#[test]
fn a_char_is_any_one_scalar_value() {
    reads(&[("a", 'a'), (" ", ' '), ("😀", '😀')]);
    mismatches::<char>(&["ab", " a", "e\u{301}", "\\u0041"]);
}

#[test]
fn typed_numbers_follow_the_same_rules() {
    let converters = Converters::new();
    assert_eq!(converters.convert::<u8>(5.0).unwrap(), 5);
    assert_eq!(converters.convert::<u128>(u128::MAX).unwrap(), u128::MAX);
    assert_eq!(converters.convert::<f64>(0.1_f32).unwrap(), 0.1);
    assert_eq!(converters.convert::<String>(-3).unwrap(), "-3");
    assert!(converters.convert::<u8>(256).is_err());
    assert_eq!([0, 1].map(|bit| converters.convert::<bool>(bit).unwrap()), [false, true]);
    assert!(converters.convert::<bool>(2).is_err());
    assert!(converters.convert::<char>(7).is_err());
    assert!(converters.convert::<f64>(f64::NAN).is_err());
    order().refuses(json(r#"{"count": 3.9}"#), &["count: typeMismatch"]);
    // The JSON parser has rounded this to a float before the binder sees it.
    let huge: binder_core::Value = serde_json::from_str("18446744073709551617").unwrap();
    let converted = converters.convert::<u128>(huge).ok();
    assert!(matches!(converted, None | Some(18_446_744_073_709_551_617)), "{converted:?}");
}

#[test]
fn values_print_as_rust_prints_them() {
    let converters = Converters::new();
    assert_eq!(converters.print(&1e7_f64).unwrap(), "10000000");
    assert_eq!(converters.print(&0.1_f32).unwrap(), "0.1");
    assert_eq!(converters.print(&Some(true)).unwrap(), "true");
    assert_eq!(converters.print(&None::<u8>), None);
}
