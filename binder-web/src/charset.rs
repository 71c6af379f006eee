//! Decoding text strictly: no byte is ever replaced.

use std::borrow::Cow;

use encoding_rs::Encoding;

pub(crate) fn decode<'a>(charset: &'static Encoding, bytes: &'a [u8]) -> Option<Cow<'a, str>> {
    charset.decode_without_bom_handling_and_without_replacement(bytes)
}

/// The charset that a byte-order mark declares, and the bytes after the mark.
pub(crate) fn strip_mark(bytes: &[u8]) -> Option<(&'static Encoding, &[u8])> {
    Encoding::for_bom(bytes).map(|(charset, length)| (charset, &bytes[length..]))
}
