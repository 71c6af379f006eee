//! Binds maps, forms and JSON to typed structs, and reports every error by field.
//!
//! ```
//! use binder_core::{Bindable, Binder, Values};
//!
//! #[derive(Bindable)]
//! struct Item {
//!     sku: String,
//!     qty: u32,
//! }
//!
//! #[derive(Bindable)]
//! struct Order {
//!     items: Vec<Item>,
//!     gift: bool,
//! }
//!
//! let binder = Binder::<Order>::new();
//!
//! let form = Values::from_urlencoded(b"items[0].sku=A-1&items[0].qty=2&gift=on");
//! let order = binder.construct(form).into_result()?;
//! assert_eq!((order.items[0].qty, order.gift), (2, true));
//!
//! let faulty = binder.construct(Values::from_urlencoded(b"items[0].qty=two"));
//! let errors: Vec<_> = faulty.result().field_errors().map(|e| (e.field(), e.rejected())).collect();
//! assert_eq!(errors, [("items[0].qty", Some("two")), ("items[0].sku", None)]);
//! # Ok::<(), binder_core::BindError>(())
//! ```
//!
//! Start at [`Binder`]. The [derive](macro@Bindable) lists the attributes, [`Values`] the inputs,
//! and [`BindingResult`] what a call gives back.

// Each module imports only those listed before it. The blank lines keep rustfmt from sorting them.
mod model;

mod path;

mod hints;

mod error;

mod convert;

mod input;

mod plan;

mod apply;

mod result;

mod check;

mod message;

mod form;

mod binder;

#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;

pub use binder::{Binder, BinderBuilder, Descriptor, Permission, Requirement, Validator};
pub use binder_derive::Bindable;
pub use convert::{Converters, FormatContext, Formatter, NumberFormat, formatter};
pub use error::{
    CodeFormat, CodeResolver, ConfigError, DefaultCodeResolver, ErrorKind, FieldError, GlobalError,
    Limit, PathError, PathFault, Rejection, RuleFailure,
};
pub use form::{Choice, Form, FormError, FormField, RowButton, RowInput};
pub use hints::{Choices, ChoicesError, Hints};
pub use input::{JsonError, Number, Object, RowAction, Structure, Value, Values};
pub use message::{CatalogueError, MessageSource, Messages};
pub use model::{
    Argument, Bindable, BoxError, Field, IpVersion, Kind, LengthUnit, Operand, Rule, RuleKind,
    Scalar, ScalarKind, Shape, Source, Tagging, Variant, Widget,
};
pub use result::{BindError, BindingResult, Bound};

#[doc(hidden)]
pub use binder_derive::__path;

/// A path that the compiler checks, spelled with the names that input uses.
///
/// Write it with Rust's field names. Options and boxes are passed through. In brackets goes an
/// index, a key, or `*` for any. With only literals the result is a `&'static str`; any other
/// expression in brackets makes it a `String`.
///
/// ```
/// use binder_core::{Bindable, path};
///
/// #[derive(Bindable)]
/// #[bind(rename_all = "camelCase")]
/// struct Item {
///     unit_price: u32,
/// }
///
/// #[derive(Bindable)]
/// struct Order {
///     items: Vec<Item>,
/// }
///
/// assert_eq!(path!(Order, items[0].unit_price), "items[0].unitPrice");
/// assert_eq!(path!(Order, items[*].unit_price), "items[*].unitPrice");
/// let row = 2;
/// assert_eq!(path!(Order, items[row]), "items[2]");
/// ```
#[macro_export]
macro_rules! path {
    ($target:ty, $($path:tt)+) => {
        $crate::__path!($crate, $target, $($path)+)
    };
}
