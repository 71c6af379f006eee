//! Binding one part of a request, for the extractors that replace a framework's own.

use std::io;

use binder_core::{Bindable, Binder, Bound, Hints, Source, Values};
use futures_util::Stream;
use futures_util::future::{Either, ready};
use http::HeaderMap;

use super::body;
use super::input::Input;
use super::patch::Patch;
use super::received::Sources;
use super::variables::Variables;
use crate::problem::Problem;
use crate::read::{Accept, Body, Fault, Headers, Options, read_query, read_whole};
use crate::setup::{Binders, Target};

/// What one source held, and the binder for it.
pub(crate) type Unbound<'a, T> = (&'a Binder<T>, Values);

pub(crate) struct SingleSource<'a> {
    pub(super) binders: &'a Binders,
    pub(super) hints: Hints,
}

impl<'a> SingleSource<'a> {
    pub(crate) fn new(
        binders: Option<&'a Binders>,
        hints: Option<&Hints>,
        headers: &impl Headers,
    ) -> Self {
        let binders = binders.unwrap_or_else(|| Binders::none());
        Self { binders, hints: binders.hints(hints, headers) }
    }

    pub(crate) fn path<T: Bindable>(
        &self,
        variables: Result<Variables<'_>, Fault>,
    ) -> Result<Unbound<'a, T>, Problem> {
        let values = variables.and_then(|variables| variables.for_target(T::SHAPE));
        self.unbound(self.target(Source::Path)?, Source::Path, values)
    }

    /// As [`Self::read_body`] and then [`Self::bind`], with one future fewer to copy the values out of.
    pub(crate) async fn body<T: Bindable, B: AsRef<[u8]> + Send + 'static>(
        &self,
        accept: Accept,
        headers: &impl Headers,
        chunks: impl Stream<Item = io::Result<B>>,
    ) -> Result<T, Problem> {
        let (target, options) = self.prepare(Source::Body, accept)?;
        let body = body::read(headers, chunks, options).await;
        self.bind(self.body_values(target, accept, body)?).await
    }

    pub(crate) async fn read_body<T: Bindable, B: AsRef<[u8]> + Send + 'static>(
        &self,
        accept: Accept,
        headers: &impl Headers,
        chunks: impl Stream<Item = io::Result<B>>,
    ) -> Result<Unbound<'a, T>, Problem> {
        let (target, options) = self.prepare(Source::Body, accept)?;
        let body = body::read(headers, chunks, options).await;
        self.body_values(target, accept, body)
    }

    #[inline(always)]
    fn body_values<T: Bindable>(
        &self,
        target: &'a Target<T>,
        accept: Accept,
        body: Result<Body, Fault>,
    ) -> Result<Unbound<'a, T>, Problem> {
        let values = body.map(|body| match accept {
            Accept::Form => flat(body.values, target),
            Accept::Json | Accept::Patch | Accept::Any => body.values,
        });
        self.unbound(target, Source::Body, values)
    }

    pub(crate) async fn patch<T: Bindable, B: AsRef<[u8]> + Send + 'static>(
        self,
        headers: &impl Headers,
        chunks: impl Stream<Item = io::Result<B>>,
    ) -> Result<Patch<T>, Problem> {
        let (binder, values) = self.read_body(Accept::Patch, headers, chunks).await?;
        Ok(Patch {
            binder: binder.clone(),
            values,
            hints: self.hints,
            binders: self.binders.clone(),
        })
    }

    /// Holds what this source sent, until a check binds it.
    pub(crate) fn into_input(self, body: Values) -> Input {
        let sources = Sources { body, ..Sources::default() };
        Input::new(self.binders.clone(), self.hints, HeaderMap::new(), sources)
    }

    pub(crate) fn query<T: Bindable>(&self, query: &str) -> Result<Unbound<'a, T>, Problem> {
        let (target, mut options) = self.prepare(Source::Query, Accept::Form)?;
        let values = read_query(query, &mut options).map(|pairs| flat(pairs, target));
        self.unbound(target, Source::Query, values)
    }

    pub(super) fn json_bytes<T: Bindable>(&self, bytes: &[u8]) -> Result<T, Problem> {
        let (target, options) = self.prepare(Source::Body, Accept::Json)?;
        let values = read_whole("application/json", bytes, options).map_err(|error| error.0);
        self.bind_now(self.unbound(target, Source::Body, values)?)
    }

    fn prepare<T: Bindable>(
        &self,
        source: Source,
        accept: Accept,
    ) -> Result<(&'a Target<T>, Options), Problem> {
        let target = self.target(source)?;
        let max_document_values = target.max_document_values();
        Ok((target, Options { accept, max_document_values, ..self.binders.reading().clone() }))
    }

    fn target<T: Bindable>(&self, source: Source) -> Result<&'a Target<T>, Problem> {
        let target = self.binders.target_or_default().and_then(|target| {
            target.pins.refuse_outside(source)?;
            Ok(target)
        });
        target.map_err(|fault| self.binders.refuse(fault, &self.hints))
    }

    #[inline(always)]
    fn unbound<T: Bindable>(
        &self,
        target: &'a Target<T>,
        source: Source,
        values: Result<Values, Fault>,
    ) -> Result<Unbound<'a, T>, Problem> {
        let values = values.map_err(|fault| self.binders.refuse(fault, &self.hints))?;
        Ok((&target.binder, values.with_source(source)))
    }

    /// Binds at once unless `T` has rules that await, so that other types pay for no large future.
    #[inline(always)]
    pub(crate) fn bind<T: Bindable>(
        &self,
        (binder, values): Unbound<'a, T>,
    ) -> impl Future<Output = Result<T, Problem>> {
        if !binder.awaits() {
            return Either::Left(ready(self.bind_now((binder, values))));
        }
        Either::Right(Box::pin(async {
            match binder.construct_async(values, &self.hints).await {
                Ok(bound) => self.valid(bound),
                Err(failure) => Err(self.binders.refuse(failure.into(), &self.hints)),
            }
        }))
    }

    #[inline]
    pub(super) fn bind_now<T: Bindable>(&self, unbound: Unbound<'_, T>) -> Result<T, Problem> {
        self.valid(unbound.0.construct_with(unbound.1, &self.hints))
    }

    #[inline]
    fn valid<T>(&self, bound: Bound<T>) -> Result<T, Problem> {
        bound.into_result().map_err(|error| self.binders.reject(error))
    }
}

fn flat<T: Bindable>(pairs: Values, target: &Target<T>) -> Values {
    pairs.into_flat(T::SHAPE, target.binder.max_values())
}
