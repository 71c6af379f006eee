//! Live validation, for Precognition's clients and for htmx.

use binder_core::Binder;
use serde_json::{Value, json};

use super::client::{Reply, Server};
use super::live_app::{self, Order};
use crate::multipart::{self, JSON, MULTIPART, URLENCODED, text};

on_each_framework!(
    every_extractor_has_a_check,
    no_live_request_reaches_a_handler,
    without_the_routing_extractors_refuse,
    turned_off_only_the_new_header_counts,
    mistakes_in_the_routes_are_named,
    every_answer_has_the_protocols_headers,
    only_named_fields_have_errors,
    an_error_goes_under_a_name_that_was_sent,
    a_field_that_was_not_checked_is_no_success,
    bad_input_and_limits_are_no_success,
    only_the_named_rules_are_awaited,
    a_check_binds_as_its_route_does,
    a_check_takes_the_requests_choices,
    a_stored_value_fills_in_the_rest,
    two_structs_give_one_answer,
    reshaping_keeps_the_protocol,
    htmx_gets_one_field,
    htmx_reads_nothing_that_it_cannot_write,
    htmx_leaves_the_inputs_of_another_variant,
    a_problem_holds_no_markup,
    a_key_may_have_brackets,
);

const LIVE: &str = "Precognition: true";
const GOOD: &str = r#"{"reference": "B-2", "age": 20}"#;
const OLD: &str = "Age must be at least 18";
const QTY: &str = "Qty must be at least 1";

/// The routes whose extractor rejects, and so keeps the request from the handler by itself.
const REJECTING: [&str; 8] =
    ["valid", "page", "json", "form", "query", "orders/1", "patch", "path/1"];

fn send(server: &Server, target: &str, headers: &[&str], body: &str) -> Reply {
    let content_type = if body.starts_with(['{', '[']) { JSON } else { URLENCODED };
    let content_type = format!("Content-Type: {content_type}");
    server.send(&format!("POST {target}"), &[headers, &[&content_type]].concat(), body)
}

fn only(server: &Server, route: &str, names: &str, body: &str) -> Reply {
    let names = format!("Precognition-Validate-Only: {names}");
    send(server, &format!("/live/{route}"), &[LIVE, &names], body)
}

fn field(server: &Server, route: &str, id: &str, body: &str) -> Reply {
    send(server, &format!("/live/{route}"), &[&format!("Binder-Validate: {id}")], body)
}

/// The `errors` of a 422, or `{}` for a success. It checks the rest of either answer.
#[track_caller]
fn errors(mut reply: Reply) -> Value {
    assert_eq!((reply.header("precognition"), reply.header("cache-control")), ("true", "no-store"));
    if reply.status == 204 {
        assert_eq!(reply.header("precognition-success"), "true");
        return json!({});
    }
    assert_eq!((reply.status, reply.header("content-type")), (422, JSON), "{reply:?}");
    assert_eq!(reply.header("precognition-success"), "");
    let mut lists = reply.json["errors"].as_object().unwrap().values();
    assert!(lists.any(|messages| messages[0] == reply.json["message"]), "{reply:?}");
    reply.json["errors"].take()
}

#[track_caller]
fn keys(reply: Reply) -> Vec<String> {
    let mut keys = Vec::from_iter(errors(reply).as_object().unwrap().keys().cloned());
    keys.sort();
    keys
}

fn seen(server: &Server) -> Value {
    server.get("/live/seen").ok()
}

fn every_extractor_has_a_check(server: &Server) {
    for (age, expected) in [(20, json!({})), (9, json!({"age": [OLD]}))] {
        let form = format!("reference=B-2&age={age}");
        let document = json!({"reference": "B-2", "age": age}).to_string();
        let parts = multipart::form(&[text("reference", "B-2"), text("age", age.to_string())]);
        let has_parts = format!("Content-Type: {MULTIPART}");
        // The client labels even a request with no body as JSON.
        let bare = [LIVE, "Content-Type: application/json"];
        for reply in [
            send(server, "/live/valid", &[LIVE], &document),
            send(server, "/live/page", &[LIVE], &form),
            send(server, "/live/json", &[LIVE], &document),
            send(server, "/live/form", &[LIVE], &form),
            send(server, "/live/patch", &[LIVE], &document),
            send(server, "/live/orders/30", &[LIVE], &form),
            server.send("POST /live/page", &[LIVE, &has_parts], parts),
            server.send(&format!("GET /live/query?{form}"), &bare, ""),
            server.send(&format!("DELETE /live/valid?{form}"), &bare, ""),
        ] {
            assert_eq!(errors(reply), expected);
        }
    }
    assert_eq!(seen(server)["saves"], 0);
}

