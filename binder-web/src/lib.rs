//! Binds query strings, forms, uploads and JSON to typed structs, in axum and actix-web.
//!
//! ```
//! # #[cfg(feature = "axum")] {
//! use axum::{Extension, Router, routing::post};
//! use binder_core::Bindable;
//! use binder_web::{Setup, Valid};
//!
//! #[derive(Bindable)]
//! struct Comment {
//!     #[bind(from = "path")]
//!     post: u64,
//!     text: String,
//!     approved: bool,
//! }
//!
//! async fn add(Valid(comment): Valid<Comment>) -> String {
//!     format!("{} on post {}", comment.text, comment.post)
//! }
//!
//! let binders = Setup::new().binder::<Comment>(|binder| binder.allow(["post", "text"])).build()?;
//! let app: Router = Router::new().route("/posts/{post}", post(add)).layer(Extension(binders));
//! # }
//! # Ok::<(), binder_web::SetupError>(())
//! ```
//!
//! [`Setup`] builds the binders once. The features `axum` and `actix` make three types extractors:
//!
//! | Extractor | Gives | On faulty input |
//! | --- | --- | --- |
//! | [`Valid<T>`] | a `T` with no errors | answers with a [`Problem`] |
//! | [`Submitted<T>`] | the value, its errors and its form view | still reaches the handler |
//! | [`Input`] | the input, to bind onto a stored value | leaves field errors to the handler |
//!
//! The [`extract`] module has `Json`, `Form`, `Query` and `Path`, which replace the framework's own
//! and need no set-up.
//!
//! The [`live`] module checks a form while it is filled in, for htmx and Laravel Precognition.
//!
//! The features `utoipa` and `aide` add the module `openapi`, which describes the extractors in an
//! OpenAPI 3.1 document.
//!
//! With no feature and no async runtime, [`read_bytes`] reads a body that is in memory.

// Each module uses only those above it.
mod charset;

mod upload;

mod read;

mod problem;

mod setup;

pub mod extract;

#[cfg_attr(
    not(any(feature = "actix", feature = "axum")),
    allow(dead_code, reason = "only a framework routes live requests")
)]
pub mod live;

mod frameworks;

#[cfg(any(feature = "aide", feature = "utoipa"))]
pub mod openapi;

pub use extract::input::Input;
pub use extract::submitted::Submitted;
pub use extract::valid::Valid;
/// The version of `http` whose types this crate uses.
pub use http;
pub use problem::Problem;
pub use read::{ReadError, read_bytes};
pub use setup::{Binders, Setup, SetupError};
pub use upload::UploadedFile;

#[cfg(all(doctest, feature = "actix", feature = "axum"))]
#[doc = include_str!("../../docs/web.md")]
mod manual {}

#[cfg(all(doctest, feature = "actix", feature = "axum"))]
#[doc = include_str!("../../docs/live-validation.md")]
mod live_manual {}

#[cfg(all(doctest, feature = "axum"))]
#[doc = include_str!("../../docs/serde.md")]
mod serde_manual {}

#[cfg(all(doctest, feature = "aide", feature = "utoipa"))]
#[doc = include_str!("../../docs/openapi.md")]
mod openapi_manual {}

#[cfg(all(doctest, feature = "actix", feature = "axum"))]
#[doc = include_str!("../../README.md")]
mod readme {}
