//! `multipart/form-data` (RFC 7578): collecting parts within the limits.

mod decode;
mod head;
mod parser;

use std::sync::Arc;

use encoding_rs::Encoding;

use self::decode::{Content, Part};
use self::head::{FileHead, Head, Kind};
use self::parser::{Event, Parser};
use super::Body;
use super::error::{Fault, Limit};
use super::json;
use super::options::{Meter, Options};
use crate::upload::Spool;

pub(super) struct FormData {
    outer: Level,
    collected: Collected,
}

/// The parts between one boundary: the form's, or that of a `multipart/mixed` part in it.
struct Level {
    parser: Parser,
    /// The name that the parts of a `multipart/mixed` part share.
    shared_name: Option<Vec<u8>>,
    open: Option<(Vec<u8>, Open)>,
}

/// A part whose content is still arriving.
enum Open {
    Text(Option<&'static Encoding>, Vec<u8>),
    Json(Option<&'static Encoding>, Vec<u8>),
    File(FileHead, Spool),
    Mixed(Box<Level>),
}

struct Collected {
    parts: Vec<Part>,
    text: Meter,
    files: Meter,
    values: Meter,
    /// The memory that is left for files.
    room: usize,
    /// The bytes of all files, and of what the parsers may yet make part of one.
    file_bytes: usize,
    options: Options,
}

impl FormData {
    pub(super) fn new(boundary: String, options: Options) -> Self {
        let outer = Level::new(boundary, None);
        let collected = Collected {
            parts: Vec::new(),
            text: Meter::new(Limit::Text, &options),
            files: Meter::new(Limit::Files, &options),
            values: Meter::new(Limit::Values, &options),
            room: options.file_memory,
            file_bytes: outer.parser.most_held_back(),
            options,
        };
        Self { outer, collected }
    }

    pub(super) fn may_block(&self, length: usize) -> bool {
        self.collected.file_bytes.saturating_add(length) > self.collected.options.file_memory
    }

    pub(super) fn push(&mut self, bytes: &[u8]) -> Result<(), Fault> {
        self.outer.push(bytes, &mut self.collected)
    }

    pub(super) fn finish(
        self,
        declared: Option<&'static Encoding>,
        fallback: &'static Encoding,
    ) -> Result<Body, Fault> {
        self.outer.parser.finish()?;
        decode::into_body(self.collected.parts, declared, fallback)
    }
}

impl Level {
    fn new(boundary: String, shared_name: Option<Vec<u8>>) -> Self {
        Self { parser: Parser::new(boundary), shared_name, open: None }
    }

    fn push(&mut self, bytes: &[u8], collected: &mut Collected) -> Result<(), Fault> {
        let Self { parser, shared_name, open } = self;
        parser.push(bytes, &mut |event| match event {
            Event::Start(headers) => {
                *open = Some(collected.start(Head::read(headers)?, shared_name.as_deref())?);
                Ok(())
            }
            Event::Content(bytes) => {
                open.as_mut().map_or(Ok(()), |(_, part)| collected.extend(part, bytes))
            }
            Event::End => open.take().map_or(Ok(()), |(name, part)| collected.end(name, part)),
        })
    }
}

impl Collected {
    fn start(&mut self, head: Head, shared_name: Option<&[u8]>) -> Result<(Vec<u8>, Open), Fault> {
        let name = shared_name.map(<[u8]>::to_vec).or(head.name).ok_or(Fault::UnnamedPart)?;
        self.values.add(1)?;
        // Even a part with an empty name costs something, as its `=` would in an urlencoded form.
        self.text.add(name.len() + 1)?;
        let part = match head.kind {
            Kind::Text(charset) => Open::Text(charset, Vec::new()),
            Kind::Json(charset) => Open::Json(charset, Vec::new()),
            Kind::File(file) => {
                self.files.add(usize::from(!file.file_name.is_empty()))?;
                let content_type = file.content_type.as_deref().unwrap_or_default();
                self.text.add(file.file_name.len() + content_type.len())?;
                Open::File(file, Spool::new())
            }
            Kind::Mixed(_) if shared_name.is_some() => return Err(Fault::NestedParts),
            Kind::Mixed(boundary) => {
                let inner = Level::new(boundary, Some(name.clone()));
                self.file_bytes = self.file_bytes.saturating_add(inner.parser.most_held_back());
                Open::Mixed(Box::new(inner))
            }
        };
        Ok((name, part))
    }

    fn extend(&mut self, part: &mut Open, bytes: &[u8]) -> Result<(), Fault> {
        match part {
            Open::Text(_, held) | Open::Json(_, held) => {
                self.text.add(bytes.len())?;
                held.extend_from_slice(bytes);
                Ok(())
            }
            Open::File(_, spool) => {
                self.file_bytes = self.file_bytes.saturating_add(bytes.len());
                let written = spool.write(bytes, &mut self.room, self.options.temp_dir.as_deref());
                written.map_err(|error| Fault::Storage(Arc::new(error)))
            }
            Open::Mixed(inner) => inner.push(bytes, self),
        }
    }

    fn end(&mut self, name: Vec<u8>, part: Open) -> Result<(), Fault> {
        let content = match part {
            Open::Text(charset, bytes) => Content::Text(charset, bytes),
            Open::Json(charset, bytes) => {
                Content::Json(json::read_part(&bytes, charset, self.options.max_document_values)?)
            }
            Open::File(head, spool) => match (head.file_name.is_empty(), spool.finish()) {
                (true, stored) if stored.size() == 0 => Content::Unchosen,
                (is_unnamed, stored) => {
                    // Only now is a file with no name known to be one.
                    self.files.add(usize::from(is_unnamed))?;
                    Content::File(Box::new(head), stored)
                }
            },
            Open::Mixed(inner) => return inner.parser.finish(),
        };
        self.parts.push(Part { name, content });
        Ok(())
    }
}
