//! Turning errors into sentences. Nothing here runs until a message is asked for.

mod built_in;
mod encoding;
mod json;
mod label;
mod localizer;
mod properties;
mod source;
mod spring;
mod template;

use std::fmt;

pub(crate) use localizer::Localizer;
pub use properties::CatalogueError;
pub use source::{MessageSource, Messages};

use crate::error::{FieldError, GlobalError};
use crate::result::BindError;

impl FieldError {
    /// A sentence for the person who filled in the field, in the locale of the call.
    ///
    /// It is the application's [`Messages`] for the first of the [`codes`](Self::codes) that has
    /// one, or else the [default message](Self::default_message), or else the built-in sentence.
    pub fn message(&self) -> String {
        Localizer::of(&self.hints).field_message(self)
    }

    /// As [`message`](Self::message), in another locale.
    pub fn message_in(&self, locale: &str) -> String {
        Localizer::new(self.hints.messages(), Some(locale)).field_message(self)
    }
}

impl GlobalError {
    /// A sentence for the person who filled in the form, found as [`FieldError::message`] is.
    pub fn message(&self) -> String {
        Localizer::of(&self.hints).global_message(self)
    }

    /// As [`message`](Self::message), in another locale.
    pub fn message_in(&self, locale: &str) -> String {
        Localizer::new(self.hints.messages(), Some(locale)).global_message(self)
    }
}

/// In English, since it is meant for logs. Control characters are escaped, so that submitted text
/// cannot forge lines there.
impl fmt::Display for FieldError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_escaped(f, &self.message_in(built_in::ENGLISH))?;
        if self.field().is_empty() && self.rejected().is_none() {
            return Ok(());
        }
        f.write_str(" (")?;
        write_escaped(f, self.field())?;
        if let Some(rejected) = self.rejected() {
            write!(f, "{}{rejected:?}", if self.field().is_empty() { "" } else { " = " })?;
        }
        f.write_str(")")
    }
}

impl fmt::Display for GlobalError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_escaped(f, &self.message_in(built_in::ENGLISH))
    }
}

impl fmt::Display for BindError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (result, count) = (self.result(), self.result().error_count());
        let plural = if count == 1 { "" } else { "s" };
        write!(f, "{count} error{plural} in {}:", result.object_name())?;
        result.field_errors().try_for_each(|error| write!(f, "\n- {error}"))?;
        result.global_errors().try_for_each(|error| write!(f, "\n- {error}"))
    }
}

fn write_escaped(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    text.chars().try_for_each(|c| match c.is_control() {
        true => write!(f, "{}", c.escape_default()),
        false => write!(f, "{c}"),
    })
}
