//! Which part of a request a value comes from.

use std::io::Write;

use serde_json::json;

use super::client::{Reply, Server};
use crate::captures;
use crate::multipart::{JSON, MULTIPART, URLENCODED, form, text};

on_each_framework!(
    every_capture_binds_over_http,
    one_struct_takes_every_format,
    the_method_decides_whether_there_is_a_body,
    the_body_wins_and_path_variables_fill_in,
    path_variables_are_decoded_once,
    a_pinned_field_takes_its_own_source_alone,
    headers_bind_only_where_a_field_asks,
    json_is_a_merge_patch_onto_a_stored_value,
    two_structs_bind_under_prefixes,
    an_empty_body_is_no_body_whatever_its_label,
    the_inner_of_two_path_variables_wins,
    a_list_header_is_split_on_every_line,
    other_kinds_of_patch_are_refused,
);

fn every_capture_binds_over_http(server: &Server) {
    for capture in captures::all() {
        let target = format!("/captures/{}", capture.id);
        let reply = match &capture.content_type {
            Some(content_type) => server.post(&target, content_type, capture.body()),
            None => server.get(&format!("{target}?{}", str::from_utf8(&capture.body()).unwrap())),
        };
        capture.check(&if reply.status == 200 {
            reply.json
        } else {
            json!({ "status": reply.status })
        });
    }
}

fn one_struct_takes_every_format(server: &Server) {
    let pairs = "name=Zo%C3%AB&age=36&tags=a&tags=b";
    let parts = [text("name", "Zoë"), text("age", "36"), text("tags", "a"), text("tags", "b")];
    let json = "\u{feff}{\"name\": \"Zoë\", \"age\": 36, \"tags\": [\"a\", \"b\"]}";
    let user = json!({ "id": null, "name": "Zoë", "age": 36, "tags": ["a", "b"], "admin": false, "pin": null });

    assert_eq!(server.get(&format!("/users?{pairs}")).ok(), user);
    assert_eq!(server.post("/users", URLENCODED, pairs).ok(), user);
    assert_eq!(server.post("/users", MULTIPART, form(&parts)).ok(), user);
    assert_eq!(server.post("/users", "Application/Vnd.User+JSON; v=2", json).ok(), user);
}

