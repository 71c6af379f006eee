//! Static metadata: what a type looks like, and how to take it apart and put it together.
//!
//! A [`Shape`] is a constant. Its public half describes the type. Its private half is a table of
//! one-step operations on `dyn Any`, which lets the rest of the runtime be compiled once.

mod argument;
pub(crate) mod calendar;
mod const_checks;
mod const_text;
mod containers;
mod field;
mod names;
mod record;
mod rules;
mod scalar;
mod shape;
mod slot;
pub(crate) mod types;

pub use argument::Argument;
pub use const_checks::{Needs, flatten_fault, misfit};
pub use const_text::ConstText;
pub use containers::{List, Map};
pub(crate) use containers::{ListShape, ListStyle, MapShape, OptionShape};
pub(crate) use field::Cleaner;
pub use field::{Field, FieldConverter, Flags, Gaps, Placement, Setter, Source};
pub(crate) use names::{is_plain_name, is_punctuation};
pub use record::{Composite, Fill, Variant};
pub(crate) use record::{Record, same_name};
pub(crate) use rules::RuleBody;
pub use rules::{IpVersion, LengthUnit, Operand, Rule, RuleKind, RuleOptions};
pub(crate) use scalar::ScalarShape;
pub use scalar::{BoxError, Scalar, ScalarKind};
pub(crate) use shape::Layout;
use shape::Same;
pub use shape::{Bindable, Kind, Shape};
pub use slot::{Slot, cast, cast_mut};
