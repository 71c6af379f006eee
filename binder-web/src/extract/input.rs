//! A request that has been read, and not yet bound.

use std::sync::{Arc, OnceLock};
use std::{fmt, io, mem};

use binder_core::{Bindable, Binder, BindingResult, Form, Hints, Source, Values};
use futures_util::Stream;
use http::request::Parts;
use http::{HeaderMap, Method};

use super::body;
use super::headers::Headers;
use super::submitted::Submitted;
use crate::problem::{Origin, Problem, is_refused_whole};
use crate::read::{Body, Fault, read_query};
use crate::setup::{Binders, FileUse, Target};
use crate::upload::UploadedFile;

/// Extracts a request's input, to bind onto a stored value or into several structs.
///
/// Each method uses the binder that was [set up](crate::Setup) for its type, and gives a
/// [`Problem`] with status 500 if there is none. An uploaded file goes to the first call that
/// binds it.
///
/// ```
/// use binder_core::Bindable;
/// use binder_web::{Input, Problem};
///
/// #[derive(Bindable, Clone)]
/// struct Profile {
///     name: String,
///     city: Option<String>,
/// }
/// # fn load() -> Profile { Profile { name: "Ada".into(), city: None } }
/// # fn save(_: &Profile) {}
///
/// async fn update(input: Input) -> Result<String, Problem> {
///     let mut profile = load();
///     let result = input.apply(&mut profile)?;
///     save(&profile);
///     Ok(format!("changed {} fields", result.changed().len()))
/// }
/// ```
#[derive(Clone)]
pub struct Input {
    binders: Binders,
    hints: Hints,
    object_name: Option<String>,
    headers: Arc<HeaderMap>,
    path: Values,
    query: Values,
    body: Values,
    /// The body over the query string, once it is asked for.
    sent: OnceLock<Values>,
}

/// The outcome of reading. A page is drawn even if that failed, so the set-up is kept.
pub(crate) struct Received {
    input: Input,
    on_disk: Vec<(String, UploadedFile)>,
    fault: Option<Fault>,
}

