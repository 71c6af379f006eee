//! One pass over a form's fields, from the target down.

mod buttons;
mod group;
mod input;
mod leaf;
mod summary;

use std::collections::HashMap;

use binder_core::{Argument, Form, FormField, Kind, Source};

use crate::control::Control;
use crate::tag::{Tag, close};
use crate::theme::Override;
use crate::{Element, Fragment, Theme};

/// The stylesheet has a rule for each of so many variants. The inputs of later ones always show.
const STYLED_VARIANTS: usize = 12;

pub(crate) struct Renderer<'a> {
    theme: &'a Theme,
    form: &'a Form,
    html: String,
    has_default_button: bool,
    /// By the id of each field that was met, where a link should go, if anywhere.
    targets: HashMap<String, Option<LinkTarget>>,
}

/// An element that can take focus.
struct LinkTarget {
    id: String,
    /// About where it is in the markup.
    offset: usize,
}

/// A field, with what its place among others adds.
struct Item<'f> {
    field: &'f FormField,
    label: String,
    /// For a row, the label of its list. That is empty if the list is the target.
    list: Option<&'f str>,
}

impl<'a> Renderer<'a> {
    pub(crate) fn run(theme: &'a Theme, form: &'a Form, draw: impl FnOnce(&mut Self)) -> Fragment {
        let (html, targets) = Default::default();
        let mut renderer = Self { theme, form, html, has_default_button: false, targets };
        draw(&mut renderer);
        Fragment(renderer.html)
    }

    pub(crate) fn form(&mut self) {
        let Ok(target) = self.form.field("") else { return };
        if self.refuses(&target) {
            return;
        }
        let messages = self.form.messages();
        if !messages.is_empty() {
            self.tag("p", Element::Error).flag("data-form-errors", true).lines(messages);
        }
        self.field_at(&target);
    }

    pub(crate) fn field_alone(&mut self, field: &FormField) {
        if !self.refuses(field) {
            self.field_at(field);
        }
    }

    pub(crate) fn input_alone(&mut self, field: &FormField) {
        match Control::of(field) {
            Some(control) => self.bare_control(field, &control),
            None if self.refuses(field) => {}
            None => self.default_markup(&Item { field, label: field.label(), list: None }),
        }
    }

    /// Says so in place of a field that is too large. A part of it, sent back, would lose the rest.
    fn refuses(&mut self, field: &FormField) -> bool {
        let is_too_large = field.is_too_large();
        if is_too_large {
            let message = self.word("tooLarge", &[]);
            self.tag("p", Element::Error).attr("role", "alert").text(&message);
        }
        is_too_large
    }

    /// Draws a field just as its group would.
    fn field_at(&mut self, field: &FormField) {
        let Some(parent) = field.parent() else {
            return self.item(&Item { field, label: field.label(), list: None });
        };
        let list = if parent.matches("") { String::new() } else { parent.label() };
        let key = field.key();
        match parent.rows().iter().position(|row| row.key() == key) {
            Some(position) => self.item(&self.row(&parent, &list, field, position)),
            None => self.item(&self.part(field)),
        }
    }

