//! The input of a finished call, kept so that what was typed can be shown again.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use crate::input::Values;
use crate::lookup::{Finder, Route};
use crate::path::Place;
use crate::plan::{Node, NodeId, Tree};
use crate::settings::{Hints, Settings};

#[derive(Clone, Default)]
pub(crate) struct Submission {
    values: Values,
    /// `None` if the call bound nothing.
    tree: Option<Tree>,
    /// By canonical path. It is built on first use, so a clean call pays nothing for it.
    typed: OnceLock<BTreeMap<String, String>>,
}

impl Submission {
    #[inline]
    pub(crate) fn new(values: Values, tree: Option<Tree>) -> Self {
        Self { values, tree, typed: OnceLock::new() }
    }

    pub(crate) fn typed(&self, settings: &Settings, path: &str) -> Option<&str> {
        let tree = self.tree.as_ref()?;
        let typed = self.typed.get_or_init(|| {
            let mut index =
                Indexer { settings, tree, values: &self.values, typed: BTreeMap::new() };
            index.visit(&tree[NodeId::ROOT], &Place::root(settings.root));
            index.typed
        });
        typed.get(path).map(String::as_str)
    }
}

struct Indexer<'a> {
    settings: &'a Settings,
    tree: &'a Tree,
    values: &'a Values,
    typed: BTreeMap<String, String>,
}

impl Indexer<'_> {
    fn visit(&mut self, node: &Node, at: &Place<'_>) {
        if at.is_secret() {
            return;
        }
        if let Some(text) = self.tree.typed(node, self.values) {
            self.typed.insert(at.path(), text);
        }
        let at = at.opened();
        for child in self.tree.live_children(node) {
            match child.deferred_path(&at, self.values) {
                Some(path) => self.visit_deferred(child, &path),
                None => self.visit(child, &self.tree.place_of(child, &at, self.values)),
            }
        }
    }

    /// A field of an enum whose tag was bad could belong to any variant that has its name.
    fn visit_deferred(&mut self, node: &Node, path: &str) {
        let hints = Hints::new();
        let finder = Finder::new(self.settings.conversion(&hints));
        let routes = finder.find_all(Route::root(self.settings.root, None), path);
        if let (Some(route), Some(text)) = (routes.first(), self.tree.typed(node, self.values))
            && !routes.iter().any(|route| route.is_secret())
        {
            self.typed.entry(route.path()).or_insert(text);
        }
    }
}
