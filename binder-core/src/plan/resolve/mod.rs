//! The first pass: following each name through the shape to its node.

mod arrays;
mod attach;
mod catch_all;
mod deferred;
mod predict;
mod rows;
mod unnumbered;
mod unresolved;

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;

use super::tree::ChildIndex;
use super::{Call, Key, Mode, NodeId, Origin, Tree};
use crate::error::{Limit, PathFault, Report};
use crate::input::{Dialect, NameKind, Role, Sent, Span, ValueKind};
use crate::model::{Field, Layout, ListShape, MapShape, Record, Source, Style, Tagging};
use crate::path::{BadIndex, Notation, Segment, Segments};
pub(super) use deferred::Waiting;
pub(super) use predict::same;
use predict::{Prediction, Recent};
use unresolved::NameFault;

/// Adds a node for each path that the input names. It never looks at the stored value.
pub(super) struct Resolver<'a> {
    call: &'a Call<'a>,
    tree: &'a mut Tree,
    report: &'a mut Report,
    child_index: ChildIndex,
    /// The latest row of each `rows[][f]` list.
    open_rows: Option<HashMap<NodeId, unnumbered::OpenRow>>,
    /// How many rows the states of all collections have listed.
    listed_rows: usize,
}

/// One entry of the input on its way to a node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Item {
    entry: usize,
    pub(super) sent: Sent,
    /// The bytes in its name, together with the keys of the maps that it is inside.
    name_length: usize,
}

impl Item {
    /// Stands for an entry where the item has none of its own, as when it is all the input.
    const WHOLE_INPUT: usize = u32::MAX as usize;
}

impl<'a> Resolver<'a> {
    #[inline]
    pub(super) fn new(call: &'a Call<'a>, tree: &'a mut Tree, report: &'a mut Report) -> Self {
        Self { call, tree, report, child_index: None, open_rows: None, listed_rows: 0 }
    }

    pub(super) fn resolve_all(&mut self) {
        match self.input_as_map() {
            Some(sent) => {
                self.report.is_press = self.call.values.press().is_some();
                self.attach(NodeId::ROOT, &Item { entry: Item::WHOLE_INPUT, sent, name_length: 0 });
            }
            None => self.resolve_entries(NodeId::ROOT, 0..self.call.values.sent_len(), 0),
        }
    }

    /// All the input as one map, where it matters that it is one rather than a list of names.
    #[inline]
    fn input_as_map(&self) -> Option<Sent> {
        let (Call { settings, values, .. }, root) = (self.call, self.tree[NodeId::ROOT].shape);
        let from = match root.layout {
            Layout::Struct(Record { style: Style::Plain, .. }) if !settings.root.is_optional() => {
                return None;
            }
            Layout::Scalar(_) if root.as_opaque().is_some() => Dialect::Form,
            Layout::Scalar(_) if root.serde_reader().is_some() => Dialect::Document,
            Layout::Tagged(_, Tagging::Untagged) => Dialect::Document,
            _ => Dialect::Strict,
        };
        values.as_map().filter(|map| map.dialect >= from)
    }

    /// Resolves the entries at the top level, or those inside a map that was sent for `from`
    /// under a name of `outer_length` bytes.
    pub(super) fn resolve_entries(
        &mut self,
        from: NodeId,
        range: Range<usize>,
        outer_length: usize,
    ) {
        let values = self.call.values;
        let entries = &values.entries()[..range.end];
        let (mut index, mut recent) = (range.start, Recent::new(from));
        while let Some(entry) = entries.get(index) {
            match self.predict(from, &entries[index..], outer_length, &mut recent) {
                Prediction::Attached(count) => index += count,
                Prediction::Reached(id, read) => {
                    let name = values.text(entry.name);
                    let item = Item {
                        entry: index,
                        sent: values.sent_at(index),
                        name_length: outer_length + name.len(),
                    };
                    self.resolve_entry(id, (name, read), entry.name_kind, item);
                    index += 1 + entry.sent.inside();
                }
            }
        }
    }

