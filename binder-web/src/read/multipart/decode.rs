//! Turning parts into values. That waits for the last part, which may be the one to name the charset.

use std::collections::HashSet;
use std::ptr;

use binder_core::{Value, Values};
use encoding_rs::Encoding;

use super::head::FileHead;
use crate::charset::decode;
use crate::read::text::{form_charset_named, is_charset_field};
use crate::read::{Body, Fault};
use crate::upload::{Stored, UploadedFile};

pub(super) struct Part {
    pub(super) name: Vec<u8>,
    pub(super) content: Content,
}

pub(super) enum Content {
    Text(Option<&'static Encoding>, Vec<u8>),
    Json(Value),
    File(Box<FileHead>, Stored),
    /// What a browser sends for a file input that was left empty.
    Unchosen,
}

pub(super) fn into_body(
    parts: Vec<Part>,
    declared: Option<&'static Encoding>,
    fallback: &'static Encoding,
) -> Result<Body, Fault> {
    let charset = match declared {
        Some(charset) => charset,
        None => own_charset(&parts)?.unwrap_or(fallback),
    };
    let is_file = |part: &&Part| matches!(part.content, Content::File(..));
    let chosen: HashSet<_> = parts.iter().filter(is_file).map(|part| part.name.clone()).collect();

    let mut form = DecodedForm { values: Values::new().into_form(), on_disk: Vec::new(), charset };
    // Kept apart, so that the conventions of forms leave their text alone.
    let mut documents = Values::new();
    for Part { name, content } in parts {
        match (content, decode(charset.output_encoding(), &name)) {
            (Content::Text(own, text), _) => form.push_text(&name, &text, own),
            (Content::Json(document), Some(name)) => documents.push(name, document),
            (Content::File(head, stored), Some(_)) => form.push_file(&name, *head, stored),
            // A file input cannot show a stored file, so leaving it empty must not remove one.
            (Content::Unchosen, _) if !holds_a_position(&name, &chosen) => {}
            _ => form.push_text(&name, b"", None),
        }
    }
    let values = if documents.is_empty() { form.values } else { documents.overlay(form.values) };
    Ok(Body { values, on_disk: form.on_disk })
}

fn own_charset(parts: &[Part]) -> Result<Option<&'static Encoding>, Fault> {
    match parts.iter().find(|part| is_charset_field(part.name.iter().copied())) {
        Some(Part { content: Content::Text(_, label), .. }) => form_charset_named(label),
        _ => Ok(None),
    }
}

/// Whether leaving out a value with this name would move later ones to another row or index.
fn holds_a_position(name: &[u8], chosen: &HashSet<Vec<u8>>) -> bool {
    chosen.contains(name) || name.windows(3).any(|window| window.starts_with(b"[]"))
}

struct DecodedForm {
    values: Values,
    on_disk: Vec<(String, UploadedFile)>,
    charset: &'static Encoding,
}

impl DecodedForm {
    /// Bytes that do not decode become an `invalidEncoding` error on the field.
    fn push_text(&mut self, name: &[u8], text: &[u8], own: Option<&'static Encoding>) {
        let (of_name, of_text) = (self.charset.output_encoding(), own.unwrap_or(self.charset));
        self.values.push_encoded(name, text, &|bytes| {
            decode(if ptr::eq(bytes, name) { of_name } else { of_text }, bytes)
        });
    }

    fn push_file(&mut self, name: &[u8], head: FileHead, content: Stored) {
        let of_name = self.charset.output_encoding();
        let of_file_name = head.name_charset.unwrap_or(of_name);
        let (Some(field), Some(file_name)) =
            (decode(of_name, name), decode(of_file_name, &head.file_name))
        else {
            return self.push_text(name, &head.file_name, Some(of_file_name));
        };
        // A browser sends a file's bytes as they are, whatever the charset of the form.
        let charset = head.charset.unwrap_or(encoding_rs::UTF_8);
        let is_on_disk = matches!(content, Stored::Disk { .. });
        let file = UploadedFile::new(file_name.into_owned(), head.content_type, charset, content);
        if is_on_disk {
            self.on_disk.push((field.clone().into_owned(), file.clone()));
        }
        self.values.push(field, Value::with_content(file));
    }
}
