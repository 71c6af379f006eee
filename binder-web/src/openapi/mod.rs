//! OpenAPI 3.1 for the extractors, with utoipa or aide.
//!
//! Both libraries ask a type for its schema, but what a route takes depends on its binder. So an
//! extractor leaves only a placeholder in their document, and [`finish`] replaces it with
//! parameters, a request body and the responses of a [`Problem`](crate::Problem).
//!
//! With aide, the handler's arguments are enough. With utoipa, list the extractors in `params`:
//!
//! ```
//! # #[cfg(feature = "utoipa")] {
//! use binder_core::Bindable;
//! use binder_web::{Setup, Valid, openapi};
//! use utoipa::OpenApi;
//!
//! #[derive(Bindable)]
//! struct Search {
//!     #[check(length(min = 2))]
//!     words: String,
//!     drafts: bool,
//! }
//!
//! #[utoipa::path(get, path = "/posts", params(Valid<Search>))]
//! async fn search(Valid(search): Valid<Search>) {}
//!
//! #[derive(OpenApi)]
//! #[openapi(paths(search))]
//! struct Api;
//!
//! let binders = Setup::new().binder::<Search>(|search| search.deny(["drafts"])).build()?;
//! let document = openapi::finish(&Api::openapi(), &binders)?;
//! assert_eq!(document["paths"]["/posts"]["get"]["parameters"], serde_json::json!([
//!     {"name": "words", "in": "query", "required": true, "schema": {"type": "string", "minLength": 2}},
//! ]));
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Each module uses only those above it.
mod error;

mod route;

mod problems;

mod extractors;

mod placeholder;

mod merge;

mod document;

#[cfg(feature = "aide")]
mod aide;
#[cfg(feature = "utoipa")]
mod utoipa;

#[cfg(feature = "utoipa")]
pub use self::utoipa::OptionOf;
pub use document::{finish, finish_with};
pub use error::OpenApiError;
