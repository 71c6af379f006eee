//! A whole call onto a recursive model keeps every promise that the property tests check.

#![no_main]

#[path = "../../tests/tests/properties/dice.rs"]
mod dice;
#[path = "../../tests/tests/properties/model.rs"]
#[allow(dead_code, reason = "shared with the property tests")]
mod model;
#[path = "../../tests/tests/properties/names.rs"]
#[allow(dead_code, reason = "shared with the property tests")]
mod names;
#[path = "../../tests/tests/properties/noise.rs"]
mod noise;
#[path = "../../tests/tests/properties/promises.rs"]
mod promises;

use binder_core::Values;
use dice::Dice;
use model::{Node, SECRET};
use promises::{ALLOWING, DENYING, bind, binders};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [settings, format, body @ ..] = bytes else { return };
    let mut dice = Dice::new(body.iter().copied());
    let raw = match format % 4 {
        0 => Some(Values::from_urlencoded(body)),
        1 => serde_json::from_slice(body).ok(),
        _ => None,
    };
    // Raw input could put a secret's digits in any field.
    let may_spell_secret =
        raw.is_some() && body.iter().filter(|byte| byte.is_ascii_digit()).count() >= 6;
    let input = raw.unwrap_or_else(|| noise::values(&mut dice));
    let stored = Node::random(&mut Dice::new(bytes.iter().rev().copied()), 1);
    let binder = binders()[usize::from(settings % 5)];

    let (value, result) = bind(binder, &stored, &input);
    promises::result_is_coherent(binder, Some(&value), &result);
    promises::changes_are_reported(&stored, &value, &result);
    promises::unwritable_fields_are_kept(&stored, &value);
    promises::apply_is_all_or_nothing(binder, &stored, &input);

    let bound = binder.construct(input);
    promises::result_is_coherent(binder, bound.value(), bound.result());

    let blank = Node::default();
    for (before, after) in [(&stored, &value), (&blank, bound.value().unwrap_or(&blank))] {
        if std::ptr::eq(binder, &*DENYING) {
            assert_eq!(promises::denied(after), promises::denied(before));
        } else if std::ptr::eq(binder, &*ALLOWING) {
            promises::only_allowed_fields_differ(before, after);
        }
    }

    // Output costs far more than binding does, so only some cases pay for it.
    match settings / 5 {
        _ if may_spell_secret => {}
        0..4 => promises::result_shows_no_secret(binder, &value, &result),
        4..8 => promises::result_shows_no_secret(binder, &stored, bound.result()),
        8 => promises::form_shows_errors_and_no_secret(&result.form(&value), &result),
        9 => promises::form_shows_errors_and_no_secret(&bound.form(), bound.result()),
        10 => {
            let form = result.form(&value);
            for name in ["payment", "rows", "byId", "password", "pins"] {
                let json = serde_json::to_string(&form.field(name).unwrap()).unwrap();
                assert!(!json.contains(&SECRET.to_string()), "{json}");
            }
        }
        _ => {}
    }
});
