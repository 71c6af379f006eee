//! The ids of what stands around an input. In a field's own id colons come in pairs, so these are free.

pub(crate) fn wrapper(id: &str) -> String {
    format!("{id}:field")
}

pub(crate) fn group(id: &str) -> String {
    format!("{id}:group")
}

pub(crate) fn help(id: &str) -> String {
    format!("{id}:help")
}

pub(crate) fn error(id: &str) -> String {
    format!("{id}:error")
}

pub(crate) fn choice(id: &str, position: usize) -> String {
    format!("{id}:{position}")
}
