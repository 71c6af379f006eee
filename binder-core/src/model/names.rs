//! Names such as `page.size` and `tags[]`, which a path must quote.

use super::Shape;

#[inline]
pub(crate) const fn is_punctuation(byte: u8) -> bool {
    matches!(byte, b'.' | b'[' | b']')
}

/// Whether a path can have `name` after a dot.
pub(crate) const fn is_plain_name(name: &str) -> bool {
    let mut bytes = name.as_bytes();
    if matches!(bytes, b"" | b"*") {
        return false;
    }
    while let [byte, later @ ..] = bytes {
        if is_punctuation(*byte) {
            return false;
        }
        bytes = later;
    }
    true
}

impl Shape {
    /// The tag, names and aliases that this type declares and that are not plain.
    pub(crate) fn quoted_names(&self) -> Vec<&'static str> {
        let shape = self.innermost();
        let mut names = Vec::from_iter(shape.tag().filter(|tag| !is_plain_name(tag)));
        for field in shape.as_record().into_iter().flat_map(|record| record.all_fields()) {
            if field.is_flattened() {
                names.extend(field.shape().quoted_names());
            } else {
                names.extend(field.is_quoted().then_some(field.name()));
                names.extend(field.aliases().iter().filter(|alias| !is_plain_name(alias)));
            }
        }
        names
    }
}

/// Text as an HTML parser reads it.
pub(crate) fn as_parsed(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n").replace('\0', "\u{fffd}")
}
