//! No rule shows a secret.

use binder_core::{Bindable, Binder, BindingResult, Rejection};
use binder_tests::faults;

use crate::submit;

fn quote(text: &str) -> Result<(), Rejection> {
    Err(Rejection::new("weak").argument("seen", text).message(format!("{text} is weak")))
}

#[derive(Bindable)]
struct Token(#[bind(secret)] String);

#[derive(Bindable)]
struct Form {
    #[bind(secret)]
    #[check(length(min = 20, message = "{rejected} is short"), custom(quote))]
    password: String,
    #[check(equals(password), prefix(self.password), one_of(self.password.clone()))]
    hint: String,
    #[bind(secret)]
    #[check(unique, each(email))]
    codes: Vec<String>,
    #[check(each(email, custom(|token| quote(&token.0))))]
    tokens: Vec<Token>,
    #[bind(secret)]
    pin: u32,
    #[check(range(min = self.pin), range(min = self.floor))]
    guess: u32,
    floor: u32,
}

fn assert_hidden(result: &BindingResult) {
    assert_eq!(result.error_count(), 12, "{:?}", faults(result));
    let shown = result.field_errors().map(|error| format!("{error} {}", error.message()));
    let json = serde_json::to_string(result).unwrap();
    let all = format!("{result:?} {json} {}", shown.collect::<String>());
    assert!(!all.contains("hunter2") && !all.contains("975319"), "{all}");
    assert!(all.contains("Guess must be at least 4242"), "{all}");
}

#[test]
fn not_as_rejected_text_nor_through_arguments() {
    let form = "password=hunter2&hint=x&codes=hunter2&codes=hunter2&tokens=hunter2\
                &pin=975319&guess=1&floor=4242";
    assert_hidden(&submit::<Form>(form));

    let values = binder_core::Values::from_urlencoded(form.as_bytes());
    let bound = Binder::<Form>::new().construct(values);
    assert_hidden(&Binder::new().validate(bound.value().unwrap()));
}
