//! A catalogue reads the same however it was saved, and any text can be a message or an argument.

#![no_main]

use binder_core::{Argument, Hints, Messages};

/// The messages under a few short keys, or the line of the fault.
fn read(bytes: &[u8]) -> Result<[Option<String>; 3], usize> {
    let messages = Messages::new().with_catalogue("de", bytes).map_err(|error| error.line())?;
    let arguments: [(_, Argument); 2] = [("n", 1.into()), ("t", "{n}".into())];
    Ok(["a", "b", "a b"].map(|key| messages.text(key, "de", &arguments)))
}

/// The same for a catalogue of Spring's, whose entries may refer to each other.
fn read_as_spring(bytes: &[u8]) -> Result<[Option<String>; 3], usize> {
    let messages =
        Messages::new().with_spring_catalogue("de", bytes).map_err(|error| error.line())?;
    let arguments: [(_, Argument); 3] = [("n", 1.into()), ("t", "{0}".into()), ("x", 0.5.into())];
    Ok(["a", "b", "a b"].map(|key| messages.text(key, "de", &arguments)))
}

fn utf_16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}

/// A catalogue's spelling of exactly this text.
fn escaped(text: &str) -> String {
    let literal = |c| if matches!(c, '{' | '}') { format!(r#"{{"{c}"}}"#) } else { c.into() };
    let template: String = text.chars().map(literal).collect();
    template.encode_utf16().map(|unit| format!(r"\u{unit:04x}")).collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (outcome, as_spring) = (read(bytes), read_as_spring(bytes));
    for line in [&outcome, &as_spring].into_iter().filter_map(|outcome| outcome.as_ref().err()) {
        let line_ends = bytes.iter().filter(|byte| matches!(byte, b'\r' | b'\n')).count();
        assert!((1..=line_ends + 1).contains(line));
    }

    let Ok(text) = str::from_utf8(bytes) else { return };
    let unix = text.replace("\r\n", "\n").replace('\r', "\n");
    for saved in [
        format!("\u{feff}{text}").into_bytes(),
        format!("{unix}\n").into_bytes(),
        unix.replace('\n', "\r\n").into_bytes(),
        utf_16(text, u16::to_le_bytes),
        utf_16(text, u16::to_be_bytes),
    ] {
        assert_eq!(read(&saved), outcome);
        assert_eq!(read_as_spring(&saved), as_spring);
    }

    let catalogue = format!("a = <{}>\nb = <{{t}}>", escaped(text));
    let messages = Messages::new().with_catalogue("de", catalogue).unwrap();
    for key in ["a", "b"] {
        let message = messages.text(key, "de", &[("t", text.to_owned().into())]);
        assert_eq!(message, Some(format!("<{text}>")));
    }

    assert!(["en", "zh", "de", "fr", "es"].contains(&&*messages.negotiate(text)));
    let messages = messages.with_spring_catalogue("zh-Hant", "c = <{0}>").unwrap();
    let message = messages.text("c", "zh-TW", &[("t", text.to_owned().into())]);
    assert_eq!(message, Some(format!("<{text}>")));
    assert!(Hints::new().with_accept_language(text, &messages).number_locale().is_some());
    assert!(messages.text("binder.required", text, &[]).is_some());
});
