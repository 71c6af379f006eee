//! The types that every contender fills.

use std::collections::BTreeMap;

use binder_core::Bindable;
use serde::{Deserialize, Serialize};

macro_rules! models {
    ($($name:ident { $($field:ident: $type:ty,)* })*) => {$(
        #[derive(Bindable, Clone, Debug, Deserialize, PartialEq, Serialize)]
        #[cfg_attr(feature = "rocket", derive(rocket::FromForm))]
        pub struct $name {
            $(pub $field: $type,)*
        }
    )*};
}

#[derive(Bindable, Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
#[cfg_attr(feature = "rocket", derive(rocket::FromFormField))]
pub enum Plan {
    Free,
    Pro,
    Team,
}

models! {
    SignUp {
        username: String, email: String, password: String, first_name: String, last_name: String,
        bio: String, age: u32, referrer_id: i64, height: f64, newsletter: bool, plan: Plan,
        promo_code: Option<String>,
    }

    Order { customer: Customer, items: Vec<Item>, attrs: BTreeMap<String, String>, }
    Customer { name: String, email: String, phone: String, vip: bool, address: Address, }
    Address { street: String, city: String, zip: String, country: String, }
    Item { sku: String, qty: u32, price: f64, }

    Wide {
        account_name: String, account_code: String, account_email: String, account_city: String,
        account_id: i64, account_count: u32, account_offset: i32,
        account_rate: f64, account_active: bool, account_note: Option<String>,
        billing_name: String, billing_code: String, billing_email: String, billing_city: String,
        billing_id: i64, billing_count: u32, billing_offset: i32,
        billing_rate: f64, billing_active: bool, billing_note: Option<String>,
        shipping_name: String, shipping_code: String, shipping_email: String, shipping_city: String,
        shipping_id: i64, shipping_count: u32, shipping_offset: i32,
        shipping_rate: f64, shipping_active: bool, shipping_note: Option<String>,
        profile_name: String, profile_code: String, profile_email: String, profile_city: String,
        profile_id: i64, profile_count: u32, profile_offset: i32,
        profile_rate: f64, profile_active: bool, profile_note: Option<String>,
        company_name: String, company_code: String, company_email: String, company_city: String,
        company_id: i64, company_count: u32, company_offset: i32,
        company_rate: f64, company_active: bool, company_note: Option<String>,
        contact_name: String, contact_code: String, contact_email: String, contact_city: String,
        contact_id: i64, contact_count: u32, contact_offset: i32,
        contact_rate: f64, contact_active: bool, contact_note: Option<String>,
        project_name: String, project_code: String, project_email: String, project_city: String,
        project_id: i64, project_count: u32, project_offset: i32,
        project_rate: f64, project_active: bool, project_note: Option<String>,
        invoice_name: String, invoice_code: String, invoice_email: String, invoice_city: String,
        invoice_id: i64, invoice_count: u32, invoice_offset: i32,
        invoice_rate: f64, invoice_active: bool, invoice_note: Option<String>,
        support_name: String, support_code: String, support_email: String, support_city: String,
        support_id: i64, support_count: u32, support_offset: i32,
        support_rate: f64, support_active: bool, support_note: Option<String>,
        partner_name: String, partner_code: String, partner_email: String, partner_city: String,
        partner_id: i64, partner_count: u32, partner_offset: i32,
        partner_rate: f64, partner_active: bool, partner_note: Option<String>,
    }
}

/// [`SignUp`] with its rules, in both spellings.
#[derive(Bindable, Debug, Deserialize, garde::Validate, PartialEq)]
#[garde(allow_unvalidated)]
pub struct CheckedSignUp {
    #[check(length(min = 3, max = 32))]
    #[garde(length(chars, min = 3, max = 32))]
    pub username: String,
    #[check(email)]
    #[garde(email)]
    pub email: String,
    #[check(length(min = 8, max = 64))]
    #[garde(length(chars, min = 8, max = 64))]
    pub password: String,
    pub first_name: String,
    pub last_name: String,
    #[check(length(max = 500))]
    #[garde(length(chars, max = 500))]
    pub bio: String,
    #[check(range(min = 18, max = 120))]
    #[garde(range(min = 18, max = 120))]
    pub age: u32,
    pub referrer_id: i64,
    #[check(range(min = 0.5, max = 2.5))]
    #[garde(range(min = 0.5, max = 2.5))]
    pub height: f64,
    pub newsletter: bool,
    pub plan: Plan,
    pub promo_code: Option<String>,
}

/// Measurements, such as those of a chart.
#[derive(Bindable, Debug, Deserialize, PartialEq, Serialize)]
pub struct Series {
    pub points: Vec<f64>,
}

/// [`SignUp`] for eserde.
#[derive(Debug, eserde::Deserialize)]
pub struct SignUpWithAllErrors {
    pub username: String,
    pub email: String,
    pub password: String,
    pub first_name: String,
    pub last_name: String,
    pub bio: String,
    pub age: u32,
    pub referrer_id: i64,
    pub height: f64,
    pub newsletter: bool,
    #[eserde(compat)]
    pub plan: Plan,
    pub promo_code: Option<String>,
}
