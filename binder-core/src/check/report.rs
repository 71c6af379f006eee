//! Turning a broken rule into an error.

use std::any::Any;
use std::borrow::Cow;

use super::context::Subject;
use super::{Checker, TypeCheckFn, Violation};
use crate::convert::Writer;
use crate::error::{GlobalError, Location, Rejection};
use crate::model::{Kind, Rule, cast};
use crate::path::{Cursor, ResolvedPath, Step};
use crate::result::Scope;

impl Checker<'_> {
    #[cold]
    #[expect(clippy::boxed_local, reason = "unboxing here keeps the checker's frames small")]
    pub(super) fn report_violation(
        &mut self,
        rule: &Rule,
        subject: &Subject<'_>,
        violation: Violation,
    ) {
        let mut rejection = *violation;
        if subject.at.is_secret()
            && let Some(secret) = self.print(subject)
        {
            redact(&mut rejection, &secret);
        }
        let conversion = self.result.settings.conversion(self.result.hints());
        let writer = if self.is_in_key { Writer::Program } else { Writer::Person };
        conversion.written_by(writer).spell_operands(subject.shape, subject.at, &mut rejection);
        if let (true, Step::Key(key)) = (self.is_in_key, subject.at.step) {
            // The rule's own sentence would seem to be about the entry's value.
            rejection = match subject.at.secret_map() {
                Some(_) => rejection.sentence("invalid"),
                None => rejection.sentence("keys").argument("key", key),
            };
        }
        self.report(subject, with_overrides(rejection, rule));
    }

    pub(super) fn report(&mut self, subject: &Subject<'_>, rejection: Rejection) {
        if !self.result.report.has_room(self.result.settings.limits.errors()) {
            return;
        }
        let location = Location::of(subject.at);
        if location.path.is_empty() {
            return self.result.reject(rejection);
        }
        // Many elements may share their collection's path, and one error is enough. Each
        // would also copy the whole collection's text.
        let errors = self.result.report.field_errors.iter().rev();
        let mut here = errors.take_while(|error| error.field() == location.path);
        let shares_path = lacks_own_path(subject.at) || subject.at.secret_map().is_some();
        if shares_path && here.any(|error| error.rejection.code == rejection.code) {
            return;
        }
        let submitted = self.result.submitted_at(&location.path).filter(|_| !is_in_set(subject.at));
        let rejected = (submitted.map(str::to_owned))
            .or_else(|| self.print(subject).filter(|_| !self.is_in_key));
        self.result.add_error(location, rejection, rejected);
    }

    fn print(&self, subject: &Subject<'_>) -> Option<String> {
        let value = subject.value.filter(|value| (**value).type_id() == subject.shape.type_id())?;
        self.result.settings.conversion(self.result.hints()).print(subject.shape, subject.at, value)
    }

    pub(super) fn run_type_check(&mut self, check: &Rule, at: &Cursor<'_>, value: &dyn Any) {
        let report = &self.result.report;
        if report.truncated_at.is_some() {
            return;
        }
        let (on_fields, global) = (report.field_errors.len(), report.global_errors.len());
        let scope = at.parent.map(|_| Box::new(Scope::Field(ResolvedPath::to(at))));
        let outer = std::mem::replace(&mut self.result.scope, scope);
        cast::<TypeCheckFn>(check.run).0(value, self.result);
        self.result.scope = outer;
        if self.result.error_count() > on_fields + global {
            self.revise_errors_since(on_fields, global, check);
        }
    }

    /// Gives a check's errors its code and message. It drops those on fields that failed to bind,
    /// and those for which there is no room.
    #[cold]
    fn revise_errors_since(&mut self, on_fields: usize, global: usize, check: &Rule) {
        let revised = |rejection: &Rejection| with_overrides(rejection.clone(), check);
        let (most, report) = (self.result.settings.limits.errors(), &mut self.result.report);
        let on_object = report.global_errors.split_off(global);
        for error in report.take_since(on_fields) {
            if !self.failures.is_some_and(|failures| failures.has_failed(error.field()))
                && report.has_room(most)
            {
                let rejection = revised(&error.rejection);
                report.add(error.with_rejection(rejection));
            }
        }
        for GlobalError { rejection, codes, hints, .. } in on_object {
            if report.has_room(most) {
                report.global_errors.push(GlobalError::new(revised(&rejection), &codes, &hints));
            }
        }
    }
}

/// Puts in the `code` and `message` that the rule was given.
fn with_overrides(mut rejection: Rejection, rule: &Rule) -> Rejection {
    if let Some(code) = rule.code() {
        rejection.code = code.into();
    }
    if let Some(message) = rule.message() {
        rejection.message = Some(Box::new(message.into()));
    }
    rejection
}

/// Whether `at` is an element that has its collection's path.
fn lacks_own_path(at: &Cursor<'_>) -> bool {
    let declared = match (at.step, at.parent) {
        (Step::Field(field), _) => Some(field.shape()),
        (_, parent) => parent.and_then(|parent| parent.shape.innermost().element()),
    };
    declared.is_some_and(|declared| declared.type_id() != at.shape.type_id())
}

/// A position in a set says nothing about which of the submitted values stands there.
fn is_in_set(at: &Cursor<'_>) -> bool {
    at.upwards().skip(1).any(|above| above.shape.innermost().kind() == Kind::Set)
}

/// Drops the arguments and message in which a custom rule has put a secret.
fn redact(rejection: &mut Rejection, secret: &str) {
    if secret.is_empty() || rejection.sentence.is_some() {
        return;
    }
    rejection.arguments.retain(|(_, value)| !value.to_string().contains(secret));
    rejection
        .message
        .take_if(|message| matches!(&**message, Cow::Owned(text) if text.contains(secret)));
}
