//! Arithmetic in the Gregorian calendar, which patterns with weeks and weekdays need.

use super::pattern::Unit;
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

    pub(super) fn in_utc(self) -> Self {
        let [hour, minute, second] =
            [Unit::Hour, Unit::Minute, Unit::Second].map(|unit| self.get(unit));
        let local = self.count() * SECONDS_A_DAY + hour * 3600 + minute * 60 + second;
        Self::at(local - i64::from(self.offset.0), self.clock.nanosecond, Offset(0))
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
