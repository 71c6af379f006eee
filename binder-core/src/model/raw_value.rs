//! `serde_json`'s `RawValue`, which asks a format for a value's JSON by way of a reserved name.
//!
//! The input's own bytes are not kept. So it gets the value written again, as it does from
//! `serde_json::from_value`, but with each number as it was spelled.

use serde::de::Error as _;
use serde::de::value::Error;

use super::{Document, Token, write_string};

/// The name of the struct that a `RawValue` poses as, and of its only field.
pub(super) const RAW_VALUE: &str = "$serde_json::private::RawValue";

pub(super) fn write_compact(document: &Document<'_>, json: &mut String) -> Result<(), Error> {
    match &document.token {
        Token::Null => json.push_str("null"),
        Token::Bool(value) => json.push_str(if *value { "true" } else { "false" }),
        // Other formats have `inf` and `NaN`.
        Token::Number(text) if text.ends_with(|c: char| c.is_ascii_digit()) => json.push_str(text),
        Token::Text(text) => write_string(text, json),
        Token::List(_) | Token::Map(_) => {
            let is_map = matches!(document.token, Token::Map(_));
            json.push(if is_map { '{' } else { '[' });
            for (index, (key, part)) in document.parts().enumerate() {
                if index > 0 {
                    json.push(',');
                }
                if is_map {
                    write_string(key, json);
                    json.push(':');
                }
                write_compact(&part, json)?;
            }
            json.push(if is_map { '}' } else { ']' });
        }
        // A form's `12` could be a number or a string.
        Token::Untyped(_) => return Err(Error::custom("expected a JSON object or array")),
        Token::Number(_) | Token::Bytes(_) | Token::Unreadable | Token::Absent => {
            return Err(Error::custom("not a JSON value"));
        }
    }
    Ok(())
}
