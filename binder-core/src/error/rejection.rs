//! The reason for an error, apart from where it happened.

use std::borrow::Cow;

use super::cause::Cause;
use super::{ErrorKind, FormatError, Limit, PathFault, Shown};
use crate::model::{Argument, types::is_whole_number};
use crate::model::{BoxError, Field, Kind, Layout, ScalarKind, Shape, Tagging};

/// A code with named arguments and a default message. A bare code converts into it.
///
/// ```
/// use binder_core::{Bindable, Binder, Rejection};
///
/// #[derive(Bindable)]
/// struct Item {
///     qty: u32,
/// }
///
/// let mut bound = Binder::<Item>::new().construct([("qty", "12")]);
/// let shortage = Rejection::new("stock").argument("left", 5).message("Only {left} are left");
/// bound.result_mut().reject_value("qty", shortage);
///
/// let error = bound.result().field_error("qty").expect("just rejected");
/// assert_eq!((error.code(), error.rejected()), ("stock", Some("12")));
/// assert_eq!(error.message(), "Only 5 are left");
/// ```
#[derive(Clone, Debug)]
pub struct Rejection {
    pub(crate) code: Cow<'static, str>,
    pub(crate) kind: ErrorKind,
    pub(crate) arguments: Vec<(Cow<'static, str>, Shown)>,
    /// Boxed to keep a rejection under the size at which Clippy warns users who return one.
    pub(crate) message: Option<Box<Cow<'static, str>>>,
    /// The key of the built-in sentence, which is finer than the code.
    pub(crate) sentence: Option<&'static str>,
    /// The field that the argument `other` names. A message shows its label.
    pub(crate) sibling: Option<&'static Field>,
    pub(crate) source: Option<Cause>,
}

const REFUSED_BY_TYPE: &str = "typeMismatch.reason";

const _: () = assert!(size_of::<Rejection>() < 128);

impl Rejection {
    /// A rejection with this code.
    pub fn new(code: impl Into<Cow<'static, str>>) -> Self {
        Self {
            code: code.into(),
            kind: ErrorKind::Rejected,
            arguments: Vec::new(),
            message: None,
            sentence: None,
            sibling: None,
            source: None,
        }
    }

    /// Adds a value that messages can show as `{name}`, or replaces the one of that name.
    #[must_use]
    pub fn argument(
        mut self,
        name: impl Into<Cow<'static, str>>,
        value: impl Into<Argument>,
    ) -> Self {
        let name = name.into();
        self.arguments.retain(|(known, _)| *known != name);
        self.arguments.push((name, Shown::from(value)));
        self
    }

    /// Sets the message to use when no catalogue has one for the code.
    ///
    /// It is a template: pass users' text as an [`argument`](Self::argument), not in here.
    #[must_use]
    pub fn message(mut self, template: impl Into<Cow<'static, str>>) -> Self {
        self.message = Some(Box::new(template.into()));
        self
    }

    /// Keeps the error that led to this one, for [`Error::source`](std::error::Error::source).
    #[must_use]
    pub fn caused_by(mut self, source: impl Into<BoxError>) -> Self {
        self.source = Some(source.into().into());
        self
    }

    /// Names the built-in sentence, for the sibling crates.
    #[doc(hidden)]
    #[must_use]
    pub fn sentence(self, key: &'static str) -> Self {
        Self { sentence: Some(key), ..self }
    }

    /// Names a field of the same struct as the argument `other`, which messages show as its label.
    #[doc(hidden)]
    #[must_use]
    pub fn compared_with(self, sibling: &'static Field) -> Self {
        Self { sibling: Some(sibling), ..self.argument("other", sibling.name()) }
    }

    /// Whether its arguments are values of the field's own type, as bounds and choices are.
    pub(crate) fn has_field_values(&self) -> bool {
        let rule = self.sentence.and_then(|sentence| sentence.split('.').next());
        matches!(rule, Some("range" | "multiple_of" | "one_of"))
    }

    pub(crate) fn template(&self) -> Option<&str> {
        Some(self.message.as_ref()?)
    }

