//! A finished set-up.

use std::any::{Any, TypeId, type_name};
use std::fmt;
use std::sync::{Arc, LazyLock};

use binder_core::{
    BindError, Bindable, Binder, Bound, Hints, Kind, Messages, RuleFailure, Source, Values,
};
use futures_util::future::BoxFuture;

use super::by_type::ByType;
use super::headers::{HeaderFields, without_options};
use super::pins::Pins;
use super::{FileUse, Markup, Setup};
use crate::problem::{Origin, Problem};
use crate::read::{Fault, Header, Headers, Options, ReadError, read_whole};

/// The binders and limits of an application or a router, built by a [`Setup`].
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
    messages: Arc<Messages>,
    setup: Setup,
    /// An `Option<Target<T>>` for each type that is bound without having been set up.
    defaults: ByType,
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

/// `Binder::construct_async`, with a future that is `Send` even where `T` is not known to be.
pub(crate) type Awaiting<T> =
    for<'a> fn(&'a Binder<T>, Values, &'a Hints) -> BoxFuture<'a, Result<Bound<T>, RuleFailure>>;

/// What binding a request to a `T` takes.
pub(crate) struct Target<T> {
    pub(crate) binder: Binder<T>,
    /// Set if `T` has rules that await, and was set up under no name.
    pub(crate) awaiting: Option<Awaiting<T>>,
    pub(crate) pins: Pins,
    pub(super) ignored: Vec<Source>,
    headers: HeaderFields,
}

impl<T: Bindable> Target<T> {
    pub(super) fn new(binder: Binder<T>) -> Self {
        // A list or map has no field to fill in, and would take a variable for an index or key.
        let has_fields =
            matches!(without_options(T::SHAPE).kind(), Kind::Struct | Kind::TaggedEnum);
        let (headers, ignored) = match has_fields {
            true => (HeaderFields::of(&binder), Vec::new()),
            false => (HeaderFields::default(), vec![Source::Path]),
        };
        Self { binder, awaiting: None, pins: Pins::of(T::SHAPE), ignored, headers }
    }

    pub(crate) fn max_document_values(&self) -> usize {
        max_document_values(&self.binder)
    }

    pub(crate) fn reads(&self, source: Source) -> bool {
        !self.ignored.contains(&source)
    }

    pub(crate) fn header_values(&self, headers: &impl Headers) -> Option<Values> {
        let read = || self.headers.read(&headers.as_map()).with_source(Source::Header);
        (!self.headers.is_empty()).then(read)
    }
}

impl Registered {
    pub(super) fn new<T: Bindable>(target: Target<T>, object_name: Option<&str>) -> Self {
        Self {
            type_id: TypeId::of::<T>(),
            object_name: object_name.map(str::to_owned),
            max_values: target.binder.max_values(),
            max_document_values: target.max_document_values(),
            target: Box::new(target),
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
        setup: Setup,
    ) -> Self {
        // A body is read before its target is known, so it gets the most that any would take.
        let most = registered.iter().map(|binder| binder.max_values).max();
        reading.max_values = most.unwrap_or(untyped.max_values());
        let most = registered.iter().map(|binder| binder.max_document_values).max();
        reading.max_document_values = most.unwrap_or(max_document_values(&untyped));
        let messages = Arc::new(untyped.validate(&false).hints().messages().clone());
        let defaults = ByType::default();
        Self(Arc::new(Built { registered, untyped, reading, messages, setup, defaults }))
    }

    /// Stands in on a route that has none.
    pub(crate) fn none() -> &'static Self {
        static NONE: LazyLock<Binders> = LazyLock::new(|| {
            Binders::new(Vec::new(), Binder::new(), Options::default(), Setup::new())
        });
        &NONE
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
        self.registered(name).ok_or_else(|| no_binder(T::SHAPE.name(), type_name::<T>(), name))
    }

    /// A type that is not set up gets the settings for all types. If they do not fit it, the fault
    /// asks for it to be set up, which makes `build` say why.
    pub(crate) fn target_or_default<T: Bindable>(&self) -> Result<&Target<T>, Fault> {
        let build = || self.0.setup.builder().build().ok().map(Target::<T>::new);
        let target = self.registered(None).or_else(|| self.0.defaults.get_or_init(build)?.as_ref());
        target.ok_or_else(|| no_binder(T::SHAPE.name(), type_name::<T>(), None))
    }

    fn registered<T: Bindable>(&self, name: Option<&str>) -> Option<&Target<T>> {
        let found = self.0.registered.iter().find(|known| known.is(TypeId::of::<T>(), name))?;
        (&*found.target as &dyn Any).downcast_ref()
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

    /// Whether both come from one call of `build`.
    #[cfg(any(feature = "aide", feature = "utoipa"))]
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub(crate) fn validates_live(&self) -> bool {
        self.0.setup.validates_live
    }

    pub(crate) fn markup(&self) -> Option<&Markup> {
        self.0.setup.markup.as_ref()
    }

    pub(crate) fn reading(&self) -> &Options {
        &self.0.reading
    }

    /// The hints that a middleware gave, and unless they have a locale, that of `Accept-Language`.
    pub(crate) fn hints(&self, given: Option<&Hints>, headers: &impl Headers) -> Hints {
        let hints = given.cloned().unwrap_or_default();
        if hints.locale().is_some() {
            return hints;
        }
        let lines = headers.lines(Header::AcceptLanguage).filter(|line| line.is_ascii());
        let header = lines.map(<[u8]>::to_vec).reduce(|mut all, line| {
            all.push(b',');
            all.extend(line);
            all
        });
        let messages = Arc::clone(&self.0.messages);
        hints.with_deferred_locale(move || {
            let header = String::from_utf8_lossy(header.as_deref().unwrap_or_default());
            Hints::new().with_accept_language(&header, &messages)
        })
    }

    pub(crate) fn origin(&self, prefix: &str) -> Origin {
        Origin { reshape: self.0.setup.reshape.clone(), prefix: prefix.to_owned() }
    }

    /// The rejection of input that was read under no prefix, and whose values are at fault.
    pub(crate) fn reject(&self, error: BindError) -> Problem {
        Problem::new(error.into(), None, self.origin(""))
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
