//! The input of a finished call, kept so that what was typed can be shown again.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use crate::hints::Hints;
use crate::input::{Role, Sent, ValueKind, Values};
use crate::path::{Cursor, Lookup, Step};
use crate::plan::{Key, Node, NodeId, Settings, Tree, Write};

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
        self.by_path(settings).get(path)?.joined.as_deref()
    }

    pub(crate) fn by_path(&self, settings: &Settings) -> &Arc<SubmittedByPath> {
        self.submitted.get_or_init(|| {
            let Some(tree) = self.tree.as_ref().filter(|tree| tree[NodeId::ROOT].is_accepted())
            else {
                return Arc::default();
            };
            let mut index =
                Indexer { settings, tree, values: &self.values, submitted: HashMap::new() };
            index.visit(&tree[NodeId::ROOT], &Cursor::root(settings.root));
            Arc::new(index.submitted)
        })
    }
}

/// By canonical path. Secrets and refused names are left out.
pub(crate) type SubmittedByPath = HashMap<String, Submitted>;

/// What was sent at or below one path.
#[derive(Debug, Default)]
pub(crate) struct Submitted {
    /// The texts for the path itself, joined by commas.
    pub(crate) joined: Option<String>,
    /// The same, one by one. A marker has none.
    pub(crate) texts: Vec<String>,
    /// Whether the text is a number's, as Rust spells it.
    pub(crate) is_number: bool,
    /// Whether it stands for all of the value, so that what was not sent is gone.
    pub(crate) replaces: bool,
    /// The elements or entries that were sent, and whether each may be written.
    pub(crate) rows: Vec<(RowKey, bool)>,
}

impl Submitted {
    pub(crate) fn push(&mut self, text: &str) {
        match &mut self.joined {
            Some(joined) => joined.extend([",", text]),
            None => self.joined = Some(text.to_owned()),
        }
        self.texts.push(text.to_owned());
    }
}

/// Which element of a list or entry of a map.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum RowKey {
    Index(u64),
    Key(String),
}

impl RowKey {
    pub(crate) fn of(at: &Cursor<'_>) -> Option<Self> {
        match at.step {
            Step::Index(index) => Some(Self::Index(index)),
            Step::Key(key) => Some(Self::Key(key.to_owned())),
            _ => None,
        }
    }
}

struct Indexer<'a> {
    settings: &'a Settings,
    tree: &'a Tree,
    values: &'a Values,
    submitted: SubmittedByPath,
}

impl Indexer<'_> {
    fn visit(&mut self, node: &Node, at: &Cursor<'_>) {
        // A `Value::object` was never typed, so it is shown as any stored one is.
        if at.is_secret() || node.sent().is_some_and(|sent| sent.kind == ValueKind::Object) {
            return;
        }
        let path = at.path();
        self.note(node, path.clone());
        let at = at.opened();
        let mut rows = Vec::new();
        for child in self.tree.sent_children(node) {
            if let Some(path) = child.deferred_path(&at, self.values) {
                self.visit_deferred(child, &at, &path);
                continue;
            }
            let below = self.tree.cursor_of(child, &at, self.values);
            rows.extend(RowKey::of(&below).map(|key| (key, child.is_accepted())));
            if child.is_accepted() {
                self.visit(child, &below);
            }
        }
        self.submitted.entry(path).or_default().rows.append(&mut rows);
    }

    /// Adds to what is known, since a flattened field has the path of its struct.
    fn note(&mut self, node: &Node, path: String) {
        let submitted = self.submitted.entry(path).or_default();
        let own = self.tree.own_values(node);
        let visible = own.iter().filter(|sent| sent.role != Role::Marker);
        let mut texts = visible.filter_map(|sent| self.values.text_of(sent)).peekable();
        // Text for a whole struct may hold any of its parts.
        if texts.peek().is_some() && !node.shape.has_secret_part() {
            texts.for_each(|text| submitted.push(text));
        }
        submitted.is_number = own.iter().any(Sent::is_number);
        let is_deferred = matches!(node.key, Key::Deferred { .. });
        submitted.replaces |= (!node.merges() && !is_deferred)
            || node.writes(Write::RemoveUnsent)
            || node.writes(Write::Rearrange);
    }

    /// A field of an enum whose tag was bad could belong to any variant that has its name.
    fn visit_deferred(&mut self, node: &Node, at: &Cursor<'_>, path: &str) {
        let hints = Hints::new();
        let finder = self.settings.conversion(&hints).finder();
        let lookups = finder.find_all(Lookup::root(self.settings.root, None), path);
        let Some(lookup) = lookups.iter().find(|lookup| lookup.is_writable()) else { return };
        if lookups.iter().any(|lookup| lookup.is_secret() || lookup.shape().has_secret_part()) {
            return;
        }
        self.note(node, lookup.path());
        let levels_below = lookup.steps().count().saturating_sub(at.upwards().count() - 1);
        lookup.with_cursor(|end| {
            for cursor in end.upwards().take(levels_below) {
                if let Some((key, list)) = RowKey::of(cursor).zip(cursor.parent) {
                    self.submitted.entry(list.path()).or_default().rows.push((key, true));
                }
            }
        });
    }
}
