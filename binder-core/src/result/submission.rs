//! The input of a finished call, kept so that what was typed can be shown again.

use std::any::TypeId;
use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use crate::convert::{Writer, trim};
use crate::hints::Hints;
use crate::input::{Role, Sent, Span, ValueKind, Values};
use crate::model::{Layout, Shape};
use crate::path::{
    Cursor, Label, Lookup, Notation, PathId, PathIndex, ResolvedPath, Segment, Segments, Step,
    push_entry, table_position,
};
use crate::plan::{Content, Key, Node, NodeId, Origin, Settings, Tree, Write};

#[derive(Clone)]
pub(crate) struct Submission {
    pub(crate) values: Values,
    /// `None` if the call bound nothing.
    pub(crate) tree: Option<Tree>,
    /// It is built on first use, so a clean call pays nothing for it.
    submitted: OnceLock<Arc<SubmittedByPath>>,
}

impl Submission {
    #[inline]
    pub(crate) fn new(values: Values) -> Self {
        Self { values, tree: None, submitted: OnceLock::new() }
    }

    pub(crate) fn submitted(&self, settings: &Settings, path: &str) -> Option<&str> {
        self.by_path(settings).joined(path)
    }

    pub(crate) fn by_path(&self, settings: &Settings) -> &Arc<SubmittedByPath> {
        self.submitted.get_or_init(|| {
            let Some(tree) = self.tree.as_ref().filter(|tree| tree[NodeId::ROOT].is_accepted())
            else {
                return Arc::default();
            };
            let mut submitted = SubmittedByPath::default();
            submitted.paths.reserve(tree.len());
            let root = submitted.paths.add_root();
            let mut index = Indexer {
                settings,
                tree,
                values: &self.values,
                submitted,
                texts: Vec::new(),
                values_left: settings.limits.errors().saturating_mul(INDEXED_PER_VALUE),
            };
            index.visit(&tree[NodeId::ROOT], &Cursor::root(settings.root), root);
            Arc::new(index.finish())
        })
    }
}

/// Secrets and refused names are left out.
#[derive(Default)]
pub(crate) struct SubmittedByPath {
    pub(crate) paths: PathIndex<SentPath>,
    /// Where each text is in `text`, sorted by path. Most paths only lead to others, and have none.
    texts: Vec<(PathId, Span)>,
    /// All texts, each followed by a comma, so that those of one path are joined already.
    text: String,
    variants: ChosenVariants,
}

/// The variant of each enum without a tag. Several enums may have one path.
pub(crate) type ChosenVariants = HashMap<(PathId, TypeId), usize>;

#[derive(Clone, Copy, Default)]
pub(crate) struct SentPath {
    /// Whether anything of what was sent here may be shown.
    is_shown: bool,
    writer: Writer,
    replaces: bool,
    is_upload: bool,
    /// Whether a file or secret was sent for it.
    is_withheld: bool,
    /// Set if it was sent as a row, with whether that may be written.
    row: Option<(RowKind, bool)>,
}

/// What was sent at or below one path.
#[derive(Clone, Copy)]
pub(crate) struct Submitted<'a> {
    pub(crate) writer: Writer,
    /// Whether it stands for all of the value, so that what was not sent is gone.
    pub(crate) replaces: bool,
    all: &'a SubmittedByPath,
    path: PathId,
}

impl SubmittedByPath {
    pub(crate) fn get(&self, path: PathId) -> Option<Submitted<'_>> {
        let SentPath { is_shown, writer, replaces, .. } = self.paths[path];
        is_shown.then_some(Submitted { writer, replaces, all: self, path })
    }

    fn texts_at(&self, path: PathId) -> &[(PathId, Span)] {
        let from = &self.texts[self.texts.partition_point(|(known, _)| *known < path)..];
        &from[..from.partition_point(|(known, _)| *known == path)]
    }

    /// Whether the bytes at `at` were uploaded, and so are no rows to draw.
    pub(crate) fn is_upload(&self, at: &Cursor<'_>) -> bool {
        at.shape.innermost().put_bytes().is_some()
            && self.paths.find(at).is_some_and(|path| self.paths[path].is_upload)
    }

    /// Whether a file or secret was sent for `path`.
    pub(crate) fn is_withheld(&self, path: PathId) -> bool {
        self.paths[path].is_withheld
    }

    fn joined(&self, canonical: &str) -> Option<&str> {
        let texts = self.texts_at(self.paths.find_text(canonical)?);
        Some(&self.text[Span { end: texts.last()?.1.end, ..texts.first()?.1 }.range()])
    }
}

