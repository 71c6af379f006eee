//! Choosing the template for an error in one locale, and filling it in.

use std::borrow::Cow;
use std::collections::HashSet;

use super::source::CatalogueDialect;
use super::spring::{self, Constraint, Interpolator, SpringError};
use super::template::{self, Arguments};
use super::{Messages, built_in};
use crate::error::{FieldError, GlobalError, Rejection, Shown};
use crate::hints::Hints;
use crate::hints::locale::{self, Separators, Subtags};
use crate::model::Argument;

/// What an application's catalogue puts before the key of a built-in sentence to replace it.
/// Without it, `typeMismatch.date` would also be the code of a field that is named `date`.
const BUILT_IN: &str = "binder.";

/// Messages, and the locale to read them in.
#[derive(Clone, Debug)]
pub(crate) struct Localizer<'a> {
    pub(super) messages: &'a Messages,
    /// Where to look, in order. The base catalogue's tag is empty.
    locales: Vec<String>,
    number_locale: &'a str,
}

/// What to ask the catalogues of one dialect for.
pub(super) struct CatalogueKey {
    code: String,
    dialect: CatalogueDialect,
    /// Keys of one rank are equally specific, so the locale decides among them.
    rank: usize,
    constraint: Option<&'static Constraint>,
}

impl CatalogueKey {
    /// Keys for codes that are listed most specific first.
    pub(super) fn ranked(
        dialect: CatalogueDialect,
        codes: Vec<String>,
    ) -> impl Iterator<Item = Self> {
        (0..).zip(codes).map(move |(rank, code)| Self { code, dialect, rank, constraint: None })
    }
}

/// A template, and the locale whose plurals it uses.
pub(super) struct Template<'a> {
    text: Cow<'a, str>,
    locale: &'a str,
    dialect: CatalogueDialect,
    constraint: Option<&'static Constraint>,
}

impl<'a> Localizer<'a> {
    pub(crate) fn new(messages: &'a Messages, locale: Option<&'a str>) -> Self {
        let (default, locales) = (messages.default_locale(), search_order(messages, locale));
        Self {
            messages,
            locales,
            number_locale: locale.filter(|tag| !tag.is_empty()).unwrap_or(default),
        }
    }

    /// As a call asked for it.
    pub(crate) fn of(hints: &'a Hints) -> Self {
        let localizer = Self::new(hints.messages(), hints.locale());
        Self {
            number_locale: hints.number_locale().unwrap_or(localizer.number_locale),
            ..localizer
        }
    }

    pub(crate) fn field_message(&self, error: &FieldError) -> String {
        let fallback = if error.field().is_empty() { "invalid.input" } else { "invalid" };
        let codes = |code: &str, type_name: Option<&str>| {
            error.codes.of_field(code, error.field(), type_name)
        };
        let keys = || self.keys(&error.rejection, error.location.type_name, &codes);
        self.message(&error.rejection, keys, fallback, &|name| match name {
            "label" => Some(self.error_label(error)),
            "rejected" => Some(error.rejected().unwrap_or_default().to_owned()),
            "other" => self.sibling_label(error),
            _ => None,
        })
    }

    pub(crate) fn global_message(&self, error: &GlobalError) -> String {
        let keys = || self.keys(&error.rejection, None, &|code, _| error.codes.of_object(code));
        self.message(&error.rejection, keys, "invalid.input", &|name| match name {
            "label" => Some(self.input_label()),
            "rejected" => Some(String::new()),
            _ => None,
        })
    }

    /// Any entry, or with `binder.` before it a built-in sentence.
    pub(crate) fn text(&self, code: &str, arguments: &[(&str, Argument)]) -> Option<String> {
        let found = match code.strip_prefix(BUILT_IN) {
            Some(key) => self.built_in(key),
            None => self.first_of(|| {
                let dialects = [CatalogueDialect::Binder, CatalogueDialect::Spring].into_iter();
                dialects
                    .flat_map(|dialect| CatalogueKey::ranked(dialect, vec![code.to_owned()]))
                    .collect()
            }),
        }?;
        let named =
            |name: &str| Some(arguments.iter().find(|(known, _)| *known == name)?.1.clone().into());
        Some(match found.dialect {
            CatalogueDialect::Binder => template::render(&found.text, found.locale, &named),
            CatalogueDialect::Spring if arguments.is_empty() => found.text.into_owned(),
            CatalogueDialect::Spring => {
                let numbered = arguments.iter().map(|(_, value)| value.clone().into()).collect();
                self.interpolate(&named, numbered, |spring| spring.fill(&found.text, true))
            }
        })
    }

