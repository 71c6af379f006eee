//! The JSON shape of errors. It is part of the API: keys may be added, but never removed.

use serde::ser::{Serialize, SerializeMap, SerializeStruct, Serializer};

use super::{BindError, BindingResult};
use crate::error::{FieldError, GlobalError, Rejection};

/// `{"errors": [...]}`, with field errors first.
impl Serialize for BindingResult {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let fields = self.field_errors().map(Described::from);
        let errors: Vec<_> = fields.chain(self.global_errors().map(Described::from)).collect();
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
        Described::from(self).serialize(serializer)
    }
}

/// As a field error, with `field` and `rejected` null.
impl Serialize for GlobalError {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Described::from(self).serialize(serializer)
    }
}

struct Described<'a> {
    field: Option<&'a str>,
    code: &'a str,
    message: String,
    rejected: Option<&'a str>,
    arguments: Arguments<'a>,
}

struct Arguments<'a>(&'a Rejection);

impl<'a> From<&'a FieldError> for Described<'a> {
    fn from(error: &'a FieldError) -> Self {
        Self {
            field: Some(error.field()),
            code: error.code(),
            message: error.message(),
            rejected: error.rejected(),
            arguments: Arguments(&error.rejection),
        }
    }
}

impl<'a> From<&'a GlobalError> for Described<'a> {
    fn from(error: &'a GlobalError) -> Self {
        let (code, message) = (error.code(), error.message());
        Self { field: None, code, message, rejected: None, arguments: Arguments(&error.rejection) }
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

impl Serialize for Arguments<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(self.0.arguments.len()))?;
        for (name, value) in &self.0.arguments {
            map.serialize_entry(name, value)?;
        }
        map.end()
    }
}
