//! Making and updating maps.

use super::{Applier, NodeAt};
use crate::error::Rejection;
use crate::input::ValueKind;
use crate::model::{Map, MapShape};
use crate::path::Step;

impl Applier<'_> {
    pub(super) fn write_entries(
        &mut self,
        shape: &MapShape,
        node: NodeAt<'_>,
        map: &mut dyn Map,
        is_stored: bool,
    ) {
        let (tree, values) = (self.tree, self.call.values);
        let (mut is_complete, mut removed) = (true, Vec::new());
        for entry in tree.accepted_children(&node) {
            let Some(source) = tree.key_source(entry, values) else { continue };
            let step = Step::Key(tree.key_text(entry, values).unwrap_or_default());
            let entry = NodeAt { node: entry, at: &node.at.element(step, shape.value) };
            let removes = entry.value().is_some_and(|sent| {
                let is_kept = self.call.takes_null_literally(sent)
                    || (!is_stored && shape.value.innermost().as_opaque().is_some());
                sent.kind == ValueKind::Null && !is_kept && !map.keeps_nulls()
            });
            shape.key.with_slot(|key| {
                let parsed = self.call.conversion.parse_key(shape.key, source, key);
                match key.value().filter(|_| is_stored) {
                    _ if parsed.is_err() => {
                        is_complete = self.mismatch(shape.key, entry, None, parsed.err());
                    }
                    Some(stored) if removes && map.value(stored).is_some() => {
                        self.note_change(entry.at);
                        removed.extend(key.take_boxed());
                    }
                    _ if removes => {}
                    Some(key) if let Some(value) = map.value_mut(key) => {
                        self.update(shape.value, entry, value);
                    }
                    _ if self.call.settings.refuses_nul_in(source) => {
                        is_complete = self.fail_at(entry.at, Rejection::nul_character(), None);
                    }
                    _ => shape.value.with_slot(|value| {
                        is_complete &= match is_stored {
                            true => self.make_listed(shape.value, entry, value),
                            false => self.make(shape.value, entry, value),
                        };
                        map.add(key, value);
                    }),
                }
            });
        }
        if !removed.is_empty() {
            map.discard(&removed);
        }
        if !is_complete {
            self.note_incomplete(node.at);
        }
    }
}
