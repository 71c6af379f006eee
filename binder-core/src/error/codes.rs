//! Message codes: the keys under which an error's message is looked up, most specific first.

use std::sync::Arc;

use crate::path::{Notation, Segments};

/// Expands an error's code into message codes, as Spring's `MessageCodesResolver` does.
///
/// The last of the codes is the one that [`FieldError::code`](crate::FieldError::code) returns.
pub trait CodeResolver: Send + Sync + 'static {
    /// The codes of an error on the whole object.
    fn global_codes(&self, code: &str, object: &str) -> Vec<String>;

    /// The codes of an error on a field. A name that is no field has no type.
    fn field_codes(
        &self,
        code: &str,
        object: &str,
        field: &str,
        type_name: Option<&str>,
    ) -> Vec<String>;
}

/// Where the error's code stands in a message code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CodeFormat {
    /// `typeMismatch.order.count`
    #[default]
    Prefix,
    /// `order.count.typeMismatch`
    Postfix,
}

/// Spring's order of codes: object and path, path, last name, type, and the code alone. Paths
/// are given with their indexes, and then without.
///
/// ```
/// use binder_core::{CodeResolver, DefaultCodeResolver};
///
/// let codes = DefaultCodeResolver::new().field_codes("range", "order", "items[0].qty", Some("u32"));
/// assert_eq!(codes, [
///     "range.order.items[0].qty",
///     "range.order.items.qty",
///     "range.items[0].qty",
///     "range.items.qty",
///     "range.qty",
///     "range.u32",
///     "range",
/// ]);
/// ```
#[derive(Clone, Debug, Default)]
pub struct DefaultCodeResolver {
    prefix: String,
    format: CodeFormat,
}

impl DefaultCodeResolver {
    /// No prefix, and the error's code first.
    pub fn new() -> Self {
        Self::default()
    }

    /// Puts `prefix` before every code.
    #[must_use]
    pub fn prefix(self, prefix: impl Into<String>) -> Self {
        Self { prefix: prefix.into(), ..self }
    }

    /// Chooses where the error's code stands.
    #[must_use]
    pub fn format(self, format: CodeFormat) -> Self {
        Self { format, ..self }
    }

    fn join(&self, code: &str, object: &str, field: &str) -> String {
        let parts = match self.format {
            CodeFormat::Prefix => [code, object, field],
            CodeFormat::Postfix => [object, field, code],
        };
        let length = parts.iter().map(|part| part.len() + 1).sum::<usize>();
        let mut joined = String::with_capacity(self.prefix.len() + length);
        joined.push_str(&self.prefix);
        for (position, part) in parts.into_iter().filter(|part| !part.is_empty()).enumerate() {
            joined.extend([if position == 0 { "" } else { "." }, part]);
        }
        joined
    }
}

impl CodeResolver for DefaultCodeResolver {
    fn global_codes(&self, code: &str, object: &str) -> Vec<String> {
        distinct([self.join(code, object, ""), self.join(code, "", "")])
    }

    fn field_codes(
        &self,
        code: &str,
        object: &str,
        field: &str,
        type_name: Option<&str>,
    ) -> Vec<String> {
        let paths = shedding_indexes(field);
        let last_names = last_name(field).map(shedding_indexes).unwrap_or_default();
        let unqualified = paths.iter().chain(&last_names).map(String::as_str).chain(type_name);
        distinct(
            (paths.iter().map(|path| self.join(code, object, path)))
                .chain(
                    unqualified
                        .filter(|name| !name.is_empty())
                        .map(|name| self.join(code, "", name)),
                )
                .chain([self.join(code, "", "")]),
        )
    }
}

fn distinct(codes: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut seen = Vec::new();
    for code in codes {
        if !seen.contains(&code) {
            seen.push(code);
        }
    }
    seen
}

/// Each segment of `path` as it is spelled, and whether it is an index or key.
fn spelled_segments(path: &str) -> Vec<(&str, bool)> {
    let mut segments = Segments::new(path);
    let mut spelled = Vec::new();
    let mut rest = path;
    // A longer path belongs to a name that was refused, and has no use for more codes.
    while spelled.len() < crate::path::MAX_DEPTH
        && let Some(Ok(segment)) = segments.next()
    {
        let (text, later) = rest.split_at(rest.len() - segments.rest().len());
        spelled.push((text, segment.notation != Notation::Dot && !segment.is_quoted_name()));
        rest = later;
    }
    if !rest.is_empty() {
        spelled.push((rest, false));
    }
    spelled
}

/// `path`, and then `path` with one more index left out each time, starting from the last.
fn shedding_indexes(path: &str) -> Vec<String> {
    let mut paths = vec![path.to_owned()];
    // What is left of `path` is its start, up to `end`, and then the names in `tail`.
    let (mut end, mut tail) = (path.len(), String::new());
    for (text, in_brackets) in spelled_segments(path).into_iter().rev() {
        end -= text.len();
        match (in_brackets, &path[..end]) {
            (false, _) => tail.insert_str(0, text),
            (true, "") => paths.push(tail.trim_start_matches('.').to_owned()),
            (true, start) => paths.push([start, &tail].concat()),
        }
    }
    paths
}

/// The part of `path` from its last name on, unless that is where it starts.
pub(crate) fn last_name(path: &str) -> Option<&str> {
    let segments = spelled_segments(path);
    let is_quoted = |(text, is_key): &(&str, bool)| !is_key && text.starts_with('[');
    let last = (0..segments.len())
        .rfind(|&at| segments[at].0.starts_with('.') || (at > 0 && is_quoted(&segments[at])))?;
    let before: usize = segments[..last].iter().map(|(text, _)| text.len()).sum();
    Some(path[before..].strip_prefix('.').unwrap_or(&path[before..]))
}

/// What every error of a binder needs in order to list its codes.
#[derive(Clone)]
pub(crate) struct Codes {
    pub(crate) object_name: String,
    /// `None` for the default, whose last code is known without asking.
    pub(crate) resolver: Option<Arc<dyn CodeResolver>>,
}

impl Codes {
    pub(crate) fn of_field(&self, code: &str, field: &str, type_name: Option<&str>) -> Vec<String> {
        self.resolver().field_codes(code, &self.object_name, field, type_name)
    }

    pub(crate) fn of_object(&self, code: &str) -> Vec<String> {
        self.resolver().global_codes(code, &self.object_name)
    }

    fn resolver(&self) -> &dyn CodeResolver {
        static DEFAULT: DefaultCodeResolver =
            DefaultCodeResolver { prefix: String::new(), format: CodeFormat::Prefix };
        self.resolver.as_deref().unwrap_or(&DEFAULT)
    }
}
