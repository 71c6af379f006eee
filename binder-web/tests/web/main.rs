//! `reading` and `captures` need no feature. `frameworks` runs one suite against a real server of
//! each framework that is turned on. `openapi` describes one API with both libraries.

mod captures;
#[cfg(any(feature = "actix", feature = "axum"))]
mod frameworks;
mod multipart;
#[cfg(all(feature = "aide", feature = "utoipa"))]
mod openapi;
mod reading;
