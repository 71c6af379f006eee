//! Urlencoded forms, and what they share with JSON as text.

use std::borrow::Cow;

use binder_core::Values;
use encoding_rs::{Encoding, UTF_8};
use percent_encoding::percent_decode;

use super::URLENCODED;
use super::error::Fault;
use super::options::Accept;
use super::parameterized::charset_named;
use crate::charset::{decode, strip_mark};

/// Whether a browser fills a hidden input of this name with the charset that it used.
pub(super) fn is_charset_field(name: impl Iterator<Item = u8>) -> bool {
    name.map(|byte| byte.to_ascii_lowercase()).eq(*b"_charset_")
}

pub(super) fn read_form(
    body: &[u8],
    declared: Option<&'static Encoding>,
    fallback: &'static Encoding,
    accept: Accept,
) -> Result<Values, Fault> {
    let (declared, body) = match strip_mark(body) {
        Some((marked, rest)) => (Some(marked), rest),
        None => (declared, body),
    };
    let (declared, body) = match declared {
        // In UTF-16 even `&` and `=` are two bytes, so such a body was saved by an editor.
        Some(wide) if wide.output_encoding() != wide => {
            (Some(UTF_8), Cow::Owned(decode_whole(wide, body)?.into_owned().into_bytes()))
        }
        _ => (declared, Cow::Borrowed(body)),
    };
    refuse_wide_text(&body)?;
    if is_json_document(&body) {
        return Err(if accept == Accept::Any {
            Fault::JsonAsForm
        } else {
            Fault::OtherType(URLENCODED)
        });
    }
    let charset = match declared {
        Some(charset) => charset,
        None => own_charset(&body)?.unwrap_or(fallback),
    };
    Ok(read_pairs(&body, charset, accept))
}

pub(super) fn read_pairs(pairs: &[u8], charset: &'static Encoding, accept: Accept) -> Values {
    match (accept == Accept::Any, charset == UTF_8) {
        (true, true) => Values::from_urlencoded(pairs),
        (true, false) => Values::from_urlencoded_with(pairs, &|bytes| decode(charset, bytes)),
        (false, true) => Values::from_urlencoded_pairs(pairs, None),
        (false, false) => {
            Values::from_urlencoded_pairs(pairs, Some(&|bytes| decode(charset, bytes)))
        }
    }
}

/// The charset that urlencoded pairs name in their `_charset_` field.
pub(super) fn own_charset(pairs: &[u8]) -> Result<Option<&'static Encoding>, Fault> {
    if !may_name_a_charset(pairs) {
        return Ok(None);
    }
    let label = pairs.split(|byte| *byte == b'&').find_map(|pair| {
        let mut halves = pair.splitn(2, |byte| *byte == b'=');
        is_charset_field(percent_decode(halves.next()?)).then(|| halves.next())?
    });
    let label: Vec<u8> = percent_decode(label.unwrap_or_default()).collect();
    form_charset_named(&label)
}

/// Whether any name starts with `_` or an escape. It has no branches, so that the compiler can use
/// vector instructions.
fn may_name_a_charset(pairs: &[u8]) -> bool {
    let [first, rest @ ..] = pairs else { return false };
    let starts_it = |byte: u8| (byte == b'_') | (byte == b'%');
    (pairs.iter().zip(rest)).fold(starts_it(*first), |found, (&before, &byte)| {
        found | ((before == b'&') & starts_it(byte))
    })
}

/// A page in UTF-16 sends its forms in UTF-8.
pub(super) fn form_charset_named(label: &[u8]) -> Result<Option<&'static Encoding>, Fault> {
    Ok(charset_named(label)?.map(Encoding::output_encoding))
}

pub(super) fn decode_whole<'a>(
    charset: &'static Encoding,
    body: &'a [u8],
) -> Result<Cow<'a, str>, Fault> {
    decode(charset, body).ok_or(Fault::NotText(charset.name()))
}

/// Undeclared UTF-16 or UTF-32 would otherwise be read as names that no field has.
pub(super) fn refuse_wide_text(body: &[u8]) -> Result<(), Fault> {
    match body {
        [0, ..] | [_, 0, ..] | [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => Err(Fault::WideText),
        _ => Ok(()),
    }
}

/// `curl -d` labels everything as a form, and a JSON document would be read as one unknown name.
fn is_json_document(body: &[u8]) -> bool {
    matches!(body.trim_ascii_start(), [b'{' | b'[', ..]) && Values::is_json(body)
}
