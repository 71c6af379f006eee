//! Errors in how the program uses a binder, as opposed to errors in its input.

use std::fmt;

use crate::model::Shape;

/// A binder's settings do not fit its type. For a misspelled path it suggests the right one.
#[derive(Clone, Debug, thiserror::Error)]
pub struct ConfigError {
    fault: ConfigFault,
    suggestion: Option<String>,
}

#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum ConfigFault {
    #[error("`{setting}` names `{path}`, which matches no field of `{target}`")]
    NoField { setting: &'static str, path: String, target: &'static str },
    #[error("the converter for `{path}` reads `{reads}`, but there is no such value at that path")]
    ConverterType { path: String, reads: &'static str },
    #[error("the converter for `{path}` would never run, since that field has `choices`")]
    ConverterForChoices { path: String },
    #[error("the `{setting}` patterns are too complex; use fewer with a `*` in the middle")]
    TooComplex { setting: &'static str },
    #[error("`{setting}` {requirement}")]
    OutOfRange { setting: &'static str, requirement: &'static str },
}

impl ConfigError {
    /// Whether a pattern or path matched no field, for settings that are meant for many types.
    #[doc(hidden)]
    pub fn is_no_field(&self) -> bool {
        matches!(self.fault, ConfigFault::NoField { .. })
    }

    /// The path or pattern that was likely meant.
    #[doc(hidden)]
    pub fn suggestion(&self) -> Option<&str> {
        self.suggestion.as_deref()
    }

    /// Asks `suggest` for what the path at fault, if there is one, was meant to be.
    pub(crate) fn suggesting(self, suggest: impl FnOnce(&str) -> Option<String>) -> Self {
        match &self.fault {
            ConfigFault::NoField { path, .. } | ConfigFault::ConverterType { path, .. } => {
                Self { suggestion: suggest(path), ..self }
            }
            _ => self,
        }
    }

    pub(crate) fn no_field(setting: &'static str, path: &str, target: &Shape) -> Self {
        ConfigFault::NoField { setting, path: path.to_owned(), target: target.name() }.into()
    }
}

#[doc(hidden)]
impl From<ConfigFault> for ConfigError {
    fn from(fault: ConfigFault) -> Self {
        Self { fault, suggestion: None }
    }
}

impl fmt::Display for ConfigError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.fault.fmt(f)?;
        self.suggestion.iter().try_for_each(|path| write!(f, "; did you mean `{path}`?"))
    }
}

/// A path cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PathError {
    /// The type has no such path.
    #[error("`{target}` has no field `{path}`")]
    #[non_exhaustive]
    Unknown {
        /// The path as it was given.
        path: String,
        /// The bare name of the type.
        target: &'static str,
    },
    /// The value at the path is of another type.
    #[error("`{path}` is a `{actual}`, not a `{asked}`")]
    #[non_exhaustive]
    WrongType {
        /// The path as it was given.
        path: String,
        /// The type at the path.
        actual: &'static str,
        /// The type that was asked for.
        asked: &'static str,
    },
}

impl PathError {
    pub(crate) fn unknown(path: &str, target: &Shape) -> Self {
        Self::Unknown { path: path.to_owned(), target: target.name() }
    }
}
