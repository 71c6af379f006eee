//! What a field's rules mean to a browser.

/// One HTML constraint attribute that follows from a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constraint {
    /// 0 for the field itself, 1 for each of its elements, and so on.
    pub depth: usize,
    /// Such as `min`, `maxlength` or `type`.
    pub attribute: &'static str,
    /// The attribute's text. It is empty for a boolean attribute such as `required`.
    pub value: String,
}