    fn row<'f>(
        &self,
        parent: &FormField,
        list: &'f str,
        field: &'f FormField,
        position: usize,
    ) -> Item<'f> {
        let key = field.key();
        let is_numbered = matches!(parent.kind(), Kind::List | Kind::Set | Kind::Array(_));
        let label =
            if is_numbered || key.trim().is_empty() { self.number("row", position) } else { key };
        Item { field, label, list: Some(list) }
    }

    /// The parts of a tuple go by their positions, unless they have labels of their own.
    fn part<'f>(&self, field: &'f FormField) -> Item<'f> {
        let label = field.label();
        let is_borrowed = || field.parent().is_some_and(|it| it.label() == label);
        let has_words = label.chars().any(char::is_alphabetic);
        let label = match field.key().parse() {
            Ok(position) if !has_words || is_borrowed() => self.number("part", position),
            _ => label,
        };
        Item { field, label, list: None }
    }

    fn number(&self, key: &str, position: usize) -> String {
        self.word(key, &[("number", position.saturating_add(1).into())])
    }

    /// Draws a field of a group, unless it is left out.
    fn member(&mut self, item: &Item<'_>) {
        match self.theme.override_of(item.field) {
            Some(Override::Nothing) => self.note_target(item.field.id(), None),
            // No input of a form can set these.
            None if matches!(item.field.source(), Some(Source::Header | Source::Path)) => {
                self.note_target(item.field.id(), None);
            }
            _ if item.field.is_beyond_data() => {}
            _ => self.item(item),
        }
    }

    fn item(&mut self, item: &Item<'_>) {
        let Some(Override::Markup(draw)) = self.theme.override_of(item.field) else {
            return self.default_markup(item);
        };
        self.in_row(item, |this| this.html.push_str(&draw(item.field)));
        self.note_target(item.field.id(), Some(item.field.id()));
    }

    fn default_markup(&mut self, item: &Item<'_>) {
        let Some(control) = Control::of(item.field) else { return self.group(item) };
        self.in_row(item, |this| {
            let parts = item.field.fields();
            match parts.is_empty() {
                true => this.leaf(item, &control, this.theme.live_url()),
                false => this.with_variants(item, &control, &parts),
            }
        });
    }

    /// Draws `parts` in their order. A tag is put together with the fields that it chooses among.
    fn parts(&mut self, mut parts: &[FormField]) {
        while let [first, later @ ..] = parts {
            let (item, id) = (self.part(first), Some(first.id()));
            let chosen = later.iter().take_while(|it| it.variant_select_id() == id).count();
            let is_tag = chosen > 0 && self.theme.override_of(first).is_none();
            parts = match is_tag.then(|| Control::of(first)).flatten() {
                Some(control) => {
                    self.with_variants(&item, &control, &later[..chosen]);
                    &later[chosen..]
                }
                None => {
                    self.member(&item);
                    later
                }
            };
        }
    }

    /// Draws an enum's own control, and then `parts`, marked so that CSS can hide the unchosen ones.
    fn with_variants(&mut self, item: &Item<'_>, control: &Control, parts: &[FormField]) {
        let (Control::Select(all) | Control::Radios(all)) = control else {
            self.leaf(item, control, self.theme.live_url());
            return self.parts(parts);
        };
        Tag::new(&mut self.html, "div").flag("data-enum", true).open();
        // Not live: drawn again, it may have other options than `parts` are numbered by.
        self.leaf(item, control, None);
        let id = Some(item.field.id());
        let number = |variant: &&str| {
            let position = all.iter().take(STYLED_VARIANTS).position(|it| it.value == *variant)?;
            Some(position.to_string())
        };
        for part in parts {
            let numbers: Option<Vec<_>> = part.variants().iter().map(number).collect();
            let numbers = numbers.filter(|_| part.variant_select_id() == id).map(|it| it.join(" "));
            Tag::new(&mut self.html, "div").optional("data-variants", numbers).open();
            self.member(&self.part(part));
            close(&mut self.html, "div");
        }
        close(&mut self.html, "div");
    }

    fn note_target(&mut self, id: String, target: Option<String>) {
        if self.form.has_errors() {
            let offset = self.html.len();
            self.targets.insert(id, target.map(|id| LinkTarget { id, offset }));
        }
    }

    fn tag(&mut self, name: &'static str, element: Element) -> Tag<'_> {
        Tag::new(&mut self.html, name).class(self.theme.class(element))
    }

    /// One of this crate's own words, in the form's language.
    fn word(&self, key: &str, arguments: &[(&str, Argument)]) -> String {
        self.form.text(&format!("binder.markup.{key}"), arguments).unwrap_or_default()
    }
}
