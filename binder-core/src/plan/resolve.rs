//! The first pass: following each name through the shape to its node.

use std::borrow::Cow;
use std::ops::Range;

use super::predict::{Prediction, Recent};
use super::strays::Stray;
use super::{Key, NodeId, Planner, Status, Tree};
use crate::error::{Limit, PathFault};
use crate::input::{NameKind, Role, Sent, Span, ValueKind};
use crate::model::{
    Bindable, Field, Layout, ListShape, ListStyle, MapShape, Record, Source, same_name,
};
use crate::path::{BadIndex, Notation, Segment, Segments};

/// One entry of the input on its way to a node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Item {
    pub(super) entry: usize,
    pub(super) sent: Sent,
    /// The bytes in its name, together with the keys of the maps that it is inside.
    pub(super) name_length: usize,
}

impl<'a> Planner<'a> {
    pub(super) fn resolve_all(&mut self) {
        self.resolve_entries(NodeId::ROOT, 0..self.call.values.entries().len(), 0);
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
                Prediction::Placed(count) => index += count,
                Prediction::Reached(id, read) => {
                    let name = values.text(entry.name);
                    let item = Item {
                        entry: index,
                        sent: entry.sent,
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
        let segments = match name_kind {
            NameKind::Literal => Segments::literal(name),
            NameKind::Unnamed => Segments::none(),
            NameKind::Undecodable => {
                return self.stray(id, Segments::new(name), &item, Stray::Undecodable);
            }
            NameKind::Path | NameKind::Prefixed(_) if item.sent.from_html_form && read == 0 => {
                let Some(path) = self.read_prefix(name, name_kind, &mut item) else { return };
                Segments::new(path)
            }
            NameKind::Path | NameKind::Prefixed(_) => Segments::new(name),
        };
        if item.name_length > self.call.settings.limits.name_length {
            return self.stray(id, segments, &item, Stray::Beyond(Limit::NameLength));
        }
        self.resolve(id, segments.skip_bytes(read), &item);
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
            NameKind::Prefixed(lead) if usize::from(lead) != prefix.len() => return None,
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
    pub(super) fn resolve(&mut self, mut id: NodeId, mut segments: Segments<'a>, item: &Item) {
        while !segments.is_done() {
            let unread = segments;
            let node = &self.tree[id];
            let step = match &node.shape.layout {
                _ if usize::from(node.depth) >= self.call.settings.limits.depth => {
                    Err(Stray::Beyond(Limit::Depth))
                }
                Layout::Struct(record) => self.enter_record(id, record, 0, &mut segments, item),
                Layout::List(list) => self.enter_list(id, list, &mut segments, item),
                Layout::Map(map) => self.enter_map(id, map, &mut segments),
                Layout::Tuple(record) => self.enter_tuple(id, record, &mut segments, item),
                Layout::Tagged(record, tag) => match node.variant {
                    Some(variant) => {
                        self.enter_record(id, record, variant.into(), &mut segments, item)
                    }
                    None => match self.enter_tag(id, tag, &mut segments) {
                        Some(tag) => Ok(tag),
                        None => return self.defer(id, unread, item),
                    },
                },
                _ => enter_leaf(id, &mut segments),
            };
            match step {
                Ok(next) => id = next,
                Err(stray) => return self.stray(id, unread, item, stray),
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
    ) -> Result<NodeId, Stray> {
        let index = self.find_field(record, variant, segments)?;
        let field = &record.fields(variant)[index];
        admit(field, item.sent.source)?;
        Ok(self.field_node(id, index, field))
    }

    pub(super) fn field_node(&mut self, id: NodeId, index: usize, field: &'static Field) -> NodeId {
        let new = (field.shape().innermost(), Key::Field(index as u32, field));
        self.tree.numbered_child(id, index as u64, &mut self.lookup, new)
    }

    /// Reads the next segment, unless it leads into a flattened field, which will read it.
    fn find_field(
        &self,
        record: &Record,
        variant: usize,
        segments: &mut Segments<'a>,
    ) -> Result<usize, Stray> {
        let variant = &record.variants[variant];
        let mut after = *segments;
        let segment = next_segment(&mut after)?;
        if segment.is_append() && !segments.is_first() {
            return Err(Stray::Invalid(PathFault::MissingKey));
        }
        let index =
            variant.find(segment.text, self.call.settings.ignore_case).ok_or(Stray::Unknown)?;
        if !variant.fields()[index].is_inline() {
            // Only a map's key may stand in brackets at the start of a name.
            if segments.is_first() && segment.notation == Notation::Bracket {
                return Err(Stray::Unknown);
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
    ) -> Result<NodeId, Stray> {
        let mut after = *segments;
        let segment = next_segment(&mut after)?;
        if segment.is_append() && after.is_done() {
            *segments = after;
            return Ok(id);
        }
        let name = segment.index().map_or(Cow::Borrowed(segment.text), |i| i.to_string().into());
        let index = record.variants[0].find(&name, self.call.settings.ignore_case);
        let index = index.ok_or(Stray::Invalid(PathFault::BadIndex))?;
        let field = &record.fields(0)[index];
        admit(field, item.sent.source)?;
        *segments = after;
        Ok(self.field_node(id, index, field))
    }

    fn enter_tag(&mut self, id: NodeId, tag: &str, segments: &mut Segments<'a>) -> Option<NodeId> {
        let mut after = *segments;
        let segment = next_segment(&mut after).ok()?;
        if !same_name(tag, segment.text, self.call.settings.ignore_case) {
            return None;
        }
        *segments = after;
        Some(self.tag_node(id))
    }

    /// An enum's tag is always its first child, so that it is found without a search.
    pub(super) fn tag_node(&mut self, id: NodeId) -> NodeId {
        let first = self.tree[id].first_child();
        first.unwrap_or_else(|| self.tree.add_child(id, String::SHAPE, Key::Tag))
    }

    /// Parks an item at a tagged enum, whose tag may still be to come.
    fn defer(&mut self, id: NodeId, unread: Segments<'a>, item: &Item) {
        let shape = self.tree[id].shape;
        let is_known = match next_segment(&mut { unread }) {
            Ok(next) => {
                shape.declares(next.text, self.call.settings.ignore_case) || shape.takes_any_name()
            }
            Err(_) => false,
        };
        if !is_known || !unread.is_well_formed() {
            return self.stray(id, unread, item, Stray::Unknown);
        }
        self.tag_node(id);
        let key = Key::Deferred {
            entry: item.entry as u32,
            unread: unread.pack(),
            name_length: item.name_length as u32,
        };
        let deferred = self.tree.add_child(id, String::SHAPE, key);
        self.tree[deferred].sent = Some(item.sent);
        self.tree.raise(deferred, Status::Live);
    }

    fn enter_list(
        &mut self,
        id: NodeId,
        list: &ListShape,
        segments: &mut Segments<'a>,
        item: &Item,
    ) -> Result<NodeId, Stray> {
        let segment = next_segment(segments)?;
        if segment.is_append() {
            return Ok(self.enter_unnumbered(id, list, *segments, item));
        }
        match (segment.index(), list.style) {
            (Ok(index), ListStyle::Array { len }) if index >= len as u64 => {
                Err(Stray::Invalid(PathFault::BadIndex))
            }
            (Ok(index), _) => Ok(self.element_node(id, list, index)),
            (Err(BadIndex::TooLarge), _) => Err(Stray::Beyond(Limit::Growth)),
            (Err(BadIndex::NotANumber), _) => Err(Stray::Invalid(PathFault::BadIndex)),
        }
    }

    pub(super) fn element_node(&mut self, id: NodeId, list: &ListShape, index: u64) -> NodeId {
        let new = (list.element.innermost(), Key::Index(index));
        self.tree.numbered_child(id, index, &mut self.lookup, new)
    }

    fn enter_map(
        &mut self,
        id: NodeId,
        map: &MapShape,
        segments: &mut Segments<'a>,
    ) -> Result<NodeId, Stray> {
        let segment = next_segment(segments)?;
        if segment.is_append() {
            return Err(Stray::Invalid(PathFault::MissingKey));
        }
        let canonical = (self.call.conversion.canonical_key(map.key, segment.text))
            .map_err(|source| Stray::BadKey(map.key, source))?;
        let as_sent = self.call.values.span_of(segment.text);
        let new = |tree: &mut Tree| match &canonical {
            Cow::Owned(text) if text != segment.text => {
                (map.value.innermost(), tree.respell(as_sent, text.clone()))
            }
            _ => (map.value.innermost(), Key::Text(as_sent)),
        };
        Ok(self.tree.keyed_child(id, &canonical, (self.call.values, &mut self.lookup), new))
    }
}

#[inline]
fn next_segment<'a>(segments: &mut Segments<'a>) -> Result<Segment<'a>, Stray> {
    segments.next().and_then(Result::ok).ok_or(Stray::Unknown)
}

fn enter_leaf(id: NodeId, segments: &mut Segments<'_>) -> Result<NodeId, Stray> {
    let segment = next_segment(segments)?;
    if segment.is_append() && segments.is_done() {
        Ok(id)
    } else if segment.notation == Notation::Dot && segment.index().is_err() {
        // Browsers send `comment.dir` and `button.x` beside a plain field.
        Err(Stray::Unknown)
    } else {
        Err(Stray::Invalid(PathFault::NotIndexable))
    }
}

/// Whether a value from `source` may go into `field`.
pub(super) fn admit(field: &Field, source: Option<Source>) -> Result<(), Stray> {
    match (field.source(), source) {
        _ if !field.is_writable() => Err(Stray::Unknown),
        (Some(pinned), Some(source)) if pinned != source => Err(Stray::WrongSource),
        _ => Ok(()),
    }
}
