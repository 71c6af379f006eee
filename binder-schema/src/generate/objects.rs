//! Structs, and whatever else is written as a JSON object.

use binder_core::{Descriptor, Field, Kind, Requirement, ScalarKind};
use serde_json::{Map, Value, json};

use super::key_classes::{KeyClass, classify};
use super::rules::{self, Constraints};
use super::{
    Generator, Mode, Reading, Syntax, if_not_stored, is_refused, may_be_incomplete, names,
};
use crate::patterns;
use crate::schema::Schema;
use crate::wording::FURTHER_CHECKS;

/// An object while its members are collected, which may come from several flattened types.
#[derive(Default)]
pub(super) struct Object {
    properties: Map<String, Value>,
    pattern_properties: Map<String, Value>,
    pub(super) demands: Demands,
    /// The names that input may set, also in the variants of a flattened enum.
    pub(super) names: Vec<&'static str>,
    /// The names that input may send, to no effect.
    pub(super) ignored: Vec<&'static str>,
    /// The flattened map that takes all other names.
    pub(super) catch_all: Option<(Descriptor, Constraints)>,
    /// Whether some of `names` are declared only inside a condition.
    pub(super) has_variants: bool,
    pub(super) notes: Schema,
}

/// What an object must satisfy as a whole.
#[derive(Default)]
pub(super) struct Demands {
    required: Vec<String>,
    conditions: Vec<Value>,
}

impl Demands {
    fn add_to(self, schema: Schema) -> Schema {
        let Self { required, conditions } = self;
        let schema = schema.with_some("required", (!required.is_empty()).then_some(required));
        schema.with_some("allOf", (!conditions.is_empty()).then_some(conditions))
    }
}

impl Object {
    /// Adds a member that goes by any one of `names`.
    pub(super) fn add(
        &mut self,
        at: &Descriptor,
        names: &[&'static str],
        schema: impl Into<Value>,
    ) {
        let schema = schema.into();
        self.names.extend(names);
        for (position, name) in names.iter().enumerate() {
            self.properties.entry(*name).or_insert_with(|| schema.clone());
            let both = names[..position]
                .iter()
                .map(|earlier| json!({"not": {"required": [earlier, name]}}));
            self.demands.conditions.extend(both);
        }
        if at.ignores_case() {
            self.pattern_properties.insert(names::pattern(at, names), schema);
            self.note("A name may be in any letter case, but only in one.");
        }
    }

    pub(super) fn require(&mut self, at: &Descriptor, names: &[&str]) {
        match names {
            [name] if self.demands.required.iter().any(|known| known == name) => {}
            [name] if !at.ignores_case() => self.demands.required.push((*name).to_owned()),
            _ => self.demand(names::is_present(at, names)),
        }
    }

    pub(super) fn demand(&mut self, condition: impl Into<Value>) {
        self.demands.conditions.push(condition.into());
    }

    pub(super) fn note(&mut self, note: &str) {
        self.notes = std::mem::take(&mut self.notes).noted(note);
    }

    /// To input, a read-only field is an unknown name. One that policy refuses is no member.
    pub(super) fn refuse_read_only(&mut self, at: &Descriptor) {
        let named = self.properties.iter_mut().filter(|(name, _)| at.permits_unknown(name));
        let schemas = named.chain(&mut self.pattern_properties).map(|(_, schema)| schema);
        schemas.filter(|it| it["readOnly"] == true).for_each(|it| it["not"] = json!({}));
    }

    /// Takes in the members of a flattened part. If it is optional, its demands hold only once one
    /// of them is sent.
    fn absorb(&mut self, at: &Descriptor, part: Self, is_optional: bool) {
        let Demands { required, conditions } = &part.demands;
        if is_optional && !(required.is_empty() && conditions.is_empty()) {
            let then = Value::from(part.demands.add_to(Schema::default()));
            self.demand(json!({"if": names::is_present(at, &part.names), "then": then}));
        } else {
            part.demands.required.iter().for_each(|name| self.require(at, &[name]));
            self.demands.conditions.extend(part.demands.conditions);
        }
        for (name, schema) in part.properties {
            self.properties.entry(name).or_insert(schema);
        }
        self.pattern_properties.extend(part.pattern_properties);
        self.names.extend(part.names);
        self.ignored.extend(part.ignored);
        self.catch_all = self.catch_all.take().or(part.catch_all);
        self.has_variants |= part.has_variants;
        self.notes = std::mem::take(&mut self.notes).with_notes_of(part.notes);
    }

    /// Gives other names the `usual` schema, or that of their class.
    pub(super) fn close(mut self, at: &Descriptor, usual: Value, classes: Vec<KeyClass>) -> Schema {
        let mut earlier = names::spellings(at, &self.names);
        earlier.extend(names::spellings(at, &self.ignored));
        let mut ignored = self.ignored.clone();
        for class in classes {
            let (spelling, KeyClass { sample, schema, .. }) = (class.spelling(), class);
            let literal = patterns::literal(&sample, false);
            match &spelling {
                None if self.names.contains(&&*sample) || ignored.contains(&&*sample) => {}
                None if schema != true => _ = self.properties.insert(sample, schema),
                _ => {
                    let spelling = [spelling.clone().unwrap_or_else(|| literal.clone())];
                    let exceptions = if schema == true { &[][..] } else { &earlier };
                    ignored.retain(|name| schema != true || *name != sample);
                    self.pattern_properties.insert(patterns::whole(&spelling, exceptions), schema);
                }
            }
            earlier.extend(Some(spelling.unwrap_or(literal)).filter(|it| !earlier.contains(it)));
        }
        if usual != true && !ignored.is_empty() {
            self.pattern_properties.insert(names::pattern(at, &ignored), true.into());
        }
        let keyword =
            if self.has_variants { "unevaluatedProperties" } else { "additionalProperties" };
        self.into_open().with("type", "object").with_some(keyword, (usual != true).then_some(usual))
    }

    /// The members alone, whatever else the object has.
    pub(super) fn into_open(self) -> Schema {
        let unless_empty = |members: Map<_, _>| (!members.is_empty()).then_some(members);
        let schema = self.notes.with_some("properties", unless_empty(self.properties));
        self.demands
            .add_to(schema.with_some("patternProperties", unless_empty(self.pattern_properties)))
    }
}

impl Generator {
    pub(super) fn structure(&mut self, at: &Descriptor, reading: Reading) -> Schema {
        if at.shape().is_unit() {
            return Schema::of_type("null");
        }
        let mut object = Object::default();
        self.add_fields(&mut object, at, at.shape().fields(), reading);
        self.finish_object(object, at, at.shape().denies_unknown_fields(), reading)
    }

