//! What a page shows beside an input, and the widget that its field asks for.

use super::{FormField, RowInput};
use crate::input::REMINDER;
use crate::message::Localizer;
use crate::model::{Field, Widget};
use crate::path::OwnedStep;

impl FormField {
    /// What `#[bind(widget)]` asks for. Rows and an enum's tag have their field's. A list that is
    /// split at line ends asks for a textarea.
    pub fn widget(&self) -> Option<Widget> {
        let has_lines = || self.is_plain_list() && self.separator() == Some('\n');
        let declared = self.declarations().into_iter().find_map(Field::widget);
        declared.or_else(|| has_lines().then_some(Widget::Textarea))
    }

    /// Advice to show with it: from the catalogues under `help.`, or else `#[bind(help)]`. A row
    /// has none, since its list has.
    pub fn help(&self) -> Option<String> {
        match self.own_step()? {
            OwnedStep::Field(field) => self.caption("help", field.help()),
            OwnedStep::Tag(..) => self.caption("help", None),
            _ => None,
        }
    }

    /// The `placeholder` attribute: from the catalogues under `placeholder.`, or else
    /// `#[bind(placeholder)]`. Rows have their list's.
    pub fn placeholder(&self) -> Option<String> {
        self.own_step()?;
        self.caption("placeholder", self.declarations().into_iter().find_map(Field::placeholder))
    }

    /// The `autocomplete` attribute, from `#[bind(autocomplete)]`. Rows have their list's.
    pub fn autocomplete(&self) -> Option<&'static str> {
        self.declarations().into_iter().find_map(Field::autocomplete)
    }

    /// The names of the stored files that a file input keeps if none is chosen. A file that was
    /// just uploaded is not among them, since the next submission will not have it.
    pub fn file_names(&self) -> Vec<String> {
        if !self.is_file() || !self.form.page.is_stored || self.shows_defaults() {
            return Vec::new();
        }
        let name = |file: &Self| {
            let name = file.printed().filter(|_| !file.is_changed())?.text;
            (!name.is_empty()).then(|| name.to_owned())
        };
        match self.is_plain_list() {
            true if self.is_changed() => Vec::new(),
            true => {
                let rows = self.printed().map(|printed| printed.rows()).unwrap_or_default();
                rows.iter().filter_map(|key| name(&self.row(key)?)).collect()
            }
            false => name(self).into_iter().collect(),
        }
    }

    /// Set if a file or secret was sent, which no page can send again. Show its
    /// [`message`](RowInput::message), and draw it as a hidden input so that this lasts until the
    /// form is saved.
    pub fn reminder(&self) -> Option<RowInput> {
        let page = &self.form.page;
        let is_sent = || self.submitted_at.is_some_and(|at| page.submitted.is_withheld(at));
        let is_due = page.is_unsaved
            && (is_sent() || page.edits.reminders.contains(&*self.sent_path()))
            && (self.is_file() || self.is_secret())
            && !self.is_read_only();
        is_due.then(|| {
            let sentence = match self.is_file() {
                true => "binder.markup.again.file",
                false => "binder.markup.again",
            };
            self.row_input(REMINDER, String::new(), Some(sentence))
        })
    }

    /// Whether its value is kept out of errors and forms: it has `#[bind(secret)]` or a secret type,
    /// or is inside such a field.
    pub fn is_secret(&self) -> bool {
        self.resolved.is_secret()
    }

    fn caption(&self, kind: &str, declared: Option<&str>) -> Option<String> {
        let page = &self.form.page;
        Localizer::of(&page.hints)
            .caption(kind, &page.settings.codes.object_name, &self.path)
            .or_else(|| declared.map(str::to_owned))
    }

    /// The fields whose attributes reach this input, nearest first: the one that has its name, and
    /// those without a name below that.
    fn declarations(&self) -> Vec<&'static Field> {
        let mut fields = Vec::new();
        for step in self.resolved.steps() {
            if let OwnedStep::Field(field) = step {
                if step.component().is_some() {
                    fields.clear();
                }
                fields.insert(0, *field);
            }
        }
        fields
    }
}
