//! A form as data for template engines. It is part of the API: keys may be added, but never removed.

use std::any::TypeId;

use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::{Choice, Form, FormError, FormField};

/// How many levels of blanks a form shows inside each other: new rows, `None`s, and the fields of
/// other variants. Types that refer to each other would otherwise multiply without bound.
const MAX_BLANK_LEVELS: usize = 3;

/// `{"fields", "order", "rows", "new_row", "messages", "errors", "has_errors", "locale"}`.
impl Serialize for Form {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_struct("Form", 8)?;
        FieldView::top(&FormField::root(self)).serialize_parts(&mut object)?;
        object.serialize_field("messages", &self.messages())?;
        object.serialize_field("errors", &self.errors())?;
        object.serialize_field("has_errors", &self.has_errors())?;
        object.serialize_field("locale", self.locale())?;
        object.end()
    }
}

/// Each method's result under its name, without any `is_`, and `input_type` as `type`. `fields`
/// and `attributes` are maps, and `order` lists the keys of `fields`.
impl Serialize for FormField {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        FieldView::top(self).serialize(serializer)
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

/// A field to serialize, with what stops a recursive type from being opened without end.
struct FieldView<'a> {
    field: &'a FormField,
    /// The types above it that have neither a value nor input.
    empty_types: &'a [TypeId],
    blank_levels: usize,
}

struct Entries<K, V>(Vec<(K, V)>);

impl<K: Serialize, V: Serialize> Serialize for Entries<K, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

impl<'a> FieldView<'a> {
    fn top(field: &'a FormField) -> Self {
        Self { field, empty_types: &[], blank_levels: 0 }
    }

    fn serialize_parts<O: SerializeStruct>(&self, object: &mut O) -> Result<(), O::Error> {
        let field = self.field;
        let (mut empty_types, mut blank_levels) = (self.empty_types.to_vec(), self.blank_levels);
        let mut is_unrestricted = true;
        if field.submitted().is_none() && !field.printed().is_some_and(|printed| printed.is_filled)
        {
            blank_levels +=
                usize::from(field.resolved.shape().is_optional() || !field.variants.is_empty());
            // Only a struct or enum can lead back to itself.
            if field.innermost().as_record().is_some() {
                is_unrestricted = blank_levels <= MAX_BLANK_LEVELS
                    && !empty_types.contains(&field.innermost().type_id());
                empty_types.push(field.innermost().type_id());
            }
        }
        let fields = if is_unrestricted { field.fields() } else { Vec::new() };
        let (rows, new_row) =
            (field.rows(), field.new_row().filter(|_| blank_levels < MAX_BLANK_LEVELS));

        let empty_types = &empty_types[..];
        let view = |field| FieldView { field, empty_types, blank_levels };
        let order: Vec<_> = fields.iter().map(FormField::key).collect();
        object.serialize_field(
            "fields",
            &Entries(order.iter().zip(fields.iter().map(view)).collect()),
        )?;
        object.serialize_field("order", &order)?;
        object.serialize_field("rows", &rows.iter().map(view).collect::<Vec<_>>())?;
        let new_row =
            new_row.as_ref().map(|row| FieldView { blank_levels: blank_levels + 1, ..view(row) });
        object.serialize_field("new_row", &new_row)
    }
}

impl Serialize for FieldView<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let field = self.field;
        let messages = field.messages();
        let mut object = serializer.serialize_struct("FormField", 20)?;
        object.serialize_field("name", &field.name())?;
        object.serialize_field("id", &field.id())?;
        object.serialize_field("key", &field.key())?;
        object.serialize_field("label", &field.label())?;
        object.serialize_field("type", &field.input_type())?;
        object.serialize_field("attributes", &Entries(field.attributes()))?;
        object.serialize_field("required", &field.is_required())?;
        object.serialize_field("read_only", &field.is_read_only())?;
        object.serialize_field("marker", &field.marker())?;
        object.serialize_field("text", &field.text())?;
        object.serialize_field("values", &field.values())?;
        object.serialize_field("checked", &field.is_checked())?;
        object.serialize_field("choices", &field.choices())?;
        object.serialize_field("variants", field.variants())?;
        object.serialize_field("has_errors", &!messages.is_empty())?;
        object.serialize_field("messages", &messages)?;
        self.serialize_parts(&mut object)?;
        object.end()
    }
}
