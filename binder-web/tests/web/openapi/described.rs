//! What both documents say, and that the routes do as they say.

use std::fs;
use std::path::Path;

use axum::Router;
use axum::body::{Body, to_bytes};
use binder_web::http::Request;
use serde_json::{Value, json};
use tower::ServiceExt;

use super::{app, keys, parameter, parameters, resolve};
use crate::multipart::{JSON, URLENCODED};

const MULTIPART: &str = "multipart/form-data";
const PROBLEM: &str = "application/problem+json";

macro_rules! with_each_library {
    ($($test:ident),* $(,)?) => {
        with_each_library!(@ with_aide: $($test)*);
        with_each_library!(@ with_utoipa: $($test)*);
    };
    (@ $library:ident: $($test:ident)*) => {
        mod $library {
            $(#[test]
            fn $test() {
                let (router, document) = super::app::$library();
                super::$test(&super::Api { router, document });
            })*
        }
    };
}

with_each_library!(
    a_json_body_has_the_rules_and_policy_of_its_router,
    a_response_type_keeps_its_name_and_schema,
    a_patch_requires_nothing,
    an_optional_body_is_not_required,
    a_query_is_described_by_names_that_are_read,
    a_blank_is_taken_where_that_is_said,
    a_list_of_pairs_takes_any_name,
    a_form_follows_the_method,
    path_variables_go_by_name_or_position,
    a_whole_request_is_split_among_its_sources,
    a_required_file_leaves_only_multipart,
    each_extractor_has_its_own_refusals,
    a_problem_has_the_members_that_are_described,
);

struct Api {
    router: Router,
    document: Value,
}

impl Api {
    fn operation(&self, method: &str, path: &str) -> &Value {
        &self.document["paths"][path][method]
    }

    fn body(&self, method: &str, path: &str, media_type: &str) -> &Value {
        let content = &self.operation(method, path)["requestBody"]["content"];
        resolve(&self.document, &content[media_type]["schema"])
    }

    fn get(&self, uri: &str) -> (u16, Value) {
        let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
        runtime.block_on(async {
            let request = Request::get(uri).body(Body::empty()).unwrap();
            let (head, body) = self.router.clone().oneshot(request).await.unwrap().into_parts();
            let body = to_bytes(body, usize::MAX).await.unwrap();
            (head.status.as_u16(), serde_json::from_slice(&body).unwrap_or_default())
        })
    }
}

/// `.ci/openapi` has a validator read the files.
#[test]
fn no_placeholder_is_left() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("openapi");
    fs::create_dir_all(&folder).unwrap();
    for (name, (_, document)) in [("aide", app::with_aide()), ("utoipa", app::with_utoipa())] {
        let text = format!("{document:#}");
        fs::write(folder.join(name).with_extension("json"), &text).unwrap();
        assert!(!text.contains("placeholder") && !text.contains("binder_web"), "{text}");
    }
}

fn a_json_body_has_the_rules_and_policy_of_its_router(api: &Api) {
    let user = api.body("post", "/users", JSON);
    assert_eq!(keys(&user["properties"]), ["name", "names", "position"]);
    assert_eq!(user["required"], json!(["name"]));
    assert_eq!(
        user["properties"]["name"],
        json!({"type": "string", "minLength": 3, "maxLength": 32})
    );
    assert_eq!(user["properties"]["names"]["propertyNames"]["maxLength"], 2);
    assert_eq!(user["properties"]["position"]["prefixItems"][1]["type"], "number");

    let for_staff = api.body("post", "/staff/users", JSON);
    assert_eq!(keys(&for_staff["properties"]), ["admin", "name", "names", "position"]);
}

fn a_response_type_keeps_its_name_and_schema(api: &Api) {
    let created = &api.operation("post", "/users")["responses"]["200"]["content"][JSON]["schema"];
    assert_eq!(created["$ref"], "#/components/schemas/User");
    assert_eq!(keys(&resolve(&api.document, created)["properties"]), ["id"]);
    let names = keys(&api.document["components"]["schemas"]);
    let of_users = Vec::from_iter(names.into_iter().filter(|name| name.starts_with("User")));
    assert_eq!(of_users, ["User", "UserInput", "UserInput_2", "UserPatch"]);
}

fn a_patch_requires_nothing(api: &Api) {
    let patch = api.body("patch", "/users/{id}", "application/merge-patch+json");
    assert_eq!(keys(&patch["properties"]), ["name", "names", "position"]);
    assert_eq!(patch.get("required"), None);
    assert_eq!(api.body("patch", "/users/{id}", JSON), patch);
}