    /// Says what becomes of the names that are no field.
    pub(super) fn finish_object(
        &mut self,
        mut object: Object,
        at: &Descriptor,
        denies_unknown: bool,
        reading: Reading,
    ) -> Schema {
        if let Some((map, constraints)) = object.catch_all.take() {
            if object.has_variants {
                object.note("A field of another variant is refused.");
            }
            return self.with_entries(object, &map, reading, &constraints);
        }
        let is_closed = denies_unknown || !at.ignores_unknown();
        let (usual, classes) =
            classify(at, |name| (!is_closed || !at.permits_unknown(name)).into());
        if is_closed {
            object.refuse_read_only(at);
        }
        object.close(at, usual, classes)
    }

    pub(super) fn add_fields(
        &mut self,
        object: &mut Object,
        owner: &Descriptor,
        fields: &'static [Field],
        reading: Reading,
    ) {
        for field in fields {
            let (at, names) = (&owner.field(field), &names::of_field(field));
            let is_elsewhere =
                field.source().zip(reading.source).is_some_and(|(pinned, read)| pinned != read)
                    || self.supplied.iter().any(|supplied| std::ptr::eq(*supplied, field));
            let is_needed = match reading.mode {
                Mode::Merge => at.requirement() != Requirement::None,
                _ => !at.may_be_missing(),
            };
            // A key is never written, so policy has no say.
            let is_compared = field.is_key() && reading.mode != Mode::Construct;
            if field.is_flattened() && field.is_writable() && !is_elsewhere {
                let mut part = Object::default();
                let constraints = Constraints::of(at, field.rules());
                self.add_flattened(&mut part, at, reading, constraints);
                if at.requirement() == Requirement::Value {
                    part.note("One of the required group's fields must not be blank.");
                    if part.catch_all.is_none() {
                        part.demand(names::is_present(at, &part.names));
                    }
                }
                object.absorb(
                    at,
                    part,
                    reading.mode != Mode::Merge && !is_needed && is_optional(at, field),
                );
            } else if is_elsewhere || (is_refused(at) && !is_compared) {
                object.ignored.extend(names);
                if is_needed && !is_elsewhere {
                    // No input can make such a value.
                    object.demand(false);
                }
            } else if !field.is_flattened() {
                object.add(at, names, self.field(at, field, reading));
                if is_needed {
                    object.require(at, names);
                }
            }
        }
    }

