//! Whether two values differ, for types that need not implement `PartialEq`.

use std::any::Any;

use crate::hints::Hints;
use crate::model::{Layout, ListStyle, Shape};
use crate::path::Cursor;

/// Compares everything that has metadata. Skipped fields have none.
pub(super) fn same(
    hints: &Hints,
    shape: &Shape,
    at: &Cursor<'_>,
    a: &dyn Any,
    b: &dyn Any,
) -> bool {
    match &shape.layout {
        Layout::Scalar(_) if let Some(opaque) = shape.as_opaque() => {
            match (opaque.same, opaque.content) {
                (_, Some(content)) => same(hints, content(), at, a, b),
                (Some(same), _) => same(a, b),
                _ => (opaque.write)(a).is_some_and(|a| Some(a) == (opaque.write)(b)),
            }
        }
        Layout::Wrapper(record) if let Some(intermediate) = record.intermediate() => {
            let by_content = |a: &dyn Any| {
                record.with_wrapped(b, |b| same(hints, record.wrapped().shape(), at, a, b))
            };
            let by_content = || record.with_wrapped(a, by_content).flatten();
            by_content().or_else(|| Some(intermediate.same?(a, b))).unwrap_or(false)
        }
        Layout::Scalar(_) if let Some(list) = hints.choices(shape) => list.text(a) == list.text(b),
        Layout::Scalar(scalar) => match (scalar.same, at.owner.and_then(|field| field.converter)) {
            (Some(same), _) => same(a, b),
            (None, Some(converter)) => (converter.print)(a) == (converter.print)(b),
            (None, None) => false,
        },
        Layout::Option(option) => both(hints, (option.get)(a), (option.get)(b), option.inner, at),
        Layout::Choice(record)
        | Layout::Wrapper(record)
        | Layout::Struct(record)
        | Layout::Tuple(record)
        | Layout::Tagged(record, _) => {
            let variant = (record.variant)(a);
            variant == (record.variant)(b)
                && record.fields(variant).iter().enumerate().all(|(index, field)| {
                    let (a, b) = ((record.field)(a, index), (record.field)(b, index));
                    both(hints, a, b, field.shape(), &at.field(field))
                })
        }
        Layout::List(list) => {
            if let ListStyle::Set { same } = list.style {
                return same(a, b);
            }
            let (a, b) = ((list.view)(a), (list.view)(b));
            a.count() == b.count()
                && a.elements().zip(b.elements()).all(|(a, b)| same(hints, list.element, at, a, b))
        }
        Layout::Map(map) => {
            let (a, b) = ((map.view)(a), (map.view)(b));
            a.count() == b.count()
                && a.entries().all(|(key, a)| both(hints, Some(a), b.value(key), map.value, at))
        }
    }
}

fn both(
    hints: &Hints,
    a: Option<&dyn Any>,
    b: Option<&dyn Any>,
    shape: &Shape,
    at: &Cursor<'_>,
) -> bool {
    match (a, b) {
        (Some(a), Some(b)) => same(hints, shape, at, a, b),
        (a, b) => a.is_none() && b.is_none(),
    }
}
