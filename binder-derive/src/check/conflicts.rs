//! Keys that cannot stand together, or in some place.

use crate::errors::Errors;
use crate::parse::Keys;

/// A key, the keys that cannot stand beside it, and why.
pub(super) type Conflict = (&'static str, &'static [&'static str], &'static str);

pub(super) const TYPE_CONFLICTS: &[Conflict] = &[
    (
        "from_str",
        &["transparent", "tag", "content", "untagged", "rename_all", "try_from"],
        "`FromStr` reads the whole value",
    ),
    (
        "try_from",
        &["transparent", "tag", "content", "untagged", "rename_all"],
        "input fills the type that it names, so put the attribute there",
    ),
    ("untagged", &["tag", "content"], "nothing in the input names the variant"),
    ("transparent", &["rename_all"], "its field has no name in a path"),
];

pub(super) const VARIANT_CONFLICTS: &[Conflict] = &[
    (
        "skip",
        &["read_only", "alias", "rename_all", "other"],
        "input never chooses a skipped variant",
    ),
    ("other", &["read_only", "untagged"], "input must be able to choose it by any name"),
];

/// The keys that say how a field is drawn.
pub(super) const PRESENTATION: &[&str] = &["widget", "help", "placeholder", "autocomplete"];

pub(super) const FIELD_CONFLICTS: &[Conflict] = &[
    (
        "skip",
        &[
            "rename",
            "alias",
            "read_only",
            "key",
            "required",
            "flatten",
            "with",
            "from_str",
            "deserialize",
            "choices",
            "json",
            "format",
            "set",
            "split",
            "trim",
            "clean",
            "gaps",
            "flag",
            "secret",
            "label",
            "schema",
            "from",
        ],
        "a skipped field is neither read nor written",
    ),
    (
        "read_only",
        &["required", "set", "trim", "clean", "gaps", "flag", "from"],
        "input never sets a read-only field",
    ),
    (
        "key",
        &["required", "set", "flatten", "split", "gaps", "flag", "from", "secret", "json"],
        "a key is one text that a form shows and input never sets",
    ),
    ("required", &["default"], "the default would never be used"),
    (
        "flatten",
        &["rename", "alias", "label", "with", "format", "split", "trim", "clean", "gaps", "flag"],
        "a flattened field has no name or text of its own",
    ),
    (
        "flatten",
        &["from_str", "deserialize", "deserialize_with", "json"],
        "only a bindable type has parts that can be named as siblings",
    ),
    ("with", &["format", "flag", "from_str", "deserialize"], "the module alone converts the field"),
    ("from_str", &["format", "flag", "deserialize"], "`FromStr` alone converts the field"),
    ("deserialize", &["format", "flag"], "`Deserialize` alone converts the field"),
    (
        "choices",
        &["with", "from_str", "deserialize", "format", "flag"],
        "the list alone converts the field",
    ),
    ("choices", &["flatten"], "a choice is one value, whose parts input cannot name"),
    ("choices", &["key"], "a key is compared with the stored one, and never chosen"),
    ("deserialize_with", &["gaps"], "the function reads the list as a whole"),
    ("json", &["split", "clean", "flag"], "its text is one JSON document"),
    ("flag", &["format", "split", "gaps", "trim"], "a flag is a plain `bool`"),
    ("skip", PRESENTATION, "a skipped field is not drawn"),
    ("key", PRESENTATION, "a key is always a hidden input"),
    (
        "flatten",
        &["help", "placeholder", "autocomplete"],
        "a flattened field has no input of its own",
    ),
    ("flag", &["widget"], "a flag is true by being sent, so it must be a checkbox"),
];

/// Reports each key at most once, on whichever of a pair was written later.
pub(super) fn conflicts(keys: &Keys, table: &[Conflict], errors: &mut Errors) {
    for (position, (later, span)) in keys.iter().enumerate() {
        let clash = keys.iter().take(position).find_map(|(earlier, _)| {
            let (_, _, reason) = table.iter().find(|(key, others, _)| {
                (*key == earlier && others.contains(&later))
                    || (*key == later && others.contains(&earlier))
            })?;
            Some((earlier, reason))
        });
        if let Some((earlier, reason)) = clash {
            errors.at(span, format!("`{later}` cannot be used with `{earlier}`: {reason}"));
        }
    }
}

pub(super) fn forbid(keys: &Keys, forbidden: &[&str], place: &str, errors: &mut Errors) {
    for (key, span) in keys.iter().filter(|(key, _)| forbidden.contains(key)) {
        errors.at(span, format!("`{key}` cannot be used on {place}"));
    }
}
