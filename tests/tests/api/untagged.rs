//! Untagged enums take the first variant that fits.

use std::collections::BTreeMap;
use std::str::FromStr;
use std::sync::atomic::{AtomicUsize, Ordering};

use binder_core::{Bindable, Binder};

use crate::support::{Editor, form, json, made, making, notes, strict};

#[derive(Bindable, Clone, Debug, PartialEq)]
struct One<T> {
    v: T,
}

#[derive(Bindable, Clone, Debug, PartialEq)]
#[bind(untagged)]
enum Id {
    Number(u32),
    Text(String),
    Many(Vec<u32>),
    Nothing,
}

#[derive(Bindable, Clone, Debug, PartialEq)]
#[bind(untagged)]
enum Figure {
    Circle {
        #[check(range(min = 1))]
        radius: u8,
        filled: Option<bool>,
    },
    Square {
        side: u8,
    },
    Blank {
        label: Option<String>,
    },
}

#[test]
fn a_documents_own_type_chooses_before_any_conversion() {
    for input in [json, strict] {
        let read = |value: &str| made::<One<Id>>(input(&format!(r#"{{"v": {value}}}"#))).v;
        assert_eq!(read("12"), Id::Number(12));
        assert_eq!(read(r#""12""#), Id::Text("12".into()));
        assert_eq!(read("[1]"), Id::Many(vec![1]));
        assert_eq!(read("null"), Id::Nothing);
    }
    assert_eq!(making::<One<Id>>(strict(r#"{"v": true}"#)), ["v: typeMismatch"]);
    assert_eq!(made::<One<Option<Id>>>(strict(r#"{"v": null}"#)).v, None);
}

#[test]
fn null_chooses_the_same_variant_in_a_patch() {
    for input in [json, strict] {
        Editor::new(One { v: Id::Number(1) })
            .binds(input(r#"{"v": null}"#), |it| it.v = Id::Nothing);
    }
}

#[test]
fn a_document_is_neither_converted_nor_blank_while_a_variant_takes_it_as_it_is() {
    #[derive(Bindable, Debug, PartialEq)]
    #[bind(untagged)]
    enum Outer {
        Nothing,
        Inner(Id),
        Flag(bool),
    }

    assert_eq!(made::<One<Outer>>(json(r#"{"v": true}"#)).v, Outer::Flag(true));
    assert_eq!(made::<One<Outer>>(json(r#"{"v": " "}"#)).v, Outer::Inner(Id::Text(" ".into())));
}

#[test]
fn strict_input_sends_it_once() {
    assert_eq!(making::<One<Id>>(strict(r#"{"v": null, "v": null}"#)), ["v: duplicateKey"]);
    assert_eq!(making::<One<Option<Id>>>(strict(r#"{"v": 1, "v": null}"#)), ["v: duplicateKey"]);
}

#[test]
fn a_forms_text_takes_the_first_variant_that_loses_nothing() {
    assert_eq!(made::<One<Id>>(form("v=12")).v, Id::Number(12));
    assert_eq!(made::<One<Id>>(form("v=twelve")).v, Id::Text("twelve".into()));
    assert_eq!(made::<One<Id>>(form("v=1&v=2")).v, Id::Many(vec![1, 2]));
    assert_eq!(made::<Figure>(form("radius=&side=2&label=&csrf=x")), Figure::Square { side: 2 });
}

#[test]
fn only_strict_input_takes_a_variant_that_drops_what_was_meant_for_another() {
    assert_eq!(making::<Figure>(json(r#"{"side": "wide"}"#)), ["side: typeMismatch"]);
    assert_eq!(made::<Figure>(strict(r#"{"side": "wide"}"#)), Figure::Blank { label: None });
}

#[test]
fn the_only_variant_that_could_be_meant_gives_its_errors() {
    assert_eq!(
        making::<One<Id>>(strict(r#"{"v": [1, "x", -1]}"#)),
        ["v[1]: typeMismatch", "v[2]: typeMismatch"]
    );
}

#[test]
fn rules_and_policy_apply_after_the_choice_and_do_not_sway_it() {
    assert_eq!(making::<One<Figure>>(strict(r#"{"v": {"radius": 0}}"#)), ["v.radius: range"]);
    let binder = Binder::<One<Figure>>::builder().deny(["v.radius"]).build().unwrap();
    let bound = binder.construct(strict(r#"{"v": {"radius": 1}}"#));
    assert_eq!(notes(bound.result()), ["v.radius: required", "v.radius: suppressed"]);
}

#[test]
fn parts_merge_into_the_stored_variant_if_it_has_them() {
    let editor = Editor::new(One { v: Figure::Circle { radius: 2, filled: None } });
    let merged = editor.binds(strict(r#"{"v": {"filled": true}}"#), |it| {
        it.v = Figure::Circle { radius: 2, filled: Some(true) }
    });
    assert!(merged.changed().eq(["v.filled"]));
    let switched =
        editor.binds(strict(r#"{"v": {"side": 3}}"#), |it| it.v = Figure::Square { side: 3 });
    assert!(switched.changed().eq(["v", "v.side"]));
    editor.refuses(json(r#"{"v": {"radius": "x"}}"#), &["v.radius: typeMismatch"]);
}

#[test]
fn a_form_that_comes_back_as_drawn_keeps_the_variant() {
    let editor = Editor::new(One { v: Id::Text("12".into()) });
    editor.ignores(form("v=12"));
    editor.binds(json(r#"{"v": 12}"#), |it| it.v = Id::Number(12));
}

#[test]
fn the_last_variants_of_any_enum_may_be_untagged() {
    #[derive(Bindable, Debug, PartialEq)]
    enum Colour {
        Red,
        Rgb(u8, u8, u8),
        #[bind(untagged)]
        Named(String),
    }

    let colours = made::<Vec<Colour>>(strict(r#"["Red", {"Rgb": [1, 2, 3]}, "teal"]"#));
    assert_eq!(colours, [Colour::Red, Colour::Rgb(1, 2, 3), Colour::Named("teal".into())]);
}

static PARSES: AtomicUsize = AtomicUsize::new(0);

#[derive(Bindable)]
#[bind(from_str)]
struct Counted;

impl FromStr for Counted {
    type Err = ();

    fn from_str(_: &str) -> Result<Self, ()> {
        PARSES.fetch_add(1, Ordering::Relaxed);
        Ok(Self)
    }
}

impl std::fmt::Display for Counted {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("x")
    }
}

#[test]
fn depth_does_not_multiply_the_work() {
    /// Each level fails two variants only after it has read all below it.
    #[derive(Bindable)]
    #[bind(untagged)]
    enum Tree {
        Leaf(Counted),
        A { inner: Box<Self>, a: u8 },
        B { inner: Box<Self>, b: u8 },
        C { inner: Box<Self> },
        Rows(Vec<Self>),
        Entries(BTreeMap<String, Self>),
    }

    let parses = |depth: usize| {
        let text = format!(r#"{}"x"{}"#, r#"{"inner": ["#.repeat(depth), "]}".repeat(depth));
        let binder = Binder::<Tree>::builder().max_depth(128).build().unwrap();
        PARSES.store(0, Ordering::Relaxed);
        assert!(binder.construct(strict(&text)).into_result().is_ok());
        PARSES.load(Ordering::Relaxed)
    };
    assert_eq!(parses(63), parses(2));
}

#[test]
fn the_stronger_layer_chooses() {
    let (circle, square) = (r#"{"radius": 1, "filled": true}"#, r#"{"side": 2}"#);
    for input in [json, strict] {
        assert_eq!(
            made::<Figure>(input(circle).overlay(input(square))),
            Figure::Square { side: 2 }
        );
        assert_eq!(
            made::<Figure>(input(square).overlay(input(circle))),
            Figure::Circle { radius: 1, filled: Some(true) }
        );
        assert_eq!(
            made::<Figure>(input(circle).overlay(input(r#"{"radius": 3}"#))),
            Figure::Circle { radius: 3, filled: Some(true) }
        );
    }
    let over_number = |value| made::<One<Id>>(form("v=1").overlay(json(value))).v;
    assert_eq!(over_number(r#"{"v": "12"}"#), Id::Text("12".into()));
    assert_eq!(over_number(r#"{"v": null}"#), Id::Nothing);
}

#[test]
fn a_read_only_variant_stays_when_any_input_sends_its_name() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    enum Role {
        Guest,
        #[bind(read_only)]
        Owner,
        #[bind(untagged)]
        Custom(String),
    }

    let (owner, guest) = (Editor::new(One { v: Role::Owner }), Editor::new(One { v: Role::Guest }));
    for input in [json, strict] {
        owner.ignores(input(r#"{"v": "Owner"}"#));
        owner.binds(input(r#"{"v": "Guest"}"#), |it| it.v = Role::Guest);
        guest.binds(input(r#"{"v": "Owner"}"#), |it| it.v = Role::Custom("Owner".into()));
    }
}

#[test]
fn a_repeated_name_or_a_split_text_fills_a_list_or_tuple_of_them() {
    let both = [Id::Number(1), Id::Text("a".into())];
    assert_eq!(made::<One<Vec<Id>>>(form("v=1&v=a")).v, both);
    assert_eq!(made::<One<Vec<Id>>>(form("v=1")).v, [Id::Number(1)]);
    assert_eq!(made::<One<(Id, Id)>>(form("v=1&v=a")).v, both.clone().into());
    let editor = Editor::new(One { v: vec![Id::Nothing] }).with(|it| it.split_lists(','));
    editor.binds(form("v=1,a"), |it| it.v = both.into());
    assert_eq!(making::<One<Vec<Figure>>>(form("v=1&v=2")), ["v: typeMismatch"]);
}

#[test]
fn a_lone_value_is_not_wrapped_in_a_list_of_the_enum_itself() {
    #[derive(Bindable, Debug, PartialEq)]
    #[bind(untagged)]
    enum Nested {
        List(Vec<Self>),
        Grid(Vec<Vec<Self>>),
        Leaf(u8),
    }

    assert_eq!(made::<One<Nested>>(form("v=7")).v, Nested::Leaf(7));
    let list = Nested::List(vec![Nested::Leaf(7), Nested::Leaf(8)]);
    assert_eq!(made::<One<Nested>>(form("v=7&v=8")).v, list);
    assert_eq!(making::<One<Nested>>(form("v=x")), ["v: typeMismatch"]);
}

#[test]
fn trim_and_clean_reach_a_variants_text() {
    #[derive(Bindable)]
    struct Search {
        #[bind(trim)]
        trimmed: Id,
        #[bind(clean = str::to_lowercase)]
        cleaned: Vec<Id>,
    }

    let document = r#"{"trimmed": " a ", "cleaned": ["B"]}"#;
    for input in [form("trimmed=+a+&cleaned=B"), json(document), strict(document)] {
        let Search { trimmed, cleaned } = made(input);
        assert_eq!((trimmed, cleaned), (Id::Text("a".into()), vec![Id::Text("b".into())]));
    }
}

#[test]
fn a_querys_map_keeps_the_last_repeat_unless_a_variant_is_a_list() {
    #[derive(Bindable, Debug, PartialEq)]
    #[bind(untagged)]
    enum Plain {
        Number(u32),
        Text(String),
    }

    fn read<T: Bindable>() -> Option<T> {
        let query = form("k=1&k=2").into_flat(BTreeMap::<String, T>::SHAPE, 10);
        made::<BTreeMap<String, T>>(query).remove("k")
    }
    assert_eq!(read(), Some(Plain::Number(2)));
    assert_eq!(read(), Some(Id::Many(vec![1, 2])));
}
