//! Enums with data, in each of their four forms.

use binder_core::{Descriptor, Permission, Shape, Tagging, Variant};
use serde_json::{Value, json};

use super::objects::Object;
use super::scalars::ANY_OTHER_NAME;
use super::{Generator, Mode, Reading, Syntax, names};
use crate::schema::Schema;
use crate::wording::code;

const DEPENDS_ON_STORED: &str =
    "It merges into the stored variant. Another variant needs all that a new one does.";
const MERGES_UNTAGGED: &str = "What is merged must suit the stored variant.";
const OTHER_NAMES: &str = "Other names are the entries of a map, and must be valid.";
const CLOSED: &str = "With this variant, the object takes no unknown name.";
const UNMIXED: &str = "It may not have the names of two forms.";
const UNLISTED: &str = "Fields that are not listed still count in the choice of a form.";
const FIRST_FIT: &str = "The first form that has the right types is taken, and must then be valid.";

impl Generator {
    pub(super) fn enumeration(&mut self, at: &Descriptor, reading: Reading) -> Schema {
        let tagging = at.shape().tagging();
        let variants = chosen_from(at, reading).map(|variant| {
            let schema = match tagging {
                Some(Tagging::External) => self.external(at, variant, reading),
                Some(Tagging::Untagged) => self.untagged(at, variant, reading),
                _ => {
                    let object = self.members(at, variant, reading);
                    self.finish_object(object, at, variant.denies_unknown_fields(), reading)
                }
            };
            match variant.label().or((!variant.name().is_empty()).then_some(variant.name())) {
                Some(title) => schema.annotated("title", title).documented(variant.doc()),
                None => schema,
            }
        });
        let mut variants: Vec<_> = variants.collect();
        if may_name_no_variant(at, reading) {
            variants.push(Schema::of_type("object").with("maxProperties", 0));
        }
        // Among several `null`s, nothing tells which one chooses a variant.
        let only_nulls = (is_external(at) && reading.null_clears()).then(|| {
            json!({"type": "object", "minProperties": 2, "additionalProperties": {"type": "null"}})
        });
        alternatives(at, variants, reading).with_some("not", only_nulls)
    }

    /// Adds a flattened enum to the object that it is in.
    pub(super) fn add_variants(&mut self, object: &mut Object, at: &Descriptor, reading: Reading) {
        let variants = chosen_from(at, reading).map(|variant| {
            let mut members = self.members(at, variant, reading);
            object.names.extend(&members.names);
            object.ignored.append(&mut members.ignored);
            // Only the whole object knows which names are left over for a variant's map.
            let takes_the_rest = members.catch_all.is_some();
            if !at.ignores_unknown() && !takes_the_rest {
                members.refuse_read_only(at);
            }
            let is_closed = variant.denies_unknown_fields() && !is_external(at);
            let schema = members
                .into_open()
                .noted_if(takes_the_rest, OTHER_NAMES)
                .noted_if(is_closed, CLOSED);
            schema
                .with_some("additionalProperties", takes_the_rest.then_some(true))
                .documented(variant.doc())
        });
        let mut variants: Vec<_> = variants.collect();
        if may_name_no_variant(at, reading) {
            let all: Vec<_> = at.shape().variants().iter().flat_map(names::of_variant).collect();
            variants.push(Schema::default().with("not", names::is_present(at, &all)));
        }
        object.demand(alternatives(at, variants, reading));
        object.has_variants = true;
        if at.shape().tagging() == Some(Tagging::Untagged) && !at.ignores_unknown() {
            object.note(UNMIXED);
        }
    }

    /// The names of a variant that is written as an object: what chooses it, and its data.
    fn members(&mut self, at: &Descriptor, variant: &'static Variant, reading: Reading) -> Object {
        let mut object = Object::default();
        match at.shape().tagging().unwrap_or(Tagging::External) {
            Tagging::Internal { tag } | Tagging::Adjacent { tag, .. }
                if !at.permits_variant(variant) =>
            {
                object.ignored.push(tag);
            }
            Tagging::Internal { tag } | Tagging::Adjacent { tag, .. } => {
                object.add(at, &[tag], name(at, variant));
                if reading.mode != Mode::Merge {
                    object.require(at, &[tag]);
                }
            }
            Tagging::External => choose_by_name(&mut object, at, variant, reading),
            _ => {}
        }
        if let (Some(Tagging::Adjacent { content, .. }), []) =
            (at.shape().tagging(), variant.fields())
        {
            object.add(at, &[content], Schema::of_type("null"));
        }
        self.add_fields(&mut object, at, variant.fields(), reading);
        object
    }

    fn external(&mut self, at: &Descriptor, variant: &'static Variant, reading: Reading) -> Schema {
        if variant.fields().is_empty() {
            return name(at, variant);
        }
        let mut object = Object::default();
        self.add_fields(&mut object, at, variant.fields(), Reading { source: None, ..reading });
        object.demands = Default::default();
        object.require(at, &names::of_variant(variant));
        let has_aliases = !reading.null_clears() && !variant.aliases().is_empty();
        let schema = if reading.null_clears() && !at.ignores_unknown() {
            for name in other_names(at, variant) {
                object.add(at, &[name], other_variant(reading));
            }
            object.close(at, false.into(), Vec::new())
        } else {
            object.close(at, other_variant(reading), Vec::new())
        };
        let schema = schema.with_some("maxProperties", has_aliases.then_some(1));
        // The stored variant needs no data.
        if reading.mode == Mode::Merge { schema.or(name(at, variant)) } else { schema }
    }

