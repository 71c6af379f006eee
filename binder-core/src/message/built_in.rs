//! The sentences that come with the crate. A language is read when it is first asked for.

use std::sync::OnceLock;

use super::properties::{self, Catalogue};

struct Language {
    tag: &'static str,
    groups: [&'static str; 4],
    catalogue: OnceLock<Catalogue>,
}

macro_rules! languages {
    ($($tag:literal),*) => {[$(
        Language {
            tag: $tag,
            groups: [
                include_str!(concat!("catalogues/binding.", $tag, ".properties")),
                include_str!(concat!("catalogues/rules.", $tag, ".properties")),
                include_str!(concat!("catalogues/web.", $tag, ".properties")),
                include_str!(concat!("catalogues/markup.", $tag, ".properties")),
            ],
            catalogue: OnceLock::new(),
        }
    ),*]};
}

static LANGUAGES: [Language; 5] = languages!["en", "zh", "de", "fr", "es"];

pub(super) const ENGLISH: &str = "en";

pub(super) fn languages() -> impl Iterator<Item = &'static str> {
    LANGUAGES.iter().map(|language| language.tag)
}

pub(super) fn template(key: &str, locale: &str) -> Option<&'static str> {
    let language = LANGUAGES.iter().find(|language| language.tag == locale)?;
    let catalogue = language.catalogue.get_or_init(|| {
        // The tests below show that every group can be read.
        let read = |group: &&str| properties::parse(locale, group.as_bytes()).ok();
        language.groups.iter().filter_map(read).flatten().collect()
    });
    catalogue.get(key).map(String::as_str)
}

/// Whether `code` is that of a built-in rule.
pub(super) fn is_rule(code: &str) -> bool {
    let [_, rules, ..] = LANGUAGES[0].groups;
    rules.lines().any(|line| line.split(['.', ' ']).next() == Some(code))
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;
    use std::collections::{BTreeMap, BTreeSet};

    use super::*;
    use crate::message::template::render;

    /// The names that each key's template shows, for one thing and for several.
    fn placeholders(tag: &str, text: &str) -> BTreeMap<String, BTreeSet<String>> {
        let names_in = |template: &str| {
            let names = RefCell::new(BTreeSet::new());
            for count in [1, 2] {
                render(template, tag, &|name| {
                    names.borrow_mut().insert(name.to_owned());
                    Some(count.into())
                });
            }
            names.into_inner()
        };
        let catalogue = properties::parse(tag, text.as_bytes()).unwrap();
        catalogue.into_iter().map(|(key, template)| (key, names_in(&template))).collect()
    }

    #[test]
    fn every_language_has_the_keys_and_placeholders_of_english() {
        let [english, others @ ..] = &LANGUAGES;
        for language in others {
            for (original, translation) in english.groups.iter().zip(language.groups) {
                let expected = placeholders(ENGLISH, original);
                assert_eq!(placeholders(language.tag, translation), expected, "{}", language.tag);
            }
        }
    }

    #[test]
    fn no_key_is_in_two_groups() {
        properties::parse(ENGLISH, LANGUAGES[0].groups.join("\n").as_bytes()).unwrap();
    }
}
