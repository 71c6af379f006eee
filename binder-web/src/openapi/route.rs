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

/// `{*rest}` and `{rest+}` both stand for `rest`.
pub(super) fn variable(expression: &str) -> &str {
    expression.trim_matches(['*', '+'])
}

/// The path without actix-web's patterns, as in `{id:\d{2}}` and `{rest}*`. A client would take
/// some of their characters for parts of the path.
pub(super) fn template(path: &str) -> String {
    let (mut template, mut depth, mut is_pattern) = (String::new(), 0_usize, false);
    let path = path.strip_suffix('*').filter(|it| it.ends_with('}')).unwrap_or(path);
    for c in path.chars() {
        match c {
            '{' => depth += 1,
            '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_pattern = depth > 0 && (is_pattern || (c == ':' && depth == 1));
        template.extend((!is_pattern).then_some(c));
    }
    template
}

impl fmt::Display for Route<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.method, self.path)
    }
}
