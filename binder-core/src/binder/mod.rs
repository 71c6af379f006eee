//! The entry point: a [`Binder`] and its builder.

mod access;
mod awaiting;
mod builder;
mod defaults;
mod descriptor;
mod engine;
mod forms;
mod press;
mod suggest;
mod validator;

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

pub use builder::BinderBuilder;
pub use descriptor::{Descriptor, Permission, Requirement};
use engine::{Engine, Target};
pub use validator::Validator;

use crate::error::Rejection;
use crate::hints::Hints;
use crate::input::Values;
use crate::model::Bindable;
use crate::plan::Settings;
use crate::result::{BindError, BindingResult, Bound};

/// Applies names and values to a `T`, and records every fault against its field.
///
/// A binder is immutable. Build it once, then clone or share it between threads.
///
/// ```
/// use binder_core::{Bindable, Binder, Values};
///
/// #[derive(Bindable, Clone)]
/// struct Profile {
///     name: String,
///     age: u8,
///     admin: bool,
/// }
///
/// let binder = Binder::<Profile>::builder().allow(["name", "age"]).build()?;
///
/// let form = Values::from_urlencoded(b"name=Ada&age=36&admin=on");
/// let mut profile = binder.construct(form).into_result()?;
/// assert!(!profile.admin);
///
/// assert!(binder.apply(&mut profile, [("name", "Grace"), ("age", "old")]).is_err());
/// assert_eq!(profile.name, "Ada");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
// `access.rs` has the methods for one path, `awaiting.rs` the async ones, and `forms.rs` those that
// draw a value.
pub struct Binder<T> {
    engine: Engine,
    target: PhantomData<fn() -> T>,
}

impl<T: Bindable> Binder<T> {
    /// A binder with the default settings.
    pub fn new() -> Self {
        Self::from_engine(Engine::new(Settings::new(T::SHAPE), Vec::new()))
    }

    /// Starts a binder with other settings.
    pub fn builder() -> BinderBuilder<T> {
        BinderBuilder::new()
    }

    fn from_engine(engine: Engine) -> Self {
        Self { engine, target: PhantomData }
    }

    /// Makes a new value out of the input, then checks it. `T` needs no `Default`.
    #[inline]
    pub fn construct(&self, values: impl Into<Values>) -> Bound<T> {
        self.construct_with(values, &Hints::new())
    }

    /// As [`construct`](Self::construct), with a locale, groups or context for this call.
    #[inline]
    pub fn construct_with(&self, values: impl Into<Values>, hints: &Hints) -> Bound<T> {
        let mut value = None::<T>;
        let result = self.engine.run(Target::New(&mut value), values.into(), hints, None);
        Bound::new(value, result)
    }

    /// Writes the input onto `target`, then checks it. Good values are kept even if others fail.
    #[must_use = "the input may have had errors"]
    pub fn bind(&self, target: &mut T, values: impl Into<Values>) -> BindingResult {
        self.bind_with(target, values, &Hints::new())
    }

    /// As [`bind`](Self::bind), with a locale, groups or context for this call.
    #[must_use = "the input may have had errors"]
    pub fn bind_with(
        &self,
        target: &mut T,
        values: impl Into<Values>,
        hints: &Hints,
    ) -> BindingResult {
        self.engine.run(Target::Stored(target), values.into(), hints, None)
    }

    /// As [`bind`](Self::bind), but `target` changes only if there is no error at all.
    pub fn apply(
        &self,
        target: &mut T,
        values: impl Into<Values>,
    ) -> Result<BindingResult, BindError>
    where
        T: Clone,
    {
        self.apply_with(target, values, &Hints::new())
    }

    /// As [`apply`](Self::apply), with a locale, groups or context for this call.
    pub fn apply_with(
        &self,
        target: &mut T,
        values: impl Into<Values>,
        hints: &Hints,
    ) -> Result<BindingResult, BindError>
    where
        T: Clone,
    {
        let mut copy = target.clone();
        let result = self.bind_with(&mut copy, values, hints);
        commit(target, copy, result)
    }

    /// Runs the rules and validators alone.
    #[must_use = "the value may have errors"]
    pub fn validate(&self, target: &T) -> BindingResult {
        self.validate_with(target, &Hints::new())
    }

    /// As [`validate`](Self::validate), with a locale, groups or context for this call.
    #[must_use = "the value may have errors"]
    pub fn validate_with(&self, target: &T, hints: &Hints) -> BindingResult {
        self.engine.validate(target, hints, None)
    }
}

/// Replaces `target` with the copy that was bound, unless that had errors.
fn commit<T>(
    target: &mut T,
    copy: T,
    mut result: BindingResult,
) -> Result<BindingResult, BindError> {
    if result.has_errors() {
        result.report.changed.clear();
        result.report.renumbering.undo_writes();
    } else {
        *target = copy;
    }
    result.into_result()
}

/// For `binder-web`.
#[doc(hidden)]
impl<T> Binder<T> {
    /// Lets a streaming reader stop where the binder would refuse.
    pub fn max_values(&self) -> usize {
        self.settings().limits.values
    }

    /// The same for a document, which has no limit unless the program has set one.
    pub fn max_document_values(&self) -> Option<usize> {
        Some(self.max_values()).filter(|_| self.settings().limits.counts_documents)
    }

    /// The outcome of a request whose input could not be read.
    pub fn refuse(&self, why: Rejection, hints: &Hints) -> Bound<T> {
        let mut result = self.engine.empty_result(hints);
        result.reject(why);
        Bound::new(None, result)
    }

    pub(crate) fn settings(&self) -> &Arc<Settings> {
        &self.engine.settings
    }
}

impl<T: Bindable> Default for Binder<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Clone for Binder<T> {
    fn clone(&self) -> Self {
        Self { engine: self.engine.clone(), target: PhantomData }
    }
}

impl<T> fmt::Debug for Binder<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let settings = &self.engine.settings;
        f.debug_struct("Binder")
            .field("target", settings.root)
            .field("object_name", &settings.codes.object_name)
            .finish_non_exhaustive()
    }
}
