//! Lists whose gaps were closed, where a row's position is not the index that the client sent.

use std::collections::BTreeMap;

/// For each such list, by its path, the index that was sent for each position, ascending.
#[derive(Clone, Debug, Default)]
pub(crate) struct Renumbering(Option<BTreeMap<String, Vec<u64>>>);

impl Renumbering {
    pub(crate) fn insert(&mut self, list: String, sent: Vec<u64>) {
        self.0.get_or_insert_default().insert(list, sent);
    }

    pub(crate) fn of(&self, list: impl FnOnce() -> String) -> Option<&[u64]> {
        self.0.as_ref()?.get(&list()).map(Vec::as_slice)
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
                (index, lists.of(list).map_or(position, |sent| sent.binary_search(&index).ok()))
            }
            Self::Positions(lists) => {
                let sent = lists.of(list).zip(position).and_then(|(sent, at)| sent.get(at));
                (sent.copied().unwrap_or(index), position)
            }
        }
    }
}
