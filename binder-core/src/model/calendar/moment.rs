//! Arithmetic in the Gregorian calendar, which patterns with weeks and weekdays need.

use super::iso::Written;
use super::pattern::{DateKind, Unit};
use super::{Clock, Day, Offset};

const SECONDS_A_DAY: i64 = 86_400;

/// A date, a time and an offset. A type that lacks one of them ignores it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Moment {
    pub(super) day: Day,
    pub(super) clock: Clock,
    pub(super) offset: Offset,
}

impl Moment {
    /// Each of its numbers tells by its size which unit it is.
    pub(super) const EXAMPLE: Self = Self {
        day: Day { year: 2031, month: 12, day: 24 },
        clock: Clock { hour: 18, minute: 30, second: 45, nanosecond: 0 },
        offset: Offset(3600),
    };

    /// The moment that the given units name, with the least value for those that are left out.
    /// There is none if a unit is out of range or contradicts another.
    pub(super) fn of(given: &[Option<(Unit, i64)>; Unit::COUNT]) -> Option<Self> {
        let get = |unit: Unit| given[unit as usize].map(|(_, value)| value);
        let count = match (get(Unit::Year), get(Unit::Month), get(Unit::Day), get(Unit::DayOfYear))
        {
            (Some(year), Some(month), Some(day), _) => day_count(year, month, day),
            (Some(year), _, _, Some(day)) => day_count(year, 1, day),
            _ if let (Some(year), Some(week)) = (get(Unit::WeekYear), get(Unit::Week)) => {
                // 4 January is always in the first week.
                let anchor = day_count(year, 1, 4);
                anchor - weekday(anchor) + (week - 1) * 7 + get(Unit::Weekday).unwrap_or(1)
            }
            (year, month, ..) => day_count(year.unwrap_or(0), month.unwrap_or(1), 1),
        };
        let by_halves = || Some(get(Unit::HourOfHalf)? % 12 + (get(Unit::Half)? - 1) * 12);
        let hour = get(Unit::Hour).or_else(by_halves).unwrap_or(0);
        let seconds =
            hour * 3600 + get(Unit::Minute).unwrap_or(0) * 60 + get(Unit::Second).unwrap_or(0);
        let nanosecond = get(Unit::Nanosecond).unwrap_or(0).try_into().ok()?;
        let offset = Offset(get(Unit::Offset).unwrap_or(0).try_into().ok()?);

        // 30 February has rolled over into March by now, and so no longer agrees with itself.
        let moment = Self::at(count * SECONDS_A_DAY + seconds, nanosecond, offset);
        given.iter().flatten().all(|&(unit, value)| moment.get(unit) == value).then_some(moment)
    }

    /// Reads the standard spelling of a type.
    pub(super) fn read(mut iso: &str, date_kind: DateKind) -> Option<Self> {
        let (iso, mut moment) = (&mut iso, Self { offset: Offset(0), ..Self::EXAMPLE });
        match date_kind {
            DateKind::Date => moment.day = Written::read(iso)?,
            DateKind::Time => moment.clock = Written::read(iso)?,
            DateKind::DateTime => (moment.day, moment.clock) = Written::read(iso)?,
            DateKind::Timestamp => {
                ((moment.day, moment.clock), moment.offset) = Written::read(iso)?;
            }
        }
        Some(moment)
    }

    /// The standard spelling of a type.
    pub(super) fn write(&self, date_kind: DateKind) -> String {
        let Self { day, clock, offset } = *self;
        match date_kind {
            DateKind::Date => day.write(),
            DateKind::Time => clock.write(),
            DateKind::DateTime => (day, clock).write(),
            DateKind::Timestamp => ((day, clock), offset).write(),
        }
    }

    pub(super) fn from_unix_seconds(seconds: i64, nanosecond: u32) -> Self {
        Self::at(day_count(1970, 1, 1) * SECONDS_A_DAY + seconds, nanosecond, Offset(0))
    }

    /// The whole seconds since the start of 1970 in UTC.
    pub(super) fn unix_seconds(&self) -> i64 {
        let [hour, minute, second, offset] =
            [Unit::Hour, Unit::Minute, Unit::Second, Unit::Offset].map(|unit| self.get(unit));
        let days = self.count() - day_count(1970, 1, 1);
        days * SECONDS_A_DAY + hour * 3600 + minute * 60 + second - offset
    }

    pub(super) fn in_utc(self) -> Self {
        Self::from_unix_seconds(self.unix_seconds(), self.clock.nanosecond)
    }

    pub(super) fn get(&self, unit: Unit) -> i64 {
        let Self { day, clock, offset } = *self;
        // A week belongs to the year of its Thursday.
        let thursday = || Self { day: day_at(self.count() - weekday(self.count()) + 4), ..*self };
        match unit {
            Unit::Year => day.year.into(),
            Unit::Month => day.month.into(),
            Unit::Day => day.day.into(),
            Unit::DayOfYear => self.count() - day_count(day.year.into(), 1, 0),
            Unit::WeekYear => thursday().get(Unit::Year),
            Unit::Week => (thursday().get(Unit::DayOfYear) + 6) / 7,
            Unit::Weekday => weekday(self.count()),
            Unit::Hour => clock.hour.into(),
            Unit::HourOfHalf => ((clock.hour + 11) % 12 + 1).into(),
            Unit::Half => (clock.hour / 12 + 1).into(),
            Unit::Minute => clock.minute.into(),
            Unit::Second => clock.second.into(),
            Unit::Nanosecond => clock.nanosecond.into(),
            Unit::Offset => offset.0.into(),
        }
    }

    fn at(seconds: i64, nanosecond: u32, offset: Offset) -> Self {
        let of_day = seconds.rem_euclid(SECONDS_A_DAY);
        let [hour, minute, second] =
            [of_day / 3600, of_day / 60 % 60, of_day % 60].map(|n| n as u8);
        let day = day_at(seconds.div_euclid(SECONDS_A_DAY));
        Self { day, clock: Clock { hour, minute, second, nanosecond }, offset }
    }

    fn count(&self) -> i64 {
        day_count(self.day.year.into(), self.day.month.into(), self.day.day.into())
    }
}

/// The days since Monday 1 January of the year 1. A day past its month's end counts on.
fn day_count(year: i64, month: i64, day: i64) -> i64 {
    const BEFORE_MONTH: [i64; 12] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];
    // The last year whose leap day, if it has one, has passed.
    let passed = if month > 2 { year } else { year - 1 };
    let leap_days = passed.div_euclid(4) - passed.div_euclid(100) + passed.div_euclid(400);
    (year - 1) * 365 + leap_days + BEFORE_MONTH[month.clamp(1, 12) as usize - 1] + day - 1
}

fn day_at(count: i64) -> Day {
    const DAYS_IN_400_YEARS: i64 = 146_097;
    let mut year = (count * 400).div_euclid(DAYS_IN_400_YEARS) + 2;
    while day_count(year, 1, 1) > count {
        year -= 1;
    }
    let month = (1..=12).rfind(|&month| day_count(year, month, 1) <= count).unwrap_or(1);
    Day { year: year as i32, month: month as u8, day: (count - day_count(year, month, 0)) as u8 }
}

fn weekday(count: i64) -> i64 {
    count.rem_euclid(7) + 1
}
