//! The rules that `#[check(...)]` names.
