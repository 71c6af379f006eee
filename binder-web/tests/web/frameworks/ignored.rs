//! `Setup::ignore_source`.

use binder_core::Source;
use binder_web::Setup;
use serde_json::json;

use super::app::Pinned;
use super::client::Server;
use crate::multipart::JSON;

on_each_framework!(an_ignored_source_reaches_no_extractor_of_that_type);

fn an_ignored_source_reaches_no_extractor_of_that_type(server: &Server) {
    let send = |route: &str| {
        server.post(&format!("/body-only{route}?age=9&api_key=k"), JSON, r#"{"name": "Eve"}"#).ok()
    };
    let user = send("/users/7");
    assert_eq!(
        [&user["name"], &user["id"], &user["age"]],
        [&json!("Eve"), &json!(null), &json!(null)]
    );
    assert_eq!(send("/page")["value"]["name"], "Eve");
    assert_eq!(send("/patch")["changed"], json!(["name"]));
    assert_eq!(server.get("/body-only/parcel?weight=2").ok()[0], 2.0);
}

#[test]
fn a_source_that_a_field_is_pinned_to_cannot_be_ignored() {
    let setup =
        Setup::new().binder::<Pinned>(|pinned| pinned).ignore_source::<Pinned>(Source::Query);
    let error = setup.build().unwrap_err().to_string();
    assert!(error.contains("ignore_source") && error.contains("`page`"), "{error}");
}
