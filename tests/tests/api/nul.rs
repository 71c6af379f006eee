//! `reject_nul`: no text with a NUL is stored.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use binder_core::{Bindable, Binder, ErrorKind, Values, formatter};
use binder_tests::faults;

use crate::support::{form, json};

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
struct Name(String);

#[derive(Bindable, Clone, Debug, PartialEq)]
#[bind(tag = "type")]
enum Contact {
    Mail { to: String },
}

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
#[bind(default)]
struct Record {
    q: String,
    note: Option<Box<str>>,
    name: Name,
    initial: Option<char>,
    file: PathBuf,
    #[bind(split = ',')]
    tags: Vec<String>,
    set: BTreeSet<String>,
    map: BTreeMap<String, Vec<String>>,
    contact: Option<Contact>,
    #[bind(secret)]
    password: String,
    #[bind(clean = without_nul)]
    tidied: String,
    #[bind(flatten)]
    rest: BTreeMap<String, String>,
}

fn without_nul(text: &str) -> String {
    text.replace('\0', "")
}

fn binder() -> Binder<Record> {
    Binder::builder().reject_nul(true).build().unwrap()
}

#[test]
fn it_is_an_error_wherever_it_would_be_stored() {
    for (input, path) in [
        (form("q=a%00b"), "q"),
        (form("q=%00"), "q"),
        (form("!q=a%00"), "q"),
        (form("note=a%00b"), "note"),
        (form("name=a%00b"), "name"),
        (form("initial=%00"), "initial"),
        (form("file=a%00b"), "file"),
        (form("tags=a,b%00"), "tags"),
        (form("tags[0]=b%00"), "tags[0]"),
        (form("set=a&set=b%00"), "set"),
        (form("map[k][0]=%00"), "map[k][0]"),
        (form("map[k%00]=a"), "map[k\0]"),
        (form("_map[k%00]="), "map[k\0]"),
        (form("contact.type=Mail&contact.to=a%00b"), "contact.to"),
        (form("password=a%00b"), "password"),
        (form("other=a%00b"), "other"),
        (form("a%00b=c"), "a\0b"),
        (json(r#"{"q": "a\u0000b"}"#), "q"),
        (json(r#"{"tags": ["a", "\u0000"]}"#), "tags[1]"),
        (json(r#"{"map": {"k\u0000": []}}"#), "map[k\0]"),
        (Values::from([("q", "a\0b")]), "q"),
    ] {
        let expected = [format!("{path}: nulCharacter")];
        assert_eq!(faults(binder().construct(input.clone()).result()), expected);

        let mut record = Record::default();
        assert_eq!(faults(&binder().bind(&mut record, input.clone())), expected);
        assert!(!format!("{record:?}").contains(r"\0"), "{record:?}");

        assert!(!Binder::<Record>::new().construct(input).result().has_errors(), "{path}");
    }
}

#[test]
fn the_error_names_its_cause() {
    let bound = binder().construct(form("q=a%00b&password=a%00b"));
    let error = bound.result().field_error("q").unwrap();
    assert_eq!((error.kind(), error.rejected()), (&ErrorKind::NulCharacter, Some("a\0b")));
    assert_eq!(error.message(), "Q must not contain a NUL character");
    assert_eq!(bound.result().field_error("password").unwrap().rejected(), None);
}

#[test]
fn a_converter_never_gets_it() {
    let name = formatter(|text| text.parse().map(Name), |name: &Name| name.0.clone());
    let binder = Binder::<Record>::builder().convert(name).reject_nul(true).build().unwrap();
    assert_eq!(faults(binder.construct(form("name=a%00")).result()), ["name: nulCharacter"]);
}

#[test]
fn what_is_cleaned_away_or_refused_is_no_error() {
    let binder = Binder::<Record>::builder().deny(["q"]).reject_nul(true).build().unwrap();
    let record = binder.construct(form("tidied=a%00b&q=%00")).into_result().unwrap();
    assert_eq!(record, Record { tidied: "ab".into(), ..Record::default() });
}

#[test]
fn a_stored_one_does_not_keep_a_form_from_being_saved() {
    let map = [("k\0".into(), vec!["a".into()])].into();
    let before = Record { q: "a\0".into(), map, ..Record::default() };
    let mut record = before.clone();
    // A browser reads a NUL in a page as U+FFFD.
    let result = binder().bind(&mut record, form("q=a\u{fffd}&map[k\u{fffd}][0]=a"));
    assert_eq!((faults(&result), record), (vec![], before));
}
