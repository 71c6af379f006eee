//! One-step operations on options, lists and maps.

use std::any::Any;

use super::{Layout, Same, Shape, Slot, cast, cast_mut};

pub(crate) struct OptionShape {
    pub(crate) inner: &'static Shape,
    pub(crate) get: fn(&dyn Any) -> Option<&dyn Any>,
    /// An `Option<T>` is itself a slot for `T`.
    pub(crate) as_slot: fn(&mut dyn Any) -> &mut dyn Slot,
    /// Puts `None` in the slot and returns it as a slot for the inner type.
    pub(crate) put_none: fn(&mut dyn Slot) -> &mut dyn Slot,
}

/// A sequence or set with its element type erased.
pub trait List: Any {
    /// The number of elements.
    fn count(&self) -> usize;
    /// The elements in order.
    fn elements(&self) -> Box<dyn Iterator<Item = &dyn Any> + '_>;
    /// The element at a position.
    fn element(&self, index: usize) -> Option<&dyn Any> {
        self.elements().nth(index)
    }
    /// The element at a position. Sets have none.
    fn element_mut(&mut self, _index: usize) -> Option<&mut dyn Any> {
        None
    }
    /// Adds the slot's value at the end. Arrays do not grow.
    fn add(&mut self, _element: &mut dyn Slot) {}
    /// Makes room for more elements.
    fn make_room(&mut self, _additional: usize) {}
    /// Takes all elements out, in the order of [`elements`](Self::elements). Arrays keep theirs.
    fn take_all(&mut self) -> Vec<Box<dyn Any>> {
        Vec::new()
    }
    /// Whether a set has this element.
    fn has(&self, _element: &dyn Any) -> bool {
        false
    }
    /// Asks `keep` about each element in turn. Only sequences shrink.
    fn keep(&mut self, _keep: &mut dyn FnMut() -> bool) {}
}

pub(crate) struct ListShape {
    pub(crate) element: &'static Shape,
    pub(crate) style: ListStyle,
    pub(crate) view: fn(&dyn Any) -> &dyn List,
    /// Has a function change the list. One that cannot grow in place is lent as a `Vec`.
    pub(crate) edit: fn(&mut dyn Any, &mut FillList<'_>),
    /// Has a function fill an empty list, then puts that in the slot. A short array fails.
    pub(crate) collect: fn(&mut FillList<'_>, &mut dyn Slot) -> bool,
}

impl ListShape {
    #[inline]
    pub(crate) fn is_set(&self) -> bool {
        matches!(self.style, ListStyle::Set { .. })
    }

    pub(crate) fn element_of<'v>(&self, list: &'v dyn Any, index: u64) -> Option<&'v dyn Any> {
        (self.view)(list).element(usize::try_from(index).ok()?)
    }

    #[inline]
    pub(crate) fn array_len(&self) -> Option<u64> {
        if let ListStyle::Array { len } = self.style { Some(len as u64) } else { None }
    }
}

pub(super) type FillList<'a> = dyn FnMut(&mut dyn List) + 'a;

#[derive(Clone, Copy)]
pub(crate) enum ListStyle {
    Sequence,
    /// A set compares itself, since its order may be arbitrary.
    Set {
        same: Same,
    },
    Array {
        len: usize,
    },
}

/// A map with its key and value types erased.
pub trait Map: Any {
    /// The number of entries.
    fn count(&self) -> usize;
    /// The keys and values.
    fn entries(&self) -> Box<dyn Iterator<Item = (&dyn Any, &dyn Any)> + '_>;
    /// The value under a key.
    fn value(&self, key: &dyn Any) -> Option<&dyn Any>;
    /// The value under a key.
    fn value_mut(&mut self, key: &dyn Any) -> Option<&mut dyn Any>;
    /// Moves a key and a value out of their slots into the map.
    fn add(&mut self, key: &mut dyn Slot, value: &mut dyn Slot);
    /// The key that the map holds, which is equal to `key` but may print differently.
    fn stored_key(&self, key: &dyn Any) -> Option<&dyn Any>;
    /// Removes the entries with these keys.
    fn discard(&mut self, keys: &[Box<dyn Any>]);
    /// Whether `null` is an entry's value even in a patch, where it otherwise removes the entry.
    fn keeps_nulls(&self) -> bool {
        false
    }

