//! What `finish` keeps of a document, and what it refuses.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use binder_core::{Bindable, Binder, Values};
use binder_web::extract::{Form, Json, Path, Query};
use binder_web::http::StatusCode;
use binder_web::openapi::{OptionOf, finish};
use binder_web::{Setup, Valid};
use serde_json::{Value, json};
use utoipa::IntoParams;

use super::app::{Comment, Login, Member, Search, User, setup};
use super::{keys, parameter, parameters, resolve};

fn placeholder<E: IntoParams>() -> Value {
    json!(E::into_params(|| None)[0])
}

fn document(method: &str, path: &str, operation: &Value) -> Value {
    json!({"openapi": "3.1.0", "paths": {path: {method: operation}}})
}

fn with<E: IntoParams>(method: &str, path: &str) -> Value {
    document(method, path, &json!({"parameters": [placeholder::<E>()]}))
}

fn finished(document: &Value, setup: Setup) -> Value {
    finish(document, &setup.build().unwrap()).unwrap()
}

#[track_caller]
fn assert_fails(document: &Value, setup: Setup, parts: &[&str]) {
    let message = finish(document, &setup.build().unwrap()).unwrap_err().to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "{message}");
}

#[test]
fn an_unfinished_document_says_so() {
    let placeholder = placeholder::<Json<User>>();
    assert!(placeholder["description"].as_str().unwrap().contains("binder_web::openapi::finish"));
    assert_eq!(placeholder["schema"], json!({}));
}

#[test]
fn a_route_that_cannot_work_is_an_error() {
    let line = ".binder::<Login>(|binder| binder)";
    assert_fails(&with::<Valid<Login>>("post", "/in"), Setup::new(), &["POST /in", line]);
    assert_fails(&with::<Json<Comment>>("post", "/"), setup(), &["Json<", "preview"]);
    assert_fails(&with::<Path<u8>>("get", "/{a}/{b}"), setup(), &["takes 1 of"]);
    assert_fails(&with::<Path<(u8, u8)>>("get", "/{a}"), setup(), &["takes 2 of"]);
    assert_fails(&with::<Path<Member>>("get", "/{user}"), setup(), &["`team` is required"]);

    let two = json!({"parameters": [placeholder::<Json<User>>(), placeholder::<Valid<Login>>()]});
    assert_fails(&document("post", "/", &two), setup(), &["another extractor reads the body"]);

    let optional = finished(&with::<OptionOf<Path<u8>>>("get", "/"), setup());
    assert_eq!(optional["paths"]["/"]["get"], json!({}));
}

#[test]
fn a_placeholder_that_leads_nowhere_is_an_error() {
    let mut foreign = with::<Json<User>>("post", "/");
    foreign["paths"]["/"]["post"]["parameters"][0]["name"] = "Json<Other>".into();
    assert_fails(&foreign, setup(), &["Json<Other>", "did not leave"]);

    let hooks = json!({"openapi": "3.1.0", "webhooks": with::<Json<User>>("post", "new")["paths"]});
    assert_fails(&hooks, setup(), &["/webhooks/new/post/parameters"]);
    assert_fails(&json!({"openapi": "3.0.3"}), setup(), &["3.1"]);
    assert_fails(&json!([]), setup(), &["3.1"]);
}

#[test]
fn a_path_loses_the_patterns_of_actix_web() {
    let mut written = with::<Path<(u8, String)>>("get", r"/a:b/{id:\d{1,2}}/{rest}*");
    written["paths"]["/a:b/{id}/{rest}"] = json!({"put": {}});
    let paths = &finished(&written, setup())["paths"];
    assert_eq!(keys(paths), ["/a:b/{id}/{rest}"]);
    assert_eq!(keys(&paths["/a:b/{id}/{rest}"]), ["get", "put"]);
    assert_eq!(parameters(&paths["/a:b/{id}/{rest}"]["get"]), ["path id!", "path rest!"]);

    written["paths"]["/a:b/{id}/{rest}"] = json!({"get": {}});
    assert_fails(&written, setup(), &["another path has the same `get`"]);
}

#[test]
fn finishing_twice_changes_nothing() {
    let once = finished(&with::<Valid<Comment>>("post", "/{post}"), setup());
    assert_eq!(finished(&once, setup()), once);
}

