//! Turning a rule's arguments into the parts of its `RuleKind`.
//!
//! Each function has the trait bounds of its rule's function. An operand so gets the same inferred
//! type in both calls, and the compiler reports one that does not fit only once.

use std::any::Any;
use std::ops::Bound;

use binder_core::{Argument, Operand, Shape};

use crate::number::Number;
use crate::operand::Comparable;
use crate::rules::{Edge, Text, without_dots};

/// A bound of `length` or `file_size`.
pub fn describe_size<T: Into<Argument>>(size: Option<T>) -> Option<Operand> {
    size.map(Operand::of)
}

/// The operand of `contains`, `prefix` or `suffix`.
pub fn describe_text(text: &impl Text) -> Operand {
    Operand::of(text.text())
}

/// The step of `multiple_of`.
pub fn describe_step(step: &impl Number) -> Operand {
    Operand::of(step.argument())
}

/// A bound of `range` that is an expression. `field` is the type of the field that has the rule.
pub fn describe_bound<V>(
    field: &'static Shape,
    _value: Option<&V>,
    (bound, edge): (impl Comparable<V>, Edge),
) -> Bound<Operand> {
    let operand = bound.as_any().map_or(Operand::Unknown, |bound| Operand::of_any(field, bound));
    match edge {
        Edge::Inclusive => Bound::Included(operand),
        Edge::Exclusive => Bound::Excluded(operand),
    }
}

/// The choices of `one_of`. `field` is the type of the field that has the rule.
pub fn describe_choices<V: PartialEq<C>, C: Any>(
    field: &'static Shape,
    _value: Option<&V>,
    choices: &[C],
) -> Operand {
    let argument = |choice: &dyn Any| match choice.downcast_ref::<&str>() {
        Some(text) => Some(Argument::from(*text)),
        None if let Some(text) = choice.downcast_ref::<String>() => Some(text.clone().into()),
        None if let Operand::Value(value) = Operand::of_any(field, choice) => Some(value),
        None => None,
    };
    let choices: Option<Vec<_>> = choices.iter().map(|choice| argument(choice)).collect();
    choices.map_or(Operand::Unknown, Operand::of)
}

/// The choices of `one_of`, if all are literals.
pub fn describe_literals<const N: usize>(choices: [Argument; N]) -> Operand {
    Operand::of(Vec::from(choices))
}

/// The schemes of `url`, or the types of `content_type`.
pub fn describe_names(names: &[&str]) -> Vec<String> {
    names.iter().copied().map(str::to_owned).collect()
}

/// The extensions of `extension`.
pub fn describe_extensions(extensions: &[&str]) -> Vec<String> {
    without_dots(extensions).map(str::to_owned).collect()
}
