//! Allow and deny patterns, decided on resolved fields so that no spelling gets round them.

mod access;
mod automaton;
mod pattern;
mod subtree;

pub(crate) use access::{Access, AccessState};
use automaton::{Automaton, Case};
pub(crate) use pattern::Matcher;
use pattern::{canonical_patterns, confine_stars};
pub(crate) use subtree::SubtreeCache;

use crate::convert::{Conversion, Finder};
use crate::error::{ConfigError, ConfigFault};
use crate::model::Shape;
use crate::path::{Cursor, ResolvedPath, Segments};

#[derive(Clone, Debug)]
pub(crate) struct Policy {
    allow: Automaton,
    deny: Automaton,
    pub(crate) has_allow_list: bool,
    /// Whether a pattern may tell one row of a list from another.
    pub(crate) names_positions: bool,
    /// The segments of the deny patterns, any of which may be a map's key.
    pub(crate) denied_texts: Vec<String>,
    /// The same of the allow patterns.
    pub(crate) allowed_texts: Vec<String>,
}

impl Policy {
    pub(crate) fn unrestricted() -> Self {
        Self {
            allow: Automaton::always(),
            deny: Automaton::never(),
            has_allow_list: false,
            names_positions: false,
            denied_texts: Vec::new(),
            allowed_texts: Vec::new(),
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
            denied_texts: segment_texts(deny),
            allowed_texts: segment_texts(allow),
            names_positions: allow.iter().chain(deny).any(|pattern| has_index(pattern)),
        })
    }

    /// Whether input may set `path`, or some part of it.
    pub(crate) fn lets_input_set(&self, path: &ResolvedPath) -> bool {
        let mut cache = SubtreeCache::default();
        path.is_writable()
            && (Access::root(self).is_unrestricted()
                || path.with_cursor(|at| Access::at(self, at).permits_part(at, &mut cache)))
    }

    pub(crate) fn denies_text(&self, path: &str) -> bool {
        self.deny.matches(path)
    }

    /// Whether a name that resolves to no field is permitted, going by its text.
    pub(crate) fn permits_text(&self, path: &str) -> bool {
        Access::root(self).is_unrestricted()
            || (self.allow.matches(path) && !self.deny.matches(path))
    }
}

fn segment_texts(patterns: &[String]) -> Vec<String> {
    let segments = patterns.iter().flat_map(|pattern| Segments::new(pattern).map_while(Result::ok));
    segments.map(|segment| segment.text.to_owned()).collect()
}

fn has_index(pattern: &str) -> bool {
    let is_digit_after = |pair: &[u8]| !pair[0].is_ascii_alphanumeric() && pair[1].is_ascii_digit();
    format!(".{pattern}").as_bytes().windows(2).any(is_digit_after)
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
        // `page.size` may be a declared name as well as a path. In doubt, deny both and allow one.
        let quoted = finder.with_quotes(root, pattern);
        let mut spellings = canonical_patterns(root, finder, quoted.as_deref().unwrap_or(pattern));
        if quoted.is_some() && case == Case::AnyAndBelow {
            spellings.extend(canonical_patterns(root, finder, pattern));
        }
        if case == Case::Exact {
            spellings.iter_mut().for_each(|spelling| confine_stars(spelling));
        }
        let alone = Automaton::new(&spellings, case).ok_or_else(too_complex)?;
        if !SubtreeCache::default().below(&alone, alone.start(), &Cursor::root(root), true) {
            return Err(ConfigError::no_field(setting, pattern, root));
        }
        all.extend(spellings);
    }
    Automaton::new(&all, case).ok_or_else(too_complex)
}
