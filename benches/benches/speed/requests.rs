//! Whole requests with a browser's headers, through each framework's extractors and through ours.

use std::fmt::Debug;
use std::hint::black_box;

use actix_web::dev::Payload;
use actix_web::test::TestRequest;
use actix_web::{HttpRequest, web};
use axum::body::{Body, Bytes};
use axum::extract::{FromRequest, Request};
use axum::http::{HeaderName, HeaderValue, Method, Uri};
use binder_benches::models::{Order, SignUp};
use binder_benches::workloads::{self, FLAT};
use binder_core::Bindable;
use binder_web::{Binders, Setup, Valid, extract};
use futures_util::FutureExt;

use crate::{Group, Job, Target, group};

const BROWSER_HEADERS: [(&str, &str); 12] = [
    ("host", "shop.example"),
    ("user-agent", "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0"),
    ("accept", "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"),
    ("accept-language", "de-DE,de;q=0.9,en-US;q=0.8,en;q=0.7"),
    ("accept-encoding", "gzip, deflate, br, zstd"),
    ("origin", "https://shop.example"),
    ("referer", "https://shop.example/sign-up"),
    ("cookie", "session=5f1c9a7e03b24d68a1e4c7b90d2f6358"),
    ("connection", "keep-alive"),
    ("sec-fetch-dest", "document"),
    ("sec-fetch-mode", "navigate"),
    ("sec-fetch-site", "same-origin"),
];

/// A request, and what it should bind to.
struct Workload<T> {
    title: &'static str,
    method: Method,
    uri: String,
    headers: Vec<(&'static str, &'static str)>,
    body: Bytes,
    expected: T,
    /// How many times as long axum's own extractor should take.
    target: f64,
}

impl<T: Bindable + PartialEq + Debug> Workload<T> {
    fn post(
        title: &'static str,
        kind: &'static str,
        body: &[u8],
        expected: T,
        target: f64,
    ) -> Self {
        let length: &str = body.len().to_string().leak();
        let headers = [&BROWSER_HEADERS[..], &[("content-type", kind), ("content-length", length)]];
        let (uri, body) = ("/sign-up".to_owned(), Bytes::from_static(body.to_vec().leak()));
        Self { title, method: Method::POST, uri, headers: headers.concat(), body, expected, target }
    }

    fn binders() -> Binders {
        Setup::new().binder::<T>(|binder| binder).build().unwrap()
    }

    /// Every contender gets the same request, which carries the set-up.
    fn axum_request(&self) -> impl Fn() -> Request + use<T> {
        let (mut head, ()) = Request::new(()).into_parts();
        (head.method, head.uri) = (self.method.clone(), self.uri.parse::<Uri>().unwrap());
        head.headers.extend(
            self.headers.iter().map(|(name, value)| {
                (HeaderName::from_static(name), HeaderValue::from_static(value))
            }),
        );
        head.extensions.insert(Self::binders());
        let body = self.body.clone();
        move || black_box(Request::from_parts(head.clone(), Body::from(body.clone())))
    }

    fn axum_job<E: FromRequest<(), Rejection: Debug> + 'static>(
        &self,
        name: &'static str,
        value: fn(E) -> T,
    ) -> Job {
        let request = self.axum_request();
        Job::new(name, &self.expected, move || {
            value(E::from_request(request(), &()).now_or_never().unwrap().unwrap())
        })
    }

    /// One group for `Valid` and one for the drop-in, each beside axum's own.
    fn in_axum<Ours, Theirs>(&self, ours: fn(Ours) -> T, theirs: fn(Theirs) -> T) -> [Group; 2]
    where
        Ours: FromRequest<(), Rejection: Debug> + 'static,
        Theirs: FromRequest<(), Rejection: Debug> + 'static,
    {
        [self.axum_job("Valid", |Valid(value)| value), self.axum_job("drop-in", ours)].map(|job| {
            let title = format!("axum, {}, {}", self.title, job.name);
            let peer = self.axum_job("axum", theirs).should_take(Target::AtLeast(self.target));
            let request = self.axum_request();
            group(title, [job, peer]).less(move || drop(request()))
        })
    }

    fn actix_job<E: actix_web::FromRequest<Error: Debug> + 'static>(
        &self,
        name: &'static str,
        value: fn(E) -> T,
    ) -> Job {
        let request = TestRequest::with_uri(&self.uri).app_data(Self::binders());
        let request = request.method(self.method.as_str().parse().unwrap());
        let request: HttpRequest = self
            .headers
            .iter()
            .copied()
            .fold(request, TestRequest::insert_header)
            .to_http_request();
        let payload = self.actix_payload();
        Job::new(name, &self.expected, move || {
            value(E::from_request(&request, &mut payload()).now_or_never().unwrap().unwrap())
        })
    }

    fn actix_payload(&self) -> impl Fn() -> Payload + use<T> {
        let body = self.body.clone();
        move || black_box(Payload::from(body.clone()))
    }

    fn in_actix<Ours, Theirs>(&self, ours: fn(Ours) -> T, theirs: fn(Theirs) -> T) -> [Group; 2]
    where
        Ours: actix_web::FromRequest<Error: Debug> + 'static,
        Theirs: actix_web::FromRequest<Error: Debug> + 'static,
    {
        [self.actix_job("Valid", |Valid(value)| value), self.actix_job("drop-in", ours)].map(
            |job| {
                let title = format!("actix-web, {}, {}", self.title, job.name);
                let payload = self.actix_payload();
                group(title, [job, self.actix_job("actix-web", theirs)])
                    .less(move || drop(payload()))
            },
        )
    }
}

pub(crate) fn groups() -> Vec<Group> {
    let (urlencoded, json) = ("application/x-www-form-urlencoded", "application/json");
    let form = Workload::post("POST form", urlencoded, FLAT, workloads::sign_up(), 1.25);
    let query = Workload::<SignUp> {
        title: "GET query",
        method: Method::GET,
        uri: format!("/sign-up?{}", str::from_utf8(FLAT).unwrap()),
        headers: BROWSER_HEADERS.to_vec(),
        body: Bytes::new(),
        expected: workloads::sign_up(),
        target: 1.3,
    };
    let body = serde_json::to_vec(&workloads::sign_up()).unwrap();
    let flat = Workload::post("POST flat JSON", json, &body, workloads::sign_up(), 1.1);
    let body = serde_json::to_vec(&workloads::order(200)).unwrap();
    let order = Workload::<Order>::post("POST 200 items", json, &body, workloads::order(200), 1.7);
    [
        form.in_axum(extract::Form::into_inner, |axum::Form(value)| value),
        query.in_axum(extract::Form::into_inner, |axum::Form(value)| value),
        flat.in_axum(extract::Json::into_inner, |axum::Json(value)| value),
        order.in_axum(extract::Json::into_inner, |axum::Json(value)| value),
        form.in_actix(extract::Form::into_inner, web::Form::into_inner),
        query.in_actix(extract::Query::into_inner, web::Query::into_inner),
        flat.in_actix(extract::Json::into_inner, web::Json::into_inner),
        order.in_actix(extract::Json::into_inner, web::Json::into_inner),
    ]
    .into_iter()
    .flatten()
    .collect()
}
