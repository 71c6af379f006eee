//! actix-web has types of its own from `http` 0.2, so heads and responses are copied.

use std::io;

use actix_web::dev::Payload;
use actix_web::error::PayloadError;
use actix_web::http::StatusCode;
use actix_web::{FromRequest, HttpMessage, HttpRequest, HttpResponse, ResponseError};
use binder_core::{Bindable, Hints, Values};
use futures_util::future::LocalBoxFuture;
use futures_util::{FutureExt, TryStreamExt};
use http::request::Parts;
use http::{HeaderName, HeaderValue};
use percent_encoding::percent_decode_str;

use super::path_values;
use crate::extract::Received;
use crate::read::Fault;
use crate::{Binders, Input, Problem, Submitted, Valid};

fn receive(request: &HttpRequest, payload: &mut Payload) -> impl Future<Output = Received> + use<> {
    // The bare payload is not subject to `PayloadConfig`, `FormConfig` or `JsonConfig`.
    let body = payload.take().map_err(|error| match error {
        PayloadError::Overflow => io::ErrorKind::FileTooLarge.into(),
        error => io::Error::other(error),
    });
    let mut head = head(request);
    let uri = request.uri().to_string().parse().map_err(|_| Fault::PathEncoding);
    let path = uri.map(|uri| head.uri = uri).and_then(|()| path(request));
    let binders = request.app_data::<Binders>().cloned();
    let binders = binders.ok_or(Fault::NoSetup { line: ".app_data(binders)" });
    Received::read(binders, head, path, body)
}

fn head(request: &HttpRequest) -> Parts {
    let (mut head, ()) = http::Request::new(()).into_parts();
    head.method = request.method().as_str().parse().unwrap_or_default();
    head.headers.extend(request.headers().iter().filter_map(|(name, value)| {
        let name = HeaderName::try_from(name.as_str()).ok()?;
        Some((name, HeaderValue::try_from(value.as_bytes()).ok()?))
    }));
    if let Some(hints) = request.extensions().get::<Hints>() {
        head.extensions.insert(hints.clone());
    }
    head
}

/// The router has decoded all but `%25`, `%2F` and `%2B`, and has replaced what is not UTF-8.
fn path(request: &HttpRequest) -> Result<Values, Fault> {
    let is_damaged = |text: &str| {
        text.contains(char::REPLACEMENT_CHARACTER)
            && percent_decode_str(request.uri().path()).decode_utf8().is_err()
    };
    let variables = request.match_info().iter().map(|(name, text)| {
        let decoded = percent_decode_str(text).decode_utf8().ok().filter(|text| !is_damaged(text));
        Ok((name, decoded.ok_or(Fault::PathEncoding)?))
    });
    Ok(path_values(&variables.collect::<Result<Vec<_>, Fault>>()?))
}

impl FromRequest for Input {
    type Error = Problem;
    type Future = LocalBoxFuture<'static, Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        receive(request, payload).then(Received::into_input).boxed_local()
    }
}

impl<T: Bindable> FromRequest for Valid<T> {
    type Error = Problem;
    type Future = LocalBoxFuture<'static, Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        let submitted = receive(request, payload).then(Received::into_submitted);
        submitted.map(|submitted| submitted?.into_result().map(Self)).boxed_local()
    }
}

impl<T: Bindable> FromRequest for Submitted<T> {
    type Error = Problem;
    type Future = LocalBoxFuture<'static, Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        receive(request, payload).then(Received::into_submitted).boxed_local()
    }
}

impl ResponseError for Problem {
    fn status_code(&self) -> StatusCode {
        status(self.status())
    }

    fn error_response(&self) -> HttpResponse {
        let (head, body) = self.to_response().into_parts();
        let mut response = HttpResponse::build(status(head.status));
        for (name, value) in &head.headers {
            response.append_header((name.as_str(), value.as_bytes()));
        }
        response.body(body)
    }
}

fn status(code: http::StatusCode) -> StatusCode {
    StatusCode::from_u16(code.as_u16()).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
}
