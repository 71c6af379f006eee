use std::error::Error;
use std::{io, iter};

use axum::body::Body;
use axum::extract::rejection::RawPathParamsRejection;
use axum::extract::{FromRequest, FromRequestParts, RawPathParams, Request};
use axum::response::{IntoResponse, Response};
use binder_core::{Bindable, Values};
use futures_util::TryStreamExt;
use http_body_util::LengthLimitError;

use super::path_values;
use crate::extract::Received;
use crate::read::Fault;
use crate::{Binders, Input, Problem, Submitted, Valid};

async fn receive(request: Request) -> Received {
    // The bare body is not subject to `DefaultBodyLimit`.
    let (mut head, body) = request.into_parts();
    let path = match RawPathParams::from_request_parts(&mut head, &()).await {
        Ok(variables) => Ok(path_values(&Vec::from_iter(&variables))),
        Err(RawPathParamsRejection::InvalidUtf8InPathParam(_)) => Err(Fault::PathEncoding),
        // A handler that is served with no router has no variables.
        Err(_) => Ok(Values::new()),
    };
    let binders = head.extensions.remove::<Binders>();
    let binders = binders.ok_or(Fault::NoSetup { line: ".layer(Extension(binders))" });
    Received::read(binders, head, path, body.into_data_stream().map_err(body_error)).await
}

fn body_error(error: axum::Error) -> io::Error {
    let first: &(dyn Error + 'static) = &error;
    let mut causes = iter::successors(Some(first), |&cause| cause.source());
    match causes.any(|cause| cause.is::<LengthLimitError>()) {
        true => io::ErrorKind::FileTooLarge.into(),
        false => io::Error::other(error),
    }
}

impl<S: Sync> FromRequest<S> for Input {
    type Rejection = Problem;

    async fn from_request(request: Request, _: &S) -> Result<Self, Problem> {
        receive(request).await.into_input().await
    }
}

impl<S: Sync, T: Bindable> FromRequest<S> for Valid<T> {
    type Rejection = Problem;

    async fn from_request(request: Request, _: &S) -> Result<Self, Problem> {
        receive(request).await.into_submitted().await?.into_result().map(Self)
    }
}

impl<S: Sync, T: Bindable> FromRequest<S> for Submitted<T> {
    type Rejection = Problem;

    async fn from_request(request: Request, _: &S) -> Result<Self, Problem> {
        receive(request).await.into_submitted().await
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        self.to_response().map(Body::from)
    }
}
