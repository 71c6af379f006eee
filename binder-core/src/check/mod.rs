//! Running a type's rules on what was bound.

use std::any::Any;

use crate::apply::Salvage;
use crate::result::BindingResult;
use crate::shape::Shape;

/// Whether a rule stands anywhere in the type. No attribute declares one yet.
pub(crate) fn has_rules(_root: &'static Shape) -> bool {
    false
}

/// Checks the value, if there is one, and the parts that had no place in it.
pub(crate) fn run(_value: Option<&dyn Any>, _salvage: &Salvage, _result: &mut BindingResult) {}
