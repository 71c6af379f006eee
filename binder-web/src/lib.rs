//! Request bodies, uploads, and extractors for axum and actix-web.