impl Input {
    /// Reads a request in a framework that this crate has no feature for.
    ///
    /// `path` holds the route's variables, already decoded. An error in the `body` gives status
    /// 400, or 413 if its kind is [`FileTooLarge`](io::ErrorKind::FileTooLarge).
    ///
    /// ```
    /// use binder_core::{Bindable, Values};
    /// use binder_web::{Input, Setup, http::Request};
    /// use futures_util::{FutureExt, stream};
    ///
    /// #[derive(Bindable)]
    /// struct Rename {
    ///     id: u32,
    ///     name: String,
    /// }
    ///
    /// let binders = Setup::new().binder::<Rename>(|binder| binder).build()?;
    /// let request = Request::put("/users/7").header("content-type", "application/json");
    /// let (head, body) = request.body(stream::iter([Ok(r#"{"name": "Ada"}"#)]))?.into_parts();
    ///
    /// let reading = Input::read(&binders, head, Values::from([("id", "7")]), body);
    /// let rename: Rename = reading.now_or_never().expect("the body is ready")?.valid()?;
    /// assert_eq!((rename.id, rename.name.as_str()), (7, "Ada"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub async fn read<B: AsRef<[u8]> + Send + 'static>(
        binders: &Binders,
        head: Parts,
        path: Values,
        body: impl Stream<Item = io::Result<B>>,
    ) -> Result<Self, Problem> {
        Received::read(Ok(binders.clone()), head, Ok(path), body).await.into_input().await
    }

    /// Makes a `T` that has no errors, as [`Valid`](crate::Valid) does.
    pub fn valid<T: Bindable>(&self) -> Result<T, Problem> {
        self.submitted()?.into_result()
    }

    /// Makes a `T` if it can, and keeps its errors, as [`Submitted`] does.
    pub fn submitted<T: Bindable>(&self) -> Result<Submitted<T>, Problem> {
        let (binder, values) = self.prepare()?;
        Ok(self.construct(binder, values))
    }

    /// Writes the input onto `target`, and keeps the good values even if others fail, as
    /// [`Binder::bind`] does. Errors in fields are in the result.
    pub fn bind<T: Bindable>(&self, target: &mut T) -> Result<BindingResult, Problem> {
        let (binder, values) = self.prepare()?;
        let result = binder.bind_with(target, values, &self.hints);
        if is_refused_whole(&result) { Err(self.reject(result)) } else { Ok(result) }
    }

    /// Writes the input onto `target` only if there is no error at all, as [`Binder::apply`] does.
    pub fn apply<T: Bindable + Clone>(&self, target: &mut T) -> Result<BindingResult, Problem> {
        let (binder, values) = self.prepare()?;
        binder.apply_with(target, values, &self.hints).map_err(|error| self.reject(error.into()))
    }

    /// The form view of a stored value, or with `None` a blank one, in the request's language.
    /// It shows nothing of the input: it is for the page that is drawn first.
    pub fn form<T: Bindable>(&self, value: Option<&T>) -> Result<Form, Problem> {
        Ok(self.target()?.binder.form_with(value, &self.hints).with_prefix(self.body.prefix()))
    }

    /// The rejection for a result with errors, such as those that the handler added.
    pub fn reject(&self, result: BindingResult) -> Problem {
        Problem::new(result, None, self.origin())
    }

    /// The part of the query string and body under a prefix, as [`Values::narrow`] picks it. Path
    /// variables and headers stay as they are. A [`Problem`] names each field with its prefix.
    ///
    /// ```
    /// # use binder_web::{Input, Problem};
    /// # #[derive(binder_core::Bindable)]
    /// # struct Address { city: String }
    /// async fn check_out(input: Input) -> Result<String, Problem> {
    ///     let ship: Address = input.under("ship", ".").valid()?;
    ///     let bill: Address = input.under("bill", ".").named("billing").valid()?;
    ///     Ok(format!("to {}, paid from {}", ship.city, bill.city))
    /// }
    /// ```
    #[must_use]
    pub fn under(&self, prefix: &str, separator: &str) -> Self {
        Self {
            binders: self.binders.clone(),
            hints: self.hints.clone(),
            object_name: self.object_name.clone(),
            headers: Arc::clone(&self.headers),
            path: self.path.clone(),
            query: self.query.narrow(prefix, separator),
            body: self.body.narrow(prefix, separator),
            sent: OnceLock::new(),
        }
    }

    /// Uses the binders that [`Setup::named`](crate::Setup::named) set up under this object name.
    #[must_use]
    pub fn named(self, object_name: impl Into<String>) -> Self {
        Self { object_name: Some(object_name.into()), ..self }
    }

    /// Changes the locale, groups or context of the calls to come.
    ///
    /// ```
    /// # fn example(input: binder_web::Input) {
    /// let input = input.map_hints(|hints| hints.with_group("publish"));
    /// # }
    /// ```
    #[must_use]
    pub fn map_hints(self, change: impl FnOnce(Hints) -> Hints) -> Self {
        Self { hints: change(self.hints), ..self }
    }

    /// The request's hints. Their locale is the one chosen from `Accept-Language`.
    pub fn hints(&self) -> &Hints {
        &self.hints
    }

    /// What the query string and the body held, such as the name of the button that was pressed.
    pub fn values(&self) -> &Values {
        if is_nothing(&self.query) {
            return &self.body;
        }
        self.sent.get_or_init(|| self.query.clone().overlay(&self.body))
    }

    fn origin(&self) -> Origin {
        self.binders.origin(self.body.prefix())
    }

    fn target<T: Bindable>(&self) -> Result<&Target<T>, Problem> {
        let target = self.binders.target(self.object_name.as_deref());
        target.map_err(|fault| self.binders.refuse(fault, &self.hints))
    }

    fn prepare<T: Bindable>(&self) -> Result<(&Binder<T>, Values), Problem> {
        let target = self.target()?;
        Ok((&target.binder, self.layered(target, self.query.clone(), self.body.clone())))
    }

    /// The sources that `target` reads, each over those that are weaker.
    fn layered<T: Bindable>(&self, target: &Target<T>, query: Values, body: Values) -> Values {
        let sent = match (target.reads(Source::Query), target.reads(Source::Body)) {
            (true, true) => over(query, body),
            (true, false) => query,
            (false, true) => body,
            (false, false) => Values::new(),
        };
        over(target.ambient_values(&self.headers, &self.path), sent)
    }

    fn construct<T: Bindable>(&self, binder: &Binder<T>, values: Values) -> Submitted<T> {
        Submitted::new(binder.construct_with(values, &self.hints), None, self.origin())
    }
}

