//! Writing multipart bodies.

pub(crate) const MULTIPART: &str = "multipart/form-data; boundary=edge";
pub(crate) const URLENCODED: &str = "application/x-www-form-urlencoded";
pub(crate) const JSON: &str = "application/json";

/// One part. `headers` follows `Content-Disposition: form-data; `.
pub(crate) fn part(headers: impl AsRef<[u8]>, content: impl AsRef<[u8]>) -> Vec<u8> {
    let start = b"--edge\r\nContent-Disposition: form-data; ";
    [start, headers.as_ref(), b"\r\n\r\n", content.as_ref(), b"\r\n"].concat()
}

pub(crate) fn text(name: &str, content: impl AsRef<[u8]>) -> Vec<u8> {
    part(format!("name=\"{name}\""), content)
}

pub(crate) fn file(name: &str, file_name: &str, content: impl AsRef<[u8]>) -> Vec<u8> {
    part(format!("name=\"{name}\"; filename=\"{file_name}\""), content)
}

pub(crate) fn form(parts: &[Vec<u8>]) -> Vec<u8> {
    [&parts.concat()[..], b"--edge--\r\n"].concat()
}
