//! The markup as functions of a minijinja template.
//!
//! ```
//! use binder_core::{Bindable, Binder};
//! use binder_html::Theme;
//! use minijinja::{Environment, context};
//!
//! #[derive(Bindable)]
//! struct Search {
//!     words: String,
//! }
//!
//! let mut environment = Environment::new();
//! binder_html::minijinja::register(&mut environment, &Theme::new());
//! environment.add_template("page.html", r#"<p lang={{ form.locale }}>{{ input(form, "words") }}"#)?;
//!
//! let form = binder_html::minijinja::value(&Binder::<Search>::new().blank_form());
//! let page = environment.get_template("page.html")?.render(context! { form })?;
//! assert!(page.starts_with("<p lang=en><input"));
//! # Ok::<(), minijinja::Error>(())
//! ```

use std::sync::{Arc, OnceLock};

use binder_core::{Form, FormField};
use minijinja::value::{Object, Serde};
use minijinja::{Environment, Error, ErrorKind, Value};

use crate::{Fragment, Theme};

/// Adds `fields(form)`, `error_summary(form)`, `field(form, path)` and `input(form, path)`, which
/// draw with `theme`. Their `form` is made by [`value`].
pub fn register(environment: &mut Environment<'_>, theme: &Theme) {
    type Draw<T> = fn(&Theme, &T) -> Fragment;
    let of_form: [(_, Draw<Form>); 2] =
        [("fields", Theme::fields), ("error_summary", Theme::error_summary)];
    for (name, draw) in of_form {
        let theme = theme.clone();
        environment.add_function(name, move |form: &Value| -> Result<Value, Error> {
            Ok(draw(&theme, form_in(form)?).into())
        });
    }
    let of_field: [(_, Draw<FormField>); 2] = [("field", Theme::field), ("input", Theme::input)];
    for (name, draw) in of_field {
        let theme = theme.clone();
        environment.add_function(name, move |form: &Value, path: &str| -> Result<Value, Error> {
            let field = form_in(form)?.field(path);
            let field =
                field.map_err(|it| Error::new(ErrorKind::InvalidOperation, it.to_string()))?;
            Ok(draw(&theme, &field).into())
        });
    }
}

/// A form for a template's context. It has the keys of the serialized form too, such as `locale`.
pub fn value(form: &Form) -> Value {
    Value::from_object(FormObject { form: form.clone(), serialized: OnceLock::new() })
}

#[derive(Debug)]
struct FormObject {
    form: Form,
    serialized: OnceLock<Value>,
}

impl Object for FormObject {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        match key.as_str()? {
            // Most pages ask for no more, and are spared serializing every field.
            "locale" => Some(self.form.locale().into()),
            "has_errors" => Some(self.form.has_errors().into()),
            _ => self.serialized.get_or_init(|| Serde(&self.form).into()).get_item(key).ok(),
        }
    }
}

fn form_in(value: &Value) -> Result<&Form, Error> {
    let advice = "expected a form; put `binder_html::minijinja::value(&form)` into the context";
    let object = value.downcast_object_ref::<FormObject>();
    object.map(|it| &it.form).ok_or_else(|| Error::new(ErrorKind::InvalidOperation, advice))
}
