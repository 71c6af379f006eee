//! The walk from a binder's [`Descriptor`] to its schema.

mod enums;
mod form;
mod key_classes;
mod keywords;
mod lists;
mod maps;
mod names;
mod objects;
mod own;
mod rules;
mod scalars;

use binder_core::{Descriptor, Field, Kind, Permission, Requirement, Shape, Source};
use serde_json::Value;

use crate::definitions::{DefinitionId, Definitions, Destination, short_name};
use crate::schema::Schema;
use crate::wording::FURTHER_CHECKS;
pub(crate) use form::{FlatField, Repetition, content_of};
use rules::Constraints;

const DIALECT: &str = "https://json-schema.org/draft/2020-12/schema";

/// The other files of this module add its methods for each kind of type.
#[derive(Debug, Default)]
pub(crate) struct Generator {
    pub(crate) definitions: Definitions,
    defined: Vec<(Descriptor, Reading, DefinitionId)>,
    /// The fields of the target itself that another part of the request fills.
    supplied: Vec<&'static Field>,
}

/// How the input that is described gets bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Reading {
    pub(crate) syntax: Syntax,
    pub(crate) mode: Mode,
    /// The part of a request that it is. Fields that are pinned to another are left out.
    pub(crate) source: Option<Source>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    /// A document, bound strictly.
    Json,
    /// The texts and files of a form, a query string, a path or a header. They have no `null`.
    Form,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// It makes the target.
    Construct,
    /// It is a merge patch for a value that may be stored.
    Merge,
    /// It makes a new value inside a patch, as a row of an array does.
    Replace,
}

impl Reading {
    pub(crate) fn json(mode: Mode) -> Self {
        Self { syntax: Syntax::Json, mode, source: None }
    }

    /// For what is made anew, whatever is stored.
    fn anew(self) -> Self {
        if self.mode == Mode::Merge { Self { mode: Mode::Replace, ..self } } else { self }
    }

    /// Whether `null` empties a collection and removes an entry.
    fn null_clears(self) -> bool {
        self.syntax == Syntax::Json && self.mode != Mode::Construct
    }
}

impl Generator {
    /// A schema with all that it refers to.
    pub(crate) fn standalone(target: Descriptor, reading: Reading) -> Value {
        let mut generator = Self::default();
        let title = short_name(target.shape().type_name());
        let mut document = Value::from(generator.target(&target.into_strict(), reading));
        let root = DefinitionId::in_schema(&document);
        let root = root.filter(|root| {
            document.as_object().is_some_and(|it| it.len() == 1)
                && generator.definitions.get(*root).is_object()
        });
        if let Some(root) = root {
            document = generator.definitions.get(root).clone();
        }
        let destination = Destination { prefix: "#/$defs/", taken: Default::default(), root };
        let definitions = generator.definitions.link(&mut document, destination);
        document["$schema"] = DIALECT.into();
        if document.get("title").is_none() {
            document["title"] = title.into();
        }
        if !definitions.is_empty() {
            document["$defs"] = definitions.into();
        }
        document
    }

    /// The schema of a binder's whole target.
    pub(crate) fn target(&mut self, target: &Descriptor, reading: Reading) -> Schema {
        let constraints = Constraints::default();
        match target.has_validators() {
            // They do not run on a value of the same type further in, so it is defined apart.
            true => self.inline(target, reading, constraints).noted(FURTHER_CHECKS),
            false => self.value(target, reading, constraints),
        }
    }

    /// The schema of a field, row or entry.
    fn part(&mut self, at: &Descriptor, reading: Reading, constraints: Constraints) -> Schema {
        let constraints =
            Constraints { needs_value: at.requirement() != Requirement::None, ..constraints };
        let takes_blank = at.is_cleaned()
            && reading.syntax == Syntax::Json
            && scalars::is_number(&content_of(at))
            && !constraints.needs_some()
            && (at.shape().kind() == Kind::Option || at.may_be_missing());
        let schema = self.value(at, reading, constraints);
        if takes_blank { schema.or(Schema::of_type("string").noted(ONLY_BLANK)) } else { schema }
    }

    fn value(&mut self, at: &Descriptor, reading: Reading, constraints: Constraints) -> Schema {
        let is_one_text = at.is_converted()
            && (at.shape().kind() == Kind::Enum || reading.syntax == Syntax::Form);
        if !has_name(at.shape()) || constraints.own_schema.is_some() || is_one_text {
            return self.inline(at, reading, constraints);
        }
        // The definition has the rules of the type itself.
        let reference = self.define(at, reading).reference();
        rules::apply(reference, at, reading, &constraints)
    }

    fn define(&mut self, at: &Descriptor, reading: Reading) -> DefinitionId {
        let known = self.defined.iter().find(|(known, read, _)| *read == reading && known == at);
        if let Some((.., id)) = known {
            return *id;
        }
        let is_patch = reading.mode == Mode::Merge && at.shape().kind() != Kind::Enum;
        let id =
            self.definitions.reserve(at.shape().type_name(), if is_patch { "Patch" } else { "" });
        self.defined.push((at.clone(), reading, id));
        let supplied = std::mem::take(&mut self.supplied);
        let schema = self.inline(at, reading, Constraints::default());
        self.supplied = supplied;
        self.definitions.set(id, schema);
        id
    }

