//! The headers that bear on reading, whichever framework holds them.

use std::borrow::Cow;

use http::HeaderMap;
use http::header::{ACCEPT_LANGUAGE, CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE};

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
        };
        self.get_all(name).into_iter().map(|line| line.as_bytes())
    }

    fn as_map(&self) -> Cow<'_, HeaderMap> {
        Cow::Borrowed(self)
    }
}
