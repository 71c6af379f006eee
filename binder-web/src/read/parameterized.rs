//! Header values with parameters: `Content-Type` and `Content-Disposition`.
//!
//! They are read as bytes, because a file's name is in the form's charset, which may be declared
//! only by a later part.

use std::borrow::Cow;

use encoding_rs::Encoding;

use super::error::Fault;
use super::{JSON, URLENCODED};

/// RFC 2046 allows 70 bytes, and some clients send more. Each chunk is searched for the boundary.
const MAX_BOUNDARY: usize = 256;

/// Nearly every body has just one of these, which need no parsing.
const USUAL_TYPES: [&str; 2] = [JSON, URLENCODED];

/// RFC 6902 and its variants, RFC 8072, RFC 8790, and the one that Kubernetes has for lists.
const OTHER_PATCHES: [&str; 5] =
    ["json-patch", "jsonpatch", "yang-patch", "senml-etch", "strategic-merge-patch"];

pub(super) struct Parameterized<'a> {
    /// What comes before the parameters, in lower case.
    pub(super) essence: Cow<'a, str>,
    parameters: &'a [u8],
}

impl<'a> Parameterized<'a> {
    pub(super) fn parse(value: &'a [u8]) -> Self {
        if let Some(essence) = USUAL_TYPES.into_iter().find(|usual| usual.as_bytes() == value) {
            return Self { essence: essence.into(), parameters: &[] };
        }
        let (essence, parameters) = split_before(value, b";");
        let essence = String::from_utf8_lossy(essence.trim_ascii()).to_ascii_lowercase().into();
        Self { essence, parameters }
    }

    /// Whether this is JSON that can be bound as it stands.
    pub(super) fn is_json(&self) -> bool {
        self.subtype() == "json" || (self.has_json_syntax() && !self.is_other_patch())
    }

    pub(super) fn has_json_syntax(&self) -> bool {
        self.subtype() == "json" || self.subtype().ends_with("+json")
    }

    /// Whether this is a patch that would do something else if it were applied as a merge patch.
    pub(super) fn is_other_patch(&self) -> bool {
        OTHER_PATCHES.iter().any(|patch| self.subtype().contains(patch))
    }

    fn subtype(&self) -> &str {
        self.essence.split_once('/').map_or("", |(_, subtype)| subtype)
    }

    /// The first parameter with this name, in any letter case.
    pub(super) fn get(&self, wanted: &str) -> Option<Vec<u8>> {
        let mut rest = self.parameters;
        while let [_semicolon, after @ ..] = rest {
            let name;
            (name, rest) = split_before(after, b"=;");
            let Some(after) = rest.strip_prefix(b"=") else { continue };
            let value;
            (value, rest) = split_value(after.trim_ascii_start());
            if name.trim_ascii().eq_ignore_ascii_case(wanted.as_bytes()) {
                return Some(value);
            }
        }
        None
    }

    pub(super) fn charset(&self) -> Result<Option<&'static Encoding>, Fault> {
        self.get("charset").map_or(Ok(None), |label| charset_named(&label))
    }

    pub(super) fn boundary(&self) -> Result<String, Fault> {
        let boundary = self.get("boundary").and_then(|bytes| String::from_utf8(bytes).ok());
        let fits = |boundary: &String| (1..=MAX_BOUNDARY).contains(&boundary.len());
        boundary.filter(fits).ok_or(Fault::NoBoundary(MAX_BOUNDARY))
    }
}

/// A blank label declares nothing.
pub(super) fn charset_named(label: &[u8]) -> Result<Option<&'static Encoding>, Fault> {
    match Encoding::for_label_no_replacement(label) {
        None if !label.trim_ascii().is_empty() => Err(Fault::Charset(Fault::quote(label))),
        charset => Ok(charset),
    }
}

fn split_before<'a>(bytes: &'a [u8], stops: &[u8]) -> (&'a [u8], &'a [u8]) {
    bytes.split_at(bytes.iter().position(|byte| stops.contains(byte)).unwrap_or(bytes.len()))
}

/// Reads one value, and leaves the rest at the next `;`.
///
/// Browsers send backslashes as they are, and in Shift JIS one may be half of a character. Other
/// clients escape with them. So a backslash counts as an escape only in a value that has a quote
/// which cannot be its end.
fn split_value(bytes: &[u8]) -> (Vec<u8>, &[u8]) {
    let Some(quoted) = bytes.strip_prefix(b"\"") else {
        let (value, rest) = split_before(bytes, b";");
        return (value.trim_ascii_end().to_vec(), rest);
    };
    let is_end = |at: &usize| {
        quoted[*at] == b'"' && matches!(quoted[at + 1..].trim_ascii_start(), [] | [b';', ..])
    };
    let (value, rest) = quoted.split_at((0..quoted.len()).find(is_end).unwrap_or(quoted.len()));
    let value = if value.contains(&b'"') { without_escapes(value) } else { value.to_vec() };
    (value, split_before(rest, b";").1)
}

fn without_escapes(mut rest: &[u8]) -> Vec<u8> {
    let mut plain = Vec::with_capacity(rest.len());
    while let [b'\\', byte @ (b'"' | b'\\'), after @ ..] | [byte, after @ ..] = rest {
        plain.push(*byte);
        rest = after;
    }
    plain
}
