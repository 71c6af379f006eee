//! `Duration`, written with units (`1h 30m`, `1.5s`) or in ISO 8601 (`PT1H30M`).

use std::time::Duration;

use super::scalar;
use crate::model::{StrictForm, deserialize};

scalar!(
    Duration, "Duration", Duration,
    parse: |text| Ok(parse(text).ok_or(NotADuration)?),
    // `Debug` is how Rust prints a duration, and it is exact: `1.5s`, `250ms`.
    print: |duration| format!("{duration:?}"),
    filler: Self::ZERO,
    strict: StrictForm::Deserialized(deserialize::<Self>),
);

#[derive(Debug, thiserror::Error)]
#[error("expected a duration with units, such as `90s`, `1h 30m` or `PT1H30M`")]
struct NotADuration;

/// Unit names and their nanoseconds, largest first.
type UnitTable = [(&'static [&'static str], u128)];

const SECOND: u128 = 1_000_000_000;
const MINUTE: u128 = 60 * SECOND;
const HOUR: u128 = 60 * MINUTE;
const DAY: u128 = 24 * HOUR;

const PLAIN: &UnitTable = &[
    (&["d"], DAY),
    (&["h"], HOUR),
    (&["m", "min"], MINUTE),
    (&["s"], SECOND),
    (&["ms"], 1_000_000),
    (&["us", "\u{b5}s", "\u{3bc}s"], 1_000),
    (&["ns"], 1),
];
// Years and months are left out: they have no fixed length.
const ISO_DATE: &UnitTable = &[(&["W"], 7 * DAY), (&["D"], DAY)];
const ISO_TIME: &UnitTable = &[(&["H"], HOUR), (&["M"], MINUTE), (&["S"], SECOND)];

fn parse(text: &str) -> Option<Duration> {
    let nanos = match text.to_ascii_uppercase().strip_prefix('P') {
        Some(iso) => match iso.split_once('T') {
            Some(("", time)) => sum(time, ISO_TIME)?,
            Some((date, time)) => sum(date, ISO_DATE)?.checked_add(sum(time, ISO_TIME)?)?,
            None => sum(iso, ISO_DATE)?,
        },
        // Zero is the same in every unit. Any other bare number would be a guess.
        None if text == "0" => 0,
        None => sum(text, PLAIN)?,
    };
    let seconds = u64::try_from(nanos / SECOND).ok()?;
    Some(Duration::new(seconds, u32::try_from(nanos % SECOND).ok()?))
}

/// Adds up one or more amounts, whose units must descend.
fn sum(mut text: &str, mut units: &UnitTable) -> Option<u128> {
    let mut total = 0_u128;
    loop {
        let (amount, rest) = split_while(text, |c| c.is_ascii_digit() || c == '.');
        let (unit, rest) = split_while(rest, char::is_alphabetic);
        let found = units.iter().position(|(names, _)| names.contains(&unit))?;
        total = total.checked_add(scale(amount, units[found].1)?)?;
        if rest.is_empty() {
            return Some(total);
        }
        (text, units) = (rest, &units[found + 1..]);
    }
}

fn split_while(text: &str, belongs: impl Fn(char) -> bool) -> (&str, &str) {
    let (head, rest) = text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()));
    (head, rest.trim_start())
}

/// `amount` times `unit`, unless that leaves part of a nanosecond.
fn scale(amount: &str, unit: u128) -> Option<u128> {
    let (whole, fraction) = amount.split_once('.').unwrap_or((amount, ""));
    let divisor = 10_u128.checked_pow(u32::try_from(fraction.len()).ok()?)?;
    let scaled = format!("{whole}{fraction}").parse::<u128>().ok()?.checked_mul(unit)?;
    scaled.is_multiple_of(divisor).then_some(scaled / divisor)
}
