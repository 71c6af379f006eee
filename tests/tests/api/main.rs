//! The public API as a user meets it, one module per subject.
//!
//! Expected values follow from the rules in `docs/reference.md`. It is one test binary because
//! linking takes longer than running.

mod model;
mod support;

// The derive.
mod attributes;
mod byte_strings;
mod enum_forms;
mod enums;
mod field_types;
mod foreign_types;
mod metadata;
mod path_macro;
mod pointers;
mod secrecy_types;
mod serde_attributes;
mod structs;
mod system_time;
mod try_from;
mod untagged;

// The runtime.
mod accessors;
mod changes;
mod converters;
mod descriptor;
mod documents;
mod input;
mod json;
mod results;
mod settings;
mod suggestions;
mod unnumbered;
mod urlencoded;
mod validators;

// The behaviour rules.
mod blank;
mod choices;
mod cleaning;
mod errors;
mod forms;
mod gaps;
mod json_fields;
mod keys;
mod layering;
mod limits;
mod long_arrays;
mod making;
mod map_keys;
mod names;
mod no_side_effects;
mod nul;
mod order_and_spelling;
mod policy;
mod quoted_names;
mod repeats;
mod scalars;
mod secret;
mod strict;
mod structured;