    /// An error's keys in each dialect. `codes` expands a code and a type.
    fn keys(
        &self,
        rejection: &Rejection,
        type_name: Option<&str>,
        codes: &dyn Fn(&str, Option<&str>) -> Vec<String>,
    ) -> Vec<CatalogueKey> {
        let mut keys: Vec<_> =
            CatalogueKey::ranked(CatalogueDialect::Binder, codes(&rejection.code, type_name))
                .collect();
        if self.messages.has_spring_catalogues() {
            for (code, constraint) in SpringError(rejection).codes() {
                for type_name in SpringError::types(type_name) {
                    let ranked =
                        CatalogueKey::ranked(CatalogueDialect::Spring, codes(code, type_name));
                    keys.extend(ranked.map(|key| CatalogueKey { constraint, ..key }));
                }
            }
        }
        keys
    }

    /// `about` gives what is known of the error's field, where the rejection has no such argument.
    fn message(
        &self,
        rejection: &Rejection,
        keys: impl FnOnce() -> Vec<CatalogueKey>,
        fallback: &str,
        about: &dyn Fn(&str) -> Option<String>,
    ) -> String {
        let given = |name: &str| {
            let is_label = name == "other" && rejection.sibling.is_some();
            let own = rejection.arguments.iter().find(|(known, _)| known == name && !is_label);
            own.map(|(_, shown)| shown.clone()).or_else(|| about(name).map(Shown::from))
        };
        if let Some(found) = self.first_of(keys) {
            return match found.dialect {
                CatalogueDialect::Binder => template::render(&found.text, found.locale, &given),
                CatalogueDialect::Spring => {
                    let has_arguments = SpringError(rejection).has_arguments();
                    self.as_spring(rejection, found.constraint, &given, |spring| {
                        spring.fill(&found.text, has_arguments)
                    })
                }
            };
        }
        self.default_message(rejection, &given).unwrap_or_else(|| {
            (self.sentence(rejection))
                .or_else(|| self.built_in(fallback))
                .map(|found| template::render(&found.text, found.locale, &given))
                .unwrap_or_else(|| rejection.code.to_string())
        })
    }

    /// The rejection's own message, or else that of the annotation which its rule stands for.
    fn default_message(&self, rejection: &Rejection, given: &Arguments<'_>) -> Option<String> {
        let (locale, error) = (self.messages.default_locale(), SpringError(rejection));
        let own = rejection.template().filter(|own| !self.needs_skipped_entry(own));
        match (own, self.messages.has_spring_catalogues()) {
            (own, false) => Some(template::render(own?, locale, given)),
            (Some(own), true) => {
                Some(self.as_spring(rejection, error.constraint(), given, |spring| {
                    template::render(own, locale, &|name| spring.value(name))
                }))
            }
            (None, true) => {
                let key = |(code, constraint)| CatalogueKey {
                    code,
                    dialect: CatalogueDialect::Spring,
                    rank: 0,
                    constraint: Some(constraint),
                };
                let found = self.first_of(|| error.default_keys().map(key).collect())?;
                Some(self.as_spring(rejection, found.constraint, given, |spring| {
                    spring.fill(&found.text, false)
                }))
            }
        }
    }

    /// Runs `fill` with the arguments that Spring would give the error.
    fn as_spring(
        &self,
        rejection: &Rejection,
        constraint: Option<&Constraint>,
        given: &Arguments<'_>,
        fill: impl FnOnce(&Interpolator<'_>) -> String,
    ) -> String {
        // `MessageFormat` would respell a bound, which the field might then misread.
        let given = |name: &str| {
            let shown = given(name)?;
            let as_it_is = rejection.has_field_values().then(|| shown.to_string().into());
            Some(Shown { text: as_it_is.or(shown.text), ..shown })
        };
        let named = |name: &str| {
            constraint
                .and_then(|constraint| constraint.attribute(name, &given))
                .or_else(|| given(name))
        };
        self.interpolate(&named, SpringError(rejection).numbered(constraint, &named), fill)
    }

    fn interpolate(
        &self,
        named: &Arguments<'_>,
        numbered: Vec<Shown>,
        fill: impl FnOnce(&Interpolator<'_>) -> String,
    ) -> String {
        let entry = |key: &str| self.spring_entry(key);
        let separators = Separators::of(Subtags::of(&locale::canonical(self.number_locale)));
        fill(&Interpolator::new(named, numbered, &entry, separators.unwrap_or(Separators::PLAIN)))
    }

    fn spring_entry(&self, key: &str) -> Option<Cow<'a, str>> {
        self.locales
            .iter()
            .find_map(|tag| self.messages.template(CatalogueDialect::Spring, key, tag))
    }

    /// Whether `text` refers, perhaps through other entries, to one that was left out.
    fn needs_skipped_entry(&self, text: &str) -> bool {
        let skipped = self.messages.skipped_entries();
        if skipped.is_empty() {
            return false;
        }
        let (mut texts, mut seen) = (vec![Cow::Borrowed(text)], HashSet::new());
        while let Some(text) = texts.pop() {
            for key in spring::placeholders(&text).filter(|key| seen.insert((*key).to_owned())) {
                match self.spring_entry(key) {
                    Some(entry) => texts.push(entry),
                    None if skipped.iter().any(|it| it.skipped_key() == Some(key)) => return true,
                    None => {}
                }
            }
        }
        false
    }

    /// The application's template for the most specific key that has one, in any fallback locale.
    pub(super) fn first_of(
        &self,
        keys: impl FnOnce() -> Vec<CatalogueKey>,
    ) -> Option<Template<'_>> {
        let mut keys = self.messages.has_sources().then(keys)?;
        keys.sort_by_key(|key| key.rank);
        keys.chunk_by(|a, b| a.rank == b.rank).find_map(|keys| {
            self.locales.iter().find_map(|tag| {
                self.messages.sources().find_map(|(dialect, source)| {
                    keys.iter().filter(|key| key.dialect == dialect).find_map(|key| {
                        let (text, locale) =
                            (source.template(&key.code, tag)?, self.locale_of(tag));
                        (dialect == CatalogueDialect::Binder || !self.needs_skipped_entry(&text))
                            .then_some(Template {
                                text,
                                locale,
                                dialect,
                                constraint: key.constraint,
                            })
                    })
                })
            })
        })
    }

