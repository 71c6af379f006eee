//! What YAML and CBOR have that JSON lacks: empty documents and tags.

use std::collections::BTreeMap;

use binder_core::{Bindable, Values};
use ciborium::Value as Cbor;

use crate::support::{made, making};

#[derive(Bindable, Debug, PartialEq)]
struct Job {
    port: u16,
    hosts: Vec<String>,
    limits: BTreeMap<String, u8>,
    since: Option<jiff::Timestamp>,
}

fn job() -> Job {
    let (hosts, limits) = (vec!["a".into(), "b".into()], [("cpu".into(), 2)].into());
    Job { port: 80, hosts, limits, since: "2031-03-09T14:30:00Z".parse().ok() }
}

/// The document as each of two parsers reads it.
fn yaml(text: &str) -> [Values; 2] {
    [yaml_serde::from_str(text).expect(text), serde_saphyr::from_str(text).expect(text)]
}

fn cbor(value: &Cbor) -> Result<Values, String> {
    let mut bytes = Vec::new();
    ciborium::into_writer(value, &mut bytes).unwrap();
    ciborium::from_reader(&bytes[..]).map_err(|error| error.to_string())
}

fn tagged(tag: u64, value: impl Into<Cbor>) -> Cbor {
    Cbor::Tag(tag, Box::new(value.into()))
}

#[test]
fn yaml_with_nothing_in_it_has_no_values() {
    for text in ["", "\n", "# port: 80\n", "---\n# port: 80\n", "---\n...\n"] {
        for values in yaml(text) {
            assert_eq!((values.len(), values.is_empty()), (0, true), "{text:?}");
            assert_eq!(making::<Job>(values), ["port: required"]);
        }
    }
}

#[test]
fn a_lone_null_or_scalar_is_still_refused() {
    assert!(serde_json::from_str::<Values>("null").is_err());
    assert!(serde_json::from_value::<Values>(serde_json::Value::Null).is_err());
    let unknown_format = serde::de::value::UnitDeserializer::<serde::de::value::Error>::new();
    assert!(<Values as serde::Deserialize>::deserialize(unknown_format).is_err());
    assert!(cbor(&Cbor::Null).is_err());
    assert!(yaml_serde::from_str::<Values>("port 80").is_err());
}

#[test]
fn a_yaml_tag_gives_the_tagged_value() {
    let text = "--- !Job\n\
        port: !Port 80\n\
        hosts: !Hosts [!Host a, b]\n\
        limits: !Limits { !Resource cpu: 2 }\n\
        since: !!timestamp 2031-03-09T14:30:00Z\n";
    assert_eq!(made::<Job>(yaml_serde::from_str(text).unwrap()), job());

    for values in yaml("port: !Port eighty\nhosts: !Hosts [a]") {
        assert_eq!(making::<Job>(values), ["port: typeMismatch"]);
    }
}

#[test]
fn a_cbor_tag_gives_the_tagged_value() {
    // RFC 8949 and its registry: 0 is a date, 32 a URI, 258 a set, and 55799 marks CBOR itself.
    let entries = vec![
        ("port".into(), 80.into()),
        ("hosts".into(), tagged(258, vec![tagged(32, "a"), "b".into()])),
        ("limits".into(), Cbor::Map(vec![(tagged(32, "cpu"), 2.into())])),
        ("since".into(), tagged(0, "2031-03-09T14:30:00Z")),
    ];
    assert_eq!(made::<Job>(cbor(&tagged(55799, Cbor::Map(entries))).unwrap()), job());
}

#[test]
fn tags_count_as_nesting() {
    let deep = (0..200).fold(Cbor::from(1), |inner, _| tagged(32, inner));
    for entry in [("port".into(), deep.clone()), (deep, 1.into())] {
        assert!(cbor(&Cbor::Map(vec![entry])).unwrap_err().contains("128 levels"));
    }
}
