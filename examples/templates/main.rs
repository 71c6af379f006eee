//! Draws one form view with askama and with minijinja. Neither template names a field, so they
//! fit any model that does not contain itself.
//!
//! ```text
//! cargo run --example templates
//! ```

use std::error::Error;

use askama::Template;
use binder_core::{Bindable, Binder, Form, FormField, Values};
use minijinja::value::Serde;
use minijinja::{Environment, context};

#[derive(Bindable)]
struct Booking {
    #[bind(required)]
    name: String,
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
    age: u8,
}

/// askama compiles its templates, which call the view's methods.
#[derive(Template)]
#[template(path = "askama/form.html")]
struct AskamaForm<'a> {
    form: &'a Form,
}

/// A template of its own, since askama's macros cannot call themselves.
#[derive(Template)]
#[template(path = "askama/field.html")]
struct AskamaField {
    field: FormField,
}

impl AskamaField {
    fn new(field: &FormField) -> Self {
        Self { field: field.clone() }
    }
}

/// minijinja reads the serialized view. A name that ends in `.html` turns escaping on.
fn with_minijinja(form: &Form) -> Result<String, minijinja::Error> {
    let mut environment = Environment::new();
    environment.add_template("form.html", include_str!("templates/minijinja/form.html"))?;
    environment.get_template("form.html")?.render(context! { form => Serde(form) })
}

/// A submission with markup in a name and in a value, a bad age and an unticked box.
fn failed_submission() -> Result<Form, Box<dyn Error>> {
    let body = br#"name="><script>&room=Double&_breakfast=&guests[3].age=ten&<b>=1"#;
    let binder = Binder::<Booking>::builder().ignore_unknown(false).build()?;
    Ok(binder.construct(Values::from_urlencoded(body)).form())
}

fn main() -> Result<(), Box<dyn Error>> {
    let form = &failed_submission()?;
    println!("<!-- askama -->\n{}\n", AskamaForm { form }.render()?);
    println!("<!-- minijinja -->\n{}", with_minijinja(form)?);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The page, which both engines must agree on apart from how they spell an escape.
    fn page(form: &Form) -> String {
        let escapes = [("&#34;", "&quot;"), ("&#60;", "&lt;"), ("&#62;", "&gt;")];
        let by_askama = AskamaForm { form }.render().unwrap();
        let page = escapes.iter().fold(by_askama, |page, (from, to)| page.replace(from, to));
        assert_eq!(page, with_minijinja(form).unwrap());
        page
    }

    #[test]
    fn a_failed_submission_is_redrawn_and_escaped() {
        let page = page(&failed_submission().unwrap());
        for expected in [
            r#"<p role="alert">&lt;b&gt; is not a known field</p>"#,
            r#"name="name" required="" value="&quot;&gt;&lt;script&gt;">"#,
            r#"<option value="Double" selected>Double, with a view</option>"#,
            r#"name="breakfast" value="true">"#,
            r#"name="guests[3].age" required="" aria-invalid="true" value="ten">"#,
            r#"<p class="error">Age must be a whole number</p>"#,
        ] {
            assert!(page.contains(expected), "{expected} is not in {page}");
        }
        assert!(!page.contains("<script>") && !page.contains("<b>"));
    }

    #[test]
    fn an_optional_bool_is_a_choice_of_three() {
        #[derive(Bindable)]
        struct Survey {
            agrees: Option<bool>,
        }
        let page = page(&Binder::new().form(&Survey { agrees: Some(false) }));
        let options = [
            "<option></option>",
            r#"<option value="true">Yes</option>"#,
            r#"<option value="false" selected>No</option>"#,
        ];
        assert!(page.contains(&options.join("\n")), "{page}");
    }

    #[test]
    fn the_data_of_a_variant_is_drawn_under_its_select() {
        #[derive(Bindable)]
        enum Payment {
            Cash,
            Card { number: String },
        }
        #[derive(Bindable)]
        struct Bill {
            pay: Payment,
        }
        let page =
            page(&Binder::new().form(&Bill { pay: Payment::Card { number: "4111".into() } }));
        assert!(page.contains(r#"<option value="Card" selected>"#), "{page}");
        assert!(page.contains(r#"name="pay.Card.number" value="4111">"#), "{page}");
    }

    #[test]
    fn the_same_templates_draw_blank_and_stored_forms() {
        let binder = Binder::new();
        assert!(page(&binder.blank_form()).contains(r#"name="breakfast" value="true" checked>"#));

        let guests = vec![Guest { age: 36 }];
        let booking = Booking { name: "Ada".into(), room: Room::Single, breakfast: false, guests };
        let stored = page(&binder.form(&booking));
        assert!(
            stored.contains(r#"name="guests[0].age" required="" min="0" max="255" value="36""#)
        );
    }
}
