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

#[test]
fn a_query_has_all_of_the_document_but_its_secrets() {
    #[derive(Bindable, Debug, PartialEq)]
    struct Login {
        user: String,
        #[bind(secret)]
        password: Option<String>,
        pin: (u8, Option<Pin>),
    }

    #[derive(Bindable, Debug, PartialEq)]
    struct Pin(#[bind(secret)] u16);

    #[derive(Bindable, Debug, PartialEq)]
    struct Job {
        #[bind(json)]
        logins: Vec<Login>,
    }

    let job =
        |password, pin| Job { logins: vec![Login { user: "ada".into(), password, pin: (1, pin) }] };
    let (binder, stored) = (Binder::new(), job(Some("hunter2".into()), Some(Pin(4711))));
    let values = binder.to_values(&stored);
    assert_eq!(values.get("logins"), Some(r#"[{"user":"ada","pin":[1,null]}]"#));
    assert_eq!(made::<Job>(values), job(None, None));
    assert_eq!(made::<Job>(form(&binder.to_query(&stored))), job(None, None));
}