    fn built_in(code: &'static str, sentence: &'static str, kind: ErrorKind) -> Self {
        Self { kind, sentence: Some(sentence), ..Self::new(code) }
    }

    pub(crate) fn required() -> Self {
        Self::built_in("required", "required", ErrorKind::Required)
    }

    pub(crate) fn unknown_key() -> Self {
        Self::built_in("unknownKey", "unknownKey", ErrorKind::UnknownKey)
    }

    pub(crate) fn stale_rows() -> Self {
        Self::built_in("unknownKey", "unknownKey.rows", ErrorKind::UnknownKey)
    }

    pub(crate) fn row_press() -> Self {
        Self::built_in("rowPress", "rowPress", ErrorKind::Rejected)
    }

    pub(crate) fn not_added() -> Self {
        Self::built_in("notAdded", "notAdded", ErrorKind::Rejected)
    }

    pub(crate) fn duplicate_key() -> Self {
        Self::built_in("duplicateKey", "duplicateKey", ErrorKind::DuplicateKey)
    }

    pub(crate) fn repeated_name() -> Self {
        Self::duplicate_key().sentence("duplicateKey.name")
    }

    /// Code other than ours refused to make a `shape`, and has said why.
    pub(crate) fn refused_by_type(shape: &Shape, reason: BoxError) -> Self {
        let kind = ErrorKind::TypeMismatch { expected: shape.innermost().kind() };
        let rejection = Self::built_in("typeMismatch", REFUSED_BY_TYPE, kind);
        rejection.argument("reason", reason.to_string()).caused_by(reason)
    }

    pub(crate) fn invalid_encoding() -> Self {
        Self::built_in("invalidEncoding", "invalidEncoding", ErrorKind::InvalidEncoding)
    }

    pub(crate) fn nul_character() -> Self {
        Self::built_in("nulCharacter", "nulCharacter", ErrorKind::NulCharacter)
    }

    pub(crate) fn missing_choices(leaf: &Shape) -> Self {
        Self::built_in("missingChoices", "missingChoices", ErrorKind::MissingChoices)
            .argument("name", leaf.own_choices().unwrap_or_default())
            .argument("type", leaf.name())
    }

    pub(crate) fn refused_by_setter(reason: String) -> Self {
        Self::built_in("methodInvocation", "methodInvocation.reason", ErrorKind::MethodInvocation)
            .argument("reason", reason)
    }

    pub(crate) fn unknown_field(suggestion: Option<String>) -> Self {
        let kind = ErrorKind::UnknownField { suggestion: suggestion.clone() };
        match suggestion {
            Some(path) => Self::built_in("unknownField", "unknownField.suggestion", kind)
                .argument("suggestion", path),
            None => Self::built_in("unknownField", "unknownField", kind),
        }
    }

    pub(crate) fn invalid_path(fault: PathFault) -> Self {
        let sentence = match fault {
            PathFault::BadIndex => "invalidPath.badIndex",
            PathFault::MissingKey => "invalidPath.missingKey",
            PathFault::NotIndexable => "invalidPath.notIndexable",
            PathFault::WouldGrow => "invalidPath.wouldGrow",
        };
        Self::built_in("invalidPath", sentence, ErrorKind::InvalidPath { fault })
    }

    pub(crate) fn limit_exceeded(limit: Limit, max: usize) -> Self {
        let sentence = match limit {
            Limit::Values => "limitExceeded.values",
            Limit::Depth => "limitExceeded.depth",
            Limit::NameLength => "limitExceeded.nameLength",
            Limit::Growth => "limitExceeded.growth",
            Limit::Errors => "limitExceeded.errors",
            Limit::Text => "limitExceeded.text",
        };
        Self::built_in("limitExceeded", sentence, ErrorKind::LimitExceeded { limit, max })
            .argument("max", max)
            .argument("setting", limit.setting())
    }

