//! Each flat name that a document lists is one that its route reads.

use std::collections::BTreeMap;

use aide::axum::ApiRouter;
use aide::axum::routing::{ApiMethodRouter, get, post};
use axum::body::{Body, to_bytes};
use axum::{Extension, Router};
use binder_core::Bindable;
use binder_web::extract::{Form, Path, Query};
use binder_web::http::Request;
use binder_web::openapi::{OpenApiError, finish};
use binder_web::{Setup, UploadedFile, Valid};
use serde::Serialize;
use serde_json::{Value, json};
use tower::ServiceExt;

use super::{parameter, parameters};

#[derive(Bindable, Serialize)]
struct Row {
    qty: Option<u8>,
    price: Option<u8>,
}

#[derive(Debug)]
struct Endpoint {
    router: Router,
    operation: Value,
}

impl Endpoint {
    fn new(path: &str, handler: ApiMethodRouter, setup: Setup) -> Result<Self, OpenApiError> {
        let (binders, mut api) = (setup.build().unwrap(), aide::openapi::OpenApi::default());
        let router = ApiRouter::new().api_route(path, handler).finish_api(&mut api);
        let operation = finish(&api, &binders)?["paths"][path]["get"].take();
        Ok(Self { router: router.layer(Extension(binders)), operation })
    }

    fn valid<T: Bindable + Serialize + Send>() -> Self {
        Self::new("/", get(valid::<T>), Setup::new().binder::<T>(|it| it)).unwrap()
    }

    fn query<T: Bindable + Serialize + Send>(setup: Setup) -> Self {
        Self::new("/", get(query::<T>), setup).unwrap()
    }

    fn get(&self, uri: &str, headers: &[(&str, &str)]) -> Value {
        let request =
            headers.iter().fold(Request::get(uri), |it, (name, text)| it.header(*name, *text));
        tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
            let response = self.router.clone().oneshot(request.body(Body::empty()).unwrap()).await;
            let body = to_bytes(response.unwrap().into_body(), usize::MAX).await.unwrap();
            serde_json::from_slice(&body).unwrap()
        })
    }

    fn description(&self, name: &str) -> &str {
        parameter(&self.operation, name)["description"].as_str().unwrap_or_default()
    }
}

async fn valid<T: Bindable + Serialize>(Valid(value): Valid<T>) -> String {
    json!(value).to_string()
}

async fn query<T: Bindable + Serialize>(Query(value): Query<T>) -> String {
    json!(value).to_string()
}

#[test]
fn a_name_with_a_dot_is_listed_only_as_it_is_read() {
    #[derive(Bindable, Serialize)]
    struct Dotted {
        #[bind(rename = "a.size")]
        size: u8,
        #[bind(rename = "a.map")]
        map: BTreeMap<String, u8>,
        #[bind(rename = "a.row")]
        row: Option<Row>,
    }

    let endpoint = Endpoint::valid::<Dotted>();
    let names =
        ["query a.size!", "query ['a.map']", "query ['a.row'].qty", "query ['a.row'].price"];
    assert_eq!(parameters(&endpoint.operation), names);
    assert_eq!(
        endpoint.get("/?a.size=1&['a.map'][k]=2&['a.row'].qty=3", &[]),
        json!({"size": 1, "map": {"k": 2}, "row": {"qty": 3, "price": null}})
    );

    // To `Query`, a name that starts with a bracket is one key.
    assert_eq!(parameters(&Endpoint::query::<Dotted>(Setup::new()).operation), ["query a.size!"]);
    assert!(
        parameters(&Endpoint::query::<BTreeMap<String, Row>>(Setup::new()).operation).is_empty()
    );
    let rows = Endpoint::query::<Vec<Row>>(Setup::new());
    assert_eq!(parameters(&rows.operation), ["query [0].qty", "query [0].price"]);
    assert_eq!(rows.get("/?[0].qty=1", &[]), json!([{"qty": 1, "price": null}]));
}

