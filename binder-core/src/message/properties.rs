//! Reading a catalogue in Java's `.properties` format.

use std::collections::HashMap;
use std::str::Chars;

use super::encoding;
use super::template::{self, TemplateFault};
use crate::hints::locale;

/// A catalogue, or one entry of it, cannot be read.
///
/// ```
/// use binder_core::Messages;
///
/// let error = Messages::new().with_catalogue("de", "a = Gut\nb = {label fehlt}").unwrap_err();
/// assert_eq!(error.line(), 2);
/// ```
#[derive(Clone, Debug, thiserror::Error)]
#[error("line {line} of the catalogue for {locale:?}: {fault}")]
pub struct CatalogueError {
    locale: String,
    line: usize,
    fault: Fault,
}

impl CatalogueError {
    pub(super) fn skipped_key(&self) -> Option<&str> {
        if let Fault::Unsupported { key, .. } = &self.fault { Some(key) } else { None }
    }

    pub(super) fn new(locale: &str, line: usize, fault: Fault) -> Self {
        Self { locale: locale.to_owned(), line, fault }
    }

    /// The key of an entry that is repeated, or that was skipped.
    pub fn key(&self) -> Option<&str> {
        match &self.fault {
            Fault::Repeated { key, .. } | Fault::Unsupported { key, .. } => Some(key),
            _ => None,
        }
    }

    /// The line of the fault, from 1. An entry of several lines goes by its first.
    pub fn line(&self) -> usize {
        self.line
    }
}

#[derive(Clone, Debug, thiserror::Error)]
pub(super) enum Fault {
    #[error("the text is not UTF-8, and cannot be Latin-1; save the file as UTF-8")]
    NotUtf8,
    #[error("the text is not UTF-16, though its byte order mark says so")]
    NotUtf16,
    #[error("there is a zero byte, as in UTF-32 or unmarked UTF-16; save the file as UTF-8")]
    ZeroByte,
    #[error(r"`\u` needs four hexadecimal digits, and a surrogate needs its other half")]
    BadEscape,
    #[error("expected `key = message`")]
    NoEntry,
    #[error("`{key}` is already on line {line}")]
    Repeated { key: String, line: usize },
    #[error("`{key}` is skipped, since it has {feature}")]
    Unsupported { key: String, feature: &'static str },
    #[error(transparent)]
    Template(#[from] TemplateFault),
}

/// Templates by key.
pub(super) type Catalogue = HashMap<String, String>;

pub(super) fn parse(locale: &str, bytes: &[u8]) -> Result<Catalogue, CatalogueError> {
    let fail = |(line, fault)| CatalogueError::new(locale, line, fault);
    let text = encoding::decode(bytes, locale::language(locale)).map_err(fail)?;
    let mut entries = HashMap::new();
    for (line, entry) in joined_lines(&text, char::is_whitespace) {
        let (key, template) = read_entry(&entry).map_err(|fault| fail((line, fault)))?;
        if let Some((first, _)) = entries.insert(key.clone(), (line, template)) {
            return Err(fail((line, Fault::Repeated { key, line: first })));
        }
    }
    Ok(entries.into_iter().map(|(key, (_, template))| (key, template)).collect())
}

/// A key and its text, with the number of their first line.
pub(super) struct JavaEntry {
    pub(super) line: usize,
    pub(super) key: String,
    pub(super) text: String,
}

/// Reads as `java.util.Properties` does: a key may stand alone or come twice, and spaces at the
/// end count.
pub(super) fn java_entries(locale: &str, bytes: &[u8]) -> Result<Vec<JavaEntry>, CatalogueError> {
    let fail = |(line, fault)| CatalogueError::new(locale, line, fault);
    let language = locale::language(locale);
    let mut decoded = encoding::decode(bytes, language);
    let cleaned;
    if let Err((_, Fault::NotUtf8)) = decoded {
        cleaned = with_ascii_comments(bytes);
        decoded = encoding::decode(&cleaned, language);
    }
    let text = decoded.map_err(fail)?;
    let is_space = |c| matches!(c, ' ' | '\t' | '\u{c}');
    let read = |(line, entry): (usize, String)| {
        let (key, rest) = split_key(&entry, is_space);
        let read = |text| unescape(text).map_err(|fault| fail((line, fault)));
        Ok(JavaEntry { line, key: read(key)?, text: read(after_separator(rest, is_space))? })
    };
    joined_lines(&text, is_space).map(read).collect()
}

/// The same lines with only ASCII in comments, since a name in one may be in any encoding.
fn with_ascii_comments(bytes: &[u8]) -> Vec<u8> {
    let (mut kept, mut is_continued) = (Vec::new(), false);
    for line in bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')) {
        let is_comment = !is_continued && matches!(line.trim_ascii_start(), [b'#' | b'!', ..]);
        kept.extend(line.iter().filter(|byte| !is_comment || byte.is_ascii()));
        if !line.trim_ascii().is_empty() {
            is_continued = !is_comment && line.trim_ascii().ends_with(b"\\");
        }
    }
    kept
}

/// Splits at CRLF, LF and CR.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split("\r\n").flat_map(|part| part.split(['\n', '\r']))
}

