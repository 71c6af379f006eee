//! An application's own messages.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use super::properties::{self, Catalogue, CatalogueError};
use super::{Localizer, built_in};
use crate::hints::{Hints, locale};
use crate::model::Argument;

/// Somewhere to look templates up, such as a database. [`Messages::with_source`] adds one.
///
/// ```
/// use std::borrow::Cow;
///
/// use binder_core::{MessageSource, Messages};
///
/// struct Italian;
///
/// impl MessageSource for Italian {
///     fn template(&self, code: &str, locale: &str) -> Option<Cow<'_, str>> {
///         (code == "greeting" && locale == "it").then(|| "Ciao, {name}".into())
///     }
/// }
///
/// let messages = Messages::new().with_source(Italian);
/// let greeting = messages.text("greeting", "it-CH", &[("name", "Ada".into())]);
/// assert_eq!(greeting.as_deref(), Some("Ciao, Ada"));
/// ```
pub trait MessageSource: Send + Sync + 'static {
    /// The template for exactly this code and locale. The caller does the falling back: it asks
    /// for `de-CH`, `de`, the default locale and at last `""`.
    fn template(&self, code: &str, locale: &str) -> Option<Cow<'_, str>>;

    /// The locales that it has templates for, which [`Messages::negotiate`] then offers.
    fn locales(&self) -> Vec<String> {
        Vec::new()
    }
}

/// An application's catalogues, on top of the built-in sentences. Cloning is cheap.
///
/// Give it to a binder or a call with [`Hints::with_messages`].
///
/// ```
/// use binder_core::{Bindable, Binder, Hints, Messages};
///
/// #[derive(Bindable)]
/// struct Person {
///     age: u8,
/// }
///
/// let german = "label.age = Alter\ntypeMismatch.u8 = {label}: {rejected} ist keine Zahl";
/// let messages = Messages::new().with_catalogue("de", german)?;
/// let hints = Hints::new().with_messages(messages).with_locale("de-CH");
///
/// let bound = Binder::<Person>::new().construct_with([("age", "zehn")], &hints);
/// let error = bound.result().field_error("age").expect("`zehn` is no number");
/// assert_eq!(error.message(), "Alter: zehn ist keine Zahl");
/// assert_eq!(error.message_in("en"), "Age must be a whole number");
/// # Ok::<(), binder_core::CatalogueError>(())
/// ```
#[derive(Clone, Default)]
pub struct Messages {
    sources: Vec<Arc<dyn MessageSource>>,
    default_locale: Option<String>,
    offered: Option<Vec<String>>,
}

static BUILT_IN_ONLY: Messages = Messages::new();

impl Messages {
    /// The built-in sentences alone, in English, Chinese, German, French and Spanish.
    pub const fn new() -> Self {
        Self { sources: Vec::new(), default_locale: None, offered: None }
    }

    /// Adds a catalogue in the `.properties` format. It wins over earlier ones for its locale.
    ///
    /// The locale `""` is the base catalogue, which every locale falls back to. The bytes may be
    /// UTF-8, Latin-1, or UTF-16 with a byte order mark.
    pub fn with_catalogue(
        self,
        locale: &str,
        properties: impl AsRef<[u8]>,
    ) -> Result<Self, CatalogueError> {
        let locale = locale::canonical(locale);
        let catalogue = properties::parse(&locale, properties.as_ref())?;
        Ok(self.with_source(Loaded { locale, catalogue }))
    }

    /// Adds another source. It wins over earlier ones for the same code and locale.
    #[must_use]
    pub fn with_source(mut self, source: impl MessageSource) -> Self {
        self.sources.push(Arc::new(source));
        self
    }

    /// Sets the locale of calls that name none, which others fall back to. The default is `en`.
    #[must_use]
    pub fn with_default_locale(self, locale: &str) -> Self {
        Self { default_locale: Some(locale::canonical(locale)), ..self }
    }

    /// Lets [`negotiate`](Self::negotiate) choose only among these locales and the default one.
    #[must_use]
    pub fn with_locales(self, locales: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let offered = locales.into_iter().map(|tag| locale::canonical(tag.as_ref()));
        Self { offered: Some(offered.collect()), ..self }
    }

    /// The available locale that best fits an `Accept-Language` header, or else the default one.
    ///
    /// ```
    /// use binder_core::Messages;
    ///
    /// assert_eq!(Messages::new().negotiate("nl, fr;q=0.7, de-CH;q=0.8"), "de");
    /// assert_eq!(Messages::new().negotiate("nl"), "en");
    /// ```
    pub fn negotiate(&self, accept_language: &str) -> String {
        let mut offered = vec![self.default_locale().to_owned()];
        match &self.offered {
            Some(chosen) => offered.extend_from_slice(chosen),
            None => {
                let own = self.sources.iter().flat_map(|source| source.locales());
                offered
                    .extend(own.map(|tag| locale::canonical(&tag)).filter(|tag| !tag.is_empty()));
                offered.extend(built_in::languages().map(str::to_owned));
            }
        }
        locale::negotiate(accept_language, &offered).unwrap_or(self.default_locale()).to_owned()
    }

    /// Any text from the catalogues, such as a page's title, filled in with `arguments`.
    ///
    /// A code such as `binder.required` gives that built-in sentence.
    pub fn text(&self, code: &str, locale: &str, arguments: &[(&str, Argument)]) -> Option<String> {
        let value =
            |name: &str| Some(arguments.iter().find(|(known, _)| *known == name)?.1.clone());
        Some(Localizer::new(self, Some(locale)).any(code)?.render(&value))
    }

    pub(crate) fn default_locale(&self) -> &str {
        self.default_locale.as_deref().unwrap_or(built_in::ENGLISH)
    }

    pub(super) fn has_sources(&self) -> bool {
        !self.sources.is_empty()
    }

    pub(super) fn template(&self, code: &str, locale: &str) -> Option<Cow<'_, str>> {
        self.sources.iter().rev().find_map(|source| source.template(code, locale))
    }
}

impl fmt::Debug for Messages {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Messages")
            .field("sources", &self.sources.len())
            .field("default_locale", &self.default_locale())
            .finish_non_exhaustive()
    }
}

impl Hints {
    /// Words errors and labels with an application's catalogues, in place of any given before.
    #[must_use]
    pub fn with_messages(self, messages: Messages) -> Self {
        self.with_context(messages)
    }

    /// The messages that were given, or else the built-in ones.
    pub fn messages(&self) -> &Messages {
        self.context().unwrap_or(&BUILT_IN_ONLY)
    }
}

struct Loaded {
    locale: String,
    catalogue: Catalogue,
}

impl MessageSource for Loaded {
    fn template(&self, code: &str, locale: &str) -> Option<Cow<'_, str>> {
        (self.locale == locale).then(|| self.catalogue.get(code))?.map(Into::into)
    }

    fn locales(&self) -> Vec<String> {
        vec![self.locale.clone()]
    }
}
