//! What the template draws. askama escapes all that it prints, apart from binder-html's markup.

use askama::Template;
use axum::response::Html;
use binder_core::Form;

use crate::Shop;
use crate::error::Result;
use crate::store::Summary;

#[derive(Template)]
#[template(path = "page.html")]
pub(crate) struct Page<'a> {
    pub(crate) shop: &'a Shop,
    /// `None` for a new order.
    pub(crate) id: Option<i64>,
    pub(crate) form: Form,
    pub(crate) orders: Vec<Summary>,
    pub(crate) is_saved: bool,
}

impl<'a> Page<'a> {
    pub(crate) async fn new(shop: &'a Shop, id: Option<i64>, form: Form) -> Result<Self> {
        Ok(Self { shop, id, form, orders: shop.store.summaries().await?, is_saved: false })
    }

    pub(crate) fn draw(&self) -> Result<Html<String>> {
        Ok(Html(self.render()?))
    }

    fn text(&self, code: &str) -> String {
        self.count(code, 0)
    }

    fn count(&self, code: &str, n: i64) -> String {
        let text = self.shop.messages.text(code, self.form.locale(), &[("n", n.into())]);
        text.unwrap_or_else(|| code.to_owned())
    }
}
