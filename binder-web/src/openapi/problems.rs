//! The responses of a [`Problem`].

use binder_core::{Binder, Hints};
use binder_schema::openapi::Components;
use http::header::CONTENT_TYPE;
use serde_json::{Value, json};

use crate::read::Fault;
use crate::{Binders, Problem};

/// What a client can do wrong. Each has a status of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Refusal {
    Malformed,
    TooLarge,
    Unsupported,
    Invalid,
}

impl Refusal {
    pub(super) const ALL: [Self; 4] =
        [Self::Malformed, Self::TooLarge, Self::Unsupported, Self::Invalid];

    /// The status and the response object. They come from a sample, since the set-up may reshape it.
    pub(super) fn response(self, binders: &Binders, components: &mut Components) -> (u16, Value) {
        let problem = self.sample(binders);
        let sent = problem.to_response();
        let mut usual = json!(problem);
        let body: Value = serde_json::from_slice(sent.body()).unwrap_or_default();
        for follows_the_status in ["status", "title"] {
            usual[follows_the_status] = body[follows_the_status].clone();
        }

        let mut response = json!({"description": self.description()});
        let content_type = sent.headers().get(CONTENT_TYPE).and_then(|it| it.to_str().ok());
        let media_type = content_type.and_then(|it| it.split(';').next());
        if let Some(media_type) = media_type.filter(|_| !sent.body().is_empty()) {
            response["content"][media_type.trim()] = match has_all_members(&body, &usual) {
                true => json!({"schema": components.add("Problem", schema())}),
                false => json!({}),
            };
        }
        (sent.status().as_u16(), response)
    }

    fn sample(self, binders: &Binders) -> Problem {
        let fault = match self {
            Self::Malformed => Fault::CutOff(None),
            Self::TooLarge => Fault::Capped,
            Self::Unsupported => Fault::NoContentType,
            Self::Invalid => {
                let (_, result) = Binder::<Vec<u8>>::new().construct([("[0]", "x")]).into_parts();
                return Problem::new(result, None, binders.origin(""));
            }
        };
        binders.refuse(fault, &Hints::new())
    }

    fn description(self) -> &'static str {
        match self {
            Self::Malformed => "The request is malformed.",
            Self::TooLarge => "The request has too many bytes, files or values.",
            Self::Unsupported => "The media type, charset or encoding is not supported.",
            Self::Invalid => "Some values are missing or not valid.",
        }
    }
}

/// RFC 9457 lets a problem have further members.
fn has_all_members(body: &Value, usual: &Value) -> bool {
    let mut members = usual.as_object().into_iter().flatten();
    members.all(|(name, value)| !value.is_null() && body[name] == *value)
}

fn schema() -> Value {
    let error = json!({
        "type": "object",
        "required": ["field", "code", "message", "rejected", "arguments"],
        "properties": {
            "field": {
                "type": ["string", "null"],
                "description": "The path of the field, or null for the request as a whole.",
                "examples": ["items[0].qty"],
            },
            "code": {"type": "string", "examples": ["typeMismatch"]},
            "message": {
                "type": "string",
                "description": "In the language that `Accept-Language` chose.",
                "examples": ["Qty must be a whole number"],
            },
            "rejected": {
                "type": ["string", "null"],
                "description": "The text that was sent, if it can be shown.",
                "examples": ["two"],
            },
            "arguments": {"type": "object", "description": "What the rule asks, such as `max`."},
        },
    });
    json!({
        "type": "object",
        "description": "Why a request was refused, as the problem details of RFC 9457.",
        "required": ["type", "title", "status", "detail", "errors"],
        "properties": {
            "type": {"type": "string", "format": "uri-reference", "examples": ["about:blank"]},
            "title": {"type": "string", "description": "The phrase of the status."},
            "status": {"type": "integer", "minimum": 100, "maximum": 599},
            "detail": {"type": "string", "description": "The message of the first error."},
            "errors": {"type": "array", "items": error},
        },
    })
}
