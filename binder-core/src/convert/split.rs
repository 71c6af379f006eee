//! Where one text is split into the elements of a list or tuple.

use super::{Conversion, DateFormat};
use crate::model::{Layout, ScalarKind};
use crate::path::{Cursor, Step};

/// Ends the search in a type that holds itself.
const DEEPEST_ELEMENT: usize = 4;

impl Conversion<'_> {
    /// What splits one text into the elements of the list at `at`. A character that belongs to an
    /// element's own spelling splits nothing.
    pub(crate) fn separator(&self, at: &Cursor<'_>) -> Option<char> {
        self.declared_separator(at).filter(|&separator| !self.prints(at, separator, 0))
    }

    /// What joins the elements of a list that asks to be split. Where it cannot be, this is another
    /// character, so that 1 and 5 never come back as `1,5`.
    pub(crate) fn joiner(&self, at: &Cursor<'_>) -> Option<char> {
        let other = if self.declared_separator(at)? == ';' { '|' } else { ';' };
        Some(self.separator(at).unwrap_or(other))
    }

    pub(super) fn declared_separator(&self, at: &Cursor<'_>) -> Option<char> {
        at.opened().owner.and_then(|field| field.split).or(self.split)
    }

    /// Whether `c` is the decimal separator, or in the date pattern, of a value at or below `at`.
    fn prints(&self, at: &Cursor<'_>, c: char, depth: usize) -> bool {
        let (shape, opened) = (at.shape.innermost(), at.opened());
        match &shape.layout {
            Layout::Scalar(scalar) if scalar.kind == ScalarKind::Number => {
                (c == '.' || self.is_custom(at))
                    && (self.print_number(at.shape, at, "1.5"))
                        .is_some_and(|text| text.contains(&format!("1{c}5")))
            }
            Layout::Scalar(_) => DateFormat::of(shape, &opened).is_some_and(|it| it.prints(c)),
            _ if depth == DEEPEST_ELEMENT => false,
            Layout::List(list) => {
                self.prints(&opened.element(Step::Index(0), list.element), c, depth + 1)
            }
            Layout::Tuple(record) => {
                record.fields(0).iter().any(|field| self.prints(&opened.field(field), c, depth + 1))
            }
            _ => false,
        }
    }
}
