//! Shapes for fields marked `#[bind(with = module)]`, whose type need not be `Bindable`.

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
