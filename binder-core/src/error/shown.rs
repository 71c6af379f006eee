//! An argument together with its spelling in a message.

use std::fmt;

use crate::model::Argument;

/// It displays as a message shows it. Programs get only the value.
#[derive(Clone)]
pub(crate) struct Shown {
    pub(crate) value: Argument,
    /// How its field prints it, where that is not how the value displays.
    pub(crate) text: Option<Box<str>>,
}

impl<T: Into<Argument>> From<T> for Shown {
    fn from(value: T) -> Self {
        Self { value: value.into(), text: None }
    }
}

impl fmt::Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.text {
            Some(text) => f.write_str(text),
            None => self.value.fmt(f),
        }
    }
}

impl fmt::Debug for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}
