//! Each template engine writes the markup as it is.
#![cfg(all(feature = "askama", feature = "maud", feature = "minijinja"))]

use askama::Template;
use binder_core::{Bindable, Form};
use binder_html::Theme;
use minijinja::{Environment, context};

use crate::controls::sent;

#[derive(Bindable)]
struct Person {
    age: u8,
}

fn form_and_page() -> (Form, String) {
    let form = sent::<Person>("age=<b>%26");
    let page = format!("{}{}&lt;", binder_html::error_summary(&form), binder_html::fields(&form));
    assert!(page.contains(r#"value="&lt;b&gt;&amp;""#));
    (form, page)
}

#[test]
fn askama() {
    #[derive(Template)]
    #[template(
        ext = "html",
        source = r#"{{ binder_html::error_summary(form) }}{{ theme.fields(form) }}{{ "<" }}"#
    )]
    struct Edit {
        form: Form,
        theme: Theme,
    }
    let (form, page) = form_and_page();
    assert_eq!(Edit { form, theme: Theme::new() }.render().unwrap().replace("&#60;", "&lt;"), page);
}

#[test]
fn maud() {
    let (form, page) = form_and_page();
    let theme = Theme::new().with_field("age", |age| maud::html! { (binder_html::field(age)) });
    let markup = maud::html! { (theme.error_summary(&form)) (theme.fields(&form)) "<" };
    assert_eq!(markup.into_string(), page);
}

#[test]
fn minijinja() {
    let (form, page) = form_and_page();
    let mut environment = Environment::new();
    binder_html::minijinja::register(&mut environment, &Theme::new());
    let render = |source| {
        let context = context! { form => binder_html::minijinja::value(&form) };
        environment.render_named_str("page.html", source, context).map_err(|it| it.to_string())
    };
    assert_eq!(render(r#"{{ error_summary(form) }}{{ fields(form) }}{{ "<" }}"#), Ok(page.clone()));
    assert_eq!(render(r#"{{ error_summary(form) }}{{ field(form, "age") }}{{ "<" }}"#), Ok(page));
    assert_eq!(render("{{ form.fields.age.text }}").unwrap(), "&lt;b&gt;&amp;");
    assert!(render(r#"{{ input(form, "aeg") }}"#).unwrap_err().contains("aeg"));
    assert!(render("{{ fields(1) }}").unwrap_err().contains("minijinja::value"));
}
