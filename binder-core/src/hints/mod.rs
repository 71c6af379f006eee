//! What differs from call to call.

pub(crate) mod locale;

use std::any::Any;
use std::fmt;
use std::sync::Arc;

/// The locale, validation groups and typed context of one call. Cloning is cheap.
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
// `message/source.rs` adds `with_messages` and `messages`.
#[derive(Clone, Default)]
pub struct Hints(Option<Arc<Given>>);

#[derive(Clone, Default)]
struct Given {
    locale: Option<String>,
    groups: Vec<String>,
    contexts: Vec<Arc<dyn Any + Send + Sync>>,
}

impl Hints {
    /// No hints.
    pub const fn new() -> Self {
        Self(None)
    }

    /// Sets the language tag, such as `de-CH`.
    #[must_use]
    pub fn with_locale(self, tag: impl Into<String>) -> Self {
        self.edit(|given| given.locale = Some(tag.into()))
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

    /// The language tag.
    #[inline]
    pub fn locale(&self) -> Option<&str> {
        self.0.as_ref()?.locale.as_deref()
    }

    /// Whether a validation group is on.
    pub fn has_group(&self, group: &str) -> bool {
        self.0.as_ref().is_some_and(|given| given.groups.iter().any(|known| known == group))
    }

    /// The value of type `C` that was added last.
    pub fn context<C: Any>(&self) -> Option<&C> {
        self.0.as_ref()?.contexts.iter().rev().find_map(|context| context.downcast_ref())
    }

    /// These hints on top of a binder's own.
    #[inline]
    pub(crate) fn over(&self, base: &Self) -> Self {
        match (&self.0, &base.0) {
            (None, _) => base.clone(),
            (_, None) => self.clone(),
            (Some(own), Some(_)) => base.clone().edit(|given| {
                given.locale = own.locale.clone().or(given.locale.take());
                given.groups.extend_from_slice(&own.groups);
                given.contexts.extend_from_slice(&own.contexts);
            }),
        }
    }

    fn edit(mut self, change: impl FnOnce(&mut Given)) -> Self {
        change(Arc::make_mut(self.0.get_or_insert_default()));
        self
    }
}

impl fmt::Debug for Hints {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let groups = self.0.as_ref().map_or(&[][..], |given| &given.groups);
        f.debug_struct("Hints")
            .field("locale", &self.locale())
            .field("groups", &groups)
            .finish_non_exhaustive()
    }
}
