//! Buttons that add, move and remove rows.

mod offers;
mod presses;
mod sequences;
mod types;

use std::fmt::Debug;

use binder_core::{Bindable, Binder, BindingResult, Form, RowAction, RowButton, Values};
use binder_tests::browser::Page;
use binder_tests::faults;

use crate::at;

/// How a handler binds, and draws the page again.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Handler {
    Construct,
    Bind,
    Apply,
    /// `apply`, and a form that is drawn without the stored value.
    ApplyAlone,
}

/// A user at one page. The server loads the stored value anew for each request.
struct Visit<T> {
    binder: Binder<T>,
    handler: Handler,
    stored: Option<T>,
    form: Form,
    page: Page,
}

fn strict<T: Bindable>() -> Binder<T> {
    Binder::builder().ignore_unknown(false).build().unwrap()
}

fn editing<T: Bindable + Clone + Debug + PartialEq>(stored: T) -> Visit<T> {
    Visit::new(strict(), Handler::Apply, Some(stored))
}

fn creating<T: Bindable + Clone + Debug + PartialEq>() -> Visit<T> {
    Visit::new(strict(), Handler::Construct, None)
}

fn actions(form: &Form, path: &str) -> Vec<RowAction> {
    at(form, path).row_buttons().iter().map(RowButton::action).collect()
}

#[track_caller]
fn button(form: &Form, path: &str, action: RowAction) -> RowButton {
    let found = at(form, path).row_buttons().into_iter().find(|it| it.action() == action);
    found.unwrap_or_else(|| panic!("{path} has no {action:?}"))
}

impl<T: Bindable + Clone + Debug + PartialEq> Visit<T> {
    fn new(binder: Binder<T>, handler: Handler, stored: Option<T>) -> Self {
        let form = stored.as_ref().map_or_else(|| binder.blank_form(), |it| binder.form(it));
        Self { binder, handler, stored, page: Page::of(&form), form }
    }

    #[track_caller]
    fn set(&mut self, name: &str, text: &str) -> &mut Self {
        assert!(self.page.has(name), "no input {name} in {:?}", self.page);
        self.page = self.page.clone().set(name, text);
        self
    }

    /// Gives the value that the handler is left with, and draws the result.
    fn send(&mut self, values: Values) -> (Option<T>, BindingResult) {
        let (value, result, form) = match (self.handler, self.stored.clone()) {
            (Handler::Construct, _) | (_, None) => {
                let bound = self.binder.construct(values);
                (bound.value().cloned(), bound.result().clone(), bound.form())
            }
            (Handler::Bind, Some(mut value)) => {
                let result = self.binder.bind(&mut value, values);
                let form = result.form(&value);
                (Some(value), result, form)
            }
            (handler, Some(mut value)) => match self.binder.apply(&mut value, values) {
                Ok(result) => (Some(value.clone()), result, self.binder.form(&value)),
                Err(error) if handler == Handler::ApplyAlone => {
                    (Some(value), error.result().clone(), error.form())
                }
                Err(error) => {
                    let form = error.result().form(&value);
                    (Some(value), error.into(), form)
                }
            },
        };
        (self.page, self.form) = (Page::of(&form), form);
        (value, result)
    }

    #[track_caller]
    fn press(&mut self, path: &str, action: RowAction) -> &mut Self {
        let values = self.page.clone().press(&button(&self.form, path, action));
        let (value, result) = self.send(values);
        assert!(result.is_row_press() && !self.form.has_errors(), "{result:?}");
        assert!(value.is_none() || value == self.stored);
        self
    }

    #[track_caller]
    fn add_key(&mut self, path: &str, key: &str) -> &mut Self {
        let input = at(&self.form, path).new_key().expect("an input for the key");
        self.set(input.name(), key).press(path, RowAction::Add)
    }

    fn rows(&self, path: &str) -> Vec<String> {
        at(&self.form, path).rows().iter().map(|row| row.key()).collect()
    }

    #[track_caller]
    fn save(&mut self) -> T {
        self.save_with_result().0
    }

    #[track_caller]
    fn save_with_result(&mut self) -> (T, BindingResult) {
        let page = self.page.clone();
        let (value, result) = self.send(page.submit());
        assert!(!result.has_errors() && result.suppressed().len() == 0, "{result:?}\n{page:?}");
        (value.unwrap(), result)
    }

    fn fail_to_save(&mut self) -> Vec<String> {
        faults(&self.send(self.page.submit()).1)
    }
}
