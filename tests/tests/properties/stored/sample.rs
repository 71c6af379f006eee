//! How the model makes stored values, and works out what an edit must do without asking Binder.

use std::fmt::Debug;

use crate::dice::Dice;

/// A type that knows awkward values of itself, and what a user can do to its inputs.
pub(super) trait Sample: Clone + Debug {
    const IS_OPTIONAL: bool = false;

    /// What every allow list must have, since `required` applies to a field that is refused too.
    const REQUIRED: &[&str] = &[];

    fn stored(dice: &mut Dice<'_>) -> Self;

    /// Changes one input's worth of `self`, and says what a user does to get that.
    fn edit(&mut self, at: &Place, dice: &mut Dice<'_>) -> Option<Edit>;

    /// All that is in it. Unlike `==`, this tells `-0.0` from `0.0` and `1.5` from `1.50`.
    fn facts(&self) -> Vec<String> {
        vec![format!("{self:?}")]
    }

    /// Whether it has one input, and that shows something to delete.
    fn has_text(&self) -> bool {
        false
    }

    /// What a `None` becomes, but for the one input that is filled in, if that is enough.
    fn blank() -> Option<Self> {
        None
    }

    fn edit_option(option: &mut Option<Self>, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
        let edit = match option {
            Some(value) if value.has_text() && !at.is_secret && dice.one_in(3) => at.sends([""]),
            Some(value) => value.edit(at, dice)?,
            None => {
                let edit = option.insert(Self::blank()?).edit(at, dice)?;
                let is_struct = edit.at.path != at.path;
                let needs = vec![format!("{}*", at.pattern)];
                if is_struct { Edit { made: Some(at.path.clone()), needs, ..edit } } else { edit }
            }
        };
        if edit.clears(at) {
            *option = None;
        }
        Some(edit)
    }

    /// The fields that `edit` can reach.
    fn editable_fields() -> Vec<&'static str> {
        Vec::new()
    }
}

/// Where a value is in the model.
#[derive(Clone, Debug, Default)]
pub(super) struct Place {
    pub(super) path: String,
    /// The path with `*` for each index and key.
    pub(super) pattern: String,
    pub(super) is_secret: bool,
}

impl Place {
    pub(super) fn field(&self, name: &str) -> Self {
        let dot = if self.path.is_empty() || name.is_empty() { "" } else { "." };
        self.then(&format!("{dot}{name}"), &format!("{dot}{name}"))
    }

    pub(super) fn position(&self, index: usize) -> Self {
        self.then(&format!("[{index}]"), &format!("[{index}]"))
    }

    pub(super) fn row(&self, index: usize) -> Self {
        self.then(&format!("[{index}]"), "[*]")
    }

    pub(super) fn entry(&self, key: &str) -> Self {
        self.then(&format!("[##'{key}'##]"), "[*]")
    }

    fn then(&self, path: &str, pattern: &str) -> Self {
        Self { path: self.path.clone() + path, pattern: self.pattern.clone() + pattern, ..*self }
    }

    /// The edit after which the input here sends `texts`.
    pub(super) fn sends(&self, texts: impl IntoIterator<Item = &'static str>) -> Edit {
        Edit {
            at: self.clone(),
            texts: texts.into_iter().collect(),
            mistake: None,
            changed: self.path.clone(),
            made: None,
            needs: vec![self.pattern.clone()],
            setter_calls: 0,
            field: "",
        }
    }
}

/// What a user does to one input, and what must come of it besides the new value.
#[derive(Clone, Debug)]
pub(super) struct Edit {
    pub(super) at: Place,
    pub(super) texts: Vec<&'static str>,
    /// Text that this input must refuse.
    pub(super) mistake: Option<&'static str>,
    /// The one path in `changed()`.
    pub(super) changed: String,
    /// The path of a struct that was `None`. All its inputs are new, and so are changed too.
    pub(super) made: Option<String>,
    /// What an allow list must have.
    pub(super) needs: Vec<String>,
    pub(super) setter_calls: usize,
    /// The outermost field that it is in.
    pub(super) field: &'static str,
}

impl Edit {
    pub(super) fn clears(&self, at: &Place) -> bool {
        self.texts == [""] && self.at.path == at.path
    }

