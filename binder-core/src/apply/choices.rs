//! Refusing a value that its list of choices does not have.

use super::{Applier, NodeAt};
use crate::error::Rejection;
use crate::model::{Shape, Slot};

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
        let found = value.and_then(|it| self.call.hints.find_unlisted(shape, it));
        let Some(leaf) = found else { return true };
        out.take_boxed();
        self.mismatch(leaf, node, None, None)
    }
}
