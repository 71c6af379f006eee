//! The handlers. Their errors are `Problem`s and statuses, which both become responses.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use axum::Json;
use axum::extract::{Path, Request, State};
use axum::http::StatusCode;
use axum::http::header::{COOKIE, SET_COOKIE};
use axum::middleware::Next;
use axum::response::{Html, IntoResponse, Redirect, Response, Result};
use binder_core::{Form, Hints, Messages, Values};
use binder_web::{Input, Submitted};

use crate::model::Order;
use crate::page::Page;

#[derive(Clone)]
pub(crate) struct Shop {
    /// An order's number is its position, counted from one.
    orders: Arc<Mutex<Vec<Order>>>,
    messages: Messages,
}

impl Shop {
    pub(crate) fn new(messages: Messages) -> Self {
        Self { orders: Arc::new(Mutex::new(vec![Order::sample()])), messages }
    }

    fn orders(&self) -> MutexGuard<'_, Vec<Order>> {
        self.orders.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn load(&self, number: usize) -> Result<Order, StatusCode> {
        self.orders().get(number.wrapping_sub(1)).cloned().ok_or(StatusCode::NOT_FOUND)
    }

    fn draw(&self, form: Form, number: Option<usize>, is_saved: bool) -> Result<Html<String>> {
        let page =
            Page { form, number, is_saved, orders: &self.orders(), messages: &self.messages };
        let html = askama::Template::render(&page).or(Err(StatusCode::INTERNAL_SERVER_ERROR))?;
        Ok(Html(html))
    }
}

fn saved(number: usize) -> Response {
    Redirect::to(&format!("/orders/{number}?saved")).into_response()
}

pub(crate) async fn new(shop: State<Shop>, input: Input) -> Result<Html<String>> {
    shop.draw(input.form::<Order>(None)?, None, false)
}

pub(crate) async fn create(shop: State<Shop>, order: Submitted<Order>) -> Result<Response> {
    let Some(valid) = order.valid() else {
        return Ok((order.status(), shop.draw(order.form(), None, false)?).into_response());
    };
    let mut orders = shop.orders();
    orders.push(valid.clone());
    Ok(saved(orders.len()))
}

pub(crate) async fn edit(
    shop: State<Shop>,
    Path(number): Path<usize>,
    input: Input,
) -> Result<Html<String>> {
    let form = input.form(Some(&shop.load(number)?))?;
    shop.draw(form, Some(number), input.values().get("saved").is_some())
}

pub(crate) async fn update(
    shop: State<Shop>,
    Path(number): Path<usize>,
    input: Input,
) -> Result<Response> {
    let mut order = shop.load(number)?;
    let result = input.bind(&mut order)?;
    if result.has_errors() {
        let page = shop.draw(result.form(&order), Some(number), false)?;
        return Ok((StatusCode::UNPROCESSABLE_ENTITY, page).into_response());
    }
    shop.orders()[number - 1] = order;
    Ok(saved(number))
}

pub(crate) async fn show(shop: State<Shop>, Path(number): Path<usize>) -> Result<Json<Order>> {
    Ok(Json(shop.load(number)?))
}

/// Takes a JSON merge patch, and changes nothing if any part of it is wrong.
pub(crate) async fn patch(
    shop: State<Shop>,
    Path(number): Path<usize>,
    input: Input,
) -> Result<Json<Order>> {
    let mut order = shop.load(number)?;
    input.apply(&mut order)?;
    shop.orders()[number - 1] = order.clone();
    Ok(Json(order))
}

/// Lets `?lang=de`, and from then on a cookie, win over `Accept-Language`.
pub(crate) async fn remember_language(
    messages: State<Messages>,
    mut request: Request,
    next: Next,
) -> Response {
    let query = Values::from_urlencoded(request.uri().query().unwrap_or_default());
    let cookies = request.headers().get(COOKIE).and_then(|cookies| cookies.to_str().ok());
    let cookie = || cookies?.split("; ").find_map(|cookie| cookie.strip_prefix("lang="));
    let is_tag = |wish: &&str| wish.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
    let Some(wish) = query.get("lang").or_else(cookie).filter(is_tag) else {
        return next.run(request).await;
    };

    let cookie = [(SET_COOKIE, format!("lang={wish}; Path=/; SameSite=Lax"))];
    let hints = Hints::new().with_accept_language(wish, &messages);
    request.extensions_mut().insert(hints);
    (cookie, next.run(request).await).into_response()
}
