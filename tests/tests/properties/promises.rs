//! What must hold for any input at all. The `bind` fuzz target checks the same.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use binder_core::{Binder, BindingResult, Form, Values};

use crate::model::{Node, Payment, Row, SECRET, STORED};

pub(crate) static OPEN: LazyLock<Binder<Node>> = LazyLock::new(Binder::new);

pub(crate) static STRICT: LazyLock<Binder<Node>> = LazyLock::new(|| {
    let builder = Binder::builder().ignore_unknown(false).ignore_case(true).split_lists(',');
    builder.build().unwrap()
});

pub(crate) static FIXED: LazyLock<Binder<Node>> = LazyLock::new(|| {
    Binder::builder().auto_grow(false).require(["rows[*].sku"]).max_depth(4).build().unwrap()
});

pub(crate) static DENYING: LazyLock<Binder<Node>> = LazyLock::new(|| {
    let patterns = ["*admin", "*.price", "attrs[locked]", "byId[1]", "scores[0]"];
    Binder::builder().deny(patterns).build().unwrap()
});

pub(crate) static ALLOWING: LazyLock<Binder<Node>> = LazyLock::new(|| {
    Binder::builder().allow(["title", "tags", "rows[*].qty", "next.*", "level"]).build().unwrap()
});

pub(crate) fn binders() -> [&'static Binder<Node>; 5] {
    [&OPEN, &STRICT, &FIXED, &DENYING, &ALLOWING]
}

pub(crate) fn bind(binder: &Binder<Node>, stored: &Node, input: &Values) -> (Node, BindingResult) {
    let mut target = stored.clone();
    let result = binder.bind(&mut target, input.clone());
    (target, result)
}

/// Every error can be read back, and a call with none leaves a valid value.
pub(crate) fn result_is_coherent(binder: &Binder<Node>, value: Option<&Node>, of: &BindingResult) {
    for error in of.field_errors() {
        assert_eq!(error.codes().last().unwrap(), error.code());
        assert!(!error.message().is_empty() && !error.message_in("zh").is_empty());
        if matches!(error.code(), "required" | "length" | "range") {
            assert!(binder.is_readable(error.field()), "{error:?}");
            assert!(of.field_errors_at(error.field()).any(|e| e.code() == error.code()), "{of:?}");
        }
    }
    let json = serde_json::to_value(of).unwrap();
    assert_eq!(json["errors"].as_array().unwrap().len(), of.error_count());
    if !of.has_errors() {
        let check = binder.validate(value.expect("no error, so there is a value"));
        assert!(!check.has_errors(), "{check:?}");
    }
}

/// All that [`DENYING`] protects, unless it has its default value.
pub(crate) fn denied(root: &Node) -> BTreeSet<String> {
    let mut facts = BTreeSet::new();
    facts.extend(root.attrs.get("locked").map(|text| format!("locked {text}")));
    facts.extend(root.by_id.get(&1).map(|row| format!("{row:?}")));
    facts.extend(root.scores.first().filter(|n| **n != 0).map(|n| format!("score {n}")));
    let mut waiting = vec![(String::new(), root)];
    while let Some((at, node)) = waiting.pop() {
        let mut note = |name: String, value: u8| {
            facts.extend((value != 0).then(|| format!("{at}{name} {value}")));
        };
        note("admin".into(), node.admin.into());
        (0..).zip(&node.rows).for_each(|(index, row)| note(format!("rows.{index}"), row.price));
        node.by_id.iter().for_each(|(key, row)| note(format!("byId.{key}"), row.price));
        if let Some(Payment::Invoice { price, .. }) = node.payment {
            note("payment".into(), price);
        }
        if let Some(mut more) = node.more.clone() {
            note("meta".into(), more.meta.as_ref().map_or(0, |row| row.price));
            more.deliveries().into_iter().for_each(|(at, parcel)| note(at, parcel.price));
        }
        waiting.extend(node.next.as_deref().map(|next| (format!("{at}next."), next)));
        waiting.extend((0..).zip(&node.children).map(|(i, child)| (format!("{at}{i}."), child)));
    }
    facts
}

