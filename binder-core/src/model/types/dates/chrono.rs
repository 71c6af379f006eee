//! chrono's types.

use chrono::{DateTime, Datelike, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, Timelike, Utc};

use super::{Clock, Day, Offset, Temporal, temporal};
use crate::model::BoxError;

temporal! {
    strict: Deserialized;
    NaiveDate, "NaiveDate", Date;
    NaiveTime, "NaiveTime", Time;
    NaiveDateTime, "NaiveDateTime", DateTime;
    DateTime<FixedOffset>, "DateTime", Timestamp;
    DateTime<Utc>, "DateTime", Timestamp;
}

#[derive(Debug, thiserror::Error)]
#[error("there is no such date or time")]
struct Impossible;

impl Temporal for NaiveDate {
    type Parts = Day;

    fn from_parts(Day { year, month, day }: Day) -> Result<Self, BoxError> {
        Ok(Self::from_ymd_opt(year, month.into(), day.into()).ok_or(Impossible)?)
    }

    fn parts(&self) -> Day {
        Day { year: self.year(), month: self.month() as u8, day: self.day() as u8 }
    }
}

impl Temporal for NaiveTime {
    type Parts = Clock;

    fn from_parts(Clock { hour, minute, second, nanosecond }: Clock) -> Result<Self, BoxError> {
        let time = Self::from_hms_nano_opt(hour.into(), minute.into(), second.into(), nanosecond);
        Ok(time.ok_or(Impossible)?)
    }

    fn parts(&self) -> Clock {
        // chrono stores a leap second as a nanosecond count of a billion or more.
        let (leap, nanosecond) =
            (self.nanosecond() / 1_000_000_000, self.nanosecond() % 1_000_000_000);
        let [hour, minute, second] =
            [self.hour(), self.minute(), self.second() + leap].map(|n| n as u8);
        Clock { hour, minute, second, nanosecond }
    }
}

impl Temporal for NaiveDateTime {
    type Parts = (Day, Clock);

    fn from_parts((day, clock): Self::Parts) -> Result<Self, BoxError> {
        Ok(NaiveDate::from_parts(day)?.and_time(NaiveTime::from_parts(clock)?))
    }

    fn parts(&self) -> Self::Parts {
        (self.date().parts(), self.time().parts())
    }
}

impl Temporal for DateTime<FixedOffset> {
    type Parts = ((Day, Clock), Offset);

    fn from_parts((civil, Offset(seconds)): Self::Parts) -> Result<Self, BoxError> {
        let offset = FixedOffset::east_opt(seconds).ok_or(Impossible)?;
        Ok(NaiveDateTime::from_parts(civil)?
            .and_local_timezone(offset)
            .single()
            .ok_or(Impossible)?)
    }

    fn parts(&self) -> Self::Parts {
        // At the very ends of chrono's range the local time may not exist.
        match self.naive_utc().checked_add_offset(*self.offset()) {
            Some(local) => (local.parts(), Offset(self.offset().local_minus_utc())),
            None => self.to_utc().parts(),
        }
    }
}

impl Temporal for DateTime<Utc> {
    type Parts = ((Day, Clock), Offset);

    fn from_parts(parts: Self::Parts) -> Result<Self, BoxError> {
        Ok(DateTime::<FixedOffset>::from_parts(parts)?.to_utc())
    }

    fn parts(&self) -> Self::Parts {
        (self.naive_utc().parts(), Offset(0))
    }
}
