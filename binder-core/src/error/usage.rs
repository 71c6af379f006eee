//! Errors in how the program uses a binder, as opposed to errors in its input.

use crate::model::Shape;

/// A binder's settings do not fit its type.
#[derive(Clone, Debug, thiserror::Error)]
#[error(transparent)]
pub struct ConfigError(ConfigFault);

#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum ConfigFault {
    #[error("`{setting}` names `{path}`, which matches no field of `{target}`")]
    NoField { setting: &'static str, path: String, target: &'static str },
    #[error("the converter for `{path}` reads `{reads}`, but there is no such value at that path")]
    ConverterType { path: String, reads: &'static str },
    #[error("the `{setting}` patterns are too complex; use fewer with a `*` in the middle")]
    TooComplex { setting: &'static str },
    #[error("`{setting}` {requirement}")]
    OutOfRange { setting: &'static str, requirement: &'static str },
}

impl ConfigError {
    /// Whether a pattern or path matched no field, for settings that are meant for many types.
    #[doc(hidden)]
    pub fn is_no_field(&self) -> bool {
        matches!(self.0, ConfigFault::NoField { .. })
    }

    pub(crate) fn no_field(setting: &'static str, path: &str, target: &Shape) -> Self {
        ConfigFault::NoField { setting, path: path.to_owned(), target: target.name() }.into()
    }
}

#[doc(hidden)]
impl From<ConfigFault> for ConfigError {
    fn from(problem: ConfigFault) -> Self {
        Self(problem)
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
