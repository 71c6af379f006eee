//! Writing a value as the JSON that would bind back to it, for `#[bind(json)]`.

use std::any::Any;

use super::{Conversion, Printing, Writer};
use crate::model::{
    Field, Layout, ScalarKind, Serialized, Shape, StrictForm, Tagging, write_string,
};
use crate::path::{Cursor, MAX_DEPTH, Step};

impl Conversion<'_> {
    /// The text of the `json` field at `at`. It leaves out secrets, and what input cannot set.
    pub(super) fn print_json(&self, at: &Cursor<'_>, value: &dyn Any) -> Option<String> {
        let mut conversion = self.written_by(Writer::Program);
        conversion.context.printing = Printing::Portable;
        let mut printer = JsonPrinter { conversion, json: String::new(), depth: 0 };
        (!at.shape.is_none(value)).then(|| printer.value(at, value))??;
        Some(printer.json)
    }
}

/// Its methods give `None` for a value that has no JSON.
struct JsonPrinter<'a> {
    conversion: Conversion<'a>,
    json: String,
    depth: usize,
}

impl JsonPrinter<'_> {
    fn value(&mut self, at: &Cursor<'_>, value: &dyn Any) -> Option<()> {
        let shape = at.shape.innermost();
        let has_converter = !shape.is_leaf()
            && !at.is_json()
            && at.shape.self_and_inner().any(|it| self.conversion.reads_whole(it, at));
        let is_secret =
            at.is_secret() || ((has_converter || shape.is_leaf()) && shape.has_secret_part());
        if at.shape.is_none(value) || shape.is_unit() || is_secret {
            return self.write(Serialized::Json("null".to_owned()));
        }
        if has_converter {
            return self.write(Serialized::Text(self.conversion.print(at.shape, at, value)?));
        }
        self.depth += 1;
        let is_shallow = self.depth <= 2 * MAX_DEPTH;
        let written = at
            .shape
            .with_opened(value, |value| self.opened(&at.opened(), value.filter(|_| is_shallow)?));
        self.depth -= 1;
        written
    }

    fn opened(&mut self, at: &Cursor<'_>, value: &dyn Any) -> Option<()> {
        let shape = at.shape.innermost();
        match &shape.layout {
            Layout::List(list) => self.enclosed("[]", |printer| {
                let elements: Vec<_> = (list.view)(value).elements().collect();
                let positions = printer.conversion.drawn_order(at, &elements);
                (0..).zip(positions).try_for_each(|(index, position)| {
                    printer.separate();
                    printer.value(&at.element(Step::Index(index), list.element), elements[position])
                })
            }),
            Layout::Tuple(record) => self.enclosed("[]", |printer| {
                record.fields(0).iter().enumerate().try_for_each(|(index, field)| {
                    printer.separate();
                    printer.value(&at.field(field), (record.field)(value, index)?)
                })
            }),
            Layout::Tagged(record, Tagging::Untagged) => match record.variant_of(value).fields() {
                [content] => self.value(&at.field(content), (record.field)(value, 0)?),
                _ => self.write(Serialized::Json("null".to_owned())),
            },
            Layout::Tagged(record, Tagging::External)
                if record.variant_of(value).fields().is_empty() =>
            {
                self.write(Serialized::Text(record.variant_of(value).name().to_owned()))
            }
            Layout::Struct(_) | Layout::Tagged(..) | Layout::Map(_) => {
                self.enclosed("{}", |printer| printer.members(at, value))
            }
            _ => self.leaf(shape, at, value),
        }
    }

    /// Writes the keys and values of an object, without its braces.
    fn members(&mut self, at: &Cursor<'_>, value: &dyn Any) -> Option<()> {
        let shape = at.shape.innermost();
        if let Layout::Map(map) = &shape.layout {
            return self.conversion.drawn_entries(shape, map, value).into_iter().try_for_each(
                |(key, value)| {
                    self.key(&key);
                    self.value(&at.element(Step::Key(&key), map.value), value)
                },
            );
        }
        let record = shape.as_record()?;
        let variant = record.variant_of(value);
        if let Some(tag) = shape.tag() {
            self.key(tag);
            write_string(variant.name(), &mut self.json);
        } else if shape.tagging() == Some(Tagging::External) && variant.fields().is_empty() {
            self.key(variant.name());
            self.json.push_str("null");
        }
        let is_sent = |(_, field): &(usize, &Field)| field.is_writable() || field.is_key();
        variant.fields().iter().enumerate().filter(is_sent).try_for_each(|(index, field)| {
            let (at, part) = (at.field(field), (record.field)(value, index)?);
            if at.is_secret() {
                return Some(());
            }
            if field.is_flattened() {
                return at.shape.with_opened(part, |part| {
                    part.map_or(Some(()), |it| self.members(&at.opened(), it))
                });
            }
            if !at.shape.is_left_out(part) {
                self.key(field.name());
                self.value(&at, part)?;
            }
            Some(())
        })
    }

    fn leaf(&mut self, shape: &Shape, at: &Cursor<'_>, value: &dyn Any) -> Option<()> {
        // As an element, so that the field is not printed as JSON again.
        let at = &Cursor { step: Step::Any, ..*at };
        let written = match (&shape.layout, shape.as_opaque()) {
            (_, Some(opaque)) => match (opaque.write)(value) {
                Some(written) => written,
                None => {
                    return self.value(&Cursor { shape: shape.opaque_content()?, ..*at }, value);
                }
            },
            (Layout::Scalar(scalar), _) if !self.conversion.is_custom(at) => {
                match (scalar.strict, scalar.kind) {
                    (StrictForm::Number, _) => Serialized::Json((scalar.print)(value)),
                    (_, ScalarKind::Bool) if shape.is::<bool>() => {
                        Serialized::Json((scalar.print)(value))
                    }
                    _ => Serialized::Text((scalar.print)(value)),
                }
            }
            _ => Serialized::Text(self.conversion.print(shape, at, value)?),
        };
        self.write(written)
    }

    fn write(&mut self, written: Serialized) -> Option<()> {
        match written {
            Serialized::Json(json) => self.json.push_str(&json),
            Serialized::Text(text) => write_string(&text, &mut self.json),
        }
        Some(())
    }

    fn enclosed(
        &mut self,
        brackets: &str,
        inside: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<()> {
        let (opening, closing) = brackets.split_at(1);
        self.json.push_str(opening);
        inside(self)?;
        self.json.push_str(closing);
        Some(())
    }

    fn key(&mut self, key: &str) {
        self.separate();
        write_string(key, &mut self.json);
        self.json.push(':');
    }

    fn separate(&mut self) {
        if !self.json.ends_with(['[', '{']) {
            self.json.push(',');
        }
    }
}
