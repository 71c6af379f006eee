#![deny(deprecated)]

use binder_core::Bindable;
use serde::Deserialize;

#[derive(Bindable, Deserialize)]
#[serde(rename_all = "camelCase")]
struct User {
    #[serde(skip)]
    admin: bool,
    #[serde(rename = "login")]
    #[bind(rename = "user")]
    user_name: String,
    #[serde(alias = "mail", alias = "e-mail")]
    #[bind(alias = "mail")]
    email: String,
}

#[derive(Bindable, Deserialize)]
enum Role {
    Staff,
    #[serde(other)]
    Unknown,
}

#[derive(Bindable, Default, Deserialize)]
#[bind(default)]
struct Page {
    #[serde(default)]
    size: Option<u8>,
}

fn main() {}
