//! What one rule may see: its value, the fields beside it, and the call's hints.

use std::any::Any;
use std::cell::Cell;
use std::fmt;

use super::Failures;
use crate::error::Rejection;
use crate::hints::Hints;
use crate::model::{Argument, Field, Record, ScalarKind, Shape, cast};
use crate::path::Cursor;
use crate::result::BindingResult;

/// What a rule's function is given.
pub struct RuleContext<'a> {
    subject: &'a Subject<'a>,
    result: &'a BindingResult,
    failures: Option<&'a Failures>,
    /// One bit for each sibling that the rule has read. The later ones share the last bit.
    siblings_read: Cell<u64>,
}

/// The field, element or key that is being checked.
#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub(super) at: &'a Cursor<'a>,
    /// The type of `value`: that of `at`, or one inside its options and newtypes.
    pub(super) shape: &'static Shape,
    pub(super) value: Option<&'a dyn Any>,
    pub(super) parent: Option<&'a Parent<'a>>,
}

/// The struct or variant that declares a rule, which the rule knows as `self`.
pub(super) struct Parent<'a> {
    pub(super) at: &'a Cursor<'a>,
    pub(super) fields: &'static [Field],
    pub(super) value: ParentValue<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum ParentValue<'a> {
    Complete(&'a Record, &'a dyn Any),
    /// The fields that did bind, of a value that could not be made.
    Partial(&'a [Option<Box<dyn Any>>]),
}

impl<'a> Parent<'a> {
    #[inline]
    pub(super) fn field(&self, index: usize) -> Option<&'a dyn Any> {
        match self.value {
            ParentValue::Complete(record, value) => (record.field)(value, index),
            ParentValue::Partial(fields) => fields.get(index)?.as_deref(),
        }
    }
}

impl<'a> RuleContext<'a> {
    #[inline]
    pub(super) fn new(
        subject: &'a Subject<'a>,
        result: &'a BindingResult,
        failures: Option<&'a Failures>,
    ) -> Self {
        Self { subject, result, failures, siblings_read: Cell::new(0) }
    }

    /// The value to check.
    #[inline]
    pub fn value(&self) -> Option<&'a dyn Any> {
        self.subject.value
    }

    /// Another field of the same struct, by its index in the table, if all of it did bind.
    pub fn sibling<T: 'static>(&self, index: usize) -> Option<&'a T> {
        let parent = self.subject.parent?;
        let at = parent.at.field(parent.fields.get(index)?);
        self.siblings_read.update(|bits| bits | bit(index));
        parent.field(index).filter(|_| self.is_fully_bound(&at)).map(cast)
    }

    /// The struct itself, if all of it did bind.
    pub fn parent<T: 'static>(&self) -> Option<&'a T> {
        let parent = self.subject.parent?;
        self.siblings_read.set(u64::MAX);
        match parent.value {
            ParentValue::Complete(_, value) if self.is_fully_bound(parent.at) => Some(cast(value)),
            _ => None,
        }
    }

    /// Whether binding reported an error on the value or below it.
    pub fn has_failed(&self) -> bool {
        !self.is_fully_bound(self.subject.at)
    }

    fn is_fully_bound(&self, at: &Cursor<'_>) -> bool {
        self.failures.is_none_or(|failures| !failures.any_at_or_below(at))
    }

    /// The call's groups and context.
    pub fn hints(&self) -> &'a Hints {
        self.result.hints()
    }

    /// What sort of value the field holds.
    pub fn kind(&self) -> Option<ScalarKind> {
        self.subject.shape.scalar_kind()
    }

    /// Whether the rule has read a secret field, so that its error must not show its operands.
    pub fn has_read_secret(&self) -> bool {
        let Some(parent) = self.subject.parent else { return false };
        parent.fields.iter().enumerate().any(|(index, field)| {
            self.siblings_read.get() & bit(index) != 0
                && (parent.at.field(field).is_secret() || field.shape().has_secret_part())
        })
    }

    /// A value of the field's own type, as a message should show it.
    pub fn argument(&self, value: &dyn Any) -> Option<Argument> {
        let mut layers = self.subject.shape.self_and_inner();
        let shape = layers.find(|layer| Shape::type_id(layer) == value.type_id())?;
        Argument::number(shape, value).or_else(|| {
            let conversion = self.result.settings.conversion(self.hints());
            conversion.print(shape, &self.subject.at.opened(), value).map(Into::into)
        })
    }

    /// Names the sibling with this index in `rejection`, as the argument `other`.
    pub fn name_sibling(&self, index: usize, rejection: Rejection) -> Rejection {
        match self.subject.parent.and_then(|parent| parent.fields.get(index)) {
            Some(field) => rejection.compared_with(field),
            None => rejection,
        }
    }
}

fn bit(index: usize) -> u64 {
    1 << index.min(63)
}

impl fmt::Debug for RuleContext<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RuleContext").field("path", &self.subject.at.path()).finish_non_exhaustive()
    }
}
