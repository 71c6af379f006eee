//! The urlencoded parser, against the URL standard and the `form_urlencoded` crate.

use binder_core::Values;

use crate::support::Random;

fn parsed(body: &[u8]) -> Vec<(String, String)> {
    let values = Values::from_urlencoded(body);
    values.iter().map(|(name, text)| (name.to_owned(), text.unwrap().to_owned())).collect()
}

#[test]
fn the_corners_of_the_standard() {
    let cases: &[(&str, &[(&str, &str)])] = &[
        ("", &[]),
        ("&&a&&", &[("a", "")]),
        ("=&=b", &[("", ""), ("", "b")]),
        ("a=b=c;d", &[("a", "b=c;d")]),
        ("a+b=%2B+%20", &[("a b", "+  ")]),
        ("%3D%26=%2526", &[("=&", "%26")]),
        ("a=%&b=%4&c=%zz%41", &[("a", "%"), ("b", "%4"), ("c", "%zzA")]),
        ("é=%c3%A9", &[("é", "é")]),
        ("\u{feff}a=1\r\n", &[("a", "1")]),
        ("%EF%BB%BFa=1%0A", &[("\u{feff}a", "1\n")]),
    ];
    for (body, expected) in cases {
        let expected: Vec<_> = expected.iter().map(|&(n, v)| (n.into(), v.into())).collect();
        assert_eq!(parsed(body.as_bytes()), expected, "{body:?}");
    }
}

/// The crate's reading, after the three documented differences.
fn reference(body: &[u8]) -> Vec<(String, String)> {
    let body = body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(body);
    let end = body.iter().rposition(|byte| !b"\r\n".contains(byte)).map_or(0, |last| last + 1);
    let pairs = form_urlencoded::parse(&body[..end]);
    pairs.map(|(name, value)| (name.replace("\r\n", "\n"), value.replace("\r\n", "\n"))).collect()
}

#[test]
fn an_escape_or_separator_reads_the_same_at_every_offset() {
    for tail in ["%41=%C3%A9&b", "=%4", "=%", "%%41", "&&=+&", "=%0D%0A+", "=é%2"] {
        for offset in 0..200 {
            let body = "a".repeat(offset) + tail;
            assert_eq!(parsed(body.as_bytes()), reference(body.as_bytes()), "{body}");
        }
    }
}

#[test]
fn random_bodies_parse_as_the_form_urlencoded_crate_parses_them() {
    let text = "& & = = + % %2 %26 %3D %2B %25 %0D %0A %00 %C3%A9 %F0%9F%98%80 a B 4 f é \r \n \
                \u{feff} a-longer-run-of-plain-text";
    let text: Vec<&[u8]> = text.split(' ').map(str::as_bytes).collect();
    let broken = [&text[..], &[b"%C3", b"%A9", b"\xFF", b"\xC3"]].concat();

    let mut random = Random::new();
    for pieces in [&text, &broken] {
        for _ in 0..3_000 {
            // Up to some 400 bytes, so that escapes fall across the ends of the parser's blocks.
            let mut body = Vec::new();
            for _ in 0..random.below(120) {
                body.extend(*random.pick(pieces));
            }
            // A value that is not UTF-8 is only shown in an error, so its line ends stay.
            let comparable = |pairs: Vec<(String, String)>| -> Vec<_> {
                let tidy = |value: String| match value.contains('\u{fffd}') {
                    true => value.replace('\r', ""),
                    false => value,
                };
                pairs.into_iter().map(|(name, value)| (name, tidy(value))).collect()
            };
            let (ours, theirs) = (comparable(parsed(&body)), comparable(reference(&body)));
            assert_eq!(ours, theirs, "{}", body.escape_ascii());
        }
    }
}
