//! Moving typed values through code that does not know their type, without allocating.

use std::any::Any;

/// Room for one value, which is an `Option<T>` on some caller's stack.
pub trait Slot: Any {
    /// The value, if there is one.
    fn value(&self) -> Option<&dyn Any>;
    /// The value, if there is one.
    fn value_mut(&mut self) -> Option<&mut dyn Any>;
    /// Overwrites `target` with the value, if there is one.
    fn move_into(&mut self, target: &mut dyn Any);
    /// Moves the value to the heap.
    fn take_boxed(&mut self) -> Option<Box<dyn Any>>;
    /// Fills the slot from the heap.
    fn put_boxed(&mut self, value: Box<dyn Any>);
}

impl<T: 'static> Slot for Option<T> {
    fn value(&self) -> Option<&dyn Any> {
        match self {
            Some(value) => Some(value),
            None => None,
        }
    }

    fn value_mut(&mut self) -> Option<&mut dyn Any> {
        match self {
            Some(value) => Some(value),
            None => None,
        }
    }

    fn move_into(&mut self, target: &mut dyn Any) {
        if let Some(value) = self.take() {
            *cast_mut(target) = value;
        }
    }

    fn take_boxed(&mut self) -> Option<Box<dyn Any>> {
        match self.take() {
            Some(value) => Some(Box::new(value)),
            None => None,
        }
    }

    fn put_boxed(&mut self, value: Box<dyn Any>) {
        match value.downcast() {
            Ok(value) => *self = Some(*value),
            Err(_) => wrong_shape(),
        }
    }
}

impl dyn Slot {
    /// Fills the slot.
    #[inline]
    pub fn put<T: 'static>(&mut self, value: T) {
        *cast_mut(self) = Some(value);
    }

    /// Empties the slot.
    #[inline]
    pub fn take<T: 'static>(&mut self) -> Option<T> {
        cast_mut::<Option<T>>(self).take()
    }
}

pub(super) type Borrower<'a> = dyn FnMut(&mut dyn Slot) + 'a;

pub(super) fn lend<T: 'static>(body: &mut Borrower<'_>) {
    body(&mut None::<T>);
}

/// Recovers the type that a shape was made for.
#[inline]
pub fn cast<T: 'static>(value: &dyn Any) -> &T {
    match value.downcast_ref() {
        Some(value) => value,
        None => wrong_shape(),
    }
}

/// Recovers the type that a shape was made for.
#[inline]
pub fn cast_mut<T: 'static>(value: &mut dyn Any) -> &mut T {
    match value.downcast_mut() {
        Some(value) => value,
        None => wrong_shape(),
    }
}

/// No input leads here: only a `Bindable` written by hand around another type's shape does.
#[cold]
fn wrong_shape() -> ! {
    panic!("a `Bindable::SHAPE` describes a type other than `Self`")
}
