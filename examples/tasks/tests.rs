//! Requests go straight to the router, with no socket.

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::http::Request;
use serde_json::{Value, json};
use tower::ServiceExt;

async fn send(app: &Router, method: &str, uri: &str, body: Option<Value>) -> (u16, Value) {
    let request =
        Request::builder().method(method).uri(uri).header("content-type", "application/json");
    let body = body.map_or_else(Body::empty, |json| json.to_string().into());
    let response = app.clone().oneshot(request.body(body).unwrap()).await.unwrap();
    let status = response.status().as_u16();
    let bytes = to_bytes(response.into_body(), usize::MAX).await.unwrap();
    (status, serde_json::from_slice(&bytes).unwrap_or_default())
}

/// Each error of a 422 as `field: code`, sorted.
fn faults((status, problem): (u16, Value)) -> Vec<String> {
    assert_eq!(status, 422, "{problem}");
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let errors = problem["errors"].as_array().unwrap().iter();
    let mut faults: Vec<_> =
        errors.map(|it| text(&it["field"]) + ": " + &text(&it["code"])).collect();
    faults.sort();
    faults
}

async fn with_tasks(tasks: impl IntoIterator<Item = Value>) -> Router {
    let app = crate::app().unwrap();
    for task in tasks {
        assert_eq!(send(&app, "POST", "/tasks", Some(task)).await.0, 201);
    }
    app
}

#[tokio::test]
async fn a_new_task_gets_an_id_and_the_defaults() {
    let app = with_tasks([json!({"title": "Pay", "dueDate": "2031-03-09"})]).await;
    let stored = json!({
        "id": 1, "title": "Pay", "dueDate": "2031-03-09",
        "priority": "normal", "tags": [], "status": {"state": "open"},
    });
    assert_eq!(send(&app, "GET", "/tasks/1", None).await, (200, stored));
    assert_eq!(send(&app, "GET", "/tasks/2", None).await.0, 404);
    assert_eq!(send(&app, "GET", "/tasks/one", None).await.0, 422);
}

#[tokio::test]
async fn a_faulty_task_gets_every_error() {
    let app = with_tasks([]).await;
    let task = json!({
        "id": 7, "title": 12, "dueDate": "2031-02-30", "tags": ["a", ""],
        "status": {"state": "assigned", "assigneeEmail": "ada"},
    });
    let expected = [
        "dueDate: typeMismatch",
        "id: unknownField",
        "status.assigneeEmail: email",
        "tags[1]: length",
        "title: typeMismatch",
    ];
    assert_eq!(faults(send(&app, "POST", "/tasks", Some(task)).await), expected);
    assert_eq!(send(&app, "GET", "/tasks", None).await, (200, json!([])));
}

#[tokio::test]
async fn the_query_narrows_the_list() {
    let app = with_tasks([
        json!({"title": "a", "tags": ["home"]}),
        json!({"title": "b", "tags": ["home", "money"]}),
        json!({"title": "c", "priority": "high"}),
    ])
    .await;
    for (query, expected) in
        [("", "abc"), ("limit=2", "ab"), ("tag=home&tag=money", "b"), ("priority=high", "c")]
    {
        let (_, found) = send(&app, "GET", &format!("/tasks?{query}"), None).await;
        let titles = found.as_array().unwrap().iter().map(|task| task["title"].as_str().unwrap());
        assert_eq!(titles.collect::<String>(), expected);
    }
    let refused = send(&app, "GET", "/tasks?limit=0&priority=urgent", None).await;
    assert_eq!(faults(refused), ["limit: range", "priority: typeMismatch"]);
}

#[tokio::test]
async fn a_patch_applies_whole_or_not_at_all() {
    let app =
        with_tasks([json!({"title": "Pay", "dueDate": "2031-03-09", "tags": ["money"]})]).await;
    let faulty = json!({"priority": "high", "title": " "});
    assert_eq!(faults(send(&app, "PATCH", "/tasks/1", Some(faulty)).await), ["title: not_blank"]);

    let patch = json!({"dueDate": null, "status": {"state": "done"}});
    let patched = json!({
        "id": 1, "title": "Pay", "dueDate": null,
        "priority": "normal", "tags": ["money"], "status": {"state": "done"},
    });
    assert_eq!(send(&app, "PATCH", "/tasks/1?title=x", Some(patch)).await, (200, patched.clone()));
    assert_eq!(send(&app, "GET", "/tasks/1", None).await, (200, patched));
}

#[tokio::test]
async fn a_patch_may_depend_on_what_is_stored() {
    let assigned = json!({"state": "assigned", "assigneeEmail": "ada@example.com"});
    let app = with_tasks([json!({"title": "a", "status": assigned}), json!({"title": "b"})]).await;
    let patch = json!({"status": {"state": "assigned"}});
    assert_eq!(send(&app, "PATCH", "/tasks/1", Some(patch.clone())).await.1["status"], assigned);
    assert_eq!(send(&app, "PATCH", "/tasks/2", Some(patch)).await.0, 409);
}

#[tokio::test]
async fn the_document_has_the_rules_of_the_model() {
    let app = with_tasks([]).await;
    let (status, document) = send(&app, "GET", "/openapi.json", None).await;
    assert_eq!(status, 200);
    let body = &document["paths"]["/tasks"]["post"]["requestBody"]["content"]["application/json"];
    assert_eq!(body["schema"]["$ref"], "#/components/schemas/TaskInput");
    let schemas = &document["components"]["schemas"];
    assert_eq!(schemas["TaskInput"]["properties"]["title"]["maxLength"], 80);
    assert_eq!(schemas["TaskInput"]["required"], json!(["title"]));
    assert_eq!(schemas["TaskPatch"]["required"], Value::Null);

    for asset in ["/docs/", "/docs/swagger-ui-bundle.js", "/docs/swagger-ui.css"] {
        assert_eq!(send(&app, "GET", asset, None).await.0, 200, "{asset}");
    }
}
