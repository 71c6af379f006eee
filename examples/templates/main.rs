//! Draws one page with askama, minijinja and maud. Each writes the name's input by hand, from the
//! form view, and leaves the other fields to `binder-html`.
//!
//! ```text
//! cargo run --example templates
//! ```

use std::error::Error;

use askama::Template;
use binder_core::{Bindable, Binder, Form, Values};
use binder_html::Theme;
use maud::html;
use minijinja::{Environment, context};

#[derive(Bindable)]
struct Booking {
    #[bind(required)]
    name: String,
    #[bind(widget = "radios")]
    room: Room,
    #[bind(default = true)]
    breakfast: bool,
    guests: Vec<Guest>,
}

#[derive(Bindable)]
enum Room {
    Single,
    #[bind(label = "Double, with a view")]
    Double,
}

#[derive(Bindable)]
struct Guest {
    #[bind(help = "On the day of arrival")]
    age: u8,
}

#[derive(Template)]
#[template(path = "askama.html")]
struct AskamaPage<'a> {
    form: &'a Form,
    theme: &'a Theme,
}

/// A template whose name ends in `.html` has escaping on.
fn with_minijinja(form: &Form, theme: &Theme) -> Result<String, minijinja::Error> {
    let mut environment = Environment::new();
    binder_html::minijinja::register(&mut environment, theme);
    environment.add_template("page.html", include_str!("templates/minijinja.html"))?;
    let form = binder_html::minijinja::value(form);
    environment.get_template("page.html")?.render(context! { form })
}

fn with_maud(form: &Form, theme: &Theme) -> Result<String, Box<dyn Error>> {
    let name = form.field("name")?;
    let page = html! {
        form method="post" lang=(form.locale()) {
            (theme.error_summary(form))
            label { (name.label()) " " input name=(name.name()) value=(name.text()); }
            (theme.fields(form))
            button { "Save" }
        }
    };
    Ok(page.into_string())
}

fn pages(form: &Form) -> Result<[String; 3], Box<dyn Error>> {
    let theme = &Theme::new().without_field("name");
    Ok([
        AskamaPage { form, theme }.render()?,
        with_minijinja(form, theme)?,
        with_maud(form, theme)?,
    ])
}

/// A submission with markup in a name and in a value, a bad age and an unticked box.
fn failed_submission() -> Result<Form, Box<dyn Error>> {
    let body = br#"name="><script>&room=Double&_breakfast=&guests[3].age=ten&<b>=1"#;
    let binder = Binder::<Booking>::builder().ignore_unknown(false).build()?;
    Ok(binder.construct(Values::from_urlencoded(body)).form())
}

fn main() -> Result<(), Box<dyn Error>> {
    for (engine, page) in
        ["askama", "minijinja", "maud"].into_iter().zip(pages(&failed_submission()?)?)
    {
        println!("<!-- {engine} -->\n{page}\n");
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The page, which the engines must agree on apart from how they spell an escape.
    fn page(form: &Form) -> String {
        let [by_askama, by_minijinja, by_maud] = pages(form).unwrap();
        let escapes = [("&#34;", "&quot;"), ("&#60;", "&lt;"), ("&#62;", "&gt;")];
        let page = escapes.iter().fold(by_askama, |page, (from, to)| page.replace(from, to));
        assert_eq!(page, by_minijinja);
        assert_eq!(page.replace('\n', ""), by_maud.replace('\n', ""));
        page
    }

    #[test]
    fn a_failed_submission_is_redrawn_and_escaped_once() {
        let page = page(&failed_submission().unwrap());
        for expected in [
            "<li>&lt;b&gt; is not a known field</li>",
            r#"name="name" value="&quot;&gt;&lt;script&gt;">"#,
            r#"type="radio" value="Double" checked>"#,
            r#"type="text" value="ten">"#,
            r##"href="#guests-3-age">Age must be a whole number</a>"##,
        ] {
            assert!(page.contains(expected), "{expected} is not in {page}");
        }
        assert!(!page.contains("<script>") && !page.contains("<b>"));
    }

    #[test]
    fn the_same_templates_draw_blank_and_stored_forms() {
        let binder = Binder::new();
        assert!(page(&binder.blank_form()).contains(r#"type="checkbox" checked>"#));

        let guests = vec![Guest { age: 36 }];
        let booking = Booking { name: "Ada".into(), room: Room::Single, breakfast: false, guests };
        let stored = page(&binder.form(&booking));
        assert!(
            stored.contains(r#"value="Ada">"#) && stored.contains(r#"type="number" value="36">"#)
        );
    }
}
