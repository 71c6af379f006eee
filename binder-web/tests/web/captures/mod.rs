//! Requests from real clients bind to what was meant. See `tests/data/README.md`.

mod models;

use base64::prelude::{BASE64_STANDARD, Engine};
use binder_core::Values;
use binder_web::Setup;
use serde::Deserialize;
use serde_json::{Value, json};

pub(crate) use models::bind;

#[derive(Deserialize)]
pub(crate) struct Capture {
    pub(crate) id: String,
    /// `None` for a GET, whose body is its query string.
    pub(crate) content_type: Option<String>,
    body: Option<String>,
    body_base64: Option<String>,
    meant: Value,
}

pub(crate) fn all() -> Vec<Capture> {
    let lines = include_str!("../../data/captures.jsonl").lines();
    let captures: Vec<_> = lines.map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(captures.len(), 110);
    captures
}

impl Capture {
    pub(crate) fn body(&self) -> Vec<u8> {
        match &self.body {
            Some(text) => text.clone().into_bytes(),
            None => BASE64_STANDARD.decode(self.body_base64.as_ref().unwrap()).unwrap(),
        }
    }

    /// `outcome` is that of [`bind`], or `{"status": ...}` for a body that was refused.
    pub(crate) fn check(&self, outcome: &Value) {
        let expected = self.unreachable().unwrap_or_else(|| self.meant.clone());
        assert!(agrees(outcome, &expected), "{}:\n{outcome}\nis not\n{expected}", self.id);
    }

    /// What a capture gives where its client lost the data, or left it ambiguous or undeclared.
    fn unreachable(&self) -> Option<Value> {
        let errors = |errors: &[&str]| json!({ "errors": errors });
        let with = |key: &str, value: Value| {
            let mut meant = self.meant.clone();
            meant[key] = value;
            meant
        };
        let file = |name, text| with("file", json!({ "filename": name, "text": text }));
        Some(match self.id.as_str() {
            // `[object Object]`, or bare keys, in place of a struct.
            "jquery-param-traditional" | "requests-data-nested" | "urlsearchparams-object" => {
                errors(&["customer: typeMismatch", "items: typeMismatch"])
            }
            "qs-comma" | "qs-comma-values-only" => errors(&["items: typeMismatch"]),
            "qs-repeat" => errors(&["items[qty]: invalidPath", "items[sku]: invalidPath"]),
            // Text in place of a file.
            "formdata-null-values" | "htmx-post" | "chromium-file-one-urlencoded" => {
                errors(&["file: typeMismatch"])
            }
            "curl-d-unescaped-signs" => with("phone", json!(" 1 202 555 0142")),
            "curl-d-json-without-header" => json!({ "status": 415 }),
            // Character references may have been typed, so they stay as they are.
            "chromium-outside-windows-1252-urlencoded"
            | "chromium-outside-shift_jis-urlencoded" => {
                with("note", json!("&#321;&#261;ka &#127881;"))
            }
            "chromium-file-name-windows-1252-multipart" => {
                file("résumé \"final\" &#23653;&#27508;&#26360;.txt", "made-up text\n")
            }
            "chromium-file-name-percent-backslash-multipart" => {
                file("50\" a\\b;c.txt", "odd name\n")
            }
            id if id.starts_with("chromium-undeclared-windows") => {
                errors(&["name: invalidEncoding", "price: invalidEncoding"])
            }
            id if id.starts_with("chromium-undeclared-shift") => {
                errors(&["name: invalidEncoding", "note: invalidEncoding"])
            }
            _ => return None,
        })
    }
}

/// Numbers and times are compared by value. A field that `meant` leaves out must be empty.
fn agrees(actual: &Value, meant: &Value) -> bool {
    match (actual, meant) {
        (Value::Object(actual), Value::Object(meant)) => {
            let empty = [Value::Null, json!(false), json!(""), json!([]), json!({})];
            meant.iter().all(|(key, meant)| actual.get(key).is_some_and(|own| agrees(own, meant)))
                && actual.iter().all(|(key, own)| meant.contains_key(key) || empty.contains(own))
        }
        (Value::Array(actual), Value::Array(meant)) => {
            actual.len() == meant.len() && actual.iter().zip(meant).all(|(a, b)| agrees(a, b))
        }
        (Value::Number(actual), Value::Number(meant)) => actual.as_f64() == meant.as_f64(),
        // chrono prints seconds of zero, and a sign before a long year.
        (Value::String(actual), Value::String(meant)) if is_date_or_time(meant) => {
            [meant.clone(), format!("{meant}:00"), format!("+{meant}")].contains(actual)
        }
        _ => actual == meant,
    }
}

fn is_date_or_time(text: &str) -> bool {
    text.contains([':', '-']) && text.chars().all(|c| c.is_ascii_digit() || "-:.T".contains(c))
}

#[test]
fn each_capture_binds_to_what_was_meant() {
    for capture in all() {
        let values = match &capture.content_type {
            Some(content_type) => binder_web::read_bytes(content_type, &capture.body()),
            None => Ok(Values::from_urlencoded(capture.body())),
        };
        capture.check(&match values {
            Ok(values) => bind(&capture.id, values),
            Err(error) => json!({ "status": error.status().as_u16() }),
        });
    }
}

#[test]
fn a_server_that_is_told_reaches_the_undeclared_ones() {
    let mut reached = 0;
    for capture in all() {
        let (setup, content_type) = match capture.id.split_once("-undeclared-") {
            Some((_, rest)) => {
                let charset = rest.rsplit_once('-').unwrap().0;
                (Setup::new().charset(charset), capture.content_type.as_deref().unwrap())
            }
            None if capture.id == "curl-d-json-without-header" => {
                (Setup::new(), "application/json")
            }
            None => continue,
        };
        let values = setup.build().unwrap().read_bytes(content_type, &capture.body()).unwrap();
        assert!(agrees(&bind(&capture.id, values), &capture.meant), "{}", capture.id);
        reached += 1;
    }
    assert_eq!(reached, 5);
}
