//! One API, to be served with the framework's own extractors and with those that replace them.

use std::collections::BTreeMap;
use std::ops::Deref;

use binder_core::Bindable;
use binder_web::Problem;
use binder_web::extract::{Json, Patch};
use serde::{Deserialize, Serialize};
use serde_json::json;

pub(super) type Map = BTreeMap<String, String>;
pub(super) type Documents = BTreeMap<String, serde_json::Value>;

#[derive(Bindable, Clone, Deserialize, Serialize)]
pub(super) struct Post {
    #[check(length(max = 12))]
    title: String,
    note: Option<String>,
    stars: Option<u8>,
}

#[derive(Bindable, Deserialize, Serialize)]
pub(super) struct Open {
    page: Option<u8>,
    #[bind(flatten)]
    #[serde(flatten)]
    rest: Map,
}

#[derive(Bindable, Deserialize, Serialize)]
pub(super) struct Located {
    id: u32,
    name: String,
}

#[derive(Bindable, Deserialize, Serialize)]
pub(super) struct Nested {
    tags: Vec<String>,
    posts: Vec<Post>,
}

#[derive(Bindable, Deserialize, Serialize)]
pub(super) struct Owned {
    #[bind(from = "body")]
    text: String,
    owners: Vec<Owner>,
}

#[derive(Bindable, Deserialize, Serialize)]
struct Owner {
    #[bind(from = "header")]
    user_id: Option<u32>,
}

#[derive(Bindable, Deserialize, Serialize)]
pub(super) struct Paged {
    #[bind(from = "query")]
    page: Option<u8>,
}

#[derive(Bindable, Deserialize, Serialize)]
#[bind(untagged)]
#[serde(untagged)]
pub(super) enum Sort {
    ByName { name: String },
    ByDay { day: String },
}

#[derive(Bindable, Deserialize, Serialize)]
pub(super) struct Dotted {
    #[bind(rename = "page[size]")]
    #[serde(rename = "page[size]")]
    size: u8,
}

pub(super) async fn echo<E: Deref<Target: Serialize>>(extracted: E) -> String {
    json!(*extracted).to_string()
}

pub(super) async fn caught(post: Result<Json<Post>, Problem>) -> Json<usize> {
    post.map_or_else(|problem| problem.result().error_count(), |_| 0).into()
}

/// Gives the stored post as the patch leaves it, and the fields that changed.
pub(super) async fn patched(patch: Patch<Post>) -> Result<String, Problem> {
    let mut post = Post { title: "Stored".into(), note: Some("old".into()), stars: Some(3) };
    let result = patch.apply(&mut post)?;
    Ok(json!([post, Vec::from_iter(result.changed())]).to_string())
}

/// Adds the routes to `$router`, with whichever four extractors are in scope.
macro_rules! drop_in_routes {
    ($router:expr, $to:ident, $tail:literal) => {{
        use serde_json::json;
        use $crate::frameworks::drop_in_app::*;

        async fn all(id: Path<u32>, query: Query<Map>, post: Json<Post>) -> String {
            json!([*id, *query, *post]).to_string()
        }
        async fn maybe(post: Option<Json<Post>>) -> String {
            json!(post.is_some()).to_string()
        }
        async fn maybe_id(id: Option<Path<u32>>) -> String {
            json!(id.map(|id| *id)).to_string()
        }

        $router
            .route("/all/{id}", $to(all))
            .route("/json", $to(async |post: Json<Post>| post))
            .route("/json/list", $to(echo::<Json<Vec<Post>>>))
            .route("/json/number", $to(echo::<Json<u32>>))
            .route("/json/option", $to(echo::<Json<Option<Map>>>))
            .route("/json/any", $to(echo::<Json<serde_json::Value>>))
            .route("/json/sort", $to(echo::<Json<Option<Sort>>>))
            .route("/json/unit", $to(echo::<Json<()>>))
            .route("/form/any", $to(echo::<Form<serde_json::Value>>))
            .route("/query/any", $to(echo::<Query<serde_json::Value>>))
            .route("/form/values", $to(echo::<Form<Documents>>))
            .route("/query/values", $to(echo::<Query<Documents>>))
            .route("/query/sort", $to(echo::<Query<Sort>>))
            .route("/query/dotted", $to(echo::<Query<Dotted>>))
            .route("/json/map", $to(echo::<Json<Map>>))
            .route("/json/nested", $to(echo::<Json<Nested>>))
            .route("/json/pinned", $to(echo::<Json<Owned>>))
            .route("/json/maybe", $to(maybe))
            .route("/json/caught", $to(caught))
            .route("/patch", $to(patched))
            .route("/form", $to(echo::<Form<Post>>))
            .route("/form/map", $to(echo::<Form<Map>>))
            .route("/form/open", $to(echo::<Form<Open>>))
            .route("/form/pairs", $to(echo::<Form<Vec<(String, String)>>>))
            .route("/form/reply", $to(async || Form([("a", "b c")])))
            .route("/query", $to(echo::<Query<Post>>))
            .route("/query/map", $to(echo::<Query<Map>>))
            .route("/query/open", $to(echo::<Query<Open>>))
            .route("/query/pairs", $to(echo::<Query<Vec<(String, String)>>>))
            .route("/query/nested", $to(echo::<Query<Nested>>))
            .route("/query/pinned", $to(echo::<Query<Paged>>))
            .route("/number/{id}", $to(echo::<Path<u32>>))
            .route("/number/{id}/{name}", $to(echo::<Path<u32>>))
            .route("/text/{name}", $to(echo::<Path<String>>))
            .route("/tuple/{id}", $to(echo::<Path<(u32, String)>>))
            .route("/tuple/{id}/{name}", $to(echo::<Path<(u32, String)>>))
            .route("/tuple/{id}/{name}/{more}", $to(echo::<Path<(u32, String)>>))
            .route("/list/{id}/{name}", $to(echo::<Path<Vec<String>>>))
            .route("/pairs/{id}/{name}", $to(echo::<Path<Vec<(String, String)>>>))
            .route("/map/{id}/{name}", $to(echo::<Path<Map>>))
            .route("/struct/{name}/{id}/{more}", $to(echo::<Path<Located>>))
            .route("/pinned/{page}", $to(echo::<Path<Paged>>))
            .route("/maybe", $to(maybe_id))
            .route("/maybe/{id}", $to(maybe_id))
            .route(concat!("/tail/{id}/", $tail), $to(echo::<Path<(u32, String)>>))
            .route(concat!("/segments/{id}/", $tail), $to(echo::<Path<(u32, Vec<String>)>>))
    }};
}
