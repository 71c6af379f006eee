//! What is not bound leaves no trace in the target.

use binder_core::Bindable;

use crate::model::{item, order};
use crate::support::{Editor, form, json, pairs, texts};

#[test]
fn an_unknown_name_grows_nothing() {
    order().ignores(pairs("billing.nope=1&items[5].nope=1&items[5].id=1&attrs[n].x=1"));
    order().ignores(json(r#"{"billing": {"nope": 1}}"#));
}

#[test]
fn a_refused_name_grows_nothing() {
    order().with(|binder| binder.deny(["*.verified", "*.price"])).refuses(
        pairs("billing.verified=on&items[5].price=1"),
        &["billing.verified: suppressed", "items[5].price: suppressed"],
    );
}

#[test]
fn a_missing_required_field_grows_nothing() {
    order()
        .with(|binder| binder.require(["billing.city", "tags[5]"]))
        .refuses(pairs("billing.city=&tags[5]="), &["billing.city: required", "tags[5]: required"]);
}

#[test]
fn with_auto_grow_off_nothing_grows() {
    let editor = order().with(|binder| binder.auto_grow(false));
    for path in ["billing.city", "tags[2]", "items[2].qty", "attrs[n]"] {
        editor.refuses([(path, "1")].into(), &[&format!("{path}: invalidPath")]);
    }
    editor.binds(form("tags[1]=z&attrs[k]=w&billing.city="), |o| {
        o.tags[1] = "z".into();
        o.attr("k", "w");
    });
    editor.binds(form("tags=x&tags=y&tags=z"), |o| o.tags = texts(&["x", "y", "z"]));
    let lenient = order().with(|binder| binder.auto_grow(false).ignore_invalid(true));
    lenient.ignores(form("billing.city=x&tags[2]=x"));
}

#[test]
fn a_plain_value_that_failed_is_not_added() {
    order().refuses(form("scores[5]=x"), &["scores[5]: typeMismatch"]);
    order().refuses(form("stock[8]=x"), &["stock[8]: typeMismatch"]);
    order().refuses(form("scores=3&scores=x"), &["scores: typeMismatch"]);
}

#[test]
fn only_a_struct_with_a_default_is_added_with_the_fields_that_did_bind() {
    #[derive(Bindable, Clone, Debug, Default, PartialEq)]
    #[bind(default)]
    struct Line {
        sku: String,
        qty: u32,
    }

    let input = || pairs("[0].sku=A&[0].qty=x");
    let adds = |lines: &mut Vec<Line>| lines.push(Line { sku: "A".into(), qty: 0 });
    Editor::new(Vec::new()).partly_binds(input(), adds, &["[0].qty: typeMismatch"]);
    let items = Editor::new(vec![item("A", 1)]);
    items.refuses(pairs("[1].sku=B&[1].qty=x"), &["[1].qty: typeMismatch"]);
}
