use std::num::NonZero;

use binder_core::{Bindable, Binder, Converters, Formatter, Hints, Messages, NumberFormat, Value};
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
fn separators_are_those_of_cldr() {
    for (locale, text) in [
        ("it-IT", "12.345"),
        ("is", "12.345"),
        ("mk", "12.345"),
        ("ar-MA", "12.345"),
        ("in_ID", "12.345"),
        ("sr-Latn-ME", "12.345"),
        ("en-Latn-NL", "12.345"),
        ("fr-LU", "12.345"),
        ("de-u-co-phonebk", "12.345"),
        ("de-x-ch", "12.345"),
        ("es-MX", "12,345"),
        ("es-419", "12,345"),
        ("kk-CN", "12,345"),
        ("en-u-rg-uszzzz", "12,345"),
        ("kk", "12 345"),
        ("pt-AO", "12 345"),
        ("fr-CH", "12'345"),
        ("fr-CH", "12\u{202f}345"),
    ] {
        assert_eq!(read(locale, text), Ok(12_345.0), "{locale}");
    }
    assert_eq!([read("es-MX", "1.250"), read("nl", "19,90")], [Ok(1.25), Ok(19.9)]);
    assert_eq!(read("bn", "12,34,567"), Ok(1_234_567));
}

#[test]
fn an_unknown_locale_refuses_what_could_be_two_numbers() {
    for locale in ["tlh", "und", "ita", "de-Cyrl", "es-484", "é"] {
        let refusal = read::<f64>(locale, "12.345").unwrap_err();
        assert!(refusal.starts_with("N could mean two numbers") && refusal.ends_with("1.2340"));
        assert!(read::<u32>(locale, "1.000").is_err() && read::<f64>(locale, "1,5").is_err());
        for (text, number) in [("12.34", 12.34), ("0.345", 0.345), ("1234.567", 1234.567)] {
            assert_eq!(read(locale, text), Ok(number), "{locale}");
        }
        let text = localized(locale).get_text(&Sum { n: -12.345 }, "n").unwrap().unwrap();
        assert_eq!((text.as_str(), read(locale, text.as_str())), ("-12.3450", Ok(-12.345)));
    }
}

#[test]
fn a_call_with_no_locale_is_read_as_rust_writes() {
    let converters = Converters::new().for_type::<f64>(NumberFormat::localized());
    assert_eq!(converters.convert::<f64>("12.345").unwrap(), 12.345);
    assert_eq!(converters.print(&12.345).unwrap(), "12.345");
}

#[test]
fn other_digits_and_signs_are_read() {
    for (locale, text) in [
        ("ar", "-١٢٫٥"),
        ("ar-EG", "\u{61c}-١٢٫٥"),
        ("de-u-nu-arab", "\u{61c}-١٢٫٥"),
        ("fa", "\u{200e}\u{2212}۱۲٫۵"),
        ("ps", "\u{200e}-\u{200e}۱۲٫۵"),
        ("he", "\u{200e}-12.5"),
        ("he", "\u{2066}-12.5\u{2069}"),
        ("ja", "－１２．５"),
        ("bn", "-১২.৫"),
        ("my", "-၁၂.၅"),
        ("tlh", "-١٢٫٥"),
    ] {
        assert_eq!(read(locale, text), Ok(-12.5), "{locale} {text}");
    }
    assert_eq!([read("ar-LB", "١٢٬٣٤٥"), read("zh", "１２，３４５")], [Ok(12_345), Ok(12_345)]);
    for (locale, text) in [("km", "១២.៣៤៥"), ("he", "1\u{200f}2"), ("ar", "١٬٥"), ("en", "1²")]
    {
        assert!(read::<f64>(locale, text).is_err(), "{locale} {text}");
    }
}

#[test]
fn a_lenient_format_takes_either_separator_where_only_one_reading_fits() {
    let binder = Binder::<Sum<f64>>::builder().convert::<f64>(NumberFormat::localized().lenient());
    let binder = binder.build().unwrap();
    for (locale, text, expected) in [
        ("es", "1.50", Some(1.5)),
        ("es", "0.500", Some(0.5)),
        ("es", "1,234.5", Some(1234.5)),
        ("es", "1.500", Some(1500.0)),
        ("en-NL", "14.99", Some(14.99)),
        ("en", "14,99", Some(14.99)),
        ("en", "1.234.567", Some(1_234_567.0)),
        ("en", "1 234,5", Some(1234.5)),
        ("fr", "1.500", None),
        ("de-CH", "1,500", None),
        ("tlh", "1,500", None),
        ("tlh", "1,5", Some(1.5)),
        ("en", "1,2,3", None),
    ] {
        let bound = binder.construct_with([("n", text)], &Hints::new().with_locale(locale));
        assert_eq!(bound.value().map(|sum| sum.n), expected, "{locale} {text}");
    }
}

#[test]
fn numbers_follow_the_client_unless_the_program_chooses() {
    let binder = localized::<f64>("en");
    let read = |binder: &Binder<Sum<f64>>, hints: &Hints| {
        binder.construct_with([("n", "12.345")], hints).into_result().ok().map(|sum| sum.n)
    };
    let client = |header| Hints::new().with_accept_language(header, &Messages::new());
    for (header, expected) in [
        ("it-IT", Some(12_345.0)),
        ("en;q=0.9, it", Some(12_345.0)),
        (", it;q=0.1", Some(12_345.0)),
        ("es-MX, es;q=0.9", Some(12.345)),
        ("tlh, de;q=0.9", None),
        ("it;q=0", Some(12.345)),
        ("*", Some(12.345)),
        ("", Some(12.345)),
    ] {
        assert_eq!(read(&binder, &client(header)), expected, "{header}");
    }
    let form = binder.form_with(Some(&Sum { n: 1234.5 }), &client("it"));
    assert_eq!((form.locale(), form.field("n").unwrap().text()), ("en", "1.234,5".into()));
    assert_eq!(read(&binder, &client("it").with_locale("en")), Some(12.345));

    let german = Hints::new().with_number_locale("de");
    assert_eq!(read(&binder, &german.clone().with_locale("en")), Some(12_345.0));
    let builder = Binder::builder().convert::<f64>(NumberFormat::localized());
    assert_eq!(read(&builder.hints(&german).build().unwrap(), &client("en-US")), Some(12_345.0));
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
