//! Strict input binds as `serde_json` reads, and still reports every error.

use std::collections::BTreeMap;
use std::time::Duration;

use binder_core::{Bindable, Binder, Values};

use crate::support::{Editor, form, json, made, making, notes, strict};

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
struct Post {
    title: String,
    views: u32,
    draft: bool,
    tags: Vec<String>,
    author: Author,
    note: Option<String>,
}

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
struct Author {
    #[bind(alias = "nick")]
    name: Option<String>,
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct One<T> {
    v: T,
}

fn refused<T: Bindable>(value: &str) -> Vec<String> {
    making::<One<T>>(strict(&format!(r#"{{"v": {value}}}"#)))
}

fn read<T: Bindable>(value: &str) -> T {
    made::<One<T>>(strict(&format!(r#"{{"v": {value}}}"#))).v
}

#[test]
fn a_value_must_have_its_fields_type() {
    let sent =
        r#"{"title": 12, "views": "3", "draft": "true", "tags": "a", "author": "x", "note": 1}"#;
    let fields = ["title", "views", "draft", "tags", "author", "note"];
    assert_eq!(making::<Post>(strict(sent)), fields.map(|field| format!("{field}: typeMismatch")));
    assert_eq!(refused::<bool>("1"), ["v: typeMismatch"]);
    assert_eq!(refused::<BTreeMap<String, u8>>("[]"), ["v: typeMismatch"]);
    assert_eq!(read::<u8>("1.0"), 1);
}

#[test]
fn a_quoted_number_or_boolean_is_told_so() {
    let bound = Binder::<Post>::new().construct(strict(r#"{"views": "3", "draft": "yes"}"#));
    let message = |path| bound.result().field_error(path).unwrap().message();
    assert_eq!(message("views"), "Views must be a number, without quotes");
    assert_eq!(message("draft"), "Draft must be true or false, without quotes");

    let bound = Binder::<Post>::new().construct(strict(r#"{"draft": 1}"#));
    assert_eq!(
        bound.result().field_error("draft").unwrap().message(),
        "Draft must be true or false"
    );
}

#[test]
fn only_an_option_or_a_default_may_be_missing() {
    let missing = ["title", "views", "draft", "tags", "author"];
    assert_eq!(making::<Post>(strict("{}")), missing.map(|field| format!("{field}: required")));
    assert_eq!(refused::<(u8, Option<u8>)>("[1]"), ["v[1]: required"]);
    assert_eq!(refused::<[u8; 2]>("[1]"), ["v: typeMismatch"]);
    assert_eq!(read::<Option<Author>>(r#"{"unknown": 1}"#), Some(Author::default()));
}

#[test]
fn a_denied_field_is_not_asked_for() {
    let binder = Binder::<Post>::builder().deny(["draft", "tags"]).build().unwrap();
    let bound =
        binder.construct(strict(r#"{"title": "", "views": 1, "author": {}, "draft": true}"#));
    assert_eq!(notes(bound.result()), ["draft: suppressed"]);
    assert!(!bound.value().unwrap().draft);
}

#[test]
fn there_are_no_blanks_and_nothing_is_trimmed() {
    #[derive(Bindable, Debug, PartialEq)]
    enum Size {
        Small,
    }

    assert_eq!(refused::<Option<u8>>(r#""""#), ["v: typeMismatch"]);
    assert_eq!(refused::<Vec<u8>>(r#""""#), ["v: typeMismatch"]);
    assert_eq!(refused::<Size>(r#"" Small""#), ["v: typeMismatch"]);
    assert_eq!(read::<Size>(r#"{"Small": null}"#), Size::Small);
    assert_eq!(read::<Option<String>>(r#""""#).as_deref(), Some(""));
    assert_eq!(refused::<BTreeMap<u8, u8>>(r#"{"07": 1}"#), ["v[07]: typeMismatch"]);
}

#[test]
fn a_required_field_still_refuses_a_blank() {
    #[derive(Bindable)]
    struct Named {
        #[bind(required)]
        name: String,
    }

    assert_eq!(making::<Named>(strict(r#"{"name": " "}"#)), ["name: required"]);
}

#[test]
fn null_is_a_value_in_construct() {
    assert_eq!(refused::<Vec<u8>>("null"), ["v: required"]);
    assert_eq!(read::<BTreeMap<String, Option<u8>>>(r#"{"a": null}"#), [("a".into(), None)].into());
    assert_eq!(refused::<BTreeMap<String, u8>>(r#"{"a": null}"#), ["v[a]: required"]);
    read::<()>("null");
    assert_eq!(refused::<()>("{}"), ["v: typeMismatch"]);
}

#[test]
fn every_key_is_literal_and_comes_once() {
    assert_eq!(made::<One<Option<Author>>>(strict(r#"{"v.name": "x"}"#)).v, None);
    assert_eq!(refused::<Author>(r#"{"name": "a", "nick": "b"}"#), ["v.name: duplicateKey"]);
    assert_eq!(making::<One<Vec<u8>>>(strict(r#"{"v": [1], "v": [2]}"#)), ["v: duplicateKey"]);
    assert_eq!(refused::<BTreeMap<String, u8>>(r#"{"a": 1, "a": 2}"#), ["v[a]: duplicateKey"]);
}

#[test]
fn the_document_must_be_what_the_target_is() {
    assert_eq!(making::<Vec<u8>>(strict("{}")), [": typeMismatch"]);
    assert_eq!(making::<Vec<u8>>(strict(r#"{"0": 1}"#)), [": typeMismatch"]);
    assert_eq!(made::<u8>(strict("7")), 7);
    assert_eq!(made::<Option<Author>>(strict("{}")), Some(Author::default()));
    assert_eq!(made::<Option<Author>>(strict("null")), None);
}

#[test]
fn a_type_is_spelled_as_serde_spells_it() {
    assert_eq!(read::<Duration>(r#"{"secs": 2, "nanos": 5}"#), Duration::new(2, 5));
    assert_eq!(refused::<Duration>(r#""2s""#), ["v: typeMismatch"]);
    assert_eq!(refused::<chrono::NaiveDateTime>(r#""2031-03-09 14:30""#), ["v: typeMismatch"]);
}

#[test]
fn apply_still_merges() {
    let stored = Post { tags: vec!["a".into()], note: Some("n".into()), ..Post::default() };
    let editor = Editor::new(stored);
    editor.binds(strict(r#"{"author": {"name": "Ada"}, "note": null, "tags": null}"#), |post| {
        (post.author.name, post.note, post.tags) = (Some("Ada".into()), None, Vec::new());
    });
    editor.refuses(strict(r#"{"views": "3"}"#), &["views: typeMismatch"]);
}

#[test]
fn a_layer_that_is_not_strict_keeps_its_conversions() {
    let values = strict(r#"{"v": 1}"#).overlay(Values::from([("v", "2")]));
    assert_eq!(made::<One<u8>>(values).v, 2);
}

#[test]
fn a_nested_option_tells_null_from_absent() {
    type Patch = One<Option<Option<u8>>>;
    for (input, expected) in [
        (json("{}"), None),
        (json(r#"{"v": null}"#), Some(None)),
        (strict(r#"{"v": null}"#), Some(None)),
        (form("v="), Some(None)),
        (form("v=3"), Some(Some(3))),
    ] {
        assert_eq!(made::<Patch>(input).v, expected);
    }
    Editor::new(Patch { v: None }).binds(json(r#"{"v": null}"#), |it| it.v = Some(None));
}

#[test]
fn a_row_that_fails_is_not_missing_as_well() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Switch {
        on: bool,
    }

    let rows = r#"{"v": [{"on": 1}, {"on": true}, {"on": 0}]}"#;
    let errors = ["v[0].on: typeMismatch", "v[2].on: typeMismatch"];
    Editor::new(One { v: Vec::<Switch>::new() }).refuses(strict(rows), &errors);
    Editor::new(One { v: [false; 2] })
        .refuses(strict(r#"{"v": [1, true]}"#), &["v[0]: typeMismatch"]);
}

#[test]
fn policy_does_not_hide_a_value_of_the_wrong_kind() {
    let stored = One { v: Some(vec![Author { name: Some("Ada".into()) }]) };
    let editor = Editor::new(stored).with(|it| it.allow(["v[*].name"]));
    editor.refuses(strict(r#"{"v": 5}"#), &["v: typeMismatch"]);
    editor.refuses(strict(r#"{"v": null}"#), &["v: suppressed"]);

    let binder = Binder::<One<Option<Post>>>::builder().deny(["v.author"]).build().unwrap();
    for value in ["5", r#""a""#, "[]"] {
        let bound = binder.construct(strict(&format!(r#"{{"v": {value}}}"#)));
        assert_eq!(notes(bound.result()), ["v: typeMismatch"]);
    }
    let post = r#"{"v": {"title": "", "views": 0, "draft": false, "tags": [], "author": 5}}"#;
    assert_eq!(notes(binder.construct(strict(post)).result()), ["v.author: suppressed"]);

    #[derive(Bindable)]
    #[bind(tag = "type")]
    enum Role {
        Staff { admin: bool },
    }

    let binder = Binder::<One<Option<Role>>>::builder().deny(["v.admin"]).build().unwrap();
    assert_eq!(notes(binder.construct(strict(r#"{"v": "Staff"}"#)).result()), ["v: typeMismatch"]);
}

#[test]
fn the_parts_of_split_text_are_converted() {
    #[derive(Bindable)]
    struct Filter {
        #[bind(split = ',')]
        ids: Vec<u8>,
        #[bind(split = ',')]
        pair: (u8, bool),
    }

    let binder = Binder::<Filter>::new();
    let filter = binder.construct(strict(r#"{"ids": "1, 2", "pair": "3,true"}"#));
    let filter = filter.into_result().unwrap();
    assert_eq!((filter.ids, filter.pair), (vec![1, 2], (3, true)));

    let bound = binder.construct(strict(r#"{"ids": ["1"], "pair": "x,true"}"#));
    assert_eq!(notes(bound.result()), ["ids[0]: typeMismatch", "pair[0]: typeMismatch"]);
}

#[test]
fn a_variant_without_data_knows_the_content_name_in_any_case() {
    #[derive(Bindable)]
    #[bind(tag = "t", content = "c")]
    enum Event {
        Ping,
    }

    let binder = || Binder::<Event>::builder().ignore_case(true);
    let bound = binder().build().unwrap().construct(strict(r#"{"t": "Ping", "C": 1}"#));
    assert_eq!(notes(bound.result()), ["C: unknownField"]);
    let closed = binder().ignore_unknown(false).build().unwrap();
    assert!(!closed.construct(strict(r#"{"t": "Ping", "C": null}"#)).result().has_errors());
}

#[test]
fn policy_does_not_hide_an_array_for_an_externally_tagged_enum() {
    #[derive(Bindable)]
    enum Role {
        Staff { admin: bool },
    }

    let binder = Binder::<One<Option<Role>>>::builder().deny(["*.admin"]).build().unwrap();
    for sent in [r#"{"v": []}"#, r#"{"v": [1]}"#] {
        assert_eq!(notes(binder.construct(strict(sent)).result()), ["v: typeMismatch"]);
    }
}
