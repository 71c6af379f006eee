//! Paths such as `items[0].qty`: reading any spelling, and writing the canonical one.

mod cursor;
mod lookup;
mod nearest;
mod probe;
mod renumbering;
mod resolved;
mod syntax;

pub(crate) use cursor::{Cursor, Step};
pub(crate) use lookup::{KeyReader, Lookup, MAX_DEPTH, PathFinder};
pub(crate) use nearest::nearest;
pub use probe::{Indexed, Probe, Unwrapped, fill_keys};
pub(crate) use renumbering::{Indexes, Renumbering};
pub(crate) use resolved::{OwnedStep, ResolvedPath};
pub(crate) use syntax::{BadIndex, Component, Notation, Segment, Segments};
