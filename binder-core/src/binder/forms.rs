//! Drawing a value as a form, or writing it as input.

use super::Binder;
use crate::form::{Backing, Form, to_query, to_values};
use crate::hints::Hints;
use crate::input::Values;
use crate::model::Bindable;

/// Forms with no submission.
impl<T: Bindable> Binder<T> {
    /// The form for a new value, showing the defaults of its fields.
    pub fn blank_form(&self) -> Form {
        self.form_with(None, &Hints::new())
    }

    /// The form for editing `value`.
    pub fn form(&self, value: &T) -> Form {
        self.form_with(Some(value), &Hints::new())
    }

    /// As [`form`](Self::form), or with `None` as [`blank_form`](Self::blank_form), in a locale,
    /// for validation groups or with [choices](crate::Choices).
    pub fn form_with(&self, value: Option<&T>, hints: &Hints) -> Form {
        let settings = self.settings();
        let backing = value.map_or(Backing::None, |value| Backing::Stored(value));
        Form::new(settings, hints.over(&settings.hints), backing, None)
    }
}

/// From a value back to input. Secrets, files and whatever this binder would not accept are left out.
///
/// ```
/// use binder_core::{Bindable, Binder, Values};
///
/// #[derive(Bindable, Debug, PartialEq)]
/// struct Search {
///     words: String,
///     tags: Vec<String>,
///     page: u32,
/// }
///
/// let binder = Binder::<Search>::new();
/// let search = Search { words: "tea & cake".into(), tags: vec!["a".into(), "b".into()], page: 2 };
///
/// let query = binder.to_query(&search);
/// assert_eq!(query, "words=tea+%26+cake&tags=a&tags=b&page=2");
/// assert_eq!(binder.construct(Values::from_urlencoded(query.as_bytes())).into_result()?, search);
/// assert_eq!(binder.construct(binder.to_values(&search)).into_result()?, search);
/// # Ok::<(), binder_core::BindError>(())
/// ```
impl<T: Bindable> Binder<T> {
    /// The input from which [`construct`](Self::construct) makes an equal value.
    ///
    /// A localized number is spelled so that every locale reads it alike, as in `1.125e0`.
    pub fn to_values(&self, value: &T) -> Values {
        self.to_values_with(value, &Hints::new())
    }

    /// As [`to_values`](Self::to_values), with the [choices](crate::Choices) in `hints`.
    pub fn to_values_with(&self, value: &T, hints: &Hints) -> Values {
        to_values(self.settings(), &hints.over(&self.settings().hints), value)
    }

    /// As [`to_values`](Self::to_values), as a query string or form body, without a leading `?`.
    ///
    /// A form has one blank for everything, so a `Some` of nothing but blanks comes back as `None`.
    pub fn to_query(&self, value: &T) -> String {
        self.to_query_with(value, &Hints::new())
    }

    /// As [`to_query`](Self::to_query), with the [choices](crate::Choices) in `hints`.
    pub fn to_query_with(&self, value: &T, hints: &Hints) -> String {
        to_query(self.settings(), &hints.over(&self.settings().hints), value)
    }
}
