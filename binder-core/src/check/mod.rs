//! Running a type's rules on what was bound.
//!
//! The derive turns each `#[check]` into a [`Rule`] in the field table. One walk over shapes finds
//! them and hands each a [`Trial`]. What a rule tests is `binder-validate`'s business.

mod checker;
mod collection;
mod context;
mod failures;
mod html;
mod partial;
mod report;
mod rule;

use std::any::Any;

pub use collection::{Collection, Keyed, View};
pub use context::Trial;
pub use html::Html;
pub use rule::{Options, Rule, StructCheck, Verdict, Wraps};

use crate::apply::PartialValues;
use crate::model::Shape;
use crate::path::Cursor;
use crate::result::BindingResult;
use checker::Checker;
use failures::Failures;

/// Whether a rule stands anywhere in the type.
pub(crate) fn has_rules(root: &'static Shape) -> bool {
    root.contains(|shape| {
        shape.as_record().is_some_and(|record| {
            !record.checks.is_empty() || record.all_fields().any(|field| !field.rules.is_empty())
        })
    })
}

/// Checks the value, if there is one, and the parts that had no place in it.
pub(crate) fn run(value: Option<&dyn Any>, partial: &PartialValues, result: &mut BindingResult) {
    let failures = result.has_errors().then(|| Failures::new(result, partial));
    let root = Cursor::root(result.settings.root);
    let mut checker = Checker::new(result, failures.as_ref());
    if let Some(value) = value
        && checker.may_enter(&root)
    {
        checker.visit(root.shape, &root, value);
    }
    if !partial.leftovers.is_empty() {
        checker.visit_partial_values(&partial.leftovers);
    }
}
