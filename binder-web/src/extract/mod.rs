//! [`Json`], [`Form`], [`Query`] and [`Path`], in place of those of axum and actix-web, and
//! [`Patch`] for a JSON merge patch.
//!
//! Each reads one part of a request, as its namesake does. It also runs the type's rules, and
//! rejects with a [`Problem`](crate::Problem) that has every error.
//!
//! ```
//! use binder_core::Bindable;
//! use binder_web::extract::{Json, Path};
//!
//! #[derive(Bindable)]
//! struct Comment {
//!     #[check(length(max = 500))]
//!     text: String,
//! }
//!
//! async fn add(Path(post): Path<u64>, Json(comment): Json<Comment>) -> Json<(u64, String)> {
//!     Json((post, comment.text))
//! }
//! ```
//!
//! They need no [`Setup`](crate::Setup), and use its binders, limits and messages on a route that
//! has one. So a route that loses its set-up binds without its allow list. A list that must never
//! be lost belongs with [`Valid`](crate::Valid), which refuses to bind without one.

mod body;
mod drop_in;
#[cfg_attr(
    not(any(feature = "actix", feature = "axum")),
    allow(dead_code, reason = "only a framework routes live requests")
)]
pub(crate) mod guard;
pub(crate) mod input;
mod patch;
pub(crate) mod received;
#[cfg_attr(
    not(any(feature = "actix", feature = "axum")),
    allow(dead_code, reason = "only a framework has a request")
)]
pub(crate) mod single;
pub(crate) mod submitted;
pub(crate) mod valid;
#[cfg_attr(
    not(any(feature = "actix", feature = "axum")),
    allow(dead_code, reason = "only a framework has a request")
)]
pub(crate) mod variables;

pub use drop_in::{Form, Json, Path, Query};
pub use patch::Patch;
