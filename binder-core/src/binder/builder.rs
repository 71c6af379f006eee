//! Settings, and checking them against the target's shape.

use std::any::{TypeId, type_name};
use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use super::engine::{AnyValidator, Engine};
use super::suggest::intended_path;
use super::{Binder, Validator};
use crate::convert::{Converters, Finder, Formatter};
use crate::error::{CodeResolver, ConfigError, ConfigFault, FieldError};
use crate::hints::Hints;
use crate::input::Values;
use crate::model::{Bindable, Shape, cast};
use crate::path::{Lookup, MAX_DEPTH, OwnedStep, Segments};
use crate::plan::{Policy, Settings};

/// Collects a [`Binder`]'s settings. [`build`](Self::build) checks them against `T`.
///
/// ```
/// use binder_core::{Bindable, Binder};
///
/// #[derive(Bindable)]
/// struct Item {
///     qty: u32,
///     price: Option<u32>,
/// }
///
/// #[derive(Bindable)]
/// struct Order {
///     items: Vec<Item>,
/// }
///
/// let binder = Binder::<Order>::builder()
///     .object_name("order")
///     .allow(["items[*].*"])
///     .deny(["items[*].price"])
///     .build()?;
/// let bound = binder.construct([("items[0].qty", "2"), ("items.0.price", "1")]);
/// assert_eq!(bound.result().suppressed().collect::<Vec<_>>(), ["items[0].price"]);
///
/// assert!(Binder::<Order>::builder().deny(["items[*].prise"]).build().is_err());
/// # Ok::<(), binder_core::ConfigError>(())
/// ```
#[must_use = "a builder does nothing until `build` is called"]
pub struct BinderBuilder<T> {
    config: Config,
    target: PhantomData<fn() -> T>,
}

#[derive(Clone)]
struct Config {
    settings: Settings,
    allow: Vec<String>,
    deny: Vec<String>,
    require: Vec<String>,
    /// Each converter path that must exist, with the type that must be there.
    converter_paths: Vec<(String, TypeId, &'static str)>,
    validators: Vec<AnyValidator>,
}

/// Keeps the arena of a call well inside 32-bit indexes, however deep its paths.
const MAX_VALUES: usize = 16_000_000;

impl<T: Bindable> BinderBuilder<T> {
    pub(super) fn new() -> Self {
        Self { config: Config::new(T::SHAPE), target: PhantomData }
    }

    fn set(mut self, change: impl FnOnce(&mut Settings)) -> Self {
        change(&mut self.config.settings);
        self
    }

    /// The name in message codes. The default is `target`.
    pub fn object_name(self, name: impl Into<String>) -> Self {
        self.set(|settings| Arc::make_mut(&mut settings.codes).object_name = name.into())
    }

    /// Binds only the fields that match one of these patterns, in which `*` stands for any text.
    /// In brackets it stops at the next field. With no patterns, all are allowed. Calls add up.
    pub fn allow(mut self, patterns: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.config.allow.extend(owned(patterns));
        self
    }

    /// Never binds the fields that match one of these patterns, in any letter case, nor anything
    /// below them. It wins over [`allow`](Self::allow). Calls add up.
    ///
    /// Prefer `allow`: a deny list lets through every field that is added later.
    pub fn deny(mut self, patterns: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.config.deny.extend(owned(patterns));
        self
    }

    /// Demands a value that is not blank at or below each of these paths. With `[*]`, each row
    /// that is sent must have one. Calls add up.
    pub fn require(mut self, paths: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.config.require.extend(owned(paths));
        self
    }

    /// Whether names that are no field are dropped rather than `unknownField` errors. They are
    /// by default.
    pub fn ignore_unknown(self, ignore: bool) -> Self {
        self.set(|settings| settings.ignore_unknown = ignore)
    }

    /// Whether paths that cannot be followed are dropped rather than `invalidPath` errors. By
    /// default they are errors.
    pub fn ignore_invalid(self, ignore: bool) -> Self {
        self.set(|settings| settings.ignore_invalid = ignore)
    }

    /// Whether names and enum variants match in any letter case. By default they do not.
    pub fn ignore_case(self, ignore: bool) -> Self {
        self.set(|settings| settings.ignore_case = ignore)
    }

    /// Whether a path may add to an existing value: fill a `None`, lengthen a list or add a map
    /// entry. By default it may.
    pub fn auto_grow(self, grow: bool) -> Self {
        self.set(|settings| settings.auto_grow = grow)
    }

    /// Indexes must leave fewer gaps than this to fill in one list. The default is 256.
    pub fn grow_limit(self, limit: usize) -> Self {
        self.set(|settings| settings.limits.growth = limit)
    }