fn no_live_request_reaches_a_handler(server: &Server) {
    let unchecked = ["path/1", "optional", "result", "delete"];
    for header in [LIVE, "precognition: TRUE", "Precognition: 1", "Binder-Validate: age"] {
        for route in REJECTING {
            send(server, &format!("/live/{route}"), &[header], GOOD);
        }
        for route in unchecked {
            let reply = send(server, &format!("/live/{route}"), &[header], GOOD);
            reply.assert_problem(400, "no live validation");
        }
    }
    assert_eq!(seen(server)["saves"], 0);

    for route in unchecked {
        send(server, &format!("/live/{route}"), &[], GOOD).ok();
    }
    // The client sends the names with a real submission too, if it was given some.
    send(server, "/live/valid", &["Precognition-Validate-Only: age"], GOOD).ok();
    send(server, "/live/valid", &["Precognition: false"], GOOD).ok();
    assert_eq!(seen(server)["saves"], 6);
}

fn without_the_routing_extractors_refuse(server: &Server) {
    for route in REJECTING.into_iter().chain(["check-by-mistake"]) {
        for header in [LIVE, "Binder-Validate: age"] {
            let reply = send(server, &format!("/unrouted/{route}"), &[header], GOOD);
            reply.assert_problem(500, "add live::");
        }
    }
    assert_eq!(seen(server)["saves"], 0);
}

fn turned_off_only_the_new_header_counts(server: &Server) {
    for route in REJECTING {
        let reply = send(server, &format!("/off/{route}"), &["Binder-Validate: age"], GOOD);
        reply.assert_problem(500, ".live_markup(draw)");
    }
    send(server, "/bare/users", &["Binder-Validate: age"], GOOD).assert_problem(500, "live_markup");
    send(server, "/routed-off/valid", &[LIVE], GOOD).assert_problem(500, ".live_validation()");
    send(server, "/routed-off/save-by-mistake", &[LIVE], GOOD).assert_problem(500, "live_valid");
    assert_eq!(seen(server)["saves"], 0);

    let reply = send(server, "/off/valid", &[LIVE], GOOD);
    assert_eq!([reply.header("precognition"), reply.header("vary")], ["", ""]);
    assert_eq!(seen(server)["saves"], 1);
}

fn mistakes_in_the_routes_are_named(server: &Server) {
    send(server, "/live/save-by-mistake", &[LIVE], GOOD).assert_problem(500, "use Live");
    send(server, "/live/check-by-mistake", &[], GOOD).assert_problem(400, "only checks");
    assert_eq!(seen(server)["saves"], 0);
}

fn every_answer_has_the_protocols_headers(server: &Server) {
    let both = "Precognition, Binder-Validate";
    let saved = send(server, "/live/valid", &[], GOOD);
    assert_eq!([saved.header("vary"), saved.header("precognition")], [both, ""]);
    let refused = send(server, "/live/valid", &[], "age=9");
    assert_eq!(refused.header("vary"), format!("accept-language, {both}"));

    for (route, body, status) in
        [("valid", GOOD, 204), ("valid", "{}", 422), ("valid", "{", 400), ("private", GOOD, 401)]
    {
        let reply = send(server, &format!("/live/{route}"), &[LIVE], body);
        assert_eq!((reply.status, reply.header("precognition")), (status, "true"));
        assert!(reply.header("vary").ends_with(both), "{reply:?}");
    }
    server.send("PUT /live/private", &[LIVE], "").assert_problem(400, "no live validation");

    let german = send(server, "/live/valid", &[LIVE, "Accept-Language: de"], "reference=B-2&age=x");
    assert_eq!(german.header("content-language"), "de");
    assert_eq!(errors(german), json!({"age": ["„Age“ muss eine ganze Zahl sein"]}));
}

fn only_named_fields_have_errors(server: &Server) {
    let body = r#"{"age": 9, "items": [{"qty": 0}, {"qty": 1}, {"qty": 0}], "address": {}}"#;
    let named = |names| keys(only(server, "valid", names, body));
    assert_eq!(
        keys(send(server, "/live/valid", &[LIVE], body)),
        ["address.city", "address.zip", "age", "items", "items.0.qty", "items.2.qty", "reference"]
    );
    assert_eq!(errors(only(server, "valid", "age", body)), json!({"age": [OLD]}));
    assert_eq!(named("items.2.qty, age,age"), ["age", "items.2.qty"]);
    assert_eq!(named("items.*.qty"), ["items.0.qty", "items.2.qty"]);
    assert_eq!(named("address.*"), ["address.city", "address.zip"]);
    assert_eq!(named("address.z*,a*e,*f*r*"), ["address.zip", "age", "reference"]);
    // The rule on the whole list did not keep its rows from being checked.
    for names in
        ["", "note", "items.1.qty", "ag", "age*", "a*g*e", "agree", "items.*.id", "a[", "."]
    {
        assert_eq!(named(names), [""; 0], "{names}");
    }
}

