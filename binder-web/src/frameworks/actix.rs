//! actix-web has types of its own from `http` 0.2, so headers and responses are copied.

use std::borrow::Cow;
use std::io;

use actix_web::body::{BoxBody, EitherBody};
use actix_web::dev::Payload;
use actix_web::error::PayloadError;
use actix_web::http::{Method, StatusCode, header};
use actix_web::{
    FromRequest, HttpMessage, HttpRequest, HttpResponse, Responder, ResponseError, web,
};
use binder_core::{Bindable, Hints};
use futures_util::future::LocalBoxFuture;
use futures_util::{FutureExt, Stream, TryFutureExt, TryStreamExt};
use http::{HeaderMap, HeaderName, HeaderValue};
use percent_encoding::percent_decode_str;
use serde::Serialize;

use crate::extract::guard::{Diverted, Guard};
use crate::extract::received::{Head, Received};
use crate::extract::single::SingleSource;
use crate::extract::variables::Variables;
use crate::extract::{Form, Json, Patch, Path, Query};
use crate::live::{Answer, Extractor, Live};
use crate::read::{Accept, Fault, Header, Headers};
use crate::{Binders, Input, Problem, Submitted, Valid};

fn received(request: &HttpRequest) -> Received<'_> {
    let binders = request.app_data().ok_or(Fault::NoSetup { line: HttpRequest::SETUP });
    Received::new(binders, request.extensions().get(), request)
}

fn head(request: &HttpRequest) -> Head<'_, HttpRequest> {
    Head {
        headers: request,
        path: variables(request).map(|variables| variables.by_name()),
        query: request.query_string(),
        may_have_body: !matches!(*request.method(), Method::GET | Method::HEAD),
    }
}

/// Reads a request for a `T`, which `bind` then makes. If its rules await, `finish` gets it instead.
fn receive<T: Bindable, R>(
    request: &HttpRequest,
    payload: &mut Payload,
    bind: impl FnOnce(&mut Received<'_>, &HttpRequest) -> Result<R, Problem> + 'static,
    finish: impl FnOnce(Submitted<T>) -> Result<R, Problem> + 'static,
) -> LocalBoxFuture<'static, Result<R, Problem>> {
    let (request, chunks) = (request.clone(), chunks(payload));
    Box::pin(async move {
        request.refuse_live()?;
        let mut received = received(&request);
        received.read(head(&request), chunks).await;
        received.load_files_for::<T>().await;
        if let Some(submitted) = received.submit_awaiting(&request) {
            return finish(submitted.await?);
        }
        bind(&mut received, &request)
    })
}

fn single(request: &HttpRequest) -> SingleSource<'_> {
    SingleSource::new(request.app_data(), request.extensions().get(), request)
}

fn body<T: Bindable>(
    accept: Accept,
    request: &HttpRequest,
    payload: &mut Payload,
) -> impl Future<Output = Result<T, Problem>> + use<T> {
    let (request, chunks) = (request.clone(), chunks(payload));
    async move {
        request.refuse_live()?;
        single(&request).body(accept, &request, chunks).await
    }
}

/// The bare payload is not subject to `PayloadConfig`, `FormConfig` or `JsonConfig`.
fn chunks(payload: &mut Payload) -> impl Stream<Item = io::Result<web::Bytes>> + use<> {
    payload.take().map_err(|error| match error {
        PayloadError::Overflow => io::ErrorKind::FileTooLarge.into(),
        error => io::Error::other(error),
    })
}

impl Headers for HttpRequest {
    fn lines(&self, header: Header) -> impl Iterator<Item = &[u8]> {
        let name = match header {
            Header::AcceptLanguage => header::ACCEPT_LANGUAGE,
            Header::ContentEncoding => header::CONTENT_ENCODING,
            Header::ContentLength => header::CONTENT_LENGTH,
            Header::ContentType => header::CONTENT_TYPE,
            Header::BinderValidate => {
                const { header::HeaderName::from_static(Header::BINDER_VALIDATE) }
            }
            Header::Precognition => const { header::HeaderName::from_static(Header::PRECOGNITION) },
            Header::ValidateOnly => {
                const { header::HeaderName::from_static(Header::VALIDATE_ONLY) }
            }
        };
        self.headers().get_all(name).map(|line| line.as_bytes())
    }

    fn may_ask_for_check(&self) -> bool {
        let mut names = self.headers().keys().map(header::HeaderName::as_str);
        names.any(|name| matches!(name, Header::PRECOGNITION | Header::BINDER_VALIDATE))
    }

    fn as_map(&self) -> Cow<'_, HeaderMap> {
        let lines = self.headers().iter().filter_map(|(name, value)| {
            let name = HeaderName::try_from(name.as_str()).ok()?;
            Some((name, HeaderValue::try_from(value.as_bytes()).ok()?))
        });
        Cow::Owned(lines.collect())
    }
}

impl Guard for HttpRequest {
    const SETUP: &str = ".app_data(binders)";
    const ROUTING: &str = "live::scope(checks)";

    fn request_headers(&self) -> &impl Headers {
        self
    }

