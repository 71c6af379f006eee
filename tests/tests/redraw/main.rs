//! The form view, and the way from a value back to input.

mod attributes;
mod buttons;
mod choices;
mod content;
mod enums;
mod keys;
mod round_trip;
mod rows;
mod serialize;
mod untouched;
mod whole_values;

use binder_core::{Bindable, Binder, Form, FormField, Values};

fn sent(body: &str) -> Values {
    Values::from_urlencoded(body.as_bytes())
}

/// The form after `body` was submitted for a new `T`.
fn redrawn<T: Bindable>(body: &str) -> Form {
    Binder::<T>::new().construct(sent(body)).form()
}

#[track_caller]
fn at(form: &Form, path: &str) -> FormField {
    form.field(path).unwrap()
}

fn names(fields: &[FormField]) -> Vec<String> {
    fields.iter().map(FormField::name).collect()
}
