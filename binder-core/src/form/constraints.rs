//! The HTML attributes that follow from a field's rules, as [`RuleKind`] describes them.
//!
//! A browser must never refuse what the rules accept, so an attribute is left out where in doubt.

use std::fmt;
use std::ops::Bound;

use crate::model::{
    Bindable, Field, Flags, Layout, LengthUnit, Operand, Rule, RuleKind, ScalarKind, Shape,
};
use crate::path::{Cursor, Step};

/// A newtype may hold a list of itself, and no input stands for lists nested deeper than this.
const MAX_DEPTH: usize = 8;

/// A longer `pattern` is left out. Unicode's `\w` alone takes kilobytes.
const MAX_PATTERN: usize = 400;

/// One HTML attribute that follows from a rule.
#[derive(Debug)]
pub struct Constraint {
    /// 0 for the field itself, 1 for each of its elements, and so on.
    pub depth: usize,
    pub attribute: Attribute,
    /// It is empty for `required`.
    pub value: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attribute {
    Accept,
    Max,
    MaxLength,
    Min,
    MinLength,
    Pattern,
    Required,
    Step,
    Type,
}

impl Attribute {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Accept => "accept",
            Self::Max => "max",
            Self::MaxLength => "maxlength",
            Self::Min => "min",
            Self::MinLength => "minlength",
            Self::Pattern => "pattern",
            Self::Required => "required",
            Self::Step => "step",
            Self::Type => "type",
        }
    }
}

impl fmt::Display for Attribute {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl Field {
    /// The constraints of the rules that always apply, or whose group `is_on`.
    #[doc(hidden)]
    pub fn constraints(&'static self, is_on: &dyn Fn(&str) -> bool) -> Vec<Constraint> {
        let parent = Cursor::root(<(bool,)>::SHAPE);
        collect(self.rules.iter().collect(), &parent.field(self), 0, is_on)
    }
}

/// The constraints for the input at `at`, which has these rules, and then for its elements.
fn collect(
    mut rules: Vec<&'static Rule>,
    at: &Cursor<'_>,
    depth: usize,
    is_on: &dyn Fn(&str) -> bool,
) -> Vec<Constraint> {
    // A condition may change while the form is being filled in.
    let is_sure = |rule: &&Rule| !rule.has_condition() && rule.groups_allow(is_on);
    let needs_some = (rules.iter().copied().chain(rules_outside_option(at.shape)))
        .filter(is_sure)
        .any(|rule| matches!(rule.kind(), RuleKind::Required));
    rules.extend(at.shape.wrapped_fields().flat_map(Field::rules));
    rules.retain(is_sure);
    let (mut found, mut element_rules) = (Vec::<Constraint>::new(), Vec::new());
    for kind in rules.into_iter().map(Rule::kind) {
        if let RuleKind::Each { rules } = kind {
            element_rules.extend(rules);
        }
        for (attribute, value) in attributes(kind, at.shape.scalar_kind()).unwrap_or_default() {
            // If two rules give the same attribute, the first wins.
            if let Some(value) = value.filter(|_| found.iter().all(|c| c.attribute != attribute)) {
                found.push(Constraint { depth, attribute, value });
            }
        }
    }

    // A browser counts steps from `min`, or else from the value that the input was given.
    let whole = |name| found.iter().find(|c| c.attribute == name)?.value.parse::<i128>().ok();
    let is_aligned = (whole(Attribute::Min).zip(whole(Attribute::Step)))
        .is_some_and(|(min, step)| min.checked_rem(step) == Some(0));
    let opened = at.opened();
    found.retain(|constraint| match constraint.attribute {
        // A blank is `None`, is dropped from a list, or leaves a stored secret as it is.
        Attribute::Required => {
            matches!(at.step, Step::Field(_)) && !at.shape.is_optional() && !at.is_secret()
        }
        Attribute::Accept => true,
        // The browser sees the text before it is converted or trimmed.
        _ if opened.flags.has(Flags::CONVERTS) => false,
        Attribute::Pattern => !opened.flags.has(Flags::TRIM),
        Attribute::Step => is_aligned,
        _ => true,
    });

    // A checkbox that is not ticked is `Some(false)`, and no one input stands for a collection.
    let is_bool = at.shape.scalar_kind() == Some(ScalarKind::Bool);
    if needs_some && !is_bool && at.shape.innermost().element().is_none() {
        found.push(Constraint { depth, attribute: Attribute::Required, value: String::new() });
    }

    // Where one text is split into the list, no input holds a single element.
    let is_split = opened.owner.is_some_and(|field| field.split.is_some());
    if let Some(shape) = at.shape.innermost().element().filter(|_| depth < MAX_DEPTH && !is_split) {
        let element = opened.element(Step::Index(0), shape);
        found.extend(collect(element_rules, &element, depth + 1, is_on));
    }
    found
}

/// The rules of the newtypes around a type's first `Option`. `None` skips those further in.
fn rules_outside_option(shape: &Shape) -> impl Iterator<Item = &'static Rule> {
    let wrappers = shape.self_and_inner().map_while(|layer| match &layer.layout {
        Layout::Wrapper(record) => Some(record.wrapped()),
        _ => None,
    });
    wrappers.flat_map(Field::rules)
}

