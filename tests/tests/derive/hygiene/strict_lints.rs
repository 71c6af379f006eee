//! rustc's allow-by-default lints are on. `forbid` also fails if the output tries to allow one.

#![forbid(
    absolute_paths_not_starting_with_crate,
    deprecated_in_future,
    elided_lifetimes_in_paths,
    explicit_outlives_requirements,
    let_underscore_drop,
    macro_use_extern_crate,
    missing_debug_implementations,
    non_local_definitions,
    nonstandard_style,
    redundant_imports,
    redundant_lifetimes,
    single_use_lifetimes,
    trivial_casts,
    trivial_numeric_casts,
    unit_bindings,
    unreachable_patterns,
    unreachable_pub,
    unsafe_code,
    unused_extern_crates,
    unused_import_braces,
    unused_lifetimes,
    unused_results,
    variant_size_differences
)]
#![deny(unused, clippy::pedantic)]

every_feature!(Order, title: String);
serde_forms!(Event, body: String);

// Lints are quieter inside a `macro_rules!`, so these are written out.
#[deny(unused_qualifications)]
mod written_out {
    use std::collections::BTreeMap;
    use std::ops::Range;

    use binder_core::{Bindable, Binder, path};
    use serde::Deserialize;

    #[derive(Bindable, Debug, PartialEq)]
    struct Empty;

    #[derive(Bindable, Debug, PartialEq)]
    #[bind(tag = "type")]
    enum Only<T> {
        One {
            #[bind(default = "x")]
            text: String,
            #[bind(split = ',')]
            rows: Vec<T>,
        },
    }

    #[derive(Bindable)]
    struct Old {
        #[deprecated = "only the derive uses it"]
        _unused: Option<u8>,
        empty: Empty,
        only: Box<Only<u8>>,
    }

    #[test]
    fn binds() {
        let input = [("only.type", "One"), ("only.rows", "1,2")];
        let old = Binder::<Old>::new().construct(input).into_result().unwrap();
        assert_eq!(old.empty, Empty);
        assert_eq!(*old.only, Only::One { text: "x".to_owned(), rows: vec![1, 2] });
        assert_eq!(path!(Old, only), "only");
    }

    #[derive(Bindable, Debug, PartialEq)]
    #[bind(serde)]
    enum Forms {
        Parsed(#[bind(from_str)] Vec<chrono::Weekday>),
        Keyed(#[bind(deserialize)] BTreeMap<u8, Range<u8>>),
        Read {
            #[serde(with = "chrono::serde::ts_seconds")]
            at: chrono::DateTime<chrono::Utc>,
            #[serde(deserialize_with = "u8::deserialize", default = "u8::default")]
            count: u8,
        },
        #[serde(untagged)]
        Wide(Wide),
    }

    #[derive(Bindable, Debug, PartialEq)]
    #[bind(serde)]
    #[serde(from = "u8")]
    struct Wide(u64);

    impl From<u8> for Wide {
        fn from(narrow: u8) -> Self {
            Self(narrow.into())
        }
    }

    #[test]
    fn binds_serde_forms() {
        let forms = Binder::<Forms>::new().construct([("Parsed", "mon")]).into_result().unwrap();
        assert_eq!(forms, Forms::Parsed(vec![chrono::Weekday::Mon]));
    }
}
