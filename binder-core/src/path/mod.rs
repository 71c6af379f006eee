//! Paths such as `items[0].qty`: reading any spelling, and writing the canonical one.

mod arena;
mod cursor;
mod index;
mod lookup;
mod nearest;
mod probe;
mod renumbering;
mod resolved;
mod syntax;
mod tables;

pub(crate) use arena::{CursorArena, SavedCursor};
pub(crate) use cursor::{Cursor, Step};
pub(crate) use index::{Label, PathId, PathIndex};
pub(crate) use lookup::{KeyReader, Lookup, MAX_DEPTH, PathFinder};
pub(crate) use nearest::nearest;
pub use probe::{Indexed, Probe, Unwrapped, fill_keys};
pub(crate) use renumbering::{Indexes, Renumbering};
pub(crate) use resolved::{OwnedCursor, OwnedStep, ResolvedPath};
pub(crate) use syntax::{BadIndex, Component, Notation, Segment, Segments};
pub(crate) use tables::{push_entry, reserve_entries, table_position};
