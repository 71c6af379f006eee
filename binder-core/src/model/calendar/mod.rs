//! Dates and times as plain numbers, and their spellings. No date library is involved, so each
//! reads the same text in the same way.

mod format;
mod iso;
mod moment;
mod pattern;

pub(crate) use format::Format;
#[cfg(any(feature = "chrono", feature = "jiff", feature = "time"))]
pub(crate) use iso::Written;
pub(crate) use pattern::{DateKind, fault_in};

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
