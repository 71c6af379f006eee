//! Rules that compare a value with others for equality.

use std::any::Any;
use std::cmp::Ordering;
use std::collections::{HashSet, VecDeque};
use std::hash::Hash;
use std::rc::Rc;
use std::sync::Arc;

use binder_core::__private::{RuleContext, Violation};
use binder_core::Argument;

use super::{ensure, rejection, violation_with};
use crate::operand::Comparable;

/// Is one of the literals.
pub fn one_of_literals<V>(
    cx: &RuleContext<'_>,
    value: Option<&V>,
    choices: &[impl Comparable<V>],
) -> Option<Violation> {
    let value = value?;
    if choices.iter().any(|choice| choice.order_of(value) == Some(Ordering::Equal)) {
        return None;
    }
    none_of(cx, choices.iter().map(|choice| choice.to_argument(cx)).collect())
}

/// Is one of the values.
pub fn one_of<V: PartialEq<C>, C: Any>(
    cx: &RuleContext<'_>,
    value: Option<&V>,
    choices: &[C],
) -> Option<Violation> {
    let value = value?;
    if choices.iter().any(|choice| value == choice) {
        return None;
    }
    let show = |choice: &dyn Any| match choice.downcast_ref::<&str>() {
        Some(text) => Some(Argument::from(*text)),
        None => cx.argument(choice),
    };
    none_of(cx, choices.iter().map(|choice| show(choice)).collect())
}

fn none_of(cx: &RuleContext<'_>, choices: Option<Vec<Argument>>) -> Option<Violation> {
    violation_with(cx, "one_of", [("choices", choices.map(Argument::List))])
}

/// Equals `other`, the sibling with this index. The error names that field, never its value.
pub fn equals<V: PartialEq<W>, W>(
    cx: &RuleContext<'_>,
    value: Option<&V>,
    other: Option<&W>,
    index: usize,
) -> Option<Violation> {
    let value = value?;
    match other.is_some_and(|other| value == other) {
        true => None,
        false => Some(Box::new(cx.name_sibling(index, rejection("equals")))),
    }
}

/// A type that `accepted` fits.
#[diagnostic::on_unimplemented(
    message = "`accepted` needs a `bool`, which `{Self}` is not",
    label = "does not fit the field's type"
)]
pub trait Checkbox {
    /// Whether it is true.
    fn is_ticked(&self) -> bool;
}

#[diagnostic::do_not_recommend]
impl Checkbox for bool {
    fn is_ticked(&self) -> bool {
        *self
    }
}

/// Is true.
pub fn accepted(_: &RuleContext<'_>, value: Option<&impl Checkbox>) -> Option<Violation> {
    ensure(value?.is_ticked(), "accepted")
}

/// A type that `unique` fits.
#[diagnostic::on_unimplemented(
    message = "`unique` needs a list whose elements are `Eq + Hash`, which `{Self}` is not",
    label = "does not fit the field's type"
)]
pub trait Distinct {
    /// Whether no element comes twice.
    fn is_distinct(&self) -> bool;
}

macro_rules! distinct {
    ($([$($params:tt)*] $list:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: Eq + Hash, $($params)*> Distinct for $list {
            fn is_distinct(&self) -> bool {
                let mut seen = HashSet::with_capacity(self.len());
                self.iter().all(|element| seen.insert(element))
            }
        }
    )*};
}

distinct!([] Vec<T>, [] VecDeque<T>, [const N: usize] [T; N], [] Box<[T]>, [] Arc<[T]>, [] Rc<[T]>);

/// Has no element twice.
pub fn unique(_: &RuleContext<'_>, value: Option<&impl Distinct>) -> Option<Violation> {
    ensure(value?.is_distinct(), "unique")
}
