//! A trail, and the value that was found at its end.

use std::any::Any;
use std::ops::Deref;

use super::{Hop, Trail};
use crate::shape::{Layout, Shape};

#[derive(Clone, Debug)]
pub(crate) struct Route<'v> {
    pub(crate) trail: Trail,
    pub(crate) value: Option<&'v dyn Any>,
}

impl<'v> Route<'v> {
    pub(crate) fn root(shape: &'static Shape, value: Option<&'v dyn Any>) -> Self {
        Self { trail: Trail::root(shape), value }
    }

    pub(crate) fn then(self, hop: Hop, shape: &'static Shape, value: Option<&'v dyn Any>) -> Self {
        Self { trail: self.trail.then(hop, shape), value }
    }

    /// Whether the two cannot be told apart from here on.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        self.shape().type_id() == other.shape().type_id()
            && self.is_secret() == other.is_secret()
            && self.path() == other.path()
    }

    /// The value as a `V`, looking inside options, boxes and newtypes until one fits.
    pub(crate) fn value_as<V: 'static>(&self) -> Option<&'v V> {
        let mut value = self.value?;
        for shape in self.shape().layers() {
            value = match &shape.layout {
                _ if shape.is::<V>() => return value.downcast_ref(),
                Layout::Option(option) => (option.get)(value)?,
                Layout::Wrapper(record) => (record.field)(value, 0)?,
                _ => break,
            };
        }
        None
    }
}

impl Deref for Route<'_> {
    type Target = Trail;

    fn deref(&self) -> &Trail {
        &self.trail
    }
}
