//! The program of a new user, which `package` builds outside the checkout.

use binder_core::{Bindable, Binder};

#[derive(Bindable)]
struct SignUp {
    #[check(email)]
    email: String,
    age: u8,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let binder = Binder::<SignUp>::new();
    let read = |body| binder_web::read_bytes("application/x-www-form-urlencoded", body);

    let sign_up = binder.construct(read(b"email=ada%40example.com&age=36")?).into_result()?;
    assert_eq!((sign_up.email.as_str(), sign_up.age), ("ada@example.com", 36));

    let faulty = binder.construct(read(b"age=x&email=no")?);
    let codes: Vec<_> = faulty.result().field_errors().map(|error| error.code()).collect();
    assert_eq!(codes, ["typeMismatch", "email"]);

    let schema = binder_schema::json_schema(&binder);
    assert_eq!(schema["properties"]["email"]["format"], "email");
    assert!(binder_html::error_summary(&faulty.form()).as_str().contains("#email"));
    println!("a new crate binds a form, and describes it");
    Ok(())
}