/// The attributes of one rule, each with its text if it has any. A rule that reads `self` has none.
fn attributes(
    rule: RuleKind,
    scalar: Option<ScalarKind>,
) -> Option<Vec<(Attribute, Option<String>)>> {
    let required = |is_required: bool| (Attribute::Required, is_required.then(String::new));
    let input_type = |name: &str| vec![(Attribute::Type, Some(name.to_owned())), required(true)];
    let text = |operand| match operand {
        Some(Operand::Value(value)) => Some(Some(value.to_string())),
        Some(_) => None,
        None => Some(None),
    };
    // HTML has no exclusive bounds; letting the bound through is the laxer choice.
    let bound = |bound| match bound {
        Bound::Included(operand) | Bound::Excluded(operand) => {
            Some(text(Some(operand))?.and_then(|text| spell_bound(text, scalar?)))
        }
        Bound::Unbounded => Some(None),
    };
    Some(match rule {
        RuleKind::Accepted | RuleKind::CreditCard | RuleKind::Ip { .. } | RuleKind::NotBlank => {
            vec![required(true)]
        }
        RuleKind::Email => input_type("email"),
        RuleKind::Url { .. } => input_type("url"),
        // A browser counts UTF-16, which is never more than bytes and never less than graphemes.
        RuleKind::Length { min, max, unit } if unit != LengthUnit::Elements => {
            let (min, max) = (text(min)?.filter(|min| min != "0"), text(max)?);
            vec![
                required(min.is_some()),
                (Attribute::MinLength, min.filter(|_| unit != LengthUnit::Bytes)),
                (Attribute::MaxLength, max.filter(|_| unit != LengthUnit::Graphemes)),
            ]
        }
        RuleKind::Range { min, max } => {
            vec![(Attribute::Min, bound(min)?), (Attribute::Max, bound(max)?)]
        }
        RuleKind::MultipleOf { step } => vec![(Attribute::Step, text(Some(step))?)],
        RuleKind::Pattern { ecmascript, matches_empty, .. } => {
            let pattern = ecmascript.filter(|pattern| pattern.len() <= MAX_PATTERN);
            vec![(Attribute::Pattern, pattern.map(str::to_owned)), required(!matches_empty)]
        }
        RuleKind::Extension { extensions } => {
            let dotted: Vec<_> = extensions.iter().map(|bare| format!(".{bare}")).collect();
            vec![(Attribute::Accept, Some(dotted.join(",")))]
        }
        RuleKind::ContentType { types } => vec![(Attribute::Accept, Some(types.join(",")))],
        _ => Vec::new(),
    })
}

/// A bound as `min` or `max`. A browser counts whole numbers or minutes from `min`, so a fraction
/// on an integer, or a time with seconds, would rule out every value.
fn spell_bound(text: String, kind: ScalarKind) -> Option<String> {
    match kind {
        ScalarKind::Integer => (!text.contains('.')).then_some(text),
        ScalarKind::Number => text.parse().is_ok_and(f64::is_finite).then_some(text),
        ScalarKind::Date => Some(text),
        ScalarKind::Time | ScalarKind::DateTime => match text.matches(':').count() {
            1 => Some(text),
            _ => text.strip_suffix(":00").map(str::to_owned),
        },
        _ => None,
    }
}
