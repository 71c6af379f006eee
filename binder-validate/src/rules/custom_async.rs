//! Calling the user's own async functions.

use std::any::{Any, type_name};

use binder_core::__private::Verdict;
use binder_core::{BoxError, Hints, Rejection};

use super::Outcome;

/// What a rule that awaits may return.
#[diagnostic::on_unimplemented(
    message = "a `custom_async` rule cannot return `{Self}`",
    note = "return `bool` or `Result<(), Rejection>`, or either inside a `Result` whose error is \
            a failure, such as `Result<bool, sqlx::Error>`"
)]
pub trait AsyncOutcome {
    /// Why the value fails, if it does, or why the rule could not tell.
    fn verdict(self) -> Verdict;
}

#[diagnostic::do_not_recommend]
impl AsyncOutcome for bool {
    fn verdict(self) -> Verdict {
        Ok(self.violation().map(|why| *why))
    }
}

#[diagnostic::do_not_recommend]
impl<E: Into<Rejection>> AsyncOutcome for Result<(), E> {
    fn verdict(self) -> Verdict {
        Ok(self.err().map(Into::into))
    }
}

#[diagnostic::do_not_recommend]
impl<F: Into<BoxError>> AsyncOutcome for Result<bool, F> {
    fn verdict(self) -> Verdict {
        self.map_err(Into::into)?.verdict()
    }
}

#[diagnostic::do_not_recommend]
impl<E: Into<Rejection>, F: Into<BoxError>> AsyncOutcome for Result<Result<(), E>, F> {
    fn verdict(self) -> Verdict {
        self.map_err(Into::into)?.verdict()
    }
}

/// Calls `rule`, and so tells a closure the type of its parameter.
pub fn start<'a, V, F: Future>(value: &'a V, rule: impl FnOnce(&'a V) -> F) -> F {
    rule(value)
}

/// The same with a context.
pub fn start_with<'a, V, C, F: Future>(
    value: &'a V,
    context: &'a C,
    rule: impl FnOnce(&'a V, &'a C) -> F,
) -> F {
    rule(value, context)
}

/// The call's context of type `C`.
pub fn context<C: Any>(hints: &Hints) -> Result<&C, BoxError> {
    let missing = || format!("the hints have no context of type `{}`", type_name::<C>()).into();
    hints.context().ok_or_else(missing)
}
