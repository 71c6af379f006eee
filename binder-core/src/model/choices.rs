//! Leaves whose values come from a list that the program gives at run time.

use super::{Field, Flags, Layout, ScalarShape, Shape};

impl Shape {
    /// The name of the [`Choices`](crate::Choices) that its values come from, if it is the type that
    /// a field with `#[bind(choices)]` holds.
    pub fn choices_name(&self) -> Option<&'static str> {
        self.unwrapped().own_choices()
    }

    /// The same, but not through a newtype.
    #[inline]
    pub(crate) fn own_choices(&self) -> Option<&'static str> {
        match self.layout {
            Layout::Scalar(ScalarShape { choices, .. }) => choices.copied(),
            _ => None,
        }
    }

    /// Whether it is such a leaf, or options and collections of one.
    pub(crate) fn holds_choices(&self) -> bool {
        self.down_to_elements().any(|shape| shape.own_choices().is_some())
    }

    /// Whether it is a leaf that a form draws as a select.
    pub(crate) fn is_enumerated(&self) -> bool {
        matches!(self.layout, Layout::Choice(_)) || self.own_choices().is_some()
    }

    #[doc(hidden)]
    pub const fn of_choices<T: Clone + Send + Sync + 'static>(
        name: &'static str,
        choices: &'static &'static str,
    ) -> Self {
        let scalar = ScalarShape { choices: Some(choices), ..ScalarShape::FOREIGN };
        Self::new::<T>(name, Layout::Scalar(scalar))
    }
}

impl Field {
    #[doc(hidden)]
    pub const fn of_choices(name: &'static str, shape: fn() -> &'static Shape) -> Self {
        Self::new(name, shape).with_flags(Flags::CONVERTS)
    }
}
