//! What a described field becomes when it is missing. The stages of a real call find that out.

use std::any::Any;

use super::Descriptor;
use super::engine::Stages;
use crate::apply::Applier;
use crate::check;
use crate::convert::Conversion;
use crate::error::Report;
use crate::hints::Hints;
use crate::input::Values;
use crate::model::{Argument, Field, Layout, Slot};
use crate::path::{Cursor, MAX_DEPTH, OwnedStep, Step};
use crate::plan::{Mode, Tree, VerdictCache};

impl Descriptor {
    pub(super) fn has_valid_default(&self) -> bool {
        let passes = |field, at: &Cursor<'_>, value: &dyn Any| {
            let mut result = self.engine.empty_result(&Hints::new());
            check::run_on_field(field, at, value, &mut result);
            // A call brings the context that a rule needs, and awaits it.
            let codes = result.field_errors().map(|error| error.code());
            let mut codes = codes.chain(result.global_errors().map(|error| error.code()));
            codes.all(|code| matches!(code, "missingContext" | "notAwaited")).then_some(())
        };
        self.with_default(&passes).is_some()
    }

    pub(super) fn shown_default(&self) -> Option<Argument> {
        self.with_default(&|field, at, value| {
            let is_declared = field.has_default() || field.shape().default.is_some();
            is_declared.then(|| shown(self.conversion(), at, value, MAX_DEPTH))?
        })
    }

    fn with_default<R>(&self, body: &DefaultReader<'_, R>) -> Option<R> {
        let (Some(&OwnedStep::Field(field)), Some(owner)) = (self.path.last(), self.owner) else {
            return None;
        };
        self.path.with_cursor(|at| match field.default {
            None if field.has_default() => owner.with_slot(|slot| {
                owner.default?(slot);
                let index =
                    owner.fields().iter().position(|it| it.rust_name() == field.rust_name())?;
                body(field, at, (owner.as_record()?.field)(slot.value()?, index)?)
            }),
            default => field.shape().with_slot(|slot| {
                match default {
                    Some(default) => default(slot),
                    None => self.make_missing(at, slot)?,
                }
                body(field, at, slot.value()?)
            }),
        })
    }

    fn make_missing(&self, at: &Cursor<'_>, out: &mut dyn Slot) -> Option<()> {
        let values = if self.is_strict { Values::new().into_strict() } else { Values::new() };
        let (verdicts, mut report) = (VerdictCache::default(), Report::without_room());
        let stages = Stages { engine: &self.engine, pending: None };
        let call = stages.call(Mode::Construct, &values, self.hints(), at, &verdicts);
        let tree = Tree::new(at.shape, 1);
        let is_made = Applier::new(&call, &tree, &mut report, None).make_missing(at.shape, at, out);
        (is_made && !report.has_left_out).then_some(())
    }
}

type DefaultReader<'a, R> = dyn Fn(&'static Field, &Cursor<'_>, &dyn Any) -> Option<R> + 'a;

fn shown(
    conversion: Conversion<'_>,
    at: &Cursor<'_>,
    value: &dyn Any,
    depth: usize,
) -> Option<Argument> {
    let (shape, opened, depth) = (at.shape.innermost(), at.opened(), depth.checked_sub(1)?);
    at.shape.with_opened(value, |value| match (&shape.layout, value?) {
        (Layout::List(list), value) => {
            let at = opened.element(Step::Index(0), list.element);
            let rows = (list.view)(value).elements().map(|row| shown(conversion, &at, row, depth));
            rows.collect::<Option<_>>().map(Argument::List)
        }
        _ if !shape.is_leaf() || shape.is_opaque() => None,
        (_, value) if conversion.hints.is_unlisted(shape, value) => None,
        (_, value) if conversion.is_custom(at) => {
            conversion.print(shape, &opened, value).map(Into::into)
        }
        (_, value) => Argument::of(shape, value),
    })
}
