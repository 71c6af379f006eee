//! Respelling a date or time between a field's format and RFC 3339.

use super::moment::Moment;
use super::pattern::{DateKind, Spelling};
use super::strftime::Strftime;

/// A pattern in which [`fault_in`](super::fault_in) found no fault.
#[derive(Clone, Copy)]
pub(crate) struct Format<'p> {
    spelling: Spelling<'p>,
    date_kind: DateKind,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Unreadable {
    #[error("the text does not follow the field's format")]
    Mismatch,
    #[error("there is no such date or time")]
    Impossible,
}

impl<'p> Format<'p> {
    pub(crate) fn new(pattern: &'p str, date_kind: DateKind) -> Self {
        Self { spelling: Spelling::of(pattern), date_kind }
    }

    /// From the pattern's spelling to the standard one.
    pub(crate) fn read(self, text: &str) -> Result<String, Unreadable> {
        let moment = match self.spelling {
            Spelling::Standard => return Ok(text.to_owned()),
            Spelling::Unix(unit) => unit.read(text).ok_or(Unreadable::Mismatch)?,
            Spelling::Strftime(pattern) => Strftime::new(pattern).read(text)?,
        };
        Ok(moment.write(self.date_kind))
    }

    /// From the standard spelling to the pattern's.
    pub(crate) fn write(self, iso: &str) -> Option<String> {
        let moment = Moment::read(iso, self.date_kind)?;
        Some(match self.spelling {
            Spelling::Standard => iso.to_owned(),
            Spelling::Unix(unit) => unit.write(&moment),
            Spelling::Strftime(pattern) => Strftime::new(pattern).write(&moment),
        })
    }

    pub(crate) fn example(self) -> String {
        self.spell(&Moment::EXAMPLE)
    }

    /// Whether the pattern puts `c` between or beside its numbers and names.
    pub(crate) fn prints(self, c: char) -> bool {
        let mut other = Moment::EXAMPLE;
        (other.clock.nanosecond, other.offset.0) = (1, -other.offset.0);
        [Moment::EXAMPLE, other].iter().any(|moment| self.spell(moment).contains(c))
    }

    fn spell(self, moment: &Moment) -> String {
        match self.spelling {
            Spelling::Standard => moment.write(self.date_kind),
            Spelling::Unix(unit) => unit.write(moment),
            Spelling::Strftime(pattern) => Strftime::new(pattern).spell(moment),
        }
    }
}
