//! Reading all parts of a request, for `Valid`, `Submitted` and `Input`.

use std::{io, mem};

use binder_core::{Bindable, Hints, Source, Values};
#[cfg(any(feature = "actix", feature = "axum"))]
use futures_util::FutureExt;
use futures_util::Stream;
use http::request::Parts;
use http::{HeaderMap, Method};

use super::body;
use super::input::Input;
#[cfg(any(feature = "actix", feature = "axum"))]
use super::submitted::Submitted;
use crate::problem::Problem;
use crate::read::{Fault, Headers, Options, read_query};
use crate::setup::{Binders, FileUse, Target};
use crate::upload::UploadedFile;

/// All of a request but its body, whichever framework holds it.
pub(crate) struct Head<'a, H> {
    pub(crate) headers: &'a H,
    /// `None` if the route has no variables.
    pub(crate) path: Result<Option<Values>, Fault>,
    pub(crate) query: &'a str,
    pub(crate) may_have_body: bool,
}

impl<'a> Head<'a, HeaderMap> {
    pub(crate) fn of(head: &'a Parts, path: Result<Option<Values>, Fault>) -> Self {
        Self {
            headers: &head.headers,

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
    /// Takes those that `target` reads, and the headers that it asks for, each over the weaker ones.
    #[inline]
    pub(super) fn take_layered<T: Bindable>(
        &mut self,
        target: &Target<T>,
        headers: &impl Headers,
    ) -> Values {
        let mut layered = target.header_values(headers);
        for (source, values) in [
            (Source::Path, &mut self.path),
            (Source::Query, &mut self.query),
            (Source::Body, &mut self.body),
        ] {
            // Even an empty body has a dialect.
            if target.reads(source) && (source == Source::Body || !is_nothing(values)) {
                // Most requests have one source, which then needs no copying.
                layered = Some(match layered.filter(|weaker| !is_nothing(weaker)) {
                    Some(weaker) => weaker.overlay(mem::take(values)),
                    None => mem::take(values),
                });
            }
        }
        layered.unwrap_or_default()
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
    /// Nothing is read yet. This is large, so the methods change it in place.
    #[inline(always)]
    pub(crate) fn new(
        binders: Result<&'a Binders, Fault>,
        hints: Option<&Hints>,
        headers: &impl Headers,
    ) -> Self {
        let (binders, fault) = match binders {
            Ok(binders) => (binders, None),
            Err(fault) => (Binders::none(), Some(fault)),
        };
        let hints = binders.hints(hints, headers);
        Self { binders, hints, sources: Sources::default(), on_disk: Vec::new(), fault }
    }

    pub(crate) async fn read<B: AsRef<[u8]> + Send + 'static>(
        &mut self,
        head: Head<'_, impl Headers>,
        body: impl Stream<Item = io::Result<B>>,
    ) {
        let mut options = self.binders.reading().clone();
        self.fault =
            self.fault.take().or_else(|| self.read_uri(head.path, head.query, &mut options).err());
        if self.fault.is_none() && head.may_have_body {
            match body::read(head.headers, body, options).await {
                Ok(body) => {
                    (self.sources.body, self.on_disk) =
                        (body.values.with_source(Source::Body), body.on_disk);
                }
                Err(fault) => self.fault = Some(fault),
            }
        }
    }

    fn read_uri(
        &mut self,
        path: Result<Option<Values>, Fault>,
        query: &str,
        options: &mut Options,
    ) -> Result<(), Fault> {
        if let Some(path) = path? {
            self.sources.path = path.with_source(Source::Path);
        }
        if !query.is_empty() {
            self.sources.query = read_query(query, options)?.with_source(Source::Query);
        }
        Ok(())
    }

    pub(crate) async fn into_input(mut self, headers: HeaderMap) -> Result<Input, Problem> {
        self.load_files(Binders::file_use).await;
        match self.fault {
            Some(fault) => Err(self.binders.refuse(fault, &self.hints)),
            None => Ok(Input::new(self.binders.clone(), self.hints, headers, self.sources)),
        }
    }

    /// Reads the files that making a `T` will need.
    #[cfg(any(feature = "actix", feature = "axum"))]
    pub(crate) async fn load_files_for<T: Bindable>(&mut self) {
        if !self.on_disk.is_empty() {
            self.load_files(|binders, name| FileUse::of(binders.get::<T>()?, name)).await;
        }
    }

    /// What stands in for [`Self::submit`] if `T` has rules that await.
    #[cfg(any(feature = "actix", feature = "axum"))]
    #[inline]
    pub(crate) fn submit_awaiting<T: Bindable, H: Headers>(
        &mut self,
        headers: &H,
    ) -> Option<impl Future<Output = Result<Submitted<T>, Problem>> + Send + use<'_, T, H>> {
        let Self { binders, hints, sources, fault: None, .. } = self else { return None };
        let (binders, hints) = (&**binders, &*hints);
        let target = binders.target::<T>(None).ok()?;
        let construct = target.awaiting?;
        let bound = construct(&target.binder, sources.take_layered(target, headers), hints);
        Some(bound.map(move |bound| match bound {
            Ok(bound) => Submitted::new(bound, None, binders.origin("")).unless_server_fault(),
            Err(failure) => Err(binders.refuse(failure.into(), hints)),
        }))
    }

    /// As [`Self::submit`] and then `into_result`, which would move the large outcome twice more.
    #[cfg(any(feature = "actix", feature = "axum"))]
    #[inline]
    pub(crate) fn valid<T: Bindable>(&mut self, headers: &impl Headers) -> Result<T, Problem> {
        let (Ok(target), None) = (self.binders.target::<T>(None), &self.fault) else {
            return self.submit(headers)?.into_result();
        };
        let bound =
            target.binder.construct_with(self.sources.take_layered(target, headers), &self.hints);
        bound.into_result().map_err(|error| self.binders.reject(error))
    }

    #[cfg(any(feature = "actix", feature = "axum"))]
    pub(crate) fn submit<T: Bindable>(
        &mut self,
        headers: &impl Headers,
    ) -> Result<Submitted<T>, Problem> {
        let (fault, Self { binders, hints, sources, .. }) = (self.fault.take(), self);
        let bound = match (binders.target::<T>(None), &fault) {
            (Ok(target), None) => {
                target.binder.construct_with(sources.take_layered(target, headers), hints)
            }
            (Ok(target), Some(fault)) => target.binder.refuse(fault.rejection(), hints),
            (Err(no_binder), _) => return Err(binders.refuse(fault.unwrap_or(no_binder), hints)),
        };
        Submitted::new(bound, fault, binders.origin("")).unless_server_fault()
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
