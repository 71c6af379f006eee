//! The JSON Schemas of `binder-schema`.
//!
//! `agreement` holds them against the strict binder with the `jsonschema` crate, on seeded random
//! and damaged documents. `expected` and `patterns` compare them with what the specifications say.

#[macro_use]
#[path = "../serde/sample.rs"]
mod sample;
#[macro_use]
mod agreement;

mod aim;
#[path = "../serde/damage.rs"]
mod damage;
#[path = "../properties/dice.rs"]
mod dice;
mod excuses;
#[expect(dead_code, reason = "the comparison with serde uses the rest")]
#[path = "../serde/json.rs"]
mod json;
mod place;

// The types that are compared with serde.
#[path = "../serde/attributes.rs"]
mod attributes;
#[path = "../serde/enums.rs"]
mod enums;
#[path = "../serde/field_types.rs"]
mod field_types;

// What serde has no word for.
mod binders;
mod choices;
mod conversions;
mod rules;

mod combinations;
mod expected;
mod patterns;
