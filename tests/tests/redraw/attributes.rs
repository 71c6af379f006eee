use binder_core::{Bindable, Binder, Form, formatter};
use jiff::Timestamp;
use jiff::civil::{Date, DateTime, Time};

use crate::{at, redrawn};

#[derive(Bindable)]
struct Address {
    zip: u16,
}

#[derive(Bindable)]
struct Everything {
    text: String,
    #[bind(required)]
    needed: String,
    small: i8,
    large: Option<u64>,
    #[bind(default = 1.0)]
    ratio: f64,
    agreed: bool,
    day: Date,
    clock: Time,
    moment: DateTime,
    instant: Timestamp,
    home: Option<Address>,
    others: Vec<Address>,
}

/// The input's type and attributes, as in HTML but without quotes.
fn tag(form: &Form, path: &str) -> String {
    let field = at(form, path);
    let mut attributes = field.attributes();
    attributes.sort();
    let spell =
        |(name, value): (&str, String)| format!(" {name}={value}").trim_end_matches('=').to_owned();
    field.input_type() + &attributes.into_iter().map(spell).collect::<String>()
}

#[test]
fn attributes_follow_from_the_type() {
    let form = Binder::<Everything>::new().blank_form();
    for (path, expected) in [
        ("text", "text"),
        ("needed", "text required"),
        ("small", "number max=127 min=-128 required"),
        ("large", "number min=0"),
        ("ratio", "number step=any"),
        ("agreed", "checkbox value=true"),
        ("day", "date required"),
        ("clock", "time required"),
        ("moment", "datetime-local required"),
        ("instant", "text required"),
        ("home", "group"),
        ("home.zip", "number max=65535 min=0"),
        ("others[0].zip", "number max=65535 min=0 required"),
    ] {
        assert_eq!(tag(&form, path), expected, "{path}");
    }
}

#[test]
fn attributes_follow_from_the_binder() {
    let hex = formatter(|text| i8::from_str_radix(text, 16), |n| format!("{n:x}"));
    let builder = Binder::<Everything>::builder().require(["text"]).deny(["day"]).convert(hex);
    let form = builder.build().unwrap().blank_form();
    assert_eq!(
        ["text", "day", "small"].map(|path| tag(&form, path)),
        ["text required", "date disabled", "text required"]
    );
}

#[test]
fn text_always_suits_the_type_of_its_input() {
    for (path, typed, text, input) in [
        ("small", "007", "007", "number"),
        ("small", "0x10", "16", "number"),
        ("small", "%2B5", "5", "number"),
        ("small", "300", "300", "number"),
        ("small", "ten", "ten", "text"),
        ("ratio", "1,5", "1,5", "text"),
        ("ratio", "5.", "5", "number"),
        ("day", "2031-02-30", "2031-02-30", "text"),
        ("day", "-0001-01-01", "-0001-01-01", "text"),
        ("clock", "14:30", "14:30", "time"),
        ("clock", "14:30:15.123456", "14:30:15.123456", "text"),
        ("moment", "2031-03-09+14:30", "2031-03-09T14:30:00", "datetime-local"),
    ] {
        let field = at(&redrawn::<Everything>(&format!("{path}={typed}")), path);
        assert_eq!((field.text().as_str(), field.input_type().as_str()), (text, input));
    }
    assert_eq!(tag(&redrawn::<Everything>("clock=14:30:15"), "clock"), "time required step=any");
}

#[test]
fn a_stored_secret_need_not_be_typed_again() {
    #[derive(Bindable)]
    struct Account {
        #[bind(secret, required)]
        password: String,
    }
    let binder = Binder::<Account>::new();
    assert_eq!(tag(&binder.blank_form(), "password"), "password required");
    assert_eq!(tag(&redrawn::<Account>("password=new"), "password"), "password required");
    assert_eq!(tag(&binder.form(&Account { password: "old".into() }), "password"), "password");
}

#[test]
fn attributes_follow_from_the_rules() {
    #[derive(Bindable)]
    struct Ruled {
        #[check(not_blank, email, length(max = 80))]
        email: String,
        #[check(range(min = 18))]
        age: u8,
        #[check(each(length(min = 2)))]
        tags: Vec<String>,
        #[check(accepted)]
        terms: bool,
    }
    let form = Binder::<Ruled>::new().blank_form();
    assert_eq!(tag(&form, "email"), "email maxlength=80 required");
    assert_eq!(tag(&form, "age"), "number max=255 min=18 required");
    assert_eq!([tag(&form, "tags"), tag(&form, "tags[0]")], ["group", "text minlength=2"]);
    assert_eq!(tag(&form, "terms"), "checkbox required value=true");
    assert_eq!(tag(&redrawn::<Ruled>("age=old"), "age"), "text required");
}

#[test]
fn a_browser_refuses_nothing_that_cleaning_would_mend() {
    fn or_zero(text: &str) -> String {
        if text.is_empty() { "0".into() } else { text.into() }
    }
    #[derive(Bindable)]
    struct Code(#[bind(clean = str::to_uppercase)] String);
    #[derive(Bindable)]
    struct Tidied {
        #[bind(clean = str::to_lowercase)]
        #[check(email, length(min = 3, max = 9))]
        email: String,
        #[check(pattern("[A-Z]+"))]
        code: Option<Code>,
        #[bind(clean = str::to_lowercase)]
        #[check(each(url, length(max = 9)))]
        links: Vec<String>,
        #[bind(clean = str::to_lowercase)]
        #[check(range(min = 1))]
        qty: u8,
        #[bind(clean = str::to_lowercase, format = "%Y-%m")]
        month: Option<Date>,
        #[bind(clean = or_zero)]
        tip: u8,
    }
    let form = redrawn::<Tidied>("links[0]=a");
    let tags = ["email", "code", "links[0]", "qty", "month", "tip"].map(|path| tag(&form, path));
    assert_eq!(tags, ["text required", "text", "text", "text required", "text", "text"]);
}
