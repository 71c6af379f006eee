//! One call from start to end, with the target's type erased so that this is compiled once.

use std::any::Any;
use std::collections::HashSet;
use std::sync::Arc;

use crate::apply::{Applier, PartialValues};
use crate::check::{self, Queue};
use crate::error::{ErrorKind, FieldError, Limit, Location, Report};
use crate::hints::Hints;
use crate::input::{Dialect, Values};
use crate::model::Slot;
use crate::path::Cursor;
use crate::plan::{Call, LaterStages, Mode, Settings, Tree, Unconverted, VerdictCache, plan};
use crate::result::BindingResult;

pub(super) type AnyValidator = Arc<dyn Fn(&dyn Any, &mut BindingResult) + Send + Sync>;

#[derive(Clone)]
pub(super) struct Engine {
    pub(super) settings: Arc<Settings>,
    validators: Vec<AnyValidator>,
    has_rules: bool,
    pub(super) awaits: bool,
}

/// The later stages of one call.
pub(super) struct Stages<'a> {
    pub(super) engine: &'a Engine,
    pub(super) pending: Queue<'a>,
}

pub(super) enum Target<'t> {
    New(&'t mut dyn Slot),
    Stored(&'t mut dyn Any),
    /// A stored value of which the program sets one path.
    OnePath(&'t mut dyn Any),
}

impl Target<'_> {
    fn value(&self) -> Option<&dyn Any> {
        match self {
            Self::New(out) => out.value(),
            Self::Stored(value) | Self::OnePath(value) => Some(&**value),
        }
    }
}

impl Engine {
    pub(super) fn new(settings: Settings, validators: Vec<AnyValidator>) -> Self {
        let has_rules = check::has_rules(settings.root);
        let awaits = has_rules && check::awaits(settings.root);
        Self { settings: Arc::new(settings), validators, has_rules, awaits }
    }

    pub(super) fn has_validators(&self) -> bool {
        !self.validators.is_empty()
    }

    pub(super) fn empty_result(&self, hints: &Hints) -> BindingResult {
        BindingResult::new(&self.settings, hints.over(&self.settings.hints), Values::new())
    }

    pub(super) fn validate(
        &self,
        target: &dyn Any,
        hints: &Hints,
        pending: Queue<'_>,
    ) -> BindingResult {
        let mut result = self.empty_result(hints);
        self.check(Some(target), PartialValues::default(), &mut result, pending);
        result
    }

    pub(super) fn run(
        &self,
        mut target: Target<'_>,
        mut values: Values,
        hints: &Hints,
        pending: Queue<'_>,
    ) -> BindingResult {
        let settings = &*self.settings;
        let mode = match &target {
            Target::New(_) => Mode::Construct,
            // As in Spring, a declarative binder sets only the fields that were allowed by name.
            Target::Stored(value) if settings.declarative && !settings.policy.has_allow_list => {
                if values.press().is_some() {
                    return super::press::finish(self.empty_result(hints), None);
                }
                return self.validate(&**value, hints, pending);
            }
            Target::Stored(_) => Mode::Bind,
            Target::OnePath(_) => Mode::Set,
        };
        if !settings.json_names.is_empty() {
            values.read_embedded(|name| settings.may_name_json_field(name));
        }
        let mut result = BindingResult::new(&self.settings, hints.over(&settings.hints), values);
        let BindingResult { hints, report, submission, .. } = &mut result;
        let (root, verdicts) = (Cursor::root(settings.root), VerdictCache::default());
        let stages = Stages { engine: self, pending };
        let call = &stages.call(mode, &submission.values, hints, &root, &verdicts);

        let mut partial = PartialValues::default();
        submission.tree = plan(call, target.value(), report);
        if report.is_press {
            return super::press::finish(result, target.value());
        }
        if let Some(tree) = &submission.tree {
            let mut applier =
                Applier::new(call, tree, report, self.has_rules.then_some(&mut partial));
            match &mut target {
                Target::New(out) => applier.make_root(*out),
                Target::Stored(value) | Target::OnePath(value) => applier.update_root(*value),
            }
        }
        if !report.field_errors.is_empty() || !report.suppressed.is_empty() {
            self.finish_report(report);
        }

        if mode == Mode::Set {
            result.close_if_truncated();
        } else if submission.tree.is_some() {
            self.check(target.value(), partial, &mut result, pending);
            if result.report.has_new_keys {
                super::press::reject_new_keys(&mut result);
            }
        }
        result
    }

    fn finish_report(&self, report: &mut Report) {
        report.suppressed.sort_unstable();
        report.suppressed.dedup();
        // A path that the binder requires may be one that its struct needs as well.
        if !self.settings.required.is_empty() {
            let mut missing = HashSet::new();
            report.field_errors.retain(|error| {
                *error.kind() != ErrorKind::Required || missing.insert(error.field().to_owned())
            });
        }
        if let Some(processor) = &self.settings.processor {
            // The rules inside a type with `try_from` have run already.
            let process = |error: FieldError| {
                if *error.kind() == ErrorKind::Rejected { error } else { processor(error) }
            };
            report.field_errors = report.field_errors.drain(..).map(process).collect();
        }
    }

    #[inline]
    fn check(
        &self,
        value: Option<&dyn Any>,
        partial: PartialValues,
        result: &mut BindingResult,
        pending: Queue<'_>,
    ) {
        // With errors left out, the rules could not tell which fields failed to bind.
        if self.has_rules && result.report.truncated_at.is_none() {
            if partial.has_overflowed {
                let why =
                    self.settings.limits.exceeded(Limit::Errors).sentence("limitExceeded.rules");
                result.add_error(Location::default(), why, None);
            } else {
                check::run(value, partial, result, pending);
            }
        }
        result.report.renumbering.drop_discarded();
        if result.close_if_truncated() {
            return;
        }
        let Some(value) = value else { return };
        for validator in &self.validators {
            validator(value, result);
        }
    }
}

impl Stages<'_> {
    #[inline(always)]
    pub(super) fn call<'a>(
        &'a self,
        mode: Mode,
        values: &'a Values,
        hints: &'a Hints,
        root: &'a Cursor<'a>,
        verdicts: &'a VerdictCache,
    ) -> Call<'a> {
        let settings = &*self.engine.settings;
        Call {
            settings,
            conversion: settings.conversion(hints),
            hints,
            values,
            mode,
            root,
            max_nodes: settings.limits.nodes(values),
            strict_from: Dialect::Strict,
            trial: None,
            verdicts,
            stages: self,
        }
    }
}

impl LaterStages for Stages<'_> {
    fn make(&self, call: &Call<'_>, tree: &Tree, report: &mut Report) {
        Applier::new(call, tree, report, None).make_on_trial();
    }

    fn check(&self, call: &Call<'_>, value: Unconverted<'_>, at: &Cursor<'_>, report: &mut Report) {
        let Self { engine, pending } = *self;
        if engine.has_rules && call.mode != Mode::Set && check::may_hold_rules(value.shape) {
            let mut result =
                BindingResult::new(&engine.settings, call.hints.clone(), Values::new());
            result.report = std::mem::take(report);
            check::run_at(value, at, &mut result, pending);
            *report = result.report;
        }
    }
}
