//! Making and updating maps.

use std::any::Any;

use super::{Applier, NodeAt};
use crate::error::Rejection;
use crate::input::ValueKind;
use crate::model::{Map, MapShape};
use crate::path::Step;
use crate::plan::{Content, Write};

impl Applier<'_> {
    pub(super) fn write_entries(
        &mut self,
        shape: &MapShape,
        node: NodeAt<'_>,
        map: &mut dyn Map,
        is_stored: bool,
    ) {
        if is_stored && node.writes(Write::RemoveEntries) {
            self.remove_entries(shape, node, map);
        }
        let is_complete = match node.content {
            Content::Object(..) => self.add_from_object(shape, node, map),
            _ => self.write_each_entry(shape, node, map, is_stored),
        };
        if !is_complete {
            self.note_incomplete(node.at);
        }
    }

    /// This comes first, so that an entry which was added under the same key is made anew.
    fn remove_entries(&mut self, shape: &MapShape, node: NodeAt<'_>, map: &mut dyn Map) {
        let mut keys = Vec::new();
        for text in self.tree.removed_keys(node.node).into_iter().flatten() {
            self.note_change(&node.at.element(Step::Key(text), shape.value));
            keys.extend(self.call.conversion.read_key(shape.key, text));
        }
        map.discard(&keys);
    }

    /// Says whether every entry could be made.
    pub(super) fn write_each_entry(
        &mut self,
        shape: &MapShape,
        node: NodeAt<'_>,
        map: &mut dyn Map,
        is_stored: bool,
    ) -> bool {
        let (tree, mut is_complete, mut removed) = (self.tree, true, Vec::new());
        for entry in tree.accepted_children(&node) {
            let step = Step::Key(tree.key_text(entry, self.call.values).unwrap_or_default());
            let entry = NodeAt { node: entry, at: &node.at.element(step, shape.value) };
            is_complete &= self.write_entry(shape, entry, map, is_stored.then_some(&mut removed));
        }
        if !removed.is_empty() {
            map.discard(&removed);
        }
        is_complete
    }

    /// `false` means that a new entry could not be made. A stored map collects the keys to remove.
    #[inline]
    pub(super) fn write_entry(
        &mut self,
        shape: &MapShape,
        entry: NodeAt<'_>,
        map: &mut dyn Map,
        mut removed: Option<&mut Vec<Box<dyn Any>>>,
    ) -> bool {
        let Some(source) = self.tree.key_source(&entry, self.call.values) else { return true };
        let is_stored = removed.is_some();
        let removes = entry.value().is_some_and(|sent| {
            let is_kept = || {
                self.call.takes_null_literally(sent)
                    || (!is_stored && shape.value.innermost().as_opaque().is_some())
                    || map.keeps_nulls()
            };
            sent.kind == ValueKind::Null && !is_kept()
        });
        shape.key.with_slot(|key| {
            let parsed = self.call.conversion.parse_key(shape.key, source, key);
            match key.value().filter(|_| is_stored) {
                _ if parsed.is_err() => return self.mismatch(shape.key, entry, None, parsed.err()),
                Some(stored) if removes && map.value(stored).is_some() => {
                    self.note_change(entry.at);
                    removed.iter_mut().for_each(|removed| removed.extend(key.take_boxed()));
                }
                _ if removes => {}
                Some(key) if let Some(value) = map.value_mut(key) => {
                    self.update(shape.value, entry, value);
                }
                _ if self.call.settings.refuses_nul_in(source) => {
                    return self.fail_at(entry.at, Rejection::nul_character(), None);
                }
                _ if shape.key.has_intermediate()
                    && !self.key_passes_rules(shape.key, entry.at, source) =>
                {
                    return false;
                }
                _ => {
                    return shape.value.with_slot(|value| {
                        let made = match is_stored {
                            true => self.make_listed(shape.value, entry, value),
                            false => self.make(shape.value, entry, value),
                        };
                        map.add(key, value);
                        made
                    });
                }
            }
            true
        })
    }
}
