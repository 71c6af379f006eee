//! Making and updating a type with `try_from`, by way of its intermediate type.

use std::any::Any;

use super::{Applier, NodeAt, PartialValue};
use crate::error::{Rejection, Report};
use crate::model::{BoxError, Record, Shape, Slot};
use crate::path::Cursor;
use crate::plan::{Node, Unconverted};

impl Applier<'_> {
    pub(super) fn make_converted(
        &mut self,
        shape: &'static Shape,
        record: &Record,
        node: Option<&Node>,
        at: &Cursor<'_>,
        out: &mut dyn Slot,
    ) -> bool {
        let inner = record.wrapped().shape();
        let mut fill = |applier: &mut Self, slot: &mut dyn Slot| {
            _ = match node {
                Some(node) => applier.make_unlisted(inner, NodeAt { node, at }, slot),
                None => applier.make_missing(inner, at, slot),
            };
        };
        self.fill_and_convert(shape, record, (node, at), &mut fill, out)
    }

    /// The stored value changes only if all that was sent binds, and the outcome converts.
    pub(super) fn update_converted(
        &mut self,
        shape: &'static Shape,
        record: &Record,
        node: NodeAt<'_>,
        target: &mut dyn Any,
    ) {
        let Some(intermediate) = record.intermediate() else { return };
        let (changes, renumbered) = (self.report.changed.len(), self.report.renumbering.count());
        shape.with_slot(|new| {
            let mut fill = |applier: &mut Self, slot: &mut dyn Slot| {
                (intermediate.convert_back)(target, slot);
                if let Some(copy) = slot.value_mut() {
                    applier.update_parts(record.wrapped().shape(), node, copy);
                }
            };
            if !self.fill_and_convert(shape, record, (Some(node.node), node.at), &mut fill, new) {
                self.report.changed.truncate(changes);
                self.report.renumbering.discard_since(renumbered);
            } else if self.report.changed.len() > changes {
                new.move_into(target);
            }
        });
    }

    /// Converts what `fill` makes, unless it has an error or breaks a rule.
    fn fill_and_convert(
        &mut self,
        shape: &'static Shape,
        record: &Record,
        (node, at): (Option<&Node>, &Cursor<'_>),
        fill: &mut dyn FnMut(&mut Self, &mut dyn Slot),
        out: &mut dyn Slot,
    ) -> bool {
        let (inner, errors) = (record.wrapped().shape(), self.errors);
        let outcome = record.wrap(out, &mut |slot| {
            fill(self, slot);
            if self.errors != errors {
                // Its rules run with those of all else that could not be stored.
                let value = slot.take_boxed();
                value
                    .into_iter()
                    .for_each(|value| self.keep_partial(at, PartialValue::Value(inner, value)));
            }
            slot.value().is_some_and(|value| {
                self.passes_rules(Unconverted { shape: inner, value, is_key: false }, at)
            })
        });
        match outcome {
            Ok(()) => out.value().is_some(),
            Err(reason) => self.refused_by_type(shape, node, at, reason),
        }
    }

    /// A key is converted as soon as it is named, so its text is read again for the rules.
    #[inline(never)]
    pub(super) fn key_passes_rules(
        &mut self,
        key: &'static Shape,
        entry: &Cursor<'_>,
        text: &str,
    ) -> bool {
        let records = key.self_and_inner().filter_map(Shape::as_record);
        records.filter(|it| it.intermediate().is_some()).all(|record| {
            let shape = record.wrapped().shape();
            (self.call.conversion.read_key(shape, text)).is_none_or(|value| {
                self.passes_rules(Unconverted { shape, value: &*value, is_key: true }, entry)
            })
        })
    }

    /// Whether a gap's filler may be converted. One that may not leaves the gap `required`.
    pub(super) fn filler_passes_rules(
        &self,
        shape: &'static Shape,
        at: &Cursor<'_>,
        value: &dyn Any,
    ) -> bool {
        let mut report = Report::default();
        if self.call.trial.is_none() {
            self.call.stages.check(
                self.call,
                Unconverted { shape, value, is_key: false },
                at,
                &mut report,
            );
        }
        report.field_errors.is_empty() && report.global_errors.is_empty()
    }

    /// The conversion consumes the value, so its rules cannot wait for the others.
    fn passes_rules(&mut self, value: Unconverted<'_>, at: &Cursor<'_>) -> bool {
        if self.call.trial.is_some() {
            return true;
        }
        let count = |report: &Report| report.field_errors.len() + report.global_errors.len();
        let before = count(self.report);
        self.call.stages.check(self.call, value, at, self.report);
        let passes = count(self.report) == before && !self.report.has_left_out;
        self.errors += usize::from(!passes);
        passes
    }

    pub(super) fn refused_by_type(
        &mut self,
        shape: &'static Shape,
        node: Option<&Node>,
        at: &Cursor<'_>,
        reason: BoxError,
    ) -> bool {
        let mut why = Rejection::refused_by_type(shape, reason);
        if shape.has_secret_part() {
            why.redact();
        }
        self.fail_at(at, why, node)
    }
}
