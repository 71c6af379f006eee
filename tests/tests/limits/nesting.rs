//! No depth of nesting overflows the stack, even a small one in a build without optimization.

use std::collections::BTreeMap;

use binder_core::{Bindable, Binder, Limit, Value, Values};
use serde::de::value::{Error, MapDeserializer, SeqDeserializer};
use serde::de::{Deserialize, Deserializer, IntoDeserializer, Visitor};

use crate::{KIB, MIB, Target, assert_exceeds, assert_refused, in_every_format, json, within};

const LEVELS: usize = 200_000;

/// A quarter of what Rust gives a thread.
fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(512 * 1024).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_name_of_200_000_levels_is_refused() {
    on_a_small_stack(|| {
        let any_length = Binder::builder().max_name_length(usize::MAX).build().unwrap();
        for level in [".next", "[next]"] {
            for input in in_every_format(&[(&format!("next{}", level.repeat(LEVELS)), "1")]) {
                assert_refused(&Binder::new(), input.clone(), Limit::NameLength, 8 * MIB);
                let result = within(8 * MIB, || any_length.bind(&mut Target::default(), input));
                assert!(result.field_errors().all(|error| error.message().contains("max_depth")));
                assert_eq!(result.error_count(), 1);
            }
        }
    });
}

#[test]
fn looking_up_200_000_levels_finds_nothing() {
    on_a_small_stack(|| {
        let (binder, path) = (Binder::<Target>::new(), "next.".repeat(LEVELS) + "admin");
        assert!(binder.get_text(&Target::default(), &path).is_err());
        assert!(binder.blank_form().field(&path).is_err());
        assert!(binder.construct([("admin", "x")]).result().field_error(&path).is_none());
    });
}

/// A format with no limit of its own, in which every value holds one more.
#[derive(Clone, Copy)]
struct Nested {
    wrapper: Wrapper,
    levels: usize,
}

#[derive(Clone, Copy)]
enum Wrapper {
    List,
    Map,
    Some,
    Newtype,
}

impl<'de> Deserializer<'de> for Nested {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let Some(levels) = self.levels.checked_sub(1) else { return visitor.visit_unit() };
        let inner = Self { levels, ..self };
        match self.wrapper {
            Wrapper::List => visitor.visit_seq(SeqDeserializer::new([inner].into_iter())),
            Wrapper::Map => visitor.visit_map(MapDeserializer::new([("next", inner)].into_iter())),
            Wrapper::Some => visitor.visit_some(inner),
            Wrapper::Newtype => visitor.visit_newtype_struct(inner),
        }
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

impl IntoDeserializer<'_> for Nested {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

fn assert_reading_stops(wrappers: [Wrapper; 2]) {
    on_a_small_stack(move || {
        for nested in wrappers.map(|wrapper| Nested { wrapper, levels: LEVELS }) {
            let values = within(64 * KIB, || Values::deserialize(nested).unwrap_err());
            let value = within(64 * KIB, || Value::deserialize(nested).unwrap_err());
            for error in [values, value] {
                assert_eq!(error.to_string(), "nested more than 128 levels deep");
            }
        }
    });
}

#[test]
fn reading_200_000_levels_of_lists_or_maps_stops_early() {
    assert_reading_stops([Wrapper::List, Wrapper::Map]);
}

#[test]
fn reading_200_000_levels_of_options_or_newtypes_stops_early() {
    assert_reading_stops([Wrapper::Some, Wrapper::Newtype]);
}

#[test]
fn json_of_200_000_levels_is_refused() {
    on_a_small_stack(|| {
        for opening in ["[", r#"{"next":"#] {
            let text = opening.repeat(LEVELS);
            assert!(within(64 * KIB, || serde_json::from_str::<Values>(&text)).is_err());
        }
        let readable = json(&format!("{}1{}", r#"{"next":"#.repeat(120), "}".repeat(120)));
        assert_refused(&Binder::new(), readable, Limit::Depth, 64 * KIB);
    });
}

/// Wrapping copies what is inside, so these levels are fewer. Recursion would still overflow.
#[test]
fn a_deep_value_can_be_cloned_printed_bound_and_dropped() {
    on_a_small_stack(|| {
        let deep = (0..5000).fold(Value::Null, |inner, _| vec![inner].into());
        let values = Values::from([("cube", deep.clone())]);
        assert_eq!(format!("{deep:?} {values:?}"), r#"Structure(..) Values ["cube"]"#);
        let bound = within(64 * KIB, || Binder::<Target>::new().construct(values));
        assert_eq!(bound.result().field_error("cube[0][0][0]").unwrap().code(), "typeMismatch");
    });
}

fn bind_and_show_at_depth(depth: usize) {
    let binder = Binder::<Target>::builder().max_depth(depth).deny(["*admin"]).build().unwrap();
    let name = |depth: usize| "next.".repeat(depth - 1) + "number";
    let mut target = binder.construct([(name(depth), "1")]).into_result().unwrap();
    let result = binder.bind(&mut target, [(name(depth), "x")]);
    assert_eq!(result.form(&target).field(name(depth)).unwrap().text(), "x");
    assert!(binder.to_query(&target).contains(&format!("{}=1", name(depth))));
    assert_exceeds(&binder.bind(&mut target, [(name(depth + 1), "1")]), Limit::Depth);
}

#[test]
fn the_default_depth_fits_a_small_stack() {
    on_a_small_stack(|| bind_and_show_at_depth(32));
}

#[test]
fn the_greatest_depth_fits_an_ordinary_thread() {
    std::thread::spawn(|| bind_and_show_at_depth(128)).join().unwrap();
}

#[derive(Bindable, Clone, Debug, PartialEq)]
#[bind(untagged)]
enum Any {
    Number(u8),
    List(Vec<Self>),
    Map(BTreeMap<String, Converted>),
}

#[derive(Bindable, Clone, Debug, PartialEq)]
#[bind(try_from = Any)]
struct Converted(Any);

impl From<Any> for Converted {
    fn from(any: Any) -> Self {
        Self(any)
    }
}

fn try_variants_at_depth(depth: usize) {
    let binder = Binder::<Any>::builder().max_depth(depth).build().unwrap();
    let in_list: fn(Any) -> Any = |inner| Any::List(vec![inner]);
    let in_map: fn(Any) -> Any = |inner| Any::Map([("k".into(), Converted(inner))].into());
    for (opening, closing, wrap) in [("[", "]", in_list), (r#"{"k":"#, "}", in_map)] {
        let levels = depth - 1;
        let text = format!("{}7{}", opening.repeat(levels), closing.repeat(levels));
        let expected = (0..levels).fold(Any::Number(7), |inner, _| wrap(inner));
        let input = || Values::from_json(&text).unwrap();
        let mut value = binder.construct(input()).into_result().unwrap();
        let result = binder.bind(&mut value, input().into_strict());
        assert!(value == expected && !result.has_errors());
        assert!(!result.form(&value).has_errors());
    }
}

#[test]
fn untagged_enums_and_conversions_fit_the_same_stacks() {
    on_a_small_stack(|| try_variants_at_depth(32));
    std::thread::spawn(|| try_variants_at_depth(128)).join().unwrap();
}
