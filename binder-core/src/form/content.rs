//! What a field shows: its text, what is ticked or selected, and its messages.

use std::collections::HashSet;

use super::snapshot::Fidelity;
use super::{FormField, names};
use crate::convert::{Writer, trim};
use crate::message::Localizer;
use crate::model::{Flags, Layout, ScalarKind, Shape, Variant, Widget};
use crate::path::{OwnedStep, Step};
use crate::result::Submitted;

/// One option of a select, or one radio button or checkbox of a group.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Choice {
    pub(super) value: String,
    pub(super) label: String,
    pub(super) id: String,
    pub(super) is_selected: bool,
}

impl Choice {
    /// The `value` attribute.
    pub fn value(&self) -> &str {
        &self.value
    }

    /// From the catalogues, `#[bind(label)]`, or else the variant's name in words. One of
    /// [`Choices`](crate::Choices) has its own label, as it is.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The `id` attribute, for a radio button or checkbox.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Whether it is `selected` or `checked`.
    pub fn is_selected(&self) -> bool {
        self.is_selected
    }
}

impl FormField {
    /// The text to show: what was typed, or else the value, or else the default.
    ///
    /// A list of plain values is joined by its separator. A secret and a file have no text.
    pub fn text(&self) -> String {
        // Text that no variant took may have been meant for one that is secret.
        let may_be_secret = || {
            self.shared.as_ref().is_some_and(|shared| shared.has_secret())
                && self.form.page.errors_at.contains_key(&self.path)
        };
        if self.is_secret() || self.is_file() || may_be_secret() {
            return String::new();
        }
        if self.is_variant_select() {
            return self.variant_text();
        }
        match self.submitted() {
            None if self.is_key() && !self.shows_stored_key() => String::new(),
            Some(submitted) if self.is_one_text() => self.submitted_text(submitted),
            None if self.is_one_text() => {
                self.printed().map(|printed| printed.text.to_owned()).unwrap_or_default()
            }
            _ if !self.is_plain_list() => String::new(),
            Some(sent) if sent.writer == Writer::Person && sent.texts().len() == 1 => {
                sent.texts().collect()
            }
            _ => {
                self.resolved.with_cursor(|at| self.form.page.conversion().join(at, &self.values()))
            }
        }
    }

    /// The texts of a list of plain values, one by one. Any other field gives its text, if it has one.
    pub fn values(&self) -> Vec<String> {
        if !self.is_plain_list() {
            return Some(self.text()).into_iter().filter(|text| !text.is_empty()).collect();
        }
        match self.submitted() {
            // Too many values for an array, or values for a variant that was never chosen.
            Some(submitted) if submitted.rows().is_empty() => {
                submitted.texts().filter(|text| !trim(text).is_empty()).map(str::to_owned).collect()
            }
            _ => self.each_row().map(|row| row.text()).collect(),
        }
    }

    /// Whether a `bool` is true.
    pub fn is_checked(&self) -> bool {
        self.is_bool() && self.reads_true(&self.text()) == Some(true)
    }

    /// What input may choose for an enum, a list of enums, or a tagged enum's tag. A stored
    /// variant that input cannot choose is listed too, so that the page shows what is stored.
    ///
    /// A field with [`Choices`](crate::Choices) has those, and then any stored value that is no
    /// longer among them.
    ///
    /// An `Option<bool>` has yes and no. Draw them with a blank choice, since a checkbox cannot
    /// show `None`. So has a `bool` that asks for radios.
    pub fn choices(&self) -> Vec<Choice> {
        let Some(shape) = self.enumeration() else { return self.bool_choices() };
        if shape.own_choices().is_some() {
            return self.listed_choices(shape);
        }
        let page = &self.form.page;
        let (localizer, id) = (Localizer::of(&page.hints), self.id());
        let selected: HashSet<String> = self.values().into_iter().collect();
        let choice = |(number, variant): (usize, &Variant)| {
            let value =
                self.print_variant(shape, number).unwrap_or_else(|| variant.name().to_owned());
            let is_selected = selected.contains(&value);
            (variant.is_writable() || is_selected).then(|| Choice {
                label: localizer.choice_label(shape, variant),
                id: names::choice_id(&id, variant.name()),
                value,
                is_selected,
            })
        };
        shape.variants().iter().enumerate().filter_map(choice).collect()
    }

    /// The messages of its errors. A list of plain values has those of its elements too, since it
    /// is mostly drawn as one input.
    pub fn messages(&self) -> Vec<String> {
        let page = &self.form.page;
        let rows = (self.is_plain_list() && self.form.has_errors()).then(|| self.each_row());
        let of_rows = rows.into_iter().flatten().filter_map(|row| page.errors_at.get(&row.path));
        let positions = page.errors_at.get(&self.path).into_iter().chain(of_rows).flatten();
        let mut seen = HashSet::new();
        let messages = positions.map(|&position| &page.errors[position].message);
        messages.filter(|message| seen.insert(*message)).cloned().collect()
    }

    /// Whether it has [`messages`](Self::messages).
    pub fn has_errors(&self) -> bool {
        !self.messages().is_empty()
    }

    /// A flag has none, since its blank means true.
    fn bool_choices(&self) -> Vec<Choice> {
        let content = self.innermost().opaque_content();
        let is_optional =
            self.resolved.shape().is_optional() || content.is_some_and(Shape::is_optional);
        let is_choice = || is_optional || self.widget() == Some(Widget::Radios);
        if !self.is_bool() || !is_choice() || self.is_flag() || self.is_key() {
            return Vec::new();
        }
        let (localizer, reading) =
            (Localizer::of(&self.form.page.hints), self.reads_true(&self.text()));
        let choice = |value: bool| Choice {
            value: self.print_bool(value),
            label: localizer.bool_label(value),
            id: names::choice_id(&self.id(), &value.to_string()),
            is_selected: reading == Some(value),
        };
        [true, false].map(choice).into()
    }