impl<'a> Submitted<'a> {
    /// The variant that was chosen for the enum `shape`, which has no tag.
    pub(crate) fn variant(&self, shape: &Shape) -> Option<usize> {
        self.all.variants.get(&(self.path, shape.type_id())).copied()
    }

    /// The first text that is not blank, or else the first.
    pub(crate) fn typed(self) -> Option<&'a str> {
        self.texts().find(|text| !trim(text).is_empty()).or(self.texts().next())
    }

    /// The texts for the path itself. A marker has none.
    pub(crate) fn texts(self) -> impl ExactSizeIterator<Item = &'a str> + Clone {
        self.all.texts_at(self.path).iter().map(|(_, span)| &self.all.text[span.range()])
    }

    pub(crate) fn has_accepted_row(&self) -> bool {
        let paths = &self.all.paths;
        paths.children(self.path).any(|path| matches!(paths[path].row, Some((_, true))))
    }

    /// The elements or entries that were sent, and whether each may be written.
    pub(crate) fn rows(&self) -> Vec<(RowKey, bool)> {
        let paths = &self.all.paths;
        let row = |path| {
            let (kind, is_accepted) = paths[path].row?;
            Some((kind.key(paths.label(path))?, is_accepted))
        };
        paths.children_in_order(self.path).filter_map(row).collect()
    }
}

/// Which element of a list or entry of a map.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum RowKey {
    Index(u64),
    Key(String),
}

impl RowKey {
    pub(crate) fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Index(index) => index.to_string().into(),
            Self::Key(key) => key.into(),
        }
    }
}

/// What a [`RowKey`] has besides its label.
#[derive(Clone, Copy)]
pub(crate) enum RowKind {
    Element,
    Entry,
}

impl RowKind {
    pub(crate) fn of(at: &Cursor<'_>) -> Option<Self> {
        match at.step {
            Step::Index(_) => Some(Self::Element),
            Step::Key(_) => Some(Self::Entry),
            _ => None,
        }
    }

    pub(crate) fn key(self, label: Label<'_>) -> Option<RowKey> {
        match (self, label) {
            (Self::Element, Label::Number(index)) => Some(RowKey::Index(index)),
            (Self::Entry, Label::Number(key)) => Some(RowKey::Key(key.to_string())),
            (_, Label::Text(key)) => Some(RowKey::Key(key.to_owned())),
            (_, Label::Any) => None,
        }
    }
}

/// A long array is indexed only so far, since that takes far more memory than its text.
const INDEXED_PER_VALUE: usize = 5;

struct Indexer<'a> {
    settings: &'a Settings,
    tree: &'a Tree,
    values: &'a Values,
    submitted: SubmittedByPath,
    /// Where each text is in `values`, in the order in which they were met.
    texts: Vec<(PathId, Span)>,
    /// How many more values may be added that are inside arrays, or wait for a variant.
    values_left: usize,
}

