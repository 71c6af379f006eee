//! Regular expressions.

use std::sync::OnceLock;

use binder_core::__private::{RuleContext, Violation};
use regex::{Regex, RegexBuilder};

use super::{Text, rejection};

/// A regular expression that the derive has checked. It is compiled on first use.
#[derive(Debug)]
pub struct Pattern {
    written: &'static str,
    anchored: &'static str,
    compiled: OnceLock<Option<Regex>>,
}

impl Pattern {
    /// A pattern as it was written, and with anchors at both ends.
    pub const fn new(written: &'static str, anchored: &'static str) -> Self {
        Self { written, anchored, compiled: OnceLock::new() }
    }

    fn matches(&self, text: &str) -> bool {
        // The derive has refused what is malformed or huge, so this does not fail.
        let compile = || RegexBuilder::new(self.anchored).size_limit(usize::MAX).build().ok();
        self.compiled.get_or_init(compile).as_ref().is_some_and(|regex| regex.is_match(text))
    }
}

/// Is matched by `pattern` from start to end.
pub fn pattern(
    _: &RuleContext<'_>,
    value: Option<&impl Text>,
    pattern: &Pattern,
) -> Option<Violation> {
    match pattern.matches(value?.text()) {
        true => None,
        false => Some(Box::new(rejection("pattern").argument("pattern", pattern.written))),
    }
}
