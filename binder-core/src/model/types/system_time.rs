//! `SystemTime`, written as RFC 3339 says.

use std::time::{Duration, SystemTime};

use super::scalar;
use crate::model::calendar::{read_instant, write_instant};
use crate::model::{BoxError, StrictForm, deserialize};

const BILLION: i128 = 1_000_000_000;

scalar!(SystemTime, "SystemTime", Timestamp,
    parse: parse,
    print: print,
    strict: StrictForm::Deserialized(deserialize::<Self>),
);

fn parse(text: &str) -> Result<SystemTime, BoxError> {
    let (seconds, nanosecond) = read_instant(text)?;
    let distance = Duration::from_secs(seconds.unsigned_abs());
    let whole = match seconds {
        0.. => SystemTime::UNIX_EPOCH.checked_add(distance),
        _ => SystemTime::UNIX_EPOCH.checked_sub(distance),
    };
    let time = whole.and_then(|whole| whole.checked_add(Duration::new(0, nanosecond)));
    time.ok_or_else(|| "the system's clock cannot hold this time".into())
}

fn print(time: &SystemTime) -> String {
    let nanoseconds = match time.duration_since(SystemTime::UNIX_EPOCH) {
        Ok(after) => after.as_nanos().cast_signed(),
        Err(before) => -before.duration().as_nanos().cast_signed(),
    };
    let seconds = i64::try_from(nanoseconds.div_euclid(BILLION)).ok();
    (seconds.and_then(|seconds| write_instant(seconds, nanoseconds.rem_euclid(BILLION) as u32)))
        .unwrap_or_else(|| format!("{time:?}"))
}
