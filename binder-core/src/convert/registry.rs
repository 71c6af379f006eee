//! Registered converters, and which of them applies where.

use std::any::TypeId;
use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use super::formatter::{AnyFormatter, Erased, Formatter};
use crate::model::Shape;
use crate::path::{Cursor, Notation, Segments, Step};

/// A set of [`Formatter`]s that binders can share. Cloning is cheap.
///
/// The most specific one wins: a path and type, then a field's `with` or `format`, then a type,
/// then the built-in conversion. Among paths, the one that spells out more indexes wins. Among
/// equals, the one registered last wins.
///
/// ```
/// use binder_core::{Bindable, Binder, Converters, formatter};
///
/// #[derive(Bindable)]
/// struct Item {
///     qty: u32,
/// }
///
/// #[derive(Bindable)]
/// struct Order {
///     items: Vec<Item>,
/// }
///
/// let pieces = formatter(
///     |text| text.trim_end_matches(" pcs").parse::<u32>(),
///     |qty| format!("{qty} pcs"),
/// );
/// let shared = Converters::new().for_path("items.qty", pieces);
///
/// let binder = Binder::<Order>::builder().converters(&shared).build()?;
/// let order = binder.construct([("items[0].qty", "12 pcs")]).into_result()?;
/// assert_eq!(order.items[0].qty, 12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
// `binder/access.rs` adds `convert` and `print`, which make a whole call.
#[derive(Clone, Default)]
pub struct Converters {
    by_type: Vec<(TypeId, Arc<dyn AnyFormatter>)>,
    by_path: Vec<(ConverterPath, TypeId, Arc<dyn AnyFormatter>)>,
    by_path_alone: Vec<(ConverterPath, Arc<dyn Formatter<String>>)>,
    /// Whether any list has an entry. Every conversion asks, so it is kept ready.
    has_any: bool,
}

impl Converters {
    /// An empty set, which leaves every type to its built-in conversion.
    pub fn new() -> Self {
        Self::default()
    }

    /// Converts every `T`, map keys included. `T` may be a struct or a list.
    #[must_use]
    pub fn for_type<T: 'static>(mut self, formatter: impl Formatter<T>) -> Self {
        self.by_type.push((TypeId::of::<T>(), Arc::new(Erased(formatter, PhantomData))));
        Self { has_any: true, ..self }
    }

    /// Converts the `T` at `path`, or the `T`s in the option or collection there.
    ///
    /// Indexes and keys may be left out or written `*`: `items.qty` covers every row.
    #[must_use]
    pub fn for_path<T: 'static>(
        mut self,
        path: impl AsRef<str>,
        formatter: impl Formatter<T>,
    ) -> Self {
        let formatter = Arc::new(Erased(formatter, PhantomData));
        self.by_path.push((ConverterPath::new(path.as_ref()), TypeId::of::<T>(), formatter));
        Self { has_any: true, ..self }
    }

    /// Rewrites the text at `path`, whatever its type: on the way in before it is converted, and
    /// on the way out after it is printed.
    #[must_use]
    pub fn for_text(mut self, path: impl AsRef<str>, formatter: impl Formatter<String>) -> Self {
        self.by_path_alone.push((ConverterPath::new(path.as_ref()), Arc::new(formatter)));
        Self { has_any: true, ..self }
    }

    pub(crate) fn extend(&mut self, later: &Self) {
        self.by_type.extend_from_slice(&later.by_type);
        self.by_path.extend_from_slice(&later.by_path);
        self.by_path_alone.extend_from_slice(&later.by_path_alone);
        self.has_any |= later.has_any;
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        !self.has_any
    }

    /// The names, keys and indexes in the converters' paths.
    pub(crate) fn segments(&self) -> impl Iterator<Item = String> {
        self.paths().flat_map(|path| path.0.iter().flatten().cloned())
    }

    /// For each start of each converter's path, whether it leads to `at`.
    pub(crate) fn progress(&self, at: &Cursor<'_>) -> impl Iterator<Item = bool> {
        self.paths()
            .flat_map(move |path| (0..=path.0.len()).map(move |end| ends_at(&path.0[..end], at)))
    }

    fn paths(&self) -> impl Iterator<Item = &ConverterPath> {
        let typed = self.by_path.iter().map(|(path, ..)| path);
        typed.chain(self.by_path_alone.iter().map(|(path, _)| path))
    }

    pub(super) fn of_type(&self, shape: &Shape) -> Option<&dyn AnyFormatter> {
        let (_, formatter) = self.by_type.iter().rfind(|(id, _)| *id == shape.type_id())?;
        Some(&**formatter)
    }

    pub(super) fn at_path(&self, shape: &Shape, at: &Cursor<'_>) -> Option<&dyn AnyFormatter> {
        let fitting = self.by_path.iter().filter(|(_, id, _)| *id == shape.type_id());
        most_specific(fitting.map(|(path, _, formatter)| (path, &**formatter)), at)
    }

    pub(super) fn text_at_path(&self, at: &Cursor<'_>) -> Option<&dyn Formatter<String>> {
        most_specific(self.by_path_alone.iter().map(|(path, formatter)| (path, &**formatter)), at)
    }
}

impl fmt::Debug for Converters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Converters")
            .field("types", &self.by_type.len())
            .field("paths", &(self.by_path.len() + self.by_path_alone.len()))
            .finish()
    }
}

fn most_specific<'s, F>(
    paths: impl Iterator<Item = (&'s ConverterPath, F)>,
    at: &Cursor<'_>,
) -> Option<F> {
    let covering = paths.filter(|(path, _)| path.covers(at));
    Some(covering.max_by_key(|(path, _)| path.0.iter().flatten().count())?.1)
}

/// A converter's path, with `None` for `*`. It is kept as text because it may serve many types.
#[derive(Clone, Debug)]
struct ConverterPath(Arc<[Option<String>]>);

impl ConverterPath {
    fn new(path: &str) -> Self {
        let segments = Segments::new(path).map(|segment| {
            let is_star = |text, notation| text == "*" && notation != Notation::Quoted;
            segment.map(|s| (!is_star(s.text, s.notation)).then(|| s.text.to_owned()))
        });
        Self(segments.collect::<Result<_, _>>().unwrap_or_default())
    }

    fn covers(&self, at: &Cursor<'_>) -> bool {
        !self.0.is_empty() && ends_at(&self.0, at)
    }
}

/// Whether `segments` lead to `at`, passing over any index or key that they leave out.
fn ends_at(segments: &[Option<String>], at: &Cursor<'_>) -> bool {
    let Some(parent) = at.parent else { return segments.is_empty() };
    let Some((last, earlier)) = segments.split_last() else {
        return at.upwards().all(|cursor| !matches!(cursor.step, Step::Field(f) if !f.is_inline()));
    };
    let (is_named, may_be_left_out) = match (at.step, last.as_deref()) {
        (Step::Field(field), _) if field.is_inline() => (false, true),
        (Step::Field(field), Some(name)) => {
            (field.name() == name || field.aliases().contains(&name), false)
        }
        (Step::Index(index), text) => (text.is_none_or(|text| text.parse() == Ok(index)), true),
        (Step::Key(key), text) => (text.is_none_or(|text| text == key), true),
        _ => (false, false),
    };
    (is_named && ends_at(earlier, parent)) || (may_be_left_out && ends_at(segments, parent))
}
