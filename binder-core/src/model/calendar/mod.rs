//! Dates and times as plain numbers, and their spellings. No date library is involved, so each
//! reads the same text in the same way.

mod format;
mod instant;
mod iso;
mod moment;
mod numerals;
mod pattern;
mod strftime;
mod unix;

pub(crate) use format::{Format, Unreadable};
pub(crate) use instant::{read_instant, write_instant};
#[cfg(any(feature = "chrono", feature = "jiff", feature = "time"))]
pub(crate) use iso::{Written, read_all};
pub(crate) use pattern::{DateKind, fault_in};

use super::BoxError;

/// A text that is not in a type's own spelling. The message for it shows `example`.
#[derive(Debug, thiserror::Error)]
#[error("{reason}")]
pub(crate) struct WrongForm {
    pub(crate) example: &'static str,
    pub(crate) reason: BoxError,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Day {
    pub(crate) year: i32,
    pub(crate) month: u8,
    pub(crate) day: u8,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Clock {
    pub(crate) hour: u8,
    pub(crate) minute: u8,
    pub(crate) second: u8,
    pub(crate) nanosecond: u32,
}

/// Seconds east of UTC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Offset(pub(crate) i32);
