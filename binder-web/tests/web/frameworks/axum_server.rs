use std::net::TcpListener;

use axum::extract::Path;
use axum::routing::{any, post};
use axum::{Extension, Router};
use binder_web::http::StatusCode;
use binder_web::{Binders, Input, live};

use super::app::{self, Lists, Pinned, Setups, User};
use super::{awaited, live_app};

fn ours() -> Router {
    use binder_web::extract::{Form, Json, Path, Query};
    drop_in_routes!(Router::new(), any, "{*tail}")
}

fn theirs() -> Router {
    use axum::extract::{Form, Json, Query};
    drop_in_routes!(Router::new(), any, "{*tail}")
}

fn unrouted(binders: Binders) -> Router {
    saving_routes!(Router::new(), any).layer(Extension(binders))
}

fn routed(binders: Binders) -> Router {
    let private = post(async || StatusCode::UNAUTHORIZED);
    let checks = check_routes!(Router::new(), any).route("/private", private);
    // The checks that have no route of their own need one to be reached under `nest`.
    let app = saving_routes!(Router::new(), any).fallback(async || live_app::save());
    live::route(app, checks).layer(Extension(binders))
}

pub(super) fn serve(listener: TcpListener, setups: Setups) {
    let users = Router::new()
        .route("/users", any(app::echo::<User>))
        .route("/users/{id}", any(app::echo::<User>))
        .route("/parcel", any(app::parcel))
        .route("/page", any(app::page));
    let capture = async |Path(id): Path<String>, input: Input| app::capture(&id, &input);
    let router = Router::new()
        .route("/pinned/{id}", any(app::echo::<Pinned>))
        .route("/lists/{id}", any(app::echo::<Vec<u8>>))
        .route("/header-lists", any(app::echo::<Lists>))
        .route("/teams/{id}/users/{id}", any(app::echo::<User>))
        .route("/patch", any(app::patch))
        .route("/check-out", any(app::check_out))
        .route("/misnamed", any(app::misnamed))
        .route("/not-set-up", any(app::not_set_up))
        .route("/upload", any(app::upload))
        .route("/captures/{id}", any(capture))
        .nest("/staff", users.clone().layer(Extension(setups.staff)))
        .nest("/small", users.clone().layer(Extension(setups.small)))
        .nest(
            "/body-only",
            users.clone().route("/patch", any(app::patch)).layer(Extension(setups.body_only)),
        )
        .nest("/french", users.clone().layer(Extension(app::french())))
        .merge(users.clone())
        .layer(Extension(setups.app))
        .nest("/ours", ours())
        .nest("/theirs", theirs())
        .nest("/set-up", ours().layer(Extension(setups.drop_in)))
        .nest("/awaited", awaited_routes!(Router::new(), any).layer(Extension(awaited::binders())))
        .nest("/live", routed(live_app::on().build().unwrap()))
        .nest("/reshaped", routed(live_app::reshaped()))
        .nest("/routed-off", routed(live_app::off().build().unwrap()))
        .nest("/unrouted", unrouted(live_app::on().build().unwrap()))
        .nest("/off", unrouted(live_app::off().build().unwrap()))
        .nest("/bare", users);

    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    runtime.block_on(async {
        listener.set_nonblocking(true).unwrap();
        axum::serve(tokio::net::TcpListener::from_std(listener).unwrap(), router).await.unwrap();
    });
}
