//! Tuples of up to twelve elements, and `()`.

use std::any::Any;

use crate::model::{Bindable, Composite, Field, Fill, Placement, Shape, Style, Variant};

macro_rules! tuple {
    ($($index:tt $element:ident)+) => {
        impl<$($element: Bindable),+> Bindable for ($($element,)+) {
            const SHAPE: &'static Shape = &Shape::of_tuple::<Self, 0>(
                "tuple",
                &[Variant::new(
                    "",
                    "",
                    &[$(Field::of::<$element>(stringify!($index)).with_placement(Placement::Positional)),+],
                )],
            );
        }

        impl<$($element: 'static),+> Composite for ($($element,)+) {
            fn assemble(_: usize, fill: &mut Fill<'_>) -> Option<Self> {
                let mut parts = ($(None::<$element>,)+);
                if fill(&mut [$(&mut parts.$index),+]) { Some(($(parts.$index?,)+)) } else { None }
            }

            fn field(&self, index: usize) -> Option<&dyn Any> {
                match index {
                    $($index => Some(&self.$index),)+
                    _ => None,
                }
            }

            fn field_mut(&mut self, index: usize) -> Option<&mut dyn Any> {
                match index {
                    $($index => Some(&mut self.$index),)+
                    _ => None,
                }
            }
        }
    };
}

tuple!(0 A);
tuple!(0 A 1 B);
tuple!(0 A 1 B 2 C);
tuple!(0 A 1 B 2 C 3 D);
tuple!(0 A 1 B 2 C 3 D 4 E);
tuple!(0 A 1 B 2 C 3 D 4 E 5 F);
tuple!(0 A 1 B 2 C 3 D 4 E 5 F 6 G);
tuple!(0 A 1 B 2 C 3 D 4 E 5 F 6 G 7 H);
tuple!(0 A 1 B 2 C 3 D 4 E 5 F 6 G 7 H 8 I);
tuple!(0 A 1 B 2 C 3 D 4 E 5 F 6 G 7 H 8 I 9 J);
tuple!(0 A 1 B 2 C 3 D 4 E 5 F 6 G 7 H 8 I 9 J 10 K);
tuple!(0 A 1 B 2 C 3 D 4 E 5 F 6 G 7 H 8 I 9 J 10 K 11 L);

impl Bindable for () {
    const SHAPE: &'static Shape =
        &Shape::of_struct::<Self, 0>("unit", &[Variant::new("", "", &[])]).with_style(Style::Unit);
}

impl Composite for () {
    fn assemble(_: usize, fill: &mut Fill<'_>) -> Option<Self> {
        fill(&mut []).then_some(())
    }

    fn field(&self, _: usize) -> Option<&dyn Any> {
        None
    }

    fn field_mut(&mut self, _: usize) -> Option<&mut dyn Any> {
        None
    }
}