/// `before` is the default value if `after` was constructed.
pub(crate) fn only_allowed_fields_differ(before: &Node, after: &Node) {
    let mut expected = before.clone();
    (expected.title, expected.tags) = (after.title.clone(), after.tags.clone());
    expected.login.level = after.login.level;
    // What is in `next` may change, but `next` may not be cleared.
    expected.next = after.next.clone().or(expected.next);
    expected.rows.resize(after.rows.len().max(before.rows.len()), Row::default());
    expected.rows.iter_mut().zip(&after.rows).for_each(|(row, new)| row.qty = new.qty);
    assert_eq!(*after, expected);
}

/// Below the top, they are reset along with a value that is replaced.
pub(crate) fn unwritable_fields_are_kept(before: &Node, after: &Node) {
    assert_eq!((after.version, after.cache), (before.version, before.cache));
    after.with_each(|node| {
        assert!([(0, 0), (STORED, STORED)].contains(&(node.version, node.cache)));
    });
}

/// Returns whether `apply` held back something that `bind` wrote.
pub(crate) fn apply_is_all_or_nothing(
    binder: &Binder<Node>,
    stored: &Node,
    input: &Values,
) -> bool {
    let (bound, result) = bind(binder, stored, input);
    let mut applied = stored.clone();
    match binder.apply(&mut applied, input.clone()) {
        Ok(_) => assert!(!result.has_errors() && applied == bound),
        Err(error) => {
            assert_eq!(applied, *stored);
            assert_eq!(error.result().changed().len(), 0);
            assert_eq!(error.result().error_count(), result.error_count());
        }
    }
    applied != bound
}

/// Binder cannot see a skipped field, so its being reset is no change.
pub(crate) fn changes_are_reported(before: &Node, after: &Node, result: &BindingResult) {
    let visible = |node: &Node| node.with_each(|node| node.cache = 0);
    if visible(before) == visible(after) {
        // Where gaps close, a row that is removed and an equal one that is added are both listed.
        let is_removal = |path: &str| path.contains("rows[") && path.ends_with(']');
        assert!(result.changed().len() == 0 || result.changed().any(is_removal), "{result:?}");
    } else {
        assert_ne!(result.changed().len(), 0, "{result:?}");
    }
}

#[track_caller]
fn assert_no_secret(output: &str) {
    assert!(!output.contains(&SECRET.to_string()), "{output}");
}

pub(crate) fn result_shows_no_secret(binder: &Binder<Node>, value: &Node, result: &BindingResult) {
    assert_no_secret(&format!("{result:?} {}", serde_json::to_string(result).unwrap()));
    if let Err(error) = result.clone().into_result() {
        assert_no_secret(&format!("{error} {error:?}"));
    }
    for error in result.field_errors() {
        let source = std::error::Error::source(error).map(|source| format!("{source} {source:?}"));
        assert_no_secret(&format!("{error} {source:?} {:?}", error.message_in("de")));
    }
    let secrets = [
        "password",
        "pins",
        "pins[0]",
        "payment",
        "payment.cvc",
        "next.password",
        "more.outer",
        "more.either[1]",
        "more.events[0].c",
    ];
    for path in result.field_errors().map(|error| error.field()).chain(secrets) {
        let shown = (result.submitted(path), result.field_value(value, path));
        assert_no_secret(&format!("{shown:?} {:?}", binder.get_text(value, path)));
    }
    assert_no_secret(&format!("{:?}", binder.to_values(value).iter().collect::<Vec<_>>()));
    assert_no_secret(&binder.to_query(value));
}

/// Draws each field that exists. Serializing would add new rows, at many times the cost.
pub(crate) fn form_shows_errors_and_no_secret(form: &Form, result: &BindingResult) {
    // The error that keeps a row button from saving is not shown.
    let shown = if result.is_row_press() { 0 } else { result.error_count() };
    assert_eq!(form.errors().len(), shown);
    assert_no_secret(&format!("{form:?} {:?}", form.errors()));
    let mut waiting = form.fields();
    while let Some(field) = waiting.pop() {
        assert_no_secret(&format!("{field:?} {:?}", (field.text(), field.values())));
        if !field.name().ends_with("next.next") && field.name().matches("inner").count() < 2 {
            waiting.extend(field.fields().into_iter().chain(field.rows()));
        }
    }
}
