//! Running a type's rules on what was bound.
//!
//! The derive turns each `#[check]` into a [`Rule`] in the field table. One walk over shapes finds
//! them and hands each a [`Trial`]. What a rule tests is `binder-validate`'s business.

mod collection;
mod context;
mod failures;
mod html;
mod partial;
mod report;
mod rule;
mod walk;

use std::any::Any;

pub use collection::{Collection, Keyed, View};
pub use context::Trial;
pub use html::Html;
pub use rule::{Options, Rule, StructCheck, Verdict, Wraps};

use crate::apply::Salvage;
use crate::model::Shape;
use crate::path::Place;
use crate::result::BindingResult;
use failures::Faults;
use walk::Walk;

/// Whether a rule stands anywhere in the type.
pub(crate) fn has_rules(root: &'static Shape) -> bool {
    root.contains(|shape| {
        shape.as_record().is_some_and(|record| {
            !record.checks.is_empty() || record.all_fields().any(|field| !field.rules.is_empty())
        })
    })
}

/// Checks the value, if there is one, and the parts that had no place in it.
pub(crate) fn run(value: Option<&dyn Any>, salvage: &Salvage, result: &mut BindingResult) {
    let faults = result.has_errors().then(|| Faults::new(result, salvage));
    let root = Place::root(result.settings.root);
    let mut walk = Walk::new(result, faults.as_ref());
    if let Some(value) = value
        && walk.may_enter(&root)
    {
        walk.visit(root.shape, &root, value);
    }
    if !salvage.leftovers.is_empty() {
        walk.visit_leftovers(&salvage.leftovers);
    }
}
