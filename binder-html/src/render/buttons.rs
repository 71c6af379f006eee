//! The buttons that add, move and remove rows, and the inputs that go with them.

use binder_core::{FormField, RowAction, RowButton, RowInput};

use super::leaf::Notes;
use super::{Item, Renderer};
use crate::Element;
use crate::tag::{Tag, close};

impl Renderer<'_> {
    /// For the end of a list or map: what buttons have done to it, and its Add button.
    pub(super) fn collection_buttons(&mut self, collection: &Item<'_>) {
        let field = collection.field;
        if let Some(state) = field.row_state() {
            self.hidden_input(&state);
        }
        let Some(add) = field.row_buttons().into_iter().find(is_add) else { return };
        self.open_buttons();
        if let Some(key) = field.new_key() {
            self.new_key(&key);
        }
        let list = &*collection.label;
        let name = (!list.is_empty()).then(|| self.word("add.name", &[("list", list.into())]));
        // The target has no element of its own to take focus.
        let has_focus = field.matches("") && takes_focus(field);
        self.button(&add, &self.word("add", &[]), name, has_focus);
        close(&mut self.html, "div");
    }

    fn new_key(&mut self, key: &RowInput) {
        let messages = key.message().map(str::to_owned).into_iter().collect();
        let notes = Notes { id: key.id().to_owned(), help: None, messages };
        let (label, is_refused) = (self.word("newKey", &[]), key.message().is_some());
        self.tag("label", Element::Label).attr("for", key.id()).text(&label);
        self.errors(&notes);
        Tag::new(&mut self.html, "input")
            .class(&self.theme.input_class(Element::Input, is_refused))
            .attr("id", key.id())
            .attr("type", "text")
            .attr("name", key.name())
            .optional("value", Some(key.value()))
            .optional("aria-invalid", is_refused.then_some("true"))
            .optional("aria-describedby", notes.ids())
            .flag("autofocus", is_refused)
            .open();
    }

    pub(super) fn hidden_input(&mut self, input: &RowInput) {
        let tag = Tag::new(&mut self.html, "input").attr("type", "hidden");
        tag.attr("name", input.name()).attr("value", input.value()).open();
    }

    /// For the end of a row. Any other field has none.
    pub(super) fn row_buttons(&mut self, row: &Item<'_>) {
        let Some(list) = row.list else { return };
        let buttons = row.field.row_buttons();
        let buttons: Vec<_> = buttons.iter().filter_map(|it| Some((it, word_of(it)?))).collect();
        if buttons.is_empty() {
            return;
        }
        self.open_buttons();
        for (button, key) in buttons {
            let (text, label) = (self.word(key, &[]), &*row.label);
            let name = match list {
                "" => format!("{text}: {label}"),
                _ => self
                    .word(&format!("{key}.name"), &[("row", label.into()), ("list", list.into())]),
            };
            self.button(button, &text, Some(name), false);
        }
        close(&mut self.html, "div");
    }

    /// Enter presses the form's first submit button, which must not be one of these.
    fn open_buttons(&mut self) {
        self.tag("div", Element::Buttons).open();
        if !std::mem::replace(&mut self.has_default_button, true) {
            let tag =
                Tag::new(&mut self.html, "button").attr("type", "submit").flag("hidden", true);
            tag.attr("tabindex", "-1").attr("aria-hidden", "true").text("");
        }
    }

    fn button(&mut self, button: &RowButton, text: &str, name: Option<String>, has_focus: bool) {
        self.tag("button", Element::Button)
            .attr("type", "submit")
            .attr("name", button.name())
            .attr("value", button.value())
            .flag("formnovalidate", true)
            .flag("autofocus", has_focus)
            .optional("data-action", word_of(button))
            .optional("aria-label", name)
            .text(text);
    }
}

/// Whether a press has left the user at `field`, and not at its input for a new key.
pub(super) fn takes_focus(field: &FormField) -> bool {
    field.has_focus() && field.new_key().is_none_or(|key| key.message().is_none())
}

fn is_add(button: &RowButton) -> bool {
    button.action() == RowAction::Add
}

/// The key of the text for a button that acts on one row.
fn word_of(button: &RowButton) -> Option<&'static str> {
    match button.action() {
        RowAction::MoveUp => Some("moveUp"),
        RowAction::MoveDown => Some("moveDown"),
        RowAction::Remove => Some("remove"),
        _ => None,
    }
}
