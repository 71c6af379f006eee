//! The functions that the derive writes for a [`Rule`](crate::Rule), which holds them as `dyn Any`.

use std::any::Any;

use super::{CollectionView, Copies, RuleCall, RuleContext};
use crate::error::Rejection;
use crate::result::BindingResult;

/// Why a value breaks a rule. It is boxed, so that a rule that passes returns one word.
pub type Violation = Box<Rejection>;

/// Tests a field, element or key. It gives `None` if the rule passes or is skipped.
#[derive(Debug)]
pub struct TestFn(pub fn(&RuleContext<'_>) -> Option<Violation>);

/// Prepares a rule that awaits. It gives `None` if the rule is skipped, and with nowhere to put
/// copies it tells only that.
#[derive(Debug)]
pub struct AwaitedFn(pub fn(&RuleContext<'_>, Option<&mut Copies>) -> Option<Option<RuleCall>>);

/// Gives `each` or `keys` the collection inside a value, unless that is `None`.
#[derive(Debug)]
pub struct ViewFn(pub fn(&dyn Any) -> Option<CollectionView<'_>>);

/// Checks a whole struct or enum. The result's paths start at the value.
#[derive(Debug)]
pub struct TypeCheckFn(pub fn(&dyn Any, &mut BindingResult));

/// Evaluates a `when`. It gives `None` if a field that it reads did not bind.
#[derive(Debug)]
pub struct ConditionFn(pub fn(&RuleContext<'_>) -> Option<bool>);

/// A newtype, which the rules on a field of its type look through.
///
/// `Inner` is not an associated type, since that could not be more private than the newtype.
pub trait Wraps<Inner> {
    /// What it holds.
    fn inner(&self) -> &Inner;
}

#[cfg(feature = "secrecy")]
#[diagnostic::do_not_recommend]
impl<T: secrecy::zeroize::Zeroize> Wraps<T> for secrecy::SecretBox<T> {
    fn inner(&self) -> &T {
        secrecy::ExposeSecret::expose_secret(self)
    }
}
