//! What `range` and `one_of` compare a value with.

use std::any::Any;
use std::cmp::Ordering;

use binder_core::__private::RuleContext;
use binder_core::Argument;

use crate::number::{Literal, Number};
use crate::rules::Text;

/// Something that a `V` can be compared with.
#[diagnostic::on_unimplemented(
    message = "this bound cannot be compared with a field of type `{V}`",
    label = "does not fit the field's type",
    note = "a bound is a literal, or has the type of the field, which must be `PartialOrd`"
)]
pub trait Comparable<V> {
    /// Whether there is anything to compare with.
    #[inline]
    fn is_given(&self) -> bool {
        true
    }

    /// Whether `value` is less than, equal to or greater than this.
    fn order_of(&self, value: &V) -> Option<Ordering>;

    /// This as a message shows it.
    fn to_argument(&self, cx: &RuleContext<'_>) -> Option<Argument>;

    /// This, if it is a value of the field's own type.
    fn as_any(&self) -> Option<&dyn Any> {
        None
    }
}

/// A bound that was left out.
#[derive(Debug)]
pub struct Unbounded;

impl<V> Comparable<V> for Unbounded {
    #[inline]
    fn is_given(&self) -> bool {
        false
    }

    fn order_of(&self, _: &V) -> Option<Ordering> {
        None
    }

    fn to_argument(&self, _: &RuleContext<'_>) -> Option<Argument> {
        None
    }
}

impl<V: Number> Comparable<V> for Literal {
    #[inline]
    fn order_of(&self, value: &V) -> Option<Ordering> {
        value.compare(self)
    }

    fn to_argument(&self, _: &RuleContext<'_>) -> Option<Argument> {
        Some(self.argument())
    }
}

impl<V: Text> Comparable<V> for &'static str {
    fn order_of(&self, value: &V) -> Option<Ordering> {
        Some(value.text().cmp(self))
    }

    fn to_argument(&self, _: &RuleContext<'_>) -> Option<Argument> {
        Some((*self).into())
    }
}

/// A value of the field's own type. `None` is an optional field that gives no bound.
#[derive(Debug)]
pub struct SameType<'a, V>(pub Option<&'a V>);

#[diagnostic::do_not_recommend]
impl<V: PartialOrd + 'static> Comparable<V> for SameType<'_, V> {
    #[inline]
    fn is_given(&self) -> bool {
        self.0.is_some()
    }

    #[inline]
    fn order_of(&self, value: &V) -> Option<Ordering> {
        value.partial_cmp(self.0?)
    }

    fn to_argument(&self, cx: &RuleContext<'_>) -> Option<Argument> {
        cx.argument(self.0?)
    }

    fn as_any(&self) -> Option<&dyn Any> {
        Some(self.0?)
    }
}
