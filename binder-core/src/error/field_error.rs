//! Errors on one field, and on the object as a whole.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use super::{Codes, ErrorKind, Rejection};
use crate::hints::Hints;
use crate::model::{Argument, Field, Placement};
use crate::path::{Cursor, Step};

/// One fault in one field.
///
/// It displays as its English message, followed by the path and what was typed.
///
/// ```
/// use binder_core::{Bindable, Binder};
///
/// #[derive(Bindable)]
/// struct Person {
///     age: u8,
/// }
///
/// let bound = Binder::<Person>::new().construct([("age", "ten")]);
/// let error = bound.result().field_error("age").expect("`ten` is no number");
/// assert_eq!((error.code(), error.rejected()), ("typeMismatch", Some("ten")));
/// assert_eq!(error.message(), "Age must be a whole number");
/// assert_eq!(error.to_string(), r#"Age must be a whole number (age = "ten")"#);
/// ```
// `message` adds `message`, `Display` and `Serialize`, here and to `GlobalError`.
#[derive(Clone)]
pub struct FieldError {
    pub(crate) location: Location,
    pub(crate) rejected: Option<String>,
    pub(crate) rejection: Rejection,
    /// Set where a custom resolver's last code may differ from the rejection's.
    resolved_code: Option<Box<str>>,
    pub(crate) codes: Arc<Codes>,
    /// The locale and messages of the call.
    pub(crate) hints: Hints,
}

/// Where an error is: what it keeps of a cursor.
#[derive(Clone, Debug, Default)]
pub(crate) struct Location {
    pub(crate) path: Cow<'static, str>,
    pub(crate) type_name: Option<&'static str>,
    /// The nearest named field, which gives the label.
    pub(crate) field: Option<&'static Field>,
    pub(crate) is_secret: bool,
}

impl Location {
    #[inline]
    pub(crate) fn of(at: &Cursor<'_>) -> Self {
        // Most errors are on a leaf at the top level, whose path is just its name.
        if let (Some(Cursor { step: Step::Root, .. }), Step::Field(field)) = (at.parent, at.step)
            && field.placement == Placement::Named
            && !field.is_quoted()
            && at.shape.is_leaf()
        {
            let type_name = Some(at.shape.name()).filter(|name| !name.is_empty());
            return Self {
                path: field.name().into(),
                type_name,
                field: Some(field),
                is_secret: at.is_secret(),
            };
        }
        let secret_map = at.secret_map();
        let at = secret_map.unwrap_or(at);
        Self {
            path: at.path().into(),
            type_name: Some(at.shape.code_name()).filter(|name| !name.is_empty()),
            field: at.named_field(),
            is_secret: secret_map.is_some() || at.is_secret(),
        }
    }

    /// A path that is no field.
    pub(crate) fn unresolved(path: String) -> Self {
        Self { path: path.into(), ..Self::default() }
    }
}

impl FieldError {
    #[inline(always)]
    pub(crate) fn new(
        location: Location,
        mut rejection: Rejection,
        rejected: Option<String>,
        codes: &Arc<Codes>,
        hints: &Hints,
    ) -> Self {
        rejection.explain();
        if location.is_secret {
            rejection.redact();
        }
        let resolved_code = (codes.resolver.as_ref())
            .and_then(|_| codes.of_field(&rejection.code, &location.path, location.type_name).pop())
            .map(Into::into);
        let rejected = rejected.filter(|_| !location.is_secret);
        let (codes, hints) = (Arc::clone(codes), hints.clone());
        Self { location, rejected, rejection, resolved_code, codes, hints }
    }

    /// The canonical path, such as `items[0].qty`. It is empty if the whole input was refused.
    pub fn field(&self) -> &str {
        &self.location.path
    }

    /// The last and most general of the [`codes`](Self::codes), such as `typeMismatch`.
    pub fn code(&self) -> &str {
        self.resolved_code.as_deref().unwrap_or(&self.rejection.code)
    }

    /// The keys to look a message up by, most specific first.
    pub fn codes(&self) -> Vec<String> {
        self.codes.of_field(&self.rejection.code, &self.location.path, self.location.type_name)
    }

    /// The text as it was submitted. `None` if there was none, or if the field is secret.
    pub fn rejected(&self) -> Option<&str> {
        self.rejected.as_deref()
    }

    /// What went wrong, with typed detail.
    pub fn kind(&self) -> &ErrorKind {
        &self.rejection.kind
    }

    /// The same field and rejected text with another code, arguments and message. The kind and
    /// the source stay, unless `rejection` brings a source of its own.
    #[must_use]
    pub fn with_rejection(self, rejection: impl Into<Rejection>) -> Self {
        let (old, new) = (self.rejection, rejection.into());
        let rejection = Rejection { kind: old.kind, source: new.source.or(old.source), ..new };
        Self::new(self.location, rejection, self.rejected, &self.codes, &self.hints)
    }
}

/// One fault in the object as a whole.
#[derive(Clone)]
pub struct GlobalError {
    pub(crate) rejection: Rejection,
    resolved_code: Option<String>,
    pub(crate) codes: Arc<Codes>,
    pub(crate) hints: Hints,
}

impl GlobalError {
    pub(crate) fn new(rejection: Rejection, codes: &Arc<Codes>, hints: &Hints) -> Self {
        let resolved_code =
            codes.resolver.as_ref().and_then(|_| codes.of_object(&rejection.code).pop());
        Self { rejection, resolved_code, codes: Arc::clone(codes), hints: hints.clone() }
    }

    /// The last and most general of the [`codes`](Self::codes).
    pub fn code(&self) -> &str {
        self.resolved_code.as_deref().unwrap_or(&self.rejection.code)
    }

    /// The keys to look a message up by, most specific first.
    pub fn codes(&self) -> Vec<String> {
        self.codes.of_object(&self.rejection.code)
    }
}

macro_rules! shared_accessors {
    ($($error:ty),*) => {$(
        impl $error {
            /// The name of the object that was bound.
            pub fn object_name(&self) -> &str {
                &self.codes.object_name
            }

            /// The named values that a message can show.
            pub fn arguments(&self) -> impl Iterator<Item = (&str, &Argument)> {
                self.rejection.arguments.iter().map(|(name, shown)| (&**name, &shown.value))
            }

            /// The argument with this name.
            pub fn argument(&self, name: &str) -> Option<&Argument> {
                self.arguments().find_map(|(known, value)| (known == name).then_some(value))
            }

            /// The template given as [`Rejection::message`].
            pub fn default_message(&self) -> Option<&str> {
                self.rejection.template()
            }
        }

        impl std::error::Error for $error {
            fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
                Some(self.rejection.source.as_ref()?.as_error())
            }
        }
    )*};
}

shared_accessors!(FieldError, GlobalError);

impl fmt::Debug for FieldError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FieldError")
            .field("field", &self.field())
            .field("code", &self.code())
            .field("rejected", &self.rejected)
            .field("kind", self.kind())
            .field("arguments", &self.rejection.arguments)
            .finish_non_exhaustive()
    }
}

impl fmt::Debug for GlobalError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GlobalError")
            .field("code", &self.code())
            .field("arguments", &self.rejection.arguments)
            .finish_non_exhaustive()
    }
}
