//! Names below a tagged enum, which wait until its variant is chosen. Trying every variant instead
//! would take exponential time for a recursive enum.

use super::unresolved::{NameFault, shown_name, spell_out};
use super::{Item, Resolver, next_segment};
use crate::input::Values;
use crate::model::{Bindable, Variant, same_name};
use crate::path::{Cursor, Segments};
use crate::plan::{Content, Key, Node, NodeId, Status};

impl<'a> Resolver<'a> {
    /// Follows a name into an enum that has no variant yet: to its tag, or not at all for now.
    pub(super) fn defer(&mut self, id: NodeId, tag: &str, unread: Segments<'a>, item: &Item) {
        let (shape, ignore_case) = (self.tree[id].shape, self.call.settings.ignore_case);
        let mut rest = unread;
        match next_segment(&mut rest) {
            Ok(next) if same_name(tag, next.text, ignore_case) => {
                let tag = self.tree.tag_node(id);
                return self.resolve(tag, rest, item);
            }
            Ok(next)
                if (shape.declares(next.text, ignore_case) || shape.takes_any_name())
                    && unread.is_well_formed() => {}
            _ => return self.unresolved(id, unread, item, NameFault::Unknown),
        }
        self.tree.tag_node(id);
        let (entry, name_length) = (item.entry as u32, item.name_length as u32);
        let key = Key::Deferred { entry, unread: unread.pack(), name_length };
        let deferred = self.tree.add_child(id, String::SHAPE, key);
        self.tree[deferred].content = Content::value(item.sent);
        self.tree.raise(deferred, Status::ACCEPTED);
    }

    /// Follows the names that waited at an enum whose variant has now been chosen.
    pub(crate) fn resolve_deferred(
        &mut self,
        id: NodeId,
        chosen: &Variant,
        stored: Option<&Variant>,
    ) {
        let tag = self.tree.tag_node(id);
        let deferred: Vec<NodeId> = self.tree.child_ids(id).skip(1).collect();
        self.tree.relink(id, [tag]);
        for waiting in deferred {
            if let Some((unread, item)) = self.tree[waiting].resume(self.call.values)
                && !self.is_for_other_variant(waiting, unread, chosen, stored)
            {
                self.resolve(id, unread, &item);
            }
        }
    }

    /// A form draws the inputs of all variants, and those of the others come back blank, or with
    /// the values of the stored variant that the user has switched from.
    fn is_for_other_variant(
        &self,
        waiting: NodeId,
        mut unread: Segments<'_>,
        chosen: &Variant,
        stored: Option<&Variant>,
    ) -> bool {
        let (node, ignore_case) = (&self.tree[waiting], self.call.settings.ignore_case);
        let (Ok(next), Some(parent)) = (next_segment(&mut unread), node.parent) else {
            return false;
        };
        let own = chosen.find_declared(next.text, ignore_case);
        let is_left_behind = own.is_none()
            && self.tree.is_from_form(node)
            && stored.is_some_and(|stored| stored.find_declared(next.text, ignore_case).is_some());
        (is_left_behind || self.tree.is_left_blank(node, self.call.values))
            && own.is_none_or(|index| !chosen.fields()[index].is_writable())
            && self.tree[parent].shape.declares(next.text, ignore_case)
    }
}

impl Node {
    /// The unread part of a deferred name, and its item.
    fn resume<'v>(&self, values: &'v Values) -> Option<(Segments<'v>, Item)> {
        let Key::Deferred { entry, unread, name_length } = self.key else { return None };
        let name = values.text(values.entries()[entry as usize].name);
        let sent = *self.sent().filter(|_| self.is_accepted())?;
        let item = Item { entry: entry as usize, sent, name_length: name_length as usize };
        Some((Segments::unpack(unread, name), item))
    }

    /// The path of a name that still waits at the enum `at`, whose variant was never chosen.
    pub(crate) fn deferred_path(&self, at: &Cursor<'_>, values: &Values) -> Option<String> {
        Some(spell_out(at, self.resume(values)?.0))
    }

    /// The same, as far as it may be shown.
    pub(crate) fn shown_deferred_path(&self, at: &Cursor<'_>, values: &Values) -> Option<String> {
        Some(shown_name(at, self.resume(values)?.0))
    }
}
