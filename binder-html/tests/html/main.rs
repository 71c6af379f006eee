//! The markup, as an HTML parser reads it and a browser sends it back.

mod browser;
mod buttons;
mod choices;
mod controls;
mod engines;
mod escaping;
mod reminders;
mod round_trip;
mod summary;
mod theme;
