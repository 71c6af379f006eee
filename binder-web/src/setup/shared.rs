//! Binder settings for every type at once.
//!
//! A closure cannot be generic over the target, so these are kept as data and replayed on each
//! type's builder.

use std::any::Any;
use std::sync::Arc;

use binder_core::{
    Bindable, Binder, BinderBuilder, CodeResolver, ConfigError, Converters, FieldError, Hints,
    Messages,
};

use super::Setup;

#[derive(Clone)]
pub(super) enum Shared {
    Deny(String),
    IgnoreUnknown(bool),
    IgnoreInvalid(bool),
    IgnoreCase(bool),
    AutoGrow(bool),
    GrowLimit(usize),
    Declarative(bool),
    RejectNul(bool),
    SplitLists(char),
    MarkerPrefix(String),
    DefaultPrefix(String),
    MaxValues(usize),
    MaxDepth(usize),
    MaxNameLength(usize),
    RuleConcurrency(usize),
    Converters(Converters),
    Hints(Hints),
    CodeResolver(SharedResolver),
    ErrorProcessor(Arc<dyn Fn(FieldError) -> FieldError + Send + Sync>),
}

/// Fails if `T` has no field that the pattern matches. Any other mistake in it is left for `build`.
pub(super) fn try_deny<T: Bindable>(pattern: &str) -> Result<(), ConfigError> {
    match Binder::<T>::builder().deny([pattern]).build() {
        Err(error) if error.is_no_field() => Err(error),
        _ => Ok(()),
    }
}

impl Shared {
    fn apply<T: Bindable>(self, builder: BinderBuilder<T>) -> BinderBuilder<T> {
        match self {
            Self::Deny(pattern) if try_deny::<T>(&pattern).is_ok() => builder.deny([pattern]),
            Self::Deny(_) => builder,
            Self::IgnoreUnknown(ignore) => builder.ignore_unknown(ignore),
            Self::IgnoreInvalid(ignore) => builder.ignore_invalid(ignore),
            Self::IgnoreCase(ignore) => builder.ignore_case(ignore),
            Self::AutoGrow(grow) => builder.auto_grow(grow),
            Self::GrowLimit(limit) => builder.grow_limit(limit),
            Self::Declarative(declarative) => builder.declarative(declarative),
            Self::RejectNul(reject) => builder.reject_nul(reject),
            Self::SplitLists(separator) => builder.split_lists(separator),
            Self::MarkerPrefix(prefix) => builder.marker_prefix(prefix),
            Self::DefaultPrefix(prefix) => builder.default_prefix(prefix),
            Self::MaxValues(limit) => builder.max_values(limit),
            Self::MaxDepth(limit) => builder.max_depth(limit),
            Self::MaxNameLength(limit) => builder.max_name_length(limit),
            Self::RuleConcurrency(limit) => builder.rule_concurrency(limit),
            Self::Converters(converters) => builder.converters(&converters),
            Self::Hints(hints) => builder.hints(&hints),
            Self::CodeResolver(resolver) => builder.code_resolver(resolver),
            Self::ErrorProcessor(process) => builder.error_processor(move |error| process(error)),
        }
    }
}

macro_rules! forward {
    ($($method:ident($name:ident: $type:ty) => $setting:expr;)*) => {$(
        #[doc = concat!("Sets [`BinderBuilder::", stringify!($method), "`] for every type.")]
        pub fn $method(mut self, $name: $type) -> Self {
            self.shared.push($setting);
            self
        }
    )*};
}

/// Settings for every binder. Those for one type come later, and so win.
impl Setup {
    /// Sets [`BinderBuilder::deny`] for every type that has a field to match. A pattern that
    /// matches no field of any type fails [`build`](Self::build).
    pub fn deny(mut self, patterns: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.shared.extend(patterns.into_iter().map(|text| Shared::Deny(text.as_ref().to_owned())));
        self
    }

    /// Words errors and labels with these messages. `Accept-Language` chooses among their locales.
    pub fn messages(self, messages: Messages) -> Self {
        self.hints(&Hints::new().with_messages(messages))
    }

    /// Gives every rule this [context](Hints::with_context), such as a connection pool.
    pub fn context(self, context: impl Any + Send + Sync) -> Self {
        self.hints(&Hints::new().with_context(context))
    }

    forward! {
        ignore_unknown(ignore: bool) => Shared::IgnoreUnknown(ignore);
        ignore_invalid(ignore: bool) => Shared::IgnoreInvalid(ignore);
        ignore_case(ignore: bool) => Shared::IgnoreCase(ignore);
        auto_grow(grow: bool) => Shared::AutoGrow(grow);
        grow_limit(limit: usize) => Shared::GrowLimit(limit);
        declarative(declarative: bool) => Shared::Declarative(declarative);
        reject_nul(reject: bool) => Shared::RejectNul(reject);
        split_lists(separator: char) => Shared::SplitLists(separator);
        marker_prefix(prefix: impl Into<String>) => Shared::MarkerPrefix(prefix.into());
        default_prefix(prefix: impl Into<String>) => Shared::DefaultPrefix(prefix.into());
        max_values(limit: usize) => Shared::MaxValues(limit);
        max_depth(limit: usize) => Shared::MaxDepth(limit);
        max_name_length(limit: usize) => Shared::MaxNameLength(limit);
        rule_concurrency(limit: usize) => Shared::RuleConcurrency(limit);
        converters(converters: &Converters) => Shared::Converters(converters.clone());
        hints(hints: &Hints) => Shared::Hints(hints.clone());
        code_resolver(resolver: impl CodeResolver) =>
            Shared::CodeResolver(SharedResolver(Arc::new(resolver)));
        error_processor(process: impl Fn(FieldError) -> FieldError + Send + Sync + 'static) =>
            Shared::ErrorProcessor(Arc::new(process));
    }

    /// A builder with the settings for every type.
    pub(super) fn builder<T: Bindable>(&self) -> BinderBuilder<T> {
        let settings = self.shared.iter().cloned();
        settings.fold(Binder::builder(), |builder, setting| setting.apply(builder))
    }
}

#[derive(Clone)]
pub(super) struct SharedResolver(Arc<dyn CodeResolver>);

impl CodeResolver for SharedResolver {
    fn global_codes(&self, code: &str, object: &str) -> Vec<String> {
        self.0.global_codes(code, object)
    }

    fn field_codes(
        &self,
        code: &str,
        object: &str,
        field: &str,
        type_name: Option<&str>,
    ) -> Vec<String> {
        self.0.field_codes(code, object, field, type_name)
    }
}
