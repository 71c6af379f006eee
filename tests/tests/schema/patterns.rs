//! The regular expressions in a schema, against the rules that they stand for.

use std::collections::BTreeMap;
use std::io::Write;
use std::num::{NonZeroI16, NonZeroU8};
use std::process::{Command, Stdio};

use binder_core::{Bindable, Binder, Values};
use serde_json::{Value, json};

use crate::agreement::validator;
use crate::expected::schema_of;

#[derive(Bindable)]
struct Texts {
    #[check(pattern("[A-Z]{2}-[0-9]+"))]
    code: Option<String>,
    #[check(pattern("a|b7"))]
    either: Option<String>,
    #[check(pattern(r"[&!#%,:;<=>@`~/\-\]\\^]+"))]
    punctuation: Option<String>,
    #[check(pattern(r"\\u\{41\}|&-/|\\,"))]
    escapes: Option<String>,
    #[check(pattern(r"(?i)é\d?"))]
    folded: Option<String>,
    #[check(pattern(r"[😀-😎]?\n?."))]
    astral: Option<String>,
    #[check(pattern(r"\w\s?[^a]"))]
    classes: Option<String>,
    #[check(prefix("-]"))]
    prefix: Option<String>,
    #[check(contains("\\"))]
    contains: Option<String>,
    #[check(ascii)]
    ascii: Option<String>,
    #[check(not_blank)]
    visible: Option<String>,
    #[bind(trim)]
    #[check(length(max = 2))]
    trimmed: Option<String>,
}

/// Each pattern of `Texts`, with some texts and what the binder says of them.
fn verdicts() -> Vec<(Value, String, bool)> {
    const PIECES: &[&str] = &[
        "", "a", "b", "7", "AB-", "É", "٣", "😀", "\n", " ", "\u{85}", "\u{feff}", "&", "-", "/",
        "]", "\\", ",", "u{41}", "&-",
    ];
    let (schema, binder) = (schema_of::<Texts>(), Binder::<Texts>::new());
    let pairs = PIECES.iter().flat_map(|first| PIECES.iter().map(move |it| format!("{first}{it}")));
    let texts: Vec<_> = pairs.flat_map(|text| [format!(" {text}a"), text]).collect();
    let mut verdicts = Vec::new();
    for (name, field) in schema["properties"].as_object().unwrap() {
        let passes = |text: &str| {
            let values = Values::from_json(json!({ name: text }).to_string()).unwrap();
            !binder.construct(values.into_strict()).result().has_errors()
        };
        // The pattern of `not_blank` matches what fails.
        let (pattern, is_negated) = match field.get("pattern") {
            Some(pattern) => (pattern, false),
            None => (&schema["$defs"]["NotBlank"]["not"]["pattern"], true),
        };
        let own: Vec<_> = texts
            .iter()
            .map(|it| (pattern.clone(), it.clone(), passes(it) != is_negated))
            .collect();
        assert!(own.iter().any(|it| it.2) && own.iter().any(|it| !it.2), "{name}");
        verdicts.extend(own);
    }
    verdicts
}

#[test]
fn patterns_are_anchored() {
    let properties = &schema_of::<Texts>()["properties"];
    assert_eq!(properties["code"]["pattern"], "^[A-Z]{2}-[0-9]+$");
    assert_eq!(properties["either"]["pattern"], "^(?:a|b7)$");
    assert_eq!(properties["prefix"]["pattern"], r"^-\][\s\S]*$");
}

#[test]
fn patterns_match_what_their_rules_pass() {
    for own in verdicts().chunk_by(|a, b| a.0 == b.0) {
        let schema = validator(&json!({"pattern": own[0].0}), false);
        for (pattern, text, passes) in own {
            assert_eq!(schema.is_valid(&json!(text)), *passes, "{text:?} against {pattern}");
        }
    }
}

#[test]
#[ignore = "needs node"]
fn ecmascript_reads_them_alike_with_the_u_flag() {
    const SCRIPT: &str = "
        const cases = JSON.parse(require('fs').readFileSync(0, 'utf8'));
        const wrong = cases.filter(([pattern, text, passes]) => RegExp(pattern, 'u').test(text) !== passes);
        console.log(JSON.stringify(wrong));
    ";
    let mut node = Command::new("node");
    let node = node.args(["-e", SCRIPT]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut node = node.spawn().expect("node is installed");
    node.stdin.take().unwrap().write_all(json!(verdicts()).to_string().as_bytes()).unwrap();
    assert_eq!(String::from_utf8_lossy(&node.wait_with_output().unwrap().stdout), "[]\n");
}

#[test]
fn the_class_for_not_blank_is_the_rule_for_every_char() {
    #[derive(Bindable)]
    struct Visible(#[check(not_blank)] String);

    let (schema, binder) = (validator(&schema_of::<Visible>(), false), Binder::<Visible>::new());
    let is_blank = |text: &str| binder.validate(&Visible(text.into())).has_errors();
    let pattern = &schema_of::<Visible>()["$defs"]["NotBlank"]["not"]["pattern"];
    let class = pattern.as_str().unwrap().split_once('[').unwrap().1.split_once(']').unwrap().0;
    // Asking the validator about each char would be slow, so it checks the class in two texts.
    let has_none = validator(&json!({"pattern": format!("^[^{class}]*$")}), false);
    let (blank, visible): (String, String) =
        ('\0'..=char::MAX).partition(|c| is_blank(c.encode_utf8(&mut [0; 4])));
    assert!(!schema.is_valid(&json!(blank)) && schema.is_valid(&json!(blank + "a")));
    assert!(has_none.is_valid(&json!(visible)));
}

#[test]
fn fields_share_one_definition_of_not_blank() {
    #[derive(Bindable)]
    struct Note {
        #[check(not_blank)]
        title: String,
        #[bind(trim)]
        #[check(not_blank)]
        text: Option<String>,
    }

    let schema = schema_of::<Note>();
    let text = json!({"type": "string", "$ref": "#/$defs/NotBlank"});
    assert_eq!(
        schema["properties"],
        json!({"title": text, "text": {"anyOf": [text, {"type": "null"}]}})
    );
    assert!(schema["$defs"]["NotBlank"]["description"].as_str().unwrap().contains("visible"));
    assert_eq!(schema_of::<String>().get("$defs"), None);
}

#[test]
fn an_integer_key_matches_just_its_range() {
    fn check<K: Bindable + Ord + std::str::FromStr>(numbers: impl IntoIterator<Item = i128>) {
        let pattern = schema_of::<BTreeMap<K, bool>>()["propertyNames"].clone();
        let schema = validator(&pattern, false);
        for key in numbers.into_iter().map(|number| number.to_string()) {
            assert_eq!(schema.is_valid(&json!(key)), key.parse::<K>().is_ok(), "{key}: {pattern}");
        }
    }
    // One more and one less in each digit.
    let around = |edge: i128| {
        (0..22).flat_map(move |power| [-1, 0, 1].map(|by| edge + by * 10_i128.pow(power)))
    };

    check::<u8>(-300..1100);
    check::<i8>(-1100..1100);
    check::<NonZeroU8>(-2..300);
    check::<NonZeroI16>([0, 32767, -32768].into_iter().flat_map(around));
    check::<u32>(around(u32::MAX.into()));
    check::<u64>(around(u64::MAX.into()));
    check::<i64>(around(i64::MIN.into()).chain(around(i64::MAX.into())));
}
