//! Static metadata: what a type looks like, and how to take it apart and put it together.
//!
//! A [`Shape`] is a constant. Its public half describes the type. Its private half is a table of
//! one-step operations on `dyn Any`, which lets the rest of the runtime be compiled once.

mod argument;
pub(crate) mod calendar;
mod choices;
mod const_checks;
mod const_text;
mod containers;
mod document;
mod field;
mod intermediate;
mod json_writer;
mod names;
mod opaque;
mod presentation;
mod raw_value;
mod record;
mod rules;
mod scalar;
mod shape;
mod slot;
pub(crate) mod types;

pub use argument::Argument;
pub(crate) use const_checks::may_be_guarded;
pub use const_checks::{Needs, flatten_fault, misfit};
pub use const_text::ConstText;
pub use containers::{List, Map};
pub(crate) use containers::{ListShape, ListStyle, MapShape, OptionShape};
pub use document::Document;
pub(crate) use document::{Token, Tokens, is_json_number};
pub(crate) use field::Cleaner;
pub use field::{Field, FieldConverter, Flags, Gaps, Placement, Setter, Source};
pub(crate) use names::{as_parsed, is_plain_name, is_punctuation};

pub use intermediate::Intermediate;
pub(crate) use json_writer::write_string;
pub use json_writer::{JsonWriter, Serialized};
pub use opaque::{Opaque, deserialize};
pub(crate) use opaque::{ReadFn, WriteFn};
pub use presentation::{Presentation, Widget};
pub use record::{Composite, Fill, Style, Tagging, Variant};
pub(crate) use record::{Record, same_name};
pub(crate) use rules::RuleBody;
pub use rules::{IpVersion, LengthUnit, Operand, Rule, RuleKind, RuleOptions};
pub(crate) use scalar::ScalarShape;
pub use scalar::{BoxError, Scalar, ScalarKind, StrictForm};
pub(crate) use shape::Layout;
pub(crate) use shape::Same;
pub use shape::{Bindable, Kind, Shape};
pub use slot::{Slot, cast, cast_mut};
