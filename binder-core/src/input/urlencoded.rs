//! The URL standard's `application/x-www-form-urlencoded` parser.
//!
//! Splitting and unescaping are most of the cost of binding a form, so this is written by hand:
//! it unescapes in place, in one buffer, which is checked as UTF-8 once.

use std::borrow::Cow;
use std::ops::Range;

use super::{Dialect, Entry, NameKind, Sent, Span, ValueKind, Values};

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

    /// Reads pairs without the conventions of forms, in UTF-8 unless there is a `decode`.
    #[doc(hidden)]
    pub fn from_urlencoded_pairs(body: &[u8], decode: Option<&Decode<'_>>) -> Self {
        let Some(mut pairs) = Pairs::split(body) else { return Self::too_large() };
        pairs.dialect = Dialect::Pairs;
        for entry in &mut pairs.entries {
            entry.sent.dialect = Dialect::Pairs;
        }
        match decode {
            Some(decode) => pairs.decode(decode),
            None => pairs.into_utf8(),
        }
    }

    /// Adds a name and a value that still have to be decoded, as [`Self::from_urlencoded_with`] does.
    #[doc(hidden)]
    pub fn push_encoded(&mut self, name: &[u8], value: &[u8], decode: &Decode<'_>) {
        let mut store = |bytes| match decode(bytes) {
            Some(text) => (self.store(&text), true),
            None => (self.store(&String::from_utf8_lossy(bytes)), false),
        };
        let ((name, name_is_text), (value, value_is_text)) = (store(name), store(value));
        let name_kind = if name_is_text { NameKind::Path } else { NameKind::Undecodable };
        let kind = if value_is_text { ValueKind::Text } else { ValueKind::Undecodable };
        self.push_entry(name, name_kind, kind, value);
        self.apply_dialect(self.entries.len() - 1);
    }

    fn too_large() -> Self {
        Self { overflowed: true, ..Self::new() }
    }
}

type Decode<'a> = dyn Fn(&[u8]) -> Option<Cow<'_, str>> + 'a;

/// The body is read in blocks of as many bytes as a `u64` has bits.
const BLOCK: usize = 64;

/// The bytes in one vector register.
const GAP: usize = 16;

/// Keeps a long body of few pairs from reserving memory that it will not use.
const MAX_RESERVED_ENTRIES: usize = 10_000;

/// Unescaped names and values that are not yet known to be text.
struct Pairs {
    /// The `=` and `&` stay in, so that the ends of two pieces cannot join into one character.
    bytes: Vec<u8>,
    entries: Vec<Entry>,
    has_carriage_return: bool,
    dialect: Dialect,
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

        // The body is unescaped in place, from behind a gap. Copies may then be of a fixed length,
        // which needs no call, without overwriting what is still to be read.
        let mut bytes = Vec::with_capacity(GAP + body.len() + BLOCK);
        bytes.extend([0; GAP]);
        bytes.extend(body.iter().map(|&byte| byte - u8::from(byte == b'+') * (b'+' - b' ')));
        bytes.extend([0; BLOCK]);