impl Indexer<'_> {
    /// Copies the texts, since a form outlives the input.
    fn finish(self) -> SubmittedByPath {
        let Self { values, submitted, mut texts, .. } = self;
        texts.sort_by_key(|(path, _)| *path);
        let mut text =
            String::with_capacity(texts.iter().map(|(_, it)| it.range().len() + 1).sum());
        for (_, span) in &mut texts {
            let start = table_position(text.len());
            text.push_str(values.text(*span));
            *span = Span { start, end: table_position(text.len()) };
            text.push(',');
        }
        SubmittedByPath { texts, text, ..submitted }
    }

    fn takes_one_more(&mut self) -> bool {
        self.values_left.checked_sub(1).inspect(|left| self.values_left = *left).is_some()
    }

    fn visit(&mut self, node: &Node, at: &Cursor<'_>, path: PathId) {
        let object = node.sent().and_then(|sent| self.values.object(sent));
        self.submitted.paths[path].is_upload |= object.is_some_and(|it| it.content().is_some());
        self.submitted.paths[path].is_withheld |= self.has_file(node);
        if at.is_secret() {
            return self.note_secret(node, at, path);
        }
        // A `Value::object` was never typed, so it is shown as any stored one is.
        if node.sent().is_some_and(|sent| sent.kind == ValueKind::Object) {
            return;
        }
        if let Some(text) = self.tree.json_text(node) {
            return self.note_text(path, text, at.shape);
        }
        // A form has one input here for all variants, which may have been filled with a secret.
        let hides_text = matches!(node.shape.layout, Layout::List(_) | Layout::Map(_))
            && node.sent().is_some_and(|sent| sent.has_text())
            && self.settings.shares_path_with_secret(at);
        let known_texts = self.texts.len();
        self.note(node, path);
        if hides_text {
            self.texts.truncate(known_texts);
        }
        if let Some(variant) = node.variant().filter(|_| node.shape.tag().is_none()) {
            self.submitted.variants.insert((path, node.shape.type_id()), variant);
        }
        let at = at.opened();
        if let Content::Array(array, _) | Content::Object(array, _) = &node.content {
            let list = Lookup { resolved: ResolvedPath::to(&at), value: None };
            return self.visit_unread(array, &[list], path);
        }
        for child in self.tree.sent_children(node) {
            if child.waiting(self.values).is_some() {
                self.visit_deferred(child, &at);
                continue;
            }
            if hides_text && child.origin() == Origin::Repeated {
                continue;
            }
            if child.origin() == Origin::Listed && child.shape.is_leaf() && !self.takes_one_more() {
                return;
            }
            let below = self.tree.cursor_of(child, &at, self.values);
            let paths = &mut self.submitted.paths;
            let path = Label::of(&below).map_or(path, |label| paths.add_child(path, label));
            self.note_row(&below, path, child.is_accepted());
            if child.is_accepted() {
                self.visit(child, &below, path);
            }
        }
    }

    /// Notes only that it was filled in. A flattened struct has no path, so its fields stand for it.
    fn note_secret(&mut self, node: &Node, at: &Cursor<'_>, path: PathId) {
        if at.component().is_some() || !matches!(node.shape.layout, Layout::Struct(_)) {
            self.submitted.paths[path].is_withheld |= !self.tree.is_left_blank(node, self.values);
            return;
        }
        let at = at.opened();
        for child in self.tree.accepted_children(node) {
            let below = self.tree.cursor_of(child, &at, self.values);
            let paths = &mut self.submitted.paths;
            let path = Label::of(&below).map_or(path, |label| paths.add_child(path, label));
            self.note_secret(child, &below, path);
        }
    }

    /// Whether a file was sent for `node`, or for a row if it is a list of files.
    fn has_file(&self, node: &Node) -> bool {
        let is_file = |node: &Node| node.sent().is_some_and(|it| it.kind == ValueKind::Object);
        is_file(node)
            || (matches!(node.shape.layout, Layout::List(_))
                && self.tree.accepted_children(node).any(is_file))
    }

    /// Adds the parts of a list or map that has no nodes, which may be any of `lookups`.
    fn visit_unread(&mut self, sent: &Sent, lookups: &[Lookup<'_>], path: PathId) {
        let (settings, values, hints) = (self.settings, self.values, Hints::new());
        for (index, entry) in values.parts_of(sent).enumerate() {
            if !self.takes_one_more() {
                return;
            }
            let name = if sent.kind == ValueKind::List {
                index.to_string().into()
            } else {
                Cow::from(values.name_at(entry).0)
            };
            let segment = Segment { text: &name, notation: Notation::Quoted };
            let below =
                settings.conversion(&hints).finder().advance_keeping(1, lookups.to_vec(), segment);
            let Some(lookup) = below.iter().find(|it| settings.policy.lets_input_set(it)) else {
                continue;
            };
            let (part, row) = (values.sent_at(entry), lookup.with_cursor(RowKind::of));
            let Some(label) = lookup.components().last().map(Label::from) else { continue };
            let path = self.submitted.paths.add_child(path, label);
            self.submitted.paths[path].row = row.map(|kind| (kind, true));
            if below.iter().any(|it| it.is_secret()) || part.kind == ValueKind::Object {
                continue;
            }
            self.note_text(path, &part, lookup.shape());
            if lookup.components().count() <= settings.limits.depth
                && !lookup.shape().innermost().is_leaf()
            {
                self.visit_unread(&part, &below, path);
            }
        }
    }

    /// Notes one value that was sent for a `shape`.
    fn note_text(&mut self, path: PathId, sent: &Sent, shape: &'static Shape) {
        if sent.has_text() && !shape.innermost().has_secret_part() {
            push_entry(&mut self.texts, (path, sent.span));
        }
        let noted = &mut self.submitted.paths[path];
        (noted.is_shown, noted.writer, noted.replaces) =
            (true, sent.writer(), sent.kind != ValueKind::Map);
    }

    /// Adds to what is known, since a flattened field has the path of its struct.
    fn note(&mut self, node: &Node, path: PathId) {
        let own = self.tree.own_values(node);
        let visible = own.iter().filter(|sent| sent.role != Role::Marker);
        let mut texts = visible.filter(|sent| sent.has_text()).peekable();
        // Text for a whole struct may hold any of its parts.
        if texts.peek().is_some() && !node.shape.has_secret_part() {
            texts.for_each(|sent| push_entry(&mut self.texts, (path, sent.span)));
        }
        let sent = &mut self.submitted.paths[path];
        (sent.is_shown, sent.writer) =
            (true, own.iter().map(Sent::writer).max().unwrap_or_default());
        let is_deferred = matches!(node.key, Key::Deferred { .. });
        // A select that comes back as it was drawn has no rows of its own.
        let keeps_rows = node.writes(Write::Keep) && matches!(node.shape.layout, Layout::List(_));
        sent.replaces |= (!node.merges() && !is_deferred && !keeps_rows)
            || node.writes(Write::RemoveUnsent)
            || node.writes(Write::Rearrange);
    }

    fn note_row(&mut self, at: &Cursor<'_>, path: PathId, is_accepted: bool) {
        if let Some(kind) = RowKind::of(at) {
            self.submitted.paths[path].row.get_or_insert((kind, false)).1 |= is_accepted;
        }
    }

    /// A field of an enum whose tag was bad could belong to any variant that has its name.
    fn visit_deferred(&mut self, node: &Node, at: &Cursor<'_>) {
        if !self.takes_one_more() {
            return;
        }
        let Some(path) = &node.deferred_path(at, self.values) else { return };
        // No variant would take a deeper name.
        if Segments::new(path).nth(self.settings.limits.depth).is_some() {
            return;
        }
        let hints = Hints::new();
        let finder = self.settings.conversion(&hints).finder();
        let lookups = finder.find_all(Lookup::root(self.settings.root, None), path);
        let Some(lookup) = lookups.iter().find(|lookup| lookup.is_writable()) else { return };
        if lookups.iter().any(|lookup| lookup.is_secret() || lookup.shape().has_secret_part()) {
            return;
        }
        let levels_below = lookup.steps().count().saturating_sub(at.upwards().count() - 1);
        let path = lookup.with_cursor(|end| self.add_with_rows(end, levels_below));
        self.note(node, path);
    }

    /// Adds the path of `at`, and the rows among its last `levels` steps.
    fn add_with_rows(&mut self, at: &Cursor<'_>, levels: usize) -> PathId {
        let (Some(parent), 1..) = (at.parent, levels) else { return self.submitted.paths.add(at) };
        let (above, paths) = (self.add_with_rows(parent, levels - 1), &mut self.submitted.paths);
        paths[above].is_shown |= RowKind::of(at).is_some();
        let path = Label::of(at).map_or(above, |label| paths.add_child(above, label));
        self.note_row(at, path, true);
        path
    }
}
