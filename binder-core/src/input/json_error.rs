//! Why and where a text is not JSON.

/// Bytes that cannot be read as JSON. The message names the cause and the place, and never quotes
/// the input, which may be secret.
///
/// ```
/// let error = binder_core::Values::from_json("{\n  \"name\" \"Ada\"\n}").unwrap_err();
/// assert_eq!((error.line(), error.column()), (2, 10));
/// assert_eq!(error.to_string(), "expected `:` at line 2 column 10");
/// ```
#[derive(Clone, Debug, thiserror::Error)]
#[error("{fault} at line {line} column {column}")]
pub struct JsonError {
    fault: JsonFault,
    line: usize,
    column: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum JsonFault {
    #[error("unexpected end of the text (EOF)")]
    End,
    #[error("expected a value")]
    ExpectedValue,
    #[error("expected a key in double quotes")]
    ExpectedKey,
    #[error("expected `:`")]
    ExpectedColon,
    #[error("expected `,` or `]`")]
    ExpectedListEnd,
    #[error("expected `,` or `}}`")]
    ExpectedMapEnd,
    #[error("expected a digit")]
    ExpectedDigit,
    #[error("a number with a leading zero")]
    LeadingZero,
    #[error("a trailing comma")]
    TrailingComma,
    #[error("trailing characters after the document")]
    TrailingText,
    #[error("a line break or other control character that is not escaped in a string")]
    ControlCharacter,
    #[error("an invalid escape in a string")]
    Escape,
    #[error("half of a surrogate pair in a string")]
    LoneSurrogate,
    #[error("bytes that are not UTF-8")]
    NotUtf8,
    #[error("UTF-16 or UTF-32 in place of UTF-8")]
    WideText,
    #[error("nesting past the recursion limit of 127 levels")]
    TooDeep,
    #[error("more values than `max_values` allows")]
    TooManyValues,
    #[error("a text of 4 GiB or more")]
    TooLarge,
}

impl JsonError {
    /// The parser knows only what it expected at the offset `at`. The text may show a better cause.
    #[cold]
    pub(super) fn new(fault: JsonFault, body: &[u8], at: usize) -> Self {
        let text = body.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let (fault, at) = match body {
            [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, _, ..] | [_, 0, ..] => {
                (JsonFault::WideText, 0)
            }
            _ if text.len() <= at && text.len() < body.len() => (JsonFault::NotUtf8, text.len()),
            _ if at == body.len() => (JsonFault::End, at),
            _ => match (fault, body[..at].trim_ascii_end(), body[at]) {
                (JsonFault::ExpectedValue, [before @ .., b','], b']')
                | (JsonFault::ExpectedKey, [before @ .., b','], b'}') => {
                    (JsonFault::TrailingComma, before.len())
                }
                _ => (fault, at),
            },
        };
        let before = &text[..text.floor_char_boundary(at)];
        let last_line = before.rsplit('\n').next().unwrap_or_default();
        Self { fault, line: before.split('\n').count(), column: last_line.chars().count() + 1 }
    }

    /// The line of the fault, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The place of the fault in its line, in characters counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// Whether reading stopped at the limit on values, before any fault in the text.
    #[doc(hidden)]
    pub fn is_too_many_values(&self) -> bool {
        self.fault == JsonFault::TooManyValues
    }
}
