//! JSON, as a body or as a part of one.

use std::borrow::Cow;

use binder_core::{JsonError, Value, Values};
use encoding_rs::{Encoding, UTF_8};

use super::error::{Fault, Limit};
use super::text::{decode_whole, refuse_wide_text};
use crate::charset::strip_mark;

/// Reads a merge patch, which may not replace its target with a null or a scalar.
pub(super) fn read_patch(
    body: &[u8],
    declared: Option<&'static Encoding>,
    max_values: usize,
) -> Result<Values, Fault> {
    let text = as_utf8(body, declared)?;
    let values = parse(&text, max_values, Values::from_json_within)?;
    match text.trim_ascii_start() {
        [b'{' | b'[', ..] => Ok(values),
        _ => Err(Fault::Json("expected a map of names to values, or a list".to_owned())),
    }
}

/// Reads any document. RFC 8259 gives JSON no `charset`, and the frameworks ignore one.
pub(super) fn read_strict(body: &[u8], max_values: usize) -> Result<Values, Fault> {
    let text = as_utf8(body, None)?;
    let mut values = parse(&text, max_values, Values::from_json_within)?;
    // `{}` has no members to stand for it, but it is a value: it makes an `Option` a `Some`.
    if values.is_empty() {
        values = Values::from_whole(parse(&text, usize::MAX, Value::from_json_within)?);
    }
    Ok(values.into_strict())
}

pub(super) fn read_part(
    part: &[u8],
    declared: Option<&'static Encoding>,
    max_values: usize,
) -> Result<Value, Fault> {
    parse(&as_utf8(part, declared)?, max_values, Value::from_json_within)
}

/// What is said to be UTF-8 already is left for the parser to check.
fn as_utf8<'a>(
    body: &'a [u8],
    declared: Option<&'static Encoding>,
) -> Result<Cow<'a, [u8]>, Fault> {
    let (charset, body) = strip_mark(body).unwrap_or((declared.unwrap_or(UTF_8), body));
    let text = match charset == UTF_8 {
        true => Ok(Cow::Borrowed(body)),
        false => decode_whole(charset, body).map(|text| text.into_owned().into_bytes().into()),
    };
    refuse_wide_text(text.as_deref().unwrap_or(body))?;
    text
}

fn parse<T>(
    text: &[u8],
    max_values: usize,
    parser: fn(&[u8], usize) -> Result<T, JsonError>,
) -> Result<T, Fault> {
    parser(text, max_values).map_err(|error| match str::from_utf8(text) {
        Err(_) => Fault::NotText(UTF_8.name()),
        Ok(_) if error.is_too_many_values() => Fault::TooLarge(Limit::Values, max_values as u64),
        Ok(_) => Fault::Json(error.to_string()),
    })
}
