//! Telling caches that a live request gets another answer.

/// The request headers that choose between a check and the route's own handler.
pub(super) const VARIES_BY: &str = "Precognition, Binder-Validate";

/// One line for `Vary`, with the names that a response has already. `None` if it has none.
pub(super) fn vary<'a>(lines: impl Iterator<Item = &'a [u8]>) -> Option<Vec<u8>> {
    let mut names: Vec<_> = lines.filter(|line| !line.is_empty()).collect();
    if names.is_empty() {
        return None;
    }
    let listed = names.iter().flat_map(|line| line.split(|&byte| byte == b','));
    let listed: Vec<_> = listed.map(<[u8]>::trim_ascii).collect();
    let covers = |name: &[u8]| listed.iter().any(|it| *it == b"*" || it.eq_ignore_ascii_case(name));
    names.extend(VARIES_BY.split(", ").map(str::as_bytes).filter(|name| !covers(name)));
    Some(names.join(b", ".as_slice()))
}
