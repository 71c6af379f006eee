//! No request type here derives anything of utoipa's or of schemars'.

use std::collections::BTreeMap;

use aide::axum::ApiRouter;
use aide::axum::routing::{get, patch, post};
use axum::{Extension, Router};
use binder_core::{Bindable, Source};
use binder_web::extract::{Form, Json, Patch, Path, Query};
use binder_web::openapi::{self, OptionOf};
use binder_web::{Binders, Input, Problem, Setup, Submitted, UploadedFile, Valid};
use serde::Serialize;
use serde_json::{Value, json};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

#[derive(Bindable, Clone)]
pub(super) struct User {
    #[check(length(min = 3, max = 32))]
    name: String,

    #[check(keys(length(max = 2)))]
    names: Option<BTreeMap<String, String>>,
    position: Option<(f64, f64)>,
    #[bind(default)]
    admin: bool,
}

pub(super) mod shown {
    #[derive(schemars::JsonSchema, serde::Serialize, utoipa::ToSchema)]
    pub(crate) struct User {
        pub(crate) id: u64,
    }
}

#[derive(Bindable, Serialize)]
pub(super) struct Search {
    /// What to look for.
    #[check(length(min = 2))]
    words: String,
    #[bind(default = 20)]
    #[check(range(max = 100))]
    limit: u8,
    tags: Vec<String>,
    #[bind(split = ',')]
    ids: Vec<u32>,
    #[bind(rename = "page.size")]
    size: Option<u8>,
    labels: BTreeMap<String, u8>,
    near: Option<Place>,
    #[check(length(max = 3))]
    sort: Vec<Sort>,
    #[bind(flatten)]
    owner: Owner,
    period: Option<Period>,
    #[bind(read_only, default)]
    hits: u32,
}

#[derive(Bindable, Serialize)]
struct Place {
    city: String,
    point: Option<(i8, i8)>,
    within: Option<Box<Self>>,
}

#[derive(Bindable, Serialize)]
struct Sort {
    by: Column,
    descending: bool,
}

#[derive(Bindable, Serialize)]
enum Column {
    Name,
    Age,
}

#[derive(Bindable, Serialize)]
struct Owner {
    owner: Option<String>,
}

#[derive(Bindable, Serialize)]
#[bind(tag = "kind")]
enum Period {
    Always,
    Last { days: u8 },
}

#[derive(Bindable)]
pub(super) struct Comment {
    post: u32,
    #[bind(from = "query")]
    preview: bool,
    #[bind(from = "header")]
    request_id: u32,
    #[bind(from = "header", split = ',')]
    flags: Vec<u8>,
    #[check(length(max = 500))]
    text: String,
    notify: bool,
    #[check(each(content_type("image/png", "image/jpeg")))]
    photos: Vec<UploadedFile>,
    replies: Vec<Reply>,
}

#[derive(Bindable)]
struct Reply {
    post: u32,
}

#[derive(Bindable)]
pub(super) struct Claim {
    id: u8,
    #[check(content_type("application/pdf"))]
    receipt: UploadedFile,
}

#[derive(Bindable)]
pub(super) struct Login {
    name: String,
    #[bind(secret)]
    password: String,
}

#[derive(Bindable)]
pub(super) struct Member {
    #[check(range(min = 1))]
    user: u8,
    team: String,
}

#[utoipa::path(
    post,
    path = "/users",
    params(Json<User>),
    request_body(description = "Who joins."),
    responses((status = 200, description = "The user.", body = shown::User)),
)]
async fn create(_user: Json<User>) -> Json<shown::User> {
    Json(shown::User { id: 1 })
}

#[utoipa::path(patch, path = "/users/{id}", params(Path<u8>, Patch<User>))]
async fn update(_id: Path<u8>, patch: Patch<User>) -> Result<(), Problem> {
    let mut user = User { name: "Ada".into(), names: None, position: None, admin: false };
    patch.apply(&mut user).map(drop)
}

#[utoipa::path(post, path = "/close", params(OptionOf<Json<String>>), request_body())]
async fn close(_reason: Option<Json<String>>) {}

#[utoipa::path(get, path = "/search", params(Query<Search>))]
async fn search(Query(search): Query<Search>) -> String {
    json!(search).to_string()
}

