//! Checks that a binder runs on the finished value.

use crate::result::BindingResult;

/// Checks a whole value after binding. Closures of the same shape are validators too.
///
/// Validators run in the order they were added, after the type's own rules, whenever there is a
/// value. [`BindingResult::hints`] gives them the call's groups and context.
///
/// ```
/// use binder_core::{Bindable, Binder, BindingResult, Rejection};
///
/// #[derive(Bindable)]
/// struct Stay {
///     from: u8,
///     to: u8,
/// }
///
/// let binder = Binder::<Stay>::builder()
///     .validator(|stay: &Stay, result: &mut BindingResult| {
///         if stay.to <= stay.from {
///             result.reject_value("to", Rejection::new("order").message("Leave after you arrive"));
///         }
///     })
///     .build()?;
///
/// let result = binder.validate(&Stay { from: 9, to: 3 });
/// assert_eq!(result.field_error("to").map(|error| error.code()), Some("order"));
/// # Ok::<(), binder_core::ConfigError>(())
/// ```
pub trait Validator<T>: Send + Sync + 'static {
    /// Adds an error to `result` for each fault in `target`.
    fn validate(&self, target: &T, result: &mut BindingResult);
}

impl<T, F> Validator<T> for F
where
    F: Fn(&T, &mut BindingResult) + Send + Sync + 'static,
{
    fn validate(&self, target: &T, result: &mut BindingResult) {
        self(target, result);
    }
}
