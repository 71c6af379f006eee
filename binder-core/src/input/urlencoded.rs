//! The URL standard's `application/x-www-form-urlencoded` parser.
//!
//! Splitting and unescaping are most of the cost of binding a form, so this is written by hand:
//! one pass, into one buffer, which is checked as UTF-8 once.

use std::borrow::Cow;

use super::{Entry, Form, Naming, Sent, Span, Values};

impl Values {
    /// Reads a form body or a query string (without the `?`), and turns on the conventions of
    /// [`into_form`](Self::into_form).
    ///
    /// A name or value that is not UTF-8 becomes an `invalidEncoding` error when it is bound. A
    /// leading byte-order mark and trailing line ends are dropped: an encoder escapes both, so
    /// bare ones come from saving the body in a file.
    ///
    /// ```
    /// let values = binder_core::Values::from_urlencoded(b"name=Zo%C3%AB+Lee&tags=a&tags=b");
    /// assert_eq!(values.get("name"), Some("Zoë Lee"));
    /// assert_eq!(values.len(), 3);
    /// ```
    pub fn from_urlencoded(body: impl AsRef<[u8]>) -> Self {
        let Some(pairs) = Pairs::split(body.as_ref()) else { return Self::too_large() };
        pairs.into_utf8()
    }

    /// Reads a form in another encoding. `decode` returns `None` for bytes that are not text.
    #[doc(hidden)]
    pub fn from_urlencoded_with(body: &[u8], decode: &Decode<'_>) -> Self {
        Pairs::split(body).map_or_else(Self::too_large, |pairs| pairs.decode(decode))
    }

    /// Adds a name and a value that still have to be decoded, as [`Self::from_urlencoded_with`] does.
    #[doc(hidden)]
    pub fn push_encoded(&mut self, name: &[u8], value: &[u8], decode: &Decode<'_>) {
        let mut store = |bytes| match decode(bytes) {
            Some(text) => (self.store(&text), true),
            None => (self.store(&String::from_utf8_lossy(bytes)), false),
        };
        let ((name, name_is_text), (value, value_is_text)) = (store(name), store(value));
        let naming = if name_is_text { Naming::Path } else { Naming::Garbled };
        let form = if value_is_text { Form::Text } else { Form::Garbled };
        self.push_entry(name, naming, form, value);
        self.adopt_form_habits(self.entries.len() - 1);
    }

    fn too_large() -> Self {
        Self { overflowed: true, ..Self::new() }
    }
}

type Decode<'a> = dyn Fn(&[u8]) -> Option<Cow<'_, str>> + 'a;

/// Unescaped names and values that are not yet known to be text.
struct Pairs {
    /// The `=` and `&` stay in, so that the ends of two pieces cannot join into one character.
    bytes: Vec<u8>,
    entries: Vec<Entry>,
    has_carriage_return: bool,
}

impl Pairs {
    fn split(body: &[u8]) -> Option<Self> {
        let mut body = body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(body);
        while let [rest @ .., b'\r' | b'\n'] = body {
            body = rest;
        }
        if body.len() >= Values::MAX_TEXT {
            return None;
        }

        let mut bytes = Vec::with_capacity(body.len());
        let mut entries = Vec::with_capacity(body.len() / 16 + 1);
        let mut has_carriage_return = false;
        let (mut start, mut equals) = (0, None);
        let mut rest = body;
        loop {
            let (byte, after) = rest.split_first().map_or((b'&', rest), |(b, rest)| (*b, rest));
            let (mut byte, at_end) = (byte, rest.is_empty());
            rest = after;
            match byte {
                b'&' => {
                    let end = bytes.len();
                    if end > start {
                        let name = Span::new(start, equals.unwrap_or(end));
                        let value = Span::new(equals.map_or(end, |at| at + 1), end);
                        let sent = Sent::new(Form::Text, value, true);
                        entries.push(Entry { name, naming: Naming::Path, sent });
                    }
                    if at_end {
                        return Some(Self { bytes, entries, has_carriage_return });
                    }
                    (start, equals) = (end + 1, None);
                }
                b'=' => equals = equals.or(Some(bytes.len())),
                b'+' => byte = b' ',
                b'%' => {
                    if let [high, low, after @ ..] = rest
                        && let (Some(high), Some(low)) = (hex(*high), hex(*low))
                    {
                        (byte, rest) = (high << 4 | low, after);
                    }
                }
                _ => {}
            }
            has_carriage_return |= byte == b'\r';
            bytes.push(byte);
        }
    }

    fn into_utf8(self) -> Values {
        match String::from_utf8(self.bytes) {
            Ok(text) => {
                let (count, entries) = (self.entries.len(), self.entries);
                let mut values = Values { text, entries, count, is_form: true, ..Values::new() };
                if self.has_carriage_return {
                    values.adopt_form_habits(0);
                }
                values
            }
            Err(error) => Self { bytes: error.into_bytes(), ..self }
                .decode(&|bytes| str::from_utf8(bytes).ok().map(Cow::Borrowed)),
        }
    }

    fn decode(&self, decode: &Decode<'_>) -> Values {
        let mut values = Values::new().into_form();
        for entry in &self.entries {
            let (name, value) = (entry.name.range(), entry.sent.span.range());
            values.push_encoded(&self.bytes[name], &self.bytes[value], decode);
        }
        values
    }
}

#[inline]
fn hex(digit: u8) -> Option<u8> {
    char::from(digit).to_digit(16).map(|value| value as u8)
}
