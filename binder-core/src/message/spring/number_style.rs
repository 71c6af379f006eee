//! The style in `{1,number,#,##0.00}`.

use crate::hints::locale::Separators;
use crate::model::Argument;

#[derive(Clone, Copy, Debug)]
pub(super) struct NumberStyle {
    is_grouped: bool,
    least_decimals: usize,
    /// `None` rounds nothing.
    most_decimals: Option<usize>,
}

impl NumberStyle {
    pub(super) const GENERAL: Self =
        Self { is_grouped: true, least_decimals: 0, most_decimals: None };

    pub(super) fn parse(style: &str) -> Option<Self> {
        let pattern = match style.trim() {
            "" => return Some(Self::GENERAL),
            style if style.eq_ignore_ascii_case("integer") => "#,##0",
            pattern => pattern,
        };
        let (whole, decimals) = pattern.split_once('.').unwrap_or((pattern, ""));
        let optional = decimals.trim_start_matches('0');
        let is_plain = matches!(whole.trim_start_matches(['#', ',']), "" | "0")
            && optional.trim_start_matches('#').is_empty()
            && decimals.len() <= u8::MAX.into();
        is_plain.then_some(Self {
            is_grouped: whole.contains(','),
            least_decimals: decimals.len() - optional.len(),
            most_decimals: Some(decimals.len()),
        })
    }

    /// `None` if `value` is no number.
    pub(super) fn write(self, value: &Argument, separators: Separators) -> Option<String> {
        let plain = match (value, self.most_decimals) {
            (Argument::Float(float), Some(most)) if float.is_finite() => format!("{float:.most$}"),
            (Argument::Float(float), None) if float.is_finite() => float.to_string(),
            (Argument::Integer(whole), _) => whole.to_string(),
            _ => return None,
        };
        let (whole, decimals) = plain.split_once('.').unwrap_or((&plain, ""));
        let (decimals, least) = (decimals.trim_end_matches('0'), self.least_decimals);
        let plain = format!("{whole}.{decimals:0<least$}");
        let separators = if self.is_grouped { separators } else { separators.without_grouping() };
        Some(separators.write(plain.trim_end_matches('.')))
    }
}
