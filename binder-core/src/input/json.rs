//! The JSON parser (RFC 8259).
//!
//! Like the parser of forms it is written by hand: the body is copied once, entries point into the
//! copy, strings are unescaped in place, and the whole is checked as UTF-8 once.

use super::json_error::{JsonError, JsonFault};
use super::{Dialect, Entry, NameKind, Sent, Span, Value, ValueKind, Values};

impl Values {
    /// Reads a JSON document. Numbers keep every digit, and repeated keys keep their order.
    ///
    /// An object's keys are paths. Any other document is one value for the target as a whole. The
    /// text must be UTF-8, with or without a byte-order mark, and at most 127 levels deep.
    ///
    /// ```
    /// use binder_core::Values;
    ///
    /// let values = Values::from_json(r#"{"name": "Zo\u00eb", "price": 19.90}"#)?;
    /// assert_eq!((values.get("name"), values.get("price")), (Some("Zoë"), Some("19.90")));
    /// # Ok::<(), binder_core::JsonError>(())
    /// ```
    pub fn from_json(bytes: impl AsRef<[u8]>) -> Result<Self, JsonError> {
        Self::from_json_within(bytes.as_ref(), usize::MAX)
    }

    /// As [`from_json`](Self::from_json), but stops at the first value past `max_values`.
    #[doc(hidden)]
    pub fn from_json_within(bytes: &[u8], max_values: usize) -> Result<Self, JsonError> {
        read(bytes, Root::Members, max_values)
    }

    /// Whether the bytes were meant as JSON, though they may be too deep or not be Unicode.
    #[doc(hidden)]
    pub fn is_json(bytes: &[u8]) -> bool {
        let outcome = Parser::new(without_mark(bytes), usize::MAX)
            .and_then(|mut parser| parser.document(Root::Whole));
        matches!(outcome, Ok(()) | Err(Stop(JsonFault::TooDeep | JsonFault::LoneSurrogate, _)))
    }
}

impl Values {
    /// Reads a JSON document as one entry that holds all the others.
    pub(crate) fn from_whole_json(text: &str) -> Result<Self, JsonError> {
        read(text.as_bytes(), Root::Whole, usize::MAX)
    }
}

impl Value {
    /// Reads a JSON document as one value, and stops at the first value past `max_values`.
    #[doc(hidden)]
    pub fn from_json_within(bytes: &[u8], max_values: usize) -> Result<Self, JsonError> {
        read(bytes, Root::Whole, max_values).map(Self::from_document)
    }
}

/// As deep as `serde_json` reads. It bounds the recursion.
const MAX_LEVELS: usize = 127;

/// Text is scanned a `u64` at a time.
const WORD: usize = 8;

/// Room for more entries is made only once this many have been read, since the estimate also
/// counts the punctuation in strings, and a limit may stop the parser early.
const FIRST_ENTRIES: usize = 1 << 16;

/// What becomes of an object that is the whole document.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Root {
    Members,
    Whole,
}

/// A fault and its offset.
struct Stop(JsonFault, usize);

/// The offset after what was read.
type Step = Result<usize, Stop>;

fn read(bytes: &[u8], root: Root, max_values: usize) -> Result<Values, JsonError> {
    let body = without_mark(bytes);
    let parse = || {
        let mut parser = Parser::new(body, max_values)?;
        parser.document(root)?;
        let Parser { mut bytes, entries, count, .. } = parser;
        bytes.truncate(body.len());
        // An escape becomes a whole character, so it neither mends nor breaks the bytes around it.
        let text = String::from_utf8(bytes).map_err(|_| Stop(JsonFault::NotUtf8, body.len()))?;
        Ok(Values { text, entries, count, ..Values::begin_document() }.end_document())
    };
    parse().map_err(|Stop(fault, at)| JsonError::new(fault, body, at))
}

fn without_mark(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes)
}

struct Parser {
    /// The body and then a word of zeros. JSON allows no zero, so every scan ends there.
    bytes: Vec<u8>,
    entries: Vec<Entry>,
    most_entries: usize,
    count: usize,
    max_values: usize,
}

impl Parser {
    fn new(body: &[u8], max_values: usize) -> Result<Self, Stop> {
        if body.len() >= Values::MAX_TEXT {
            return Err(Stop(JsonFault::TooLarge, 0));
        }
        let mut bytes = Vec::with_capacity(body.len() + WORD);
        bytes.extend_from_slice(body);
        bytes.extend([0; WORD]);
        let most_entries = most_entries(body);
        let entries = Vec::with_capacity(most_entries.min(FIRST_ENTRIES));
        Ok(Self { bytes, entries, most_entries, count: 0, max_values })
    }

    fn document(&mut self, root: Root) -> Result<(), Stop> {
        let end = match self.token(0) {
            (b'{', at) if root == Root::Members => self.members(at + 1, NameKind::Path, 1)?,
            (_, at) => self.value(at, Span::default(), NameKind::Unnamed, 0)?,
        };
        match self.token(end) {
            (_, at) if at + WORD == self.bytes.len() => Ok(()),
            (_, at) => Err(Stop(JsonFault::TrailingText, at)),
        }
    }