/// The client forgets the errors under the names that it sends, and no others.
fn an_error_goes_under_a_name_that_was_sent(server: &Server) {
    let body = "reference=x&items[4][qty]=0&items[7][qty]=two&prices[a.b]=x&prices[%C3%A9]=x";
    let named = |names| keys(only(server, "valid", names, body));
    assert_eq!(named("ref,items[4].qty,items[7][qty]"), ["items[4].qty", "items[7][qty]", "ref"]);
    assert_eq!(named("prices.a.b,prices.é"), ["prices.a.b", "prices.é"]);
    let spellings = "items.4,items.04,items.004,items.0004,items.00004,items[4]";
    assert_eq!(named(spellings).len(), 4);
    assert_eq!(named("items.*"), ["items.4", "items.7"]);
    assert_eq!(
        errors(only(server, "valid", "items,items.7.qty", body)),
        json!({"items": [QTY], "items.7.qty": ["Qty must be a whole number"]})
    );
}

fn a_field_that_was_not_checked_is_no_success(server: &Server) {
    let named = |route, names, body| keys(only(server, route, names, body));
    let body = r#"{"age": 20, "address": 5, "items": [{"qty": 1}, 7]}"#;
    assert_eq!(named("json", "age,address.city,items.0.qty", body), ["address.city"]);
    assert_eq!(named("json", "address.*,items.*.qty", body), ["address.*", "items.1.qty"]);
    assert_eq!(named("valid", "age", "[[1]]").len(), 1);

    let unknown_row = "items[0].id=9&items[0].qty=0&age=20";
    assert_eq!(named("orders/30", "age,items.0.qty", unknown_row), ["items.0.qty"]);
    // A name that came twice is a `duplicateKey` too, but of no row.
    assert_eq!(named("json", "age", r#"{"age": 20, "note": "a", "note": "b"}"#), [""; 0]);
    for body in ["payer=Ada&kind=Cash&number=x", "payer=Ada&number=x"] {
        assert_eq!(named("payment", "payer,number", body), ["number"]);
    }
    assert_eq!(named("payment", "tokens.a", "tokens[a]=A-1"), ["tokens.a"]);
}

fn bad_input_and_limits_are_no_success(server: &Server) {
    for names in ["", "note"] {
        only(server, "page", names, "{").assert_problem(400, "JSON");
        only(server, "json", names, "age=20").assert_problem(415, JSON);
        only(server, "valid", names, &"x=1&".repeat(60)).assert_problem(413, "max_values");
        let deep = format!("prices[{}]=1", "k".repeat(2000));
        only(server, "valid", names, &deep).assert_problem(413, "max_name_length");
    }
    let form = Binder::<Order>::new().blank_form();
    let add = form.field("items").unwrap().row_buttons().remove(0);
    let pressed = format!("age=9&{}={}", add.name(), add.value());
    let reply = only(server, "page", "age", &pressed);
    assert_eq!((reply.status, &reply.json["errors"][0]["code"]), (400, &json!("rowPress")));

    let wildcards = |count| Vec::from_iter((0..count).map(|n| format!("*.{n}"))).join(",");
    assert_eq!(only(server, "valid", &wildcards(32), GOOD).status, 204);
    only(server, "valid", &wildcards(33), GOOD).assert_problem(413, "too many fields");
    only(server, "valid", &"a".repeat(17 << 10), GOOD).assert_problem(413, "too many fields");
    // A 422 would tell the client that its fields were checked.
    only(server, "orders/x", "age", GOOD).assert_problem(400, "whole number");
}

fn only_the_named_rules_are_awaited(server: &Server) {
    let taken = errors(only(server, "valid", "reference", "reference=A-1"));
    assert_eq!(taken, json!({"reference": ["It is taken"]}));
    assert_eq!(errors(only(server, "valid", "age", "reference=down&age=20")), json!({}));
    assert_eq!(field(server, "page", "age", "reference=down").status, 200);
    assert_eq!(seen(server)["queries"], json!(["A-1"]));

    only(server, "valid", "reference", "reference=down").assert_problem(500, "could not check");
}

fn a_check_binds_as_its_route_does(server: &Server) {
    let quoted = r#"{"reference": "B-2", "age": "20", "margin": "x"}"#;
    for (route, expected) in [("valid", vec![]), ("json", vec!["age"]), ("patch", vec!["age"])] {
        assert_eq!(keys(send(server, &format!("/live/{route}"), &[LIVE], quoted)), expected);
    }
    assert_eq!(keys(only(server, "valid?age=20", "age", "{}")), [""; 0]);
    assert_eq!(keys(only(server, "json?age=20", "age", "{}")), ["age"]);
    assert_eq!(keys(only(server, "publish", "note", GOOD)), ["note"]);
}

fn a_check_takes_the_requests_choices(server: &Server) {
    assert_eq!(keys(only(server, "pet", "kind", "kind=1")), [""; 0]);
    assert_eq!(keys(only(server, "pet", "kind", "kind=2")), ["kind"]);
    assert_eq!(only(server, "pet-without-choices", "", "kind=1").status, 500);
}

fn a_stored_value_fills_in_the_rest(server: &Server) {
    assert_eq!(errors(send(server, "/live/orders/30", &[LIVE], "{}")), json!({}));
    assert_eq!(errors(send(server, "/live/orders/9", &[LIVE], "{}")), json!({"age": [OLD]}));
    let patch = r#"{"items": [{"qty": 0}, {"id": 1}]}"#;
    assert_eq!(errors(send(server, "/live/patch", &[LIVE], patch)), json!({"items.0.qty": [QTY]}));
}

fn two_structs_give_one_answer(server: &Server) {
    let body = "ship.city=&ship.zip=1&bill.city=Oslo";
    assert_eq!(keys(send(server, "/live/two", &[LIVE], body)), ["bill.zip", "ship.city"]);
    assert_eq!(keys(only(server, "two", "*.zip,city", body)), ["bill.zip"]);
    assert_eq!(field(server, "two", "ship-zip", body).text, "<ship.zip=1[]>");
    assert_eq!(field(server, "two", "bill-city", body).text, "<bill.city=Oslo[]>");
    field(server, "two", "city", body).assert_problem(400, "id city");
}

fn reshaping_keeps_the_protocol(server: &Server) {
    assert_eq!(send(server, "/reshaped/valid", &[], "age=9").ok(), "reshaped");
    let reply = send(server, "/reshaped/valid", &[LIVE], "reference=B-2&age=9");
    assert_eq!(errors(reply), json!({"age": [OLD]}));
    send(server, "/reshaped/valid", &[LIVE], "{").assert_problem(400, "JSON");
    send(server, "/reshaped/orders/x", &[LIVE], GOOD).assert_problem(400, "whole number");
    send(server, "/reshaped/delete", &[LIVE], GOOD).assert_problem(400, "no live validation");
    let large = send(server, "/reshaped/valid", &[LIVE], &"x=1&".repeat(60));
    assert_eq!((large.status, large.json), (413, json!("reshaped")));
    send(server, "/reshaped/page", &["Binder-Validate: age"], GOOD)
        .assert_problem(500, "live_markup");
}

fn htmx_gets_one_field(server: &Server) {
    let body = "reference=A-1&age=020&items[4].qty=two&prices[a-%E4%B8%AD]=1";
    let reply = field(server, "page", "items-4-qty", body);
    assert_eq!(
        ["content-type", "cache-control", "precognition"].map(|name| reply.header(name)),
        ["text/html; charset=utf-8", "no-store", ""]
    );
    assert_eq!(reply.status, 200);
    assert_eq!(reply.text, r#"<items[4].qty=two["Qty must be a whole number"]>"#);
    assert_eq!(field(server, "page", "reference", body).text, r#"<reference=A-1["It is taken"]>"#);
    for id in ["prices-a:2d:中", "prices-a%3A2d%3A%E4%B8%AD"] {
        assert_eq!(field(server, "page", id, body).text, "<prices[a-中]=1[]>");
    }
    for id in ["", "nope", "ref", "age-", "items-x-qty", "items-04-qty", "a:67:e", "prices-:d800:"]
    {
        field(server, "page", id, body).assert_problem(400, "No input");
    }
    field(server, "page", "age", &"x=1&".repeat(60)).assert_problem(413, "max_values");
}

fn htmx_reads_nothing_that_it_cannot_write(server: &Server) {
    let body = "items[0].id=1&items[0].qty=5";
    assert_eq!(field(server, "orders/30", "age", body).text, "<age=30[]>");
    for id in ["margin", "items-0-cost"] {
        field(server, "orders/30", id, body).assert_problem(400, "No input");
    }
    let row = field(server, "orders/30", "items-0", body).text;
    assert!(row.contains("qty=5") && !row.contains("999"), "{row}");

    field(server, "account", "tenant", "tenant=x").assert_problem(400, "No input");
    assert_eq!(field(server, "account", "item", "x=1").text, "<item=[]>");
    assert_eq!(
        field(server, "account", "item", r#"item={"qty": 5}"#).text,
        r#"<item={"qty": 5}[]>"#
    );
}

fn htmx_leaves_the_inputs_of_another_variant(server: &Server) {
    let answer = |by: &str, id: &str| {
        let body = format!("contact.by={by}&contact.number=34&contact.address.city=Oslo");
        let reply = field(server, "account", id, &body);
        (reply.status, reply.text)
    };
    assert_eq!(answer("Post", "contact-number"), (204, String::new()));
    assert_eq!(answer("Phone", "contact-address-city"), (204, String::new()));
    assert_eq!(answer("Phone", "contact-number").1, "<contact.number=34[]>");
    assert_eq!(answer("Post", "contact-address-city").1, "<contact.address.city=Oslo[]>");
    assert_eq!(answer("Post", "contact-by").1, "<contact.by=Post[]>");
}

/// htmx 4 would put such an element into the page.
fn a_problem_holds_no_markup(server: &Server) {
    let element = "<p hx-swap-oob=innerHTML:body>";
    let reply = field(server, "page", element, GOOD);
    assert!(!reply.text.contains('<'), "{reply:?}");
    reply.assert_problem(400, element);
}

fn a_key_may_have_brackets(server: &Server) {
    let body = r#"{"prices": {"size[0]": "x", "size[1]": 1}}"#;
    assert_eq!(
        keys(only(server, "json", "prices.size[0],prices.size[1]", body)),
        ["prices.size[0]"]
    );
}

/// Routing a request twice must neither repeat nor lose a variable.
#[cfg(feature = "axum")]
#[tokio::test]
async fn axum_gives_a_check_the_routes_variables() {
    use ::axum::extract::{Path, Request};
    use ::axum::routing::get;
    use ::axum::{Router, body};
    use binder_web::live;
    use tower::ServiceExt;

    let variables = async |Path(all): Path<Vec<String>>| all.join(" ");
    let app = Router::new().route("/{id}", get(async || "saved"));
    let checks = Router::new().route("/{id}", get(variables));
    let served = Router::new().fallback_service(app.clone());
    for (router, path, expected) in [
        (live::route(app.clone(), checks.clone()), "/7", "7"),
        (Router::new().nest("/{team}", live::route(app, checks.clone())), "/a/7", "a 7"),
        (live::route(served, checks), "/7", "7"),
    ] {
        let request = Request::get(path).header("precognition", "true").body(body::Body::empty());
        let response = router.oneshot(request.unwrap()).await.unwrap();
        assert_eq!(body::to_bytes(response.into_body(), 999).await.unwrap(), expected);
    }
}

/// `route_layer` skips a fallback, so it would not guard checks that were reached through one.
#[cfg(feature = "axum")]
#[tokio::test]
async fn axum_runs_a_route_layer_before_a_check() {
    use ::axum::extract::Request;
    use ::axum::middleware::{Next, from_fn};
    use ::axum::{Router, body::Body, http::StatusCode, routing::get};
    use tower::ServiceExt;

    let routes = Router::new().route("/", get(async || "reached"));
    let sign_in = from_fn(async |_: Request, _: Next| StatusCode::UNAUTHORIZED);
    let router = binder_web::live::route(routes.clone(), routes).route_layer(sign_in);
    let request = Request::get("/").header("precognition", "true").body(Body::empty()).unwrap();
    assert_eq!(router.oneshot(request).await.unwrap().status(), 401);
}

#[tokio::test]
async fn another_framework_gets_no_input_from_a_live_request() {
    use binder_web::{Input, http::Request};

    for (setup, is_refused) in [(live_app::on(), true), (live_app::off(), false)] {
        let request = Request::post("/").header("precognition", "true");
        let (head, body) = request.body(futures_util::stream::iter([Ok("")])).unwrap().into_parts();
        let input = Input::read(&setup.build().unwrap(), head, Default::default(), body).await;
        assert_eq!(input.is_err(), is_refused);
    }
}

#[cfg(feature = "axum")]
#[test]
fn axum_refuses_where_it_would_give_no_json() {
    let server = Server::start(super::axum_server::serve);
    server.send("POST /unrouted/optional", &[LIVE], "").assert_problem(500, "live::route(");
}
