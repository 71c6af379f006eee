//! Why a request could not be read.

use std::error::Error;
use std::sync::Arc;
use std::{fmt, io};

use binder_core::{Binder, Hints, Rejection, RuleFailure};
use http::StatusCode;

/// A body that cannot be read at all, as opposed to a fault in one of its fields.
///
/// ```
/// let error = binder_web::read_bytes("text/csv", b"a,b").unwrap_err();
/// assert_eq!(error.status(), 415);
/// assert!(error.to_string().contains("text/csv"));
/// ```
#[derive(Clone, Debug)]
pub struct ReadError(pub(crate) Fault);

#[derive(Clone, Debug)]
pub(crate) enum Fault {
    TooLarge(Limit, u64),
    /// A preamble, an epilogue or the headers of a part went past this many bytes.
    LongFraming(usize),
    /// A limit outside this crate, such as a middleware's, ended the body.
    Capped,
    NoContentType,
    ContentType(String),
    /// The extractor takes only this type.
    OtherType(&'static str),
    /// A kind of patch that is no merge patch.
    PatchType(String),
    Charset(String),
    /// The request's `Content-Encoding`.
    Coding(String),
    /// A part's `Content-Transfer-Encoding`.
    PartCoding(String),
    JsonAsForm,
    CutOff(Option<Arc<io::Error>>),
    NotText(&'static str),
    WideText,
    /// The parser's reason, which gives a position and never quotes the input.
    Json(String),
    /// There is none of at most this many bytes.
    NoBoundary(usize),
    BoundaryNotFound(String),
    BoundaryLine,
    PartHeaders,
    UnnamedPart,
    NestedParts,
    #[cfg_attr(
        not(any(feature = "actix", feature = "axum")),
        expect(dead_code, reason = "only a router has a path")
    )]
    PathEncoding,
    Storage(Arc<io::Error>),
    Rule(Arc<RuleFailure>),
    /// No binder is set up for this type or object name. `line` would set one up.
    NoBinder {
        target: String,
        line: String,
    },
    /// The route was given no `Binders` at all. `line` would give it some.
    NoSetup {
        line: &'static str,
    },
    /// This field is pinned to a source that the extractor does not read.
    Pinned {
        field: &'static str,
    },
    /// The route has another number of variables than `Path` takes.
    Variables {
        count: usize,
        expected: usize,
    },
    Live(LiveFault),
}

/// Why a request of live validation gets no check.
#[derive(Clone, Debug)]
#[cfg_attr(
    not(any(feature = "actix", feature = "axum")),
    allow(dead_code, reason = "only a framework routes live requests")
)]
pub(crate) enum LiveFault {
    /// A header names more fields than this.
    ManyNames {
        bytes: usize,
        wildcards: usize,
    },
    /// The input is past the limit that this message tells of.
    Unchecked(String),
    /// The route has no check.
    NoCheck,
    /// No input has this id.
    NoInput(String),
    /// An ordinary request reached `Live`.
    NotLive,
    TurnedOff,
    /// The set-up has no function that draws a field.
    NoMarkup,
    /// It reached the route's own handler. `line` would route it to a check.
    NotRouted {
        line: &'static str,
    },
    /// A check takes an extractor that gives a value.
    GivesValue,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Limit {
    Request,
    Text,
    Files,
    Values,
}

impl ReadError {
    /// The HTTP status that fits: 400 for a malformed body, 413 for one that is too large, 415 for
    /// an unsupported type or charset, and 500 if temporary storage failed.
    pub fn status(&self) -> StatusCode {
        self.0.class().0
    }
}

impl Fault {
    /// What the client sent, short enough for a message.
    pub(crate) fn quote(sent: &[u8]) -> String {
        const SHOWN: usize = 80;
        sent[..sent.len().min(SHOWN)].escape_ascii().to_string()
    }

    /// The status and the error code.
    pub(crate) fn class(&self) -> (StatusCode, &'static str) {
        match self {
            Self::TooLarge(..)
            | Self::LongFraming(_)
            | Self::Capped
            | Self::Live(LiveFault::ManyNames { .. } | LiveFault::Unchecked(_)) => {
                (StatusCode::PAYLOAD_TOO_LARGE, "limitExceeded")
            }
            Self::NoContentType
            | Self::ContentType(_)
            | Self::OtherType(_)
            | Self::PatchType(_)
            | Self::Charset(_)
            | Self::Coding(_)
            | Self::PartCoding(_)
            | Self::JsonAsForm => (StatusCode::UNSUPPORTED_MEDIA_TYPE, "unsupportedMediaType"),
            Self::NotText(_) | Self::WideText | Self::PathEncoding => {
                (StatusCode::BAD_REQUEST, "invalidEncoding")
            }
            Self::CutOff(_)
            | Self::Json(_)
            | Self::NoBoundary(_)
            | Self::BoundaryNotFound(_)
            | Self::BoundaryLine
            | Self::PartHeaders
            | Self::UnnamedPart
            | Self::NestedParts
            | Self::Live(LiveFault::NoCheck | LiveFault::NoInput(_) | LiveFault::NotLive) => {
                (StatusCode::BAD_REQUEST, "malformedRequest")
            }
            Self::Storage(_)
            | Self::Rule(_)
            | Self::NoBinder { .. }
            | Self::NoSetup { .. }
            | Self::Pinned { .. }
            | Self::Variables { .. }
            | Self::Live(_) => (StatusCode::INTERNAL_SERVER_ERROR, "serverError"),
        }
    }

