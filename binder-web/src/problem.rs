//! Rejections, as RFC 9457 problem details.

use std::error::Error;
use std::fmt;
use std::sync::Arc;

use binder_core::{BindingResult, ErrorKind, FieldError, GlobalError};
use http::header::{ACCEPT, ACCEPT_ENCODING, CONTENT_LANGUAGE, CONTENT_TYPE, VARY};
use http::{HeaderName, HeaderValue, Response, StatusCode};
use serde::ser::{self, Serialize, SerializeMap, SerializeSeq, Serializer};

use crate::read::Fault;

pub(crate) type Reshape = Arc<dyn Fn(&Problem, &mut Response<Vec<u8>>) + Send + Sync>;

const ACCEPTED_TYPES: &str =
    "application/x-www-form-urlencoded, multipart/form-data, application/json";

/// Why a request was refused. A handler can return it, in axum and in actix-web.
///
/// It serializes as RFC 9457 problem details, with messages in the request's language:
///
/// ```json
/// {
///   "type": "about:blank",
///   "title": "Unprocessable Content",
///   "status": 422,
///   "detail": "Age must be a whole number",
///   "errors": [{
///     "field": "age",
///     "code": "typeMismatch",
///     "message": "Age must be a whole number",
///     "rejected": "old",
///     "arguments": {}
///   }]
/// }
/// ```
///
/// [`Setup::reshape_problems`](crate::Setup::reshape_problems) changes the response.
#[derive(Clone)]
pub struct Problem(Box<Details>);

#[derive(Clone)]
struct Details {
    result: BindingResult,
    /// `None` if the request was read, and its values were at fault.
    fault: Option<Fault>,
    origin: Origin,
    /// Whether it answers a request of live validation.
    is_for_check: bool,
}

/// What a problem needs from the input that it is about.
#[derive(Clone)]
pub(crate) struct Origin {
    pub(crate) reshape: Option<Reshape>,
    /// What was taken off the names before binding, and is put back for the client.
    pub(crate) prefix: String,
}

impl Problem {
    pub(crate) fn new(result: BindingResult, fault: Option<Fault>, origin: Origin) -> Self {
        Self(Box::new(Details { result, fault, origin, is_for_check: false }))
    }

    /// A live client reads a success or a 422 as the outcome of its check, so this will be neither.
    pub(crate) fn for_check(mut self) -> Self {
        self.0.is_for_check = true;
        self
    }

    /// The HTTP status: 400 malformed, 413 too large, 415 unsupported, 422 for errors in fields,
    /// and 500 for a mistake in the set-up or handler, or a failure of temporary storage or of a
    /// rule that awaits.
    pub fn status(&self) -> StatusCode {
        match status_of(self.result(), self.0.fault.as_ref()) {
            StatusCode::UNPROCESSABLE_ENTITY if self.0.is_for_check => StatusCode::BAD_REQUEST,
            status => status,
        }
    }

    /// The errors. A request that could not be read has one, which is global.
    pub fn result(&self) -> &BindingResult {
        &self.0.result
    }

    /// The response that the frameworks send, after any reshaping.
    pub fn to_response(&self) -> Response<Vec<u8>> {
        let mut response = Response::new(self.document(self.status()).to_json());
        *response.status_mut() = self.status();

        let headers = response.headers_mut();
        headers.insert(CONTENT_TYPE, HeaderValue::from_static("application/problem+json"));
        headers.insert(VARY, HeaderValue::from_static("accept-language"));
        let language = self.result().hints().locale().and_then(|tag| tag.parse().ok());
        headers.extend(language.map(|language| (CONTENT_LANGUAGE, language)));
        // RFC 9110, section 15.5.16: a 415 says what would have been accepted.
        headers.extend(match self.0.fault {
            Some(Fault::Coding(_)) => Some((ACCEPT_ENCODING, HeaderValue::from_static("identity"))),
            Some(Fault::ContentType(_) | Fault::NoContentType) => {
                Some((ACCEPT, HeaderValue::from_static(ACCEPTED_TYPES)))
            }
            Some(Fault::OtherType(expected)) => Some((ACCEPT, HeaderValue::from_static(expected))),
            // RFC 5789, section 2.2.
            Some(Fault::PatchType(_)) => Some((
                HeaderName::from_static("accept-patch"),
                HeaderValue::from_static("application/merge-patch+json"),
            )),
            _ => None,
        });

        if let Some(reshape) = &self.0.origin.reshape {
            let body = response.body().clone();
            let unshaped = self.0.is_for_check.then(|| response.clone());
            reshape(self, &mut response);
            if let Some(unshaped) = unshaped
                && matches!(response.status().as_u16(), ..400 | 422)
            {
                return unshaped;
            }
            // RFC 9457, section 3.1.2: the `status` member must be that of the response.
            if response.status() != self.status() && *response.body() == body {
                *response.body_mut() = self.document(response.status()).to_json();
            }
        }
        response
    }

