//! `Option`, lists, sets and maps.

use std::any::Any;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::{BuildHasher, Hash};

#[cfg(feature = "indexmap")]
use indexmap::{IndexMap, IndexSet};

use crate::model::{Bindable, List, Map, Shape, Slot, cast};

impl<T: Bindable> Bindable for Option<T> {
    const SHAPE: &'static Shape = &Shape::option::<T>(T::SHAPE);
    const IS_SECRET: bool = T::IS_SECRET;
    const MUST_NOT_CONTAIN_ITSELF: () = T::MUST_NOT_CONTAIN_ITSELF;
    // To name `Self::SHAPE` here, even in a branch not taken, would make recursive types a cycle.
    const SELF_CONTAINED: Option<&'static Shape> = match T::SELF_CONTAINED {
        Some(_) => Some(const { &Shape::option::<T>(or_any(T::SELF_CONTAINED)) }),
        None => None,
    };
}

const fn or_any(shape: Option<&'static Shape>) -> &'static Shape {
    match shape {
        Some(shape) => shape,
        None => bool::SHAPE,
    }
}

/// The methods of [`List`] that every collection spells alike.
macro_rules! iterable {
    () => {
        fn count(&self) -> usize {
            self.len()
        }

        fn elements(&self) -> Box<dyn Iterator<Item = &dyn Any> + '_> {
            Box::new(self.iter().map(|element| element as &dyn Any))
        }
    };
}

macro_rules! take_all {
    () => {
        fn take_all(&mut self) -> Vec<Box<dyn Any>> {
            let elements = std::mem::take(self).into_iter();
            elements.map(|element| Box::new(element) as Box<dyn Any>).collect()
        }
    };
}

macro_rules! indexable {
    () => {
        iterable!();

        fn element(&self, index: usize) -> Option<&dyn Any> {
            Some(self.get(index)?)
        }

        fn element_mut(&mut self, index: usize) -> Option<&mut dyn Any> {
            Some(self.get_mut(index)?)
        }
    };
}

impl<T: Bindable, const N: usize> Bindable for [T; N] {
    const SHAPE: &'static Shape = &Shape::array::<T, N>(T::SHAPE);
    const IS_SECRET: bool = T::IS_SECRET;
}

impl<T: 'static, const N: usize> List for [T; N] {
    indexable!();
}

macro_rules! sequence {
    ($list:ident, $push:ident) => {
        impl<T: Bindable> Bindable for $list<T> {
            const SHAPE: &'static Shape = &Shape::sequence::<Self>(stringify!($list), T::SHAPE);
            const IS_SECRET: bool = T::IS_SECRET;
        }

        impl<T: 'static> List for $list<T> {
            indexable!();
            take_all!();

            fn add(&mut self, element: &mut dyn Slot) {
                if let Some(element) = element.take() {
                    self.$push(element);
                }
            }

            fn make_room(&mut self, additional: usize) {
                self.reserve_exact(additional);
            }

            fn keep(&mut self, keep: &mut dyn FnMut() -> bool) {
                self.retain(|_| keep());
            }
        }
    };
}

sequence!(Vec, push);
sequence!(VecDeque, push_back);

macro_rules! set {
    ($set:ident<T $(, $hasher:ident)?> where T: $($bound:tt)+) => {
        impl<T: Bindable + $($bound)+ $(, $hasher: BuildHasher + Default + 'static)?> Bindable
            for $set<T $(, $hasher)?>
        {
            const SHAPE: &'static Shape = &Shape::set::<Self>(stringify!($set), T::SHAPE);
            const IS_SECRET: bool = T::IS_SECRET;
        }

        impl<T: 'static + $($bound)+ $(, $hasher: BuildHasher + Default + 'static)?> List
            for $set<T $(, $hasher)?>
        {
            iterable!();
            take_all!();

            fn has(&self, element: &dyn Any) -> bool {
                self.contains(cast::<T>(element))
            }

            fn add(&mut self, element: &mut dyn Slot) {
                if let Some(element) = element.take() {
                    self.insert(element);
                }
            }
        }
    };
}

set!(BTreeSet<T> where T: Ord);
set!(HashSet<T, S> where T: Eq + Hash);
#[cfg(feature = "indexmap")]
set!(IndexSet<T, S> where T: Eq + Hash);

macro_rules! map {
    ($map:ident<K, V $(, $hasher:ident)?>, $same:expr, $discard:expr, where K: $($bound:tt)+) => {
        impl<K: Bindable + $($bound)+, V: Bindable $(, $hasher: BuildHasher + Default + 'static)?>
            Bindable for $map<K, V $(, $hasher)?>
        {
            const SHAPE: &'static Shape =
                &Shape::map::<Self>(stringify!($map), K::SHAPE, V::SHAPE);
            const IS_SECRET: bool = V::IS_SECRET;
        }

        impl<K: 'static + $($bound)+, V: 'static $(, $hasher: BuildHasher + 'static)?> Map
            for $map<K, V $(, $hasher)?>
        {
            fn count(&self) -> usize {
                self.len()
            }

            fn entries(&self) -> Box<dyn Iterator<Item = (&dyn Any, &dyn Any)> + '_> {
                Box::new(self.iter().map(|(key, value)| (key as &dyn Any, value as &dyn Any)))
            }

            fn value(&self, key: &dyn Any) -> Option<&dyn Any> {
                Some(self.get(cast::<K>(key))?)
            }

            fn value_mut(&mut self, key: &dyn Any) -> Option<&mut dyn Any> {
                Some(self.get_mut(cast::<K>(key))?)
            }

            fn add(&mut self, key: &mut dyn Slot, value: &mut dyn Slot) {
                if let (Some(key), Some(value)) = (key.take(), value.take()) {
                    self.insert(key, value);
                }
            }

            fn stored_key(&self, key: &dyn Any) -> Option<&dyn Any> {
                Some(self.get_key_value(cast::<K>(key))?.0)
            }

            fn discard(&mut self, keys: &[Box<dyn Any>]) {
                let discard: fn(&mut Self, Vec<&K>) = $discard;
                discard(self, keys.iter().map(|key| cast(&**key)).collect());
            }

            fn same_key(a: &dyn Any, b: &dyn Any) -> bool {
                let same: fn(&K, &K) -> bool = $same;
                same(cast(a), cast(b))
            }
        }
    };
}

map!(
    BTreeMap<K, V>,
    |a, b| a.cmp(b).is_eq(),
    |map, keys| keys.into_iter().for_each(|key| _ = map.remove(key)),
    where K: Ord
);
map!(
    HashMap<K, V, S>,
    K::eq,
    |map, keys| keys.into_iter().for_each(|key| _ = map.remove(key)),
    where K: Eq + Hash
);
#[cfg(feature = "indexmap")]
map!(
    IndexMap<K, V, S>,
    K::eq,
    // Each single removal would shift all later entries.
    |map, keys| {
        let keys: HashSet<&K> = keys.into_iter().collect();
        map.retain(|key, _| !keys.contains(key));
    },
    where K: Eq + Hash
);
