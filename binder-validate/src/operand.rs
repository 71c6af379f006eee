//! What `range` and `one_of` compare a value with.

use std::cmp::Ordering;

use binder_core::__private::Trial;
use binder_core::{Argument, ScalarKind};

use crate::number::{Literal, Number};
use crate::rules::Text;

/// Something that a `V` can be compared with.
#[diagnostic::on_unimplemented(
    message = "this bound cannot be compared with a field of type `{V}`",
    label = "does not fit the field's type",
    note = "a bound is a literal, or has the type of the field, which must be `PartialOrd`"
)]
pub trait Operand<V> {
    /// Whether there is anything to compare with.
    #[inline]
    fn is_given(&self) -> bool {
        true
    }

    /// How `value` stands to this.
    fn rank(&self, value: &V) -> Option<Ordering>;

    /// This as a message shows it.
    fn show(&self, trial: &Trial<'_>) -> Option<Argument>;

    /// This as the `min` or `max` of an HTML input.
    fn spell(&self, _trial: &Trial<'_>) -> Option<String> {
        None
    }
}

/// A bound that was left out.
#[derive(Debug)]
pub struct Unbounded;

impl<V> Operand<V> for Unbounded {
    #[inline]
    fn is_given(&self) -> bool {
        false
    }

    fn rank(&self, _: &V) -> Option<Ordering> {
        None
    }

    fn show(&self, _: &Trial<'_>) -> Option<Argument> {
        None
    }
}

impl<V: Number> Operand<V> for Literal {
    #[inline]
    fn rank(&self, value: &V) -> Option<Ordering> {
        value.compare(self)
    }

    fn show(&self, _: &Trial<'_>) -> Option<Argument> {
        Some(self.argument())
    }

    fn spell(&self, trial: &Trial<'_>) -> Option<String> {
        // A browser counts its steps from `min`, so a fraction would rule out every whole number.
        (self.scale == 0 || trial.kind() == Some(ScalarKind::Number))
            .then(|| self.argument().to_string())
    }
}

impl<V: Text> Operand<V> for &'static str {
    fn rank(&self, value: &V) -> Option<Ordering> {
        Some(value.text().cmp(self))
    }

    fn show(&self, _: &Trial<'_>) -> Option<Argument> {
        Some((*self).into())
    }
}

/// A value of the field's own type. `None` is an optional field that gives no bound.
#[derive(Debug)]
pub struct Exact<'a, V>(pub Option<&'a V>);

#[diagnostic::do_not_recommend]
impl<V: PartialOrd + 'static> Operand<V> for Exact<'_, V> {
    #[inline]
    fn is_given(&self) -> bool {
        self.0.is_some()
    }

    #[inline]
    fn rank(&self, value: &V) -> Option<Ordering> {
        value.partial_cmp(self.0?)
    }

    fn show(&self, trial: &Trial<'_>) -> Option<Argument> {
        trial.argument(self.0?)
    }

    fn spell(&self, trial: &Trial<'_>) -> Option<String> {
        let text = trial.spell(self.0?)?;
        match trial.kind()? {
            ScalarKind::Integer | ScalarKind::Date => Some(text),
            ScalarKind::Number => text.parse().is_ok_and(f64::is_finite).then_some(text),
            // A browser counts whole minutes from `min`, so a bound with seconds will not do.
            ScalarKind::Time | ScalarKind::DateTime => match text.matches(':').count() {
                1 => Some(text),
                _ => text.strip_suffix(":00").map(str::to_owned),
            },
            _ => None,
        }
    }
}
