//! Finding the value that a rule checks, inside options, boxes and newtypes.
//!
//! The derive cannot tell an `Option` by its name, so it calls one of the `peel` methods a few times
//! and lets method resolution decide. A type that has a layer to take off matches by value; any
//! other falls back to the impl on a reference, which changes nothing.

use std::any::Any;
use std::fmt;

use binder_core::__private::{Collection, CollectionView, Keyed, Wraps, cast};

/// A value of type `T`, unless an `Option` on the way to it was `None`.
pub struct ValueRef<'v, T>(Option<&'v T>);

impl<'v, T> ValueRef<'v, T> {
    /// No value, which serves to name the type.
    pub const TYPE: Self = Self(None);

    /// Wraps a reference.
    #[inline]
    pub fn of(value: &'v T) -> Self {
        Self(Some(value))
    }

    /// The value that is being checked, which has this type.
    #[inline]
    pub fn read(self, value: Option<&'v dyn Any>) -> Self
    where
        T: 'static,
    {
        Self(value.map(cast))
    }

    /// The value.
    #[inline]
    pub fn get(self) -> Option<&'v T> {
        self.0
    }

    /// The value of the layer that has the type of a rule's operand.
    #[inline]
    pub fn layer<V, Via>(self) -> Option<&'v V>
    where
        T: HasLayer<V, Via>,
    {
        self.0.map(T::layer)
    }

    /// The same, if it is an `Option`.
    #[inline]
    pub fn optional(self) -> Self
    where
        T: Optional,
    {
        self
    }

    /// The type of the collection's elements.
    pub fn element(self) -> ValueRef<'v, T::Element>
    where
        T: Collection,
    {
        ValueRef::TYPE
    }

    /// The type of the map's keys.
    pub fn key(self) -> ValueRef<'v, T::Key>
    where
        T: Keyed,
    {
        ValueRef::TYPE
    }

    /// The collection with its types erased.
    pub fn view(self) -> Option<CollectionView<'v>>
    where
        T: Collection,
    {
        self.0.map(T::view)
    }

    /// The map with its types erased.
    pub fn view_map(self) -> Option<CollectionView<'v>>
    where
        T: Keyed,
    {
        self.view()
    }
}

impl<T> fmt::Debug for ValueRef<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ValueRef").finish_non_exhaustive()
    }
}

/// A type that `required` fits.
#[diagnostic::on_unimplemented(
    message = "`required` needs an `Option`, which `{Self}` is not",
    label = "does not fit the field's type",
    note = "to demand input for a field of any type, use `#[bind(required)]`; \
            to refuse blank text, use `not_blank`"
)]
pub trait Optional {}

#[diagnostic::do_not_recommend]
impl<T> Optional for Option<T> {}

/// A type that is `V`, or a newtype of it. `Via` keeps the impls apart, and is inferred.
#[diagnostic::on_unimplemented(
    message = "a bound of type `{V}` does not fit a field of type `{Self}`",
    label = "does not fit the field's type"
)]
pub trait HasLayer<V, Via> {
    fn layer(&self) -> &V;
}

#[derive(Debug)]
pub struct Itself;

#[derive(Debug)]
pub struct Inside;

#[diagnostic::do_not_recommend]
impl<V> HasLayer<V, Itself> for V {
    fn layer(&self) -> &V {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<V, T: Wraps<V>> HasLayer<V, Inside> for T {
    fn layer(&self) -> &V {
        self.inner()
    }
}

/// The traits that generated code has in scope.
pub(crate) mod layers {
    use std::rc::Rc;
    use std::sync::Arc;

    use binder_core::{Bindable, LengthUnit};

    use super::{Collection, ValueRef, Wraps};

    impl<'v, T> ValueRef<'v, Option<T>> {
        /// Takes off an `Option`.
        #[inline]
        pub fn peel(self) -> ValueRef<'v, T> {
            ValueRef(self.0.and_then(Option::as_ref))
        }

        /// Takes off an `Option`.
        #[inline]
        pub fn peel_newtype(self) -> ValueRef<'v, T> {
            self.peel()
        }
    }

    macro_rules! pointer {
        ($pointer:ident<T $(: $bound:path)?>) => {
            impl<'v, T $(: $bound)?> ValueRef<'v, $pointer<T>> {
                /// Takes off the pointer.
                #[inline]
                pub fn peel(self) -> ValueRef<'v, T> {
                    ValueRef(self.0.map($pointer::as_ref))
                }

                /// Takes off the pointer.
                #[inline]
                pub fn peel_newtype(self) -> ValueRef<'v, T> {
                    self.peel()
                }

                /// Takes off the pointer.
                #[inline]
                pub fn peel_to_option(self) -> ValueRef<'v, T> {
                    self.peel()
                }
            }
        };
    }

    pointer!(Box<T>);
    // An `Arc` of another type is read by a `with` module, and its rules get the `Arc`.
    pointer!(Arc<T: Bindable>);
    pointer!(Rc<T: Bindable>);

    /// For newtypes, which `peel` does not look into.
    pub trait Newtype<'v, Inner> {
        /// Takes off the newtype.
        fn peel_newtype(self) -> ValueRef<'v, Inner>;
        /// Takes off the newtype.
        fn peel_to_option(self) -> ValueRef<'v, Inner>;
    }

    impl<'v, Inner, T: Wraps<Inner>> Newtype<'v, Inner> for ValueRef<'v, T> {
        #[inline]
        fn peel_newtype(self) -> ValueRef<'v, Inner> {
            ValueRef(self.0.map(T::inner))
        }

        #[inline]
        fn peel_to_option(self) -> ValueRef<'v, Inner> {
            ValueRef(self.0.map(T::inner))
        }
    }

    /// For collections.
    pub trait Elements {
        /// What `length` counts.
        fn length_unit(self) -> LengthUnit;
    }

    impl<T: Collection> Elements for ValueRef<'_, T> {
        fn length_unit(self) -> LengthUnit {
            LengthUnit::Elements
        }
    }

    /// For all other types.
    pub trait Fallback<'v, T> {
        /// Changes nothing.
        fn peel(self) -> ValueRef<'v, T>;
        /// Changes nothing.
        fn peel_newtype(self) -> ValueRef<'v, T>;
        /// Changes nothing.
        fn peel_to_option(self) -> ValueRef<'v, T>;
        /// What `length` counts.
        fn length_unit(self) -> LengthUnit;
    }

    impl<'v, T> Fallback<'v, T> for &ValueRef<'v, T> {
        #[inline]
        fn peel(self) -> ValueRef<'v, T> {
            ValueRef(self.0)
        }

        #[inline]
        fn peel_newtype(self) -> ValueRef<'v, T> {
            ValueRef(self.0)
        }

        #[inline]
        fn peel_to_option(self) -> ValueRef<'v, T> {
            ValueRef(self.0)
        }

        fn length_unit(self) -> LengthUnit {
            LengthUnit::Chars
        }
    }
}
