//! An order editor. `cargo run --example orders [FILE]` serves it on loopback, with its orders in
//! that SQLite file, or else in one among the temporary files.

mod error;
mod hints;
mod model;
mod page;
mod routes;
mod store;
#[cfg(test)]
mod tests;

use std::env;
use std::error::Error;
use std::net::Ipv4Addr;
use std::path::PathBuf;

use axum::http::header::CONTENT_TYPE;
use axum::response::Redirect;
use axum::routing::{get, patch, post};
use axum::{Extension, Router, middleware};
use binder_core::Messages;
use binder_html::{STYLESHEET, Theme};
use binder_web::{Setup, Submitted, live};
use tokio::net::TcpListener;

use crate::model::Order;
use crate::store::Store;

/// Without it, as with no internet, the page lacks only its live validation.
const HTMX: Script = Script {
    url: "https://cdn.jsdelivr.net/npm/htmx.org@2.0.11/dist/htmx.min.js",
    integrity: "sha384-2OatzQy1H+Zd/IIrjr1TcuDGqLXeHhbooAyJY1KdQMKnr4LZ22k31GBLdYKHmVjg",
};

#[derive(Clone)]
struct Script {
    url: &'static str,
    integrity: &'static str,
}

#[derive(Clone)]
struct Shop {
    store: Store,
    messages: Messages,
    theme: Theme,
    htmx: Script,
}

fn app(store: Store, htmx: Script) -> Result<Router, Box<dyn Error>> {
    let messages = Messages::new()
        .with_catalogue("en", include_str!("messages/en.properties"))?
        .with_catalogue("de", include_str!("messages/de.properties"))?
        .with_locales(["en", "de"]);
    let theme = Theme::new().with_live_validation();
    let shop =
        Shop { store: store.clone(), messages: messages.clone(), theme: theme.clone(), htmx };
    let binders = Setup::new()
        .messages(messages)
        .context(store)
        .async_binder::<Order>(|order| order.object_name("order"))
        .live_markup(move |field| theme.field(field))
        .build()?;

    let style = [STYLESHEET, include_str!("templates/style.css")].concat();
    // A variable called `id` would be input for the field of that name.
    let app = Router::new()
        .route("/", get(Redirect::to("/orders")))
        .route("/style.css", get(([(CONTENT_TYPE, "text/css")], style)))
        .route("/orders", get(routes::new).post(routes::create))
        .route("/orders/{number}", get(routes::edit).post(routes::update))
        .route("/api/orders/{number}", get(routes::show).patch(routes::patch));
    let checks = Router::new()
        .route("/orders", post(live::check::<Submitted<Order>>))
        .route("/orders/{number}", post(routes::check))
        .route("/api/orders/{number}", patch(routes::check));

    Ok(live::route(app, checks.with_state(shop.clone()))
        .layer(Extension(binders))
        .layer(middleware::from_fn_with_state(shop.clone(), hints::add))
        .with_state(shop))
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn Error>> {
    let temporary = || env::temp_dir().join("binder-orders.sqlite");
    let file = env::args_os().nth(1).map_or_else(temporary, PathBuf::from);
    let app = app(Store::open(&file).await?, HTMX)?;
    let listener = match TcpListener::bind((Ipv4Addr::LOCALHOST, 3000)).await {
        Ok(listener) => listener,
        Err(_) => TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?,
    };
    println!("The order editor is at http://{}, and saves to {file:?}", listener.local_addr()?);
    Ok(axum::serve(listener, app).await?)
}
