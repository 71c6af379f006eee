//! The JSON shape of errors. It is part of the API: keys may be added, but never removed.

use serde::ser::{Serialize, SerializeMap, SerializeStruct, Serializer};

use super::Localizer;
use crate::error::{FieldError, GlobalError, Rejection};
use crate::result::{BindError, BindingResult};

impl BindingResult {
    /// The list of errors with their messages in `locale`, ready to serialize.
    ///
    /// ```
    /// use binder_core::Binder;
    ///
    /// let bound = Binder::<Vec<u8>>::builder().max_values(0).build()?.construct([("[0]", "1")]);
    /// let errors = serde_json::to_value(bound.result().errors_in("de"))?;
    /// assert_eq!(errors[0]["message"], "Die Eingabe hat mehr als 0 Werte (Grenze: max_values)");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn errors_in(&self, locale: &str) -> impl Serialize + use<'_> {
        self.described(&Localizer::new(self.hints.messages(), Some(locale)))
    }

    fn described(&self, localizer: &Localizer<'_>) -> Vec<Described<'_>> {
        let fields = self.field_errors().map(|error| Described::field(error, localizer));
        fields
            .chain(self.global_errors().map(|error| Described::global(error, localizer)))
            .collect()
    }
}

/// `{"errors": [...]}`, with field errors first.
impl Serialize for BindingResult {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let errors = self.described(&Localizer::of(&self.hints));
        let mut object = serializer.serialize_struct("BindingResult", 1)?;
        object.serialize_field("errors", &errors)?;
        object.end()
    }
}

impl Serialize for BindError {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.result().serialize(serializer)
    }
}

/// `{"field", "code", "message", "rejected", "arguments"}`.
impl Serialize for FieldError {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Described::field(self, &Localizer::of(&self.hints)).serialize(serializer)
    }
}

/// As a field error, with `field` and `rejected` null.
impl Serialize for GlobalError {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Described::global(self, &Localizer::of(&self.hints)).serialize(serializer)
    }
}

struct Described<'a> {
    field: Option<&'a str>,
    code: &'a str,
    message: String,
    rejected: Option<&'a str>,
    arguments: ArgumentMap<'a>,
}

struct ArgumentMap<'a>(&'a Rejection);

impl<'a> Described<'a> {
    fn field(error: &'a FieldError, localizer: &Localizer<'_>) -> Self {
        Self {
            field: Some(error.field()),
            code: error.code(),
            message: localizer.field_message(error),
            rejected: error.rejected(),
            arguments: ArgumentMap(&error.rejection),
        }
    }

    fn global(error: &'a GlobalError, localizer: &Localizer<'_>) -> Self {
        let (code, message) = (error.code(), localizer.global_message(error));
        Self {
            field: None,
            code,
            message,
            rejected: None,
            arguments: ArgumentMap(&error.rejection),
        }
    }
}

impl Serialize for Described<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_struct("Error", 5)?;
        object.serialize_field("field", &self.field)?;
        object.serialize_field("code", self.code)?;
        object.serialize_field("message", &self.message)?;
        object.serialize_field("rejected", &self.rejected)?;
        object.serialize_field("arguments", &self.arguments)?;
        object.end()
    }
}

impl Serialize for ArgumentMap<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(self.0.arguments.len()))?;
        for (name, shown) in &self.0.arguments {
            map.serialize_entry(name, &shown.value)?;
        }
        map.end()
    }
}
