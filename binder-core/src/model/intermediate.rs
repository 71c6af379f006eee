//! `#[bind(try_from = T)]`: a type that input fills by way of another.
//!
//! Its shape is a wrapper around the intermediate type. It holds no value of that type, though, so
//! whatever looks inside a stored one must first convert it back.

use std::any::Any;

use super::{BoxError, Layout, Record, Same, Shape, Slot, Style, Variant};

/// The conversions between a type and its intermediate one.
#[derive(Debug)]
pub struct Intermediate {
    /// Moves the intermediate value out of the first slot, and fills the second.
    pub convert: fn(&mut dyn Slot, &mut dyn Slot) -> Result<(), BoxError>,
    /// Fills the slot with an intermediate value, if the type has a way back.
    pub convert_back: fn(&dyn Any, &mut dyn Slot),
    /// The type's `PartialEq`.
    pub same: Option<Same>,
}

impl Shape {
    #[doc(hidden)]
    pub const fn of_converted<T: 'static>(
        name: &'static str,
        body: &'static [Variant],
        intermediate: &'static Intermediate,
    ) -> Self {
        let record = Record {
            variants: body,
            checks: &[],
            assemble: |_, _, _| false,
            field: |_, _| None,
            field_mut: |_, _| None,
            variant: |_| 0,
            style: Style::Converted(intermediate),
        };
        Self::new::<T>(name, Layout::Wrapper(record))
    }

    /// Whether `value`, or what its options, boxes and newtypes hold, was converted from another type.
    #[inline]
    pub(crate) fn is_converted(&self, value: &dyn Any) -> bool {
        self.inner().is_some() && self.first_converted(value).is_some()
    }

    /// The same for any value of this type.
    pub(crate) fn has_intermediate(&self) -> bool {
        self.self_and_inner()
            .filter_map(Self::as_record)
            .any(|record| record.intermediate().is_some())
    }

    /// As [`open`](Self::open), and converts back where it must.
    pub(crate) fn with_opened<R>(
        &self,
        value: &dyn Any,
        body: impl FnOnce(Option<&dyn Any>) -> R,
    ) -> R {
        match self.first_converted(value).map(|(record, value)| record.innermost_copy(value)) {
            Some(copy) => body(copy.as_ref().and_then(|(shape, copy)| shape.open(&**copy))),
            None => body(self.open(value)),
        }
    }

    /// Whether an `Option` on the way in is `None`.
    pub(crate) fn is_none(&self, value: &dyn Any) -> bool {
        self.open(value).is_none() && self.first_converted(value).is_none()
    }

    /// The outermost value in `value` that was converted from another type.
    fn first_converted<'v>(&self, mut value: &'v dyn Any) -> Option<(&Record, &'v dyn Any)> {
        for shape in self.self_and_inner() {
            value = match &shape.layout {
                Layout::Option(option) => (option.get)(value)?,
                Layout::Wrapper(record) if record.intermediate().is_some() => {
                    return Some((record, value));
                }
                Layout::Wrapper(record) => (record.field)(value, 0)?,
                _ => break,
            };
        }
        None
    }
}

impl Record {
    #[inline]
    pub(crate) fn intermediate(&self) -> Option<&'static Intermediate> {
        if let Style::Converted(intermediate) = self.style { Some(intermediate) } else { None }
    }

    /// Gives `body` what a wrapper holds, or else what it converts back to.
    pub(crate) fn with_wrapped<R>(
        &self,
        value: &dyn Any,
        body: impl FnOnce(&dyn Any) -> R,
    ) -> Option<R> {
        match self.intermediate() {
            Some(_) => self.convert_back(value).map(|copy| body(&*copy)),
            None => (self.field)(value, 0).map(body),
        }
    }

    /// Makes a wrapper around what `fill` makes. `Ok` with no value means that `fill` made none.
    pub(crate) fn wrap(
        &self,
        out: &mut dyn Slot,
        fill: &mut dyn FnMut(&mut dyn Slot) -> bool,
    ) -> Result<(), BoxError> {
        let Some(intermediate) = self.intermediate() else {
            (self.assemble)(0, &mut |parts| fill(parts[0]), out);
            return Ok(());
        };
        let convert = |slot: &mut dyn Slot| fill(slot).then(|| (intermediate.convert)(slot, out));
        self.wrapped().shape().with_slot(convert).unwrap_or(Ok(()))
    }

    fn convert_back(&self, value: &dyn Any) -> Option<Box<dyn Any>> {
        self.wrapped().shape().with_slot(|slot| {
            (self.intermediate()?.convert_back)(value, slot);
            slot.take_boxed()
        })
    }

    /// Converts back until the copy can be opened, and gives that with its type.
    fn innermost_copy(&self, value: &dyn Any) -> Option<(&'static Shape, Box<dyn Any>)> {
        let (shape, copy) = (self.wrapped().shape(), self.convert_back(value)?);
        match shape.first_converted(&*copy) {
            Some((record, inner)) => record.innermost_copy(inner),
            None => Some((shape, copy)),
        }
    }
}
