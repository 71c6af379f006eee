//! A finished set-up.

use std::any::{Any, TypeId, type_name};
use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use binder_core::{Bindable, Binder, Hints, Kind, Messages, Source, Values};
use http::HeaderMap;
use http::header::ACCEPT_LANGUAGE;

use super::FileUse;
use super::headers::{HeaderFields, without_options};
use crate::problem::{Origin, Problem, Reshape};
use crate::read::{Fault, Options, ReadError, read_whole};

/// The binders and limits of an application or a router, built by a [`Setup`](super::Setup).
///
/// Give it to axum with `.layer(Extension(binders))`, and to actix-web with `.app_data(binders)`.
/// A route uses the one nearest to it. Cloning is cheap.
#[derive(Clone)]
pub struct Binders(Arc<Built>);

struct Built {
    registered: Vec<Registered>,
    /// Has the settings for every type, and words the errors that belong to none.
    untyped: Binder<bool>,
    reading: Options,
    messages: Messages,
    reshape: Option<Reshape>,
}

pub(super) struct Registered {
    type_id: TypeId,
    object_name: Option<String>,
    max_values: usize,
    max_document_values: usize,
    target: Box<dyn AnyTarget>,
}

/// A [`Target`] with its type erased.
trait AnyTarget: Any + Send + Sync {
    fn file_use(&self, name: &str) -> Option<FileUse>;
}

impl<T: Bindable> AnyTarget for Target<T> {
    fn file_use(&self, name: &str) -> Option<FileUse> {
        FileUse::of(&self.binder, name)
    }
}

/// What binding a request to a `T` takes.
pub(crate) struct Target<T> {
    pub(crate) binder: Binder<T>,
    headers: HeaderFields,
}

impl<T: Bindable> Target<T> {
    /// The headers that fields of `T` ask for, and over them the route's variables.
    pub(crate) fn ambient_values(&self, headers: &HeaderMap, path: &Values) -> Values {
        // A list or map has no field to fill in, and would take a variable for an index or key.
        if !matches!(without_options(T::SHAPE).kind(), Kind::Struct | Kind::TaggedEnum) {
            return Values::new();
        }
        self.headers.read(headers).with_source(Source::Header).overlay(path)
    }
}

impl Registered {
    pub(super) fn new<T: Bindable>(binder: Binder<T>, object_name: Option<&str>) -> Self {
        Self {
            type_id: TypeId::of::<T>(),
            object_name: object_name.map(str::to_owned),
            max_values: binder.max_values(),
            max_document_values: max_document_values(&binder),
            target: Box::new(Target { headers: HeaderFields::of(&binder), binder }),
        }
    }

    pub(super) fn is(&self, type_id: TypeId, object_name: Option<&str>) -> bool {
        self.type_id == type_id && self.object_name.as_deref() == object_name
    }
}

impl Binders {
    pub(super) fn new(
        registered: Vec<Registered>,
        untyped: Binder<bool>,
        mut reading: Options,
        reshape: Option<Reshape>,
    ) -> Self {
        // A body is read before its target is known, so it gets the most that any would take.
        let most = registered.iter().map(|binder| binder.max_values).max();
        reading.max_values = most.unwrap_or(untyped.max_values());
        let most = registered.iter().map(|binder| binder.max_document_values).max();
        reading.max_document_values = most.unwrap_or(max_document_values(&untyped));
        let messages = untyped.validate(&false).hints().messages().clone();
        Self(Arc::new(Built { registered, untyped, reading, messages, reshape }))
    }

    /// Stands in on a route that has none, to word its refusal.
    pub(crate) fn none() -> Self {
        Self::new(Vec::new(), Binder::new(), Options::default(), None)
    }

    /// The binder that was set up for `T`, for work outside a request or to draw a blank form.
    pub fn get<T: Bindable>(&self) -> Option<&Binder<T>> {
        self.target(None).ok().map(|target| &target.binder)
    }

    /// As [`read_bytes`](crate::read_bytes), with this set-up's limits and charset.
    pub fn read_bytes(&self, content_type: &str, body: &[u8]) -> Result<Values, ReadError> {
        read_whole(content_type, body, self.reading().clone())
    }

    pub(crate) fn target<T: Bindable>(&self, name: Option<&str>) -> Result<&Target<T>, Fault> {
        let found = self.0.registered.iter().find(|known| known.is(TypeId::of::<T>(), name));
        let target = found.and_then(|found| (&*found.target as &dyn Any).downcast_ref());
        target.ok_or_else(|| no_binder(T::SHAPE.name(), type_name::<T>(), name))
    }

    /// What becomes of a file whose target is not known yet, nor the prefix that it may be under.
    pub(crate) fn file_use(&self, name: &str) -> Option<FileUse> {
        const PREFIXES_TRIED: usize = 8;
        let ends = name.match_indices(|c: char| c.is_ascii_punctuation());
        let tails = ends.map(|(at, mark)| &name[at + usize::from(mark != "[")..]);
        [name].into_iter().chain(tails.take(PREFIXES_TRIED)).find_map(|name| {
            self.0.registered.iter().filter_map(|known| known.target.file_use(name)).max()
        })
    }

    pub(crate) fn reading(&self) -> &Options {
        &self.0.reading
    }

    /// Adds the locale that the request's `Accept-Language` asks for.
    pub(crate) fn negotiate(&self, hints: Hints, headers: &HeaderMap) -> Hints {
        let lines = headers.get_all(ACCEPT_LANGUAGE).iter().filter_map(|line| line.to_str().ok());
        let header = lines.map(Cow::Borrowed).reduce(|all, line| all + "," + line);
        hints.with_accept_language(&header.unwrap_or_default(), &self.0.messages)
    }

    pub(crate) fn origin(&self, prefix: &str) -> Origin {
        Origin { reshape: self.0.reshape.clone(), prefix: prefix.to_owned() }
    }

    pub(crate) fn refuse(&self, fault: Fault, hints: &Hints) -> Problem {
        let (_, result) = self.0.untyped.refuse(fault.rejection(), hints).into_parts();
        Problem::new(result, Some(fault), self.origin(""))
    }
}

fn max_document_values<T>(binder: &Binder<T>) -> usize {
    binder.max_document_values().unwrap_or(usize::MAX)
}

fn no_binder(bare_name: &str, full_name: &str, object_name: Option<&str>) -> Fault {
    // `alloc::vec::Vec<app::Row>` is written `Vec<Row>`.
    let paths = full_name.split_inclusive(|c: char| !(c.is_alphanumeric() || "_:".contains(c)));
    let written: String = paths.filter_map(|path| path.rsplit("::").next()).collect();
    match object_name {
        None => Fault::NoBinder {
            target: bare_name.to_owned(),
            line: format!(".binder::<{written}>(|binder| binder)"),
        },
        Some(name) => Fault::NoBinder {
            target: format!("{bare_name} \"{name}\""),
            line: format!(".named::<{written}>({name:?}, |binder| binder)"),
        },
    }
}

impl fmt::Debug for Binders {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Binders")
            .field("reading", &self.0.reading)
            .field("messages", &self.0.messages)
            .finish_non_exhaustive()
    }
}
