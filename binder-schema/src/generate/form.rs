//! A target as the flat names of a form, a query string, a path or the headers.
//!
//! OpenAPI defines no way to write a nested value there, but for `deepObject` at one level. So each
//! value gets the whole name that the binder reads, such as `address.city` or `items[0].qty`.

use std::any::TypeId;
use std::iter;

use binder_core::{Descriptor, Field, Kind, Requirement, ScalarKind, Source, Tagging, Variant};

use super::rules::{self, Constraints};
use super::{Generator, Mode, Reading, Syntax, is_refused, names};
use crate::definitions::short_name;
use crate::schema::Schema;
use crate::wording::{FURTHER_CHECKS, code};

const AS_TEXT: Reading = Reading { syntax: Syntax::Form, mode: Mode::Construct, source: None };

/// Types that hold each other have exponentially many names, so deeper levels are listed only
/// while they fit.
const MOST_NAMES: usize = 1000;
const MOST_LEVELS: usize = 8;

/// One name, and what may be sent under it.
#[derive(Clone)]
pub(crate) struct FlatField {
    /// Empty for a map that takes all other names.
    pub(crate) name: String,
    pub(crate) schema: Schema,
    pub(crate) repetition: Repetition,
    pub(crate) is_required: bool,
    /// Whether a blank is taken, though it is no value of the schema.
    pub(crate) takes_blank: bool,
    /// Whether the name has an index or a key that stands for any.
    pub(crate) is_sample: bool,
    /// For a file, the media types that it may have. Empty for any.
    pub(crate) file_types: Option<Vec<String>>,
    /// What it is pinned to, by its own field or by one that it is in.
    pub(crate) source: Option<Source>,
    /// The last field on the way to it.
    pub(crate) field: Option<&'static Field>,
    /// The field of the target that it is, or is in.
    pub(crate) outermost: Option<&'static Field>,
}

#[derive(Clone, Default)]
pub(crate) enum Repetition {
    #[default]
    Once,
    /// The name comes once for each element, or one text is split.
    List { element: Schema, separator: Option<char> },
    /// The name comes once for each entry, with the key in brackets.
    Map,
}

/// Where the walk is.
#[derive(Clone, Default)]
struct FlatPath {
    name: String,
    is_required: bool,
    /// Whether it is needed once the value that it is in is made.
    is_needed: bool,
    is_sample: bool,
    source: Option<Source>,
    field: Option<&'static Field>,
    outermost: Option<&'static Field>,
    /// When it is read at all, as the end of a sentence.
    condition: String,
    /// What is said of the values that it is in, which have no name of their own to say it at.
    notes: Schema,
    above: Vec<TypeId>,
    /// How many types may be above a name.
    levels: usize,
}

impl FlatPath {
    fn below(&self, step: &str, is_needed: bool) -> Self {
        let name = match (&*self.name, step) {
            (name, _) if name.is_empty() || step.is_empty() || step.starts_with('[') => {
                format!("{name}{step}")
            }
            (name, _) => format!("{name}.{step}"),
        };
        let condition = match self.is_needed || self.name.is_empty() {
            true => self.condition.clone(),
            false => format!("if any part of {} is sent", code(&self.name)),
        };
        let is_required = self.is_required && is_needed;
        Self { name, is_required, is_needed, condition, ..self.clone() }
    }

    /// Adds what `said` says of the value here to each name inside it.
    fn noting(self, said: Schema) -> Self {
        let said = serde_json::Value::from(said);
        match (said["description"].as_str(), &*self.name) {
            (Some(said), name) if !name.is_empty() => {
                Self { notes: self.notes.noted(format!("{}: {said}", code(name))), ..self }
            }
            _ => self,
        }
    }

    fn into_field(self, schema: Schema, repetition: Repetition) -> FlatField {
        let Self { name, is_required, is_sample, source, field, outermost, .. } = self;
        let is_conditional = self.is_needed && !is_required && !self.condition.is_empty();
        let schema = schema
            .noted_if(is_conditional, &format!("Required {}.", self.condition))
            .with_notes_of(self.notes);
        FlatField {
            name,
            schema,
            repetition,
            is_required,
            takes_blank: false,
            is_sample,
            file_types: None,
            source,
            field,
            outermost,
        }
    }
}