#[utoipa::path(get, path = "/any", params(Query<Vec<(String, u8)>>))]
async fn any(_pairs: Query<Vec<(String, u8)>>) {}

#[utoipa::path(method(get, post), path = "/login", params(Form<Login>), request_body())]
async fn log_in(_login: Form<Login>) {}

#[utoipa::path(get, path = "/teams/{team}/users/{user}/{tab}", params(Path<Member>))]
async fn member(_member: Path<Member>) {}

#[utoipa::path(get, path = "/files/{disk}/{*rest}", params(Path<(u8, String)>))]
async fn file(_file: Path<(u8, String)>) {}

#[utoipa::path(post, path = "/posts/{post}/comments", params(Valid<Comment>))]
async fn comment(_comment: Valid<Comment>) {}

#[utoipa::path(post, path = "/claims/{id}", params(Submitted<Claim>))]
async fn claim(_claim: Submitted<Claim>) {}

#[utoipa::path(post, path = "/checked", params(Submitted<Login>), responses(Problem))]
async fn checked(login: Submitted<Login>) -> Result<(), Problem> {
    login.into_result().map(drop)
}

#[utoipa::path(get, path = "/teams/{team}", params(Valid<Member>))]
async fn team(_member: Valid<Member>) {}

#[utoipa::path(post, path = "/raw", params(Input))]
async fn raw(_input: Input) {}

pub(super) fn setup() -> Setup {
    Setup::new()
        .binder::<Comment>(|comment| comment)
        .binder::<Claim>(|claim| claim)
        .ignore_source::<Claim>(Source::Path)
        .binder::<Login>(|login| login.ignore_unknown(false))
        .binder::<Member>(|member| member)
}

/// Only the staff's router lets input set `admin`.
fn binders() -> [Binders; 2] {
    [setup().binder::<User>(|user| user.deny(["admin"])), setup()].map(|it| it.build().unwrap())
}

fn finish(api: &impl Serialize, [app, staff]: &[Binders; 2]) -> Value {
    let binders_for = |_: &_, path: &str| if path.starts_with("/staff/") { staff } else { app };
    openapi::finish_with(api, binders_for).unwrap()
}

pub(super) fn with_utoipa() -> (Router, Value) {
    let binders = binders();
    let staff = OpenApiRouter::new().routes(routes!(create)).layer(Extension(binders[1].clone()));
    let (router, mut api) = OpenApiRouter::new()
        .routes(routes!(create))
        .routes(routes!(update))
        .routes(routes!(close))
        .routes(routes!(search))
        .routes(routes!(any))
        .routes(routes!(log_in))
        .routes(routes!(member))
        .routes(routes!(file))
        .routes(routes!(comment))
        .routes(routes!(claim))
        .routes(routes!(checked))
        .routes(routes!(team))
        .routes(routes!(raw))
        .nest("/staff", staff)
        .layer(Extension(binders[0].clone()))
        .split_for_parts();
    // Two handlers serve two operations each, whose ids must differ.
    for path in ["/staff/users", "/login"] {
        api.paths.paths.get_mut(path).unwrap().post.as_mut().unwrap().operation_id = None;
    }
    (router, finish(&api, &binders))
}

pub(super) fn with_aide() -> (Router, Value) {
    let (binders, mut api) = (binders(), aide::openapi::OpenApi::default());
    let staff = ApiRouter::new().api_route("/users", post(create));
    let router = ApiRouter::new()
        .api_route("/users", post(create))
        .api_route("/users/{id}", patch(update))
        .api_route("/close", post(close))
        .api_route("/search", get(search))
        .api_route("/any", get(any))
        .api_route("/login", get(log_in).post(log_in))
        .api_route("/teams/{team}/users/{user}/{tab}", get(member))
        .api_route("/files/{disk}/{*rest}", get(file))
        .api_route("/posts/{post}/comments", post(comment))
        .api_route("/claims/{id}", post(claim))
        .api_route("/checked", post(checked))
        .api_route("/teams/{team}", get(team))
        .api_route("/raw", post(raw))
        .nest("/staff", staff.layer(Extension(binders[1].clone())))
        .finish_api(&mut api)
        .layer(Extension(binders[0].clone()));
    (router, finish(&api, &binders))
}
