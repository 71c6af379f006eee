//! Telling whether the stored rows are still those that a page has moved or removed.
//!
//! Without a key only an index names a row. If a page that swapped two rows is saved twice, each
//! would get the other's text and keep its own secrets.

use std::any::Any;

use super::{Access, Settings};
use crate::convert::{Part, Walker};
use crate::hints::Hints;
use crate::model::Flags;
use crate::path::{Cursor, Renumbering, Step};

/// A hash of the list at `at`, unless its rows have keys or are nothing but their text.
///
/// The page has it, so it covers only what that may show and edit. It is FNV-1a, which every
/// build of a server computes alike.
pub(crate) fn digest_of_rows(settings: &Settings, at: &Cursor<'_>, list: &dyn Any) -> Option<u32> {
    const OFFSET: u32 = 0x811c_9dc5;
    const PRIME: u32 = 0x0100_0193;
    let (hints, shape) = (Hints::new(), at.shape.innermost());
    let (conversion, element) = (settings.conversion(&hints), shape.element()?);
    if element.has_key() || conversion.is_one_text(&at.element(Step::Any, element)) {
        return None;
    }
    let mut digest = OFFSET;
    let mut visitor = |at: &Cursor<'_>, part: Part<'_>| {
        if at.is_secret() || at.flags.has(Flags::READ_ONLY) {
            return false;
        }
        let text = match &part {
            Part::Text(text) if !at.shape.has_secret_part() => text.as_str(),
            _ => "",
        };
        let is_editable = !text.is_empty() && Access::at(&settings.policy, at).permits();
        // UTF-8 has no byte 255, so it ends each part.
        for byte in text.bytes().filter(|_| is_editable).chain([u8::MAX]) {
            digest = (digest ^ u32::from(byte)).wrapping_mul(PRIME);
        }
        true
    };
    Walker { conversion, renumbering: &Renumbering::default(), visitor: &mut visitor }
        .walk(&Cursor { shape, ..*at }, list);
    Some(digest)
}