fn an_optional_body_is_not_required(api: &Api) {
    assert_eq!(api.operation("post", "/users")["requestBody"]["required"], true);
    assert_eq!(api.operation("post", "/close")["requestBody"]["required"], false);
    assert_eq!(keys(&api.operation("post", "/close")["requestBody"]["content"]), [JSON]);
    assert_eq!(*api.body("post", "/close", JSON), json!({"type": "string"}));
}

fn a_query_is_described_by_names_that_are_read(api: &Api) {
    let search = api.operation("get", "/search");
    let sent = [
        ("words", "=ab"),
        ("limit", "=5"),
        ("tags", "=a&tags=b"),
        ("ids", "=1,2"),
        ("page.size", "=3"),
        ("labels", "[x]=4"),
        ("near.city", "=Oslo"),
        ("near.point[0]", "=5"),
        ("near.point[1]", "=6"),
        ("sort[0].by", "=Age"),
        ("sort[0].descending", "=true"),
        ("owner", "=Ada"),
        ("period.kind", "=Last"),
        ("period.days", "=7"),
    ];
    let mut expected = sent.map(|(name, _)| format!("query {name}"));
    expected[0].push('!');
    assert_eq!(parameters(search), expected);

    let query = sent.map(|(name, rest)| format!("{name}{rest}")).join("&");
    let bound = json!({
        "words": "ab", "limit": 5, "tags": ["a", "b"], "ids": [1, 2], "size": 3, "labels": {"x": 4},
        "near": {"city": "Oslo", "point": [5, 6], "within": null},
        "sort": [{"by": "Age", "descending": true}],
        "owner": {"owner": "Ada"}, "period": {"Last": {"days": 7}}, "hits": 0,
    });
    assert_eq!(api.get(&format!("/search?{query}")), (200, bound));
    assert_eq!(api.get("/search?words=ab").0, 200);

    let style =
        |name| json!([parameter(search, name)["style"], parameter(search, name)["explode"]]);
    assert_eq!(style("tags"), json!([null, null]));
    assert_eq!(style("ids"), json!(["form", false]));
    assert_eq!(style("labels"), json!(["deepObject", true]));

    let limit = &parameter(search, "limit")["schema"];
    assert_eq!([&limit["default"], &limit["maximum"]], [20, 100]);
    assert_eq!(parameter(search, "page.size")["schema"]["type"], "integer");
    assert_eq!(parameter(search, "period.kind")["schema"]["enum"], json!(["Always", "Last"]));
    for (name, said) in [
        ("words", "What to look for."),
        ("near.city", "Required if any part of `near` is sent."),
        ("period.days", "Required if `period.kind` is `Last`."),
        ("sort[0].by", "In `sort[0]`, any index may stand for `0`."),
        ("sort[0].by", "`sort`: Must have at most 3 entries."),
    ] {
        let description = parameter(search, name)["description"].as_str().unwrap();
        assert!(description.contains(said), "{description}");
    }
}

fn a_blank_is_taken_where_that_is_said(api: &Api) {
    let all = api.operation("get", "/search")["parameters"].as_array().unwrap().iter();
    let names =
        Vec::from_iter(all.filter(|it| it["allowEmptyValue"] == true).map(|it| &it["name"]));
    assert_eq!(names, ["limit", "ids", "page.size", "sort[0].descending"]);
    assert_eq!(
        api.get("/search?words=ab&limit=&ids=&page.size=&sort[0].by=Age&sort[0].descending=").0,
        200
    );
}

fn a_list_of_pairs_takes_any_name(api: &Api) {
    let any = parameter(api.operation("get", "/any"), "*");
    assert_eq!(
        json!([any["style"], any["explode"], any["required"]]),
        json!(["form", true, false])
    );
    assert_eq!(any["schema"]["additionalProperties"]["maximum"], 255);
}

fn a_form_follows_the_method(api: &Api) {
    assert_eq!(parameters(api.operation("get", "/login")), ["query name!", "query password!"]);
    assert_eq!(api.operation("get", "/login").get("requestBody"), None);

    assert_eq!(api.operation("post", "/login").get("parameters"), None);
    assert_eq!(keys(&api.operation("post", "/login")["requestBody"]["content"]), [URLENCODED]);
    let login = json!({
        "type": "object",
        "properties": {
            "name": {"type": "string"},
            "password": {"type": "string", "format": "password", "writeOnly": true},
        },
        "required": ["name", "password"],
        "additionalProperties": false,
    });
    assert_eq!(*api.body("post", "/login", URLENCODED), login);
}

