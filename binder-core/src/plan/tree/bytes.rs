//! Telling a text that stands for its own bytes from one that is a list's element.

use super::Node;
use crate::input::ValueKind;
use crate::path::Cursor;
use crate::plan::Call;

impl Node {
    /// Whether a text was sent for a `Bytes` as a whole, and no setting reads it otherwise.
    #[inline]
    pub(crate) fn is_text_for_bytes(&self, at: &Cursor<'_>, call: &Call<'_>) -> bool {
        self.shape.put_text_bytes().is_some()
            && self.value().is_some_and(|sent| {
                let is_form_blank = sent.is_from_form() && call.values.text(sent.span).is_empty();
                sent.kind == ValueKind::Text && !sent.is_appended && !is_form_blank
            })
            && call.conversion.declared_separator(at).is_none()
            && !call.conversion.is_one_text(at)
    }
}
