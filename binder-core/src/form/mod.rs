//! From a value or a submission to the inputs of a page, or to a query string.

mod attributes;
mod budget;
mod buttons;
mod choices;
mod constraints;
mod content;
mod edits;
mod errors;
mod field;
mod input_type;
mod live;
mod markers;
mod names;
mod outline;
mod presentation;
mod serialize;
mod snapshot;
mod unbind;
mod variants;

use std::any::Any;
use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

pub use buttons::{RowButton, RowInput};
pub use content::Choice;
use edits::Edits;
use errors::{PageError, page_errors};
pub use field::FormField;
pub use live::dotted;
use snapshot::Snapshot;
pub(crate) use unbind::{to_query, to_values};

use crate::convert::Conversion;
use crate::error::{PathError, Report};
use crate::hints::Hints;

use crate::message::Localizer;
use crate::model::{Argument, Bindable};
use crate::path::{Cursor, PathIndex};
use crate::plan::Settings;
use crate::result::{BindError, BindingResult, Bound, SubmittedByPath};

/// All that a template needs to draw a form: blank, for a stored value, or after a submission.
///
/// It borrows nothing, is cheap to clone, and serializes for any template engine. Its text is not
/// escaped: that is the engine's job.
///
/// ```
/// use binder_core::{Bindable, Binder, Values};
///
/// #[derive(Bindable)]
/// struct Item {
///     #[bind(default = 1)]
///     qty: u8,
/// }
///
/// let binder = Binder::<Item>::new();
/// assert_eq!(binder.blank_form().field("qty")?.text(), "1");
/// assert_eq!(binder.form(&Item { qty: 7 }).field("qty")?.text(), "7");
///
/// let qty = binder.construct(Values::from_urlencoded(b"qty=few")).form().field("qty")?;
/// assert_eq!(qty.text(), "few");
/// assert_eq!(qty.messages(), ["Qty must be a whole number"]);
/// # Ok::<(), binder_core::PathError>(())
/// ```
#[derive(Clone)]
pub struct Form {
    page: Arc<Page>,
    prefix: Arc<str>,
}

/// What all fields of a form share.
struct Page {
    settings: Arc<Settings>,
    hints: Hints,
    value: Arc<Snapshot>,
    /// Whether the value outlives the submission, so that a secret or file left blank is kept.
    is_stored: bool,
    /// Whether it has a submission that was a press or had errors, or is one part of a request whose
    /// other parts may have had them.
    is_unsaved: bool,
    submitted: Arc<SubmittedByPath>,
    /// The paths that the call changed, which include the rows that it removed.
    changed: PathIndex<bool>,
    /// The bytes of the submission, if there was one.
    input_len: Option<usize>,
    edits: Edits,
    errors: Vec<PageError>,
    /// Positions in `errors`, by path.
    errors_at: HashMap<String, Vec<usize>>,
}

/// One entry in a summary of a form's errors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FormError {
    id: Option<String>,
    message: String,
}

impl FormError {
    /// The [`id`](FormField::id) to link to, unless the error belongs to no field.
    pub fn id(&self) -> Option<&str> {
        self.id.as_deref()
    }

    /// The message, in the form's locale.
    pub fn message(&self) -> &str {
        &self.message
    }
}

