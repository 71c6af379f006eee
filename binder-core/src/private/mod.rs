//! What generated code and the sibling crates use. None of it is covered by semver.

pub mod failure;

use std::any::Any;
use std::fmt::Display;

pub use crate::check::{
    Collection, CollectionView, ConditionFn, Keyed, RuleContext, TestFn, TypeCheckFn, ViewFn,
    Violation, Wraps,
};
pub use crate::input::{ReadBytes, Upload};
pub use crate::model::types::{Holds, NotSecret, Secrecy, foreign_shape};
use crate::model::{Bindable, BoxError, Shape};
pub use crate::model::{
    Composite, ConstText, FieldConverter, Fill, Flags, Gaps, List, Map, Needs, Placement,
    RuleOptions, Setter, Slot, cast, cast_mut, flatten_fault, misfit,
};
pub use crate::path::{Indexed, Probe, Unwrapped, fill_keys};

pub use std::any::Any as AnyValue;
pub use std::option::Option::{self, None, Some};
pub use std::string::{String, ToString};

/// The type of a field of `T`, by its place in the table.
pub fn field_shape<T: Bindable>(variant: usize, index: usize) -> &'static Shape {
    T::SHAPE.as_record().map_or(T::SHAPE, |record| record.fields(variant)[index].shape())
}

/// Runs a `with` module's `parse`.
pub fn parse_with<V: 'static, E: Into<BoxError>>(
    parse: fn(&str) -> Result<V, E>,
    text: &str,
    out: &mut dyn Slot,
) -> Result<(), BoxError> {
    out.put(parse(text).map_err(Into::into)?);
    Ok(())
}

/// Runs a `with` module's `print`. `parse` names the type, so that `print` may take a slice.
pub fn print_with<V: 'static, E>(
    _parse: fn(&str) -> Result<V, E>,
    print: impl FnOnce(&V) -> String,
    value: &dyn Any,
) -> String {
    print(cast(value))
}

/// Runs a `set` function.
pub fn call_setter<T: 'static, F: 'static, E: Display>(
    set: fn(&mut T, F) -> Result<(), E>,
    owner: &mut dyn Any,
    value: &mut dyn Slot,
) -> Result<(), String> {
    let outcome = value.take().map(|value| set(cast_mut(owner), value));
    outcome.transpose().map(drop).map_err(|refusal| refusal.to_string())
}

/// Copies a field that has a setter.
pub fn copy_for_setter<F: Clone + 'static>(field: &dyn Any, out: &mut dyn Slot) {
    out.put(cast::<F>(field).clone());
}

/// The value of a `skip` or `read_only` field that has no default of its own.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no `Default`, which a field that input cannot set needs",
    note = "give the field a value with `#[bind(default = ...)]`"
)]
pub trait Unbound {
    /// The default.
    fn unbound() -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Default> Unbound for T {
    fn unbound() -> Self {
        Self::default()
    }
}
