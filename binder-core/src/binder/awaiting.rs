//! The calls that also run the rules that await.

use std::cell::RefCell;

use super::Binder;
use super::engine::Target;
use crate::check::PendingRules;
use crate::error::RuleFailure;
use crate::hints::Hints;
use crate::input::Values;
use crate::model::Bindable;
use crate::result::{BindError, BindingResult, Bound};

/// Calls that await `custom_async` rules, on any runtime. Errors in fields are in the `Ok`, and the
/// `Err` is a rule that could not run.
///
/// The synchronous calls give such a rule's field the error `notAwaited`.
impl<T: Bindable> Binder<T> {
    /// As [`construct_with`](Self::construct_with), and then awaits the rules.
    pub async fn construct_async(
        &self,
        values: impl Into<Values>,
        hints: &Hints,
    ) -> Result<Bound<T>, RuleFailure> {
        let (mut bound, pending) = self.construct_pending(values.into(), hints);
        pending.run(bound.result_mut()).await?;
        Ok(bound)
    }

    /// As [`bind_with`](Self::bind_with), and then awaits the rules. The good values are written
    /// even if a rule then cannot run.
    pub async fn bind_async(
        &self,
        target: &mut T,
        values: impl Into<Values>,
        hints: &Hints,
    ) -> Result<BindingResult, RuleFailure> {
        let (mut result, pending) = self.bind_pending(target, values.into(), hints);
        pending.run(&mut result).await?;
        Ok(result)
    }

    /// As [`apply_with`](Self::apply_with): `target` changes only once every rule has passed.
    pub async fn apply_async(
        &self,
        target: &mut T,
        values: impl Into<Values>,
        hints: &Hints,
    ) -> Result<Result<BindingResult, BindError>, RuleFailure>
    where
        T: Clone,
    {
        let mut copy = target.clone();
        let result = self.bind_async(&mut copy, values, hints).await?;
        Ok(super::commit(target, copy, result))
    }

    /// As [`validate_with`](Self::validate_with), and then awaits the rules.
    pub async fn validate_async(
        &self,
        target: &T,
        hints: &Hints,
    ) -> Result<BindingResult, RuleFailure> {
        let (mut result, pending) =
            collect(|pending| self.engine.validate(target, hints, Some(pending)));
        pending.run(&mut result).await?;
        Ok(result)
    }
}

/// For `binder-web`, which may await only some of the rules.
#[doc(hidden)]
impl<T: Bindable> Binder<T> {
    /// Whether any rule in `T` awaits.
    pub fn awaits(&self) -> bool {
        self.engine.awaits
    }

    pub fn construct_pending(&self, values: Values, hints: &Hints) -> (Bound<T>, PendingRules) {
        let mut value = None::<T>;
        let (result, pending) = collect(|pending| {
            self.engine.run(Target::New(&mut value), values, hints, Some(pending))
        });
        (Bound::new(value, result), pending)
    }

    pub fn bind_pending(
        &self,
        target: &mut T,
        values: Values,
        hints: &Hints,
    ) -> (BindingResult, PendingRules) {
        collect(|pending| self.engine.run(Target::Stored(target), values, hints, Some(pending)))
    }
}

fn collect(
    call: impl FnOnce(&RefCell<PendingRules>) -> BindingResult,
) -> (BindingResult, PendingRules) {
    let pending = RefCell::default();
    (call(&pending), pending.into_inner())
}
