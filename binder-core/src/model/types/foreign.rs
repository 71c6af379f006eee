//! Shapes for fields marked `with`, `from_str` or `deserialize`, whose type need not be `Bindable`.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;

use crate::model::Shape;

/// A field type that is `V`, or `V` inside options and vectors.
///
/// `Nesting` spells out the nesting. It keeps the implementations apart, and is inferred.
#[diagnostic::on_unimplemented(
    message = "the `with` module reads `{V}`, which does not fit a field of type `{Self}`",
    note = "`parse` must return the field's type, or what its `Option` or `Vec` holds"
)]
pub trait Holds<V, Nesting>: 'static {
    /// The field's shape, with `V` as its leaf.
    const SHAPE: &'static Shape;
}

#[derive(Debug)]
pub struct Itself;

#[derive(Debug)]
pub struct Inside<Nesting>(PhantomData<Nesting>);

#[diagnostic::do_not_recommend]
impl<V: 'static> Holds<V, Itself> for V {
    const SHAPE: &'static Shape = &Shape::foreign::<V>();
}

#[diagnostic::do_not_recommend]
impl<V, Nesting, T: Holds<V, Nesting>> Holds<V, Inside<Nesting>> for Option<T> {
    const SHAPE: &'static Shape = &Shape::option::<T>(T::SHAPE);
}

#[diagnostic::do_not_recommend]
impl<V, Nesting, T: Holds<V, Nesting>> Holds<V, Inside<Nesting>> for Vec<T> {
    const SHAPE: &'static Shape = &Shape::sequence::<Self>("Vec", T::SHAPE);
}

/// The shape of a field of type `F` that `parse` reads.
pub fn foreign_shape<F: Holds<V, Nesting>, V, Nesting, E>(
    _parse: fn(&str) -> Result<V, E>,
) -> &'static Shape {
    F::SHAPE
}

/// An option, list, set or map, whatever it holds.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the standard container of that name",
    note = "to read it as one value, give its type an alias"
)]
pub trait Container {
    /// Its shape, in which the derive replaces the element and the key.
    const OUTLINE: Shape;
}

const UNKNOWN: &Shape = &Shape::foreign::<()>();

macro_rules! containers {
    ($([$($params:tt)*] $type:ty => $outline:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: 'static, $($params)*> Container for $type {
            const OUTLINE: Shape = $outline;
        }
    )*};
}

containers! {
    [] Option<T> => Shape::option::<T>(UNKNOWN);
    [] Vec<T> => Shape::sequence::<Self>("Vec", UNKNOWN);
    [] VecDeque<T> => Shape::sequence::<Self>("VecDeque", UNKNOWN);
    [const N: usize] [T; N] => Shape::array::<T, N>(UNKNOWN);
    [K: Ord + 'static] BTreeMap<K, T> => Shape::map::<Self>("BTreeMap", UNKNOWN, UNKNOWN);
    [K: Eq + Hash + 'static, S: BuildHasher + Default + 'static] HashMap<K, T, S>
        => Shape::map::<Self>("HashMap", UNKNOWN, UNKNOWN);
}

#[cfg(feature = "indexmap")]
containers! {
    [K: Eq + Hash + 'static, S: BuildHasher + Default + 'static] indexmap::IndexMap<K, T, S>
        => Shape::map::<Self>("IndexMap", UNKNOWN, UNKNOWN);
}

#[diagnostic::do_not_recommend]
impl<T: Ord + 'static> Container for BTreeSet<T> {
    const OUTLINE: Shape = Shape::set::<Self>("BTreeSet", UNKNOWN);
}

#[diagnostic::do_not_recommend]
impl<T: Eq + Hash + 'static, S: BuildHasher + Default + 'static> Container for HashSet<T, S> {
    const OUTLINE: Shape = Shape::set::<Self>("HashSet", UNKNOWN);
}

#[cfg(feature = "indexmap")]
#[diagnostic::do_not_recommend]
impl<T: Eq + Hash + 'static, S: BuildHasher + Default + 'static> Container
    for indexmap::IndexSet<T, S>
{
    const OUTLINE: Shape = Shape::set::<Self>("IndexSet", UNKNOWN);
}
