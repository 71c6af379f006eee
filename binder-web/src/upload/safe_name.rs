//! Making a client's file name fit to be one path component.

/// The limit of most file systems.
const MAX_BYTES: usize = 255;
/// A longer ending is cut off like the rest of the name.
const MAX_EXTENSION_BYTES: usize = 16;
const FALLBACK: &str = "upload";

pub(super) fn safe_name(given: &str) -> String {
    let last = given.rsplit(['/', '\\']).next().unwrap_or_default();
    let plain = last.replace(is_troublesome, "_");
    let name = shorten(plain.trim_matches(is_padding));
    match name.trim_end_matches(is_padding) {
        "" => FALLBACK.to_owned(),
        name if is_device(name) => format!("_{name}"),
        name => name.to_owned(),
    }
}

/// Forbidden on Windows, or able to disguise an extension by reordering the text around it.
fn is_troublesome(c: char) -> bool {
    c.is_control()
        || matches!(c, ':' | '*' | '?' | '"' | '<' | '>' | '|')
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Windows drops these from the end of a name, and a leading dot hides a file on Unix.
fn is_padding(c: char) -> bool {
    c == '.' || c.is_whitespace()
}

/// Keeps the extension, and leaves a byte for the mark that a device's name gets.
fn shorten(name: &str) -> String {
    let dot = name.rfind('.').filter(|dot| name.len() - dot <= MAX_EXTENSION_BYTES);
    let (stem, extension) = name.split_at(dot.unwrap_or(name.len()));
    let end = stem.floor_char_boundary(MAX_BYTES - 1 - extension.len());
    format!("{}{extension}", &stem[..end])
}

/// Windows opens a device for these names, whatever the extension.
fn is_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let port = stem.strip_prefix("COM").or_else(|| stem.strip_prefix("LPT"));
    matches!(stem.as_str(), "CON" | "PRN" | "AUX" | "NUL" | "CONIN$" | "CONOUT$")
        || port.and_then(|port| port.parse().ok()).is_some_and(char::is_numeric)
}

#[cfg(test)]
mod tests {
    use super::safe_name;

    #[test]
    fn leaves_one_harmless_component() {
        for (given, safe) in [
            ("résumé 履歴書.tar.gz", "résumé 履歴書.tar.gz"),
            ("../../notes.txt", "notes.txt"),
            (r"C:\Users\me\notes.txt", "notes.txt"),
            ("C:notes.txt", "C_notes.txt"),
            ("..", "upload"),
            ("folder/", "upload"),
            ("", "upload"),
            (" .profile. ", "profile"),
            ("a\0b\r\n.txt", "a_b__.txt"),
            ("photo\u{202e}gnp.exe", "photo_gnp.exe"),
            ("nul.txt", "_nul.txt"),
            ("COM1", "_COM1"),
            ("COM10", "COM10"),
        ] {
            assert_eq!(safe_name(given), safe, "{given:?}");
        }
    }

    #[test]
    fn a_long_name_keeps_its_extension() {
        assert_eq!(
            safe_name(&format!("{}.pdf", "é".repeat(500))),
            format!("{}.pdf", "é".repeat(125))
        );
    }
}
