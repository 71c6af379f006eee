//! A part of the input as serde sees it, for the values that a `Deserialize` reads whole.

use std::fmt;
use std::ops::Range;

use serde::de::value::{BorrowedStrDeserializer, Error, MapAccessDeserializer, MapDeserializer};
use serde::de::{DeserializeSeed, Deserializer, Error as _, MapAccess, SeqAccess, Visitor};
use serde::forward_to_deserialize_any;

use super::raw_value::{RAW_VALUE, write_compact};

/// Values that are stored flat: a list or map is followed by all that is inside it.
pub(crate) trait Tokens {
    /// The key and the value at `index`.
    fn token(&self, index: usize) -> (&str, Token<'_>);
}

#[derive(Clone)]
pub(crate) enum Token<'a> {
    Null,
    Bool(bool),
    /// As it was spelled.
    Number(&'a str),
    Text(&'a str),
    /// Text from a form or a map's key, which may also spell a number or a boolean.
    Untyped(&'a str),
    Bytes(Vec<u8>),
    /// The indexes of all that is inside.
    List(Range<usize>),
    Map(Range<usize>),
    /// Bytes that are no text, or a Rust value.
    Unreadable,
    /// A field that was not sent, which only a type that asks for an option takes.
    Absent,
}

/// One value, with all that is inside it. It deserializes as `serde_json` would the same JSON.
#[derive(Clone)]
pub struct Document<'a> {
    tokens: &'a dyn Tokens,
    pub(crate) token: Token<'a>,
    /// Untyped text read as JSON, for a type that asks for a list or map.
    as_json: Option<&'a dyn Tokens>,
}

struct NoTokens;

impl Tokens for NoTokens {
    fn token(&self, _: usize) -> (&str, Token<'_>) {
        ("", Token::Unreadable)
    }
}

impl<'a> Document<'a> {
    pub(crate) fn new(tokens: &'a dyn Tokens, token: Token<'a>) -> Self {
        Self { tokens, token, as_json: None }
    }

    pub(crate) fn untyped(text: &'a str) -> Self {
        Self::new(&NoTokens, Token::Untyped(text))
    }

    pub(crate) fn text(text: &'a str) -> Self {
        Self::new(&NoTokens, Token::Text(text))
    }

    pub(crate) fn absent() -> Self {
        Self::new(&NoTokens, Token::Absent)
    }

    /// A map's key, which stands for a number or boolean only if it is spelled as JSON spells one.
    fn key(text: &'a str) -> Self {
        match is_json_number(text) || matches!(text, "true" | "false") {
            true => Self::untyped(text),
            false => Self::text(text),
        }
    }

    pub(crate) fn or_as_json(self, as_json: Option<&'a dyn Tokens>) -> Self {
        Self { as_json, ..self }
    }

    /// The elements of a list or the entries of a map.
    pub(crate) fn parts(&self) -> Parts<'a> {
        let unread = match &self.token {
            Token::List(inside) | Token::Map(inside) => inside.clone(),
            _ => 0..0,
        };
        Parts { tokens: self.tokens, unread, value: None }
    }

    fn structured(self) -> Self {
        self.as_json.map_or(self, |tokens| Self::new(tokens, tokens.token(0).1))
    }
}

/// Shows nothing of the content, which may be secret.
impl fmt::Debug for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document").finish_non_exhaustive()
    }
}

pub(crate) struct Parts<'a> {
    tokens: &'a dyn Tokens,
    unread: Range<usize>,
    /// The value of the key that was read last.
    value: Option<Document<'a>>,
}

impl<'a> Iterator for Parts<'a> {
    type Item = (&'a str, Document<'a>);

    fn next(&mut self) -> Option<Self::Item> {
        let (key, token) = self.tokens.token(self.unread.next()?);
        if let Token::List(inside) | Token::Map(inside) = &token {
            self.unread.start = inside.end;
        }
        Some((key, Document::new(self.tokens, token)))
    }
}

impl Parts<'_> {
    /// Fails if a visitor has left something unread, as a tuple does with too many elements.
    fn end<T>(self, value: T) -> Result<T, Error> {
        if self.unread.is_empty() { Ok(value) } else { Err(Error::custom("too many values")) }
    }
}

impl<'de> SeqAccess<'de> for Parts<'de> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        self.next().map(|(_, element)| seed.deserialize(element)).transpose()
    }
}

