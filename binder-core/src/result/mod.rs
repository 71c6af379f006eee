//! What a call gives back: errors, changes, and each field as the user last saw it.

mod bind_error;
mod bound;
mod submission;

use std::any::Any;
use std::fmt;
use std::sync::Arc;

pub use bind_error::BindError;
pub use bound::Bound;
pub(crate) use submission::{
    ChosenVariants, RowKey, RowKind, Submission, Submitted, SubmittedByPath,
};

use crate::convert::Finder;
use crate::error::{FieldError, GlobalError, Limit, Location, Rejection, Report};
use crate::hints::Hints;
use crate::input::Values;
use crate::model::{Bindable, Shape};
use crate::path::{Indexes, Lookup, ResolvedPath};
use crate::plan::{Matcher, Settings};

/// The outcome of binding: every error, what was refused, and what changed.
///
/// It borrows nothing, so errors can still be added after binding has returned. Paths may be
/// given in any spelling. If `items[7]` was sent and became row 0, results and look-ups use 7,
/// while [`reject_value`](Self::reject_value) and
/// [`nested`](Self::nested) take the position in the value and translate it.
///
/// ```
/// use binder_core::{Bindable, Binder};
///
/// #[derive(Bindable)]
/// struct Item {
///     sku: String,
///     qty: u32,
/// }
///
/// let mut item = Item { sku: "A-1".into(), qty: 1 };
/// let result = Binder::<Item>::new().bind(&mut item, [("sku", "B-2"), ("qty", "many")]);
///
/// assert_eq!(result.changed().collect::<Vec<_>>(), ["sku"]);
/// assert_eq!(result.error_count(), 1);
/// assert_eq!(result.field_value(&item, "sku").as_deref(), Some("B-2"));
/// assert_eq!(result.field_value(&item, "qty").as_deref(), Some("many"));
/// assert_eq!(result.raw_value::<u32>(&item, "qty"), Some(&1));
/// ```
// `message/json.rs` adds `errors_in` and `Serialize`, `form/mod.rs` adds `form`, and
// `form/live.rs` what live validation needs.
#[derive(Clone)]
pub struct BindingResult {
    pub(crate) settings: Arc<Settings>,
    pub(crate) hints: Hints,
    pub(crate) report: Report,
    pub(crate) submission: Submission,
    /// What [`nested`](Self::nested) has put before every path.
    pub(crate) scope: Option<Box<Scope>>,
}

#[derive(Clone, Debug)]
pub(crate) enum Scope {
    Field(ResolvedPath),
    /// A path that is no field, which errors then carry as it was written.
    Unresolved(String),
}

impl BindingResult {
    #[inline]
    pub(crate) fn new(settings: &Arc<Settings>, hints: Hints, values: Values) -> Self {
        let (report, submission) = (Report::default(), Submission::new(values));
        Self { settings: Arc::clone(settings), hints, report, submission, scope: None }
    }

    /// The name of the object that was bound.
    pub fn object_name(&self) -> &str {
        &self.settings.codes.object_name
    }

    /// The hints of the call, on top of the binder's own.
    pub fn hints(&self) -> &Hints {
        &self.hints
    }

    /// Whether there is any error, on a field or global.
    #[inline]
    pub fn has_errors(&self) -> bool {
        self.error_count() > 0
    }

    /// Whether the input was the press of a [row button](crate::RowButton). Nothing was then made,
    /// written or checked, and the one error, `rowPress`, keeps a handler from saving.
    pub fn is_row_press(&self) -> bool {
        self.report.is_press
    }

    /// The number of field errors and global errors.
    #[inline]
    pub fn error_count(&self) -> usize {
        self.report.field_errors.len() + self.report.global_errors.len()
    }

    /// All field errors: first those of binding, then those of rules and validators.
    pub fn field_errors(&self) -> impl ExactSizeIterator<Item = &FieldError> + Clone {
        self.report.field_errors.iter()
    }

    /// The errors on the object as a whole.
    pub fn global_errors(&self) -> impl ExactSizeIterator<Item = &GlobalError> + Clone {
        self.report.global_errors.iter()
    }

