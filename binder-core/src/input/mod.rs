//! What a binder reads: named values from maps, forms and structured formats.

mod narrow;
mod structured;
mod urlencoded;
mod value;
mod values;

pub use value::{Content, Number, Object, Structure, Upload, Value};
pub use values::Values;
pub(crate) use values::{Entry, Form, Naming, Role, Sent, Span};
