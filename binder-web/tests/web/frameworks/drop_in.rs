//! `/ours` has `binder_web::extract` and no set-up, `/theirs` has the framework's own extractors,
//! and `/set-up` has ours with a set-up.

use serde_json::{Value, json};

use super::client::{Reply, Server};
use crate::multipart::{JSON, MULTIPART, URLENCODED};

on_each_framework!(
    json_means_what_it_meant,
    json_refuses_what_it_refused,
    pairs_mean_what_they_meant,
    path_variables_mean_what_they_meant,
    each_follows_its_own_framework_where_the_two_differ,
    each_reads_only_its_own_source,
    responses_are_the_same,
    another_content_type_is_unsupported,
    two_mebibytes_of_json_pass,
    every_error_comes_at_once_in_the_clients_language,
    a_name_is_a_path_only_into_a_nested_field,
    a_mistake_in_the_handler_is_a_server_error,
    a_set_up_gives_its_binders_limits_and_messages,
);

/// Sends a request to both, and gives what they agree on: a value, or `None` for a refusal.
#[track_caller]
fn same(send: impl Fn(&str) -> Reply) -> Option<Value> {
    let (ours, theirs) = (send("/ours"), send("/theirs"));
    let value = |reply: &Reply| (reply.status == 200).then(|| reply.json.clone());
    assert_eq!(value(&ours), value(&theirs), "{ours:?}, but {theirs:?}");
    value(&ours)
}

#[track_caller]
fn get(server: &Server, target: &str) -> Option<Value> {
    same(|side| server.get(&format!("{side}{target}")))
}

#[track_caller]
fn post(server: &Server, target: &str, content_type: &str, body: &str) -> Option<Value> {
    same(|side| server.post(&format!("{side}{target}"), content_type, body))
}

fn errors(reply: &Reply) -> Vec<String> {
    assert_eq!(reply.status, 422, "{reply:?}");
    let errors = reply.json["errors"].as_array().unwrap().iter();
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    errors.map(|error| text(&error["field"]) + ": " + &text(&error["code"])).collect()
}

