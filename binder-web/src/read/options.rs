//! The limits and settings of reading.

use std::path::PathBuf;

use encoding_rs::{Encoding, UTF_8};

use super::error::{Fault, Limit};

const MIB: usize = 1024 * 1024;

/// What a request may send, and how that is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Accept {
    /// A form, with the conventions of HTML, or a JSON merge patch.
    Any,
    /// Any JSON document, which is strict.
    Json,
    /// The same, unless it is a patch that is no merge patch.
    Patch,
    /// Urlencoded pairs, with no conventions.
    Form,
}

#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub(crate) accept: Accept,
    pub(crate) max_request: u64,
    pub(crate) max_text: usize,
    pub(crate) max_files: usize,
    /// Stops a stream of parts early. The binder makes the exact count.
    pub(crate) max_values: usize,
    /// The same for JSON.
    pub(crate) max_document_values: usize,
    pub(crate) file_memory: usize,
    pub(crate) temp_dir: Option<PathBuf>,
    /// For a form that declares none.
    pub(crate) charset: &'static Encoding,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            accept: Accept::Any,
            max_request: 64 * MIB as u64,
            max_text: 2 * MIB,
            max_files: 100,
            max_values: usize::MAX,
            max_document_values: usize::MAX,
            file_memory: MIB,
            temp_dir: None,
            charset: UTF_8,
        }
    }
}

/// How much of one limit a request has used.
#[derive(Clone, Copy, Debug)]
pub(super) struct Meter {
    limit: Limit,
    max: u64,
    used: u64,
}

impl Meter {
    pub(super) fn new(limit: Limit, options: &Options) -> Self {
        let max = match limit {
            Limit::Request => options.max_request,
            Limit::Text => options.max_text as u64,
            Limit::Files => options.max_files as u64,
            Limit::Values => options.max_values as u64,
        };
        Self { limit, max, used: 0 }
    }

    pub(super) fn add(&mut self, amount: usize) -> Result<(), Fault> {
        self.used = self.used.saturating_add(amount as u64);
        self.admit(self.used)
    }

    pub(super) fn admit(&self, total: u64) -> Result<(), Fault> {
        if total > self.max { Err(Fault::TooLarge(self.limit, self.max)) } else { Ok(()) }
    }
}
