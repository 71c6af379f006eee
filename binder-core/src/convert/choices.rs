//! Reading and printing a value by its list of choices. No converter has a say in either.

use std::any::Any;

use super::{Conversion, Parsed};
use crate::hints::UNKNOWN_TEXT;
use crate::model::{Shape, Slot};

#[derive(Debug, thiserror::Error)]
enum NotChosen {
    #[error("no choice has this text")]
    Unlisted,
    #[error("the call's hints have no choices for it")]
    NoList,
}

impl Conversion<'_> {
    pub(super) fn parse_choice(&self, leaf: &Shape, text: &str, out: &mut dyn Slot) -> Parsed {
        let list = self.hints.choices(leaf).ok_or(NotChosen::NoList)?;
        list.put(list.options().position_of_sent(text).ok_or(NotChosen::Unlisted)?, out);
        Ok(())
    }

    /// With no list, a blank would come back as "none chosen" and clear the value.
    pub(super) fn print_choice(&self, leaf: &Shape, value: &dyn Any) -> String {
        self.hints.choices(leaf).map_or_else(|| UNKNOWN_TEXT.to_owned(), |list| list.text(value))
    }

    /// The label of a value that its list does not have.
    pub(super) fn unlisted_label(&self, leaf: &Shape, value: &dyn Any) -> Option<String> {
        let list = self.hints.choices(leaf).filter(|_| self.hints.is_unlisted(leaf, value))?;
        Some(list.label(value))
    }
}
