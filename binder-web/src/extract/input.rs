//! A request that has been read, and not yet bound.

use std::sync::{Arc, OnceLock};
use std::{fmt, io};

use binder_core::{Bindable, Binder, BindingResult, Bound, Form, Hints, RuleFailure, Values};
use futures_util::Stream;
use http::HeaderMap;
use http::request::Parts;

use super::guard::Guard;
use super::received::{Head, Received, Sources, is_nothing};
use super::submitted::Submitted;
use crate::problem::{Origin, Problem, is_refused_whole, is_server_fault};
use crate::read::Headers;
use crate::setup::{Binders, Target};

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
    pub(crate) binders: Binders,
    hints: Hints,
    object_name: Option<String>,
    headers: Arc<HeaderMap>,
    sources: Sources,
    /// The body over the query string, once it is asked for.
    sent: OnceLock<Values>,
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
        mut head: Parts,
        path: Values,
        body: impl Stream<Item = io::Result<B>>,
    ) -> Result<Self, Problem> {
        if head.headers.asks_for_check() {
            head.extensions.insert(binders.clone());
            head.refuse_live()?;
        }
        let mut received = Received::new(Ok(binders), head.extensions.get(), &head.headers);
        received.read(Head::of(&head, Ok(Some(path))), body).await;
        received.into_input(head.headers).await
    }

    pub(super) fn new(
        binders: Binders,
        hints: Hints,
        headers: HeaderMap,
        sources: Sources,
    ) -> Self {
        let (headers, sent) = (Arc::new(headers), OnceLock::new());
        Self { binders, hints, object_name: None, headers, sources, sent }
    }

    /// Makes a `T` that has no errors, as [`Valid`](crate::Valid) does.
    pub fn valid<T: Bindable>(&self) -> Result<T, Problem> {
        self.submitted()?.into_result()
    }

    /// Makes a `T` if it can, and keeps its errors, as [`Submitted`] does.
    pub fn submitted<T: Bindable>(&self) -> Result<Submitted<T>, Problem> {
        let (binder, values) = self.prepare()?;
        self.page(binder.construct_with(values, &self.hints))
    }

    /// As [`submitted`](Self::submitted), for a page that edits `stored`. The input is
    /// [applied](Self::apply) to it, so with errors the value is `stored` as it was.
    pub fn submitted_onto<T: Bindable + Clone>(
        &self,
        mut stored: T,
    ) -> Result<Submitted<T>, Problem> {
        let (binder, values) = self.prepare()?;
        let outcome = binder.apply_with(&mut stored, values, &self.hints);
        self.page(Bound::stored(stored, outcome))
    }

    /// Writes the input onto `target`, and keeps the good values even if others fail, as
    /// [`Binder::bind`] does. Errors in fields are in the result.
    pub fn bind<T: Bindable>(&self, target: &mut T) -> Result<BindingResult, Problem> {
        let (binder, values) = self.prepare()?;
        self.unless_refused(binder.bind_with(target, values, &self.hints))
    }

    /// Writes the input onto `target` only if there is no error at all, as [`Binder::apply`] does.
    pub fn apply<T: Bindable + Clone>(&self, target: &mut T) -> Result<BindingResult, Problem> {
        let (binder, values) = self.prepare()?;
        binder.apply_with(target, values, &self.hints).map_err(|error| self.reject(error.into()))
    }

    /// The form view of a stored value, or with `None` a blank one, in the request's language.
    /// It shows nothing of the input: it is for the page that is drawn first.
    pub fn form<T: Bindable>(&self, value: Option<&T>) -> Result<Form, Problem> {
        Ok(self.target()?.binder.form_with(value, &self.hints).with_prefix(self.prefix()))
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
            sources: Sources {
                path: self.sources.path.clone(),
                query: self.sources.query.narrow(prefix, separator),
                body: self.sources.body.narrow(prefix, separator),
            },
            sent: OnceLock::new(),
        }
    }

    /// Uses the binders that [`Setup::named`](crate::Setup::named) set up under this object name.
    #[must_use]
    pub fn named(self, object_name: impl Into<String>) -> Self {
        Self { object_name: Some(object_name.into()), ..self }
    }

    /// Changes the locale, groups, context or choices of the calls to come.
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
        let Sources { query, body, .. } = &self.sources;
        if is_nothing(query) { body } else { self.sent.get_or_init(|| query.clone().overlay(body)) }
    }

    fn page<T>(&self, bound: Bound<T>) -> Result<Submitted<T>, Problem> {
        Submitted::new(bound, None, self.origin()).unless_server_fault()
    }

    fn unless_refused(&self, result: BindingResult) -> Result<BindingResult, Problem> {
        let is_refused = is_refused_whole(&result) || is_server_fault(&result);
        if is_refused { Err(self.reject(result)) } else { Ok(result) }
    }

    fn failed(&self, failure: RuleFailure) -> Problem {
        self.binders.refuse(failure.into(), &self.hints)
    }

    pub(crate) fn prefix(&self) -> &str {
        self.sources.body.prefix()
    }

    fn origin(&self) -> Origin {
        self.binders.origin(self.prefix())
    }

    fn target<T: Bindable>(&self) -> Result<&Target<T>, Problem> {
        let target = self.binders.target(self.object_name.as_deref());
        target.map_err(|fault| self.binders.refuse(fault, &self.hints))
    }

    pub(crate) fn prepare<T: Bindable>(&self) -> Result<(&Binder<T>, Values), Problem> {
        let target = self.target()?;
        Ok((&target.binder, self.sources.clone().take_layered(target, &*self.headers)))
    }
}

