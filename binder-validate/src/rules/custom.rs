//! Calling the user's own functions.

use std::any::{Any, type_name};

use binder_core::__private::{Trial, Verdict, cast};
use binder_core::{BindingResult, Rejection};

use super::broken;

/// What a custom rule may return.
#[diagnostic::on_unimplemented(
    message = "a custom rule cannot return `{Self}`",
    note = "return `bool`, or `Result<(), E>` where `E` is a `Rejection` or a code"
)]
pub trait Outcome {
    /// The verdict that it stands for.
    fn verdict(self) -> Verdict;
}

#[diagnostic::do_not_recommend]
impl Outcome for bool {
    fn verdict(self) -> Verdict {
        (!self).then(|| Box::new(Rejection::new("custom")))
    }
}

#[diagnostic::do_not_recommend]
impl<E: Into<Rejection>> Outcome for Result<(), E> {
    fn verdict(self) -> Verdict {
        self.err().map(|why| Box::new(why.into()))
    }
}

/// Passes if `rule` says so.
pub fn custom<V, O: Outcome>(
    _: &Trial<'_>,
    value: Option<&V>,
    rule: impl FnOnce(&V) -> O,
) -> Verdict {
    rule(value?).verdict()
}

/// Passes if `rule` says so, given the call's context of type `C`.
pub fn custom_with<C: Any, V, O: Outcome>(
    trial: &Trial<'_>,
    value: Option<&V>,
    rule: impl FnOnce(&V, &C) -> O,
) -> Verdict {
    let value = value?;
    match trial.hints()?.context() {
        Some(context) => rule(value, context).verdict(),
        None => Some(Box::new(missing_context::<C>())),
    }
}

/// Runs a whole-struct check.
pub fn check_struct<T: Any>(
    value: &dyn Any,
    result: &mut BindingResult,
    check: impl FnOnce(&T, &mut BindingResult),
) {
    check(cast(value), result);
}

/// Runs a whole-struct check with the call's context of type `C`.
pub fn check_struct_with<C: Any, T: Any>(
    value: &dyn Any,
    result: &mut BindingResult,
    check: impl FnOnce(&T, &mut BindingResult, &C),
) {
    match result.hints().clone().context() {
        Some(context) => check(cast(value), result, context),
        None => result.reject_value("", missing_context::<C>()),
    }
}

/// Asks a `when` function.
pub fn holds<T>(owner: &T, condition: impl FnOnce(&T) -> bool) -> bool {
    condition(owner)
}

/// A rule that cannot run must not pass.
fn missing_context<C>() -> Rejection {
    broken("missingContext").argument("context", type_name::<C>())
}
