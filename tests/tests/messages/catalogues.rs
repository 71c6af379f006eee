use binder_core::Messages;

fn read(bytes: impl AsRef<[u8]>, key: &str) -> String {
    Messages::new().with_catalogue("de", bytes).unwrap().text(key, "de", &[]).unwrap()
}

fn utf_16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_text() {
    let marked = "\u{feff}a = Größe 5 €\r\n";
    for bytes in [
        "a = Größe 5 €".into(),
        marked.into(),
        utf_16(marked, u16::to_le_bytes),
        utf_16(marked, u16::to_be_bytes),
        b"a = Gr\xF6\xDFe 5 \x80\n".to_vec(),
        br"a=Gr\u00f6\u00DFe 5 \u20ac".to_vec(),
        "# note\r! note\r\r  a : Größe 5 €  \rb = x".into(),
        "a\tGröße \\\r\n     5 \\\n\t€\\".into(),
        "a\u{a0}:\u{a0}Größe 5 €\u{3000}".into(),
        "b = x\n\u{feff}a = Größe 5 €".into(),
    ] {
        assert_eq!(read(&bytes, "a"), "Größe 5 €", "{bytes:?}");
    }
}

#[test]
fn escapes_and_separators_are_those_of_java() {
    assert_eq!(read(r"a\ b\:c\=d = x", "a b:c=d"), "x");
    assert_eq!(read("a = b = c: d # e", "a"), "b = c: d # e");
    assert_eq!(read(r"a = \ x\t\n\\\ ", "a"), " x\t\n\\ ");
    assert_eq!(read(r"a = \ud83d\ude00", "a"), "😀");
    assert_eq!(read("a = x\\\\\nb = y", "b"), "y", "an escaped backslash continues nothing");
    assert_eq!(read("# note \\\na = x", "a"), "x", "nor does a comment");
    assert_eq!(read("a = x\\\n#y", "a"), "x#y");
    assert_eq!(read("a =", "a"), "");
    assert_eq!(read("a = \"x\"\\\u{a0} ", "a"), "\"x\"\u{a0}");
}

#[test]
fn a_fault_names_its_line_and_cause() {
    let cases: [(&[u8], usize, &str); 19] = [
        (b"a = 1\r\n\r\nb = \\u12g4", 3, "four hexadecimal digits"),
        (br"a = \ud83d", 1, "other half"),
        (b"a = 1\\\n 2\nlonely", 3, "key = message"),
        (b"= 1", 1, "key = message"),
        (b"a = 1\rb = 2\ra = 3", 3, "`a` is already on line 1"),
        (b"a = \xC3\xA4\nb = \xE4", 2, "not UTF-8"),
        (b"\xEF\xBB\xBFa = \xE4", 1, "not UTF-8"),
        (b"a\0=\0x\0", 1, "zero byte"),
        (b"\xFF\xFEa\0\n\0b", 2, "not UTF-16"),
        (b"\xFF\xFE\0\xD8a\0", 1, "not UTF-16"),
        (b"a = {min", 1, "never closed"),
        (b"a = min}", 1, "closes nothing"),
        (b"a = {{min}}", 1, "must start a placeholder"),
        (b"a = {0} is wrong", 1, "names, not numbers"),
        (b"a = {n, number}", 1, "only `plural,`"),
        (b"a = {n, plural, one {x}}", 1, "needs an `other`"),
        (b"a = {n, plural, some {x} other {y}}", 1, "branch starts with"),
        (b"a = {n, plural, other {x} other {y}}", 1, "twice"),
        (b"a = {n, plural, other {{m, plural, other {x}}}}", 1, "inside another"),
    ];
    for (bytes, line, cause) in cases {
        let error = Messages::new().with_catalogue("de", bytes).unwrap_err();
        let text = error.to_string();
        assert_eq!(error.line(), line, "{text}");
        assert!(text.starts_with(&format!("line {line} of")) && text.contains(cause), "{text}");
    }
}

#[test]
fn another_code_page_is_not_taken_for_latin_1() {
    let in_gbk = b"# name\nlabel.name = \xD0\xD5\xC3\xFB";
    assert_eq!(Messages::new().with_catalogue("zh-CN", in_gbk).unwrap_err().line(), 2);
}

#[test]
fn a_stray_latin_1_byte_in_utf_8_is_refused_on_any_line() {
    for utf_8 in ["Größe", "Ärger", "cœur", "5 €", "l’objet", "CAFÉ", "«", "Rīga", "中", "Où"]
    {
        let orders: [&[&[u8]]; 2] =
            [&[utf_8.as_bytes(), b" f\xFCr"], &[b"f\xFCr ", utf_8.as_bytes()]];
        for parts in orders {
            let bytes = [b"a = x\nb = ".to_vec(), parts.concat()].concat();
            let error = Messages::new().with_catalogue("de", &bytes).unwrap_err();
            assert!(error.line() == 2 && error.to_string().contains("not UTF-8"), "{utf_8}");
            assert_eq!(Messages::new().with_spring_catalogue("de", &bytes).unwrap_err().line(), 2);
        }
    }
}

#[test]
fn latin_1_that_is_partly_utf_8_by_chance_is_read() {
    let cases: [(&[u8], &str); 3] = [
        (b"a = \xAB\xA0\xE9t\xE9\xA0\xBB", "«\u{a0}été\u{a0}»"),
        (b"a = \x84Gru\xDF\x93", "„Gruß“"),
        (b"a = \xABP\xC5\xBB", "«PÅ»"),
    ];
    for (bytes, text) in cases {
        assert_eq!(read(bytes, "a"), text);
    }
}
