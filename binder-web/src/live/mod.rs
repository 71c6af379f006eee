//! Live validation: requests that ask only to be checked, from Laravel Precognition's clients and
//! from htmx.
//!
//! Such a request never reaches a route's own handler. [`route`] in axum, and [`scope`] in
//! actix-web, send it to a second set of routes, the checks. A check is the ready handler [`check`],
//! or a handler of your own that takes [`Live`].
//!
//! | The request has | It gets |
//! | --- | --- |
//! | `Precognition: true` | 204, or 422 with the messages by dotted path |
//! | and `Precognition-Validate-Only: email,items.*.qty` | The same, for those fields alone |
//! | `Binder-Validate: items-0-qty` | 200 with that field's markup |
//!
//! [`Setup::live_validation`](crate::Setup::live_validation) turns it on, and
//! [`Setup::live_markup`](crate::Setup::live_markup) gives the markup.
#![allow(rustdoc::broken_intra_doc_links, reason = "each framework has one of the two functions")]

mod question;

mod names;

mod answer;

mod sources;

mod extractor;

#[cfg(any(feature = "actix", feature = "axum"))]
mod vary;

#[cfg(feature = "actix")]
mod actix;
#[cfg(feature = "axum")]
mod axum;

#[cfg(feature = "actix")]
pub use self::actix::scope;
#[cfg(feature = "axum")]
pub use self::axum::route;
pub use answer::Answer;
pub use extractor::{Live, check};
#[cfg(feature = "axum")]
pub(crate) use sources::Reads;
pub use sources::{Extractor, Makes};
