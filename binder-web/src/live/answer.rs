//! The response to a live request.

use std::collections::{BTreeMap, HashSet};
use std::fmt;

use binder_core::BindingResult;
use http::header::{CACHE_CONTROL, CONTENT_LANGUAGE, CONTENT_TYPE, VARY};
use http::{HeaderName, HeaderValue, Response, StatusCode};
use serde_json::json;

use super::names::dotted_path;
use crate::problem::Problem;

/// What a check found, as the response that its client expects. It holds no value to save.
#[must_use = "the handler has to return it"]
pub struct Answer {
    content: Content,
    locale: Option<String>,
}

enum Content {
    /// Each message under its key.
    Errors(Vec<(String, String)>),
    /// `None` leaves the field on the page as it is.
    Markup(Option<String>),
    /// The id is none of this type's. Another type of the same request may have it.
    NoInput(Problem),
}

impl Answer {
    /// An error that belongs to no field goes under the struct's own path.
    pub(super) fn all_errors(result: &BindingResult, prefix: &str) -> Self {
        let on_fields = result.field_errors().map(|it| (it.field(), it.message()));
        let all = on_fields.chain(result.global_errors().map(|it| ("", it.message())));
        Self::errors(
            all.map(|(path, message)| (dotted_path(prefix, path), message)).collect(),
            result,
        )
    }

    pub(super) fn errors(errors: Vec<(String, String)>, result: &BindingResult) -> Self {
        Self::new(Content::Errors(errors), result)
    }

    pub(super) fn markup(markup: Result<Option<String>, Problem>, result: &BindingResult) -> Self {
        Self::new(markup.map_or_else(Content::NoInput, Content::Markup), result)
    }

    fn new(content: Content, result: &BindingResult) -> Self {
        Self { content, locale: result.hints().locale().map(str::to_owned) }
    }

    /// Joins the answers for two structs of one request.
    ///
    /// ```
    /// # use binder_web::{Problem, live::{Answer, Live}};
    /// # #[derive(binder_core::Bindable)]
    /// # struct Address { city: String }
    /// async fn check_out(live: Live) -> Result<Answer, Problem> {
    ///     let ship = live.under("ship", ".").check::<Address>().await?;
    ///     let bill = live.under("bill", ".").named("billing").check::<Address>().await?;
    ///     Ok(ship.and(bill))
    /// }
    /// ```
    pub fn and(mut self, other: Self) -> Self {
        match (&mut self.content, other.content) {
            (Content::Errors(errors), Content::Errors(more)) => errors.extend(more),
            (Content::NoInput(_), found) => self.content = found,
            _ => {}
        }
        self
    }

    pub(crate) fn into_http(self) -> Response<Vec<u8>> {
        let (status, (name, value), body) = match self.content {
            Content::NoInput(problem) => return problem.to_response(),
            Content::Markup(markup) => (
                if markup.is_some() { StatusCode::OK } else { StatusCode::NO_CONTENT },
                (CONTENT_TYPE, "text/html; charset=utf-8"),
                markup.unwrap_or_default().into_bytes(),
            ),
            Content::Errors(errors) if errors.is_empty() => {
                let success = HeaderName::from_static("precognition-success");
                (StatusCode::NO_CONTENT, (success, "true"), Vec::new())
            }
            // The client parses no other type, not even `application/problem+json`.
            Content::Errors(errors) => (
                StatusCode::UNPROCESSABLE_ENTITY,
                (CONTENT_TYPE, "application/json"),
                body(&errors),
            ),
        };
        let mut response = Response::new(body);
        *response.status_mut() = status;
        let headers = response.headers_mut();
        headers.insert(name, HeaderValue::from_static(value));
        headers.insert(CACHE_CONTROL, HeaderValue::from_static("no-store"));
        headers.insert(VARY, HeaderValue::from_static("accept-language"));
        let language = self.locale.and_then(|tag| tag.parse().ok());
        headers.extend(language.map(|language| (CONTENT_LANGUAGE, language)));
        response
    }
}

fn body(errors: &[(String, String)]) -> Vec<u8> {
    let (mut by_key, mut seen) = (BTreeMap::<_, Vec<_>>::new(), HashSet::new());
    for (key, message) in errors.iter().filter(|error| seen.insert(*error)) {
        by_key.entry(key).or_default().push(message);
    }
    let first = errors.first().map(|(_, message)| message);
    json!({"message": first, "errors": by_key}).to_string().into_bytes()
}

/// Leaves out the content, which may be personal.
impl fmt::Debug for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Answer").finish_non_exhaustive()
    }
}
