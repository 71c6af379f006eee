//! What each request's binder is told: the products to choose from, and the language.

use axum::extract::{Request, State};
use axum::http::header::{COOKIE, SET_COOKIE};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use binder_core::{Choices, Hints, Values};

use crate::Shop;
use crate::error::Result;

pub(crate) async fn add(shop: State<Shop>, mut request: Request, next: Next) -> Result<Response> {
    let products = Choices::new(shop.store.products().await?, |it| it.id, |it| it.name.clone())?;
    let mut hints = Hints::new().with_choices("product", products);

    let language = chosen_language(&request);
    if let Some(language) = &language {
        hints = hints.with_accept_language(language, &shop.messages);
    }
    request.extensions_mut().insert(hints);
    let cookie = language.map(|it| [(SET_COOKIE, format!("lang={it}; Path=/; SameSite=Lax"))]);
    Ok((cookie, next.run(request).await).into_response())
}

/// `?lang=de`, and from then on a cookie, wins over `Accept-Language`.
fn chosen_language(request: &Request) -> Option<String> {
    let query = Values::from_urlencoded(request.uri().query().unwrap_or_default());
    let cookies = request.headers().get(COOKIE).and_then(|cookies| cookies.to_str().ok());
    let cookie = || cookies?.split("; ").find_map(|cookie| cookie.strip_prefix("lang="));
    let is_tag = |wish: &&str| wish.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
    query.get("lang").or_else(cookie).filter(is_tag).map(str::to_owned)
}
