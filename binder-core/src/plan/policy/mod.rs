//! Allow and deny patterns, decided on resolved fields so that no spelling gets round them.

mod automaton;
mod pattern;
mod reach;

use automaton::{Automaton, Case, State};
pub(crate) use pattern::Matcher;
use pattern::canonical_patterns;
pub(crate) use reach::SubtreeCache;

use crate::convert::{Conversion, Finder};
use crate::error::{ConfigError, ConfigFault};
use crate::model::Shape;
use crate::path::{Component, Cursor, ResolvedPath};

#[derive(Clone, Debug)]
pub(crate) struct Policy {
    allow: Automaton,
    deny: Automaton,
    has_allow_list: bool,
    names_positions: bool,
}

/// How far the patterns have matched at one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Access {
    /// For the path as it was sent.
    sent: States,
    /// For the path where the value lands, which differs once gaps are closed. Both must pass.
    landed: States,
    is_root: bool,
    /// Set below an allowed collection of plain values.
    inherits: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct States {
    allow: State,
    deny: State,
}

impl Access {
    /// Whether everything here and below is permitted.
    #[inline]
    pub(crate) fn is_open(&self) -> bool {
        const OPEN: States = States { allow: State::ALWAYS, deny: State::NEVER };
        self.sent == OPEN && self.landed == OPEN
    }
}

impl Policy {
    pub(crate) fn open() -> Self {
        Self {
            allow: Automaton::always(),
            deny: Automaton::never(),
            has_allow_list: false,
            names_positions: false,
        }
    }

    pub(crate) fn new(
        root: &'static Shape,
        finder: Finder<'_>,
        allow: &[String],
        deny: &[String],
    ) -> Result<Self, ConfigError> {
        let lenient = Conversion { ignore_case: true, ..finder.keys }.finder();
        let has_allow_list = !allow.is_empty();
        Ok(Self {
            allow: match has_allow_list {
                true => compile(root, finder, "allow", allow, Case::Exact)?,
                false => Automaton::always(),
            },
            deny: compile(root, lenient, "deny", deny, Case::AnyAndBelow)?,
            has_allow_list,
            names_positions: allow.iter().chain(deny).any(|pattern| has_index(pattern)),
        })
    }

    pub(crate) fn has_allow_list(&self) -> bool {
        self.has_allow_list
    }

    /// Whether a pattern may tell one row of a list from another.
    pub(crate) fn names_positions(&self) -> bool {
        self.names_positions
    }

    #[inline]
    pub(crate) fn root(&self) -> Access {
        let states = States { allow: self.allow.start(), deny: self.deny.start() };
        Access { sent: states, landed: states, is_root: true, inherits: false }
    }

    /// The gate at `at`, given its parent's.
    #[inline]
    pub(crate) fn enter(&self, access: Access, at: &Cursor<'_>) -> Access {
        match at.segment() {
            Some(segment) => self.enter_as(access, segment, segment),
            None => access,
        }
    }

    #[inline(always)]
    pub(crate) fn enter_as(
        &self,
        access: Access,
        sent: Component<'_>,
        landed: Component<'_>,
    ) -> Access {
        if access.is_open() {
            return access;
        }
        let step = |states: States, segment| States {
            allow: self.allow.segment(states.allow, segment, access.is_root),
            deny: self.deny.segment(states.deny, segment, access.is_root),
        };
        let as_sent = step(access.sent, sent);
        let moved = access.landed != access.sent || !same_step(sent, landed);
        let landed = if moved { step(access.landed, landed) } else { as_sent };
        Access { sent: as_sent, landed, is_root: false, inherits: access.inherits }
    }

    /// The gate for a collection's elements: allowing plain values allows each of them.
    #[inline]
    pub(crate) fn inside(&self, access: Access, at: &Cursor<'_>) -> Access {
        // A flattened map has its parent's path, which says nothing about the map.
        let inherits =
            !access.is_open() && self.allows(access) && !at.has_bare_keys() && at.shape.is_plain();
        Access { inherits, ..access }
    }

    /// The gate at any place, from the root down.
    pub(crate) fn access_at(&self, at: &Cursor<'_>) -> Access {
        let Some(parent) = at.parent else { return self.root() };
        self.enter(self.inside(self.access_at(parent), parent), at)
    }

    #[inline]
    fn allows(&self, access: Access) -> bool {
        access.inherits
            || (self.allow.accepts(access.sent.allow) && self.allow.accepts(access.landed.allow))
    }

    #[inline]
    fn denies(&self, access: Access) -> bool {
        self.deny.accepts(access.sent.deny) || self.deny.accepts(access.landed.deny)
    }

    /// Whether the place itself may be written.
    #[inline]
    pub(crate) fn permits(&self, access: Access) -> bool {
        self.allows(access) && !self.denies(access)
    }

    /// Whether the place, or anything below it, may be written.
    pub(crate) fn permits_part(
        &self,
        access: Access,
        at: &Cursor<'_>,
        reach: &mut SubtreeCache,
    ) -> bool {
        let mut below = |state| reach.below(&self.allow, state, at, access.is_root);
        !self.denies(access)
            && (self.allows(access) || (below(access.sent.allow) && below(access.landed.allow)))
    }

    /// Whether input may set what `trail` leads to, or some part of it.
    pub(crate) fn lets_input_set(&self, resolved: &ResolvedPath) -> bool {
        resolved.is_writable()
            && resolved.with_cursor(|at| {
                self.permits_part(self.access_at(at), at, &mut SubtreeCache::default())
            })
    }

    /// Whether some field that the type can have below this place is denied.
    pub(crate) fn denies_part(
        &self,
        access: Access,
        at: &Cursor<'_>,
        reach: &mut SubtreeCache,
    ) -> bool {
        let mut below = |state| reach.below(&self.deny, state, at, access.is_root);
        below(access.sent.deny) || below(access.landed.deny)
    }

    /// Whether a name that resolves to no field is permitted, going by its text.
    pub(crate) fn permits_text(&self, path: &str) -> bool {
        self.root().is_open() || (self.allow.matches(path) && !self.deny.matches(path))
    }
}

fn has_index(pattern: &str) -> bool {
    let is_digit_after = |pair: &[u8]| !pair[0].is_ascii_alphanumeric() && pair[1].is_ascii_digit();
    format!(".{pattern}").as_bytes().windows(2).any(is_digit_after)
}

/// Only indexes can differ between where a value was sent and where it lands.
#[inline]
fn same_step(sent: Component<'_>, landed: Component<'_>) -> bool {
    !matches!((sent, landed), (Component::Index(sent), Component::Index(landed)) if sent != landed)
}

fn compile(
    root: &'static Shape,
    finder: Finder<'_>,
    setting: &'static str,
    patterns: &[String],
    case: Case,
) -> Result<Automaton, ConfigError> {
    let too_complex = || ConfigError::from(ConfigFault::TooComplex { setting });
    let mut all = Vec::new();
    for pattern in patterns {
        let spellings = canonical_patterns(root, finder, pattern);
        let alone = Automaton::new(&spellings, case).ok_or_else(too_complex)?;
        if !SubtreeCache::default().below(&alone, alone.start(), &Cursor::root(root), true) {
            return Err(ConfigError::no_field(setting, pattern, root));
        }
        all.extend(spellings);
    }
    Automaton::new(&all, case).ok_or_else(too_complex)
}