/// For a type with `custom_async` rules, to which the synchronous methods answer with status 500.
/// A rule that cannot run gives that status too.
impl Input {
    /// As [`valid`](Self::valid), and awaits the rules.
    pub async fn valid_async<T: Bindable>(&self) -> Result<T, Problem> {
        self.submitted_async().await?.into_result()
    }

    /// As [`submitted`](Self::submitted), and awaits the rules.
    pub async fn submitted_async<T: Bindable>(&self) -> Result<Submitted<T>, Problem> {
        let (binder, values) = self.prepare()?;
        let bound = binder.construct_async(values, &self.hints).await;
        self.page(bound.map_err(|failure| self.failed(failure))?)
    }

    /// As [`submitted_onto`](Self::submitted_onto), and awaits the rules.
    pub async fn submitted_onto_async<T: Bindable + Clone>(
        &self,
        mut stored: T,
    ) -> Result<Submitted<T>, Problem> {
        let (binder, values) = self.prepare()?;
        let outcome = binder.apply_async(&mut stored, values, &self.hints).await;
        self.page(Bound::stored(stored, outcome.map_err(|failure| self.failed(failure))?))
    }

    /// As [`bind`](Self::bind), and awaits the rules.
    pub async fn bind_async<T: Bindable>(&self, target: &mut T) -> Result<BindingResult, Problem> {
        let (binder, values) = self.prepare()?;
        let result = binder.bind_async(target, values, &self.hints).await;
        self.unless_refused(result.map_err(|failure| self.failed(failure))?)
    }

    /// As [`apply`](Self::apply), and awaits the rules.
    pub async fn apply_async<T: Bindable + Clone>(
        &self,
        target: &mut T,
    ) -> Result<BindingResult, Problem> {
        let (binder, values) = self.prepare()?;
        let outcome = binder.apply_async(target, values, &self.hints).await;
        outcome.map_err(|failure| self.failed(failure))?.map_err(|error| self.reject(error.into()))
    }
}

/// Leaves out the headers, which hold credentials.
impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input")
            .field("path", &self.sources.path)
            .field("values", self.values())
            .field("hints", &self.hints)
            .finish_non_exhaustive()
    }
}
