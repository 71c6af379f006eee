//! Filling `{name}` into a message.

/// Replaces each `{name}` that `value` knows, in one pass: what is filled in is never read again.
pub(super) fn render(template: &str, value: impl Fn(&str) -> Option<String>) -> String {
    let mut parts = template.split('{');
    let mut message = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match part.split_once('}').and_then(|(name, rest)| Some((value(name)?, rest))) {
            Some((value, rest)) => message.extend([value.as_str(), rest]),
            None => message.extend(["{", part]),
        }
    }
    message
}
