//! Leaving an `Arc` or `Rc` shared if input changes nothing in it.
//!
//! The update runs on a copy, and the old handle is put back unless something was written.
//! `changed()` cannot tell that: it misses what a setter does on the side, and a value that differs
//! from the old one but prints alike.

use std::any::Any;

use super::{Applier, NodeAt};
use crate::model::{Layout, ScalarKind, Shape, Slot};

#[derive(Default)]
pub(super) struct Sharing {
    /// Whether the value that is being updated is in a copy of a shared one.
    is_in_copy: bool,
    writes: usize,
}

impl Sharing {
    #[inline]
    pub(super) fn note_write(&mut self) {
        self.writes += 1;
    }

    /// Whether `old` is shared, and sure to be just what `new` is, which compares as the same.
    #[inline]
    pub(super) fn can_keep(&self, shape: &Shape, old: &dyn Any, new: &dyn Slot) -> bool {
        (self.is_in_copy || shape.self_and_inner().any(|inner| inner.share.is_some()))
            && new.value().is_some_and(|new| is_identical(shape, old, new))
    }
}

/// A struct or newtype may differ in skipped fields, and a user's type in what it does not print.
fn is_identical(shape: &Shape, old: &dyn Any, new: &dyn Any) -> bool {
    let both = |shape, old, new| match (old, new) {
        (Some(old), Some(new)) => is_identical(shape, old, new),
        (old, new) => old.is_none() && new.is_none(),
    };
    match &shape.layout {
        Layout::Scalar(scalar) => {
            !matches!(scalar.kind, ScalarKind::Other | ScalarKind::File)
                && (scalar.print)(old) == (scalar.print)(new)
        }
        Layout::Choice(_) => true,
        Layout::Option(option) => both(option.inner, (option.get)(old), (option.get)(new)),
        Layout::Wrapper(record) if shape.share.is_some() => {
            both(record.wrapped().shape(), (record.field)(old, 0), (record.field)(new, 0))
        }
        Layout::List(list) => ((list.view)(old).elements().zip((list.view)(new).elements()))
            .all(|(old, new)| is_identical(list.element, old, new)),
        _ => false,
    }
}

impl Applier<'_> {
    pub(super) fn update_shared(
        &mut self,
        shape: &'static Shape,
        share: fn(&dyn Any, &mut dyn Slot),
        node: NodeAt<'_>,
        target: &mut dyn Any,
    ) {
        shape.with_slot(|handle| {
            share(target, handle);
            let Sharing { is_in_copy, writes } = self.sharing;
            self.sharing.is_in_copy |= handle.value().is_some();
            self.update_content(shape, node, target);
            self.sharing.is_in_copy = is_in_copy;
            if self.sharing.writes == writes {
                handle.move_into(target);
            }
        });
    }
}