    /// Whether the map takes the two for one key.
    fn same_key(a: &dyn Any, b: &dyn Any) -> bool
    where
        Self: Sized;
}

pub(crate) struct MapShape {
    pub(crate) key: &'static Shape,
    pub(crate) value: &'static Shape,
    pub(crate) same_key: Same,
    pub(crate) view: fn(&dyn Any) -> &dyn Map,
    pub(crate) view_mut: fn(&mut dyn Any) -> &mut dyn Map,
    pub(crate) put_empty: fn(&mut dyn Slot) -> &mut dyn Map,
}

/// For the derive, to put another crate's type inside a container.
#[doc(hidden)]
impl Shape {
    pub const fn with_element(mut self, element: &'static Self) -> Self {
        match &mut self.layout {
            Layout::Option(OptionShape { inner: own, .. })
            | Layout::List(ListShape { element: own, .. })
            | Layout::Map(MapShape { value: own, .. }) => *own = element,
            _ => panic!("only a container has elements"),
        }
        self
    }

    pub const fn with_key(mut self, key: &'static Self) -> Self {
        match &mut self.layout {
            Layout::Map(map) => map.key = key,
            _ => panic!("only a map has keys"),
        }
        self
    }
}

impl Shape {
    pub(crate) const fn option<T: 'static>(inner: &'static Self) -> Self {
        let option = OptionShape {
            inner,
            get: |value| cast::<Option<T>>(value).value(),
            as_slot: |value| cast_mut::<Option<T>>(value),
            put_none: |out| cast_mut::<Option<Option<T>>>(out).insert(None),
        };
        Self::new::<Option<T>>("Option", Layout::Option(option))
    }

    pub(crate) const fn sequence<L>(name: &'static str, element: &'static Self) -> Self
    where
        L: List + Default,
    {
        Self::list::<L, L>(name, element, ListStyle::Sequence)
    }

    pub(crate) const fn set<L>(name: &'static str, element: &'static Self) -> Self
    where
        L: List + Default + PartialEq,
    {
        let same = |a: &dyn Any, b: &dyn Any| cast::<L>(a) == cast::<L>(b);
        Self::list::<L, L>(name, element, ListStyle::Set { same })
    }

    pub(crate) const fn array<T: 'static, const N: usize>(element: &'static Self) -> Self {
        Self::list::<[T; N], Vec<T>>("array", element, ListStyle::Array { len: N })
    }

    /// A sequence that is made from a `Vec`, and goes through one to be changed.
    pub(super) const fn slice<L: List + FromIterator<T>, T: 'static>(
        name: &'static str,
        element: &'static Self,
        edit: fn(&mut dyn Any, &mut FillList<'_>),
    ) -> Self {
        let list = ListShape {
            element,
            style: ListStyle::Sequence,
            view: |value| cast::<L>(value),
            edit,
            collect: |fill, out| {
                let mut elements = Vec::<T>::new();
                fill(&mut elements);
                out.put(L::from_iter(elements));
                true
            },
        };
        Self::new::<L>(name, Layout::List(list))
    }

    const fn list<L, Buffer>(name: &'static str, element: &'static Self, style: ListStyle) -> Self
    where
        L: List + TryFrom<Buffer>,
        Buffer: List + Default,
    {
        let list = ListShape {
            element,
            style,
            view: |value| cast::<L>(value),
            edit: |value, change| change(cast_mut::<L>(value)),
            collect: |fill, out| {
                let mut buffer = Buffer::default();
                fill(&mut buffer);
                L::try_from(buffer).map(|list| out.put(list)).is_ok()
            },
        };
        Self::new::<L>(name, Layout::List(list))
    }

    pub(crate) const fn map<M>(name: &'static str, key: &'static Self, value: &'static Self) -> Self
    where
        M: Map + Default,
    {
        let map = MapShape {
            key,
            value,
            same_key: M::same_key,
            view: |value| cast::<M>(value),
            view_mut: |value| cast_mut::<M>(value),
            put_empty: |out| cast_mut::<Option<M>>(out).insert(M::default()),
        };
        Self::new::<M>(name, Layout::Map(map))
    }
}
