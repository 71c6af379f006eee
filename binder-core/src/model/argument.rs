//! The values that a message is filled in with, and that a rule compares with.

use std::any::Any;
use std::borrow::Cow;
use std::fmt;

use serde::{Serialize, Serializer};

use super::{Layout, ScalarKind, Shape};

/// A detail of an error or a rule, such as the `min` of a range.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Argument {
    /// Yes or no.
    Bool(bool),
    /// A whole number.
    Integer(i128),
    /// Any other number.
    Float(f64),
    /// Text.
    Text(Cow<'static, str>),
    /// Several values, shown with commas between them.
    List(Vec<Self>),
}

impl Argument {
    /// A value of this shape, if its type prints it as one text.
    pub(crate) fn of(shape: &Shape, value: &dyn Any) -> Option<Self> {
        let inner = shape.open(value)?;
        Self::number(shape, value).or_else(|| match &shape.innermost().layout {
            _ if let Some(&value) = inner.downcast_ref() => Some(Self::Bool(value)),
            // A type with no `same` is one that only a `with` module can print.
            Layout::Scalar(scalar) => scalar.same.map(|_| (scalar.print)(inner).into()),
            Layout::Choice(record) => Some(record.variant_of(inner).name().into()),
            _ => None,
        })
    }

    /// A value of this shape, if it is a float or an integer.
    pub(crate) fn number(shape: &Shape, value: &dyn Any) -> Option<Self> {
        let Layout::Scalar(scalar) = &shape.innermost().layout else { return None };
        let value = shape.open(value)?;
        match (value.downcast_ref::<f64>(), value.downcast_ref::<f32>(), scalar.kind) {
            (Some(float), ..) => Some((*float).into()),
            (_, Some(float), _) => Some((*float).into()),
            (.., ScalarKind::Integer) => (scalar.print)(value).parse().ok().map(Self::Integer),
            _ => None,
        }
    }
}

impl fmt::Display for Argument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(value) => value.fmt(f),
            Self::Integer(value) => value.fmt(f),
            Self::Float(value) => value.fmt(f),
            Self::Text(value) => value.fmt(f),
            Self::List(values) => values.iter().enumerate().try_for_each(|(index, value)| {
                write!(f, "{}{value}", if index == 0 { "" } else { ", " })
            }),
        }
    }
}

/// Integers beyond 64 bits are written as text, since few formats hold them.
impl Serialize for Argument {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Bool(value) => value.serialize(serializer),
            Self::Integer(value) => match (i64::try_from(*value), u64::try_from(*value)) {
                (Ok(value), _) => value.serialize(serializer),
                (_, Ok(value)) => value.serialize(serializer),
                _ => serializer.collect_str(value),
            },
            Self::Float(value) => value.serialize(serializer),
            Self::Text(value) => value.serialize(serializer),
            Self::List(values) => values.serialize(serializer),
        }
    }
}

macro_rules! from_integers {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Argument {
            fn from(value: $integer) -> Self {
                i128::try_from(value).map_or_else(|_| value.to_string().into(), Self::Integer)
            }
        }
    )*};
}

from_integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl From<bool> for Argument {
    fn from(value: bool) -> Self {
        Self::Bool(value)
    }
}

impl From<f64> for Argument {
    fn from(value: f64) -> Self {
        Self::Float(value)
    }
}

impl From<f32> for Argument {
    fn from(value: f32) -> Self {
        // Widening by way of text keeps 0.1 from showing as 0.10000000149.
        Self::Float(value.to_string().parse().unwrap_or(value.into()))
    }
}

impl From<String> for Argument {
    fn from(value: String) -> Self {
        Self::Text(value.into())
    }
}

impl From<&str> for Argument {
    fn from(value: &str) -> Self {
        value.to_owned().into()
    }
}

impl<T: Into<Self>> From<Vec<T>> for Argument {
    fn from(values: Vec<T>) -> Self {
        Self::List(values.into_iter().map(Into::into).collect())
    }
}