    /// Whether `bind` and `apply` set nothing unless there is an [`allow`](Self::allow) list.
    /// `construct` is not affected. It is off by default.
    pub fn declarative(self, declarative: bool) -> Self {
        self.set(|settings| settings.declarative = declarative)
    }

    /// Whether a NUL (U+0000), which some databases cannot store, is a `nulCharacter` error: in
    /// a value, a map's key, text read from an upload, or an upload's name. It is off by default.
    pub fn reject_nul(self, reject: bool) -> Self {
        self.set(|settings| settings.reject_nul = reject)
    }

    /// Splits a single text into a list's elements at `separator`. By default nothing is split.
    pub fn split_lists(self, separator: char) -> Self {
        self.set(|settings| settings.split = Some(separator))
    }

    /// What a form puts before a name to say that the field was on the page. The default is `_`,
    /// and `""` turns markers off.
    pub fn marker_prefix(self, prefix: impl Into<String>) -> Self {
        self.set(|settings| settings.marker_prefix = prefix.into())
    }

    /// What a form puts before a name to give the value to use in the field's absence. The
    /// default is `!`, and `""` turns this off.
    pub fn default_prefix(self, prefix: impl Into<String>) -> Self {
        self.set(|settings| settings.default_prefix = prefix.into())
    }

    /// The most values in one call, counting parts of split text and gap fillers. The default is
    /// 10,000, which leaves out the values of JSON and other documents. A limit that is set here
    /// holds for those too. More than 16 million are never accepted.
    pub fn max_values(self, limit: usize) -> Self {
        self.set(|settings| {
            (settings.limits.values, settings.limits.counts_documents) =
                (limit.min(MAX_VALUES), true);
        })
    }

    /// The most segments in a path. The default is 32. To protect the stack it is at most 128.
    pub fn max_depth(self, limit: usize) -> Self {
        self.set(|settings| settings.limits.depth = limit)
    }

    /// The most bytes in a name. The default is 1,024.
    pub fn max_name_length(self, limit: usize) -> Self {
        self.set(|settings| settings.limits.name_length = limit.min(Segments::MAX_PACKED))
    }

    /// Converts every `V` with `formatter`. See [`Converters`] for which converter wins.
    pub fn convert<V: 'static>(self, formatter: impl Formatter<V>) -> Self {
        self.converters(&Converters::new().for_type(formatter))
    }

    /// Converts the `V` at `path` with `formatter`, as [`Converters::for_path`] does. `build`
    /// fails if `T` has no `V` there.
    pub fn convert_at<V: 'static>(
        mut self,
        path: impl AsRef<str>,
        formatter: impl Formatter<V>,
    ) -> Self {
        let path = path.as_ref();
        self.config.converter_paths.push((path.to_owned(), TypeId::of::<V>(), type_name::<V>()));
        self.converters(&Converters::new().for_path(path, formatter))
    }

    /// Adds a shared set of converters. Paths in it that `T` lacks are meant for other types.
    pub fn converters(self, converters: &Converters) -> Self {
        self.set(|settings| settings.converters.extend(converters))
    }

    /// Adds a validator, to run after those added before it.
    pub fn validator(mut self, validator: impl Validator<T>) -> Self {
        self.config.validators.push(Arc::new(move |target, result| {
            validator.validate(cast(target), result);
        }));
        self
    }

    /// The most `custom_async` rules that one call has in flight. The default is 4, and the least 1.
    pub fn rule_concurrency(self, limit: usize) -> Self {
        self.set(|settings| settings.rule_concurrency = limit.max(1))
    }

    /// Gives every call these hints, under any that the call brings.
    pub fn hints(self, hints: &Hints) -> Self {
        self.set(|settings| settings.hints = hints.over(&settings.hints))
    }

    /// Replaces how codes are expanded. For a prefix or the postfix form, pass a
    /// [`DefaultCodeResolver`](crate::DefaultCodeResolver).
    pub fn code_resolver(self, resolver: impl CodeResolver) -> Self {
        self.set(|settings| Arc::make_mut(&mut settings.codes).resolver = Some(Arc::new(resolver)))
    }

    /// Passes each binding error through `process`, as Spring's `BindingErrorProcessor` does. See
    /// [`FieldError::with_rejection`]. Errors from rules and validators do not pass through it.
    pub fn error_processor(
        self,
        process: impl Fn(FieldError) -> FieldError + Send + Sync + 'static,
    ) -> Self {
        self.set(|settings| settings.processor = Some(Arc::new(process)))
    }

    /// Finishes the binder. It fails if a pattern or path can match no field of `T`.
    pub fn build(self) -> Result<Binder<T>, ConfigError> {
        self.config.build().map(Binder::from_engine)
    }
}