impl Generator {
    /// The names from which `target` is made, in the order of its fields.
    pub(crate) fn flat_fields(&mut self, target: &Descriptor) -> Vec<FlatField> {
        // No input at all makes an empty collection, or a `None`.
        let is_needed = match target.shape().kind() {
            Kind::List | Kind::Set | Kind::Map => target.shape().rules().next().is_some(),
            kind => !matches!(kind, Kind::Option | Kind::Scalar(_)),
        };
        let root = FlatPath { is_required: is_needed, is_needed, ..FlatPath::default() };
        let to_each_level = (1..=MOST_LEVELS).map(|levels| {
            let root = FlatPath { levels, ..root.clone() };
            (levels, self.names_at(target, None, Constraints::default(), root))
        });
        let fitting =
            to_each_level.take_while(|(levels, all)| *levels == 1 || all.len() <= MOST_NAMES);
        merged(fitting.last().unwrap_or_default().1)
    }

    /// The value at `at` under a name from elsewhere. `None` if it needs several.
    pub(crate) fn flat_field(
        &mut self,
        at: &Descriptor,
        field: Option<&'static Field>,
        name: &str,
    ) -> Option<FlatField> {
        let path = FlatPath { name: name.to_owned(), levels: 1, ..FlatPath::default() };
        let found = self.names_at(at, field, Constraints::default(), path);
        merged(found).into_iter().find(|it| it.name == name)
    }

    /// The schema of a JSON body, without the fields that the rest of the request supplies.
    pub(crate) fn target_without(
        &mut self,
        target: &Descriptor,
        reading: Reading,
        supplied: Vec<&'static Field>,
    ) -> Schema {
        if supplied.is_empty() {
            return self.target(target, reading);
        }
        let content = content_of(target);
        let id = self.definitions.reserve(content.shape().type_name(), "");
        self.supplied = supplied;
        let schema = self.inline(&content, reading, Constraints::default());
        self.supplied.clear();
        self.definitions.set(id, schema.noted_if(target.has_validators(), FURTHER_CHECKS));
        id.reference()
    }

    /// `field` is the one whose value is at `at`, if it is no row or entry.
    fn names_at(
        &mut self,
        at: &Descriptor,
        field: Option<&'static Field>,
        constraints: Constraints,
        mut path: FlatPath,
    ) -> Vec<FlatField> {
        if is_refused(at) {
            return Vec::new();
        }
        let (inside, inner_constraints) = content(at, constraints.clone().with_those_of(at));
        let repetition = match inside.shape().kind() {
            _ if field.is_some_and(Field::is_json) => Some(Repetition::Once),
            // A header has no index, so its lines are the parts.
            Kind::Tuple if path.source == Some(Source::Header) && !inside.is_converted() => {
                let element = Schema::of_type("string").noted("One part of the value, in order.");
                Some(Repetition::List { element, separator: inside.separator() })
            }
            _ => self.repetition(&inside, &inner_constraints, path.name.is_empty()),
        };
        if let Some(repetition) = repetition {
            let schema = match field {
                Some(field) => self.field(at, field, AS_TEXT),
                None => self.part(at, AS_TEXT, constraints),
            };
            let file_types = file_types(&inside, &inner_constraints);
            let takes_blank = !path.is_needed && field.is_some_and(|it| takes_blank(at, it));
            return vec![FlatField {
                file_types,
                takes_blank,
                ..path.into_field(schema, repetition)
            }];
        }

        let shape = inside.shape();
        if path.above.contains(&shape.type_id()) || path.above.len() == path.levels {
            return Vec::new();
        }
        path.above.push(shape.type_id());
        let said = Schema::default().documented(field.map_or("", Field::doc));
        let path = path.noting(rules::mention(said, &inner_constraints.on_the_whole().rules));
        match shape.kind() {
            Kind::Struct => self.names_of_fields(&inside, shape.fields(), &path),
            Kind::TaggedEnum | Kind::Enum => self.names_of_variants(&inside, &path),
            Kind::Tuple => {
                let parts = shape.fields().iter().enumerate().flat_map(|(index, field)| {
                    self.names_of_field(&inside, field, &format!("[{index}]"), &path)
                });
                parts.collect()
            }
            _ => self.names_of_rows(&inside, &inner_constraints, &path),
        }
    }

