//! A JSON API for tasks. `cargo run --example tasks` serves it on loopback, with tasks in memory.
//!
//! Its documentation is at `/docs`, and its OpenAPI document at `/openapi.json`. An argument gives
//! another port, and 0 any free one.
//!
//! ```sh
//! curl localhost:3001/tasks --json '{"title": "Water the plants", "tags": ["home"]}'
//! curl 'localhost:3001/tasks?tag=home&limit=5'
//! curl localhost:3001/tasks/1 -X PATCH --json '{"status": {"state": "done"}}'
//! ```

mod model;
mod routes;
#[cfg(test)]
mod tests;

use std::env;
use std::error::Error;
use std::net::Ipv4Addr;

use axum::{Extension, Router};
use binder_web::{Setup, openapi};
use tokio::net::TcpListener;
use utoipa::openapi::{Info, OpenApi, Paths};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;
use utoipa_swagger_ui::{Config, SwaggerUi};

use crate::routes::Store;

fn app() -> Result<Router, Box<dyn Error>> {
    let binders = Setup::new().build()?;
    let about = OpenApi::new(Info::new("Tasks", "1.0.0"), Paths::new());
    let (router, api) = OpenApiRouter::with_openapi(about)
        .routes(routes!(routes::list, routes::create))
        .routes(routes!(routes::show, routes::patch))
        .split_for_parts();

    // By default the page would ask a server on the internet for a badge.
    let page = SwaggerUi::new("/docs")
        .config(Config::default().validator_url("none"))
        .external_url_unchecked("/openapi.json", openapi::finish(&api, &binders)?);
    Ok(router.merge(page).layer(Extension(binders)).with_state(Store::default()))
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn Error>> {
    let port = env::args().nth(1).map_or(Ok(3001), |port| port.parse())?;
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await?;
    println!(
        "The tasks are at http://{0}/tasks, and described at http://{0}/docs",
        listener.local_addr()?
    );
    Ok(axum::serve(listener, app()?).await?)
}
