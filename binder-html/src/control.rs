//! Which control stands for a field. It must send back exactly the text that it was drawn with.

use std::collections::HashSet;

use binder_core::{FormField, Kind, ScalarKind, Widget};

/// The HTML element, or set of them, that takes a field's input.
pub(crate) enum Control {
    /// An `<input>` of this type.
    Line(String),
    Textarea,
    Hidden,
    File,
    Checkbox,
    Select(Vec<Alternative>),
    Radios(Vec<Alternative>),
    Checkboxes(Vec<Alternative>),
}

/// One option, radio button or checkbox.
pub(crate) struct Alternative {
    pub(crate) value: String,
    pub(crate) label: String,
    pub(crate) is_selected: bool,
}

impl Control {
    /// `None` for a field that is drawn as its parts and rows.
    pub(crate) fn of(field: &FormField) -> Option<Self> {
        let (input_type, widget) = (field.input_type(), field.widget());
        let is_list = matches!(field.kind(), Kind::List | Kind::Set);
        let asks_for_rows = matches!(widget, Some(Widget::Hidden | Widget::Radios));
        Some(match input_type.as_str() {
            "group" => return None,
            "hidden" => Self::Hidden,
            "file" => Self::File,
            // One select cannot say which choice goes where, or be sent without a name.
            "select" if matches!(field.kind(), Kind::Array(_)) => return None,
            "select" if is_list && (asks_for_rows || field.name().is_empty()) => {
                return None;
            }
            _ if widget == Some(Widget::Hidden) => Self::Hidden,
            "checkbox" if field.choices().is_empty() => Self::Checkbox,
            "select" | "checkbox" => {
                let is_multiple = field.attributes().iter().any(|(name, _)| *name == "multiple");
                let alternatives = alternatives(field, is_multiple);
                match (widget, is_multiple) {
                    (Some(Widget::Checkboxes), true) => Self::Checkboxes(alternatives),
                    (Some(Widget::Radios), false) => Self::Radios(alternatives),
                    _ => Self::Select(alternatives),
                }
            }
            _ if widget == Some(Widget::Textarea) => Self::Textarea,
            _ => Self::for_text(input_type, &field.text()),
        })
    }

    fn for_text(input_type: String, text: &str) -> Self {
        match input_type.as_str() {
            _ if text.contains(['\n', '\r']) => Self::Textarea,
            // A browser trims these, and respells the domain of an address in ASCII.
            "email" | "url" if text.trim_ascii() != text => Self::Line("text".into()),
            "email" if !text.is_ascii() => Self::Line("text".into()),
            _ => Self::Line(input_type),
        }
    }

    /// Whether the element can have this one of a field's attributes.
    pub(crate) fn takes(&self, attribute: &str) -> bool {
        match (self, attribute) {
            (_, "disabled") | (Self::Line(_) | Self::File | Self::Checkbox, _) => true,
            (Self::Textarea, _) => matches!(attribute, "required" | "minlength" | "maxlength"),
            (Self::Select(_), _) => matches!(attribute, "required" | "multiple"),
            (Self::Radios(_), _) => attribute == "required",
            // `required` on a checkbox would demand that very one.
            (Self::Checkboxes(_) | Self::Hidden, _) => false,
        }
    }

    /// Whether it is several inputs, which need a fieldset to have one label.
    pub(crate) fn is_several(&self) -> bool {
        matches!(self, Self::Radios(_) | Self::Checkboxes(_))
    }

    /// Whether it has an element that can take focus, unless that is disabled.
    pub(crate) fn is_visible(&self) -> bool {
        match self {
            Self::Hidden => false,
            Self::Radios(all) | Self::Checkboxes(all) => !all.is_empty(),
            _ => true,
        }
    }
}

/// A field's choices, then any text that it has and they lack, so that none is lost. Where one is
/// to be chosen, a blank comes first if the field is blank or may be.
fn alternatives(field: &FormField, is_multiple: bool) -> Vec<Alternative> {
    let choices = field.choices();
    let mut all: Vec<_> = (choices.iter())
        .map(|choice| Alternative {
            value: choice.value().to_owned(),
            label: choice.label().to_owned(),
            is_selected: choice.is_selected(),
        })
        .collect();
    if is_multiple || !all.iter().any(|it| it.is_selected) {
        let mut listed: HashSet<_> = choices.iter().map(|it| it.value().to_owned()).collect();
        let unlisted = field.values().into_iter().filter(|text| !text.trim().is_empty());
        all.extend(unlisted.filter(|text| listed.insert(text.clone())).map(|text| Alternative {
            label: text.clone(),
            value: text,
            is_selected: true,
        }));
    }
    let is_blank = !all.iter().any(|it| it.is_selected);
    // Radios can be blank with none of them checked, but cannot be made so.
    let needs_blank = is_blank && field.widget() != Some(Widget::Radios);
    // A blank for these gives their default or false, which is among the choices already.
    let is_closed =
        matches!(field.kind(), Kind::Enum | Kind::TaggedEnum | Kind::Scalar(ScalarKind::Bool));
    let takes_blank = !field.is_required() && (field.is_optional() || !is_closed);
    if !is_multiple && (needs_blank || takes_blank) {
        let label = field.form().text("binder.markup.blank", &[]).unwrap_or_default();
        all.insert(0, Alternative { value: String::new(), label, is_selected: is_blank });
    }
    all
}
