//! Names such as `example.com` and `Weight [kg]`, which look like paths but are a map's keys.

use super::unresolved::NameFault;
use super::{Item, Resolver};
use crate::error::PathFault;
use crate::input::{NameKind, Role, ValueKind};
use crate::model::Layout;
use crate::path::{Notation, Segments};
use crate::plan::{Key, NodeId};

impl<'a> Resolver<'a> {
    /// Gives a name that failed at `failed` as a whole to the nearest map that takes all other
    /// names, and says whether there is one that can have it.
    pub(super) fn try_as_key(&mut self, failed: NodeId, item: &Item, why: &NameFault) -> bool {
        let (name, name_kind) = self.call.values.name_at(item.entry);
        let is_bad_path =
            matches!(why, NameFault::Unknown | NameFault::Invalid(_) | NameFault::BadKey(..));
        if !is_bad_path || name_kind != NameKind::Path || item.sent.role != Role::Value {
            return false;
        }
        let Some(owner) = self.catch_all_above(failed) else { return false };
        let shape = self.tree[owner].shape;
        let (Some(map), Some(key)) =
            (shape.catch_all(), skip_segments(name, self.tree[owner].depth))
        else {
            return false;
        };

        // `deny(["db"])` holds for `db.host`, whether that is a path or a key.
        if self.call.settings.policy.denies_text(&self.spelled_from(owner, key)) {
            return false;
        }
        let is_list = matches!(map.value.innermost().layout, Layout::List(_));
        let key = key.strip_suffix("[]").filter(|_| is_list).unwrap_or(key);

        let is_structure = matches!(
            item.sent.kind,
            ValueKind::Map | ValueKind::List | ValueKind::Null | ValueKind::Object
        );
        let fits = (is_structure || map.value.is_plain())
            && self.call.conversion.canonical_key(map.key, key).is_ok();
        // A bad index into a real list stays an error, and text meant for a secret stays hidden.
        let first = match Segments::new(key).next() {
            Some(Ok(first)) if first.notation == Notation::Quoted && !first.is_plain_name() => {
                first.text
            }
            _ => key.split(['.', '[', ']']).next().unwrap_or(key),
        };
        let is_for_field = shape.declares(first, self.call.settings.ignore_case)
            && (first == key
                || !matches!(
                    why,
                    NameFault::Unknown | NameFault::Invalid(PathFault::NotIndexable)
                )
                || self.may_be_for_secret(failed));
        if fits && !is_for_field {
            self.resolve(owner, Segments::literal(key), item);
        }
        fits && !is_for_field
    }

    fn spelled_from(&self, id: NodeId, rest: &str) -> String {
        self.tree.with_cursor(id, self.call, &mut |at| match at.path() {
            path if path.is_empty() => rest.to_owned(),
            path => format!("{path}.{rest}"),
        })
    }

    /// Takes `{"example.com": {..}}` as a key if, as a path, it leads to a plain value in a map of maps.
    #[cold]
    pub(super) fn try_object_as_key(&mut self, leaf: NodeId, item: &Item) -> bool {
        let is_entry = |id: NodeId| matches!(self.tree[id].key, Key::Text(_) | Key::Respelled(..));
        let (name, _) = self.call.values.name_at(item.entry);
        is_entry(leaf)
            && self.tree[leaf].parent.is_some_and(is_entry)
            && !name.ends_with(']')
            && self.try_as_key(leaf, item, &NameFault::Unknown)
    }

    /// The nearest node at or above `id` that is a map as the target, or has one flattened into it.
    fn catch_all_above(&self, mut id: NodeId) -> Option<NodeId> {
        loop {
            let node = &self.tree[id];
            if ((id == NodeId::ROOT && self.call.root.parent.is_none())
                || node.shape.as_record().is_some())
                && node.shape.takes_any_name()
            {
                return Some(id);
            }
            // What is above an enum whose variant is chosen has been decided already.
            id = node.parent.filter(|_| node.variant().is_none())?;
        }
    }

    fn may_be_for_secret(&self, id: NodeId) -> bool {
        self.tree.with_cursor(id, self.call, &mut |at| at.is_secret())
            || (id != NodeId::ROOT && self.tree[id].shape.has_secret_part())
    }
}

/// What is left of `name` after `count` segments, if a dot follows them.
fn skip_segments(name: &str, count: u8) -> Option<&str> {
    let mut segments = Segments::new(name);
    for _ in 0..count {
        segments.next()?.ok()?;
    }
    if count == 0 { Some(name) } else { segments.rest().strip_prefix('.') }
}
