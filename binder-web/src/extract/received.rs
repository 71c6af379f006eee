//! Reading all parts of a request, for `Valid`, `Submitted` and `Input`.

use std::{io, mem};

use binder_core::{Bindable, Hints, Source, Values};
use futures_util::Stream;
use http::request::Parts;
use http::{HeaderMap, Method};

use super::body;
use super::input::Input;
#[cfg(any(feature = "actix", feature = "axum"))]
use super::submitted::Submitted;
use crate::problem::Problem;
use crate::read::{Body, Fault, Headers, read_query};
use crate::setup::{Binders, FileUse, Target};
use crate::upload::UploadedFile;

/// All of a request but its body, whichever framework holds it.
pub(crate) struct Head<'a, H> {
    pub(crate) headers: &'a H,
    /// What a middleware gave.
    pub(crate) hints: Option<Hints>,
    pub(crate) path: Result<Values, Fault>,
    pub(crate) query: &'a str,
    pub(crate) may_have_body: bool,
}

impl<'a> Head<'a, HeaderMap> {
    pub(crate) fn of(head: &'a Parts, path: Result<Values, Fault>) -> Self {
        Self {
            headers: &head.headers,
            hints: head.extensions.get().cloned(),
            path,
            query: head.uri.query().unwrap_or_default(),
            may_have_body: !matches!(head.method, Method::GET | Method::HEAD),
        }
    }
}

/// What the route's variables, the query string and the body held.
#[derive(Clone, Default)]
pub(super) struct Sources {
    pub(super) path: Values,
    pub(super) query: Values,
    pub(super) body: Values,
}

impl Sources {
    /// Those that `target` reads, and the headers that it asks for, each over those that are weaker.
    pub(super) fn layered<T: Bindable>(self, target: &Target<T>, headers: &impl Headers) -> Values {
        let mut layered = target.header_values(headers);
        let Self { path, query, body } = self;
        for (source, values) in [(Source::Path, path), (Source::Query, query), (Source::Body, body)]
        {
            // Most requests have one source, which then needs no copying.
            if target.reads(source) && (source == Source::Body || !is_nothing(&values)) {
                layered = if is_nothing(&layered) { values } else { layered.overlay(values) };
            }
        }
        layered
    }
}

/// Values under a prefix may have markers that `is_empty` does not see.
pub(super) fn is_nothing(values: &Values) -> bool {
    values.is_empty() && values.prefix().is_empty()
}

/// The outcome of reading. A page is drawn even if that failed, so the set-up is kept.
pub(crate) struct Received<'a> {
    binders: &'a Binders,
    hints: Hints,
    sources: Sources,
    on_disk: Vec<(String, UploadedFile)>,
    fault: Option<Fault>,
}

impl<'a> Received<'a> {
    pub(crate) async fn read<B: AsRef<[u8]> + Send + 'static>(
        binders: Result<&'a Binders, Fault>,
        head: Head<'_, impl Headers>,
        body: impl Stream<Item = io::Result<B>>,
    ) -> Self {
        let set_up = binders.as_ref().map_or(Binders::none(), |binders| *binders);
        let mut received = Self {
            binders: set_up,
            hints: set_up.hints(head.hints, head.headers),
            sources: Sources::default(),
            on_disk: Vec::new(),
            fault: None,
        };
        let Self { sources, on_disk, .. } = &mut received;
        let reading = async {
            let mut options = binders?.reading().clone();
            sources.path = head.path?.with_source(Source::Path);
            if !head.query.is_empty() {
                sources.query = read_query(head.query, &mut options)?.with_source(Source::Query);
            }
            if head.may_have_body {
                let Body { values, on_disk: files } =
                    body::read(head.headers, body, options).await?;
                (sources.body, *on_disk) = (values.with_source(Source::Body), files);
            }
            Ok(())
        };
        received.fault = reading.await.err();
        received
    }

    pub(crate) async fn into_input(mut self, headers: HeaderMap) -> Result<Input, Problem> {
        self.load_files(Binders::file_use).await;
        match self.fault {
            Some(fault) => Err(self.binders.refuse(fault, &self.hints)),
            None => Ok(Input::new(self.binders.clone(), self.hints, headers, self.sources)),
        }
    }

    #[cfg(any(feature = "actix", feature = "axum"))]
    pub(crate) async fn into_submitted<T: Bindable>(
        mut self,
        headers: &impl Headers,
    ) -> Result<Submitted<T>, Problem> {
        if !self.on_disk.is_empty() {
            self.load_files(|binders, name| FileUse::of(binders.get::<T>()?, name)).await;
        }
        let Self { binders, hints, sources, fault, .. } = self;
        let bound = match (binders.target::<T>(None), &fault) {
            (Ok(target), None) => {
                target.binder.construct_with(sources.layered(target, headers), &hints)
            }
            (Ok(target), Some(fault)) => target.binder.refuse(fault.rejection(), &hints),
            (Err(no_binder), _) => return Err(binders.refuse(fault.unwrap_or(no_binder), &hints)),
        };
        Ok(Submitted::new(bound, fault, binders.origin("")))
    }

    /// Binding cannot await, so the files that it will read are read before it starts.
    async fn load_files(&mut self, file_use: fn(&Binders, &str) -> Option<FileUse>) {
        let mut files = mem::take(&mut self.on_disk);
        files.retain(|(name, _)| file_use(self.binders, name) == Some(FileUse::Read));
        if let Err(fault) = body::load(files.into_iter().map(|(_, file)| file).collect()).await {
            self.fault = Some(fault);
        }
    }
}
