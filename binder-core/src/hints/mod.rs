//! What differs from call to call.

mod choices;
pub(crate) mod locale;

use std::any::Any;
use std::fmt;
use std::sync::{Arc, LazyLock};

pub use choices::{Choices, ChoicesError};
pub(crate) use choices::{Options, UNKNOWN_TEXT};

/// The locale, validation groups, typed context and choices of one call. Cloning is cheap.
///
/// ```
/// use binder_core::{Bindable, Binder, BindingResult, Hints};
///
/// #[derive(Bindable)]
/// struct Post {
///     title: String,
/// }
///
/// struct TakenTitles(Vec<&'static str>);
///
/// let binder = Binder::<Post>::builder()
///     .validator(|post: &Post, result: &mut BindingResult| {
///         let taken = result.hints().context::<TakenTitles>();
///         let is_taken = taken.is_some_and(|taken| taken.0.contains(&post.title.as_str()));
///         if result.hints().has_group("publish") && is_taken {
///             result.reject_value("title", "taken");
///         }
///     })
///     .build()?;
///
/// let hints = Hints::new().with_group("publish").with_context(TakenTitles(vec!["Hello"]));
/// assert!(binder.construct_with([("title", "Hello")], &hints).result().has_errors());
/// assert!(!binder.construct([("title", "Hello")]).result().has_errors());
/// # Ok::<(), binder_core::ConfigError>(())
/// ```
// `message/source.rs` adds `with_messages` and `messages`, and `choices.rs` adds `with_choices`.
#[derive(Clone, Default)]
pub struct Hints(Option<Arc<Given>>);

#[derive(Clone, Default)]
struct Given {
    locales: Locales,
    groups: Vec<String>,
    contexts: Vec<Arc<dyn Any + Send + Sync>>,
}

/// The language tags of a call.
#[derive(Clone, Debug, Default)]
pub(crate) struct Locales {
    language: Option<String>,
    /// The locale that the client asked for, of which `language` is the nearest with messages.
    requested: Option<String>,
    numbers: Option<String>,
    /// Stands in for `language` and `requested`.
    deferred: Option<Arc<dyn DeferredHints>>,
}

/// Hides the type of the function, which so needs no box of its own.
trait DeferredHints: fmt::Debug + Send + Sync {
    fn get(&self) -> &Hints;
}

impl<F: FnOnce() -> Hints + Send> DeferredHints for LazyLock<Hints, F> {
    fn get(&self) -> &Hints {
        self
    }
}

impl Locales {
    #[inline]
    pub(crate) fn language(&self) -> Option<&str> {
        self.negotiated().language.as_deref()
    }

    pub(crate) fn numbers(&self) -> Option<&str> {
        let requested = || self.negotiated().requested.as_deref().or(self.language());
        self.numbers.as_deref().or_else(requested)
    }

    #[inline]
    fn negotiated(&self) -> &Self {
        self.deferred.as_ref().and_then(|hints| hints.get().locales()).unwrap_or(self)
    }

    fn over(&self, base: &Self) -> Self {
        let stronger = if self.language.is_some() || self.deferred.is_some() { self } else { base };
        Self { numbers: self.numbers.clone().or_else(|| base.numbers.clone()), ..stronger.clone() }
    }
}

impl Hints {
    /// No hints.
    pub const fn new() -> Self {
        Self(None)
    }

    /// Sets the language tag, such as `de-CH`, for messages and numbers.
    #[must_use]
    pub fn with_locale(self, tag: impl Into<String>) -> Self {
        self.with_negotiated(tag.into(), None)
    }

    /// Sets the locale of numbers alone. It wins there over every other locale.
    #[must_use]
    pub fn with_number_locale(self, tag: impl Into<String>) -> Self {
        self.edit(|given| given.locales.numbers = Some(tag.into()))
    }

    pub(crate) fn with_negotiated(self, language: String, requested: Option<String>) -> Self {
        self.edit(|given| {
            given.locales.language = Some(language);
            given.locales.requested = requested;
            given.locales.deferred = None;
        })
    }

    /// Takes the locale of the hints that `negotiate` gives, once it is needed. Valid input seldom
    /// needs it, and negotiating costs more than binding a small form.
    #[doc(hidden)]
    #[must_use]
    pub fn with_deferred_locale(self, negotiate: impl FnOnce() -> Self + Send + 'static) -> Self {
        self.edit(|given| given.locales.deferred = Some(Arc::new(LazyLock::new(negotiate))))
    }

    /// Turns on a validation group.
    #[must_use]
    pub fn with_group(self, group: impl Into<String>) -> Self {
        self.edit(|given| given.groups.push(group.into()))
    }

    /// Adds a value that rules and validators can ask for by its type.
    #[must_use]
    pub fn with_context<C: Any + Send + Sync>(self, context: C) -> Self {
        self.edit(|given| given.contexts.push(Arc::new(context)))
    }

    /// The language tag of messages and labels.
    #[inline]
    pub fn locale(&self) -> Option<&str> {
        self.locales()?.language()
    }

    /// The tag that numbers are read and printed by: the one set for them, or else the client's
    /// own from [`with_accept_language`](Self::with_accept_language), or else the language tag.
    pub fn number_locale(&self) -> Option<&str> {
        self.locales()?.numbers()
    }

    #[inline]
    pub(crate) fn locales(&self) -> Option<&Locales> {
        Some(&self.0.as_ref()?.locales)
    }

    /// Whether a validation group is on.
    pub fn has_group(&self, group: &str) -> bool {
        self.0.as_ref().is_some_and(|given| given.groups.iter().any(|known| known == group))
    }

    /// The value of type `C` that was added last.
    pub fn context<C: Any>(&self) -> Option<&C> {
        self.contexts().next()
    }

    /// Each value of type `C`, latest first.
    fn contexts<C: Any>(&self) -> impl Iterator<Item = &C> {
        let all = self.0.as_ref().map_or(&[][..], |given| &given.contexts);
        all.iter().rev().filter_map(|context| context.downcast_ref())
    }

    /// These hints on top of a binder's own.
    #[inline]
    pub(crate) fn over(&self, base: &Self) -> Self {
        match (&self.0, &base.0) {
            (None, _) => base.clone(),
            (_, None) => self.clone(),
            (Some(own), Some(_)) => base.clone().edit(|given| {
                given.locales = own.locales.over(&given.locales);
                given.groups.extend_from_slice(&own.groups);
                given.contexts.extend_from_slice(&own.contexts);
            }),
        }
    }

    fn edit(mut self, change: impl FnOnce(&mut Given)) -> Self {
        match &mut self.0 {
            Some(given) => change(Arc::make_mut(given)),
            // Asking whether a new one is shared would take an atomic exchange.
            None => {
                let mut given = Given::default();
                change(&mut given);
                self.0 = Some(Arc::new(given));
            }
        }
        self
    }
}

impl fmt::Debug for Hints {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let groups = self.0.as_ref().map_or(&[][..], |given| &given.groups);
        f.debug_struct("Hints")
            .field("locale", &self.locale())
            .field("number_locale", &self.number_locale())
            .field("groups", &groups)
            .finish_non_exhaustive()
    }
}
