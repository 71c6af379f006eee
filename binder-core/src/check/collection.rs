//! The element and key types of collections, which `each`, `keys`, `length` and `unique` need.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::rc::Rc;
use std::sync::Arc;

#[cfg(feature = "indexmap")]
use indexmap::{IndexMap, IndexSet};

use crate::model::{List, Map};

/// A list, array, set or map.
#[diagnostic::on_unimplemented(
    message = "this rule needs a list, set or map, which `{Self}` is not",
    label = "does not fit the field's type"
)]
pub trait Collection {
    /// An element, or a map's value.
    type Element: 'static;

    /// The collection with its types erased.
    fn view(&self) -> CollectionView<'_>;
}

/// A map.
#[diagnostic::on_unimplemented(
    message = "`keys` needs a map, which `{Self}` is not",
    label = "does not fit the field's type"
)]
pub trait Keyed: Collection {
    /// A key.
    type Key: 'static;
}

/// A [`Collection`] with its types erased.
#[derive(Clone, Copy)]
#[expect(missing_debug_implementations, reason = "the elements may be secret")]
pub enum CollectionView<'v> {
    /// Its elements have positions.
    Sequence(&'v dyn List),
    /// Its elements have none.
    Set(&'v dyn List),
    /// Its elements have keys.
    Map(&'v dyn Map),
}

impl CollectionView<'_> {
    /// The number of elements or entries.
    #[inline]
    pub fn count(self) -> usize {
        match self {
            Self::Sequence(list) | Self::Set(list) => list.count(),
            Self::Map(map) => map.count(),
        }
    }
}

macro_rules! collection {
    ($view:ident as $erased:ident: [$($params:tt)*] $type:ty) => {
        #[diagnostic::do_not_recommend]
        impl<T: 'static, $($params)*> Collection for $type where Self: $erased {
            type Element = T;

            fn view(&self) -> CollectionView<'_> {
                CollectionView::$view(self)
            }
        }
    };
}

macro_rules! map {
    ([$($params:tt)*] $type:ty) => {
        collection!(Map as Map: [K, $($params)*] $type);

        #[diagnostic::do_not_recommend]
        impl<T: 'static, K: 'static, $($params)*> Keyed for $type where Self: Map {
            type Key = K;
        }
    };
}

collection!(Sequence as List: [] Vec<T>);
collection!(Sequence as List: [] VecDeque<T>);
collection!(Sequence as List: [const N: usize] [T; N]);
collection!(Sequence as List: [] Box<[T]>);
collection!(Sequence as List: [] Arc<[T]>);
collection!(Sequence as List: [] Rc<[T]>);
collection!(Set as List: [] BTreeSet<T>);
collection!(Set as List: [S] HashSet<T, S>);
#[cfg(feature = "indexmap")]
collection!(Set as List: [S] IndexSet<T, S>);
map!([] BTreeMap<K, T>);
map!([S] HashMap<K, T, S>);
#[cfg(feature = "indexmap")]
map!([S] IndexMap<K, T, S>);

#[cfg(feature = "bytes")]
macro_rules! byte_string {
    ($($type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Collection for $type {
            type Element = u8;

            fn view(&self) -> CollectionView<'_> {
                CollectionView::Sequence(self)
            }
        }
    )*};
}

#[cfg(feature = "bytes")]
byte_string!(bytes::Bytes, bytes::BytesMut);

#[cfg(feature = "serde_json")]
#[diagnostic::do_not_recommend]
impl Collection for serde_json::Map<String, serde_json::Value> {
    type Element = serde_json::Value;

    fn view(&self) -> CollectionView<'_> {
        CollectionView::Map(self)
    }
}

#[cfg(feature = "serde_json")]
#[diagnostic::do_not_recommend]
impl Keyed for serde_json::Map<String, serde_json::Value> {
    type Key = String;
}
