//! The headers that bear on reading, whichever framework holds them.

use binder_core::Hints;
use http::HeaderMap;
use http::header::{ACCEPT_LANGUAGE, CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE};

use crate::setup::Binders;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Header {
    AcceptLanguage,
    ContentEncoding,
    ContentLength,
    ContentType,
}

pub(crate) trait Headers {
    fn lines(&self, header: Header) -> impl Iterator<Item = &[u8]>;

    fn first(&self, header: Header) -> Option<&[u8]> {
        self.lines(header).next()
    }

    /// The hints that a middleware gave, and unless they have a locale, that of `Accept-Language`.
    fn hints(&self, given: Option<&Hints>, binders: &Binders) -> Hints {
        let hints = given.cloned().unwrap_or_default();
        if hints.locale().is_some() {
            return hints;
        }
        let lines = self.lines(Header::AcceptLanguage).filter(|line| line.is_ascii());
        let lines = lines.map(String::from_utf8_lossy).reduce(|all, line| all + "," + line);
        binders.negotiate(hints, lines.unwrap_or_default().into_owned())
    }
}

impl Headers for HeaderMap {
    fn lines(&self, header: Header) -> impl Iterator<Item = &[u8]> {
        let name = match header {
            Header::AcceptLanguage => ACCEPT_LANGUAGE,
            Header::ContentEncoding => CONTENT_ENCODING,
            Header::ContentLength => CONTENT_LENGTH,
            Header::ContentType => CONTENT_TYPE,
        };
        self.get_all(name).into_iter().map(|line| line.as_bytes())
    }
}
