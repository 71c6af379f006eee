//! The rules that `#[check(...)]` names.
//!
//! `#[derive(Bindable)]` reads the attribute and calls into this crate, so there is nothing to
//! import or register. Rules run in every `construct`, `bind`, `apply` and `validate`, and their
//! errors come in the same result as those of conversion.
//!
//! ```
//! use binder_core::{Bindable, Binder, Values};
//!
//! #[derive(Bindable)]
//! struct SignUp {
//!     #[check(email)]
//!     email: String,
//!     #[check(range(min = 18))]
//!     age: u8,
//! }
//!
//! let bound = Binder::<SignUp>::new().construct(Values::from_urlencoded(b"age=x&email=no"));
//! let errors: Vec<_> = bound.result().field_errors().map(|e| (e.field(), e.code())).collect();
//! assert_eq!(errors, [("age", "typeMismatch"), ("email", "email")]);
//! ```
//!
//! # Rules
//!
//! A rule's code is its name. Text is any `AsRef<str>`. Rules look through `Option`, `Box`, `Arc`, `Rc` and
//! newtypes, and skip whatever failed to bind. All but `required` skip `None`.
//!
//! | Rule | Fits | Passes if |
//! | --- | --- | --- |
//! | `required` | `Option`s | It is `Some`. |
//! | `length(min = 1, max = 9)`, `length(equal = 5)` | text, collections | It has that many characters or elements. Add `bytes`, `graphemes` or `utf16` to count those. |
//! | `range(min = 1, max = 9)` | ordered types | It is within the bounds. `exclusive_min` and `exclusive_max` leave the bound out. |
//! | `multiple_of(0.05)` | [`Number`]s | It is a whole multiple, in exact decimal arithmetic. |
//! | `not_blank` | text | Something in it is visible. |
//! | `email` | text | It is an email address. |
//! | `url`, `url(schemes("https"))` | text | It is an absolute URL. |
//! | `ip`, `ip(v4)`, `ip(v6)` | text | It is an IP address. |
//! | `pattern("[A-Z]+")` | text | The regular expression matches all of it. |
//! | `one_of("a", "b")`, `one_of = LIST` | comparable types | It equals one of them. |
//! | `contains("x")`, `prefix("x")`, `suffix("x")` | text | It has that text in it, first or last. |
//! | `ascii`, `alphanumeric` | text | It has only such characters. |
//! | `credit_card` | text | It is 12 to 19 digits with a right check digit. |
//! | `accepted` | `bool` | It is true. |
//! | `unique` | lists | No element comes twice. |
//! | `past`, `future` | dates and instants | It is before or after the [`Clock`]'s time. `or_present` allows that time too. |
//! | `equals(other)` | comparable types | It equals the field `other`. |
//! | `each(...)`, `keys(...)` | collections, maps | The rules inside pass for every element or key. |
//! | `file_size(max = 1024)`, `extension("png")`, `content_type("image/*")` | uploads | The file is so large, so named, or so declared. |
//! | `custom(path)` | any type | `fn(&T) -> bool` or `fn(&T) -> Result<(), impl Into<Rejection>>` says so. With `context = C`, it also gets the `&C` in the call's `Hints`. |
//! | `custom_async(path)` | any type that is `Clone + Send + Sync` | The same with an `async fn`, whose answer may be inside a `Result` for its own failure. `Binder::construct_async` awaits it. |
//!
//! On a struct or enum itself, `custom(path)` calls `fn(&Self, &mut BindingResult)`.
//!
//! Every rule also takes these in its parentheses:
//!
//! | Option | Effect |
//! | --- | --- |
//! | `code = "..."` | Replaces the error's code. |
//! | `message = "..."` | The template to use where no catalogue has one for the code. |
//! | `when = self.gift` | Runs the rule only if the expression, or a `fn(&Self) -> bool`, is true. |
//! | `groups("publish")` | Runs the rule only if the call's `Hints` turn on one of the groups. |
//!
//! `binder_core::Field::rules` lists the rules of a field as data.
//!
//! # Features
//!
//! `pattern`, `url` and `graphemes` are on by default, and each brings the rule or option of its
//! name. `jiff`, `chrono` and `time` make `past` and `future` fit those crates' types.
//! `rust_decimal` makes `Decimal` a [`Number`].

mod clock;
mod describe;
mod moment;
mod number;
mod operand;
mod rules;
#[cfg(feature = "secrecy")]
mod secret;
mod unicode;
mod value;

pub use clock::Clock;
pub use number::Number;

/// What generated code uses. None of it is covered by semver.
#[doc(hidden)]
pub mod __private {
    pub use crate::describe::*;
    pub use crate::number::Literal;
    pub use crate::operand::{SameType, Unbounded};
    pub use crate::rules::*;
    pub use crate::value::ValueRef;

    /// Unnamed, so that importing them hides no type of the user's.
    pub mod layers {
        pub use crate::value::layers::{Elements as _, Fallback as _, Newtype as _};
    }
}
