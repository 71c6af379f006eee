//! Sending live requests to a router of their own.

use std::convert::Infallible;
use std::mem;
use std::task::{Context, Poll};

use axum::Router;
use axum::extract::{FromRequestParts, RawPathParams, Request};
use axum::middleware::map_request;
use axum::response::Response;
use axum::routing::Route;
use axum::routing::future::RouteFuture;
use futures_util::TryFutureExt;
use futures_util::future::MapOk;
use http::header::VARY;
use http::request::Parts;
use http::{Extensions, HeaderValue};
use tower_layer::layer_fn;
use tower_service::Service;

use super::vary::{VARIES_BY, vary};
use crate::extract::guard::{Diverted, Guard};
use crate::read::{Header, Headers, LiveFault};

/// Sends each live request for a route of `app` to `checks`, and every other request to `app`.
///
/// A live request that `checks` has no route for gets a [`Problem`](crate::Problem) with status
/// 400. **It passes none of the layers of `app`**, so give `checks` the same authentication, or put
/// that around the result. Routes that are added to the result later are not covered.
///
/// ```
/// use axum::{Extension, Router, routing::post};
/// use binder_web::{Setup, Valid, live};
///
/// #[derive(binder_core::Bindable)]
/// struct Signup {
///     age: u8,
/// }
///
/// async fn sign_up(Valid(signup): Valid<Signup>) {}
///
/// let binders = Setup::new().binder::<Signup>(|binder| binder).live_validation().build()?;
/// let app = Router::new().route("/signup", post(sign_up));
/// let checks = Router::new().route("/signup", post(live::check::<Valid<Signup>>));
/// let app: Router = live::route(app, checks).layer(Extension(binders));
/// # Ok::<(), binder_web::SetupError>(())
/// ```
pub fn route<S: Clone + Send + Sync + 'static>(app: Router<S>, checks: Router) -> Router<S> {
    let refuse = async |head: Parts| head.refuse(LiveFault::NoCheck);
    let checks = checks.fallback(refuse).method_not_allowed_fallback(refuse);
    let checks = checks.layer(map_request(restore)).with_state(());
    // A layer keeps the routes of `app`, which `route_layer`, `merge` and `MatchedPath` need.
    app.layer(layer_fn(move |handler| Fork { handler, checks: checks.clone() }))
}

#[derive(Clone)]
struct Fork {
    handler: Route,
    checks: Router,
}

impl Service<Request> for Fork {
    type Response = Response;
    type Error = Infallible;
    type Future = MapOk<RouteFuture<Infallible>, fn(Response) -> Response>;

    /// Routes and routers are always ready.
    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, mut request: Request) -> Self::Future {
        let is_precognitive = request.headers().is_precognitive();
        let finish = if is_precognitive { with_precognition } else { with_vary };
        if !is_precognitive && !request.headers().asks_for_markup() {
            return self.handler.call(request).map_ok(finish);
        }
        let routed = Routed(mem::take(request.extensions_mut()));
        request.extensions_mut().insert(routed);
        self.checks.call(request).map_ok(finish)
    }
}

/// A request's extensions, set aside since routing it again would add each path variable twice.
#[derive(Clone)]
struct Routed(Extensions);

async fn restore(request: Request) -> Request {
    let (mut head, body) = request.into_parts();
    let Routed(first) = head.extensions.remove().unwrap_or(Routed(Extensions::new()));
    let own = count_variables(&mut head).await;
    let mut second = mem::replace(&mut head.extensions, first);
    // The first routing also knows the variables of a `nest` around both routers. It knows fewer
    // only where `app` hands the path to a service.
    if count_variables(&mut head).await >= own {
        mem::swap(&mut head.extensions, &mut second);
    }
    head.extensions.extend(second);
    head.extensions.insert(Diverted);
    Request::from_parts(head, body)
}

/// Variables that are not text count as the most, so that the extractor reports them.
async fn count_variables(head: &mut Parts) -> usize {
    let variables = RawPathParams::from_request_parts(head, &()).await;
    variables.map_or(usize::MAX, |variables| variables.iter().count())
}

fn with_vary(mut response: Response) -> Response {
    let headers = response.headers_mut();
    let lines = headers.get_all(VARY).iter().map(HeaderValue::as_bytes);
    let merged = vary(lines).and_then(|line| line.try_into().ok());
    headers.insert(VARY, merged.unwrap_or(const { HeaderValue::from_static(VARIES_BY) }));
    response
}

fn with_precognition(mut response: Response) -> Response {
    response.headers_mut().insert(Header::PRECOGNITION, HeaderValue::from_static("true"));
    with_vary(response)
}
