//! The lists that fields with `#[bind(choices)]` take their values from.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::fmt::{self, Display};
use std::sync::Arc;

use super::Hints;
use crate::model::types::shortest_decimal;
use crate::model::{Layout, Shape, Slot, as_parsed, cast};
use crate::path::MAX_DEPTH;

/// What a value prints as when its list is missing. No list has it, so it never binds.
pub(crate) const UNKNOWN_TEXT: &str = "\u{fffd}";

/// The values that a field with `#[bind(choices)]` may take, each with the text that input sends
/// for it and a label. Cloning is cheap.
///
/// ```
/// use binder_core::{Bindable, Binder, Choices, Hints};
///
/// #[derive(Clone)]
/// struct PetType {
///     id: u32,
///     name: String,
/// }
///
/// #[derive(Bindable)]
/// struct Pet {
///     #[bind(choices)]
///     kind: PetType,
/// }
///
/// let rows = [PetType { id: 1, name: "Cat".into() }, PetType { id: 2, name: "Dog".into() }];
/// let kinds = Choices::new(rows, |row| row.id, |row| row.name.clone())?;
/// let hints = Hints::new().with_choices("kind", kinds);
///
/// let binder = Binder::<Pet>::new();
/// assert_eq!(binder.construct_with([("kind", "2")], &hints).into_result()?.kind.name, "Dog");
/// assert!(binder.construct_with([("kind", "3")], &hints).result().has_errors());
/// assert_eq!(binder.form_with(None, &hints).field("kind")?.choices()[0].label(), "Cat");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Choices<V>(Arc<Table<V>>);

/// A list of [`Choices`] has a text that could not tell its row from another, or from no choice.
#[derive(Clone, Debug, thiserror::Error)]
#[error(transparent)]
pub struct ChoicesError(Fault);

#[derive(Clone, Debug, thiserror::Error)]
enum Fault {
    #[error("the choice at position {0} has a blank text, which in a form means no choice")]
    Blank(usize),
    #[error("the choices at positions {0} and {1} both have the text {2:?}")]
    Duplicate(usize, usize, String),
}

type TextFn<V> = Box<dyn Fn(&V) -> String + Send + Sync>;

struct Table<V> {
    values: Vec<V>,
    options: Options,
    /// These stay for stored values that are not in the list.
    text: TextFn<V>,
    label: TextFn<V>,
}

/// The texts and labels of a list, in its order.
pub(crate) struct Options {
    entries: Vec<(String, String)>,
    /// By each text as it is once a browser has sent it back and it is trimmed.
    positions: HashMap<String, usize>,
    /// Of the texts with a fraction or an exponent, by the shortest spelling of their number.
    numbers: HashMap<String, usize>,
}

/// A list with its type erased.
pub(crate) trait AnyChoices: Send + Sync {
    fn options(&self) -> &Options;
    /// Fills the slot with a copy of the value at `position`.
    fn put(&self, position: usize, out: &mut dyn Slot);
    fn text(&self, value: &dyn Any) -> String;
    fn label(&self, value: &dyn Any) -> String;
}

/// How [`Hints`] hold a list.
struct NamedChoices {
    name: String,
    value_type: TypeId,
    list: Arc<dyn AnyChoices>,
}

impl<V: Clone + Send + Sync + 'static> Choices<V> {
    /// A list of `rows`, in their order. `text` gives what input sends for a row, such as its id,
    /// and `label` what a form shows.
    ///
    /// # Errors
    ///
    /// If a text is blank, or two are the same but for white space at their ends.
    pub fn new<Text: Display, Label: Display>(
        rows: impl IntoIterator<Item = V>,
        text: impl Fn(&V) -> Text + Send + Sync + 'static,
        label: impl Fn(&V) -> Label + Send + Sync + 'static,
    ) -> Result<Self, ChoicesError> {
        let values: Vec<V> = rows.into_iter().collect();
        let text: TextFn<V> = Box::new(move |value| text(value).to_string());
        let label: TextFn<V> = Box::new(move |value| label(value).to_string());
        let options = Options::new(values.iter().map(|it| (text(it), label(it))).collect())?;
        Ok(Self(Arc::new(Table { values, options, text, label })))
    }

    /// A list of `(value, label)` pairs. Input sends a value as it displays.
    ///
    /// ```
    /// use binder_core::{Choices, Hints};
    ///
    /// let vets = Choices::<u64>::from_pairs([(4, "Dr Ortega"), (9, "Dr Leary")])?;
    /// let hints = Hints::new().with_choices("vet_id", vets);
    /// # Ok::<(), binder_core::ChoicesError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn from_pairs(
        pairs: impl IntoIterator<Item = (V, impl Display)>,
    ) -> Result<Self, ChoicesError>
    where
        V: Display,
    {
        let entry = |(value, label): (V, _)| ((value.to_string(), format!("{label}")), value);
        let (entries, values) = pairs.into_iter().map(entry).unzip();
        let (text, label) = (Box::new(V::to_string), Box::new(V::to_string));
        Ok(Self(Arc::new(Table { values, options: Options::new(entries)?, text, label })))
    }
}

impl<V> Clone for Choices<V> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

/// Leaves out the rows, which may be many and personal.
impl<V> fmt::Debug for Choices<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Choices").field("len", &self.0.values.len()).finish_non_exhaustive()
    }
}