/// The value behind a form.
#[derive(Clone, Copy)]
pub(crate) enum Backing<'v> {
    None,
    /// Made from the submission.
    New(&'v dyn Any),
    Stored(&'v dyn Any),
}

impl Form {
    pub(crate) fn new(
        settings: &Arc<Settings>,
        hints: Hints,
        backing: Backing<'_>,
        result: Option<&BindingResult>,
    ) -> Self {
        let nothing = Report::default();
        let report = result.map_or(&nothing, |result| &result.report);
        let (conversion, root) = (settings.conversion(&hints), &Cursor::root(settings.root));
        let submission = result.map(|result| &result.submission);
        let submitted =
            submission.map(|sent| Arc::clone(sent.by_path(settings))).unwrap_or_default();
        let value = match backing {
            Backing::New(value) | Backing::Stored(value)
                if value.type_id() == root.shape.type_id() =>
            {
                Snapshot::of(conversion, &report.renumbering, &submitted, root, value)
            }
            _ => Snapshot::default(),
        };
        // The user has not asked for the page to be checked.
        let errors = page_errors(if report.is_press { &nothing } else { report }, settings, &hints);
        let mut errors_at = HashMap::<_, Vec<_>>::new();
        for (position, error) in errors.iter().enumerate() {
            if let Some(path) = &error.path {
                errors_at.entry(path.clone()).or_default().push(position);
            }
        }
        let mut changed = PathIndex::default();
        for path in &report.changed {
            if let Some(path) = changed.add_text(path) {
                changed[path] = true;
            }
        }
        let page = Page {
            settings: Arc::clone(settings),
            hints,
            value: Arc::new(value),
            is_stored: matches!(backing, Backing::Stored(_)),
            is_unsaved: result.is_some_and(BindingResult::has_errors)
                || submission.is_some_and(|sent| !sent.values.prefix().is_empty()),
            submitted,
            changed,
            input_len: submission.map(|sent| sent.values.text_len()),
            edits: result.map(Edits::of).unwrap_or_default(),
            errors,
            errors_at,
        };
        Self {
            page: Arc::new(page),
            prefix: submission.map_or("", |sent| sent.values.prefix()).into(),
        }
    }

    /// Puts `prefix`, separator included, before every name: `ship.` for input that will be
    /// [narrowed](crate::Values::narrow). The form of a submission has its prefix already.
    #[must_use]
    pub fn with_prefix(self, prefix: &str) -> Self {
        Self { prefix: prefix.into(), ..self }
    }

    /// The field at `path`, in any spelling and without the prefix. A row need not exist yet.
    /// The empty path gives the target itself, for the rows of a list or map.
    pub fn field(&self, path: impl AsRef<str>) -> Result<FormField, PathError> {
        FormField::root(self).field(path)
    }

    /// The fields of the target, as [`FormField::fields`] lists them.
    pub fn fields(&self) -> Vec<FormField> {
        FormField::root(self).fields()
    }

    /// Whether there is any error at all.
    pub fn has_errors(&self) -> bool {
        !self.page.errors.is_empty()
    }

    /// The messages that belong to no field: those on the whole object, and on unknown names.
    pub fn messages(&self) -> Vec<&str> {
        let loose = self.page.errors.iter().filter(|error| error.path.is_none());
        loose.map(|error| error.message.as_str()).collect()
    }

    /// Every error, for a summary that links to the fields.
    pub fn errors(&self) -> Vec<FormError> {
        self.each_error().collect()
    }

    fn each_error(&self) -> impl Iterator<Item = FormError> {
        let summarize = |error: &PageError| FormError {
            id: error.path.as_ref().map(|path| names::id(&names::name(&self.prefix, path))),
            message: error.message.clone(),
        };
        self.page.errors.iter().map(summarize)
    }

    /// The locale of its labels and messages, for the page's `lang`.
    pub fn locale(&self) -> &str {
        self.page.hints.locale().unwrap_or(self.page.hints.messages().default_locale())
    }

    /// Any text from its catalogues, in its locale: see [`Messages::text`](crate::Messages::text).
    pub fn text(&self, code: &str, arguments: &[(&str, Argument)]) -> Option<String> {
        Localizer::of(&self.page.hints).text(code, arguments)
    }
}

impl Page {
    fn conversion(&self) -> Conversion<'_> {
        self.settings.conversion(&self.hints)
    }
}

/// Leaves out the content, which may be personal.
impl fmt::Debug for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Form")
            .field("target", self.page.settings.root)
            .field("errors", &self.page.errors.len())
            .finish_non_exhaustive()
    }
}

impl BindingResult {
    /// The form as it was submitted, with its errors. What was not sent comes from `target`.
    pub fn form<T: Bindable>(&self, target: &T) -> Form {
        self.form_over(Backing::Stored(target))
    }

    fn form_over(&self, backing: Backing<'_>) -> Form {
        Form::new(&self.settings, self.hints.clone(), backing, Some(self))
    }
}

impl<T: Bindable> Bound<T> {
    /// The form as it was submitted, with its errors, whether or not a value could be made.
    pub fn form(&self) -> Form {
        self.result().form_over(match self.value() {
            Some(value) if self.is_stored => Backing::Stored(value),
            Some(value) => Backing::New(value),
            None => Backing::None,
        })
    }
}

impl BindError {
    /// The form as it was submitted, with its errors. After a failed `apply`, prefer
    /// [`BindingResult::form`], which also shows the fields that were not sent.
    pub fn form(&self) -> Form {
        self.result().form_over(Backing::None)
    }
}
