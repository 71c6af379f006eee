//! The parts of a document that came as one piece, and make a new value.
//!
//! Nothing else can name what is inside such a part, so it need not be in the plan of the whole
//! call. It is read as it is made, one level at a time. A value that leaves nothing to decide gets a
//! node on the stack. Any other gets a small tree of its own, from the same resolver and decider.
//! So memory grows with the depth of a document, and not with its length.

use std::collections::HashSet;
use std::ops::Range;

use super::decide::Decider;
use super::resolve::{Resolver, same};
use super::{Access, Call, Content, Key, Mode, Node, NodeId, Repeats, Tree};
use crate::error::Report;
use crate::input::{NameKind, Sent, Span, ValueKind};
use crate::model::{
    Field, Flags, Layout, ListShape, MapShape, Record, Shape, Source, Variant, is_plain_name,
};
use crate::path::Cursor;

/// The field that each key of an object names.
#[derive(Clone, Copy, Debug)]
pub(crate) enum KeyMatches {
    /// The first key names the first field, and so on.
    InOrder,
    /// The index of each key's field.
    Listed([u8; MAX_KEYS]),
}

const MAX_KEYS: usize = u64::BITS as usize;
const UNKNOWN: u8 = u8::MAX;

/// A field with any of these takes a plan to reach or to set.
const SPECIAL: Flags = Flags::INLINE.with(Flags::READ_ONLY).with(Flags::PINNED).with(Flags::SETTER);

impl KeyMatches {
    /// `None` if the keys need a plan: one comes twice, is past a limit, is for a field that input
    /// may not simply set, or is unknown and must be reported.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn of(call: &Call<'_>, variant: &Variant, object: &Node) -> Option<Self> {
        let Content::Object(sent, name_length) = &object.content else { return None };

        let (Call { settings, values, .. }, fields) = (call, variant.fields());
        let longest = settings.limits.name_length.saturating_sub(*name_length as usize);
        if usize::from(object.depth) >= settings.limits.depth {
            return None;
        }
        // Most objects were written from a struct like this one.
        let (mut unread, bytes) = (values.entries().get(sent.inside_range())?, values.bytes());
        for field in fields {
            let (Some((entry, later)), wanted) = (unread.split_first(), field.name().as_bytes())
            else {
                break;
            };
            let name = bytes.get(entry.name.range())?;
            if name.len() != wanted.len()
                || name.len() > longest
                || field.flags.has(SPECIAL)
                || !same(name, wanted)
            {
                break;
            }
            unread = later.get(entry.sent.inside()..)?;
        }
        if unread.is_empty() {
            Some(Self::InOrder)
        } else {
            Self::in_any_order(call, variant, sent, longest)
        }
    }

    #[inline(never)]
    fn in_any_order(
        call: &Call<'_>,
        variant: &Variant,
        object: &Sent,
        longest: usize,
    ) -> Option<Self> {
        let (fields, mut indexes, mut seen, mut next) =
            (variant.fields(), [UNKNOWN; MAX_KEYS], 0_u64, 0);
        for (position, entry) in call.values.parts_of(object).enumerate() {
            let (slot, (name, kind)) = (indexes.get_mut(position)?, call.values.name_at(entry));
            let is_named = |field: &Field| {
                field.name().len() == name.len() && same(name.as_bytes(), field.name().as_bytes())
            };
            let found = (fields.get(next).filter(|field| is_named(field)).map(|_| next))
                .or_else(|| fields.iter().position(is_named))
                .or_else(|| variant.find(name, call.settings.ignore_case));
            match found {
                _ if name.len() > longest => return None,
                Some(index @ ..MAX_KEYS)
                    if !fields[index].flags.has(SPECIAL) && seen & (1 << index) == 0 =>
                {
                    (*slot, seen, next) = (index as u8, seen | (1 << index), index + 1);
                }
                None if is_ignored(call, variant, name, kind) => {}
                _ => return None,
            }
        }
        Some(Self::Listed(indexes))
    }

    /// The index of the field that the key at this position names.
    #[inline(always)]
    pub(crate) fn field(&self, position: usize) -> Option<usize> {
        match self {
            Self::InOrder => Some(position),
            Self::Listed(indexes) => {
                indexes.get(position).filter(|it| **it != UNKNOWN).map(|it| usize::from(*it))
            }
        }
    }
}

/// Whether a key that names no field is dropped with nothing to report.
fn is_ignored(call: &Call<'_>, variant: &Variant, name: &str, kind: NameKind) -> bool {
    call.settings.ignore_unknown
        && !variant.denies_unknown_fields()
        && (kind == NameKind::Literal || is_plain_name(name))
        // Under a policy, it may have to be listed as suppressed.
        && Access::root(&call.settings.policy).is_unrestricted()
}

/// Whether each key of an object is the key of one entry of a map, just as it is spelled.
pub(crate) fn has_plain_keys(call: &Call<'_>, map: &MapShape, object: &Node) -> bool {
    let Content::Object(sent, name_length) = &object.content else { return false };
    let (limits, values) = (&call.settings.limits, call.values);
    let keys = || values.parts_of(sent).map(|entry| values.name_at(entry).0);
    let mut seen = None::<HashSet<&str>>;
    map.key.is::<String>()
        && call.conversion.converters.is_empty()
        && usize::from(object.depth) < limits.depth
        && keys().all(|key| key.len() + *name_length as usize <= limits.name_length)
        && (keys().is_sorted_by(|a, b| a < b)
            || keys().all(|key| seen.get_or_insert_default().insert(key)))
}

