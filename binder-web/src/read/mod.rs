//! Turning query strings and bodies into [`Values`].
//!
//! Nothing here awaits. A [`BodyReader`] is given bytes as they arrive, so that a body in memory
//! and a stream from any framework take the same path and meet the same limits.

mod error;
mod header;
mod json;
mod multipart;
mod options;
mod text;

use binder_core::Values;
use encoding_rs::Encoding;

pub(crate) use error::Fault;
use error::Limit;
pub use error::ReadError;
use header::Parameterized;
use multipart::FormData;
use options::Meter;
pub(crate) use options::Options;

use crate::upload::UploadedFile;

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
    let read = |mut reader: BodyReader| {
        reader.push(body)?;
        Ok(reader.finish()?.values)
    };
    BodyReader::new(content_type.as_bytes(), options).and_then(read).map_err(ReadError)
}

/// Reads a query string. A charset that it names becomes the default for the body too.
pub(crate) fn read_query(query: &str, options: &mut Options) -> Result<Values, Fault> {
    Meter::new(Limit::Text, options).add(query.len())?;
    options.charset = text::own_charset(query.as_bytes())?.unwrap_or(options.charset);
    Ok(text::read_pairs(query.as_bytes(), options.charset))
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
    declared: Option<&'static Encoding>,
    fallback: &'static Encoding,
    request: Meter,
    max_document_values: usize,
}

enum Format {
    Urlencoded(Text),
    Json(Text),
    Multipart(Box<FormData>),
}

struct Text {
    bytes: Vec<u8>,
    meter: Meter,
}

impl BodyReader {
    pub(crate) fn new(content_type: &[u8], options: Options) -> Result<Self, Fault> {
        let media = Parameterized::parse(content_type);
        let (fallback, request) = (options.charset, Meter::new(Limit::Request, &options));
        let max_document_values = options.max_document_values;
        let text = Text { bytes: Vec::new(), meter: Meter::new(Limit::Text, &options) };
        let format = match media.essence.as_str() {
            "" => return Err(Fault::NoContentType),
            "application/x-www-form-urlencoded" => Format::Urlencoded(text),
            "multipart/form-data" => {
                Format::Multipart(Box::new(FormData::new(media.boundary()?, options)))
            }
            _ if media.is_json() => Format::Json(text),
            other if media.is_other_patch() => {
                return Err(Fault::PatchType(Fault::quote(other.as_bytes())));
            }
            other => return Err(Fault::ContentType(Fault::quote(other.as_bytes()))),
        };
        Ok(Self { format, declared: media.charset()?, fallback, request, max_document_values })
    }

    /// Refuses a body by its announced length, before any of it is read.
    pub(crate) fn expect(&self, length: u64) -> Result<(), Fault> {
        if let Format::Urlencoded(text) | Format::Json(text) = &self.format {
            text.meter.admit(length)?;
        }
        self.request.admit(length)
    }

    /// Whether pushing this many more bytes could write to a temporary file.
    pub(crate) fn may_block(&self, length: usize) -> bool {
        matches!(&self.format, Format::Multipart(form) if form.may_block(length))
    }

    pub(crate) fn push(&mut self, bytes: &[u8]) -> Result<(), Fault> {
        self.request.add(bytes.len())?;
        match &mut self.format {
            Format::Urlencoded(text) | Format::Json(text) => {
                text.meter.add(bytes.len())?;
                text.bytes.extend_from_slice(bytes);
                Ok(())
            }
            Format::Multipart(form) => form.push(bytes),
        }
    }

    pub(crate) fn finish(self) -> Result<Body, Fault> {
        let values = match self.format {
            Format::Urlencoded(text) => text::read_form(&text.bytes, self.declared, self.fallback)?,
            Format::Json(text) => {
                json::read_patch(&text.bytes, self.declared, self.max_document_values)?
            }
            Format::Multipart(form) => return form.finish(self.declared, self.fallback),
        };
        Ok(Body { values, on_disk: Vec::new() })
    }
}
