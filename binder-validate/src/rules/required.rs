//! The one rule that does not skip `None`.

use binder_core::__private::{RuleContext, Violation};

use super::ensure;

/// Is there. If what was sent for it failed to bind, that error says more than this one would.
#[inline]
pub fn required<V>(cx: &RuleContext<'_>, value: Option<&V>) -> Option<Violation> {
    ensure(value.is_some() || cx.has_failed(), "required")
}
