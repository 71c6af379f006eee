//! What a binder reads: named values from maps, forms and structured formats.

mod blanks;
mod embedded;
mod entry;
mod flat;
mod json;
mod json_error;
mod narrow;
mod pairs;
mod parts;
mod rows;
mod structured;
mod urlencoded;
mod value;
mod values;

pub(crate) use embedded::MAX_JSON_IN_JSON;
pub(crate) use entry::{Cleaned, Dialect, Entry, NameKind, Role, Sent, Span, ValueKind};
pub use json_error::JsonError;
pub use rows::RowAction;
pub(crate) use rows::{NEW_KEY, PRESS, Press, REMINDER, Reserved, RowMark, RowState, STATE};
pub use value::{Number, Object, ReadBytes, Structure, Upload, Value};
pub use values::Values;
