//! What a type can do, if it has the trait for it. An inherent constant is found before a trait's,
//! unless its bounds fail, so `Type::<T>::SAME` is `Some` only where `T: PartialEq`.

use std::any::Any;
use std::fmt::Display;
use std::marker::PhantomData;
use std::str::FromStr;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::model::{
    Bindable, JsonWriter, Opaque, Same, Serialized, Shape, Slot, WriteFn, cast, deserialize,
    may_be_guarded,
};

/// Fills a slot with another type's form of a value.
type ConvertFn = fn(&dyn Any, &mut dyn Slot);

/// A type to ask about.
#[derive(Debug)]
pub struct Type<T: ?Sized>(PhantomData<T>);

/// A type, and another that it may convert to.
#[derive(Debug)]
pub struct Types<T, Other>(PhantomData<(T, Other)>);

/// The answers for types that lack the traits.
#[expect(missing_docs, reason = "the inherent constants of the same names have them")]
pub trait Lacking {
    const SAME: Option<Same> = None;
    const SERIALIZE: Option<WriteFn> = None;
    const DISPLAY: Option<WriteFn> = None;
    const SHAPE: Option<fn() -> &'static Shape> = None;
    const INTO: Option<ConvertFn> = None;
    const CLONE: Option<ConvertFn> = None;
    const TO_STRING: Option<ConvertFn> = None;
    const MAY_BE_GUARDED: bool = false;
    const BOUND_KEY: Option<&'static Shape> = None;
    const PARSED_KEY: Option<&'static Shape> = None;
    const DESERIALIZED_KEY: Option<&'static Shape> = None;
}

impl<T: ?Sized> Lacking for Type<T> {}

impl<T, Other> Lacking for Types<T, Other> {}

impl<T: PartialEq + 'static> Type<T> {
    /// Its `PartialEq`.
    pub const SAME: Option<Same> = Some(|a, b| cast::<T>(a) == cast::<T>(b));
}

impl<T: Serialize + 'static> Type<T> {
    /// Its `Serialize`.
    pub const SERIALIZE: Option<WriteFn> =
        Some(|value| JsonWriter::run(|writer| cast::<T>(value).serialize(writer)));
}

impl<T: Display + 'static> Type<T> {
    /// Its `Display`.
    pub const DISPLAY: Option<WriteFn> =
        Some(|value| Some(Serialized::Text(cast::<T>(value).to_string())));
}

impl<T: Bindable> Type<T> {
    /// Its shape, as a function, since the type may contain the one that asks.
    pub const SHAPE: Option<fn() -> &'static Shape> = Some(|| T::SHAPE);
    /// Whether it may have a rule, a secret or a field that input must not set.
    pub const MAY_BE_GUARDED: bool = may_be_guarded(T::SHAPE);
    /// Its shape, as a map's key.
    pub const BOUND_KEY: Option<&'static Shape> = Some(T::SHAPE);
}

impl<T: FromStr + Display + 'static> Type<T> {
    /// A map's key that `FromStr` reads.
    pub const PARSED_KEY: Option<&'static Shape> = Some(&Shape::of_parsed::<T>("", |text, out| {
        text.parse().map(|key: T| out.put(key)).map_err(|_| "the text was not accepted".into())
    }));
}

impl<T: DeserializeOwned + Serialize + 'static> Type<T> {
    /// A map's key that `Deserialize` reads.
    pub const DESERIALIZED_KEY: Option<&'static Shape> = Some(&Shape::of_opaque::<T>(
        "",
        &Opaque {
            read: deserialize::<T>,
            write: |key| write_with(&[Self::SERIALIZE], key),
            same: None,
            content: None,
        },
    ));
}

impl<T: Clone + Into<Other> + 'static, Other: 'static> Types<T, Other> {
    /// Its `Into`.
    pub const INTO: Option<ConvertFn> =
        Some(|value, out| out.put::<Other>(cast::<T>(value).clone().into()));
}

impl<T: Clone + 'static> Types<T, T> {
    /// Its `Clone`, if the two are one type.
    pub const CLONE: Option<ConvertFn> = Some(|value, out| out.put(cast::<T>(value).clone()));
}

impl<T: Display + 'static> Types<T, String> {
    /// Its `Display`.
    pub const TO_STRING: Option<ConvertFn> =
        Some(|value, out| out.put(cast::<T>(value).to_string()));
}

/// The first of the ways to read a map's key that its type has.
pub const fn key_shape(ways: [Option<&'static Shape>; 2]) -> &'static Shape {
    match ways {
        [Some(shape), _] | [_, Some(shape)] => shape,
        _ => panic!(
            "a map's key must be bindable, or have the traits to be read as its value is and written back"
        ),
    }
}

/// Writes with the first function that there is.
pub fn write_with(functions: &[Option<WriteFn>], value: &dyn Any) -> Option<Serialized> {
    functions.iter().flatten().next()?(value)
}

/// Converts with the first function that there is, which is given the value beside it.
pub fn convert_with(functions: &[(Option<ConvertFn>, &dyn Any)], out: &mut dyn Slot) {
    if let Some((convert, value)) =
        functions.iter().find_map(|(convert, value)| Some(((*convert)?, value)))
    {
        convert(*value, out);
    }
}

/// Stands in for a `with` module's `serialize`, where it has none.
pub fn no_serialize<T>(_: &T, _: &mut JsonWriter) -> Result<(), serde::de::value::Error> {
    Err(serde::ser::Error::custom("the module has no `serialize`"))
}
