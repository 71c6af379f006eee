//! Turning a broken rule into an error.

use std::any::Any;
use std::borrow::Cow;

use super::context::Subject;
use super::{Checker, Options, StructCheck};
use crate::error::{FieldError, GlobalError, Location, Rejection};
use crate::model::Kind;
use crate::path::{Cursor, ResolvedPath, Step};
use crate::result::Scope;

impl Checker<'_> {
    #[cold]
    #[expect(clippy::boxed_local, reason = "unboxing here keeps the checker's frames small")]
    pub(super) fn report_broken(
        &mut self,
        options: Option<&Options>,
        subject: &Subject<'_>,
        rejection: Box<Rejection>,
    ) {
        let mut rejection = *rejection;
        if subject.at.is_secret()
            && let Some(secret) = self.print(subject)
        {
            conceal(&mut rejection, &secret);
        }
        if let (true, Step::Key(key)) = (self.is_in_key, subject.at.step) {
            // The rule's own sentence would seem to be about the entry's value.
            rejection = rejection.sentence("keys").argument("key", key);
        }
        if let Some(options) = options {
            options.reword(&mut rejection);
        }
        self.report(subject, rejection);
    }

    pub(super) fn report(&mut self, subject: &Subject<'_>, rejection: Rejection) {
        if !self.result.report.has_room(self.result.settings.limits.errors()) {
            return;
        }
        let location = Location::of(subject.at);
        if location.path.is_empty() {
            return self.result.reject(rejection);
        }
        // Many elements may share their collection's path, and one error says it for all. Each
        // would also copy the whole collection's text.
        let errors = self.result.report.field_errors.iter().rev();
        let mut here = errors.take_while(|error| error.field() == location.path);
        if lacks_own_path(subject.at) && here.any(|error| error.rejection.code == rejection.code) {
            return;
        }
        let submitted = self.result.submitted_at(&location.path).filter(|_| !is_in_set(subject.at));
        let rejected = (submitted.map(str::to_owned))
            .or_else(|| self.print(subject).filter(|_| !self.is_in_key));
        let error = FieldError::new(location, rejection, rejected, &self.result.settings.codes);
        self.result.report.add(error.with_hints(&self.result.hints));
    }

    fn print(&self, subject: &Subject<'_>) -> Option<String> {
        let value = subject.value.filter(|value| (**value).type_id() == subject.shape.type_id())?;
        self.result.settings.conversion(self.result.hints()).print(subject.shape, subject.at, value)
    }

    pub(super) fn run_struct_check(
        &mut self,
        check: &StructCheck,
        at: &Cursor<'_>,
        value: &dyn Any,
    ) {
        let report = &self.result.report;
        let (on_fields, global) = (report.field_errors.len(), report.global_errors.len());
        let scope = at.parent.map(|_| Box::new(Scope::Field(ResolvedPath::to(at))));
        let outer = std::mem::replace(&mut self.result.scope, scope);
        (check.run)(value, self.result);
        self.result.scope = outer;
        if self.result.error_count() > on_fields + global {
            self.revise_since(on_fields, global, check.options);
        }
    }

    /// Rewords a struct check's errors, and drops those on fields that it saw a stand-in for.
    #[cold]
    fn revise_since(&mut self, on_fields: usize, global: usize, options: Option<&Options>) {
        let reworded = |rejection: &Rejection| {
            let mut rejection = rejection.clone();
            options.inspect(|options| options.reword(&mut rejection));
            rejection
        };
        let report = &mut self.result.report;
        for error in report.take_since(on_fields) {
            if !self.failures.is_some_and(|failures| failures.has_failed(error.field())) {
                let rejection = reworded(&error.rejection);
                report.add(error.with_rejection(rejection));
            }
        }
        for error in &mut report.global_errors[global..] {
            *error = GlobalError::new(reworded(&error.rejection), &self.result.settings.codes)
                .with_hints(&self.result.hints);
        }
    }
}

/// Whether `at` is an element that goes by its collection's path.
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

/// Drops what a custom rule has quoted of a secret.
fn conceal(rejection: &mut Rejection, secret: &str) {
    if secret.is_empty() || rejection.sentence.is_some() {
        return;
    }
    rejection.arguments.retain(|(_, value)| !value.to_string().contains(secret));
    rejection
        .message
        .take_if(|message| matches!(&**message, Cow::Owned(text) if text.contains(secret)));
}