    /// `None` if the value needs more than one name.
    fn repetition(
        &mut self,
        at: &Descriptor,
        constraints: &Constraints,
        is_unnamed: bool,
    ) -> Option<Repetition> {
        if is_one_text(at) {
            // A flattened enum is written as its tag.
            return (!is_unnamed || at.shape().kind() != Kind::Enum).then_some(Repetition::Once);
        }
        let element = at.element()?;
        let [each, _] = constraints.inside(at);
        let content = content_of(&element);
        match at.shape().kind() {
            Kind::Map => {
                // A key that is a whole name may be repeated, for a list.
                let row = content.element().filter(|_| is_unnamed && content.key().is_none());
                is_one_text(&row.map_or(content, |row| content_of(&row))).then_some(Repetition::Map)
            }
            _ if is_unnamed || !is_one_text(&content) => None,
            _ => Some(Repetition::List {
                element: self.part(&element, AS_TEXT, each),
                separator: at.separator(),
            }),
        }
    }

    fn names_of_fields(
        &mut self,
        owner: &Descriptor,
        fields: &'static [Field],
        path: &FlatPath,
    ) -> Vec<FlatField> {
        let found = fields.iter().flat_map(|field| {
            let step = if field.is_flattened() { String::new() } else { step(field.name()) };
            let mut found = self.names_of_field(owner, field, &step, path);
            // At the top, a whole name needs no quotes, unless a key follows it.
            if let [only] = &mut found[..]
                && only.name == step
                && !matches!(only.repetition, Repetition::Map)
                && !field.is_flattened()
                && !field.name().is_empty()
            {
                only.name = field.name().to_owned();
            }
            found
        });
        found.collect()
    }

    fn names_of_field(
        &mut self,
        owner: &Descriptor,
        field: &'static Field,
        step: &str,
        path: &FlatPath,
    ) -> Vec<FlatField> {
        if !field.is_writable() {
            return Vec::new();
        }
        let at = owner.field(field);
        // The content of an untagged variant goes by the name of its enum.
        let is_content = owner.shape().tagging() == Some(Tagging::Untagged);
        let mut path = FlatPath {
            source: field.source().or(path.source),
            field: if is_content { path.field } else { Some(field) },
            outermost: path.outermost.or((!step.is_empty()).then_some(field)),
            ..path.below(step, !at.may_be_missing())
        };
        let is_optional = field.has_default() || at.shape().kind() == Kind::Option;
        if field.is_flattened() && is_optional && !is_content {
            let whole = code(short_name(content_of(&at).shape().type_name()));
            path.condition = format!("if any part of {whole} is sent");
            path.notes = path.notes.noted(format!("A part of {whole}."));
            path.is_needed = true;
        }
        self.names_at(&at, Some(field), Constraints::of(&at, field.rules()), path)
    }

    fn names_of_variants(&mut self, at: &Descriptor, path: &FlatPath) -> Vec<FlatField> {
        let variants = at.shape().variants().iter().filter(|variant| at.permits_variant(variant));
        let choice = |variants: Vec<&'static Variant>| match variants.iter().any(|it| it.is_other())
        {
            true => Schema::of_type("string"),
            false => names::one_of(at, variants.into_iter().flat_map(names::of_variant)),
        };
        let mut found = Vec::new();
        if variants.clone().next().is_none() {
            return found;
        }
        let tag = at.shape().tag().map(|tag| path.below(&step(tag), true));
        let plain = Vec::from_iter(variants.clone().filter(|it| it.fields().is_empty()));
        if let Some(tag) = tag.clone() {
            found.push(tag.into_field(choice(variants.clone().collect()), Repetition::Once));
        } else if at.shape().tagging() == Some(Tagging::External)
            && !(plain.is_empty() || path.name.is_empty())
        {
            let alone = FlatPath { is_required: false, is_needed: false, ..path.clone() };
            found.push(alone.into_field(choice(plain), Repetition::Once));
        }
        for variant in variants {
            let condition = match &tag {
                Some(tag) => format!("if {} is {}", code(&tag.name), code(variant.name())),
                None => format!("for the variant {}", code(variant.name())),
            };
            let chosen =
                FlatPath { is_required: false, is_needed: true, condition, ..path.clone() };
            found.extend(match (at.shape().tagging(), variant.fields()) {
                (Some(Tagging::Untagged), [content]) => {
                    self.names_of_field(at, content, "", &chosen)
                }
                (_, fields) => self.names_of_fields(at, fields, &chosen),
            });
        }
        found
    }

