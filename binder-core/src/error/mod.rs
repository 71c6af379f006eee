//! Errors as data: a path, a code, arguments and what was typed. `message` turns them into words.

mod cause;
mod codes;
mod field_error;
mod format_error;
mod kind;
mod rejection;
mod report;
mod rule_failure;
mod shown;
mod usage;

pub use codes::{CodeFormat, CodeResolver, DefaultCodeResolver};
pub(crate) use codes::{Codes, last_name};
pub(crate) use field_error::Location;
pub use field_error::{FieldError, GlobalError};
pub(crate) use format_error::FormatError;
pub use kind::{ErrorKind, Limit, PathFault};
pub use rejection::Rejection;
pub(crate) use report::{Report, escaped_len};
pub use rule_failure::RuleFailure;
pub(crate) use shown::Shown;
pub(crate) use usage::ConfigFault;
pub use usage::{ConfigError, PathError};
