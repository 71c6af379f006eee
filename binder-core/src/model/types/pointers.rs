//! `Box`, `Arc` and `Rc`, which bind as what they point to.

use std::any::Any;
use std::rc::Rc;
use std::sync::Arc;

use crate::model::{Bindable, Composite, Field, Fill, Shape, Style, Variant, cast};

macro_rules! pointer {
    ($pointer:ident<T $(: $bound:ident)?>, $content_mut:expr, share: $share:expr) => {
        impl<T: Bindable $(+ $bound)?> Bindable for $pointer<T> {
            const SHAPE: &'static Shape = &{
                let body = const { &[Variant::new("", "", const { &[Field::boxed::<T>()] })] };
                let mut shape = Shape::of_wrapper::<Self>(T::SHAPE.name(), body);
                shape.share = $share;
                shape.with_style(Style::Pointer)
            };
            const IS_SECRET: bool = T::IS_SECRET;
            const MUST_NOT_CONTAIN_ITSELF: () = T::MUST_NOT_CONTAIN_ITSELF;
        }

        impl<T: 'static $(+ $bound)?> Composite for $pointer<T> {
            fn assemble(_: usize, fill: &mut Fill<'_>) -> Option<Self> {
                let mut content = None::<T>;
                if fill(&mut [&mut content]) { content.map(Self::new) } else { None }
            }

            fn field(&self, _: usize) -> Option<&dyn Any> {
                Some(&**self)
            }

            fn field_mut(&mut self, _: usize) -> Option<&mut dyn Any> {
                let content: &mut T = $content_mut(self);
                Some(content)
            }
        }
    };
    (counted $pointer:ident) => {
        pointer!($pointer<T: Clone>, Self::make_mut, share: Some(|value, out| {
            let handle = cast::<Self>(value);
            if Self::strong_count(handle) + Self::weak_count(handle) > 1 {
                out.put(Self::clone(handle));
            }
        }));
    };
}

pointer!(Box<T>, Self::as_mut, share: None);
pointer!(counted Arc);
pointer!(counted Rc);
