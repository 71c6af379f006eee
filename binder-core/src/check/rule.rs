//! Rules as the field table holds them.

use std::any::Any;

use super::{Trial, View};
use crate::error::Rejection;
use crate::result::BindingResult;

/// Why a value breaks a rule. It is `None` if it does not, or if that cannot be told.
pub type Verdict = Option<Box<Rejection>>;

/// Opens a value as a collection, unless it is `None`.
type Open = fn(&dyn Any) -> Option<View<'_>>;

/// One rule on a field, with its types erased.
#[derive(Clone, Copy, Debug)]
pub struct Rule {
    pub(super) action: Action,
    pub(super) options: Option<&'static Options>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Action {
    Test(fn(&Trial<'_>) -> Verdict),
    Each(Open, &'static [Rule]),
    Keys(Open, &'static [Rule]),
}

/// A function that checks a whole struct or enum.
#[derive(Clone, Copy, Debug)]
pub struct StructCheck {
    /// Calls the function, with the result nested at the value.
    pub run: fn(&dyn Any, &mut BindingResult),
    /// When it runs, and what its errors are called.
    pub options: Option<&'static Options>,
}

/// What any rule may be given.
#[derive(Debug)]
pub struct Options {
    /// Replaces the error's code.
    pub code: Option<&'static str>,
    /// Replaces the error's default message.
    pub message: Option<&'static str>,
    /// If there are any, the rule runs only when one of them is on.
    pub groups: &'static [&'static str],
    /// The condition. It gives `None` if a field that it reads did not bind.
    pub when: Option<fn(&Trial<'_>) -> Option<bool>>,
}

impl Rule {
    /// A rule on the value itself.
    pub const fn test(test: fn(&Trial<'_>) -> Verdict, options: Option<&'static Options>) -> Self {
        Self { action: Action::Test(test), options }
    }

    /// Rules on the elements of a list or set, or the values of a map.
    pub const fn each(
        open: Open,
        rules: &'static [Self],
        options: Option<&'static Options>,
    ) -> Self {
        Self { action: Action::Each(open, rules), options }
    }

    /// Rules on the keys of a map.
    pub const fn keys(
        open: Open,
        rules: &'static [Self],
        options: Option<&'static Options>,
    ) -> Self {
        Self { action: Action::Keys(open, rules), options }
    }
}

impl Options {
    pub(super) fn admit(&self, is_on: &dyn Fn(&str) -> bool, trial: &Trial<'_>) -> bool {
        (self.groups.is_empty() || self.groups.iter().any(|group| is_on(group)))
            && self.when.is_none_or(|holds| holds(trial) == Some(true))
    }

    pub(super) fn reword(&self, rejection: &mut Rejection) {
        if let Some(code) = self.code {
            rejection.code = code.into();
        }
        if let Some(message) = self.message {
            rejection.message = Some(Box::new(message.into()));
        }
    }
}

/// A newtype, which the rules on a field of its type look through.
///
/// `Inner` is no associated type, since that could not be more private than the newtype.
pub trait Wraps<Inner> {
    /// What it holds.
    fn inner(&self) -> &Inner;
}