impl<'de> MapAccess<'de> for Parts<'de> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        let Some((key, value)) = self.next() else { return Ok(None) };
        self.value = Some(value);
        seed.deserialize(Document::key(key)).map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Error> {
        seed.deserialize(self.value.take().ok_or_else(|| Error::custom("a value has no key"))?)
    }
}

/// Whether `text` starts and ends as a JSON number does. Parsing it checks the rest.
pub(crate) fn is_json_number(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text).as_bytes();
    matches!(digits, [b'0'] | [b'0', b'.' | b'e' | b'E', ..] | [b'1'..=b'9', ..])
        && digits.last().is_some_and(u8::is_ascii_digit)
}

/// A number as the first of `u64`, `i64` and `f64` that holds it.
fn visit_number<'de, V: Visitor<'de>>(text: &str, visitor: V) -> Result<V::Value, Error> {
    match (text.parse(), text.parse(), text.parse::<f64>()) {
        (Ok(unsigned), ..) => visitor.visit_u64(unsigned),
        // `-0` is a float, which keeps its sign.
        (_, Ok(signed @ ..0), _) => visitor.visit_i64(signed),
        (.., Ok(float)) if float.is_finite() => visitor.visit_f64(float),
        _ => Err(Error::custom("not a finite number")),
    }
}

macro_rules! numbers {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            match self.token {
                Token::Untyped(text) if text.parse::<f64>().is_ok() => visit_number(text, visitor),
                _ => self.deserialize_any(visitor),
            }
        }
    )*};
}

macro_rules! parsed {
    ($($method:ident => $visit:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            match self.token {
                Token::Untyped(text) | Token::Number(text) if let Ok(value) = text.parse() => {
                    visitor.$visit(value)
                }
                _ => self.deserialize_any(visitor),
            }
        }
    )*};
}

macro_rules! structures {
    ($($method:ident($($unused:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $(_: $unused,)* visitor: V) -> Result<V::Value, Error> {
            self.structured().deserialize_any(visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for Document<'de> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let mut parts = self.parts();
        match self.token {
            Token::Null => visitor.visit_unit(),
            Token::Bool(value) => visitor.visit_bool(value),
            Token::Number(text) => visit_number(text, visitor),
            Token::Text(text) | Token::Untyped(text) => visitor.visit_borrowed_str(text),
            Token::Bytes(bytes) => visitor.visit_byte_buf(bytes),
            Token::List(_) => visitor.visit_seq(&mut parts).and_then(|value| parts.end(value)),
            Token::Map(_) => visitor.visit_map(&mut parts).and_then(|value| parts.end(value)),
            Token::Unreadable => Err(Error::custom("neither text nor any other JSON value")),
            Token::Absent => Err(Error::custom("no value")),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.token {
            Token::Null | Token::Absent => visitor.visit_none(),
            Token::Untyped(text) if text.trim().is_empty() => visitor.visit_none(),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.token {
            Token::Text(text) => visitor.visit_borrowed_bytes(text.as_bytes()),
            _ => self.structured().deserialize_any(visitor),
        }
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_bytes(visitor)
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.token {
            // `serde_json` shows these to no visitor that asks for text, whatever it would take.
            Token::Null | Token::Bool(_) | Token::Number(_) | Token::List(_) | Token::Map(_) => {
                Err(Error::custom(format_args!(
                    "expected {}",
                    &visitor as &dyn serde::de::Expected
                )))
            }
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_str(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        if name != RAW_VALUE {
            return visitor.visit_newtype_struct(self);
        }
        let mut json = String::new();
        write_compact(&self.structured(), &mut json)?;
        visitor.visit_map(MapDeserializer::new([(RAW_VALUE, json)].into_iter()))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        let document = self.structured();
        let mut parts = document.parts();
        match document.token {
            Token::Text(name) | Token::Untyped(name) => {
                visitor.visit_enum(BorrowedStrDeserializer::new(name))
            }
            Token::Map(_) => (visitor.visit_enum(MapAccessDeserializer::new(&mut parts)))
                .and_then(|value| parts.end(value)),
            _ => document.deserialize_any(visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }

    numbers! {
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_f32
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_f64
    }

    parsed!(deserialize_bool => visit_bool deserialize_i128 => visit_i128 deserialize_u128 => visit_u128);

    structures! {
        deserialize_seq() deserialize_map() deserialize_tuple(usize)
        deserialize_tuple_struct(&'static str, usize)
        deserialize_struct(&'static str, &'static [&'static str])
    }

    forward_to_deserialize_any!(char unit unit_struct identifier);
}