impl Options {
    fn new(entries: Vec<(String, String)>) -> Result<Self, ChoicesError> {
        let mut positions = HashMap::with_capacity(entries.len());
        let mut numbers = HashMap::new();
        for (position, (text, _)) in entries.iter().enumerate() {
            let sent = as_parsed(text.trim());
            if sent.is_empty() || sent == UNKNOWN_TEXT {
                return Err(ChoicesError(Fault::Blank(position)));
            }
            if let Some(earlier) = positions.insert(sent, position) {
                return Err(ChoicesError(Fault::Duplicate(earlier, position, text.clone())));
            }
            if text.contains(['.', 'e', 'E'])
                && let Some(number) = shortest_decimal(text)
            {
                numbers.entry(number).or_insert(position);
            }
        }
        Ok(Self { entries, positions, numbers })
    }

    /// Each text with its label.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.entries.iter().map(|(text, label)| (text.as_str(), label.as_str()))
    }

    /// Where exactly this text is.
    pub(crate) fn position(&self, text: &str) -> Option<usize> {
        self.position_of_sent(text).filter(|&position| self.entries[position].0 == text)
    }

    /// The text that a document's number means: its own spelling, or else one of the same value.
    pub(crate) fn text_of_number(&self, number: &str) -> Option<&str> {
        let position = self.position(number).or_else(|| {
            let shortest = shortest_decimal(number)?;
            self.position(&shortest).or_else(|| self.numbers.get(&shortest).copied())
        })?;
        Some(&self.entries[position].0)
    }

    /// Where `text` is, as the list spells it or as a form sends it back.
    pub(crate) fn position_of_sent(&self, text: &str) -> Option<usize> {
        self.positions.get(text).copied().or_else(|| {
            let position = *self.positions.get(&as_parsed(text.trim()))?;
            let listed = &self.entries[position].0;
            (listed == text || listed.trim() == text).then_some(position)
        })
    }
}

impl<V: Clone + Send + Sync + 'static> AnyChoices for Table<V> {
    fn options(&self) -> &Options {
        &self.options
    }

    fn put(&self, position: usize, out: &mut dyn Slot) {
        out.put(self.values[position].clone());
    }

    fn text(&self, value: &dyn Any) -> String {
        (self.text)(cast(value))
    }

    fn label(&self, value: &dyn Any) -> String {
        (self.label)(cast(value))
    }
}

impl Hints {
    /// Gives a list to the fields that hold a `V` and have `#[bind(choices = "name")]`, or have a
    /// bare `#[bind(choices)]` and `name` as their Rust name. It replaces an earlier one for them.
    #[must_use]
    pub fn with_choices<V: Clone + Send + Sync + 'static>(
        self,
        name: impl Into<String>,
        choices: Choices<V>,
    ) -> Self {
        let value_type = TypeId::of::<V>();
        self.with_context(NamedChoices { name: name.into(), value_type, list: choices.0 })
    }

    /// The list of a leaf that takes one.
    #[inline]
    pub(crate) fn choices(&self, leaf: &Shape) -> Option<&dyn AnyChoices> {
        let name = leaf.own_choices()?;
        let is_meant = |it: &&NamedChoices| it.value_type == leaf.type_id() && it.name == name;
        Some(&*self.contexts().find(is_meant)?.list)
    }

    /// Whether `leaf` takes a list that is not here.
    #[inline]
    pub(crate) fn lacks_choices(&self, leaf: &Shape) -> bool {
        leaf.own_choices().is_some() && self.choices(leaf).is_none()
    }

    /// Whether `leaf` takes a list, and that does not have `value`.
    pub(crate) fn is_unlisted(&self, leaf: &Shape, value: &dyn Any) -> bool {
        let lacks = |list: &dyn AnyChoices| list.options().position(&list.text(value)).is_none();
        leaf.own_choices().is_some() && self.choices(leaf).is_none_or(lacks)
    }

    /// The type of the first part of `value` that is not in its list, or is too deep to tell.
    pub(crate) fn find_unlisted<'s>(&self, shape: &'s Shape, value: &dyn Any) -> Option<&'s Shape> {
        self.find_unlisted_within(shape, value, 2 * MAX_DEPTH)
    }

    fn find_unlisted_within<'s>(
        &self,
        shape: &'s Shape,
        value: &dyn Any,
        depth: usize,
    ) -> Option<&'s Shape> {
        let below = |shape: &'static Shape, part: &dyn Any| match depth.checked_sub(1) {
            Some(depth) => self.find_unlisted_within(shape, part, depth),
            None => shape.self_and_below().find(|it| it.own_choices().is_some()),
        };
        match &shape.layout {
            Layout::Scalar(_) if self.is_unlisted(shape, value) => Some(shape),
            Layout::Scalar(_) => below(shape.opaque_content()?, value),
            Layout::Option(option) => below(option.inner, (option.get)(value)?),
            Layout::List(list) => {
                (list.view)(value).elements().find_map(|it| below(list.element, it))
            }
            Layout::Map(map) => (map.view)(value)
                .entries()
                .find_map(|(key, it)| below(map.key, key).or_else(|| below(map.value, it))),
            Layout::Wrapper(record) if record.intermediate().is_some() => {
                record.with_wrapped(value, |it| below(record.wrapped().shape(), it))?
            }
            _ => {
                let record = shape.as_record()?;
                let fields = record.variant_of(value).fields().iter().enumerate();
                (fields.filter(|(_, field)| field.is_writable()))
                    .find_map(|(index, field)| below(field.shape(), (record.field)(value, index)?))
            }
        }
    }
}
