use std::borrow::Cow;
use std::error::Error;
use std::{io, iter};

use axum::body::{Body, Bytes};
use axum::extract::rejection::RawPathParamsRejection;
use axum::extract::{
    FromRequest, FromRequestParts, OptionalFromRequest, OptionalFromRequestParts, RawPathParams,
    Request,
};
use axum::response::{IntoResponse, Response};
use binder_core::Bindable;
use futures_util::{Stream, TryStreamExt};
use http::header::CONTENT_TYPE;
use http::request::Parts;
use http::{Extensions, HeaderMap, Method};
use http_body_util::LengthLimitError;
use serde::Serialize;

use crate::extract::guard::Guard;
use crate::extract::received::{Head, Received};
use crate::extract::single::SingleSource;
use crate::extract::variables::Variables;
use crate::extract::{Form, Json, Patch, Path, Query};
use crate::live::{Answer, Extractor, Live, Reads};
use crate::read::{Accept, Fault};
use crate::{Input, Problem, Submitted, Valid};

#[inline(always)]
fn received<'a>(extensions: &'a Extensions, headers: &HeaderMap) -> Received<'a> {
    let binders = extensions.get().ok_or(Fault::NoSetup { line: Parts::SETUP });
    Received::new(binders, extensions.get(), headers)
}

/// Reads a request for a `T`, which `bind` then makes. If its rules await, `finish` gets it instead.
async fn receive<T: Bindable, R>(
    request: Request,
    bind: impl FnOnce(&mut Received<'_>, &HeaderMap) -> Result<R, Problem>,
    finish: impl FnOnce(Submitted<T>) -> Result<R, Problem>,
) -> Result<R, Problem> {
    let (mut head, body) = request.into_parts();
    head.refuse_live()?;
    let routed = RawPathParams::from_request_parts(&mut head, &()).await;
    let path = variables(&routed).map(|variables| variables.by_name());
    let mut received = received(&head.extensions, &head.headers);
    received.read(Head::of(&head, path), chunks(body)).await;
    received.load_files_for::<T>().await;
    if let Some(submitted) = received.submit_awaiting(&head.headers) {
        return finish(submitted.await?);
    }
    bind(&mut received, &head.headers)
}

fn single(head: &Parts) -> SingleSource<'_> {
    SingleSource::new(head.extensions.get(), head.extensions.get(), &head.headers)
}

fn variables(
    routed: &Result<RawPathParams, RawPathParamsRejection>,
) -> Result<Variables<'_>, Fault> {
    let all = match routed {
        Ok(variables) => Vec::from_iter(variables),
        Err(RawPathParamsRejection::InvalidUtf8InPathParam(_)) => return Err(Fault::PathEncoding),
        // A handler that is served with no router has no variables.
        Err(_) => Vec::new(),
    };
    Ok(Variables { all, decode: |text| Cow::Borrowed(text), allows_surplus: false })
}

/// The bare body is not subject to `DefaultBodyLimit`.
fn chunks(body: Body) -> impl Stream<Item = io::Result<Bytes>> {
    body.into_data_stream().map_err(body_error)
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
        let (mut head, body) = request.into_parts();
        head.refuse_live()?;
        let routed = RawPathParams::from_request_parts(&mut head, &()).await;
        let path = variables(&routed).map(|variables| variables.by_name());
        let mut received = received(&head.extensions, &head.headers);
        received.read(Head::of(&head, path), chunks(body)).await;
        received.into_input(head.headers).await
    }
}

impl<S: Sync, T: Bindable> FromRequest<S> for Valid<T> {
    type Rejection = Problem;

    fn from_request(request: Request, _: &S) -> impl Future<Output = Result<Self, Problem>> + Send {
        receive::<T, _>(
            request,
            |received, headers| received.valid(headers).map(Self),
            |submitted| submitted.into_result().map(Self),
        )
    }
}

impl<S: Sync, T: Bindable> FromRequest<S> for Submitted<T> {
    type Rejection = Problem;

    fn from_request(request: Request, _: &S) -> impl Future<Output = Result<Self, Problem>> + Send {
        receive::<T, _>(request, |received, headers| received.submit(headers), Ok)
    }
}

