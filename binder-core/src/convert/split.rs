//! Where one text is split into the elements of a list or tuple.

use super::{Conversion, DateFormat};
use crate::model::{Layout, ScalarKind};
use crate::path::{Cursor, Step};

/// Ends the search in a type that holds itself.
const DEEPEST_ELEMENT: usize = 4;

/// How the character that splits a list belongs to its elements' own spelling.
#[derive(Clone, Copy)]
enum Clash {
    /// Some numbers have it.
    DecimalSeparator,
    /// Every date has it.
    DatePattern,
}

impl Conversion<'_> {
    /// The separator of the list at `at`, unless its elements print that character too.
    pub(crate) fn separator(&self, at: &Cursor<'_>) -> Option<char> {
        self.declared_separator(at).filter(|&separator| self.clash(at, separator, 0).is_none())
    }

    /// What splits `text` into the elements of the list at `at`.
    pub(crate) fn separator_in(&self, at: &Cursor<'_>, text: &str) -> Option<char> {
        let declared = self.declared_separator(at)?;
        // A select with one option chosen sends a single text.
        let choices =
            at.shape.innermost().element().and_then(|it| self.hints.choices(it.innermost()));
        if choices.is_some_and(|it| it.options().position_of_sent(text.trim()).is_some()) {
            return None;
        }
        match self.clash(at, declared, 0) {
            Some(_) if text.contains(substitute(declared)) => Some(substitute(declared)),
            Some(Clash::DatePattern) => None,
            Some(Clash::DecimalSeparator) | None => Some(declared),
        }
    }

    /// The elements of the list at `at` as one text, in which 1.5 is never taken for 1 and 5.
    pub(crate) fn join(&self, at: &Cursor<'_>, texts: &[String]) -> String {
        let declared = self.declared_separator(at).unwrap_or(',');
        let clash = self.declared_separator(at).and_then(|_| self.clash(at, declared, 0));
        match (clash, texts) {
            (Some(Clash::DecimalSeparator), [only]) if only.contains(declared) => {
                format!("{only}{}", substitute(declared))
            }
            (Some(_), _) if texts.iter().any(|text| text.contains(declared)) => {
                texts.join(&substitute(declared).to_string())
            }
            _ => texts.join(&declared.to_string()),
        }
    }

    pub(crate) fn declared_separator(&self, at: &Cursor<'_>) -> Option<char> {
        at.opened().owner.and_then(|field| field.split).or(self.split)
    }

    /// Whether a value at or below `at` prints `c`.
    fn clash(&self, at: &Cursor<'_>, c: char, depth: usize) -> Option<Clash> {
        let (shape, opened) = (at.shape.innermost(), at.opened());
        match &shape.layout {
            Layout::Scalar(scalar) if scalar.kind == ScalarKind::Number => {
                let text = (c == '.' || self.is_custom(at))
                    .then(|| self.print_number(at.shape, at, "1.5"))??;
                text.contains(&format!("1{c}5")).then_some(Clash::DecimalSeparator)
            }
            Layout::Scalar(_) => {
                DateFormat::of(shape, &opened)?.prints(c).then_some(Clash::DatePattern)
            }
            _ if depth == DEEPEST_ELEMENT => None,
            Layout::List(list) => {
                self.clash(&opened.element(Step::Index(0), list.element), c, depth + 1)
            }
            Layout::Tuple(record) => {
                record.fields(0).iter().find_map(|it| self.clash(&opened.field(it), c, depth + 1))
            }
            _ => None,
        }
    }
}

/// What separates elements that have the declared separator in them.
fn substitute(declared: char) -> char {
    if declared == ';' { '|' } else { ';' }
}