    #[cfg(feature = "axum")]
    pub(crate) fn fault(&self) -> Option<&Fault> {
        self.0.fault.as_ref()
    }

    fn document(&self, status: StatusCode) -> Document<'_> {
        Document { problem: self, status }
    }

    /// The first message, since all of them together could be very long.
    fn detail(&self) -> Option<String> {
        let global = self.result().global_errors().map(GlobalError::message);
        self.result().field_errors().map(FieldError::message).chain(global).next()
    }
}

pub(crate) fn status_of(result: &BindingResult, fault: Option<&Fault>) -> StatusCode {
    match fault {
        Some(fault) => fault.class().0,
        None if is_server_fault(result) => StatusCode::INTERNAL_SERVER_ERROR,
        None if is_refused_whole(result) => StatusCode::PAYLOAD_TOO_LARGE,
        None => StatusCode::UNPROCESSABLE_ENTITY,
    }
}

/// Whether a field could not be checked through a mistake of the program.
pub(crate) fn is_server_fault(result: &BindingResult) -> bool {
    let global = result.global_errors().map(GlobalError::code);
    let mut codes = result.field_errors().map(FieldError::code).chain(global);
    codes.any(|code| matches!(code, "notAwaited" | "missingChoices"))
}

/// Whether the binder found too many values, and so bound none.
pub(crate) fn is_refused_whole(result: &BindingResult) -> bool {
    result.field_errors().next().is_some_and(|error| {
        error.field().is_empty() && matches!(error.kind(), ErrorKind::LimitExceeded { .. })
    })
}

/// With the type `about:blank`, the title is the status's phrase in RFC 9110.
fn title(status: StatusCode) -> &'static str {
    match status.as_u16() {
        // The `http` crate has older phrases for these two.
        413 => "Content Too Large",
        422 => "Unprocessable Content",
        _ => status.canonical_reason().unwrap_or_default(),
    }
}

impl Serialize for Problem {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.document(self.status()).serialize(serializer)
    }
}

/// A problem as it is sent with one status.
struct Document<'a> {
    problem: &'a Problem,
    status: StatusCode,
}

impl Document<'_> {
    fn to_json(&self) -> Vec<u8> {
        // Text and numbers under text keys always serialize.
        let json = serde_json::to_string(self).unwrap_or_default();
        // htmx 4 reads any answer as HTML, whatever its status and type, and a message may quote input.
        if self.problem.0.is_for_check { json.replace('<', r"\u003c") } else { json }.into_bytes()
    }
}

impl Serialize for Document<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(Some(5))?;
        object.serialize_entry("type", "about:blank")?;
        object.serialize_entry("title", title(self.status))?;
        object.serialize_entry("status", &self.status.as_u16())?;
        object.serialize_entry("detail", &self.problem.detail().unwrap_or_default())?;
        object.serialize_entry("errors", &Errors(&self.problem.0))?;
        object.end()
    }
}

struct Errors<'a>(&'a Details);

impl Serialize for Errors<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Details { result, origin: Origin { prefix, .. }, .. } = self.0;
        let mut list = serializer.serialize_seq(Some(result.error_count()))?;
        for error in result.field_errors() {
            if prefix.is_empty() && !error.field().is_empty() {
                list.serialize_element(error)?;
            } else {
                // The empty path is the request as a whole, which is no field.
                let field = Some(error.field()).filter(|field| !field.is_empty());
                let mut described = serde_json::to_value(error).map_err(ser::Error::custom)?;
                described["field"] = field.map(|field| with_prefix(prefix, field)).into();
                list.serialize_element(&described)?;
            }
        }
        result.global_errors().try_for_each(|error| list.serialize_element(error))?;
        list.end()
    }
}

pub(crate) fn with_prefix(prefix: &str, field: &str) -> String {
    let before_bracket = prefix.strip_suffix('.').filter(|_| field.starts_with('['));
    format!("{}{field}", before_bracket.unwrap_or(prefix))
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.status().as_u16(), title(self.status()))?;
        self.result().field_errors().try_for_each(|error| write!(f, "\n- {error}"))?;
        self.result().global_errors().try_for_each(|error| write!(f, "\n- {error}"))
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Problem")
            .field("status", &self.status())
            .field("result", self.result())
            .finish_non_exhaustive()
    }
}

/// The source is the I/O error behind a broken connection or a failure of temporary storage, or a
/// [`RuleFailure`](binder_core::RuleFailure). It is for logs, and is not sent to the client.
impl Error for Problem {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.0.fault.as_ref()?.source()
    }
}