    fn inline(
        &mut self,
        at: &Descriptor,
        reading: Reading,
        mut constraints: Constraints,
    ) -> Schema {
        let shape = at.shape();
        if let Some(text) = scalars::text_for_parts(at, reading)
            && reading.syntax == Syntax::Form
        {
            return text.documented(shape.doc());
        }
        // One that holds itself has no innermost value for a field's schema to describe.
        let is_container = matches!(
            shape.kind(),
            Kind::Option | Kind::List | Kind::Set | Kind::Array(_) | Kind::Map
        ) && !holds_itself(shape);
        let own_schema =
            constraints.own_schema.take_if(|_| !is_container).or_else(|| shape.schema());
        let schema = match (own_schema, at.inner()) {
            (Some(text), _) => {
                rules::apply(self.own(&text, shape), at, reading, &constraints.with_those_of(at))
            }
            (_, Some(inner)) => self.newtype(at, &inner, reading, constraints.with_own_of(at)),
            _ => self.by_kind(at, reading, constraints.with_own_of(at)),
        };
        let text = scalars::text_for_parts(at, reading);
        text.into_iter().fold(schema, Schema::or).documented(shape.doc())
    }

    fn by_kind(&mut self, at: &Descriptor, reading: Reading, constraints: Constraints) -> Schema {
        let schema = match at.shape().kind() {
            Kind::Option => return self.option(at, reading, constraints),
            Kind::List | Kind::Set | Kind::Array(_) | Kind::Map => {
                return self.collection(at, reading, &constraints);
            }
            Kind::Scalar(_) | Kind::Enum => scalars::leaf(at, reading),
            Kind::Tuple => self.tuple(at, reading),
            Kind::TaggedEnum => self.enumeration(at, reading),
            _ => self.structure(at, reading),
        };
        rules::apply(schema, at, reading, &constraints)
    }

    fn newtype(
        &mut self,
        at: &Descriptor,
        inner: &Descriptor,
        reading: Reading,
        constraints: Constraints,
    ) -> Schema {
        if !at.shape().has_try_from() {
            return self.value(inner, reading, constraints);
        }
        // The rules from outside see the value after its conversion.
        let inside = Constraints { needs_value: constraints.needs_value, ..Constraints::default() };
        rules::mention(self.value(inner, reading, inside), &constraints.rules).noted(FURTHER_CHECKS)
    }

    fn option(&mut self, at: &Descriptor, reading: Reading, constraints: Constraints) -> Schema {
        let Some(content) = at.element() else { return Schema::default() };
        let takes_null = reading.syntax == Syntax::Json && !constraints.needs_some();
        let schema = self.value(&content, reading, constraints);
        let schema = schema.noted_if(may_be_incomplete(&content, reading), if_not_stored(at));
        if takes_null { schema.or_null() } else { schema }
    }
}

const ONLY_BLANK: &str = "It is tidied before it is read, and must then be blank.";

fn if_not_stored(at: &Descriptor) -> &'static str {
    match at.auto_grows() {
        true => "If there is none yet, it needs all that a new one does.",
        false => "There must be one already.",
    }
}

/// Whether a patch that suits a stored value may not be enough to make one.
fn may_be_incomplete(at: &Descriptor, reading: Reading) -> bool {
    reading.mode == Mode::Merge
        && matches!(at.shape().kind(), Kind::Struct | Kind::TaggedEnum)
        && !at.shape().is_unit()
}

/// Asks `describe` once for all rows or entries that are treated alike. Otherwise the work would
/// multiply with each level of nested collections.
fn remembering(
    mut describe: impl FnMut(&Descriptor) -> Value,
) -> impl FnMut(Option<Descriptor>) -> Value {
    let mut known: Vec<(Descriptor, Value)> = Vec::new();
    move |part| {
        let Some(part) = part else { return true.into() };
        if let Some((_, schema)) = known.iter().find(|(it, _)| *it == part) {
            return schema.clone();
        }
        let schema = describe(&part);
        known.push((part, schema.clone()));
        schema
    }
}

fn is_refused(at: &Descriptor) -> bool {
    at.permission() == Permission::None
}

/// Whether a type gets a definition. Any other is written out where it is used.
fn has_name(shape: &'static Shape) -> bool {
    match shape.kind() {
        Kind::Struct => !shape.is_unit(),
        Kind::Enum | Kind::TaggedEnum => true,
        Kind::Tuple => !is_from_std(shape),
        _ => holds_itself(shape),
    }
}

/// Whether it is a newtype that leads back to itself through no struct or enum.
fn holds_itself(shape: &'static Shape) -> bool {
    let below = |shape: &'static Shape| {
        let fields = if shape.kind() == Kind::Tuple { shape.fields() } else { &[] };
        fields.iter().map(|field| field.shape()).chain(shape.element())
    };
    let (mut waiting, mut seen) = (Vec::from_iter(below(shape)), Vec::new());
    while let Some(next) = waiting.pop() {
        // A pointer has the name of its content.
        if next.name() == shape.name() && next.type_name().contains(shape.type_name()) {
            return !is_from_std(shape);
        }
        if !seen.contains(&next.type_id()) {
            seen.push(next.type_id());
            waiting.extend(below(next));
        }
    }
    false
}

fn is_from_std(shape: &Shape) -> bool {
    ["alloc::", "core::", "std::", "(", "["]
        .iter()
        .any(|start| shape.type_name().starts_with(start))
}
