//! Which field of a form shows each error.

use crate::convert::Conversion;
use crate::error::{ErrorKind, FieldError, Report};
use crate::hints::Hints;
use crate::message::Localizer;
use crate::model::{Field, Shape};
use crate::path::{Lookup, MAX_DEPTH, Segments};
use crate::plan::Settings;

pub(super) struct PageError {
    /// `None` if no field of the form can show it.
    pub(super) path: Option<String>,
    pub(super) message: String,
}

pub(super) fn page_errors(report: &Report, settings: &Settings, hints: &Hints) -> Vec<PageError> {
    let (localizer, finder) = (Localizer::of(hints), settings.conversion(hints).finder());
    let is_on_field = |error: &FieldError| match error.kind() {
        // What these name was refused, so it is not drawn.
        ErrorKind::UnknownField { .. }
        | ErrorKind::InvalidPath { .. }
        | ErrorKind::LimitExceeded { .. } => false,
        _ if error.field().is_empty() => false,
        _ => {
            error.location.field.is_some()
                || finder.find(Lookup::root(settings.root, None), error.field()).is_some()
        }
    };
    let has_documents = !report.field_errors.is_empty() && settings.root.contains(has_document);
    let enclosing = |error: &FieldError| {
        has_documents
            .then(|| enclosing_input(settings.conversion(hints), settings.root, error.field()))?
    };
    let on_fields = report.field_errors.iter().map(|error| PageError {
        path: enclosing(error).or_else(|| is_on_field(error).then(|| error.field().to_owned())),
        message: localizer.field_message(error),
    });
    let on_object = (report.global_errors.iter())
        .map(|error| PageError { path: None, message: localizer.global_message(error) });
    on_fields.chain(on_object).collect()
}

/// Whether it is one text with parts inside, or has a field that is.
fn has_document(shape: &Shape) -> bool {
    shape.as_opaque().is_some()
        || shape.as_record().is_some_and(|record| record.all_fields().any(Field::is_json))
}

/// The path of the one text that `path` leads into, as `meta.width` does into a `json` field.
fn enclosing_input(conversion: Conversion<'_>, root: &'static Shape, path: &str) -> Option<String> {
    let (mut lookups, mut input) = (vec![Lookup::root(root, None)], None);
    for segment in Segments::new(path).map_while(Result::ok).take(MAX_DEPTH) {
        let (documents, others): (Vec<_>, _) = lookups.into_iter().partition(|lookup| {
            lookup.with_cursor(|at| at.is_json() || at.shape.innermost().as_opaque().is_some())
        });
        input = documents.first().map(|it| it.path()).filter(|it| !it.is_empty()).or(input);
        lookups = conversion.finder().advance(others, segment);
    }
    // Another variant may have a field of its own there.
    input.filter(|_| lookups.is_empty())
}
