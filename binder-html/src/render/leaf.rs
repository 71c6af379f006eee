//! One input with its label, help and errors.

use binder_core::FormField;

use super::{Item, Renderer};
use crate::control::Control;
use crate::live::LiveRequest;
use crate::tag::{Tag, close};
use crate::{Element, ids};

/// The texts that describe a field.
pub(super) struct Notes {
    pub(super) id: String,
    pub(super) help: Option<String>,
    pub(super) messages: Vec<String>,
}

impl Notes {
    /// For `aria-describedby`.
    pub(super) fn ids(&self) -> Option<String> {
        let help = self.help.as_ref().map(|_| ids::help(&self.id));
        let error = (!self.messages.is_empty()).then(|| ids::error(&self.id));
        help.into_iter().chain(error).reduce(|help, error| format!("{help} {error}"))
    }
}

impl Renderer<'_> {
    pub(super) fn leaf(&mut self, item: &Item<'_>, control: &Control, live_url: Option<&str>) {
        let Item { field, label, .. } = item;
        let notes = self.notes(field, control);
        let (id, wrapper, is_invalid) = (&notes.id, ids::wrapper(&notes.id), field.has_errors());
        let takes_focus = control.is_visible() && !field.is_read_only();
        let is_swappable = takes_focus && !field.is_secret() && !is_emptied_by_swap(control);
        let live = live_url.filter(|_| is_swappable).map(|url| LiveRequest::new(url, id));
        // A press on a label takes the focus out of the field, unless the wrapper takes it. An answer
        // could then replace the input before the click.
        let is_clicked = control.is_several() || matches!(control, Control::Checkbox);
        let is_focusable = (is_invalid && !takes_focus) || (is_clicked && live.is_some());
        let description = notes.ids().map(|ids| ("aria-describedby", ids));

        let name = if control.is_several() { "fieldset" } else { "div" };
        self.tag(name, Element::Field)
            .attr("id", &wrapper)
            .flag("hidden", matches!(control, Control::Hidden) && !is_invalid)
            .optional("tabindex", is_focusable.then_some("-1"))
            .optional("role", matches!(control, Control::Radios(_)).then_some("radiogroup"))
            .attrs(&live.as_ref().map(|live| live.attributes(control)).unwrap_or_default())
            .open();
        match control {
            Control::Hidden | Control::Checkbox => {}
            _ if control.is_several() => self.tag("legend", Element::Label).text(label),
            _ => self.tag("label", Element::Label).attr("for", id).text(label),
        }
        if let Control::Checkbox = control {
            self.tag("div", Element::Check).open();
            self.control(field, control, description);
            self.tag("label", Element::CheckLabel).attr("for", id).text(label);
            close(&mut self.html, "div");
            self.help(&notes);
        } else {
            self.help(&notes);
            self.control(field, control, description);
        }
        self.errors(&notes);
        if let Some(live) = &live {
            live.write_aborter(&mut self.html);
        }
        close(&mut self.html, name);
        let target = if takes_focus { Some(id.clone()) } else { is_invalid.then_some(wrapper) };
        self.note_target(id.clone(), target);
    }

    /// The page has no element of ours to point to, so the description is the text itself.
    pub(super) fn bare_control(&mut self, field: &FormField, control: &Control) {
        let Notes { help, messages, .. } = self.notes(field, control);
        let texts = help.into_iter().chain(messages).reduce(|all, next| format!("{all}\n{next}"));
        self.control(field, control, texts.map(|texts| ("aria-description", texts)));
    }

    fn notes(&self, field: &FormField, control: &Control) -> Notes {
        let names = field.file_names();
        let files = (!names.is_empty()).then(|| {
            self.word("files", &[("count", names.len().into()), ("names", names.join(", ").into())])
        });
        let help = field.help().filter(|_| !matches!(control, Control::Hidden));
        let help = help.into_iter().chain(files).reduce(|help, files| format!("{help}\n{files}"));
        let reminder = reminder_text(field).filter(|_| !matches!(control, Control::Hidden));
        let messages = field.messages().into_iter().chain(reminder).collect();
        Notes { id: field.id(), help, messages }
    }

    pub(super) fn reminder(&mut self, field: &FormField) {
        if let Some(reminder) = field.reminder() {
            self.hidden_input(&reminder);
        }
    }

    pub(super) fn help(&mut self, notes: &Notes) {
        if let Some(help) = &notes.help {
            self.tag("p", Element::Help).attr("id", &ids::help(&notes.id)).text(help);
        }
    }

    pub(super) fn errors(&mut self, notes: &Notes) {
        if !notes.messages.is_empty() {
            // One that arrives while the user is in another field must be read out.
            let role = self.theme.live_url().map(|_| "alert");
            let tag = self.tag("p", Element::Error).attr("id", &ids::error(&notes.id));
            tag.optional("role", role).lines(&notes.messages);
        }
    }

    pub(super) fn marker(&mut self, field: &FormField) {
        if let Some(name) = field.marker() {
            Tag::new(&mut self.html, "input").attr("type", "hidden").attr("name", &name).open();
        }
    }
}

pub(super) fn reminder_text(field: &FormField) -> Option<String> {
    Some(field.reminder()?.message()?.to_owned())
}

/// Whether the server cannot draw again what the user has put in.
fn is_emptied_by_swap(control: &Control) -> bool {
    match control {
        Control::Line(input_type) => input_type == "password",
        _ => matches!(control, Control::File),
    }
}
