//! Reaching the value that a rule is about, inside options, boxes and newtypes.
//!
//! The derive cannot tell an `Option` by its name, so it calls `peel` or `open` a few times and
//! lets method resolution decide. A type that has a layer to take off matches by value; any other
//! falls back to the impl on a reference, which changes nothing.

use std::any::Any;
use std::fmt;

use binder_core::__private::{Collection, Keyed, View, Wraps, cast};

/// A value of type `T`, unless an `Option` on the way to it was `None`.
pub struct Subject<'v, T>(Option<&'v T>);

impl<'v, T> Subject<'v, T> {
    /// The type alone.
    pub const TYPE: Self = Self(None);

    /// A value in hand.
    #[inline]
    pub fn of(value: &'v T) -> Self {
        Self(Some(value))
    }

    /// The value under trial, which has this type.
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
    pub fn reach<V, Route>(self) -> Option<&'v V>
    where
        T: Reaches<V, Route>,
    {
        self.0.map(T::reach)
    }

    /// The type of the collection's elements.
    pub fn element(self) -> Subject<'v, T::Element>
    where
        T: Collection,
    {
        Subject::TYPE
    }

    /// The type of the map's keys.
    pub fn key(self) -> Subject<'v, T::Key>
    where
        T: Keyed,
    {
        Subject::TYPE
    }

    /// The collection with its types erased.
    pub fn view(self) -> Option<View<'v>>
    where
        T: Collection,
    {
        self.0.map(T::view)
    }

    /// The map with its types erased.
    pub fn view_map(self) -> Option<View<'v>>
    where
        T: Keyed,
    {
        self.view()
    }
}

impl<T> fmt::Debug for Subject<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Subject").finish_non_exhaustive()
    }
}

/// A type that is `V`, or a newtype of it. `Route` keeps the impls apart, and is inferred.
#[diagnostic::on_unimplemented(
    message = "a bound of type `{V}` does not fit a field of type `{Self}`",
    label = "does not fit the field's type"
)]
pub trait Reaches<V, Route> {
    fn reach(&self) -> &V;
}

#[derive(Debug)]
pub struct Itself;

#[derive(Debug)]
pub struct Inside;

#[diagnostic::do_not_recommend]
impl<V> Reaches<V, Itself> for V {
    fn reach(&self) -> &V {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<V, T: Wraps<V>> Reaches<V, Inside> for T {
    fn reach(&self) -> &V {
        self.inner()
    }
}

/// The traits that generated code has in scope.
pub mod layers {
    use super::{Subject, Wraps};

    impl<'v, T> Subject<'v, Option<T>> {
        /// Takes off an `Option`.
        #[inline]
        pub fn peel(self) -> Subject<'v, T> {
            Subject(self.0.and_then(Option::as_ref))
        }

        /// Takes off an `Option`.
        #[inline]
        pub fn open(self) -> Subject<'v, T> {
            self.peel()
        }
    }

    impl<'v, T> Subject<'v, Box<T>> {
        /// Takes off a `Box`.
        #[inline]
        pub fn peel(self) -> Subject<'v, T> {
            Subject(self.0.map(Box::as_ref))
        }

        /// Takes off a `Box`.
        #[inline]
        pub fn open(self) -> Subject<'v, T> {
            self.peel()
        }
    }

    /// For newtypes, which only `open` looks into.
    pub trait Newtype<'v, Inner> {
        /// Takes off the newtype.
        fn open(self) -> Subject<'v, Inner>;
    }

    impl<'v, Inner, T: Wraps<Inner>> Newtype<'v, Inner> for Subject<'v, T> {
        #[inline]
        fn open(self) -> Subject<'v, Inner> {
            Subject(self.0.map(T::inner))
        }
    }

    /// For types with no layer to take off.
    pub trait Innermost<'v, T> {
        /// Changes nothing.
        fn peel(self) -> Subject<'v, T>;
        /// Changes nothing.
        fn open(self) -> Subject<'v, T>;
    }

    impl<'v, T> Innermost<'v, T> for &Subject<'v, T> {
        #[inline]
        fn peel(self) -> Subject<'v, T> {
            Subject(self.0)
        }

        #[inline]
        fn open(self) -> Subject<'v, T> {
            Subject(self.0)
        }
    }
}
