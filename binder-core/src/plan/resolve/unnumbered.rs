//! Elements sent with `[]` for an index.

use std::collections::HashSet;

use super::{Item, Resolver};
use crate::input::{Role, ValueKind};
use crate::model::ListShape;
use crate::path::{Lookup, Segments};
use crate::plan::{Key, NodeId, Origin};

/// The row that `rows[][f]` is filling.
pub(super) struct OpenRow {
    id: NodeId,
    layer: u16,
    names: HashSet<(Role, String)>,
}

impl Resolver<'_> {
    /// `a[]` is one more value for `a`. `rows[][f]` starts a new row when `f` repeats.
    pub(super) fn enter_unnumbered(
        &mut self,
        id: NodeId,
        list: &ListShape,
        rest: Segments<'_>,
        item: &Item,
    ) -> NodeId {
        if rest.is_done() {
            let is_element = matches!(item.sent.kind, ValueKind::List | ValueKind::Map);
            return if is_element { self.append_row(id, list, item) } else { id };
        }
        // `rows[][tags][]` is meant to repeat within its row.
        let may_repeat = rest.map_while(Result::ok).any(|segment| segment.is_append());
        let name = (item.sent.role, self.name_in_row(list, rest));

        let fits = |row: &OpenRow| {
            row.layer == item.sent.layer && (may_repeat || !row.names.contains(&name))
        };
        let open = self.open_rows.get_or_insert_default().remove(&id).filter(fits);
        let mut row = open.unwrap_or_else(|| OpenRow {
            id: self.append_row(id, list, item),
            layer: item.sent.layer,
            names: HashSet::new(),
        });
        row.names.insert(name);
        self.open_rows.get_or_insert_default().entry(id).insert_entry(row).get().id
    }

    /// The spelling that all of a field's names share, or else the text.
    fn name_in_row(&self, list: &ListShape, rest: Segments<'_>) -> String {
        let finder = self.call.conversion.finder();
        let segments = rest.map_while(Result::ok).take(self.call.settings.limits.depth);
        let lookups = segments.fold(vec![Lookup::root(list.element, None)], |lookups, segment| {
            finder.advance(lookups, segment)
        });
        lookups.first().map_or_else(|| rest.rest().to_owned(), |lookup| lookup.path())
    }

    pub(super) fn append_row(&mut self, id: NodeId, list: &ListShape, item: &Item) -> NodeId {
        self.start_list(id, item);
        // The final index is given out once all are known. This one serves early errors.
        let key = Key::Index(self.tree[id].children.count.into(), Origin::Appended);
        self.tree.add_child(id, list.element.innermost(), key)
    }
}