/// As `overlay`, but most requests have one source and need no copying.
fn over(weaker: Values, stronger: Values) -> Values {
    if is_nothing(&weaker) { stronger } else { weaker.overlay(stronger) }
}

/// Values under a prefix may have markers that `is_empty` does not see.
fn is_nothing(values: &Values) -> bool {
    values.is_empty() && values.prefix().is_empty()
}

impl Received {
    pub(crate) async fn read<B: AsRef<[u8]> + Send + 'static>(
        binders: Result<Binders, Fault>,
        head: Parts,
        path: Result<Values, Fault>,
        body: impl Stream<Item = io::Result<B>>,
    ) -> Self {
        let (binders, set_up) = match binders {
            Ok(binders) => (binders, Ok(())),
            Err(fault) => (Binders::none().clone(), Err(fault)),
        };
        let hints = head.headers.hints(head.extensions.get(), &binders);

        let mut options = binders.reading().clone();
        let reading = async {
            set_up?;
            let path = path?.with_source(Source::Path);
            let query = read_query(head.uri.query().unwrap_or_default(), &mut options)?;
            let Body { values, on_disk } = match head.method {
                Method::GET | Method::HEAD => Body::default(),
                _ => body::read(&head.headers, body, options).await?,
            };
            Ok((path, query.with_source(Source::Query), values.with_source(Source::Body), on_disk))
        };
        let ((path, query, body, on_disk), fault) = match reading.await {
            Ok(values) => (values, None),
            Err(fault) => (Default::default(), Some(fault)),
        };
        let (headers, sent) = (Arc::new(head.headers), OnceLock::new());
        let input = Input { binders, hints, object_name: None, headers, path, query, body, sent };
        Self { input, on_disk, fault }
    }

    pub(crate) async fn into_input(mut self) -> Result<Input, Problem> {
        self.load_files(Binders::file_use).await;
        self.unless_faulty()
    }

    #[cfg(any(feature = "actix", feature = "axum"))]
    pub(crate) async fn into_submitted<T: Bindable>(mut self) -> Result<Submitted<T>, Problem> {
        self.load_files(|binders, name| FileUse::of(binders.get::<T>()?, name)).await;
        let Input { binders, hints, .. } = &self.input;
        match (&self.fault, binders.get::<T>()) {
            (Some(fault), Some(binder)) => Ok(Submitted::new(
                binder.refuse(fault.rejection(), hints),
                self.fault,
                binders.origin(""),
            )),
            _ => {
                // This is the only call, so the values need no copying.
                let mut input = self.unless_faulty()?;
                let (query, body) = (mem::take(&mut input.query), mem::take(&mut input.body));
                let target = input.target()?;
                Ok(input.construct(&target.binder, input.layered(target, query, body)))
            }
        }
    }

    /// Binding cannot await, so the files that it will read are read before it starts.
    async fn load_files(&mut self, file_use: fn(&Binders, &str) -> Option<FileUse>) {
        let mut files = mem::take(&mut self.on_disk);
        files.retain(|(name, _)| file_use(&self.input.binders, name) == Some(FileUse::Read));
        if let Err(fault) = body::load(files.into_iter().map(|(_, file)| file).collect()).await {
            self.fault = Some(fault);
        }
    }

    fn unless_faulty(self) -> Result<Input, Problem> {
        match self.fault {
            Some(fault) => Err(self.input.binders.refuse(fault, &self.input.hints)),
            None => Ok(self.input),
        }
    }
}

/// Leaves out the headers, which hold credentials.
impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input")
            .field("path", &self.path)
            .field("values", self.values())
            .field("hints", &self.hints)
            .finish_non_exhaustive()
    }
}
