//! A deterministic automaton for a set of patterns, which matches at one table look-up a byte.
//!
//! It reads a path as tokens: the bytes of names and keys, and three values that no UTF-8 text
//! contains for the punctuation. A `]` or `.` inside a key therefore cannot pose as structure.

use std::collections::HashMap;

use super::pattern::{
    CLOSE, DOT, DOT_IN_NAME, EMPTY_NAME, INDEX_STAR, OPEN, Pattern, STAR, tokens_of,
};
use crate::path::Component;

/// The offset of a state's row in the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct State(u32);

impl State {
    /// Nothing matches from here on.
    pub(super) const NEVER: Self = Self(0);
    /// Everything matches from here on.
    pub(super) const ALWAYS: Self = Self(ROW as u32);

    #[inline]
    pub(super) fn is_final(self) -> bool {
        self.0 <= Self::ALWAYS.0
    }
}

/// A row has one column a token. No token is `STAR`, so that column says whether the row accepts.
const ROW: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Case {
    Exact,
    /// For deny: any letter case, and everything below a match.
    AnyAndBelow,
}

#[derive(Clone, Debug)]
pub(super) struct Automaton {
    table: Vec<State>,
    start: State,
    case: Case,
}

/// Sets of patterns with several `*` each can need exponentially many states.
const MAX_STATES: usize = 20_000;
const MAX_WORK: usize = 20_000_000;

impl Automaton {
    pub(super) const fn always() -> Self {
        Self { table: Vec::new(), start: State::ALWAYS, case: Case::Exact }
    }

    pub(super) const fn never() -> Self {
        Self { table: Vec::new(), start: State::NEVER, case: Case::Exact }
    }

    /// `None` if the patterns are too complex.
    pub(super) fn new(patterns: &[Pattern], case: Case) -> Option<Self> {
        if patterns.is_empty() {
            return Some(Self::never());
        }
        let mut builder = Builder::new(patterns, case);
        let start = builder.intern(builder.starts.clone());
        let mut table = [[State::NEVER; ROW], [State::ALWAYS; ROW]].concat();
        let mut work = 0;
        while let Some(positions) = builder.sets.get(table.len() / ROW - 2).cloned() {
            table.extend(builder.row(&positions, &mut work));
            if builder.sets.len() > MAX_STATES || work > MAX_WORK {
                return None;
            }
        }
        Some(Self { table, start, case })
    }

    #[inline]
    pub(super) fn start(&self) -> State {
        self.start
    }

    #[inline]
    pub(super) fn accepts(&self, state: State) -> bool {
        self.token(state, STAR) == State::ALWAYS
    }

    #[inline]
    pub(super) fn token(&self, state: State, token: u8) -> State {
        // The two constant automata have no table, and stay where they are.
        self.table.get(state.0 as usize + usize::from(token)).copied().unwrap_or(state)
    }

    #[inline]
    fn text(&self, state: State, text: &str) -> State {
        let run = |text: &str| text.bytes().fold(state, |state, byte| self.token(state, byte));
        // The table folds ASCII by itself.
        if self.case == Case::Exact || text.is_ascii() { run(text) } else { run(&fold(text)) }
    }

    #[inline(always)]
    pub(super) fn component(
        &self,
        state: State,
        component: Component<'_>,
        is_first: bool,
    ) -> State {
        match component {
            _ if state.is_final() => state,
            Component::Name(name) if is_first => self.text(state, name),
            Component::Name(name) => self.text(self.token(state, DOT), name),
            _ => self.read(state, component, is_first),
        }
    }

    fn read(&self, state: State, component: Component<'_>, is_first: bool) -> State {
        match component {
            Component::Name(_) => self.component(state, component, is_first),
            Component::Quoted(name) if is_first => self.quoted_name(state, name),
            Component::Quoted(name) => self.quoted_name(self.token(state, DOT), name),
            Component::Key(key) => self.token(self.text(self.token(state, OPEN), key), CLOSE),
            Component::Any => self.component(state, Component::Key("*"), is_first),
            Component::Index(index) => {
                self.token(self.digits(self.token(state, OPEN), index), CLOSE)
            }
        }
    }

    /// Reads it as any other name, so that `a.*` and `*Id` cover it.
    fn quoted_name(&self, state: State, name: &str) -> State {
        match name.split_once('.') {
            Some((start, rest)) if self.case == Case::AnyAndBelow => {
                let part = |state, text| self.text(self.token(state, DOT_IN_NAME), text);
                rest.split('.').fold(self.text(state, start), part)
            }
            _ if name.is_empty() => self.token(state, EMPTY_NAME),
            _ => self.text(state, name),
        }
    }

