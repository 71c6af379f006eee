//! What generated code and the sibling crates use. None of it is covered by semver.

pub mod failure;
pub mod optional;

use std::any::Any;
use std::fmt::Display;

pub use crate::check::{
    AwaitedFn, Collection, CollectionView, ConditionFn, Copies, Keyed, PendingRules, RuleCall,
    RuleContext, TestFn, TypeCheckFn, Verdict, ViewFn, Violation, Wraps,
};
pub use crate::form::dotted;
pub use crate::input::{ReadBytes, Upload};
pub use crate::model::types::{Container, Holds, NotSecret, Secrecy, foreign_shape};
use crate::model::{BoxError, Shape};
pub use crate::model::{
    Composite, ConstText, Document, FieldConverter, Fill, Flags, Gaps, Intermediate, JsonWriter,
    List, Map, Needs, Opaque, Placement, Presentation, RuleOptions, Serialized, Setter, Slot,
    StrictForm, Style, cast, cast_mut, deserialize, flatten_fault, misfit,
};
pub use crate::path::{Indexed, Probe, Unwrapped, fill_keys};

pub use serde::de::DeserializeOwned;
pub use std::any::Any as AnyValue;
pub use std::option::Option::{self, None, Some};
pub use std::string::{String, ToString};

/// The shape of one part of an enum: see [`Composite`].
pub trait Part<const PART: usize> {
    /// It has the values of the enum.
    const SHAPE: &'static Shape;
}

/// The type of a field, by its place in the table.
pub fn field_shape(owner: &'static Shape, variant: usize, index: usize) -> &'static Shape {
    owner.as_record().map_or(owner, |record| record.fields(variant)[index].shape())
}

/// Runs a `try_from`.
pub fn try_from<T, Intermediate>(from: &mut dyn Slot, out: &mut dyn Slot) -> Result<(), BoxError>
where
    T: TryFrom<Intermediate, Error: Display> + 'static,
    Intermediate: 'static,
{
    if let Some(intermediate) = from.take::<Intermediate>() {
        out.put(T::try_from(intermediate).map_err(|error| error.to_string())?);
    }
    Ok(())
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
