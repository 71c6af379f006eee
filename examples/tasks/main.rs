//! A JSON API for tasks. `cargo run --example tasks` serves it on loopback, with tasks in memory.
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

use std::error::Error;
use std::net::Ipv4Addr;

use axum::routing::get;
use axum::{Extension, Router};
use binder_core::Source;
use binder_web::{Setup, SetupError};
use tokio::net::TcpListener;

use crate::model::Task;
use crate::routes::Store;

fn app() -> Result<Router, SetupError> {
    // Only the patch needs this, since `Input` has no default binder and reads the whole request.
    let binders = Setup::new()
        .binder::<Task>(|task| task)
        .ignore_source::<Task>(Source::Path)
        .ignore_source::<Task>(Source::Query)
        .build()?;

    Ok(Router::new()
        .route("/tasks", get(routes::list).post(routes::create))
        .route("/tasks/{id}", get(routes::show).patch(routes::patch))
        .layer(Extension(binders))
        .with_state(Store::default()))
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn Error>> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 3001)).await?;
    println!("The tasks are at http://{}/tasks", listener.local_addr()?);
    Ok(axum::serve(listener, app()?).await?)
}