    /// The errors at `path`, in which `*` stands for any text: `items*`, `items[*].qty`.
    pub fn field_errors_at<P: AsRef<str>>(
        &self,
        path: P,
    ) -> impl Iterator<Item = &FieldError> + use<'_, P> {
        let written = self.in_scope(path.as_ref());
        let finder = self.finder(Indexes::Plain);
        let lookup = finder.find(self.root(None), &written);
        let is_pattern = written.contains('*')
            && lookup.as_ref().is_none_or(|lookup| lookup.has_wildcard() || written.ends_with('*'));
        let matching = is_pattern.then(|| {
            let matcher = Matcher::new(self.settings.root, finder, &written);
            self.field_errors().filter(move |error| matcher.matches(error.field()))
        });
        let exact = (!is_pattern)
            .then(|| self.report.errors_at(&lookup.map_or(written, |lookup| lookup.path())));
        matching.into_iter().flatten().chain(exact.into_iter().flatten())
    }

    /// The first of [`field_errors_at`](Self::field_errors_at).
    pub fn field_error(&self, path: impl AsRef<str>) -> Option<&FieldError> {
        self.field_errors_at(path).next()
    }

    /// The paths that were sent but refused by `allow`, `deny` or `from`, sorted.
    ///
    /// The list is cut at 4 MB of paths, or 400 bytes for each of a higher `max_values`. What
    /// it leaves out is refused all the same.
    pub fn suppressed(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.report.suppressed.iter().map(String::as_str)
    }

    /// The paths whose value differs from before the call. After `construct` there are none.
    ///
    /// A value that was replaced as a whole, such as a list sent in full, is one path. A row that
    /// was removed and one that was added are two changes, even if they are equal.
    pub fn changed(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.report.changed.iter().map(String::as_str)
    }

    /// Adds an error on the object as a whole.
    pub fn reject(&mut self, rejection: impl Into<Rejection>) {
        let error = GlobalError::new(rejection.into(), &self.settings.codes, &self.hints);
        self.report.global_errors.push(error);
    }

    /// Adds an error on the field at `path`. Its rejected text is what was submitted there.
    ///
    /// A field may go by its Rust name too. The empty path means the nested object itself, or at
    /// the top level the whole object.
    pub fn reject_value(&mut self, path: impl AsRef<str>, rejection: impl Into<Rejection>) {
        let location = match self.enter(path.as_ref()) {
            Scope::Field(lookup) => lookup.with_cursor(Location::of),
            Scope::Unresolved(path) => Location::unresolved(path),
        };
        if location.path.is_empty() {
            return self.reject(rejection);
        }
        let rejected = self.submitted_at(&location.path).map(str::to_owned);
        self.add_error(location, rejection.into(), rejected);
    }

    pub(crate) fn add_error(&mut self, at: Location, why: Rejection, rejected: Option<String>) {
        self.report.add(FieldError::new(at, why, rejected, &self.settings.codes, &self.hints));
    }

    /// Adds the error that says that others were left out, if any were.
    #[inline]
    pub(crate) fn close_if_truncated(&mut self) -> bool {
        let Some(listed) = self.report.truncated_at else { return false };
        self.add_error(Location::default(), Rejection::limit_exceeded(Limit::Errors, listed), None);
        true
    }

    /// Runs `body` with `path` put before every path that it gives, so that a validator written
    /// for one type can check it inside another.
    ///
    /// ```
    /// use binder_core::{Bindable, Binder};
    ///
    /// #[derive(Bindable)]
    /// struct Address {
    ///     city: String,
    /// }
    ///
    /// #[derive(Bindable)]
    /// struct Order {
    ///     shipping: Address,
    /// }
    ///
    /// let mut bound = Binder::<Order>::new().construct([("shipping[city]", "Atlantis")]);
    /// bound.result_mut().nested("shipping", |result| result.reject_value("city", "noDelivery"));
    /// assert!(bound.result().field_error("shipping.city").is_some());
    /// ```
    pub fn nested<R>(&mut self, path: impl AsRef<str>, body: impl FnOnce(&mut Self) -> R) -> R {
        let inner = Box::new(self.enter(path.as_ref()));
        let outer = self.scope.replace(inner);
        let outcome = body(self);
        self.scope = outer;
        outcome
    }

    /// The text that was submitted for `path`, with repeats joined by commas. Secrets and refused
    /// names have none.
    pub fn submitted(&self, path: impl AsRef<str>) -> Option<&str> {
        let written = self.in_scope(path.as_ref());
        self.submitted_at(&self.find(None, &written)?.path())
    }

    /// The text to show for `path`: what was rejected there, or else the value in `target`,
    /// formatted. A secret, a `None` and an unknown path have none.
    pub fn field_value<T: Bindable>(&self, target: &T, path: impl AsRef<str>) -> Option<String> {
        self.text_to_show(Some(target), path.as_ref())
    }

    /// The value at `path` in `target`, whatever was rejected. Options, boxes and newtypes are
    /// opened until a `V` is found.
    pub fn raw_value<'t, V: 'static>(
        &self,
        target: &'t impl Bindable,
        path: impl AsRef<str>,
    ) -> Option<&'t V> {
        self.find(Some(target), &self.in_scope(path.as_ref()))?.value_as()
    }

    /// The type at `path`.
    pub fn field_type(&self, path: impl AsRef<str>) -> Option<&'static Shape> {
        Some(self.find(None, &self.in_scope(path.as_ref()))?.shape())
    }

    /// `Err` if there is any error at all.
    pub fn into_result(self) -> Result<Self, BindError> {
        if self.has_errors() { Err(BindError::new(self)) } else { Ok(self) }
    }

    fn text_to_show(&self, target: Option<&dyn Any>, path: &str) -> Option<String> {
        let lookup = self.find(target, &self.in_scope(path))?;
        let path = lookup.path();
        let mut errors = self.report.errors_at(&path);
        match (errors.find_map(FieldError::rejected), target) {
            (Some(rejected), _) => Some(rejected.to_owned()),
            (None, Some(_)) => self.settings.conversion(&self.hints).print_found(&lookup),
            (None, None) => self.submitted_at(&path).map(str::to_owned),
        }
    }

    pub(crate) fn submitted_at(&self, canonical: &str) -> Option<&str> {
        self.submission.submitted(&self.settings, canonical)
    }

    fn finder<'a>(&'a self, indexes: Indexes<'a>) -> Finder<'a> {
        Finder { indexes, ..self.settings.conversion(&self.hints).finder() }
    }

    /// The start of a look-up. A target of another type than the one bound has no fields to read.
    fn root<'t>(&self, target: Option<&'t dyn Any>) -> Lookup<'t> {
        let root = self.settings.root;
        Lookup::root(root, target.filter(|target| (**target).type_id() == root.type_id()))
    }

    pub(crate) fn find<'t>(&self, target: Option<&'t dyn Any>, path: &str) -> Option<Lookup<'t>> {
        self.finder(Indexes::Sent(&self.report.renumbering)).find(self.root(target), path)
    }

    /// The scope that `path`, whose indexes are positions, leads to from the current one.
    fn enter(&self, path: &str) -> Scope {
        let start = match self.scope.as_deref() {
            Some(Scope::Unresolved(_)) => None,
            Some(Scope::Field(resolved)) => {
                Some(Lookup { resolved: resolved.clone(), value: None })
            }
            None => Some(self.root(None)),
        };
        let finder = Finder {
            reads_rust_names: true,
            ..self.finder(Indexes::Positions(&self.report.renumbering))
        };
        let resolved =
            start.and_then(|start| finder.find(start, path)).map(|lookup| lookup.resolved);
        resolved.map_or_else(|| Scope::Unresolved(self.in_scope(path)), Scope::Field)
    }

    fn in_scope(&self, path: &str) -> String {
        let outer = match self.scope.as_deref() {
            None => String::new(),
            Some(Scope::Field(lookup)) => lookup.path(),
            Some(Scope::Unresolved(path)) => path.clone(),
        };
        let needs_dot = !outer.is_empty() && !path.is_empty() && !path.starts_with('[');
        [outer.as_str(), if needs_dot { "." } else { "" }, path].concat()
    }
}

impl fmt::Debug for BindingResult {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BindingResult")
            .field("object_name", &self.object_name())
            .field("field_errors", &self.report.field_errors)
            .field("global_errors", &self.report.global_errors)
            .field("suppressed", &self.report.suppressed)
            .field("changed", &self.report.changed)
            .finish_non_exhaustive()
    }
}
