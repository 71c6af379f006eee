//! What a browser sends for a form that is drawn as `examples/templates` draws it.
//!
//! It follows the HTML standard: parsing, value sanitization, and constructing the entry list.

use std::fmt::Debug;

use binder_core::{Bindable, Binder, BindingResult, Form, FormField, RowButton, Values};

/// The choices that a template has.
#[derive(Clone, Copy, Debug, Default)]
pub struct Markup {
    /// Text is in a `textarea`, which keeps line breaks.
    pub has_textareas: bool,
    /// The form is multipart, so an empty file input brings no value. Otherwise it sends a blank.
    pub is_multipart: bool,
}

/// The inputs of a page that are not disabled, in order, each with the values that it would send.
#[derive(Clone, Debug, Default)]
pub struct Page(Vec<(String, Vec<String>)>);

impl Page {
    /// The page of a multipart form with no `textarea`.
    pub fn of(form: &Form) -> Self {
        Self::with(Markup { has_textareas: false, is_multipart: true }, form)
    }

    /// The page as `markup` has it.
    pub fn with(markup: Markup, form: &Form) -> Self {
        let mut page = Self::default();
        page.draw_parts(markup, &form.field("").unwrap());
        page
    }

    fn draw_parts(&mut self, markup: Markup, group: &FormField) {
        let rows = drawn_rows(group);
        let inputs = group.row_state().into_iter().chain(group.new_key());
        self.0.extend(inputs.map(|input| (input.name().into(), vec![input.value().into()])));
        for field in group.fields().iter().chain(&rows) {
            self.0.extend(field.marker().map(|marker| (marker, vec![String::new()])));
            let kind = field.input_type();
            if kind != "group" {
                self.0.extend(values(markup, field, &kind).map(|it| (field.name(), it)));
            }
            self.draw_parts(markup, field);
        }
    }

    /// Whether there is an input `name` that a user can change.
    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|(known, _)| known == name)
    }

    /// Types `text` into the input `name`, or adds that input.
    pub fn set(self, name: &str, text: &str) -> Self {
        self.set_all(name, &[text])
    }

    /// Makes the input `name` send `texts`: none for an unticked box, several for a select.
    pub fn set_all(mut self, name: &str, texts: &[&str]) -> Self {
        let texts = texts.iter().map(|&text| text.to_owned()).collect();
        match self.0.iter_mut().rfind(|(known, _)| known == name) {
            Some((_, old)) => *old = texts,
            None => self.0.push((name.into(), texts)),
        }
        self
    }

    /// Removes the inputs and markers whose names start with `prefix`.
    pub fn remove(mut self, prefix: &str) -> Self {
        self.0.retain(|(name, _)| !name.trim_start_matches('_').starts_with(prefix));
        self
    }

    /// Adds the inputs of another form on the same page.
    pub fn and(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }

    /// The body that pressing `button` sends.
    pub fn press(self, button: &RowButton) -> Values {
        self.set(button.name(), button.value()).submit()
    }

    /// The request's body, as the server reads it.
    pub fn submit(&self) -> Values {
        let sent = |text: &str| parsed(text).replace('\n', "\r\n");
        let mut body = form_urlencoded::Serializer::new(String::new());
        for (name, texts) in &self.0 {
            body.extend_pairs(texts.iter().map(|text| (sent(name), sent(text))));
        }
        Values::from_urlencoded(body.finish())
    }
}

/// `group`, and every field and row that a page draws below it.
pub fn drawn_fields(group: FormField) -> Vec<FormField> {
    let parts = group.fields().into_iter().chain(drawn_rows(&group));
    let below: Vec<_> = parts.flat_map(drawn_fields).collect();
    [vec![group], below].concat()
}

/// An enum may have fields beside its own input. A list that is one input draws no rows.
fn drawn_rows(group: &FormField) -> Vec<FormField> {
    if group.input_type() == "group" { group.rows() } else { Vec::new() }
}

/// What an untouched input sends, or `None` if it is disabled.
fn values(markup: Markup, field: &FormField, kind: &str) -> Option<Vec<String>> {
    let (attributes, choices) = (field.attributes(), field.choices());
    let attribute = |name| attributes.iter().find(|it| it.0 == name).map(|it| it.1.clone());
    let selected = choices.iter().filter(|it| it.is_selected()).map(|it| it.value().to_owned());
    let mut selected: Vec<_> = selected.collect();
    Some(match kind {
        _ if attribute("disabled").is_some() => return None,
        "file" if markup.is_multipart => Vec::new(),
        "file" => vec![String::new()],
        "select" if attribute("multiple").is_some() => selected,
        // The first option is a blank one.
        _ if kind == "select" || !choices.is_empty() => vec![selected.pop().unwrap_or_default()],
        "checkbox" => attribute("value").filter(|_| field.is_checked()).into_iter().collect(),
        "text" if markup.has_textareas => vec![field.text()],
        _ => vec![sanitized(kind, &parsed(&field.text()))],
    })
}

/// Text as an HTML parser reads it.
fn parsed(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n").replace('\0', "\u{fffd}")
}

/// The value that an `input` of this type has for its `value` attribute.
fn sanitized(kind: &str, text: &str) -> String {
    let valid = |is_valid: bool| if is_valid { text.to_owned() } else { String::new() };
    match kind {
        "hidden" => text.to_owned(),
        "text" | "password" => text.replace('\n', ""),
        "email" | "url" => text.replace('\n', "").trim_ascii().to_owned(),
        "number" => valid(is_number(text)),
        "date" => valid(is_dated(text, "-00-00")),
        "month" => valid(is_dated(text, "-00")),
        "week" => valid(is_dated(text, "-W00")),
        "time" => valid(shortest_time(text).is_some()),
        "datetime-local" => (text.split_once(['T', ' ']))
            .filter(|(date, _)| is_dated(date, "-00-00"))
            .and_then(|(date, time)| Some(format!("{date}T{}", shortest_time(time)?)))
            .unwrap_or_default(),
        _ => panic!("no input has the type {kind}"),
    }
}

fn outline(text: &str) -> String {
    text.replace(|c: char| c.is_ascii_digit(), "0")
}

fn is_number(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text).split(['e', 'E']).next().unwrap_or("");
    digits.starts_with(|c: char| c.is_ascii_digit() || c == '.')
        && !digits.ends_with('.')
        && text.parse().is_ok_and(f64::is_finite)
}

/// Whether `text` is a year above zero, of four digits or more, and then has the outline `rest`.
fn is_dated(text: &str, rest: &str) -> bool {
    let (year, after) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(0));
    year.len() >= 4 && year.contains(|c| c != '0') && outline(after) == rest
}

/// A valid time, without the zeros that it can do without.
fn shortest_time(text: &str) -> Option<&str> {
    let short = match outline(text).as_str() {
        "00:00" => return Some(text),
        "00:00:00" => text,
        "00:00:00.0" | "00:00:00.00" | "00:00:00.000" => {
            text.trim_end_matches('0').trim_end_matches('.')
        }
        _ => return None,
    };
    (&text[6..8] < "60").then(|| short.strip_suffix(":00").unwrap_or(short))
}

/// Draws `stored`, lets `edit` change the page, and applies that with no error.
#[track_caller]
pub fn save_with<T: Bindable + Clone + Debug>(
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
pub fn save<T: Bindable + Clone + Debug>(stored: &T, edit: impl FnOnce(Page) -> Page) -> T {
    save_with(&Binder::builder().ignore_unknown(false).build().unwrap(), stored, edit).0
}
