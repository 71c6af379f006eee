//! Uploaded files. The name and the content type are only what the client says.

use binder_core::__private::{RuleContext, Upload, Violation};

use super::violation_with;

/// A type that the rules for files fit.
#[diagnostic::on_unimplemented(
    message = "this rule needs an `UploadedFile`, which `{Self}` is not",
    label = "does not fit the field's type",
    note = "for a list of files, put the rule in `each(...)`"
)]
pub trait File: Upload {}

#[diagnostic::do_not_recommend]
impl<T: Upload> File for T {}

/// Has so many bytes.
pub fn file_size(
    cx: &RuleContext<'_>,
    file: Option<&impl File>,
    min: Option<u64>,
    max: Option<u64>,
) -> Option<Violation> {
    let size = file?.size();
    let (sentence, limit) = match (min, max) {
        (Some(min), _) if size < min => ("file_size.min", min),
        (_, Some(max)) if size > max => ("file_size.max", max),
        _ => return None,
    };
    let (min, max, limit) = (min.map(Into::into), max.map(Into::into), with_unit(limit).into());
    violation_with(cx, sentence, [("min", min), ("max", max), ("limit", Some(limit))])
}

/// The size in the largest unit that gives it exactly.
fn with_unit(bytes: u64) -> String {
    const UNITS: [(u64, &str); 6] = [
        (1 << 30, "GiB"),
        (1_000_000_000, "GB"),
        (1 << 20, "MiB"),
        (1_000_000, "MB"),
        (1 << 10, "KiB"),
        (1_000, "kB"),
    ];
    let fits = |(size, _): &(u64, &str)| bytes > 0 && bytes.is_multiple_of(*size);
    let (size, unit) = UNITS.into_iter().find(fits).unwrap_or((1, "B"));
    format!("{} {unit}", bytes / size)
}

/// Has a name that ends in a dot and one of the `extensions`, in any letter case.
pub fn extension(
    cx: &RuleContext<'_>,
    file: Option<&impl File>,
    extensions: &[&str],
) -> Option<Violation> {
    let bare = || without_dots(extensions);
    let dotted = || bare().map(|extension| format!(".{extension}")).collect::<Vec<_>>();
    let name = file?.file_name();
    let ends_in = |extension: &str| {
        let split =
            name.len().checked_sub(extension.len()).and_then(|at| name.split_at_checked(at));
        split.is_some_and(|(stem, end)| stem.ends_with('.') && end.eq_ignore_ascii_case(extension))
    };
    match bare().any(ends_in) {
        true => None,
        false => violation_with(cx, "extension", [("extensions", Some(dotted().into()))]),
    }
}

pub(crate) fn without_dots<'e>(extensions: &[&'e str]) -> impl Iterator<Item = &'e str> {
    extensions.iter().map(|extension| extension.trim_start_matches('.'))
}

/// Was declared as one of the `types`, in which `image/*` stands for every image.
pub fn content_type(
    cx: &RuleContext<'_>,
    file: Option<&impl File>,
    types: &[&str],
) -> Option<Violation> {
    // RFC 7578 makes a part that declares nothing plain text.
    let declared = file?.content_type().unwrap_or("text/plain");
    let essence = declared.split_once(';').map_or(declared, |(essence, _)| essence).trim();
    let covers = |allowed: &&str| match (allowed.split_once('/'), essence.split_once('/')) {
        (Some((kind, "*")), Some((declared, _))) => kind.eq_ignore_ascii_case(declared),
        _ => allowed.eq_ignore_ascii_case(essence),
    };
    match types.iter().any(covers) {
        true => None,
        false => violation_with(cx, "content_type", [("types", Some(types.to_vec().into()))]),
    }
}
