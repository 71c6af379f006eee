//! JSON Schema (draft 2020-12) for the input that a [`Binder`] takes.
//!
//! A schema comes from a binder rather than from a type, so it knows the binder's policy, required
//! paths, converters and groups.
//!
//! ```
//! use binder_core::{Bindable, Binder};
//! use serde_json::json;
//!
//! #[derive(Bindable)]
//! struct User {
//!     /// What others see.
//!     #[check(length(min = 3, max = 32))]
//!     name: String,
//!     age: Option<u8>,
//!     admin: bool,
//! }
//!
//! let schema = binder_schema::json_schema(&Binder::<User>::builder().deny(["admin"]).build()?);
//! assert_eq!(schema["required"], json!(["name"]));
//! assert_eq!(schema["properties"], json!({
//!     "name": {"type": "string", "minLength": 3, "maxLength": 32, "description": "What others see."},
//!     "age": {"type": ["integer", "null"], "format": "int32", "minimum": 0, "maximum": 255},
//! }));
//! # Ok::<(), binder_core::ConfigError>(())
//! ```

// Each module imports only those listed before it. The blank lines keep rustfmt from sorting them.
mod patterns;

mod wording;

mod schema;

mod definitions;

mod generate;

#[doc(hidden)]
pub mod openapi;

use binder_core::{Bindable, Binder};
use serde_json::Value;

use generate::{Generator, Mode, Reading};

/// The schema of the [strict](binder_core::Values::into_strict) input from which
/// [`construct`](Binder::construct) makes a `T`.
///
/// The binder refuses what the schema refuses. It accepts what the schema accepts, except under a
/// rule that no keyword can state, which the `description` then mentions.
///
/// # Panics
///
/// If the text of a `#[bind(schema = ...)]` is no schema.
pub fn json_schema<T: Bindable>(binder: &Binder<T>) -> Value {
    Generator::standalone(binder.descriptor(), Reading::json(Mode::Construct))
}

/// The schema of the strict input that [`apply`](Binder::apply) merges into a stored `T`.
///
/// Where the outcome depends on what is stored, the schema accepts what any stored value would take,
/// and its `description` says so.
///
/// # Panics
///
/// As [`json_schema`] does.
pub fn merge_patch_schema<T: Bindable>(binder: &Binder<T>) -> Value {
    Generator::standalone(binder.descriptor(), Reading::json(Mode::Merge))
}
