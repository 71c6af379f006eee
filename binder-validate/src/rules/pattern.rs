//! Regular expressions.

use std::sync::OnceLock;

use binder_core::__private::{Trial, Verdict};
use regex::{Regex, RegexBuilder};

use super::{Text, broken};

/// A regular expression that the derive has checked. It is compiled on first use.
#[derive(Debug)]
pub struct Pattern {
    written: &'static str,
    anchored: &'static str,
    /// The same language in the dialect of HTML's `pattern`, if it can be said there.
    html: Option<&'static str>,
    compiled: OnceLock<Option<Regex>>,
}

impl Pattern {
    /// A pattern in its three spellings.
    pub const fn new(
        written: &'static str,
        anchored: &'static str,
        html: Option<&'static str>,
    ) -> Self {
        Self { written, anchored, html, compiled: OnceLock::new() }
    }

    fn matches(&self, text: &str) -> bool {
        // The derive has refused what is malformed or huge, so this does not fail.
        let compile = || RegexBuilder::new(self.anchored).size_limit(usize::MAX).build().ok();
        self.compiled.get_or_init(compile).as_ref().is_some_and(|regex| regex.is_match(text))
    }
}

/// Is matched by `pattern` from start to end.
pub fn pattern(trial: &Trial<'_>, value: Option<&impl Text>, pattern: &Pattern) -> Verdict {
    if let Some(html) = trial.html() {
        pattern.html.inspect(|pattern| html.set("pattern", pattern));
        if !pattern.matches("") {
            html.set("required", "");
        }
    }
    match pattern.matches(value?.text()) {
        true => None,
        false => Some(Box::new(broken("pattern").argument("pattern", pattern.written))),
    }
}
