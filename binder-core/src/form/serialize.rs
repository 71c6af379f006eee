//! A form as data for template engines. It is part of the API: keys may be added, but never removed.

use std::any::TypeId;

use serde::ser::{Error, Serialize, SerializeSeq, SerializeStruct, Serializer};

use super::budget::SizeBudget;
use super::{Choice, Form, FormError, FormField, RowButton, RowInput};
use crate::error::escaped_len;
use crate::model::{Shape, Widget};
use crate::path::OwnedStep;

/// How many levels of blanks a form shows inside each other: new rows, `None`s, and the fields of
/// other variants. Types that refer to each other would otherwise multiply without bound.
const MAX_BLANK_LEVELS: usize = 3;

/// About what the keys and punctuation of one field take in JSON, and those of a choice or error.
const FIELD_BYTES: usize = 260;
const ITEM_BYTES: usize = 48;

/// `{"fields", "order", "rows", "new_row", "messages", "errors", "has_errors", "locale"}`.
///
/// It fails if a submission has made the form very large: past 16 MB, unless
/// [`max_values`](crate::BinderBuilder::max_values) is raised, or with a long key in many names.
impl Serialize for Form {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (root, budget) = (FormField::root(self), SizeBudget::of(&self.page));
        let view = FieldView::top(&root, budget.as_ref());
        let controls = view.row_controls()?;
        let mut object = serializer.serialize_struct("Form", 8 + controls.len())?;
        controls.serialize(&mut object)?;
        view.serialize_parts(&mut object)?;
        let view = FieldView { is_added: true, ..view };
        let (messages, mut errors) = (self.messages(), Vec::new());
        view.spend(0, &messages)?;
        for error in self.each_error() {
            view.spend(ITEM_BYTES, error.id().into_iter().chain([error.message()]))?;
            errors.push(error);
        }
        object.serialize_field("messages", &messages)?;
        object.serialize_field("errors", &errors)?;
        object.serialize_field("has_errors", &self.has_errors())?;
        object.serialize_field("locale", self.locale())?;
        object.end()
    }
}

/// Each method's result under its name, without any `is_`, and `input_type` as `type`. `fields`
/// and `attributes` are maps, and `order` lists the keys of `fields`.
impl Serialize for FormField {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        FieldView::top(self, SizeBudget::of(&self.form.page).as_ref()).serialize(serializer)
    }
}

/// `{"value", "label", "id", "selected"}`.
impl Serialize for Choice {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_struct("Choice", 4)?;
        object.serialize_field("value", self.value())?;
        object.serialize_field("label", self.label())?;
        object.serialize_field("id", self.id())?;
        object.serialize_field("selected", &self.is_selected())?;
        object.end()
    }
}

/// `{"id", "message"}`.
impl Serialize for FormError {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_struct("FormError", 2)?;
        object.serialize_field("id", &self.id())?;
        object.serialize_field("message", self.message())?;
        object.end()
    }
}

/// `{"action", "name", "value"}`. The action is `add`, `move_up`, `move_down` or `remove`.
impl Serialize for RowButton {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_struct("RowButton", 3)?;
        object.serialize_field("action", self.action().code())?;
        object.serialize_field("name", self.name())?;
        object.serialize_field("value", self.value())?;
        object.end()
    }
}

/// `{"name", "id", "value"}`, and `"message"` if it has one.
impl Serialize for RowInput {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object =
            serializer.serialize_struct("RowInput", 3 + usize::from(self.message().is_some()))?;
        object.serialize_field("name", self.name())?;
        object.serialize_field("id", self.id())?;
        object.serialize_field("value", self.value())?;
        self.message().iter().try_for_each(|text| object.serialize_field("message", text))?;
        object.end()
    }
}

/// `row_buttons`, `row_state`, `new_key`, `reminder` and `has_focus`. Most fields have none, so each
/// is left out if it is empty or false.
struct RowControls {
    buttons: Vec<RowButton>,
    inputs: [Option<RowInput>; 3],
    has_focus: bool,
}

impl RowControls {
    fn len(&self) -> usize {
        usize::from(!self.buttons.is_empty())
            + self.inputs.iter().flatten().count()
            + usize::from(self.has_focus)
    }

