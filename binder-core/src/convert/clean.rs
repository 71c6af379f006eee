//! Finding and running the functions of `#[bind(clean = ...)]`.

use super::trim_for_type;
use crate::model::{Cleaner, Flags, Placement, ScalarKind};
use crate::path::{Cursor, Step};

/// What `text` becomes as the value at `at`, or `None` if no function applies there.
pub(crate) fn clean(at: &Cursor<'_>, text: &str) -> Option<String> {
    let mut cleaned = None::<String>;
    for_each_cleaner(at, &mut |cleaner| {
        let trimmed = || trim_for_type(at.shape, &at.opened(), text);
        cleaned = Some(cleaner(cleaned.as_deref().unwrap_or_else(trimmed)));
    });
    cleaned
}

/// Whether any function applies to the text at `at`.
pub(crate) fn is_cleaned(at: &Cursor<'_>) -> bool {
    let mut is_found = false;
    for_each_cleaner(at, &mut |_| is_found = true);
    is_found
}

/// A document's number or boolean is cleaned only as a string: a function that drops the dots from
/// `1.000` must not see `1.5`.
pub(crate) fn takes_cleaning(at: &Cursor<'_>, is_typed_value: bool) -> bool {
    !is_typed_value || at.shape.scalar_kind() == Some(ScalarKind::Text)
}

/// Outermost first. An element, an entry, a part of a tuple or an untagged variant's data has those
/// of what it is in.
fn for_each_cleaner(at: &Cursor<'_>, visit: &mut dyn FnMut(Cleaner)) {
    let (field, inherits) = match at.step {
        Step::Field(field) => (
            Some(field),
            field.placement == Placement::Positional || field.flags.has(Flags::UNTAGGED),
        ),
        Step::Index(_) | Step::Key(_) | Step::Any => (None, true),
        Step::Root | Step::Tag(_) => (None, false),
    };
    if let Some(parent) = at.parent.filter(|_| inherits) {
        for_each_cleaner(parent, visit);
    }
    let fields = field.into_iter().chain(at.shape.wrapped_fields());
    fields.filter_map(|field| field.cleaner).for_each(visit);
}
