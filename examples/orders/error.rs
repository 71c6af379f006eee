//! What a handler can fail with, and the response to each.

use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use binder_core::ChoicesError;
use binder_web::Problem;

pub(crate) type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub(crate) enum Error {
    Input(#[from] Problem),
    Database(#[from] sqlx::Error),
    Choices(#[from] ChoicesError),
    Template(#[from] askama::Error),
}

impl IntoResponse for Error {
    fn into_response(self) -> Response {
        match self {
            Self::Input(problem) => problem.into_response(),
            Self::Database(sqlx::Error::RowNotFound) => StatusCode::NOT_FOUND.into_response(),
            // Another request took the reference after this one's rule had run.
            Self::Database(sqlx::Error::Database(error)) if error.is_unique_violation() => {
                StatusCode::CONFLICT.into_response()
            }
            error => {
                eprintln!("{error}");
                StatusCode::INTERNAL_SERVER_ERROR.into_response()
            }
        }
    }
}
