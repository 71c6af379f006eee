//! Writing a value through its `Serialize`, so that a form can show what serde reads whole.

use std::fmt::{Display, Write};

use serde::de::value::Error;
use serde::ser::{
    Error as _, Serialize, SerializeMap, SerializeSeq, SerializeStruct, SerializeStructVariant,
    SerializeTuple, SerializeTupleStruct, SerializeTupleVariant, Serializer,
};

use super::raw_value::RAW_VALUE;

/// A value as serde writes it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Serialized {
    /// A string, with no quotes or escapes.
    Text(String),
    /// Anything else.
    Json(String),
}

impl Serialized {
    /// What an input shows for it.
    pub(crate) fn into_text(self) -> String {
        match self {
            Self::Json(json) if json == "null" => String::new(),
            Self::Text(text) | Self::Json(text) => text,
        }
    }
}

/// Serializes to JSON. It spares the core a dependency on `serde_json`.
#[derive(Debug, Default)]
pub struct JsonWriter {
    json: String,
    /// The value, if it is nothing but a string.
    text: Option<String>,
}

impl JsonWriter {
    /// What `serialize` writes, unless it fails.
    pub fn run(serialize: impl FnOnce(&mut Self) -> Result<(), Error>) -> Option<Serialized> {
        let mut writer = Self::default();
        serialize(&mut writer).ok()?;
        Some(writer.text.map_or(Serialized::Json(writer.json), Serialized::Text))
    }

    fn write(&mut self, value: impl Display) -> Result<(), Error> {
        // Writing to a `String` cannot fail.
        _ = write!(self.json, "{value}");
        Ok(())
    }

    fn open(
        &mut self,
        variant: Option<&str>,
        opening: char,
        closing: &'static str,
    ) -> Compound<'_> {
        if let Some(variant) = variant {
            self.json.push('{');
            write_string(variant, &mut self.json);
            self.json.push(':');
        }
        self.json.push(opening);
        Compound { writer: self, closing, is_empty: true }
    }
}

/// Adds `text` to `json` as a string.
pub(crate) fn write_string(text: &str, json: &mut String) {
    json.push('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => json.extend(['\\', c]),
            '\n' => json.push_str("\\n"),
            ..' ' => _ = write!(json, "\\u{:04x}", u32::from(c)),
            _ => json.push(c),
        }
    }
    json.push('"');
}

macro_rules! displayed {
    ($($method:ident: $type:ty),*) => {$(
        fn $method(self, value: $type) -> Result<(), Error> {
            self.write(value)
        }
    )*};
}

macro_rules! floats {
    ($($method:ident: $type:ty),*) => {$(
        fn $method(self, value: $type) -> Result<(), Error> {
            if value.is_finite() { self.write(format_args!("{value:?}")) } else { self.write("null") }
        }
    )*};
}

impl<'w> Serializer for &'w mut JsonWriter {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Compound<'w>;
    type SerializeTuple = Compound<'w>;
    type SerializeTupleStruct = Compound<'w>;
    type SerializeTupleVariant = Compound<'w>;
    type SerializeMap = Compound<'w>;
    type SerializeStruct = Compound<'w>;
    type SerializeStructVariant = Compound<'w>;

    displayed!(
        serialize_bool: bool, serialize_i8: i8, serialize_i16: i16, serialize_i32: i32,
        serialize_i64: i64, serialize_i128: i128, serialize_u8: u8, serialize_u16: u16,
        serialize_u32: u32, serialize_u64: u64, serialize_u128: u128
    );
    floats!(serialize_f32: f32, serialize_f64: f64);

    fn serialize_str(self, text: &str) -> Result<(), Error> {
        match self.json.is_empty() {
            true => self.text = Some(text.to_owned()),
            false => write_string(text, &mut self.json),
        }
        Ok(())
    }

    fn serialize_char(self, c: char) -> Result<(), Error> {
        self.serialize_str(c.encode_utf8(&mut [0; 4]))
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<(), Error> {
        self.collect_seq(bytes)
    }

    fn serialize_unit(self) -> Result<(), Error> {
        self.write("null")
    }

    fn serialize_none(self) -> Result<(), Error> {
        self.serialize_unit()
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<(), Error> {
        value.serialize(self)
    }

    fn serialize_unit_struct(self, _: &str) -> Result<(), Error> {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Result<(), Error> {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &str,
        value: &T,
    ) -> Result<(), Error> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &str,
        _: u32,
        variant: &str,
        value: &T,
    ) -> Result<(), Error> {
        self.collect_map([(variant, value)])
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Compound<'w>, Error> {
        Ok(self.open(None, '[', "]"))
    }

    fn serialize_tuple(self, _: usize) -> Result<Compound<'w>, Error> {
        self.serialize_seq(None)
    }

    fn serialize_tuple_struct(self, _: &str, _: usize) -> Result<Compound<'w>, Error> {
        self.serialize_seq(None)
    }

    fn serialize_tuple_variant(
        self,
        _: &str,
        _: u32,
        variant: &str,
        _: usize,
    ) -> Result<Compound<'w>, Error> {
        Ok(self.open(Some(variant), '[', "]}"))
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Compound<'w>, Error> {
        Ok(self.open(None, '{', "}"))
    }

    fn serialize_struct(self, name: &str, _: usize) -> Result<Compound<'w>, Error> {
        match name {
            RAW_VALUE => Ok(Compound { writer: self, closing: "", is_empty: true }),
            _ => self.serialize_map(None),
        }
    }

    fn serialize_struct_variant(
        self,
        _: &str,
        _: u32,
        variant: &str,
        _: usize,
    ) -> Result<Compound<'w>, Error> {
        Ok(self.open(Some(variant), '{', "}}"))
    }
}

/// An array or object that is being written.
#[derive(Debug)]
pub struct Compound<'w> {
    writer: &'w mut JsonWriter,
    closing: &'static str,
    is_empty: bool,
}

impl Compound<'_> {
    fn element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        if !std::mem::take(&mut self.is_empty) {
            self.writer.json.push(',');
        }
        value.serialize(&mut *self.writer)
    }

    fn field<T: Serialize + ?Sized>(&mut self, key: &str, value: &T) -> Result<(), Error> {
        if key != RAW_VALUE {
            return self.serialize_entry(key, value);
        }
        let json = JsonWriter::run(|writer| value.serialize(writer));
        self.writer
            .write(json.ok_or_else(|| Error::custom("the raw value has no text"))?.into_text())
    }
}

impl SerializeMap for Compound<'_> {
    type Ok = ();
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
        let key = JsonWriter::run(|writer| key.serialize(writer));
        self.element(&key.ok_or_else(|| Error::custom("the key has no text"))?.into_text())?;
        self.writer.write(':')
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        value.serialize(&mut *self.writer)
    }

    fn end(self) -> Result<(), Error> {
        self.writer.write(self.closing)
    }
}

macro_rules! compound {
    ($($trait:ident::$method:ident($($key:ident)?) => $through:ident),*) => {$(
        impl $trait for Compound<'_> {
            type Ok = ();
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, $($key: &str,)? value: &T) -> Result<(), Error> {
                self.$through($($key,)? value)
            }

            fn end(self) -> Result<(), Error> {
                self.writer.write(self.closing)
            }
        }
    )*};
}

compound!(
    SerializeSeq::serialize_element() => element,
    SerializeTuple::serialize_element() => element,
    SerializeTupleStruct::serialize_field() => element,
    SerializeTupleVariant::serialize_field() => element,
    SerializeStruct::serialize_field(key) => field,
    SerializeStructVariant::serialize_field(key) => serialize_entry
);
