//! What the template draws. askama escapes all that it prints.

use askama::Template;
use binder_core::{Form, FormField, Messages};

use crate::model::Order;

#[derive(Template)]
#[template(path = "page.html")]
pub(crate) struct Page<'a> {
    pub(crate) form: Form,
    /// `None` for a new order.
    pub(crate) number: Option<usize>,
    pub(crate) is_saved: bool,
    pub(crate) orders: &'a [Order],
    pub(crate) messages: &'a Messages,
}

impl Page<'_> {
    fn text(&self, code: &str) -> String {
        self.count(code, 0)
    }

    fn count(&self, code: &str, n: usize) -> String {
        let text = self.messages.text(code, self.form.locale(), &[("n", n.into())]);
        text.unwrap_or_else(|| code.to_owned())
    }

    /// The name of the stored file, which a file input cannot show.
    fn attachment(&self) -> Option<&str> {
        Some(self.orders.get(self.number? - 1)?.attachment.as_ref()?.file_name())
    }

    /// A new order starts with one row to fill in.
    fn rows(&self, items: &FormField) -> Vec<FormField> {
        let is_blank = self.number.is_none() && !self.form.has_errors();
        if is_blank { items.new_row().into_iter().collect() } else { items.rows() }
    }
}