    fn untagged(&mut self, at: &Descriptor, variant: &'static Variant, reading: Reading) -> Schema {
        match variant.fields() {
            [content] => self.field(&at.field(content), content, reading),
            _ if reading.syntax == Syntax::Json => Schema::of_type("null"),
            _ => Schema::of_type("string").with("maxLength", 0),
        }
    }
}

/// Among the members of an object, the name of an externally tagged variant chooses it.
fn choose_by_name(
    object: &mut Object,
    at: &Descriptor,
    variant: &'static Variant,
    reading: Reading,
) {
    let (own, others) = (names::of_variant(variant), other_names(at, variant));
    others.iter().for_each(|name| object.add(at, &[name], other_variant(reading)));
    if reading.null_clears() {
        // Among several `null`s, nothing tells which one chooses a variant.
        let name = variant.name();
        let is_null = json!({"properties": {name: {"type": "null"}}, "required": [name]});
        object.demand(json!({"not": {"allOf": [is_null, names::is_present(at, &others)]}}));
    }
    if variant.fields().is_empty() {
        object.add(at, &own, Schema::of_type("null"));
    }
    // Otherwise its data is required, under the same names.
    let may_be_missing = |field| at.field(field).may_be_missing();
    if reading.mode == Mode::Merge || variant.fields().iter().all(may_be_missing) {
        object.require(at, &own);
    }
}

fn other_names(at: &Descriptor, variant: &'static Variant) -> Vec<&'static str> {
    let own = names::of_variant(variant);
    let all = at.shape().variants().iter().flat_map(names::of_variant);
    all.filter(|name| !own.contains(name)).collect()
}

/// A patch can update a stored variant that it could not have chosen.
fn chosen_from(at: &Descriptor, reading: Reading) -> impl Iterator<Item = &'static Variant> {
    let variants = at.shape().variants().iter().filter(|it| it.is_writable());
    variants.filter(move |variant| {
        at.permits_variant(variant) || (reading.mode == Mode::Merge && at.shape().tag().is_some())
    })
}

/// A patch may leave the stored variant as it is. With a tag, each variant's schema allows that.
fn may_name_no_variant(at: &Descriptor, reading: Reading) -> bool {
    reading.mode == Mode::Merge && is_external(at)
}

fn is_external(at: &Descriptor) -> bool {
    matches!(at.shape().tagging(), None | Some(Tagging::External))
}

fn alternatives(at: &Descriptor, variants: Vec<Schema>, reading: Reading) -> Schema {
    let is_untagged = at.shape().tagging() == Some(Tagging::Untagged);
    let is_restricted = is_untagged && at.permission() != Permission::Whole;
    let is_merge = reading.mode == Mode::Merge;
    let without_tag = at
        .shape()
        .tag()
        .filter(|_| is_merge)
        .map(|tag| format!("Without {}, it must suit the stored variant.", code(tag)));
    let schema =
        if is_untagged || is_merge { Schema::any_of(variants) } else { Schema::one_of(variants) };
    let schema = schema
        .noted_if(is_restricted || (is_untagged && has_rules(at.shape())), FIRST_FIT)
        .noted_if(is_restricted, UNLISTED)
        .noted_if(is_merge, DEPENDS_ON_STORED)
        .noted_if(is_merge && is_untagged, MERGES_UNTAGGED);
    without_tag.into_iter().fold(schema, Schema::noted)
}

/// The string that chooses a variant.
fn name(at: &Descriptor, variant: &'static Variant) -> Schema {
    if !variant.is_other() {
        return names::one_of(at, names::of_variant(variant));
    }
    let others = at.shape().variants().iter().filter(|it| it.is_writable() && !it.is_other());
    let taken = names::one_of(at, others.flat_map(names::of_variant));
    Schema::of_type("string").with("not", taken).noted(ANY_OTHER_NAME)
}

/// What may stand beside the variant of an externally tagged enum. A patch may remove the stored one.
fn other_variant(reading: Reading) -> Value {
    if reading.null_clears() { json!({"type": "null"}) } else { false.into() }
}

fn has_rules(root: &'static Shape) -> bool {
    let (mut waiting, mut seen) = (vec![root], Vec::new());
    while let Some(shape) = waiting.pop() {
        if seen.contains(&shape.type_id()) {
            continue;
        }
        seen.push(shape.type_id());
        let mut fields =
            shape.fields().iter().chain(shape.variants().iter().flat_map(Variant::fields));
        waiting.extend(
            fields.clone().map(|field| field.shape()).chain(shape.element()).chain(shape.key()),
        );
        if shape.rules().next().is_some() || fields.any(|field| !field.rules().is_empty()) {
            return true;
        }
    }
    false
}