    fn digits(&self, state: State, number: u64) -> State {
        let state = if number < 10 { state } else { self.digits(state, number / 10) };
        self.token(state, b'0' + (number % 10) as u8)
    }

    /// Whether the text of a path matches.
    pub(super) fn matches(&self, path: &str) -> bool {
        let readings = match self.case {
            Case::Exact => tokens_of(path),
            Case::AnyAndBelow => tokens_of(&fold(path)),
        };
        readings.into_iter().any(|tokens| {
            self.accepts(
                tokens.into_iter().fold(self.start, |state, token| self.token(state, token)),
            )
        })
    }
}

/// Lowers each character by itself, so that the result does not depend on its neighbours.
fn fold(text: &str) -> String {
    text.chars().flat_map(char::to_lowercase).collect()
}

/// The subset construction: a state is the set of positions that the patterns may have reached.
struct Builder {
    /// All patterns, each closed by `None`.
    tokens: Vec<Option<u8>>,
    /// For each position, where its pattern starts.
    origin: Vec<usize>,
    starts: Vec<usize>,
    sets: Vec<Vec<usize>>,
    known: HashMap<Vec<usize>, State>,
    case: Case,
}

impl Builder {
    fn new(patterns: &[Pattern], case: Case) -> Self {
        let (mut tokens, mut origin, mut starts) = (Vec::new(), Vec::new(), Vec::new());
        for pattern in patterns {
            let start = tokens.len();
            starts.push(start);
            for chunk in pattern.utf8_chunks() {
                let text = chunk.valid();
                let text = if case == Case::Exact { text.to_owned() } else { fold(text) };
                tokens.extend(text.bytes().map(Some));
                for &token in chunk.invalid() {
                    if !matches!(token, STAR | INDEX_STAR) || tokens.last() != Some(&Some(token)) {
                        tokens.push(Some(token));
                    }
                }
            }
            tokens.push(None);
            origin.resize(tokens.len(), start);
        }
        Self { tokens, origin, starts, sets: Vec::new(), known: HashMap::new(), case }
    }

    fn row(&mut self, positions: &[usize], work: &mut usize) -> [State; ROW] {
        let mut row = [self.advance(positions, STAR); ROW];
        let mut expected: Vec<u8> = positions.iter().filter_map(|&at| self.tokens[at]).collect();
        expected.extend(expected.contains(&INDEX_STAR).then_some(DOT));
        let has_dot = expected.contains(&DOT) || expected.contains(&b'.');
        expected.extend((has_dot && self.case == Case::AnyAndBelow).then_some(DOT_IN_NAME));
        expected.sort_unstable();
        expected.dedup();
        *work += positions.len() * (expected.len() + 1);
        for token in expected {
            row[usize::from(token)] = self.advance(positions, token);
        }
        let accepts = positions.iter().any(|&at| self.tokens[at].is_none());
        if self.case == Case::AnyAndBelow {
            row.copy_within(usize::from(b'a')..=usize::from(b'z'), usize::from(b'A'));
            if accepts {
                (row[usize::from(DOT)], row[usize::from(OPEN)]) = (State::ALWAYS, State::ALWAYS);
            }
        }
        row[usize::from(STAR)] = if accepts { State::ALWAYS } else { State::NEVER };
        row
    }

    /// The state after `token`. `STAR` stands for any token that no position expects.
    fn advance(&mut self, positions: &[usize], token: u8) -> State {
        let next = positions.iter().filter_map(|&at| match self.tokens[at]? {
            STAR => Some(at),
            INDEX_STAR => (token != DOT).then_some(at),
            DOT | b'.' if token == DOT_IN_NAME => Some(at + 1),
            expected => (expected == token).then_some(at + 1),
        });
        self.intern(next.collect())
    }

    fn intern(&mut self, positions: Vec<usize>) -> State {
        let mut set = Vec::<usize>::new();
        for at in positions {
            if self.tokens[at] != Some(STAR) {
                set.push(at);
                set.extend((self.tokens[at] == Some(INDEX_STAR)).then_some(at + 1));
                continue;
            }
            if self.tokens[at + 1].is_none() {
                return State::ALWAYS;
            }
            // From a `*`, a pattern matches all that it would from any earlier position.
            while set.pop_if(|earlier| self.origin[*earlier] == self.origin[at]).is_some() {}
            set.extend([at, at + 1]);
        }
        set.sort_unstable();
        set.dedup();
        if set.is_empty() {
            return State::NEVER;
        }
        *self.known.entry(set).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            State(((self.sets.len() + 1) * ROW) as u32)
        })
    }
}
