use std::num::NonZero;

use binder_core::{Bindable, Binder, Converters, Formatter, Hints, NumberFormat, Value};
use rust_decimal::Decimal;

#[derive(Bindable)]
struct Sum<T> {
    n: T,
}

fn localized<T: Bindable>(locale: &str) -> Binder<Sum<T>>
where
    NumberFormat: Formatter<T>,
{
    let builder = Binder::builder().convert::<T>(NumberFormat::localized());
    builder.hints(&Hints::new().with_locale(locale)).build().unwrap()
}

/// The value, or the message in English.
fn read<T: Bindable>(locale: &str, value: impl Into<Value>) -> Result<T, String>
where
    NumberFormat: Formatter<T>,
{
    let outcome = localized(locale).construct([("n", value)]).into_result();
    outcome
        .map(|sum| sum.n)
        .map_err(|error| error.result().field_error("n").unwrap().message_in("en"))
}

#[test]
fn each_locale_prints_what_it_parses() {
    for (locale, text) in [
        ("en-US", "-1,234,567.25"),
        ("de", "-1.234.567,25"),
        ("de_CH", "-1’234’567.25"),
        ("fr", "-1\u{202f}234\u{202f}567,25"),
        ("es-MX", "-1,234,567.25"),
        ("zh-Hans", "-1,234,567.25"),
        ("en-IN", "-12,34,567.25"),
        ("tlh", "-1234567.25"),
    ] {
        assert_eq!(read(locale, text), Ok(-1_234_567.25), "{locale}");
        assert_eq!(
            localized(locale).get_text(&Sum { n: -1_234_567.25 }, "n").unwrap().unwrap(),
            text
        );
    }
}

#[test]
fn groups_must_have_their_size() {
    assert_eq!(read("de", "1,50"), Ok(1.5));
    assert_eq!(read::<f64>("en", "1,50"), Err("N must be a number, written like 1,234.5".into()));
    for text in [
        "1,5000", "1234,567", "1,23,456", "0,500", ",500", "1,", "1,,000", "1.", "1.000,5",
        "1.2.3", "1e3", "-", "--1", "NaN",
    ] {
        assert!(read::<f64>("en", text).is_err(), "{text}");
    }
    assert!(read::<f64>("de", "1.5").is_err() && read::<f64>("tlh", "1,500").is_err());
}

#[test]
fn what_keyboards_produce_is_accepted() {
    for (locale, text) in
        [("fr", "1 234,5"), ("de-CH", "+1'234.5"), ("de", " 1234,5 "), ("zh", "１２３４.５")]
    {
        assert_eq!(read(locale, text), Ok(1234.5), "{text}");
    }
    assert_eq!(read("de", "\u{2212},5"), Ok(-0.5));
}

#[test]
fn integers_and_decimals_stay_exact() {
    assert_eq!(read("de", "18.446.744.073.709.551.615"), Ok(u64::MAX));
    assert_eq!(read::<Decimal>("de", "1.019,90").unwrap().to_string(), "1019.90");
    assert_eq!(read::<u8>("en", "1,000"), Err("N must be a whole number from 0 to 255".into()));
    assert_eq!(read::<u32>("de", "1,5"), Err("N must be a whole number".into()));
    assert_eq!(
        read::<u32>("de", "1.0"),
        Err("N must be a whole number, written like 1.234".into())
    );
    assert_eq!(read::<NonZero<u8>>("de", "0"), Err("N must not be zero".into()));
}

#[test]
fn a_real_number_ignores_the_locale_and_is_redrawn_in_it() {
    assert_eq!(read("de", 1.125), Ok(1.125));
    let field = localized::<f64>("de").construct([("n", 1.125)]).form().field("n").unwrap();
    assert_eq!((field.text(), field.input_type()), ("1,125".into(), "text".into()));
}

#[test]
fn fixed_separators_must_be_distinct() {
    let converters =
        Converters::new().for_type::<f32>(NumberFormat::fixed(Some('_'), ',').unwrap());
    assert_eq!(converters.convert::<f32>("1_000,5").unwrap(), 1000.5);
    assert_eq!(converters.print(&1000.5_f32).unwrap(), "1_000,5");
    for (grouping, decimal) in
        [(Some(','), ','), (Some(' '), '\u{a0}'), (Some('1'), '.'), (None, '-')]
    {
        assert!(NumberFormat::fixed(grouping, decimal).is_err());
    }
}