fn json_means_what_it_meant(server: &Server) {
    for (target, body) in [
        ("/json", r#"{"title": " ", "note": "", "stars": null, "_stars": 1, "title.x": 2}"#),
        ("/json", r#"{"title": "a\r\nb", "[note]": "c"}"#),
        ("/json/list", r#"[{"title": "a"}, {"title": "b", "stars": 5}]"#),
        ("/json/list", "[]"),
        ("/json/number", "7"),
        ("/json/option", "null"),
        ("/json/option", "{}"),
        ("/json/option", r#"{"a": "b"}"#),
        ("/json/map", r#"{"a.b": "1", "[c]": "2", "d[]": "3", "": ""}"#),
        ("/json/any", "{}"),
        ("/json/any", "null"),
        ("/json/any", r#"{"a.b": [1, null, {"": 1.5}], "c": null}"#),
        ("/json/sort", r#"{"day": "1"}"#),
        ("/json/unit", "null"),
        ("/json/maybe", r#"{"title": "a"}"#),
    ] {
        assert!(post(server, target, JSON, body).is_some(), "{body}");
    }
    for content_type in [
        "application/vnd.api+json",
        "application/json-patch+json",
        "Application/JSON; charset=ISO-8859-1",
    ] {
        let read = post(server, "/json", content_type, r#"{"title": "Zoë"}"#);
        assert_eq!(read.unwrap()["title"], "Zoë");
    }
    let on_get = |side: &str| {
        server.send(&format!("GET {side}/json/number"), &["Content-Type: application/json"], "7")
    };
    assert_eq!(same(on_get), Some(json!(7)));
    let absent = |side: &str| server.send(&format!("POST {side}/json/maybe"), &[], "");
    assert_eq!(same(absent), Some(json!(false)));
}

fn json_refuses_what_it_refused(server: &Server) {
    for (target, body) in [
        ("/json", ""),
        ("/json", "null"),
        ("/json", r#"{"title": 12}"#),
        ("/json", r#"{"title": "a", "stars": "5"}"#),
        ("/json", r#"{"title": "a", "title": "b"}"#),
        ("/json/nested", r#"{"tags": "a", "posts": []}"#),
        ("/json/nested", r#"{"tags": []}"#),
        ("/json/list", "{}"),
        ("/json/list", r#"{"0": {"title": "a"}}"#),
        ("/json/number", r#""7""#),
        ("/json/number", "{}"),
        ("/json/map", "[]"),
        ("/json/sort", r#"{"other": 1}"#),
    ] {
        assert_eq!(post(server, target, JSON, body), None, "{body}");
    }
}

fn pairs_mean_what_they_meant(server: &Server) {
    for pairs in [
        "title=&note=",
        "title=+a+&note=+&stars=5",
        "title=a%0D%0Ab&x%0D%0Ay=1",
        "title=a&_note=1&!stars=3&_x=&!y=z&_page=1&!page=2",
        "title=a&note[0]=b&[stars]=1&note.x=c&stars[]=2&page[]=3",
        "title=a&a.b=1&a[b]=2&[c]=3&['d']=4&e[]=5&f[=6&=7&*=8",
        "title=a&k=1&k=2&l=1&l=&m.n=1&m.n=2&page.x=1&page.x=2",
    ] {
        for target in ["", "/map", "/open", "/pairs", "/values", "/any"] {
            assert!(get(server, &format!("/query{target}?{pairs}")).is_some(), "{pairs}");
            assert!(post(server, &format!("/form{target}"), URLENCODED, pairs).is_some());
        }
    }
    assert_eq!(get(server, "/query/map"), Some(json!({})));
    assert_eq!(get(server, "/query/any"), Some(json!({})));
    assert_eq!(get(server, "/query/sort?day=1"), Some(json!({ "day": "1" })));
    assert_eq!(get(server, "/query/dotted?page[size]=5"), Some(json!({ "page[size]": 5 })));
    assert_eq!(get(server, "/query/pairs"), Some(json!([])));
    assert_eq!(post(server, "/form/map", URLENCODED, ""), Some(json!({})));
    assert_eq!(get(server, "/query?!title=a"), None);
    assert_eq!(get(server, "/query/pinned?page=2"), Some(json!({ "page": 2 })));
}

fn path_variables_mean_what_they_meant(server: &Server) {
    for name in ["a.b", "a%5B0%5D", "_a", "%20", "a%0D%0Ab", "a%2Fb+c%2525", "Zo%C3%AB"] {
        for route in ["text", "tuple/7", "list/7", "tail/7/x"] {
            assert!(get(server, &format!("/{route}/{name}")).is_some(), "{route} {name}");
        }
        assert!(get(server, &format!("/struct/{name}/7/more")).is_some());
        let text = get(server, &format!("/text/{name}"));
        assert_eq!(
            server.get(&format!("/ours/map/7/{name}")).ok(),
            json!({ "id": "7", "name": text })
        );
    }
    assert_eq!(get(server, "/number/7"), Some(json!(7)));
    assert_eq!(get(server, "/maybe/7"), Some(json!(7)));
    assert_eq!(get(server, "/maybe"), Some(json!(null)));
    assert_eq!(get(server, "/number/-7"), None);
    assert_eq!(server.get("/ours/pairs/7/a").ok(), json!([["id", "7"], ["name", "a"]]));
    assert_eq!(server.get("/ours/segments/7/a/b.c/").ok(), json!([7, ["a", "b.c"]]));
    server.get("/ours/text/%FF").assert_problem(400, "UTF-8");
}

fn each_follows_its_own_framework_where_the_two_differ(server: &Server) {
    let on_get = |side: &str| {
        let line = format!("GET {side}/form?title=query");
        server.send(&line, &[&format!("Content-Type: {URLENCODED}")], "title=body")
    };
    assert!(same(on_get).is_some());
    get(server, "/form?title=a");
    get(server, "/tuple/7/a/b");
    get(server, "/maybe/x");
    post(server, "/json/maybe", JSON, "{");
    post(server, "/json/maybe", URLENCODED, "title=a");
}

fn each_reads_only_its_own_source(server: &Server) {
    assert_eq!(
        post(server, "/all/7?stars=5", JSON, r#"{"title": "a", "id": 8}"#).unwrap(),
        json!([7, { "stars": "5" }, { "title": "a", "note": null, "stars": null }])
    );
    assert_eq!(post(server, "/form?title=a", URLENCODED, "note=b"), None);
    assert_eq!(post(server, "/query", URLENCODED, "title=a"), None);
}

fn responses_are_the_same(server: &Server) {
    for (target, content_type) in [("/json", JSON), ("/form/reply", URLENCODED)] {
        let [ours, theirs] = ["/ours", "/theirs"]
            .map(|side| server.post(&format!("{side}{target}"), JSON, r#"{"title": "a"}"#));
        assert_eq!((ours.status, ours.header("content-type")), (200, content_type));
        assert_eq!(ours.header("content-length"), theirs.header("content-length"));
    }
}

fn another_content_type_is_unsupported(server: &Server) {
    for (target, expected, others) in [
        ("/ours/json", JSON, [URLENCODED, MULTIPART, "text/plain"]),
        ("/ours/form", URLENCODED, [JSON, MULTIPART, URLENCODED]),
    ] {
        for body in ["", r#"{"title": "a"}"#] {
            server.send(&format!("POST {target}"), &[], body).assert_problem(415, expected);
        }
        for other in others {
            let reply = server.post(target, other, r#"{"title": "a"}"#);
            reply.assert_problem(415, expected);
            assert_eq!(reply.header("accept"), expected);
        }
    }
}

fn two_mebibytes_of_json_pass(server: &Server) {
    let json = json!({ "tags": vec!["a"; 20_000], "posts": [] }).to_string();
    let full = json.clone() + &" ".repeat((2 << 20) - json.len());
    assert!(post(server, "/json/nested", JSON, &full).is_some());

    let headers = ["Content-Type: application/json", "Content-Length: 2097153"];
    Reply::read(&server.open("POST /ours/json", &headers)).assert_problem(413, "max_text");
}

fn every_error_comes_at_once_in_the_clients_language(server: &Server) {
    let (json, pairs) = (
        r#"{"title": "far too long a title", "stars": 256}"#,
        "title=far+too+long+a+title&stars=256",
    );
    for reply in [
        server.post("/ours/json", JSON, json),
        server.post("/ours/form", URLENCODED, pairs),
        server.get(&format!("/ours/query?{pairs}")),
    ] {
        assert_eq!(errors(&reply), ["stars: typeMismatch", "title: length"]);
    }
    assert_eq!(server.post("/ours/json/caught", JSON, json).ok(), 2);
    assert_eq!(errors(&server.get("/ours/struct/a/x/more")), ["id: typeMismatch"]);
    assert_eq!(errors(&server.get("/ours/query/map?a=%FF")), ["a: invalidEncoding"]);
    assert_eq!(errors(&server.get("/ours/query/pairs?%FF=a")), ["[0][0]: invalidEncoding"]);

    let reply = server.send("GET /ours/number/x", &["Accept-Language: it, de;q=0.5"], "");
    reply.assert_problem(422, "ganze Zahl");
    assert_eq!(reply.header("content-language"), "de");
}

fn a_name_is_a_path_only_into_a_nested_field(server: &Server) {
    let read = server.get("/ours/query/nested?tags[]=a&tags[]=b&posts[0].title=c").ok();
    assert_eq!((&read["tags"], &read["posts"][0]["title"]), (&json!(["a", "b"]), &json!("c")));
}

fn a_mistake_in_the_handler_is_a_server_error(server: &Server) {
    let body = r#"{"text": "a", "owners": [{"user_id": 1}]}"#;
    server.post("/ours/json/pinned", JSON, body).assert_problem(500, "user_id");
    server.get("/ours/pinned/2?page=2").assert_problem(500, "page");
    server.get("/ours/tuple/7").assert_problem(500, "1 path variable, but its handler takes 2");
    server.get("/ours/number/7/a").assert_problem(500, "2 path variables");
}

fn a_set_up_gives_its_binders_limits_and_messages(server: &Server) {
    let body = r#"{"title": "a", "stars": 5}"#;
    assert_eq!(server.post("/set-up/json", JSON, body).ok()["stars"], json!(null));
    assert_eq!(server.get("/set-up/query?title=a&stars=5").ok()["stars"], json!(null));
    assert_eq!(server.post("/ours/json", JSON, body).ok()["stars"], 5);

    // These types are not set up, and get the settings for all.
    server.post("/set-up/json/number", JSON, " ".repeat(100) + "7").assert_problem(413, "max_text");
    let many = r#"{"tags": ["a", "b", "c", "d", oops"#;
    server.post("/set-up/json/nested", JSON, many).assert_problem(413, "max_values");
    server.get("/set-up/query/map?a&a&a&a").assert_problem(413, "max_values");
    server.get("/set-up/number/x").assert_problem(422, "No good");
}
