//! One file a framework. Each hands over a request's parts and converts a response.

#[cfg(feature = "actix")]
mod actix;
#[cfg(feature = "axum")]
mod axum;
