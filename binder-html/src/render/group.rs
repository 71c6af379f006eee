//! Structs, lists and maps, as fieldsets and rows.

use std::collections::HashSet;

use binder_core::{FormField, Kind, Widget};

use super::buttons::takes_focus;
use super::leaf::{Notes, reminder_text};
use super::{Item, Renderer};
use crate::tag::close;
use crate::{Element, ids};

impl Renderer<'_> {
    pub(super) fn group(&mut self, item: &Item<'_>) {
        let Item { field, label, list } = item;
        let (parts, rows) = (field.fields(), field.rows());
        if field.matches("") {
            self.marker(field);
            return self.members(&Item { label: String::new(), ..*item }, &parts, &rows);
        }
        if field.widget() == Some(Widget::Hidden) {
            return self.hidden_rows(field, &rows);
        }
        let id = field.id();
        // Where variants share the path, an input may have the group's id, and shows its notes.
        let notes = match parts.first().is_some_and(|it| it.id() == id) {
            true => Notes { id: ids::group(&id), help: None, messages: Vec::new() },
            false => Notes { id, help: field.help(), messages: own_messages(field, &rows) },
        };
        let (start, has_errors) = (self.html.len(), self.form.has_errors());
        let has_focus = takes_focus(field);
        self.tag("fieldset", if list.is_some() { Element::Row } else { Element::Group })
            .attr("id", &notes.id)
            .optional("aria-describedby", notes.ids())
            // An error below it that has no input of its own links here too.
            .optional("tabindex", (has_errors || has_focus).then_some("-1"))
            .flag("autofocus", has_focus)
            .open();
        self.tag("legend", Element::Legend).text(label);
        self.help(&notes);
        self.errors(&notes);
        self.marker(field);
        self.reminder(field);
        self.note_target(notes.id.clone(), Some(notes.id.clone()));
        let content = self.html.len();
        self.members(item, &parts, &rows);
        let is_collection = matches!(field.kind(), Kind::List | Kind::Set | Kind::Map);
        let is_needed = is_collection || list.is_some() || field.marker().is_some();
        if self.html.len() == content && !is_needed && notes.messages.is_empty() {
            self.targets.remove(&notes.id);
            return self.html.truncate(start);
        }
        self.row_buttons(item);
        close(&mut self.html, "fieldset");
    }

    fn members(&mut self, group: &Item<'_>, parts: &[FormField], rows: &[FormField]) {
        self.parts(parts);
        for (position, row) in rows.iter().enumerate() {
            self.member(&self.row(group.field, &group.label, row, position));
        }
        self.collection_buttons(group);
    }

    /// Only errors are seen of a hidden list.
    fn hidden_rows(&mut self, field: &FormField, rows: &[FormField]) {
        let notes = Notes { id: field.id(), help: None, messages: own_messages(field, rows) };
        if !notes.messages.is_empty() {
            self.tag("div", Element::Field).attr("id", &notes.id).attr("tabindex", "-1").open();
            self.errors(&notes);
            close(&mut self.html, "div");
            self.note_target(notes.id.clone(), Some(notes.id));
        }
        self.marker(field);
        for row in rows {
            self.member(&Item { field: row, label: String::new(), list: None });
        }
    }

    /// Puts what `draw` writes into a row, if `item` is one. A group is its own row.
    pub(super) fn in_row(&mut self, item: &Item<'_>, draw: impl FnOnce(&mut Self)) {
        if item.list.is_none() {
            return draw(self);
        }
        let has_focus = item.field.has_focus();
        let tag = self.tag("div", Element::Row).optional("tabindex", has_focus.then_some("-1"));
        tag.flag("autofocus", has_focus).open();
        draw(self);
        self.row_buttons(item);
        close(&mut self.html, "div");
    }
}

/// A list of plain values has the messages of its rows too, which the rows show.
fn own_messages(field: &FormField, rows: &[FormField]) -> Vec<String> {
    let mut messages = field.messages();
    if !messages.is_empty() {
        let of_rows: HashSet<_> = rows.iter().flat_map(FormField::messages).collect();
        messages.retain(|message| !of_rows.contains(message));
    }
    messages.extend(reminder_text(field));
    messages
}
