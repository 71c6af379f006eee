//! Writing values as the text that would bind back to them.

use std::any::Any;

use super::{
    Conversion, DateFormat, Writer, clean, field_converter, takes_cleaning, trim_for_type,
};
use crate::model::{Layout, ScalarKind, Shape, Tagging};
use crate::path::{Cursor, Lookup, OwnedStep, Step};

impl Conversion<'_> {
    /// The text of a value. `None`, structs and maps have none; lists are joined by commas.
    pub(crate) fn print(&self, shape: &Shape, at: &Cursor<'_>, value: &dyn Any) -> Option<String> {
        if at.is_json() && shape.type_id() == at.shape.type_id() {
            return self.print_json(at, value);
        }
        if shape.own_choices().is_some() {
            return Some(self.print_choice(shape, value));
        }
        if !self.converters.is_empty() && shape.holds_choices() {
            return self.print_parts(shape, at, value);
        }
        if let Some(formatter) = self.converters.at_path(shape, at) {
            return Some(formatter.print(value, &self.context_at(at)));
        }
        let text = match (field_converter(shape, at), self.converters.of_type(shape)) {
            (Some(converter), _) => (converter.print)(value),
            _ if let Some(format) = DateFormat::of(shape, at) => format.print(value),
            (None, Some(formatter)) => formatter.print(value, &self.context_at(at)),
            (None, None) => match &shape.layout {
                Layout::Scalar(_) if let Some(opaque) = shape.as_opaque() => {
                    match (opaque.write)(value) {
                        Some(written) => written.into_text(),
                        None => return self.print_content(shape.opaque_content()?, at, value),
                    }
                }
                Layout::Scalar(scalar) => (scalar.print)(value),
                Layout::Choice(record) => record.variant_of(value).name().to_owned(),
                _ => return self.print_parts(shape, at, value),
            },
        };
        Some(match self.converters.text_at_path(at) {
            Some(formatter) => formatter.print(&text, &self.context_at(at)),
            None => text,
        })
    }

    /// Prints what serde reads but cannot write, by its own shape.
    fn print_content(
        &self,
        shape: &'static Shape,
        at: &Cursor<'_>,
        value: &dyn Any,
    ) -> Option<String> {
        let at = &Cursor { shape, step: Step::Any, ..*at };
        if self.is_one_text(at) { self.print(shape, at, value) } else { self.print_json(at, value) }
    }

    fn print_parts(&self, shape: &Shape, at: &Cursor<'_>, value: &dyn Any) -> Option<String> {
        match &shape.layout {
            Layout::Option(option) => self.print(option.inner, at, (option.get)(value)?),
            Layout::Wrapper(record) => {
                let field = record.wrapped();
                record.with_wrapped(value, |inner| {
                    self.print(field.shape(), &at.field(field), inner)
                })?
            }
            Layout::Tagged(record, Tagging::External) => {
                Some(record.variant_of(value).name().to_owned())
            }
            Layout::Tagged(record, Tagging::Untagged) => {
                let field = record.variant_of(value).fields().first()?;
                self.print(field.shape(), &at.field(field), (record.field)(value, 0)?)
            }
            Layout::List(list)
                if shape.holds_only_leaves() || self.reads_whole(list.element, at) =>
            {
                let texts = (0..).zip((list.view)(value).elements()).map(|(index, element)| {
                    let at = at.element(Step::Index(index), list.element);
                    self.print(list.element, &at, element).unwrap_or_default()
                });
                let texts: Vec<_> = texts.collect();
                let is_split = at.owner.is_some_and(|field| field.split.is_some());
                Some(if is_split { self.join(at, &texts) } else { texts.join(",") })
            }
            _ => None,
        }
    }

    /// The text that the value of `text` prints as, at a cursor whose type is one text.
    pub(crate) fn respell(&self, at: &Cursor<'_>, text: &str, writer: Writer) -> Option<String> {
        let print = |value: &dyn Any| self.print(at.shape.innermost(), &at.opened(), value);
        self.written_by(writer).with_value(at, text, print)
    }

    /// As [`respell`](Self::respell), unless the new text would be read as another value.
    pub(crate) fn respell_exactly(
        &self,
        at: &Cursor<'_>,
        text: &str,
        writer: Writer,
    ) -> Option<String> {
        let shape = at.shape.innermost();
        self.written_by(writer).with_value(at, text, |value| {
            let printed = self.print(shape, &at.opened(), value)?;
            let Layout::Scalar(scalar) = &shape.layout else { return Some(printed) };
            // A `Decimal` that gains a zero at its end is still the same number.
            let digits = |number: &dyn Any| {
                let text = (scalar.print)(number);
                (scalar.kind == ScalarKind::Number && text.contains('.'))
                    .then(|| text.trim_end_matches('0').to_owned())
            };
            let before = digits(value);
            self.with_value(at, &printed, |again| {
                let has_same_digits = || before.is_some() && before == digits(again);
                (scalar.same.is_none_or(|same| same(value, again)) || has_same_digits())
                    .then_some(())
            })?;
            Some(printed)
        })
    }

    /// Gives `body` the value of `text`, if it has one.
    fn with_value<R>(
        &self,
        at: &Cursor<'_>,
        text: &str,
        body: impl Fn(&dyn Any) -> Option<R>,
    ) -> Option<R> {
        let (shape, at) = (at.shape.innermost(), &at.opened());
        let cleaned =
            takes_cleaning(at, self.context.is_number()).then(|| clean(at, text)).flatten();
        let text = cleaned.as_deref().unwrap_or(text);
        let text = Some(trim_for_type(shape, at, text)).filter(|text| !text.is_empty())?;
        shape.with_slot(|slot| {
            self.parse(shape, at, text, slot).ok()?;
            body(slot.value()?)
        })
    }

    /// The text of `value` at a cursor whose type is a `bool`.
    pub(crate) fn print_bool(&self, at: &Cursor<'_>, value: bool) -> Option<String> {
        let shape = at.shape.innermost();
        shape.with_slot(|slot| {
            shape.put_bool(value, slot);
            self.print(shape, &at.opened(), slot.value()?)
        })
    }

    /// Whether a stored value would satisfy `required`.
    pub(crate) fn is_filled(&self, at: &Cursor<'_>, value: &dyn Any) -> bool {
        !at.shape.is_none(value)
            && self.print(at.shape, at, value).is_none_or(|text| !text.trim().is_empty())
    }

    /// The text of the value that a path leads to. A secret has none.
    pub(crate) fn print_found(&self, lookup: &Lookup<'_>) -> Option<String> {
        let value = lookup.value?;
        lookup.with_cursor(|at| match lookup.last() {
            _ if at.is_secret() || at.shape.has_secret_part() => None,
            Some(OwnedStep::Tag(_, shape)) => {
                Some(shape.as_record()?.variant_of(value).name().into())
            }
            _ => self.print(lookup.shape(), at, value),
        })
    }

    pub(crate) fn print_key(&self, shape: &'static Shape, key: &dyn Any) -> Option<String> {
        self.for_keys().print(shape, &Cursor::root(shape), key)
    }
}