    pub(super) fn is_flag(&self) -> bool {
        self.resolved.with_cursor(|at| at.opened().flags.has(Flags::FLAG))
    }

    /// A row that was sent without a key is new, whatever key it has been given since.
    fn shows_stored_key(&self) -> bool {
        let page = &self.form.page;
        let is_in_new_row = self.resolved.with_cursor(|at| {
            let row = at.upwards().find(|above| matches!(above.step, Step::Index(_)));
            row.and_then(|row| page.submitted.get(page.submitted.paths.find(row)?)).is_some()
        });
        page.is_stored && !self.shows_defaults() && !is_in_new_row
    }

    pub(super) fn separator(&self) -> Option<char> {
        self.resolved.with_cursor(|at| self.form.page.conversion().separator(at))
    }

    pub(super) fn is_bool(&self) -> bool {
        self.input_kind() == Some(ScalarKind::Bool)
    }

    pub(super) fn input_kind(&self) -> Option<ScalarKind> {
        match self.is_any_text() {
            true => Some(ScalarKind::Other),
            false => self.resolved.with_cursor(|at| self.form.page.conversion().input_kind(at)),
        }
    }

    /// Whether its type says nothing of the text: several variants read it, or it is a `bool` that
    /// a checkbox could not leave as it is.
    pub(super) fn is_any_text(&self) -> bool {
        self.shared.as_ref().is_some_and(|shared| shared.is_any_text)
            || (self.fidelity() == Fidelity::Unprintable
                && self.innermost().scalar_kind() == Some(ScalarKind::Bool))
    }

    pub(super) fn is_file(&self) -> bool {
        self.control().scalar_kind() == Some(ScalarKind::File)
    }

    pub(super) fn is_plain_list(&self) -> bool {
        let innermost = self.innermost();
        matches!(&innermost.layout, Layout::List(list) if list.element.innermost().is_leaf())
            && !self.is_one_text()
    }

    /// The type that decides what input suits it: its own, or that of a plain list's elements.
    pub(super) fn control(&self) -> &'static Shape {
        let innermost = self.innermost();
        innermost.element().filter(|_| self.is_plain_list()).map_or(innermost, Shape::innermost)
    }

    pub(super) fn enumeration(&self) -> Option<&'static Shape> {
        match self.resolved.last() {
            Some(OwnedStep::Tag(_, shape)) => Some(shape),
            _ if self.is_any_text() || self.resolved.with_cursor(|at| at.is_json()) => None,
            _ if self.is_variant_select() => Some(self.innermost()),
            _ => Some(self.control()).filter(|shape| shape.is_enumerated()),
        }
    }

    /// Text stays as it was typed, unless it is good and its input could not show it that way.
    fn submitted_text(&self, submitted: Submitted<'_>) -> String {
        if self.is_bool() {
            let readings = submitted.texts().map(|text| self.reads_true(text));
            if self.is_flag() || readings.clone().any(|reading| reading == Some(true)) {
                let is_true = readings.into_iter().any(|reading| reading != Some(false));
                return self.print_bool(is_true);
            }
        }
        let text = submitted.typed().unwrap_or_default();
        if self.is_any_text() || self.resolved.with_cursor(|at| at.is_json()) {
            return text.to_owned();
        }
        if self.is_bool() || self.enumeration().is_some() {
            return self.respell(text, submitted.writer).unwrap_or_else(|| text.to_owned());
        }
        let conversion = self.form.page.conversion();
        let respelled = self.resolved.with_cursor(|at| {
            let list = at.parent.filter(|_| matches!(at.step, Step::Index(_)));
            let would_split =
                list.and_then(|list| conversion.separator(list)).is_some_and(|c| text.contains(c));
            let is_foreign = submitted.writer != Writer::Person;
            (is_foreign || would_split || !self.natural_input().shows(text))
                .then(|| conversion.respell_exactly(at, text, submitted.writer))?
        });
        respelled.unwrap_or_else(|| text.to_owned())
    }

    /// The text that the value of `text` prints as.
    fn respell(&self, text: &str, writer: Writer) -> Option<String> {
        let conversion = self.form.page.conversion();
        if let Some(OwnedStep::Tag(_, shape)) = self.resolved.last() {
            let number = shape.as_record()?.choose(trim(text), conversion.ignore_case)?;
            return Some(shape.variants()[number].name().to_owned());
        }
        self.resolved.with_cursor(|at| conversion.respell(at, text, writer))
    }

    pub(super) fn parses(&self, text: &str) -> bool {
        self.respell(text, Writer::Person).is_some()
    }

    fn reads_true(&self, text: &str) -> Option<bool> {
        Some(self.respell(text, Writer::Person)? == self.print_bool(true))
    }

    pub(super) fn print_bool(&self, value: bool) -> String {
        let conversion = self.form.page.conversion();
        let printed = self.resolved.with_cursor(|at| conversion.print_bool(at, value));
        printed.unwrap_or_else(|| value.to_string())
    }

    /// A converter may spell a variant otherwise than by its name.
    fn print_variant(&self, shape: &Shape, number: usize) -> Option<String> {
        let Layout::Choice(record) = &shape.layout else { return None };
        record.variants[number].is_writable().then_some(())?;
        let element = self.innermost().element().filter(|_| self.is_plain_list());
        self.resolved.with_cursor(|at| {
            let list = at.opened();
            let at = element.map_or(list, |element| list.element(Step::Index(0), element).opened());
            shape.with_slot(|slot| {
                record.put_unit(number, slot);
                self.form.page.conversion().print(shape, &at, slot.value()?)
            })
        })
    }
}
