//! What a live request asks, from its headers.

use percent_encoding::percent_decode;

use crate::read::{Header, Headers, LiveFault};

/// The most bytes in a header that names fields.
const MAX_BYTES: usize = 16 << 10;

/// Each of these is compared with every error, while other names are looked up.
const MAX_WILDCARDS: usize = 32;

#[derive(Clone, Debug)]
pub(super) enum Question {
    /// Precognition, with no fields named.
    AllErrors,
    /// Precognition, for the fields with these names.
    ErrorsOf(Vec<String>),
    /// The markup of the field with this id.
    Markup(String),
}

impl Question {
    pub(super) fn of(headers: &impl Headers) -> Result<Self, LiveFault> {
        if let Some(id) = joined(headers, Header::BinderValidate)? {
            // What a header cannot hold comes escaped, and no id has a `%` of its own.
            return Ok(Self::Markup(text(percent_decode(&id).collect())));
        }
        let Some(list) = joined(headers, Header::ValidateOnly)?.map(text) else {
            return Ok(Self::AllErrors);
        };
        let names = list.split(',').map(str::trim_ascii).filter(|name| !name.is_empty());
        let mut names: Vec<_> = names.map(str::to_owned).collect();
        names.sort_unstable();
        names.dedup();
        let wildcards = names.iter().filter(|name| name.contains('*')).count();
        if wildcards > MAX_WILDCARDS { Err(too_many()) } else { Ok(Self::ErrorsOf(names)) }
    }
}

fn joined(headers: &impl Headers, header: Header) -> Result<Option<Vec<u8>>, LiveFault> {
    let lines: Vec<_> = headers.lines(header).collect();
    let list = (!lines.is_empty()).then(|| lines.join(&b','));
    if list.as_ref().is_some_and(|list| list.len() > MAX_BYTES) {
        Err(too_many())
    } else {
        Ok(list)
    }
}

fn too_many() -> LiveFault {
    LiveFault::ManyNames { bytes: MAX_BYTES, wildcards: MAX_WILDCARDS }
}

/// A browser sends a header's text as Latin-1, and other clients as UTF-8.
fn text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes)
        .unwrap_or_else(|error| error.into_bytes().into_iter().map(char::from).collect())
}
