//! Elements sent with `[]` for an index.

use std::collections::HashSet;

use super::{Item, Resolver};
use crate::convert::trim;
use crate::input::{Role, Sent, ValueKind};
use crate::model::{Layout, ListShape, Scalar, ScalarKind};
use crate::path::{Lookup, Segments};
use crate::plan::{Key, NodeId, Origin};

/// The row that `rows[][f]` is filling.
pub(super) struct OpenRow {
    id: NodeId,
    layer: u16,
    names: HashSet<(Role, String)>,
    /// The latest input, if it is a checkbox or its hidden twin, and what it says.
    checkbox: Option<(String, bool)>,
}

impl Resolver<'_> {
    /// `a[]` is one more value for `a`.
    pub(super) fn append(&mut self, id: NodeId, list: &ListShape, item: &Item) {
        let appended = Item { sent: Sent { is_appended: true, ..item.sent }, ..*item };
        // `{"a[]": [1, 2]}` is the list itself, unless an element could be that array.
        let is_element = matches!(
            (item.sent.kind, &list.element.innermost().layout),
            (ValueKind::List, Layout::List(_) | Layout::Tuple(_)) | (ValueKind::Map, _)
        );
        if is_element {
            let row = self.append_row(id, list, &appended);
            self.attach(row, item);
        } else {
            self.attach(id, &appended);
        }
    }

    /// `rows[][f]` starts a new row when `f` repeats.
    pub(super) fn enter_unnumbered(
        &mut self,
        id: NodeId,
        list: &ListShape,
        rest: Segments<'_>,
        item: &Item,
    ) -> NodeId {
        // `rows[][tags][]` is meant to repeat within its row.
        let may_repeat = rest.map_while(Result::ok).any(|segment| segment.is_append());
        let (path, is_bool) = self.field_in_row(list, rest);
        let checkbox = is_bool
            .then(|| self.read_checkbox(&item.sent))
            .flatten()
            .map(|is_on| (path.clone(), is_on));
        let name = (item.sent.role, path);

        let open = self.open_rows.get_or_insert_default().remove(&id);
        let is_twin = (open.as_ref().and_then(|row| row.checkbox.as_ref()).zip(checkbox.as_ref()))
            .is_some_and(|(first, second)| first.0 == second.0 && first.1 != second.1);
        let fits = |row: &OpenRow| {
            row.layer == item.sent.layer && (may_repeat || is_twin || !row.names.contains(&name))
        };
        let mut row = open.filter(fits).unwrap_or_else(|| {
            let appended = Item { sent: Sent { is_appended: true, ..item.sent }, ..*item };
            let id = self.append_row(id, list, &appended);
            OpenRow { id, layer: item.sent.layer, names: HashSet::new(), checkbox: None }
        });
        row.names.insert(name);
        row.checkbox = checkbox.filter(|_| !is_twin);
        self.open_rows.get_or_insert_default().entry(id).insert_entry(row).get().id
    }

    fn read_checkbox(&self, sent: &Sent) -> Option<bool> {
        let text = trim(self.call.values.text_of(sent).filter(|_| sent.role == Role::Value)?);
        if text.is_empty() { Some(false) } else { bool::parse(text).ok() }
    }

    /// The spelling that all of a field's names share, or else the text, and whether it is a `bool`.
    fn field_in_row(&self, list: &ListShape, rest: Segments<'_>) -> (String, bool) {
        let finder = self.call.conversion.finder();
        let segments = rest.map_while(Result::ok).take(self.call.settings.limits.depth);
        let lookups = segments.fold(vec![Lookup::root(list.element, None)], |lookups, segment| {
            finder.advance(lookups, segment)
        });
        match lookups.first() {
            Some(found) => (found.path(), found.shape().scalar_kind() == Some(ScalarKind::Bool)),
            None => (rest.rest().to_owned(), false),
        }
    }

    pub(super) fn append_row(&mut self, id: NodeId, list: &ListShape, item: &Item) -> NodeId {
        self.start_list(id, item);
        self.tree[id].children.mark_unordered();
        // The final index is given out once all are known. This one serves early errors.
        let key = Key::Index(self.tree[id].children.count.into(), Origin::Appended, None);
        self.tree.add_child(id, list.element.innermost(), key)
    }
}
