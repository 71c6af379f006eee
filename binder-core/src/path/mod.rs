//! Paths such as `items[0].qty`: reading any spelling, and writing the canonical one.

mod place;
mod probe;
mod syntax;

pub(crate) use place::{Place, Step};
pub use probe::{Indexed, Probe, Unwrapped, fill_keys};
pub(crate) use syntax::{BadIndex, Mark, Piece, Segment, Segments};