    /// A sentence shows its `example` in a longer variant. A catalogue may replace just the short one.
    fn sentence(&self, rejection: &Rejection) -> Option<Template<'_>> {
        let key = rejection.sentence.unwrap_or(&rejection.code);
        match rejection.arguments.iter().any(|(name, _)| name == "example") {
            true => self.first_built_in(&[&format!("{key}.form"), key]),
            false => self.built_in(key),
        }
    }

    pub(super) fn built_in(&self, key: &str) -> Option<Template<'_>> {
        self.first_built_in(&[key])
    }

    /// A built-in sentence, or the application's replacement, in the best language for either.
    fn first_built_in(&self, keys: &[&str]) -> Option<Template<'_>> {
        let codes: Vec<_> = keys.iter().map(|key| [BUILT_IN, key].concat()).collect();
        let language = |tag| locale::language(self.locale_of(tag));
        let mut tags =
            self.locales.iter().map(String::as_str).chain([built_in::ENGLISH]).peekable();
        while let Some(tag) = tags.next() {
            let own = |code: &String| self.messages.template(CatalogueDialect::Binder, code, tag);
            let original = |key: &&str| built_in::template(key, language(tag));
            let text = codes.iter().find_map(own).or_else(|| {
                // Each of the application's catalogues in a language wins over the built-in one.
                let is_last = tags.peek().is_none_or(|next| language(next) != language(tag));
                is_last.then(|| keys.iter().find_map(original))?.map(Into::into)
            });
            if let Some(text) = text {
                let locale = self.locale_of(tag);
                return Some(Template {
                    text,
                    locale,
                    dialect: CatalogueDialect::Binder,
                    constraint: None,
                });
            }
        }
        None
    }

    /// The base catalogue is written in the default locale.
    fn locale_of<'s>(&'s self, tag: &'s str) -> &'s str {
        if tag.is_empty() { self.messages.default_locale() } else { tag }
    }
}

impl Template<'_> {
    /// Its text, where there is nothing to fill in.
    pub(super) fn plain(self) -> String {
        match self.dialect {
            CatalogueDialect::Binder => template::render(&self.text, self.locale, &|_| None),
            CatalogueDialect::Spring => self.text.into_owned(),
        }
    }
}

/// The locale's fallbacks, those of the default locale, and the base catalogue. Among them goes
/// the locale's likely region, so that a `de-DE` catalogue serves `de` and `de-CH` too. Not so in
/// the default language, where such a catalogue holds only what is special to its region.
fn search_order(messages: &Messages, locale: Option<&str>) -> Vec<String> {
    let default = messages.default_locale();
    let locale = locale::canonical(locale.unwrap_or(default));
    if !messages.has_sources() {
        // Built-in sentences go by the language alone.
        return vec![locale, default.to_owned()];
    }
    let subtags = Subtags::of(&locale);
    let mut order = locale::fallbacks(&locale);
    let own = order.len();
    order.extend(locale::fallbacks(default).into_iter().chain([String::new()]));
    if let Some(likely) = subtags.likely_tag().filter(|tag| !order[..own].contains(tag)) {
        if !subtags.unusual_script().is_empty() {
            // The bare language is in another script.
            order.insert(own - 1, likely);
        } else if subtags.language != locale::language(default) {
            order.insert(own, likely);
        }
    }
    order
}
