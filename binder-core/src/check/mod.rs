//! Running a type's rules on what was bound.
//!
//! The derive puts each `#[check]` into the field table as a [`Rule`](crate::Rule). The [`Checker`]
//! walks the value and calls each rule with a [`RuleContext`]. `binder-validate` has the rules.

mod awaited;
mod checker;
mod collection;
mod context;
mod failures;
mod partial;
mod report;
mod rule;

use std::any::Any;
use std::cell::RefCell;

pub use awaited::{Copies, PendingRules, RuleCall, Verdict};
pub use collection::{Collection, CollectionView, Keyed};
pub use context::RuleContext;
pub use rule::{AwaitedFn, ConditionFn, TestFn, TypeCheckFn, ViewFn, Violation, Wraps};

use crate::apply::{KeptValues, PartialValues};
use crate::model::{Field, Rule, RuleBody, Shape};
use crate::path::Cursor;
use crate::plan::Unconverted;
use crate::result::BindingResult;
use checker::Checker;
pub(crate) use checker::may_hold_rules;
use context::Subject;
use failures::Failures;

/// Whether the type, or any type inside it, has a rule.
pub(crate) fn has_rules(root: &'static Shape) -> bool {
    root.contains(|shape| {
        shape.as_record().is_some_and(|record| {
            !record.checks.is_empty() || record.all_fields().any(|field| !field.rules.is_empty())
        })
    })
}

/// Whether the type, or any type inside it, has a rule that awaits.
pub(crate) fn awaits(root: &'static Shape) -> bool {
    root.contains(|shape| {
        shape.as_record().is_some_and(|it| it.all_fields().any(|field| any_awaits(field.rules)))
    })
}

/// Whether the field has elements or keys whose own rules await.
pub(crate) fn elements_await(field: &Field) -> bool {
    let is_nested = |rule: &Rule| match rule.body {
        RuleBody::Each(rules) | RuleBody::Keys(rules) => any_awaits(rules),
        RuleBody::Single(_) | RuleBody::Awaited => false,
    };
    let shape = field.shape();
    field.rules.iter().any(is_nested) || (shape.holds_only_leaves() && awaits(shape))
}

fn any_awaits(rules: &[Rule]) -> bool {
    rules.iter().any(|rule| match rule.body {
        RuleBody::Single(_) => false,
        RuleBody::Awaited => true,
        RuleBody::Each(rules) | RuleBody::Keys(rules) => any_awaits(rules),
    })
}

/// Where a call collects the rules that it will await. A synchronous call has none.
pub(crate) type Queue<'a> = Option<&'a RefCell<PendingRules>>;

/// Checks the value, if there is one, and the parts that did bind but could not be stored in it.
pub(crate) fn run(
    value: Option<&dyn Any>,
    partial: PartialValues,
    result: &mut BindingResult,
    pending: Queue<'_>,
) {
    if partial.kept.is_none() && !result.has_errors() {
        let converts_back = result.submission.tree.is_none();
        return Checker { converts_back, ..Checker::new(result, None, pending) }.visit_root(value);
    }
    let KeptValues { values, cursors, paths, not_stored, .. } = *partial.kept.unwrap_or_default();
    let failures = result.has_errors().then(|| Failures::new(result, paths, not_stored));
    let mut checker = Checker::new(result, failures.as_ref(), pending);
    checker.visit_root(value);
    checker.visit_partial_values(values, &cursors);
}

/// Checks one value in which everything did bind.
pub(crate) fn run_at(
    Unconverted { shape, value, is_key }: Unconverted<'_>,
    at: &Cursor<'_>,
    result: &mut BindingResult,
    pending: Queue<'_>,
) {
    let mut checker = Checker::new(result, None, pending);
    match is_key {
        true => checker.with_key(shape, at, |checker, at| checker.visit(shape, at, value)),
        false => checker.visit(shape, at, value),
    }
}

/// Checks the value of one field, apart from the rules that read the others.
pub(crate) fn run_on_field(
    field: &Field,
    at: &Cursor<'_>,
    value: &dyn Any,
    result: &mut BindingResult,
) {
    let mut checker = Checker::new(result, None, None);
    checker.apply(field.rules, &Subject { at, shape: at.shape, value: Some(value), parent: None });
    checker.visit(at.shape, at, value);
}