    /// The names of each row or entry that has settings of its own, and of one that stands for the rest.
    fn names_of_rows(
        &mut self,
        at: &Descriptor,
        constraints: &Constraints,
        path: &FlatPath,
    ) -> Vec<FlatField> {
        let Some(usual) = at.element() else { return Vec::new() };
        let [each, _] = constraints.inside(at);
        let path_to = |key: &str, is_needed| {
            let step = if key.contains(['[', ']']) { step(key) } else { format!("[{key}]") };
            FlatPath { is_sample: true, ..path.below(&step, is_needed) }
        };
        let mut own_keys = at.named_parts();
        own_keys.retain(|key| at.entry(key).is_some_and(|row| row != usual));

        let mut found = Vec::new();
        for key in own_keys.iter().filter(|key| !key.contains('*')) {
            let Some(row) = at.entry(key) else { continue };
            let path = path_to(key, row.requirement() != Requirement::None);
            found.extend(self.names_at(&row, None, each.clone(), path));
        }
        if let Some(key) = sample_keys(at).find(|key| !own_keys.contains(key)) {
            let mut path = path_to(&key, path.is_required && found.is_empty());
            let mut any = if at.key().is_some() { "any key" } else { "any index" }.to_owned();
            if !own_keys.is_empty() {
                any += &format!(" but {}", Vec::from_iter(own_keys.iter().map(code)).join(" or "));
            }
            let note = format!("In {}, {any} may stand for {}.", code(&path.name), code(key));
            path.notes = path.notes.noted(note);
            found.extend(self.names_at(&usual, None, each, path));
        }
        found
    }
}

/// Several variants may have one name.
fn merged(fields: Vec<FlatField>) -> Vec<FlatField> {
    let mut merged = Vec::<FlatField>::new();
    for field in fields {
        match merged.iter_mut().find(|it| it.name == field.name && it.source == field.source) {
            Some(known) if known.schema == field.schema => {}
            Some(known) => known.schema = Schema::any_of(vec![known.schema.clone(), field.schema]),
            None => merged.push(field),
        }
    }
    merged
}

/// What is inside any options and newtypes.
pub(crate) fn content_of(at: &Descriptor) -> Descriptor {
    content(at, Constraints::default()).0
}

/// The same, with the rules that reach it.
fn content(at: &Descriptor, mut constraints: Constraints) -> (Descriptor, Constraints) {
    /// A type may hold nothing but itself.
    const DEEPEST: usize = 32;
    let mut at = at.clone();
    for _ in 0..DEEPEST {
        at = match (at.inner(), at.shape().kind()) {
            _ if at.is_converted() => break,
            (Some(inner), _) => inner,
            (_, Kind::Option) if let Some(element) = at.element() => {
                constraints = constraints.with_those_of(&element);
                element
            }
            _ => break,
        };
    }
    (at, constraints)
}

fn is_one_text(at: &Descriptor) -> bool {
    at.is_converted() || matches!(at.shape().kind(), Kind::Scalar(_) | Kind::Enum)
}

/// Whether a blank for a field that may be missing is no error. For text it is a value.
fn takes_blank(at: &Descriptor, field: &Field) -> bool {
    let inside = content_of(at);
    let one = inside.element().map_or_else(|| inside.clone(), |element| content_of(&element));
    let has_a_blank = match at.shape().kind() {
        Kind::Option | Kind::List | Kind::Set | Kind::Scalar(ScalarKind::Bool) => true,
        _ => field.has_default(),
    };
    has_a_blank
        && inside.shape().kind() != Kind::Map
        && one.shape().kind() != Kind::Scalar(ScalarKind::Text)
}

fn file_types(at: &Descriptor, constraints: &Constraints) -> Option<Vec<String>> {
    let is_file = |at: &Descriptor| at.shape().kind() == Kind::Scalar(ScalarKind::File);
    if is_file(at) {
        return Some(constraints.media_types());
    }
    let ([each, _], element) = (constraints.inside(at), at.element()?);
    let (element, each) = content(&element, each.with_those_of(&element));
    is_file(&element).then(|| each.media_types())
}

fn step(name: &str) -> String {
    match matches!(name, "" | "*") || name.contains(['.', '[', ']']) {
        true => format!("['{name}']"),
        false => name.to_owned(),
    }
}

/// The indexes or keys that could stand for any, best first.
fn sample_keys(at: &Descriptor) -> Box<dyn Iterator<Item = String>> {
    let numbers = |first: usize| (first..).map(|number| number.to_string());
    let Some(key) = at.key().map(|key| key.shape()) else { return Box::new(numbers(0)) };
    match key.kind() {
        Kind::Enum => Box::new(key.variants().iter().map(|variant| variant.name().to_owned())),
        Kind::Scalar(ScalarKind::Integer | ScalarKind::Number | ScalarKind::Bool) => {
            Box::new(numbers(1))
        }
        _ => Box::new(iter::successors(Some("key".to_owned()), |key| Some(format!("{key}2")))),
    }
}
