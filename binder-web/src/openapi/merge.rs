//! Adding what the binders say to what the program wrote.
//!
//! A binder decides the schema of a request, and whether it is required. Descriptions, examples
//! and responses that the program wrote stay.

use serde_json::{Map, Value, json};

/// Merges `described`, which has the members of an operation object, into `operation`.
pub(super) fn operation(operation: &mut Value, described: &Value) {
    let mut parameters = list(&described["parameters"]).to_vec();
    for written in list(&operation["parameters"]) {
        match parameters.iter_mut().find(|it| is_same_parameter(it, written)) {
            Some(parameter) => {
                let decided =
                    ["allowEmptyValue", "content", "explode", "required", "schema", "style"];
                keep(parameter, written, &decided);
            }
            None => parameters.push(written.clone()),
        }
    }
    operation["parameters"] = parameters.into();
    operation["requestBody"] =
        request_body(described.get("requestBody"), &operation["requestBody"]);
    for (status, problem) in members(&described["responses"]) {
        response(&mut operation["responses"], status, problem);
    }
    if let Some(operation) = operation.as_object_mut() {
        let nothing = [Value::Null, json!([]), json!({})];
        let merged = ["parameters", "requestBody", "responses"];
        operation.retain(|name, value| !(merged.contains(&&**name) && nothing.contains(value)));
    }
}

pub(super) fn is_same_parameter(a: &Value, b: &Value) -> bool {
    let name = |it: &Value| match it["name"].as_str() {
        Some(name) if it["in"] == "header" => Some(name.to_ascii_lowercase()),
        name => name.map(str::to_owned),
    };
    a["in"] == b["in"] && name(a) == name(b)
}

fn request_body(described: Option<&Value>, written: &Value) -> Value {
    // For a `request_body` with no type, utoipa writes a media type with no name.
    let mut media_types = members(&written["content"]).filter(|(name, _)| !name.is_empty());
    let Some(mut body) = described.cloned() else {
        let is_stated = media_types.next().is_some() || written.get("$ref").is_some();
        return if is_stated { written.clone() } else { Value::Null };
    };
    keep(&mut body, written, &["$ref", "content", "required"]);
    for (media_type, media) in media_types {
        match body["content"].get_mut(media_type) {
            Some(described) => keep(described, media, &["encoding", "schema"]),
            None => body["content"][media_type] = media.clone(),
        }
    }
    body
}

/// A response that is there already gains only the media types that it lacks.
fn response(responses: &mut Value, status: &str, problem: &Value) {
    if responses.get(status).is_none() {
        // The new status takes over from a range or the default, so it keeps their bodies.
        let range = format!("{}XX", &status[..1]);
        let wider = responses.get(range).or_else(|| responses.get("default"));
        let mut new = json!({"description": problem["description"]});
        keep(&mut new, wider.unwrap_or(&Value::Null), &["$ref", "description"]);
        responses[status] = new;
    }
    let response = &mut responses[status];
    for (media_type, media) in members(&problem["content"]) {
        if response.get("$ref").is_none() && response["content"].get(media_type).is_none() {
            response["content"][media_type] = media.clone();
        }
    }
}

/// Copies the members of `written` into `described`, but for those that the binder `decides`.
fn keep(described: &mut Value, written: &Value, decides: &[&str]) {
    for (name, value) in members(written).filter(|(name, _)| !decides.contains(&name.as_str())) {
        described[name] = match (&**name, value.as_str(), described[name].as_str()) {
            // The binder's text may state a rule.
            ("description", Some(written), Some(own)) if written != own => {
                format!("{written}\n\n{own}").into()
            }
            _ => value.clone(),
        };
    }
}

pub(super) fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

pub(super) fn members(value: &Value) -> impl Iterator<Item = (&String, &Value)> {
    value.as_object().into_iter().flat_map(Map::iter)
}