fn owned(texts: impl IntoIterator<Item = impl AsRef<str>>) -> impl Iterator<Item = String> {
    texts.into_iter().map(|text| text.as_ref().to_owned())
}

impl Config {
    fn new(root: &'static Shape) -> Self {
        Self {
            settings: Settings::new(root),
            allow: Vec::new(),
            deny: Vec::new(),
            require: Vec::new(),
            converter_paths: Vec::new(),
            validators: Vec::new(),
        }
    }

    fn build(self) -> Result<Engine, ConfigError> {
        let Self { mut settings, .. } = self;
        check_ranges(&settings)?;
        let root = settings.root;
        let finder = settings.conversion(&settings.hints).finder();
        let with_suggestion = |error: ConfigError, accepts: &dyn Fn(&str) -> bool| {
            error.suggesting(|path| intended_path(root, finder, path, accepts))
        };

        for (path, type_id, reads) in self.converter_paths {
            let is_read = |shape: &Shape| shape.type_id() == type_id;
            if converter_reaches(root, finder, &path, |it| is_read(it) && it.holds_choices()) {
                return Err(ConfigFault::ConverterForChoices { path }.into());
            }
            let fits = |path: &str| converter_reaches(root, finder, path, is_read);
            if !fits(&path) {
                return Err(with_suggestion(
                    ConfigFault::ConverterType { path, reads }.into(),
                    &fits,
                ));
            }
        }
        let writable = |path: &str| {
            let mut lookups = finder.find_all(Lookup::root(root, None), path);
            lookups.retain(|lookup| lookup.is_writable() && lookup.last().is_some());
            lookups
        };
        let mut required = Vec::new();
        for path in &self.require {
            let lookups = writable(path);
            if lookups.is_empty() {
                let error = ConfigError::no_field("require", path, root);
                return Err(with_suggestion(error, &|path| !writable(path).is_empty()));
            }
            required.extend(lookups.into_iter().map(|lookup| lookup.resolved));
        }
        let matches = |pattern: &str| Policy::new(root, finder, &[pattern.to_owned()], &[]).is_ok();
        let policy = Policy::new(root, finder, &self.allow, &self.deny)
            .map_err(|error| with_suggestion(error, &matches))?;

        (settings.required, settings.policy) = (required, policy);
        Ok(Engine::new(settings, self.validators))
    }
}

fn check_ranges(settings: &Settings) -> Result<(), ConfigFault> {
    let (marker, default) = (&settings.marker_prefix, &settings.default_prefix);
    let is_long = |prefix: &str| prefix.len() > Values::MAX_PREFIX.into();
    let (setting, requirement) = if settings.limits.depth > MAX_DEPTH {
        ("max_depth", "must be at most 128")
    } else if is_long(marker) {
        ("marker_prefix", "must be at most 16 bytes")
    } else if is_long(default) {
        ("default_prefix", "must be at most 16 bytes")
    } else if marker == default && !marker.is_empty() {
        ("marker_prefix", "must differ from `default_prefix`")
    } else {
        return Ok(());
    };
    Err(ConfigFault::OutOfRange { setting, requirement })
}

/// Whether a converter's path, which may leave out indexes and keys, can reach such a type.
fn converter_reaches(
    root: &'static Shape,
    finder: Finder<'_>,
    path: &str,
    test: impl Fn(&Shape) -> bool,
) -> bool {
    let with_elements = |lookup: Lookup<'static>| {
        let inside = |lookup: &Lookup<'static>| {
            Some(lookup.clone().then(OwnedStep::Any, lookup.shape().innermost().element()?, None))
        };
        std::iter::successors(Some(lookup), inside).take(MAX_DEPTH)
    };
    let mut lookups: Vec<_> = with_elements(Lookup::root(root, None)).collect();
    for segment in Segments::new(path) {
        let Ok(segment) = segment else { return false };
        lookups = finder.advance(lookups, segment).into_iter().flat_map(with_elements).collect();
    }
    lookups.iter().any(|lookup| lookup.shape().self_and_inner().any(&test))
}

impl<T> Clone for BinderBuilder<T> {
    fn clone(&self) -> Self {
        Self { config: self.config.clone(), target: PhantomData }
    }
}

impl<T> fmt::Debug for BinderBuilder<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BinderBuilder")
            .field("target", self.config.settings.root)
            .field("allow", &self.config.allow)
            .field("deny", &self.config.deny)
            .field("require", &self.config.require)
            .finish_non_exhaustive()
    }
}
