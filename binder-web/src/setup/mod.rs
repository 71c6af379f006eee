//! Building an application's binders, once.

mod binders;
mod by_type;
mod files;
mod headers;
mod pins;
mod shared;

use std::any::{Any, TypeId, type_name};
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use binder_core::{Bindable, Binder, BinderBuilder, ConfigError, FormField, Source};
use encoding_rs::Encoding;
use http::Response;

pub use binders::Binders;
pub(crate) use binders::Target;
use binders::{Awaiting, Registered};
pub(crate) use files::FileUse;
#[cfg(any(feature = "aide", feature = "utoipa"))]
pub(crate) use headers::header_names;
pub(crate) use headers::without_options;
use shared::Shared;

use crate::problem::{Problem, Reshape};
use crate::read::Options;

/// The settings of an application or a router, and the types that its routes bind.
///
/// This is Spring's `@ControllerAdvice` and `@InitBinder`. A binder gets the settings for all
/// types, then those for [its type](Self::binder), then those for [its name](Self::named). For a
/// router with settings of its own, add to a clone of the application's set-up.
///
/// [`Valid`](crate::Valid), [`Submitted`](crate::Submitted) and [`Input`](crate::Input) never bind a
/// type that is not set up: its route answers with status 500. The extractors in
/// [`extract`](crate::extract) give it the settings for all types.
///
/// ```
/// use binder_core::Bindable;
/// use binder_web::Setup;
///
/// #[derive(Bindable)]
/// struct User {
///     name: String,
///     admin: bool,
/// }
///
/// let app = Setup::new().ignore_unknown(false).binder::<User>(|user| user.allow(["name"]));
/// let staff = app.clone().max_request(500 << 20).binder::<User>(|user| user.allow(["admin"]));
/// let (app, staff) = (app.build()?, staff.build()?);
///
/// let input = [("name", "Ada"), ("admin", "on")];
/// assert!(!app.get::<User>().unwrap().construct(input).into_result()?.admin);
/// assert!(staff.get::<User>().unwrap().construct(input).into_result()?.admin);
///
/// assert!(Setup::new().binder::<User>(|user| user.deny(["admn"])).build().is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
#[must_use = "a set-up does nothing until `build` is called"]
pub struct Setup {
    reading: Options,
    charset: Option<String>,
    reshape: Option<Reshape>,
    validates_live: bool,
    markup: Option<Markup>,
    shared: Vec<Shared>,
    steps: Vec<Step>,
    ignored: Vec<(TypeId, Source)>,
    /// An `Awaiting<T>` for each call of `async_binder`.
    awaiting: Vec<Arc<dyn Any + Send + Sync>>,
}

/// One call of `binder` or `named`.
#[derive(Clone)]
struct Step {
    type_id: TypeId,
    object_name: Option<String>,
    /// A `Configure<T>`.
    configure: Arc<dyn Any + Send + Sync>,
    build: fn(&Setup, Option<&str>) -> Result<Registered, SetupError>,
    try_deny: fn(&str) -> Result<(), ConfigError>,
}

pub(crate) type Markup = Arc<dyn Fn(&FormField) -> String + Send + Sync>;

type Configure<T> = Box<dyn Fn(BinderBuilder<T>) -> BinderBuilder<T> + Send + Sync>;

/// A [`Setup`] cannot be built.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct SetupError(Mistake);

