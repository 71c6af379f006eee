//! Which rules bear on a value. Each becomes keywords, or else a sentence in the description.

use binder_core::{Descriptor, Kind, Requirement, Rule, RuleKind, ScalarKind};

use super::keywords::{self, Statement};
use super::scalars::is_number;
use super::{Reading, scalars};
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

    /// Adds the rules that the type at `at` declares, without those of a newtype's content.
    pub(super) fn with_own_of(mut self, at: &Descriptor) -> Self {
        let count = |at: &Descriptor| at.shape().rules().count();
        let own = count(at).saturating_sub(at.inner().as_ref().map_or(0, count));
        self.rules.extend(active(at, at.shape().rules().take(own), false));
        self
    }

    /// The same with those of the content, for a type that is not looked into.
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
                    elements.rules.extend(active(at, *rules, *is_conditional));
                }
                RuleKind::Keys { rules, .. } => {
                    keys.rules.extend(active(at, *rules, *is_conditional));
                }
                _ => {}
            }
        }
        [elements, keys]
    }

    /// What a `content_type` rule that always holds allows. Empty if there is none.
    pub(super) fn media_types(&self) -> Vec<String> {
        let types = self.rules.iter().find_map(|rule| match &rule.kind {
            RuleKind::ContentType { types, .. } if !rule.is_conditional => Some(types),
            _ => None,
        });
        types.into_iter().flatten().map(ToString::to_string).collect()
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
    let schema = constraints.rules.iter().fold(schema, |schema, rule| {
        let statement = match &rule.kind {
            _ if rule.is_conditional => None,
            RuleKind::Required => return schema,
            // A rule sees the value, and a keyword sees what was sent.
            kind if scalars::is_read_as_sent(at) => {
                keywords::state(schema.clone(), at, reading, kind)
            }
            kind if is_only_trimmed(at) => keywords::state_trimmed(schema.clone(), kind),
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

fn is_only_trimmed(at: &Descriptor) -> bool {
    let shape = at.shape();
    shape.kind() == Kind::Scalar(ScalarKind::Text)
        && !(at.is_converted() || at.is_cleaned() || shape.is_opaque() || shape.has_try_from())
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
