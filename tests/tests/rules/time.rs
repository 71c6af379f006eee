//! `past`, `future` and the clock.

use std::time::{Duration, SystemTime};

use binder_core::{Bindable, Binder, Hints};
use binder_validate::Clock;

use crate::table;

/// Which of `past`, `past(or_present)`, `future(or_present)` and `future` pass for each text, at
/// 2024-02-29 23:30 UTC.
macro_rules! verdicts {
    ($type:ty, $offset:expr, $texts:expr) => {{
        #[derive(Bindable)]
        struct Form {
            #[check(past(code = "<"), past(or_present, code = "<="))]
            #[check(future(or_present, code = ">="), future(code = ">"))]
            at: $type,
        }
        let now = SystemTime::UNIX_EPOCH + Duration::from_secs(1_709_249_400);
        let hints = Hints::new().with_context(Clock::new(move || now).with_utc_offset($offset));
        $texts.map(|text| {
            let bound = Binder::<Form>::new().construct_with([("at", text)], &hints);
            let passes = |code: &&str| bound.result().field_errors().all(|e| e.code() != *code);
            ["<", "<=", ">=", ">"].into_iter().filter(passes).collect::<Vec<_>>().join(" ")
        })
    }};
}

const BEFORE_AT_AFTER: [&str; 3] = ["< <=", "<= >=", ">= >"];

#[test]
fn a_date_is_present_all_day_in_the_clocks_offset() {
    let in_utc = ["2024-02-28", "2024-02-29", "2024-03-01"];
    assert_eq!(verdicts!(jiff::civil::Date, 0, in_utc), BEFORE_AT_AFTER);
    assert_eq!(verdicts!(chrono::NaiveDate, 0, in_utc), BEFORE_AT_AFTER);
    assert_eq!(verdicts!(time::Date, 0, in_utc), BEFORE_AT_AFTER);
    let in_berlin = ["2024-02-29", "2024-03-01", "2024-03-02"];
    assert_eq!(verdicts!(jiff::civil::Date, 3600, in_berlin), BEFORE_AT_AFTER);
}

#[test]
fn a_civil_time_is_read_in_the_clocks_offset() {
    let texts = ["2024-03-01T00:29:59", "2024-03-01T00:30", "2024-03-01T00:30:00.001"];
    assert_eq!(verdicts!(jiff::civil::DateTime, 3600, texts), BEFORE_AT_AFTER);
    assert_eq!(verdicts!(chrono::NaiveDateTime, 3600, texts), BEFORE_AT_AFTER);
    assert_eq!(verdicts!(time::PrimitiveDateTime, 3600, texts), BEFORE_AT_AFTER);
}

#[test]
fn an_instant_ignores_the_clocks_offset() {
    let texts = ["1900-01-01T00:00:00Z", "2024-03-01T08:30:00+09:00", "2024-02-29T23:30:01Z"];
    assert_eq!(verdicts!(jiff::Timestamp, 3600, texts), BEFORE_AT_AFTER);
    assert_eq!(verdicts!(chrono::DateTime<chrono::Utc>, 3600, texts), BEFORE_AT_AFTER);
    assert_eq!(verdicts!(chrono::DateTime<chrono::FixedOffset>, 3600, texts), BEFORE_AT_AFTER);
    assert_eq!(verdicts!(time::OffsetDateTime, 3600, texts), BEFORE_AT_AFTER);
    assert_eq!(verdicts!(time::UtcDateTime, 3600, texts), BEFORE_AT_AFTER);
}

#[test]
fn the_default_clock_is_the_systems() {
    table!(jiff::civil::Date, #[check(past)], "past", good: ["0001-01-01"], bad: ["9999-12-31"]);
    table!(jiff::civil::Date, #[check(future)], "future", good: ["9999-12-31"], bad: ["1999-12-31"]);
}
