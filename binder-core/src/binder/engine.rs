//! One call from start to end, with the target's type erased so that this is compiled once.

use std::any::Any;
use std::collections::HashSet;
use std::sync::Arc;

use crate::apply::{Salvage, Walk};
use crate::check;
use crate::error::{ErrorKind, Report};
use crate::hints::Hints;
use crate::input::Values;
use crate::plan::{Call, Purpose, plan};
use crate::result::{BindingResult, Submission};
use crate::settings::Settings;
use crate::shape::Slot;

pub(super) type AnyValidator = Arc<dyn Fn(&dyn Any, &mut BindingResult) + Send + Sync>;

#[derive(Clone)]
pub(super) struct Engine {
    pub(super) settings: Arc<Settings>,
    validators: Vec<AnyValidator>,
    has_rules: bool,
}

enum Target<'t> {
    New(&'t mut dyn Slot),
    Existing(&'t mut dyn Any),
}

impl Engine {
    pub(super) fn new(settings: Settings, validators: Vec<AnyValidator>) -> Self {
        let has_rules = check::has_rules(settings.root);
        Self { settings: Arc::new(settings), validators, has_rules }
    }

    pub(super) fn construct(
        &self,
        out: &mut dyn Slot,
        values: Values,
        hints: &Hints,
    ) -> BindingResult {
        self.run(Target::New(out), values, hints, Purpose::Bind)
    }

    pub(super) fn bind(
        &self,
        target: &mut dyn Any,
        values: Values,
        hints: &Hints,
    ) -> BindingResult {
        // As in Spring, a declarative binder sets only the fields that were allowed by name.
        if self.settings.declarative && !self.settings.policy.has_allow_list() {
            return self.validate(target, hints);
        }
        self.run(Target::Existing(target), values, hints, Purpose::Bind)
    }

    pub(super) fn set(&self, target: &mut dyn Any, values: Values) -> BindingResult {
        self.run(Target::Existing(target), values, &Hints::new(), Purpose::Set)
    }

    pub(super) fn empty_result(&self, hints: &Hints) -> BindingResult {
        let hints = hints.over(&self.settings.hints);
        BindingResult::new(&self.settings, hints, Report::default(), Submission::default())
    }

    pub(super) fn validate(&self, target: &dyn Any, hints: &Hints) -> BindingResult {
        let mut result = self.empty_result(hints);
        self.check(Some(target), &Salvage::default(), &mut result);
        result
    }

    #[inline]
    fn run(
        &self,
        mut target: Target<'_>,
        values: Values,
        hints: &Hints,
        purpose: Purpose,
    ) -> BindingResult {
        let settings = &*self.settings;
        let hints = hints.over(&settings.hints);
        let call = Call {
            settings,
            conversion: settings.conversion(&hints),
            hints: &hints,
            values: &values,
            purpose,
        };
        let mut report = Report::default();

        let existing = match &target {
            Target::New(_) => None,
            Target::Existing(value) => Some(&**value),
        };
        let mut salvage = Salvage::default();
        let tree = plan(call, existing, &mut report);
        if let Some(tree) = &tree {
            let mut walk =
                Walk::new(call, tree, &mut report, self.has_rules.then_some(&mut salvage));
            match &mut target {
                Target::New(out) => walk.make_root(*out),
                Target::Existing(value) => walk.update_root(*value),
            }
        }
        if !report.field_errors.is_empty() || !report.suppressed.is_empty() {
            self.tidy(&mut report);
        }

        let is_checked = tree.is_some() && purpose == Purpose::Bind;
        let mut result =
            BindingResult::new(&self.settings, hints, report, Submission::new(values, tree));
        if is_checked {
            let value = match &target {
                Target::New(out) => out.value(),
                Target::Existing(value) => Some(&**value),
            };
            self.check(value, &salvage, &mut result);
        }
        result
    }

    fn tidy(&self, report: &mut Report) {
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
            report.field_errors = report.field_errors.drain(..).map(&*processor.0).collect();
        }
    }

    #[inline]
    fn check(&self, value: Option<&dyn Any>, salvage: &Salvage, result: &mut BindingResult) {
        if self.has_rules {
            check::run(value, salvage, result);
        }
        let Some(value) = value else { return };
        for validator in &self.validators {
            validator(value, result);
        }
    }
}
