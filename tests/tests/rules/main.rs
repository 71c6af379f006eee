//! The rules of `#[check(...)]`, through the public API.

mod awaited;
mod compile;
mod custom;
mod description;
mod failures;
mod html;
mod nesting;
mod options;
mod required;
mod secrets;
mod sets;
mod text;
mod time;
mod uploads;
mod values;

use binder_core::{Bindable, Binder, BindingResult, Values};
use binder_tests::faults;

/// The result of making a `T` from a form.
fn submit<T: Bindable>(form: &str) -> BindingResult {
    Binder::<T>::new().construct(Values::from_urlencoded(form.as_bytes())).into_parts().1
}

/// The errors of making a `T` from a form, as `path: code`.
fn errors<T: Bindable>(form: &str) -> Vec<String> {
    faults(&submit::<T>(form))
}

/// The English message of each error.
fn messages<T: Bindable>(form: &str) -> Vec<String> {
    submit::<T>(form).field_errors().map(|error| error.message()).collect()
}

const NONE: [&str; 0] = [];

/// Asserts which texts a rule on a field of this type accepts, and which it rejects with `code`.
macro_rules! table {
    ($type:ty, #[$rule:meta], $code:literal, good: $good:expr, bad: $bad:expr $(,)?) => {{
        #[derive(binder_core::Bindable)]
        struct Form {
            #[$rule]
            value: $type,
        }
        let binder = binder_core::Binder::<Form>::new();
        let errors =
            |text: &str| binder_tests::faults(binder.construct([("value", text)]).result());
        for text in $good {
            assert_eq!(errors(text), $crate::NONE, "{text:?} should pass");
        }
        for text in $bad {
            assert_eq!(errors(text), [concat!("value: ", $code)], "{text:?} should fail");
        }
    }};
}
use table;
