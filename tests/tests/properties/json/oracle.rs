//! What `serde_json` says of any bytes, as far as the public API shows a document.

use binder_core::{Value, Values};

/// Returns whether the bytes are JSON.
pub(crate) fn agrees_with_serde_json(bytes: &[u8]) -> bool {
    let ours = Values::from_json(bytes);
    // The documented differences: a BOM, numbers of any size, and no key with a meaning.
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    match (ours, serde_json::from_slice::<Value>(bytes)) {
        (ours, Err(theirs)) if theirs.to_string().starts_with("number out of range") => {
            ours.is_ok()
        }
        (Ok(ours), Ok(_)) => {
            assert!(Values::is_json(bytes));
            assert!(Values::from_json_within(bytes, ours.len()).is_ok());
            if let Some(fewer) = ours.len().checked_sub(1) {
                assert!(Values::from_json_within(bytes, fewer).unwrap_err().is_too_many_values());
            }
            match serde_json::from_slice(bytes) {
                _ if bytes.contains(&b'$') => {}
                Ok(theirs) => assert_same(&ours, &theirs, 3),
                Err(_) => assert_eq!(ours.len(), 1),
            }
            true
        }
        (Err(ours), Err(theirs)) => {
            // It looks at a string's encoding, and at an escape, only once it has read them whole.
            assert!((1..=theirs.line()).contains(&ours.line()), "{ours}, but {theirs}");
            false
        }
        (ours, theirs) => panic!("{ours:?}, but {theirs:?} for {}", bytes.escape_ascii()),
    }
}

fn assert_same(ours: &Values, theirs: &Values, levels: usize) {
    assert_eq!((ours.len(), ours.iter().count()), (theirs.len(), theirs.iter().count()));
    for ((name, text), expected) in ours.iter().zip(theirs.iter()) {
        assert_eq!(name, expected.0);
        if text != expected.1 {
            // Its floats may be off in the last places.
            let [a, b] = [text, expected.1].map(|text| text.unwrap().parse::<f64>().unwrap());
            assert!((a - b).abs() <= a.abs() * 1e-14 + 1e-300, "{a} is not {b}");
        }
    }
    for (name, _) in ours.iter().filter(|(_, text)| text.is_none() && levels > 0).take(4) {
        assert_same(&ours.narrow(name, "."), &theirs.narrow(name, "."), levels - 1);
    }
}
