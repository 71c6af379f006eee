//! Language tags: their one spelling, their parts and their fallbacks.

use std::iter::successors;

use super::cldr::find;
use super::cldr::tags::{ALIASES, LIKELY, PARENTS};

/// Longer text is no language tag, and would make a long chain of fallbacks.
const LONGEST_TAG: usize = 64;

/// The usual spelling of a tag: `de_ch` and `de_CH.UTF-8` become `de-CH`.
pub(crate) fn canonical(tag: &str) -> String {
    let tag = tag.trim().split(['.', '@']).next().unwrap_or_default();
    let mut spelled = String::with_capacity(tag.len().min(LONGEST_TAG));
    for (position, subtag) in
        tag[..tag.floor_char_boundary(LONGEST_TAG)].split(['-', '_']).enumerate()
    {
        let capitals = match (position, subtag.len()) {
            (1.., 2) => 2,
            (1.., 4) => 1,
            _ => 0,
        };
        spelled.extend((position > 0).then_some('-'));
        spelled.extend(subtag.char_indices().map(|(index, c)| match index < capitals {
            true => c.to_ascii_uppercase(),
            false => c.to_ascii_lowercase(),
        }));
    }
    spelled
}

/// The parts of a canonical tag that decide how it is written. One that is not known is empty.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Subtags<'t> {
    pub(crate) language: &'t str,
    /// The script that the tag names, or else the likely one: `Hant` for `zh-TW`.
    pub(super) script: &'t str,
    pub(super) region: &'t str,
}

impl<'t> Subtags<'t> {
    pub(crate) fn of(tag: &'t str) -> Self {
        let language = language(tag);
        // A single letter starts an extension, such as `-u-nu-arab`.
        let mut subtags = tag.split('-').skip(1).take_while(|subtag| subtag.len() > 1);
        let is_numeric = |subtag: &str| subtag.starts_with(|c: char| c.is_ascii_digit());
        let script = subtags.clone().find(|subtag| subtag.len() == 4 && !is_numeric(subtag));
        let region = subtags.find(|subtag| subtag.len() == 2 + usize::from(is_numeric(subtag)));
        let region = region.unwrap_or_default();
        Self { language, script: script.unwrap_or_else(|| likely(language, region).0), region }
    }

    /// The script, unless it is the one that the language usually has.
    pub(crate) fn unusual_script(self) -> &'t str {
        if self.script == likely(self.language, "").0 { "" } else { self.script }
    }

    /// Where most people write this language in this script.
    pub(super) fn likely_region(self) -> &'static str {
        likely(self.language, self.script).1
    }

    /// The language with its likely region: `de-DE` for `de-CH`, and `zh-TW` for `zh-Hant`.
    pub(crate) fn likely_tag(self) -> Option<String> {
        self.with_implied_script(self.likely_region())
    }

    /// A tag with no script, if `region` implies the right one.
    fn with_implied_script(self, region: &str) -> Option<String> {
        (!region.is_empty() && likely(self.language, region).0 == self.script)
            .then(|| [self.language, region].join("-"))
    }

    fn has_regional_scripts(self) -> bool {
        let later = &LIKELY[LIKELY.partition_point(|(tag, _)| *tag <= self.language)..];
        (later.iter().map_while(|(tag, _)| tag.strip_prefix(self.language)?.strip_prefix('-')))
            .any(|subtag| subtag.len() == 2)
    }
}

/// Today's code for a canonical tag's language: `he` for `iw-IL`.
pub(crate) fn language(tag: &str) -> &str {
    let written = tag.split('-').next().unwrap_or_default();
    ALIASES.iter().find(|(former, _)| *former == written).map_or(written, |(_, code)| code)
}

/// Whether two tags are in one language, with both forms of Norwegian counted as one.
pub(super) fn share_language(a: &str, b: &str) -> bool {
    let root = |tag| match language(tag) {
        "nb" | "nn" => "no",
        language => language,
    };
    root(a) == root(b)
}

/// The likely script and region of a language, given one of the two or neither.
fn likely(language: &str, subtag: &str) -> (&'static str, &'static str) {
    find(LIKELY, &[language, subtag]).or_else(|| find(LIKELY, &[language])).unwrap_or_default()
}

/// A canonical tag, and then each shorter one: `zh-Hans-CN`, `zh-Hans`, `zh`.
pub(super) fn prefixes(tag: &str) -> impl Iterator<Item = &str> {
    successors(Some(tag), |tag| Some(tag.rsplit_once('-')?.0))
}

/// A canonical tag, and then the locales that it inherits from: `es-MX`, `es-419`, `es`, or
/// `zh-TW`, `zh-Hant-TW`, `zh-Hant`, `zh`.
pub(crate) fn fallbacks(tag: &str) -> Vec<String> {
    let subtags @ Subtags { language, script, region } = Subtags::of(tag);
    let mut chain = Vec::new();
    let mut add = |tag: &str| {
        if !tag.is_empty() && !chain.iter().any(|known| known == tag) {
            chain.push(tag.to_owned());
        }
    };
    let mut add_with_parents = |tag: &str| {
        successors(Some(tag), |tag| find(PARENTS, &tag.split('-').collect::<Vec<_>>()))
            .for_each(&mut add);
    };
    prefixes(tag).filter(|tag| tag.contains('-')).for_each(&mut add_with_parents);
    subtags.with_implied_script(region).inspect(|tag| add_with_parents(tag));
    if subtags.has_regional_scripts() && tag.contains('-') {
        let full = [language, script, region].join("-");
        (prefixes(full.trim_end_matches('-')).filter(|tag| tag.contains('-')))
            .for_each(&mut add_with_parents);
    }
    prefixes(tag).last().into_iter().chain([language]).for_each(add_with_parents);
    chain
}
