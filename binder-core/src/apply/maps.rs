//! Making and updating maps.

use super::{Applier, NodeAt};
use crate::input::ValueKind;
use crate::model::{Map, MapShape};
use crate::path::Step;
use crate::plan::Key;

impl Applier<'_> {
    pub(super) fn write_entries(
        &mut self,
        shape: &MapShape,
        node: NodeAt<'_>,
        map: &mut dyn Map,
        is_stored: bool,
    ) {
        let (tree, values) = (self.tree, self.call.values);
        let mut is_complete = true;
        for entry in tree.accepted_children(&node) {
            let (Key::Text(as_sent) | Key::Respelled(as_sent, _)) = entry.key else { continue };
            let step = Step::Key(tree.key_text(entry, values).unwrap_or_default());
            let entry = NodeAt { node: entry, at: &node.at.element(step, shape.value) };
            let removes = entry.sent().is_some_and(|sent| sent.kind == ValueKind::Null);
            shape.key.with_slot(|key| {
                let parsed = self.call.conversion.parse_key(shape.key, values.text(as_sent), key);
                match key.value().filter(|_| is_stored) {
                    _ if parsed.is_err() => {
                        is_complete = self.mismatch(shape.key, entry, None, parsed.err());
                    }
                    Some(key) if removes && map.discard(key) => self.note_change(entry.at),
                    _ if removes => {}
                    Some(key) if let Some(value) = map.value_mut(key) => {
                        self.update(shape.value, entry, value);
                    }
                    _ => shape.value.with_slot(|value| {
                        is_complete &= match is_stored {
                            true => self.grow(shape.value, entry, value),
                            false => self.make(shape.value, entry, value),
                        };
                        map.add(key, value);
                    }),
                }
            });
        }
        if !is_complete {
            self.note_incomplete(node.at);
        }
    }
}
