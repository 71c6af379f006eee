//! Rules as keywords, or else as sentences in the description.

use std::ops::Bound;

use binder_core::{
    Argument, Descriptor, Kind, LengthUnit, Operand, Requirement, Rule, RuleKind, ScalarKind,
};
use serde_json::{Number, Value, json};

use super::{Mode, Reading, names, scalars};
use crate::patterns;
use crate::schema::Schema;
use crate::wording::sentence;

/// What a field asks of its value, on the way in through options and newtypes.
#[derive(Clone, Default)]
pub(super) struct Constraints {
    /// Outermost first.
    pub(super) rules: Vec<ActiveRule>,
    /// The text of the field's `schema`.
    pub(super) own_schema: Option<String>,
    /// Whether the binder requires the value or a part of it.
    pub(super) needs_value: bool,
}

/// A rule whose group is on.
#[derive(Clone)]
pub(super) struct ActiveRule {
    kind: RuleKind,
    is_conditional: bool,
}

impl Constraints {
    pub(super) fn of(at: &Descriptor, rules: &'static [Rule]) -> Self {
        Self { rules: active(at, rules, false).collect(), ..Self::default() }
    }

    /// Adds the rules that the type at `at` declares.
    pub(super) fn with_those_of(mut self, at: &Descriptor) -> Self {
        self.rules.extend(active(at, at.shape().rules(), false));
        self
    }

    pub(super) fn needs_some(&self) -> bool {
        self.needs_value
            || self
                .rules
                .iter()
                .any(|it| matches!(it.kind, RuleKind::Required) && !it.is_conditional)
    }

    /// Those on each element of a collection, and those on each key.
    pub(super) fn inside(&self, at: &Descriptor) -> [Self; 2] {
        let [mut elements, mut keys] = [self.own_schema.clone(), None]
            .map(|own_schema| Self { own_schema, ..Self::default() });
        for ActiveRule { kind, is_conditional } in &self.rules {
            match kind {
                RuleKind::Each { rules, .. } => {
                    elements.rules.extend(active(at, *rules, *is_conditional))
                }
                RuleKind::Keys { rules, .. } => {
                    keys.rules.extend(active(at, *rules, *is_conditional))
                }
                _ => {}
            }
        }
        [elements, keys]
    }

    /// The same without `each` and `keys`.
    pub(super) fn on_the_whole(&self) -> Self {
        let mut whole = self.clone();
        whole.rules.retain(|it| !matches!(it.kind, RuleKind::Each { .. } | RuleKind::Keys { .. }));
        whole
    }
}

fn active(
    at: &Descriptor,
    rules: impl IntoIterator<Item = &'static Rule>,
    is_conditional: bool,
) -> impl Iterator<Item = ActiveRule> {
    let is_on = |rule: &&Rule| {
        rule.groups().is_empty() || rule.groups().iter().any(|group| at.hints().has_group(group))
    };
    rules.into_iter().filter(is_on).map(move |rule| ActiveRule {
        kind: rule.kind(),
        is_conditional: is_conditional || rule.has_condition(),
    })
}

/// How many rules [`Constraints::with_those_of`] adds.
pub(super) fn count_of(at: &Descriptor) -> usize {
    active(at, at.shape().rules(), false).count()
}

pub(super) fn mention(schema: Schema, rules: &[ActiveRule]) -> Schema {
    rules
        .iter()
        .fold(schema, |schema, rule| schema.noted(sentence(&rule.kind, rule.is_conditional)))
}

pub(super) fn apply(
    schema: Schema,
    at: &Descriptor,
    reading: Reading,
    constraints: &Constraints,
) -> Schema {
    // A rule sees the value, which keywords cannot where that is not just what was sent.
    let is_rewritten = at.is_trimmed() || at.is_cleaned();
    let is_leaf = matches!(at.shape().kind(), Kind::Scalar(_) | Kind::Enum);
    let is_as_sent = !(at.is_converted()
        || at.shape().is_opaque()
        || at.shape().has_try_from()
        || (is_leaf && is_rewritten && !is_number(at)));
    let schema = constraints.rules.iter().fold(schema, |schema, rule| {
        let statement = match &rule.kind {
            _ if rule.is_conditional => None,
            RuleKind::Required => Some(Statement::Exact(schema.clone())),
            kind if is_as_sent => state(schema.clone(), at, reading, kind),
            // Trimming makes no text longer.
            RuleKind::Length { min, unit: LengthUnit::Chars, .. }
                if !at.is_converted() && !at.is_cleaned() =>
            {
                count(min).map(|min| Statement::Partial(schema.clone().with_some("minLength", min)))
            }
            _ => None,
        };
        match statement.unwrap_or(Statement::Partial(schema)) {
            Statement::Exact(schema) => schema,
            Statement::Partial(schema) => schema.noted(sentence(&rule.kind, rule.is_conditional)),
        }
    });
    if constraints.needs_value && at.requirement() == Requirement::Value {
        filled(schema, at)
    } else {
        schema
    }
}

/// A schema with a rule's keywords.
enum Statement {
    Exact(Schema),
    /// They accept more than the rule does.
    Partial(Schema),
}

impl Statement {
    fn new(schema: Schema, is_exact: bool) -> Self {
        if is_exact { Self::Exact(schema) } else { Self::Partial(schema) }
    }
}

fn state(schema: Schema, at: &Descriptor, reading: Reading, rule: &RuleKind) -> Option<Statement> {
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
        RuleKind::NotBlank => patterns::visible(),
        RuleKind::Contains { text, .. } => around(&[""], text, &[""])?,
        RuleKind::Prefix { text, .. } => around(&[], text, &[""])?,
        RuleKind::Suffix { text, .. } => around(&[""], text, &[])?,
        RuleKind::Pattern { ecmascript, .. } => patterns::from_v_flag((*ecmascript)?),
        _ => return None,
    };
    Some(Statement::Exact(schema.with("pattern", pattern)))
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

/// `#[bind(required)]` and `require` take no blank.
fn filled(schema: Schema, at: &Descriptor) -> Schema {
    const NOT_BLANK: &str = "Must have a value that is not blank.";
    match at.shape().kind() {
        _ if at.shape().is_opaque() || at.is_cleaned() => schema.noted(NOT_BLANK),
        Kind::Scalar(ScalarKind::Text) => schema.with("pattern", patterns::not_white_space()),
        Kind::Scalar(_) | Kind::Enum => schema,
        Kind::List | Kind::Set => schema
            .with("minItems", 1)
            .noted_if(!at.element().is_some_and(|it| is_number(&it)), NOT_BLANK),
        Kind::Struct | Kind::Map => schema.with("minProperties", 1).noted(NOT_BLANK),
        _ => schema.noted(NOT_BLANK),
    }
}

fn is_numeric(at: &Descriptor) -> bool {
    matches!(at.shape().kind(), Kind::Scalar(ScalarKind::Integer | ScalarKind::Number))
}

/// Whether only a JSON number will do. A decimal may be a string too.
fn is_number(at: &Descriptor) -> bool {
    let shape = at.shape();
    !at.is_converted()
        && (shape.integer_bounds().is_some() || shape.is::<f64>() || shape.is::<f32>())
}

/// Whether values that differ in JSON differ once they are bound.
fn has_one_spelling(at: &Descriptor) -> bool {
    let is_plain =
        at.inner().is_none() && !(at.is_converted() || at.is_trimmed() || at.is_cleaned());
    is_plain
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
