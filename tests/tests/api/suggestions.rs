//! What `build` suggests for a path or pattern that fits no field.

use std::collections::BTreeMap;

use binder_core::{Bindable, Binder, BinderBuilder, formatter};

#[derive(Bindable)]
#[bind(rename_all = "camelCase")]
struct Customer {
    first_name: String,
    #[bind(rename = "mail")]
    email_address: String,
    home_address: Option<Address>,
    past_addresses: Vec<Address>,
    by_use: BTreeMap<String, Address>,
    #[bind(flatten)]
    payment: Payment,
    referred_by: Option<Box<Self>>,
}

#[derive(Bindable)]
#[bind(rename_all = "camelCase")]
struct Address {
    zip_code: String,
    floor_number: u8,
}

#[derive(Bindable)]
#[bind(tag = "method")]
enum Payment {
    #[bind(rename_all = "camelCase")]
    Card { card_holder: String },
}

fn suggestion<T: Bindable>(builder: BinderBuilder<T>) -> Option<String> {
    let error = builder.build().unwrap_err().to_string();
    Some(error.split_once("; did you mean `")?.1.strip_suffix("`?")?.to_owned())
}

fn convert_text_at(path: &str) -> BinderBuilder<Customer> {
    Binder::builder().convert_at(path, formatter(str::parse::<String>, String::clone))
}

#[test]
fn every_setting_suggests_the_name_that_input_uses() {
    let builder = Binder::<Customer>::builder;
    for (written, meant) in [
        ("first_name", "firstName"),
        ("fristName", "firstName"),
        ("email_address", "mail"),
        ("card_holder", "cardHolder"),
        ("home_address.zip_code", "homeAddress.zipCode"),
        ("homeAdress[zipCod]", "homeAddress[zipCode]"),
        ("past_addresses[*].zip_code", "pastAddresses[*].zipCode"),
        ("by_use[first_name].zip_code", "byUse[first_name].zipCode"),
        ("referred_by.referred_by.first_name", "referredBy.referredBy.firstName"),
    ] {
        for builder in [
            builder().allow(["mail", written]),
            builder().deny([written]),
            builder().require([written]),
            convert_text_at(written),
        ] {
            assert_eq!(suggestion(builder).as_deref(), Some(meant), "{written}");
        }
    }
}

#[test]
fn wildcards_are_kept_and_added() {
    for (written, meant) in [
        ("home_address.*", "homeAddress.*"),
        ("*.zip_code", "*.zipCode"),
        ("pastAddresses.zipCode", "pastAddresses[*].zipCode"),
        ("metod", "method"),
    ] {
        let builder = Binder::<Customer>::builder().allow([written]);
        assert_eq!(suggestion(builder).as_deref(), Some(meant), "{written}");
    }
    let rows = Binder::<Vec<Address>>::builder().require(["zip_code"]);
    assert_eq!(suggestion(rows).unwrap(), "[*].zipCode");
    let every_row = convert_text_at("past_addresses.zip_code");
    assert_eq!(suggestion(every_row).unwrap(), "pastAddresses.zipCode");
}

#[test]
fn nothing_is_suggested_that_is_far_off_or_would_fail_too() {
    for written in ["nickname", "first_name.length", "home_address[", ""] {
        assert_eq!(suggestion(Binder::<Customer>::builder().allow([written])), None, "{written}");
    }
    assert_eq!(suggestion(convert_text_at("homeAddress.floor_number")), None);
}