    fn add_flattened(
        &mut self,
        object: &mut Object,
        at: &Descriptor,
        reading: Reading,
        constraints: Constraints,
    ) {
        let (shape, constraints) = (at.shape(), constraints.with_own_of(at));
        if shape.has_try_from() {
            object.note(FURTHER_CHECKS);
        }
        match (at.inner(), at.element(), shape.kind()) {
            (Some(inner), ..) => return self.add_flattened(object, &inner, reading, constraints),
            (_, Some(content), Kind::Option) => {
                if may_be_incomplete(&content, reading) {
                    object.note(if_not_stored(at));
                }
                return self.add_flattened(object, &content, reading, constraints);
            }
            (.., Kind::Map) => object.catch_all = Some((at.clone(), constraints.clone())),
            (.., Kind::Enum | Kind::TaggedEnum) => self.add_variants(object, at, reading),
            _ => self.add_fields(object, at, shape.fields(), reading),
        }
        object.notes =
            rules::mention(std::mem::take(&mut object.notes), &constraints.on_the_whole().rules);
    }

    /// The schema of a field's value, with all that is known about the field.
    pub(crate) fn field(
        &mut self,
        at: &Descriptor,
        field: &'static Field,
        reading: Reading,
    ) -> Schema {
        let constraints =
            Constraints { own_schema: field.schema(), ..Constraints::of(at, field.rules()) };
        let schema = match reading.mode {
            Mode::Merge if field.is_key() => self
                .part(at, reading, Constraints::default())
                .noted("Must be the key that is stored."),
            // A new row has no key, or a blank one.
            Mode::Replace if field.is_key() => {
                Schema::of_type("string").with("pattern", patterns::blank()).or_null()
            }
            // What is sent for it is never read.
            _ if !field.is_writable() => Schema::default().with("readOnly", true),
            _ if field.is_anonymous() => self.inline(at, reading, constraints),
            _ if field.is_json() => self.embedded(at, reading, constraints),
            _ => self.part(at, reading, constraints),
        };
        let is_password = at.is_secret() && is_text(at) && schema.get("format").is_none();
        let has_default = reading.mode != Mode::Merge && at.may_be_missing();
        let default = has_default.then(|| default(at, &schema)).flatten();
        schema
            .noted_if(field.has_setter() && field.is_writable(), FURTHER_CHECKS)
            .documented(field.doc())
            .annotated_some("title", field.label())
            .annotated_some("writeOnly", (at.is_secret() && field.is_writable()).then_some(true))
            .annotated_some("format", is_password.then_some("password"))
            .annotated_some("default", default)
    }

    /// A `json` field: a text with a document in it, or in a document the value itself.
    fn embedded(&mut self, at: &Descriptor, reading: Reading, constraints: Constraints) -> Schema {
        let content = self.part(at, Reading { syntax: Syntax::Json, ..reading }, constraints);
        let text = Schema::of_type("string")
            .with("contentMediaType", "application/json")
            .with("contentSchema", content.clone());
        let schema = if reading.syntax == Syntax::Json { content.or(text) } else { text };
        schema.noted("A string must hold the value as JSON.")
    }
}

/// Whether a flattened field is left alone if none of its names is sent.
fn is_optional(at: &Descriptor, field: &Field) -> bool {
    field.has_default() || matches!(at.shape().kind(), Kind::Option | Kind::TaggedEnum | Kind::Enum)
}

fn is_text(at: &Descriptor) -> bool {
    match at.shape().kind() {
        Kind::Option => {
            at.shape().element().is_some_and(|it| it.kind() == Kind::Scalar(ScalarKind::Text))
        }
        kind => kind == Kind::Scalar(ScalarKind::Text),
    }
}

/// A default is shown as it would be sent, which for what serde writes as an object it cannot be.
fn default(at: &Descriptor, schema: &Schema) -> Option<Value> {
    let value = json!(at.default_value()?);
    let written = Value::from(schema.clone());
    let types = [&written["type"], &written["items"]["type"]].map(Value::to_string).concat();
    let is_out_of_range =
        value.is_string() && types.contains("integer") && !types.contains("string");
    (!types.contains("object") && !is_out_of_range).then_some(value)
}
