//! Numbers, durations and dates are read exactly or not at all, and print as text that reads back.

#![no_main]

use std::fmt::{Debug, Display};
use std::str::FromStr;
use std::sync::LazyLock;
use std::time::Duration;

use binder_core::{Bindable, Binder, Converters, Hints, NumberFormat};
use jiff::{SignedDuration, Timestamp, civil};
use rust_decimal::Decimal;

fn read<T: Bindable + PartialEq + Debug>(text: &str) -> Option<T> {
    let converters = Converters::new();
    let value = converters.convert::<T>(text).ok()?;
    assert_eq!(converters.convert::<T>(converters.print(&value).unwrap()).unwrap(), value);
    Some(value)
}

/// The number written out with no exponent and no needless zero. `None` if it is no number, or
/// has more places than any exact type.
fn longhand(text: &str) -> Option<String> {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text).to_ascii_lowercase();
    let (mantissa, exponent) = unsigned.split_once('e').unwrap_or((&unsigned, "0"));
    let digits = mantissa.replacen('.', "", 1);
    if !is_digits(&digits) || !is_digits(exponent.strip_prefix(['+', '-']).unwrap_or(exponent)) {
        return None;
    }
    if digits.bytes().all(|digit| digit == b'0') {
        return Some("0".into());
    }
    let zeros = "0".repeat(digits.len() + 50);
    let point = zeros.len() + mantissa.find('.').unwrap_or(mantissa.len());
    let padded = format!("{zeros}{digits}{zeros}");
    let (whole, fraction) =
        padded.split_at_checked(point.checked_add_signed(exponent.parse().ok()?)?)?;
    let sign = if text.starts_with('-') { "-" } else { "" };
    let number =
        format!("{sign}{:0>1}.{}", whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
    Some(number.trim_end_matches('.').to_owned())
}

fn hexadecimal(text: &str) -> Option<String> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let digits = ["0x", "0X", "#"].iter().find_map(|mark| unsigned.strip_prefix(mark))?;
    let size = u128::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
    longhand(&format!("{}{size}", &text[..text.len() - unsigned.len()]))
}

fn check_integer<T: Bindable + FromStr + PartialEq + Debug>(text: &str) {
    let expected = hexadecimal(text).or_else(|| longhand(text)).and_then(|n| n.parse::<T>().ok());
    assert_eq!(read::<T>(text), expected);
}

/// jiff's parsers take more forms than Binder, but must agree where both read one.
fn check_date<T: Bindable + FromStr<Err: Display> + PartialEq + Debug>(text: &str) {
    if let (Some(ours), Ok(theirs)) = (read::<T>(text), text.parse::<T>()) {
        assert_eq!(ours, theirs);
    }
}

#[derive(Bindable, Debug, PartialEq)]
struct Formatted {
    amount: Option<Decimal>,
    #[bind(format = "%a %e %b %Y, %I:%M %p")]
    meeting: Option<civil::DateTime>,
    #[bind(format = "%G-W%V-%u")]
    week: Option<civil::Date>,
    #[bind(format = "%y%j %T%.f%z")]
    stamp: Option<Timestamp>,
}

/// Binders with their locale's decimal separator.
static LOCALIZED: LazyLock<[(Binder<Formatted>, char); 4]> = LazyLock::new(|| {
    [("en-IN", '.'), ("de", ','), ("fr", ','), ("de-CH", '.')].map(|(locale, point)| {
        let builder = Binder::builder().hints(&Hints::new().with_locale(locale));
        (builder.convert::<Decimal>(NumberFormat::localized()).build().unwrap(), point)
    })
});

fn check_formats(text: &str) {
    for (binder, point) in &*LOCALIZED {
        let amount = binder.construct([("amount", text)]).into_result().ok();
        let Some(value @ Formatted { amount: Some(amount), .. }) = amount else { continue };
        assert_eq!(binder.construct(binder.to_values(&value)).value(), Some(&value));
        if text.is_ascii() {
            // The `e0` of a link makes its point a decimal one.
            let (text, point) =
                text.trim().strip_suffix("e0").map_or((text, *point), |it| (it, '.'));
            let kept = text.replace(|c: char| !c.is_ascii_digit() && c != point && c != '-', "");
            assert_eq!(longhand(&amount.to_string()), longhand(&kept.replace(point, ".")));
        }
    }
    let binder = &LOCALIZED[0].0;
    for field in ["meeting", "week"] {
        if let Ok(value) = binder.construct([(field, text)]).into_result() {
            assert_eq!(binder.construct(binder.to_values(&value)).value(), Some(&value));
        }
    }
    // An offset may carry the instant out of the years that `%y` can print.
    if let Ok(Formatted { stamp: Some(stamp), .. }) =
        binder.construct([("stamp", text)]).into_result()
    {
        assert!((-370..36_200).contains(&(stamp.as_second() / 86_400)), "1969 to 2068: {stamp}");
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let text = text.trim();
    check_integer::<u8>(text);
    check_integer::<i64>(text);
    check_integer::<i128>(text);
    check_integer::<u128>(text);

    let is_zero = longhand(text).is_some_and(|number| number == "0");
    let float = text.parse().ok().filter(|n: &f64| n.is_finite() && (*n != 0.0 || is_zero));
    assert_eq!(read::<f64>(text), float);

    let exact = longhand(text).filter(|number| Decimal::from_str_exact(number).is_ok());
    assert_eq!(read::<Decimal>(text).and_then(|number| longhand(&number.to_string())), exact);

    if let (Some(ours), Ok(theirs)) = (read::<Duration>(text), text.parse::<SignedDuration>()) {
        assert_eq!(ours, theirs.unsigned_abs());
    }
    check_date::<civil::Date>(text);
    check_date::<civil::Time>(text);
    check_date::<civil::DateTime>(text);
    check_date::<Timestamp>(text);
    check_formats(text);
});
