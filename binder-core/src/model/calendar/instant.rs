//! RFC 3339 for an instant that no date library holds: seconds since 1970, and a nanosecond.

use super::iso::{self, Written};
use super::moment::Moment;
use super::{Clock, Day, Offset};
use crate::model::BoxError;

type Parts = ((Day, Clock), Offset);

/// More than the seconds in the million years that can be read, and far from any overflow.
const MAX_SECONDS: u64 = 1 << 45;

pub(crate) fn read_instant(text: &str) -> Result<(i64, u32), BoxError> {
    let ((day, clock), offset): Parts = iso::read_all(text)?;
    if offset.0.abs() >= 24 * 3600 {
        return Err("the offset is past 23:59".into());
    }
    // A day that its month lacks rolls over into the next.
    if (Moment { day, clock, offset: Offset(0) }).in_utc().day != day {
        return Err("there is no such date".into());
    }
    Ok((Moment { day, clock, offset }.unix_seconds(), clock.nanosecond))
}

/// `None` if it is too far off to have a date.
pub(crate) fn write_instant(seconds: i64, nanosecond: u32) -> Option<String> {
    (seconds.unsigned_abs() <= MAX_SECONDS).then(|| {
        let Moment { day, clock, offset } = Moment::from_unix_seconds(seconds, nanosecond);
        ((day, clock), offset).write()
    })
}
