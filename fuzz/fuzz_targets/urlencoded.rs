//! `Values::from_urlencoded` reads what the `form_urlencoded` crate reads.

#![no_main]

use std::collections::BTreeMap;

use binder_core::{Binder, Values};
use percent_encoding::percent_decode;

libfuzzer_sys::fuzz_target!(|body: &[u8]| {
    let values = Values::from_urlencoded(body);

    // The documented differences: a leading BOM, trailing line ends, and CRLF.
    let mut body = body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(body);
    while let [rest @ .., b'\r' | b'\n'] = body {
        body = rest;
    }
    let expected: Vec<_> = form_urlencoded::parse(body).collect();
    assert_eq!(values.len(), expected.len());

    let pairs = body.split(|byte| *byte == b'&').filter(|pair| !pair.is_empty());
    let mut is_all_text = true;
    for ((pair, (name, value)), read) in pairs.zip(&expected).zip(values.iter()) {
        assert_eq!(read.0, name.replace("\r\n", "\n"));
        if percent_decode(pair).decode_utf8().is_ok() {
            assert_eq!(read.1, Some(&*value.replace("\r\n", "\n")));
        } else {
            is_all_text = false;
        }
    }

    // The other crate puts U+FFFD for bytes that are not UTF-8. Here they never reach a field.
    if !is_all_text && !percent_decode(body).collect::<Vec<_>>().contains(&0xEF) {
        let bound = Binder::<BTreeMap<String, Vec<String>>>::new().construct(values);
        for (key, texts) in bound.value().into_iter().flatten() {
            assert!(!key.contains('\u{fffd}') && !texts.concat().contains('\u{fffd}'));
        }
    }
});
