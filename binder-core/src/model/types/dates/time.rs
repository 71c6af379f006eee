//! The `time` crate's types.

use time::{Date, OffsetDateTime, PrimitiveDateTime, Time, UtcDateTime, UtcOffset};

use super::{Clock, Day, Offset, Temporal, temporal, within_a_day};
use crate::model::BoxError;

// What `time` deserializes depends on its features, and never is RFC 3339.
temporal! {
    strict: DeserializedOrText;
    Date, "Date", Date;
    Time, "Time", Time;
    PrimitiveDateTime, "PrimitiveDateTime", DateTime;
    OffsetDateTime, "OffsetDateTime", Timestamp;
    UtcDateTime, "UtcDateTime", Timestamp;
}

#[derive(Debug, thiserror::Error)]
#[error("the date is out of range in UTC")]
struct OutOfRange;

impl Temporal for Date {
    type Parts = Day;

    fn from_parts(Day { year, month, day }: Day) -> Result<Self, BoxError> {
        Ok(Self::from_calendar_date(year, month.try_into()?, day)?)
    }

    fn parts(&self) -> Day {
        Day { year: self.year(), month: self.month().into(), day: self.day() }
    }
}

impl Temporal for Time {
    type Parts = Clock;

    fn from_parts(Clock { hour, minute, second, nanosecond }: Clock) -> Result<Self, BoxError> {
        Ok(Self::from_hms_nano(hour, minute, second, nanosecond)?)
    }

    fn parts(&self) -> Clock {
        let (hour, minute, second, nanosecond) = self.as_hms_nano();
        Clock { hour, minute, second, nanosecond }
    }
}

impl Temporal for PrimitiveDateTime {
    type Parts = (Day, Clock);

    fn from_parts((day, clock): Self::Parts) -> Result<Self, BoxError> {
        Ok(Self::new(Date::from_parts(day)?, Time::from_parts(clock)?))
    }

    fn parts(&self) -> Self::Parts {
        (self.date().parts(), self.time().parts())
    }
}

impl Temporal for OffsetDateTime {
    type Parts = ((Day, Clock), Offset);

    /// It holds offsets up to 25:59:59, and must read what it prints.
    fn from_parts((civil, Offset(seconds)): Self::Parts) -> Result<Self, BoxError> {
        Ok(PrimitiveDateTime::from_parts(civil)?
            .assume_offset(UtcOffset::from_whole_seconds(seconds)?))
    }

    fn parts(&self) -> Self::Parts {
        ((self.date().parts(), self.time().parts()), Offset(self.offset().whole_seconds()))
    }
}

impl Temporal for UtcDateTime {
    type Parts = ((Day, Clock), Offset);

    fn from_parts(parts: Self::Parts) -> Result<Self, BoxError> {
        within_a_day(parts.1)?;
        Ok(OffsetDateTime::from_parts(parts)?.checked_to_utc().ok_or(OutOfRange)?)
    }

    fn parts(&self) -> Self::Parts {
        ((self.date().parts(), self.time().parts()), Offset(0))
    }
}
