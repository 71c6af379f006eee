//! Lists in which a row's position is not the index that the client sent.

use std::ops::Range;

use super::{Cursor, PathIndex, ResolvedPath, push_entry, table_position};

/// For each such list, by its path, the index that stands for each position.
#[derive(Clone, Debug, Default)]
pub(crate) struct Renumbering(Option<Box<Lists>>);

#[derive(Clone, Debug, Default)]
struct Lists {
    paths: PathIndex<Recorded>,
    /// For the target as it was before the call, where rows were matched to stored ones.
    stored: Vec<Numbering>,
    /// For the lists that the call wrote, in the order in which they were recorded.
    written: Vec<Option<Numbering>>,
    /// The ranges of `written` whose lists did not get into the target.
    discarded: Vec<Range<usize>>,
}

/// Where one list is in `stored` and in `written`.
#[derive(Clone, Copy, Debug, Default)]
struct Recorded {
    stored: Option<u32>,
    written: Option<u32>,
}

#[derive(Clone, Debug)]
struct Numbering {
    indexes: Box<[u64]>,
    /// The positions, in ascending order of their indexes. Empty if that is their own order.
    positions: Box<[usize]>,
}

impl Numbering {
    fn new(indexes: Vec<u64>) -> Self {
        let unsorted = if indexes.is_sorted() { 0 } else { indexes.len() };
        let mut positions: Box<[usize]> = (0..unsorted).collect();
        positions.sort_by_key(|&position| indexes[position]);
        Self { indexes: indexes.into(), positions }
    }

    fn position_of(&self, index: u64) -> Option<usize> {
        if self.positions.is_empty() {
            return self.indexes.binary_search(&index).ok();
        }
        let found = self.positions.binary_search_by_key(&index, |&position| self.indexes[position]);
        Some(self.positions[found.ok()?])
    }
}

impl Renumbering {
    pub(crate) fn insert_stored(&mut self, list: &Cursor<'_>, indexes: Vec<u64>) {
        let lists = self.0.get_or_insert_default();
        let path = lists.paths.add(list);
        lists.paths[path].stored = Some(table_position(lists.stored.len()));
        push_entry(&mut lists.stored, Numbering::new(indexes));
    }

    pub(crate) fn insert(&mut self, list: &Cursor<'_>, indexes: Vec<u64>) {
        let lists = self.0.get_or_insert_default();
        let path = lists.paths.add(list);
        lists.paths[path].written = Some(table_position(lists.written.len()));
        push_entry(&mut lists.written, Some(Numbering::new(indexes)));
    }

    /// How many written lists have been recorded.
    pub(crate) fn count(&self) -> usize {
        self.0.as_ref().map_or(0, |lists| lists.written.len())
    }

    /// Notes that the lists recorded since `count` did not get into the target.
    pub(crate) fn discard_since(&mut self, count: usize) {
        if let Some(lists) = self.0.as_mut().filter(|lists| lists.written.len() > count) {
            while lists.discarded.pop_if(|inner| inner.start >= count).is_some() {}
            lists.discarded.push(count..lists.written.len());
        }
    }

    /// Forgets the discarded lists, once the rules have seen them.
    #[inline]
    pub(crate) fn drop_discarded(&mut self) {
        let Some(lists) = self.0.as_deref_mut() else { return };
        lists.discarded.drain(..).for_each(|range| lists.written[range].fill(None));
    }

    /// Goes back to the target as it was before the call.
    pub(crate) fn undo_writes(&mut self) {
        self.0.iter_mut().for_each(|lists| lists.written.fill(None));
    }

    /// The index for each position, unless they are the same.
    #[inline]
    pub(crate) fn of(&self, list: &Cursor<'_>) -> Option<&[u64]> {
        Some(&self.0.as_ref()?.numbering(list)?.indexes)
    }

    fn numbering(&self, list: &ResolvedPath) -> Option<&Numbering> {
        let lists = self.0.as_ref()?;
        list.with_cursor(|at| lists.numbering(at))
    }
}

impl Lists {
    fn numbering(&self, list: &Cursor<'_>) -> Option<&Numbering> {
        let Recorded { stored, written } = *self.paths.get(list)?;
        let written = written.and_then(|position| self.written[position as usize].as_ref());
        written.or_else(|| Some(&self.stored[stored? as usize]))
    }
}

/// What the indexes in a path mean.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Indexes<'a> {
    /// Positions, with no call to compare them to.
    Plain,
    /// The indexes that the client sent, as in a result's paths.
    Sent(&'a Renumbering),
    /// Positions in the value, to be shown as the indexes that the client sent.
    Positions(&'a Renumbering),
}

impl Indexes<'_> {
    /// The index to show and the position to read.
    pub(super) fn translate(self, list: &ResolvedPath, index: u64) -> (u64, Option<usize>) {
        let position = usize::try_from(index).ok();
        match self {
            Self::Plain => (index, position),
            Self::Sent(lists) => {
                (index, lists.numbering(list).map_or(position, |sent| sent.position_of(index)))
            }
            Self::Positions(lists) => {
                let sent =
                    lists.numbering(list).zip(position).and_then(|(sent, at)| sent.indexes.get(at));
                (sent.copied().unwrap_or(index), position)
            }
        }
    }
}
