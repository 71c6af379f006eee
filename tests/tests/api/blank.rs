//! What blanks and nulls set, and what `required` demands.

use binder_core::{Bindable, Binder, Value, Values};

use crate::model::{Order, address, order};
use crate::support::{Editor, form, json, made, making, notes, pairs};

#[test]
fn a_blank_sets_the_empty_value_of_the_type() {
    order().binds(pairs("paid="), |o| o.paid = false);
    order().binds(pairs("shipping.zip= "), |o| o.ship().zip = None);
    order().binds(pairs("shipping="), |o| o.shipping = None);
    order().binds(pairs("tags="), |o| o.tags.clear());
    order().binds(pairs("scores=\t"), |o| o.scores.clear());
    order().binds(pairs("labels="), |o| o.labels.clear());
    order().binds(pairs("attrs="), |o| o.attrs.clear());
}

#[test]
fn text_keeps_what_was_sent() {
    order().binds(pairs("title="), |o| o.title.clear());
    order().binds(form("title=++"), |o| o.title = "  ".into());
    order().binds(pairs("giftNote= "), |o| o.gift_note = Some(" ".into()));
}

#[test]
fn a_type_with_no_empty_value_takes_the_fields_own_default_or_is_required() {
    order().binds(pairs("copies="), |o| o.copies = 1);
    assert_eq!(made::<Order>(pairs("title=t&count=1&copies= ")).copies, 1);
    order().refuses(pairs("count="), &["count: required"]);
    order().refuses(pairs("scores[0]=&stock[7]="), &["scores[0]: required", "stock[7]: required"]);
}

#[test]
fn an_empty_value_beats_the_default_and_a_structs_default_is_not_the_fields_own() {
    #[derive(Bindable, Debug, Default, PartialEq)]
    #[bind(default)]
    struct Search {
        #[bind(default = true)]
        exact: bool,
        #[bind(default = Some(10))]
        limit: Option<u8>,
        page: u8,
    }

    assert_eq!(made::<Search>(pairs("")), Search { exact: true, limit: Some(10), page: 0 });
    assert_eq!(made::<Search>(pairs("exact=&limit=")), Search::default());
    assert_eq!(making::<Search>(pairs("page=")), ["page: required"]);
}

#[test]
fn null_clears_options_and_collections_and_removes_entries() {
    let null = |name: &str| Values::from([(name, Value::Null)]);
    order().binds(null("giftNote"), |o| o.gift_note = None);
    order().binds(null("payment"), |o| o.payment = None);
    order().binds(null("items"), |o| o.items.clear());
    order().binds(null("attrs"), |o| o.attrs.clear());
    order().binds(null("stock[07]"), |o| o.stock.clear());
    order().ignores(null("attrs[absent]"));
    for name in ["title", "count", "copies", "paid", "tags[0]", "items[0]", "payment.type"] {
        order().refuses(null(name), &[&format!("{name}: required")]);
    }
}

#[test]
fn a_required_path_needs_one_value_that_is_not_blank_on_it_or_below_it() {
    let editor = order().with(|binder| binder.require(["billing"]));
    for input in [pairs(""), pairs("billing="), form("billing.city=+"), json(r#"{"billing": {}}"#)]
    {
        editor.refuses(input, &["billing: required"]);
    }
    editor.binds(form("billing.zip=&billing.city=Lima"), |o| o.billing = Some(address("Lima")));

    let editor = order().with(|binder| binder.require(["paid", "tags"]));
    editor.refuses(form("_paid=on&tags=&tags="), &["paid: required", "tags: required"]);
    editor.binds(form("paid=false&tags=&tags=a"), |o| (o.paid, o.tags) = (false, vec!["a".into()]));
}

#[test]
fn a_required_wildcard_holds_for_each_row_that_is_sent() {
    let editor = order().with(|binder| binder.require(["items[*].sku"]));
    editor.ignores(form(""));
    editor.partly_binds(
        form("items[0].sku=Z&items[1].qty=9"),
        |o| (o.items[0].sku, o.items[1].qty) = ("Z".into(), 9),
        &["items[1].sku: required"],
    );
}

#[test]
fn a_field_of_one_variant_is_not_required_of_another() {
    let editor = order().with(|binder| binder.require(["payment.iban"]));
    editor.ignores(form("payment.type=card"));
    editor.refuses(form("payment.type=bank&payment.iban="), &["payment.iban: required"]);
}

#[test]
fn a_required_field_that_waits_for_its_tag_was_still_sent() {
    let editor = order().with(|binder| binder.require(["payment.iban"]));
    editor.refuses(form("payment.type=gold&payment.iban=NO1"), &["payment.type: typeMismatch"]);
}

#[test]
fn a_field_that_both_the_binder_and_its_struct_need_is_reported_once() {
    let binder = Binder::<Order>::builder().require(["title"]).build().unwrap();
    assert_eq!(notes(binder.construct(form("count=1")).result()), ["title: required"]);
}

#[test]
fn the_required_attribute_holds_in_bind_and_construct() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Post {
        #[bind(required)]
        title: String,
        #[bind(required)]
        tags: Vec<String>,
    }

    let both = ["title: required", "tags: required"];
    let post = Editor::new(Post { title: "t".into(), tags: vec!["a".into()] });
    for input in [form(""), form("title=+&tags="), json(r#"{"title": null, "tags": []}"#)] {
        assert_eq!(making::<Post>(input.clone()), both);
        post.refuses(input, &both);
    }
}

#[test]
fn the_required_attribute_holds_in_a_flattened_struct_as_among_its_siblings() {
    #[derive(Bindable, Clone, Debug, Default, PartialEq)]
    struct Consent {
        #[bind(required)]
        terms: bool,
    }

    #[derive(Bindable, Clone, Debug, Default, PartialEq)]
    struct Signup {
        age: u8,
        #[bind(flatten)]
        consent: Consent,
    }

    assert_eq!(making::<Signup>(form("age=1")), ["terms: required"]);
    Editor::new(Signup::default()).partly_binds(form("age=1"), |s| s.age = 1, &["terms: required"]);
}
