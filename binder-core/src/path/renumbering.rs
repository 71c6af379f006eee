//! Lists in which a row's position is not the index that the client sent.

use std::collections::BTreeMap;
use std::ops::Range;

/// For each such list, by its path, the index that stands for each position.
#[derive(Clone, Debug, Default)]
pub(crate) struct Renumbering(Option<Box<Lists>>);

#[derive(Clone, Debug, Default)]
struct Lists {
    /// For the target as it was before the call, where rows were matched to stored ones.
    stored: BTreeMap<String, Numbering>,
    /// For the lists that the call wrote, each with the count of those recorded before it.
    written: BTreeMap<String, (usize, Numbering)>,
    recorded: usize,
    /// The ranges of those counts whose lists did not get into the target.
    discarded: Vec<Range<usize>>,
}

#[derive(Clone, Debug)]
struct Numbering {
    indexes: Vec<u64>,
    /// The positions, in ascending order of their indexes.
    positions: Vec<usize>,
}

impl Numbering {
    fn new(indexes: Vec<u64>) -> Self {
        let mut positions: Vec<usize> = (0..indexes.len()).collect();
        positions.sort_by_key(|&position| indexes[position]);
        Self { indexes, positions }
    }

    fn position_of(&self, index: u64) -> Option<usize> {
        let found = self.positions.binary_search_by_key(&index, |&position| self.indexes[position]);
        Some(self.positions[found.ok()?])
    }
}

impl Renumbering {
    pub(crate) fn insert_stored(&mut self, list: String, indexes: Vec<u64>) {
        self.0.get_or_insert_default().stored.insert(list, Numbering::new(indexes));
    }

    pub(crate) fn insert(&mut self, list: String, indexes: Vec<u64>) {
        let lists = self.0.get_or_insert_default();
        lists.written.insert(list, (lists.recorded, Numbering::new(indexes)));
        lists.recorded += 1;
    }

    /// How many written lists have been recorded.
    pub(crate) fn count(&self) -> usize {
        self.0.as_ref().map_or(0, |lists| lists.recorded)
    }

    /// Notes that the lists recorded since `count` did not get into the target.
    pub(crate) fn discard_since(&mut self, count: usize) {
        if let Some(lists) = self.0.as_mut().filter(|lists| lists.recorded > count) {
            while lists.discarded.pop_if(|inner| inner.start >= count).is_some() {}
            lists.discarded.push(count..lists.recorded);
        }
    }

    /// Forgets the discarded lists, once the rules have seen them.
    #[inline]
    pub(crate) fn drop_discarded(&mut self) {
        let Some(lists) = self.0.as_deref_mut() else { return };
        let discarded = std::mem::take(&mut lists.discarded);
        lists.written.retain(|_, (count, _)| {
            let next = discarded.partition_point(|range| range.end <= *count);
            discarded.get(next).is_none_or(|range| !range.contains(count))
        });
    }

    /// Goes back to the target as it was before the call.
    pub(crate) fn undo_writes(&mut self) {
        self.0.iter_mut().for_each(|lists| lists.written.clear());
    }

    /// The index for each position, unless they are the same.
    pub(crate) fn of(&self, list: impl FnOnce() -> String) -> Option<&[u64]> {
        Some(&self.numbering(list)?.indexes)
    }

    fn numbering(&self, list: impl FnOnce() -> String) -> Option<&Numbering> {
        let (lists, path) = (self.0.as_ref()?, list());
        lists.written.get(&path).map(|(_, written)| written).or_else(|| lists.stored.get(&path))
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
    pub(super) fn translate(
        self,
        list: impl FnOnce() -> String,
        index: u64,
    ) -> (u64, Option<usize>) {
        let position = usize::try_from(index).ok();
        match self {
            Self::Plain => (index, position),
            Self::Sent(lists) => {
                (index, lists.numbering(list).map_or(position, |sent| sent.position_of(index)))
            }
            Self::Positions(lists) => {
                let sent = lists.of(list).zip(position).and_then(|(sent, at)| sent.get(at));
                (sent.copied().unwrap_or(index), position)
            }
        }
    }
}
