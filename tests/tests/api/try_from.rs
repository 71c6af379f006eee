//! `#[bind(try_from = T)]` keeps a type's invariant.

use std::collections::BTreeMap;

use binder_core::{Bindable, Binder};

use crate::support::{Editor, form, json, made, making, notes, strict};

#[derive(Bindable, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[bind(try_from = String)]
struct Email(String);

impl TryFrom<String> for Email {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        if text.contains('@') {
            Ok(Self(text.to_lowercase()))
        } else {
            Err(format!("{text} has no @"))
        }
    }
}

#[derive(Bindable)]
struct Ends {
    #[check(range(max = 100))]
    from: u8,
    to: u8,
    note: Option<String>,
}

#[derive(Bindable, Clone, Debug, PartialEq)]
#[bind(try_from = Ends)]
struct Span {
    start: u8,
    len: u8,
}

impl TryFrom<Ends> for Span {
    type Error = &'static str;

    fn try_from(ends: Ends) -> Result<Self, &'static str> {
        Ok(Self {
            start: ends.from,
            len: ends.to.checked_sub(ends.from).ok_or("it ends before it starts")?,
        })
    }
}

impl From<Span> for Ends {
    fn from(span: Span) -> Self {
        Self { from: span.start, to: span.start + span.len, note: None }
    }
}

/// It has no way back to `Ends`.
#[derive(Bindable, Clone, Debug, PartialEq)]
#[bind(try_from = Ends)]
struct Summary(String);

impl From<Ends> for Summary {
    fn from(ends: Ends) -> Self {
        Self(format!("{}-{} {}", ends.from, ends.to, ends.note.unwrap_or_default()))
    }
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Booking {
    email: Email,
    span: Span,
}

fn stored() -> Booking {
    Booking { email: Email("a@b".into()), span: Span { start: 2, len: 3 } }
}

#[test]
fn a_refusal_is_an_error_on_the_field_with_its_reason() {
    assert_eq!(made::<Booking>(form("email=A@B&span.from=2&span.to=5")), stored());
    let bound = Binder::<Booking>::new().construct(form("email=ab&span.from=5&span.to=2"));
    assert_eq!(notes(bound.result()), ["email: typeMismatch", "span: typeMismatch"]);
    assert_eq!(
        bound.result().field_error("span").unwrap().message(),
        "Span was not accepted: it ends before it starts"
    );
}

#[test]
fn the_intermediate_types_errors_and_rules_are_reported() {
    assert_eq!(making::<Span>(strict(r#"{"from": 101, "to": 102}"#)), ["from: range"]);
    assert_eq!(
        making::<Span>(strict(r#"{"from": 101, "to": "x"}"#)),
        ["to: typeMismatch", "from: range"]
    );
    assert_eq!(
        notes(&Binder::<Span>::new().validate(&Span { start: 101, len: 0 })),
        ["from: range"]
    );
}

#[test]
fn a_patch_merges_into_what_the_value_converts_back_to() {
    let editor = Editor::new(stored());
    let result = editor.binds(json(r#"{"span": {"to": 9}}"#), |it| it.span.len = 7);
    assert!(result.changed().eq(["span.to"]));
    editor.refuses(json(r#"{"span": {"to": 1}}"#), &["span: typeMismatch"]);
    editor.refuses(json(r#"{"span": {"from": 101, "to": 200}}"#), &["span.from: range"]);
    editor.refuses(json(r#"{"span": {"from": 1, "to": "x"}}"#), &["span.to: typeMismatch"]);
    editor.ignores(form("email=a@b&span.from=2&span.to=5&span.note="));
    editor.ignores(json(r#"{"email": "A@b"}"#));
    editor.with(|it| it.deny(["span.from"])).partly_binds(
        form("span.from=0&span.to=6"),
        |it| it.span.len = 4,
        &["span.from: suppressed"],
    );
    assert_eq!(Binder::new().to_query(&stored()), "email=a%40b&span.from=2&span.to=5&span.note=");
}

#[test]
fn with_no_way_back_every_part_must_be_sent() {
    let editor = Editor::new(Summary("1-2 kept".into()));
    editor.refuses(json(r#"{"from": 1, "to": 3}"#), &["note: required"]);
    editor.binds(json(r#"{"from": 1, "to": 3, "note": "new"}"#), |it| it.0 = "1-3 new".into());
    editor.ignores(form("from=&to=&note="));
}

#[test]
fn a_key_is_converted_and_a_secrets_reason_is_dropped() {
    #[derive(Bindable)]
    struct Login {
        #[bind(secret)]
        email: Email,
    }

    assert_eq!(
        made::<BTreeMap<Email, u8>>(json(r#"{"A@b": 1}"#)),
        [(Email("a@b".into()), 1)].into()
    );
    assert_eq!(making::<BTreeMap<Email, u8>>(json(r#"{"ab": 1}"#)), ["ab: typeMismatch"]);
    let error =
        Binder::<Login>::new().construct(form("email=hunter2")).into_result().err().unwrap();
    assert!(!format!("{error} {error:?}").contains("hunter2"));
}

#[test]
fn the_intermediate_types_rules_run_on_a_key() {
    #[derive(Bindable)]
    struct Percent(#[check(range(max = 100))] u8);

    #[derive(Bindable, Debug, PartialEq, Eq, PartialOrd, Ord)]
    #[bind(try_from = Percent)]
    struct Permille(u16);

    impl From<Percent> for Permille {
        fn from(percent: Percent) -> Self {
            Self(u16::from(percent.0) * 10)
        }
    }

    type Steps = BTreeMap<Permille, bool>;
    for input in [json, strict] {
        assert_eq!(made::<Steps>(input(r#"{"100": true}"#)), [(Permille(1000), true)].into());
        assert_eq!(making::<Steps>(input(r#"{"101": true}"#)), ["101: range"]);
        assert_eq!(making::<Vec<Steps>>(input(r#"[{"101": true}]"#)), ["[0][101]: range"]);
    }
    assert_eq!(making::<Steps>(form("101=on")), ["101: range"]);
}

#[test]
fn they_run_on_a_filler_and_inside_a_value_that_serde_reads() {
    #[derive(Bindable, serde::Deserialize)]
    struct Count(#[check(range(min = 1))] u8);

    #[derive(Bindable, serde::Deserialize, Clone, Debug, PartialEq)]
    #[bind(serde)]
    #[serde(from = "Count")]
    struct Seats(u8);

    impl From<Count> for Seats {
        fn from(count: Count) -> Self {
            Self(count.0)
        }
    }

    impl From<Seats> for Count {
        fn from(seats: Seats) -> Self {
            Self(seats.0)
        }
    }

    #[derive(Bindable, Clone, Debug, Default, PartialEq)]
    struct Hall {
        tables: Vec<Seats>,
        #[bind(deserialize)]
        stage: Option<Seats>,
    }

    Editor::new(Hall::default()).refuses(form("tables[1]=2"), &["tables[0]: required"]);
    assert_eq!(made::<Hall>(json(r#"{"stage": 1}"#)).stage, Some(Seats(1)));
    assert_eq!(making::<Hall>(json(r#"{"stage": 0}"#)), ["stage: range"]);
}