/// The plan of a whole call that makes a struct from one object, if its keys need no nodes.
#[inline]
pub(super) fn whole_object(call: &Call<'_>) -> Option<Tree> {
    let Call { settings, values, .. } = call;
    let Layout::Struct(record) = &settings.root.layout else { return None };
    let is_open = call.mode == Mode::Construct
        && settings.may_plan_in_pieces()
        && Access::root(&settings.policy).is_unrestricted()
        && !settings.root.is_unit();
    let object = is_open
        .then(|| values.as_one_object())
        .flatten()
        .filter(|it| it.source != Some(Source::Header))?;
    let mut tree = Tree::new(settings.root, 1);
    tree[NodeId::ROOT].content = Content::Object(object, 0);
    // A key of the top level may be a path, which only the plan of the whole can show again.
    let keys = KeyMatches::of(call, &record.variants[0], &tree[NodeId::ROOT])?;
    tree.has_root_keys_in_order = matches!(keys, KeyMatches::InOrder);
    Some(tree)
}

/// The node of a value of the `declared` type, if there is nothing to resolve or decide for it. The
/// caller has made sure that nothing is stored, restricted or cleaned there.
#[inline]
pub(crate) fn detached(
    call: &Call<'_>,
    declared: &'static Shape,
    (key, depth): (Key, u8),
    sent: Sent,
    name_length: u32,
) -> Option<Node> {
    let shape = declared.innermost();
    let content = match (&shape.layout, sent.kind) {
        (Layout::Scalar(_) | Layout::Choice(_), _)
        | (Layout::Struct(_) | Layout::List(_) | Layout::Map(_), ValueKind::Null) => {
            Content::value(sent)
        }
        // Whether such a value is filled depends on all that is inside it.
        _ if !std::ptr::eq(shape, declared)
            && declared.wrapped_fields().any(|it| it.flags.has(Flags::REQUIRED)) =>
        {
            return None;
        }
        (Layout::Struct(record), ValueKind::Map)
            if !shape.is_unit()
                && is_present(call, key, &sent, |first| {
                    names_a_leaf(record, call.values.name_at(first).0)
                }) =>
        {
            Content::Object(sent, name_length)
        }
        (Layout::Map(_), ValueKind::Map)
            if is_present(call, key, &sent, |first| {
                call.values.sent_at(first).kind != ValueKind::Map
            }) =>
        {
            Content::Object(sent, name_length)
        }
        (Layout::List(list), ValueKind::List)
            if list.array_len().is_none() && usize::from(depth) < call.settings.limits.depth =>
        {
            match sent.inside() {
                0 => Content::Elements(
                    Some(Sent { span: Span::default(), ..sent }),
                    Repeats::default(),
                ),
                _ => Content::Array(sent, name_length),
            }
        }
        _ => return None,
    };
    Some(Node::detached(shape, key, depth, content))
}

/// Whether an object surely counts as sent. Outside rows and strict input, one does not if none of
/// its keys leads anywhere, so `leads_somewhere` is asked about its first entry.
#[inline]
fn is_present(
    call: &Call<'_>,
    key: Key,
    object: &Sent,
    leads_somewhere: impl Fn(usize) -> bool,
) -> bool {
    matches!(key, Key::Index(..))
        || call.is_strict(object)
        || object.inside() == 0
        || leads_somewhere(object.inside_range().start)
}

fn names_a_leaf(record: &Record, name: &str) -> bool {
    let field = record.variants[0].find_declared(name, false).map(|index| &record.fields(0)[index]);
    field.is_some_and(|it| it.shape().innermost().is_leaf() && !it.flags.has(SPECIAL))
}

/// Plans the parts of one list, struct or map, one after another.
pub(crate) struct PartPlanner<'a> {
    /// The call, with the list, struct or map as its root.
    pub(crate) call: Call<'a>,
    pub(crate) tree: Tree,
    name_length: usize,
}

impl<'a> PartPlanner<'a> {
    /// For the `node` at `at`, which is in `outer` or is detached.
    pub(crate) fn new(
        call: &Call<'a>,
        outer: &Tree,
        node: &Node,
        name_length: u32,
        at: &'a Cursor<'a>,
    ) -> Self {
        let call =
            Call { root: at, max_nodes: call.max_nodes.saturating_sub(outer.len()), ..*call };
        Self { call, tree: Tree::below(node), name_length: name_length as usize }
    }

    /// Plans the row that is this entry of the input. `inside` is the access inside the list.
    pub(crate) fn plan_row(
        &mut self,
        list: &ListShape,
        inside: Access<'_>,
        (index, entry): (u64, usize),
        report: &mut Report,
    ) -> NodeId {
        let Self { call, tree, name_length } = self;
        tree.clear();
        let row = Resolver::new(call, tree, report).resolve_row(
            NodeId::ROOT,
            list,
            index,
            (entry, *name_length),
        );
        Decider::decide_new_row(call, row, list, inside, tree, report);
        report.has_too_many_parts |= tree.len() > call.max_nodes;
        row
    }

    /// Plans what these entries of the input name, as children of the root.
    pub(crate) fn plan_members(&mut self, entries: Range<usize>, report: &mut Report) {
        let Self { call, tree, name_length } = self;
        tree.clear();
        Resolver::new(call, tree, report).resolve_entries(NodeId::ROOT, entries, *name_length);
        Decider::decide_new_members(call, tree, report);
        report.has_too_many_parts |= tree.len() > call.max_nodes;
    }
}
