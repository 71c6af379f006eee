//! Reading and writing one path, as Spring's `BeanWrapper` does, and converting one value.

use std::any::{Any, type_name};

use super::{Binder, Engine, Target};
use crate::convert::{Conversion, Converters, Writer};
use crate::error::{Location, PathError, Rejection};
use crate::hints::Hints;
use crate::input::{Value, Values};
use crate::model::{Bindable, Layout, Shape};
use crate::path::Lookup;
use crate::plan::Settings;
use crate::result::{BindError, Bound};

/// Access by path. Paths may be in any spelling, and reading never grows the target.
///
/// ```
/// use binder_core::{Bindable, Binder, path};
///
/// #[derive(Bindable)]
/// struct Game {
///     scores: Vec<u32>,
/// }
///
/// let binder = Binder::<Game>::new();
/// let mut game = Game { scores: vec![7] };
///
/// binder.set(&mut game, "scores[1]", "0x10")?;
/// assert_eq!(binder.get::<u32>(&game, path!(Game, scores[1]))?, Some(&16));
/// assert_eq!(binder.get::<u32>(&game, "scores[2]")?, None);
/// assert_eq!(binder.get_text(&game, "scores")?.as_deref(), Some("7,16"));
/// assert_eq!(binder.field_type("scores[0]").map(|shape| shape.name()), Some("u32"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl<T: Bindable> Binder<T> {
    /// The value at `path`, or `None` if an option, element or entry on the way is absent.
    ///
    /// `V` is the declared type, or what its options, boxes and newtypes hold.
    pub fn get<'t, V: 'static>(
        &self,
        target: &'t T,
        path: impl AsRef<str>,
    ) -> Result<Option<&'t V>, PathError> {
        let lookup = self.engine.find(Some(target), path.as_ref())?;
        if lookup.shape().self_and_inner().any(Shape::is::<V>) {
            return Ok(lookup.value_as());
        }
        let (path, actual) = (path.as_ref().to_owned(), lookup.shape().type_name());
        Err(PathError::WrongType { path, actual, asked: type_name::<V>() })
    }

    /// The value at `path` as its converter prints it, with a list's elements joined by commas.
    /// An absent value, a secret, a struct and a map have no text.
    pub fn get_text(&self, target: &T, path: impl AsRef<str>) -> Result<Option<String>, PathError> {
        Ok(self.engine.conversion().print_found(&self.engine.find(Some(target), path.as_ref())?))
    }

    /// Converts `value` and writes it at `path`, growing the target as `bind` does.
    ///
    /// An unknown, read-only or refused path is an error. Rules, validators and required fields
    /// are not checked, and no other row of a list is removed. A set has no positions, so it is
    /// always replaced.
    pub fn set(
        &self,
        target: &mut T,
        path: impl AsRef<str>,
        value: impl Into<Value>,
    ) -> Result<(), BindError> {
        self.set_with(target, path, value, &Hints::new())
    }

    /// As [`set`](Self::set), in a locale or with [choices](crate::Choices).
    pub fn set_with(
        &self,
        target: &mut T,
        path: impl AsRef<str>,
        value: impl Into<Value>,
        hints: &Hints,
    ) -> Result<(), BindError> {
        // As in `get`, a path wins over a declared name that is spelled alike.
        let (path, settings) = (path.as_ref(), &self.engine.settings);
        let is_hidden = settings.is_quoted_name(path)
            && self.engine.find(None, path).is_ok_and(|found| found.components().count() > 1);
        let name = if is_hidden { settings.input_name(path) } else { path.into() };
        self.engine.set_one(target, Values::from([(name, value)]), hints)
    }

    /// The type at `path`. A `*` stands for any index or key.
    pub fn field_type(&self, path: impl AsRef<str>) -> Option<&'static Shape> {
        Some(self.engine.find(None, path.as_ref()).ok()?.shape())
    }

    /// Whether `T` has such a path.
    pub fn is_readable(&self, path: impl AsRef<str>) -> bool {
        self.field_type(path).is_some()
    }

    /// Whether this binder lets input set `path`, or some part of it.
    pub fn is_writable(&self, path: impl AsRef<str>) -> bool {
        self.engine.is_writable(path.as_ref())
    }
}

/// For `binder-web`.
#[doc(hidden)]
impl<T> Binder<T> {
    /// What a header for the list or tuple at `path` is split at.
    pub fn separator_at(&self, path: &str) -> Option<char> {
        let lookup = self.engine.find(None, path).ok()?;
        let has_parts =
            matches!(lookup.shape().innermost().layout, Layout::List(_) | Layout::Tuple(_));
        let conversion = self.engine.conversion().written_by(Writer::Program);
        lookup.with_cursor(|at| conversion.separator(at)).filter(|_| has_parts)
    }
}

impl Engine {
    fn conversion(&self) -> Conversion<'_> {
        self.settings.conversion(&self.settings.hints)
    }

    fn find<'t>(&self, target: Option<&'t dyn Any>, path: &str) -> Result<Lookup<'t>, PathError> {
        let root = self.settings.root;
        let lookup = self.conversion().finder().find(Lookup::root(root, target), path);
        lookup.filter(|_| !path.is_empty()).ok_or_else(|| PathError::unknown(path, root))
    }

    fn is_writable(&self, path: &str) -> bool {
        self.find(None, path).is_ok_and(|lookup| self.settings.policy.lets_input_set(&lookup))
    }

    fn set_one(
        &self,
        target: &mut dyn Any,
        values: Values,
        hints: &Hints,
    ) -> Result<(), BindError> {
        let mut result = self.run(Target::OnePath(target), values, hints, None);
        for path in result.report.suppressed.clone() {
            result.add_error(Location::unresolved(path), Rejection::unknown_field(None), None);
        }
        result.into_result().map(drop)
    }
}

/// Conversion with no target.
impl Converters {
    /// Converts one value, by the same rules as a field of type `T`.
    ///
    /// ```
    /// use binder_core::Converters;
    ///
    /// let converters = Converters::new();
    /// assert_eq!(converters.convert::<u16>("1e3")?, 1000);
    /// assert_eq!(converters.convert::<Option<bool>>("")?, None);
    /// assert!(converters.convert::<u8>(3.9).is_err());
    /// # Ok::<(), binder_core::BindError>(())
    /// ```
    pub fn convert<T: Bindable>(&self, value: impl Into<Value>) -> Result<T, BindError> {
        let settings = Settings { converters: self.clone(), ..Settings::new(T::SHAPE) };
        let mut converted = None::<T>;
        let engine = Engine::new(settings, Vec::new());
        let result = engine.run(
            Target::New(&mut converted),
            Values::whole(value.into()),
            &Hints::new(),
            None,
        );
        Bound::new(converted, result).into_result()
    }

    /// Prints one value, as [`Binder::get_text`] would.
    pub fn print<T: Bindable>(&self, value: &T) -> Option<String> {
        let settings = Settings { converters: self.clone(), ..Settings::new(T::SHAPE) };
        settings.conversion(&settings.hints).print_found(&Lookup::root(T::SHAPE, Some(value)))
    }
}
