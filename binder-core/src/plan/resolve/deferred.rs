//! What is sent for an enum with data waits until its variant is chosen. Following it through every
//! variant instead would take exponential time for a recursive enum.

use super::unresolved::{NameFault, shown_name, spell_out};
use super::{Item, Resolver, next_segment};
use crate::convert::trim;
use crate::input::{Dialect, Role, Sent, ValueKind, Values};
use crate::model::{Bindable, Record, Tagging, Variant, same_name};
use crate::path::{Cursor, Segments};
use crate::plan::{Content, Key, Node, NodeId, Status};

/// An item that has reached an enum, with the rest of its name.
#[derive(Clone, Copy)]
pub(crate) struct Waiting<'v> {
    pub(crate) unread: Segments<'v>,
    pub(in crate::plan) item: Item,
}

impl<'v> Waiting<'v> {
    /// The first step that its name takes below the enum.
    pub(crate) fn name(mut self) -> Option<&'v str> {
        Some(next_segment(&mut self.unread).ok()?.text)
    }

    /// Whether it is `null`, or text that strict input would not have sent as a value.
    pub(crate) fn is_blank(&self, values: &Values) -> bool {
        let sent = &self.item.sent;
        match sent.kind {
            ValueKind::Text => {
                sent.dialect != Dialect::Strict && trim(values.text(sent.span)).is_empty()
            }
            kind => kind == ValueKind::Null,
        }
    }

    /// Tells it from all else that waits at the same enum.
    pub(crate) fn position(&self) -> (u32, u32) {
        (self.item.entry as u32, self.unread.pack())
    }
}

impl<'a> Resolver<'a> {
    /// Follows a name into an enum that has no variant yet: to its tag, or not at all for now.
    pub(super) fn defer(
        &mut self,
        id: NodeId,
        tagging: Tagging,
        unread: Segments<'a>,
        item: &Item,
    ) {
        let (shape, ignore_case) = (self.tree[id].shape, self.call.settings.ignore_case);
        let mut rest = unread;
        let Ok(next) = next_segment(&mut rest) else {
            return self.unresolved(id, unread, item, NameFault::Unknown);
        };
        if tagging.tag().is_some_and(|tag| same_name(tag, next.text, ignore_case)) {
            let tag = self.tree.tag_node(id);
            return self.resolve(tag, rest, item);
        }
        let may_matter = match tagging {
            Tagging::Untagged => true,
            // A document's key names a variant, even if there is none of that name.
            Tagging::External if item.sent.dialect >= Dialect::Document => true,
            _ => {
                shape.declares(next.text, ignore_case)
                    || shape.takes_any_name()
                    || matches!(tagging, Tagging::Adjacent { content, .. } if same_name(content, next.text, ignore_case))
                    || shape.variants().iter().any(Variant::denies_unknown_fields)
            }
        };
        // A row's marker ends in a dot, and says that a row inside the variant is still there.
        let is_row_marker = item.sent.role == Role::Marker && unread.rest().ends_with('.');
        if !may_matter || !(unread.is_well_formed() || is_row_marker) {
            return self.unresolved(id, unread, item, NameFault::Unknown);
        }
        if tagging.tag().is_some() {
            self.tree.tag_node(id);
        }
        self.add_waiting(id, unread, item);
    }

    /// Attaches a value for an untagged enum as a whole, which is its variant's.
    pub(super) fn attach_to_untagged(&mut self, id: NodeId, record: &Record, item: &Item) {
        match self.tree[id].variant() {
            None if self.repeats_whole_value(id, item) => self.report_repeat(id),
            None => self.add_waiting(id, Segments::none(), item),
            Some(variant) if record.fields(variant).is_empty() => {}
            Some(variant) => match self.enter_untagged(id, record, variant, item) {
                Ok(content) => self.attach(content, item),
                Err(fault) => self.unresolved(id, Segments::none(), item, fault),
            },
        }
    }

    /// Attaches one value of a repeated name, or one part of a split text, to an untagged enum.
    pub(crate) fn defer_element(&mut self, id: NodeId, sent: Sent) {
        let item = Item { entry: Item::WHOLE_INPUT, sent, name_length: 0 };
        self.add_waiting(id, Segments::none(), &item);
    }

