//! Content types, charsets, and bodies as people save them.

use binder_core::Bindable;

use super::{assert_refused, bound, errors};
use crate::multipart::{JSON, MULTIPART, URLENCODED, form, part, text};

#[derive(Bindable)]
struct Person {
    name: String,
}

fn name(content_type: &str, body: impl AsRef<[u8]>) -> String {
    bound::<Person>(content_type, body).name
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn a_content_type_may_have_any_case_and_parameters() {
    for content_type in [
        "Application/JSON",
        " application/json ; Charset=\"UTF-8\" ;",
        "application/merge-patch+json",
        "application/vnd.shop.v2+JSON; profile=\"a;charset=x\"",
        "text/json; charset=",
    ] {
        assert_eq!(name(content_type, r#"{"name": "Zoë"}"#), "Zoë", "{content_type}");
    }
    assert_eq!(name("APPLICATION/X-WWW-FORM-URLENCODED;charset=utf8", "name=Zo%C3%AB"), "Zoë");
    let body = form(&[text("name", "Zoë")]);
    assert_eq!(name("Multipart/Form-Data; charset=utf-8; BOUNDARY=\"edge\"", body), "Zoë");
}

#[test]
fn other_types_and_charsets_are_unsupported() {
    assert_refused("text/plain", "name=Ada", 415, "text/plain");
    assert_refused("application/jsonl", "{}", 415, "application/jsonl");
    assert_refused("", "name=Ada", 415, "no content type");
    assert_refused("application/json; charset=ebcdic", "{}", 415, "ebcdic");
    assert_refused(URLENCODED, "name=Ada&_charset_=klingon", 415, "klingon");
    assert_refused(URLENCODED, " {\"name\": \"Ada\"}\n", 415, "application/json");
}

#[test]
fn a_saved_body_may_have_a_mark_and_a_last_line_end() {
    for (content_type, clean) in [(URLENCODED, "name=Zoë"), (JSON, r#"{"name": "Zoë"}"#)] {
        for ending in ["", "\n", "\r\n"] {
            let marked = format!("\u{feff}{clean}{ending}");
            assert_eq!(name(content_type, &marked), "Zoë");
            assert_eq!(name(&format!("{content_type}; charset=latin1"), &marked), "Zoë");
            assert_eq!(name(content_type, utf16(&marked, u16::to_le_bytes)), "Zoë");
            assert_eq!(name(content_type, utf16(&marked, u16::to_be_bytes)), "Zoë");
        }
        let unmarked = utf16(clean, u16::to_be_bytes);
        assert_eq!(name(&format!("{content_type}; charset=utf-16be"), &unmarked), "Zoë");
        assert_refused(content_type, unmarked, 400, "UTF-16");
        assert_refused(content_type, utf16(clean, u16::to_le_bytes), 400, "UTF-16");

        let marked = format!("\u{feff}{clean}");
        let utf32: Vec<_> = marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
        assert_refused(content_type, utf32, 400, "UTF-32");
    }
}

#[test]
fn a_multipart_body_that_was_saved_as_utf_16_is_told_so() {
    let clean = String::from_utf8(form(&[text("name", "Zoë")])).unwrap();
    for saved in [format!("\u{feff}{clean}"), clean] {
        assert_refused(MULTIPART, utf16(&saved, u16::to_le_bytes), 400, "UTF-16");
    }
}

#[test]
fn the_nearest_declaration_of_a_charset_wins() {
    let latin = format!("{URLENCODED}; charset=ISO-8859-1");
    assert_eq!(name(&latin, "name=Zo%EB&_charset_=UTF-8"), "Zoë");
    assert_eq!(name(URLENCODED, "name=Zo%EB&%5Fcharset%5F=windows%2D1252\r\n"), "Zoë");
    assert_eq!(name(URLENCODED, "_charset_=&name=Zo%C3%AB"), "Zoë");
    assert_eq!(name(URLENCODED, "_charset_=UTF-16&name=Zo%C3%AB"), "Zoë");
    assert_eq!(name("application/json; charset=latin1", b"{\"name\": \"Zo\xEB\"}"), "Zoë");

    let own = part("name=name\r\nContent-Type: text/plain; charset=utf-16le", b"Z\0o\0\xEB\0");
    assert_eq!(name(MULTIPART, form(&[own, text("_charset_", "Shift_JIS")])), "Zoë");
}

#[test]
fn the_charset_field_may_have_any_letter_case() {
    assert_eq!(name(URLENCODED, "name=Zo%EB&_Charset_=windows-1252"), "Zoë");
    let parts = [text("name", b"Zo\xEB"), text("_CHARSET_", "windows-1252")];
    assert_eq!(name(MULTIPART, form(&parts)), "Zoë");
}

#[test]
fn an_escaped_equals_sign_does_not_end_the_name_of_the_charset_field() {
    assert_eq!(name(URLENCODED, "_charset_%3Dlatin1&name=Zo%C3%AB"), "Zoë");
    assert_eq!(name(URLENCODED, "_charset_%3Dx=y&name=Zo%C3%AB"), "Zoë");
}

#[test]
fn bytes_that_are_not_text_are_never_replaced() {
    let invalid = ["name: invalidEncoding"];
    assert_eq!(errors::<Person>(URLENCODED, "name=Zo%EB"), invalid);
    assert_eq!(errors::<Person>(URLENCODED, "name=%82&_charset_=Shift_JIS"), invalid);
    assert_eq!(errors::<Person>(MULTIPART, form(&[text("name", b"Zo\xEB")])), invalid);
    let file_name = part(b"name=name; filename=\"Zo\xEB.txt\"", "Ada");
    assert_eq!(errors::<Person>(MULTIPART, form(&[file_name])), invalid);
    assert_refused(JSON, b"{\"name\": \"Zo\xEB\"}", 400, "UTF-8");
}

#[test]
fn malformed_json_is_refused_with_its_position() {
    assert_refused(JSON, "{\n\"name\": Ada}", 400, "line 2 column 9");
    assert_refused(JSON, r#"{"n": 12345678901234567890, x}"#, 400, "line 1 column 29");
    assert_refused(JSON, r#"{"n": 1234567890123456789.0.1}"#, 400, "line 1");
    assert_refused(JSON, r#"{"name": "Ada"} {}"#, 400, "trailing");
    assert_refused(JSON, r#"{"name": "A"#, 400, "EOF");
    assert_refused(JSON, "", 400, "EOF");
    assert_refused(JSON, "null", 400, "expected a map");
}

#[test]
fn json_numbers_keep_every_digit() {
    #[derive(Bindable)]
    struct Numbers {
        id: u128,
        price: rust_decimal::Decimal,
        note: String,
        ratio: Option<f64>,
    }

    let numbers: Numbers = bound(
        JSON,
        r#"{"note": "\"12345678901234567890", "id": 340282366920938463463374607431768211455,
            "price": -1234567890.1234567890123, "ratio": 0.30000000000000004}"#,
    );
    assert_eq!(numbers.id, u128::MAX);
    assert_eq!(numbers.price.to_string(), "-1234567890.1234567890123");
    assert_eq!(numbers.note, "\"12345678901234567890");
    assert_eq!(numbers.ratio, Some(0.1 + 0.2));

    let short: Numbers = bound(JSON, r#"{"id": 1e3, "price": 19.90, "note": 1.0}"#);
    assert_eq!((short.id, &*short.price.to_string(), &*short.note), (1000, "19.90", "1.0"));

    let huge = r#"{"id": 1e1000000000, "price": 1, "note": ""}"#;
    assert_eq!(errors::<Numbers>(JSON, huge), ["id: typeMismatch"]);
}

#[test]
fn a_unix_time_may_have_an_exponent() {
    #[derive(Bindable)]
    struct Event {
        #[bind(format = "%s%.f")]
        at: chrono::DateTime<chrono::Utc>,
    }
    for (number, nanoseconds) in [
        ("1.930833E9", 1_930_833_000_000_000_000),
        ("1.930833000123456789e+9", 1_930_833_000_123_456_789),
        ("-25e-3", -25_000_000),
    ] {
        let event = bound::<Event>(JSON, format!(r#"{{"at": {number}}}"#));
        assert_eq!(event.at.timestamp_nanos_opt(), Some(nanoseconds));
    }
}
