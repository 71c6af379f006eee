//! Choosing the template for an error in one locale.

use std::borrow::Cow;

use super::template::{self, Arguments};
use super::{Messages, built_in};
use crate::error::{FieldError, GlobalError, Rejection};
use crate::hints::{Hints, locale};
use crate::model::Argument;

/// What an application's catalogue puts before the key of a built-in sentence to replace it.
/// Without it, `typeMismatch.date` would also be the code of a field that is named `date`.
const BUILT_IN: &str = "binder.";

/// Messages, and the locale to read them in.
#[derive(Clone, Debug)]
pub(crate) struct Localizer<'a> {
    messages: &'a Messages,
    locale: String,
}

/// A template, and the language whose plurals it uses.
pub(super) struct Template<'a> {
    template: Cow<'a, str>,
    language: &'a str,
}

impl Template<'_> {
    pub(super) fn render(&self, value: &Arguments<'_>) -> String {
        template::render(&self.template, self.language, value)
    }

    pub(super) fn plain(&self) -> String {
        self.render(&|_| None)
    }
}

impl<'a> Localizer<'a> {
    pub(crate) fn new(messages: &'a Messages, locale: Option<&str>) -> Self {
        Self { messages, locale: locale::canonical(locale.unwrap_or(messages.default_locale())) }
    }

    /// As a call asked for it.
    pub(crate) fn of(hints: &'a Hints) -> Self {
        Self::new(hints.messages(), hints.locale())
    }

    pub(crate) fn field_message(&self, error: &FieldError) -> String {
        let fallback = if error.field().is_empty() { "invalid.input" } else { "invalid" };
        let found = self.choose(&error.rejection, || error.codes(), fallback);
        fill(found, &error.rejection, |name| match name {
            "label" => Some(self.error_label(error)),
            "rejected" => Some(error.rejected().unwrap_or_default().to_owned()),
            "other" => self.sibling_label(error),
            _ => None,
        })
    }

    pub(crate) fn global_message(&self, error: &GlobalError) -> String {
        let found = self.choose(&error.rejection, || error.codes(), "invalid.input");
        fill(found, &error.rejection, |name| match name {
            "label" => Some(self.input_label()),
            "rejected" => Some(String::new()),
            _ => None,
        })
    }

    fn choose<'s>(
        &'s self,
        rejection: &'s Rejection,
        codes: impl FnOnce() -> Vec<String>,
        fallback: &str,
    ) -> Option<Template<'s>> {
        (self.first_of(codes))
            .or_else(|| Some(self.found(rejection.template()?.into(), "")))
            .or_else(|| self.built_in(rejection.sentence.unwrap_or(&rejection.code)))
            .or_else(|| self.built_in(fallback))
    }

    /// The application's template for the first code that has one, in any fallback locale.
    pub(super) fn first_of(&self, codes: impl FnOnce() -> Vec<String>) -> Option<Template<'_>> {
        self.messages.has_sources().then(codes)?.iter().find_map(|code| self.own(code))
    }

    pub(super) fn any(&self, code: &str) -> Option<Template<'_>> {
        code.strip_prefix(BUILT_IN).map_or_else(|| self.own(code), |key| self.built_in(key))
    }

    fn own(&self, code: &str) -> Option<Template<'_>> {
        self.locales().find_map(|tag| Some(self.found(self.messages.template(code, tag)?, tag)))
    }

    /// A built-in sentence, or the application's replacement, in the best language for either.
    pub(super) fn built_in(&self, key: &str) -> Option<Template<'_>> {
        let code = [BUILT_IN, key].concat();
        let default = locale::language(self.messages.default_locale());
        self.locales().chain([built_in::ENGLISH]).find_map(|tag| {
            // The base catalogue is written in the default language, so it wins there.
            let in_base = || (tag == default).then(|| self.messages.template(&code, ""))?;
            let template = (self.messages.template(&code, tag).or_else(in_base))
                .or_else(|| built_in::template(key, tag).map(Into::into));
            Some(self.found(template?, tag))
        })
    }

    fn locales(&self) -> impl Iterator<Item = &str> {
        let default = locale::fallbacks(self.messages.default_locale());
        locale::fallbacks(&self.locale).chain(default).chain([""])
    }

    fn found<'s>(&'s self, template: Cow<'s, str>, tag: &'s str) -> Template<'s> {
        let tag = if tag.is_empty() { self.messages.default_locale() } else { tag };
        Template { template, language: locale::language(tag) }
    }
}

/// An argument of the rejection, or else what `about` knows of the error's field.
fn fill(
    found: Option<Template<'_>>,
    rejection: &Rejection,
    about: impl Fn(&str) -> Option<String>,
) -> String {
    let value = |name: &str| {
        let is_label = name == "other" && rejection.sibling.is_some();
        let own = rejection.arguments.iter().find(|(known, _)| known == name && !is_label);
        own.map(|(_, value)| value.clone()).or_else(|| about(name).map(Argument::from))
    };
    found.map_or_else(|| rejection.code.to_string(), |found| found.render(&value))
}
