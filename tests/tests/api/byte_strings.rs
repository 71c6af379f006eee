//! `Bytes` and `BytesMut`.

use binder_core::{Bindable, Binder, Values};
use binder_tests::browser::Page;
use bytes::{Bytes, BytesMut};

use crate::support::{Editor, form, json, made, making};

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
struct Blob {
    #[check(length(max = 4))]
    data: Bytes,
    buffer: Option<BytesMut>,
    boxed: Box<[u8]>,
}

fn blob(data: &'static [u8]) -> Blob {
    Blob { data: Bytes::from_static(data), ..Blob::default() }
}

#[test]
fn a_text_is_its_utf8_and_numbers_are_bytes() {
    let editor = Editor::new(blob(b"old"));
    let cases: [(Values, &[u8]); 9] = [
        (json(r#"{"data": [0, 255]}"#), &[0, 255]),
        (json(r#"{"data": "é"}"#), &[0xC3, 0xA9]),
        (json(r#"{"data": "7"}"#), b"7"),
        (json(r#"{"data": " "}"#), b" "),
        (json(r#"{"data": ""}"#), b""),
        (form("data=7"), b"7"),
        (form("data="), b""),
        (form("data[]=7&data[]=8"), &[7, 8]),
        (form("data[0]=65"), b"Ald"),
    ];
    for (input, expected) in cases {
        let result = editor.binds(input, |it| it.data = Bytes::copy_from_slice(expected));
        assert_eq!(result.changed().count(), 1);
    }
    editor.binds(json(r#"{"buffer": ""}"#), |it| it.buffer = Some(BytesMut::new()));
    editor.refuses(form("data=7&data=8"), &["data: typeMismatch"]);
    assert_eq!(making::<Blob>(json(r#"{"data": "abcde"}"#)), ["data: length"]);
    assert_eq!(making::<Blob>(json(r#"{"data": [256]}"#)), ["data[0]: typeMismatch"]);
    editor.with(|binder| binder.deny(["data"])).refuses(form("data=x"), &["data: suppressed"]);
}

#[test]
fn a_byte_string_fills_them() {
    let entries = ["data", "buffer", "boxed"].map(|name| (name.into(), vec![0_u8, 255].into()));
    let mut cbor = Vec::new();
    ciborium::into_writer(&ciborium::Value::Map(entries.into()), &mut cbor).unwrap();
    let Blob { data, buffer, boxed } = made(ciborium::from_reader(&cbor[..]).unwrap());
    assert_eq!([&*data, &*buffer.unwrap(), &*boxed], [[0, 255]; 3]);
}

#[test]
fn a_form_and_a_query_give_them_back() {
    let binder = Binder::<Blob>::new();
    for stored in [blob(b""), blob(&[7]), blob(&[0, 255, 10])] {
        assert_eq!(made::<Blob>(form(&binder.to_query(&stored))), stored);
        Editor::new(stored.clone()).ignores(Page::of(&binder.form(&stored)).submit());
    }
}
