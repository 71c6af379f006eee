//! What a client typed, by path: `result` gathers it and `form` shows it.

use std::collections::HashMap;

use crate::path::{Place, Step};

/// By canonical path. Secrets and refused names are left out.
pub(crate) type TypedByPath = HashMap<String, Typed>;

/// What was sent at or below one path.
#[derive(Debug, Default)]
pub(crate) struct Typed {
    /// The texts for the path itself, joined by commas.
    pub(crate) joined: Option<String>,
    /// The same, one by one. A marker has none.
    pub(crate) texts: Vec<String>,
    /// Whether the text is a number's, as Rust spells it.
    pub(crate) is_number: bool,
    /// Whether it stands for all of the value, so that what was not sent is gone.
    pub(crate) replaces: bool,
    /// The elements or entries that were sent, and whether each may be written.
    pub(crate) rows: Vec<(RowKey, bool)>,
}

impl Typed {
    pub(crate) fn push(&mut self, text: &str) {
        match &mut self.joined {
            Some(joined) => joined.extend([",", text]),
            None => self.joined = Some(text.to_owned()),
        }
        self.texts.push(text.to_owned());
    }
}

/// Which element of a list or entry of a map.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum RowKey {
    Index(u64),
    Key(String),
}

impl RowKey {
    pub(crate) fn of(at: &Place<'_>) -> Option<Self> {
        match at.step {
            Step::Index(index) => Some(Self::Index(index)),
            Step::Key(key) => Some(Self::Key(key.to_owned())),
            _ => None,
        }
    }
}
