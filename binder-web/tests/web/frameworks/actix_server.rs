use std::net::TcpListener;

use actix_web::dev::{HttpServiceFactory, Service, ServiceResponse};
use actix_web::error::ErrorUnauthorized;
use actix_web::web::{Path, ServiceConfig, resource, scope, to};
use actix_web::{App, HttpMessage, HttpServer, guard};
use binder_web::{Binders, Input, live};

use super::app::{self, Lists, Pinned, Setups, User};
use super::{awaited, live_app};

fn users(routes: &mut ServiceConfig) {
    routes
        .route("/users", to(app::echo::<User>))
        .route("/users/{id}", to(app::echo::<User>))
        .route("/parcel", to(app::parcel))
        .route("/page", to(app::page));
}

fn ours(routes: &mut ServiceConfig) {
    use binder_web::extract::{Form, Json, Path, Query};
    drop_in_routes!(routes, to, "{tail:.*}");
}

fn theirs(routes: &mut ServiceConfig) {
    use actix_web::web::{Form, Json, Query};
    drop_in_routes!(routes, to, "{tail:.*}");
}

fn unrouted(prefix: &str, binders: Binders) -> impl HttpServiceFactory + use<> {
    saving_routes!(scope(prefix), to).app_data(binders)
}

fn routed(prefix: &str, binders: Binders) -> impl HttpServiceFactory + use<> {
    let private = resource("/private")
        .guard(guard::Post())
        .wrap_fn(|_, _| async { Err::<ServiceResponse, _>(ErrorUnauthorized("Sign in")) });
    let routes = live::scope(|checks| _ = check_routes!(checks, to).service(private));
    scope(prefix).app_data(binders).service(saving_routes!(routes, to))
}

pub(super) fn serve(listener: TcpListener, setups: Setups) {
    let factory = move || {
        let Setups { app, staff, small, body_only, drop_in } = setups.clone();
        let french = scope("/french").configure(users).wrap_fn(|request, next| {
            request.extensions_mut().insert(app::french());
            next.call(request)
        });
        let capture = async |id: Path<String>, input: Input| app::capture(&id, &input);
        let routes = scope("")
            .app_data(app)
            .route("/pinned/{id}", to(app::echo::<Pinned>))
            .route("/lists/{id}", to(app::echo::<Vec<u8>>))
            .route("/header-lists", to(app::echo::<Lists>))
            .service(scope("/teams/{id}").configure(users))
            .route("/patch", to(app::patch))
            .route("/check-out", to(app::check_out))
            .route("/misnamed", to(app::misnamed))
            .route("/not-set-up", to(app::not_set_up))
            .route("/upload", to(app::upload))
            .route("/captures/{id}", to(capture))
            .service(scope("/staff").app_data(staff).configure(users))
            .service(scope("/small").app_data(small).configure(users))
            .service(
                scope("/body-only")
                    .app_data(body_only)
                    .configure(users)
                    .route("/patch", to(app::patch)),
            )
            .service(french)
            .configure(users);
        App::new()
            .service(scope("/ours").configure(ours))
            .service(scope("/theirs").configure(theirs))
            .service(scope("/set-up").app_data(drop_in).configure(ours))
            .service(awaited_routes!(scope("/awaited"), to).app_data(awaited::binders()))
            .service(routed("/live", live_app::on().build().unwrap()))
            .service(routed("/reshaped", live_app::reshaped()))
            .service(routed("/routed-off", live_app::off().build().unwrap()))
            .service(unrouted("/unrouted", live_app::on().build().unwrap()))
            .service(unrouted("/off", live_app::off().build().unwrap()))
            .service(scope("/bare").configure(users))
            .service(routes)
    };
    actix_web::rt::System::new().block_on(async {
        let server = HttpServer::new(factory).workers(1).disable_signals();
        server.listen(listener).unwrap().run().await.unwrap();
    });
}