    /// The same edit, inside a value that changes as a whole.
    pub(super) fn changing(self, whole: &Place) -> Self {
        Self { changed: whole.path.clone(), made: None, ..self }
    }

    pub(super) fn refusing(self, mistake: &'static str) -> Self {
        Self { mistake: Some(mistake), ..self }
    }
}

pub(super) fn one_of<T, const N: usize>(dice: &mut Dice<'_>, values: [T; N]) -> T {
    values.into_iter().nth(dice.below(N)).unwrap()
}

/// The facts of each part, under its name.
pub(super) fn facts_of<N: Debug>(parts: impl IntoIterator<Item = (N, Vec<String>)>) -> Vec<String> {
    let named = |(name, facts): (N, Vec<String>)| {
        facts.into_iter().map(move |fact| format!("{name:?} {fact}"))
    };
    parts.into_iter().flat_map(named).chain(["is there".to_owned()]).collect()
}

/// The edit of a field that has no input to change.
pub(super) fn never<T>(_: &mut T, _: &Place, _: &mut Dice<'_>) -> Option<Edit> {
    None
}

pub(super) fn secretly<T: Sample>(value: &mut T, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
    value.edit(&Place { is_secret: true, ..at.clone() }, dice)
}

/// The edit that types `text` and so gives `new`, which no stored value is.
pub(super) fn typing<T>(
    text: &'static str,
    new: T,
) -> impl FnOnce(&mut T, &Place, &mut Dice<'_>) -> Option<Edit> {
    move |value, at, _| {
        *value = new;
        Some(at.sends([text]))
    }
}

/// Declares structs that are samples. A field is `name: Type as "input name" = stored => edit`,
/// where the last three are optional, and `stored` and `edit` stand in for those of [`Sample`].
macro_rules! samples {
    ($(
        $(#[$attribute:meta])*
        struct $type:ident {$(
            $(#[$field_attribute:meta])*
            $field:ident: $field_type:ty $(as $name:literal)? $(= $stored:expr)? $(=> $edit:expr)?,
        )*}
        $(blank: $blank:expr;)?
        $(required: $required:expr;)?
    )*) => {$(
        #[derive(binder_core::Bindable, Clone, Debug)]
        $(#[$attribute])*
        pub(super) struct $type {
            $($(#[$field_attribute])* $field: $field_type,)*
        }

        impl Sample for $type {
            $(const REQUIRED: &[&str] = &$required;)?

            fn stored(dice: &mut Dice<'_>) -> Self {
                Self { $($field: samples!(@first $($stored,)? Sample::stored)(dice),)* }
            }

            fn edit(&mut self, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
                let field = dice.pick(&Self::editable_fields());
                let edit = match field {
                    $(stringify!($field) => {
                        let at = at.field(samples!(@first $($name,)? field));
                        samples!(@first $($edit,)? Sample::edit)(&mut self.$field, &at, dice)
                    })*
                    _ => None,
                };
                edit.map(|edit| Edit { field, ..edit })
            }

            fn facts(&self) -> Vec<String> {
                facts_of([$((stringify!($field), self.$field.facts()),)*])
            }

            $(fn blank() -> Option<Self> {
                Some($blank)
            })?

            fn editable_fields() -> Vec<&'static str> {
                let fields = [$((stringify!($field), stringify!($($edit)?)),)*];
                fields.into_iter().filter(|it| it.1 != "never").map(|it| it.0).collect()
            }
        }
    )*};
    (@first $first:expr $(, $fallback:expr)?) => {
        $first
    };
}
pub(super) use samples;