#[test]
fn what_the_program_wrote_stays() {
    let own = json!({"schema": {"$ref": "#/components/schemas/Problem"}});
    let operation = json!({
        "parameters": [
            {"name": "words", "in": "query", "description": "Any words.", "example": "ab", "schema": {}},
            {"name": "api-key", "in": "header", "schema": {}},
            placeholder::<Query<Search>>(),
            placeholder::<Json<User>>(),
        ],
        "requestBody": {"description": "Who.", "content": {"application/json": {"example": {"$ref": 9}}}},
        "responses": {
            "200": {"description": "Lacks its schema.", "content": {"*/*": {"schema": {"$ref": "#/components/schemas/User"}}}},
            "400": {"description": "Ours.", "content": {"application/json": own}},
            "413": {"$ref": "#/components/responses/Large"},
            "422": {"description": "Ours too.", "content": {"application/problem+json": own}},
            "4XX": {"description": "Any other.", "content": {"text/plain": {}}},
        },
    });
    let mut written = document("post", "/", &operation);
    written["components"] = json!({"schemas": {"Problem": {"type": "string"}}});
    let document = finished(&written, setup());
    let (after, schemas) = (&document["paths"]["/"]["post"], &document["components"]["schemas"]);

    let words = parameter(after, "words");
    assert_eq!(words["description"], "Any words.\n\nWhat to look for.");
    assert_eq!(json!([words["example"], words["schema"]["minLength"]]), json!(["ab", 2]));
    assert_eq!(*parameter(after, "api-key"), operation["parameters"][1]);
    assert_eq!(after["requestBody"]["description"], "Who.");
    let body =
        json!({"example": {"$ref": 9}, "schema": {"$ref": "#/components/schemas/UserInput"}});
    assert_eq!(after["requestBody"]["content"]["application/json"], body);

    let responses = &after["responses"];
    for status in ["200", "413", "422", "4XX"] {
        assert_eq!(responses[status], operation["responses"][status]);
    }
    assert_eq!(responses["400"]["description"], "Ours.");
    assert_eq!(
        keys(&responses["400"]["content"]),
        ["application/json", "application/problem+json"]
    );
    assert_eq!(keys(&responses["415"]["content"]), ["application/problem+json", "text/plain"]);
    assert_eq!(schemas["Problem"], json!({"type": "string"}));
    assert_eq!(schemas["Problem_2"]["type"], "object");
}

#[test]
fn responses_follow_reshaped_problems() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counted = Arc::clone(&calls);
    let setup = setup().reshape_problems(move |problem, response| {
        counted.fetch_add(1, Ordering::Relaxed);
        match problem.status().as_u16() {
            422 => *response.status_mut() = StatusCode::BAD_REQUEST,
            413 => {
                *response.body_mut() = b"Too much".to_vec();
                response.headers_mut().insert("content-type", "text/plain".parse().unwrap());
            }
            _ => {}
        }
    });
    let mut written = with::<Json<User>>("post", "/");
    written["paths"]["/"]["put"] = written["paths"]["/"]["post"].clone();
    let document = finished(&written, setup);

    let responses = &document["paths"]["/"]["post"]["responses"];
    assert_eq!(keys(responses), ["400", "413", "415"]);
    assert_eq!(responses["413"]["content"], json!({"text/plain": {}}));
    let schema = &responses["400"]["content"]["application/problem+json"]["schema"];
    assert_eq!(schema["$ref"], "#/components/schemas/Problem");
    assert_eq!(calls.load(Ordering::Relaxed), 4);
}

#[test]
fn two_types_of_one_name_stay_apart() {
    let first = {
        #[derive(Bindable)]
        struct Page {
            a: u8,
        }
        placeholder::<Query<Page>>()
    };
    let second = {
        #[derive(Bindable)]
        struct Page {
            b: u8,
        }
        placeholder::<Query<Page>>()
    };
    let both = finished(&document("get", "/", &json!({"parameters": [first, second]})), setup());
    assert_eq!(parameters(&both["paths"]["/"]["get"]), ["query a!", "query b!"]);
}

