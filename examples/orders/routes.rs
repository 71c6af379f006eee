//! The handlers. A press of a row's button is no valid input, so it draws the page again too.

use axum::Json;
use axum::extract::{Path, State};
use axum::response::{Html, IntoResponse, Redirect, Response};
use binder_web::live::{Answer, Live};
use binder_web::{Input, Submitted};

use crate::Shop;
use crate::error::Result;
use crate::model::Order;
use crate::page::Page;

pub(crate) async fn new(shop: State<Shop>, input: Input) -> Result<Html<String>> {
    Page::new(&shop, None, input.form::<Order>(None)?).await?.draw()
}

pub(crate) async fn create(shop: State<Shop>, order: Submitted<Order>) -> Result<Response> {
    save_or_redraw(&shop, None, order).await
}

pub(crate) async fn edit(
    shop: State<Shop>,
    Path(id): Path<i64>,
    input: Input,
) -> Result<Html<String>> {
    let page = Page::new(&shop, Some(id), input.form(Some(&shop.store.load(id).await?))?).await?;
    Page { is_saved: input.values().get("saved").is_some(), ..page }.draw()
}

pub(crate) async fn update(
    shop: State<Shop>,
    Path(id): Path<i64>,
    input: Input,
) -> Result<Response> {
    let order = input.submitted_onto_async(shop.store.load(id).await?).await?;
    save_or_redraw(&shop, Some(id), order).await
}

async fn save_or_redraw(shop: &Shop, id: Option<i64>, sent: Submitted<Order>) -> Result<Response> {
    let Some(order) = sent.valid() else {
        let page = Page::new(shop, id, sent.form()).await?.draw()?;
        return Ok((sent.status(), page).into_response());
    };
    let id = shop.store.save(order).await?;
    Ok(Redirect::to(&format!("/orders/{id}?saved")).into_response())
}

/// Answers a live request for `update` or `patch`.
pub(crate) async fn check(shop: State<Shop>, Path(id): Path<i64>, live: Live) -> Result<Answer> {
    Ok(live.check_onto(&shop.store.load(id).await?).await?)
}

pub(crate) async fn show(shop: State<Shop>, Path(id): Path<i64>) -> Result<Json<Order>> {
    Ok(Json(shop.store.load(id).await?))
}

/// Takes a JSON merge patch, and changes nothing if any part of it is wrong.
pub(crate) async fn patch(shop: State<Shop>, id: Path<i64>, input: Input) -> Result<Json<Order>> {
    let mut order = shop.store.load(*id).await?;
    input.apply_async(&mut order).await?;
    shop.store.save(&order).await?;
    show(shop, id).await
}
