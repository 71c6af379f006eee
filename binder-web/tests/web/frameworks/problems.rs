//! What a faulty request is told, and what a page's handler sees.

use serde_json::json;

use super::client::Server;
use crate::multipart::{JSON, MULTIPART, URLENCODED, file, form, part};

on_each_framework!(
    field_errors_are_problem_details,
    the_status_fits_the_fault,
    messages_follow_accept_language,
    a_middleware_can_choose_the_language,
    a_set_up_can_reshape_its_problems,
    file_rules_apply,
    an_error_on_the_whole_request_has_a_null_field,
    a_page_is_reached_with_every_fault,
);

fn field_errors_are_problem_details(server: &Server) {
    let reply = server.post("/users", URLENCODED, "age=300&pin=hunter2");
    reply.assert_problem(422, "Age");
    assert_eq!(reply.json["type"], "about:blank");
    assert_eq!(reply.json["title"], "Unprocessable Content");

    let [age, pin, name] = &reply.json["errors"].as_array().unwrap()[..] else {
        panic!("{reply:?}")
    };
    assert_eq!(
        *age,
        json!({ "field": "age", "code": "typeMismatch", "rejected": "300",
                "message": "Age must be a whole number from 0 to 255",
                "arguments": { "min": 0, "max": 255 } })
    );
    assert_eq!([&pin["field"], &name["field"], &name["code"]], ["pin", "name", "required"]);
    assert!(!reply.json.to_string().contains("hunter2"));
}

fn the_status_fits_the_fault(server: &Server) {
    server.post("/users", JSON, "{").assert_problem(400, "JSON");
    server.post("/users", MULTIPART, "--edge\r\n").assert_problem(400, "boundary");
    server.post("/small/users", URLENCODED, "a&b&c&d").assert_problem(413, "max_values");
    server.send("POST /users", &[], "name=a").assert_problem(415, "no content type");

    let reply = server.post("/users", "text/xml", "<a/>");
    reply.assert_problem(415, "text/xml");
    assert!(reply.header("accept").contains(JSON));
    assert_eq!(reply.json["errors"][0]["code"], "unsupportedMediaType");

    let reply = server.send(
        "POST /users",
        &["Content-Type: application/json", "Content-Encoding: gzip"],
        "x",
    );
    reply.assert_problem(415, "gzip");
    assert_eq!(reply.header("accept-encoding"), "identity");

    // That header would blame the coding of the request as a whole.
    let quoted = part("name=name\r\nContent-Transfer-Encoding: quoted-printable", "Zo=C3=AB");
    let reply = server.post("/users", MULTIPART, form(&[quoted]));
    reply.assert_problem(415, "quoted-printable");
    assert_eq!(reply.header("accept-encoding"), "");
}

fn messages_follow_accept_language(server: &Server) {
    for (wish, language, unsupported) in [
        ("ja, de-CH;q=0.8, en;q=0.5", "de", "Der Inhaltstyp text/xml"),
        ("zh-CN", "zh", "不支持内容类型 text/xml"),
        ("es", "es", "No se admite"),
        ("ja", "en", "The content type text/xml"),
    ] {
        let wish = format!("Accept-Language: {wish}");
        let reply = server.send("POST /users", &[&wish, "Content-Type: text/xml"], "<a/>");
        reply.assert_problem(415, unsupported);
        assert_eq!(
            (reply.header("content-language"), reply.header("vary")),
            (language, "accept-language")
        );

        let message = server.send("GET /users", &[&wish], "").json["errors"][0]["message"].take();
        assert_eq!(message == "Name is required", language == "en", "{message}");
    }
}

fn a_middleware_can_choose_the_language(server: &Server) {
    let reply = server.send("POST /french/users", &["Accept-Language: de"], "name=a");
    reply.assert_problem(415, "La requête a un corps");
}

fn a_set_up_can_reshape_its_problems(server: &Server) {
    let reply = server.get("/small/users?age=x");
    assert_eq!((reply.status, reply.header("content-type")), (400, JSON));
    assert_eq!(reply.json, json!({ "faults": 2 }));
}

fn file_rules_apply(server: &Server) {
    let reply = server.post("/upload", MULTIPART, form(&[file("file", "a.exe", "")]));
    let codes: Vec<_> =
        reply.json["errors"].as_array().unwrap().iter().map(|e| &e["code"]).collect();
    assert_eq!(codes, ["extension", "file_size"]);
}

fn a_page_is_reached_with_every_fault(server: &Server) {
    let page = server.post("/page", URLENCODED, "name=Ada&age=36").ok();
    assert_eq!([&page["status"], &page["value"]["age"]], [200, 36]);

    for (target, content_type, body, status, code) in [
        ("/page", URLENCODED, "name=Ada&age=old", 422, "typeMismatch"),
        ("/page", URLENCODED, "name=root", 422, "taken"),
        ("/page", JSON, "{", 400, "malformedRequest"),
        ("/page", "text/plain", "name=Ada", 415, "unsupportedMediaType"),
        ("/small/page", URLENCODED, &"a".repeat(201), 413, "limitExceeded"),
    ] {
        let page = server.post(target, content_type, body).ok();
        assert_eq!([&page["status"], &page["value"]], [&json!(status), &json!(null)]);
        let errors = page["result"]["errors"].as_array().unwrap();
        assert_eq!(errors.iter().map(|error| &error["code"]).collect::<Vec<_>>(), [code]);
        assert_eq!(page["age"] == "old", code == "typeMismatch");
    }
}

fn an_error_on_the_whole_request_has_a_null_field(server: &Server) {
    for (reply, status) in [
        (server.post("/small/users", URLENCODED, "a&b&c&d"), 413),
        (server.post("/small/users", JSON, r#"{"tags": [1, 2, 3, 4]}"#), 413),
        (server.get("/small/users?tags=a,b,c,d"), 413),
        (server.post("/small/users", URLENCODED, "a".repeat(201)), 413),
        (server.send("GET /pinned/1?=a", &["Span: s"], ""), 422),
    ] {
        assert_eq!(reply.status, status, "{reply:?}");
        assert_eq!(reply.json["errors"][0].get("field"), Some(&json!(null)), "{reply:?}");
    }
}
