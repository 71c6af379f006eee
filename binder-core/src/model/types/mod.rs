//! [`Bindable`](crate::Bindable) for the standard library's types and, behind features, others.

mod byte_strings;
mod collections;
#[cfg(any(feature = "chrono", feature = "jiff", feature = "time"))]
mod dates;
#[cfg(feature = "rust_decimal")]
mod decimal;
mod duration;
mod foreign;
#[cfg(feature = "serde_json")]
mod json;
mod number;
mod pointers;
mod secrets;
mod slices;
mod system_time;
mod text;
mod tuples;

pub use foreign::{Container, Holds, foreign_shape};
pub(crate) use number::{is_whole_number, shortest_decimal, without_exponent};
pub use secrets::{NotSecret, Secrecy};

/// Makes a type a scalar. Unless it brings its own, it prints by `Display` and compares by `==`.
macro_rules! scalar {
    (
        $type:ty, $name:expr, $kind:ident, parse: $parse:expr
        $(, print: $print:expr)? $(, same: $same:expr)? $(, filler: $filler:expr)?
        $(, bounds: $bounds:expr)?
        $(, strict: $strict:expr)? $(,)?
    ) => {
        impl $crate::model::Scalar for $type {
            const KIND: $crate::model::ScalarKind = $crate::model::ScalarKind::$kind;
            $(const BOUNDS: Option<(i128, u128)> = Some($bounds);)?
            $(const STRICT: $crate::model::StrictForm = $strict;)?

            #[inline]
            fn parse(text: &str) -> Result<Self, $crate::model::BoxError> {
                let parse: fn(&str) -> Result<Self, $crate::model::BoxError> = $parse;
                parse(text)
            }

            fn print(&self) -> String {
                let print: fn(&Self) -> String = $crate::model::types::scalar!(@first $($print,)? Self::to_string);
                print(self)
            }

            fn same(&self, other: &Self) -> bool {
                let same: fn(&Self, &Self) -> bool = $crate::model::types::scalar!(@first $($same,)? Self::eq);
                same(self, other)
            }

            $(fn filler() -> Option<Self> {
                Some($filler)
            })?
        }

        impl $crate::model::Bindable for $type {
            const SHAPE: &'static $crate::model::Shape =
                &$crate::model::Shape::scalar::<Self>($name);
            const SELF_CONTAINED: Option<&'static $crate::model::Shape> = Some(Self::SHAPE);
        }
    };
    (@first $first:expr $(, $fallback:expr)?) => {
        $first
    };
}
use scalar;

fn from_str<T>(text: &str) -> Result<T, crate::model::BoxError>
where
    T: std::str::FromStr<Err: Into<crate::model::BoxError>>,
{
    text.parse().map_err(Into::into)
}