#[test]
fn only_the_outermost_value_gets_a_path_variable() {
    #[derive(Bindable)]
    struct Folder {
        id: u8,
        name: String,
        folders: Vec<Self>,
    }

    let setup = Setup::new().binder::<Folder>(|folder| folder);
    let document = finished(&with::<Valid<Folder>>("put", "/{id}"), setup);
    let content = &document["paths"]["/{id}"]["put"]["requestBody"]["content"];
    let outer = resolve(&document, &content["application/json"]["schema"]);
    assert_eq!(outer["required"], json!(["name"]));
    let inner = resolve(&document, &outer["properties"]["folders"]["items"]);
    assert_eq!(inner["required"], json!(["id", "name"]));
}

#[derive(Bindable, Debug, PartialEq)]
struct Row {
    qty: u8,
}

#[test]
fn a_collection_may_be_left_empty() {
    let any = finished(&with::<Query<BTreeMap<String, u8>>>("get", "/"), setup());
    assert_eq!(parameters(&any["paths"]["/"]["get"]), ["query *"]);

    let setup = Setup::new().binder::<Vec<Row>>(|rows| rows);
    let rows = finished(&with::<Valid<Vec<Row>>>("post", "/"), setup);
    assert_eq!(rows["paths"]["/"]["post"]["requestBody"]["required"], false);
}

#[test]
fn a_closed_form_takes_further_rows() {
    let document = finished(&with::<Form<Search>>("post", "/"), setup().ignore_unknown(false));
    let content = &document["paths"]["/"]["post"]["requestBody"]["content"];
    let form = &content["application/x-www-form-urlencoded"];
    assert_eq!(form["schema"]["additionalProperties"], false);
    assert_eq!(keys(&form["schema"]["patternProperties"]), [r"^labels\[", r"^sort\["]);
    assert_eq!(form["encoding"]["labels"]["style"], "deepObject");
}

#[test]
fn variants_and_entries_have_names_that_are_read() {
    #[derive(Bindable, Debug, PartialEq)]
    enum Pay {
        Cash,
        Card { number: u8 },
    }
    #[derive(Bindable, Debug, PartialEq)]
    #[bind(tag = "by", content = "with")]
    enum Ship {
        Post(u8),
    }
    #[derive(Bindable, Debug, PartialEq)]
    struct Order {
        pay: Pay,
        ship: Ship,
        rows: BTreeMap<u8, Row>,
        #[bind(rename = "a.b")]
        dotted: Row,
    }

    let document =
        finished(&with::<Valid<Order>>("get", "/"), Setup::new().binder::<Order>(|it| it));
    let names = ["pay", "pay.Card.number", "ship.by!", "ship.with", "rows[1].qty", "['a.b'].qty!"];
    assert_eq!(
        parameters(&document["paths"]["/"]["get"]),
        names.map(|name| format!("query {name}"))
    );

    let rest = "ship.by=Post&ship.with=2&rows[1].qty=3&['a.b'].qty=4";
    for (sent, pay) in [("pay=Cash", Pay::Cash), ("pay.Card.number=1", Pay::Card { number: 1 })] {
        let bound =
            Binder::<Order>::new().construct(Values::from_urlencoded(format!("{sent}&{rest}")));
        let rows = BTreeMap::from([(1, Row { qty: 3 })]);
        let expected = Order { pay, ship: Ship::Post(2), rows, dotted: Row { qty: 4 } };
        assert_eq!(bound.into_result().unwrap(), expected);
    }
}

#[test]
fn types_that_all_hold_each_other_are_listed_as_far_as_fits() {
    macro_rules! entities {
        ($($name:ident)*) => {$(
            #[derive(Bindable)]
            struct $name {
                id: u8,
                a: Option<Box<A>>, b: Option<Box<B>>, c: Option<Box<C>>, d: Option<Box<D>>,
                e: Option<Box<E>>, f: Option<Box<F>>, g: Option<Box<G>>, h: Option<Box<H>>,
            }
        )*};
    }
    entities!(A B C D E F G H);

    // A fifth level would add 7 * 6 * 5 * 4.
    let document = finished(&with::<Query<A>>("get", "/"), setup());
    assert_eq!(parameters(&document["paths"]["/"]["get"]).len(), 1 + 7 + 7 * 6 + 7 * 6 * 5);
}