        let mut entries = Vec::with_capacity((body.len() / 16 + 1).min(MAX_RESERVED_ENTRIES));
        let mut has_carriage_return = false;
        // Where the current pair and its value start once unescaped. A value never starts at 0.
        let (mut name, mut value) = (0, 0);
        // Everything before `read` has been moved down by `lag`, which grows with each escape.
        let (mut read, mut lag) = (GAP, GAP);
        let (buffer, end) = (bytes.as_mut_slice(), GAP + body.len());
        for start in (GAP..end).step_by(BLOCK) {
            let mut marks = buffer[start..].first_chunk().map_or(0, marks_in);
            while marks != 0 {
                let at = start + marks.trailing_zeros() as usize;
                marks &= marks - 1;
                let [mark, high, low] = *buffer[at..].first_chunk()?;
                if mark == b'%' {
                    if let Some(byte) = unescape(high, low) {
                        move_down(buffer, read..at, lag);
                        buffer[at - lag] = byte;
                        if byte == b'\r' {
                            note(&mut has_carriage_return);
                        }
                        (read, lag) = (at + 3, lag + 2);
                    }
                } else if mark == b'&' {
                    push_pair(&mut entries, name, value, at - lag);
                    (name, value) = (at - lag + 1, 0);
                } else if mark == b'\r' {
                    note(&mut has_carriage_return);
                } else if value == 0 {
                    value = at - lag + 1;
                }
            }
        }
        move_down(buffer, read..end, lag);
        bytes.truncate(end - lag);
        push_pair(&mut entries, name, value, bytes.len());
        Some(Self { bytes, entries, has_carriage_return, dialect: Dialect::Form })
    }

    fn into_utf8(self) -> Values {
        match String::from_utf8(self.bytes) {
            Ok(text) => {
                let (count, entries) = (self.entries.len(), self.entries);
                let mut values = Values { text, entries, count, ..no_values(self.dialect) };
                if self.has_carriage_return {
                    values.apply_dialect(0);
                }
                values
            }
            Err(error) => Self { bytes: error.into_bytes(), ..self }
                .decode(&|bytes| str::from_utf8(bytes).ok().map(Cow::Borrowed)),
        }
    }

    fn decode(&self, decode: &Decode<'_>) -> Values {
        let mut values = no_values(self.dialect);
        for entry in &self.entries {
            let (name, value) = (entry.name.range(), entry.sent.span.range());
            values.push_encoded(&self.bytes[name], &self.bytes[value], decode);
        }
        values
    }
}

#[inline]
fn no_values(dialect: Dialect) -> Values {
    Values { dialect, strictest: dialect, is_form: dialect == Dialect::Form, ..Values::new() }
}

/// Out of line, so that a rare finding takes no register in the loop.
#[cold]
#[inline(never)]
fn note(finding: &mut bool) {
    *finding = true;
}

#[inline(always)]
fn push_pair(entries: &mut Vec<Entry>, name: usize, value: usize, end: usize) {
    if name < end {
        let (name_end, value) = if value == 0 { (end, end) } else { (value - 1, value) };
        let sent = Sent::new(ValueKind::Text, Span::new(value, end), Dialect::Form);
        entries.push(Entry { name: Span::new(name, name_end), name_kind: NameKind::Path, sent });
    }
}

/// One bit for each `%`, `&`, `=` and CR. The comparisons have no branches, so the compiler turns
/// them into vector instructions.
#[inline(always)]
fn marks_in(block: &[u8; BLOCK]) -> u64 {
    let mut flags = [0; BLOCK];
    for (flag, &byte) in flags.iter_mut().zip(block) {
        *flag = u8::from((byte == b'%') | (byte == b'&') | (byte == b'=') | (byte == b'\r'));
    }
    // The product gathers the low bit of each of eight bytes in its top byte.
    let gather =
        |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.as_chunks().0.iter().rev().fold(0, |marks, eight| marks << 8 | gather(eight))
}

/// Moves at least `run` down by `lag`, which is at least [`GAP`]. Any surplus is overwritten later.
#[inline(always)]
fn move_down(buffer: &mut [u8], run: Range<usize>, lag: usize) {
    let mut from = run.start;
    while from < run.end {
        buffer.copy_within(from..from + GAP, from - lag);
        from += GAP;
    }
}

/// The byte that two hex digits stand for.
#[inline(always)]
fn unescape(high: u8, low: u8) -> Option<u8> {
    const NOT_HEX: u16 = 0x100;
    static DIGITS: [u16; 256] = {
        let mut digits = [NOT_HEX; 256];
        let mut byte = 0;
        while byte < 256 {
            if let Some(digit) = (byte as u8 as char).to_digit(16) {
                digits[byte] = digit as u16;
            }
            byte += 1;
        }
        digits
    };
    u8::try_from(DIGITS[usize::from(high)] << 4 | DIGITS[usize::from(low)]).ok()
}
