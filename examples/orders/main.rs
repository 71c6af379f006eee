//! An order editor. `cargo run --example orders` serves it on loopback, with orders in memory.

mod model;
mod page;
mod routes;
#[cfg(test)]
mod tests;

use std::error::Error;
use std::net::Ipv4Addr;

use axum::routing::{get, post};
use axum::{Extension, Router, middleware};
use binder_core::Messages;
use binder_web::Setup;
use tokio::net::TcpListener;

use crate::model::Order;
use crate::routes::Shop;

fn app() -> Result<Router, Box<dyn Error>> {
    let messages = Messages::new()
        .with_catalogue("en", include_str!("messages/en.properties"))?
        .with_catalogue("de", include_str!("messages/de.properties"))?
        .with_locales(["en", "de"]);
    let binders = Setup::new()
        .messages(messages.clone())
        .binder::<Order>(|order| order.object_name("order"))
        .build()?;

    Ok(Router::new()
        .route("/", get(routes::new))
        .route("/orders", post(routes::create).get(routes::new))
        .route("/orders/{number}", get(routes::edit).post(routes::update))
        .route("/api/orders/{number}", get(routes::show).patch(routes::patch))
        .layer(Extension(binders))
        .layer(middleware::from_fn_with_state(messages.clone(), routes::remember_language))
        .with_state(Shop::new(messages)))
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn Error>> {
    let app = app()?;
    let listener = match TcpListener::bind((Ipv4Addr::LOCALHOST, 3000)).await {
        Ok(listener) => listener,
        Err(_) => TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?,
    };
    println!("The order editor is at http://{}", listener.local_addr()?);
    Ok(axum::serve(listener, app).await?)
}
