//! What serde does not know of a bindable type that it reads: which fields input may not set.

use std::any::Any;

use super::compare;
use crate::hints::Hints;
use crate::model::{Field, Flags, Layout, Record, Shape, Slot};
use crate::path::Cursor;

/// Why a value that serde has read may not be kept.
#[derive(Debug, thiserror::Error)]
pub(super) enum Breach {
    #[error("input cannot set `{0}`")]
    Set(&'static str),
    #[error("serde may have read the skipped field `{0}`, which needs `#[serde(skip)]` too")]
    Skipped(&'static str),
    #[error("what is inside `{0}` cannot be checked, since it does not convert back")]
    Hidden(&'static str),
    #[error("serde cannot read a field that takes the choices `{0}`")]
    Choices(&'static str),
    #[error("`{0}` is nested too deeply to be checked")]
    TooDeep(&'static str),
}

/// A read-only or pinned field that does not have its default is the only sign that input has set
/// one. Where there can be no such sign, the value is refused.
pub(super) fn find_breach(shape: &'static Shape, value: &dyn Any, depth: usize) -> Option<Breach> {
    if shape.is_none(value) {
        return None;
    }
    let inner = shape.innermost();
    let Some(depth) = depth.checked_sub(1) else {
        let may_breach =
            shape.contains(|it| it.as_record().is_some_and(has_guard) || it.has_try_from());
        return may_breach.then(|| Breach::TooDeep(inner.name()));
    };
    let below = |shape, part: &dyn Any| find_breach(shape, part, depth);
    let mut wrappers =
        shape.self_and_inner().filter(|it| it.inner().is_some()).filter_map(Shape::as_record);
    if let Some(name) = wrappers.find_map(|record| record.variants[0].read_by_serde) {
        return Some(Breach::Skipped(name));
    }
    let is_converted = shape.is_converted(value);
    shape.with_opened(value, |value| match (&inner.layout, value) {
        (_, None) => (is_converted && is_hidden(shape)).then(|| Breach::Hidden(shape.name())),
        (Layout::List(list), Some(value)) => {
            (list.view)(value).elements().find_map(|it| below(list.element, it))
        }
        (Layout::Map(map), Some(value)) => (map.view)(value)
            .entries()
            .find_map(|(key, it)| below(map.key, key).or_else(|| below(map.value, it))),
        (_, Some(_)) if let Some(name) = inner.own_choices() => Some(Breach::Choices(name)),
        (Layout::Scalar(_), Some(value)) => below(inner.opaque_content()?, value),
        (_, Some(value)) => {
            let (record, variant) = inner.as_record().map(|it| (it, it.variant_of(value)))?;
            if !variant.is_writable() {
                return Some(Breach::Set(variant.name()));
            }
            let in_field = |(index, field): (usize, &'static Field)| {
                let part = (record.field)(value, index)?;
                match field.flags.has(GUARDED) {
                    true => {
                        (!has_default(inner, index, field, part)).then(|| Breach::Set(field.name()))
                    }
                    false => below(field.shape(), part),
                }
            };
            variant
                .read_by_serde
                .map(Breach::Skipped)
                .or_else(|| variant.fields().iter().enumerate().find_map(in_field))
        }
    })
}

const GUARDED: Flags = Flags::READ_ONLY.with(Flags::PINNED);

/// Whether it has a variant or field that input may not set.
fn has_guard(record: &Record) -> bool {
    record.variants.iter().any(|it| !it.is_writable() || it.read_by_serde.is_some())
        || record.all_fields().any(|it| it.flags.has(GUARDED) || it.shape().holds_choices())
}

/// Whether a type with `try_from` has a rule or a guarded field in what it is converted from.
fn is_hidden(shape: &'static Shape) -> bool {
    let is_guarded = |record: &Record| {
        has_guard(record)
            || !record.checks.is_empty()
            || record.all_fields().any(|it| !it.rules.is_empty())
    };
    let converted = shape.self_and_inner().find(|it| it.has_try_from()).and_then(Shape::inner);
    converted.is_some_and(|from| from.contains(|it| it.as_record().is_some_and(is_guarded)))
}

fn has_default(
    owner: &'static Shape,
    index: usize,
    field: &'static Field,
    value: &dyn Any,
) -> bool {
    let root = Cursor::root(owner);
    let is_same = |default: &dyn Any| {
        compare::same(&Hints::new(), field.shape(), &root.field(field), value, default)
    };
    let of_struct = |slot: &mut dyn Slot| {
        owner.default?(slot);
        Some(is_same((owner.as_record()?.field)(slot.value()?, index)?))
    };
    match field.default {
        Some(default) => field.shape().with_slot(|slot| {
            default(slot);
            slot.value().is_some_and(is_same)
        }),
        None => owner.with_slot(of_struct).unwrap_or_else(|| field.shape().is_none(value)),
    }
}