    /// The first byte from `at` on that is not white space, and its offset.
    #[inline(always)]
    fn token(&self, mut at: usize) -> (u8, usize) {
        loop {
            let byte = self.bytes[at];
            if byte > b' ' || !matches!(byte, b' ' | b'\n' | b'\r' | b'\t') {
                return (byte, at);
            }
            at += 1;
        }
    }

    #[inline(always)]
    fn value(&mut self, at: usize, name: Span, name_kind: NameKind, depth: usize) -> Step {
        let (first, at) = self.token(at);
        let plain = |kind, end| (kind, Span::new(at, end), end);
        let (kind, span, end) = match first {
            b'"' => {
                let (span, end) = self.string(at + 1)?;
                (ValueKind::Text, span, end)
            }
            b'0'..=b'9' => plain(ValueKind::Number, self.number(at)?),
            b'-' => plain(ValueKind::Number, self.number(at + 1)?),
            b't' => plain(ValueKind::Bool, self.literal(at, b"true")?),
            b'f' => plain(ValueKind::Bool, self.literal(at, b"false")?),
            b'n' => (ValueKind::Null, Span::default(), self.literal(at, b"null")?),
            b'[' => return self.container(at, name, name_kind, ValueKind::List, depth),
            b'{' => return self.container(at, name, name_kind, ValueKind::Map, depth),
            _ => return Err(Stop(JsonFault::ExpectedValue, at)),
        };
        self.count_value(at)?;
        self.push(name, name_kind, kind, span);
        Ok(end)
    }

    #[inline(always)]
    fn container(
        &mut self,
        at: usize,
        name: Span,
        name_kind: NameKind,
        kind: ValueKind,
        depth: usize,
    ) -> Step {
        if depth == MAX_LEVELS {
            return Err(Stop(JsonFault::TooDeep, at));
        }
        let index = self.entries.len();
        self.push(name, name_kind, kind, Span::default());
        let end = match kind {
            ValueKind::List => self.elements(at + 1, depth + 1)?,
            _ => self.members(at + 1, NameKind::Literal, depth + 1)?,
        };
        match self.entries.len() - index - 1 {
            0 => self.count_value(at)?,
            inside => self.entries[index].sent.span = Span::new(0, inside),
        }
        Ok(end)
    }

    #[inline(never)]
    fn elements(&mut self, at: usize, depth: usize) -> Step {
        let (first, mut at) = self.token(at);
        if first == b']' {
            return Ok(at + 1);
        }
        loop {
            let end = self.value(at, Span::default(), NameKind::Unnamed, depth)?;
            match self.token(end) {
                (b',', comma) => at = comma + 1,
                (b']', close) => return Ok(close + 1),
                (_, other) => return Err(Stop(JsonFault::ExpectedListEnd, other)),
            }
        }
    }

    #[inline(never)]
    fn members(&mut self, at: usize, name_kind: NameKind, depth: usize) -> Step {
        let (first, mut at) = self.token(at);
        if first == b'}' {
            return Ok(at + 1);
        }
        loop {
            let (name, end) = match self.token(at) {
                (b'"', quote) => self.string(quote + 1)?,
                (_, other) => return Err(Stop(JsonFault::ExpectedKey, other)),
            };
            let end = match self.token(end) {
                (b':', colon) => self.value(colon + 1, name, name_kind, depth)?,
                (_, other) => return Err(Stop(JsonFault::ExpectedColon, other)),
            };
            match self.token(end) {
                (b',', comma) => at = comma + 1,
                (b'}', close) => return Ok(close + 1),
                (_, other) => return Err(Stop(JsonFault::ExpectedMapEnd, other)),
            }
        }
    }

    #[inline(always)]
    fn literal<const N: usize>(&self, at: usize, spelling: &[u8; N]) -> Step {
        match self.bytes[at..].first_chunk() == Some(spelling) {
            true => Ok(at + N),
            false => Err(Stop(JsonFault::ExpectedValue, at)),
        }
    }

    /// Reads a number from after its sign.
    #[inline(always)]
    fn number(&self, start: usize) -> Step {
        let mut at = self.digits(start)?;
        if self.bytes[start] == b'0' && at > start + 1 {
            return Err(Stop(JsonFault::LeadingZero, start));
        }
        if self.bytes[at] == b'.' {
            at = self.digits(at + 1)?;
        }
        if matches!(self.bytes[at], b'e' | b'E') {
            at = self.digits(at + 1 + usize::from(matches!(self.bytes[at + 1], b'+' | b'-')))?;
        }
        Ok(at)
    }

    #[inline(always)]
    fn digits(&self, start: usize) -> Step {
        let end = self.find(start, non_digits);
        if end > start { Ok(end) } else { Err(Stop(JsonFault::ExpectedDigit, start)) }
    }

    /// Reads a string from after its opening quote.
    #[inline(always)]
    fn string(&mut self, start: usize) -> Result<(Span, usize), Stop> {
        let at = self.find(start, string_stops);
        match self.bytes[at] {
            b'"' => Ok((Span::new(start, at), at + 1)),
            _ => self.escaped_string(start, at),
        }
    }

