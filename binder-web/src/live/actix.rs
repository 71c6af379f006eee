//! Sending live requests to a scope of their own.

use actix_web::dev::{Service, ServiceFactory, ServiceRequest, ServiceResponse};
use actix_web::error::InternalError;
use actix_web::guard::fn_guard;
use actix_web::http::header::{HeaderMap, HeaderName, HeaderValue, VARY};
use actix_web::web::{self, ServiceConfig};
use actix_web::{Error, HttpMessage, HttpRequest, HttpResponse, Scope};
use futures_util::FutureExt;

use super::vary::{VARIES_BY, vary};
use crate::extract::guard::{Diverted, Guard};
use crate::read::{Header, Headers, LiveFault};

/// A scope for all of an application's routes, which sends each live request to `checks` instead.
///
/// A live request that `checks` has no route for gets a [`Problem`](crate::Problem) with status
/// 400. **It passes none of the middleware of the routes inside**, so give `checks` the same
/// authentication, or wrap the scope in it. The scope takes every path, so make it the only service.
/// An `Err` from middleware inside it comes out wrapped in an [`InternalError`].
///
/// ```
/// use actix_web::{App, web::post};
/// use binder_web::{Setup, Valid, live};
///
/// #[derive(binder_core::Bindable)]
/// struct Signup {
///     age: u8,
/// }
///
/// async fn sign_up(Valid(signup): Valid<Signup>) -> &'static str {
///     "Welcome"
/// }
///
/// let binders = Setup::new().binder::<Signup>(|binder| binder).live_validation().build()?;
/// let routes = live::scope(|checks| {
///     checks.route("/signup", post().to(live::check::<Valid<Signup>>));
/// });
/// let app = App::new().app_data(binders).service(routes.route("/signup", post().to(sign_up)));
/// # Ok::<(), binder_web::SetupError>(())
/// ```
pub fn scope<F: FnOnce(&mut ServiceConfig)>(
    checks: F,
) -> Scope<
    impl ServiceFactory<
        ServiceRequest,
        Config = (),
        Response = ServiceResponse,
        Error = Error,
        InitError = (),
    > + use<F>,
> {
    let refuse =
        async |request: HttpRequest| HttpResponse::from_error(request.refuse(LiveFault::NoCheck));
    let checks = web::scope("")
        .guard(fn_guard(|context| context.req_data().contains::<Diverted>()))
        .configure(checks)
        .default_service(web::to(refuse));
    web::scope("").service(checks).wrap_fn(|request, routes| {
        let is_precognitive = request.request().is_precognitive();
        if is_precognitive || request.request().asks_for_markup() {
            request.extensions_mut().insert(Diverted);
        }
        routes.call(request).map(move |outcome| match outcome {
            Ok(mut response) => {
                add_headers(response.headers_mut(), is_precognitive);
                Ok(response)
            }
            // A middleware's error becomes a response only after this. `add_response_mapper` would
            // keep the error's type, but needs actix-web 4.15.
            Err(error) => {
                let mut response = error.error_response();
                add_headers(response.headers_mut(), is_precognitive);
                Err(InternalError::from_response(error, response).into())
            }
        })
    })
}

fn add_headers(headers: &mut HeaderMap, is_precognitive: bool) {
    let merged = vary(headers.get_all(VARY).map(HeaderValue::as_bytes));
    let merged = merged.and_then(|line| line.try_into().ok());
    headers.insert(VARY, merged.unwrap_or(const { HeaderValue::from_static(VARIES_BY) }));
    if is_precognitive {
        headers.insert(
            HeaderName::from_static(Header::PRECOGNITION),
            HeaderValue::from_static("true"),
        );
    }
}
