//! Writing a rule's bounds and choices as their field would print them.

use super::Conversion;
use crate::error::Rejection;
use crate::model::{Argument, Layout, Shape, Slot};
use crate::path::Cursor;

impl Conversion<'_> {
    /// Spells the numbers in the error of a rule on the `shape` at `at`. Their values stay.
    pub(crate) fn spell_operands(&self, shape: &Shape, at: &Cursor<'_>, rejection: &mut Rejection) {
        if !self.is_custom(at) || !rejection.has_field_values() {
            return;
        }
        let print = |number: &Argument| {
            let plain = number.to_string();
            self.print_number(shape, at, &plain).unwrap_or(plain)
        };
        let spell = |value: &Argument| match value {
            Argument::Integer(_) | Argument::Float(_) => print(value),
            // The rule has printed any other type itself.
            _ => value.to_string(),
        };
        for (name, shown) in &mut rejection.arguments {
            let text = match &shown.value {
                Argument::List(choices) => {
                    let texts: Vec<_> = choices.iter().map(spell).collect();
                    texts.join(if texts.iter().any(|text| text.contains(',')) {
                        "; "
                    } else {
                        ", "
                    })
                }
                // A step is a number even where it is kept as text, as a `Decimal` is.
                step if name == "step" => print(step),
                value => spell(value),
            };
            shown.text = Some(text.into());
        }
    }

    pub(super) fn print_number(
        &self,
        shape: &Shape,
        at: &Cursor<'_>,
        plain: &str,
    ) -> Option<String> {
        let printed = shape.with_slot(|slot| {
            make_number(shape, plain, slot);
            self.print(shape, at, slot.value()?)
        });
        printed.or_else(|| match &shape.layout {
            Layout::Option(option) => self.print_number(option.inner, at, plain),
            Layout::Wrapper(record) => {
                let field = record.wrapped();
                self.print_number(field.shape(), &at.field(field), plain)
            }
            // The type cannot hold the number, as an integer cannot hold the bound 1.5.
            _ => {
                let formatter =
                    self.converters.at_path(shape, at).or_else(|| self.converters.of_type(shape));
                Some(formatter?.as_number_format()?.write(plain, &self.context_at(at)))
            }
        })
    }
}

/// Makes a number or a newtype of one, unless a setter guards what the newtype may hold.
fn make_number(shape: &Shape, plain: &str, out: &mut dyn Slot) {
    match &shape.layout {
        Layout::Scalar(scalar) => _ = (scalar.parse)(plain, out),
        Layout::Wrapper(record) if record.wrapped().setter.is_none() => {
            _ = record.wrap(out, &mut |inner| {
                make_number(record.wrapped().shape(), plain, inner);
                inner.value().is_some()
            });
        }
        _ => {}
    }
}