    fn binders(&self) -> Option<&Binders> {
        self.app_data()
    }

    fn given_hints(&self) -> Option<Hints> {
        self.extensions().get().cloned()
    }

    fn is_diverted(&self) -> bool {
        self.extensions().contains::<Diverted>()
    }
}

/// The router has decoded all but `%25`, `%2F` and `%2B`, and has replaced what is not UTF-8.
fn variables(request: &HttpRequest) -> Result<Variables<'_>, Fault> {
    let is_damaged = |text: &str| {
        text.contains(char::REPLACEMENT_CHARACTER)
            && percent_decode_str(request.uri().path()).decode_utf8().is_err()
    };
    let is_text =
        |text| percent_decode_str(text).decode_utf8().is_ok_and(|text| !is_damaged(&text));
    let all = Vec::from_iter(request.match_info().iter());
    if !all.iter().all(|(_, text)| is_text(text)) {
        return Err(Fault::PathEncoding);
    }
    Ok(Variables {
        all,
        decode: |text| percent_decode_str(text).decode_utf8_lossy(),
        allows_surplus: true,
    })
}

impl FromRequest for Input {
    type Error = Problem;
    type Future = LocalBoxFuture<'static, Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        let (request, chunks) = (request.clone(), chunks(payload));
        Box::pin(async move {
            request.refuse_live()?;
            let mut received = received(&request);
            received.read(head(&request), chunks).await;
            received.into_input(request.as_map().into_owned()).await
        })
    }
}

impl<T: Bindable> FromRequest for Valid<T> {
    type Error = Problem;
    type Future = LocalBoxFuture<'static, Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        receive::<T, _>(
            request,
            payload,
            |received, request| received.valid(request).map(Self),
            |submitted| submitted.into_result().map(Self),
        )
    }
}

impl<T: Bindable> FromRequest for Submitted<T> {
    type Error = Problem;
    type Future = LocalBoxFuture<'static, Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        receive::<T, _>(request, payload, |received, request| received.submit(request), Ok)
    }
}

impl<T: Bindable> FromRequest for Json<T> {
    type Error = Problem;
    type Future = LocalBoxFuture<'static, Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        body(Accept::Json, request, payload).map_ok(Self).boxed_local()
    }
}

impl<T: Bindable> FromRequest for Patch<T> {
    type Error = Problem;
    type Future = LocalBoxFuture<'static, Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        let (request, chunks) = (request.clone(), chunks(payload));
        Box::pin(async move {
            request.refuse_live()?;
            single(&request).patch(&request, chunks).await
        })
    }
}

impl<T: Bindable> FromRequest for Form<T> {
    type Error = Problem;
    type Future = LocalBoxFuture<'static, Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        body(Accept::Form, request, payload).map_ok(Self).boxed_local()
    }
}

impl<T: Bindable> FromRequest for Query<T> {
    type Error = Problem;
    type Future = LocalBoxFuture<'static, Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        let request = request.clone();
        Box::pin(async move {
            let single = single(&request);
            let outcome = async { single.bind(single.query(request.query_string())?).await }.await;
            request.beside_check(outcome).map(Self)
        })
    }
}

impl<T: Bindable> FromRequest for Path<T> {
    type Error = Problem;
    type Future = LocalBoxFuture<'static, Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        let request = request.clone();
        Box::pin(async move {
            let single = single(&request);
            let outcome = async { single.bind(single.path(variables(&request))?).await }.await;
            request.beside_check(outcome).map(Self)
        })
    }
}

impl<E: Extractor + 'static> FromRequest for Live<E> {
    type Error = Problem;
    type Future = LocalBoxFuture<'static, Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        let (request, chunks) = (request.clone(), chunks(payload));
        Box::pin(async move { Self::read(&request, E::READS, head(&request), chunks).await })
    }
}

impl Responder for Answer {
    type Body = BoxBody;

    fn respond_to(self, _: &HttpRequest) -> HttpResponse {
        response(self.into_http())
    }
}

impl<T: Serialize> Responder for Json<T> {
    type Body = EitherBody<String>;

    fn respond_to(self, request: &HttpRequest) -> HttpResponse<Self::Body> {
        web::Json(self.0).respond_to(request)
    }
}

impl<T: Serialize> Responder for Form<T> {
    type Body = EitherBody<String>;

    fn respond_to(self, request: &HttpRequest) -> HttpResponse<Self::Body> {
        web::Form(self.0).respond_to(request)
    }
}

impl ResponseError for Problem {
    fn status_code(&self) -> StatusCode {
        status(self.status())
    }

    fn error_response(&self) -> HttpResponse {
        response(self.to_response())
    }
}

fn response(from: http::Response<Vec<u8>>) -> HttpResponse {
    let (head, body) = from.into_parts();
    let mut response = HttpResponse::build(status(head.status));
    for (name, value) in &head.headers {
        response.append_header((name.as_str(), value.as_bytes()));
    }
    response.body(body)
}

fn status(code: http::StatusCode) -> StatusCode {
    StatusCode::from_u16(code.as_u16()).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
}
