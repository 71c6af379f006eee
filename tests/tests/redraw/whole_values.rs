//! JSON in a text, values that serde reads, converted types, units and nested options.

use std::collections::BTreeMap;

use binder_core::{Bindable, Binder, Values};
use binder_tests::browser::{save, save_with};
use binder_tests::faults;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Map, Value, json};

use crate::{at, redrawn, sent};

#[derive(Bindable, Serialize, Deserialize, Clone, Debug, PartialEq)]
struct Size {
    #[check(range(max = 9))]
    width: u8,
}

#[test]
fn one_text_has_the_errors_inside_it() {
    #[derive(Bindable)]
    struct Upload {
        #[bind(json)]
        sizes: Vec<Size>,
        #[bind(deserialize)]
        size: Size,
        #[bind(json)]
        public: Option<bool>,
    }

    let form = redrawn::<Upload>(r#"sizes=[{"width":10},{"width":"x"}]&size={"width":10}"#);
    let (sizes, size) = (at(&form, "sizes"), at(&form, "size"));
    assert_eq!(sizes.text(), r#"[{"width":10},{"width":"x"}]"#);
    assert_eq!((sizes.messages().len(), size.messages().len()), (2, 1));
    let mut links: Vec<_> = form.errors().iter().map(|it| it.id().unwrap().to_owned()).collect();
    links.sort();
    assert_eq!(links, ["size", "sizes", "sizes"]);
    for field in form.fields() {
        assert!(field.input_type() == "text" && field.marker().is_none(), "{field:?}");
        assert!(field.rows().is_empty() && field.new_row().is_none() && field.choices().is_empty());
    }
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Bag {
    one: Value,
    optional: Option<Value>,
    list: Vec<Value>,
    map: BTreeMap<String, Value>,
    object: Map<String, Value>,
}

fn bag(value: &Value) -> Bag {
    let entry = [("k".to_owned(), value.clone())];
    Bag {
        one: value.clone(),
        optional: Some(value.clone()).filter(|it| !it.is_null()),
        list: vec![value.clone(), json!("a")],
        map: entry.clone().into(),
        object: entry.into_iter().collect(),
    }
}

#[test]
fn a_json_value_is_kept_exactly_and_only_a_string_is_edited() {
    let binder = Binder::<Bag>::new();
    let values =
        [json!("12"), json!(""), json!(12), json!(null), json!([]), json!({"a.b": [null]})];
    for value in values {
        let stored = bag(&value);
        assert_eq!(at(&binder.form(&stored), "one").is_read_only(), !value.is_string());
        assert_eq!(save(&stored, |page| page), stored);
        assert_eq!(binder.construct(binder.to_values(&stored)).into_result().unwrap(), stored);
    }
    assert!(!at(&binder.blank_form(), "one").is_read_only());
    let query = binder.to_query(&bag(&json!(12)));
    assert_eq!(binder.construct(sent(&query)).into_result().unwrap(), bag(&json!("12")));
}

#[test]
fn deserialize_with_has_the_input_of_its_type_if_it_reads_that() {
    fn plainly<'de, D: Deserializer<'de>, T: Deserialize<'de>>(from: D) -> Result<T, D::Error> {
        T::deserialize(from)
    }

    fn yes_or_no<'de, D: Deserializer<'de>>(from: D) -> Result<bool, D::Error> {
        Ok(String::deserialize(from)? == "yes")
    }

    #[derive(Bindable, Deserialize)]
    #[bind(serde)]
    struct Settings {
        #[serde(deserialize_with = "plainly")]
        on: bool,
        #[serde(deserialize_with = "plainly")]
        ratio: f32,
        #[serde(deserialize_with = "plainly")]
        limit: Option<u8>,
        #[serde(deserialize_with = "yes_or_no")]
        agreed: bool,
    }

    let fields = Binder::<Settings>::new().blank_form().fields();
    assert!(fields.iter().map(|it| it.input_type()).eq(["checkbox", "number", "number", "text"]));
    assert!(fields.iter().map(|it| it.is_required()).eq([false, true, false, false]));
}

#[test]
fn a_converted_type_is_drawn_as_what_it_converts_back_to() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    #[bind(try_from = Size)]
    struct Square(Size);

    impl From<Size> for Square {
        fn from(size: Size) -> Self {
            Self(size)
        }
    }

    #[derive(Bindable, Clone, Debug, PartialEq)]
    #[bind(try_from = bool)]
    struct Sealed(u8);

    impl From<bool> for Sealed {
        fn from(is_on: bool) -> Self {
            Self(is_on.into())
        }
    }

    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Tile {
        square: Square,
        #[bind(required)]
        sealed: Sealed,
    }

    let (binder, tile) =
        (Binder::new(), Tile { square: Square(Size { width: 2 }), sealed: Sealed(7) });
    let form = binder.form(&tile);
    assert_eq!([at(&form, "square.width").text(), at(&form, "sealed").text()], ["2", ""]);
    assert!(!at(&form, "sealed").is_required());
    assert_eq!(save(&tile, |page| page), tile);
    assert_eq!(save(&tile, |page| page.set("sealed", "false")).sealed, Sealed(0));
    assert_eq!(binder.to_query(&tile), "square.width=2");
}

#[test]
fn an_outer_none_is_left_out_and_a_unit_is_written_only_where_it_counts() {
    #[derive(Bindable, Debug, PartialEq)]
    struct Patch {
        absent: Option<Option<u8>>,
        cleared: Option<Option<u8>>,
        unit: (),
        units: Vec<()>,
    }

    let binder = Binder::new();
    let patch = Patch { absent: None, cleared: Some(None), unit: (), units: vec![()] };
    assert_eq!(binder.to_query(&patch), "cleared=&units%5B0%5D=");
    for input in [binder.to_values(&patch), sent(&binder.to_query(&patch))] {
        assert_eq!(binder.construct(input).into_result().unwrap(), patch);
    }
}

#[test]
fn only_a_form_is_excused_from_sending_a_required_value_that_it_cannot() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Login {
        #[bind(secret)]
        password: String,
    }

    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Hook {
        #[bind(required)]
        payload: Value,
        #[bind(required)]
        history: Vec<Value>,
        #[bind(required, json)]
        login: Login,
        headers: Value,
    }

    let login = Login { password: "a".into() };
    let hook = Hook { payload: json!(1), history: vec![json!(2)], login, headers: json!({}) };
    let binder = Binder::builder().require(["headers", "login"]).build().unwrap();
    assert_eq!(save_with(&binder, &hook, |page| page).0, hook);

    let patch = r#"{"history": [3], "login": {"password": "b"}}"#;
    for patch in [
        Values::from_json(patch).unwrap(),
        sent("page=2").overlay(Values::from_json(patch).unwrap()),
    ] {
        let result = binder.bind(&mut hook.clone(), patch);
        assert_eq!(faults(&result), ["headers: required", "payload: required"]);
    }
}
