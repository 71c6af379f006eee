//! What one call adds to a binder's settings. Every stage reads it.

use std::any::Any;

use super::policy::{Access, SubtreeCache};
use super::{Settings, Tree, VerdictCache};
use crate::convert::Conversion;
use crate::error::{FieldError, Location, Rejection, Report};
use crate::hints::Hints;
use crate::input::{Dialect, Sent, Values};
use crate::model::{Gaps, ListShape, ListStyle, Shape, Tagging};
use crate::path::Cursor;

/// What one call works with.
#[derive(Clone, Copy)]
pub(crate) struct Call<'a> {
    pub(crate) settings: &'a Settings,
    pub(crate) conversion: Conversion<'a>,
    pub(crate) hints: &'a Hints,
    pub(crate) values: &'a Values,
    pub(crate) mode: Mode,
    /// Where the root of the plan is. A long array's row and a trial have plans of their own.
    pub(crate) root: &'a Cursor<'a>,
    /// How many nodes the plan may have, beside those of the plans that it is inside.
    pub(crate) max_nodes: usize,
    /// The loosest dialect that is read strictly.
    pub(crate) strict_from: Dialect,
    pub(crate) trial: Option<Trial>,
    pub(crate) verdicts: &'a VerdictCache,
    pub(crate) stages: &'a dyn LaterStages,
}

/// An attempt to make one variant of an untagged enum, whose value and errors are thrown away.
#[derive(Clone, Copy)]
pub(crate) struct Trial {
    /// Whether the variant is the stored one, which has all that is not sent.
    pub(crate) is_update: bool,
    /// Whether it asks what serde would make: nothing is converted, and `null` clears nothing.
    pub(crate) is_exact: bool,
    /// How many cursors lead to the enum.
    pub(crate) depth: usize,
}

/// The intermediate value of a type with `try_from`.
#[derive(Clone, Copy)]
pub(crate) struct Unconverted<'v> {
    pub(crate) shape: &'static Shape,
    pub(crate) value: &'v dyn Any,
    /// Whether it is a map's key, which shares its entry's path.
    pub(crate) is_key: bool,
}

/// What a stage needs of those after it.
pub(crate) trait LaterStages {
    /// Makes the value of a trial's plan.
    fn make(&self, call: &Call<'_>, tree: &Tree, report: &mut Report);

    /// Runs the rules inside a value that is about to be converted to another type.
    fn check(&self, call: &Call<'_>, value: Unconverted<'_>, at: &Cursor<'_>, report: &mut Report);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    Construct,
    Bind,
    /// The program sets one path: it must exist, and nothing follows from what is not sent.
    Set,
}

impl Call<'_> {
    #[inline]
    pub(crate) fn is_strict(&self, sent: &Sent) -> bool {
        sent.dialect >= self.strict_from
    }

    /// Whether only an `Option`, or a field with a default, may be missing.
    #[inline]
    pub(crate) fn has_strict_input(&self) -> bool {
        self.values.strictest() >= self.strict_from
    }

    /// Whether `sent` is a `null` that is a value like any other, and does not mean "none of it".
    #[inline]
    pub(crate) fn takes_null_literally(&self, sent: &Sent) -> bool {
        (self.mode == Mode::Construct || self.is_exact_trial()) && self.is_strict(sent)
    }

    /// Notes that a value is not used, which counts against the variant on trial.
    #[inline]
    pub(crate) fn note_dropped(&self, report: &mut Report, sent: &Sent) {
        if self.trial.is_some() {
            report.dropped_names.push(sent.layer);
        }
    }

    #[inline]
    pub(crate) fn is_exact_trial(&self) -> bool {
        self.trial.is_some_and(|trial| trial.is_exact)
    }

    /// Whether policy lets input set the path, or some part of it.
    pub(crate) fn permits_part(&self, at: &Cursor<'_>) -> bool {
        let policy = &self.settings.policy;
        Access::root(policy).is_unrestricted()
            || Access::at(policy, at).permits_part(at, &mut SubtreeCache::default())
    }

    #[inline(always)]
    pub(crate) fn error(&self, at: Location, why: Rejection, text: Option<String>) -> FieldError {
        FieldError::new(at, why, text, &self.settings.codes, self.hints)
    }

    /// Where an error at `at` is reported. Text that was sent for a value with parts, or for an
    /// enum's content, may have been meant for another variant's secret.
    #[inline(always)]
    pub(crate) fn locate(&self, at: &Cursor<'_>, has_text: bool) -> Location {
        let mut location = Location::of(at);
        let is_content = || {
            let tagging = at.parent.and_then(|it| it.shape.innermost().tagging());
            matches!(tagging, Some(Tagging::Adjacent { .. }))
        };
        location.is_secret |= has_text
            && (!at.shape.innermost().is_leaf() || is_content())
            && self.settings.shares_path_with_secret(at);
        location
    }

    /// The error for a value that is missing, which may be because policy refuses it.
    pub(crate) fn missing(&self, at: &Cursor<'_>) -> Rejection {
        if self.permits_part(at) {
            Rejection::required()
        } else {
            Rejection::required().sentence("required.refused")
        }
    }

    /// Adds an error to `report`, if that has room for it.
    pub(crate) fn report(
        &self,
        report: &mut Report,
        at: Location,
        why: Rejection,
        text: Option<String>,
    ) {
        if report.has_room(self.settings.limits.errors()) {
            report.add(self.error(at, why, text));
        }
    }

    /// Lists a path that policy or its source refuses, if `report` has room for it.
    pub(crate) fn suppress(&self, report: &mut Report, path: impl FnOnce() -> String) {
        report.suppress(self.settings.limits.errors(), path);
    }

    /// Whether an index of the list at `at` is a position, or only orders its rows.
    #[inline]
    pub(crate) fn gaps(&self, list: &ListShape, at: &Cursor<'_>) -> Gaps {
        match (list.style, self.mode, at.owner.and_then(|field| field.gaps)) {
            (ListStyle::Set { .. }, ..) | (ListStyle::Sequence, Mode::Construct, None) => {
                Gaps::Close
            }
            (ListStyle::Sequence, Mode::Construct | Mode::Bind, Some(gaps)) => gaps,
            _ => Gaps::Keep,
        }
    }
}
