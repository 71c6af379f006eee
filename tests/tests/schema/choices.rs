//! Fields whose choices the program gives.

use std::collections::BTreeMap;

use binder_core::{Bindable, Binder, Choices, Hints};
use binder_schema::json_schema;
use serde_json::{Value, json};

use crate::expected::schema_of;

#[derive(Bindable, Clone)]
struct Visit {
    #[bind(choices)]
    vet: u8,
    #[bind(choices)]
    room: Option<String>,
    #[bind(choices = "vet")]
    team: Vec<u8>,
    #[bind(choices = "room")]
    by_day: BTreeMap<String, String>,
}

fn hints() -> Hints {
    let vets = Choices::<u8>::from_pairs([(1, "Ortega"), (2, "Leary")]).unwrap();
    let rooms = Choices::from_pairs(["a", "true", "07"].map(|it| (it.to_owned(), "Room")));
    Hints::new().with_choices("vet", vets).with_choices("room", rooms.unwrap())
}

fn visits() -> Value {
    json!([
        {"vet": 1, "room": "a", "team": [1, "2"], "by_day": {"mon": true}},
        {"vet": "2", "room": null, "team": [], "by_day": {"tue": "07"}},
    ])
}

cases! {
    Exact listed: Visit {.hints(&hints())} = visits();
    Loose listed_with_names_in_any_case: Visit {.hints(&hints()).ignore_case(true)} = visits();
}

#[test]
fn the_list_of_the_binder_is_an_enum() {
    let schema = json_schema(&Binder::<Visit>::builder().hints(&hints()).build().unwrap());
    assert_eq!(schema["properties"]["vet"]["enum"], json!(["1", 1, "2", 2]));
    assert_eq!(schema["properties"]["vet"]["description"], "- `1`: Ortega\n- `2`: Leary");
    assert_eq!(schema["properties"]["room"]["enum"], json!(["a", "true", true, "07", null]));
}

#[test]
fn the_list_of_a_call_is_a_sentence() {
    let expected = json!({
        "type": ["string", "number", "boolean"],
        "description": "Must be one of the server's choices.",
    });
    assert_eq!(schema_of::<Visit>()["properties"]["vet"], expected);
}

#[test]
fn a_text_with_a_padded_fraction_is_a_number_too() {
    let rooms = Choices::from_pairs(["2.50", "3.00"].map(|it| (it.to_owned(), "Room")));
    let hints = Hints::new().with_choices("room", rooms.unwrap());
    let schema = json_schema(&Binder::<Visit>::builder().hints(&hints).build().unwrap());
    assert_eq!(schema["properties"]["room"]["enum"], json!(["2.50", 2.5, "3.00", 3.0, null]));
}
