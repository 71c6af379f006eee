//! Values that are made once for each type, and then found without a lock.

use std::any::{Any, TypeId};
use std::sync::OnceLock;

/// A search tree that only grows. Type ids are hashes, which keeps it shallow.
#[derive(Default)]
pub(super) struct ByType(OnceLock<Box<Node>>);

struct Node {
    type_id: TypeId,
    value: OnceLock<Box<dyn Any + Send + Sync>>,
    below: [ByType; 2],
}

impl ByType {
    pub(super) fn get_or_init<V: Any + Send + Sync>(&self, make: impl FnOnce() -> V) -> Option<&V> {
        self.node(TypeId::of::<V>()).value.get_or_init(|| Box::new(make())).downcast_ref()
    }

    fn node(&self, type_id: TypeId) -> &Node {
        let new = || Box::new(Node { type_id, value: OnceLock::new(), below: Default::default() });
        let mut node = self.0.get_or_init(new);
        while node.type_id != type_id {
            node = node.below[usize::from(node.type_id < type_id)].0.get_or_init(new);
        }
        node
    }
}
