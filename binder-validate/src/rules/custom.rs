//! Calling the user's own functions.

use std::any::{Any, type_name};

use binder_core::__private::{RuleContext, Violation, cast};
use binder_core::{BindingResult, Rejection};

use super::rejection;

/// What a custom rule may return.
#[diagnostic::on_unimplemented(
    message = "a custom rule cannot return `{Self}`",
    note = "return `bool`, or `Result<(), E>` where `E` is a `Rejection` or a code",
    note = "for an async function, use `custom_async`"
)]
pub trait Outcome {
    /// Why the value fails, if it does.
    fn violation(self) -> Option<Violation>;
}

#[diagnostic::do_not_recommend]
impl Outcome for bool {
    fn violation(self) -> Option<Violation> {
        (!self).then(|| Box::new(Rejection::new("custom")))
    }
}

#[diagnostic::do_not_recommend]
impl<E: Into<Rejection>> Outcome for Result<(), E> {
    fn violation(self) -> Option<Violation> {
        self.err().map(|why| Box::new(why.into()))
    }
}

/// Passes if `rule` says so.
pub fn custom<V, O: Outcome>(
    _: &RuleContext<'_>,
    value: Option<&V>,
    rule: impl FnOnce(&V) -> O,
) -> Option<Violation> {
    rule(value?).violation()
}

/// Passes if `rule` says so, given the call's context of type `C`.
pub fn custom_with<C: Any, V, O: Outcome>(
    cx: &RuleContext<'_>,
    value: Option<&V>,
    rule: impl FnOnce(&V, &C) -> O,
) -> Option<Violation> {
    let value = value?;
    match cx.hints().context() {
        Some(context) => rule(value, context).violation(),
        None => Some(Box::new(missing_context::<C>())),
    }
}

/// Runs a check on a whole struct or enum.
pub fn check_type<T: Any>(
    value: &dyn Any,
    result: &mut BindingResult,
    check: impl FnOnce(&T, &mut BindingResult),
) {
    check(cast(value), result);
}

/// Runs such a check with the call's context of type `C`.
pub fn check_type_with<C: Any, T: Any>(
    value: &dyn Any,
    result: &mut BindingResult,
    check: impl FnOnce(&T, &mut BindingResult, &C),
) {
    match result.hints().clone().context() {
        Some(context) => check(cast(value), result, context),
        None => result.reject_value("", missing_context::<C>()),
    }
}

/// Calls a `when` function.
pub fn call_condition<T>(parent: &T, condition: impl FnOnce(&T) -> bool) -> bool {
    condition(parent)
}

/// A rule that cannot run must not pass.
fn missing_context<C>() -> Rejection {
    rejection("missingContext").argument("context", type_name::<C>())
}
