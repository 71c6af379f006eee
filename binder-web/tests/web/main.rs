//! `reading` and `captures` need no feature. `frameworks` runs one suite against a real server of
//! each framework that is turned on.

mod captures;
#[cfg(any(feature = "actix", feature = "axum"))]
mod frameworks;
mod multipart;
mod reading;