    pub(crate) fn rejection(&self) -> Rejection {
        let say = |sentence| Rejection::new(self.class().1).sentence(sentence);
        match self {
            Self::TooLarge(limit, max) => {
                let (sentence, setting) = match limit {
                    Limit::Request => ("limitExceeded.request", "max_request"),
                    Limit::Text => ("limitExceeded.text", "max_text"),
                    Limit::Files => ("limitExceeded.files", "max_files"),
                    Limit::Values => ("limitExceeded.values", "max_values"),
                };
                say(sentence).argument("max", *max).argument("setting", setting)
            }
            Self::LongFraming(max) => say("limitExceeded.framing").argument("max", *max),
            Self::Capped => say("limitExceeded.server"),
            Self::NoContentType => say("unsupportedMediaType.missing"),
            Self::ContentType(sent) => {
                say("unsupportedMediaType.type").argument("contentType", sent.clone())
            }
            Self::OtherType(expected) => {
                say("unsupportedMediaType.expected").argument("expected", *expected)
            }
            Self::PatchType(sent) => {
                say("unsupportedMediaType.patch").argument("contentType", sent.clone())
            }
            Self::Charset(sent) => {
                say("unsupportedMediaType.charset").argument("charset", sent.clone())
            }
            Self::Coding(sent) | Self::PartCoding(sent) => {
                say("unsupportedMediaType.coding").argument("coding", sent.clone())
            }
            Self::JsonAsForm => say("unsupportedMediaType.json"),
            Self::CutOff(_) => say("malformedRequest.cutOff"),
            Self::NotText(charset) => say("invalidEncoding.body").argument("charset", *charset),
            Self::WideText => say("invalidEncoding.wide"),
            Self::Json(reason) => say("malformedRequest.json").argument("reason", reason.clone()),
            Self::NoBoundary(max) => say("malformedRequest.noBoundary").argument("max", *max),
            Self::BoundaryNotFound(sent) => {
                say("malformedRequest.boundaryNotFound").argument("boundary", sent.clone())
            }
            Self::BoundaryLine => say("malformedRequest.boundaryLine"),
            Self::PartHeaders => say("malformedRequest.partHeaders"),
            Self::UnnamedPart => say("malformedRequest.unnamedPart"),
            Self::NestedParts => say("malformedRequest.nestedParts"),
            Self::PathEncoding => say("invalidEncoding.path"),
            Self::Storage(_) => say("serverError.storage"),
            Self::Rule(_) => say("serverError.rule"),
            Self::NoBinder { target, line } => say("serverError.binder")
                .argument("target", target.clone())
                .argument("line", line.clone()),
            Self::NoSetup { line } => say("serverError.setup").argument("line", *line),
            Self::Pinned { field } => say("serverError.pinned").argument("name", *field),
            Self::Variables { count, expected } => say("serverError.variables")
                .argument("count", *count)
                .argument("expected", *expected),
            Self::Live(fault) => match fault {
                LiveFault::ManyNames { bytes, wildcards } => say("limitExceeded.names")
                    .argument("max", *bytes)
                    .argument("wildcards", *wildcards),
                LiveFault::Unchecked(why) => {
                    say("limitExceeded.check").argument("reason", why.clone())
                }
                LiveFault::NoCheck => say("malformedRequest.noCheck"),
                LiveFault::NoInput(id) => {
                    say("malformedRequest.noInput").argument("id", id.clone())
                }
                LiveFault::NotLive => say("malformedRequest.notLive"),
                LiveFault::TurnedOff => {
                    say("serverError.liveSetup").argument("line", ".live_validation()")
                }
                LiveFault::NoMarkup => {
                    say("serverError.liveSetup").argument("line", ".live_markup(draw)")
                }
                LiveFault::NotRouted { line } => {
                    say("serverError.liveRoute").argument("line", *line)
                }
                LiveFault::GivesValue => say("serverError.liveExtractor"),
            },
        }
    }

    pub(crate) fn source(&self) -> Option<&(dyn Error + 'static)> {
        match self {
            Self::CutOff(Some(cause)) | Self::Storage(cause) => Some(&**cause),
            Self::Rule(failure) => Some(&**failure),
            _ => None,
        }
    }
}

impl From<LiveFault> for Fault {
    fn from(fault: LiveFault) -> Self {
        Self::Live(fault)
    }
}

impl From<RuleFailure> for Fault {
    fn from(failure: RuleFailure) -> Self {
        Self::Rule(Arc::new(failure))
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Only a result turns a rejection into a sentence, and any type's will do.
        let bound = Binder::<bool>::new().refuse(self.0.rejection(), &Hints::new());
        bound.result().global_errors().try_for_each(|error| error.fmt(f))
    }
}

impl Error for ReadError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.0.source()
    }
}
