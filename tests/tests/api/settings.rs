//! The builder settings that no behaviour rule covers.

use binder_core::{Bindable, Binder};

use crate::model::{Address, Order, Payment, address, order, stored};
use crate::support::{Editor, form};

#[test]
fn the_object_name_is_target_unless_set() {
    assert_eq!(Binder::new().validate(&stored()).object_name(), "target");
    let named = Binder::builder().object_name("order").build().unwrap();
    assert_eq!(named.validate(&stored()).object_name(), "order");
}

#[test]
fn patterns_come_from_any_iterator_and_add_up() {
    let owned = vec![String::from("title")];
    let editor = order().with(|binder| binder.allow(&owned).allow("count,paid".split(',')));
    editor.partly_binds(
        form("title=x&count=1&copies=1"),
        |o| (o.title, o.count) = ("x".into(), 1),
        &["copies: suppressed"],
    );
}

#[test]
fn ignore_case_relaxes_names_aliases_tags_and_variants_but_not_keys() {
    let editor = order().with(|binder| binder.ignore_case(true));
    editor.binds(form("MEMO=x&Payment.TYPE=CASH&ATTRS.K=w&_PAID=on"), |o| {
        (o.gift_note, o.payment, o.paid) = (Some("x".into()), Some(Payment::Cash), false);
        o.attr("K", "w");
    });
    editor.refuses(form("ITEMS[0].QTY=x"), &["items[0].qty: typeMismatch"]);
}

#[test]
fn with_ignore_case_an_exact_name_still_wins() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Sizes {
        #[bind(rename = "mb")]
        millibits: u8,
        #[bind(rename = "MB")]
        megabytes: u8,
    }

    let editor = Editor::new(Sizes { millibits: 0, megabytes: 0 }).with(|b| b.ignore_case(true));
    editor.binds(form("MB=1"), |sizes| sizes.megabytes = 1);
}

#[test]
fn a_declarative_binder_sets_only_what_is_allowed_but_still_constructs() {
    order().with(|binder| binder.declarative(true)).ignores(form("count=1"));
    let allowing = order().with(|binder| binder.declarative(true).allow(["count"]));
    allowing.partly_binds(form("count=1&title=x"), |o| o.count = 1, &["title: suppressed"]);
    let binder = Binder::<Address>::builder().declarative(true).build().unwrap();
    assert_eq!(binder.construct(form("city=Oslo")).into_result().unwrap(), address("Oslo"));
}

#[test]
fn settings_that_cannot_work_fail_the_build_by_name() {
    let builder = Binder::<Order>::builder;
    for (builder, setting) in [
        (builder().max_depth(129), "max_depth"),
        (builder().marker_prefix("!"), "marker_prefix"),
        (builder().default_prefix("x".repeat(17)), "default_prefix"),
    ] {
        assert!(builder.build().unwrap_err().to_string().contains(setting), "{setting}");
    }
}
