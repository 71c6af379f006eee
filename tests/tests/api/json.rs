//! `Values::from_json`.

use std::collections::BTreeMap;

use binder_core::{Bindable, Binder, Values};

#[track_caller]
fn bound<T: Bindable>(json: &str) -> T {
    Binder::new().construct(Values::from_json(json).unwrap()).into_result().unwrap()
}

#[test]
fn a_document_may_be_any_value() {
    assert_eq!(bound::<u8>(" 7\n"), 7);
    assert_eq!(bound::<String>(r#""a.b""#), "a.b");
    assert!(bound::<bool>("true"));
    assert_eq!(bound::<Option<u8>>("null"), None);
    assert_eq!(bound::<Vec<Vec<u8>>>("\u{feff}[[1], []]"), [vec![1], vec![]]);
    assert!(Values::from_json("{ }").unwrap().is_empty());
}

#[test]
fn numbers_and_repeated_keys_stay_as_they_were_sent() {
    let values = Values::from_json(r#"{"n": 1.50, "m": -0, "n": 1E+999}"#).unwrap();
    let expected = [("n", Some("1.50")), ("m", Some("-0")), ("n", Some("1E+999"))];
    assert_eq!(Vec::from_iter(values.iter()), expected);
    assert_eq!(bound::<u128>(&u128::MAX.to_string()), u128::MAX);
}

#[test]
fn a_key_is_a_path_at_the_top_and_literal_below() {
    type Nested = BTreeMap<String, BTreeMap<String, String>>;
    let maps: Nested =
        bound(r#"{"a.b": "1", "c": {"d.e": "2"}, "f": {"$serde_json::private::Number": "3"}}"#);
    assert_eq!([&maps["a"]["b"], &maps["c"]["d.e"]], ["1", "2"]);
    assert_eq!(maps["f"]["$serde_json::private::Number"], "3");
}

#[test]
fn an_error_names_its_cause_and_place_but_not_the_text() {
    let deep = "[".repeat(1_000_000);
    let cases: [(&[u8], _, _); 20] = [
        (b"", "EOF", (1, 1)),
        (b"{\"a\": \"hunter2", "EOF", (1, 15)),
        (b"\"\\u12", "EOF", (1, 6)),
        (b"[hunter2]", "expected a value", (1, 2)),
        (b"{'a': 1}", "double quotes", (1, 2)),
        (b"{\"a\" 1}", "`:`", (1, 6)),
        ("[\r\n\"Zoë\" 1]".as_bytes(), "`,` or `]`", (2, 7)),
        (b"{\"a\": 1]", "`,` or `}`", (1, 8)),
        (b"[1,\n]", "trailing comma", (1, 3)),
        (b"{\"a\": 1, }", "trailing comma", (1, 8)),
        (b"{} \0", "trailing characters", (1, 4)),
        (b"[007]", "leading zero", (1, 2)),
        (b"[1.]", "digit", (1, 4)),
        (b"\"hunter2\n\"", "control character", (1, 9)),
        (b"\"\\n\\n\\x\"", "escape", (1, 7)),
        (b"\"\\ud83d\\u0041\"", "surrogate", (1, 2)),
        (b"\"\\ude00\"", "surrogate", (1, 2)),
        (b"[\n\"\\nZo\xEB\"]", "UTF-8", (2, 6)),
        (b"\xFF\xFE{\0}\0", "UTF-16", (1, 1)),
        (deep.as_bytes(), "127 levels", (1, 128)),
    ];
    for (json, cause, place) in cases {
        let error = Values::from_json(json).unwrap_err();
        assert!(error.to_string().contains(cause), "{error} lacks {cause}");
        assert_eq!((error.line(), error.column()), place, "{error}");
        assert!(!format!("{error} {error:?}").contains("hunter2"));
    }
}