    /// Resolves a name whose first `read` bytes have led to `id`.
    #[inline(never)]
    fn resolve_entry(
        &mut self,
        id: NodeId,
        (name, read): (&'a str, usize),
        name_kind: NameKind,
        mut item: Item,
    ) {
        if name.starts_with('.')
            && let Some(reserved) = self.call.values.reserved_at(item.entry)
            && self.call.mode != Mode::Set
        {
            return self.resolve_reserved(reserved, &item);
        }
        let segments = match name_kind {
            NameKind::Literal => Segments::literal(name),
            NameKind::Unnamed => Segments::none(),
            NameKind::Undecodable => {
                return self.unresolved(id, Segments::new(name), &item, NameFault::Undecodable);
            }
            NameKind::Path | NameKind::Prefixed(_) if item.sent.is_from_form() && read == 0 => {
                let Some(path) = self.read_prefix(name, name_kind, &mut item) else { return };
                self.segments_of(path)
            }
            NameKind::Path | NameKind::Prefixed(_) => self.segments_of(name),
        };
        if item.name_length > self.call.settings.limits.name_length {
            return self.unresolved(id, segments, &item, NameFault::Exceeds(Limit::NameLength));
        }
        self.resolve(id, segments.skip_bytes(read), &item);
    }

    /// A declared name wins over the path that it looks like.
    #[inline]
    fn segments_of(&self, name: &'a str) -> Segments<'a> {
        if self.call.settings.is_quoted_name(name) {
            Segments::literal(name)
        } else {
            Segments::new(name)
        }
    }

    /// Takes a marker or default prefix off a form's name. `None` drops the entry.
    fn read_prefix(&self, name: &'a str, name_kind: NameKind, item: &mut Item) -> Option<&'a str> {
        let settings = self.call.settings;
        let prefixes =
            [(&settings.marker_prefix, Role::Marker), (&settings.default_prefix, Role::Default)];
        let longest = (prefixes.into_iter())
            .filter(|(prefix, _)| !prefix.is_empty() && name.starts_with(prefix.as_str()))
            .max_by_key(|(prefix, _)| prefix.len());
        let Some((prefix, role)) = longest else {
            return (name_kind == NameKind::Path).then_some(name);
        };

        let path = &name[prefix.len()..];
        match name_kind {
            NameKind::Prefixed(prefix_len) if usize::from(prefix_len) != prefix.len() => {
                return None;
            }
            NameKind::Path
                if settings.starts_at_field(name)
                    || (settings.root.takes_any_name() && !settings.starts_at_field(path)) =>
            {
                return Some(name);
            }
            _ => {}
        }
        item.sent.role = role;
        if role == Role::Marker {
            (item.sent.kind, item.sent.span) = (ValueKind::Text, Span::default());
        }
        Some(path)
    }

    /// Follows any name from any node.
    fn resolve(&mut self, mut id: NodeId, mut segments: Segments<'a>, item: &Item) {
        if self.tree.len() > self.call.max_nodes {
            // The whole call will be refused.
            return;
        }
        while !segments.is_done() {
            let unread = segments;
            self.read_rows(id);
            let node = &self.tree[id];
            let step = match &node.shape.layout {
                Layout::Tagged(record, Tagging::Untagged) if let Some(variant) = node.variant() => {
                    self.enter_untagged(id, record, variant, item)
                }
                _ if usize::from(node.depth) >= self.call.settings.limits.depth => {
                    Err(NameFault::Exceeds(Limit::Depth))
                }
                Layout::Struct(record) => self.enter_record(id, record, 0, &mut segments, item),
                Layout::List(list) if segments.rest() == "[]" && !segments.is_literal() => {
                    return self.append(id, list, item);
                }
                Layout::List(list) => self.enter_list(id, list, &mut segments, item),
                Layout::Map(map) => self.enter_map(id, map, &mut segments, item),
                Layout::Tuple(record) => self.enter_tuple(id, record, &mut segments, item),
                Layout::Tagged(record, tagging) => match node.variant() {
                    Some(variant) => self.enter_record(id, record, variant, &mut segments, item),
                    None => return self.defer(id, *tagging, unread, item),
                },
                // What is meant for a part of such a value must not be dropped as unknown.
                _ if node.shape.as_opaque().is_some() && unread.rest() != "[]" => {
                    Err(NameFault::Invalid(PathFault::NotIndexable))
                }
                _ => enter_leaf(id, &mut segments),
            };
            match step {
                Ok(next) => id = next,
                Err(fault) => return self.unresolved(id, unread, item, fault),
            }
        }
        self.attach(id, item);
    }

    fn enter_record(
        &mut self,
        id: NodeId,
        record: &Record,
        variant: usize,
        segments: &mut Segments<'a>,
        item: &Item,
    ) -> Result<NodeId, NameFault> {
        let index = self.find_field(record, variant, segments)?;
        let field = &record.fields(variant)[index];
        self.enter_field(id, index, field, item)
    }

    /// Reads the next segment, unless it leads into a flattened field, which will read it.
    fn find_field(
        &self,
        record: &Record,
        variant: usize,
        segments: &mut Segments<'a>,
    ) -> Result<usize, NameFault> {
        let variant = &record.variants[variant];
        let mut after = *segments;
        let segment = next_segment(&mut after)?;
        if segment.is_append() && !segments.is_first() {
            return Err(NameFault::Invalid(PathFault::MissingKey));
        }
        let index =
            variant.find(segment.text, self.call.settings.ignore_case).ok_or(NameFault::Unknown)?;
        if !variant.fields()[index].is_inline() {
            // Only a map's key may stand in brackets at the start of a name.
            if segments.is_first() && segment.notation == Notation::Bracket {
                return Err(NameFault::Unknown);
            }
            *segments = after;
        }
        Ok(index)
    }

    fn enter_tuple(
        &mut self,
        id: NodeId,
        record: &Record,
        segments: &mut Segments<'a>,
        item: &Item,
    ) -> Result<NodeId, NameFault> {
        let mut after = *segments;
        let segment = next_segment(&mut after)?;
        if segment.is_append() && after.is_done() {
            *segments = after;
            return Ok(id);
        }
        let name = segment.index().map_or(Cow::Borrowed(segment.text), |i| i.to_string().into());
        let index = record.variants[0].find(&name, self.call.settings.ignore_case);
        let index = index.ok_or(NameFault::Invalid(PathFault::BadIndex))?;
        let field = &record.fields(0)[index];
        *segments = after;
        self.enter_field(id, index, field, item)
    }

    fn enter_field(
        &mut self,
        id: NodeId,
        index: usize,
        field: &'static Field,
        item: &Item,
    ) -> Result<NodeId, NameFault> {
        if !field.is_key() {
            admit(field, item.sent.source)?;
            return Ok(self.tree.field_child(id, index, field));
        }
        // A key gets a node though it is never written, so that the decider can compare it.
        let key = self.tree.field_child(id, index, field);
        self.tree.mark_not_simple(key);
        Ok(key)
    }

    fn enter_list(
        &mut self,
        id: NodeId,
        list: &ListShape,
        segments: &mut Segments<'a>,
        item: &Item,
    ) -> Result<NodeId, NameFault> {
        let segment = next_segment(segments)?;
        if segment.is_append() {
            return Ok(self.enter_unnumbered(id, list, *segments, item));
        }
        match (segment.index(), list.array_len()) {
            (Ok(index), Some(len)) if index >= len => Err(NameFault::Invalid(PathFault::BadIndex)),
            (Ok(index), _) => Ok(self.element_node(id, list, index)),
            (Err(BadIndex::TooLarge), _) => Err(NameFault::Exceeds(Limit::Growth)),
            (Err(BadIndex::NotANumber), _) => Err(NameFault::Invalid(PathFault::BadIndex)),
        }
    }

    fn element_node(&mut self, id: NodeId, list: &ListShape, index: u64) -> NodeId {
        let new = (list.element.innermost(), Key::Index(index, Origin::Named, None));
        self.tree.numbered_child(id, index, &mut self.child_index, new)
    }

    fn enter_map(
        &mut self,
        id: NodeId,
        map: &MapShape,
        segments: &mut Segments<'a>,
        item: &Item,
    ) -> Result<NodeId, NameFault> {
        let segment = next_segment(segments)?;
        if segment.is_append() {
            return Err(NameFault::Invalid(PathFault::MissingKey));
        }
        if self.call.is_strict(&item.sent)
            && !self.call.conversion.is_strict_key(map.key, segment.text)
        {
            return Err(NameFault::BadKey(map.key, "not spelled as JSON spells this type".into()));
        }
        let canonical = (self.call.conversion.canonical_key(map.key, segment.text))
            .map_err(|source| NameFault::BadKey(map.key, source))?;
        let as_sent = self.call.values.span_of(segment.text);
        let new = |tree: &mut Tree| match &canonical {
            Cow::Owned(text) if text != segment.text => {
                (map.value.innermost(), Key::Respelled(as_sent, tree.add_key(text.clone())))
            }
            _ => (map.value.innermost(), Key::Text(as_sent)),
        };
        Ok(self.tree.keyed_child(id, &canonical, (self.call.values, &mut self.child_index), new))
    }
}

#[inline]
fn next_segment<'a>(segments: &mut Segments<'a>) -> Result<Segment<'a>, NameFault> {
    segments.next().and_then(Result::ok).ok_or(NameFault::Unknown)
}

fn enter_leaf(id: NodeId, segments: &mut Segments<'_>) -> Result<NodeId, NameFault> {
    let segment = next_segment(segments)?;
    if segment.is_append() && segments.is_done() {
        Ok(id)
    } else if segment.notation == Notation::Dot && segment.index().is_err() {
        // Browsers send `comment.dir` and `button.x` beside a plain field.
        Err(NameFault::Unknown)
    } else {
        Err(NameFault::Invalid(PathFault::NotIndexable))
    }
}

/// Whether a value from `source` may go into `field`.
fn admit(field: &Field, source: Option<Source>) -> Result<(), NameFault> {
    match (field.source(), source) {
        _ if !field.is_writable() => Err(NameFault::ReadOnly),
        (Some(pinned), Some(source)) if pinned != source => Err(NameFault::WrongSource),
        _ => Ok(()),
    }
}
