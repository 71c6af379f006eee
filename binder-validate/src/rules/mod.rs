//! One function for each rule, named as in the attribute.
//!
//! Each takes the trial, then the value, then the rule's own arguments. There is no value when it
//! is `None`, or when the trial asks only for HTML constraints.

mod address;
mod choice;
mod custom;
mod length;
#[cfg(feature = "pattern")]
mod pattern;
mod range;
mod text;
mod time;
mod upload;

use binder_core::__private::{Trial, Verdict};
use binder_core::{Argument, Rejection};

pub use self::time::*;
pub use address::*;
pub use choice::*;
pub use custom::*;
pub use length::*;
#[cfg(feature = "pattern")]
pub use pattern::*;
pub use range::*;
pub use text::*;
pub use upload::*;

/// A rule that is broken, with the key of its built-in sentence. The code is the key's first part.
#[cold]
fn broken(sentence: &'static str) -> Rejection {
    let code = sentence.split_once('.').map_or(sentence, |(code, _)| code);
    Rejection::new(code).sentence(sentence)
}

/// The verdict of a rule whose sentence needs no arguments.
#[inline]
fn unless(passes: bool, sentence: &'static str) -> Verdict {
    if passes { None } else { Some(Box::new(broken(sentence))) }
}

/// The verdict of a broken rule whose sentence shows its operands. If they cannot be printed, or a
/// secret went into them, the sentence says only that the value is not valid.
#[cold]
fn quoting<const N: usize>(
    trial: &Trial<'_>,
    sentence: &'static str,
    operands: [(&'static str, Option<Argument>); N],
) -> Verdict {
    let mut shown =
        operands.into_iter().filter_map(|(name, value)| Some((name, value?))).peekable();
    Some(Box::new(match shown.peek().is_some() && trial.may_quote() {
        true => shown.fold(broken(sentence), |why, (name, value)| why.argument(name, value)),
        false => broken(sentence).sentence("invalid"),
    }))
}

/// Tells a browser that an empty input breaks the rule.
#[inline]
fn require(trial: &Trial<'_>) {
    if let Some(html) = trial.html() {
        html.set("required", "");
    }
}
