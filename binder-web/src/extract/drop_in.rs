//! The four types, with the methods and traits that their namesakes have in either framework.

use std::fmt;
use std::ops::{Deref, DerefMut};

use binder_core::{Bindable, Hints};
use http::Uri;
use serde::{Serialize, Serializer};

use super::single::SingleSource;
use crate::problem::Problem;
use crate::setup::Binders;

macro_rules! wrappers {
    ($($(#[$attribute:meta])* $name:ident;)*) => {$(
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
        pub struct $name<T>(pub T);

        impl<T> $name<T> {
            /// The value.
            pub fn into_inner(self) -> T {
                self.0
            }
        }

        impl<T> From<T> for $name<T> {
            fn from(value: T) -> Self {
                Self(value)
            }
        }

        impl<T> Deref for $name<T> {
            type Target = T;

            fn deref(&self) -> &T {
                &self.0
            }
        }

        impl<T> DerefMut for $name<T> {
            fn deref_mut(&mut self) -> &mut T {
                &mut self.0
            }
        }

        impl<T: fmt::Display> fmt::Display for $name<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }
    )*};
}

wrappers! {
    /// Extracts a JSON body, which binds [strictly](binder_core::Values::into_strict). Any other
    /// content type, or none, gets status 415.
    ///
    /// With a `T` that is `Serialize`, it is also a response.
    #[must_use]
    Json;

    /// Extracts an urlencoded body, or in axum the query string of a `GET` or `HEAD`. Any other
    /// content type, or none, gets status 415.
    ///
    /// With a `T` that is `Serialize`, it is also a response.
    #[must_use]
    Form;

    /// Extracts the query string, and leaves the body to another extractor.
    Query;

    /// Extracts the route's variables, and leaves the body to another extractor.
    ///
    /// A struct or map takes them by name, a tuple or list in order, and any other type the only one.
    Path;
}

impl<T: Bindable> Json<T> {
    /// Binds a body that is in memory, with the default settings.
    ///
    /// ```
    /// use binder_web::extract::Json;
    ///
    /// assert_eq!(Json::<Vec<u8>>::from_bytes(b"[1, 2]")?.0, [1, 2]);
    /// assert_eq!(Json::<Vec<u8>>::from_bytes(b"[-1, 256]").unwrap_err().result().error_count(), 2);
    /// # Ok::<(), binder_web::Problem>(())
    /// ```
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Problem> {
        outside_a_request().json_bytes(bytes).map(Self)
    }
}

impl<T: Bindable> Query<T> {
    /// Binds a query string (without the `?`), with the default settings.
    ///
    /// ```
    /// use binder_web::extract::Query;
    ///
    /// let Query(pairs) = Query::<Vec<(String, u8)>>::from_query("b=1&a=2")?;
    /// assert_eq!(pairs, [("b".to_owned(), 1), ("a".to_owned(), 2)]);
    /// # Ok::<(), binder_web::Problem>(())
    /// ```
    pub fn from_query(query: &str) -> Result<Self, Problem> {
        let single = outside_a_request();
        single.bind_now(single.query(query)?).map(Self)
    }

    /// The same for the query string of a URI.
    pub fn try_from_uri(uri: &Uri) -> Result<Self, Problem> {
        Self::from_query(uri.query().unwrap_or_default())
    }
}

fn outside_a_request() -> SingleSource<'static> {
    SingleSource { binders: Binders::none(), hints: Hints::new() }
}

impl<T: Serialize> Serialize for Json<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<T: Serialize> Serialize for Form<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<T> AsRef<T> for Path<T> {
    fn as_ref(&self) -> &T {
        &self.0
    }
}
