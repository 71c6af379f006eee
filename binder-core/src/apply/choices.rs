//! Refusing a value that its list of choices does not have.

use std::any::Any;

use super::{Applier, NodeAt};
use crate::error::Rejection;
use crate::hints::Hints;
use crate::model::{Layout, Shape, Slot};
use crate::path::MAX_DEPTH;

impl Applier<'_> {
    #[cold]
    pub(super) fn report_missing_choices(&mut self, leaf: &Shape, node: NodeAt<'_>) -> bool {
        if self.call.trial.is_some() {
            // The variant must not be passed over for it. The call proper reports it.
            self.errors += 1;
            return false;
        }
        self.fail(node, Rejection::missing_choices(leaf))
    }

    /// Empties `out` if the value, which came ready-made, has a choice that text could not have made.
    pub(super) fn check_choices(
        &mut self,
        shape: &Shape,
        node: NodeAt<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        let value = out.value().filter(|_| self.call.settings.has_choices);
        let found = value.and_then(|it| find_unlisted(self.call.hints, shape, it, 2 * MAX_DEPTH));
        let Some(leaf) = found else { return true };
        out.take_boxed();
        self.mismatch(leaf, node, None, None)
    }
}

/// The type of the first part that is not in its list, or is too deep to tell.
fn find_unlisted<'s>(
    hints: &Hints,
    shape: &'s Shape,
    value: &dyn Any,
    depth: usize,
) -> Option<&'s Shape> {
    let below = |shape: &'static Shape, part: &dyn Any| match depth.checked_sub(1) {
        Some(depth) => find_unlisted(hints, shape, part, depth),
        None => shape.self_and_below().find(|it| it.own_choices().is_some()),
    };
    match &shape.layout {
        Layout::Scalar(_) if hints.is_unlisted(shape, value) => Some(shape),
        Layout::Scalar(_) => below(shape.opaque_content()?, value),
        Layout::Option(option) => below(option.inner, (option.get)(value)?),
        Layout::List(list) => (list.view)(value).elements().find_map(|it| below(list.element, it)),
        Layout::Map(map) => (map.view)(value).entries().find_map(|(_, it)| below(map.value, it)),
        _ => {
            let record = shape.as_record()?;
            let fields = record.variant_of(value).fields().iter().enumerate();
            (fields.filter(|(_, field)| field.is_writable()))
                .find_map(|(index, field)| below(field.shape(), (record.field)(value, index)?))
        }
    }
}
