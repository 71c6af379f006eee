//! Which set-up a route uses.

use serde_json::json;

use super::client::Server;
use crate::multipart::URLENCODED;

on_each_framework!(
    a_router_adds_to_the_applications_set_up,
    a_route_without_its_set_up_binds_nothing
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
