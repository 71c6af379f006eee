//! Paths such as `items[0].qty`: reading any spelling, and writing the canonical one.

mod cursor;
mod lookup;
mod probe;
mod renumbering;
mod resolved;
mod syntax;

pub(crate) use cursor::{Place, Step};
pub(crate) use lookup::{DEEPEST, KeyReader, PathFinder, Route};
pub use probe::{Indexed, Probe, Unwrapped, fill_keys};
pub(crate) use renumbering::{Indexes, Renumbering};
pub(crate) use resolved::{Hop, Trail};
pub(crate) use syntax::{BadIndex, Mark, Piece, Segment, Segments};
