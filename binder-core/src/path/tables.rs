//! Helpers for tables that have an entry for every path, of which a call may have 300,000.

/// Up to this length a table doubles, as any `Vec` does.
const LARGE: usize = 16_384;

/// Adds to a table. A large one grows by a quarter, since doubling would waste megabytes.
#[inline(always)]
pub(crate) fn push_entry<T>(table: &mut Vec<T>, entry: T) {
    if table.len() == table.capacity() {
        grow(table, 1);
    }
    table.push(entry);
}

/// Makes room in a table, which grows as in [`push_entry`].
#[inline]
pub(crate) fn reserve_entries<T>(table: &mut Vec<T>, entries: usize) {
    if table.capacity() - table.len() < entries {
        grow(table, entries);
    }
}

#[cold]
fn grow<T>(table: &mut Vec<T>, entries: usize) {
    if table.len() < LARGE {
        table.reserve(entries);
    } else {
        table.reserve_exact(entries.max(table.len() / 4));
    }
}

/// A position in a table. As a `Vec` does, it treats one that it cannot address as out of memory.
#[inline]
pub(crate) fn table_position(position: usize) -> u32 {
    u32::try_from(position).expect("capacity overflow")
}
