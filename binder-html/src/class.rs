//! The elements that a theme gives class names to.

/// A part of the markup whose `class` a [`Theme`](crate::Theme) sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Element {
    /// `binder-field`: what holds one input with its label, help and errors.
    Field,
    /// `binder-label`: an input's label, or the legend of radios and checkboxes.
    Label,
    /// `binder-help`: help text, and the names of stored files.
    Help,
    /// `binder-error`: the messages of a field or group.
    Error,
    /// `binder-input`: an input for text, a number or a date.
    Input,
    /// `binder-input`: a textarea.
    Textarea,
    /// `binder-input`: a select.
    Select,
    /// `binder-file`: a file input.
    File,
    /// `binder-check`: what holds one checkbox or radio button and its label.
    Check,
    /// `binder-check-input`: a checkbox or radio button.
    CheckInput,
    /// `binder-check-label`: its label.
    CheckLabel,
    /// `binder-invalid`: added to any input that has errors.
    Invalid,
    /// `binder-group`: the fieldset of a struct, list or map.
    Group,
    /// `binder-legend`: the legend of a group or row.
    Legend,
    /// `binder-row`: one row of a list or map.
    Row,
    /// `binder-buttons`: what holds the buttons of a row or list.
    Buttons,
    /// `binder-button`: a button that adds, moves or removes a row.
    Button,
    /// `binder-summary`: the error summary.
    Summary,
    /// `binder-summary-title`: its heading.
    SummaryTitle,
    /// `binder-summary-list`: its list.
    SummaryList,
    /// `binder-summary-link`: each link in that.
    SummaryLink,
}

impl Element {
    pub(crate) fn default_class(self) -> &'static str {
        match self {
            Self::Field => "binder-field",
            Self::Label => "binder-label",
            Self::Help => "binder-help",
            Self::Error => "binder-error",
            Self::Input | Self::Textarea | Self::Select => "binder-input",
            Self::File => "binder-file",
            Self::Check => "binder-check",
            Self::CheckInput => "binder-check-input",
            Self::CheckLabel => "binder-check-label",
            Self::Invalid => "binder-invalid",
            Self::Group => "binder-group",
            Self::Legend => "binder-legend",
            Self::Row => "binder-row",
            Self::Buttons => "binder-buttons",
            Self::Button => "binder-button",
            Self::Summary => "binder-summary",
            Self::SummaryTitle => "binder-summary-title",
            Self::SummaryList => "binder-summary-list",
            Self::SummaryLink => "binder-summary-link",
        }
    }
}