    /// Whether strict input has sent a value for the untagged enum already.
    fn repeats_whole_value(&self, id: NodeId, item: &Item) -> bool {
        item.sent.dialect == Dialect::Strict
            && (self.tree.children(&self.tree[id]))
                .filter_map(|child| child.waiting(self.call.values))
                .any(|it| it.unread.is_done() && it.item.sent.rank() == item.sent.rank())
    }

    pub(super) fn enter_untagged(
        &mut self,
        id: NodeId,
        record: &Record,
        variant: usize,
        item: &Item,
    ) -> Result<NodeId, NameFault> {
        self.enter_field(id, 0, record.fields(variant).first().ok_or(NameFault::Unknown)?, item)
    }

    fn add_waiting(&mut self, id: NodeId, unread: Segments<'_>, item: &Item) {
        let (entry, name_length) = (item.entry as u32, item.name_length as u32);
        let key = Key::Deferred { entry, unread: unread.pack(), name_length };
        let deferred = self.tree.add_child(id, String::SHAPE, key);
        self.tree[deferred].content = Content::value(item.sent);
        self.tree.raise(deferred, Status::ACCEPTED);
    }

    /// Gives an enum its variant, and follows what has been waiting for that.
    pub(crate) fn resume(
        &mut self,
        id: NodeId,
        variant: usize,
        stored: Option<usize>,
        waiting: &[Waiting<'a>],
    ) {
        let tag = self.tree[id].shape.tag().map(|_| self.tree.tag_node(id));
        self.tree.relink(id, tag);
        self.tree[id].choose(variant);
        for waiting in waiting {
            if !self.is_for_other_variant(&self.tree[id], waiting, stored) {
                self.resolve(id, waiting.unread, &waiting.item);
            }
        }
    }

    /// A form draws the inputs of all variants, and those of the others come back blank, or with
    /// the values of the stored variant that the user has switched from.
    fn is_for_other_variant(
        &self,
        node: &Node,
        waiting: &Waiting<'_>,
        stored: Option<usize>,
    ) -> bool {
        let (variants, ignore_case) = (node.shape.variants(), self.call.settings.ignore_case);
        let (Some(name), Some(chosen)) = (waiting.name(), node.variant()) else { return false };
        let (chosen, is_blank) = (&variants[chosen], waiting.is_blank(self.call.values));
        if !waiting.item.sent.is_from_form() {
            // So a merge patch removes the content of the variant that it switches from.
            let is_content = matches!(node.shape.tagging(), Some(Tagging::Adjacent { content, .. }) if same_name(content, name, ignore_case));
            return is_content
                && chosen.fields().is_empty()
                && waiting.item.sent.kind == ValueKind::Null;
        }
        if node.shape.tagging() == Some(Tagging::Untagged) {
            // The decider has left out the other variants' inputs. This is a new row of one.
            return is_blank && chosen.fields().iter().all(|it| it.shape().innermost().is_leaf());
        }
        let own = chosen.find_declared(name, ignore_case);
        let is_left_behind = own.is_none()
            && stored
                .is_some_and(|stored| variants[stored].find_declared(name, ignore_case).is_some());
        (is_left_behind || is_blank)
            && own.is_none_or(|index| !chosen.fields()[index].is_writable())
            && node.shape.declares(name, ignore_case)
    }
}

impl Node {
    /// What waits in this node, if it is deferred and has not been refused.
    pub(crate) fn waiting<'v>(&self, values: &'v Values) -> Option<Waiting<'v>> {
        let Key::Deferred { entry, unread, name_length } = self.key else { return None };
        let (name, _) = values.name_at(entry as usize);
        let sent = *self.sent().filter(|_| self.is_accepted())?;
        let item = Item { entry: entry as usize, sent, name_length: name_length as usize };
        Some(Waiting { unread: Segments::unpack(unread, name), item })
    }

    /// The path of a name that still waits at the enum `at`, whose variant was never chosen.
    pub(crate) fn deferred_path(&self, at: &Cursor<'_>, values: &Values) -> Option<String> {
        Some(spell_out(at, self.waiting(values)?.unread))
    }

    /// The same, as far as it may be shown.
    pub(crate) fn shown_deferred_path(&self, at: &Cursor<'_>, values: &Values) -> Option<String> {
        Some(shown_name(at, self.waiting(values)?.unread))
    }
}
