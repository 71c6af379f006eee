use binder_core::{Bindable, Binder, BindingResult, Hints, Messages, Rejection};
use serde_json::{json, to_value};

use crate::messages;

#[derive(Bindable)]
struct Item {
    #[bind(label = "Quantity")]
    qty: u8,
}

#[derive(Bindable)]
struct Order {
    items: Vec<Item>,
}

/// A result whose only error is a mismatch at `items[2].qty`.
fn mismatch(messages: Messages, locale: &str) -> BindingResult {
    let builder = Binder::<Order>::builder().object_name("order");
    let binder = builder.hints(&Hints::new().with_messages(messages)).build().unwrap();
    binder.construct_with([("items[2].qty", "x")], &Hints::new().with_locale(locale)).into_parts().1
}

fn said(catalogues: &[(&str, &str)], locale: &str) -> String {
    mismatch(messages(catalogues), locale).field_errors().next().unwrap().message()
}

#[test]
fn built_in_sentences_come_in_five_languages() {
    assert_eq!(said(&[], "en-GB"), "Quantity must be a whole number");
    assert_eq!(said(&[], "zh-Hans-CN"), "Quantity必须是整数");
    assert_eq!(said(&[], "DE_ch"), "„Quantity“ muss eine ganze Zahl sein");
    assert_eq!(said(&[], "fr"), "«\u{a0}Quantity\u{a0}» doit être un nombre entier");
    assert_eq!(said(&[], "es"), "«Quantity» debe ser un número entero");
    assert_eq!(said(&[], "tlh"), said(&[], "en"));
    assert_eq!(said(&[], "é-ü-éé"), said(&[], "en"));
}

#[test]
fn the_most_specific_code_wins() {
    let codes = [
        "",
        ".u8",
        ".qty",
        ".items.qty",
        ".items[2].qty",
        ".order.items.qty",
        ".order.items[2].qty",
    ];
    let mut catalogue = String::new();
    for code in codes {
        catalogue += &format!("typeMismatch{code} = by{code}\n");
        assert_eq!(said(&[("en", &catalogue)], "en"), format!("by{code}"));
    }
}

#[test]
fn a_code_falls_back_through_the_locales() {
    let all = [
        ("de_CH", "typeMismatch = ch"),
        ("de", "typeMismatch = de"),
        ("en", "typeMismatch = en"),
        ("", "typeMismatch = base"),
    ];
    assert_eq!([0, 1, 2, 3].map(|first| said(&all[first..], "de-CH")), ["ch", "de", "en", "base"]);
    assert_eq!(said(&[("de", "typeMismatch = old"), ("de", "typeMismatch = new")], "de"), "new");
    assert_eq!(
        said(&[("de", "typeMismatch = de"), ("", "typeMismatch.qty = specific")], "de"),
        "specific"
    );
}

#[test]
fn the_default_locale_serves_calls_with_none_and_unknown_ones() {
    let hints = Hints::new().with_messages(Messages::new().with_default_locale("es"));
    let bound = Binder::<Item>::new().construct_with([("qty", "")], &hints);
    let error = bound.result().field_error("qty").unwrap();
    assert_eq!(error.message(), "«Quantity» es un campo obligatorio");
    assert_eq!(error.message_in("nl"), error.message());
    assert_eq!(error.to_string(), r#"Quantity is required (qty = "")"#);
}

#[test]
fn a_catalogue_beats_the_default_message_which_beats_the_built_in_one() {
    let mut result = mismatch(messages(&[("de", "stock = Ausverkauft\nclosed.order = Zu")]), "de");
    result.reject_value("items", Rejection::new("stock").message("Sold out"));
    result.reject_value("items", Rejection::new("required").message("Add some"));
    result.reject_value("items", "unheardOf");
    result.reject("closed");
    let fields: Vec<_> = result.field_errors().skip(1).map(|error| error.message()).collect();
    assert_eq!(fields, ["Ausverkauft", "Add some", "„Items“ ist ungültig"]);
    let global = result.global_errors().next().unwrap();
    assert_eq!([global.message(), global.message_in("fr")], ["Zu", "La saisie n’est pas valide"]);
}

#[test]
fn built_in_sentences_can_be_replaced_and_translated() {
    let own = [
        ("it", "binder.typeMismatch.integer = {label}: intero"),
        ("", "binder.typeMismatch.integer = Digits"),
    ];
    assert_eq!(said(&own, "it"), "Quantity: intero");
    assert_eq!(said(&own, "en"), "Digits");
    assert_eq!(said(&own, "de"), said(&[], "de"));
}

#[test]
fn labels_are_looked_up_by_path() {
    let label =
        |entries: &str| said(&[("en", &format!("typeMismatch = {{label}}\n{entries}"))], "en");
    assert_eq!(label("label = no\nlabel.u8 = no\nqty = no"), "Quantity");
    assert_eq!(label("label.qty = Count"), "Count");
    assert_eq!(label("label.qty = Count\nlabel.order.items.qty = Pieces"), "Pieces");
}

#[test]
fn names_become_words() {
    #[derive(Bindable)]
    struct Names {
        contact_email: u8,
        #[bind(rename = "zipCode2")]
        a: u8,
        #[bind(rename = "HTTPServerURL")]
        b: u8,
        #[bind(rename = "_MAX--SIZE")]
        c: u8,
    }
    let labels: Vec<_> =
        Binder::<Names>::new().blank_form().fields().iter().map(|f| f.label()).collect();
    assert_eq!(labels, ["Contact email", "Zip code2", "Http server url", "Max size"]);
}

#[test]
fn serialized_errors_follow_the_call_or_a_given_locale() {
    let result = mismatch(Messages::new(), "es");
    let list = |locale| {
        let message = said(&[], locale);
        json!([{"field": "items[2].qty", "code": "typeMismatch", "message": message, "rejected": "x", "arguments": {}}])
    };
    assert_eq!(to_value(&result).unwrap(), json!({"errors": list("es")}));
    assert_eq!(to_value(result.errors_in("zh")).unwrap(), list("zh"));
}

#[test]
fn negotiation_picks_the_best_available_locale() {
    let all = messages(&[("pt-BR", ""), ("", "")]);
    for (header, expected) in [
        ("", "en"),
        ("fr-CH, fr;q=0.9, en;q=0.8", "fr"),
        ("en;q=0.5,ES ; Q=0.6", "es"),
        ("nl, pt-PT;q=0.9, en;q=0.8", "pt-BR"),
        ("zh-Hans-CN", "zh"),
        ("de;q=0", "en"),
        ("de-CH, de;q=0, fr;q=0.1", "fr"),
        ("nl, *;q=0.5, de;q=0.1", "en"),
        ("*, en;q=0, pt;q=0", "zh"),
        ("de;q=NaN, fr;q=2, ;;, es;q=0.1", "es"),
    ] {
        assert_eq!(all.negotiate(header), expected, "{header}");
    }
    assert_eq!(all.with_locales(["de"]).negotiate("fr, de;q=0.1"), "de");
}

#[test]
fn a_rule_follows_the_locale_and_looks_up_the_other_label() {
    #[derive(Bindable)]
    struct Signup {
        email: String,
        #[check(equals(email))]
        again: String,
    }
    let german = messages(&[("de", "label.email = E-Post\nequals = {label} ≠ {other}")]);
    let hints = Hints::new().with_messages(german).with_locale("de");
    let sent = [("[0].email", "a"), ("[0].again", "b")];
    let bound = Binder::<Vec<Signup>>::new().construct_with(sent, &hints);
    assert_eq!(bound.result().field_error("[0].again").unwrap().message(), "Again ≠ E-Post");
}
