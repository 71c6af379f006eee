//! Dates and times of several crates, placed on one time line.

use std::cmp::Ordering;
use std::time::SystemTime;

use crate::clock::Clock;

const SECOND: i128 = 1_000_000_000;
const DAY: i128 = 86_400 * SECOND;

/// A type that can be in the past or the future.
#[diagnostic::on_unimplemented(
    message = "this rule needs a date or an instant, which `{Self}` is not",
    label = "does not fit the field's type",
    note = "for the types of `jiff`, `chrono` or `time`, turn on that feature of `binder-validate`"
)]
pub trait Moment {
    /// What a value of the type stands for.
    const SCALE: Scale;

    /// The nanoseconds from the start of 1970 to its own start.
    fn nanoseconds(&self) -> i128;
}

/// What a date or time stands for.
#[derive(Clone, Copy, Debug)]
pub enum Scale {
    /// A whole day, in the clock's offset.
    Day,
    /// A date and time, in the clock's offset.
    Civil,
    /// An instant.
    Instant,
}

/// Whether `moment` is before, at or after the present.
pub(crate) fn compare<M: Moment>(moment: &M, clock: &Clock) -> Ordering {
    let now = clock.now().nanoseconds();
    let local = now + i128::from(clock.utc_offset) * SECOND;
    moment.nanoseconds().cmp(&match M::SCALE {
        Scale::Day => local - local.rem_euclid(DAY),
        Scale::Civil => local,
        Scale::Instant => now,
    })
}

macro_rules! moments {
    ($($type:ty: $scale:ident, $nanoseconds:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Moment for $type {
            const SCALE: Scale = Scale::$scale;

            fn nanoseconds(&self) -> i128 {
                let nanoseconds: fn(&Self) -> i128 = $nanoseconds;
                nanoseconds(self)
            }
        }
    )*};
}

moments! {
    SystemTime: Instant, |time| match time.duration_since(Self::UNIX_EPOCH) {
        Ok(after) => after.as_nanos().cast_signed(),
        Err(before) => -before.duration().as_nanos().cast_signed(),
    };
}

#[cfg(feature = "jiff")]
moments! {
    jiff::civil::Date: Day, |date| date.at(0, 0, 0, 0).nanoseconds();
    jiff::civil::DateTime: Civil, |civil| {
        civil.duration_since(jiff::civil::date(1970, 1, 1).at(0, 0, 0, 0)).as_nanos()
    };
    jiff::Timestamp: Instant, |instant| instant.as_nanosecond();
    jiff::ZonedDateTime: Instant, |zoned| zoned.timestamp().as_nanosecond();
}

#[cfg(feature = "chrono")]
moments! {
    chrono::NaiveDate: Day, |date| date.and_time(chrono::NaiveTime::MIN).nanoseconds();
    chrono::NaiveDateTime: Civil, |civil| civil.and_utc().nanoseconds();
    chrono::DateTime<chrono::FixedOffset>: Instant, |instant| instant.to_utc().nanoseconds();
    chrono::DateTime<chrono::Utc>: Instant, |instant| {
        i128::from(instant.timestamp()) * SECOND + i128::from(instant.timestamp_subsec_nanos())
    };
}

#[cfg(feature = "time")]
moments! {
    time::Date: Day, |date| date.midnight().nanoseconds();
    time::PrimitiveDateTime: Civil, |civil| civil.assume_utc().unix_timestamp_nanos();
    time::OffsetDateTime: Instant, |instant| instant.unix_timestamp_nanos();
    time::UtcDateTime: Instant, |instant| instant.unix_timestamp_nanos();
}
