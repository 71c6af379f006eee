//! An application's settings for its markup.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use binder_core::{Form, FormField};

use crate::render::Renderer;
use crate::{Element, Fragment};

/// How forms are drawn: class names, fields that are replaced or left out, and live validation.
///
/// It is cheap to clone. Its methods draw as the functions of the same names do.
///
/// ```
/// use binder_core::{Bindable, Binder};
/// use binder_html::{Element, Theme};
///
/// #[derive(Bindable)]
/// struct Account {
///     name: String,
///     notes: String,
/// }
///
/// let theme = Theme::new().with_class(Element::Input, "form-control").without_field("notes");
/// let html = theme.fields(&Binder::<Account>::new().blank_form()).to_string();
/// assert!(html.contains(r#"class="form-control""#) && !html.contains("notes"));
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Theme(Arc<ThemeSettings>);

#[derive(Clone, Default)]
struct ThemeSettings {
    classes: HashMap<Element, String>,
    /// By pattern. The last that matches wins.
    overrides: Vec<(String, Override)>,
    live_url: Option<String>,
}

/// What is drawn in place of a field.
#[derive(Clone)]
pub(crate) enum Override {
    Nothing,
    Markup(Arc<dyn Fn(&FormField) -> String + Send + Sync>),
}

impl Theme {
    /// The class names that [`STYLESHEET`](crate::STYLESHEET) styles, and no live validation.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives `element` this `class` attribute in place of its default one.
    pub fn with_class(mut self, element: Element, class: impl Into<String>) -> Self {
        Arc::make_mut(&mut self.0).classes.insert(element, class.into());
        self
    }

    /// Draws each field that [matches](FormField::matches) `pattern`, such as `items[*].qty`, with
    /// `draw`. If several patterns match, the last wins.
    ///
    /// **What `draw` returns is not escaped.** Make it with a template, or from [`escape`](crate::escape)
    /// and [`input`](Self::input). The summary links to the field's [`id`](FormField::id).
    pub fn with_field<M: Into<String>>(
        self,
        pattern: impl Into<String>,
        draw: impl Fn(&FormField) -> M + Send + Sync + 'static,
    ) -> Self {
        self.overriding(pattern.into(), Override::Markup(Arc::new(move |it| draw(it).into())))
    }

    /// Leaves the fields that match `pattern` out of their groups. The summary lists their errors
    /// without links. [`field`](Self::field) still draws one that it is given.
    pub fn without_field(self, pattern: impl Into<String>) -> Self {
        self.overriding(pattern.into(), Override::Nothing)
    }

    /// Makes each input ask to be checked when the user leaves it, with the attributes of htmx 2.
    /// The form's values are posted to the page's own URL, with the header `Binder-Validate`.
    ///
    /// **The server must know that header**, or it takes the request for a submission.
    pub fn with_live_validation(self) -> Self {
        self.with_live_validation_at("")
    }

    /// As [`with_live_validation`](Self::with_live_validation), for a form whose `action` is `url`.
    pub fn with_live_validation_at(mut self, url: impl Into<String>) -> Self {
        Arc::make_mut(&mut self.0).live_url = Some(url.into());
        self
    }

    /// As [`fields`](crate::fields).
    pub fn fields(&self, form: &Form) -> Fragment {
        Renderer::run(self, form, Renderer::form)
    }

    /// As [`field`](crate::field).
    pub fn field(&self, field: &FormField) -> Fragment {
        Renderer::run(self, field.form(), |renderer| renderer.field_alone(field))
    }

    /// As [`input`](crate::input). It is never replaced, so a replacement can be made from it.
    pub fn input(&self, field: &FormField) -> Fragment {
        Renderer::run(self, field.form(), |renderer| renderer.input_alone(field))
    }

    /// As [`error_summary`](crate::error_summary).
    pub fn error_summary(&self, form: &Form) -> Fragment {
        Renderer::run(self, form, Renderer::summary)
    }

    fn overriding(mut self, pattern: String, with: Override) -> Self {
        Arc::make_mut(&mut self.0).overrides.push((pattern, with));
        self
    }

    pub(crate) fn class(&self, element: Element) -> &str {
        self.0.classes.get(&element).map_or(element.default_class(), String::as_str)
    }

    pub(crate) fn input_class(&self, element: Element, is_invalid: bool) -> String {
        let invalid = if is_invalid { self.class(Element::Invalid) } else { "" };
        [self.class(element), invalid].join(" ").trim().to_owned()
    }

    pub(crate) fn override_of(&self, field: &FormField) -> Option<&Override> {
        self.0.overrides.iter().rfind(|(pattern, _)| field.matches(pattern)).map(|(_, with)| with)
    }

    pub(crate) fn live_url(&self) -> Option<&str> {
        self.0.live_url.as_deref()
    }
}

impl fmt::Debug for Theme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let patterns: Vec<_> = self.0.overrides.iter().map(|(pattern, _)| pattern).collect();
        f.debug_struct("Theme")
            .field("classes", &self.0.classes)
            .field("overrides", &patterns)
            .field("live_url", &self.0.live_url)
            .finish()
    }
}
