//! One function for each rule, named as in the attribute.
//!
//! Each takes the context, then the value, then the rule's own arguments. It gives `None` if the
//! value passes. A value that is itself `None` passes every rule but `required`.

mod address;
mod choice;
mod custom;
mod custom_async;
mod length;
#[cfg(feature = "pattern")]
mod pattern;
mod range;
mod required;
mod text;
mod time;
mod upload;

use binder_core::__private::{RuleContext, Violation};
use binder_core::{Argument, Rejection};

pub use self::time::*;
pub use address::*;
pub use choice::*;
pub use custom::*;
pub use custom_async::*;
pub use length::*;
#[cfg(feature = "pattern")]
pub use pattern::*;
pub use range::*;
pub use required::*;
pub use text::*;
pub use upload::*;

/// The error with this built-in sentence. Its code is the first part of the sentence's key.
#[cold]
fn rejection(sentence: &'static str) -> Rejection {
    let code = sentence.split_once('.').map_or(sentence, |(code, _)| code);
    Rejection::new(code).sentence(sentence)
}

/// A violation unless the value `passes`, for a sentence that needs no arguments.
#[inline]
fn ensure(passes: bool, sentence: &'static str) -> Option<Violation> {
    if passes { None } else { Some(Box::new(rejection(sentence))) }
}

/// A violation whose sentence shows the rule's operands. If they cannot be printed, or a secret
/// went into them, the sentence says only that the value is not valid.
#[cold]
fn violation_with<const N: usize>(
    cx: &RuleContext<'_>,
    sentence: &'static str,
    operands: [(&'static str, Option<Argument>); N],
) -> Option<Violation> {
    let mut shown =
        operands.into_iter().filter_map(|(name, value)| Some((name, value?))).peekable();
    Some(Box::new(match shown.peek().is_some() && !cx.has_read_secret() {
        true => shown.fold(rejection(sentence), |why, (name, value)| why.argument(name, value)),
        false => rejection(sentence).sentence("invalid"),
    }))
}
