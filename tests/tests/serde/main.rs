//! Binder against `serde_json`, on random values and on damaged copies of their JSON.
//!
//! Every expected outcome is `serde_json`'s, and every run tries the same cases. `differences` has
//! an example of each way in which the two are meant to differ.

#[macro_use]
mod sample;
#[macro_use]
mod compare;

mod damage;
#[path = "../properties/dice.rs"]
mod dice;
mod json;
mod kept;
mod pieces;

mod attributes;
mod differences;
mod enums;
mod field_types;