    fn serialize<O: SerializeStruct>(&self, object: &mut O) -> Result<(), O::Error> {
        if !self.buttons.is_empty() {
            object.serialize_field("row_buttons", &self.buttons)?;
        }
        if self.has_focus {
            object.serialize_field("has_focus", &true)?;
        }
        for (name, input) in ["row_state", "new_key", "reminder"].into_iter().zip(&self.inputs) {
            input.iter().try_for_each(|input| object.serialize_field(name, input))?;
        }
        Ok(())
    }
}

/// A field to serialize, with what stops a recursive type from being opened without end.
#[derive(Clone, Copy)]
struct FieldView<'a> {
    field: &'a FormField,
    /// The types above it that have neither a value nor input.
    empty_types: &'a [TypeId],
    blank_levels: usize,
    /// `None` if nothing was submitted.
    budget: Option<&'a SizeBudget>,
    /// Whether the value here was made from the submission.
    is_new: bool,
    /// Whether the submission may have added it. What was stored does not count against the budget.
    is_added: bool,
}

/// The rows of a view's field, which are made one at a time.
struct Rows<'a>(FieldView<'a>);

impl Serialize for Rows<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(list) = *self;
        let keys = list.field.row_keys();
        let is_edited = list.field.row_state().is_some();
        // Some formats write the length first.
        let count = keys.iter().filter(|key| list.field.row(key).is_some()).count();
        let mut rows = serializer.serialize_seq(Some(count))?;
        for row in keys.iter().filter_map(|key| list.field.row(key)) {
            let mut view = list.below(&row);
            // Beside rows that were sent, the others were stored. Elsewhere they may be defaults.
            let is_stored = list.field.submitted().is_some() && row.submitted().is_none();
            view.is_added &= view.is_new || !is_stored;
            // A state can list a row that is neither.
            view.is_added |= is_edited && (row.printed().is_none() || row.shows_defaults());
            rows.serialize_element(&view)?;
        }
        rows.end()
    }
}

struct Entries<K, V>(Vec<(K, V)>);

impl<K: Serialize, V: Serialize> Serialize for Entries<K, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

impl<'a> FieldView<'a> {
    fn top(field: &'a FormField, budget: Option<&'a SizeBudget>) -> Self {
        let is_new = !field.form.page.is_stored || field.is_changed();
        Self { field, empty_types: &[], blank_levels: 0, budget, is_new, is_added: is_new }
    }

    fn below(self, field: &'a FormField) -> Self {
        let is_new = self.is_new || (self.budget.is_some() && field.is_changed());
        let is_stored = || field.printed().is_some() && !field.shows_defaults();
        let is_added = match field.submitted() {
            _ if is_new => true,
            Some(_) => !is_stored() || field.has_changes(),
            None => self.is_added,
        };
        Self { field, is_new, is_added, ..self }
    }