fn path_variables_go_by_name_or_position(api: &Api) {
    assert_eq!(parameter(api.operation("patch", "/users/{id}"), "id")["schema"]["maximum"], 255);

    let member = api.operation("get", "/teams/{team}/users/{user}/{tab}");
    assert_eq!(parameters(member), ["path user!", "path team!", "path tab!"]);
    assert_eq!(parameter(member, "user")["schema"]["minimum"], 1);

    let file = api.operation("get", "/files/{disk}/{*rest}");
    assert_eq!(parameters(file), ["path disk!", "path *rest!"]);
    assert_eq!(parameter(file, "disk")["schema"]["maximum"], 255);
}

fn a_whole_request_is_split_among_its_sources(api: &Api) {
    assert_eq!(parameters(api.operation("get", "/teams/{team}")), ["query user!", "path team!"]);

    let path = "/posts/{post}/comments";
    let comment = api.operation("post", path);
    assert_eq!(
        parameters(comment),
        ["path post!", "query preview", "header request-id!", "header flags"]
    );
    assert_eq!(parameter(comment, "flags")["schema"]["type"], "array");

    let names = |media_type| keys(&api.body("post", path, media_type)["properties"]);
    assert_eq!(names(JSON), ["notify", "replies", "text"]);
    assert_eq!(names(URLENCODED), ["notify", "replies[0].post", "text"]);
    assert_eq!(names(MULTIPART), ["notify", "photos", "replies[0].post", "text"]);
    for media_type in [JSON, URLENCODED, MULTIPART] {
        assert_eq!(api.body("post", path, media_type)["required"], json!(["text"]));
    }
    let reply = &api.body("post", path, JSON)["properties"]["replies"]["items"];
    assert_eq!(resolve(&api.document, reply)["required"], json!(["post"]));

    assert_eq!(
        api.body("post", path, MULTIPART)["properties"]["photos"]["items"]["format"],
        "binary"
    );
    let encoding = &comment["requestBody"]["content"][MULTIPART]["encoding"];
    assert_eq!(*encoding, json!({"photos": {"contentType": "image/png, image/jpeg"}}));
}

fn a_required_file_leaves_only_multipart(api: &Api) {
    let claim = api.operation("post", "/claims/{id}");
    assert_eq!(keys(&claim["requestBody"]["content"]), [MULTIPART]);
    let encoding = &claim["requestBody"]["content"][MULTIPART]["encoding"];
    assert_eq!(encoding["receipt"]["contentType"], "application/pdf");

    // The set-up ignores the path for this type.
    assert_eq!(api.body("post", "/claims/{id}", MULTIPART)["required"], json!(["id", "receipt"]));
    assert_eq!(parameter(claim, "id")["schema"], json!({"type": "string"}));
}

fn each_extractor_has_its_own_refusals(api: &Api) {
    for (method, path, expected) in [
        ("post", "/users", "400 413 415 422"),
        ("patch", "/users/{id}", "400 413 415 422"),
        ("get", "/search", "413 415 422"),
        ("get", "/files/{disk}/{*rest}", "400 422"),
        ("post", "/claims/{id}", ""),
        ("post", "/checked", "400 413 415 422"),
        ("post", "/raw", "400 413 415"),
    ] {
        let responses = api.operation(method, path)["responses"].as_object().into_iter().flatten();
        let problems = responses.filter(|(_, response)| response["content"].get(PROBLEM).is_some());
        assert_eq!(
            Vec::from_iter(problems.map(|(status, _)| &**status)).join(" "),
            expected,
            "{path}"
        );
    }
    let too_many = format!("/search?{}", "a=1&".repeat(10_001));
    let uris = [&too_many, "/search?_charset_=none", "/search", "/files/%FF/a", "/files/x/a"];
    assert_eq!(uris.map(|uri| api.get(uri).0), [413, 415, 422, 400, 422]);
}

fn a_problem_has_the_members_that_are_described(api: &Api) {
    let response = &api.operation("get", "/search")["responses"]["422"];
    let schema = resolve(&api.document, &response["content"][PROBLEM]["schema"]);
    for uri in ["/search?limit=x", "/search?_charset_=none"] {
        let (_, problem) = api.get(uri);
        assert_eq!(keys(&problem), keys(&schema["properties"]));
        let error = &schema["properties"]["errors"]["items"]["properties"];
        assert_eq!(keys(&problem["errors"][0]), keys(error));
    }
}
