//! The keywords that state each rule.

use std::ops::Bound;

use binder_core::{Argument, Descriptor, Kind, LengthUnit, Operand, RuleKind, ScalarKind};
use serde_json::{Number, Value, json};

use super::scalars::{self, is_number};
use super::{Mode, Reading, names};
use crate::definitions::DefinitionId;
use crate::patterns;
use crate::schema::Schema;
use crate::wording;

/// A schema with a rule's keywords.
pub(super) enum Statement {
    Exact(Schema),
    /// They accept more than the rule does.
    Partial(Schema),
}

impl Statement {
    fn new(schema: Schema, is_exact: bool) -> Self {
        if is_exact { Self::Exact(schema) } else { Self::Partial(schema) }
    }
}

/// `None` if no keyword says anything of the rule.
pub(super) fn state(
    schema: Schema,
    at: &Descriptor,
    reading: Reading,
    rule: &RuleKind,
) -> Option<Statement> {
    let is_text = at.shape().kind() == Kind::Scalar(ScalarKind::Text);
    let around = |before: &[&'static str], text: &Operand, after: &[&'static str]| {
        let Operand::Value(Argument::Text(text)) = text else { return None };
        let parts = before.iter().copied().chain([&**text]).chain(after.iter().copied());
        Some(patterns::whole(&[patterns::joined(parts, false)], &[]))
    };
    let pattern = match rule {
        RuleKind::Accepted => return Some(Statement::Exact(schema.with("const", true))),
        RuleKind::Length { min, max, unit, .. } => {
            return length(schema, at, reading, (count(min)?, count(max)?), *unit);
        }
        RuleKind::Range { min, max, .. } if is_numeric(at) => {
            let schema = bounded(schema, min, "minimum", "exclusiveMinimum")?;
            let schema = bounded(schema, max, "maximum", "exclusiveMaximum")?;
            return Some(Statement::new(schema, is_number(at)));
        }
        RuleKind::MultipleOf { step, .. } if is_numeric(at) => {
            let step = number(step).filter(|step| step.as_f64().is_some_and(|step| step > 0.0))?;
            return Some(Statement::new(schema.with("multipleOf", step), is_number(at)));
        }
        RuleKind::OneOf { choices: Operand::Value(Argument::List(choices)), .. } => {
            return one_of(schema, at, choices).map(Statement::Exact);
        }
        RuleKind::Unique => {
            return Some(Statement::new(
                schema.with("uniqueItems", true),
                has_one_spelling(&at.element()?),
            ));
        }
        // What follows reads text, which another type may spell otherwise than it was sent.
        _ if !is_text => return None,
        RuleKind::Email => return Some(Statement::Partial(schema.annotated("format", "email"))),
        RuleKind::Ip { version, .. } => {
            return Some(Statement::Exact(scalars::ip(schema, *version)));
        }
        RuleKind::Url { schemes, .. } => {
            let starts: Vec<_> = schemes
                .iter()
                .map(|scheme| patterns::joined([&*format!("{scheme}:"), ""], true))
                .collect();
            let pattern = (!starts.is_empty()).then(|| patterns::whole(&starts, &[]));
            return Some(Statement::Partial(
                schema.annotated("format", "uri").with_some("pattern", pattern),
            ));
        }
        RuleKind::Ascii => patterns::ASCII.to_owned(),
        RuleKind::NotBlank => return Some(not_blank(schema)),
        RuleKind::Contains { text, .. } => around(&[""], text, &[""])?,
        RuleKind::Prefix { text, .. } => around(&[], text, &[""])?,
        RuleKind::Suffix { text, .. } => around(&[""], text, &[])?,
        RuleKind::Pattern { ecmascript, .. } => patterns::from_v_flag((*ecmascript)?),
        _ => return None,
    };
    Some(Statement::Exact(schema.with("pattern", pattern)))
}

/// The same for text that is trimmed before the rule sees it.
pub(super) fn state_trimmed(schema: Schema, rule: &RuleKind) -> Option<Statement> {
    match rule {
        RuleKind::NotBlank => Some(not_blank(schema)),
        RuleKind::Length { min, max, unit: LengthUnit::Chars, .. } => {
            let (least, most) = (count(min)?.unwrap_or(0), count(max)?);
            // Trimming makes no text longer.
            let schema = schema.with_some("minLength", (least > 0).then_some(least));
            Some(match patterns::trimmed_length(least, most) {
                Some(pattern) => Statement::Exact(
                    schema.with("pattern", pattern).noted(wording::trimmed_length(min, max)),
                ),
                None => Statement::Partial(schema),
            })
        }
        _ => None,
    }
}

