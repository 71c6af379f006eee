//! The models, set-up and handlers that both servers share.

use std::collections::BTreeMap;
use std::path::Path;

use binder_core::{Bindable, Hints, Messages, NumberFormat, Source};
use binder_web::{Binders, Input, Problem, Setup, Submitted, UploadedFile, Valid};
use http::{HeaderValue, StatusCode};
use serde::Serialize;
use serde_json::json;

use super::drop_in_app::Post;
use crate::captures;

#[derive(Bindable, Clone, Serialize)]
pub(super) struct User {
    id: Option<String>,
    name: String,
    age: Option<u8>,
    tags: Vec<String>,
    admin: bool,
    #[bind(secret)]
    pin: Option<u16>,
}

#[derive(Bindable, Serialize)]
#[bind(rename_all = "camelCase")]
pub(super) struct Pinned {
    #[bind(from = "path")]
    id: u32,
    #[bind(from = "query")]
    page: Option<u32>,
    #[bind(from = "body")]
    text: Option<String>,
    #[bind(from = "header")]
    x_user_id: Option<u32>,
    #[bind(flatten)]
    client: Client,
    trace: Option<Trace>,
    host: Option<String>,
}

#[derive(Bindable, Serialize)]
struct Client {
    #[bind(from = "header", rename = "X-GitHub-Event", alias = "old_event")]
    events: Vec<String>,
}

#[derive(Bindable, Serialize)]
struct Trace {
    #[bind(from = "header")]
    span: String,
    #[bind(from = "header")]
    all: BTreeMap<String, String>,
    #[bind(from = "header", rename = "b3.flags")]
    flags: Option<u8>,
    parent: Option<Box<Self>>,
}

#[derive(Bindable, Serialize)]
struct Address {
    city: String,
    gift: bool,
}

#[derive(Bindable)]
pub(super) struct Upload {
    #[check(extension("bin"), file_size(min = 1))]
    file: UploadedFile,
}

#[derive(Bindable, Serialize)]
pub(super) struct Lists {
    #[bind(from = "header", split = ',')]
    ids: Vec<u8>,
    #[bind(from = "header", split = ';')]
    cookie: Option<Vec<String>>,
    /// Split by the set-up's `split_lists`.
    #[bind(from = "header")]
    via: Vec<String>,
    #[bind(from = "header")]
    all: BTreeMap<String, Vec<String>>,
    #[bind(from = "header")]
    single: Option<String>,
}

#[derive(Bindable)]
struct Parcel {
    weight: f64,
}

#[derive(Bindable)]
pub(super) struct NotSetUp {}

/// The set-ups of the application and of its routers.
#[derive(Clone)]
pub(super) struct Setups {
    pub(super) app: Binders,
    pub(super) staff: Binders,
    pub(super) small: Binders,
    pub(super) body_only: Binders,
    pub(super) drop_in: Binders,
}

pub(super) fn setups(temp_dir: &Path) -> Setups {
    let app = Setup::new()
        .temp_dir(temp_dir)
        .split_lists(',')
        .binder::<User>(|user| user.allow(["id", "name", "age", "tags", "pin"]))
        .binder::<Pinned>(|pinned| pinned.ignore_unknown(false))
        .binder::<Address>(|address| address)
        .named::<Address>("billing", |address| address.deny(["gift"]))
        .binder::<Parcel>(|parcel| parcel.convert::<f64>(NumberFormat::localized()))
        .binder::<Vec<u8>>(|list| list)
        .binder::<Lists>(|lists| lists)
        .binder::<Upload>(|upload| upload);
    let staff = (app.clone().max_text(4 << 20).charset("windows-1252").ignore_unknown(false))
        .binder::<User>(|user| user.allow(["admin"]));
    let small = app.clone().max_request(200).max_values(3).reshape_problems(|problem, response| {
        if problem.status() == 422 {
            *response.status_mut() = StatusCode::BAD_REQUEST;
            *response.body_mut() =
                json!({ "faults": problem.result().error_count() }).to_string().into();
            response
                .headers_mut()
                .insert("content-type", HeaderValue::from_static("application/json"));
        }
    });
    let body_only = (app.clone().ignore_unknown(false))
        .ignore_source::<User>(Source::Query)
        .ignore_source::<User>(Source::Path);
    let drop_in = (Setup::new().max_text(100).max_values(3))
        .messages(Messages::new().with_catalogue("en", "typeMismatch = No good").unwrap())
        .binder::<Post>(|post| post.allow(["title"]).max_values(100));
    Setups {
        body_only: body_only.build().unwrap(),
        drop_in: drop_in.build().unwrap(),
        app: app.build().unwrap(),
        staff: staff.build().unwrap(),
        small: small.build().unwrap(),
    }
}

/// What the middleware of `/french` puts into a request's extensions.
pub(super) fn french() -> Hints {
    Hints::new().with_locale("fr")
}

pub(super) async fn echo<T: Serialize>(Valid(value): Valid<T>) -> String {
    json!(value).to_string()
}

pub(super) async fn page(mut user: Submitted<User>) -> String {
    if user.valid().is_some_and(|user| user.name == "root") {
        user.result_mut().reject_value("name", "taken");
    }
    let (status, value, result) = (user.status().as_u16(), user.valid(), user.result());
    json!({ "status": status, "value": value, "result": result, "age": user.field_value("age") })
        .to_string()
}

pub(super) async fn patch(input: Input) -> Result<String, Problem> {
    let tags = vec!["old".to_owned()];
    let mut user =
        User { id: None, name: "Ada".into(), age: Some(36), tags, admin: true, pin: None };
    let result = input.apply(&mut user)?;
    Ok(json!({ "user": user, "changed": Vec::from_iter(result.changed()) }).to_string())
}

pub(super) async fn check_out(input: Input) -> Result<String, Problem> {
    let ship: Address = input.under("ship", ".").valid()?;
    let bill: Address = input.under("bill", ".").named("billing").valid()?;
    Ok(json!({ "ship": ship, "bill": bill }).to_string())
}

pub(super) async fn parcel(input: Input) -> Result<String, Problem> {
    let parcel: Parcel = input.valid()?;
    let form = input.form(Some(&parcel))?;
    let drawn = form.field("weight").unwrap().text();
    Ok(json!([parcel.weight, drawn, form.locale(), input.hints().locale()]).to_string())
}

pub(super) async fn misnamed(input: Input) -> Result<String, Problem> {
    Ok(input.named("biling").valid::<Address>()?.city)
}

pub(super) async fn not_set_up(_: Submitted<NotSetUp>) -> &'static str {
    "{}"
}

pub(super) async fn upload(Valid(Upload { file }): Valid<Upload>) -> String {
    let sum: u64 = file.bytes().unwrap().into_iter().map(u64::from).sum();
    json!({ "size": file.size(), "sum": sum }).to_string()
}

pub(super) fn capture(id: &str, input: &Input) -> String {
    captures::bind(id, input.values().clone()).to_string()
}
