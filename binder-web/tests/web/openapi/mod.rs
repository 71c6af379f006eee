//! One API in utoipa and in aide, and what the finished documents say of it.

mod app;
mod described;
mod finishing;
mod names;

use serde_json::Value;

/// Follows a reference to a component.
fn resolve<'a>(document: &'a Value, schema: &'a Value) -> &'a Value {
    match schema["$ref"].as_str() {
        Some(reference) => document.pointer(&reference[1..]).expect(reference),
        None => schema,
    }
}

fn keys(object: &Value) -> Vec<&str> {
    let mut keys = Vec::from_iter(object.as_object().unwrap().keys().map(String::as_str));
    keys.sort_unstable();
    keys
}

/// Each parameter as `place name`, with a `!` if it is required.
fn parameters(operation: &Value) -> Vec<String> {
    let all = operation["parameters"].as_array().into_iter().flatten();
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let mark = |parameter: &Value| if parameter["required"] == true { "!" } else { "" };
    all.map(|it| text(&it["in"]) + " " + &text(&it["name"]) + mark(it)).collect()
}

fn parameter<'a>(operation: &'a Value, name: &str) -> &'a Value {
    operation["parameters"].as_array().unwrap().iter().find(|it| it["name"] == name).expect(name)
}
