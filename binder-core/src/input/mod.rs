//! What a binder reads: named values from maps, forms and structured formats.

mod blanks;
mod entry;
mod flat;
mod json;
mod json_error;
mod narrow;
mod pairs;
mod structured;
mod urlencoded;
mod value;
mod values;

pub(crate) use entry::{Cleaned, Dialect, Entry, NameKind, Role, Sent, Span, ValueKind};
pub use json_error::JsonError;
pub use value::{Number, Object, ReadBytes, Structure, Upload, Value};
pub use values::Values;
