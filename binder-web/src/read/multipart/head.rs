//! What the headers of one part say.

use encoding_rs::Encoding;
use http::HeaderMap;
use http::header::{CONTENT_DISPOSITION, CONTENT_TYPE};

use crate::read::Fault;
use crate::read::parameterized::{Parameterized, charset_named};

pub(super) struct Head {
    /// In the form's charset.
    pub(super) name: Option<Vec<u8>>,
    pub(super) kind: Kind,
}

pub(super) enum Kind {
    Text(Option<&'static Encoding>),
    Json(Option<&'static Encoding>),
    File(FileHead),
    /// Several files under one name, with this boundary between them (RFC 7578, section 4.3).
    Mixed(String),
}

pub(super) struct FileHead {
    pub(super) file_name: Vec<u8>,
    /// `None` for the form's charset.
    pub(super) name_charset: Option<&'static Encoding>,
    pub(super) content_type: Option<String>,
    pub(super) charset: Option<&'static Encoding>,
}

impl Head {
    pub(super) fn read(headers: &HeaderMap) -> Result<Self, Fault> {
        let header = |name: &str| {
            Parameterized::parse(headers.get(name).map_or(&[], |value| value.as_bytes()))
        };
        let coding = header("content-transfer-encoding").essence;
        if !matches!(&*coding, "" | "7bit" | "8bit" | "binary") {
            return Err(Fault::PartCoding(Fault::quote(coding.as_bytes())));
        }
        let disposition = header(CONTENT_DISPOSITION.as_str());
        let media = header(CONTENT_TYPE.as_str());
        let file_name = file_name(&disposition);
        let is_text = media.essence.is_empty() || media.essence.starts_with("text/");

        let kind = match file_name {
            None if media.essence == "multipart/mixed" => Kind::Mixed(media.boundary()?),
            None if media.is_json() => Kind::Json(media.charset()?),
            // A script can label a part only by making it a `Blob`, which browsers name so.
            Some((name, _)) if name == b"blob" && media.is_json() => Kind::Json(media.charset()?),
            None if is_text => Kind::Text(media.charset()?),
            _ => {
                let (file_name, name_charset) = file_name.unwrap_or_default();
                // Most files are never read as text, so `charset=binary` must not refuse one.
                let charset = media.charset().unwrap_or_default();
                let content_type =
                    Some(media.essence.into_owned()).filter(|essence| !essence.is_empty());
                Kind::File(FileHead { file_name, name_charset, content_type, charset })
            }
        };
        Ok(Self { name: disposition.get("name").map(|name| unescape(&name)), kind })
    }
}

/// RFC 7578 forbids `filename*`, but .NET sends it, and it is exact where `filename` is not.
fn file_name(disposition: &Parameterized<'_>) -> Option<(Vec<u8>, Option<&'static Encoding>)> {
    let extended = disposition.get("filename*").and_then(|value| {
        let mut pieces = value.splitn(3, |byte| *byte == b'\'');
        let charset = charset_named(pieces.next()?).ok()?;
        Some((percent_encoding::percent_decode(pieces.nth(1)?).collect(), charset))
    });
    extended.or_else(|| Some((unescape(&disposition.get("filename")?), None)))
}

/// Undoes the only three escapes that the HTML standard has browsers make in a name.
fn unescape(mut rest: &[u8]) -> Vec<u8> {
    let mut plain = Vec::with_capacity(rest.len());
    loop {
        let (byte, after) = match rest {
            [] => return plain,
            [b'%', b'2', b'2', after @ ..] => (b'"', after),
            [b'%', b'0', b'D', after @ ..] => (b'\r', after),
            [b'%', b'0', b'A', after @ ..] => (b'\n', after),
            [byte, after @ ..] => (*byte, after),
        };
        plain.push(byte);
        rest = after;
    }
}
