//! What the JSON parser holds.

use binder_core::Values;

use super::{MIB, within};

fn list_of(element: &str) -> String {
    let count = (2 * MIB as usize - 1) / (element.len() + 1);
    format!("[{}]", vec![element; count].join(","))
}

#[test]
fn two_mebibytes_of_any_json_take_at_most_32() {
    let deep = "[".repeat(126) + &"]".repeat(126);
    for element in ["0", "[]", "[0]", "{}", r#"{"":0}"#, r#"",,,,""#, r#""\n""#, &deep] {
        let json = list_of(element);
        assert!(within(32 * MIB, || Values::from_json(&json)).is_ok(), "{element}");
        assert!(within(32 * MIB, || Values::from_json(&json[..json.len() - 1])).is_err());
    }
}

#[test]
fn punctuation_in_a_string_and_values_past_the_limit_take_no_room() {
    let commas = format!("\"{}\"", ",".repeat(2 * MIB as usize));
    assert!(within(4 * MIB, || Values::from_json(&commas)).is_ok());

    let zeros = list_of("0");
    let error = within(4 * MIB, || Values::from_json_within(zeros.as_bytes(), 10_000)).unwrap_err();
    assert!(error.is_too_many_values());
    assert_eq!(error.column(), 2 + 2 * 10_000);
}

#[test]
fn a_small_document_takes_two_allocations() {
    let json = format!(r#"{{"name": "Zo\u00eb", "rows": [{}{{}}]}}"#, r#"{"a": [1]},"#.repeat(500));
    let counted = allocation_counter::measure(|| assert!(Values::from_json(&json).is_ok()));
    assert_eq!(counted.count_total, 2);
}
