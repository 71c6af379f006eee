//! Enums with data, in each of their four forms.

use binder_core::{Descriptor, Permission, Shape, Tagging, Variant};
use serde_json::{Value, json};

use super::objects::Object;
use super::{Generator, Mode, Reading, Syntax, names};
use crate::schema::Schema;
use crate::wording::FURTHER_CHECKS;

const DEPENDS_ON_STORED: &str =
    "It merges into the stored variant. Another variant needs all that a new one does.";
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
        alternatives(at, variants.collect(), reading)
    }

    /// Adds a flattened enum to the object that it is in.
    pub(super) fn add_variants(&mut self, object: &mut Object, at: &Descriptor, reading: Reading) {
        let variants = chosen_from(at, reading).map(|variant| {
            let mut members = self.members(at, variant, reading);
            object.names.extend(&members.names);
            object.ignored.append(&mut members.ignored);
            if let Some(catch_all) = members.catch_all.take() {
                object.catch_all.get_or_insert(catch_all);
                object.note(FURTHER_CHECKS);
            }
            members.into_open().documented(variant.doc())
        });
        let variants = variants.collect();
        object.demands.conditions.push(alternatives(at, variants, reading).into());
        object.has_variants = true;
    }

    /// The names of a variant that is written as an object: what chooses it, and its data.
    fn members(&mut self, at: &Descriptor, variant: &'static Variant, reading: Reading) -> Object {
        let mut object = Object::default();
        match at.shape().tagging().unwrap_or(Tagging::External) {
            Tagging::Internal { tag } | Tagging::Adjacent { tag, .. }
                if !at.permits_variant(variant) =>
            {
                object.ignored.push(tag)
            }
            Tagging::Internal { tag } | Tagging::Adjacent { tag, .. } => {
                object.add(at, &[tag], name(at, variant));
                if reading.mode != Mode::Merge {
                    object.require(at, &[tag]);
                }
            }
            Tagging::External => {
                let own = names::of_variant(variant);
                let others = at
                    .shape()
                    .variants()
                    .iter()
                    .flat_map(names::of_variant)
                    .filter(|name| !own.contains(name));
                others.for_each(|name| object.add(at, &[name], other_variant(reading)));
                if variant.fields().is_empty() {
                    object.add(at, &own, Schema::of_type("null"));
                }
                if variant
                    .fields()
                    .iter()
                    .all(|field| reading.mode == Mode::Merge || at.field(field).may_be_missing())
                {
                    object.require(at, &own);
                }
            }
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
        let schema = object.close(at, other_variant(reading), Vec::new());
        schema.with_some(
            "maxProperties",
            (!reading.null_clears() && !variant.aliases().is_empty()).then_some(1),
        )
    }

    fn untagged(&mut self, at: &Descriptor, variant: &'static Variant, reading: Reading) -> Schema {
        match variant.fields() {
            [content] => self.field(&at.field(content), content, reading),
            _ if reading.syntax == Syntax::Json => Schema::of_type("null"),
            _ => Schema::of_type("string").with("maxLength", 0),
        }
    }
}

/// A patch can update a stored variant that it could not have chosen.
fn chosen_from(at: &Descriptor, reading: Reading) -> impl Iterator<Item = &'static Variant> {
    let variants = at.shape().variants().iter().filter(|it| it.is_writable());
    variants.filter(move |variant| {
        at.permits_variant(variant) || (reading.mode == Mode::Merge && at.shape().tag().is_some())
    })
}

fn alternatives(at: &Descriptor, variants: Vec<Schema>, reading: Reading) -> Schema {
    let is_untagged = at.shape().tagging() == Some(Tagging::Untagged);
    let may_fail_once_chosen =
        is_untagged && (has_rules(at.shape()) || at.permission() != Permission::Whole);
    let is_merge = reading.mode == Mode::Merge;
    let schema =
        if is_untagged || is_merge { Schema::any_of(variants) } else { Schema::one_of(variants) };
    schema.noted_if(may_fail_once_chosen, FIRST_FIT).noted_if(is_merge, DEPENDS_ON_STORED)
}

/// The string that chooses a variant.
fn name(at: &Descriptor, variant: &'static Variant) -> Schema {
    if !variant.is_other() {
        return names::one_of(at, names::of_variant(variant));
    }
    let others = at.shape().variants().iter().filter(|it| it.is_writable() && !it.is_other());
    Schema::of_type("string").with("not", names::one_of(at, others.flat_map(names::of_variant)))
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
