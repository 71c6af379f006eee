//! `custom_async` through each extractor.

use std::error::Error;
use std::io;

use binder_core::{Bindable, RuleFailure};
use binder_web::extract::Patch;
use binder_web::{Binders, Input, Problem, Setup, Submitted};
use serde_json::json;

use super::client::{Reply, Server};
use crate::multipart::{JSON, URLENCODED};

on_each_framework!(
    every_extractor_awaits,
    a_page_gets_the_error_with_the_others,
    a_failed_database_is_a_500,
    a_synchronous_method_is_a_500,
);

macro_rules! awaited_routes {
    ($routes:expr, $to:ident) => {{
        use awaited::User;
        use binder_web::Valid;
        use binder_web::extract::{Form, Json, Path, Query};
        $routes
            .route("/valid", $to(async |_: Valid<User>| "true"))
            .route("/json", $to(async |_: Json<User>| "true"))
            .route("/form", $to(async |_: Form<User>| "true"))
            .route("/query", $to(async |_: Query<User>| "true"))
            .route("/path/{name}", $to(async |_: Path<User>| "true"))
            .route("/page", $to(awaited::page))
            .route("/patch", $to(awaited::patch))
            .route("/input", $to(awaited::input))
    }};
}

#[derive(Bindable, Clone, Default)]
pub(super) struct User {
    #[check(custom_async(is_free, context = Taken, code = "taken"))]
    name: String,
    age: Option<u8>,
}

struct Taken(&'static str);

async fn is_free(name: &str, taken: &Taken) -> io::Result<bool> {
    tokio::task::yield_now().await;
    if name == "down" { Err(io::Error::other("host db1 is down")) } else { Ok(name != taken.0) }
}

pub(super) fn binders() -> Binders {
    let setup = Setup::new().context(Taken("ada")).async_binder::<User>(|user| user);
    let setup = setup.reshape_problems(|problem, response| {
        let failure = problem.source().and_then(|it| it.downcast_ref::<RuleFailure>());
        let field = failure.map_or("-", RuleFailure::field);
        response.headers_mut().insert("failed", field.parse().unwrap());
    });
    setup.build().unwrap()
}

pub(super) async fn page(user: Submitted<User>) -> String {
    json!(Vec::from_iter(user.result().field_errors().map(|error| error.code()))).to_string()
}

pub(super) async fn patch(patch: Patch<User>) -> Result<&'static str, Problem> {
    patch.apply_async(&mut User::default()).await.map(|_| "true")
}

pub(super) async fn input(input: Input) -> Result<&'static str, Problem> {
    let mut user = User::default();
    match input.values().get("call").unwrap() {
        "valid_async" => drop(input.valid_async::<User>().await?),
        "apply_async" => drop(input.apply_async(&mut user).await?),
        "bind_async" => {
            let result = input.bind_async(&mut user).await?;
            result.into_result().map_err(|error| input.reject(error.into()))?;
        }
        "submitted" => drop(input.submitted::<User>()?),
        "bind" => drop(input.bind(&mut user)?),
        _ => drop(input.apply(&mut user)?),
    }
    Ok("true")
}

fn through_each(server: &Server, name: &str) -> [Reply; 9] {
    let (form, json) = (format!("name={name}"), json!({"name": name}).to_string());
    [
        server.post("/awaited/valid", URLENCODED, &form),
        server.post("/awaited/form", URLENCODED, &form),
        server.post("/awaited/json", JSON, &json),
        server.post("/awaited/patch", JSON, &json),
        server.get(&format!("/awaited/query?{form}")),
        server.get(&format!("/awaited/path/{name}")),
        server.post("/awaited/input?call=valid_async", JSON, &json),
        server.post("/awaited/input?call=apply_async", JSON, &json),
        server.post("/awaited/input?call=bind_async", JSON, &json),
    ]
}

fn every_extractor_awaits(server: &Server) {
    for reply in through_each(server, "grace") {
        assert_eq!(reply.ok(), true);
    }
    for reply in through_each(server, "ada") {
        assert_eq!((reply.status, &reply.json["errors"][0]["code"]), (422, &json!("taken")));
    }
}

fn a_page_gets_the_error_with_the_others(server: &Server) {
    let reply = server.post("/awaited/page", URLENCODED, "name=ada&age=x");
    assert_eq!(reply.ok(), json!(["typeMismatch", "taken"]));
}

fn a_failed_database_is_a_500(server: &Server) {
    let page = server.post("/awaited/page", URLENCODED, "name=down");
    for reply in through_each(server, "down").into_iter().chain([page]) {
        reply.assert_problem(500, "could not check");
        assert_eq!(reply.header("failed"), "name");
        assert!(!reply.json.to_string().contains("db1"));
    }
}

fn a_synchronous_method_is_a_500(server: &Server) {
    for call in ["submitted", "bind", "apply"] {
        let reply = server.post(&format!("/awaited/input?call={call}"), URLENCODED, "name=grace");
        reply.assert_problem(500, "did not await");
    }
}

#[test]
fn a_type_that_awaits_needs_async_binder() {
    let error = Setup::new().binder::<Vec<User>>(|users| users).build().unwrap_err().to_string();
    assert!(error.contains("User") && error.contains("`async_binder`"), "{error}");
}
