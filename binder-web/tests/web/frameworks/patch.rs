//! `Patch<Post>`, applied to a post that has a title, a note and three stars.

use serde_json::json;

use super::client::Server;
use crate::multipart::{JSON, URLENCODED};

on_each_framework!(a_patch_merges, a_patch_is_strict, only_a_merge_patch_is_taken);

const MERGE_PATCH: &str = "application/merge-patch+json";

fn a_patch_merges(server: &Server) {
    for content_type in [MERGE_PATCH, JSON] {
        let reply =
            server.post("/ours/patch?title=x", content_type, r#"{"note": null, "stars": 4}"#);
        let post = json!({"title": "Stored", "note": null, "stars": 4});
        assert_eq!(reply.ok(), json!([post, ["note", "stars"]]));
    }
    let stored = json!({"title": "Stored", "note": "old", "stars": 3});
    assert_eq!(server.post("/ours/patch", MERGE_PATCH, "{}").ok(), json!([stored, []]));
}

fn a_patch_is_strict(server: &Server) {
    let reply =
        server.post("/ours/patch", JSON, r#"{"stars": "4", "title": "Far too long a title"}"#);
    assert_eq!(reply.status, 422);
    let errors = reply.json["errors"].as_array().unwrap();
    let codes = Vec::from_iter(errors.iter().map(|error| &error["code"]));
    assert_eq!(codes, ["typeMismatch", "length"]);

    for body in [r#"{"title": null}"#, "null", "7", r#""a""#] {
        assert_eq!(server.post("/ours/patch", JSON, body).status, 422, "{body}");
    }
    for body in ["", "{"] {
        assert_eq!(server.post("/ours/patch", JSON, body).status, 400, "{body}");
    }
}

fn only_a_merge_patch_is_taken(server: &Server) {
    let reply = server.post("/ours/patch", "application/json-patch+json", "[]");
    assert_eq!((reply.status, reply.header("accept-patch")), (415, MERGE_PATCH));
    let reply = server.post("/ours/patch", URLENCODED, "title=a");
    assert_eq!((reply.status, reply.header("accept")), (415, MERGE_PATCH));
}
