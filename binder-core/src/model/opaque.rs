//! Leaves that another crate's `Deserialize` or `FromStr` reads.

use std::any::Any;

use super::{
    BoxError, Document, Layout, Same, ScalarKind, ScalarShape, Serialized, Shape, Slot, StrictForm,
};

/// Fills a slot from one value of the input.
pub(crate) type ReadFn = fn(Document<'_>, &mut dyn Slot) -> Result<(), BoxError>;

/// Gives `None` if the value cannot be written.
pub(crate) type WriteFn = fn(&dyn Any) -> Option<Serialized>;

/// The functions of a value that serde reads as a whole. Its type may lack all but the first.
#[derive(Debug)]
pub struct Opaque {
    /// Its `Deserialize`, or a `deserialize_with`.
    pub read: ReadFn,
    /// Its `Serialize` or `Display`, or a `serialize_with`.
    pub write: WriteFn,
    /// Its `PartialEq`.
    pub same: Option<Same>,
    /// The type's own shape. Rules, secrets and policy look into it, though input cannot.
    pub content: Option<fn() -> &'static Shape>,
}

impl Shape {
    /// Set if serde reads it as a whole.
    #[inline]
    pub(crate) fn as_opaque(&self) -> Option<&'static Opaque> {
        match self.layout {
            Layout::Scalar(ScalarShape { strict: StrictForm::Opaque(opaque), .. }) => Some(opaque),
            _ => None,
        }
    }

    /// The `Deserialize` of a built-in scalar that serde spells in its own way.
    #[inline]
    pub(crate) fn serde_reader(&self) -> Option<ReadFn> {
        let Layout::Scalar(scalar) = &self.layout else { return None };
        match scalar.strict {
            StrictForm::Deserialized(read) | StrictForm::DeserializedOrText(read) => Some(read),
            _ => None,
        }
    }

    /// What is known of the inside of a value that serde reads as a whole.
    #[inline]
    pub(crate) fn opaque_content(&self) -> Option<&'static Self> {
        Some(self.as_opaque()?.content?())
    }

    /// Whether it is a `serde_json::Value`, perhaps in options, boxes and newtypes.
    #[cfg_attr(not(feature = "serde_json"), expect(clippy::unused_self, reason = "no type is one"))]
    pub(crate) fn is_json_value(&self) -> bool {
        #[cfg(feature = "serde_json")]
        return self.innermost().is::<serde_json::Value>();
        #[cfg(not(feature = "serde_json"))]
        false
    }

    /// Whether serde reads it as one value of any form, as it does `serde_json::Value` and a field
    /// with `#[bind(deserialize)]`. Its [`kind`](Self::kind) is then a scalar's.
    pub fn is_opaque(&self) -> bool {
        self.unwrapped().as_opaque().is_some()
    }
}

/// Constructors for the derive.
#[doc(hidden)]
impl Shape {
    pub const fn of_opaque<T: 'static>(name: &'static str, opaque: &'static Opaque) -> Self {
        let scalar = ScalarShape { strict: StrictForm::Opaque(opaque), ..ScalarShape::FOREIGN };
        Self::new::<T>(name, Layout::Scalar(scalar))
    }

    pub const fn of_parsed<T: std::fmt::Display + 'static>(
        name: &'static str,
        parse: fn(&str, &mut dyn Slot) -> Result<(), BoxError>,
    ) -> Self {
        let scalar = ScalarShape {
            kind: ScalarKind::Other,
            parse,
            print: |value| super::cast::<T>(value).to_string(),
            same: Some(|a, b| super::cast::<T>(a).to_string() == super::cast::<T>(b).to_string()),
            strict: StrictForm::Text,
            ..ScalarShape::FOREIGN
        };
        Self::new::<T>(name, Layout::Scalar(scalar))
    }
}

/// A `ReadFn` for any type that deserializes.
pub fn deserialize<T: serde::de::DeserializeOwned + 'static>(
    document: Document<'_>,
    out: &mut dyn Slot,
) -> Result<(), BoxError> {
    out.put(T::deserialize(document)?);
    Ok(())
}