    /// Counts `texts`, and `bytes` more, against the budget.
    fn spend<E: Error>(
        &self,
        bytes: usize,
        texts: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<(), E> {
        let Some(budget) = self.budget.filter(|_| self.is_added) else { return Ok(()) };
        let quoted = texts.into_iter().map(|text| escaped_len(text.as_ref()) + 3);
        budget.spend(bytes + quoted.sum::<usize>()).map_err(E::custom)
    }

    fn row_controls<E: Error>(&self) -> Result<RowControls, E> {
        let field = self.field;
        let buttons = field.row_buttons();
        let inputs = [field.row_state(), field.new_key(), field.reminder()];
        for button in &buttons {
            self.spend(ITEM_BYTES, [button.name(), button.value()])?;
        }
        for input in inputs.iter().flatten() {
            self.spend(ITEM_BYTES, [input.name(), input.id(), input.value()])?;
            self.spend(0, input.message())?;
        }
        Ok(RowControls { buttons, inputs, has_focus: field.has_focus() })
    }

    fn serialize_parts<O: SerializeStruct>(&self, object: &mut O) -> Result<(), O::Error> {
        let field = self.field;
        let (mut empty_types, mut blank_levels) = (self.empty_types.to_vec(), self.blank_levels);
        let mut is_open = true;
        if field.submitted().is_none() && !field.printed().is_some_and(|printed| printed.is_filled)
        {
            // A variant's fields count, so the step that holds them does not.
            let is_part =
                matches!(field.resolved.last(), Some(OwnedStep::Field(it)) if it.part().is_some());
            let is_in_variant = !field.variants.is_empty() && (!is_part || field.shared.is_some());
            blank_levels += usize::from(field.resolved.shape().is_optional() || is_in_variant);
            // Only a struct or enum can lead back to itself.
            let record = match &field.shared {
                Some(shared) => shared.untagged,
                None => Some(field.innermost()).filter(|it| it.as_record().is_some()),
            };
            let record = record.map(Shape::type_id);
            is_open = blank_levels <= MAX_BLANK_LEVELS
                && record.is_none_or(|it| !empty_types.contains(&it));
            empty_types.extend(record);
        }
        let fields = if is_open { field.fields() } else { Vec::new() };
        let new_row = (blank_levels < MAX_BLANK_LEVELS).then(|| field.new_row()).flatten();

        let inside = FieldView { empty_types: &empty_types, blank_levels, ..*self };
        let view = |field| inside.below(field);
        let order: Vec<_> = fields.iter().map(FormField::key).collect();
        object.serialize_field(
            "fields",
            &Entries(order.iter().zip(fields.iter().map(view)).collect()),
        )?;
        object.serialize_field("order", &order)?;
        object.serialize_field("rows", &Rows(inside))?;
        let new_row =
            new_row.as_ref().map(|row| FieldView { blank_levels: blank_levels + 1, ..view(row) });
        object.serialize_field("new_row", &new_row)
    }
}

impl Serialize for FieldView<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let field = self.field;
        let (name, id) = (field.name(), field.id());
        if let Some(budget) = self.budget.filter(|_| self.is_added) {
            budget.spend_on_names(escaped_len(&name) + id.len()).map_err(S::Error::custom)?;
        }
        let (key, label, marker) = (field.key(), field.label(), field.marker());
        let (text, values, messages) = (field.text(), field.values(), field.messages());
        let (attributes, choices) = (field.attributes(), field.choices());
        // A field's key is written again in its parent's `fields` and `order`.
        let texts = [&key, &key, &key, &label, &text].into_iter().chain(&marker);
        self.spend(FIELD_BYTES, texts.chain(&values).chain(&messages))?;
        self.spend(0, attributes.iter().flat_map(|(name, value)| [*name, value]))?;
        for choice in &choices {
            self.spend(ITEM_BYTES, [choice.value(), choice.label(), choice.id()])?;
        }
        let (extras, files) = (presentation(field), field.file_names());
        self.spend(0, extras.iter().flat_map(|(name, text)| [*name, text]))?;
        self.spend(0, &files)?;

        let controls = self.row_controls()?;

        let len = 20 + extras.len() + usize::from(!files.is_empty()) + controls.len();
        let mut object = serializer.serialize_struct("FormField", len)?;
        object.serialize_field("name", &name)?;
        object.serialize_field("id", &id)?;
        object.serialize_field("key", &key)?;
        object.serialize_field("label", &label)?;
        object.serialize_field("type", &field.input_type())?;
        object.serialize_field("attributes", &Entries(attributes))?;
        object.serialize_field("required", &field.is_required())?;
        object.serialize_field("read_only", &field.is_read_only())?;
        object.serialize_field("marker", &marker)?;
        object.serialize_field("text", &text)?;
        object.serialize_field("values", &values)?;
        object.serialize_field("checked", &field.is_checked())?;
        object.serialize_field("choices", &choices)?;
        object.serialize_field("variants", field.variants())?;
        object.serialize_field("has_errors", &!messages.is_empty())?;
        object.serialize_field("messages", &messages)?;
        extras.iter().try_for_each(|(name, text)| object.serialize_field(name, text))?;
        if !files.is_empty() {
            object.serialize_field("file_names", &files)?;
        }
        controls.serialize(&mut object)?;
        self.serialize_parts(&mut object)?;
        object.end()
    }
}

/// Those of `widget`, `help`, `placeholder` and `autocomplete` that a field has.
fn presentation(field: &FormField) -> Vec<(&'static str, String)> {
    let all = [
        ("widget", field.widget().map(Widget::name).map(str::to_owned)),
        ("help", field.help()),
        ("placeholder", field.placeholder()),
        ("autocomplete", field.autocomplete().map(str::to_owned)),
    ];
    all.into_iter().filter_map(|(name, text)| Some((name, text?))).collect()
}
