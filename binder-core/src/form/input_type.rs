//! The types of HTML input, and the text that each can show.
//!
//! A browser empties an input whose `value` does not fit its `type`, so the grammars here are
//! those of the HTML standard's "valid strings".

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum InputType {
    Text,
    Password,
    Hidden,
    Checkbox,
    Number,
    Date,
    Time,
    DateTime,
    Month,
    Week,
    Url,
    File,
    /// No input, but a select or a set of radio buttons.
    Select,
    /// No input, but other fields.
    Group,
}

impl InputType {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Password => "password",
            Self::Hidden => "hidden",
            Self::Checkbox => "checkbox",
            Self::Number => "number",
            Self::Date => "date",
            Self::Time => "time",
            Self::DateTime => "datetime-local",
            Self::Month => "month",
            Self::Week => "week",
            Self::Url => "url",
            Self::File => "file",
            Self::Select => "select",
            Self::Group => "group",
        }
    }

    /// Whether `min`, `max` and `step` apply, spelled as the type prints them.
    pub(super) fn takes_range(self) -> bool {
        matches!(self, Self::Number | Self::Date | Self::Time | Self::DateTime)
    }

    /// Whether `minlength`, `maxlength` and `pattern` apply.
    pub(super) fn takes_length(self) -> bool {
        matches!(self, Self::Text | Self::Password | Self::Url)
    }

    /// Whether `text` has the form that this input needs. Whether such a date exists is not checked.
    pub(super) fn shows(self, text: &str) -> bool {
        const CLOCKS: [&str; 5] =
            ["00:00", "00:00:00", "00:00:00.0", "00:00:00.00", "00:00:00.000"];
        let outline = || text.replace(|c: char| c.is_ascii_digit(), "0");
        let has_year = !text.starts_with("0000");
        match self {
            _ if text.is_empty() => true,
            Self::Number => is_number(text),
            Self::Date => has_year && outline() == "0000-00-00",
            Self::Month => has_year && outline() == "0000-00",
            Self::Week => has_year && outline() == "0000-W00",
            Self::Time => CLOCKS.contains(&outline().as_str()),
            Self::DateTime => {
                has_year
                    && outline()
                        .strip_prefix("0000-00-00T")
                        .is_some_and(|clock| CLOCKS.contains(&clock))
            }
            _ => true,
        }
    }
}

fn is_number(text: &str) -> bool {
    let mantissa = text.split(['e', 'E']).next().unwrap_or_default();
    !text.starts_with('+') && !mantissa.ends_with('.') && text.parse().is_ok_and(f64::is_finite)
}
