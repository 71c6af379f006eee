//! Turning query strings and bodies into [`Values`].
//!
//! Nothing here awaits. A [`BodyReader`] is given bytes as they arrive, so that a body in memory
//! and a stream from any framework take the same path and meet the same limits.

mod error;
mod headers;
mod json;
mod multipart;
mod options;
mod parameterized;
mod text;

use binder_core::Values;
use encoding_rs::Encoding;

use error::Limit;
pub use error::ReadError;
pub(crate) use error::{Fault, LiveFault};
pub(crate) use headers::{Header, Headers};
use multipart::FormData;
use options::Meter;
pub(crate) use options::{Accept, Options};
use parameterized::Parameterized;

use crate::upload::UploadedFile;

const JSON: &str = "application/json";
const MERGE_PATCH: &str = "application/merge-patch+json";
const URLENCODED: &str = "application/x-www-form-urlencoded";

/// Reads a body that is already in memory: an urlencoded form, a multipart form or JSON.
///
/// Empty JSON or multipart is malformed here. The extractors take an empty body for no body at all.
///
/// The default limits apply. [`Binders::read_bytes`](crate::Binders::read_bytes) takes others.
///
/// ```
/// let form = binder_web::read_bytes("application/x-www-form-urlencoded", b"name=Zo%C3%AB")?;
/// let json = binder_web::read_bytes("application/json", r#"{"name": "Zoë"}"#.as_bytes())?;
/// assert_eq!(form.get("name"), json.get("name"));
/// # Ok::<(), binder_web::ReadError>(())
/// ```
pub fn read_bytes(content_type: &str, body: &[u8]) -> Result<Values, ReadError> {
    read_whole(content_type, body, Options::default())
}

pub(crate) fn read_whole(
    content_type: &str,
    body: &[u8],
    options: Options,
) -> Result<Values, ReadError> {
    let read = |reader: BodyReader| Ok(reader.read_all(body)?.values);
    BodyReader::new(content_type.as_bytes(), options).and_then(read).map_err(ReadError)
}

/// Reads a query string. A charset that it names becomes the default for the body too.
pub(crate) fn read_query(query: &str, options: &mut Options) -> Result<Values, Fault> {
    Meter::new(Limit::Text, options).add(query.len())?;
    options.charset = text::own_charset(query.as_bytes())?.unwrap_or(options.charset);
    Ok(text::read_pairs(query.as_bytes(), options.charset, options.accept))
}

/// A body that has been read.
#[derive(Default)]
pub(crate) struct Body {
    pub(crate) values: Values,
    /// The files among them that are in temporary storage, each with its field's name.
    pub(crate) on_disk: Vec<(String, UploadedFile)>,
}

pub(crate) struct BodyReader {
    format: Format,
    request: Meter,
}

enum Format {
    Text(Text, Vec<u8>),
    Multipart(Box<FormData>, Charsets),
}

/// How to read a body that is parsed once it is complete.
struct Text {
    syntax: Syntax,
    meter: Meter,
    accept: Accept,
    max_document_values: usize,
}

enum Syntax {
    Urlencoded(Charsets),
    MergePatch(Option<&'static Encoding>),
    StrictJson,
}

#[derive(Clone, Copy)]
struct Charsets {
    declared: Option<&'static Encoding>,
    fallback: &'static Encoding,
}

impl BodyReader {
    pub(crate) fn new(content_type: &[u8], options: Options) -> Result<Self, Fault> {
        let media = Parameterized::parse(content_type);
        let Options { accept, charset: fallback, max_document_values, .. } = options;
        let (request, meter) =
            (Meter::new(Limit::Request, &options), Meter::new(Limit::Text, &options));
        let charsets = || media.charset().map(|declared| Charsets { declared, fallback });
        let text =
            |syntax| Format::Text(Text { syntax, meter, accept, max_document_values }, Vec::new());
        let format = match (accept, &*media.essence) {
            (Accept::Patch, other) if media.is_other_patch() => {
                return Err(Fault::PatchType(Fault::quote(other.as_bytes())));
            }
            (Accept::Json | Accept::Patch, essence)
                if essence == JSON || media.has_json_syntax() =>
            {
                text(Syntax::StrictJson)
            }
            (Accept::Patch, _) => return Err(Fault::OtherType(MERGE_PATCH)),
            (Accept::Json, _) => return Err(Fault::OtherType(JSON)),
            (_, URLENCODED) => text(Syntax::Urlencoded(charsets()?)),
            (Accept::Form, _) => return Err(Fault::OtherType(URLENCODED)),
            (_, "") => return Err(Fault::NoContentType),
            (_, "multipart/form-data") => {
                Format::Multipart(Box::new(FormData::new(media.boundary()?, options)), charsets()?)
            }
            (_, essence) if essence == JSON || media.is_json() => {
                text(Syntax::MergePatch(media.charset()?))
            }
            (_, other) if media.is_other_patch() => {
                return Err(Fault::PatchType(Fault::quote(other.as_bytes())));
            }
            (_, other) => return Err(Fault::ContentType(Fault::quote(other.as_bytes()))),
        };
        Ok(Self { format, request })
    }

    /// Refuses a body by its length, before any of it is read.
    pub(crate) fn expect(&self, length: u64) -> Result<(), Fault> {
        if let Format::Text(text, _) = &self.format {
            text.meter.admit(length)?;
        }
        self.request.admit(length)
    }

    /// Whether nothing can be done with the body until it is complete.
    pub(crate) fn is_text(&self) -> bool {
        matches!(self.format, Format::Text(..))
    }

    /// Whether pushing this many more bytes could write to a temporary file.
    pub(crate) fn may_block(&self, length: usize) -> bool {
        matches!(&self.format, Format::Multipart(form, _) if form.may_block(length))
    }

    pub(crate) fn push(&mut self, bytes: &[u8]) -> Result<(), Fault> {
        self.request.add(bytes.len())?;
        match &mut self.format {
            Format::Text(text, held) => {
                text.meter.add(bytes.len())?;
                held.extend_from_slice(bytes);
                Ok(())
            }
            Format::Multipart(form, _) => form.push(bytes),
        }
    }

    pub(crate) fn finish(self) -> Result<Body, Fault> {
        match self.format {
            Format::Text(text, held) => text.read(&held),
            Format::Multipart(form, charsets) => form.finish(charsets.declared, charsets.fallback),
        }
    }

    /// Reads a body that came in one piece, which text need not be copied for.
    pub(crate) fn read_all(mut self, bytes: &[u8]) -> Result<Body, Fault> {
        let Format::Text(text, _) = &mut self.format else {
            self.push(bytes)?;
            return self.finish();
        };
        self.request.add(bytes.len())?;
        text.meter.add(bytes.len())?;
        text.read(bytes)
    }
}

impl Text {
    fn read(&self, bytes: &[u8]) -> Result<Body, Fault> {
        let values = match self.syntax {
            Syntax::Urlencoded(Charsets { declared, fallback }) => {
                text::read_form(bytes, declared, fallback, self.accept)
            }
            Syntax::MergePatch(declared) => {
                json::read_patch(bytes, declared, self.max_document_values)
            }
            Syntax::StrictJson => json::read_strict(bytes, self.max_document_values),
        };
        Ok(Body { values: values?, on_disk: Vec::new() })
    }
}