#[test]
fn a_required_name_that_cannot_be_sent_is_an_error() {
    #[derive(Bindable)]
    struct Upload {
        scan: UploadedFile,
    }

    for (handler, cause) in [
        (get(async |_: Query<(u8, u8)>| ()), "`[0]` is required"),
        (get(async |_: Query<Upload>| ()), "`scan` is a file"),
        (post(async |_: Form<Upload>| ()), "`scan` is a file"),
        (get(async |_: Valid<Upload>| ()), "`scan` is a file"),
    ] {
        let error =
            Endpoint::new("/", handler, Setup::new().binder::<Upload>(|it| it)).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_row_with_a_policy_of_its_own_stands_for_no_other() {
    #[derive(Bindable, Serialize)]
    struct Order {
        rows: Vec<Row>,
        extras: BTreeMap<String, Row>,
    }

    let setup = Setup::new().binder::<Order>(|it| it.allow(["rows[0].qty", "extras[box].price"]));
    let endpoint = Endpoint::query::<Order>(setup);
    assert_eq!(parameters(&endpoint.operation), ["query rows[0].qty", "query extras[box].price"]);
    assert_eq!(endpoint.description("rows[0].qty"), "");
    assert_eq!(endpoint.get("/?extras[box].price=2", &[])["extras"]["box"]["price"], 2);

    let setup = Setup::new().binder::<Order>(|it| it.deny(["rows[0].price", "extras"]));
    let endpoint = Endpoint::query::<Order>(setup);
    let names = ["query rows[0].qty", "query rows[1].qty", "query rows[1].price"];
    assert_eq!(parameters(&endpoint.operation), names);
    assert_eq!(
        endpoint.description("rows[1].price"),
        "In `rows[1]`, any index but `0` may stand for `1`."
    );
}

#[derive(Bindable, Serialize)]
#[bind(tag = "scheme")]
enum Auth {
    Guest,
    Key { api_key: String },
}

#[derive(Bindable, Serialize)]
#[bind(untagged)]
enum Id {
    Number(u8),
    Name(String),
}

#[test]
fn enums_and_tuples_are_read_from_the_headers_that_are_listed() {
    #[derive(Bindable, Serialize)]
    enum Cache {
        Never,
        Seconds(u8),
    }

    #[derive(Bindable, Serialize)]
    struct Call {
        #[bind(from = "header")]
        auth: Auth,
        #[bind(from = "header")]
        client_id: Option<Id>,
        #[bind(from = "header")]
        cache: Option<Cache>,
        #[bind(from = "header", split = ',')]
        size: Option<(u8, u8)>,
    }

    let endpoint = Endpoint::valid::<Call>();
    let names = ["auth!", "api-key", "client-id", "cache", "seconds", "size"];
    assert_eq!(parameters(&endpoint.operation), names.map(|name| format!("header {name}")));
    let headers = [
        ("auth", "Key"),
        ("api-key", "k"),
        ("client-id", "7"),
        ("cache", "Never"),
        ("size", "1,2"),
    ];
    assert_eq!(
        endpoint.get("/", &headers),
        json!({"auth": {"Key": {"api_key": "k"}}, "client_id": {"Number": 7}, "cache": "Never", "size": [1, 2]})
    );
    assert_eq!(
        endpoint.get("/", &[("auth", "Guest"), ("seconds", "9")]),
        json!({"auth": "Guest", "client_id": null, "cache": {"Seconds": 9}, "size": null})
    );
}

#[test]
fn a_path_variable_takes_each_untagged_variant() {
    let handler = get(async |Path(id): Path<Id>| json!(id).to_string());
    let endpoint = Endpoint::new("/{id}", handler, Setup::new()).unwrap();
    let variants = &parameter(&endpoint.operation, "id")["schema"]["anyOf"];
    assert_eq!([&variants[0]["type"], &variants[1]["type"]], ["integer", "string"]);
    assert_eq!(endpoint.get("/ada", &[]), json!({"Name": "ada"}));
}

#[test]
fn an_optional_flattened_struct_says_what_it_needs() {
    #[derive(Bindable, Serialize)]
    struct Span {
        from: u8,
        to: Option<u8>,
    }

    #[derive(Bindable, Serialize)]
    struct Report {
        #[bind(flatten)]
        span: Option<Span>,
        auth: Option<Auth>,
    }

    let endpoint =
        Endpoint::query::<Report>(Setup::new().binder::<Report>(|it| it.deny(["auth.scheme"])));
    assert_eq!(parameters(&endpoint.operation), ["query from", "query to"]);
    assert_eq!(
        endpoint.description("from"),
        "Required if any part of `Span` is sent. A part of `Span`."
    );
    assert_eq!(endpoint.description("to"), "A part of `Span`.");
    assert_eq!(endpoint.get("/?to=1", &[])["errors"][0]["field"], "from");
}
