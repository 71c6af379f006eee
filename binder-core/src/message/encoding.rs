//! The text of a catalogue's bytes, however an editor saved them.

use std::borrow::Cow;

use super::properties::{Fault, lines};

/// The languages that Latin-1 can spell. For another, such bytes are in some other code page.
const LATIN_1_LANGUAGES: [&str; 27] = [
    "", "af", "ca", "da", "de", "en", "es", "et", "eu", "fi", "fo", "fr", "ga", "gl", "id", "is",
    "it", "lb", "ms", "nb", "nl", "nn", "no", "pt", "sq", "sv", "sw",
];

/// What Windows puts at 0x80 to 0x9F, where Latin-1 has only control codes.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// A fault comes with its line.
pub(super) fn decode<'b>(bytes: &'b [u8], language: &str) -> Result<Cow<'b, str>, (usize, Fault)> {
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] => utf_16(rest, u16::from_le_bytes)?.into(),
        [0xFE, 0xFF, rest @ ..] => utf_16(rest, u16::from_be_bytes)?.into(),
        _ => match bytes.utf8_chunks().next() {
            None => "".into(),
            Some(all) if all.invalid().is_empty() => Cow::Borrowed(all.valid()),
            Some(_) if LATIN_1_LANGUAGES.contains(&language) && !has_utf_8(bytes) => {
                bytes.iter().copied().map(latin_1).collect()
            }
            Some(start) => return Err((line_after(start.valid()), Fault::NotUtf8)),
        },
    };
    match text.split_once('\0') {
        Some((before, _)) => Err((line_after(before), Fault::ZeroByte)),
        None => Ok(text),
    }
}

/// Whether some of the file is plainly UTF-8, which reading it as Latin-1 would garble.
fn has_utf_8(bytes: &[u8]) -> bool {
    let is_utf_8 = |line: &[u8]| !line.is_ascii() && str::from_utf8(line).is_ok();
    bytes.starts_with("\u{feff}".as_bytes())
        || bytes.split(|byte| matches!(byte, b'\n' | b'\r')).any(is_utf_8)
        || bytes.utf8_chunks().any(|chunk| !is_accident(chunk.valid()))
}

/// Whether text that is valid UTF-8 may be so by chance. In Latin-1 that takes an accented letter
/// and then punctuation, as at the end of `« été »`.
fn is_accident(text: &str) -> bool {
    const PUNCTUATION: &str = "\u{a0}\u{ad}«»‹›‘’“”…–—®™°²³·";
    text.char_indices().filter(|(_, c)| !c.is_ascii()).all(|(at, c)| {
        let (before, after) = (&text[..at], &text[at + c.len_utf8()..]);
        let is_punctuation = |byte| PUNCTUATION.contains(latin_1(byte));
        // These start with Â, Ã, Ä or Å, which end only a word in capitals.
        let is_latin = c < '\u{180}';
        let ends_capitals =
            before.ends_with(char::is_uppercase) && !after.starts_with(char::is_lowercase);
        text[at..].bytes().take(c.len_utf8()).skip(1).all(is_punctuation)
            && (!is_latin || ends_capitals)
    })
}

fn latin_1(byte: u8) -> char {
    let windows = byte.checked_sub(0x80).and_then(|index| WINDOWS_1252.chars().nth(index.into()));
    windows.unwrap_or(byte.into())
}

fn utf_16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, (usize, Fault)> {
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::new();
    for c in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(c.map_err(|_| (line_after(&text), Fault::NotUtf16))?);
    }
    if odd.is_empty() { Ok(text) } else { Err((line_after(&text), Fault::NotUtf16)) }
}

/// The number of the line on which `text` ends.
fn line_after(text: &str) -> usize {
    lines(text).count()
}
