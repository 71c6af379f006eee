//! What one rule may see: its value, the fields beside it, and the call's hints.

use std::any::Any;
use std::cell::Cell;
use std::fmt;

use super::Failures;
use super::html::Html;
use crate::error::{Argument, Rejection};
use crate::hints::Hints;
use crate::model::{Field, Layout, Record, ScalarKind, Shape, cast};
use crate::path::Cursor;
use crate::result::BindingResult;

/// One rule, applied to one value. Without a value, the rule is asked for its HTML constraints.
pub struct Trial<'a> {
    subject: &'a Subject<'a>,
    purpose: Purpose<'a>,
    /// One bit for each sibling that the rule has read. The later ones share the last bit.
    siblings_read: Cell<u64>,
}

enum Purpose<'a> {
    Check(&'a BindingResult, Option<&'a Failures>),
    Describe(&'a Html),
}

/// What a field's rules are applied to.
#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub(super) at: &'a Cursor<'a>,
    /// The layer of the place's type that `value` has.
    pub(super) shape: &'static Shape,
    pub(super) value: Option<&'a dyn Any>,
    pub(super) owner: Option<&'a Owner<'a>>,
}

/// The struct or variant that declares a rule.
pub(super) struct Owner<'a> {
    pub(super) at: &'a Cursor<'a>,
    pub(super) fields: &'static [Field],
    pub(super) content: OwnerValue<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum OwnerValue<'a> {
    Whole(&'a Record, &'a dyn Any),
    /// The fields that did bind, of a value that could not be made.
    Parts(&'a [Option<Box<dyn Any>>]),
}

impl<'a> Owner<'a> {
    #[inline]
    pub(super) fn field(&self, index: usize) -> Option<&'a dyn Any> {
        match self.content {
            OwnerValue::Whole(record, value) => (record.field)(value, index),
            OwnerValue::Parts(parts) => parts.get(index)?.as_deref(),
        }
    }
}

impl<'a> Trial<'a> {
    #[inline]
    pub(super) fn checking(
        subject: &'a Subject<'a>,
        result: &'a BindingResult,
        failures: Option<&'a Failures>,
    ) -> Self {
        Self { subject, purpose: Purpose::Check(result, failures), siblings_read: Cell::new(0) }
    }

    pub(super) fn describing(subject: &'a Subject<'a>, html: &'a Html) -> Self {
        Self { subject, purpose: Purpose::Describe(html), siblings_read: Cell::new(0) }
    }

    /// The value under trial.
    #[inline]
    pub fn value(&self) -> Option<&'a dyn Any> {
        self.subject.value
    }

    /// Another field of the same struct, by its index in the table, if all of it did bind.
    pub fn sibling<T: 'static>(&self, index: usize) -> Option<&'a T> {
        let owner = self.subject.owner?;
        let at = owner.at.field(owner.fields.get(index)?);
        self.siblings_read.update(|bits| bits | bit(index));
        owner.field(index).filter(|_| self.is_sound(&at)).map(cast)
    }

    /// The struct itself, if all of it did bind.
    pub fn owner<T: 'static>(&self) -> Option<&'a T> {
        let owner = self.subject.owner?;
        self.siblings_read.set(u64::MAX);
        match owner.content {
            OwnerValue::Whole(_, value) if self.is_sound(owner.at) => Some(cast(value)),
            _ => None,
        }
    }

    fn is_sound(&self, at: &Cursor<'_>) -> bool {
        !matches!(self.purpose, Purpose::Check(_, Some(failures)) if failures.touch(at))
    }

    /// The call's groups and context.
    pub fn hints(&self) -> Option<&'a Hints> {
        match self.purpose {
            Purpose::Check(result, _) => Some(result.hints()),
            Purpose::Describe(_) => None,
        }
    }

    /// Where to put HTML constraints, if those are what is asked for.
    #[inline]
    pub fn html(&self) -> Option<&'a Html> {
        match self.purpose {
            Purpose::Check(..) => None,
            Purpose::Describe(html) => Some(html),
        }
    }

    /// What sort of value the field holds.
    pub fn kind(&self) -> Option<ScalarKind> {
        self.subject.shape.scalar_kind()
    }

    /// Whether the rule's operands may be shown: they may not if a secret went into them.
    pub fn may_quote(&self) -> bool {
        let Some(owner) = self.subject.owner else { return true };
        !owner.fields.iter().enumerate().any(|(index, field)| {
            self.siblings_read.get() & bit(index) != 0
                && (owner.at.field(field).is_secret() || field.shape().has_secret_part())
        })
    }

    /// A value of the field's own type, as a message should show it.
    pub fn argument(&self, value: &dyn Any) -> Option<Argument> {
        let shape = self.layer_of(value)?;
        if let Layout::Scalar(scalar) = &shape.innermost().layout
            && let Some(number) = shape.open(value)
        {
            let whole = || (scalar.print)(number).parse::<i128>().ok();
            let number = (number.downcast_ref::<f64>().map(|float| Argument::from(*float)))
                .or_else(|| number.downcast_ref::<f32>().map(|float| Argument::from(*float)))
                .or_else(|| whole().filter(|_| scalar.kind == ScalarKind::Integer).map(Into::into));
            if number.is_some() {
                return number;
            }
        }
        let Purpose::Check(result, _) = self.purpose else { return None };
        let conversion = result.settings.conversion(result.hints());
        conversion.print(shape, &self.subject.at.opened(), value).map(Into::into)
    }

    /// A value of the field's own type, as an HTML input spells it.
    pub fn spell(&self, value: &dyn Any) -> Option<String> {
        let shape = self.layer_of(value)?;
        match &shape.innermost().layout {
            Layout::Scalar(scalar) => Some((scalar.print)(shape.open(value)?)),
            _ => None,
        }
    }

    /// Names the sibling with this index in `rejection`, as the argument `other`.
    pub fn name_sibling(&self, index: usize, rejection: Rejection) -> Rejection {
        match self.subject.owner.and_then(|owner| owner.fields.get(index)) {
            Some(field) => rejection.compared_with(field),
            None => rejection,
        }
    }

    fn layer_of(&self, value: &dyn Any) -> Option<&'static Shape> {
        self.subject.shape.self_and_inner().find(|layer| Shape::type_id(layer) == value.type_id())
    }
}

fn bit(index: usize) -> u64 {
    1 << index.min(63)
}

impl fmt::Debug for Trial<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trial").field("path", &self.subject.at.path()).finish_non_exhaustive()
    }
}