#[derive(Debug, thiserror::Error)]
enum Mistake {
    #[error("the binder for `{0}` cannot be built: {1}")]
    Binder(&'static str, ConfigError),
    #[error("`{0}` has a `custom_async` rule; set it up with `async_binder` in place of `binder`")]
    Awaits(&'static str),
    #[error("`deny` names `{pattern}`, which matches no field of any type that is set up{advice}")]
    Deny { pattern: String, advice: String },
    #[error("`ignore_source` leaves out {1:?} for `{0}`, whose field `{2}` is pinned to it")]
    Pinned(&'static str, Source, &'static str),
    #[error("`charset` names `{0}`, which is no charset that a form can be sent in")]
    Charset(String),
    #[error("`temp_dir` names {0:?}, which is not a directory")]
    TempDir(PathBuf),
}

impl Setup {
    /// The default settings, and no types.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets up a binder for `T`. For one with no settings of its own, pass `|binder| binder`.
    ///
    /// Calls for one type add up, as calls on its builder do.
    pub fn binder<T: Bindable>(
        self,
        configure: impl Fn(BinderBuilder<T>) -> BinderBuilder<T> + Send + Sync + 'static,
    ) -> Self {
        self.step(None, Box::new(configure))
    }

    /// As [`binder`](Self::binder), for a type with `custom_async` rules. It differs only in asking
    /// for `Send`, which [`Valid`](crate::Valid) needs to hold the value while they run.
    pub fn async_binder<T: Bindable + Send>(
        mut self,
        configure: impl Fn(BinderBuilder<T>) -> BinderBuilder<T> + Send + Sync + 'static,
    ) -> Self {
        let awaiting: Awaiting<T> =
            |binder, values, hints| Box::pin(binder.construct_async(values, hints));
        self.awaiting.push(Arc::new(awaiting));
        self.binder(configure)
    }

    /// Sets up a binder for `T` under an object name, which [`Input::named`](crate::Input::named)
    /// chooses. It has the settings for `T`, and then these.
    pub fn named<T: Bindable>(
        self,
        object_name: impl Into<String>,
        configure: impl Fn(BinderBuilder<T>) -> BinderBuilder<T> + Send + Sync + 'static,
    ) -> Self {
        self.step(Some(object_name.into()), Box::new(configure))
    }

    /// Keeps one part of the request from binding to a `T` in [`Valid`](crate::Valid),
    /// [`Submitted`](crate::Submitted) and [`Input`](crate::Input). It does not set `T` up.
    ///
    /// [`build`](Self::build) fails if a field of `T` is pinned to that source.
    ///
    /// ```
    /// use binder_core::{Bindable, Source};
    /// use binder_web::Setup;
    ///
    /// #[derive(Bindable)]
    /// struct Note {
    ///     text: String,
    /// }
    ///
    /// let binders = Setup::new()
    ///     .binder::<Note>(|note| note.ignore_unknown(false))
    ///     .ignore_source::<Note>(Source::Query)
    ///     .build()?;
    /// # Ok::<(), binder_web::SetupError>(())
    /// ```
    pub fn ignore_source<T: Bindable>(mut self, source: Source) -> Self {
        self.ignored.push((TypeId::of::<T>(), source));
        self
    }

    /// The most bytes in a body. The default is 64 MiB. The framework's own default has no effect.
    pub fn max_request(mut self, bytes: u64) -> Self {
        self.reading.max_request = bytes;
        self
    }

    /// The most bytes in a query string, an urlencoded or JSON body, or the names and text of a
    /// multipart body. The default is 2 MiB.
    pub fn max_text(mut self, bytes: usize) -> Self {
        self.reading.max_text = bytes;
        self
    }

    /// The most files in a request. The default is 100.
    pub fn max_files(mut self, count: usize) -> Self {
        self.reading.max_files = count;
        self
    }

    /// The memory that one request's files may take together. A file that does not fit goes to
    /// temporary storage. The default is 1 MiB.
    pub fn file_memory(mut self, bytes: usize) -> Self {
        self.reading.file_memory = bytes;
        self
    }

    /// Where large files are held. The default is [`std::env::temp_dir`].
    pub fn temp_dir(mut self, directory: impl Into<PathBuf>) -> Self {
        self.reading.temp_dir = Some(directory.into());
        self
    }

    /// The charset of forms and query strings that declare none, as a label of the WHATWG Encoding
    /// Standard such as `windows-1252`. The default is UTF-8.
    pub fn charset(mut self, label: impl Into<String>) -> Self {
        self.charset = Some(label.into());
        self
    }

    /// Edits or replaces the response to every [`Problem`]. This is also the place to log one.
    ///
    /// If it changes the status and leaves the body, the body's `status` and `title` follow.
    ///
    /// ```
    /// use binder_web::Setup;
    /// use binder_web::http::{HeaderValue, header::CONTENT_TYPE};
    ///
    /// let setup = Setup::new().reshape_problems(|problem, response| {
    ///     *response.body_mut() = problem.to_string().into_bytes();
    ///     response.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static("text/plain"));
    /// });
    /// ```
    pub fn reshape_problems(
        mut self,
        reshape: impl Fn(&Problem, &mut Response<Vec<u8>>) + Send + Sync + 'static,
    ) -> Self {
        self.reshape = Some(Arc::new(reshape));
        self
    }

    /// Turns on [live validation](crate::live). From then on no extractor gives a value for a
    /// request with the header `Precognition`: if it is not routed to a check, it gets status 500.
    pub fn live_validation(mut self) -> Self {
        self.validates_live = true;
        self
    }

    /// Turns on [live validation](crate::live), also for htmx: a request with the header
    /// `Binder-Validate` gets what `draw` makes of that field. It is sent as HTML, so `draw` must
    /// escape all text.
    pub fn live_markup<M: fmt::Display>(
        mut self,
        draw: impl Fn(&FormField) -> M + Send + Sync + 'static,
    ) -> Self {
        self.markup = Some(Arc::new(move |field| draw(field).to_string()));
        self.live_validation()
    }

    /// Builds every binder, and fails on the first setting that is wrong.
    pub fn build(self) -> Result<Binders, SetupError> {
        let mut registered = Vec::<Registered>::new();
        for step in &self.steps {
            let name = step.object_name.as_deref();
            if !registered.iter().any(|known| known.is(step.type_id, name)) {
                registered.push((step.build)(&self, name)?);
            }
        }
        for setting in &self.shared {
            if let Shared::Deny(pattern) = setting {
                self.check_deny(pattern).map_err(SetupError)?;
            }
        }
        let reading = self.reading_options().map_err(SetupError)?;
        Ok(Binders::new(registered, finish(self.builder())?, reading, self))
    }

    fn check_deny(&self, pattern: &str) -> Result<(), Mistake> {
        let mut suggestion = None;
        for step in &self.steps {
            let Err(error) = (step.try_deny)(pattern) else { return Ok(()) };
            suggestion = suggestion.or_else(|| error.suggestion().map(str::to_owned));
        }
        let advice = suggestion.map(|path| format!("; did you mean `{path}`?"));
        Err(Mistake::Deny { pattern: pattern.to_owned(), advice: advice.unwrap_or_default() })
    }

    fn step<T: Bindable>(mut self, object_name: Option<String>, configure: Configure<T>) -> Self {
        self.steps.push(Step {
            type_id: TypeId::of::<T>(),
            object_name,
            configure: Arc::new(configure),
            build: Self::build_one::<T>,
            try_deny: shared::try_deny::<T>,
        });
        self
    }

    fn build_one<T: Bindable>(&self, name: Option<&str>) -> Result<Registered, SetupError> {
        let configure = |builder, name: Option<&str>| {
            let steps = self.steps.iter().filter(|step| step.object_name.as_deref() == name);
            let steps = steps.filter_map(|step| step.configure.downcast_ref::<Configure<T>>());
            steps.fold(builder, |builder, configure| configure(builder))
        };
        let mut builder = configure(self.builder::<T>(), None);
        if let Some(name) = name {
            builder = configure(builder.object_name(name), Some(name));
        }
        let mut target = Target::new(finish(builder)?);
        if target.binder.awaits() && name.is_none() {
            let found = self.awaiting.iter().find_map(|it| it.downcast_ref().copied());
            target.awaiting = Some(found.ok_or(SetupError(Mistake::Awaits(type_name::<T>())))?);
        }
        for &(_, source) in self.ignored.iter().filter(|(id, _)| *id == TypeId::of::<T>()) {
            if let Some(field) = target.pins.field(source) {
                return Err(SetupError(Mistake::Pinned(type_name::<T>(), source, field)));
            }
            target.ignored.push(source);
        }
        Ok(Registered::new(target, name))
    }

    fn reading_options(&self) -> Result<Options, Mistake> {
        let mut options = self.reading.clone();
        if let Some(label) = &self.charset {
            let charset = Encoding::for_label(label.as_bytes());
            let charset = charset.filter(|charset| charset.output_encoding() == *charset);
            options.charset = charset.ok_or_else(|| Mistake::Charset(label.clone()))?;
        }
        match &options.temp_dir {
            Some(path) if !path.is_dir() => Err(Mistake::TempDir(path.clone())),
            _ => Ok(options),
        }
    }
}

fn finish<T: Bindable>(builder: BinderBuilder<T>) -> Result<Binder<T>, SetupError> {
    builder.build().map_err(|error| SetupError(Mistake::Binder(type_name::<T>(), error)))
}

impl fmt::Debug for Setup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Setup").field("reading", &self.reading).finish_non_exhaustive()
    }
}
