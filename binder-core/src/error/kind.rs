//! What went wrong, as types.

use crate::model::Kind;

/// The typed detail of a [`FieldError`](crate::FieldError).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// `required`: no value, or a blank one.
    Required,
    /// `typeMismatch`: the value cannot be converted to the field's type.
    #[non_exhaustive]
    TypeMismatch {
        /// What the field takes.
        expected: Kind,
    },
    /// `methodInvocation`: the field's setter refused the value.
    MethodInvocation,
    /// `unknownField`: no writable field has this name.
    #[non_exhaustive]
    UnknownField {
        /// The path of the field with the nearest name, if one is near.
        suggestion: Option<String>,
    },
    /// `invalidPath`: the name starts with a real field but cannot be followed.
    #[non_exhaustive]
    InvalidPath {
        /// Why not.
        fault: PathFault,
    },
    /// `limitExceeded`: the input is larger than a limit allows.
    #[non_exhaustive]
    LimitExceeded {
        /// Which limit.
        limit: Limit,
        /// Its value.
        max: usize,
    },
    /// `invalidEncoding`: the bytes are not text in the expected encoding.
    InvalidEncoding,
    /// `unknownKey`: no stored row has the key that a row sent.
    UnknownKey,
    /// `duplicateKey`: an earlier row sent the same key.
    DuplicateKey,
    /// A rule, a validator or the application rejected the value; the code says why.
    Rejected,
    /// `nulCharacter`: the text has a NUL, and `reject_nul` is on.
    NulCharacter,
    /// `missingChoices`: the program gave no list for a field with `#[bind(choices)]`.
    MissingChoices,
}

/// Why a path cannot be followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PathFault {
    /// A list was given something other than a position that it can have.
    BadIndex,
    /// A map or struct was given `[]`, which only lists take.
    MissingKey,
    /// A plain value was given an index or key.
    NotIndexable,
    /// The path leads into something absent, and `auto_grow` is off.
    WouldGrow,
}

/// A limit on input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// The number of values in one call.
    Values,
    /// The number of segments in a path.
    Depth,
    /// The bytes in a name.
    NameLength,
    /// The gaps that indexes may leave in a list.
    Growth,
    /// The bytes of text in one call.
    Text,
    /// The errors that one call lists: as many as it may have values, and at least 10,000. It
    /// lists fewer if their paths and texts are very long.
    Errors,
}

impl Limit {
    /// The builder method that changes the limit.
    pub fn setting(self) -> &'static str {
        match self {
            Self::Values | Self::Errors => "max_values",
            Self::Depth => "max_depth",
            Self::NameLength => "max_name_length",
            Self::Growth => "grow_limit",
            Self::Text => "max_text",
        }
    }
}
