//! The headers that bear on reading, whichever framework holds them.

use std::borrow::Cow;

use http::header::{ACCEPT_LANGUAGE, CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE};
use http::{HeaderMap, HeaderName};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Header {
    AcceptLanguage,
    ContentEncoding,
    ContentLength,
    ContentType,
    BinderValidate,
    Precognition,
    ValidateOnly,
}

impl Header {
    pub(crate) const BINDER_VALIDATE: &str = "binder-validate";
    pub(crate) const PRECOGNITION: &str = "precognition";
    pub(crate) const VALIDATE_ONLY: &str = "precognition-validate-only";
}

pub(crate) trait Headers {
    fn lines(&self, header: Header) -> impl Iterator<Item = &[u8]>;

    fn first(&self, header: Header) -> Option<&[u8]> {
        self.lines(header).next()
    }

    /// Clients send `true`. A value in doubt counts too, since the alternative is to save.
    fn is_precognitive(&self) -> bool {
        self.lines(Header::Precognition).any(|value| !value.eq_ignore_ascii_case(b"false"))
    }

    fn asks_for_markup(&self) -> bool {
        self.first(Header::BinderValidate).is_some()
    }

    /// Whether either header of live validation is there. Every request asks, and one pass over the
    /// names is faster than hashing these two.
    fn may_ask_for_check(&self) -> bool;

    fn asks_for_check(&self) -> bool {
        self.is_precognitive() || self.asks_for_markup()
    }

    /// All of them, for the fields that ask for a header.
    fn as_map(&self) -> Cow<'_, HeaderMap>;
}

impl Headers for HeaderMap {
    fn lines(&self, header: Header) -> impl Iterator<Item = &[u8]> {
        let name = match header {
            Header::AcceptLanguage => ACCEPT_LANGUAGE,
            Header::ContentEncoding => CONTENT_ENCODING,
            Header::ContentLength => CONTENT_LENGTH,
            Header::ContentType => CONTENT_TYPE,
            Header::BinderValidate => const { HeaderName::from_static(Header::BINDER_VALIDATE) },
            Header::Precognition => const { HeaderName::from_static(Header::PRECOGNITION) },
            Header::ValidateOnly => const { HeaderName::from_static(Header::VALIDATE_ONLY) },
        };
        self.get_all(name).into_iter().map(|line| line.as_bytes())
    }

    #[inline]
    fn may_ask_for_check(&self) -> bool {
        static PRECOGNITION: HeaderName = HeaderName::from_static(Header::PRECOGNITION);
        static BINDER_VALIDATE: HeaderName = HeaderName::from_static(Header::BINDER_VALIDATE);
        self.keys().any(|name| *name == PRECOGNITION || *name == BINDER_VALIDATE)
    }

    fn as_map(&self) -> Cow<'_, HeaderMap> {
        Cow::Borrowed(self)
    }
}