fn not_blank(schema: Schema) -> Statement {
    Statement::Exact(schema.with("$ref", DefinitionId::NOT_BLANK))
}

fn length(
    schema: Schema,
    at: &Descriptor,
    reading: Reading,
    (min, max): (Option<u64>, Option<u64>),
    unit: LengthUnit,
) -> Option<Statement> {
    let min = min.filter(|min| *min > 0);
    let of_text = |units_in_a_char: u64| {
        schema.clone().with_some("minLength", min.map(|min| min.div_ceil(units_in_a_char)))
    };
    Some(match (at.shape().kind(), unit) {
        (Kind::Scalar(ScalarKind::Text), LengthUnit::Chars) => {
            Statement::Exact(of_text(1).with_some("maxLength", max))
        }
        (Kind::Scalar(ScalarKind::Text), LengthUnit::Bytes) => {
            Statement::Partial(of_text(4).with_some("maxLength", max))
        }
        (Kind::Scalar(ScalarKind::Text), LengthUnit::Utf16) => {
            Statement::Partial(of_text(2).with_some("maxLength", max))
        }
        (Kind::Scalar(ScalarKind::Text), _) => Statement::Partial(of_text(1)),
        (Kind::List | Kind::Array(_), _) => {
            Statement::Exact(schema.with_some("minItems", min).with_some("maxItems", max))
        }
        // A set takes an element twice, and counts it once.
        (Kind::Set, _) => {
            Statement::new(schema.with_some("minItems", min), min <= Some(1) && max.is_none())
        }
        (Kind::Map, _) if reading.mode == Mode::Construct => {
            Statement::Exact(schema.with_some("minProperties", min).with_some("maxProperties", max))
        }
        _ => return None,
    })
}

fn one_of(schema: Schema, at: &Descriptor, choices: &[Argument]) -> Option<Schema> {
    match at.shape().kind() {
        Kind::Enum if at.shape().variants().iter().all(|it| !it.is_other()) => {
            let is_chosen = |name: &str| choices.iter().any(|choice| choice.to_string() == name);
            let variants = at.shape().variants().iter().filter(|it| is_chosen(it.name()));
            Some(names::restrict(schema, at, variants.flat_map(names::of_variant)))
        }
        Kind::Scalar(kind)
            if is_number(at)
                || matches!(kind, ScalarKind::Text | ScalarKind::Char | ScalarKind::Bool) =>
        {
            let values: Vec<_> = choices.iter().map(|choice| json!(choice)).collect();
            // A number past 64 bits has become text.
            let fits = !is_number(at) || values.iter().all(Value::is_number);
            fits.then(|| schema.with("enum", values))
        }
        _ => None,
    }
}

fn is_numeric(at: &Descriptor) -> bool {
    matches!(at.shape().kind(), Kind::Scalar(ScalarKind::Integer | ScalarKind::Number))
}

/// Whether values that differ in JSON differ once they are bound.
fn has_one_spelling(at: &Descriptor) -> bool {
    at.inner().is_none()
        && scalars::is_read_as_sent(at)
        && (at.shape().integer_bounds().is_some()
            || at.shape().is::<String>()
            || at.shape().is::<bool>())
}

fn bounded(
    schema: Schema,
    bound: &Bound<Operand>,
    included: &str,
    excluded: &str,
) -> Option<Schema> {
    Some(match bound {
        Bound::Included(bound) => schema.with(included, number(bound)?),
        Bound::Excluded(bound) => schema.with(excluded, number(bound)?),
        Bound::Unbounded => schema,
    })
}

/// A constant that a JSON value holds digit for digit.
fn number(operand: &Operand) -> Option<Number> {
    let Operand::Value(value) = operand else { return None };
    let text = value.to_string();
    let digits = |text: &str| {
        text.split(['e', 'E'])
            .next()
            .map(|it| it.replace(['.', '-'], "").trim_matches('0').to_owned())
    };
    let number: Number = text.parse().ok()?;
    (digits(&number.to_string()) == digits(&text)).then_some(number)
}

/// `None` if there is a bound, but it is no constant.
fn count(bound: &Option<Operand>) -> Option<Option<u64>> {
    bound.as_ref().map_or(Some(None), |bound| number(bound)?.as_u64().map(Some))
}
