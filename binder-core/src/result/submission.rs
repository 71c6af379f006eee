//! The input of a finished call, kept so that what was typed can be shown again.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use crate::hints::Hints;
use crate::input::{Form, Role, Values};
use crate::path::{Place, Route, Step};
use crate::plan::{GapPlan, Intake, Node, NodeId, Settings, Status, Tree};

#[derive(Clone)]
pub(crate) struct Submission {
    pub(crate) values: Values,
    /// `None` if the call bound nothing.
    pub(crate) tree: Option<Tree>,
    /// It is built on first use, so a clean call pays nothing for it.
    typed: OnceLock<Arc<TypedByPath>>,
}

impl Submission {
    #[inline]
    pub(crate) fn new(values: Values) -> Self {
        Self { values, tree: None, typed: OnceLock::new() }
    }

    pub(crate) fn prefix(&self) -> &str {
        self.values.prefix()
    }

    pub(crate) fn typed(&self, settings: &Settings, path: &str) -> Option<&str> {
        self.by_path(settings).get(path)?.joined.as_deref()
    }

    pub(crate) fn by_path(&self, settings: &Settings) -> &Arc<TypedByPath> {
        self.typed.get_or_init(|| {
            let Some(tree) = &self.tree else { return Arc::default() };
            let mut index = Indexer { settings, tree, values: &self.values, typed: HashMap::new() };
            index.visit(&tree[NodeId::ROOT], &Place::root(settings.root));
            Arc::new(index.typed)
        })
    }
}

/// By canonical path. Secrets and refused names are left out.
pub(crate) type TypedByPath = HashMap<String, Typed>;

/// What was sent at or below one path.
#[derive(Debug, Default)]
pub(crate) struct Typed {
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

impl Typed {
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
    pub(crate) fn of(at: &Place<'_>) -> Option<Self> {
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
    typed: TypedByPath,
}

impl Indexer<'_> {
    fn visit(&mut self, node: &Node, at: &Place<'_>) {
        // A finished value was never typed, so it is shown as any stored one is.
        if at.is_secret() || node.sent.is_some_and(|sent| sent.form == Form::Object) {
            return;
        }
        let path = at.path();
        self.note(node, path.clone());
        let at = at.opened();
        let mut rows = Vec::new();
        for child in self.tree.children(node).filter(|child| child.status != Status::Unsent) {
            if let Some(path) = child.deferred_path(&at, self.values) {
                self.visit_deferred(child, &at, &path);
                continue;
            }
            let below = self.tree.place_of(child, &at, self.values);
            rows.extend(RowKey::of(&below).map(|key| (key, child.is_live())));
            if child.is_live() {
                self.visit(child, &below);
            }
        }
        self.typed.entry(path).or_default().rows.append(&mut rows);
    }

    /// Adds to what is known, since a flattened field has the path of its struct.
    fn note(&mut self, node: &Node, path: String) {
        let typed = self.typed.entry(path).or_default();
        let own = self.tree.own_values(node);
        let visible = own.iter().filter(|sent| sent.role != Role::Marker);
        let mut texts = visible.filter_map(|sent| self.values.text_of(sent)).peekable();
        // Text for a whole struct may hold any of its parts.
        if texts.peek().is_some() && !node.shape.has_secret_part() {
            texts.for_each(|text| typed.push(text));
        }
        typed.is_number = own.iter().any(|sent| matches!(sent.form, Form::Number | Form::Rounded));
        typed.replaces |= node.intake != Intake::Merge || node.gaps == GapPlan::CloseAndRemove;
    }

    /// A field of an enum whose tag was bad could belong to any variant that has its name.
    fn visit_deferred(&mut self, node: &Node, at: &Place<'_>, path: &str) {
        let hints = Hints::new();
        let finder = self.settings.conversion(&hints).finder();
        let routes = finder.find_all(Route::root(self.settings.root, None), path);
        let Some(route) = routes.iter().find(|route| route.is_writable()) else { return };
        if routes.iter().any(|route| route.is_secret() || route.shape().has_secret_part()) {
            return;
        }
        self.note(node, route.path());
        let levels_below = route.hops().count().saturating_sub(at.upwards().count() - 1);
        route.with_place(|end| {
            for place in end.upwards().take(levels_below) {
                if let Some((key, list)) = RowKey::of(place).zip(place.parent) {
                    self.typed.entry(list.path()).or_default().rows.push((key, true));
                }
            }
        });
    }
}
