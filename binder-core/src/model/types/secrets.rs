//! The types of `secrecy`, which bind as a newtype whose field is marked `secret`.

use std::marker::PhantomData;

use crate::model::Flags;

/// Gives the flags of a field of type `T` that a module reads, and whose shape so says nothing.
#[derive(Debug)]
pub struct Secrecy<T>(PhantomData<T>);

/// The fallback for types that have no inherent `FLAGS`.
pub trait NotSecret {
    /// No flags.
    const FLAGS: Flags = Flags::NONE;
}

impl<T> NotSecret for Secrecy<T> {}

#[cfg(feature = "secrecy")]
mod boxes {
    use std::any::Any;
    use std::collections::{BTreeMap, HashMap, VecDeque};
    use std::rc::Rc;
    use std::sync::Arc;

    use secrecy::zeroize::Zeroize;
    use secrecy::{ExposeSecret, ExposeSecretMut, SecretBox, SecretString};

    use super::Secrecy;
    use crate::model::{
        Bindable, BoxError, Composite, Field, Fill, Flags, Placement, Scalar, ScalarKind, Shape,
        Variant,
    };

    impl<T: Bindable + Zeroize> Bindable for SecretBox<T> {
        const SHAPE: &'static Shape = &Shape::of_wrapper::<Self>(
            T::SHAPE.name(),
            &[Variant::new("", "", &[Field::boxed::<T>().with_flags(Flags::SECRET)])],
        );
        const IS_SECRET: bool = true;
    }

    impl<T: Zeroize + 'static> Composite for SecretBox<T> {
        fn assemble(variant: usize, fill: &mut Fill<'_>) -> Option<Self> {
            Box::<T>::assemble(variant, fill).map(Self::new)
        }

        fn field(&self, _: usize) -> Option<&dyn Any> {
            Some(self.expose_secret())
        }

        fn field_mut(&mut self, _: usize) -> Option<&mut dyn Any> {
            Some(self.expose_secret_mut())
        }
    }

    /// A `str` cannot be a field, so the newtype's content is the same value, seen as text.
    impl Bindable for SecretString {
        const SHAPE: &'static Shape = &Shape::of_wrapper::<Self>(
            "SecretString",
            &[Variant::new(
                "",
                "",
                &[Field::new("0", || const { &Shape::scalar::<Self>("SecretString") })
                    .with_placement(Placement::Wrapped)
                    .with_flags(Flags::SECRET)],
            )],
        );
        const IS_SECRET: bool = true;
    }

    impl Composite for SecretString {
        fn assemble(_: usize, fill: &mut Fill<'_>) -> Option<Self> {
            let mut content = None::<Self>;
            if fill(&mut [&mut content]) { content } else { None }
        }

        fn field(&self, _: usize) -> Option<&dyn Any> {
            Some(self)
        }

        fn field_mut(&mut self, _: usize) -> Option<&mut dyn Any> {
            Some(self)
        }
    }

    impl Scalar for SecretString {
        const KIND: ScalarKind = ScalarKind::Text;

        fn parse(text: &str) -> Result<Self, BoxError> {
            Ok(text.into())
        }

        fn print(&self) -> String {
            self.expose_secret().to_owned()
        }

        fn same(&self, other: &Self) -> bool {
            self.expose_secret() == other.expose_secret()
        }

        fn filler() -> Option<Self> {
            Some(Self::default())
        }
    }

    /// A `SecretBox` of anything, bindable or not, or a container of one.
    pub trait HoldsSecret {}

    impl<T: Zeroize + ?Sized> HoldsSecret for SecretBox<T> {}
    impl<T: HoldsSecret> HoldsSecret for Option<T> {}
    impl<T: HoldsSecret + ?Sized> HoldsSecret for Box<T> {}
    impl<T: HoldsSecret + ?Sized> HoldsSecret for Arc<T> {}
    impl<T: HoldsSecret + ?Sized> HoldsSecret for Rc<T> {}
    impl<T: HoldsSecret> HoldsSecret for [T] {}
    impl<T: HoldsSecret, const N: usize> HoldsSecret for [T; N] {}
    impl<T: HoldsSecret> HoldsSecret for Vec<T> {}
    impl<T: HoldsSecret> HoldsSecret for VecDeque<T> {}
    impl<K, T: HoldsSecret> HoldsSecret for BTreeMap<K, T> {}
    impl<K, T: HoldsSecret, S> HoldsSecret for HashMap<K, T, S> {}

    impl<T: HoldsSecret> Secrecy<T> {
        /// Those of `#[bind(secret)]`.
        pub const FLAGS: Flags = Flags::SECRET;
    }
}