/// Each entry with its continuation lines, and the number of its first line.
fn joined_lines(text: &str, is_space: fn(char) -> bool) -> impl Iterator<Item = (usize, String)> {
    // Files that were joined have a byte order mark in the middle.
    let lines = lines(text).map(|line| line.trim_start_matches('\u{feff}'));
    let mut lines = (1..).zip(lines.map(move |line| line.trim_start_matches(is_space)));
    std::iter::from_fn(move || {
        let is_entry = |line: &str| !line.is_empty() && !line.starts_with(['#', '!']);
        let (number, mut line) = lines.find(|(_, line)| is_entry(line))?;
        let mut entry = String::new();
        while ends_in_escape(line) {
            entry.push_str(&line[..line.len() - 1]);
            line = lines.next().map_or("", |(_, line)| line);
        }
        Some((number, entry + line))
    })
}

fn ends_in_escape(text: &str) -> bool {
    text.bytes().rev().take_while(|byte| *byte == b'\\').count() % 2 == 1
}

/// The key, and what follows it after any spaces.
fn split_key(entry: &str, is_space: fn(char) -> bool) -> (&str, &str) {
    let ends_key = |c: char| matches!(c, '=' | ':') || is_space(c);
    let mut separators = entry.match_indices(ends_key).map(|(at, _)| at);
    let end = separators.find(|&at| !ends_in_escape(&entry[..at])).unwrap_or(entry.len());
    (&entry[..end], entry[end..].trim_start_matches(is_space))
}

fn after_separator(rest: &str, is_space: fn(char) -> bool) -> &str {
    rest.strip_prefix(['=', ':']).unwrap_or(rest).trim_start_matches(is_space)
}

fn read_entry(entry: &str) -> Result<(String, String), Fault> {
    let (key, rest) = split_key(entry, char::is_whitespace);
    if key.is_empty() || rest.is_empty() {
        return Err(Fault::NoEntry);
    }
    let value = after_separator(rest, char::is_whitespace);
    // Spaces at the end cannot be seen, so only an escaped one counts.
    let visible = value.trim_end();
    let end = value.ceil_char_boundary(visible.len() + usize::from(ends_in_escape(visible)));
    let template = unescape(&value[..end])?;
    template::check(&template)?;
    Ok((unescape(key)?, template))
}

/// Goes by way of UTF-16, since two escapes may spell one character.
fn unescape(text: &str) -> Result<String, Fault> {
    let mut units = Vec::with_capacity(text.len());
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        let c = match (c == '\\').then(|| chars.next()).flatten() {
            Some('u') => {
                units.push(hex_unit(&mut chars).ok_or(Fault::BadEscape)?);
                continue;
            }
            Some('t') => '\t',
            Some('n') => '\n',
            Some('r') => '\r',
            Some('f') => '\u{c}',
            escaped => escaped.unwrap_or(c),
        };
        units.extend_from_slice(c.encode_utf16(&mut [0; 2]));
    }
    String::from_utf16(&units).map_err(|_| Fault::BadEscape)
}

fn hex_unit(chars: &mut Chars<'_>) -> Option<u16> {
    (0..4).try_fold(0, |unit, _| Some(unit << 4 | chars.next()?.to_digit(16)? as u16))
}