    /// `text` cannot be converted to `shape`.
    pub(crate) fn mismatch(shape: &Shape, text: Option<&str>) -> Self {
        let shape = shape.innermost();
        let expected = shape.kind();
        let say = |sentence| {
            Self::built_in("typeMismatch", sentence, ErrorKind::TypeMismatch { expected })
        };
        match (&shape.layout, expected) {
            _ if shape.own_choices().is_some() => say("typeMismatch.unlisted"),
            (Layout::Scalar(scalar), _) => match (scalar.bounds, text) {
                (Some(&(min, max)), Some(text)) if is_whole_number(text) => {
                    match text.parse::<i128>() {
                        Ok(0) => say("typeMismatch.zero"),
                        // A converter may refuse a number that the type could hold.
                        Ok(n) if n >= min && (n < 0 || n.unsigned_abs() <= max) => {
                            say("typeMismatch")
                        }
                        _ => say("typeMismatch.range").argument("min", min).argument("max", max),
                    }
                }
                _ => say(scalar_sentence(scalar.kind)),
            },
            (Layout::Tagged(_, Tagging::Untagged), _) => say("typeMismatch.untagged"),
            (Layout::Struct(_), _) if shape.is_unit() => say("typeMismatch.unit"),
            (Layout::Choice(record) | Layout::Tagged(record, _), _) => {
                let choices = record.choices().map(|name| Argument::Text(name.into()));
                say("typeMismatch.choice").argument("choices", Argument::List(choices.collect()))
            }
            (_, Kind::Array(len)) => say("typeMismatch.count").argument("count", len),
            (_, Kind::Tuple) => say("typeMismatch.count").argument("count", shape.fields().len()),
            (_, Kind::List | Kind::Set) => say("typeMismatch.list"),
            _ => say("typeMismatch.group"),
        }
    }

    /// Lets a built-in format say what it expected, which the field's type cannot know.
    #[inline]
    pub(super) fn explain(&mut self) {
        if !matches!(self.kind, ErrorKind::TypeMismatch { .. }) || self.sentence.is_none() {
            return;
        }
        match &self.source {
            Some(Cause::FormatError(error)) => {
                let said = match &**error {
                    FormatError::Form { sentence, example, .. } => {
                        Self::new("").sentence(sentence).argument("example", example.as_str())
                    }
                    FormatError::Value { shape, plain, .. } => Self::mismatch(shape, Some(plain)),
                };
                (self.sentence, self.arguments) = (said.sentence, said.arguments);
            }
            Some(Cause::WrongForm(error)) => {
                self.arguments = Self::new("").argument("example", error.example).arguments;
            }
            _ => {}
        }
    }

    /// Drops whatever other code wrote about a secret, since it may quote the value.
    pub(crate) fn redact(&mut self) {
        self.source = None;
        if self.sentence == Some(REFUSED_BY_TYPE) {
            self.arguments.clear();
            self.sentence = Some("typeMismatch");
        }
        if self.kind == ErrorKind::MethodInvocation {
            self.arguments.clear();
            self.sentence = Some("methodInvocation");
        }
    }
}

fn scalar_sentence(kind: ScalarKind) -> &'static str {
    match kind {
        ScalarKind::Text => "typeMismatch.text",
        ScalarKind::Char => "typeMismatch.char",
        ScalarKind::Bool => "typeMismatch.bool",
        ScalarKind::Integer => "typeMismatch.integer",
        ScalarKind::Number => "typeMismatch.number",
        ScalarKind::Date => "typeMismatch.date",
        ScalarKind::Time => "typeMismatch.time",
        ScalarKind::DateTime => "typeMismatch.dateTime",
        ScalarKind::Timestamp => "typeMismatch.timestamp",
        ScalarKind::Duration => "typeMismatch.duration",
        ScalarKind::IpAddress => "typeMismatch.ipAddress",
        ScalarKind::SocketAddress => "typeMismatch.socketAddress",
        ScalarKind::Url => "typeMismatch.url",
        ScalarKind::Uuid => "typeMismatch.uuid",
        ScalarKind::File => "typeMismatch.file",
        ScalarKind::Other => "typeMismatch",
    }
}

impl From<&'static str> for Rejection {
    fn from(code: &'static str) -> Self {
        Self::new(code)
    }
}

impl From<String> for Rejection {
    fn from(code: String) -> Self {
        Self::new(code)
    }
}
