//! jiff's types.

use jiff::civil::{Date, DateTime, Time};
use jiff::{SignedDuration, Span, Timestamp, ZonedDateTime, tz};

use super::{Clock, Day, Offset, Temporal, temporal, within_a_day};
use crate::model::calendar::WrongForm;
use crate::model::types::{from_str, scalar};
use crate::model::{BoxError, StrictForm, deserialize};

temporal! {
    strict: Deserialized;
    Date, "Date", Date;
    Time, "Time", Time;
    DateTime, "DateTime", DateTime;
    Timestamp, "Timestamp", Timestamp;
}

// No HTML input sends these, so jiff's own formats apply.
scalar!(ZonedDateTime, "ZonedDateTime", Timestamp,
    parse: parse_zoned,
    same: |a, b| a.to_string() == b.to_string(),
    strict: StrictForm::Deserialized(deserialize::<Self>),
);
scalar!(SignedDuration, "SignedDuration", Duration, parse: from_str, filler: Self::ZERO);
scalar!(Span, "Span", Duration, parse: from_str, same: |a, b| a.fieldwise() == b.fieldwise());

fn parse_zoned(text: &str) -> Result<ZonedDateTime, BoxError> {
    let example = "2031-12-24T18:30:45+01:00[Europe/Paris]";
    from_str(text).map_err(|reason| WrongForm { example, reason }.into())
}

impl Temporal for Date {
    type Parts = Day;

    fn from_parts(Day { year, month, day }: Day) -> Result<Self, BoxError> {
        Ok(Self::new(year.try_into()?, month.try_into()?, day.try_into()?)?)
    }

    fn parts(&self) -> Day {
        Day { year: self.year().into(), month: self.month() as u8, day: self.day() as u8 }
    }
}

impl Temporal for Time {
    type Parts = Clock;

    fn from_parts(Clock { hour, minute, second, nanosecond }: Clock) -> Result<Self, BoxError> {
        Ok(Self::new(
            hour.try_into()?,
            minute.try_into()?,
            second.try_into()?,
            nanosecond.try_into()?,
        )?)
    }

    fn parts(&self) -> Clock {
        let [hour, minute, second] = [self.hour(), self.minute(), self.second()].map(|n| n as u8);
        Clock { hour, minute, second, nanosecond: self.subsec_nanosecond() as u32 }
    }
}

impl Temporal for DateTime {
    type Parts = (Day, Clock);

    fn from_parts((day, clock): Self::Parts) -> Result<Self, BoxError> {
        Ok(Date::from_parts(day)?.to_datetime(Time::from_parts(clock)?))
    }

    fn parts(&self) -> Self::Parts {
        (self.date().parts(), self.time().parts())
    }
}

impl Temporal for Timestamp {
    type Parts = ((Day, Clock), Offset);

    fn from_parts((civil, offset): Self::Parts) -> Result<Self, BoxError> {
        let civil = <DateTime as Temporal>::from_parts(civil)?;
        Ok(tz::Offset::from_seconds(within_a_day(offset)?)?.to_timestamp(civil)?)
    }

    fn parts(&self) -> Self::Parts {
        (tz::Offset::UTC.to_datetime(*self).parts(), Offset(0))
    }
}
