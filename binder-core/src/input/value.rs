//! One value, as a caller hands it in.

use std::any::{Any, TypeId, type_name};
use std::borrow::Cow;
use std::sync::{Arc, Mutex, PoisonError};
use std::{fmt, io};

use super::Values;

/// One input value. Text, booleans, numbers, `Option`s and `Vec`s of them convert into it.
///
/// ```
/// use binder_core::{Value, Values};
///
/// let mut values = Values::new();
/// values.push("age", 20);
/// values.push("note", Value::Null);
/// values.push("tags", vec!["new", "red"]);
/// assert_eq!(values.get("age"), Some("20"));
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub enum Value {
    /// No value: clears an `Option` or a collection, or removes a map entry.
    Null,
    /// A boolean.
    Bool(bool),
    /// A number of any primitive type.
    Number(Number),
    /// Text, to be converted to the field's type.
    Text(String),
    /// A Rust value that needs no conversion, made by [`Value::object`].
    Object(Object),
    /// A list or map of values, made from a `Vec` or by deserializing.
    Structure(Structure),
}

impl Value {
    /// Wraps a Rust value, which a field of the same type takes without conversion.
    ///
    /// The value is moved, not copied: if the input is cloned, the first bind gets it and later
    /// ones report a `typeMismatch`.
    pub fn object<T: Any + Send>(value: T) -> Self {
        Self::Object(Object::new(value, None))
    }

    /// An object that fields of bytes or text can take as well, such as an upload.
    #[doc(hidden)]
    pub fn with_content<T: ReadBytes + Clone>(value: T) -> Self {
        Self::Object(Object::new(value.clone(), Some(Box::new(value))))
    }
}

/// Names the variant only, since the value may be a secret.
impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Null => "Null",
            Self::Bool(_) => "Bool(..)",
            Self::Number(_) => "Number(..)",
            Self::Text(_) => "Text(..)",
            Self::Object(_) => "Object(..)",
            Self::Structure(_) => "Structure(..)",
        })
    }
}

/// A number of any primitive type, kept exactly.
#[derive(Clone, Copy, Debug)]
pub struct Number(Primitive);

#[derive(Clone, Copy, Debug)]
enum Primitive {
    Signed(i128),
    Unsigned(u128),
    Single(f32),
    Double(f64),
}

impl Number {
    /// Whether this is a float so large that the whole number it was made from may be lost.
    pub(super) fn may_be_rounded(self) -> bool {
        let (size, exact_below, safe_digits) = match self.0 {
            Primitive::Signed(_) | Primitive::Unsigned(_) => return false,
            Primitive::Single(float) => (f64::from(float), 2_f64.powi(24), f32::DIGITS),
            Primitive::Double(float) => (float, 2_f64.powi(53), f64::DIGITS),
        };
        // A short one such as `1e18` was written as a float. Past 64 bits, parsers also turn
        // integer literals into floats, so that nothing can be told from the digits.
        let is_short = || self.to_string().trim_matches(['-', '0']).len() <= safe_digits as usize;
        size.abs() >= exact_below && (size.abs() >= 2_f64.powi(63) || !is_short())
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Primitive::Signed(number) => number.fmt(f),
            Primitive::Unsigned(number) => number.fmt(f),
            Primitive::Single(number) => number.fmt(f),
            Primitive::Double(number) => number.fmt(f),
        }
    }
}

/// A list or map of values. It is stored flat, so no depth of nesting can overflow the stack.
#[derive(Clone, Debug)]
pub struct Structure(pub(super) Box<Values>);

/// The bytes of an [`Object`].
pub trait ReadBytes: Any + Send + Sync {
    /// Reads all the bytes.
    fn bytes(&self) -> io::Result<Vec<u8>>;

    /// Reads them as text, or gives `None` if they are not in the expected encoding.
    fn text(&self) -> io::Result<Option<String>> {
        Ok(String::from_utf8(self.bytes()?).ok())
    }

    /// The file's name, if it is a file.
    fn name(&self) -> Option<&str> {
        None
    }
}

/// What the rules for files need to know about an upload.
pub trait Upload {
    /// The name that the client gave.
    fn file_name(&self) -> &str;
    /// The content type that the client declared.
    fn content_type(&self) -> Option<&str>;
    /// The size in bytes.
    fn size(&self) -> u64;
}

impl ReadBytes for Vec<u8> {
    fn bytes(&self) -> io::Result<Vec<u8>> {
        Ok(self.clone())
    }
}

/// A Rust value that needs no conversion, made by [`Value::object`].
#[derive(Clone)]
pub struct Object(Arc<Shared>);

struct Shared {
    type_id: TypeId,
    type_name: &'static str,
    value: Mutex<Option<Box<dyn Any + Send>>>,
    content: Option<Box<dyn ReadBytes>>,
}

impl Object {
    fn new<T: Any + Send>(value: T, content: Option<Box<dyn ReadBytes>>) -> Self {
        Self(Arc::new(Shared {
            type_id: TypeId::of::<T>(),
            type_name: type_name::<T>(),
            value: Mutex::new(Some(Box::new(value))),
            content,
        }))
    }

    pub(crate) fn value_type(&self) -> TypeId {
        self.0.type_id
    }

    pub(crate) fn type_name(&self) -> &'static str {
        self.0.type_name
    }

    pub(crate) fn take(&self) -> Option<Box<dyn Any + Send>> {
        self.0.value.lock().unwrap_or_else(PoisonError::into_inner).take()
    }

    pub(crate) fn content(&self) -> Option<&dyn ReadBytes> {
        self.0.content.as_deref()
    }
}

impl fmt::Debug for Object {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Object<{}>", self.0.type_name)
    }
}

macro_rules! from_numbers {
    ($variant:ident: $($number:ty)*) => {$(
        impl From<$number> for Value {
            fn from(number: $number) -> Self {
                Self::Number(Number(Primitive::$variant(number as _)))
            }
        }
    )*};
}

from_numbers!(Signed: i8 i16 i32 i64 i128 isize);
from_numbers!(Unsigned: u8 u16 u32 u64 u128 usize);
from_numbers!(Single: f32);
from_numbers!(Double: f64);

macro_rules! from_text {
    ($($text:ty),*) => {$(
        impl From<$text> for Value {
            fn from(text: $text) -> Self {
                Self::Text(text.into())
            }
        }
    )*};
}

from_text!(&str, String, &String, Box<str>, Cow<'_, str>, char);

impl From<bool> for Value {
    fn from(value: bool) -> Self {
        Self::Bool(value)
    }
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

impl<T: Into<Self>> From<Vec<T>> for Value {
    fn from(elements: Vec<T>) -> Self {
        Self::Structure(Structure(Box::new(Values::list(elements.into_iter().map(Into::into)))))
    }
}
