//! Deciding on the entries of a map, whose keys may be equal though they print differently.

use std::any::Any;
use std::borrow::Cow;
use std::collections::HashMap;
use std::path::PathBuf;

use super::{Change, Decider, Destination, Stored};
use crate::convert::as_parsed;
use crate::model::{Map, MapShape};
use crate::path::{KeyReader, Step};
use crate::plan::{Key, NodeId};

impl Decider<'_> {
    pub(super) fn decide_entries(&mut self, id: NodeId, map: &MapShape, to: &Destination<'_>) {
        let (conversion, values) = (self.call.conversion, self.call.values);
        let inside = Destination { access: to.access.inside(to.at), ..*to };
        let stored_map = to.value().map(map.view);
        if let Some(stored) = stored_map {
            self.restore_line_ends(id, map, stored);
        }
        let may_be_denied = inside.access.may_deny() && !map.key.is::<String>();
        let denied_keys = if may_be_denied { self.denied_keys(map) } else { Vec::new() };

        let mut entries = self.tree.siblings(id);
        while let Some(entry) = entries.next_accepted(self.tree) {
            if self.may_skip(entry, &inside) {
                continue;
            }
            let node = &self.tree[entry];
            let source = self.tree.key_source(node, values).unwrap_or_default();
            let is_removed = (self.tree.removed_keys(&self.tree[id])).is_some_and(|keys| {
                self.tree.key_text(node, values).is_some_and(|it| keys.contains(it))
            });
            let stored =
                to.part(|value| conversion.entry(map, value, source).filter(|_| !is_removed));
            let others = match may_be_denied {
                true => self.other_spellings(map, source, stored_map, &denied_keys),
                false => Vec::new(),
            };
            let key = match node.key {
                Key::Text(span) => Cow::Borrowed(values.text(span)),
                // The tree holds this spelling, and deciding changes the tree.
                _ => Cow::Owned(self.tree.key_text(node, values).unwrap_or_default().to_owned()),
            };
            let at = &to.at.element(Step::Key(&key), map.value);
            let access = inside.access.enter_entry(at, &others);
            self.decide(entry, &Destination { at, stored, access });
        }
    }

    /// Those of `keys` that are stored, and that input may remove.
    pub(super) fn decide_removed_entries(
        &mut self,
        id: NodeId,
        map: &MapShape,
        mut keys: Vec<String>,
        to: &Destination<'_>,
    ) -> Vec<String> {
        let Some(value) = to.value() else { return Vec::new() };
        let (inside, denied_keys) = (to.access.inside(to.at), self.denied_keys(map));
        keys.retain(|key| {
            let Some(stored) = self.call.conversion.entry(map, value, key) else { return false };
            let others = self.other_spellings(map, key, Some((map.view)(value)), &denied_keys);
            let at = &to.at.element(Step::Key(key), map.value);
            let (stored, access) = (Stored::Value(stored), inside.enter_entry(at, &others));
            let write =
                self.decide_write(id, Change::RemoveRows, &Destination { at, stored, access });
            if write.is_none() {
                self.call.suppress(self.report, || at.shown_path());
            }
            write.is_some()
        });
        keys
    }

    /// The texts in deny patterns that are keys of this map, each with its value.
    fn denied_keys(&self, map: &MapShape) -> Vec<(String, Box<dyn Any>)> {
        let conversion = self.call.conversion;
        let parse = |text: &String| {
            let key = conversion.read_key(map.key, text)?;
            Some((conversion.print_key(map.key, &*key)?, key))
        };
        self.call.settings.policy.denied_texts.iter().filter_map(parse).collect()
    }

    /// How the same key is spelled in a deny pattern, in the stored map, and at its plainest.
    fn other_spellings(
        &self,
        map: &MapShape,
        text: &str,
        stored: Option<&dyn Map>,
        denied: &[(String, Box<dyn Any>)],
    ) -> Vec<String> {
        let conversion = self.call.conversion;
        let Some(key) = conversion.read_key(map.key, text) else { return Vec::new() };
        let denied = denied.iter().filter(|(_, denied)| (map.same_key)(&**denied, &*key));
        let stored =
            stored.and_then(|stored| conversion.print_key(map.key, stored.stored_key(&*key)?));
        let path = map.key.open(&*key).and_then(<dyn Any>::downcast_ref::<PathBuf>);
        let plain = path.map(|path| path.components().collect::<PathBuf>().display().to_string());
        denied.map(|(text, _)| text.clone()).chain(stored).chain(plain).collect()
    }

    /// A browser rewrites the line ends in a name, so such a key means the stored one that was drawn.
    fn restore_line_ends(&mut self, id: NodeId, map: &MapShape, stored: &dyn Map) {
        let (conversion, values) = (self.call.conversion, self.call.values);
        let mut drawn: Option<HashMap<String, String>> = None;
        let mut entries = self.tree.siblings(id);
        while let Some(entry) = entries.next_accepted(self.tree) {
            let node = &self.tree[entry];
            let text = self.tree.key_text(node, values).unwrap_or_default();
            if !text.contains(['\n', '\u{fffd}']) || !self.tree.is_from_form(node) {
                continue;
            }
            let drawn = drawn.get_or_insert_with(|| {
                let mut texts: Vec<_> = stored
                    .entries()
                    .filter_map(|(key, _)| conversion.print_key(map.key, key))
                    .collect();
                // A key that needs no rewriting comes last, and so wins.
                texts.sort_by_key(|text| !text.contains(['\r', '\0']));
                texts.into_iter().map(|text| (as_parsed(&text), text)).collect()
            });
            if let Some(stored) = drawn.get(text).filter(|stored| *stored != text) {
                self.tree[entry].key = Key::Stored(self.tree.add_key(stored.clone()));
            }
        }
    }
}
