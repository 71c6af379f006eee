//! What a browser sends for a form that is drawn as `examples/templates` draws it.

use std::fmt::Debug;

use binder_core::{Bindable, Binder, BindingResult, Form, FormField, Values};

/// The inputs of a page, in order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Page(pub(crate) Vec<(String, String)>);

impl Page {
    pub(crate) fn of(form: &Form) -> Self {
        let mut page = Self::default();
        let root = form.field("").unwrap();
        root.fields().iter().chain(&root.rows()).for_each(|field| page.draw(field));
        page
    }

    fn draw(&mut self, field: &FormField) {
        self.0.extend(field.marker().map(|marker| (marker, String::new())));
        let attribute = |name| field.attributes().into_iter().find(|(known, _)| *known == name);
        let selected = field.choices().into_iter().filter(|choice| choice.is_selected());
        let mut selected: Vec<_> = selected.map(|choice| choice.value().to_owned()).collect();
        let texts = match field.input_type().as_str() {
            "group" => {
                return field.fields().iter().chain(&field.rows()).for_each(|it| self.draw(it));
            }
            _ if attribute("disabled").is_some() => Vec::new(),
            "file" => Vec::new(),
            "select" if attribute("multiple").is_some() => selected,
            "select" => vec![selected.pop().unwrap_or_default()],
            "checkbox" => attribute("value")
                .filter(|_| field.is_checked())
                .map(|it| it.1)
                .into_iter()
                .collect(),
            _ => vec![field.text().replace(['\r', '\n'], "")],
        };
        self.0.extend(texts.into_iter().map(|text| (field.name(), text)));
    }

    /// Types `text` into the input `name`, or adds that input.
    pub(crate) fn set(mut self, name: &str, text: &str) -> Self {
        match self.0.iter_mut().find(|(known, _)| known == name) {
            Some((_, old)) => text.clone_into(old),
            None => self.0.push((name.into(), text.into())),
        }
        self
    }

    /// Removes the inputs and markers whose names start with `prefix`.
    pub(crate) fn remove(mut self, prefix: &str) -> Self {
        self.0.retain(|(name, _)| !name.trim_start_matches('_').starts_with(prefix));
        self
    }

    pub(crate) fn submit(&self) -> Values {
        let with_crlf = |text: &str| text.replace("\r\n", "\n").replace(['\r', '\n'], "\r\n");
        let pairs = self.0.iter().map(|(name, text)| (with_crlf(name), with_crlf(text)));
        Values::from_urlencoded(
            form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish(),
        )
    }
}

/// Draws `stored`, lets `edit` change the page, and applies that with no error.
#[track_caller]
pub(crate) fn save_with<T: Bindable + Clone + Debug>(
    binder: &Binder<T>,
    stored: &T,
    edit: impl FnOnce(Page) -> Page,
) -> (T, BindingResult) {
    let (mut value, page) = (stored.clone(), edit(Page::of(&binder.form(stored))));
    let result =
        binder.apply(&mut value, page.submit()).unwrap_or_else(|error| panic!("{error}\n{page:?}"));
    (value, result)
}

/// The same, with a binder that refuses unknown names.
#[track_caller]
pub(crate) fn save<T: Bindable + Clone + Debug>(stored: &T, edit: impl FnOnce(Page) -> Page) -> T {
    save_with(&Binder::builder().ignore_unknown(false).build().unwrap(), stored, edit).0
}