impl<S: Sync, T: Bindable + Send> FromRequest<S> for Json<T> {
    type Rejection = Problem;

    async fn from_request(request: Request, _: &S) -> Result<Self, Problem> {
        let (head, body) = request.into_parts();
        head.refuse_live()?;
        single(&head).body(Accept::Json, &head.headers, chunks(body)).await.map(Self)
    }
}

/// `None` if the request has no content type.
impl<S: Sync, T: Bindable + Send> OptionalFromRequest<S> for Json<T> {
    type Rejection = Problem;

    async fn from_request(request: Request, state: &S) -> Result<Option<Self>, Problem> {
        match request.headers().contains_key(CONTENT_TYPE) {
            true => <Self as FromRequest<S>>::from_request(request, state).await.map(Some),
            false => request.into_parts().0.refuse_live().map(|()| None),
        }
    }
}

impl<S: Sync, T: Bindable> FromRequest<S> for Patch<T> {
    type Rejection = Problem;

    async fn from_request(request: Request, _: &S) -> Result<Self, Problem> {
        let (head, body) = request.into_parts();
        head.refuse_live()?;
        single(&head).patch(&head.headers, chunks(body)).await
    }
}

impl<S: Sync, T: Bindable + Send> FromRequest<S> for Form<T> {
    type Rejection = Problem;

    async fn from_request(request: Request, _: &S) -> Result<Self, Problem> {
        let (head, body) = request.into_parts();
        head.refuse_live()?;
        match head.method {
            Method::GET | Method::HEAD => query(&head).await.map(Self),
            _ => single(&head).body(Accept::Form, &head.headers, chunks(body)).await.map(Self),
        }
    }
}

impl<S: Sync, T: Bindable + Send> FromRequestParts<S> for Query<T> {
    type Rejection = Problem;

    async fn from_request_parts(head: &mut Parts, _: &S) -> Result<Self, Problem> {
        let outcome = query(head).await;
        head.beside_check(outcome).map(Self)
    }
}

async fn query<T: Bindable>(head: &Parts) -> Result<T, Problem> {
    let single = single(head);
    single.bind(single.query(head.uri.query().unwrap_or_default())?).await
}

impl<S: Sync, T: Bindable + Send> FromRequestParts<S> for Path<T> {
    type Rejection = Problem;

    async fn from_request_parts(head: &mut Parts, _: &S) -> Result<Self, Problem> {
        let routed = RawPathParams::from_request_parts(head, &()).await;
        let single = single(head);
        let outcome = async { single.bind(single.path(variables(&routed))?).await }.await;
        head.beside_check(outcome).map(Self)
    }
}

/// `None` if `T` takes variables by position, and the route has none.
impl<S: Sync, T: Bindable + Send> OptionalFromRequestParts<S> for Path<T> {
    type Rejection = Problem;

    async fn from_request_parts(head: &mut Parts, state: &S) -> Result<Option<Self>, Problem> {
        match <Self as FromRequestParts<S>>::from_request_parts(head, state).await {
            Err(problem) if matches!(problem.fault(), Some(Fault::Variables { count: 0, .. })) => {
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }
}

impl<S: Sync, E: Extractor> FromRequest<S> for Live<E> {
    type Rejection = Problem;

    async fn from_request(request: Request, _: &S) -> Result<Self, Problem> {
        let (mut head, body) = request.into_parts();
        let routed = RawPathParams::from_request_parts(&mut head, &()).await;
        let parts = Head::of(&head, variables(&routed).map(|variables| variables.by_name()));
        let reads = match E::READS {
            Reads::Form if !parts.may_have_body => Reads::Query,
            reads => reads,
        };
        Self::read(&head, reads, parts, chunks(body)).await
    }
}

impl IntoResponse for Answer {
    fn into_response(self) -> Response {
        self.into_http().map(Body::from)
    }
}

impl<T: Serialize> IntoResponse for Json<T> {
    fn into_response(self) -> Response {
        axum::Json(self.0).into_response()
    }
}

impl<T: Serialize> IntoResponse for Form<T> {
    fn into_response(self) -> Response {
        axum::Form(self.0).into_response()
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        self.to_response().map(Body::from)
    }
}