fn the_method_decides_whether_there_is_a_body(server: &Server) {
    let (json, body) = (["Content-Type: application/json"], r#"{"name": "body"}"#);
    let name = |method: &str, headers: &[&str], body: &str| {
        server.send(&format!("{method} /users?name=query"), headers, body).ok()["name"].take()
    };
    assert_eq!(name("GET", &json, body), "query");
    assert_eq!(name("PUT", &json, body), "body");
    assert_eq!(name("DELETE", &json, body), "body");
    assert_eq!(name("DELETE", &json, ""), "query");
    assert_eq!(name("POST", &[], ""), "query");
}

fn the_body_wins_and_path_variables_fill_in(server: &Server) {
    assert_eq!(server.get("/users/path?name=a").ok()["id"], "path");
    assert_eq!(server.get("/users/path?name=a&id=query").ok()["id"], "query");

    assert_eq!(server.post("/lists/path", JSON, "[1, 2]").ok(), json!([1, 2]));

    let user =
        server.post("/users/path?id=query&age=3&tags=q", URLENCODED, "id=body&name=a&tags=b").ok();
    assert_eq!(
        [&user["id"], &user["age"], &user["tags"]],
        [&json!("body"), &json!(3), &json!(["b"])]
    );
}

fn path_variables_are_decoded_once(server: &Server) {
    assert_eq!(server.get("/users/a%2Fb+%2B%2541%20%C3%AB?name=a").ok()["id"], "a/b++%41 ë");
    assert_eq!(server.get("/users/%EF%BF%BD?name=a").ok()["id"], "\u{fffd}");
    server.get("/users/Zo%EB?name=a").assert_problem(400, "UTF-8");
}

fn a_pinned_field_takes_its_own_source_alone(server: &Server) {
    let everything = "id=2&page=2&text=2&xUserId=2&old_event=2";
    let json = r#"{"id": 2, "page": 2, "text": "2", "xUserId": 2, "old_event": ["2"]}"#;
    let pinned = |page: Option<u32>, text: Option<&str>| {
        json!({ "id": 1, "page": page, "text": text, "x_user_id": null, "client": { "events": [] },
                "trace": null, "host": null })
    };
    let without_trace = |mut value: serde_json::Value| {
        value["trace"].take();
        value
    };
    let send = |line: &str, content_type: &str, body: &str| {
        let headers = ["Span: s", &format!("Content-Type: {content_type}")];
        without_trace(server.send(line, &headers, body).ok())
    };
    assert_eq!(
        send(&format!("POST /pinned/1?{everything}"), URLENCODED, ""),
        pinned(Some(2), None)
    );
    assert_eq!(send("POST /pinned/1", URLENCODED, everything), pinned(None, Some("2")));
    assert_eq!(send("POST /pinned/1", JSON, json), pinned(None, Some("2")));
}

fn headers_bind_only_where_a_field_asks(server: &Server) {
    let headers =
        ["X-USER-ID: 7", "x-github-event: a", "X-GitHub-Event: b", "old_event: c", "Span: s"];
    let pinned = server.send("GET /pinned/1", &headers, "").ok();
    assert_eq!(pinned["x_user_id"], 7);
    assert_eq!(pinned["client"]["events"], json!(["a", "b", "c"]));
    assert_eq!(pinned["trace"]["span"], "s");
    assert_eq!(pinned["trace"]["all"]["host"], "localhost");
    assert_eq!(pinned["host"], json!(null));

    let dotted = server.send("GET /pinned/1", &["Span: s", "B3.Flags: 1"], "").ok();
    assert_eq!(dotted["trace"]["flags"], 1);

    let lookalikes = ["X_User_Id: 7", "xUserId: 7", "Span: s"];
    assert_eq!(server.send("GET /pinned/1", &lookalikes, "").ok()["x_user_id"], json!(null));
    server
        .send("GET /pinned/1", &["X-User-Id: me", "Span: s"], "")
        .assert_problem(422, "whole number");
}

fn json_is_a_merge_patch_onto_a_stored_value(server: &Server) {
    let patch =
        |body| server.send("PATCH /patch", &["Content-Type: application/merge-patch+json"], body);
    let reply = patch(r#"{"age": null, "tags": ["new"], "admin": false}"#).ok();
    assert_eq!(
        reply["user"],
        json!({ "id": null, "name": "Ada", "age": null, "tags": ["new"], "admin": true, "pin": null })
    );
    assert_eq!(reply["changed"], json!(["age", "tags"]));
    patch(r#"{"name": null}"#).assert_problem(422, "Name is required");
}

fn two_structs_bind_under_prefixes(server: &Server) {
    let both = json!({ "ship": { "city": "Oslo", "gift": true }, "bill": { "city": "Lima", "gift": false } });
    let pairs = "ship.city=Oslo&ship.gift=on&bill[city]=Lima&bill.gift=on";
    let json =
        r#"{"ship": {"city": "Oslo", "gift": true}, "bill": {"city": "Lima", "gift": true}}"#;
    assert_eq!(server.post("/check-out", URLENCODED, pairs).ok(), both);
    assert_eq!(server.post("/check-out", JSON, json).ok(), both);

    let reply = server.post("/check-out", URLENCODED, "ship.city=Oslo");
    reply.assert_problem(422, "City is required");
    assert_eq!(reply.json["errors"][0]["field"], "bill.city");
}

fn an_empty_body_is_no_body_whatever_its_label(server: &Server) {
    for content_type in [JSON, MULTIPART, "multipart/form-data", "text/plain", "a/b; charset=c"] {
        let label = format!("Content-Type: {content_type}");
        for method in ["POST", "PUT", "PATCH"] {
            let line = format!("{method} /users?name=query");
            assert_eq!(server.send(&line, &[&label], "").ok()["name"], "query");
            assert_eq!(Reply::read(&server.open(&line, &[&label])).ok()["name"], "query");

            let mut chunked = server.open(&line, &[&label, "Transfer-Encoding: chunked"]);
            chunked.write_all(b"0\r\n\r\n").unwrap();
            assert_eq!(Reply::read(&chunked).ok()["name"], "query");
        }
    }
    server.post("/users", JSON, "").assert_problem(422, "Name is required");
}

fn the_inner_of_two_path_variables_wins(server: &Server) {
    assert_eq!(server.get("/teams/outer/users/inner?name=a").ok()["id"], "inner");
}

fn a_list_header_is_split_on_every_line(server: &Server) {
    let lines = [
        ["Ids: 1, 2", "Ids:", "Ids: 3"],
        ["Cookie: a=1; b=2,3", "Cookie: c=4", "Single: x"],
        ["Via: a", "Via: b,c", "Single: y"],
    ];
    let lists = server.send("GET /header-lists", lines.as_flattened(), "").ok();
    assert_eq!(lists["ids"], json!([1, 2, 3]));
    assert_eq!(lists["cookie"], json!(["a=1", "b=2,3", "c=4"]));
    assert_eq!([&lists["via"], &lists["all"]["via"]], [&json!(["a", "b", "c"]); 2]);
    assert_eq!(lists["single"], "x");

    let with_empty_elements = ["Ids: 1, 2,", "Ids: 3", "Via: ,a, ,b", "Cookie: ;"];
    let lists = server.send("GET /header-lists", &with_empty_elements, "").ok();
    assert_eq!([&lists["ids"], &lists["via"]], [&json!([1, 2, 3]), &json!(["a", "b"])]);
    assert_eq!(lists["cookie"], json!([]));
}

fn other_kinds_of_patch_are_refused(server: &Server) {
    let operations = r#"[{"op": "replace", "path": "/name", "value": "Grace"}]"#;
    for content_type in [
        "application/json-patch+json",
        "Application/JSON-Patch+JSON; charset=utf-8",
        "application/json-patch-query+json",
        "application/strategic-merge-patch+json",
    ] {
        let reply = server.post("/patch", content_type, operations);
        reply.assert_problem(415, "send a merge patch");
        assert_eq!(reply.header("accept-patch"), "application/merge-patch+json");
    }
    let reply = server.post("/patch", "application/vnd.dispatch+json", r#"{"name": "Grace"}"#);
    assert_eq!(reply.ok()["user"]["name"], "Grace");
}
