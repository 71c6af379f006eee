//! Lists that cannot grow in place: `Box<[T]>`, `Arc<[T]>`, `Rc<[T]>` and those of `bytes`.

use std::any::Any;
use std::rc::Rc;
use std::sync::Arc;

use crate::model::{Bindable, List, Shape, cast, cast_mut};

/// `$open` gives the elements as a `Vec`, which takes the list's place once it is changed.
macro_rules! slice {
    (
        [$($param:ident $(: $bound:ident)?)?] $list:ty, $name:literal of $element:ty,
        $open:expr, is_shared: $is_shared:tt
    ) => {
        impl$(<$param: Bindable $(+ $bound)?>)? Bindable for $list {
            const SHAPE: &'static Shape = &{
                let element = <$element>::SHAPE;
                let mut shape = Shape::slice::<Self, $element>($name, element, |value, change| {
                    let (list, open): (_, fn(&mut Self) -> Vec<$element>) = (cast_mut(value), $open);
                    let mut elements = open(list);
                    change(&mut elements);
                    *list = Self::from_iter(elements);
                });
                shape.share = slice!(@share $is_shared);
                shape
            };
            const IS_SECRET: bool = <$element>::IS_SECRET;
        }

        impl$(<$param: 'static>)? List for $list {
            fn count(&self) -> usize {
                self.len()
            }

            fn elements(&self) -> Box<dyn Iterator<Item = &dyn Any> + '_> {
                Box::new(self.iter().map(|element| element as &dyn Any))
            }

            fn element(&self, index: usize) -> Option<&dyn Any> {
                Some(self.get(index)?)
            }
        }
    };
    (@share false) => { None };
    (@share true) => { Some(|value, out| out.put(cast::<Self>(value).clone())) };
}

slice!([T] Box<[T]>, "slice" of T, |list| std::mem::take(list).into(), is_shared: false);
slice!([T: Clone] Arc<[T]>, "slice" of T, |list| list.to_vec(), is_shared: true);
slice!([T: Clone] Rc<[T]>, "slice" of T, |list| list.to_vec(), is_shared: true);
#[cfg(feature = "bytes")]
slice!([] bytes::Bytes, "Bytes" of u8, |list| list.to_vec(), is_shared: true);
#[cfg(feature = "bytes")]
slice!([] bytes::BytesMut, "BytesMut" of u8, |list| list.to_vec(), is_shared: false);
