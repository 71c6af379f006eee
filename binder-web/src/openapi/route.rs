//! What a document says of an operation, and an extractor is not told.

use std::fmt;

use http::Method;

use crate::Binders;

pub(super) struct Route<'a> {
    pub(super) method: Method,
    pub(super) path: &'a str,
    pub(super) binders: &'a Binders,
}

impl Route<'_> {
    pub(super) fn may_have_body(&self) -> bool {
        !matches!(self.method, Method::GET | Method::HEAD)
    }

    /// What the path has in braces, which is what its parameters must be called.
    pub(super) fn expressions(&self) -> Vec<&str> {
        let (mut found, mut rest) = (Vec::new(), self.path);
        while let Some((_, after)) = rest.split_once('{') {
            // axum writes a literal brace twice.
            if let Some(after) = after.strip_prefix('{') {
                rest = after;
                continue;
            }
            let Some((expression, after)) = after.split_once('}') else { break };
            found.push(expression);
            rest = after;
        }
        found
    }

    /// The names under which the router gives the variables, outermost first.
    pub(super) fn variables(&self) -> Vec<&str> {
        self.expressions().into_iter().map(variable).collect()
    }
}

/// `{*rest}`, `{rest+}` and `{rest:.*}` all stand for `rest`.
pub(super) fn variable(expression: &str) -> &str {
    expression.split(':').next().unwrap_or_default().trim_matches(['*', '+'])
}

impl fmt::Display for Route<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.method, self.path)
    }
}
