//! An application's own messages.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use super::properties::{self, Catalogue, CatalogueError};
use super::{Localizer, built_in, spring};
use crate::hints::Hints;
use crate::hints::locale::{self, AcceptLanguage, Offer};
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
    /// for `de-CH`, `de`, `de-DE`, the default locale and `""`.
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
    sources: Vec<(CatalogueDialect, Arc<dyn MessageSource>)>,
    skipped: Option<Arc<[CatalogueError]>>,
    default_locale: Option<String>,
    offered: Option<Vec<String>>,
}

/// Whose keys and placeholders a source has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CatalogueDialect {
    Binder,
    Spring,
}

static BUILT_IN_ONLY: Messages = Messages::new();

impl Messages {
    /// The built-in sentences alone, in English, Chinese, German, French and Spanish.
    pub const fn new() -> Self {
        Self { sources: Vec::new(), skipped: None, default_locale: None, offered: None }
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
        Ok(self.with_source(Loaded::new(locale, catalogue)))
    }

    /// Adds a catalogue that was written for Spring or Bean Validation, and reads it as they do.
    ///
    /// An entry with an expression, `${...}`, is left out and listed in
    /// [`skipped_entries`](Self::skipped_entries).
    ///
    /// ```
    /// use binder_core::{Bindable, Binder, Hints, Messages};
    ///
    /// #[derive(Bindable)]
    /// struct Pet {
    ///     age: i32,
    /// }
    ///
    /// let french = "age=âge\ntypeMismatch.int=L''{0} doit être un nombre";
    /// let messages = Messages::new().with_spring_catalogue("fr", french)?;
    /// let hints = Hints::new().with_messages(messages).with_locale("fr");
    ///
    /// let bound = Binder::<Pet>::new().construct_with([("age", "dix")], &hints);
    /// let error = bound.result().field_error("age").expect("`dix` is no number");
    /// assert_eq!(error.message(), "L'âge doit être un nombre");
    /// # Ok::<(), binder_core::CatalogueError>(())
    /// ```
    pub fn with_spring_catalogue(
        mut self,
        locale: &str,
        properties: impl AsRef<[u8]>,
    ) -> Result<Self, CatalogueError> {
        let locale = locale::canonical(locale);
        let (catalogue, skipped) = spring::parse(&locale, properties.as_ref())?;
        self.skipped = Some([self.skipped_entries(), &skipped].concat().into());
        self.sources.push((CatalogueDialect::Spring, Arc::new(Loaded::new(locale, catalogue))));
        Ok(self)
    }

    /// The entries that [`with_spring_catalogue`](Self::with_spring_catalogue) left out, each with
    /// its key, line and reason.
    pub fn skipped_entries(&self) -> &[CatalogueError] {
        self.skipped.as_deref().unwrap_or_default()
    }

    /// Adds another source. It wins over earlier ones for the same code and locale.
    #[must_use]
    pub fn with_source(mut self, source: impl MessageSource) -> Self {
        self.sources.push((CatalogueDialect::Binder, Arc::new(source)));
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
    /// To read numbers as the client writes them, use [`Hints::with_accept_language`].
    ///
    /// ```
    /// use binder_core::Messages;
    ///
    /// assert_eq!(Messages::new().negotiate("nl, fr;q=0.7, de-CH;q=0.8"), "de");
    /// assert_eq!(Messages::new().negotiate("nl"), "en");
    /// ```
    pub fn negotiate(&self, accept_language: &str) -> String {
        self.choose(&AcceptLanguage::parse(accept_language))
    }

    fn choose(&self, wishes: &AcceptLanguage) -> String {
        let default = self.default_locale();
        let mut offers = vec![Offer { tag: default.into(), is_built_in: self.offered.is_none() }];
        let mut offer = |tag: Cow<'static, str>, is_built_in: bool| {
            // The base catalogue is written in the default locale.
            match offers.iter_mut().find(|known| known.tag == tag || tag.is_empty()) {
                Some(known) => known.is_built_in &= is_built_in,
                None => offers.push(Offer { tag, is_built_in }),
            }
        };
        if let Some(chosen) = &self.offered {
            chosen.iter().for_each(|tag| offer(tag.clone().into(), false));
        } else {
            let own = self.sources.iter().flat_map(|(_, source)| source.locales());
            own.for_each(|tag| offer(locale::canonical(&tag).into(), false));
            built_in::languages().for_each(|tag| offer(tag.into(), true));
        }
        wishes.choose(&offers, default).unwrap_or(default).to_owned()
    }

    /// Any text from the catalogues, such as a page's title, filled in with `arguments`.
    ///
    /// A code such as `binder.required` gives that built-in sentence. In an entry of Spring's,
    /// `{0}` is the first argument.
    pub fn text(&self, code: &str, locale: &str, arguments: &[(&str, Argument)]) -> Option<String> {
        Localizer::new(self, Some(locale)).text(code, arguments)
    }

    pub(crate) fn default_locale(&self) -> &str {
        self.default_locale.as_deref().unwrap_or(built_in::ENGLISH)
    }

    pub(super) fn has_sources(&self) -> bool {
        !self.sources.is_empty()
    }

    pub(super) fn has_spring_catalogues(&self) -> bool {
        self.sources.iter().any(|(dialect, _)| *dialect == CatalogueDialect::Spring)
    }

    /// The strongest first.
    pub(super) fn sources(&self) -> impl Iterator<Item = (CatalogueDialect, &dyn MessageSource)> {
        self.sources.iter().rev().map(|(dialect, source)| (*dialect, &**source))
    }

    pub(super) fn template(
        &self,
        dialect: CatalogueDialect,
        code: &str,
        locale: &str,
    ) -> Option<Cow<'_, str>> {
        let mut sources = self.sources().filter(|(own, _)| *own == dialect);
        sources.find_map(|(_, source)| source.template(code, locale))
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

    /// Sets the locale from an `Accept-Language` header. Messages take the best language that
    /// `messages` has, and numbers follow the client's first choice, whatever that is.
    ///
    /// ```
    /// use binder_core::{Hints, Messages};
    ///
    /// let hints = Hints::new().with_accept_language("it-CH, fr;q=0.8", &Messages::new());
    /// assert_eq!((hints.locale(), hints.number_locale()), (Some("fr"), Some("it-CH")));
    /// ```
    #[must_use]
    pub fn with_accept_language(self, header: &str, messages: &Messages) -> Self {
        let wishes = AcceptLanguage::parse(header);
        self.with_negotiated(messages.choose(&wishes), wishes.into_first())
    }

    /// The messages that were given, or else the built-in ones.
    pub fn messages(&self) -> &Messages {
        self.context().unwrap_or(&BUILT_IN_ONLY)
    }
}

struct Loaded {
    locale: String,
    catalogue: Catalogue,
    /// A deep path has dozens of long codes, which are then not worth hashing.
    longest_code: usize,
}

impl Loaded {
    fn new(locale: String, catalogue: Catalogue) -> Self {
        let longest_code = catalogue.keys().map(String::len).max().unwrap_or(0);
        Self { locale, catalogue, longest_code }
    }
}

impl MessageSource for Loaded {
    fn template(&self, code: &str, locale: &str) -> Option<Cow<'_, str>> {
        (code.len() <= self.longest_code && self.locale == locale)
            .then(|| self.catalogue.get(code))?
            .map(Into::into)
    }

    fn locales(&self) -> Vec<String> {
        vec![self.locale.clone()]
    }
}
