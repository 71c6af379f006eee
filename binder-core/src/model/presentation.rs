//! How a field asks to be drawn. None of it changes how input is bound.

/// The sort of input that `#[bind(widget = "...")]` asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Widget {
    /// Several lines of text.
    Textarea,
    /// A radio button for each choice.
    Radios,
    /// A checkbox for each choice of a list or set.
    Checkboxes,
    /// An input that is sent but not shown.
    Hidden,
}

impl Widget {
    /// As the attribute spells it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Textarea => "textarea",
            Self::Radios => "radios",
            Self::Checkboxes => "checkboxes",
            Self::Hidden => "hidden",
        }
    }
}

/// The attributes that only a page reads. They stand apart, since most fields have none.
#[derive(Clone, Copy, Debug)]
pub struct Presentation {
    /// `widget`
    pub widget: Option<Widget>,
    /// `help`
    pub help: Option<&'static str>,
    /// `placeholder`
    pub placeholder: Option<&'static str>,
    /// `autocomplete`
    pub autocomplete: Option<&'static str>,
}

impl Presentation {
    /// That of a field with none of the attributes.
    pub const NONE: Self = Self { widget: None, help: None, placeholder: None, autocomplete: None };
}
