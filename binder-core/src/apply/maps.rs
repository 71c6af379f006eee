//! Making and updating maps.

use super::Applier;
use crate::input::ValueKind;
use crate::model::{Map, MapShape, Slot};
use crate::path::{Cursor, Step};
use crate::plan::{Key, Node};

impl Applier<'_> {
    pub(super) fn make_map(
        &mut self,
        shape: &MapShape,
        node: &Node,
        at: &Cursor<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        self.write_entries(shape, node, at, (shape.put_empty)(out), false);
        true
    }

    pub(super) fn update_map(
        &mut self,
        shape: &MapShape,
        node: &Node,
        at: &Cursor<'_>,
        map: &mut dyn Map,
    ) {
        self.write_entries(shape, node, at, map, true);
    }

    fn write_entries(
        &mut self,
        shape: &MapShape,
        node: &Node,
        at: &Cursor<'_>,
        map: &mut dyn Map,
        is_existing: bool,
    ) {
        let (tree, values) = (self.tree, self.call.values);
        let mut lacks_entry = false;
        for entry in tree.accepted_children(node) {
            let (Key::Text(as_sent) | Key::Respelled(as_sent, _)) = entry.key else { continue };
            let canonical = tree.key_text(entry, values).unwrap_or_default();
            let at = at.element(Step::Key(canonical), shape.value);
            lacks_entry |= !shape.key.with_slot(|key| {
                match self.call.conversion.parse_key(shape.key, values.text(as_sent), key) {
                    Ok(()) => self.write_entry(shape, entry, &at, (map, is_existing), key),
                    Err(source) => self.mismatch(shape.key, entry, &at, None, Some(source)),
                }
            });
        }
        if lacks_entry {
            self.note_incomplete(at);
        }
    }

    /// `false` means that a new entry could not be made.
    fn write_entry(
        &mut self,
        shape: &MapShape,
        node: &Node,
        at: &Cursor<'_>,
        (map, is_existing): (&mut dyn Map, bool),
        key: &mut dyn Slot,
    ) -> bool {
        let removes = node.sent().is_some_and(|sent| sent.kind == ValueKind::Null);
        match key.value().filter(|_| is_existing) {
            Some(key) if removes && map.discard(key) => self.note_change(at),
            _ if removes => {}
            Some(key) if let Some(value) = map.value_mut(key) => {
                self.update(shape.value, node, at, value);
            }
            _ => {
                return shape.value.with_slot(|value| {
                    let made = match is_existing {
                        true => self.make_noting_changes(shape.value, node, at, value),
                        false => self.make(shape.value, node, at, value),
                    };
                    map.add(key, value);
                    made
                });
            }
        }
        true
    }
}
