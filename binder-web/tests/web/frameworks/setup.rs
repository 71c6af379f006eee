//! Which set-up a route uses.

use serde_json::json;

use super::client::Server;
use crate::multipart::URLENCODED;

on_each_framework!(
    a_router_adds_to_the_applications_set_up,
    a_route_without_its_set_up_binds_nothing,
    a_missing_binder_shows_the_line_to_add,
);

fn a_router_adds_to_the_applications_set_up(server: &Server) {
    let query = "name=Ada&admin=on&tags=a,b";
    for (router, admin) in [("", false), ("/staff", true)] {
        let user = server.get(&format!("{router}/users?{query}")).ok();
        assert_eq!([&user["admin"], &user["tags"]], [&json!(admin), &json!(["a", "b"])]);
    }

    server.get("/users?name=Zo%EB").assert_problem(422, "encoding");
    assert_eq!(server.get("/staff/users?name=Zo%EB").ok()["name"], "Zoë");
    assert_eq!(server.get("/users?name=Zo%EB&_charset_=latin1").ok()["name"], "Zoë");
    assert_eq!(
        server.post("/users?_charset_=latin1", URLENCODED, "name=Zo%EB").ok()["name"],
        "Zoë"
    );
}

fn a_route_without_its_set_up_binds_nothing(server: &Server) {
    server.get("/bare/users?name=Ada&admin=on").assert_problem(500, "no Binders");
    server.get("/bare/page?name=Ada&admin=on").assert_problem(500, "no Binders");
    server.get("/not-set-up").assert_problem(500, "NotSetUp");
    server.get("/misnamed?city=Oslo").assert_problem(500, "Address \"biling\"");
}

fn a_missing_binder_shows_the_line_to_add(server: &Server) {
    server.get("/not-set-up").assert_problem(500, ".binder::<NotSetUp>(|binder| binder)");
    let named = ".named::<Address>(\"biling\", |binder| binder)";
    server.get("/misnamed").assert_problem(500, named);
}

#[cfg(feature = "actix")]
#[test]
fn actix_is_told_how_to_add_a_set_up() {
    let server = Server::start(super::actix_server::serve);
    server.get("/bare/users").assert_problem(500, ".app_data(binders)");
}

#[cfg(feature = "axum")]
#[test]
fn axum_is_told_how_to_add_a_set_up() {
    let server = Server::start(super::axum_server::serve);
    server.get("/bare/users").assert_problem(500, ".layer(Extension(binders))");
}
