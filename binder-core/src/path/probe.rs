//! What `path!` expands to: a walk over types during constant evaluation.
//!
//! The closures handed in here are never called. They make the compiler check each step and infer
//! the next type, while the metadata supplies the name that input uses.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::fmt;
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;

use super::Component;
use super::syntax::quote_for;
use crate::model::{Bindable, ConstText, Layout, Placement};

/// A path that has reached a value of type `T`.
pub struct Probe<T> {
    text: ConstText,
    reached: PhantomData<fn() -> T>,
}

impl<T> Probe<T> {
    /// The empty path.
    pub const ROOT: Self = Self::at(ConstText::new());

    const fn at(text: ConstText) -> Self {
        Self { text, reached: PhantomData }
    }

    /// Steps inside any options and pointers.
    pub const fn open<U>(self, _open: fn(Self) -> Probe<U>) -> Probe<U> {
        Probe::at(self.text)
    }

    /// Steps to the field with this Rust name.
    pub const fn field<F>(self, rust_name: &str, _get: fn(&T) -> &F) -> Probe<F>
    where
        T: Bindable,
    {
        let mut fields = match &T::SHAPE.layout {
            Layout::Struct(record) | Layout::Tuple(record) | Layout::Wrapper(record) => {
                record.variants[0].fields()
            }
            _ => &[],
        };
        while let [field, later @ ..] = fields {
            if ConstText::same(field.rust_name(), rust_name) {
                let text = self.text;
                return Probe::at(match field.placement {
                    Placement::Named if field.is_quoted() => push_quoted(text, field.name()),
                    Placement::Named if text.as_str().is_empty() => text.push(field.name()),
                    Placement::Named => text.push(".").push(field.name()),
                    Placement::Positional => text.push("[").push(field.name()).push("]"),
                    Placement::Flattened | Placement::Wrapped => text,
                });
            }
            fields = later;
        }
        ConstText::new().push("`").push(rust_name).push("` is not bound, so it has no path").fail()
    }

    /// Steps to an element; `brackets` is its canonical spelling.
    pub const fn element<E>(self, brackets: &str) -> Probe<E>
    where
        T: Indexed<Element = E>,
    {
        Probe::at(self.text.push(brackets))
    }

    /// The path.
    pub const fn finish(self) -> ConstText {
        self.text
    }
}

const fn push_quoted(path: ConstText, name: &str) -> ConstText {
    const fn push_fence(path: ConstText, length: usize) -> ConstText {
        if length == 0 { path } else { push_fence(path.push("#"), length - 1) }
    }
    let (quote, fence) = quote_for(name);
    let opened = push_fence(path.push("["), fence).push(quote);
    push_fence(opened.push(name).push(quote), fence).push("]")
}

macro_rules! unwrapped {
    ($($outer:ident),*) => {$(
        impl<T> Probe<$outer<T>> {
            /// Steps inside.
            pub fn unwrapped(self) -> Probe<T> {
                Probe::at(self.text)
            }
        }
    )*};
}

unwrapped!(Option, Box, Arc, Rc);

/// The fallback for types that have no inherent `unwrapped`.
pub trait Unwrapped: Sized {
    /// Stays in place.
    fn unwrapped(self) -> Self {
        self
    }
}

impl<T> Unwrapped for Probe<T> {}

impl<T> fmt::Debug for Probe<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text.as_str())
    }
}

/// Puts the keys that are known only at run time where the path has a NUL for each.
pub fn fill_keys(path: &str, keys: &[&dyn fmt::Display]) -> String {
    let mut filled = String::new();
    let mut keys = keys.iter();
    for part in path.split('\0') {
        filled.push_str(part);
        if let Some(key) = keys.next() {
            Component::Key(&key.to_string()).write(&mut filled);
        }
    }
    filled
}

/// A type that `[...]` may follow in a path.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be indexed in a path",
    label = "only a list, an array, a set or a map takes `[...]`"
)]
pub trait Indexed {
    /// What the index leads to.
    type Element;
}

macro_rules! indexed {
    ($([$($extra:tt)*] $collection:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T, $($extra)*> Indexed for $collection {
            type Element = T;
        }
    )*};
}

indexed!(
    [] Vec<T>, [] VecDeque<T>, [const N: usize] [T; N], [] BTreeSet<T>, [S] HashSet<T, S>,
    [K] BTreeMap<K, T>, [K, S] HashMap<K, T, S>, [] Box<[T]>, [] Arc<[T]>, [] Rc<[T]>
);
#[cfg(feature = "indexmap")]
indexed!([S] indexmap::IndexSet<T, S>, [K, S] indexmap::IndexMap<K, T, S>);

#[cfg(feature = "bytes")]
#[diagnostic::do_not_recommend]
impl Indexed for bytes::Bytes {
    type Element = u8;
}

#[cfg(feature = "bytes")]
#[diagnostic::do_not_recommend]
impl Indexed for bytes::BytesMut {
    type Element = u8;
}
#[cfg(feature = "serde_json")]
#[diagnostic::do_not_recommend]
impl Indexed for serde_json::Map<String, serde_json::Value> {
    type Element = serde_json::Value;
}
