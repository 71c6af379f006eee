//! `#[bind(json)]` reads a field's text as a document.

use binder_core::{Bindable, Binder, Values};
use serde_json::{Value, json as value};

use crate::support::{Editor, form, json, made, making, notes};

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
struct Upload {
    #[bind(json)]
    meta: Option<Meta>,
    #[bind(json)]
    extra: Option<Value>,
}

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
struct Meta {
    #[check(range(max = 9))]
    width: u8,
    tags: Vec<String>,
    admin: bool,
}

fn stored() -> Upload {
    Upload {
        meta: Some(Meta { width: 1, tags: vec!["a\"".into()], admin: false }),
        extra: Some(value!(12)),
    }
}

#[test]
fn the_document_binds_with_errors_by_path() {
    assert_eq!(made::<Upload>(form(r#"meta={"width":1,"tags":["a\""]}&extra=12"#)), stored());
    assert_eq!(made::<Upload>(form("meta=&extra=")), Upload::default());
    assert_eq!(
        making::<Upload>(form(r#"meta={"width":10,"tags":[{}]}"#)),
        ["meta.tags[0]: typeMismatch", "meta.width: range"]
    );
    assert_eq!(
        made::<Upload>(json(r#"{"meta": {"width": 1, "tags": ["a\""]}, "extra": 12}"#)),
        stored()
    );
}

#[test]
fn text_that_is_no_json_says_where() {
    let bound = Binder::<Upload>::new().construct(form("meta={width}&extra=x"));
    assert_eq!(notes(bound.result()), ["meta: typeMismatch", "extra: typeMismatch"]);
    let error = bound.result().field_error("meta").unwrap();
    assert!(
        error.message().starts_with("Meta must be valid JSON")
            && error.message().contains("column 2")
    );
    assert_eq!(error.rejected(), Some("{width}"));
}

#[test]
fn policy_and_limits_hold_inside() {
    let editor = || Editor::new(stored());
    editor().with(|it| it.deny(["meta.admin"])).partly_binds(
        form(r#"meta={"width":2,"admin":true}"#),
        |it| it.meta.as_mut().unwrap().width = 2,
        &["meta.admin: suppressed"],
    );
    editor().with(|it| it.max_values(3)).refuses(form("extra=[1,2,3]"), &[": limitExceeded"]);
    editor().with(|it| it.max_depth(2)).refuses(form("extra=[[1]]"), &["extra: limitExceeded"]);
}

#[test]
fn a_form_shows_json_and_what_was_typed() {
    let binder = Binder::<Upload>::new();
    let drawn = binder.form(&stored()).field("meta").unwrap().text();
    assert_eq!(drawn, r#"{"width":1,"tags":["a\""],"admin":false}"#);
    Editor::new(stored())
        .ignores(Values::from([("meta", drawn), ("extra", "12".into())]).into_form());
    assert_eq!(made::<Upload>(form(&binder.to_query(&stored()))), stored());
    let typed = r#"{ "width": "x" }"#;
    assert_eq!(binder.construct([("meta", typed)]).form().field("meta").unwrap().text(), typed);
}

#[test]
fn text_that_is_no_json_is_an_error_though_a_part_is_denied() {
    #[derive(Bindable)]
    struct Rights {
        read: bool,
        admin: bool,
    }

    #[derive(Bindable)]
    struct Grant {
        #[bind(json)]
        rights: Option<Rights>,
    }

    let binder = Binder::<Grant>::builder().deny(["*.admin"]).build().unwrap();
    let bound = binder.construct([("rights", "x")]);
    assert_eq!(notes(bound.result()), ["rights: typeMismatch"]);
}

#[test]
fn a_json_string_reaches_an_untagged_variant() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    #[bind(untagged)]
    enum Id {
        Number(u32),
        Name(String),
    }

    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Filter {
        #[bind(json)]
        id: Id,
    }

    assert_eq!(made::<Filter>(form("id=12")).id, Id::Number(12));
    assert_eq!(made::<Filter>(form(r#"id="12""#)).id, Id::Name("12".into()));
    Editor::new(Filter { id: Id::Number(1) })
        .binds(form(r#"id="a""#), |it| it.id = Id::Name("a".into()));
}