    /// No escape is shorter than its character, so writing never overtakes reading.
    #[inline(never)]
    fn escaped_string(&mut self, start: usize, mut at: usize) -> Result<(Span, usize), Stop> {
        let mut written = at;
        while self.bytes[at] == b'\\' {
            let (character, run) = self.escape(at)?;
            written += character.encode_utf8(&mut self.bytes[written..]).len();
            at = self.find(run, string_stops);
            if at > run {
                self.bytes.copy_within(run..at, written);
                written += at - run;
            }
        }
        if self.bytes[at] != b'"' {
            return Err(Stop(JsonFault::ControlCharacter, at));
        }
        // What is left over could start in the middle of a character.
        self.bytes[written..at].fill(b' ');
        Ok((Span::new(start, written), at + 1))
    }

    #[inline(always)]
    fn escape(&self, at: usize) -> Result<(char, usize), Stop> {
        let character = match self.bytes[at + 1] {
            byte @ (b'"' | b'\\' | b'/') => char::from(byte),
            b'b' => '\u{8}',
            b'f' => '\u{c}',
            b'n' => '\n',
            b'r' => '\r',
            b't' => '\t',
            b'u' => return self.unicode_escape(at),
            _ => return Err(Stop(JsonFault::Escape, at + 1)),
        };
        Ok((character, at + 2))
    }

    #[inline(always)]
    fn unicode_escape(&self, at: usize) -> Result<(char, usize), Stop> {
        let first = self.code_unit(at + 2)?;
        if let Some(character) = char::from_u32(first.into()) {
            return Ok((character, at + 6));
        }
        if self.bytes[at + 6..].starts_with(b"\\u")
            && let Some(Ok(pair)) = char::decode_utf16([first, self.code_unit(at + 8)?]).next()
        {
            return Ok((pair, at + 12));
        }
        Err(Stop(JsonFault::LoneSurrogate, at))
    }

    #[inline(always)]
    fn code_unit(&self, start: usize) -> Result<u16, Stop> {
        (start..start + 4).try_fold(0, |unit, at| match char::from(self.bytes[at]).to_digit(16) {
            Some(digit) => Ok(unit << 4 | digit as u16),
            None => Err(Stop(JsonFault::Escape, at)),
        })
    }

    /// The offset of the first byte from `at` on whose top bit `marks` sets.
    #[inline(always)]
    fn find(&self, mut at: usize, marks: impl Fn(u64) -> u64) -> usize {
        while let Some(word) = self.bytes[at..].first_chunk() {
            let found = marks(u64::from_le_bytes(*word)) & each(0x80);
            if found != 0 {
                return at + found.trailing_zeros() as usize / 8;
            }
            at += WORD;
        }
        at
    }

    #[inline(always)]
    fn count_value(&mut self, at: usize) -> Result<(), Stop> {
        self.count += 1;
        if self.count > self.max_values { Err(Stop(JsonFault::TooManyValues, at)) } else { Ok(()) }
    }

    #[inline(always)]
    fn push(&mut self, name: Span, name_kind: NameKind, kind: ValueKind, span: Span) {
        if self.entries.len() == self.entries.capacity() {
            self.grow();
        }
        let sent = Sent::new(kind, span, Dialect::Document);
        self.entries.push(Entry { name, name_kind, sent });
    }

    /// Grows once and for all. Doubling would hold up to three times what is needed.
    #[cold]
    fn grow(&mut self) {
        self.entries.reserve_exact(self.most_entries - self.entries.len());
    }
}

/// Every value but the first follows a `,`, `[` or `{`, and takes two bytes once it is closed.
fn most_entries(body: &[u8]) -> usize {
    // Sums that fit a byte let the compiler use vector instructions. `[` and `{` differ in one bit.
    let is_mark = |byte: &u8| u8::from((*byte == b',') | (byte | 0x20 == b'{'));
    let marks_in = |block: &[u8]| usize::from(block.iter().map(is_mark).sum::<u8>());
    let (blocks, rest) = body.as_chunks::<64>();
    let marks = blocks.iter().map(|block| marks_in(block)).sum::<usize>() + marks_in(rest);
    1 + marks.min(body.len() / 2 + MAX_LEVELS)
}

const fn each(byte: u8) -> u64 {
    u64::from_le_bytes([byte; WORD])
}

/// Marks quotes, backslashes and control characters. A borrow may mark bytes after the first.
#[inline(always)]
fn string_stops(word: u64) -> u64 {
    // Flipping this bit puts the quote right after the control characters.
    let quote_or_control = (word ^ each(0x02)).wrapping_sub(each(0x21));
    let backslash = (word ^ each(b'\\')).wrapping_sub(each(1));
    (quote_or_control | backslash) & !word
}

/// Marks all but digits. A carry may mark bytes after the first.
#[inline(always)]
fn non_digits(word: u64) -> u64 {
    (word ^ each(b'0')).wrapping_add(each(0x80 - 10)) | word
}
